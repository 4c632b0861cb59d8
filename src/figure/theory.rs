//! What mathematics says about a figure's dimension.

use std::fmt;

use super::assembly::Assembly;
use crate::parameter::number::rounded;

/// A figure's dimension by theory, and the facts that go with it.
#[derive(Debug, Clone, PartialEq)]
pub struct Theory {
    pub dimension: Option<Dimension>,
    /// How the dimension is obtained, or why there is none.
    pub derivation: String,
    /// The size of the figure in a few words, such as `768 segments`.
    pub tally: Option<String>,
    /// More that a student would work out, a line each.
    pub notes: Vec<String>,
    /// The hand method for L-systems of one rule.
    pub first_step_dimension: Option<f64>,
    /// Why a figure of this size will not measure as the theory says, if that is known.
    pub caveat: Option<&'static str>,
}

/// A theoretical dimension, and how sure it is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dimension {
    pub value: f64,
    pub certainty: Certainty,
}

/// How a theoretical dimension relates to the true one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certainty {
    /// It is proved.
    Exact,
    /// The true dimension is no greater. It is less if pieces overlap enough.
    UpperBound,
    /// It comes from simulations.
    Empirical,
}

impl Certainty {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::UpperBound => "upper-bound",
            Self::Empirical => "empirical",
        }
    }
}

/// `= 1.2619`, `≤ 2` or `≈ 1.71`.
impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match self.certainty {
            Certainty::Exact => '=',
            Certainty::UpperBound => '≤',
            Certainty::Empirical => '≈',
        };
        let digits = rounded(self.value, 4);
        let is_round = digits.parse().is_ok_and(|round: f64| (round - self.value).abs() < 1e-9);
        if is_round { write!(f, "{sign} {digits}") } else { write!(f, "{sign} {:.4}", self.value) }
    }
}

impl Theory {
    pub fn unknown(reason: impl Into<String>) -> Self {
        Self {
            dimension: None,
            derivation: reason.into(),
            tally: None,
            notes: Vec::new(),
            first_step_dimension: None,
            caveat: None,
        }
    }

    pub fn new(value: f64, certainty: Certainty, derivation: impl Into<String>) -> Self {
        Self { dimension: Some(Dimension { value, certainty }), ..Self::unknown(derivation) }
    }

    pub fn exact(value: f64, derivation: impl Into<String>) -> Self {
        Self::new(value, Certainty::Exact, derivation)
    }

    /// The similarity dimension of `copies` copies, each `ratio` times smaller. It is an upper bound
    /// until [`Self::proved`] says otherwise.
    pub fn self_similar(copies: f64, ratio: f64) -> Self {
        let derivation =
            format!("N = {}, r = {}: D = ln N / ln r", rounded(copies, 4), rounded(ratio, 4));
        Self::new(copies.ln() / ratio.ln(), Certainty::UpperBound, derivation)
    }

    /// The same by Moran's equation, for copies scaled by `scales`, each below 1.
    pub fn moran(scales: &[f64]) -> Self {
        if scales.iter().all(|scale| (scale - scales[0]).abs() < 1e-12) && scales[0] > 0.0 {
            return Self::self_similar(scales.len() as f64, scales[0].recip());
        }
        let value = solve(|d| scales.iter().map(|scale| scale.powf(d)).sum::<f64>().ln());
        let listed: Vec<String> = scales.iter().take(8).map(|&scale| rounded(scale, 4)).collect();
        let more = if scales.len() > listed.len() { ", …" } else { "" };
        let derivation = format!("Σ rᵢ^D = 1 for r = {}{more}", listed.join(", "));
        Self::new(value, Certainty::UpperBound, derivation)
    }

    /// Settles a similarity dimension, for a figure that lies in so many dimensions of `space`. It
    /// is exact only if `proof` shows that the pieces do not overlap.
    pub fn proved(mut self, space: usize, proof: impl FnOnce() -> bool) -> Self {
        let Some(dimension) = &mut self.dimension else { return self };
        let space = space as f64;
        if space == 0.0 {
            return Self::exact(0.0, "The figure is a single point.");
        }
        let suffix = if dimension.value > space + 1e-9 {
            format!(" gives {:.4}, so the pieces overlap", dimension.value)
        } else if proof() {
            dimension.certainty = Certainty::Exact;
            String::new()
        } else {
            ", equal to D if the pieces do not overlap".into()
        };
        if dimension.value > space - 1e-9 {
            dimension.value = space;
        }
        if dimension.certainty == Certainty::UpperBound {
            self.derivation =
                self.derivation.replace("D = ln N", "ln N").replace("^D", "^s") + &suffix;
        }
        self
    }

    /// Settles the similarity dimension of `assembly`.
    pub fn checked_on<const N: usize>(self, assembly: &Assembly<N>) -> Self {
        self.proved(assembly.span(), || assembly.is_free_of_overlap())
    }

    pub fn with_caveat(self, caveat: &'static str) -> Self {
        Self { caveat: Some(caveat), ..self }
    }

    pub fn counting(self, count: f64, things: &str) -> Self {
        let things = if (count - 1.0).abs() < 0.5 { things.trim_end_matches('s') } else { things };
        Self { tally: Some(format!("{} {things}", amount(count))), ..self }
    }

    pub fn noting(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}

/// A count in full while that is readable.
pub fn amount(count: f64) -> String {
    if count < 1e10 { format!("{count:.0}") } else { format!("{count:.2e}") }
}

/// Where a falling function of the dimension crosses zero, by bisection.
pub fn solve(mut falling: impl FnMut(f64) -> f64) -> f64 {
    let mut low = 0.0f64;
    let mut high = 64.0;
    for _ in 0..60 {
        let middle = low.midpoint(high);
        if falling(middle) > 0.0 { low = middle } else { high = middle }
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_and_quarters_give_the_logarithm_of_the_golden_ratio() {
        let dimension = Theory::moran(&[0.5, 0.25]).dimension.unwrap();
        assert!((dimension.value - f64::midpoint(1.0, 5f64.sqrt()).log2()).abs() < 1e-14);
    }
}
