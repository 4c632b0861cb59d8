//! The keys of a scene's view: reading them from text, and listing their values.

use super::Scene;
use crate::{
    error::{Error, Result, excerpt, suggest},
    geometry::{Decimal, Frame, TurnedFrame, View, Wide},
    parameter::{Kind, Parameter, Value, canonical, list, number},
};

/// The keys that place the frame.
pub(super) const FRAME_KEYS: [&str; 4] = ["x", "y", "height", "width"];

/// A function that gives access to one of a view's numbers.
type AngleAccessor = fn(&mut View) -> &mut f64;

/// The keys that turn the view, each with the number that it sets.
pub static ANGLES: [(Parameter, AngleAccessor); 5] = [
    (
        Parameter::new("rotation", "Rotation", Kind::angle(15.0), "0")
            .help("Turns the picture counterclockwise."),
        |view| &mut view.orientation.rotation,
    ),
    (
        Parameter::new("stretch", "Stretch", Kind::number(-1e9..=1e9, 0.1), "1")
            .help("Magnifies the picture sideways. A negative one mirrors it."),
        |view| &mut view.orientation.stretch,
    ),
    (
        Parameter::new(
            "skew",
            "Skew",
            Kind::Angle { range: -89.999_999..=89.999_999, step: 5.0 },
            "0",
        )
        .help("Shears the picture sideways."),
        |view| &mut view.orientation.skew,
    ),
    (
        Parameter::new("yaw", "Yaw", Kind::angle(15.0), "30")
            .help("Takes the camera round a 3D figure."),
        |view| &mut view.camera.yaw,
    ),
    (
        Parameter::new("pitch", "Pitch", Kind::Angle { range: -90.0..=90.0, step: 10.0 }, "20")
            .help("Raises the camera above a 3D figure."),
        |view| &mut view.camera.pitch,
    ),
];

fn keys() -> impl Iterator<Item = &'static str> {
    let angles = ANGLES.iter().map(|(parameter, _)| parameter.key);
    FRAME_KEYS.into_iter().chain(["bounds", "anchor", "color_frame"]).chain(angles)
}

pub(super) fn has_key(key: &str) -> bool {
    keys().any(|known| canonical(known) == canonical(key))
}

/// Sets one key of the view from text. A new height clears the width, so that the picture has just
/// that height.
pub(super) fn set(view: &mut View, key: &str, text: &str) -> Result<()> {
    let key = canonical(key);
    if let Some((parameter, accessor)) = ANGLES.iter().find(|(parameter, _)| parameter.key == key) {
        match parameter.parse(text)? {
            Value::Number(stretch) if key == "stretch" && stretch.abs() < 1e-9 => {
                return Err(parameter.error("it is too near to zero", "use 1 for none"));
            }
            Value::Number(number) => *accessor(view) = number,
            _ => {}
        }
        return Ok(());
    }
    let given = Some(text).filter(|text| !["auto", "fit"].contains(&canonical(text).as_str()));
    let placed = |error: Error| error.at_key(&key);
    match key.as_str() {
        "x" => view.x = given.map(coordinate).transpose().map_err(placed)?,
        "y" => view.y = given.map(coordinate).transpose().map_err(placed)?,
        "height" => {
            view.height = given.map(length).transpose().map_err(placed)?;
            view.width = None;
        }
        "width" => view.width = given.map(length).transpose().map_err(placed)?,
        "anchor" => view.anchor = given.map(anchor).transpose().map_err(placed)?,
        "color-frame" => {
            view.color_frame =
                given.map(turned_frame).transpose().map_err(|error| error.at_key("color_frame"))?;
            return Ok(());
        }
        "bounds" => view.set_frame(bounds(text).map_err(placed)?),
        _ => {
            return Err(Error::new(format!("`{}` is not a known key", excerpt(&key)))
                .cure(suggest(&key, keys())));
        }
    }
    if key != "anchor" {
        view.anchor = None;
    }
    Ok(())
}

fn coordinate(text: &str) -> Result<Decimal> {
    let value = number::decimal(text)?;
    if value.to_wide().log10() > *Frame::LOG10_HEIGHTS.end() {
        return Err(
            Error::new(format!("{} is too far out", excerpt(text))).cure("stay within 1e100 of 0")
        );
    }
    Ok(value)
}

fn length(text: &str) -> Result<Wide> {
    checked_length(number::decimal(text)?.to_wide())
}

fn checked_length(length: Wide) -> Result<Wide> {
    if length > Wide::ZERO && Frame::LOG10_HEIGHTS.contains(&length.log10()) {
        return Ok(length);
    }
    let (least, most) = Frame::LOG10_HEIGHTS.into_inner();
    Err(Error::new(format!("{length} is out of range")).cure(format!("use 1e{least} to 1e{most}")))
}

fn anchor(text: &str) -> Result<Frame> {
    let words = list::words(text);
    let ([x, y, height] | [x, y, height, _]) = &words[..] else {
        return Err(Error::new("there must be three or four numbers")
            .cure("give x, y, height and any width"));
    };
    let width = words.get(3).map(|width| length(width)).transpose()?;
    Ok(Frame { x: coordinate(x)?, y: coordinate(y)?, height: length(height)?, width })
}

/// Reads a frame that may be followed by its rotation, as in `0 0 2.5 at 30`.
fn turned_frame(text: &str) -> Result<TurnedFrame> {
    let (frame, rotation) = text.split_once(" at ").unwrap_or((text, "0"));
    Ok(TurnedFrame { frame: anchor(frame)?, rotation: number::degrees(rotation)? })
}

fn frame_text(Frame { x, y, height, width }: &Frame) -> String {
    let width = width.map(|width| format!(" {width}")).unwrap_or_default();
    format!("{x} {y} {height}{width}")
}

fn bounds(text: &str) -> Result<Frame> {
    let numbers: Vec<Decimal> =
        list::words(text).iter().map(|word| coordinate(word)).collect::<Result<_>>()?;
    let malformed = |cause: &str| Error::new(cause).cure("give xmin, xmax, ymin, ymax");
    let [x_min, x_max, y_min, y_max] = &numbers[..] else {
        return Err(malformed("there must be four numbers"));
    };
    let side = |min: &Decimal, max: &Decimal| {
        checked_length((max - min).to_wide())
            .map_err(|_| malformed("each least must be below its greatest"))
    };
    Ok(Frame {
        x: (x_min + x_max).halved(),
        y: (y_min + y_max).halved(),
        height: side(y_min, y_max)?,
        width: Some(side(x_min, x_max)?),
    })
}

impl Scene {
    /// Each key of the view that has a value: the frame's as text, to keep every digit.
    pub(crate) fn view_values(&self) -> Vec<(&'static str, Value)> {
        let mut view = self.view.clone();
        let center = [&view.x, &view.y].map(|along| along.as_ref().map(Decimal::to_string));
        let sides = [view.height, view.width].map(|side| side.map(|side| side.to_string()));
        let frame = FRAME_KEYS.into_iter().zip(center.into_iter().chain(sides));
        let mut values: Vec<_> =
            frame.filter_map(|(key, text)| Some((key, Value::Text(text?)))).collect();
        values.extend(view.anchor.iter().map(|frame| ("anchor", Value::Text(frame_text(frame)))));
        if let Some(TurnedFrame { frame, rotation }) = &view.color_frame {
            let text = format!("{} at {}", frame_text(frame), number::format(*rotation));
            values.push(("color_frame", Value::Text(text)));
        }
        let has_camera = self.is_3d() || view.camera != View::default().camera;
        let angles = &ANGLES[..if has_camera { 5 } else { 3 }];
        values.extend(
            angles
                .iter()
                .map(|(parameter, accessor)| (parameter.key, Value::Number(*accessor(&mut view)))),
        );
        values
    }
}
