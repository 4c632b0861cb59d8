//! The boundary of an escape-time set at any magnification, by estimates of the distance from it.

use super::{
    EscapeTime,
    counter::Counter,
    formula::{Dynamics, Fate, Plane},
    sampler::EscapeSampler,
};
use crate::{
    error::Result,
    figure::{
        Lens, Purpose, Sampler,
        boundary::{Boundary, Distances},
        limit::Limit,
    },
    geometry::{Affine, Bounds, ORIGIN, Point, Viewport, point},
    job::Job,
};

/// An orbit of a Julia set that has shown nothing after so many steps is far from the boundary.
const MAX_JULIA_STEPS: u32 = 20_000;
/// The step of the differences that estimate a distance in the parameter plane, in box sides.
const NUDGE: f64 = 1.0 / 16.0;

pub fn new(set: &EscapeTime, viewport: &Viewport, job: &Job) -> Result<Box<dyn Limit>> {
    Ok(match set.dynamics.plane {
        Plane::Julia { c } => {
            let radius =
                0.5 + (0.25 + c.norm().powf(2.0 / f64::from(set.dynamics.power)).max(1.0)).sqrt();
            Box::new(JuliaSet {
                dynamics: set.dynamics,
                c,
                radius,
                pixel: viewport.pixel().to_f64(),
            })
        }
        Plane::Parameter { .. } => Box::new(ParameterSet::new(set, viewport, job)?),
    })
}

/// A whole Julia set. Each step of an orbit magnifies its surroundings, until the gap between it
/// and the set is about as large as the set. So the gap is the inverse of the greatest
/// magnification, inside as well as outside.
struct JuliaSet {
    dynamics: Dynamics,
    c: Point,
    /// A disc of this radius holds the set.
    radius: f64,
    pixel: f64,
}

impl JuliaSet {
    /// The distance of `z` from the set, or 0 if that is far below `side`; and the steps taken.
    fn distance(&self, mut z: Point, side: f64) -> (f64, u32) {
        let power = self.dynamics.power;
        // Magnifications are kept squared. Folding, as the Burning Ship does, changes none.
        let mut magnified = 1.0;
        let mut most: f64 = 1.0;
        let plenty = (10.0 * self.radius / side).powi(2);
        for steps in 1..=MAX_JULIA_STEPS {
            let square = z.norm_sqr();
            if square > 1e4 * self.radius * self.radius {
                // The potential over its slope, as Hubbard and Douady estimate it.
                let outside = square.sqrt() * square.ln() / 2.0 / f64::sqrt(magnified);
                return (outside.min(self.radius / most.sqrt()), steps);
            }
            if square <= self.radius * self.radius {
                most = most.max(magnified);
            }
            if most > plenty {
                return (0.0, steps);
            }
            if magnified < 1e-10 * most {
                // A cycle attracts it. Around a circle, the greatest magnification is 0.37 / gap.
                return (0.37 / most.sqrt(), steps);
            }
            magnified *= (1..power).fold(f64::from(power * power), |slope, _| slope * square);
            z = self.dynamics.step(z, self.c);
        }
        (0.37 / most.sqrt(), MAX_JULIA_STEPS)
    }
}

impl Boundary for JuliaSet {
    const KEPT: f64 = 3.5;

    fn region(&self) -> Bounds {
        Bounds::new(ORIGIN, ORIGIN).grown(self.radius / self.pixel)
    }

    fn distances(&self, centers: &[Point], side: f64) -> Result<Distances> {
        let mut distances = Distances { each: Vec::new(), work: 0.0 };
        for center in centers {
            let (distance, steps) = self.distance(center * self.pixel, side * self.pixel);
            distances.each.push(Some(distance / self.pixel));
            distances.work += 40.0 + f64::from(steps * (3 + self.dynamics.power));
        }
        Ok(distances)
    }
}

/// The part in view of a set such as Mandelbrot's, through the same orbits as its pictures, so at
/// any depth. The slope of the smooth count gives the distance, but only outside the set.
struct ParameterSet {
    counter: Counter,
    /// From pixels of the picture to the counter's own, which are far finer.
    to_offset: Affine,
    middle: Point,
}

impl ParameterSet {
    fn new(set: &EscapeTime, viewport: &Viewport, job: &Job) -> Result<Self> {
        let for_picture =
            EscapeSampler::new(set, viewport, &Lens::new(viewport, Purpose::Measuring, job))?;
        // Orbits last longer the nearer they start to the boundary.
        let of_picture = for_picture.detail().unwrap_or(0);
        let limit = (4 * of_picture + 50_000).min(of_picture.max(15_000_000));
        let finer = 1 << (Self::OCTAVES - 8);
        let fine = Viewport { size: viewport.size.times(finer), ..viewport.clone() };
        let to_offset = Affine::similarity(point(finer as f64, 0.0), ORIGIN)
            .after(&Affine { offset: ORIGIN, ..viewport.offsets() });
        let middle = viewport.middle();
        let reach =
            2.0 * (to_offset.linear(middle).norm() + to_offset.linear(middle.conj()).norm());
        let counter = Counter::new(set.dynamics, &set.orbits, &fine, reach, limit, job)?;
        Ok(Self { counter, to_offset, middle })
    }
}

impl Boundary for ParameterSet {
    const KEPT: f64 = 2.5;
    const OCTAVES: usize = 31;
    /// Orbits that outlast the limit tell nothing, and the most crowded places have the most.
    const LOSES_BOXES: bool = true;

    fn region(&self) -> Bounds {
        Bounds::new(-self.middle, self.middle)
    }

    fn distances(&self, centers: &[Point], side: f64) -> Result<Distances> {
        let nudge = NUDGE * side;
        let probes = |center: &Point| {
            [ORIGIN, point(nudge, 0.0), point(0.0, nudge)]
                .map(|step| self.to_offset.linear(center + step))
        };
        let escapes = self.counter.fates(&centers.iter().flat_map(probes).collect::<Vec<_>>())?;
        let dynamics = &self.counter.dynamics;
        let distance = |&[here, right, below]: &[Fate; 3]| {
            Some(nudge * dynamics.distance(here.escape()?, right, below))
        };
        let steps =
            |fate: &Fate| fate.escape().map_or(self.counter.limit() / 4, |end| end.count) as f64;
        Ok(Distances {
            each: escapes.as_chunks().0.iter().map(distance).collect(),
            work: escapes
                .iter()
                .map(|end| 100.0 + 0.25 * f64::from(dynamics.power) * steps(end))
                .sum(),
        })
    }
}
