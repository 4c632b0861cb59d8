//! Escape-time fractals: how soon the orbit of z → zᵖ + c leaves a circle.
//!
//! Shallow views iterate in double precision (`direct`). Deeper ones follow each pixel's offset
//! from one exact orbit (`reference`, `jumps`, `perturb`) until doubles can take over. `course`
//! decides how little of that orbit will do, and `minibrot` takes a whole period as one step.

mod coloring;
mod counter;
mod course;
mod direct;
mod finder;
mod fixed;
mod forecast;
mod formula;
mod growth;
mod jumps;
mod lanes;
mod limit;
mod linear;
mod minibrot;
mod nucleus;
mod orbit;
mod perturb;
mod probe;
mod reference;
mod sampler;
mod shading;
mod statistic;
#[cfg(test)]
mod tests;
mod trap;

use std::sync::Arc;

pub use coloring::{ColorRules, EscapeColoring, Inside};
use counter::OrbitCache;
use formula::{Dynamics, Formula, Plane};
use sampler::EscapeSampler;
use shading::Shading;
pub use statistic::{InsideShade, Statistic, TrapShape};

use crate::{
    error::Result,
    figure::{
        Companion, Detail, Drawing, Facts, Family, Field, Figure, Lens, Purpose, Recipe, Sampler,
        Table, Theory,
        abilities::{Landmark, Minibrots, Orbits},
        limit::{Limit, Magnifiable, Scope},
    },
    geometry::{Bounds, Camera, ORIGIN, Point, Viewport, point},
    job::Job,
    parameter::{Kind, Parameter, Value, Values},
};

/// Vectors count in doubles, which hold whole numbers exactly up to 9e15.
const MAX_ITERATIONS: u64 = 1_000_000_000_000_000;

const FORMULA: Parameter = Parameter::new(
    "formula",
    "Formula",
    Kind::choice::<Formula>(),
    "mandelbrot",
)
.help(
    "Before each step the Burning Ship makes both parts of z positive, and the Tricorn mirrors z.",
);
const POWER: Parameter =
    Parameter::new("power", "Power", Kind::Integer(2..=16), "2").help("The p of z → z^p + c.");
pub const JULIA: Parameter = Parameter::new("julia", "Julia set", Kind::Toggle, "false")
    .help("Holds c fixed, and starts the orbit at each pixel.");
pub const CONSTANT: Parameter = Parameter::new("c", "c", Kind::Complex, "-0.8+0.156i")
    .help("The constant of the Julia set: -0.8+0.156i, or its two parts.")
    .when(&[("julia", &["true"])]);
pub const ITERATIONS: Parameter =
    Parameter::new("iterations", "Iterations", Kind::Count(1..=MAX_ITERATIONS as i64), "auto")
        .or_auto("500")
        .help("An orbit that stays this long counts as inside. Auto suits the view.")
        .picking_stage();
const ESCAPE_RADIUS: Parameter =
    Parameter::new("escape_radius", "Radius", Kind::number(0.1..=1e9, 1.0), "2")
        .help("The count is the first step that takes z farther than this from 0.");
pub const COLORING: Parameter = Parameter::new(
    "coloring",
    "Coloring",
    Kind::choice::<EscapeColoring>(),
    "smooth",
)
.help("Most go by the count. Distance draws the boundary; stripes and trap go by the whole orbit.");
pub const TINT: Parameter = Parameter::new("tint", "Tint", Kind::Toggle, "false")
    .in_new_scenes("true")
    .help("Colors the distance from the palette. Off, the boundary is a line in the interior's color.")
    .when(&[("coloring", &["distance"])]);
pub const TRAP: Parameter = Parameter::new("trap", "Trap", Kind::choice::<TrapShape>(), "cross")
    .help("An orbit is colored by how near it comes to the axes, to 0, or to the unit circle.")
    .when(&[("coloring", &["trap"])]);
pub const INSIDE: Parameter = Parameter::new("inside", "Inside", Kind::choice::<Inside>(), "flat")
    .help("Shaded lights the points that never escape, by how near their orbits come to 0.");
const SHADING: Parameter = Parameter::new("shading", "Shading", Kind::choice::<Shading>(), "flat")
    .in_new_scenes("auto")
    .help("Relief lights the slopes of the counts. Auto fades it in from a height of 1e-6 down.")
    .when(&[("coloring", &["smooth", "bands", "histogram", "stripes", "trap"])]);
const PERTURBATION: Parameter = Parameter::new("perturbation", "Perturb", Kind::Complex, "0")
    .help("Added to the first z, which is c. Anything but 0 gives another set.")
    .when(&[("julia", &["false"])]);

pub static FAMILY: Family = Family {
    name: "escape-time",
    title: "Escape time",
    summary: "Each point is colored by how soon the orbit of z → z² + c escapes.",
    parameters: &[
        FORMULA,
        POWER,
        JULIA,
        CONSTANT,
        ITERATIONS,
        ESCAPE_RADIUS,
        COLORING,
        TINT,
        TRAP,
        INSIDE,
        SHADING,
        PERTURBATION,
    ],
    recipe: |values| Ok(Box::new(EscapeTime::new(values)?)),
};

/// An escape-time set. Nothing needs building, so it is both the recipe and the figure.
#[derive(Clone)]
struct EscapeTime {
    dynamics: Dynamics,
    iterations: Option<u64>,
    colors: ColorRules,
    shading: Shading,
    orbits: Arc<OrbitCache>,
}

impl EscapeTime {
    fn new(values: &Values) -> Result<Self> {
        let modest = |parameter: &Parameter| match values.complex(parameter) {
            z if z.norm() <= 1e6 => Ok(z),
            _ => Err(parameter.error("it is too large", "keep it within 1e6 of 0")),
        };
        let plane = if values.is_on(&JULIA) {
            Plane::Julia { c: modest(&CONSTANT)? }
        } else {
            Plane::Parameter { perturbation: modest(&PERTURBATION)? }
        };
        Ok(Self {
            dynamics: Dynamics::new(
                values.choice(&FORMULA),
                values.count(&POWER) as u32,
                plane,
                values.number(&ESCAPE_RADIUS),
            ),
            iterations: values.count_or_auto(&ITERATIONS),
            colors: color_rules(values),
            shading: values.choice(&SHADING),
            orbits: Arc::default(),
        })
    }

    fn is_julia(&self) -> bool {
        matches!(self.dynamics.plane, Plane::Julia { .. })
    }

    /// A copy that shares no reference orbits, so that its results do not depend on earlier work.
    fn without_orbits(&self) -> Self {
        Self { orbits: Arc::default(), ..self.clone() }
    }
}

/// Reads the parameters that say how to color.
pub fn color_rules(values: &Values) -> ColorRules {
    ColorRules {
        coloring: values.choice(&COLORING),
        trap: values.choice(&TRAP),
        inside: values.choice(&INSIDE),
        is_tinted: values.is_on(&TINT),
    }
}

/// A typed formula in this family's terms.
pub struct Known {
    pub formula: &'static str,
    pub power: u32,
    pub radius: f64,
}

/// The recipe for a typed formula. Its `values` have this family's keys for all else.
pub fn for_formula(
    Known { formula, power, radius }: Known,
    values: &Values,
) -> Result<Box<dyn Recipe>> {
    let mut own = Values::for_new_scene(FAMILY.parameters);
    for shared in [&JULIA, &CONSTANT, &ITERATIONS, &COLORING, &TINT, &TRAP, &INSIDE] {
        own.set_value(shared, values.get(shared).clone())?;
    }
    own.set_value(&FORMULA, Value::Text(formula.into()))?;
    own.set_value(&POWER, Value::Integer(power.into()))?;
    own.set_value(&ESCAPE_RADIUS, Value::Number(radius))?;
    (FAMILY.recipe)(&own)
}

/// The way to the Julia set of a point, or back from a Julia set.
pub fn companion(is_julia: bool) -> Companion {
    if is_julia {
        return Companion { per_point: None, edits: |_| vec![(&JULIA, Value::Toggle(false))] };
    }
    Companion {
        per_point: Some("Julia"),
        edits: |c| {
            vec![(&JULIA, Value::Toggle(true)), (&CONSTANT, Value::Numbers(vec![c.re, c.im]))]
        },
    }
}

impl Recipe for EscapeTime {
    fn facts(&self) -> Facts {
        Facts {
            fits_look_to_frame: true,
            interior_use: self.colors.interior_use(),
            companion: Some(companion(self.is_julia())),
            ..Facts::new(Detail::Precision(&ITERATIONS))
        }
    }

    fn theory(&self) -> Theory {
        let Dynamics { formula, power, plane, .. } = self.dynamics;
        match (formula, plane) {
            _ if !self.dynamics.is_true_escape() => Theory::unknown(
                "The escape radius is so small that it cuts into the set, and no formula is known for what is left.",
            ),
            (_, Plane::Julia { c: ORIGIN }) => {
                Theory::exact(1.0, "For c = 0 the Julia set is the unit circle.")
            }
            (Formula::Mandelbrot, Plane::Julia { c }) if power == 2 && c == point(-2.0, 0.0) => {
                Theory::exact(1.0, "For c = -2 the Julia set is the segment from -2 to 2.")
            }
            (Formula::Mandelbrot, Plane::Parameter { perturbation: ORIGIN }) => Theory::exact(
                2.0,
                "The boundary has D = 2 (Shishikura, 1998), which box counts approach only very slowly.",
            ),
            _ => Theory::unknown("No formula is known for the dimension of this boundary."),
        }
    }

    fn build(&self, _: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(self.without_orbits()))
    }

    fn magnifiable(&self) -> Option<&dyn Magnifiable> {
        self.dynamics.is_true_escape().then_some(self)
    }

    fn orbits(&self) -> Option<&dyn Orbits> {
        Some(self)
    }

    fn minibrots(&self) -> Option<&dyn Minibrots> {
        Some(self)
    }
}

impl Magnifiable for EscapeTime {
    fn scope(&self) -> Scope {
        if self.is_julia() { Scope::Whole } else { Scope::View }
    }

    fn limit(&self, _: u64, viewport: &Viewport, job: &Job) -> Result<Box<dyn Limit>> {
        limit::new(&self.without_orbits(), viewport, job)
    }
}

impl Orbits for EscapeTime {
    fn orbit(&self, start: Point, length: usize) -> Vec<Point> {
        orbit::points(&self.dynamics, start, length)
    }
}

impl Minibrots for EscapeTime {
    fn nearest(&self, viewport: &Viewport, aim: Point, job: &Job) -> Result<Landmark> {
        finder::nearest(&self.without_orbits(), viewport, aim, job)
    }
}

impl Figure for EscapeTime {
    fn outline(&self, _: Camera) -> Vec<Point> {
        let (center, reach) =
            match (self.dynamics.plane, self.dynamics.formula, self.dynamics.power) {
                (Plane::Julia { .. }, _, 2) => (ORIGIN, point(1.7, 1.3)),
                (Plane::Parameter { .. }, Formula::Mandelbrot, 2) => {
                    (point(-0.75, 0.0), point(1.45, 1.25))
                }
                (Plane::Parameter { .. }, Formula::BurningShip, 2) => {
                    (point(-0.45, -0.55), point(1.7, 1.3))
                }
                (Plane::Parameter { .. }, Formula::Tricorn, 2) => {
                    (point(-0.4, 0.0), point(1.8, 1.8))
                }
                _ => (ORIGIN, point(1.45, 1.45)),
            };
        Bounds::new(center - reach, center + reach).corners().into()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Field(self)
    }

    fn table(&self, viewport: &Viewport, table: &mut dyn Table, job: &Job) -> Option<Result<()>> {
        let sampler =
            EscapeSampler::new(self, viewport, &Lens::new(viewport, Purpose::Listing, job));
        Some(sampler.and_then(|sampler| sampler.write_counts(viewport.size, table)))
    }
}

impl Field for EscapeTime {
    fn sampler<'a>(&'a self, viewport: &Viewport, lens: &Lens) -> Result<Box<dyn Sampler + 'a>> {
        Ok(Box::new(EscapeSampler::new(self, viewport, lens)?))
    }
}
