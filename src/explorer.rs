//! The interactive explorer.
//!
//! ```text
//! Event ─► dispatch ─► a part, with a Context ─► Effects ─► apply ─► refresh ─► workers
//!                                                   ▲         └─► draw             │
//!                                                   └────────── collect ◄──────────┘
//! ```
//!
//! Steering, finding, the sharp picture and the file writer own their state. They read the rest from
//! a [`Context`], and ask for changes by returning [`effect::Effect`]s. Panels edit the document
//! directly. Drawing changes nothing, and nothing slow runs on the input thread.

mod action;
mod apply;
mod background;
mod bindings;
mod command_line;
mod context;
mod controls;
mod dialogs;
mod dispatch;
mod document;
mod draw;
mod edits;
mod effect;
mod export_settings;
mod figure_kind;
mod finding;
mod glyph_choice;
mod intent;
mod keymap;
mod layout;
mod leaving;
mod message;
mod naming;
mod overlay;
mod panels;
mod perform;
mod playback;
mod preview;
mod proof;
mod run;
mod sharp;
mod start;
mod steering;
mod tabs;
#[cfg(test)]
mod tests;
mod widgets;
mod worker;
mod writer;

use std::time::{Duration, Instant};

pub use run::run;
pub use start::Startup;

use self::{
    background::BackgroundWork,
    context::{Context, PreviewStatus},
    controls::Controls,
    dialogs::ExportDialog,
    document::Document,
    draw::DrawContext,
    finding::Finder,
    glyph_choice::GlyphChoice,
    keymap::Keymap,
    message::Message,
    playback::Playback,
    preview::Preview,
    sharp::SharpPicture,
    steering::Steering,
    worker::Wake,
    writer::FileWriter,
};
use crate::terminal::{capabilities::Capabilities, screen::ScreenFrame};

/// How often progress is redrawn while there is work under way. An idle explorer never wakes.
const PROGRESS_TICK: Duration = Duration::from_millis(250);

/// Every part that works in the background. The preview is first, since others wait for it.
const BACKGROUND: [fn(&mut Explorer) -> &mut dyn BackgroundWork; 7] = [
    |explorer| &mut explorer.preview,
    |explorer| &mut explorer.steering,
    |explorer| &mut explorer.finder,
    |explorer| &mut explorer.controls.panels,
    |explorer| &mut explorer.sharp,
    |explorer| &mut explorer.writer,
    |explorer| &mut explorer.controls.dialog,
];

/// The whole state of the interactive program, apart from the terminal itself.
struct Explorer {
    capabilities: Capabilities,
    document: Document,
    playback: Option<Playback>,
    controls: Controls,
    preview: Preview,
    sharp: SharpPicture,
    steering: Steering,
    finder: Finder,
    writer: FileWriter,
    message: Option<Message>,
    keymap: Keymap,
    glyphs: GlyphChoice,
    wake: Wake,
}

impl Explorer {
    fn context(&self) -> Context {
        Context {
            state: self.document.state().clone(),
            playback: self.playback.clone(),
            capabilities: self.capabilities.clone(),
            picture: self.controls.layout().picture,
            focused_panel: self.controls.focused_panel(),
            shows_data: self.controls.shows_data(),
            preview: PreviewStatus {
                is_busy: self.preview.is_busy(),
                has_failed: self.preview.failure().is_some(),
                figure_kind: self.preview.figure_kind(),
            },
            proof: self.controls.export_dialog().and_then(ExportDialog::proof).cloned(),
            is_animated: self.next_step().is_some(),
            wake: self.wake.clone(),
        }
    }

    fn draw_context(&self) -> DrawContext<'_> {
        DrawContext {
            context: self.context(),
            document: &self.document,
            controls: &self.controls,
            preview: &self.preview,
            sharp: &self.sharp,
            steering: &self.steering,
            finder: &self.finder,
            writer: &self.writer,
            message: self.message.as_ref(),
        }
    }

    /// Takes in finished work and the passing of time. Says whether the screen may have changed.
    fn collect(&mut self, now: Instant) -> bool {
        let mut changed = false;
        for part in BACKGROUND {
            let context = self.context();
            let effects = part(self).collect(&context);
            changed |= !effects.is_empty();
            self.apply(effects);
        }
        // A playback and a dive wait until their last picture is on the screen.
        if !self.preview.is_busy() && !self.sharp.is_pending() {
            changed |= Playback::advance(&mut self.playback);
            let effects = self.steering.advance_dive(now, self.preview.picture(), &self.context());
            changed |= !effects.is_empty();
            self.apply(effects);
        }
        changed
    }

    /// Starts whatever work the state now calls for.
    fn refresh(&mut self) {
        self.document.catch_up();
        self.playback.take_if(|playback| !playback.is_of(self.document.scene()));
        for part in BACKGROUND {
            // Each part gets a new context, which tells it of the work that has just been started.
            let context = self.context();
            part(self).refresh(&context);
        }
    }

    /// Whether any work is under way. It takes `&mut self` only because [`BACKGROUND`] does.
    fn is_busy(&mut self) -> bool {
        BACKGROUND.iter().any(|part| part(self).is_busy())
    }

    /// The screen with the best picture that there is, in cells and in real pixels.
    fn frame(&mut self) -> ScreenFrame {
        self.preview.update_cells(&self.capabilities);
        let parts = self.draw_context();
        let overlay = draw::overlay(&parts);
        let mut frame = draw::frame(&parts, &overlay);
        self.sharp.sharpen(&mut frame, overlay, &self.wake);
        frame
    }

    /// When there will be something new to show, even if nothing arrives.
    fn next_tick(&mut self, last_frame: Instant) -> Option<Instant> {
        let progress = last_frame + PROGRESS_TICK;
        let step = self.next_step();
        if self.preview.is_busy() || step.is_some() && self.sharp.is_pending() {
            // Playback and a dive wait for the picture, so their next step is no reason to wake.
            return Some(progress);
        }
        step.into_iter().chain(self.is_busy().then_some(progress)).min()
    }

    /// When a playback or a dive is due to move on, if one is running.
    fn next_step(&self) -> Option<Instant> {
        self.playback.as_ref().and_then(Playback::due).or(self.steering.dive_due())
    }
}
