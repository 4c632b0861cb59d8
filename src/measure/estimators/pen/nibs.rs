//! What a figure is made of: strokes of some width, blocks, or filled shapes.

use std::f64::consts::SQRT_2;

use crate::{
    error::Result,
    job::Job,
    measure::{Mask, Rect},
};

/// Nibs are tried on about this many pixels of a larger picture.
const SAMPLE_PIXELS: usize = 1 << 19;
const MIN_SAMPLE_ROWS: usize = 256;

/// A diamond grown by a square, each by so many pixels.
#[derive(Clone, Copy)]
struct Nib {
    diamond: u32,
    square: u32,
}

/// Whether much of the figure lies in solid squares that are not small beside it.
pub fn is_filled(mask: &Mask) -> bool {
    let Some(bounds) = mask.bounds() else { return false };
    let doublings = (bounds.longer_side() / 16).max(8).next_power_of_two().ilog2();
    let background = (0..doublings).fold(mask.inverted(), |coarse, _| coarse.halved());
    let solid_squares = background.whole().area() - background.area();
    let is_broad = bounds.shorter_side() > 1 << doublings;
    is_broad && 3 * (solid_squares << (2 * doublings)) > mask.area()
}

/// Whether the figure is built of upright blocks, as one stage of a carpet is. A pen that follows a
/// curve leaves steps of a single pixel.
pub fn is_made_of_blocks(mask: &Mask) -> bool {
    let edge = mask.top_edge();
    100 * edge.single_pixels().area() < edge.area()
}

/// What nibs of growing width show of a figure's strokes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Fitting {
    /// The excess of the widest nib that reaches nearly all of the figure from inside it.
    pub widest: f64,
    /// The excess of the diamond that misses as many pixels as half the outline has.
    pub too_wide: f64,
    /// How ragged the strokes are: 0 if the smallest nibs reach everything, 1 if clearly not.
    pub raggedness: f64,
}

/// Tries nibs whose excess is up to `most`.
pub fn try_nibs(mask: &Mask, most: f64, job: &Job) -> Result<Fitting> {
    let nib = |diamond, square| Nib { diamond, square };
    // The first nib of each series, and what it grows by.
    let series = [
        (nib(0, 1), nib(0, 1)),
        (nib(1, 0), nib(1, 0)),
        (nib(1, 1), nib(1, 0)),
        (nib(1, 2), nib(1, 0)),
    ];
    let sample = fullest_band(mask);
    let outline = sample.outline().area().max(1) as f64;
    let missed = |nib: Nib| nib.unreached(&sample) as f64 / outline;
    let mut widest: f64 = 0.0;
    let mut too_wide = 0.0;
    for (mut nib, growth) in series {
        let mut share = missed(nib);
        while share < 0.6 && widest < most && nib.excess() < 2.0 * most {
            job.check()?;
            let times = 1 + (nib.diamond + nib.square) / 8;
            let next = Nib {
                diamond: nib.diamond + times * growth.diamond,
                square: nib.square + times * growth.square,
            };
            let next_share = missed(next);
            let allowed = allowed_miss(next_share);
            widest = widest.max(nib.excess() * (2.0 - share / allowed).clamp(0.0, 1.0));
            if nib.square == 0 && share <= 0.5 && next_share > 0.5 {
                let along = (0.5 - share) / (next_share - share);
                too_wide = nib.excess() + along * (next.excess() - nib.excess());
            }
            nib = next;
            share = next_share;
        }
    }
    let raggedness = (missed(nib(0, 1)).min(missed(nib(1, 0))) / 0.02).min(1.0);
    Ok(Fitting { widest: widest.min(most), too_wide, raggedness })
}

/// The share of the outline that a nib may miss and still be said to fit, if the next wider one
/// misses `next_share`. No nib fills a round or ragged stroke, but there the next misses far more.
fn allowed_miss(next_share: f64) -> f64 {
    const GAIN: f64 = 0.02;
    const LEAST: f64 = 0.01;
    const MOST: f64 = 0.3;
    (GAIN * next_share.powi(3)).clamp(LEAST, MOST)
}

/// The band of rows that holds the most of the figure.
fn fullest_band(mask: &Mask) -> Mask {
    let rows = (SAMPLE_PIXELS / mask.width()).max(MIN_SAMPLE_ROWS).min(mask.height());
    let bands = (0..=mask.height() - rows).step_by(rows.div_ceil(2));
    let bands = bands.map(|y| Rect { y, height: rows, ..mask.whole() });
    mask.cropped(bands.max_by_key(|&band| mask.area_in(band)).unwrap_or(mask.whole()))
}

impl Nib {
    /// How much it widens a line, on average over the line's directions.
    fn excess(self) -> f64 {
        SQRT_2 * f64::from(self.diamond) + f64::from(self.square)
    }

    /// The pixels of `figure` that it cannot touch without leaving the figure.
    fn unreached(self, figure: &Mask) -> usize {
        let grown = |mask: Mask, by_square: fn(&Mask) -> Mask| {
            let mask = (0..self.diamond).fold(mask, |mask, _| mask.grown_by_cross());
            (0..self.square).fold(mask, |mask, _| by_square(&mask))
        };
        let centers = grown(figure.inverted(), Mask::grown_backward).inverted();
        figure.area() - grown(centers, Mask::grown_forward).area()
    }
}
