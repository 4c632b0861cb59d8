//! The distinct roots of a polynomial.
//!
//! Durand and Kerner's iteration finds all roots at once. Rounding scatters a multiple root into a
//! small cluster, which is told from separate roots by the polynomial's being zero all through it.

use crate::geometry::{ORIGIN, Point};

/// An orbit has arrived when it is this near a root, in units of the largest root.
pub const ARRIVED: f64 = 1e-6;
/// The iteration is checked after each batch of rounds. Roots of very different sizes need many.
const ROUNDS: usize = 400;
const MAX_BATCHES: usize = 20;
const MAX_ROOT: f64 = 1e30;

/// A polynomial whose leading coefficient is 1.
#[derive(Debug, Clone)]
pub struct Polynomial {
    /// From the highest power down.
    coefficients: Vec<f64>,
}

/// A root, however many times it is one.
#[derive(Debug, Clone, Copy)]
pub struct Root {
    pub at: Point,
    pub multiplicity: usize,
    /// An orbit this near has arrived.
    pub radius: f64,
}

impl Polynomial {
    /// The polynomial with the same roots as the one of these coefficients; the first is not zero.
    pub fn new(coefficients: &[f64]) -> Self {
        Self { coefficients: coefficients.iter().map(|k| k / coefficients[0]).collect() }
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The coefficients after the leading 1.
    pub fn lower_coefficients(&self) -> &[f64] {
        &self.coefficients[1..]
    }

    /// The value and the slope, by Horner's rule.
    #[inline]
    pub fn evaluate(&self, z: Point) -> (Point, Point) {
        self.coefficients[1..]
            .iter()
            .fold((Point::ONE, ORIGIN), |(value, slope), k| (value * z + k, slope * z + value))
    }

    /// The value and the first two derivatives.
    #[inline]
    pub fn evaluate_twice(&self, z: Point) -> [Point; 3] {
        let next = |[value, slope, bend]: [Point; 3], k| {
            [value * z + k, slope * z + value, bend * z + slope * 2.0]
        };
        self.coefficients[1..].iter().fold([Point::ONE, ORIGIN, ORIGIN], next)
    }

    /// The derivative, scaled so that it leads with 1.
    fn derivative(&self) -> Self {
        let powers = (1..=self.degree()).rev();
        let terms = self.coefficients.iter().zip(powers).map(|(k, power)| k * power as f64);
        Self::new(&terms.collect::<Vec<_>>())
    }

    /// How far rounding may move the value at `z`.
    fn noise(&self, z: Point) -> f64 {
        f64::EPSILON * self.coefficients.iter().fold(0.0, |sum, k| sum * z.norm() + k.abs())
    }

    /// The distinct roots, counterclockwise from the positive real axis and outward along each
    /// direction. None if they are too large, too small or too unlike in size to find.
    pub fn roots(&self) -> Option<Vec<Root>> {
        let mut roots: Vec<Root> = Vec::new();
        let estimates = self.estimates()?;
        let scale = estimates.iter().map(|root| root.norm()).fold(1e-30, f64::max);
        for cluster in self.clusters(estimates) {
            let at = cluster.iter().sum::<Point>() / cluster.len() as f64;
            let spread = cluster.iter().map(|root| (root - at).norm()).fold(0.0, f64::max);
            roots.push(Root { at, multiplicity: cluster.len(), radius: 4.0 * spread });
        }
        let degrees = |root: &Root| ((root.at.arg().to_degrees() + 360.0).round() % 360.0) as u32;
        roots.sort_by_key(|root| (degrees(root), root.at.norm().to_bits()));

        let places: Vec<Point> = roots.iter().map(|root| root.at).collect();
        for root in &mut roots {
            let distances = places.iter().map(|other| (other - root.at).norm());
            let nearest = distances.filter(|&distance| distance > 0.0).fold(f64::MAX, f64::min);
            if root.multiplicity == 1 {
                // Orbits wander about a root as far as rounding blurs it.
                root.radius = 4.0 * self.noise(root.at) / self.evaluate(root.at).1.norm();
            }
            let usual = (ARRIVED * scale).min(1e-3 * nearest);
            root.radius = root.radius.max(usual).min(nearest / 2.5);
            root.at = self.sharpened(root);
        }
        Some(roots)
    }

    /// One point for each root, a multiple one as often as it is one.
    fn estimates(&self) -> Option<Vec<Point>> {
        let degree = self.degree();
        let size = (1..=degree)
            .map(|k| self.coefficients[k].abs().powf(1.0 / k as f64))
            .fold(0.0, f64::max);
        if size == 0.0 {
            return Some(vec![ORIGIN; degree]);
        }
        let mut roots: Vec<Point> = (0..degree)
            .map(|k| Point::from_polar(size, 0.4 + 6.2 * k as f64 / degree as f64))
            .collect();
        // There is no noise at zero, so a root there is neared without end.
        let at_zero = self.coefficients.iter().rev().take_while(|&&k| k == 0.0).count();
        for _ in 0..MAX_BATCHES {
            for _ in 0..ROUNDS {
                self.improve(&mut roots);
            }
            if !roots.iter().all(|root| root.norm() < MAX_ROOT) {
                return None;
            }
            let is_off = |&z: &Point| self.evaluate(z).0.norm() > 1e3 * self.noise(z);
            let mut by_size = roots.clone();
            by_size.sort_by(|a, b| a.norm().total_cmp(&b.norm()));
            if !by_size[at_zero..].iter().any(is_off) {
                return Some(roots);
            }
        }
        None
    }

    fn improve(&self, roots: &mut [Point]) {
        for k in 0..roots.len() {
            let others = (0..roots.len()).filter(|&j| j != k);
            let product: Point = others.map(|j| roots[k] - roots[j]).product();
            if product.norm_sqr() >= 1e-300 {
                roots[k] -= self.evaluate(roots[k]).0 / product;
            }
        }
    }

    /// Gathers the estimates that are one root.
    fn clusters(&self, mut estimates: Vec<Point>) -> Vec<Vec<Point>> {
        let mut clusters = Vec::new();
        while !estimates.is_empty() {
            let mut cluster = vec![estimates.remove(0)];
            let mut next = 0;
            while let Some(&member) = cluster.get(next) {
                cluster
                    .extend(estimates.extract_if(.., |other| self.is_zero_between(member, *other)));
                next += 1;
            }
            clusters.push(cluster);
        }
        clusters
    }

    /// Whether the polynomial is as near to zero all the way from `a` to `b` as it is at them. More
    /// places are tried than it has roots, since others may lie on the way.
    fn is_zero_between(&self, a: Point, b: Point) -> bool {
        let size = |z: Point| self.evaluate(z).0.norm();

        let at_ends = size(a).max(size(b));
        let places = 2 * self.degree() + 1;
        (1..places).all(|place| {
            let z = a + (b - a) * (place as f64 / places as f64);
            size(z) <= 4.0 * self.noise(z) + 2.0 * at_ends
        })
    }

    /// A root of multiplicity m is a simple root of derivative m − 1, which rounding hardly moves.
    fn sharpened(&self, root: &Root) -> Point {
        if root.multiplicity == 1 {
            return root.at;
        }
        let derivative = (1..root.multiplicity).fold(self.clone(), |p, _| p.derivative());
        let mut z = root.at;
        for _ in 0..20 {
            let (value, slope) = derivative.evaluate(z);
            z -= value / slope;
        }
        if (z - root.at).norm() < root.radius { z } else { root.at }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The polynomial with these real roots.
    fn multiplied_out(roots: &[f64]) -> Polynomial {
        let mut coefficients = vec![1.0];
        for root in roots {
            coefficients.push(0.0);
            for k in (1..coefficients.len()).rev() {
                coefficients[k] -= root * coefficients[k - 1];
            }
        }
        Polynomial::new(&coefficients)
    }

    fn assert_found(roots: &[f64], tolerance: f64) {
        let mut found = multiplied_out(roots).roots().unwrap();
        found.sort_by(|a, b| a.at.re.total_cmp(&b.at.re));
        let expected: Vec<&[f64]> = roots.chunk_by(|a, b| a.total_cmp(b).is_eq()).collect();
        assert_eq!(found.len(), expected.len(), "{roots:?}: {found:?}");
        for (found, expected) in found.iter().zip(expected) {
            let miss = (found.at - expected[0]).norm();
            assert!(miss <= tolerance * expected[0].abs() + 1e-14, "{roots:?}: {found:?}");
            assert_eq!(found.multiplicity, expected.len(), "{roots:?}");
        }
    }

    #[test]
    fn separate_roots_stay_apart() {
        assert_found(&[0.0, 4.0, 7.0, 10.0], 1e-12);
        assert_found(&[-10.0, -4.0, 0.0, 2.0, 10.0], 1e-12);
        assert_found(&[0.001, 0.002, 1e4], 1e-12);
        assert_found(&[1e-12, 1e-6, 1.0, 1e6, 1e12], 1e-12);
        assert_found(&[1.0, 1.000_001, 5.0], 1e-8);
        assert_found(&(0..=10).map(f64::from).collect::<Vec<_>>(), 1e-8);
        assert_found(&(1..=17).map(f64::from).collect::<Vec<_>>(), 1e-4);
    }

    #[test]
    fn a_multiple_root_is_one_and_exact() {
        assert_found(&[-2.0, 1.0, 1.0, 1.0], 1e-12);
        assert_found(&[0.1, 0.1], 1e-12);
        assert_found(&[0.0, 0.0, 0.0, 3.0, 3.0], 1e-12);
        assert_found(&[-1.0, -1.0, -1.0, -1.0, 0.0, 1.0, 1.0, 1.0, 1.0], 1e-12);
        assert_found(&[1.0 / 3.0; 9], 1e-12);
    }

    #[test]
    fn every_small_set_of_whole_roots_is_found() {
        for set in 1..1u32 << 11 {
            let roots: Vec<f64> = (0..11).filter(|k| set >> k & 1 == 1).map(f64::from).collect();
            if roots.len() <= 4 {
                assert_found(&roots, 1e-10);
            }
        }
    }
}
