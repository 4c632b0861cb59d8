//! The sidebar's panels, one file each.

mod editor;
mod gallery;
mod measure;

use clap::ValueEnum;
use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Span},
};

pub use self::measure::OpenData;
use self::{
    editor::{Editor, Topic},
    gallery::Gallery,
    measure::MeasurePanel,
};
use super::{
    document::{Document, SceneState},
    intent::{Intent, Mode, Response},
    preview::Preview,
    tabs::Panel,
    widgets::{hint::Hint, text, theme},
    worker::Wake,
};
use crate::scene::Scene;

/// The state of all four panels, and which of them is on show.
pub struct Panels {
    pub current: Panel,
    pub gallery: Gallery,
    parameters: Editor,
    style: Editor,
    pub measure: MeasurePanel,
}

/// What a panel reads while it is drawn.
#[derive(Clone, Copy)]
pub struct PanelContext<'a> {
    pub scene: &'a Scene,
    pub preview: &'a Preview,
    pub focused: bool,
}

impl Panels {
    pub fn new(scene: &Scene, wake: &Wake) -> Self {
        Self {
            current: Panel::Parameters,
            gallery: Gallery::new(scene),
            parameters: Editor::new(Topic::Figure),
            style: Editor::new(Topic::Look),
            measure: MeasurePanel::new(wake),
        }
    }

    pub fn refresh(&mut self, state: &SceneState, may_measure: bool) {
        self.parameters.follow(&state.scene);
        self.measure.refresh(&state.scene, state.target(), may_measure);
    }

    pub fn mode(&self) -> Mode {
        match self.current {
            Panel::Gallery => self.gallery.mode(),
            Panel::Parameters => self.parameters.mode(),
            Panel::Style => self.style.mode(),
            Panel::Measure => self.measure.mode(),
        }
    }

    pub fn handle(
        &mut self,
        intent: &Intent,
        document: &mut Document,
        preview: &Preview,
    ) -> Response {
        self.parameters.follow(document.scene());
        match self.current {
            Panel::Gallery => self.gallery.handle(intent, document),
            Panel::Parameters => self.parameters.handle(intent, document, preview),
            Panel::Style => self.style.handle(intent, document, preview),
            Panel::Measure => self.measure.handle(intent),
        }
    }

    /// The key and the row under the cursor of the Parameters panel, if that is on show.
    pub fn parameter_cursor(&self, scene: &Scene) -> Option<(&'static str, Option<usize>)> {
        (self.current == Panel::Parameters).then(|| self.parameters.cursor_place(scene))?
    }

    pub fn hints(&self, scene: &Scene) -> Vec<Hint> {
        match self.current {
            Panel::Gallery => self.gallery.hints(),
            Panel::Parameters => self.parameters.hints(scene),
            Panel::Style => self.style.hints(scene),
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

/// The dimension, the size of the figure, and how the dimension is obtained.
fn theory_lines(preview: &Preview, width: u16) -> Vec<Line<'static>> {
    let Some(theory) = preview.theory() else { return Vec::new() };
    let dimension =
        theory.dimension.map(|d| format!("D {d}, {}", d.certainty.name().replace('-', " ")));
    let headline: Vec<String> = dimension.into_iter().chain(theory.tally.clone()).collect();
    let mut lines = text::paragraph(&headline.join(" · "), width, theme::ACCENT);
    lines.extend(text::paragraph(&theory.derivation, width, theme::FAINT).into_iter().take(3));
    lines
}
