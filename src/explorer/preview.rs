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

use self::drafts::{Quality, RenderedPicture};
use super::{
    background::BackgroundWork,
    context::Context,
    document::same_figure,
    effect::Effect,
    figure_kind::FigureKind,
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
        cells::{self, CellEncoder},
        preview,
        screen::Window,
    },
};

/// The picture of the scene, and the background workers that build and draw it.
#[derive(Default)]
pub struct Preview {
    builder: Worker<FigureKind>,
    theory_worker: Worker<Theory>,
    painter: Worker<RenderedPicture>,
    /// The scene last asked for, and the kind of its figure once that is built.
    scene: Option<Scene>,
    kind: Option<FigureKind>,
    /// The scene and the request that the painter was last given.
    requested: Option<(Scene, Request)>,
    finished: Option<RenderedPicture>,
    draft: Option<RenderedPicture>,
    theory: Option<Theory>,
    failure: Option<Error>,
    doubt: Option<String>,
    shown: Option<CellPicture>,
    /// Whether a picture has arrived since the cells were made.
    is_stale: bool,
}

/// The picture as cells, with the view, style and encoding that they were made for.
struct CellPicture {
    cells: Buffer,
    origin: (i64, i64),
    viewport: Viewport,
    style: Style,
    encoder: CellEncoder,
}

impl Preview {
    /// Starts the work of showing `scene`, unless that is already done or under way.
    pub fn want(&mut self, scene: &Scene, growth: f64, cells: Size, context: &Context) {
        let Context { capabilities, wake, .. } = context;
        let old = self.scene.replace(scene.clone());
        if !old.is_some_and(|old| same_figure(&old, scene)) {
            self.build(scene, wake);
        }
        if self.kind.is_none() || cells.area() == 0 {
            return;
        }
        let request = Request { growth, ..preview::request(self.encoder(capabilities), cells) };
        // Colors are applied afterwards, so they alone are no reason to draw again.
        let is_requested = self.requested.as_ref().is_some_and(|(old, asked)| {
            old.view == scene.view
                && old.style().line_width == scene.style().line_width
                && *asked == request
        });
        if !is_requested {
            let scene = scene.clone();
            let previous = self.finished.clone();
            let backdrop = preview::backdrop(capabilities);
            self.requested = Some((scene.clone(), request));
            self.failure = None;
            self.painter.start_drafting(
                wake,
                Box::new(move |job, send| {
                    drafts::draw(&scene, request, backdrop, previous.as_ref(), job, send)
                }),
            );
        }
    }

    fn build(&mut self, scene: &Scene, wake: &Wake) {
        self.painter.cancel();
        self.kind = None;
        self.requested = None;
        self.draft = None;
        self.failure = None;
        self.doubt =
            scene.parameters().unset_constants(&[]).or_else(|| scene.recipe().ok()?.warning());
        let to_build = scene.clone();
        self.builder.start(wake, move |job| FigureKind::of(&to_build, job));
        let to_study = scene.clone();
        self.theory_worker.start(wake, move |_| to_study.theory());
    }

    /// Turns the best picture that there is into cells. If there is none, the last cells stay.
    pub fn update_cells(&mut self, capabilities: &Capabilities) {
        let (Some(scene), Some((_, request))) = (&self.scene, &self.requested) else { return };
        let encoder = self.encoder(capabilities);
        let is_finished = !self.painter.is_busy() && self.failure.is_none();
        let viewport = match &self.finished {
            Some(drawn) if is_finished => Some(drawn.picture.viewport.clone()),
            _ => scene.known_viewport(request.size, request.pixel_aspect),
        };
        let Some(viewport) = viewport else { return };
        let style = scene.style();
        let is_current = |shown: &CellPicture| {
            shown.viewport == viewport && shown.style == style && shown.encoder == encoder
        };
        let has_new_picture = std::mem::take(&mut self.is_stale);
        if !has_new_picture && self.shown.as_ref().is_some_and(is_current) {
            return;
        }

        let layers =
            stand_in::layers(scene, &viewport, self.finished.as_ref(), self.draft.as_ref());
        let paint = |picture: &Arc<Picture>| {
            (preview::colored(picture, &style, capabilities), picture.viewport.clone())
        };
        let Some(colored) = stand_in::compose(layers.into_iter().map(paint).collect(), &viewport)
        else {
            return;
        };
        let origin = self.shown.as_ref().map_or((0, 0), |shown| shown.origin_for(&viewport));
        self.shown = Some(CellPicture {
            cells: encoder.encode(&colored, origin),
            origin,
            viewport,
            style,
            encoder,
        });
    }

    pub fn draw(&self, area: Rect, cells: &mut Buffer) -> Option<Window> {
        let shown = self.shown.as_ref()?;
        cells::copy(&shown.cells, area, cells);
        Some(Window { area, origin: shown.origin })
    }

    /// A warning about parameters that are valid, but probably not what was meant.
    pub fn doubt(&self) -> Option<&str> {
        self.doubt.as_deref()
    }

    /// Whether the finished picture has nothing in it.
    pub fn is_blank(&self) -> bool {
        let is_empty =
            |shown: &CellPicture| shown.cells.content.iter().all(|cell| *cell == Cell::EMPTY);
        !self.is_busy()
            && self.kind.is_none_or(|kind| kind.medium != Medium::Field)
            && self.shown.as_ref().is_some_and(is_empty)
    }

    /// What is being waited for, or else how long the picture took.
    pub fn activity(&self) -> String {
        let percent = |verb, progress: f64| format!("{verb} {:.0}%", 100.0 * progress);
        let took = self.finished.as_ref().map_or(Duration::ZERO, |drawn| drawn.took);
        match (self.builder.progress(), self.painter.progress()) {
            (Some(progress), _) => percent("building", progress),
            (_, Some(progress)) => percent("drawing", progress),
            _ if self.is_busy() => "…".into(),
            _ if self.failure.is_some() => "not drawn".into(),
            _ => format!("{} ms", took.as_millis().max(1)),
        }
    }

    /// The newest picture of the present figure, finished or not.
    pub fn picture(&self) -> Option<&Picture> {
        let drawn = self.draft.as_ref().or(self.finished.as_ref())?;
        drawn.is_version_of(self.scene.as_ref()?).then_some(&*drawn.picture)
    }

    /// The level of detail that the picture chose for `auto`.
    pub fn auto_level(&self) -> Option<u64> {
        self.picture()?.detail
    }

    /// The last scene that could be drawn.
    pub fn last_good(&self) -> Option<&Scene> {
        self.finished.as_ref().map(|drawn| &drawn.scene)
    }

    pub fn figure_kind(&self) -> Option<FigureKind> {
        self.kind
    }

    pub fn theory(&self) -> Option<&Theory> {
        self.theory.as_ref()
    }

    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    pub fn encoder(&self, capabilities: &Capabilities) -> CellEncoder {
        CellEncoder::new(capabilities, self.kind.map_or(Medium::Lines, |kind| kind.medium).into())
    }
}

impl BackgroundWork for Preview {
    fn collect(&mut self, _: &Context) -> Vec<Effect> {
        let mut changed = false;
        if let Some(theory) = self.theory_worker.collect() {
            self.theory = theory.ok();
            changed = true;
        }
        if let Some(built) = self.builder.collect() {
            self.kind = built.clone().ok();
            self.failure = built.err();
            changed = true;
        }
        while let Some(drawn) = self.painter.collect() {
            self.is_stale = true;
            changed = true;
            match drawn {
                Ok(drawn) if drawn.quality == Quality::Draft => self.draft = Some(drawn),
                Ok(drawn) => {
                    self.finished = Some(drawn);
                    self.draft = None;
                }
                Err(error) => self.failure = Some(error),
            }
        }
        Effect::redraw_if(changed)
    }

    fn refresh(&mut self, context: &Context) {
        let (scene, growth) = context.stage();
        self.want(&scene, growth, context.picture.as_size(), context);
    }

    fn is_busy(&self) -> bool {
        self.builder.is_busy() || self.painter.is_busy() || self.theory_worker.is_busy()
    }
}

impl CellPicture {
    /// The origin for the cells of `viewport`. It moves with a pan, which lets the terminal scroll.
    fn origin_for(&self, viewport: &Viewport) -> (i64, i64) {
        let (right, down) = viewport.panned_from(&self.viewport).unwrap_or_default();
        let (across, tall) = self.encoder.pixels_in(Size::new(1, 1));
        (
            self.origin.0 + right as i64 / i64::from(across),
            self.origin.1 + down as i64 / i64::from(tall),
        )
    }
}
