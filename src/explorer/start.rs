//! How a run begins, and the state that it leaves for the next.

use std::path::{self, PathBuf};

use clap::ValueEnum;
use ratatui::layout::Size;

use super::{
    Explorer,
    controls::Controls,
    dialogs::{self, Browser, Dialog, PathContents},
    document::{DepthMode, Document, SceneState},
    finding::Finder,
    glyph_choice::GlyphChoice,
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
    /// Whether real pixels are switched on, as the last run left them.
    pub(super) pixels: bool,
    warnings: Vec<String>,
}

/// What is in front when the explorer opens.
enum FirstView {
    Picture(Panel, Sidebar),
    Data(Subject, PathBuf),
    /// The file browser at a folder, or at a file whose entries have been read.
    Browser(PathBuf, Option<Vec<Entry>>),
}

impl Startup {
    pub fn gallery() -> Self {
        Self::with_first_preset(FirstView::Picture(Panel::Gallery, Sidebar::Focused))
    }

    pub fn scene(scene: Scene, warnings: Vec<String>) -> Self {
        let first_view = FirstView::Picture(Panel::Parameters, Sidebar::Shown);
        Self { state: SceneState::new(scene), first_view, glyphs: None, pixels: false, warnings }
    }

    /// Keeps the depth as it is, as setting it in the form does.
    pub fn pin_depth(&mut self) {
        self.state.depth = DepthMode::Pinned;
    }

    /// At whatever `path` holds: a scene, data to measure, or a choice for the file browser.
    pub fn at_path(path: PathBuf) -> Result<Self> {
        let first_view = match dialogs::load(&path)? {
            PathContents::Data(subject) => FirstView::Data(subject, path::absolute(&path)?),
            PathContents::Entries(entries) => match <[_; 1]>::try_from(entries) {
                Ok([only]) => return Ok(Self::scene(only.scene?, only.warnings)),
                Err(entries) => FirstView::Browser(path, Some(entries)),
            },
            PathContents::Folder(_) => FirstView::Browser(path, None),
        };
        Ok(Self::with_first_preset(first_view))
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
    pub(super) fn new(
        start: Startup,
        mut capabilities: Capabilities,
        size: Size,
        wake: Wake,
    ) -> Self {
        let panels = Panels::new(&start.state.scene);
        let mut controls = Controls { size, sidebar: Sidebar::Shown, panels, dialog: None };
        match start.first_view {
            FirstView::Picture(panel, sidebar) => {
                controls.panels.current = panel;
                controls.sidebar = sidebar;
            }
            FirstView::Data(subject, path) => controls.open_data(subject, path, &start.state.scene),
            FirstView::Browser(path, entries) => {
                controls.dialog = Some(Dialog::Open(Browser::new(&path, entries, &wake)));
            }
        }
        let mut glyphs = GlyphChoice::default();
        if let Some(name) = start.glyphs {
            glyphs.choose(Glyphs::from_str(&name, true).ok(), &mut capabilities);
        }
        Self {
            capabilities,
            document: Document::new(start.state),
            playback: None,
            controls,
            preview: Preview::default(),
            sharp: SharpPicture::new(start.pixels),
            steering: Steering::default(),
            finder: Finder::default(),
            writer: FileWriter::default(),
            message: Message::warnings(&start.warnings),
            keymap: Keymap::default(),
            glyphs,
            wake,
        }
    }

    pub(super) fn resume_state(&self, interrupted: bool) -> resume::State {
        let state = self.document.state();
        // Half-typed values may be at odds with each other, and such a scene would not open.
        let scene = match self.preview.last_good() {
            Some(last_good) if state.scene.recipe().is_err() => last_good,
            _ => &state.scene,
        };
        let Controls { panels, sidebar, .. } = &self.controls;
        let data = panels.measure.data().filter(|_| panels.current == Panel::Measure);
        resume::State {
            interrupted,
            panel: (*sidebar != Sidebar::Hidden).then(|| name_of(&panels.current)),
            glyphs: self.glyphs.name(&self.capabilities),
            pixels: self.sharp.is_on(),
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
