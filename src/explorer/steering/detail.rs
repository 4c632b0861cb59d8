//! Finding where a picture has detail worth diving into.
//!
//! The picture is averaged into coarse tiles. A tile is rough if it differs from the mean of its
//! neighbors, which no smooth gradient does. A place is rich if the tiles around it are rough, if
//! calm ones lie near, as they do not in mere noise, and if few lie inside a set, where drawing is
//! slow and black. The eye of a spiral is found otherwise: toward it, even the quickest points take
//! ever longer to escape.

use crate::{
    geometry::{Point, point},
    render::{Backdrop, Picture},
    scene::Style,
};

/// The most tiles along each side of the picture.
const TILES: usize = 42;
/// How many tiles to each side of a place count toward its richness.
const REACH: usize = 2;
/// Roughness below this, out of 1, is rounding and not detail.
const MIN_ROUGHNESS: f64 = 0.01;
/// With this share of calm tiles near it, a place is surely not noise.
const ENOUGH_CALM: f64 = 0.3;
/// At this share of the picture from the old target, detail is worth half as much.
const HALF_WORTH_DISTANCE: f64 = 0.12;
/// An eye is looked for this many tiles around the old target, and must top all within twice that.
const EYE_REACH: usize = 3;
/// With more of a set's inside around it, a peak is the set's edge and no eye.
const MAX_INTERIOR_AT_EYE: f64 = 0.02;

/// A picture in coarse tiles, row by row.
pub struct DetailMap {
    columns: usize,
    rows: usize,
    tiles: Vec<DetailTile>,
}

/// What one tile's pixels have.
#[derive(Clone, Copy, Default)]
struct DetailTile {
    /// The mean brightness, from 0 to 1.
    brightness: f64,
    /// The share of the pixels that lie inside a set.
    interior: f64,
    /// The least value of a field.
    lowest: Option<f32>,
}

impl DetailMap {
    pub fn of(picture: &Picture, style: &Style) -> Self {
        let image = picture.paint(style, Backdrop::DarkTerminal).image;
        let (width, height) = (image.width() as usize, image.height() as usize);
        let (columns, rows) = (width.min(TILES), height.min(TILES));
        let mut sums = vec![(DetailTile::default(), 0.0); columns * rows];
        for (x, y, color) in image.enumerate_pixels() {
            let (x, y) = (x as usize, y as usize);
            let column = x * columns / width;
            let row = y * rows / height;
            let [red, green, blue, cover] = color.0.map(|channel| f64::from(channel) / 255.0);
            let (sum, count) = &mut sums[row * columns + column];
            // The constant keeps a black mark distinct from no mark.
            sum.brightness += cover * (1.0 + red + green + blue) / 4.0;
            sum.interior += f64::from(picture.is_interior(x, y));
            sum.lowest = sum.lowest.into_iter().chain(picture.lowest_value(x, y)).reduce(f32::min);
            *count += 1.0;
        }
        let mean = |(sum, count): (DetailTile, f64)| DetailTile {
            brightness: sum.brightness / count,
            interior: sum.interior / count,
            ..sum
        };
        Self { columns, rows, tiles: sums.into_iter().map(mean).collect() }
    }

    /// The eye of the spiral that `heading` is near, if there is one.
    pub fn eye_near(&self, heading: Point) -> Option<Point> {
        let lowest_around = |tile| {
            let values = self.around(tile, 1).filter_map(|other| self.tiles[other].lowest);
            values.fold(f32::INFINITY, f32::min)
        };
        let floor: Vec<f32> = (0..self.tiles.len()).map(lowest_around).collect();
        let height = |tile| self.mean_around(tile, 1, |other| floor[other].into());
        let distance = |tile: &usize| (self.place(*tile) - heading).norm();
        let start = (0..self.tiles.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let peak =
            self.around(start, EYE_REACH).max_by(|&a, &b| height(a).total_cmp(&height(b)))?;
        let tops_all = self
            .around(peak, 2 * EYE_REACH)
            .all(|other| other == peak || height(other) < height(peak));
        let mean = |value: &dyn Fn(usize) -> f64| self.mean_around(peak, 2 * EYE_REACH, value);
        let is_eye = tops_all
            && !self.is_on_rim(peak)
            && mean(&|other| self.tiles[other].interior) <= MAX_INTERIOR_AT_EYE
            && mean(&|other| self.roughness(other)) > MIN_ROUGHNESS / 4.0;
        is_eye.then(|| self.place(peak))
    }

    /// The place with the most detail, favoring those near `heading` so that a dive holds its
    /// course. Places are shares of the picture. A picture without detail has no such place.
    pub fn richest_near(&self, heading: Point) -> Option<Point> {
        let roughness: Vec<f64> = (0..self.tiles.len()).map(|tile| self.roughness(tile)).collect();
        let is_calm = |tile: usize| {
            !self.is_on_rim(tile)
                && roughness[tile] <= MIN_ROUGHNESS
                && self.tiles[tile].interior == 0.0
        };
        let worth = |tile: usize| {
            let rough = self.mean_around(tile, REACH, |other| roughness[other].sqrt());
            let interior = self.mean_around(tile, REACH, |other| self.tiles[other].interior);
            let distance = (self.place(tile) - heading).norm() / HALF_WORTH_DISTANCE;
            let calm = self.mean_around(tile, 2 * REACH, |other| f64::from(is_calm(other)));
            let clarity = calm.clamp(0.01, ENOUGH_CALM);
            rough.powi(2) * clarity / (1.0 + 20.0 * interior) / (1.0 + distance.powi(2))
        };
        let candidates = (0..self.tiles.len()).filter(|&tile| roughness[tile] > MIN_ROUGHNESS);
        let best = candidates.map(|tile| (worth(tile), tile)).max_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, tile)| self.place(tile))
    }

    /// How much a tile differs from its neighbors. On the rim they lie to one side, which would
    /// make a gradient look rough, so there it is zero.
    fn roughness(&self, tile: usize) -> f64 {
        if self.is_on_rim(tile) {
            return 0.0;
        }
        let around = self.mean_around(tile, 1, |other| self.tiles[other].brightness);
        (self.tiles[tile].brightness - around).abs()
    }

    fn is_on_rim(&self, tile: usize) -> bool {
        let (column, row) = (tile % self.columns, tile / self.columns);
        column == 0 || row == 0 || column + 1 == self.columns || row + 1 == self.rows
    }

    fn mean_around(&self, tile: usize, reach: usize, value: impl Fn(usize) -> f64) -> f64 {
        self.around(tile, reach).map(value).sum::<f64>() / self.around(tile, reach).count() as f64
    }

    /// The square that reaches `reach` tiles to each side of `tile`.
    fn around(&self, tile: usize, reach: usize) -> impl Iterator<Item = usize> {
        let span = |at: usize, count: usize| at.saturating_sub(reach)..count.min(at + reach + 1);
        let columns = span(tile % self.columns, self.columns);
        let rows = span(tile / self.columns, self.rows);
        rows.flat_map(move |row| columns.clone().map(move |at| row * self.columns + at))
    }

    fn place(&self, tile: usize) -> Point {
        let share = |at: usize, count: usize| (at as f64 + 0.5) / count as f64;
        point(share(tile % self.columns, self.columns), share(tile / self.columns, self.rows))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn map(brightness: impl Fn(usize, usize) -> f64) -> DetailMap {
        let tile = |index: usize| DetailTile {
            brightness: brightness(index % 20, index / 20),
            ..DetailTile::default()
        };
        DetailMap { columns: 20, rows: 20, tiles: (0..400).map(tile).collect() }
    }

    #[test]
    fn a_gradient_has_no_detail_but_a_speck_on_it_has() {
        let gradient = |column: usize, _| column as f64 / 20.0;
        assert_eq!(map(gradient).richest_near(point(0.5, 0.5)), None);
        let specked = map(|x, y| if (x, y) == (4, 14) { 1.0 } else { gradient(x, y) });
        let found = specked.richest_near(point(0.5, 0.5)).unwrap();
        assert!((found - point(0.225, 0.725)).norm() < 0.08, "{found}");
    }
}
