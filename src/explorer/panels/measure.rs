//! The Measure panel: the dimension of the scene, or of an image or a series that is open.

mod chart;
mod mask;
mod settings;
mod table;

use std::{path::PathBuf, sync::Arc};

use ratatui::{buffer::Buffer, layout::Rect, text::Line};

use self::{
    mask::Boxes,
    settings::{MeasureContext, OptionsModel, field_for},
};
use crate::{
    error::{Prose, Result},
    explorer::{
        action::Action,
        document::same_figure,
        intent::{Intent, Mode, Response},
        widgets::{
            form::{Form, FormContext},
            hint::Hint,
            moved, text, theme,
        },
        worker::{Wake, Worker},
    },
    measure::{
        Data, FitRange, GridPlacement, Measurement, Options, Subject, Target, measure_with_drafts,
    },
    scene::Scene,
    terminal::{
        capabilities::Capabilities,
        cells::{self, CellEncoder, Texture},
        event::Direction,
    },
};

/// The rows that the result is given, so that nothing below it jumps about.
const RESULT_ROWS: usize = 2;
const MAX_WARNING_ROWS: usize = 4;

/// An image, a series or a list of points from a file.
pub struct OpenData {
    pub subject: Arc<Subject>,
    pub path: PathBuf,
}

/// The panel that measures in the background, and shows the options and the counts.
#[derive(Default)]
pub struct MeasurePanel {
    data: Option<OpenData>,
    /// The scene that is the subject while no data is open.
    scene: Option<Scene>,
    subject: Option<Arc<Subject>>,
    options: Options,
    /// The options of the counts that are done or under way. The fit range needs no recount.
    counted_with: Option<Options>,
    worker: Worker<Measurement>,
    counts: Option<Result<Measurement>>,
    /// The counts with the fit range applied, and that range.
    fitted: Option<(FitRange, Result<Measurement>)>,
    form: Form,
    /// The cursor, when it has gone down from the form into the table.
    row: Option<usize>,
}

impl MeasurePanel {
    pub fn data(&self) -> Option<&OpenData> {
        self.data.as_ref()
    }

    /// Measures `data` instead of `scene`, until the scene changes.
    pub fn open(&mut self, data: OpenData, scene: &Scene) {
        self.options = Options::default();
        self.scene = Some(scene.clone());
        self.set_subject(data.subject.clone());
        self.data = Some(data);
    }

    /// Goes back to measuring the scene.
    pub fn close(&mut self) {
        if self.data.take().is_some() {
            self.options = Options::default();
            self.scene = None;
        }
    }

    /// Switches to `scene` if it has changed, and fits the counts again if their range has.
    pub fn follow(&mut self, scene: &Scene, target: Target) {
        let before = self.scene.replace(scene.clone());
        let is_same =
            before.as_ref().is_some_and(|old| same_figure(old, scene) && old.view == scene.view);
        if !is_same {
            let had_data = self.data.take().is_some();
            if had_data || before.is_some_and(|old| old.title() != scene.title()) {
                self.options = Options::default();
            }
            self.set_subject(Arc::new(Subject::scene(scene.title(), scene.clone())));
        }
        if self.options.target != target {
            self.options.target = target;
            // Another default method counts at other sizes.
            self.options.fit = FitRange::default();
        }
        let fit = self.options.fit;
        if self.fitted.as_ref().is_none_or(|(range, _)| *range != fit) {
            self.fitted = self
                .counts
                .clone()
                .map(|counts| (fit, counts.and_then(|counts| counts.refit(fit))));
        }
    }

    /// Starts to count, unless that is done or under way with the present options.
    pub fn count(&mut self, wake: &Wake) {
        let options = Options { fit: FitRange::default(), ..self.options.clone() };
        if let Some(subject) = self.subject.clone()
            && self.counted_with.as_ref() != Some(&options)
        {
            self.counted_with = Some(options.clone());
            self.worker.start_drafting(
                wake,
                Box::new(move |job, draft| measure_with_drafts(&subject, &options, draft, job)),
            );
        }
    }

    /// Switches to `subject`, and drops all that was counted of the last one.
    fn set_subject(&mut self, subject: Arc<Subject>) {
        self.worker.cancel();
        self.options.method.take_if(|method| !subject.methods().contains(method));
        self.subject = Some(subject);
        self.counted_with = None;
        self.counts = None;
        self.fitted = None;
        self.row = None;
    }

    pub fn collect(&mut self) -> bool {
        let Some(counts) = std::iter::from_fn(|| self.worker.collect()).last() else {
            return false;
        };
        self.counts = Some(counts);
        self.fitted = None;
        true
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// The result, if there is one and it is for the present options.
    pub fn current(&self) -> Option<&Measurement> {
        if self.is_busy() { None } else { self.measurement() }
    }

    /// The last result for this subject, which stays up while the next is counted.
    fn measurement(&self) -> Option<&Measurement> {
        self.fitted.as_ref()?.1.as_ref().ok()
    }

    fn context(&self) -> MeasureContext<'_> {
        MeasureContext { subject: self.subject.as_deref(), measurement: self.measurement() }
    }

    pub fn mode(&self) -> Mode {
        self.form.mode()
    }

    pub fn handle(&mut self, intent: &Intent) -> Response {
        let rows = self.measurement().map_or(0, |measurement| measurement.rows().len());
        let is_at_foot = self.mode() == Mode::Commands
            && self.form.is_on_last(&self.context().fields(&self.options));
        match (intent, self.row.filter(|&row| row < rows)) {
            (Intent::Act(Action::Move(Direction::Up)), Some(0)) => self.row = None,
            (Intent::Act(Action::Move(Direction::Down)), None) if is_at_foot && rows > 0 => {
                self.row = Some(0);
            }
            (Intent::Act(Action::Move(Direction::Left | Direction::Right)), Some(_)) => {}
            (Intent::Act(action), Some(row)) => match moved(row, rows, *action) {
                Some(row) => self.row = Some(row),
                None => return Response::Passed,
            },
            _ => return self.pass_to_form(intent),
        }
        Response::Taken
    }

    fn pass_to_form(&mut self, intent: &Intent) -> Response {
        self.row = None;
        let measurement = self.fitted.as_ref().and_then(|(_, fitted)| fitted.as_ref().ok());
        let context = MeasureContext { subject: self.subject.as_deref(), measurement };
        let mut settings = OptionsModel { options: &mut self.options, context };
        match intent {
            Intent::Click(position, area) => {
                let form = text::split_head(*area, RESULT_ROWS).1;
                self.form.handle(&Intent::Click(*position, form), &mut settings)
            }
            _ => self.form.handle(intent, &mut settings),
        }
    }

    pub fn draw(&self, focused: bool, area: Rect, cells: &mut Buffer) {
        let (head, rest) = text::split_head(area, RESULT_ROWS);
        let fields = self.context().fields(&self.options);
        let contents =
            FormContext { fields: &fields, focused: focused && self.row.is_none(), fault: None };
        let (form, rest) = text::split_head(rest, self.form.height(contents, area.width));
        self.form.draw(contents, form, cells);

        match self.fitted.as_ref().filter(|_| !self.is_busy()).map(|(_, fitted)| fitted) {
            None => {
                let percent = self.worker.progress().map(|done| format!(" {:.0}%", 100.0 * done));
                let waiting = format!("Measuring…{}", percent.unwrap_or_default());
                text::draw(text::paragraph(&waiting, area.width, theme::FAINT), head, cells);
                // The table grows as the counts come, but no result is shown before it is final.
                if let Some(so_far) = self.measurement() {
                    table::draw(so_far, None, rest, cells);
                }
            }
            Some(Err(error)) => {
                text::draw(text::paragraph("Not measured", area.width, theme::STRONG), head, cells);
                text::draw(
                    text::paragraph(&error.explanation_for(&field_for), area.width, theme::FAILURE),
                    rest,
                    cells,
                );
            }
            Some(Ok(measurement)) => {
                text::draw(table::result(measurement, area.width), head, cells);
                let warnings = warnings(measurement);
                let warnings: Vec<Line> = warnings
                    .flat_map(|w| text::paragraph(&w, area.width, theme::WARNING))
                    .collect();
                let (list, foot) = text::split_foot(rest, warnings.len().min(MAX_WARNING_ROWS));
                let selected = if focused { self.row } else { None };
                table::draw(measurement, selected, list, cells);
                text::draw(text::elided(warnings, foot.height), foot, cells);
            }
        }
    }

    /// Draws the chart, and what was counted unless that is left to the scene's own picture.
    /// Says whether it took the picture's place.
    pub fn draw_counted(
        &self,
        capabilities: &Capabilities,
        [picture, chart]: [Rect; 2],
        cells: &mut Buffer,
    ) -> bool {
        let Some(measurement) = self.measurement() else { return self.data.is_some() };
        let row = self.row.and_then(|row| measurement.rows().get(row));
        let data = self.data.as_ref().map(|data| &data.subject.data);
        let mask = if row.is_some() || data.is_some() { measurement.mask() } else { None };
        match (mask, data) {
            (Some(mask), _) => {
                let is_in_pixels = !matches!(data, Some(Data::Points(_) | Data::Lines(_)));
                let grid = measurement.method().estimator().grid.filter(|_| is_in_pixels);
                let boxes = row.zip(grid).map(|(row, grid)| Boxes {
                    side: row.size,
                    from_corner: grid == GridPlacement::FromCorner,
                });
                let encoder = CellEncoder::new(capabilities, Texture::Marks);
                cells::copy(
                    &mask::to_cells(mask, boxes, encoder, picture.as_size()),
                    picture,
                    cells,
                );
            }
            (None, Some(Data::Series(values))) => chart::series(values, picture, cells),
            (None, Some(_)) => {
                chart::log_log(measurement, row, picture.union(chart), cells);
                return true;
            }
            (None, None) => {}
        }
        chart::log_log(measurement, row, chart, cells);
        mask.is_some() || data.is_some()
    }

    pub fn hints(&self) -> Vec<Hint> {
        let mut hints = match self.row {
            Some(_) => vec![Hint::new(&Action::VERTICAL, "size")],
            None => self.form.hints(&self.context().fields(&self.options)),
        };
        if self.mode() == Mode::Commands {
            hints.truncate(2);
            hints.extend([
                Hint::new(&[Action::WriteTable], "write table"),
                Hint::new(&[Action::WritePlot], "plot"),
                Hint::new(&[Action::About], "notes"),
            ]);
        }
        hints
    }
}

/// The warnings of a measurement, which name this panel's fields and no flags.
pub fn warnings(measurement: &Measurement) -> impl Iterator<Item = String> {
    worded(measurement.notes.warnings.iter().map(|warning| &warning.text))
}

/// What was decided for the user, in words that name this panel's fields and no flags.
pub fn decisions(measurement: &Measurement) -> impl Iterator<Item = String> {
    worded(measurement.notes.decisions.iter())
}

fn worded<'a>(notes: impl Iterator<Item = &'a Prose>) -> impl Iterator<Item = String> {
    notes.map(|note| note.worded(&field_for)).filter(|words| !words.is_empty())
}
