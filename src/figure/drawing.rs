//! The three ways of drawing a figure: shapes, points and fields.

use super::{Lens, Meter, Pixel, PixelIndex, ShapeSink, Tone};
use crate::{
    error::Result,
    geometry::{Point, Viewport},
};

/// The way in which a figure is drawn.
#[derive(Clone, Copy)]
pub enum Drawing<'a> {
    Shapes(&'a dyn Shapes),
    Points(&'a dyn Points),
    Field(&'a dyn Field),
}

/// A figure made of segments and polygons, streamed back to front.
pub trait Shapes: Sync {
    /// Draws at least what the lens sees.
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()>;

    /// The length of its smallest parts.
    fn grain(&self) -> f64;

    /// Tells the meter what [`Self::draw`] would do, quickly however long that would take.
    fn estimate(&self, lens: &Lens, meter: &mut Meter);

    fn makeup(&self) -> Makeup {
        Makeup::Lines
    }

    fn tone(&self) -> Tone {
        Tone::Plain
    }
}

/// What a figure of shapes mostly consists of, which decides the glyphs that show it best.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Makeup {
    Lines,
    /// Small filled shapes, whose pattern needs a terminal's finest dots.
    Cells,
    /// Large filled areas, whose colors need its blocks.
    Solid,
}

/// A figure that is a density of points.
pub trait Points: Sync {
    /// The points to plot for this lens.
    fn source<'a>(&'a self, lens: &Lens) -> Result<Box<dyn PointSource + 'a>>;
}

/// Makes the points for one view, in fixed chunks. Each chunk has a seed of its own, so the number
/// of threads changes nothing.
pub trait PointSource: Sync {
    fn count(&self) -> u64;
    fn chunks(&self) -> usize;
    fn tinting(&self) -> Tinting;
    /// Hands `plot` the points of one chunk, a batch at a time.
    fn emit(&self, chunk: usize, plot: &mut dyn FnMut(&Dots));
}

/// What the tints of [`Dots`] mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tinting {
    /// They are not used: color follows the density.
    Density,
    /// A place on the palette.
    Palette,
    /// Nearness to the camera.
    Depth,
}

/// The most points in one batch of [`Dots`].
pub const BATCH: usize = 512;

/// A batch of points, laid out for vector instructions. The first `len` count.
pub struct Dots {
    pub x: [f64; BATCH],
    pub y: [f64; BATCH],
    pub tint: [u8; BATCH],
    pub len: usize,
}

impl Dots {
    /// Adds a point to a batch that is not full.
    #[inline]
    pub fn push(&mut self, at: Point, tint: u8) {
        self.x[self.len] = at.re;
        self.y[self.len] = at.im;
        self.tint[self.len] = tint;
        self.len += 1;
    }
}

impl Default for Dots {
    fn default() -> Self {
        Self { x: [0.0; BATCH], y: [0.0; BATCH], tint: [0; BATCH], len: 0 }
    }
}

/// A figure with a value at every point.
pub trait Field: Sync {
    /// Does the work that all the pixels of a viewport share.
    fn sampler<'a>(&'a self, viewport: &Viewport, lens: &Lens) -> Result<Box<dyn Sampler + 'a>>;
}

/// What the values of a field's inks are, before its tone. A tone fitted to one kind is of no use for
/// the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InkValues {
    /// Counts, which rise as a zoom goes deeper, or any value that belongs to a point alone.
    Counts,
    /// Statistics of whole orbits, whose range differs from view to view.
    Statistics,
}

/// Computes a field's pixels for one viewport. For [`super::Purpose::Measuring`] its values are
/// labels of regions, whose boundary is the fractal, and a pixel that the boundary is known to
/// cross has no cover.
pub trait Sampler: Sync {
    /// Computes the pixels at these places into `out`. That is quickest when neighbors in the list
    /// are neighbors in the picture.
    fn fill(&self, places: &[PixelIndex], out: &mut [Pixel]) -> Result<()>;

    fn tone(&self) -> Tone {
        Tone::Plain
    }

    fn ink_values(&self) -> InkValues {
        InkValues::Counts
    }

    /// What `auto` came to. Pixels are reused across a pan only while this stays the same.
    fn detail(&self) -> Option<u64> {
        None
    }

    /// Whether a sample may differ from those around it with nothing in them to warn of that.
    fn has_specks(&self) -> bool {
        false
    }

    /// What the user should know about the pixels computed so far.
    fn notice(&self) -> Option<&'static str> {
        None
    }

    /// Whether the view is past what double precision resolves, and the field has no better.
    fn is_past_precision(&self, lens: &Lens) -> bool {
        lens.is_past_precision()
    }
}
