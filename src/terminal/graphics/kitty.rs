//! kitty's protocol: numbered images that lie over the text until they are deleted.

use std::{
    fmt::Write,
    sync::atomic::{AtomicU32, Ordering::Relaxed},
};

use base64::{Engine, engine::general_purpose::STANDARD};
use ratatui::layout::{Rect, Size};

/// The most bytes that one command may carry, before they are written in base 64.
const CHUNK_BYTES: usize = 3072;
/// The character that stands for one cell of an image.
const PLACEHOLDER: char = '\u{10eeee}';
/// The accents that number the first rows and columns of placeholders.
const NUMBERS: [char; 6] = ['\u{305}', '\u{30d}', '\u{30e}', '\u{310}', '\u{312}', '\u{33d}'];

/// A number for a new image. It fits in a color, and is unlikely to be another program's.
pub fn new_id() -> u32 {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let start = std::process::id().wrapping_mul(0x9e37_79b1);
    start.wrapping_add(COUNT.fetch_add(1, Relaxed)) % 0xff_ffff + 1
}

/// The commands that stretch `png` over `cells`, from the cursor.
pub fn draw(id: u32, png: &[u8], cells: Size) -> String {
    transmit(id, png, cells, "C=1")
}

/// The commands that store `png`, to be shown wherever its [`placeholders`] are.
pub fn store(id: u32, png: &[u8], cells: Size) -> String {
    transmit(id, png, cells, "U=1")
}

/// Text that stands for a stored image of up to six rows. tmux moves and hides it like any other.
pub fn placeholders(id: u32, area: Rect) -> String {
    let [_, red, green, blue] = id.to_be_bytes();
    let mut out = format!("\x1b[38;2;{red};{green};{blue}m");
    for (y, row) in (area.top()..area.bottom()).zip(NUMBERS) {
        let _ = write!(out, "\x1b[{};{}H{PLACEHOLDER}{row}{}", y + 1, area.x + 1, NUMBERS[0]);
        // A placeholder without accents continues the one to its left.
        out.extend((1..area.width).map(|_| PLACEHOLDER));
    }
    out + "\x1b[m"
}

pub fn delete(id: u32) -> String {
    format!("\x1b_Ga=d,d=I,i={id},q=2\x1b\\")
}

fn transmit(id: u32, png: &[u8], Size { width, height }: Size, manner: &str) -> String {
    let mut out = String::new();
    let mut keys = format!("a=T,f=100,i={id},c={width},r={height},{manner},");
    let mut chunks = png.chunks(CHUNK_BYTES).peekable();
    while let Some(chunk) = chunks.next() {
        let more = u8::from(chunks.peek().is_some());
        let _ = write!(out, "\x1b_G{keys}q=2,m={more};{}\x1b\\", STANDARD.encode(chunk));
        keys.clear();
    }
    out
}
