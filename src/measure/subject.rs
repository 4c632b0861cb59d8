//! The things that can be measured.

use super::{DecodedImage, Method, PointCloud, ValueGrid};
use crate::{figure::DataKind, scene::Scene};

/// Something to measure. It may be large: share it by reference or in an `Arc`.
#[derive(Debug)]
pub struct Subject {
    /// The path or name that reports show.
    pub name: String,
    pub data: Data,
    /// What was decided while reading it.
    pub notes: Notes,
}

/// The content of a [`Subject`], whose kind decides the methods that can measure it.
#[derive(Debug)]
pub enum Data {
    Scene(Box<Scene>),
    Image(DecodedImage),
    Heights(ValueGrid),
    Points(PointCloud),
    /// Values at equal intervals.
    Series(Vec<f64>),
}

impl Subject {
    pub fn scene(name: impl Into<String>, scene: Scene) -> Self {
        Self { name: name.into(), data: Data::Scene(Box::new(scene)), notes: Notes::default() }
    }

    /// The methods that can measure this, the default first. Never empty.
    pub fn methods(&self) -> Vec<Method> {
        match &self.data {
            Data::Scene(scene) => methods_for(scene),
            Data::Image(_) => {
                [&Method::OF_FLAT[..], &Method::OF_HEIGHTS, &[Method::Color]].concat()
            }
            Data::Heights(grid) if grid.is_binary() => {
                [&Method::OF_FLAT[..], &Method::OF_HEIGHTS].concat()
            }
            Data::Heights(_) => Method::OF_HEIGHTS.into(),
            Data::Points(cloud) => {
                let methods =
                    if cloud.is_flat() { &Method::OF_FLAT[..] } else { &Method::OF_SPACE };
                in_order_of_preference(methods, cloud.is_grown())
            }
            Data::Series(_) => Method::OF_SERIES.into(),
        }
    }

    /// The kind of data in words, for an error message.
    pub(super) fn kind(&self) -> &'static str {
        match &self.data {
            Data::Scene(_) => "this scene",
            Data::Image(_) => "an image",
            Data::Heights(_) => "a height map",
            Data::Points(cloud) if cloud.is_flat() => "points in the plane",
            Data::Points(_) => "points in space",
            Data::Series(_) => "a series",
        }
    }
}

/// The methods for a scene, judged without building it.
fn methods_for(scene: &Scene) -> Vec<Method> {
    let data_kind = scene.recipe().map_or(DataKind::Points, |recipe| recipe.data_kind());
    let is_cluster = data_kind == DataKind::Cluster;
    match data_kind {
        DataKind::Series => Method::OF_SERIES.into(),
        DataKind::Heights => Method::OF_HEIGHTS.into(),
        _ if scene.is_3d() => in_order_of_preference(&Method::OF_SPACE, is_cluster),
        _ => in_order_of_preference(&Method::OF_FLAT, is_cluster),
    }
}

/// `methods`, with mass-radius moved to the front if the subject is a cluster.
fn in_order_of_preference(methods: &[Method], is_cluster: bool) -> Vec<Method> {
    let mut methods = methods.to_vec();
    if is_cluster {
        methods.sort_by_key(|&method| method != Method::MassRadius);
    }
    methods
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
