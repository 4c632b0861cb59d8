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
                led_by_mass_radius(methods, cloud.is_grown())
            }
            Data::Series(_) => Method::OF_SERIES.into(),
        }
    }

    /// What this is, for a sentence.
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
    let sampling = scene.recipe().map_or(DataKind::Points, |recipe| recipe.data_kind());
    let is_cluster = sampling == DataKind::Cluster;
    match sampling {
        DataKind::Series => Method::OF_SERIES.into(),
        DataKind::Heights => Method::OF_HEIGHTS.into(),
        _ if scene.is_3d() => led_by_mass_radius(&Method::OF_SPACE, is_cluster),
        _ => led_by_mass_radius(&Method::OF_FLAT, is_cluster),
    }
}

fn led_by_mass_radius(methods: &[Method], is_cluster: bool) -> Vec<Method> {
    let mut methods = methods.to_vec();
    methods.sort_by_key(|&method| is_cluster && method != Method::MassRadius);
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
