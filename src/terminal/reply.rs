//! What the terminal answers to the queries of [`super::probe`].

use super::color::Rgb8;

/// The terminal's answer to one query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reply {
    Status,
    Attributes { sixel: bool },
    Background(Rgb8),
    TrueColor,
    KittyGraphics,
    SixelColors(u32),
    CellSize { width: u32, height: u32 },
}

impl Reply {
    /// Reads a string reply, given without its ESC and its terminator.
    pub fn from_string(text: &str) -> Option<Self> {
        if let Some((_, channels)) = text.strip_prefix("]11;rgb").and_then(|t| t.split_once(':')) {
            // One to four hexadecimal digits a channel: repeating them scales a single one.
            let mut channels = channels
                .split('/')
                .map(|digits| u8::from_str_radix(digits.repeat(2).get(..2)?, 16).ok());
            return Some(Self::Background([
                channels.next()??,
                channels.next()??,
                channels.next()??,
            ]));
        }
        if text.starts_with("P1$r") && text.replace(':', ";").contains(";1;2;3m") {
            return Some(Self::TrueColor);
        }
        (text == "_Gi=31;OK").then_some(Self::KittyGraphics)
    }
}
