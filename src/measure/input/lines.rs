//! Lines given by their vertices, such as coasts and rivers.

use super::{Mask, PICTURE_SIDE};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// The lines may be this many times as long as they are wide, which bounds the time to draw them.
const MAX_LENGTH: f64 = 100_000.0;

/// A size must be this many times the usual segment, or it measures that as a straight line.
const MIN_SIZE_IN_SEGMENTS: f64 = 1.5;

/// The x and y of a point on a line.
pub type Vertex = [f64; 2];

/// Paths of at least two vertices each, which do not all coincide.
#[derive(Debug, Clone, PartialEq)]
pub struct Lines {
    pub(in crate::measure) paths: Vec<Vec<Vertex>>,
    corner: Vertex,
    sides: Vertex,
    pub(in crate::measure) length: f64,
}

impl Lines {
    /// The lines through finite vertices. A path that starts where the last one ends is joined to
    /// it.
    pub fn new(pieces: Vec<Vec<Vertex>>) -> Result<Self> {
        let mut paths: Vec<Vec<Vertex>> = Vec::new();
        for piece in pieces {
            match paths.last_mut() {
                Some(path) if path.last() == piece.first() && !is_closed(path) => {
                    path.extend(piece);
                }
                _ => paths.push(piece),
            }
        }
        paths.iter_mut().for_each(Vec::dedup);
        paths.retain(|path| path.len() > 1);

        let along = |axis: usize| paths.iter().flatten().map(move |vertex| vertex[axis]);
        let corner = [0, 1].map(|axis| along(axis).fold(f64::INFINITY, f64::min));
        let sides = [0, 1].map(|axis| along(axis).fold(0.0, |far, v| (v - corner[axis]).max(far)));
        let mut lines = Self { paths, corner, sides, length: 0.0 };
        lines.length = lines.segments().map(distance).sum();
        if lines.extent() < 1e-100 {
            return Err(Error::new("there is no line of any length").cure("check the file"));
        }
        if lines.length > MAX_LENGTH * lines.extent() {
            return Err(Error::new(format!(
                "the lines are past the limit of {MAX_LENGTH} times their extent in length"
            ))
            .cure("check that the vertices are in order, or measure a part"));
        }
        Ok(lines)
    }

    pub fn extent(&self) -> f64 {
        self.sides[0].max(self.sides[1])
    }

    pub fn segments(&self) -> impl Iterator<Item = [Vertex; 2]> {
        self.paths.iter().flat_map(|path| path.array_windows().copied())
    }

    /// The smallest size at which the lines show detail, judged by their median segment.
    pub fn finest_detail(&self) -> f64 {
        let mut lengths: Vec<f64> = self.segments().map(distance).collect();
        let middle = lengths.len() / 2;
        MIN_SIZE_IN_SEGMENTS * *lengths.select_nth_unstable_by(middle, f64::total_cmp).1
    }

    /// The pixels that the lines pass through, and the side of a pixel.
    pub fn drawn(&self, job: &Job) -> Result<(Mask, f64)> {
        let pixel = self.extent() / PICTURE_SIDE * (1.0 + 1e-9);
        let [width, height] = self.sides.map(|side| (side / pixel) as usize + 1);
        let mut mask = Mask::blank(width, height);
        for [from, to] in self.segments() {
            job.check()?;
            let steps = (4.0 * distance([from, to]) / pixel).ceil();
            for along in (0..=steps as u32).map(|step| f64::from(step) / steps) {
                let [x, y] = [0, 1].map(|axis| {
                    let offset = from[axis] - self.corner[axis] + along * (to[axis] - from[axis]);
                    (offset / pixel) as usize
                });
                mask.set(x.min(width - 1), (height - 1).saturating_sub(y));
            }
        }
        Ok((mask, pixel))
    }
}

pub fn distance([from, to]: [Vertex; 2]) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

pub fn is_closed(path: &[Vertex]) -> bool {
    path.first() == path.last()
}
