//! The size of a pixel, as microscopes, Fiji and scanners record it in a TIFF.

use tiff::{
    decoder::{Decoder, ifd::Value},
    tags::Tag,
};

use super::source::Source;
use crate::measure::{Notes, RealLength};

const INCH: u16 = 2;
const CENTIMETER: u16 = 3;
/// Dots an inch that programs write when they know nothing.
const DEFAULT_RESOLUTIONS: [f64; 3] = [1.0, 72.0, 96.0];

/// The scale of a TIFF, if it has one. Warns if its pixels or voxels are not square.
pub fn read(source: &mut Source, is_volume: bool, notes: &mut Notes) -> Option<RealLength> {
    let mut decoder = Decoder::new(source).ok()?;
    let description = decoder.get_tag_ascii_string(Tag::ImageDescription).unwrap_or_default();
    let in_fiji = |key: &str| description.lines().find_map(|line| line.strip_prefix(key));
    let in_ome =
        |key: &str| Some(description.split_once(&format!(" {key}=\""))?.1.split_once('"')?.0);
    let number = |text: Option<&str>| text?.parse::<f64>().ok();

    let mut resolution = |tag| match decoder.find_tag(tag).ok()?? {
        Value::Rational(dots, length) => Some(f64::from(dots) / f64::from(length)),
        _ => None,
    };
    let [across, down] = [Tag::XResolution, Tag::YResolution].map(&mut resolution);
    let sides = |length: f64| [across, down].map(|dots| dots.map(|dots| length / dots));
    let (unit, [width, height], depth) = if in_ome("PhysicalSizeX").is_some() {
        let [x, y, z] = ["X", "Y", "Z"].map(|axis| number(in_ome(&format!("PhysicalSize{axis}"))));
        (in_ome("PhysicalSizeXUnit").unwrap_or("µm"), [x, y], z)
    } else if let Some(unit) = in_fiji("unit=").filter(|unit| !unit.starts_with("pixel")) {
        (unit, sides(1.0), number(in_fiji("spacing=")).or(Some(1.0)))
    } else {
        match decoder.find_tag_unsigned(Tag::ResolutionUnit).ok()?.unwrap_or(INCH) {
            INCH if !DEFAULT_RESOLUTIONS.contains(&across?.round()) => ("mm", sides(25.4), None),
            CENTIMETER if !DEFAULT_RESOLUTIONS.contains(&(2.54 * across?).round()) => {
                ("mm", sides(10.0), None)
            }
            _ => return None,
        }
    };
    let scale = RealLength::new(width?, unit)?;
    let mut others = [height, depth.filter(|_| is_volume)].into_iter().flatten();
    if let Some(other) = others.find(|other| (other / scale.length - 1.0).abs() > 0.05) {
        notes.warn(format!(
            "its pixels measure {:.4} {} one way and {other:.4} another, but are counted as if \
             equal; resample it",
            scale.length, scale.unit
        ));
    }
    Some(scale)
}
