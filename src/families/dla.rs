//! Diffusion-limited aggregation: random walkers stay where they touch the cluster.
//!
//! Particles have diameter 1. `walker` moves them, and `surroundings` tells it how far it can jump.

mod grid;
mod surroundings;
#[cfg(test)]
mod tests;
mod walker;

use std::sync::Arc;

use crate::{
    error::Result,
    figure::{
        Certainty, DataKind, Detail, Drawing, Facts, Family, Figure, Ink, Lens, Makeup, Meter,
        Purpose, RawData, Recipe, ShapeSink, Shapes, Table, Theory,
        camera::{DIMENSIONS, Embedding, Mark},
        random::RandomKey,
    },
    geometry::{Bounds, Camera, Point, Vec3, Viewport},
    job::Job,
    parameter::{Kind, Parameter, Values, choices},
};

choices! {
    /// What the cluster starts from: one particle, or the floor of a vessel.
    enum Growth {
        Point = "point",
        Line = "line",
    }
}

const GROWTH: Parameter = Parameter::new("growth", "Growth", Kind::choice::<Growth>(), "point")
    .help("From one particle, or from the floor of a vessel whose walls reflect.");
const WIDTH: Parameter = Parameter::new("width", "Width", Kind::Count(4..=5000), "400")
    .help("The side of the vessel's floor, in particles.")
    .when(&[("growth", &["line"])]);
const PARTICLES: Parameter =
    Parameter::new("particles", "Particles", Kind::Count(1..=5_000_000), "20000")
        .help("The growth stops at this many.");
const RADIUS: Parameter = Parameter::new("radius", "Radius", Kind::Count(1..=100_000), "auto")
    .or_auto("100")
    .help("It stops sooner if it gets this far from its seed or floor. Auto sets no such limit.");
const STICKINESS: Parameter =
    Parameter::new("stickiness", "Stickiness", Kind::number(0.001..=1.0, 0.1), "1")
        .help("The chance that a walker stays at each touch. The lower, the denser the cluster.");
const LATTICE: Parameter = Parameter::new("lattice", "Lattice", Kind::Toggle, "false")
    .help("Walkers keep to a square grid instead of moving freely.");

pub static FAMILY: Family = Family {
    name: "dla",
    title: "Diffusion-limited aggregation",
    summary: "Particles wander in one at a time, and stay where they touch the cluster.",
    parameters: &[GROWTH, WIDTH, PARTICLES, RADIUS, STICKINESS, LATTICE, DIMENSIONS],
    recipe,
};

/// This many touches of a walker on the cluster take some minutes.
const MAX_TOUCHES: f64 = 1e9;

/// The recipe for a cluster.
#[derive(Debug, Clone, Copy)]
struct Dla {
    /// The width of the vessel, if it grows from a floor at y = 0.
    vessel: Option<f64>,
    particles: usize,
    radius: f64,
    stickiness: f64,
    on_lattice: bool,
    dimensions: usize,
}

fn recipe(values: &Values) -> Result<Box<dyn Recipe>> {
    Ok(Box::new(Dla::new(values)?))
}

impl Dla {
    fn new(values: &Values) -> Result<Self> {
        let dla = Self {
            vessel: (values.choice::<Growth>(&GROWTH) == Growth::Line)
                .then(|| values.count(&WIDTH) as f64),
            particles: values.count(&PARTICLES),
            radius: values.count_or_auto(&RADIUS).map_or(f64::INFINITY, |radius| radius as f64),
            stickiness: values.number(&STICKINESS),
            on_lattice: values.is_on(&LATTICE),
            dimensions: values.count(&DIMENSIONS),
        };
        if dla.particles as f64 / dla.stickiness > MAX_TOUCHES {
            return Err(PARTICLES.error(
                format!("that takes over {MAX_TOUCHES:e} touches"),
                "lower the particles or raise the stickiness",
            ));
        }
        Ok(dla)
    }

    fn grow(&self, seed: u64, job: &Job) -> Result<Vec<Vec3>> {
        let stream = RandomKey::new(seed).stream();
        if self.dimensions == 3 {
            walker::grow::<3>(self, stream, job)
        } else {
            walker::grow::<2>(self, stream, job)
        }
    }

    fn seconds_to_build(&self) -> f64 {
        // Walkers in space, and those in a vessel, wander longer before they touch.
        let each = if self.dimensions == 3 || self.vessel.is_some() { 1.2e-5 } else { 3.5e-6 };
        each * self.particles as f64 * (0.7 + 0.3 / self.stickiness)
    }
}

impl Recipe for Dla {
    fn facts(&self) -> Facts {
        Facts {
            is_random: true,
            is_3d: self.dimensions == 3,
            data_kind: if self.vessel.is_some() { DataKind::Deposit } else { DataKind::Cluster },
            seconds_to_build: self.seconds_to_build(),
            ..Facts::new(Detail::Gradual(&PARTICLES))
        }
    }

    fn theory(&self) -> Theory {
        let value = if self.dimensions == 3 { 2.5 } else { 1.71 };
        let mut theory = Theory::new(
            value,
            Certainty::Empirical,
            "From simulations of large clusters, whose mass grows as radius^D",
        );
        if self.stickiness < 1.0 {
            theory = theory
                .noting(format!("Low stickiness raises the measured D toward {}", self.dimensions));
        }
        if self.vessel.is_some() {
            theory = theory.with_caveat(
                "a deposit is denser near its floor, and reads high until it is far taller",
            );
        }
        if self.stickiness < 1.0 {
            theory = theory.with_caveat(
                "low stickiness thickens the branches, so only a far larger cluster shows its D",
            );
        }
        if self.on_lattice {
            theory = theory
                .noting("Large lattice clusters grow along the axes, and read a little lower");
        }
        theory.counting(
            self.particles as f64,
            if self.radius.is_finite() { "particles at most" } else { "particles" },
        )
    }

    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>> {
        let particles = self.grow(seed, job)?;
        let embedding = Embedding::new(self.dimensions, particles.iter().copied());
        Ok(Arc::new(Cluster { dla: *self, particles, embedding }))
    }
}

/// A grown cluster.
struct Cluster {
    dla: Dla,
    /// In their order of arrival.
    particles: Vec<Vec3>,
    embedding: Embedding,
}

impl Cluster {
    fn age(&self, index: usize) -> Ink {
        Ink::new(index as f64 / self.particles.len() as f64)
    }

    fn particle(&self, index: usize) -> Mark {
        let at = self.particles[index];
        Mark { from: at, to: at, width: Some(1.0), ink: self.age(index) }
    }

    /// The corners of the floor, and the first again.
    fn floor(&self) -> Vec<Vec3> {
        let Some(width) = self.dla.vessel else { return Vec::new() };
        let corners = [(0.0, 0.0), (width, 0.0), (width, width), (0.0, width), (0.0, 0.0)];
        let depth = if self.dla.dimensions == 3 { 1.0 } else { 0.0 };
        corners.map(|(x, z)| Vec3::new(x - 0.5, -0.5, (z - 0.5) * depth)).into()
    }
}

impl Shapes for Cluster {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        let floor = if lens.purpose == Purpose::Viewing { self.floor() } else { Vec::new() };
        let side = |index: usize| Mark {
            from: floor[index],
            to: floor[index + 1],
            width: None,
            ink: Ink::new(0.0),
        };
        self.embedding.draw(floor.len().saturating_sub(1), side, lens, sink)?;

        let grown = lens.grown(self.particles.len());
        if !(self.dla.on_lattice && self.dla.dimensions == 2) {
            return self.embedding.draw(grown, |index| self.particle(index), lens, sink);
        }
        for index in 0..grown {
            let center = self.particles[index].flat();
            if lens.sees(center, 1.0) {
                sink.cell(&Bounds::new(center, center).grown(0.5).corners(), self.age(index));
            }
        }
        lens.job.check()
    }

    /// In space, the shading of the balls is what shows the form.
    fn makeup(&self) -> Makeup {
        if self.dla.dimensions == 3 { Makeup::Solid } else { Makeup::Lines }
    }

    fn grain(&self) -> f64 {
        1.0
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        self.embedding.estimate(self.particles.len(), |index| self.particle(index), lens, meter);
    }
}

impl Figure for Cluster {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        let centers =
            self.embedding.outline(self.particles.iter().copied().chain(self.floor()), camera);
        centers
            .iter()
            .flat_map(|&center| Bounds::new(center, center).grown(0.5).corners())
            .collect()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }

    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        Some(self.embedding.write_points(
            self.particles.len() as u64,
            self.particles.iter().copied(),
            table,
        ))
    }

    fn raw_data(&self) -> Option<RawData<'_>> {
        match (self.dla.vessel, self.dla.dimensions) {
            (None, _) => Some(RawData::Cluster(&self.particles)),
            (Some(width), dimensions) => {
                let layer = (width as usize).pow(dimensions as u32 - 1);
                Some(RawData::Deposit { particles: &self.particles, layer })
            }
        }
    }
}
