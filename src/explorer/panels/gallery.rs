//! The user's own scenes, a few showpieces, the presets folded by family, and runs that were cut off.

mod listing;

use ratatui::{buffer::Buffer, layout::Rect, style::Style, text::Line};

use self::listing::{GalleryEntry, GalleryItem, Listing, Section};
use super::PanelContext;
use crate::{
    explorer::{
        action::Action,
        document::{Document, SceneState, UndoGroup},
        intent::{Intent, Mode, Response},
        widgets::{hint::Hint, picker::Picker, text, theme},
    },
    scene::Scene,
    terminal::event::Direction,
};

/// The rows for a rule and the sentence on the scene. They leave room for every heading on 24 rows.
const FOOT_ROWS: usize = 5;

/// The panel that lists scenes, and previews the one under the cursor.
pub struct Gallery {
    listing: Listing,
    picker: Picker<GalleryEntry>,
    /// The one section that is unfolded.
    open: Option<Section>,
}

impl Gallery {
    /// Opens at `scene`, if that is listed.
    pub fn new(scene: &Scene) -> Self {
        let mut gallery =
            Self { listing: Listing::read(), picker: Picker::new(Vec::new()), open: None };
        gallery.reveal(scene);
        gallery
    }

    /// Lists the user's scenes anew, unless a search is under way.
    pub fn reload(&mut self, scene: &Scene) {
        if self.mode() == Mode::Commands {
            *self = Self::new(scene);
        }
    }

    pub fn begin_search(&mut self) {
        if self.mode() == Mode::Commands {
            let shown = self.scene().cloned();
            self.picker = Picker::new(self.listing.in_full());
            self.picker.select(|item| item.value.scene.as_ref().ok() == shown.as_ref());
            self.picker.begin_search();
        }
    }

    /// Folds the list again, staying on the current scene.
    fn end_search(&mut self) {
        match self.scene().cloned() {
            Some(scene) => self.reveal(&scene),
            None => self.unfold(None),
        }
    }

    /// Puts the cursor on `scene` or else on its namesake, unfolding its section if need be.
    fn reveal(&mut self, scene: &Scene) {
        let is_namesake = |listed: &Scene| listed.title() == scene.title();
        let is_same = |listed: &Scene| listed == scene;
        for is_wanted in [&is_same as &dyn Fn(&Scene) -> bool, &is_namesake] {
            for open in [None, Some(Section::of(scene.family()))] {
                self.unfold(open);
                let leads_there = |item: &GalleryItem| {
                    !item.is_heading && item.value.scene.as_ref().is_ok_and(is_wanted)
                };
                if self.picker.select(leads_there) {
                    return;
                }
            }
        }
        self.unfold(None);
    }

    /// Lists the scenes of `open`, and folds every other section.
    fn unfold(&mut self, open: Option<Section>) {
        self.open = open;
        self.picker = Picker::new(self.listing.folded(open));
    }

    /// Unfolds the section of the heading under the cursor, and goes to the scene that it previews.
    fn enter_section(&mut self) {
        let Some(heading) = self.picker.current().map(|item| item.value.clone()) else { return };
        self.unfold(heading.section);
        self.picker.select(|item| !item.is_heading && item.value.scene == heading.scene);
    }

    /// Folds the section that the cursor is in, and goes to its heading.
    fn leave_section(&mut self) {
        let Some(section) = self.section() else { return };
        self.unfold(None);
        self.picker.select(|item| item.is_heading && item.value.section == Some(section));
    }

    fn scene(&self) -> Option<&Scene> {
        self.picker.current()?.value.scene.as_ref().ok()
    }

    fn section(&self) -> Option<Section> {
        self.picker.current()?.value.section
    }

    fn is_on_heading(&self) -> bool {
        self.picker.current().is_some_and(|item| item.is_heading)
    }

    fn is_in_open_section(&self) -> bool {
        self.open.is_some() && self.section() == self.open
    }

    pub fn mode(&self) -> Mode {
        if self.picker.query().is_some() { Mode::Typing } else { Mode::Commands }
    }

    /// Enter on a scene is passed on, so that the explorer moves to the picture.
    pub fn handle(&mut self, intent: &Intent, document: &mut Document) -> Response {
        let before = self.scene().cloned();
        let was_searching = self.mode() == Mode::Typing;
        let response = self.move_cursor(intent);
        if let Some(scene) = self.scene() {
            // Enter on the scene that is being explored keeps what was done to it.
            let is_other = scene.title() != document.scene().title();
            let is_chosen = *intent == Intent::Act(Action::Accept) && (is_other || was_searching);
            if before.as_ref() != Some(scene) || is_chosen {
                document.replace(Some(UndoGroup::Browsing), SceneState::listed(scene));
            }
        }
        response
    }

    fn move_cursor(&mut self, intent: &Intent) -> Response {
        let is_searching = self.mode() == Mode::Typing;
        match intent {
            Intent::Act(Action::Back) if is_searching => self.end_search(),
            Intent::Act(Action::Accept) if self.scene().is_none() => {}
            Intent::Act(Action::Accept | Action::Focus(_)) if is_searching => {
                self.end_search();
                return Response::Passed;
            }
            Intent::Act(Action::Accept | Action::Move(Direction::Right))
                if self.is_on_heading() =>
            {
                self.enter_section();
            }
            Intent::Act(Action::Move(Direction::Left)) if self.section().is_some() => {
                self.leave_section();
            }
            Intent::Click(position, area) if areas(*area).0.contains(*position) => {
                self.picker.handle(&Intent::Click(*position, areas(*area).0));
                match (self.is_on_heading(), self.is_in_open_section()) {
                    (true, true) => self.leave_section(),
                    (true, false) => self.enter_section(),
                    (false, _) => {}
                }
            }
            Intent::Click(..) => {}
            Intent::Paste(_) => {
                self.begin_search();
                self.picker.handle(intent);
            }
            _ => return self.picker.handle(intent),
        }
        Response::Taken
    }

    pub fn draw(&self, context: PanelContext, area: Rect, cells: &mut Buffer) {
        let (list, foot) = areas(area);
        self.picker.draw(list, context.focused, cells);
        let Some(GalleryItem { value, is_heading, .. }) = self.picker.current() else { return };
        let (words, style) = match &value.scene {
            Ok(scene) if *is_heading => (scene.family().summary.to_owned(), Style::new()),
            Ok(scene) => (scene.description().to_owned(), Style::new()),
            Err(error) => (error.to_string(), theme::FAILURE),
        };
        let lines: Vec<Line> =
            [vec![text::rule(area.width)], text::paragraph(&words, area.width, style)].concat();
        text::draw(text::elided(lines, foot.height), foot, cells);
    }

    pub fn hints(&self) -> Vec<Hint> {
        let verb = if self.is_on_heading() { "unfold" } else { "explore" };
        let mut hints =
            vec![Hint::new(&Action::VERTICAL, "browse"), Hint::new(&[Action::Accept], verb)];
        if self.is_in_open_section() {
            hints.push(Hint::new(&[Action::Move(Direction::Left)], "fold"));
        }
        hints.push(match self.mode() {
            Mode::Typing => Hint::new(&[Action::Back], "end search"),
            Mode::Commands => Hint::new(&[Action::Search], "search"),
        });
        hints
    }
}

/// The areas of the list and of the sentence below it.
fn areas(area: Rect) -> (Rect, Rect) {
    text::split_foot(area, FOOT_ROWS.min(usize::from(area.height) / 3))
}
