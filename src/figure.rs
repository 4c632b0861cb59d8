//! What families implement and share.
//!
//! A [`Family`] turns parameter values into a [`Recipe`], quickly. The recipe knows the theory,
//! and builds a [`Figure`], which may take long. The figure is then drawn through any number of
//! [`Lens`]es.

pub mod abilities;
pub mod assembly;
pub mod boundary;
pub mod camera;
mod drawing;
mod facts;
mod ink;
mod lens;
pub mod limit;
pub mod nested;
pub mod random;
mod recipe;
mod similarity;
mod sink;
#[cfg(test)]
pub mod testing;
pub mod theory;
mod work;

pub use drawing::{
    BATCH, Dots, Drawing, Field, InkValues, Makeup, PointSource, Points, Sampler, Shapes, Tinting,
};
pub use facts::{Companion, DataKind, Detail, Facts, InteriorUse, Nesting};
pub use ink::{Ink, Pixel, Tone};
pub use lens::{Lens, PixelIndex, Purpose};
pub use recipe::{Family, Recipe};
pub use similarity::SimilarityDimension;
pub use sink::ShapeSink;
pub use theory::{Certainty, Dimension, Theory, amount};
pub use work::{Meter, Work};

use crate::{
    error::Result,
    geometry::{Camera, Point, Vec3, Viewport},
    job::Job,
};

/// A built fractal, ready to be drawn at any size and from any view.
pub trait Figure: Send + Sync {
    /// Points whose convex hull a fitted view contains.
    fn outline(&self, camera: Camera) -> Vec<Point>;

    fn drawing(&self) -> Drawing<'_>;

    /// Writes the family's own data. With none, the data is what it draws.
    fn table(
        &self,
        _viewport: &Viewport,
        _table: &mut dyn Table,
        _job: &Job,
    ) -> Option<Result<()>> {
        None
    }

    /// Writes its segments and faces, if it lies in space and has any.
    fn mesh(&self, _mesh: &mut dyn Mesh) -> Option<Result<()>> {
        None
    }

    /// What to measure instead of the picture, where that suits the family better.
    fn raw_data(&self) -> Option<RawData<'_>> {
        None
    }
}

/// The numbers behind a figure, where they measure better than its picture does.
pub enum RawData<'a> {
    /// A walk, at even intervals.
    Series(&'a [f64]),
    /// Particles of unit diameter in their order of arrival, grown from the origin.
    Cluster(&'a [Vec3]),
    /// Particles in their order of arrival on a floor at y = 0, which holds `layer` of them.
    Deposit { particles: &'a [Vec3], layer: usize },
    /// A path in steps of equal weight. Over fewer than `smooth_steps` it is smoother than its limit.
    Path { points: Vec<Vec3>, smooth_steps: usize },
    /// Points in space, or those of an orbit, in no order.
    Points(Vec<Vec3>),
    /// A square grid of heights, row by row.
    Heights { side: usize, heights: Vec<f64> },
}

/// Takes rows of numbers and writes them to a file.
pub trait Table {
    /// Fails if this many rows of points are too many.
    fn reserve(&mut self, rows: u64) -> Result<()>;
    fn header(&mut self, columns: &[&str]) -> Result<()>;
    fn row(&mut self, values: &[f64]) -> Result<()>;
}

/// Takes a model in space and writes it to a file. Its corners are numbered from 0, in the order
/// in which they are given.
pub trait Mesh {
    fn corners(&mut self, corners: &mut dyn Iterator<Item = Vec3>) -> Result<()>;
    fn segment(&mut self, ends: [usize; 2]) -> Result<()>;
    /// A polygon, counterclockwise as seen from outside.
    fn face(&mut self, corners: &[usize]) -> Result<()>;

    /// A line through `points`, as the first or the only part of a model.
    fn path(&mut self, points: &mut dyn ExactSizeIterator<Item = Vec3>) -> Result<()> {
        let count = points.len();
        self.corners(points)?;
        (1..count).try_for_each(|end| self.segment([end - 1, end]))
    }
}
