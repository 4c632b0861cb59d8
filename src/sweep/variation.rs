//! The values that one key of a sweep goes through.

use std::{f64::consts::LOG2_10, str::FromStr};

use crate::{
    error::{Error, Result, Setting, excerpt, naming},
    geometry::Wide,
    parameter::{Kind, canonical, list, number},
    scene::Scene,
};

pub const MAX_FRAMES: usize = 100_000;

/// One `--vary KEY=SPEC`, where SPEC is a list `a,b,c` or a range `a..b`. The key `scene` lists
/// whole scenes.
#[derive(Debug, Clone)]
pub struct Variation {
    pub key: String,
    pub spec: String,
}

impl FromStr for Variation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (key, spec) = text
            .split_once('=')
            .ok_or_else(|| Error::new("it has no `=`").cure("write it like depth=0..5"))?;
        Ok(Self { key: key.trim().into(), spec: spec.trim().into() })
    }
}

/// The kind of number that a range runs over. Of the kinds that a sweep has, `--steps` divides only
/// the ranges of the one that is listed first here.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RangeKind {
    Real,
    Whole,
    Seeds,
}

impl Variation {
    pub fn is(&self, key: &str) -> bool {
        canonical(&self.key) == key
    }

    /// The two ends, if the values are given as a range.
    pub fn ends(&self) -> Option<(&str, &str)> {
        // Scenes and palettes may be paths, in which `..` is a folder.
        if self.is("scene") || self.spec.contains("../") {
            return None;
        }
        let (from, to) = self.spec.split_once("..")?;
        Some((from, to.trim_start_matches('=')))
    }

    pub fn range_kind(&self, scene: &Scene) -> RangeKind {
        match scene
            .parameters()
            .find(self.key.trim_start_matches("parameters."))
            .map(|(parameter, _)| &parameter.kind)
        {
            Some(Kind::Integer(_) | Kind::Count(_)) => RangeKind::Whole,
            _ if self.is("seed") => RangeKind::Seeds,
            _ => RangeKind::Real,
        }
    }

    pub fn values(&self, kind: RangeKind, steps: Option<usize>) -> Result<Vec<String>> {
        let Some((from, to)) = self.ends() else {
            // Semicolons leave the commas to mark decimals.
            let between = if self.spec.contains(';') { ';' } else { ',' };
            return Ok(self.spec.split(between).map(|value| value.trim().to_owned()).collect());
        };
        let Some(steps) = steps else { return whole_range(from, to) };
        let shares = (0..steps).map(|step| step as f64 / (steps - 1).max(1) as f64);
        if self.is("view.height") || self.is("view.width") {
            let [from, to] = [from, to].map(|end| number::decimal(end).map(|end| end.to_wide()));
            return geometric(from?, to?, shares);
        }
        if [from, to].iter().any(|end| {
            end.contains(['i', 'j']) && number::parse(end).is_err() && list::complex(end).is_ok()
        }) {
            let (from, to) = (list::complex(from)?, list::complex(to)?);
            let part = |value: f64| number::format(number::tidied(value));
            let between = shares.map(|share| from * (1.0 - share) + to * share);
            return Ok(between
                .map(|z| format!("{}+{}i", part(z.re), part(z.im)).replace("+-", "-"))
                .collect());
        }
        let read = if self.spec.contains(['π', '°']) || self.spec.contains("pi") {
            number::degrees
        } else {
            number::parse
        };
        let (from, to) = (read(from)?, read(to)?);
        let values = shares.map(|share| from * (1.0 - share) + to * share);
        Ok(values
            .map(|value| {
                number::format(if kind == RangeKind::Real {
                    number::tidied(value)
                } else {
                    value.round()
                })
            })
            .collect())
    }
}

fn whole_range(from: &str, to: &str) -> Result<Vec<String>> {
    let whole = |end| {
        number::whole(end).map_err(|_| {
            Error::new(format!("`{}` is not a whole number", excerpt(end))).cure(naming(
                "give whole numbers, or set ",
                Setting::Steps,
                "",
            ))
        })
    };
    let (from, to) = (whole(from)?, whole(to)?);
    if from.abs_diff(to) >= MAX_FRAMES as u128 {
        return Err(too_many());
    }
    Ok((0..=from.abs_diff(to) as i128)
        .map(|step| (from + step * (to - from).signum()).to_string())
        .collect())
}

/// Sizes between `from` and `to` that grow or shrink by a constant ratio.
fn geometric(from: Wide, to: Wide, shares: impl Iterator<Item = f64>) -> Result<Vec<String>> {
    if from <= Wide::ZERO || to <= Wide::ZERO {
        return Err(Error::new("a view's size must be positive").cure("write it like 3..1e-6"));
    }
    let doublings = (to / from).log10() * LOG2_10;
    let size = |share: f64| {
        from * Wide::new((doublings * share).fract().exp2(), (doublings * share) as i32)
    };
    Ok(shares.map(|share| format!("{:.7}", size(share))).collect())
}

pub fn too_many() -> Error {
    Error::new(format!("that makes over {MAX_FRAMES} frames")).cure(naming(
        "narrow the ranges, or lower ",
        Setting::Steps,
        "",
    ))
}
