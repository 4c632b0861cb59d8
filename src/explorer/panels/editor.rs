//! The Parameters and Style panels: forms over the scene's declarations.

mod palette;

use ratatui::{buffer::Buffer, layout::Rect, style::Style, text::Line};

use super::PanelContext;
use crate::{
    error::{Error, Result},
    explorer::{
        document::{Document, PALETTE_KEY, UndoGroup, same_figure},
        intent::{Intent, Mode, Response},
        preview::Preview,
        widgets::{
            form::{FREE_TEXT, Form, FormContext, FormField, FormModel},
            hint::Hint,
            text, theme,
        },
    },
    parameter::{Constant, Kind, Parameter, Step, Value},
    scene::{Scene, view::ANGLES},
};

static SEED: Parameter = Parameter::new("seed", "Seed", Kind::Integer(0..=i64::MAX - 1), "1")
    .help("Decides whatever is random. The same seed gives the same figure.");
static FRAME: [Parameter; 3] = [
    Parameter::new("x", "Center x", FREE_TEXT, "auto")
        .help("Any number of digits. Auto fits the figure."),
    Parameter::new("y", "Center y", FREE_TEXT, "auto")
        .help("Any number of digits. Auto fits the figure."),
    Parameter::new("height", "Height", FREE_TEXT, "auto")
        .help("Of the view, such as 1e-6. Auto fits the figure."),
];

const CONSTANT_HELP: &str = "A constant of the formula or the rules.";
static REAL: Parameter =
    Parameter::new("constants", "", Kind::number(-1e300..=1e300, 0.01), "1").help(CONSTANT_HELP);
static COMPLEX: Parameter = Parameter::new("constants", "", Kind::Complex, "1").help(CONSTANT_HELP);

/// The rows below the form: a rule, the field's help and the theory.
const FOOT_ROWS: usize = 8;
/// The rows below the Style panel's form, which has no theory.
const HELP_ROWS: usize = 5;

/// Which of a scene's values an [`Editor`] shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// The family's parameters and the seed.
    Figure,
    /// The style and the view.
    Look,
}

/// A panel that edits part of the scene in a form.
pub struct Editor {
    topic: Topic,
    form: Form,
    /// The form's fields. They are kept, since listing them may parse an L-system's rules.
    fields: Vec<FormField>,
    /// The scene whose parameters are listed. The style and the view are quick to list anew.
    scene: Option<Scene>,
}

impl Editor {
    pub fn new(topic: Topic) -> Self {
        Self { topic, form: Form::default(), fields: Vec::new(), scene: None }
    }

    /// Lists the fields of `scene`. The cursor goes back to the top for another family's parameters.
    pub fn follow(&mut self, scene: &Scene) {
        if self.topic == Topic::Figure
            && let Some(old) = self.scene.replace(scene.clone())
        {
            if same_figure(&old, scene) {
                return;
            }
            if old.family().name != scene.family().name {
                self.form = Form::default();
            }
        }
        self.fields = self.topic.fields(scene);
    }

    /// Whether the form has a field beside which to show `fault`.
    pub fn can_show(&self, fault: &Error) -> bool {
        self.fields.iter().any(|field| fault.is_at_key(field.parameter.key))
    }

    pub fn mode(&self) -> Mode {
        self.form.mode()
    }

    pub fn handle(
        &mut self,
        intent: &Intent,
        document: &mut Document,
        auto_level: Option<u64>,
    ) -> Response {
        let mut model = SceneModel { topic: self.topic, document, auto_level };
        let response = match intent {
            Intent::Click(position, area) => self
                .form
                .handle(&Intent::Click(*position, self.topic.areas(*area).form), &mut model),
            _ => self.form.handle(intent, &mut model),
        };
        if self.mode() == Mode::Commands {
            document.end_group();
        }
        response
    }

    pub fn draw(&self, context: PanelContext, area: Rect, cells: &mut Buffer) {
        let Areas { swatch, form, foot } = self.topic.areas(area);
        if !swatch.is_empty() {
            palette::draw_swatch(
                &context.scene.style().palette,
                context.capabilities,
                swatch,
                cells,
            );
        }
        let contents = FormContext {
            fields: &self.fields,
            focused: context.focused,
            fault: context.preview.failure(),
        };
        self.form.draw(contents, form, cells);

        let words = if context.focused {
            self.form.help(&self.fields)
        } else {
            context.scene.description()
        };
        let theory = if self.topic == Topic::Figure {
            let remark = context.scene.facts().ok().and_then(|facts| facts.remark.clone());
            let mut lines = text::paragraph(&remark.unwrap_or_default(), area.width, Style::new());
            lines.extend(theory_lines(context.preview, area.width));
            lines
        } else {
            Vec::new()
        };
        let (above, below) = text::split_foot(foot, theory.len().min(usize::from(foot.height) / 2));
        let lines: Vec<Line> =
            [vec![text::rule(area.width)], text::paragraph(words, area.width, Style::new())]
                .concat();
        text::draw(text::elided(lines, above.height), above, cells);
        text::draw(text::elided(theory, below.height), below, cells);
    }

    /// The key of the parameter under the cursor, and the row of it if it is a list.
    pub fn cursor_place(&self) -> Option<(&'static str, Option<usize>)> {
        self.form.cursor_place(&self.fields)
    }

    pub fn hints(&self) -> Vec<Hint> {
        self.form.hints(&self.fields)
    }
}

/// The parts of a panel, from the top. Only the Style panel has room for a swatch.
struct Areas {
    swatch: Rect,
    form: Rect,
    foot: Rect,
}

impl Topic {
    fn areas(self, area: Rect) -> Areas {
        let height = usize::from(area.height);
        let (foot_rows, swatch_rows) = match self {
            Self::Figure => (FOOT_ROWS.max(height / 3), 0),
            Self::Look => (HELP_ROWS, usize::from(height > HELP_ROWS)),
        };
        let (above, foot) = text::split_foot(area, foot_rows.min(height * 2 / 5));
        let (swatch, form) = text::split_head(above, swatch_rows);
        Areas { swatch, form, foot }
    }

    fn fields(self, scene: &Scene) -> Vec<FormField> {
        if self == Self::Figure {
            let seed = i64::try_from(scene.seed()).ok().filter(|&seed| seed < i64::MAX);
            let seed = seed.map_or_else(|| Value::Text(scene.seed().to_string()), Value::Integer);
            let all = scene.parameters().in_effect().chain([(&SEED, &seed)]);
            let aids = scene.recipe().ok().and_then(|recipe| recipe.row_aids());
            let with_handles = |field: FormField| FormField {
                handles: aids
                    .filter(|aids| aids.key() == field.key)
                    .map_or(&[], |aids| aids.handles()),
                ..field
            };
            let fields = |entry: (&'static Parameter, &Value)| match entry.0.kind {
                Kind::Constants { .. } => {
                    scene.parameters().constants().iter().map(constant).collect()
                }
                _ => vec![with_handles(FormField::new("", entry))],
            };
            return all.flat_map(fields).collect();
        }
        let view = scene.view_values();
        let value = |parameter: &Parameter| {
            view.iter().find(|(key, _)| *key == parameter.key).map(|(_, value)| value)
        };
        let frame =
            FRAME.iter().map(|parameter| (parameter, value(parameter).unwrap_or(&Value::Auto)));
        let angles =
            ANGLES.iter().filter_map(|(parameter, _)| Some((parameter, value(parameter)?)));
        let mut fields = FormField::all("style.", scene.style_values());
        fields.retain(|field| field.key != "style.lock" || scene.fits_look_to_frame());
        fields.extend(frame.chain(angles).map(|entry| FormField::new("view.", entry)));
        palette::add_colors(&mut fields, scene);
        fields
    }
}

fn constant(Constant { name, value, .. }: &Constant) -> FormField {
    let field = match value.im {
        0.0 => FormField::new("", (&REAL, &Value::Number(value.re))),
        _ => FormField::new("", (&COMPLEX, &Value::Numbers(vec![value.re, value.im]))),
    };
    FormField { key: format!("constants.{name}"), name: Some(format!("  {name}")), ..field }
}

/// Lets a form read and edit the document's scene.
struct SceneModel<'a> {
    topic: Topic,
    document: &'a mut Document,
    /// The level of detail that the last picture chose for `auto`.
    auto_level: Option<u64>,
}

impl FormModel for SceneModel<'_> {
    fn fields(&self) -> Vec<FormField> {
        self.topic.fields(self.document.scene())
    }

    fn set(&mut self, key: &str, text: &str) -> Result<()> {
        // The rows of colors, one to a line, are a list that the palette can read.
        let key =
            if self.topic == Topic::Look && key == palette::COLORS.key { PALETTE_KEY } else { key };
        self.document.change(Some(UndoGroup::Typing), |state| state.set_text(key, text))
    }

    fn step(&self, field: &FormField, step: Step) -> Option<Value> {
        if field.key == PALETTE_KEY {
            return Some(Value::Text(self.document.state().next_palette(step)));
        }
        let is_detail =
            self.document.scene().detail().is_ok_and(|detail| detail.parameter().key == field.key);
        match (&field.value, self.auto_level) {
            (Value::Auto, Some(level)) if is_detail => {
                field.parameter.step(&Value::Integer(level as i64), step)
            }
            (value, _) => field.parameter.step(value, step),
        }
    }

    fn revert(&mut self, _: &FormField) -> Result<()> {
        self.document.abandon(UndoGroup::Typing);
        Ok(())
    }
}

/// The dimension, the size of the figure, and how the dimension is obtained.
fn theory_lines(preview: &Preview, width: u16) -> Vec<Line<'static>> {
    let Some(theory) = preview.theory() else { return Vec::new() };
    let dimension =
        theory.dimension.map(|d| format!("D {d}, {}", d.certainty.name().replace('-', " ")));
    let headline: Vec<String> = dimension.into_iter().chain(theory.tally.clone()).collect();
    let mut lines = text::paragraph(&headline.join(" · "), width, theme::ACCENT);
    lines.extend(text::paragraph(&theory.derivation, width, theme::FAINT).into_iter().take(3));
    lines
}
