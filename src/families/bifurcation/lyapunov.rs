//! Markus and Hess's picture: the Lyapunov exponent when r takes turns at a point's two coordinates.
//! Order takes the upper part of the palette, and chaos the lower.

use super::map::Map;
use crate::{
    error::Result,
    expression::LANES,
    figure::{Drawing, Field, Figure, Ink, Lens, Pixel, PixelIndex, Purpose, Sampler, Table},
    geometry::{Bounds, Camera, Point, Viewport, point},
    job::Job,
};

const USUAL_STEPS: u64 = 400;

pub struct LyapunovPicture {
    map: Map,
    /// How often the whole sequence is gone through.
    rounds: u64,
}

impl LyapunovPicture {
    pub fn new(map: Map, iterations: Option<u64>) -> Self {
        Self { rounds: iterations.unwrap_or(USUAL_STEPS).div_ceil(map.turns as u64), map }
    }

    fn exponents(&self, places: &[PixelIndex], lens: &Lens) -> Result<Vec<f64>> {
        let mut exponents = Vec::new();
        for places in places.chunks(LANES) {
            lens.job.check()?;
            let points: Vec<Point> = places.iter().map(|&place| lens.to_plane(place)).collect();
            let r = |lane: usize| [points[lane].re, points[lane].im];
            let settled = self.map.settled(places.len(), r, self.rounds / 2);
            exponents.extend(self.map.exponents(&settled, r, self.rounds));
        }
        Ok(exponents)
    }
}

impl Figure for LyapunovPicture {
    fn outline(&self, _: Camera) -> Vec<Point> {
        let [from, to] = self.map.range;
        Bounds::new(point(from, from), point(to, to)).corners().into()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Field(self)
    }

    fn table(&self, viewport: &Viewport, table: &mut dyn Table, job: &Job) -> Option<Result<()>> {
        let lens = Lens::new(viewport, Purpose::Listing, job);
        Some((0..viewport.size.height).try_for_each(|row| {
            let places: Vec<PixelIndex> =
                (0..viewport.size.width).map(|column| (column, row)).collect();
            table.row(&self.exponents(&places, &lens)?)
        }))
    }
}

impl Field for LyapunovPicture {
    fn sampler<'a>(&'a self, _: &Viewport, lens: &Lens) -> Result<Box<dyn Sampler + 'a>> {
        Ok(Box::new(Exponents { picture: self, lens: lens.clone() }))
    }
}

/// Computes the pixels for one view.
struct Exponents<'a> {
    picture: &'a LyapunovPicture,
    lens: Lens,
}

impl Sampler for Exponents<'_> {
    fn fill(&self, places: &[PixelIndex], out: &mut [Pixel]) -> Result<()> {
        for (pixel, exponent) in out.iter_mut().zip(self.picture.exponents(places, &self.lens)?) {
            *pixel = match exponent {
                _ if self.lens.purpose == Purpose::Measuring => {
                    Ink::new((exponent < 0.0).into()).covering(1.0)
                }
                ..0.0 => Ink::new(0.4 + 0.55 * (1.5 * exponent).exp()).covering(1.0),
                0.0.. => Ink::new(0.25 * (-3.0 * exponent).exp()).covering(1.0),
                _ => Pixel::BLANK,
            };
        }
        Ok(())
    }
}
