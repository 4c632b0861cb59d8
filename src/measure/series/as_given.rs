//! The exponents that physiology reports. They are of the values as given, whether those are noise
//! or a walk, and over the ranges that are customary there.

use std::ops::RangeInclusive;

use super::{running_sum, windows};
use crate::{
    error::Result,
    job::Job,
    measure::{
        Method,
        companion::{Companion, Quantity},
        fit::{FitModel, PowerLaw, Scaling, geometric_sizes},
        measurement::Findings,
    },
};

/// Peng's windows for heartbeat intervals, in beats.
const SHORT: RangeInclusive<usize> = 4..=16;
const LONG: RangeInclusive<usize> = 16..=64;

/// Adds the exponents that go with the method of `findings`, if any do.
pub fn add(values: &[f64], findings: &mut Findings, job: &Job) -> Result<()> {
    let largest = (values.len() / 4).max(6);
    // Other programs take every small size.
    let sizes = |smallest: usize| -> Vec<usize> {
        (smallest..=largest.min(16)).chain(geometric_sizes(17, largest, 4)).collect()
    };
    match findings.method {
        Method::Higuchi => {
            let lengths = windows::curve_length_at(values, &sizes(1), job)?;
            findings.companions.push(Companion::new(
                Quantity::Higuchi,
                Scaling { model: FitModel::Rippled, ..lengths },
            ));
            findings.notes.decide("`higuchi` is the dimension of the values as given");
        }
        Method::Dfa => {
            let walk = running_sum(values);
            let exponent = |sizes: &[usize], job: &Job| -> Result<Scaling> {
                let samples = windows::fluctuations(&walk, sizes, job)?;
                Ok(Scaling { bias: 0.03, ..Scaling::new(samples, PowerLaw::MASS) })
            };
            let range = 4.0..=(values.len() as f64 / 10.0).max(16.0);
            let alpha = Scaling { range, ..exponent(&sizes(4), &job.share(0, 3))? };
            findings.companions.push(Companion::new(Quantity::Alpha, alpha));
            let parts = [(Quantity::AlphaShort, SHORT), (Quantity::AlphaLong, LONG)];
            for (index, (quantity, sizes)) in (1..).zip(parts) {
                if *sizes.end() <= largest {
                    let scaling = exponent(&sizes.collect::<Vec<_>>(), &job.share(index, 3))?;
                    findings.companions.push(Companion::new(quantity, scaling));
                }
            }
            findings.notes.decide(
                "`alpha` is the exponent of the values as given, in windows from 4 to a tenth of \
                 them unless --fit is set; `alpha_short` takes 4 to 16, `alpha_long` 16 to 64",
            );
        }
        _ => {}
    }
    Ok(())
}
