//! Has the terminal move the cells that it already shows, so that a pan sends only the new strip.
//!
//! Only the oldest commands are used: delete or insert lines, and characters. They act on whole
//! rows and on the rest of a row, so a sidebar moves with a vertical pan and is then redrawn.

use std::fmt::Write;

use ratatui::{
    buffer::{Buffer, Cell},
    layout::Rect,
};
use unicode_width::UnicodeWidthStr;

/// A part of the screen that is a window on a larger picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub area: Rect,
    /// The picture's cell that is in the top left corner.
    pub origin: (i64, i64),
}

/// Moves the contents of `shown` along with its window, if that brings it nearer to `wanted`.
pub fn follow(from: Window, to: Window, shown: &mut Buffer, wanted: &Buffer, out: &mut String) {
    let area = to.area;
    let (right, down) = (to.origin.0 - from.origin.0, to.origin.1 - from.origin.1);
    let overlaps = right.abs() < area.width.into() && down.abs() < area.height.into();
    // Terminals disagree on what becomes of a wide character that is cut in two.
    let has_wide = || area.positions().any(|position| shown[position].symbol().width() > 1);
    if from.area != area || (right, down) == (0, 0) || !overlaps || has_wide() {
        return;
    }

    let mut moved = shown.clone();
    let mut commands = String::new();
    let width = usize::from(shown.area.width);
    let rows =
        &mut moved.content[usize::from(area.top()) * width..usize::from(area.bottom()) * width];
    if down != 0 {
        let first = area.top() + 1;
        let last = area.bottom();
        let count = down.abs();
        let command = if down > 0 { 'M' } else { 'L' };
        let _ = write!(commands, "\x1b[{first};{last}r\x1b[{first}H\x1b[{count}{command}\x1b[r");
        shift(rows, down * width as i64);
    }
    if right != 0 {
        let column = area.left() + 1;
        let count = right.abs();
        let command = if right > 0 { 'P' } else { '@' };
        for (row, line) in rows.chunks_mut(width).zip(area.top() + 1..) {
            let _ = write!(commands, "\x1b[{line};{column}H\x1b[{count}{command}");
            shift(&mut row[usize::from(area.left())..], right);
        }
    }

    let wrong =
        |cells: &Buffer| cells.content.iter().zip(&wanted.content).filter(|(a, b)| a != b).count();
    if wrong(&moved) < wrong(shown) {
        *shown = moved;
        out.push_str(&commands);
    }
}

/// Moves `cells` towards their start by `distance`, and fills up with blanks.
fn shift(cells: &mut [Cell], distance: i64) {
    let count = distance.unsigned_abs() as usize;
    if distance > 0 {
        cells[..count].fill(Cell::EMPTY);
        cells.rotate_left(count);
    } else {
        cells.rotate_right(count);
        cells[..count].fill(Cell::EMPTY);
    }
}
