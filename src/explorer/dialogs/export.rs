//! The export form.

use std::path::PathBuf;

use ratatui::{buffer::Buffer, layout::Rect};

use super::{Consent, Outcome, Target};
use crate::{
    error::{Error, Result},
    explorer::{
        action::Hint,
        keymap::Intent,
        naming,
        widgets::{
            form::{FREE_TEXT, Field, Model},
            sheet::{Sheet, Verdict},
            text, theme,
        },
    },
    files::{
        export::{Export, Format},
        paths,
    },
    geometry::Size,
    parameter::{Kind, Parameter, Values},
    render::Samples,
};

const SIZES: &[&str] = &[
    "1280x720",
    "1920x1080",
    "2560x1440",
    "3840x2160",
    "7680x4320",
    "1024x1024",
    "2048x2048",
    "4096x4096",
    "3508x2480",
];

const FILE: Parameter =
    Parameter::new("file", "File", FREE_TEXT, "").help("A name, or a whole path.");
const FORMAT: Parameter =
    Parameter::new("format", "Format", Kind::Choice(&["png", "svg", "csv", "toml"]), "png")
        .help("A picture, a vector drawing, the figure's data, or the scene file.");
const SIZE: Parameter = Parameter::new(
    "size",
    "Size",
    Kind::Text { tidy: |text| Ok(text.parse::<Size>()?.to_string()), suggestions: SIZES },
    "1920x1080",
)
.when(&[("format", &["png", "svg", "csv"])])
.help("In pixels. Choose a common one, or type any WIDTHxHEIGHT.");
const SAMPLES: Parameter =
    Parameter::new("samples", "Supersample", Kind::Integer(1..=Samples::MOST as i64), "auto")
        .or_auto("2")
        .when(&[("format", &["png"])])
        .help("N×N samples make a pixel: smoother, and slower. 1 is off.");
static FIELDS: &[Parameter] = &[FILE, FORMAT, SIZE, SAMPLES];

/// What the form holds. It is kept from one export to the next.
#[derive(Debug, Clone)]
pub struct Choices(Values);

pub struct Order {
    pub export: Export,
    pub target: Target,
    pub choices: Choices,
}

pub struct ExportDialog {
    sheet: Sheet,
    choices: Choices,
    consent: Consent,
    failure: Option<Error>,
}

impl Default for Choices {
    fn default() -> Self {
        Self(Values::defaults(FIELDS))
    }
}

impl Choices {
    fn path(&self) -> PathBuf {
        let (typed, format) = (self.0.text(&FILE), self.0.text(&FORMAT));
        let is_whole = paths::extension(typed.as_ref()) == format;
        naming::full_path(if is_whole { typed.into() } else { format!("{typed}.{format}") })
    }

    fn export(&self) -> Result<Export> {
        let size = self.0.text(&SIZE).parse()?;
        let samples = self.0.count_or_auto(&SAMPLES).map(|side| Samples::new(side as usize));
        Ok(Export { size, samples: samples.unwrap_or(Ok(Samples::suiting(size)))? })
    }
}

/// The file's extension and the format follow each other.
impl Model for Choices {
    fn fields(&self) -> Vec<Field> {
        self.0.fields()
    }

    fn set(&mut self, key: &str, text: &str) -> Result<()> {
        self.0.set(key, text)?;
        let file = PathBuf::from(self.0.text(&FILE));
        match (key, Format::of(&file)) {
            ("file", Ok(_)) => self.0.set(FORMAT.key, &paths::extension(&file)),
            ("format", Ok(_)) => {
                self.0.set(FILE.key, &file.with_extension(self.0.text(&FORMAT)).to_string_lossy())
            }
            _ => Ok(()),
        }
    }
}

impl ExportDialog {
    pub fn new(title: &str, mut choices: Choices) -> Result<Self> {
        choices.set(FILE.key, &naming::unused(&naming::slug(title), choices.0.text(&FORMAT)))?;
        Ok(Self { sheet: Sheet::default(), choices, consent: Consent::default(), failure: None })
    }

    pub fn handle(&mut self, intent: &Intent) -> Outcome {
        self.failure = None;
        match self.sheet.handle(intent, &mut self.choices) {
            Verdict::Undecided => {}
            Verdict::Cancel => return Outcome::Close,
            Verdict::Send => match self.order() {
                Ok(Some(order)) => return Outcome::Export(order),
                other => self.failure = other.err(),
            },
        }
        Outcome::Stay
    }

    fn order(&mut self) -> Result<Option<Order>> {
        if self.choices.0.text(&FILE).is_empty() {
            return Err(Error::new("the file has no name").cure("type one"));
        }
        let (export, choices) = (self.choices.export()?, self.choices.clone());
        Ok(self.consent.seek(choices.path())?.map(|target| Order { export, target, choices }))
    }

    pub fn draw(&self, area: Rect, cells: &mut Buffer) {
        let mut remarks = self.consent.remarks(&self.choices.path(), area.width);
        if let Some(failure) = &self.failure {
            remarks.extend(text::paragraph(&failure.explanation(), area.width, theme::FAILURE));
        }
        self.sheet.draw(&self.choices, remarks, area, cells);
    }

    pub fn hints(&self) -> Vec<Hint> {
        self.sheet.hints(&self.choices, "export")
    }
}
