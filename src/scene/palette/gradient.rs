//! The colors between a palette's own: along straight lines, or along a smooth closed curve.

use crate::scene::Rgba;

/// A color of a list, with the place from 0 to 1 that it was given, if any.
#[derive(Debug, Clone, Copy)]
pub struct Stop {
    pub color: Rgba,
    pub place: Option<f32>,
}

/// Colors at rising places from 0 to 1. There is at least one.
#[derive(Debug, Clone, PartialEq)]
pub struct Gradient {
    places: Vec<f32>,
    colors: Vec<Rgba>,
}

impl Gradient {
    /// As in CSS, the ends stand at 0 and 1 unless they are given places, and other colors without
    /// one are spread evenly between their neighbors.
    pub fn new(stops: &[Stop]) -> Self {
        let last = stops.len() - 1;
        let mut places = vec![stops[0].place.unwrap_or(0.0)];
        for (index, stop) in stops.iter().enumerate().skip(1) {
            let Some(to) = stop.place.or((index == last).then_some(1.0)) else { continue };
            let from = places[places.len() - 1];
            let gaps = index + 1 - places.len();
            places.extend((1..=gaps).map(|gap| from + (to - from) * gap as f32 / gaps as f32));
        }
        Self { places, colors: stops.iter().map(|stop| stop.color).collect() }
    }

    pub fn colors(&self) -> impl Iterator<Item = Rgba> {
        self.colors.iter().copied()
    }

    pub fn reverse(&mut self) {
        self.colors.reverse();
        self.places = self.places.iter().rev().map(|place| 1.0 - place).collect();
    }

    pub fn at(&self, place: f32) -> Rgba {
        let above = self.places.partition_point(|&own| own <= place);
        if above == 0 || above == self.places.len() {
            return self.colors[above.saturating_sub(1)];
        }
        let share =
            (place - self.places[above - 1]) / (self.places[above] - self.places[above - 1]);
        let [from, to] = [above - 1, above].map(|index| self.colors[index].premultiplied());
        Rgba::from_premultiplied(std::array::from_fn(|i| from[i] + (to[i] - from[i]) * share))
    }

    /// The part between two places, stretched to run from 0 to 1. It has few colors, which leaves a
    /// curve through them room to turn gently at its ends.
    pub fn part(&self, from: f32, to: f32) -> Self {
        const STEPS: u8 = 8;
        let place = |step: u8| from + (to - from) * f32::from(step) / f32::from(STEPS);
        let stop = |step| Stop { color: self.at(place(step)), place: None };
        Self::new(&(0..=STEPS).map(stop).collect::<Vec<_>>())
    }

    /// This gradient led from its last color back to its first. If its places leave no room for
    /// that, they are moved together until the way back is about as steep as the rest.
    pub fn closed(&self) -> Loop {
        let mut colors: Vec<[f32; 4]> = self.colors().map(Rgba::premultiplied).collect();
        let mut places = self.places.clone();
        let last = colors.len() - 1;
        if places[last] - places[0] > 0.999 {
            let way_back = distance(colors[last], colors[0]);
            if way_back == 0.0 {
                colors.pop();
                places.pop();
            } else {
                let way_there: f32 = colors.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
                let share = way_there / (way_there + way_back);
                places = places.iter().map(|place| place * share).collect();
            }
        }
        Loop { places, colors }
    }
}

fn distance(a: [f32; 4], b: [f32; 4]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f32>().sqrt()
}

/// Premultiplied colors round a circle of length 1, joined by monotone cubics (Fritsch and Butland,
/// 1984). Those have no corners, and never overshoot the colors that they join.
pub struct Loop {
    places: Vec<f32>,
    colors: Vec<[f32; 4]>,
}

impl Loop {
    pub fn at(&self, place: f32) -> Rgba {
        let count = self.places.len();
        let start = (self.places.partition_point(|&own| own <= place) + count - 1) % count;
        let end = (start + 1) % count;
        let width = self.width(start);
        let t = ((place - self.places[start]).rem_euclid(1.0) / width).min(1.0);
        Rgba::from_premultiplied(std::array::from_fn(|channel| {
            let [from, to] = [start, end].map(|index| self.colors[index][channel]);
            let [leaving, arriving] = [start, end].map(|index| self.slope(index, channel) * width);
            let eased = from + (to - from) * t * t * (3.0 - 2.0 * t);
            eased + t * (1.0 - t) * (leaving * (1.0 - t) - arriving * t)
        }))
    }

    /// The distance from one color to the next. Two that share a place are a hair apart.
    fn width(&self, index: usize) -> f32 {
        let next = self.places.get(index + 1).copied().unwrap_or(self.places[0] + 1.0);
        (next - self.places[index]).max(1e-6)
    }

    /// The slope of a channel at one color: the harmonic mean of those on either side, or 0 at a peak.
    fn slope(&self, index: usize, channel: usize) -> f32 {
        let count = self.places.len();
        let [before, after] = [(index + count - 1) % count, index].map(|start| {
            let rise = self.colors[(start + 1) % count][channel] - self.colors[start][channel];
            rise / self.width(start)
        });
        if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 }
    }
}
