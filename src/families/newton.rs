//! The basins of attraction of Newton's method on a polynomial.

use std::{ops::Range, sync::Arc};

use crate::{
    error::Result,
    figure::{
        Detail, Drawing, Family, Field, Figure, Ink, Lens, Pixel, Purpose, Recipe, Sampler, Theory,
    },
    geometry::{Bounds, Camera, ORIGIN, Point, Viewport},
    job::Job,
    parameter::{Kind, Parameter, Values, number::rounded},
};

const COEFFICIENTS: Parameter =
    Parameter::new("coefficients", "Coefficients", Kind::Numbers, "1 0 0 -1")
        .help("The coefficients from the highest power down: 1 0 0 -1 is z³ − 1.");
const ITERATIONS: Parameter =
    Parameter::new("iterations", "Iterations", Kind::Count(1..=100_000), "200")
        .help("A point that has reached no root after this many steps gets the interior color.");

pub static FAMILY: Family = Family {
    name: "newton",
    title: "Newton's method",
    summary: "Each point is colored by the root that Newton's method leads it to.",
    parameters: &[COEFFICIENTS, ITERATIONS],
    recipe: |values| Ok(Box::new(Newton::new(values)?)),
};

const MAX_DEGREE: usize = 32;
/// An orbit has arrived when it is this near a root, in units of the largest root.
const ARRIVED: f64 = 1e-6;

#[derive(Clone)]
struct Newton {
    /// From the highest power down, the first being 1.
    coefficients: Vec<f64>,
    roots: Vec<Root>,
    iterations: usize,
}

#[derive(Clone, Copy)]
struct Root {
    at: Point,
    /// An orbit this near has arrived.
    radius: f64,
}

impl Newton {
    fn new(values: &Values) -> Result<Self> {
        let given: Vec<f64> =
            values.numbers(&COEFFICIENTS).iter().copied().skip_while(|&k| k == 0.0).collect();
        if !(2..=MAX_DEGREE + 1).contains(&given.len()) {
            return Err(COEFFICIENTS.error(
                "the degree is out of range",
                format!("give a polynomial of degree 1 to {MAX_DEGREE}"),
            ));
        }
        let coefficients = given.iter().map(|k| k / given[0]).collect();
        let mut newton =
            Self { coefficients, roots: Vec::new(), iterations: values.count(&ITERATIONS) };
        let roots = newton.all_roots();
        if !roots.iter().all(|root| root.norm() < 1e30) {
            return Err(COEFFICIENTS.error(
                "the roots are too large to find",
                "use coefficients of more similar sizes",
            ));
        }
        newton.roots = newton.distinct(roots);
        Ok(newton)
    }

    /// The value and the slope, by Horner's rule.
    #[inline]
    fn evaluate(&self, z: Point) -> (Point, Point) {
        self.coefficients[1..]
            .iter()
            .fold((Point::ONE, ORIGIN), |(value, slope), k| (value * z + k, slope * z + value))
    }

    /// By Durand and Kerner's iteration; a multiple root comes out as a tight cluster.
    fn all_roots(&self) -> Vec<Point> {
        let degree = self.coefficients.len() - 1;
        let size = (1..=degree)
            .map(|k| self.coefficients[k].abs().powf(1.0 / k as f64))
            .fold(0.0, f64::max);
        if size == 0.0 {
            return vec![ORIGIN];
        }
        let mut roots: Vec<Point> = (0..degree)
            .map(|k| Point::from_polar(size, 0.4 + 6.2 * k as f64 / degree as f64))
            .collect();
        for _ in 0..400 {
            for k in 0..degree {
                let others: Point =
                    (0..degree).filter(|&j| j != k).map(|j| roots[k] - roots[j]).product();
                let correction = self.evaluate(roots[k]).0 / others;
                roots[k] -= if others.norm_sqr() < 1e-300 { ORIGIN } else { correction };
            }
        }
        roots
    }

    /// Two roots are one if the polynomial between them is zero as far as rounding can tell.
    fn distinct(&self, mut roots: Vec<Point>) -> Vec<Root> {
        let scale = roots.iter().map(|root| root.norm()).fold(1e-30, f64::max);
        let is_zero = |z: Point| {
            let noise = self.coefficients.iter().fold(0.0, |sum, k| sum * z.norm() + k.abs());
            self.evaluate(z).0.norm() <= 1e-14 * noise
        };
        let mut distinct = Vec::new();
        while let Some(&first) = roots.first() {
            let is_same = |other: &Point| {
                (other - first).norm() <= ARRIVED * scale
                    || [0.3, 0.6].iter().all(|share| is_zero(first + (other - first) * share))
            };
            let cluster: Vec<Point>;
            (cluster, roots) = roots.into_iter().partition(is_same);
            let at = cluster.iter().sum::<Point>() / cluster.len() as f64;
            let spread = cluster.iter().map(|root| (root - at).norm()).fold(0.0, f64::max);
            distinct.push(Root { at, radius: (4.0 * spread).max(ARRIVED * scale) });
        }
        // Counterclockwise from the positive real axis, and outward along each direction.
        let order = |root: &Root| {
            (
                ((root.at.arg().to_degrees() + 360.0).round() % 360.0) as u32,
                root.at.norm().to_bits(),
            )
        };
        distinct.sort_by_key(order);
        distinct
    }

    /// The index of the root that `z` leads to, and the steps taken as a continuous number.
    fn basin(&self, mut z: Point) -> Option<(usize, f64)> {
        let mut before = z;
        for steps in 0..=self.iterations {
            let reached = |root: &Root| (z - root.at).norm_sqr() < root.radius * root.radius;
            if let Some(index) = self.roots.iter().position(reached) {
                let Root { at, radius } = self.roots[index];
                let size = radius / ARRIVED;
                let depth =
                    |z: Point| (-((z - at).norm_sqr() / (size * size)).ln() / 2.0).max(1e-3);
                // Near a simple root the logarithm of the distance doubles with each step.
                let last_part = (-ARRIVED.ln() / depth(before)).log2().clamp(0.0, 1.0);
                return Some((index, steps as f64 + last_part));
            }
            let (value, slope) = self.evaluate(z);
            (before, z) = (z, z - value / slope);
            if !z.is_finite() {
                break;
            }
        }
        None
    }
}

impl Recipe for Newton {
    fn theory(&self) -> Theory {
        let theory = if self.coefficients.len() == 3 && self.roots.len() == 2 {
            Theory::exact(
                1.0,
                "The basins of a quadratic's roots are two half planes (Cayley, 1879).",
            )
        } else {
            Theory::unknown("No formula is known for the dimension of the basins' common boundary.")
        };
        let note = |(index, Root { at, .. }): (usize, &Root)| {
            let sign = if at.im < -5e-9 { '-' } else { '+' };
            format!("Root {}: {} {sign} {}i", index + 1, rounded(at.re, 8), rounded(at.im.abs(), 8))
        };
        Theory {
            notes: self.roots.iter().enumerate().map(note).collect(),
            ..theory.counting(self.roots.len() as f64, "roots")
        }
    }

    fn detail(&self) -> Detail {
        Detail::Precision(&ITERATIONS)
    }

    fn build(&self, _: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(self.clone()))
    }
}

impl Figure for Newton {
    fn outline(&self, _: Camera) -> Vec<Point> {
        let center = self.roots.iter().map(|root| root.at).sum::<Point>() / self.roots.len() as f64;
        let reach = self.roots.iter().map(|root| (root.at - center).norm()).fold(0.0, f64::max);
        Bounds::new(center, center).grown(1.3 * reach).corners().into()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Field(self)
    }
}

impl Field for Newton {
    fn sampler<'a>(&'a self, _: &Viewport, lens: &Lens) -> Result<Box<dyn Sampler + 'a>> {
        Ok(Box::new(Basins { newton: self, lens: lens.clone() }))
    }
}

struct Basins<'a> {
    newton: &'a Newton,
    lens: Lens,
}

impl Sampler for Basins<'_> {
    /// Other than for viewing, the value is the number of the root, or 0 for none.
    fn fill(&self, columns: Range<usize>, rows: Range<usize>, out: &mut [Pixel]) -> Result<()> {
        // Magnified basins all take longer, by about a step for each halving of the view.
        let view = self.lens.pixels(1.0) / self.lens.picture_height();
        let usual = 4.0 + view.max(1.0).log2().floor();
        self.lens.sample(columns, rows, out, |z| match (self.newton.basin(z), self.lens.purpose) {
            (None, Purpose::Viewing) => Ink::INTERIOR,
            (Some((root, steps)), Purpose::Viewing) => {
                let light = 0.15 + 1.05 / (1.0 + (steps / usual / 3.5).powi(2));
                Ink::new((root as f64 + 0.7) / self.newton.roots.len() as f64).lit(light as f32)
            }
            (basin, _) => Ink::new(basin.map_or(0.0, |(root, _)| root as f64 + 1.0)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{figure::testing::values, geometry::point};

    fn newton(coefficients: &str) -> Newton {
        Newton::new(&values(&FAMILY, &[("coefficients", coefficients)])).unwrap()
    }

    #[test]
    fn basins_end_at_the_true_roots() {
        let cubic = newton("2 0 0 -2");
        for start in
            (0..400).map(|k| point(f64::from(k % 20) / 5.0 - 1.93, f64::from(k / 20) / 5.0 - 1.87))
        {
            let limit = (0..300).fold(start, |z, _| (z.powu(3) * 2.0 + 1.0) / (z * z * 3.0));
            let root =
                Point::cis(std::f64::consts::TAU * cubic.basin(start).unwrap().0 as f64 / 3.0);
            assert!((limit - root).norm() < 1e-9, "{start}");
        }
    }

    #[test]
    fn a_multiple_root_has_one_basin() {
        // (z - 1)³ (z + 2)
        let quartic = newton("1 -1 -3 5 -2");
        assert_eq!(quartic.roots.len(), 2);
        assert!((quartic.roots[quartic.basin(point(1.5, 0.3)).unwrap().0].at - 1.0).norm() < 1e-4);
    }

    #[test]
    fn a_cycle_reaches_no_root() {
        // z³ - 2z + 2 takes 0 to 1 and back.
        assert!(newton("1 0 -2 2").basin(ORIGIN).is_none());
    }
}
