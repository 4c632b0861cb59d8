//! The size of an export: in pixels, as a sheet of paper, or in lengths.

use super::Size;
use crate::error::{Error, Result, excerpt};

const MM_AN_INCH: f64 = 25.4;
/// Upright sheets, in millimeters.
const PAPERS: [(&str, [f64; 2]); 10] = [
    ("A0", [841.0, 1189.0]),
    ("A1", [594.0, 841.0]),
    ("A2", [420.0, 594.0]),
    ("A3", [297.0, 420.0]),
    ("A4", [210.0, 297.0]),
    ("A5", [148.0, 210.0]),
    ("A6", [105.0, 148.0]),
    ("letter", [215.9, 279.4]),
    ("legal", [215.9, 355.6]),
    ("tabloid", [279.4, 431.8]),
];
/// Each unit of length, in millimeters.
const UNITS: [(&str, f64); 4] = [("mm", 1.0), ("cm", 10.0), ("in", MM_AN_INCH), ("\"", MM_AN_INCH)];

/// A picture's pixels, and how large they are on paper.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Page {
    pub pixels: Size,
    /// Pixels to the inch.
    pub dpi: f64,
    /// Its width and height in millimeters, if they or the resolution were given.
    millimeters: Option<[f64; 2]>,
}

impl Page {
    pub const USUAL_DPI: f64 = 300.0;

    pub const fn of_pixels(pixels: Size) -> Self {
        Self { pixels, dpi: Self::USUAL_DPI, millimeters: None }
    }

    /// Reads `1920x1080`, `A4`, `letter-landscape`, `150x100mm` or `8x10in`.
    pub fn parse(text: &str, dpi: Option<f64>) -> Result<Self> {
        let lower = text.trim().to_lowercase();
        let Some(millimeters) = paper(&lower).or_else(|| lengths(&lower)) else {
            let is_pixels = lower
                .trim_end_matches("px")
                .chars()
                .all(|c| c.is_ascii_digit() || c == ' ' || Size::TIMES.contains(&c));
            if !is_pixels {
                return Err(Error::new(format!("`{}` is not a size", excerpt(text))).cure(
                    "write pixels as 1920x1080, paper as A4 or letter-landscape, or lengths as 150x100mm",
                ));
            }
            return Ok(Self::of_pixels(lower.trim_end_matches("px").parse()?).at(dpi));
        };
        let dpi = dpi.unwrap_or(Self::USUAL_DPI);
        let [width, height] = millimeters.map(|side| (side / MM_AN_INCH * dpi).round() as usize);
        let pixels = Size::new(width, height).checked().map_err(|error| {
            Error::new(format!("at {dpi} dpi, {}", error.cause()))
                .cure("change the size or the dpi")
        })?;
        Ok(Self { pixels, dpi, millimeters: Some(millimeters) })
    }

    /// These pixels at the resolution `dpi`, if one is given.
    pub fn at(self, dpi: Option<f64>) -> Self {
        let Some(dpi) = dpi else { return self };
        let sides = [self.pixels.width, self.pixels.height];
        Self { dpi, millimeters: Some(sides.map(|side| side as f64 / dpi * MM_AN_INCH)), ..self }
    }

    /// The width and height in millimeters of a part of this page, if it has a size on paper.
    pub fn millimeters(self, part: Size) -> Option<[f64; 2]> {
        let [width, height] = self.millimeters?;
        Some([
            width * part.width as f64 / self.pixels.width as f64,
            height * part.height as f64 / self.pixels.height as f64,
        ])
    }

    /// This page with an even number of pixels each way, if it has a size on paper.
    pub fn with_even_sides(self) -> Self {
        let [width, height] =
            [self.pixels.width, self.pixels.height].map(|side| side.next_multiple_of(2));
        if self.millimeters.is_some() {
            Self { pixels: Size::new(width, height), ..self }
        } else {
            self
        }
    }

    pub fn pixels_a_meter(self) -> u32 {
        (self.dpi / MM_AN_INCH * 1000.0).round() as u32
    }
}

fn paper(text: &str) -> Option<[f64; 2]> {
    PAPERS.into_iter().find_map(|(name, [width, height])| {
        match text.strip_prefix(&name.to_lowercase())?.trim_start_matches(['-', '_', ' ']) {
            "" | "portrait" => Some([width, height]),
            "landscape" => Some([height, width]),
            _ => None,
        }
    })
}

/// Two lengths, of which the first may leave out its unit; or one, for a square.
fn lengths(text: &str) -> Option<[f64; 2]> {
    // In 1,000 the comma may be a decimal one or not, so that is no length.
    let is_unclear = |after: &str| after.chars().take_while(char::is_ascii_digit).count() == 3;
    if text.split(',').skip(1).any(is_unclear) {
        return None;
    }
    let text = text.replace(' ', "").replace(',', ".");
    let (width, height) = text.split_once(Size::TIMES).unwrap_or((&text, &text));
    let unit_of = |length: &str| UNITS.into_iter().find(|(name, _)| length.ends_with(name));
    let last_unit = unit_of(height)?;
    let millimeters = |length: &str| {
        let (name, size) = unit_of(length).unwrap_or(last_unit);
        let number: f64 = length.trim_end_matches(name).parse().ok()?;
        number.is_finite().then_some(number * size)
    };
    Some([millimeters(width)?, millimeters(height)?])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paper_and_lengths_come_to_the_pixels_that_printers_expect() {
        for (text, dpi, width, height) in [
            ("A4", None, 2480, 3508),
            ("a2", None, 4961, 7016),
            ("A4-landscape", Some(150.0), 1754, 1240),
            ("Letter", None, 2550, 3300),
            ("150x100mm", None, 1772, 1181),
            ("8x10in", None, 2400, 3000),
            ("15 cm × 2,5 in", Some(100.0), 591, 250),
            ("640x480", Some(72.0), 640, 480),
            ("640X480px", None, 640, 480),
        ] {
            assert_eq!(Page::parse(text, dpi).unwrap().pixels, Size::new(width, height), "{text}");
        }
    }

    #[test]
    fn what_is_no_size_or_too_large_is_refused() {
        for (text, cause) in [
            ("A9", "not a size"),
            ("A4-sideways", "not a size"),
            ("1,000x500mm", "not a size"),
            ("10mmx5", "not a size"),
            ("-5x5mm", "out of range"),
            ("900x900cm", "at 300 dpi"),
            ("0x5", "out of range"),
        ] {
            assert!(Page::parse(text, None).unwrap_err().cause().contains(cause), "{text}");
        }
    }
}
