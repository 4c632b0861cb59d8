//! Plasma: midpoint displacement over a rectangle, seen as a cloud, as a map or as mountains.

mod heights;
mod mountains;

use std::sync::Arc;

use heights::{Heights, LANES};
use mountains::Mountains;

use crate::{
    error::Result,
    figure::{
        Certainty, DataKind, Detail, Drawing, Facts, Family, Field, Figure, Ink, Lens, Pixel,
        PixelIndex, Purpose, RawData, Recipe, Sampler, Theory, random::RandomKey,
    },
    geometry::{Bounds, Camera, ORIGIN, Point, Viewport, point},
    job::Job,
    parameter::{Kind, Parameter, Values, choices, number},
};

choices! {
    /// How the values are shown.
    enum Presentation {
        Plasma = "plasma",
        Terrain = "terrain",
        Mountains = "mountains",
    }
}

const LANDSCAPE: &[(&str, &[&str])] = &[("display", &["terrain", "mountains"])];

const DISPLAY: Parameter =
    Parameter::new("display", "Display", Kind::choice::<Presentation>(), "plasma")
        .help("The values as colors, as a shaded map of heights, or as heights in perspective.");
const ROUGHNESS: Parameter =
    Parameter::new("roughness", "Roughness", Kind::number(0.0..=20.0, 0.1), "1")
        .help("The range of a side's random amount, over the side's length.");
const HURST: Parameter = Parameter::new("hurst", "Hurst", Kind::number(0.05..=1.0, 0.05), "1")
    .help("Below 1 the random amounts shrink more slowly than the sides.");
const DEPTH: Parameter =
    Parameter::new("depth", "Depth", Kind::Integer(0..=heights::MAX_DEPTH as i64), "auto")
        .or_auto("8")
        .help("Times the rectangle is quartered. Auto goes down to the pixels.");
const ASPECT: Parameter = Parameter::new(
    "aspect",
    "Aspect",
    Kind::number(0.1..=10.0, 0.25),
    "1",
)
.help("The rectangle's width over its height. More rectangles adjoin it, so it fills any picture.");
const SEA_LEVEL: Parameter =
    Parameter::new("sea_level", "Sea level", Kind::number(0.0..=1.0, 0.05), "0.4")
        .help("Heights run from 0 to 1, and those below this are under water.")
        .when(LANDSCAPE);
const RELIEF: Parameter = Parameter::new("relief", "Relief", Kind::number(0.0..=5.0, 0.1), "0.5")
    .help("How high a value of 1 stands, over the rectangle's height.")
    .when(LANDSCAPE);

pub static FAMILY: Family = Family {
    name: "plasma",
    title: "Plasma and landscapes",
    summary: "A rectangle is quartered again and again, and each new midpoint is moved at random.",
    parameters: &[DISPLAY, ROUGHNESS, HURST, DEPTH, ASPECT, SEA_LEVEL, RELIEF],
    recipe: |values| Ok(Box::new(Plasma::new(values))),
};

/// The recipe for a plasma. With its seed in `heights`, it is also the flat figure.
#[derive(Clone)]
struct Plasma {
    display: Presentation,
    heights: Heights,
    depth: Option<usize>,
    roughness: f64,
    sea_level: f64,
    relief: f64,
}

impl Plasma {
    fn new(values: &Values) -> Self {
        Self {
            display: values.choice(&DISPLAY),
            heights: Heights::new(
                values.number(&ASPECT),
                values.number(&ROUGHNESS),
                values.number(&HURST),
            ),
            depth: values.count_or_auto(&DEPTH).map(|depth| depth as usize),
            roughness: values.number(&ROUGHNESS),
            sea_level: values.number(&SEA_LEVEL),
            relief: values.number(&RELIEF),
        }
    }

    /// The sea takes the first quarter of the palette and the land its last two thirds. The land
    /// is lit from the north-west; `slope` is the rise of the values eastward and northward.
    fn landscape_ink(&self, height: f64, slope: Point) -> Ink {
        if height < self.sea_level {
            return Ink::new(0.25 * (height / self.sea_level).powi(2));
        }
        let slope = slope * self.relief * 0.6;
        let sunlit = (1.0 + 0.7 * (slope.re - slope.im)) / (1.0 + slope.norm_sqr()).sqrt();
        let above = (height - self.sea_level) / (1.0 - self.sea_level).max(1e-9);
        Ink::new(0.35 + 0.65 * above).lit((0.45 + 0.55 * sunlit).clamp(0.45, 1.15) as f32)
    }

    /// A square of heights for measuring. At a given depth it is as large as the rectangle allows.
    /// Otherwise it is a small patch of the limit, where clamping has died away, and its points lie
    /// off the lines of the quartering, on which the finer levels add nothing.
    fn square_of_heights(&self) -> RawData<'_> {
        const SIDE: usize = 512;
        let whole = self.heights.aspect.min(1.0);
        let (corner, side, depth) = match self.depth {
            Some(depth) => (ORIGIN, whole, depth),
            // Rough surfaces need more levels below the spacing before the rest are negligible.
            None => (
                point(0.382, 0.414) * whole,
                6.18e-4 * whole,
                22 + (3.0 / self.heights.hurst) as usize,
            ),
        };
        let depth = depth.min(heights::MAX_DEPTH);
        let height = |index: usize| {
            let place = point((index % SIDE) as f64, (index / SIDE) as f64) * (side / SIDE as f64);
            self.heights.at(corner + place, depth).0
        };
        // Differences within a small patch would be lost beside its height in single precision.
        let base = height(0);
        RawData::Heights {
            side: SIDE,
            heights: (0..SIDE * SIDE).map(|index| height(index) - base).collect(),
        }
    }
}

impl Recipe for Plasma {
    fn facts(&self) -> Facts {
        Facts {
            is_random: true,
            is_3d: self.display == Presentation::Mountains,
            data_kind: DataKind::Heights,
            seconds_to_build: 0.1,
            ..Facts::new(Detail::Stages(&DEPTH))
        }
    }

    fn theory(&self) -> Theory {
        if self.roughness == 0.0 {
            return Theory::exact(2.0, "With no roughness the surface is smooth.");
        }
        let hurst = self.heights.hurst;
        let derivation = format!(
            "H = {}: the surface has D = 3 − H, and its coasts 2 − H",
            number::format(hurst)
        );
        let theory = Theory::new(3.0 - hurst, Certainty::Empirical, derivation)
            .noting("This is the limit: in a picture, clamping and the finite depth blur it");
        match self.depth {
            Some(_) => theory.with_caveat("the theory is of the limit, which depth=auto measures"),
            None => theory,
        }
    }

    fn build(&self, seed: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        let mut plasma = self.clone();
        plasma.heights.key = RandomKey::new(seed);
        Ok(if self.facts().is_3d { Arc::new(Mountains::new(plasma)) } else { Arc::new(plasma) })
    }
}

impl Figure for Plasma {
    fn outline(&self, _: Camera) -> Vec<Point> {
        Bounds::new(ORIGIN, point(self.heights.aspect, 1.0)).corners().into()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Field(self)
    }

    fn raw_data(&self) -> Option<RawData<'_>> {
        Some(self.square_of_heights())
    }
}

impl Field for Plasma {
    fn sampler<'a>(&'a self, _: &Viewport, lens: &Lens) -> Result<Box<dyn Sampler + 'a>> {
        let to_pixels = (lens.pixels(self.heights.aspect.max(1.0)).log2().ceil() as usize)
            .min(heights::MAX_DEPTH);
        let depth = self.depth.map_or(to_pixels, |depth| depth.min(to_pixels));
        Ok(Box::new(PlasmaSampler { plasma: self, lens: lens.clone(), depth }))
    }
}

/// Computes a plasma's pixels for one view.
struct PlasmaSampler<'a> {
    plasma: &'a Plasma,
    lens: Lens,
    depth: usize,
}

impl Sampler for PlasmaSampler<'_> {
    /// For measuring, the regions are the sea and the land.
    fn fill(&self, places: &[PixelIndex], out: &mut [Pixel]) -> Result<()> {
        let Plasma { heights, display, sea_level, .. } = self.plasma;
        // Slopes grow without bound as the cells shrink, so they are shaded as at a fixed size.
        let gentling = (8.0 - self.depth as f64).min(0.0).exp2().powf(1.0 - heights.hurst);
        let ink = |(height, slope): (f64, Point)| match (self.lens.purpose, display) {
            (Purpose::Measuring, _) => Ink::new(f64::from(height > *sea_level)),
            (Purpose::Viewing, Presentation::Terrain) => {
                self.plasma.landscape_ink(height, slope * gentling)
            }
            _ => Ink::new(height),
        };
        for (places, out) in places.chunks(LANES).zip(out.chunks_mut(LANES)) {
            self.lens.job.check()?;
            let mut points = [ORIGIN; LANES];
            for (point, &place) in points.iter_mut().zip(places) {
                *point = self.lens.to_plane(place);
            }
            for (pixel, found) in out.iter_mut().zip(heights.at_each(&points, self.depth)) {
                *pixel = ink(found).covering(1.0);
            }
        }
        Ok(())
    }

    fn detail(&self) -> Option<u64> {
        Some(self.depth as u64)
    }

    /// An islet may be one sample wide.
    fn has_specks(&self) -> bool {
        self.plasma.display == Presentation::Terrain
    }
}
