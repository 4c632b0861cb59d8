//! What a measurement tells the user beside its numbers.

use crate::error::Prose;

/// What was decided on the user's behalf, and what may make the result wrong.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Notes {
    pub decisions: Vec<Prose>,
    pub warnings: Vec<Warning>,
}

/// A reason to doubt a result.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    pub kind: WarningKind,
    pub text: Prose,
}

/// What a warning is about. Code decides by the kind, and never by the wording.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WarningKind {
    /// An option was given that has no effect.
    IdleOption,
    /// What is counted may not be what was meant, or does not suit the method.
    Input,
    /// The counts follow a power law over too few sizes, or over none.
    ScalingRange,
    /// The true dimension is likely greater than the result.
    ReadsLow,
    /// The true dimension is likely less than the result.
    ReadsHigh,
    /// The input is measured in another way than it would be at best.
    Treatment,
    /// The result contradicts the theory, or is one that the method cannot mean.
    Implausible,
}

impl Notes {
    pub fn decide(&mut self, decision: impl Into<Prose>) {
        self.decisions.push(decision.into());
    }

    /// Warns of something about the input, which is the commonest kind of warning.
    pub fn warn(&mut self, text: impl Into<Prose>) {
        self.warn_of(WarningKind::Input, text);
    }

    pub fn warn_of(&mut self, kind: WarningKind, text: impl Into<Prose>) {
        self.warnings.push(Warning { kind, text: text.into() });
    }
}
