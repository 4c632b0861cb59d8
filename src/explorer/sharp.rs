//! The picture in real pixels, which takes the place of the cells whenever the keys rest.
//!
//! One worker renders the scene. Another adds the marks and cuts the result into tiles, so that a
//! crosshair or a dialog never has the figure computed again. Wherever there is no tile that is up
//! to date, the cells show.

mod frame;
mod marks;

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use ratatui::layout::Rect;

use self::marks::InsetPicture;
use super::{
    background::BackgroundWork,
    context::Context,
    effect::Effect,
    message::Message,
    overlay::Overlay,
    proof::Proof,
    worker::{Wake, Worker},
};
use crate::{
    error::Error,
    scene::Scene,
    terminal::{
        capabilities::Capabilities,
        graphics::{
            ImageTarget,
            canvas::{Canvas, CanvasRequest},
            tiling::{Opening, Sheet, Tiling},
        },
    },
};

/// How long the picture must stay the same before it is rendered. A held key repeats faster.
const REST: Duration = Duration::from_millis(100);
/// The most bytes of a picture, unless it has more than [`USUAL_PIXELS`].
const MAX_BYTES: usize = 900_000;
/// The pixels of a window of 120×40 cells, each 9×18.
const USUAL_PIXELS: usize = 1080 * 720;

/// The picture in real pixels, and the background workers that make it.
#[derive(Default)]
pub struct SharpPicture {
    /// Whether the person wants real pixels. This is kept even on a terminal that shows no images.
    is_on: bool,
    renderer: Worker<Canvas>,
    cutter: Worker<CutPicture>,
    request: Option<SharpRequest>,
    /// When to start rendering the request, if that is still to do.
    due: Option<Instant>,
    stage: Stage,
    /// The last canvas and the last tiles. Each is of an earlier request until its stage is reached.
    canvas: Option<Arc<Canvas>>,
    cut: Option<CutPicture>,
    bytes_a_second: Option<usize>,
    failure: Option<Error>,
}

/// How far the present request has come on its way to the screen.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    #[default]
    Wanted,
    Rendered,
    Cut,
    Sent,
}

/// Everything that decides the pixels of the picture itself.
#[derive(Clone, PartialEq)]
struct SharpRequest {
    scene: Scene,
    growth: f64,
    /// The page of an export, which is drawn instead of the scene.
    proof: Option<Arc<Proof>>,
    area: Rect,
    target: ImageTarget,
    capabilities: Capabilities,
}

/// A canvas as tiles, with what else they were made from.
#[derive(Clone)]
struct CutPicture {
    tiling: Tiling,
    overlay: Overlay,
    inset: Option<Arc<InsetPicture>>,
    opening: Opening,
    max_bytes: usize,
}

impl SharpPicture {
    pub fn new(is_on: bool) -> Self {
        Self { is_on, ..Self::default() }
    }

    pub fn is_on(&self) -> bool {
        self.is_on
    }

    pub fn toggle(&mut self, capabilities: &Capabilities) -> Vec<Effect> {
        let target = ImageTarget::new(capabilities);
        // A terminal that has not answered yet may still turn out to show images.
        if target.is_ok() || !capabilities.answered {
            self.is_on = !self.is_on;
        }
        let Err(reason) = target else { return Vec::new() };
        let text = format!("No real pixels here, so these are cells: {reason}.");
        vec![Effect::Say(Message::warning(text))]
    }

    /// Drops the work and the tiles of any other request. The next step of a playback or a dive
    /// does not wait for a rest, and the step before stays in view for as long as they run.
    fn want(&mut self, request: Option<SharpRequest>, is_playing: bool) {
        if !is_playing && !self.is_cut() {
            self.cut = None;
        }
        if request == self.request {
            return;
        }
        let place = |request: &SharpRequest| (request.area, request.target);
        if !is_playing || request.as_ref().map(place) != self.request.as_ref().map(place) {
            self.cut = None;
        }
        self.renderer.cancel();
        self.cutter.cancel();
        self.stage = Stage::Wanted;
        self.failure = None;
        let rest = if is_playing { Duration::ZERO } else { REST };
        self.due = request.is_some().then(|| Instant::now() + rest);
        self.request = request;
    }

    fn render_if_due(&mut self, wake: &Wake) {
        if self.due.take_if(|due| *due <= Instant::now()).is_none() {
            return;
        }
        let Some(SharpRequest { scene, growth, proof, area, target, capabilities }) =
            self.request.clone()
        else {
            return;
        };
        let wanted = CanvasRequest { cells: area.as_size(), cell: target.cell, growth };
        let previous = self.canvas.clone();
        self.renderer.start(wake, move |job| {
            let previous = previous.as_ref().map(|canvas| &canvas.picture);
            match proof {
                Some(proof) => proof.canvas(wanted, previous, job),
                None => Canvas::render(&scene, wanted, &capabilities, previous, job),
            }
        });
    }

    /// Has the canvas cut again if the tiles no longer suit what is over it, or the link. A cut
    /// that is under way is left to finish, or a held key would never see one.
    fn cut_for(&mut self, opening: &Opening, overlay: Overlay, wake: &Wake) {
        let (Some(request), Some(canvas)) = (self.request.clone(), self.canvas.clone()) else {
            return;
        };
        if self.stage < Stage::Rendered || self.cutter.is_busy() || self.failure.is_some() {
            return;
        }
        let mark_colors = marks::colors(&overlay);
        let max_bytes = self.max_bytes();
        let reusable = self.cut.clone().filter(|cut| {
            self.is_cut() && marks::colors(&cut.overlay) == mark_colors && !self.can_improve()
        });
        if reusable.as_ref().is_some_and(|cut| cut.opening == *opening && cut.overlay == overlay) {
            return;
        }
        let old_inset =
            self.cut.as_ref().and_then(|cut| cut.inset.clone()).filter(|_| self.is_cut());
        let opening = opening.clone();
        self.cutter.start(wake, move |job| {
            let SharpRequest { target, capabilities, .. } = &request;
            let inset = match &overlay.inset {
                Some(inset) => match old_inset.filter(|old| old.is_of(inset)) {
                    Some(same) => Some(same),
                    None => {
                        Some(Arc::new(InsetPicture::render(inset, &canvas, capabilities, job)?))
                    }
                },
                None => None,
            };
            let pixels = marks::draw(&canvas, &overlay.marks, inset.as_deref(), target.background);
            let sheet =
                Sheet { pixels: &pixels, opening: &opening, target, mark_colors: &mark_colors };
            let (tiling, max_bytes) = match reusable {
                Some(old) => (old.tiling.updated(&sheet, job)?, old.max_bytes),
                None => (Tiling::fitted(&sheet, max_bytes, job)?, max_bytes),
            };
            Ok(CutPicture { tiling, overlay, inset, opening, max_bytes })
        });
    }

    /// Whether the tiles are those of the present request.
    fn is_cut(&self) -> bool {
        self.stage >= Stage::Cut
    }

    /// What the link carries in a second, within the limit for a picture of this size.
    fn max_bytes(&self) -> usize {
        self.byte_limit().min(self.bytes_a_second.unwrap_or(usize::MAX))
    }

    fn byte_limit(&self) -> usize {
        let pixels = self.canvas.as_ref().map_or(0, |canvas| canvas.pixels.pixels().len());
        (MAX_BYTES as f64 * (pixels as f64 / USUAL_PIXELS as f64).max(1.0)) as usize
    }

    /// Whether the link has proved so much faster than was thought that a better cut is due.
    fn can_improve(&self) -> bool {
        self.cut.as_ref().is_some_and(|cut| {
            let is_much_faster = self.max_bytes() > cut.max_bytes.saturating_mul(2)
                || self.max_bytes() == self.byte_limit() && cut.max_bytes < self.byte_limit();
            self.is_cut() && self.failure.is_none() && is_much_faster && !cut.tiling.is_best()
        })
    }

    /// Takes in the link's speed. Says whether that now allows a better picture.
    pub fn measure_link(&mut self, bytes_a_second: Option<usize>) -> bool {
        let could_improve = self.can_improve();
        self.bytes_a_second = bytes_a_second;
        self.can_improve() && !could_improve
    }

    /// When the rest will be over, if one is being waited for.
    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    /// Notes that the terminal has been sent a whole frame, with all the tiles that there are.
    pub fn mark_sent(&mut self) {
        if self.stage == Stage::Cut {
            self.stage = Stage::Sent;
        }
    }

    /// How the rendering is going, if it is taking a while.
    pub fn progress(&self) -> Option<String> {
        Some(format!("sharpening {:.0}%", 100.0 * self.renderer.progress()?))
    }

    /// How the rendering is going or how long it took, if there are real pixels to speak of.
    pub fn activity(&self) -> Option<String> {
        if let Some(progress) = self.progress() {
            return Some(progress);
        }
        let reduced = if self.cut.as_ref()?.tiling.is_coarse() { "reduced, " } else { "" };
        Some(format!("{reduced}{} ms", self.canvas.as_ref()?.took.as_millis().max(1)))
    }

    /// Whether the present request's tiles are still to be made or sent.
    pub fn is_pending(&self) -> bool {
        self.request.is_some() && self.stage < Stage::Sent && self.failure.is_none()
    }
}

impl BackgroundWork for SharpPicture {
    fn collect(&mut self, _: &Context) -> Vec<Effect> {
        let outcome = if let Some(rendered) = self.renderer.collect() {
            rendered.map(|canvas| {
                self.canvas = Some(Arc::new(canvas));
                self.stage = Stage::Rendered;
            })
        } else if let Some(cut) = self.cutter.collect() {
            cut.map(|cut| {
                self.cut = Some(cut);
                self.stage = Stage::Cut;
            })
        } else {
            return Vec::new();
        };
        if let Err(error) = outcome {
            self.failure = Some(error);
            self.cut = None;
        }
        vec![Effect::Redraw]
    }

    fn refresh(&mut self, context: &Context) {
        let Context { capabilities, picture: area, .. } = context;
        let can_show = !area.is_empty() && !context.shows_data && !context.preview.has_failed;
        let target = ImageTarget::new(capabilities).ok().filter(|_| self.is_on && can_show);
        let request = target.map(|target| {
            let (scene, growth) = context.stage();
            let (proof, capabilities) = (context.proof.clone(), capabilities.clone());
            SharpRequest { scene, growth, proof, area: *area, target, capabilities }
        });
        self.want(request, context.is_animated);
        // The cells come first.
        if !context.preview.is_busy {
            self.render_if_due(&context.wake);
        }
    }

    /// Only rendering has progress to show. Cutting does not.
    fn is_busy(&self) -> bool {
        self.renderer.is_busy()
    }
}
