//! What a size stands for in the world.

use std::str::FromStr;

use crate::{
    error::{Error, Result, printable},
    parameter::number,
};

/// The real length of a size of 1: a pixel, a unit of the coordinates, or the step of a series.
#[derive(Debug, Clone, PartialEq)]
pub struct RealLength {
    pub length: f64,
    pub unit: String,
}

impl RealLength {
    /// The scale, unless `length` is absurd.
    pub fn new(length: f64, unit: &str) -> Option<Self> {
        let unit = match unit.trim() {
            "um" | "μm" | "micron" | "microns" | "\\u00B5m" => "µm".into(),
            unit => printable(unit),
        };
        (1e-30..=1e30).contains(&length).then_some(Self { length, unit })
    }

    /// Whether sizes are in the unit already.
    pub fn is_whole_unit(&self) -> bool {
        (self.length - 1.0).abs() < f64::EPSILON
    }

    pub fn kilometers() -> Self {
        Self { length: 1.0, unit: "km".into() }
    }
}

impl FromStr for RealLength {
    type Err = Error;

    /// Reads a length with its unit, as in `0.5um` or `30 m/px`.
    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim().trim_end_matches("/pixel").trim_end_matches("/px");
        let length = text.trim_end_matches(char::is_alphabetic);
        let unit = &text[length.len()..];
        let length = number::parse(length).ok().filter(|_| (1..=24).contains(&unit.len()));
        length.and_then(|length| Self::new(length, unit)).ok_or_else(|| {
            Error::new("this is not a length with a unit").cure("write it as 0.5um or 30m")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_is_a_positive_number_and_a_unit() {
        for text in ["0.5um", "5e-1 µm", "0.5 micron/px", "1/2um"] {
            assert_eq!(text.parse(), Ok(RealLength { length: 0.5, unit: "µm".into() }), "{text}");
        }
        assert!(["0.5", "um", "0mm", "-1m"].iter().all(|text| text.parse::<RealLength>().is_err()));
    }
}
