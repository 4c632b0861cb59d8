//! The file browser. A file of several entries is browsed like the gallery.

mod completion;
mod contents;

use std::{
    fs,
    path::{Path, PathBuf, is_separator},
};

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

pub use self::contents::{PathContents, load};
use crate::{
    error::Error,
    explorer::{
        action::Action,
        document::{SceneState, UndoGroup},
        effect::Effect,
        intent::Intent,
        naming,
        widgets::{
            hint::Hint,
            picker::{Picker, PickerItem},
            text, theme,
        },
        worker::{Wake, Worker},
    },
    files::{
        open::{Entry, Opened},
        paths,
    },
    parameter::Step,
};

/// What a line of the browser leads to.
enum LineTarget {
    Path(PathBuf),
    Entry(Box<Entry>),
}

/// The dialog that opens a file, or one entry of a file.
pub struct Browser {
    /// The folder or file whose contents are listed.
    place: PathBuf,
    lists_entries: bool,
    picker: Picker<LineTarget>,
    loader: Worker<(PathBuf, PathContents)>,
    failure: Option<Error>,
    /// The names that the typed path could become, after Tab has found several.
    choices: Vec<String>,
    wake: Wake,
}

impl Browser {
    /// A browser that lists `place`. It reads that first, unless its `entries` are given.
    pub fn new(place: &Path, entries: Option<Vec<Entry>>, wake: &Wake) -> Self {
        let place = naming::full_path(place);
        let mut browser = Self {
            place: place.clone(),
            lists_entries: false,
            picker: Picker::new(Vec::new()),
            loader: Worker::default(),
            failure: None,
            choices: Vec::new(),
            wake: wake.clone(),
        };
        browser.picker.begin_search();
        match entries {
            Some(read) => browser.loader.start(wake, |_| Ok((place, PathContents::Entries(read)))),
            None => browser.visit(place),
        }
        browser
    }

    pub fn is_busy(&self) -> bool {
        self.loader.is_busy()
    }

    pub fn handle(&mut self, intent: &Intent) -> Vec<Effect> {
        self.failure = None;
        self.choices.clear();
        match intent {
            Intent::Act(Action::Back) => return vec![Effect::CloseDialog],
            Intent::Act(Action::Accept) => return self.accept(),
            Intent::Act(Action::Focus(Step::Up)) => self.complete(),
            Intent::Click(position, area) => {
                self.picker.handle(&Intent::Click(*position, self.areas(*area).1));
            }
            _ => {
                self.picker.handle(intent);
            }
        }
        self.peek()
    }

    /// Takes in what has been read, if anything.
    pub fn collect(&mut self) -> Vec<Effect> {
        let mut effects = match self.loader.collect() {
            None => return Vec::new(),
            Some(Ok((path, contents))) => self.enter(path, contents),
            Some(Err(error)) => {
                self.failure = Some(error);
                Vec::new()
            }
        };
        effects.push(Effect::Redraw);
        effects
    }

    /// Lists the `contents` of `path`, or opens them if they leave nothing to choose.
    fn enter(&mut self, path: PathBuf, contents: PathContents) -> Vec<Effect> {
        let lists_entries = matches!(contents, PathContents::Entries(_));
        let mut items: Vec<PickerItem<LineTarget>> = match contents {
            PathContents::Data(subject) => {
                return vec![Effect::CloseDialog, Effect::OpenData(Box::new(subject), path)];
            }
            PathContents::Entries(entries) => match &entries[..] {
                [only] if only.scene.is_ok() => return opened(only),
                _ => entries.into_iter().map(entry_item).collect(),
            },
            PathContents::Folder(found) => found.into_iter().map(path_item).collect(),
        };
        if let Some(parent) = path.parent() {
            items.insert(0, PickerItem::new("../", LineTarget::Path(parent.into())));
        }

        let came_from = std::mem::replace(&mut self.place, path);
        // What was typed while the first folder was being read still counts.
        let query = match self.picker.query() {
            Some(typed) if came_from == self.place => typed.to_owned(),
            _ => String::new(),
        };
        self.picker = Picker::new(items);
        self.lists_entries = lists_entries;
        self.picker.handle(&Intent::Paste(query));
        if self.picker.query() == Some("") {
            self.picker.select(|item| item.label != "../");
            let is_origin = |path: &PathBuf| *path == came_from && path.starts_with(&self.place);
            self.picker
                .select(|item| matches!(&item.value, LineTarget::Path(path) if is_origin(path)));
        }
        self.peek()
    }

    fn accept(&mut self) -> Vec<Effect> {
        match (self.typed_path(), self.picker.current().map(|item| &item.value)) {
            (Some(path), _) => self.visit(path),
            (None, Some(LineTarget::Path(path))) => self.visit(path.clone()),
            (None, Some(LineTarget::Entry(entry))) => return opened(entry),
            (None, None) => {}
        }
        Vec::new()
    }

    /// Completes what has been typed. If no name starts that way, it takes the one under the cursor.
    fn complete(&mut self) {
        let typed = self.picker.query().unwrap_or_default();
        let is_path = !self.lists_entries && !typed.is_empty();
        match is_path.then(|| completion::complete(typed, &self.place)).flatten() {
            Some(completion) => {
                self.picker.set_query(&completion.text);
                if completion.names.len() > 1 {
                    self.choices = completion.names;
                }
            }
            None => {
                if let Some(label) = self.picker.current().map(|item| item.label.clone()) {
                    self.picker.set_query(&label);
                    self.picker.select(|item| item.label == label);
                }
            }
        }
    }

    /// The query, if it is a path rather than something to search for.
    fn typed_path(&self) -> Option<PathBuf> {
        let typed = self.picker.query()?.trim().trim_matches(['"', '\'']);
        let path = self.place.join(paths::expand(typed));
        let is_path = !self.lists_entries
            && !typed.is_empty()
            && (typed.contains(is_separator) || path.exists());
        is_path.then(|| fs::canonicalize(&path).unwrap_or(path))
    }

    fn visit(&mut self, path: PathBuf) {
        self.loader.start(&self.wake, move |_| Ok((path.clone(), load(&path)?)));
    }

    fn entry(&self) -> Option<&Entry> {
        match &self.picker.current()?.value {
            LineTarget::Entry(entry) => Some(entry),
            LineTarget::Path(_) => None,
        }
    }

    /// Asks for the scene under the cursor to be previewed, if there is one.
    fn peek(&self) -> Vec<Effect> {
        let Some(Entry { scene: Ok(scene), .. }) = self.entry() else { return Vec::new() };
        vec![Effect::Change(Some(UndoGroup::Peeking), Box::new(SceneState::listed(scene)))]
    }

    pub fn draw(&self, area: Rect, cells: &mut Buffer) {
        let (head, list, foot) = self.areas(area);
        let place = text::wrap(
            &self.place.display().to_string(),
            usize::from(area.width).saturating_sub(2),
        );
        let place = &place[place.len().saturating_sub(head.height.into())..];
        text::draw(
            place.iter().flat_map(|line| text::paragraph(line, area.width, theme::ACCENT)),
            head,
            cells,
        );
        let (remark, style) = self.remark();
        let is_path = self.typed_path().is_some() && self.picker.current().is_none();
        self.picker.draw(if is_path { text::split_head(list, 1).0 } else { list }, true, cells);
        text::draw(
            text::elided(text::paragraph(&remark, area.width, style), foot.height),
            foot,
            cells,
        );
    }

    /// The areas of the current path, the list and the remark below it.
    fn areas(&self, area: Rect) -> (Rect, Rect, Rect) {
        let rows = |words: &str| text::paragraph(words, area.width, Style::new()).len();
        let (head, rest) = text::split_head(area, rows(&self.place.display().to_string()).min(2));
        let (list, foot) =
            text::split_foot(rest, rows(&self.remark().0).min(usize::from(rest.height) / 2));
        (head, list, foot)
    }

    fn remark(&self) -> (String, Style) {
        let refusal = self.entry().and_then(|entry| entry.scene.as_ref().err());
        match (self.failure.as_ref().or(refusal), self.entry()) {
            _ if self.is_busy() => ("Reading…".into(), theme::FAINT),
            _ if !self.choices.is_empty() => (self.choices.join("  "), Style::new()),
            (Some(error), _) => (error.to_string(), theme::FAILURE),
            (None, Some(entry)) => (entry.warnings.join("; "), theme::WARNING),
            (None, None) => {
                ("Scenes, other programs' files, images and series open here.".into(), theme::FAINT)
            }
        }
    }

    pub fn hints() -> Vec<Hint> {
        vec![
            Hint::new(&Action::VERTICAL, "move"),
            Hint::new(&[Action::Accept], "open"),
            Hint::plain("type", "a name or a path"),
            Hint::new(&[Action::Focus(Step::Up)], "complete"),
            Hint::new(&[Action::Back], "cancel"),
        ]
    }
}

fn opened(entry: &Entry) -> Vec<Effect> {
    let Ok(scene) = entry.scene.clone() else { return Vec::new() };
    let opened = Opened { scene, warnings: entry.warnings.clone() };
    vec![Effect::CloseDialog, Effect::Open(Box::new(opened))]
}

fn entry_item(entry: Entry) -> PickerItem<LineTarget> {
    let note = if entry.scene.is_ok() { "" } else { "refused" }.into();
    PickerItem { note, ..PickerItem::new(entry.name.clone(), LineTarget::Entry(Box::new(entry))) }
}

fn path_item(found: (bool, PathBuf)) -> PickerItem<LineTarget> {
    PickerItem::new(path_label(&found), LineTarget::Path(found.1))
}

/// The name of a file, or that of a folder with a slash after it.
fn path_label((is_folder, path): &(bool, PathBuf)) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if *is_folder { format!("{name}/") } else { name.into_owned() }
}
