//! The chordal Schramm–Loewner evolution: the curve that a Brownian driving function unzips from
//! the upper half plane.
//!
//! The driving function is held still over each short time, which opens a vertical slit; a point
//! of the trace is the composition of all the slit maps before it, so n points cost n². Equal
//! times would space the points very unevenly, so the times behind the widest gaps are halved by
//! Brownian bridges until there are enough (Kennedy's method).

use std::sync::Arc;

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use crate::{
    error::Result,
    figure::{
        DataKind, Detail, Drawing, Facts, Family, Figure, Ink, Lens, Meter, Purpose, RawData,
        Recipe, ShapeSink, Shapes, Table, Theory, random::RandomKey,
    },
    geometry::{Bounds, Camera, ORIGIN, Point, Vec3, Viewport, hull, point},
    job::Job,
    parameter::{Kind, Parameter, number},
};

const KAPPA: Parameter = Parameter::new("kappa", "Kappa", Kind::number(0.0..=16.0, 0.5), "8/3")
    .help("The variance of the driving motion. Above 4 the curve touches itself; from 8 it fills space.");
const STEPS: Parameter = Parameter::new("steps", "Steps", Kind::Count(1..=200_000), "5000")
    .help("The segments of the trace. Twice as many take four times as long.");

pub static FAMILY: Family = Family {
    name: "sle",
    title: "Schramm–Loewner evolution",
    summary: "A random curve grows into the half plane, steered by a Brownian motion on its edge.",
    parameters: &[KAPPA, STEPS],
    recipe: |values| {
        Ok(Box::new(Sle { kappa: values.number(&KAPPA), steps: values.count(&STEPS) }))
    },
};

/// The points that pass through the maps together.
const CHUNK: usize = 64;
/// A shorter time is not halved, as its halves would be lost in rounding.
const MIN_TIME: f64 = 1e-18;

/// The recipe for a trace.
struct Sle {
    kappa: f64,
    steps: usize,
}

/// A stretch of time, and how far the driving function moves in it.
#[derive(Clone, Copy)]
struct Slit {
    time: f64,
    drive: f64,
    key: RandomKey,
}

impl Sle {
    /// The slits of the time from 0 to 1, and the trace from the origin through the tip of each.
    fn grow(&self, seed: u64, job: &Job) -> Result<(Vec<Slit>, Vec<Point>)> {
        let key = RandomKey::new(seed);
        let mut slits = vec![Slit {
            time: 1.0,
            drive: self.kappa.sqrt() * key.child(2).stream().gaussian(),
            key,
        }];
        loop {
            job.step((slits.len() as f64 / self.steps as f64).powi(2) * 0.6)?;
            let trace = trace(&slits, job)?;
            if slits.len() == self.steps {
                return Ok((slits, trace));
            }
            // A gap may also be owed to the slit before it.
            let gap = |index: usize| {
                trace.get(index + 1).map_or(0.0, |tip| (tip - trace[index]).norm_sqr())
            };
            let need = |index: usize| {
                if slits[index].time < MIN_TIME {
                    0.0
                } else {
                    gap(index).max(0.5 * gap(index + 1))
                }
            };
            let mut neediest: Vec<usize> = (0..slits.len()).collect();
            neediest.sort_by(|&a, &b| need(b).total_cmp(&need(a)));
            neediest.truncate(
                slits
                    .len()
                    .div_ceil(if slits.len() < 32 { 1 } else { 5 })
                    .min(self.steps - slits.len()),
            );
            neediest.sort_unstable();
            let refined = |(index, slit): (usize, &Slit)| match neediest.binary_search(&index) {
                Ok(_) => self.halves(slit).to_vec(),
                Err(_) => vec![*slit],
            };
            slits = slits.iter().enumerate().flat_map(refined).collect();
        }
    }

    fn halves(&self, &Slit { time, drive, key }: &Slit) -> [Slit; 2] {
        let bridge = (self.kappa * time).sqrt() / 2.0 * key.stream().gaussian();
        [(0, bridge), (1, -bridge)].map(|(half, extra)| Slit {
            time: time / 2.0,
            drive: drive / 2.0 + extra,
            key: key.child(half),
        })
    }
}

fn trace(slits: &[Slit], job: &Job) -> Result<Vec<Point>> {
    let mut trace = vec![ORIGIN; slits.len() + 1];
    trace[1..].par_chunks_mut(CHUNK).enumerate().try_for_each(|(chunk, tips)| {
        let (earlier, own) = slits.split_at(chunk * CHUNK);
        let mut x = [0.0; CHUNK];
        let mut y = [1.0; CHUNK];
        for index in 0..tips.len() {
            (x[index], y[index]) =
                own[..=index].iter().rev().fold((0.0, 0.0), |(x, y), slit| unzip(slit, x, y));
        }
        dispatch!(Level::new(), _simd => for slit in earlier.iter().rev() {
            for (x, y) in x.iter_mut().zip(&mut y) {
                (*x, *y) = unzip(slit, *x, *y);
            }
        });
        for (index, tip) in tips.iter_mut().enumerate() {
            *tip = point(x[index], y[index]);
        }
        job.check()
    })?;
    Ok(trace)
}

/// z ↦ drive + √(z² − 4 time), with the root in the upper half plane.
#[expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]
#[inline(always)]
fn unzip(slit: &Slit, x: f64, y: f64) -> (f64, f64) {
    let re = x * x - y * y - 4.0 * slit.time;
    let im = 2.0 * x * y;
    let greater = (((re * re + im * im).sqrt() + re.abs()) * 0.5).sqrt();
    let lesser = im.abs() / (2.0 * greater + f64::MIN_POSITIVE);
    let (across, up) = if re >= 0.0 { (greater, lesser) } else { (lesser, greater) };
    (slit.drive + across.copysign(x), up)
}

impl Recipe for Sle {
    fn facts(&self) -> Facts {
        Facts {
            is_random: true,
            data_kind: DataKind::Path,
            seconds_to_build: 1e-8 * (self.steps as f64).powi(2),
            ..Facts::new(Detail::Gradual(&STEPS))
        }
    }

    fn theory(&self) -> Theory {
        let derivation =
            format!("κ = {}: D = min(2, 1 + κ/8) (Beffara, 2008)", number::rounded(self.kappa, 4));
        let theory = Theory::exact((1.0 + self.kappa / 8.0).min(2.0), derivation)
            .counting(self.steps as f64, "steps");
        if self.kappa <= 3.0 {
            return theory;
        }
        theory
            .with_caveat("at a large κ, a trace of finitely many steps is smoother than its limit")
    }

    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>> {
        let (slits, points) = self.grow(seed, job)?;
        Ok(Arc::new(Trace { slits, points }))
    }
}

/// A grown trace, with the slit behind each of its segments.
struct Trace {
    slits: Vec<Slit>,
    points: Vec<Point>,
}

impl Trace {
    /// The part of the real axis that is shown.
    fn ground(&self) -> [Point; 2] {
        let bounds = Bounds::of(self.points.iter().copied());
        let bounds = bounds.grown(0.15 * bounds.longer_side());
        [bounds.min.re.into(), bounds.max.re.into()]
    }
}

impl Shapes for Trace {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        if lens.purpose == Purpose::Viewing {
            let [left, right] = self.ground();
            sink.line(left, right, Ink::new(0.0));
        }
        for (index, ends) in self.points.windows(2).take(lens.grown(self.slits.len())).enumerate() {
            sink.line(ends[0], ends[1], Ink::new(index as f64 / self.slits.len() as f64));
        }
        Ok(())
    }

    fn grain(&self) -> f64 {
        self.points.windows(2).map(|ends| (ends[1] - ends[0]).norm()).sum::<f64>()
            / self.slits.len() as f64
    }

    fn estimate(&self, _: &Lens, meter: &mut Meter) {
        for index in meter.sample(self.slits.len()) {
            meter.line(self.points[index], self.points[index + 1], Ink::INTERIOR);
        }
    }
}

impl Figure for Trace {
    fn outline(&self, _: Camera) -> Vec<Point> {
        hull::gather(self.points.iter().copied().chain(self.ground()))
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }

    fn raw_data(&self) -> Option<RawData<'_>> {
        let points = self.points.iter().map(|p| Vec3::new(p.re, p.im, 0.0)).collect();
        Some(RawData::Path { points, smooth_steps: 4 })
    }

    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        let mut rows = self.points.iter().map(|p| [p.re, p.im]);
        Some(table.header(&["x", "y"]).and_then(|()| rows.try_for_each(|row| table.row(&row))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_driving_the_trace_rises_as_twice_the_root_of_time() {
        let (slits, trace) = Sle { kappa: 0.0, steps: 300 }.grow(1, &Job::default()).unwrap();
        let mut time = 0.0;
        for (slit, tip) in slits.iter().zip(&trace[1..]) {
            time += slit.time;
            assert!((tip - point(0.0, 2.0 * time.sqrt())).norm() < 1e-12);
        }
        assert!(trace.len() == 301 && (time - 1.0).abs() < 1e-12);
    }

    #[test]
    fn the_driving_function_has_quadratic_variation_kappa() {
        let sle = Sle { kappa: 3.0, steps: 1 };
        let whole = vec![Slit { time: 1.0, drive: 0.0, key: RandomKey::new(1) }];
        let fine = (0..14)
            .fold(whole, |slits, _| slits.iter().flat_map(|slit| sle.halves(slit)).collect());
        assert!((fine.iter().map(|slit| slit.drive.powi(2)).sum::<f64>() - 3.0).abs() < 0.15);
    }
}
