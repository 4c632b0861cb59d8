//! The similarity dimension, and when it may be called the dimension.

use super::{Certainty, Theory, assembly::Assembly, theory::solve};
use crate::parameter::number::rounded;

/// The dimension that a self-similar figure has if its pieces do not overlap.
pub struct SimilarityDimension {
    value: f64,
    /// The numbers that it follows from.
    given: String,
    /// How it follows from them.
    formula: String,
}

impl SimilarityDimension {
    /// The dimension of `copies` copies, each `ratio` times smaller.
    pub fn of_copies(copies: f64, ratio: f64) -> Self {
        let given = format!("N = {}, r = {}", rounded(copies, 4), rounded(ratio, 4));
        Self {
            value: copies.ln() / ratio.ln(),
            formula: format!("{given}: D = ln N / ln r"),
            given,
        }
    }

    /// The dimension of copies scaled by `scales`, each below 1, by Moran's equation.
    pub fn of_scales(scales: &[f64]) -> Self {
        if scales.iter().all(|scale| (scale - scales[0]).abs() < 1e-12) {
            return Self::of_copies(scales.len() as f64, scales[0].recip());
        }
        let value = solve(|d| scales.iter().map(|scale| scale.powf(d)).sum::<f64>().ln());
        let listed: Vec<String> = scales.iter().take(8).map(|&scale| rounded(scale, 4)).collect();
        let more = if scales.len() > listed.len() { ", …" } else { "" };
        let given = format!("r = {}{more}", listed.join(", "));
        Self { value, formula: format!("Σ rᵢ^D = 1 for {given}"), given }
    }

    /// The theory of a figure that lies in so many dimensions of `space`. It is exact only if
    /// `proof` shows that the pieces do not overlap.
    pub fn theory(self, space: usize, proof: impl FnOnce() -> bool) -> Theory {
        let Self { value, given, formula } = self;
        if space == 0 {
            return Theory::exact(0.0, "The figure is at most a sequence of points.");
        }
        let space = space as f64;
        let name = format!("The similarity dimension for {given}");
        if value > space + 1e-9 {
            let derivation = format!("{name} is {value:.4}, so the pieces overlap");
            return Theory::new(space, Certainty::UpperBound, derivation);
        }
        let value = if value > space - 1e-9 { space } else { value };
        if proof() {
            return Theory::exact(value, formula);
        }
        let derivation = format!("{name}, equal to D if the pieces do not overlap");
        Theory::new(value, Certainty::UpperBound, derivation)
    }

    /// The theory of `assembly`, whose similarity dimension this is.
    pub fn theory_of<const N: usize>(self, assembly: &Assembly<N>) -> Theory {
        self.theory(assembly.span(), || assembly.is_free_of_overlap())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_and_quarters_give_the_logarithm_of_the_golden_ratio() {
        let found = SimilarityDimension::of_scales(&[0.5, 0.25]).value;
        assert!((found - f64::midpoint(1.0, 5f64.sqrt()).log2()).abs() < 1e-14);
    }
}
