//! The things that can be measured.

use super::{DecodedImage, Lines, Method, Options, PointCloud, Scale, ValueGrid};
use crate::{figure::DataKind, scene::Scene};

/// Something to measure. It may be large: share it by reference or in an `Arc`.
#[derive(Debug)]
pub struct Subject {
    /// The path or name that reports show.
    pub name: String,
    pub data: Data,
    /// The real length of its sizes, if the file gives that.
    pub scale: Option<Scale>,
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

impl Subject {
    pub fn scene(name: impl Into<String>, scene: Scene) -> Self {
        Self {
            name: name.into(),
            data: Data::Scene(Box::new(scene)),
            scale: None,
            notes: Notes::default(),
        }
    }

    /// The method that is used unless `options` name one.
    pub fn default_method(&self, options: &Options) -> Method {
        let methods = self.methods();
        let is_apt =
            |method: &&Method| !(method.needs_no_picture() && options.is_about_a_picture());
        *methods.iter().find(is_apt).unwrap_or(&methods[0])
    }

    /// Whether its coordinates are in real units already.
    pub(super) fn is_mapped(&self) -> bool {
        self.scale.is_some() && matches!(self.data, Data::Points(_) | Data::Lines(_))
    }

    /// Whether another seed would make it another figure.
    pub(super) fn is_random(&self) -> bool {
        matches!(&self.data, Data::Scene(scene) if scene.facts().is_ok_and(|facts| facts.is_random))
    }

    /// The methods that can measure this, the best first. Never empty.
    pub fn methods(&self) -> Vec<Method> {
        match &self.data {
            Data::Scene(scene) => methods_for(scene),
            Data::Image(_) => {
                [&Method::OF_FLAT[..], &Method::OF_HEIGHTS, &[Method::Color]].concat()
            }
            Data::Stack(_) => Method::OF_VOLUMES.into(),
            Data::Heights(grid) if grid.is_binary() => {
                [&Method::OF_FLAT[..], &Method::OF_HEIGHTS].concat()
            }
            Data::Heights(_) => Method::OF_HEIGHTS.into(),
            Data::Points(cloud) => {
                let methods =
                    if cloud.is_flat() { &Method::OF_FLAT[..] } else { &Method::OF_SPACE };
                in_order_of_preference(methods, cloud.is_grown())
            }
            Data::Lines(_) => [&[Method::Boxes, Method::Divider], &Method::OF_FLAT[1..]].concat(),
            Data::Series(_) => [&Method::OF_SERIES[..], &[Method::Correlation]].concat(),
        }
    }

    /// The kind of data in words, for an error message.
    pub(super) fn kind(&self) -> &'static str {
        match &self.data {
            Data::Scene(_) => "this scene",
            Data::Image(_) => "an image",
            Data::Stack(_) => "a stack",
            Data::Heights(_) => "a height map",
            Data::Points(cloud) if cloud.is_flat() => "points in the plane",
            Data::Points(_) => "points in space",
            Data::Lines(_) => "lines",
            Data::Series(_) => "a series",
        }
    }
}

/// The methods for a scene, judged without building it.
fn methods_for(scene: &Scene) -> Vec<Method> {
    let of_points = if scene.is_3d() { &Method::OF_SPACE[..] } else { &Method::OF_FLAT };
    let (Ok(recipe), Ok(facts)) = (scene.recipe(), scene.facts()) else { return of_points.into() };
    let led_by = |first: Method| {
        let others = of_points.iter().copied().filter(|&method| method != first);
        std::iter::once(first).chain(others).collect()
    };
    match facts.data_kind {
        DataKind::Series => Method::OF_SERIES.into(),
        DataKind::Heights => Method::OF_HEIGHTS.into(),
        DataKind::Cluster => in_order_of_preference(of_points, true),
        DataKind::Deposit => led_by(Method::MassHeight),
        DataKind::Path => led_by(Method::EndToEnd),
        DataKind::Orbit if scene.is_3d() => led_by(Method::Correlation),
        DataKind::Points if recipe.magnifiable().is_some() => led_by(Method::Deep),
        DataKind::Points | DataKind::Orbit => of_points.into(),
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
