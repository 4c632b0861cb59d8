//! Uneven light: the level that the background has in each part of a picture.
//!
//! The median of a tile is the background's level there, unless the figure covers the tile. Such
//! tiles are told by the jump at the figure's edge, since light changes smoothly, and are filled in
//! from around them.

use super::ChannelReader;
use crate::measure::Foreground;

const TILES_ACROSS: usize = 48;
const MIN_TILE: usize = 16;
/// About how many pixels are sampled along each side of a tile.
const SAMPLES_ACROSS: usize = 16;
/// Light changes by less than this share of itself from one tile to the next.
const MAX_CHANGE: f32 = 0.1;

/// The background's level at the center of each tile.
pub struct Lighting {
    tiles: Tiles,
    levels: Vec<f32>,
    white: f32,
    /// The share of the tiles that are taken for figure.
    pub covered: f64,
    /// The side of the background on which the figure lies.
    pub foreground: Foreground,
}

/// A grid of at least two squares each way, numbered row by row.
#[derive(Clone, Copy)]
struct Tiles {
    columns: usize,
    rows: usize,
    /// The width and the height of a tile, in pixels.
    size: [f32; 2],
}

impl Lighting {
    /// The lighting of a picture, unless that is too small to tell it from the figure.
    pub fn of(reader: &ChannelReader, foreground: Option<Foreground>) -> Option<Self> {
        let region = reader.region;
        let step = (region.longer_side() / TILES_ACROSS).max(MIN_TILE);
        let (columns, rows) = (region.width / step, region.height / step);
        if columns.min(rows) < 2 {
            return None;
        }
        let size = [region.width as f32 / columns as f32, region.height as f32 / rows as f32];
        let tiles = Tiles { columns, rows, size };
        let stride = step / SAMPLES_ACROSS;
        let mut samples = vec![Vec::new(); columns * rows];
        reader.for_each_row(|y, levels| {
            let row = if y.is_multiple_of(stride) { levels } else { &[] };
            for (x, &level) in row.iter().enumerate().step_by(stride) {
                if reader.is_inside(x, y) {
                    let tile = y * rows / region.height * columns + x * columns / region.width;
                    samples[tile].push(level);
                }
            }
        });
        let medians: Vec<Option<f32>> = samples.iter_mut().map(|tile| median(tile)).collect();
        let white = f32::from(reader.image.max_level());
        let background = tiles.background(&medians, white / 50.0)?;
        let covered = 1.0
            - background.iter().flatten().count() as f64 / medians.iter().flatten().count() as f64;
        let levels = tiles.filled_in(&background);

        let cubed_deviations = samples.iter().zip(&levels).flat_map(|(tile, background)| {
            tile.iter().map(move |&level| f64::from(f32::from(level) - background).powi(3))
        });
        let is_light = cubed_deviations.sum::<f64>() > 0.0;
        let likelier = if is_light { Foreground::Light } else { Foreground::Dark };
        Some(Self { tiles, levels, white, covered, foreground: foreground.unwrap_or(likelier) })
    }

    /// Whether `threshold` cuts through the background itself.
    pub fn crosses(&self, threshold: u16) -> bool {
        let light = self.levels.iter().filter(|&&level| level >= threshold.into()).count();
        100 * light.min(self.levels.len() - light) > self.levels.len()
    }

    /// Changes row `y` to what even light would show. Paper reflects a share of the light, and is
    /// divided by it. A glow behind a light figure adds to it, and is subtracted.
    pub fn flatten(&self, y: usize, levels: &mut [u16]) {
        let Tiles { columns, rows, size } = self.tiles;
        let (row, down) = between_centers(y, size[1], rows);
        let at = |column: usize| {
            let above = self.levels[row * columns + column];
            above + down * (self.levels[(row + 1) * columns + column] - above)
        };
        let along_row: Vec<f32> = (0..columns).map(at).collect();
        for (x, level) in levels.iter_mut().enumerate() {
            let (column, across) = between_centers(x, size[0], columns);
            let background =
                along_row[column] + across * (along_row[column + 1] - along_row[column]);
            let flattened = match self.foreground {
                Foreground::Dark => self.white * f32::from(*level) / background.max(1.0),
                Foreground::Light => f32::from(*level) - background,
            };
            *level = flattened.min(self.white) as u16;
        }
    }
}

impl Tiles {
    fn neighbors(self, tile: usize) -> impl Iterator<Item = usize> {
        let (column, row) = (tile % self.columns, tile / self.columns);
        let beside =
            [(column > 0).then(|| tile - 1), (column + 1 < self.columns).then_some(tile + 1)];
        let above = (row > 0).then(|| tile - self.columns);
        let below = (row + 1 < self.rows).then_some(tile + self.columns);
        beside.into_iter().chain([above, below]).flatten()
    }

    /// The `medians` of only those tiles that make up the smooth patch with the most of the border.
    fn background(self, medians: &[Option<f32>], noise: f32) -> Option<Vec<Option<f32>>> {
        let is_smooth = |a: usize, b: usize| match (medians[a], medians[b]) {
            (Some(a), Some(b)) => (a - b).abs() <= noise.max(MAX_CHANGE * a.max(b)),
            _ => false,
        };
        let mut is_seen: Vec<bool> = medians.iter().map(Option::is_none).collect();
        let mut patches = Vec::new();
        for start in 0..medians.len() {
            let mut patch = Vec::new();
            let mut waiting = vec![start];
            while let Some(tile) = waiting.pop() {
                if !std::mem::replace(&mut is_seen[tile], true) {
                    patch.push(tile);
                    waiting.extend(self.neighbors(tile).filter(|&next| is_smooth(tile, next)));
                }
            }
            patches.push(patch);
        }
        let is_on_border = |&&tile: &&usize| {
            self.neighbors(tile).filter(|&next| medians[next].is_some()).count() < 4
        };
        let patches = patches.into_iter().filter(|patch| !patch.is_empty());
        let mut background = vec![None; medians.len()];
        for tile in patches.max_by_key(|patch| patch.iter().filter(is_on_border).count())? {
            background[tile] = medians[tile];
        }
        Some(background)
    }

    /// The `known` levels, with each of the others relaxed to the mean of its neighbors.
    fn filled_in(self, known: &[Option<f32>]) -> Vec<f32> {
        let mean = known.iter().flatten().sum::<f32>() / known.iter().flatten().count() as f32;
        let mut levels: Vec<f32> = known.iter().map(|level| level.unwrap_or(mean)).collect();
        let unknown: Vec<usize> = (0..known.len()).filter(|&tile| known[tile].is_none()).collect();
        for _ in 0..unknown.len() {
            for &tile in &unknown {
                let around: f32 = self.neighbors(tile).map(|next| levels[next]).sum();
                levels[tile] = around / self.neighbors(tile).count() as f32;
            }
        }
        levels
    }
}

/// The tile whose center is before `pixel`, and how far that is toward the next one's center.
fn between_centers(pixel: usize, tile_size: f32, tiles: usize) -> (usize, f32) {
    let place = (pixel as f32 + 0.5) / tile_size - 0.5;
    let tile = (place as usize).min(tiles - 2);
    (tile, place - tile as f32)
}

fn median(levels: &mut [u16]) -> Option<f32> {
    let middle = levels.len() / 2;
    (middle > 0).then(|| f32::from(*levels.select_nth_unstable(middle).1))
}
