//! What is known of a figure before it is built.

use crate::{
    geometry::Point,
    parameter::{Parameter, Value},
};

/// The plain facts about a recipe. A family names those that differ from [`Facts::new`].
#[derive(Debug, Clone)]
pub struct Facts {
    pub detail: Detail,
    /// Whether another seed gives another figure, and not just other points of the same one.
    pub is_random: bool,
    pub is_3d: bool,
    /// Whether the colors or an `auto` detail depend on what is in the frame.
    pub fits_look_to_frame: bool,
    pub interior_use: InteriorUse,
    pub data_kind: DataKind,
    /// Roughly the seconds of one core that building takes. They are estimated, not timed.
    pub seconds_to_build: f64,
    /// How the depths relate, if the figure can be deepened at a cost that follows what is in view.
    pub nesting: Option<Nesting>,
    pub companion: Option<Companion>,
    /// A choice that was made for the user, who should hear of it.
    pub remark: Option<String>,
}

impl Facts {
    /// The facts of a flat figure that is quick to build and owes nothing to chance.
    pub fn new(detail: Detail) -> Self {
        Self {
            detail,
            is_random: false,
            is_3d: false,
            fits_look_to_frame: false,
            interior_use: InteriorUse::None,
            data_kind: DataKind::Points,
            seconds_to_build: 0.0,
            nesting: None,
            companion: None,
            remark: None,
        }
    }

    /// A word for the figure that each point of this one stands for, such as "Julia".
    pub fn companion_per_point(&self) -> Option<&'static str> {
        self.companion?.per_point
    }
}

/// What a figure does with the style's interior color.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InteriorUse {
    /// It has no interior.
    None,
    /// It fills its interior, among other colors.
    Fill,
    /// It is drawn in that color alone, on the background.
    Ink,
}

/// The way to the figure that a point stands for, as a point of the Mandelbrot set stands for a
/// Julia set, or the way back from there.
#[derive(Debug, Clone, Copy)]
pub struct Companion {
    /// A word for the other figure, if each point has one of its own. The way back has none.
    pub per_point: Option<&'static str>,
    /// The edits that lead to the other figure from a point.
    pub edits: fn(Point) -> Vec<(&'static Parameter, Value)>,
}

/// The parameter that adds detail, and so how the figure's growth is played.
#[derive(Debug, Clone, Copy)]
pub enum Detail {
    /// The figure grows in stages, by stepping this parameter up from its least value.
    Stages(&'static Parameter),
    /// The figure grows smoothly, as [`super::Lens::growth`] rises from 0 to 1.
    Gradual(&'static Parameter),
    /// The parameter only makes the picture more exact, so there is no growth to play.
    Precision(&'static Parameter),
}

impl Detail {
    pub fn parameter(self) -> &'static Parameter {
        let (Self::Stages(parameter) | Self::Gradual(parameter) | Self::Precision(parameter)) =
            self;
        parameter
    }
}

/// The kind of [`super::RawData`] that a figure will offer, known without building it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DataKind {
    /// Nothing but its picture or, in space, a cloud of points.
    Points,
    Cluster,
    Deposit,
    Path,
    /// Points in their own plane or space, which some parts have more of than others.
    Orbit,
    Series,
    Heights,
}

/// How one depth of a self-similar figure relates to the next.
#[derive(Debug, Clone, Copy)]
pub struct Nesting {
    /// How many times finer the detail gets with each depth.
    pub ratio: f64,
    /// The degrees by which the whole figure stands turned about the origin at this depth.
    pub bearing: f64,
}

impl Nesting {
    /// For a figure that does not turn as it deepens. None unless its detail gets finer.
    pub fn upright(ratio: f64) -> Option<Self> {
        (ratio > 1.0).then_some(Self { ratio, bearing: 0.0 })
    }
}
