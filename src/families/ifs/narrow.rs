//! Playing the chaos game in a magnified view.
//!
//! The attractor is the union of its images under the words of any complete set. Descending from
//! the empty word, this keeps the words whose images meet the view, until they are smaller than
//! it. Points of the whole attractor sent through those words then land where they are seen.

use super::{dots, picker::WeightedChoice};
use crate::{
    figure::{Dots, Lens, random::Stream},
    geometry::{Affine, Bounds, ORIGIN, Point, cross, direction, hull},
};

const SIDES: usize = 16;
/// More large images than this cross a view only where they pile on each other.
const MAX_OPEN: usize = 2048;
const MAX_SPLITS: usize = 200_000;
/// The share of the points left for images with no area, such as the stem of a fern.
const FLAT_SHARE: f64 = 0.05;

/// A polygon of few sides around the attractor, grown from the hull of a sample of it. None if
/// the maps spread it without end.
pub fn container(maps: &[Affine], chances: &[f64], mut corners: Vec<Point>) -> Option<Vec<Point>> {
    let size = |corners: &[Point]| Bounds::of(corners.iter().copied()).longer_side();
    let first = size(&corners);
    for _ in 0..150 {
        let played = maps.iter().zip(chances).filter(|(_, chance)| **chance > 0.0);
        let images = played.flat_map(|(map, _)| corners.iter().map(|&p| map.apply(p)));
        corners = hull::of(images.chain(corners.iter().copied()).collect());
        if size(&corners) > 8.0 * first || corners.len() * maps.len() > 200_000 {
            return None;
        }
    }
    let normal = |side: usize| direction(360.0 * side as f64 / SIDES as f64);
    let reach = |side| {
        corners.iter().map(|p| (p * normal(side).conj()).re).fold(f64::MIN, f64::max) + 1e-4 * first
    };
    let corner = |side| {
        (normal(side) * reach(side + 1) - normal(side + 1) * reach(side)) * Point::I
            / cross(normal(side), normal(side + 1))
    };
    Some((0..SIDES).map(corner).collect())
}

/// The image of the attractor under one word.
struct WordImage {
    word: Affine,
    chance: f64,
    /// The outermost map, unless the word is empty.
    first: Option<usize>,
    /// Its length and area in pixels, and whether all of it is in view.
    length: f64,
    area: f64,
    inside: bool,
}

impl WordImage {
    fn is_flat(&self) -> bool {
        self.area < 1e-6 * self.length * self.length
    }
}

/// The words whose images make up what a lens sees.
pub struct Focus {
    /// Each with the tint of its outermost map.
    words: Vec<(Affine, u8)>,
    picker: WeightedChoice,
}

impl Focus {
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn send_into_view(&self, dots: &mut Dots, stream: &mut Stream) {
        for slot in 0..dots.len {
            let (word, tint) = self.words[self.picker.pick(stream)];
            let p = word.apply(Point::new(dots.x[slot], dots.y[slot]));
            dots.x[slot] = p.re;
            dots.y[slot] = p.im;
            dots.tint[slot] = tint;
        }
    }
}

pub fn focus(maps: &[Affine], chances: &[f64], container: &[Point], lens: &Lens) -> Option<Focus> {
    let window = lens.window()?;
    let image = |word: Affine, chance: f64, first: Option<usize>| {
        let corners: [Point; SIDES] =
            std::array::from_fn(|side| lens.to_pixels(word.apply(container[side])));
        let bounds = Bounds::of(corners);
        let inside = window.contains(bounds.min) && window.contains(bounds.max);
        let length = bounds.longer_side();
        let area = hull::area(&corners);
        (bounds.meets(&window) && !passes_by(&corners, &window)).then_some(WordImage {
            word,
            chance,
            first,
            length,
            area,
            inside,
        })
    };
    let small = window.width().min(window.height()) / 4.0;
    let mut open = Vec::from_iter(image(Affine::IDENTITY, 1.0, None));
    let mut settled = Vec::new();
    let mut splits = 0;
    while !open.is_empty() && splits < MAX_SPLITS && !lens.job.is_canceled() {
        // Splitting the largest first keeps the open images comparable.
        let largest = open.iter().map(|image| image.length).fold(0.0, f64::max);
        for parent in std::mem::take(&mut open) {
            if parent.first.is_some() && (parent.inside || parent.length < small) {
                settled.push(parent);
            } else if parent.length < largest / 2.0 {
                open.push(parent);
            } else {
                splits += maps.len();
                let played = (0..maps.len()).filter(|&map| chances[map] > 0.0);
                open.extend(played.filter_map(|map| {
                    image(
                        parent.word.after(&maps[map]),
                        parent.chance * chances[map],
                        parent.first.or(Some(map)),
                    )
                }));
            }
        }
        if open.len() > MAX_OPEN {
            open.sort_by(|a, b| a.is_flat().cmp(&b.is_flat()).then(b.chance.total_cmp(&a.chance)));
            open.truncate(MAX_OPEN / 2);
        }
    }
    settled.append(&mut open);
    settled.sort_by(|a, b| b.area.total_cmp(&a.area));
    settled.truncate(WeightedChoice::MAX);
    let words =
        settled.iter().map(|image| (image.word, dots::tint(image.first.unwrap_or(0), maps.len())));
    Some(Focus { words: words.collect(), picker: WeightedChoice::new(&weights(&settled)) })
}

/// Whether a long polygon passes the window on one side, though their bounds meet.
fn passes_by(corners: &[Point; SIDES], window: &Bounds) -> bool {
    let chords = corners.iter().map(|corner| corner - corners[0]);
    let along = chords.max_by(|a, b| a.norm_sqr().total_cmp(&b.norm_sqr())).unwrap_or(ORIGIN);
    let across =
        |points: &[Point]| Bounds::of(points.iter().map(|&p| Point::from(cross(along, p))));
    !across(corners).meets(&across(&window.corners()))
}

/// Half by chance, which keeps the true density, and half by area, so that rare parts show.
fn weights(images: &[WordImage]) -> Vec<f64> {
    let totals = [false, true].map(|flat| {
        let alike = images.iter().filter(|image| image.is_flat() == flat);
        alike.fold([f64::MIN_POSITIVE; 2], |[chance, size], image| {
            [chance + image.chance, size + image.area + image.length]
        })
    });
    let weight = |image: &WordImage| {
        let [chance, size] = totals[usize::from(image.is_flat())];
        let share = if image.is_flat() { FLAT_SHARE } else { 1.0 };
        share * (image.chance / chance + (image.area + image.length) / size) + 1e-30
    };
    images.iter().map(weight).collect()
}
