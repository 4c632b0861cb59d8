//! The things that can be measured.

use super::{Cloud, Grid, Image, Method};

/// Something to measure. It may be large: share it by reference or in an `Arc`.
#[derive(Debug)]
pub struct Subject {
    /// The path or name that reports show.
    pub name: String,
    pub data: Data,
    /// What was decided while reading it.
    pub notes: Notes,
}

#[derive(Debug)]
pub enum Data {
    Image(Image),
    Heights(Grid),
    Points(Cloud),
    /// Values at equal intervals.
    Series(Vec<f64>),
}

impl Subject {
    /// The methods that can measure this, the default first. Never empty.
    pub fn methods(&self) -> Vec<Method> {
        use Method as M;
        let of_figures = [M::Boxes, M::Classic, M::MassRadius, M::Lacunarity, M::Multifractal];
        match &self.data {
            Data::Image(_) => [&of_figures[..], &[M::Gray, M::Surface, M::Color]].concat(),
            Data::Heights(_) => vec![M::Surface, M::Gray],
            Data::Series(_) => vec![M::Whittle, M::Dfa, M::Higuchi, M::Rs],
            Data::Points(cloud) => {
                let mut methods = of_figures.to_vec();
                if !cloud.is_flat() {
                    methods.retain(|method| !matches!(method, M::Classic | M::Lacunarity));
                }
                if cloud.is_grown() {
                    methods.sort_by_key(|&method| method != M::MassRadius);
                }
                methods
            }
        }
    }

    /// What this is, for a sentence.
    pub(super) fn kind(&self) -> &'static str {
        match &self.data {
            Data::Image(_) => "an image",
            Data::Heights(_) => "a height map",
            Data::Points(cloud) if cloud.is_flat() => "points in the plane",
            Data::Points(_) => "points in space",
            Data::Series(_) => "a series",
        }
    }
}

/// What was decided on the user's behalf, and what may make the result wrong.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Notes {
    pub decisions: Vec<String>,
    pub warnings: Vec<String>,
}

impl Notes {
    pub fn decide(&mut self, decision: impl Into<String>) {
        self.decisions.push(decision.into());
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }
}
