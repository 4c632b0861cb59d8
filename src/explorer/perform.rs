//! What each action does, when no panel or dialog has a meaning of its own for it.

use std::{io::Write, path::Path};

use clap::ValueEnum;

use super::{
    Explorer, TerminalRequest,
    action::Action,
    bindings::key_of,
    command_line,
    dialogs::{Browser, Commands, Dialog, ExportDialog, SaveDialog, TextPage, about},
    document::{DepthMode, SceneState, ViewMove},
    history::UndoGroup,
    layout::Sidebar,
    message::Message,
    naming,
    playback::Playback,
    steering::{FINE_STEP, STEP},
    tabs::Panel,
};
use crate::{
    error::{Error, Result},
    files::{
        atomic::{self, Overwrite},
        config::Config,
    },
    geometry::{Point, point},
    measure::Measurement,
    parameter::{Step, Value},
    report::{self, PlotFormat},
    terminal::{event::Direction, glyphs::Glyphs, name_of},
};

pub const ZOOM_FACTOR: f64 = 1.5;
/// The shares of the picture by which a pan and a far pan move it.
const PAN: f64 = 1.0 / 20.0;
const FAR_PAN: f64 = 1.0 / 2.0;
const TURN_DEGREES: f64 = 10.0;

impl Explorer {
    pub(super) fn perform(&mut self, action: Action) -> Option<TerminalRequest> {
        self.try_perform(action).unwrap_or_else(|error| {
            self.report(Err(error));
            None
        })
    }

    /// The match has no wildcard, so that a new action does not compile until it is handled.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn try_perform(&mut self, action: Action) -> Result<Option<TerminalRequest>> {
        if action.needs_scene() && self.shows_data() {
            return Err(Error::new("that needs a scene, and a file of data is open")
                .cure(format!("{} leads to the gallery", key_of(Action::Show(Panel::Gallery)))));
        }
        match action {
            Action::Quit => return Ok(self.quit()),
            Action::Suspend => return Ok(Some(TerminalRequest::Suspend)),
            Action::Repaint => return Ok(Some(TerminalRequest::Repaint)),
            Action::CopyPath => return self.copy_path().map(Some),
            Action::Focus(step) => self.move_focus(step),
            Action::Show(panel) => self.show(panel),
            Action::Search => {
                self.focus_on(Panel::Gallery);
                self.panels.gallery.begin_search();
            }
            Action::Accept => self.accept(),
            Action::Back if self.sidebar == Sidebar::Focused => self.leave_sidebar(),
            Action::Back if self.finder.is_busy() => self.cancel_finding(),
            Action::Back if self.is_aiming() => self.steering.crosshair = None,
            Action::Back if self.writer.is_busy() => self.writer.cancel(),
            Action::Back => {}
            Action::Sidebar if self.sidebar == Sidebar::Hidden => self.sidebar = Sidebar::Shown,
            Action::Sidebar => self.sidebar = Sidebar::Hidden,
            Action::Glyphs => {
                self.next_glyphs();
                // Glyphs that a terminal does not know may have left its screen in disorder.
                return Ok(Some(TerminalRequest::Repaint));
            }
            Action::KeepGlyphs => self.keep_glyphs()?,
            Action::WriteTable => {
                self.write_measurement("csv", |out, found| report::write_rows(out, &[found]))?;
            }
            Action::WritePlot => self.write_measurement("png", |out, found| {
                Ok(out.write_all(&report::plot(&[found], None, PlotFormat::Png)?)?)
            })?,
            Action::Help => self.dialog = Some(Dialog::Page(TextPage::help())),
            Action::Commands => self.dialog = Some(Dialog::Commands(Commands::new())),
            Action::About => self.about(),
            Action::Open => {
                self.document.end_group();
                self.dialog = Some(Dialog::Open(Browser::new(Path::new("."), &self.wake)));
            }
            Action::AddRow | Action::Remove => {
                self.note("Rows are added and removed in the Parameters panel.");
            }

            Action::Aim => self.toggle_crosshair(),
            Action::Dive => self.start_dive(),
            Action::Find(destination) => self.start_finding(destination)?,
            Action::Inset => self.toggle_inset()?,
            Action::Orbit => self.toggle_orbit()?,
            Action::Move(direction) if self.is_aiming() => self.move_crosshair(direction, STEP),
            Action::Turn(direction) if self.is_aiming() => {
                self.move_crosshair(direction, FINE_STEP);
            }
            Action::Move(direction) => self.pan(direction, PAN),
            Action::Leap(direction) => self.pan(direction, FAR_PAN),
            Action::Zoom(Step::Up) => self.zoom(ZOOM_FACTOR),
            Action::Zoom(Step::Down) => self.zoom(ZOOM_FACTOR.recip()),
            Action::Fit => self.document.change(None, SceneState::fit)?,
            Action::Turn(direction) => self.turn(None, unit(direction) * TURN_DEGREES),
            Action::Detail(step) => self.step_detail(step)?,
            Action::Pin => self.toggle_pin()?,
            Action::Reseed => self.reseed(),
            Action::Play => match &mut self.playback {
                Some(playback) => playback.toggle(),
                None => self.playback = Some(Playback::new(self.document.scene())?),
            },
            Action::Julia => self.toggle_julia()?,
            Action::Palette(step) => self.step_palette(step)?,
            Action::Undo => {
                if !self.document.undo() {
                    self.note("Nothing to undo.");
                }
            }
            Action::Redo => {
                if !self.document.redo() {
                    self.note("Nothing to redo.");
                }
            }
            Action::Export => {
                let dialog =
                    ExportDialog::new(self.document.scene().title(), &self.export_settings)?;
                self.begin(Dialog::Export(dialog));
            }
            Action::Save => {
                self.begin(Dialog::Save(SaveDialog::new(self.document.scene().title())?));
            }
            Action::Pixels => self.toggle_sharp(),
            Action::CopyCommand => {
                let command = command_line::reproducing(&self.document.state().as_seen());
                return Ok(Some(self.copy(command)));
            }
        }
        Ok(None)
    }

    pub(super) fn note(&mut self, text: impl Into<String>) {
        self.message = Some(Message::note(text));
    }

    /// Opens a dialog that acts on the scene, and ends any playback. If that was paused at a depth,
    /// the scene takes that depth, so that what is seen is what is exported.
    fn begin(&mut self, dialog: Dialog) {
        if let Some(stage) = self.playback.as_ref().and_then(Playback::paused_stage) {
            let outcome =
                self.document.change(None, |state| state.set_detail(Value::Integer(stage)));
            self.report(outcome);
        }
        self.dialog = Some(dialog);
        self.playback = None;
    }

    fn show(&mut self, panel: Panel) {
        if panel == Panel::Measure {
            self.playback = None;
        }
        self.focus_on(panel);
    }

    /// Moves the focus through the panels from left to right, and then to the picture.
    fn move_focus(&mut self, step: Step) {
        let current = self.panels.current;
        match (self.sidebar, step) {
            (Sidebar::Focused, _) => match current.beside(if step == Step::Up { 1 } else { -1 }) {
                Some(panel) => self.show(panel),
                None if self.shows_data() => self.show(Panel::Gallery),
                None => {
                    self.panels.current = Panel::Gallery;
                    self.sidebar = Sidebar::Shown;
                }
            },
            (_, Step::Up) => self.show(current),
            (_, Step::Down) => self.show(current.beside(-1).unwrap_or(Panel::Measure)),
        }
    }

    pub(super) fn leave_sidebar(&mut self) {
        if self.sidebar == Sidebar::Focused && !self.shows_data() {
            self.sidebar = Sidebar::Shown;
            self.document.end_group();
        }
    }

    /// A scene has been chosen: the picture gets the focus, with its parameters beside it.
    pub(super) fn turn_to_scene(&mut self) {
        self.panels.measure.close();
        self.steering.crosshair = None;
        self.panels.current = Panel::Parameters;
        self.leave_sidebar();
    }

    fn accept(&mut self) {
        match (self.sidebar, self.panels.current) {
            (Sidebar::Focused, Panel::Gallery) => self.turn_to_scene(),
            _ if let Some(crosshair) = self.steering.crosshair => self.center_on(None, crosshair),
            (_, panel) => self.focus_on(panel),
        }
    }

    /// Pans by whole cells, so that the terminal can scroll what it already shows.
    fn pan(&mut self, direction: Direction, share: f64) {
        let area = self.layout().picture;
        let step = unit(direction);
        let cells = |count: u16| (f64::from(count) * share).ceil();
        self.move_view(
            None,
            ViewMove::Pan(point(step.re * cells(area.width), step.im * cells(area.height))),
        );
    }

    pub(super) fn move_view(&mut self, group: Option<UndoGroup>, movement: ViewMove) {
        self.document.move_view(group, movement, self.grid());
    }

    pub(super) fn turn(&mut self, group: Option<UndoGroup>, degrees: Point) {
        self.document.edit(group, |state| state.turn(degrees));
    }

    fn step_detail(&mut self, step: Step) -> Result<()> {
        let auto_level = self.preview.picture().and_then(|picture| picture.detail);
        self.document.change(None, |state| state.step_detail(step, auto_level))?;
        let state = self.document.state();
        let scene = &state.scene;
        let parameter = scene.detail()?.parameter();
        let pinned = format!(", pinned; {} lets it follow the zoom", key_of(Action::Pin));
        let remark = if state.is_nested() { &pinned } else { "" };
        self.note(format!("{} {}{remark}", parameter.label, scene.parameters().get(parameter)));
        Ok(())
    }

    fn reseed(&mut self) {
        let seed = self.document.scene().seed().wrapping_add(1);
        self.document.edit(None, |state| state.scene.set_seed(seed));
        self.note(format!("Seed {seed}"));
    }

    fn toggle_pin(&mut self) -> Result<()> {
        let mut next = self.document.state().clone();
        if !next.is_nested() {
            return Err(Error::new("this figure has no depth that could follow the zoom"));
        }
        let was_pinned = next.depth == DepthMode::Pinned;
        next.depth = if was_pinned { DepthMode::Free } else { DepthMode::Pinned };
        self.document.replace(None, next);
        self.note(if was_pinned { "The depth follows the zoom." } else { "The depth is pinned." });
        Ok(())
    }

    fn step_palette(&mut self, step: Step) -> Result<()> {
        self.document.change(None, |state| state.scene.step_palette(step))?;
        self.note(format!("Palette {}", self.document.scene().palette_name()));
        Ok(())
    }

    /// Goes round all the sets; the one that suits the picture is left automatic.
    fn next_glyphs(&mut self) {
        let in_use = |explorer: &Self| explorer.preview.encoder(&explorer.capabilities).glyphs;
        let sets = Glyphs::value_variants();
        let next = sets[(in_use(self) as usize + 1) % sets.len()];
        self.choose_glyphs(None);
        if in_use(self) == next {
            self.note(format!("Glyphs auto ({})", name_of(&next)));
        } else {
            self.choose_glyphs(Some(next));
            self.note(format!(
                "Glyphs {}; {} keeps them",
                name_of(&next),
                key_of(Action::KeepGlyphs)
            ));
        }
    }

    fn keep_glyphs(&mut self) -> Result<()> {
        let name = self.capabilities.glyphs.value.as_ref().map_or("auto".into(), name_of);
        let path = Config::keep("glyphs", &name)?;
        self.note(format!("Kept glyphs = \"{name}\" in {}", path.display()));
        Ok(())
    }

    fn about(&mut self) {
        let scene = self.document.scene();
        let theory = self.preview.theory();
        let page = match self.panels.measure.current() {
            Some(measurement) if self.shows_data() => about::data(measurement),
            // The measurement is of a file, and says nothing about the scene.
            _ if self.panels.measure.data().is_some() => about::scene(scene, theory, None),
            measurement => about::scene(scene, theory, measurement),
        };
        self.dialog = Some(Dialog::Page(page));
    }

    fn write_measurement(
        &mut self,
        extension: &str,
        write: fn(&mut dyn Write, Measurement) -> Result<()>,
    ) -> Result<()> {
        let Some(measurement) = self.panels.measure.current().cloned() else {
            return Err(Error::new("nothing is measured yet").cure(format!(
                "measure with {} and wait for the result",
                key_of(Action::Show(Panel::Measure))
            )));
        };
        let name = match self.panels.measure.data() {
            Some(data) => data.path.file_stem().unwrap_or_default().to_string_lossy(),
            None => self.document.scene().title().into(),
        };
        let stem = format!("{}-{}", naming::slug(&name), measurement.method());
        self.writer.start(naming::full_path(naming::unused(&stem, extension)), move |path, _| {
            atomic::write(path, Overwrite::Refuse, |out| write(out, measurement))
                .map(|()| Vec::new())
        })
    }

    fn copy_path(&mut self) -> Result<TerminalRequest> {
        let path = self.writer.written().last().ok_or_else(|| {
            Error::new("no file has been written yet")
                .cure(format!("{} exports one", key_of(Action::Export)))
        })?;
        Ok(self.copy(path.display().to_string()))
    }

    /// Asks for `text` to be copied. It is shown too, since a terminal may silently ignore that.
    fn copy(&mut self, text: String) -> TerminalRequest {
        self.note(format!("Copied {}", super::widgets::text::cut(&text, 600)));
        TerminalRequest::Copy(text)
    }
}

fn unit(direction: Direction) -> Point {
    let (right, down) = direction.step();
    point(right.into(), down.into())
}
