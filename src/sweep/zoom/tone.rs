//! One tone for a whole film, so that a point keeps its color from the first frame to the last.
//!
//! A still picture fits its tone to the counts in view, and those of one depth would leave every
//! other flat. Here the deepest view keeps the tone of its still. The lower counts, which are
//! passed on the way to it, go back and forth through that view's colors, each about as fast as in
//! a still of the view that shows it.

use std::sync::Arc;

use crate::{
    figure::{Ink, InkValues, Pixel, Tone},
    render::{Survey, there_and_back},
};

/// The share of a view's values below the one that stands for its depth.
const LOW_SHARE: f32 = 0.2;
/// An octave passes at most this share of the colors that a still shows, or rings would flash by.
const MAX_PACE: f32 = 0.2;
/// A view with fewer values outside the set, or less of the palette, has no colors to lend.
const MIN_VALUES: usize = 16;
const MIN_VARIETY: f32 = 0.25;
const RAMP_STEPS: usize = 1024;

/// The tone for keys that have these surveys, from the widest, and are `spacing` octaves apart.
pub fn for_film(surveys: &[Survey], spacing: f64) -> Tone {
    let views: Vec<View> = surveys.iter().filter_map(View::new).collect();
    let Some(deepest) = views.iter().rposition(|view| view.variety() >= MIN_VARIETY) else {
        return surveys.last().map_or(Tone::Plain, |survey| survey.look.tone.clone());
    };
    let (model, earlier) = (&views[deepest], &views[..deepest]);
    let curve = model.curve.clone();
    if earlier.iter().all(|view| view.is_colored_like(model)) {
        return Tone::Curve(curve);
    }
    let ramp = Ramp::new(model);
    let mut descent = Descent::new(earlier, model, spacing as f32);
    descent.end_at_start_of(&ramp);
    let least = model.quantile(0.0);
    Tone::Curve(Arc::new(move |mut pixel| {
        if pixel.ink.value < least {
            pixel.ink.value = ramp.value_at(descent.distance_to(pixel.ink.value));
        }
        curve(pixel)
    }))
}

/// The values of one view, and the curve that a still of it is colored by.
struct View<'a> {
    curve: &'a Arc<dyn Fn(Pixel) -> Pixel + Send + Sync>,
    values: &'a [f32],
}

impl<'a> View<'a> {
    fn new(Survey { look, values, inks }: &'a Survey) -> Option<Self> {
        let Tone::Curve(curve) = &look.tone else { return None };
        (values.len() >= MIN_VALUES && *inks == InkValues::Counts).then_some(Self { curve, values })
    }

    fn quantile(&self, share: f32) -> f32 {
        self.values[(share * (self.values.len() - 1) as f32) as usize]
    }

    /// The place of a value on the palette, or its cover if it is drawn in one color.
    fn level(&self, value: f32) -> f32 {
        let pixel = (self.curve)(Ink::new(value.into()).covering(1.0));
        if pixel.ink.value.is_nan() { pixel.cover } else { there_and_back(pixel.ink.value) }
    }

    /// How far along the palette, there and back, the colors move between two values.
    fn distance(&self, from: f32, to: f32) -> f32 {
        // They move fastest at the start.
        let level = |step: u8| self.level(from + (to - from) * (f32::from(step) / 32.0).powi(2));
        (0..32).map(|step| (level(step + 1) - level(step)).abs()).sum()
    }

    /// How much of the palette most of the view shows.
    fn variety(&self) -> f32 {
        self.distance(self.quantile(0.0), self.quantile(0.9))
    }

    fn is_colored_like(&self, other: &Self) -> bool {
        self.values.iter().all(|&value| (self.level(value) - other.level(value)).abs() < 1e-3)
    }
}

/// Values that go once through a view's colors in even steps, from its least.
struct Ramp {
    values: Vec<f32>,
    /// The distance along the palette from the first to the last.
    length: f32,
}

impl Ramp {
    fn new(view: &View) -> Self {
        let least = view.quantile(0.0);
        let span = view.quantile(0.9) - least;
        // Pairs of a distance and a value, on to 16 spans or to where the palette turns back.
        let mut knots = vec![(0.0, least)];
        let mut length = 0.0;
        let mut value = least;
        let mut rise = 0.0;
        for step in 1..=320u16 {
            let next = least + span * ((f32::from(step) / 32.0).exp2() - 1.0) / 64.0;
            let next_rise = view.level(next) - view.level(value);
            if length > 0.5 && rise * next_rise < 0.0 {
                break;
            }
            length += next_rise.abs();
            value = next;
            rise = next_rise;
            knots.push((length, value));
        }
        let value = |step| interpolate(&knots, length * step as f32 / RAMP_STEPS as f32);
        Self { values: (0..=RAMP_STEPS).map(value).collect(), length }
    }

    /// The value after going this far, back and forth.
    fn value_at(&self, distance: f32) -> f32 {
        let steps = (distance / self.length * RAMP_STEPS as f32) as usize % (2 * RAMP_STEPS);
        self.values[RAMP_STEPS - steps.abs_diff(RAMP_STEPS)]
    }
}

/// How far along the palette each value lies below the least of the deepest view.
struct Descent {
    /// Pairs of a value, in rising order, and its distance.
    knots: Vec<(f32, f32)>,
}

impl Descent {
    fn new(earlier: &[View], model: &View, spacing: f32) -> Self {
        let mut value = model.quantile(0.0);
        let mut distance = 0.0;
        let mut knots = vec![(value, distance)];
        let lows = earlier.iter().rev().map(|view| (view, view.quantile(LOW_SHARE)));
        let outermost = earlier.first().map(|view| (view, view.quantile(0.0)));
        for (view, low) in lows.chain(outermost) {
            if low < value {
                distance += view.distance(low, value).min(MAX_PACE * spacing * view.variety());
                value = low;
                knots.push((value, distance));
            }
        }
        knots.reverse();
        Self { knots }
    }

    /// Stretches it to a whole number of round trips, so that the film opens on the colors that
    /// the palette begins with, as a still does. A short one is left alone.
    fn end_at_start_of(&mut self, ramp: &Ramp) {
        let trips = self.knots[0].1 / (2.0 * ramp.length);
        if trips > 0.3 {
            let stretch = trips.round().max(1.0) / trips;
            self.knots.iter_mut().for_each(|(_, distance)| *distance *= stretch);
        }
    }

    fn distance_to(&self, value: f32) -> f32 {
        interpolate(&self.knots, value)
    }
}

/// The broken line through `knots`, which are in rising order of x, and level beyond its ends.
fn interpolate(knots: &[(f32, f32)], x: f32) -> f32 {
    let after = knots.partition_point(|knot| knot.0 < x);
    let (x0, y0) = knots[after.saturating_sub(1)];
    match knots.get(after) {
        Some(&(x1, y1)) if x1 > x0 => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        _ => y0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::Look;

    /// A view of the counts from `least` on, which a still spreads evenly over the palette.
    fn survey(least: f32) -> Survey {
        let curve = move |pixel: Pixel| {
            Ink::new(((pixel.ink.value - least) / 100.0).clamp(0.0, 1.0).into()).covering(1.0)
        };
        let values = (0..=100u8).map(|step| least + f32::from(step)).collect();
        Survey {
            look: Look { tone: Tone::Curve(Arc::new(curve)), detail: None },
            values,
            inks: InkValues::Counts,
        }
    }

    #[test]
    fn the_last_view_keeps_its_colors_and_every_other_has_some_with_no_seam() {
        let surveys: Vec<Survey> = (0..50u8).map(|key| survey(20.0 * f32::from(key))).collect();
        let Tone::Curve(curve) = for_film(&surveys, 1.0) else { panic!("it is a curve") };
        let place = |count: u16| curve(Ink::new(count.into()).covering(1.0)).ink.value;
        assert!((0..=100).all(|step| (place(980 + step) - f32::from(step) / 100.0).abs() < 1e-5));
        assert!((0..1080).all(|count| (place(count + 1) - place(count)).abs() < 0.015));
        assert!(place(0) < 0.01);
        for least in (0..980).step_by(20) {
            let places = (least..=least + 100).map(place);
            assert!(places.clone().fold(0.0, f32::max) - places.fold(1.0, f32::min) > 0.35);
        }
    }
}
