//! The export form, and the work that shows its file before that is written.
//!
//! One worker lays out the page and plans any frames. Another draws the page in cells, so that the
//! form has its answer however slow the picture is.

use std::sync::Arc;

use ratatui::{
    buffer::Buffer,
    layout::{Rect, Size},
};

use crate::{
    error::{Error, Result},
    explorer::{
        background::BackgroundWork,
        context::Context,
        document::SceneState,
        effect::Effect,
        export_settings::{ExportSettings, Forecast},
        intent::Intent,
        message::Message,
        proof::{Proof, ProofCells},
        widgets::{
            file_form::{FileForm, FileModel, Findings, Submission},
            hint::Hint,
        },
        worker::Worker,
    },
    sweep::Estimate,
    terminal::capabilities::Capabilities,
};

/// The open export form, with what is known of the file that it describes.
pub struct ExportDialog {
    form: FileForm,
    pub settings: ExportSettings,
    planner: Worker<Forecast>,
    /// What the planner was last given, and its answer unless that is still to come.
    planned: Option<(ExportSettings, SceneState)>,
    estimate: Option<Result<Option<Estimate>>>,
    /// The page of the last values that had no fault, if they were those of a picture.
    proof: Option<Arc<Proof>>,
    painter: Worker<ProofCells>,
    /// What the painter was last given, and its last answer.
    painted: Option<(Arc<Proof>, Size, Capabilities)>,
    cells: Option<Result<Arc<ProofCells>>>,
}

impl ExportDialog {
    pub fn new(settings: ExportSettings) -> Self {
        Self {
            form: FileForm::default(),
            settings,
            planner: Worker::default(),
            planned: None,
            estimate: None,
            proof: None,
            painter: Worker::default(),
            painted: None,
            cells: None,
        }
    }

    pub fn handle(&mut self, intent: &Intent) -> Submission {
        match self.form.handle(intent, &mut self.settings) {
            Submission::Submit(_) if self.fault().is_some() => Submission::Pending,
            submission => submission,
        }
    }

    pub fn hints(&self) -> Vec<Hint> {
        self.form.hints(&self.settings, "export")
    }

    /// The page that takes the place of the picture, if the file is a picture.
    pub fn proof(&self) -> Option<&Arc<Proof>> {
        self.proof.as_ref()
    }

    pub fn draw_form(&self, area: Rect, cells: &mut Buffer) {
        let findings = Findings { summary: self.summary(), fault: self.fault() };
        self.form.draw(&self.settings, &findings, area, cells);
    }

    /// Draws the page in `area`, and says whether there was one to draw.
    pub fn draw_proof(&self, area: Rect, cells: &mut Buffer) -> bool {
        match &self.cells {
            Some(Ok(page)) => page.draw(area, cells),
            Some(Err(error)) => Message::failure(error).draw(area, cells),
            None => return false,
        }
        true
    }

    /// What the page in the picture's place is, if there is one.
    pub fn proof_status(&self) -> Option<String> {
        let subject = if self.settings.has_frames() { "last frame" } else { "file" };
        Some(format!("{subject}: {}", self.proof.as_ref()?.summary()))
    }

    /// The progress of the page, if it is taking a while.
    pub fn activity(&self) -> Option<String> {
        let progress = self.painter.progress().or(self.planner.progress())?;
        Some(format!("drawing {:.0}%", 100.0 * progress))
    }

    /// The planner's answer, if that is for the values which are in the form now.
    fn answer(&self) -> Option<&Result<Option<Estimate>>> {
        let (settings, _) = self.planned.as_ref()?;
        self.estimate.as_ref().filter(|_| settings.has_same_contents(&self.settings))
    }

    /// Why the file cannot be written, as far as that is known by now.
    fn fault(&self) -> Option<Error> {
        self.settings.check().err().or_else(|| self.answer()?.clone().err())
    }

    /// The pixels that paper comes to, and the length and likely size of any frames.
    fn summary(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        if let Ok(Some(page)) = self.settings.page()
            && let Some([width, height]) = page.millimeters(page.pixels)
        {
            sentences.push(format!("{width:.0}x{height:.0} mm is {} pixels.", page.pixels));
        }
        if let Some(Ok(Some(estimate))) = self.answer() {
            sentences.push(format!("{estimate}."));
        }
        sentences
    }

    fn plan(&mut self, context: &Context) {
        let is_planned = self.planned.as_ref().is_some_and(|(settings, state)| {
            settings.has_same_contents(&self.settings) && *state == context.state
        });
        if is_planned {
            return;
        }
        let (settings, state) = (self.settings.clone(), context.state.clone());
        self.planned = Some((settings.clone(), state.clone()));
        self.estimate = None;
        self.planner.start(&context.wake, move |job| {
            settings.check_contents()?;
            settings.forecast(state.into_scene(job)?, job)
        });
    }

    fn paint(&mut self, context: &Context) {
        let room = context.picture.as_size();
        let proof = self.proof.clone().filter(|_| room.area() > 0);
        let wanted = proof.map(|proof| (proof, room, context.capabilities.clone()));
        if wanted == self.painted {
            return;
        }
        self.painted.clone_from(&wanted);
        let Some((proof, room, capabilities)) = wanted else {
            self.painter.cancel();
            self.cells = None;
            return;
        };
        let previous = self.cells.clone().and_then(Result::ok);
        self.painter.start(&context.wake, move |job| {
            let previous = previous.as_ref().map(|page| &page.picture);
            ProofCells::new(&proof, room, &capabilities, previous, job)
        });
    }
}

impl BackgroundWork for ExportDialog {
    fn collect(&mut self, _: &Context) -> Vec<Effect> {
        let mut changed = false;
        if let Some(answer) = self.planner.collect() {
            self.estimate = Some(answer.map(|Forecast { proof, estimate }| {
                self.proof = proof.map(Arc::new);
                estimate
            }));
            changed = true;
        }
        if let Some(cells) = self.painter.collect() {
            self.cells = Some(cells.map(Arc::new));
            changed = true;
        }
        Effect::redraw_if(changed)
    }

    fn refresh(&mut self, context: &Context) {
        self.settings.suit(context.preview.figure_kind);
        // Until the preview has built the figure, planning would only build it a second time.
        if context.preview.figure_kind.is_some() {
            self.plan(context);
        }
        self.paint(context);
    }

    fn is_busy(&self) -> bool {
        self.planner.is_busy() || self.painter.is_busy()
    }
}
