//! What each action does, when no panel or dialog has a meaning of its own for it.

use std::path::Path;

use super::{
    Explorer,
    action::Action,
    background::BackgroundWork,
    bindings::key_of,
    command_line,
    dialogs::{Browser, Commands, Dialog, ExportDialog, SaveSettings, TextPage, about},
    document::SceneState,
    edits,
    effect::{Effect, TerminalRequest},
    glyph_choice,
    layout::Sidebar,
    playback::Playback,
    steering,
    tabs::Panel,
    widgets::{file_form::FileForm, text},
};
use crate::{
    error::{Error, Result},
    parameter::Value,
};

/// The most columns of a copied text that are shown.
const MAX_COPIED_WIDTH: usize = 600;

impl Explorer {
    pub(super) fn perform(&mut self, action: Action) -> Vec<Effect> {
        if action.needs_scene() && self.controls.shows_data() {
            let error = Error::new("that needs a scene, and a file of data is open")
                .cure(format!("{} leads to the gallery", key_of(Action::Show(Panel::Gallery))));
            return vec![Effect::failure(&error)];
        }
        self.try_perform(action).unwrap_or_else(|error| vec![Effect::failure(&error)])
    }

    /// The match has no wildcard, so that a new action does not compile until it is handled.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn try_perform(&mut self, action: Action) -> Result<Vec<Effect>> {
        let context = &self.context();
        let scene = context.scene();
        let Self { controls, document, preview, steering, writer, .. } = self;
        let mut effects = Vec::new();
        match action {
            Action::Move(direction) => effects = steering.step(direction, context),
            Action::Leap(direction) => effects = steering::leap(direction, context),
            Action::Turn(direction) => effects = steering.turn(direction, context),
            Action::Zoom(step) => effects = steering.zoom(step, context),
            Action::Fit => document.change(None, SceneState::fit)?,
            Action::Aim => effects = steering.toggle_crosshair(),
            Action::Inset => effects = steering.toggle_inset(context)?,
            Action::Orbit => effects = steering.toggle_orbit(context)?,
            Action::Julia => effects = steering.toggle_julia(context)?,
            Action::Dive => effects = steering.start_dive(),
            Action::Find(place) => effects = self.finder.start(place, steering.aim(), context)?,

            Action::Detail(step) => effects.push(edits::step_detail(document, step, preview)?),
            Action::Pin => effects.push(edits::toggle_pin(document)?),
            Action::Reseed => effects.push(edits::reseed(document)),
            Action::Palette(step) => effects.push(edits::step_palette(document, step)?),
            Action::Undo => effects.extend(edits::undo(document)),
            Action::Redo => effects.extend(edits::redo(document)),
            Action::Play => match &mut self.playback {
                Some(playback) => playback.toggle(),
                None => self.playback = Some(Playback::new(scene)?),
            },

            Action::Export => {
                let settings = writer.last_export().renewed(scene, preview.figure_kind())?;
                self.open_on_scene(Dialog::Export(Box::new(ExportDialog::new(settings))))?;
            }
            Action::Save => {
                let settings = SaveSettings::new(scene.title())?;
                self.open_on_scene(Dialog::Save(FileForm::default(), settings))?;
            }
            Action::Open => {
                document.end_group();
                controls.dialog =
                    Some(Dialog::Open(Browser::new(Path::new("."), None, &self.wake)));
            }
            Action::WriteTable => writer.write_table(&controls.panels.measure, context)?,
            Action::WritePlot => writer.write_plot(&controls.panels.measure, context)?,
            Action::CopyPath => effects = copy(writer.last_written()?.display().to_string()),
            Action::CopyCommand => {
                effects = copy(command_line::reproducing(&context.state.as_seen()));
            }

            Action::Focus(step) => effects = controls.move_focus(step),
            Action::Show(panel) => effects = controls.go_to(panel),
            Action::Search => {
                controls.focus_on(Panel::Gallery);
                controls.panels.gallery.begin_search();
            }
            Action::Accept if context.focused_panel == Some(Panel::Gallery) => {
                effects.push(Effect::ExploreScene);
            }
            Action::Accept if steering.is_aiming() => effects = steering.center_on_aim(context),
            Action::Accept => controls.sidebar = Sidebar::Focused,
            Action::Back if context.focused_panel.is_some() => effects.push(Effect::FocusPicture),
            Action::Back if self.finder.is_busy() => effects = self.finder.cancel(),
            Action::Back if steering.is_aiming() => steering.hide_crosshair(),
            Action::Back => writer.cancel(),
            Action::AddRow | Action::Remove => {
                effects.push(Effect::note("Rows are added and removed in the Parameters panel."));
            }
            Action::Help => controls.dialog = Some(Dialog::Page(TextPage::help())),
            Action::Commands => controls.dialog = Some(Dialog::Commands(Commands::new())),
            Action::About => {
                let page = about::page(context, preview.theory(), &controls.panels.measure);
                controls.dialog = Some(Dialog::Page(page));
            }

            Action::Sidebar => controls.toggle_sidebar(),
            Action::Glyphs => {
                effects.push(self.glyphs.step(preview, &mut self.capabilities));
                // Glyphs that a terminal does not know may have left its screen in disorder.
                effects.push(Effect::Terminal(TerminalRequest::Repaint));
            }
            Action::KeepGlyphs => effects.push(glyph_choice::keep(&self.capabilities)?),
            Action::Pixels => effects = self.sharp.toggle(&self.capabilities),
            Action::Repaint => effects.push(Effect::Terminal(TerminalRequest::Repaint)),
            Action::Suspend => effects.push(Effect::Terminal(TerminalRequest::Suspend)),
            Action::Quit if writer.is_busy() && !writer.is_quit_waiting => {
                writer.is_quit_waiting = true;
                self.message = None;
            }
            Action::Quit => effects.push(Effect::Terminal(TerminalRequest::Quit)),
        }
        Ok(effects)
    }

    /// Opens a dialog that acts on the scene, and ends any playback. If that was paused at a depth,
    /// the scene takes that depth, so that what is seen is what is exported.
    fn open_on_scene(&mut self, dialog: Dialog) -> Result<()> {
        self.controls.dialog = Some(dialog);
        let paused = self.playback.take().and_then(|playback| playback.paused_stage());
        let Some(stage) = paused else { return Ok(()) };
        self.document.change(None, |state| state.set_detail(Value::Integer(stage)))
    }
}

/// Asks for `text` to be copied. It is shown too, since a terminal may silently ignore the request.
fn copy(text: String) -> Vec<Effect> {
    let note = format!("Copied {}", text::cut(&text, MAX_COPIED_WIDTH));
    vec![Effect::note(note), Effect::Terminal(TerminalRequest::Copy(text))]
}
