//! How a run begins, and the state that it leaves for the next.

use std::path::PathBuf;

use clap::ValueEnum;
use ratatui::layout::Size;

use super::{
    Explorer,
    dialogs::{self, Browser, Dialog, PathContents},
    document::{DepthMode, Document, SceneState},
    finding::Finder,
    keymap::Keymap,
    layout::Sidebar,
    message::Message,
    panels::Panels,
    preview::Preview,
    sharp::SharpPicture,
    steering::Steering,
    tabs::Panel,
    worker::Wake,
    writer::FileWriter,
};
use crate::{
    error::{Place, Result},
    files::{config::resume, open::Entry},
    measure::Subject,
    scene::{Scene, presets},
    terminal::{capabilities::Capabilities, glyphs::Glyphs, name_of},
};

/// The scene and the screen that the explorer opens with.
pub struct Startup {
    state: SceneState,
    first_view: FirstView,
    glyphs: Option<String>,
    warnings: Vec<String>,
}

/// What is in front when the explorer opens.
enum FirstView {
    Picture(Panel, Sidebar),
    Data(Subject, PathBuf),
    Entries(PathBuf, Vec<Entry>),
    Folder(PathBuf),
}

impl Startup {
    pub fn gallery() -> Self {
        Self::with_first_preset(FirstView::Picture(Panel::Gallery, Sidebar::Focused))
    }

    pub fn scene(scene: Scene, warnings: Vec<String>) -> Self {
        let first_view = FirstView::Picture(Panel::Parameters, Sidebar::Shown);
        Self { state: SceneState::new(scene), first_view, glyphs: None, warnings }
    }

    /// Keeps the depth as it is, as setting it in the form does.
    pub fn pin_depth(&mut self) {
        self.state.depth = DepthMode::Pinned;
    }

    pub fn data(subject: Subject, path: PathBuf) -> Self {
        Self::with_first_preset(FirstView::Data(subject, path))
    }

    /// In the file browser, at the entries that were read from a file.
    pub fn entries(path: PathBuf, entries: Vec<Entry>) -> Self {
        Self::with_first_preset(FirstView::Entries(path, entries))
    }

    /// In the file browser, at a folder.
    pub fn folder(path: PathBuf) -> Self {
        Self::with_first_preset(FirstView::Folder(path))
    }

    pub fn resumed(saved: resume::State) -> Result<Self> {
        let scene = Scene::from_toml(&saved.scene)
            .map_err(|error| error.at(Place::named("the saved state")))?;
        let mut start = Self { glyphs: saved.glyphs, ..Self::scene(scene, Vec::new()) };
        start.state.depth = match (saved.pinned, saved.following) {
            (true, _) => DepthMode::Pinned,
            (false, Some(resume::Following { base, zoomed })) => {
                DepthMode::Following { base: base.into(), zoomed }
            }
            (false, None) => DepthMode::Free,
        };
        start.first_view = match saved.panel.and_then(|name| Panel::from_str(&name, true).ok()) {
            Some(panel) => FirstView::Picture(panel, Sidebar::Shown),
            None => FirstView::Picture(Panel::Parameters, Sidebar::Hidden),
        };
        match saved.data.map(|path| (dialogs::load(&path), path)) {
            Some((Ok(PathContents::Data(subject)), path)) => {
                start.first_view = FirstView::Data(subject, path);
            }
            Some((Err(error), _)) => start.warnings.push(error.to_string()),
            _ => {}
        }
        Ok(start)
    }

    pub fn scene_mut(&mut self) -> &mut Scene {
        &mut self.state.scene
    }

    /// Leaves the glyphs as they are given, whatever a resumed run had chosen.
    pub fn forget_glyphs(&mut self) {
        self.glyphs = None;
    }

    /// Opens with `first_view`, and with the first preset as the scene behind it.
    fn with_first_preset(first_view: FirstView) -> Self {
        Self { first_view, ..Self::scene(presets::ALL[0].scene(), Vec::new()) }
    }
}

impl Explorer {
    pub(super) fn new(start: Startup, capabilities: Capabilities, size: Size, wake: Wake) -> Self {
        let mut explorer = Self {
            capabilities,
            size,
            panels: Panels::new(&start.state.scene, &wake),
            document: Document::new(start.state),
            playback: None,
            preview: Preview::new(&wake),
            sharp: SharpPicture::new(&wake),
            sidebar: Sidebar::Shown,
            dialog: None,
            writer: FileWriter::new(&wake),
            export_settings: dialogs::ExportSettings::default(),
            message: (!start.warnings.is_empty())
                .then(|| Message::warning(start.warnings.join("; "))),
            keymap: Keymap::default(),
            steering: Steering::new(&wake),
            finder: Finder::new(&wake),
            last_saved: None,
            is_leaving: false,
            chose_glyphs: false,
            wake,
        };
        if let Some(name) = start.glyphs {
            explorer.choose_glyphs(Glyphs::from_str(&name, true).ok());
        }
        match start.first_view {
            FirstView::Picture(panel, sidebar) => {
                explorer.panels.current = panel;
                explorer.sidebar = sidebar;
            }
            FirstView::Data(subject, path) => explorer.open_data(subject, path),
            FirstView::Entries(path, entries) => {
                let browser = Browser::with_entries(&path, entries, &explorer.wake);
                explorer.dialog = Some(Dialog::Open(browser));
            }
            FirstView::Folder(path) => {
                explorer.dialog = Some(Dialog::Open(Browser::new(&path, &explorer.wake)));
            }
        }
        explorer
    }

    pub(super) fn resume_state(&self, interrupted: bool) -> resume::State {
        let state = self.document.state();
        // Half-typed values may be at odds with each other, and such a scene would not open.
        let scene = match self.preview.last_good() {
            Some(last_good) if state.scene.recipe().is_err() => last_good,
            _ => &state.scene,
        };
        let is_on_measure = self.panels.current == Panel::Measure;
        let data = if is_on_measure { self.panels.measure.data() } else { None };
        resume::State {
            interrupted,
            panel: (self.sidebar != Sidebar::Hidden).then(|| name_of(&self.panels.current)),
            glyphs: self
                .chose_glyphs
                .then(|| self.capabilities.glyphs.value.as_ref().map_or("auto".into(), name_of)),
            pixels: self.sharp.is_on,
            pinned: state.depth == DepthMode::Pinned,
            data: data.map(|data| data.path.clone()).filter(|path| path.to_str().is_some()),
            scene: scene.to_toml(),
            following: match state.depth {
                DepthMode::Following { base, zoomed } => {
                    Some(resume::Following { base: base as u16, zoomed })
                }
                DepthMode::Pinned | DepthMode::Free => None,
            },
        }
    }
}
