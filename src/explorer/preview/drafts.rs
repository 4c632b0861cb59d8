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
    render::{self, Medium, Picture, Request},
    scene::Scene,
};

/// After a draft as quick as this, further drafts are skipped, since the picture will soon follow.
const QUICK: Duration = Duration::from_millis(2);

/// Whether a picture is a coarse draft or the final one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quality {
    Draft,
    Sharp,
}

/// A picture from the painter, with the scene that it shows and the time that it took.
pub struct RenderedPicture {
    pub scene: Scene,
    pub picture: Arc<Picture>,
    pub quality: Quality,
    pub took: Duration,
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
    previous: Option<&Picture>,
    job: &Job,
    send: &dyn Fn(RenderedPicture),
) -> Result<RenderedPicture> {
    let started = Instant::now();
    let drawn = |request: &Request, quality, job: &Job| -> Result<RenderedPicture> {
        let picture = Arc::new(render::picture(scene, request, previous, job)?);
        Ok(RenderedPicture { scene: scene.clone(), picture, quality, took: started.elapsed() })
    };

    let viewport = scene.viewport(request.size, request.pixel_aspect, job)?;
    let shift = previous.and_then(|previous| viewport.panned_from(&previous.viewport));
    let drafts = match Medium::of(&*scene.figure(job)?) {
        // During a pan or a playback, the previous picture looks better than a draft would.
        _ if shift.is_some_and(|shift| shift != (0, 0)) || request.growth < 1.0 => vec![],
        Medium::Field => vec![coarser(request, 9), coarser(request, 3)],
        Medium::Points => vec![Request { growth: 0.05, ..request }],
        Medium::Lines | Medium::Solid => vec![coarser(request, 4)],
    };
    for draft in drafts {
        send(drawn(&draft, Quality::Draft, &job.part(0.0, 0.1))?);
        if started.elapsed() < QUICK {
            break;
        }
    }
    drawn(&request, Quality::Sharp, job)
}

/// The same view in pixels about `factor` times as large.
fn coarser(request: Request, factor: usize) -> Request {
    let Size { width, height } = request.size;
    let size = Size::new(width.div_ceil(factor), height.div_ceil(factor));
    let reshaping = (height * size.width) as f64 / (width * size.height) as f64;
    Request { size, pixel_aspect: request.pixel_aspect * reshaping, ..request }
}
