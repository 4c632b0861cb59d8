//! A zoom film made from key pictures, so that its cost follows its depth and not its length.
//!
//! The keys are about an octave apart, or as far as the frames are, and each has a pixel for every
//! sample of a frame. A frame is the middle of the key before it, into which the key after it fades
//! as that grows. A key depends on the plan alone, never on which frames were drawn before, so
//! shards agree.

mod rescale;
mod tone;

use std::f64::consts::LOG2_10;

use image::RgbaImage;

use self::rescale::Layer;
use super::Plan;
use crate::{
    error::Result,
    figure::{Drawing, InkValues, Lens, Purpose, Tone},
    geometry::{Size, Wide},
    job::Job,
    render::{self, Look, Medium, Samples, Survey},
    scene::Scene,
};

/// Frames more octaves apart than this have too little in common to be a film.
const MAX_STEP: f64 = 4.0;
/// Two keys are held whole.
const MAX_KEY_PIXELS: usize = 1 << 27;
/// With this many points to a pixel of a key, no single one is seen.
const MIN_POINTS_A_PIXEL: u64 = 4;
/// A key has the `auto` detail that this many after it need, so that it differs little from the next.
const LOOK_AHEAD: usize = 2;
/// The share of the progress bar for settling the looks.
const SURVEY_SHARE: f64 = 0.05;

/// Draws the frames of a zoom, inward or outward.
pub struct Zoom {
    /// The frame with the least height.
    deepest: Scene,
    medium: Medium,
    /// The greatest height.
    top: Wide,
    is_inward: bool,
    frames: usize,
    /// The number of the last key, which is the deepest frame. Key 0 is the widest.
    last_key: usize,
    /// The octaves from one key to the next.
    spacing: f64,
    /// The size of a frame, and the samples behind each of its pixels.
    size: Size,
    samples: Samples,
    /// One for each key, once they are settled.
    looks: Vec<Look>,
    /// The keys that the latest frame was made from.
    keys: Vec<KeyPicture>,
}

struct KeyPicture {
    number: usize,
    /// Its colors are multiplied by their alpha.
    image: RgbaImage,
    notice: Option<&'static str>,
}

impl Zoom {
    /// None unless the plan only zooms, and its figure can be rescaled.
    pub fn of(plan: &Plan, size: Size, asked: Samples, job: &Job) -> Result<Option<Self>> {
        if !plan.is_zoom() {
            return Ok(None);
        }
        let frames = plan.len();
        let (first, last) = (plan.scene(0)?, plan.scene(frames - 1)?);
        let (Some(from), Some(to)) = (first.view.height, last.view.height) else { return Ok(None) };
        let is_inward = to < from;
        let octaves = (from / to).log10().abs() * LOG2_10;
        // A key that was no finer than a frame would be blurred by magnifying it.
        let samples = if asked.side() > 1 { asked } else { Samples::Adaptive };
        let key_size = size.times(samples.side());
        if octaves == 0.0
            || octaves > MAX_STEP * (frames - 1) as f64
            || key_size.area() > MAX_KEY_PIXELS
        {
            return Ok(None);
        }
        let (widest, deepest) = if is_inward { (first, last) } else { (last, first) };
        // A figure that cannot be built is left for its frame to report.
        let Ok(Some(medium)) = rescalable(&widest, key_size, &job.share(0, frames)) else {
            return Ok(None);
        };
        // Points have a limit on their samples, which a key finer than was asked for could pass.
        if medium == Medium::Points && samples != asked {
            return Ok(None);
        }
        let last_key = (octaves.ceil() as usize).min(frames - 1);
        Ok(Some(Self {
            deepest,
            medium,
            top: from.max(to),
            is_inward,
            frames,
            last_key,
            spacing: octaves / last_key as f64,
            size,
            samples,
            looks: Vec::new(),
            keys: Vec::new(),
        }))
    }

    /// What a frame's colors depend on besides its own scene.
    pub fn description(&self) -> String {
        let octaves = self.spacing * self.last_key as f64;
        format!("{} frames over {octaves:.6} octaves below 10^{:.6}", self.frames, self.top.log10())
    }

    /// The picture of a frame, and any notice about its view. `job` is that of the whole film.
    pub fn frame(&mut self, index: usize, job: &Job) -> Result<(RgbaImage, Option<&'static str>)> {
        if self.looks.is_empty() {
            self.looks = self.settle_looks(&job.part(0.0, SURVEY_SHARE))?;
        }
        let job = &job.part(SURVEY_SHARE, 1.0).share(index, self.frames);
        let steps = self.frames - 1;
        let depth = if self.is_inward { index } else { steps - index };
        // In whole numbers, so that a frame which falls on a key needs no other.
        let along = depth * self.last_key;
        let fade = (along % steps) as f64 / steps as f64;
        let wanted = along / steps..=along.div_ceil(steps);
        self.keys.retain(|key| wanted.contains(&key.number));
        for number in wanted {
            if self.keys.iter().all(|key| key.number != number) {
                self.keys.push(self.draw_key(number, job)?);
            }
        }
        self.keys.sort_by_key(|key| key.number);
        let zoom = (fade * self.spacing).exp2();
        let outer = Layer { image: &self.keys[0].image, zoom };
        let inner = self
            .keys
            .get(1)
            .map(|key| Layer { image: &key.image, zoom: zoom / self.spacing.exp2() });
        let image = rescale::frame(self.size, outer, inner, fade);
        job.step(1.0)?;
        Ok((image, self.keys[0].notice))
    }

    /// This scene shares its figure with the other keys' scenes.
    fn key_scene(&self, number: usize) -> Scene {
        let mut scene = self.deepest.clone();
        if number < self.last_key {
            let octaves = -(number as f64) * self.spacing;
            scene.view.height = Some(self.top * Wide::new(octaves.fract().exp2(), octaves as i32));
        }
        scene
    }

    /// Surveys every key, to give them all one tone and a detail that never falls.
    fn settle_looks(&self, job: &Job) -> Result<Vec<Look>> {
        if self.medium != Medium::Field {
            return Ok(vec![Look { tone: Tone::Plain, detail: None }; self.last_key + 1]);
        }
        let size = self.size.times(self.samples.side());
        let survey = |number| {
            let job = job.share(number, self.last_key + 1);
            job.step(0.0)?;
            Survey::new(&self.key_scene(number), size, &job)
        };
        let surveys = (0..=self.last_key).map(survey).collect::<Result<Vec<_>>>()?;
        let tone = tone::for_film(&surveys, self.spacing);
        let mut detail = None;
        let look = |number: usize| {
            for survey in surveys[number..].iter().take(1 + LOOK_AHEAD) {
                detail = detail.max(survey.look.detail);
            }
            // Statistics do not rise with the depth, so each key keeps its own tone, and fades into the next.
            let own = &surveys[number];
            let tone = if own.inks == InkValues::Counts { &tone } else { &own.look.tone };
            Look { tone: tone.clone(), detail }
        };
        Ok((0..=self.last_key).map(look).collect())
    }

    fn draw_key(&self, number: usize, job: &Job) -> Result<KeyPicture> {
        let mut scene = self.key_scene(number);
        // A field's figure remembers its last view, which would tie this key to the one before.
        scene.forget_figure();
        let (mut image, notice) =
            render::key_picture(&scene, self.size, self.samples, &self.looks[number], job)?;
        rescale::premultiply(&mut image);
        Ok(KeyPicture { number, image, notice })
    }
}

/// What a scene's picture is made of, if it can be rescaled: a field, or points so many that they
/// merge. Lines and single dots keep their width on the screen, which they then would not.
fn rescalable(scene: &Scene, key_size: Size, job: &Job) -> Result<Option<Medium>> {
    Ok(match scene.figure(job)?.drawing() {
        Drawing::Field(_) => Some(Medium::Field),
        Drawing::Points(points) if scene.style().line_width.is_none() => {
            let lens = Lens::new(&scene.viewport(key_size, 1.0, job)?, Purpose::Viewing, job);
            let needed = MIN_POINTS_A_PIXEL * key_size.area() as u64;
            (points.source(&lens)?.count() >= needed).then_some(Medium::Points)
        }
        Drawing::Points(_) | Drawing::Shapes(_) => None,
    })
}
