//! The fields of the export form, and what each of them accepts.

use crate::{
    error::{Error, Result},
    explorer::{figure_kind::FigureKind, widgets::form::FREE_TEXT},
    files::caption::Caption,
    geometry::Page,
    parameter::{Kind, Parameter, canonical},
    render::{Medium, Samples},
    scene::Rgba,
    sweep::Variation,
};

/// The list wraps round, so the papers at its end are as near to the default as the larger screens.
const SIZES: &[&str] = &[
    "1280x720",
    "1920x1080",
    "2560x1440",
    "3840x2160",
    "7680x4320",
    "1024x1024",
    "2048x2048",
    "4096x4096",
    "1080x1920",
    "2160x3840",
    "150x100mm",
    "8x10in",
    "letter-landscape",
    "letter",
    "A2-landscape",
    "A2",
    "A3-landscape",
    "A3",
    "A4-landscape",
    "A4",
];
pub const FORMATS: &[&str] = &["png", "svg", "csv", "obj", "toml", "gif", "apng", FRAMES, FILM];
pub const FRAMES: &str = "frames";
pub const FILM: &str = "film";
/// The formats that are nothing without frames.
const IN_MOTION: &[&str] = &["gif", "apng", FRAMES, FILM];
const PICTURES: &[&str] = &["png", "svg", "gif", "apng", FRAMES, FILM];
const BACKGROUNDS: &[&str] = &["auto", "white", "black", "ivory", "#101420", "none"];

pub const FILE: Parameter =
    Parameter::new("file", "File", FREE_TEXT, "").help("A name, or a whole path.");
pub const FORMAT: Parameter = Parameter::new("format", "Format", Kind::Choice(FORMATS), "png")
    .help(
        "A picture, a drawing, the data, a 3D model, the scene, or a film that zooms to this view. \
     For a sweep: a contact sheet (png), dimensions (csv), an animation or frames.",
    );
pub const SIZE: Parameter =
    Parameter::new("size", "Size", Kind::Text { tidy: tidy_size, suggestions: SIZES }, "1920x1080")
        .or_auto("1280x720")
        .when(&[("format", &["png", "svg", "csv", "gif", "apng", FRAMES, FILM])])
        .help("Pixels, paper or lengths: 1080x1920, A4, letter-landscape, 150x100mm, 8x10in.");
pub const DPI: Parameter = Parameter::new("dpi", "Dpi", Kind::number(1.0..=10_000.0, 50.0), "300")
    .when(SIZE.conditions)
    .help("Pixels to the inch. 300 suits a print in the hand, and 150 a poster.");
pub const BACKGROUND: Parameter = Parameter::new(
    "background",
    "Background",
    Kind::Text { tidy: tidy_background, suggestions: BACKGROUNDS },
    "auto",
)
.when(&[("format", PICTURES)])
.help("Of this file alone. A color, or none for transparent, which is shown checkered.");
pub const CAPTION: Parameter =
    Parameter::new("caption", "Caption", Kind::Text { tidy: tidy_caption, suggestions: &[] }, "")
        .when(&[("format", PICTURES)])
        .help("Words under the picture. {title}, {D}, {n} and keys such as {seed} are filled in.");
pub const TRIM: Parameter = Parameter::new("trim", "Trim", Kind::Toggle, "false")
    .when(&[("format", &["png", "svg"])])
    .help("Crops the picture to the figure, with a small margin.");
pub const KEEP_SCENE: Parameter = Parameter::new("scene", "Keep scene", Kind::Toggle, "true")
    .when(&[("format", &["png", "svg", FRAMES])])
    .help("The file carries its rules, and can be opened again. Turn this off for a handout.");
pub const SAMPLES: Parameter =
    Parameter::new("samples", "Supersample", Kind::Integer(1..=Samples::MAX as i64), "auto")
        .or_auto("2")
        .when(&[("format", &["png", "gif", "apng", FRAMES, FILM])])
        .help("N×N samples make a pixel: smoother, and slower. 1 is off.");
pub const SWEEP: Parameter = Parameter::new(
    "sweep",
    "Sweep",
    Kind::Text { tidy: |text| variations(text).map(|_| text.into()), suggestions: &[] },
    "",
)
.when(&[("format", &["png", "csv", "gif", "apng", FRAMES, FILM])])
.help("Optional: values to go through, as in depth=0..5 or seed=1,2,3. Join several with &.");
pub const STEPS: Parameter = Parameter::new("steps", "Steps", Kind::Integer(2..=100_000), "auto")
    .or_auto("10")
    .when(SWEEP.conditions)
    .help("How many values a range takes. Auto is every whole number, or an easy pace for a film.");
pub const TOGETHER: Parameter = Parameter::new("together", "Together", Kind::Toggle, "false")
    .when(SWEEP.conditions)
    .help("Moves all the keys of the sweep in step. Off, it goes through every combination.");

pub static FIELDS: &[Parameter] = &[
    FILE, FORMAT, SIZE, DPI, BACKGROUND, CAPTION, TRIM, KEEP_SCENE, SAMPLES, SWEEP, STEPS, TOGETHER,
];

/// Whether `format` can only be written from a sweep. A film makes its own, by zooming.
pub fn needs_sweep(format: &str) -> bool {
    IN_MOTION.contains(&format) && format != FILM
}

/// Refuses a format that a figure of this kind cannot take.
pub fn check_format(format: &str, kind: FigureKind) -> Result<()> {
    let cause = match (format, kind.medium) {
        ("svg", Medium::Points) => "svg holds lines and polygons, and this is a cloud of points",
        ("svg", Medium::Field) => "svg holds lines and polygons, and this is a field of pixels",
        ("obj", _) if !kind.is_model => "obj holds lines and faces in space, and this has none",
        _ => return Ok(()),
    };
    Err(Error::new(cause).cure("use png for the picture, or csv for the data"))
}

pub fn variations(text: &str) -> Result<Vec<Variation>> {
    text.split('&').map(str::trim).filter(|part| !part.is_empty()).map(str::parse).collect()
}

fn tidy_size(text: &str) -> Result<String> {
    // Lengths that are too large at the usual resolution are taken, so that it can be lowered next.
    Page::parse(text, Some(1.0)).or_else(|_| Page::parse(text, None))?;
    let listed = SIZES.iter().find(|size| canonical(size) == canonical(text));
    Ok(listed.map_or(text, |size| size).into())
}

fn tidy_background(text: &str) -> Result<String> {
    if canonical(text) != "auto" {
        Rgba::parse(text)?;
    }
    Ok(text.to_lowercase())
}

fn tidy_caption(text: &str) -> Result<String> {
    Caption::parse(text).map(|_| text.into())
}
