//! The sidebar's panels, one file each.

mod editor;
mod gallery;
pub mod measure;

use clap::ValueEnum;
use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Span},
};

pub use self::measure::{MeasurePanel, OpenData};
use self::{
    editor::{Editor, Topic},
    gallery::Gallery,
};
use super::{
    background::BackgroundWork,
    context::Context,
    document::{Document, SceneState},
    effect::Effect,
    intent::{Intent, Mode, Response},
    preview::Preview,
    tabs::Panel,
    widgets::{hint::Hint, text, theme},
};
use crate::{scene::Scene, terminal::capabilities::Capabilities};

/// The state of all four panels, and which of them is on show.
pub struct Panels {
    pub current: Panel,
    pub gallery: Gallery,
    pub parameters: Editor,
    style: Editor,
    pub measure: MeasurePanel,
}

/// What a panel reads while it is drawn.
#[derive(Clone, Copy)]
pub struct PanelContext<'a> {
    pub scene: &'a Scene,
    pub preview: &'a Preview,
    pub capabilities: &'a Capabilities,
    pub focused: bool,
}

impl Panels {
    pub fn new(scene: &Scene) -> Self {
        Self {
            current: Panel::Parameters,
            gallery: Gallery::new(scene),
            parameters: Editor::new(Topic::Figure),
            style: Editor::new(Topic::Look),
            measure: MeasurePanel::default(),
        }
    }

    /// Brings the forms and the subject to measure up to date with `state`.
    pub fn follow(&mut self, state: &SceneState) {
        self.parameters.follow(&state.scene);
        if self.current == Panel::Style {
            self.style.follow(&state.scene);
        }
        self.measure.follow(&state.scene, state.target());
    }

    pub fn mode(&self) -> Mode {
        match self.current {
            Panel::Gallery => self.gallery.mode(),
            Panel::Parameters => self.parameters.mode(),
            Panel::Style => self.style.mode(),
            Panel::Measure => self.measure.mode(),
        }
    }

    /// `auto_level` is the level of detail that the picture chose for `auto`.
    pub fn handle(
        &mut self,
        intent: &Intent,
        document: &mut Document,
        auto_level: Option<u64>,
    ) -> Response {
        match self.current {
            Panel::Gallery => self.gallery.handle(intent, document),
            Panel::Parameters => self.parameters.handle(intent, document, auto_level),
            Panel::Style => self.style.handle(intent, document, auto_level),
            Panel::Measure => self.measure.handle(intent),
        }
    }

    pub fn hints(&self) -> Vec<Hint> {
        match self.current {
            Panel::Gallery => self.gallery.hints(),
            Panel::Parameters => self.parameters.hints(),
            Panel::Style => self.style.hints(),
            Panel::Measure => self.measure.hints(),
        }
    }

    pub fn draw(&self, context: PanelContext, area: Rect, cells: &mut Buffer) {
        match self.current {
            Panel::Gallery => self.gallery.draw(context, area, cells),
            Panel::Parameters => self.parameters.draw(context, area, cells),
            Panel::Style => self.style.draw(context, area, cells),
            Panel::Measure => self.measure.draw(context.focused, area, cells),
        }
    }

    pub fn draw_tabs(&self, focused: bool, area: Rect, cells: &mut Buffer) {
        let tab = |&panel: &Panel| match (panel == self.current, focused) {
            (true, true) => Span::styled(panel.tab(), theme::HEADING.patch(theme::SELECTED)),
            (true, false) => Span::styled(panel.tab(), theme::HEADING),
            (false, _) => Span::styled(panel.tab(), theme::FAINT),
        };
        text::draw([Panel::value_variants().iter().map(tab).collect::<Line>()], area, cells);
    }
}

impl BackgroundWork for Panels {
    fn collect(&mut self, _: &Context) -> Vec<Effect> {
        Effect::redraw_if(self.measure.collect())
    }

    fn refresh(&mut self, context: &Context) {
        self.follow(&context.state);
        // The picture comes first: measuring waits until it is done.
        if self.current == Panel::Measure && !context.preview.is_busy {
            self.measure.count(&context.wake);
        }
    }

    fn is_busy(&self) -> bool {
        self.measure.is_busy()
    }
}
