//! What mathematics says about a figure's dimension.

use std::fmt;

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
    /// The value is proved.
    Exact,
    /// The true dimension is no greater. It is less if pieces overlap enough.
    UpperBound,
    /// The value comes from simulations.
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
    match count {
        ..1e10 => format!("{count:.0}"),
        ..=f64::MAX => format!("{count:.2e}"),
        _ => "1e308+".into(),
    }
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
    fn a_count_beyond_a_double_is_not_called_infinite() {
        let counts = [4f64.powi(5), 4f64.powi(50), 48f64.powi(200)];
        assert_eq!(counts.map(amount), ["1024", "1.27e30", "1e308+"]);
    }
}
