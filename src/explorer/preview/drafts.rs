//! Drawing coarse first, so that a slow picture shows something at once.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use crate::{
    error::Result,
    explorer::document::same_figure,
    geometry::Size,
    job::Job,
    render::{self, Backdrop, Medium, Picture, Request},
    scene::Scene,
};

/// After a draft as quick as this, further drafts are skipped, since the picture will soon follow.
const QUICK: Duration = Duration::from_millis(2);

/// A pan of a picture that took longer than this gets a draft of its new strip.
const SLOW: Duration = Duration::from_millis(500);

/// Whether a picture is a coarse draft or the final one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quality {
    Draft,
    Finished,
}

/// A picture from the painter, with the scene that it shows and the time that it took.
#[derive(Clone)]
pub struct RenderedPicture {
    pub scene: Scene,
    pub picture: Arc<Picture>,
    pub quality: Quality,
    pub took: Duration,
    /// Whether this picture, or the one that it was panned from, was slow to draw whole.
    is_slow: bool,
}

impl RenderedPicture {
    /// Whether this is `scene` but for edits, so that its picture can stand in for a while.
    pub fn is_version_of(&self, scene: &Scene) -> bool {
        let name = |scene: &Scene| (scene.family().name, scene.title().to_owned());
        same_figure(&self.scene, scene) || name(&self.scene) == name(scene)
    }
}

/// Draws `scene`, first giving any drafts to `send`. Pixels of `previous` may be reused.
pub fn draw(
    scene: &Scene,
    request: Request,
    backdrop: Backdrop,
    previous: Option<&RenderedPicture>,
    job: &Job,
    send: &dyn Fn(RenderedPicture),
) -> Result<RenderedPicture> {
    let started = Instant::now();
    let viewport = scene.viewport(request.size, request.pixel_aspect, job)?;
    let shift = previous.and_then(|previous| viewport.panned_from(&previous.picture.viewport));
    let is_pan = shift.is_some_and(|shift| shift != (0, 0));
    let was_slow = is_pan && previous.is_some_and(|previous| previous.is_slow);
    let drawn = |request: &Request, quality, job: &Job| -> Result<RenderedPicture> {
        let picture =
            render::picture(scene, request, previous.map(|previous| &*previous.picture), job)?;
        // The picture keeps its colors, so the thread that answers keys need not compute them.
        picture.paint(&scene.style(), backdrop);
        let took = started.elapsed();
        let is_slow = was_slow || took > SLOW;
        Ok(RenderedPicture {
            scene: scene.clone(),
            picture: picture.into(),
            quality,
            took,
            is_slow,
        })
    };

    let plain = Request { grid: 1, ..request };
    let drafts = match Medium::of(&*scene.figure(job)?) {
        Medium::Field if was_slow => vec![plain],
        // During a pan or a playback, the previous picture looks better than a draft would.
        _ if is_pan || request.growth < 1.0 => vec![],
        Medium::Field => vec![coarser(plain, 4), plain, Request { grid: 2, ..request }],
        Medium::Points => vec![Request { growth: 0.05, ..plain }],
        Medium::Lines | Medium::Solid => vec![coarser(plain, 4)],
    };
    // Each draft costs the link a whole picture, so a further one is sent only while the wait grows.
    let mut worth_another = QUICK;
    for draft in drafts.iter().filter(|&&draft| draft != request) {
        send(drawn(draft, Quality::Draft, &job.part(0.0, 0.1))?);
        if started.elapsed() < worth_another {
            break;
        }
        worth_another *= 10;
    }
    drawn(&request, Quality::Finished, job)
}

/// The view of `request` in pixels about `factor` times as large.
fn coarser(request: Request, factor: usize) -> Request {
    let Size { width, height } = request.size;
    let size = Size::new(width.div_ceil(factor), height.div_ceil(factor));
    let reshaping = (height * size.width) as f64 / (width * size.height) as f64;
    Request { size, pixel_aspect: request.pixel_aspect * reshaping, ..request }
}
