//! The presets by family, the user's own scenes, and runs that were cut off.

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use super::Context;
use crate::{
    error::Result,
    explorer::{
        action::Action,
        document::{Document, SceneState},
        hints::Hint,
        history::UndoGroup,
        keymap::{Intent, Mode, Response},
        widgets::{
            picker::{Picker, PickerItem},
            text, theme,
        },
    },
    families,
    files::{config::resume, library},
    scene::{Scene, presets},
};

/// A rule and the sentence on the scene.
const FOOT_ROWS: usize = 6;

/// The panel that lists scenes, and previews the one under the cursor.
pub struct Gallery {
    picker: Picker<Result<Scene>>,
}

impl Gallery {
    /// Opens at `scene`, if that is listed.
    pub fn new(scene: &Scene) -> Self {
        let mut picker = Picker::new(items());
        picker
            .select(|item| item.value.as_ref().is_ok_and(|listed| listed.title() == scene.title()));
        picker.select(|item| item.value.as_ref() == Ok(scene));
        Self { picker }
    }

    /// Lists the user's scenes anew, unless a search is under way.
    pub fn reload(&mut self, scene: &Scene) {
        if self.mode() == Mode::Commands {
            *self = Self::new(scene);
        }
    }

    pub fn begin_search(&mut self) {
        self.picker.begin_search();
    }

    pub fn mode(&self) -> Mode {
        if self.picker.query().is_some() { Mode::Typing } else { Mode::Commands }
    }

    /// Enter is passed on, so that the explorer moves to the picture.
    pub fn handle(&mut self, intent: &Intent, document: &mut Document) -> Response {
        let before = self.picker.index();
        let was_searching = self.mode() == Mode::Typing;
        let response = match intent {
            Intent::Act(Action::Back) if was_searching => {
                self.picker.end_search();
                return Response::Taken;
            }
            Intent::Act(Action::Accept)
                if self.picker.current().is_none_or(|item| item.value.is_err()) =>
            {
                return Response::Taken;
            }
            Intent::Act(Action::Accept | Action::Focus(_)) => {
                self.picker.end_search();
                Response::Passed
            }
            _ => self.picker.handle(intent),
        };
        if let Some(Ok(scene)) = self.picker.current().map(|item| &item.value) {
            // Enter on the scene that is being explored keeps what was done to it.
            let is_other = scene.title() != document.scene().title();
            let is_chosen = *intent == Intent::Act(Action::Accept) && (is_other || was_searching);
            if self.picker.index() != before || is_chosen {
                let mut scene = scene.clone();
                scene.forget_figure();
                document.replace(Some(UndoGroup::Browsing), SceneState::new(scene));
            }
        }
        response
    }

    pub fn draw(&self, context: Context, area: Rect, cells: &mut Buffer) {
        let (list, foot) = text::split_foot(area, FOOT_ROWS.min(usize::from(area.height) / 3));
        self.picker.draw(list, context.focused, cells);
        let (words, style) = match self.picker.current().map(|item| &item.value) {
            Some(Ok(scene)) => (scene.description().to_owned(), Style::new()),
            Some(Err(error)) => (error.to_string(), theme::FAILURE),
            None => return,
        };
        let lines =
            [vec![text::rule(area.width)], text::paragraph(&words, area.width, style)].concat();
        text::draw(text::elided(lines, foot.height), foot, cells);
    }

    pub fn hints(&self) -> Vec<Hint> {
        let last = match self.mode() {
            Mode::Typing => Hint::new(&[Action::Back], "end search"),
            Mode::Commands => Hint::new(&[Action::Search], "search"),
        };
        vec![Hint::new(&Action::VERTICAL, "browse"), Hint::new(&[Action::Accept], "explore"), last]
    }
}

fn items() -> Vec<PickerItem<Result<Scene>>> {
    let item = |group: &str, name: &str, scene: Result<Scene>| PickerItem {
        group: group.into(),
        keywords: format!("{name} {}", scene.as_ref().map_or("", |scene| scene.family().name)),
        ..PickerItem::new(scene.as_ref().map_or(name, Scene::title).to_owned(), scene)
    };
    let saved = library::entries().into_iter().map(|entry| item("Saved", &entry.name, entry.scene));
    let presets = presets::ALL.iter().map(|preset| {
        let scene = preset.scene();
        item(scene.family().title, preset.name, Ok(scene))
    });
    let blanks = families::ALL.iter().map(|&family| PickerItem {
        note: "new".into(),
        ..item("Start from a family's defaults", family.name, Ok(Scene::new(family)))
    });
    let interrupted = resume::State::interrupted().into_iter().map(|state| PickerItem {
        note: "interrupted".into(),
        ..item("Interrupted runs", "interrupted", Scene::from_toml(&state.scene))
    });
    saved.chain(presets).chain(blanks).chain(interrupted).collect()
}
