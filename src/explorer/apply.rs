//! Carrying out what the parts ask for.

use super::{
    Explorer,
    document::{SceneState, UndoGroup},
    effect::{Effect, TerminalRequest},
    message::Message,
    tabs::Panel,
};
use crate::error::Result;

impl Explorer {
    /// Makes the changes in order, and returns what they ask of the terminal. A failure is shown.
    pub(super) fn apply(&mut self, effects: Vec<Effect>) -> Option<TerminalRequest> {
        let mut request = None;
        for effect in effects {
            match self.apply_one(effect) {
                Ok(asked) => request = asked.or(request),
                Err(error) => self.message = Some(Message::failure(&error)),
            }
        }
        request
    }

    fn apply_one(&mut self, effect: Effect) -> Result<Option<TerminalRequest>> {
        match effect {
            Effect::Redraw => {}
            Effect::Say(message) => self.message = Some(message),
            Effect::Change(group, state) => self.document.replace(group, *state),
            Effect::EndUndoGroup => self.document.end_group(),
            Effect::StopPlayback => self.playback = None,
            Effect::FocusPicture => {
                if self.controls.focus_picture() {
                    self.document.end_group();
                }
            }
            Effect::ExploreScene => {
                self.controls.panels.measure.close();
                self.controls.panels.current = Panel::Parameters;
                self.steering.hide_crosshair();
                return self.apply_one(Effect::FocusPicture);
            }
            Effect::CenterCrosshair => self.steering.center_crosshair(),
            Effect::ReloadGallery => self.controls.panels.gallery.reload(self.document.scene()),
            Effect::Offer(intent) => {
                let effects = self.offer(&intent);
                return Ok(self.apply(effects));
            }
            Effect::CloseDialog => {
                self.controls.dialog = None;
                self.document.abandon(UndoGroup::Peeking);
            }
            Effect::Open(opened) => {
                self.document.replace(None, SceneState::new(opened.scene));
                self.message = Message::warnings(&opened.warnings);
                return self.apply_one(Effect::ExploreScene);
            }
            Effect::OpenData(subject, path) => {
                self.controls.open_data(*subject, path, self.document.scene());
            }
            Effect::Export(settings, target) => {
                self.apply_one(Effect::FocusPicture)?;
                self.writer.export(settings, target, &self.context())?;
            }
            Effect::Save(title, target) => {
                self.document.edit(None, |state| state.scene.set_title(&title));
                self.writer.save(target, &self.context())?;
            }
            Effect::Terminal(request) => return Ok(Some(request)),
        }
        Ok(None)
    }
}
