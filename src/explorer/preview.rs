//! The picture on the screen, and the work that keeps it up with the scene.
//!
//! The figure is built on one worker and drawn on another, so that a move never restarts a slow
//! build. Until the new picture comes, the old one and a coarse draft stand in for it.

mod drafts;
mod stand_in;

use std::{sync::Arc, time::Duration};

use ratatui::{
    buffer::{Buffer, Cell},
    layout::{Rect, Size},
};

use self::drafts::{Drawn, Finish};
use super::{
    document::same_figure,
    worker::{Wake, Worker},
};
use crate::{
    error::Error,
    figure::Theory,
    geometry::Viewport,
    render::{Medium, Picture, Request},
    scene::{Scene, Style},
    terminal::{
        capabilities::Capabilities,
        cells::{self, Mosaic},
        preview,
        screen::Window,
    },
};

/// The picture of the scene, and the background workers that build and draw it.
pub struct Preview {
    builder: Worker<Medium>,
    theorist: Worker<Theory>,
    painter: Worker<Drawn>,
    /// The scene last asked for, and its medium once its figure is built.
    scene: Option<Scene>,
    medium: Option<Medium>,
    /// The scene and the request that the painter was last given.
    order: Option<(Scene, Request)>,
    sharp: Option<Drawn>,
    draft: Option<Drawn>,
    theory: Option<Theory>,
    failure: Option<Error>,
    laid: Option<Laid>,
    /// Whether a picture has arrived since the cells were made.
    is_stale: bool,
}

/// The picture as cells, with the view, style and encoding that they were made for.
struct Laid {
    cells: Buffer,
    origin: (i64, i64),
    viewport: Viewport,
    style: Style,
    mosaic: Mosaic,
}

impl Preview {
    pub fn new(wake: &Wake) -> Self {
        Self {
            builder: Worker::new(wake),
            theorist: Worker::new(wake),
            painter: Worker::new(wake),
            scene: None,
            medium: None,
            order: None,
            sharp: None,
            draft: None,
            theory: None,
            failure: None,
            laid: None,
            is_stale: false,
        }
    }

    /// Starts the work of showing `scene`, unless that is already done or under way.
    pub fn want(&mut self, scene: &Scene, growth: f64, cells: Size, capabilities: &Capabilities) {
        let old = self.scene.replace(scene.clone());
        if !old.is_some_and(|old| same_figure(&old, scene)) {
            self.build(scene);
        }
        if self.medium.is_none() || cells.area() == 0 {
            return;
        }
        let request = Request { growth, ..preview::request(self.mosaic(capabilities), cells) };
        // Colors are applied afterwards, so they alone are no reason to draw again.
        let is_ordered = self.order.as_ref().is_some_and(|(ordered, asked)| {
            ordered.view == scene.view
                && ordered.style().line_width == scene.style().line_width
                && *asked == request
        });
        if !is_ordered {
            let scene = scene.clone();
            let previous = self.sharp.as_ref().map(|drawn| drawn.picture.clone());
            self.order = Some((scene.clone(), request));
            self.failure = None;
            self.painter.start_drafting(move |job, hand_in| {
                drafts::draw(&scene, request, previous.as_deref(), job, hand_in)
            });
        }
    }

    fn build(&mut self, scene: &Scene) {
        self.painter.cancel();
        self.medium = None;
        self.order = None;
        self.draft = None;
        self.failure = None;
        let to_build = scene.clone();
        self.builder.start(move |job| Ok(Medium::of(&*to_build.figure(job)?)));
        let to_study = scene.clone();
        self.theorist.start(move |_| to_study.theory());
    }

    /// Takes in whatever is finished, and says whether there was any.
    pub fn collect(&mut self) -> bool {
        let mut changed = false;
        if let Some(theory) = self.theorist.collect() {
            self.theory = theory.ok();
            changed = true;
        }
        if let Some(built) = self.builder.collect() {
            self.medium = built.clone().ok();
            self.failure = built.err();
            changed = true;
        }
        while let Some(drawn) = self.painter.collect() {
            self.is_stale = true;
            changed = true;
            match drawn {
                Ok(drawn) if drawn.finish == Finish::Draft => self.draft = Some(drawn),
                Ok(drawn) => {
                    self.sharp = Some(drawn);
                    self.draft = None;
                }
                Err(error) => self.failure = Some(error),
            }
        }
        changed
    }

    /// Turns the best picture that there is into cells. If there is none, the last cells stay.
    pub fn lay(&mut self, capabilities: &Capabilities) {
        let (Some(scene), Some((_, request))) = (&self.scene, &self.order) else { return };
        let mosaic = self.mosaic(capabilities);
        let is_finished = !self.painter.is_busy() && self.failure.is_none();
        let viewport = match &self.sharp {
            Some(drawn) if is_finished => Some(drawn.picture.viewport.clone()),
            _ => scene.known_viewport(request.size, request.pixel_aspect),
        };
        let Some(viewport) = viewport else { return };
        let style = scene.style();
        let is_current =
            |laid: &Laid| laid.viewport == viewport && laid.style == style && laid.mosaic == mosaic;
        let has_new_picture = std::mem::take(&mut self.is_stale);
        if !has_new_picture && self.laid.as_ref().is_some_and(is_current) {
            return;
        }

        let layers = stand_in::layers(scene, &viewport, self.sharp.as_ref(), self.draft.as_ref());
        let paint = |picture: &Arc<Picture>| {
            (preview::artwork(picture, &style, capabilities), picture.viewport.clone())
        };
        let Some(artwork) = stand_in::compose(layers.into_iter().map(paint).collect(), &viewport)
        else {
            return;
        };
        let origin = self.laid.as_ref().map_or((0, 0), |laid| laid.origin_for(&viewport));
        self.laid =
            Some(Laid { cells: mosaic.lay(&artwork, origin), origin, viewport, style, mosaic });
    }

    pub fn draw(&self, area: Rect, cells: &mut Buffer) -> Option<Window> {
        let laid = self.laid.as_ref()?;
        cells::copy(&laid.cells, area, cells);
        Some(Window { area, origin: laid.origin })
    }

    pub fn is_busy(&self) -> bool {
        self.builder.is_busy() || self.painter.is_busy() || self.theorist.is_busy()
    }

    /// Whether the finished picture has nothing in it.
    pub fn is_blank(&self) -> bool {
        let is_empty = |laid: &Laid| laid.cells.content.iter().all(|cell| *cell == Cell::EMPTY);
        !self.is_busy()
            && self.medium != Some(Medium::Field)
            && self.laid.as_ref().is_some_and(is_empty)
    }

    /// What is being waited for, or else how long the picture took.
    pub fn activity(&self) -> String {
        let percent = |verb, progress: f64| format!("{verb} {:.0}%", 100.0 * progress);
        let took = self.sharp.as_ref().map_or(Duration::ZERO, |drawn| drawn.took);
        match (self.builder.progress(), self.painter.progress()) {
            (Some(progress), _) => percent("building", progress),
            (_, Some(progress)) => percent("drawing", progress),
            _ if self.is_busy() => "…".into(),
            _ if self.failure.is_some() => "not drawn".into(),
            _ => format!("{} ms", took.as_millis().max(1)),
        }
    }

    /// The newest picture of the present figure, sharp or not.
    pub fn picture(&self) -> Option<&Picture> {
        let drawn = self.draft.as_ref().or(self.sharp.as_ref())?;
        drawn.is_akin_to(self.scene.as_ref()?).then_some(&*drawn.picture)
    }

    /// The last scene that could be drawn.
    pub fn last_good(&self) -> Option<&Scene> {
        self.sharp.as_ref().map(|drawn| &drawn.scene)
    }

    pub fn theory(&self) -> Option<&Theory> {
        self.theory.as_ref()
    }

    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    pub fn mosaic(&self, capabilities: &Capabilities) -> Mosaic {
        Mosaic::new(capabilities, self.medium.unwrap_or(Medium::Lines).into())
    }
}

impl Laid {
    /// The origin for the cells of `viewport`. It moves with a pan, which lets the terminal scroll.
    fn origin_for(&self, viewport: &Viewport) -> (i64, i64) {
        let (right, down) = viewport.panned_from(&self.viewport).unwrap_or_default();
        let (across, tall) = self.mosaic.pixels_in(Size::new(1, 1));
        (
            self.origin.0 + right as i64 / i64::from(across),
            self.origin.1 + down as i64 / i64::from(tall),
        )
    }
}
