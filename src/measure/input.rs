//! The things that can be measured.

mod cloud;
mod grid;
mod image;
mod lines;
mod mask;
mod scale;
mod selection;
mod series;

use std::fmt;

pub use self::{
    cloud::{Coordinates, PointCloud, distance_squared, gyration},
    grid::{RunningSums, ValueGrid, extremes},
    image::{DecodedImage, PixelColor, luma},
    lines::{Lines, Vertex, distance, is_closed},
    mask::{Mask, Rect},
    scale::RealLength,
    selection::{Channel, Crop, MaskLabel},
    series::{Series, SeriesKind, mean, running_sum},
};
use super::Notes;
use crate::scene::Scene;

/// The longer side of the picture on which flat points and lines are counted.
const PICTURE_SIDE: f64 = 2048.0;

/// Something to measure. It may be large: share it by reference or in an `Arc`.
#[derive(Debug)]
pub struct Subject {
    /// The path or name that reports show.
    pub name: String,
    pub data: Data,
    /// The real length of its sizes, if the file gives that.
    pub scale: Option<RealLength>,
    /// What was decided while reading it.
    pub notes: Notes,
}

/// The content of a [`Subject`], whose kind decides the methods that can measure it.
#[derive(Debug)]
pub enum Data {
    Scene(Box<Scene>),
    Image(DecodedImage),
    /// The slices of a volume: at least one, and all alike in size and bits.
    Stack(Vec<DecodedImage>),
    Heights(ValueGrid),
    Points(PointCloud),
    Lines(Lines),
    /// Values at equal intervals.
    Series(Vec<f64>),
}

/// The kinds of input that messages name. Only inputs of one kind make a study.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InputKind {
    Scene,
    Image,
    Stack,
    Heights,
    FlatPoints,
    PointsInSpace,
    Lines,
    Series,
}

impl fmt::Display for InputKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Scene => "this scene",
            Self::Image => "an image",
            Self::Stack => "a stack",
            Self::Heights => "a height map",
            Self::FlatPoints => "points in the plane",
            Self::PointsInSpace => "points in space",
            Self::Lines => "lines",
            Self::Series => "a series",
        })
    }
}

impl Subject {
    pub fn scene(name: impl Into<String>, scene: Scene) -> Self {
        Self {
            name: name.into(),
            data: Data::Scene(Box::new(scene)),
            scale: None,
            notes: Notes::default(),
        }
    }

    pub fn kind(&self) -> InputKind {
        match &self.data {
            Data::Scene(_) => InputKind::Scene,
            Data::Image(_) => InputKind::Image,
            Data::Stack(_) => InputKind::Stack,
            Data::Heights(_) => InputKind::Heights,
            Data::Points(cloud) if cloud.is_flat() => InputKind::FlatPoints,
            Data::Points(_) => InputKind::PointsInSpace,
            Data::Lines(_) => InputKind::Lines,
            Data::Series(_) => InputKind::Series,
        }
    }

    /// Whether its coordinates are in real units already.
    pub fn is_mapped(&self) -> bool {
        self.scale.is_some() && matches!(self.data, Data::Points(_) | Data::Lines(_))
    }

    /// Whether another seed would make it another figure.
    pub fn is_random(&self) -> bool {
        matches!(&self.data, Data::Scene(scene) if scene.facts().is_ok_and(|facts| facts.is_random))
    }
}
