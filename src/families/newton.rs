//! The basins of attraction of Newton's method on a polynomial.

mod limit;
mod roots;

use std::{ops::Range, sync::Arc};

use roots::{ARRIVED, Polynomial, Root};

use crate::{
    error::Result,
    figure::{
        Detail, Drawing, Family, Field, Figure, Ink, Lens, Pixel, Purpose, Recipe, Sampler, Theory,
        limit::{Limit, Scope},
    },
    geometry::{Bounds, Camera, Point, Viewport},
    job::Job,
    parameter::{Kind, Parameter, Values, number::rounded},
};

const COEFFICIENTS: Parameter =
    Parameter::new("coefficients", "Coefficients", Kind::Numbers, "1 0 0 -1")
        .help("The coefficients from the highest power down: 1 0 0 -1 is z³ − 1.");
const ITERATIONS: Parameter =
    Parameter::new("iterations", "Iterations", Kind::Count(1..=100_000), "200")
        .help("A point that has reached no root after this many steps gets the interior color.")
        .picking_stage();

pub static FAMILY: Family = Family {
    name: "newton",
    title: "Newton's method",
    summary: "Each point is colored by the root that Newton's method leads it to.",
    parameters: &[COEFFICIENTS, ITERATIONS],
    recipe: |values| Ok(Box::new(Newton::new(values)?)),
};

const MAX_DEGREE: usize = 32;

/// Newton's method on one polynomial.
#[derive(Clone)]
struct Newton {
    polynomial: Polynomial,
    roots: Vec<Root>,
    iterations: usize,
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
        let polynomial = Polynomial::new(&given);
        let roots = polynomial.roots().ok_or_else(|| {
            COEFFICIENTS.error(
                "the roots are too large or too small to find",
                "use coefficients of more similar sizes",
            )
        })?;
        Ok(Self { polynomial, roots, iterations: values.count(&ITERATIONS) })
    }

    /// The index of the root that `z` leads to, and the steps taken as a continuous number.
    fn basin(&self, mut z: Point) -> Option<(usize, f64)> {
        let mut before = z;
        let mut remembered = z;
        for steps in 0..=self.iterations {
            let reached = |root: &Root| (z - root.at).norm_sqr() < root.radius * root.radius;
            if let Some(index) = self.roots.iter().position(reached) {
                let Root { at, radius, .. } = self.roots[index];
                let size = radius / ARRIVED;
                let depth =
                    |z: Point| (-((z - at).norm_sqr() / (size * size)).ln() / 2.0).max(1e-3);
                // Near a simple root the logarithm of the distance doubles with each step.
                let last_part = (-ARRIVED.ln() / depth(before)).log2().clamp(0.0, 1.0);
                return Some((index, steps as f64 + last_part));
            }
            let (value, slope) = self.polynomial.evaluate(z);
            before = z;
            z -= value / slope;
            // An orbit that comes back to a point of its own is caught in a cycle (Brent's test).
            if !z.is_finite() || (z - remembered).l1_norm() <= 1e-14 * z.l1_norm() {
                break;
            }
            if steps.is_power_of_two() {
                remembered = z;
            }
        }
        None
    }
}

impl Recipe for Newton {
    fn theory(&self) -> Theory {
        let theory = if self.polynomial.degree() == 2 && self.roots.len() == 2 {
            Theory::exact(
                1.0,
                "The basins of a quadratic's roots are two half planes (Cayley, 1879).",
            )
        } else {
            Theory::unknown("No formula is known for the dimension of the basins' common boundary.")
        };
        let note = |(index, root): (usize, &Root)| {
            let Root { at, multiplicity, radius } = *root;
            // Eight decimals, or as many more as tell a small root from its neighbors.
            let decimals = (-radius.log10()).ceil().clamp(8.0, 40.0) as usize;
            let [re, im] = [at.re, at.im.abs()].map(|part| rounded(part, decimals));
            let sign = if at.im < 0.0 && im != "0" { '-' } else { '+' };
            let times =
                if multiplicity > 1 { format!(", {multiplicity} times") } else { String::new() };
            format!("Root {}: {re} {sign} {im}i{times}", index + 1)
        };
        Theory {
            notes: self.roots.iter().enumerate().map(note).collect(),
            ..theory.counting(self.roots.len() as f64, "roots")
        }
    }

    fn limit_scope(&self) -> Option<Scope> {
        (self.roots.len() > 1).then_some(Scope::Whole)
    }

    fn limit(&self, _: u64, viewport: &Viewport, _: &Job) -> Result<Box<dyn Limit>> {
        Ok(Box::new(limit::BasinBoundary::new(self, viewport)))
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

/// Computes the pixels of the basins for one view.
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
        assert!(newton("1 0 -2 2").basin(Point::ZERO).is_none());
    }

    #[test]
    fn roots_in_a_row_each_have_their_basin() {
        let quartic = newton("1 -21 138 -280 0");
        for root in [0.0, 4.0, 7.0, 10.0] {
            let (index, _) = quartic.basin(point(root + 0.2, 0.1)).unwrap();
            assert!((quartic.roots[index].at - root).norm() < 1e-9);
        }
    }
}
