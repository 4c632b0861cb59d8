//! The terminal's current colors and attributes, changed with as few bytes as will do.

use std::fmt::Write;

use ratatui::{
    buffer::Cell,
    style::{Color, Modifier},
};

use super::color::BASIC;

const ATTRIBUTES: [(Modifier, u8); 4] =
    [(Modifier::BOLD, 1), (Modifier::DIM, 2), (Modifier::UNDERLINED, 4), (Modifier::REVERSED, 7)];
const FOREGROUND: usize = 30;
const BACKGROUND: usize = 40;

/// The colors and attributes in which the terminal writes characters.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub struct CellStyle {
    fg: Color,
    bg: Color,
    modifier: Modifier,
}

impl CellStyle {
    pub fn of(cell: &Cell) -> Self {
        Self { fg: cell.fg, bg: cell.bg, modifier: cell.modifier }
    }

    /// Becomes `next`, and appends to `out` the escape sequence that tells the terminal so.
    pub fn change_to(&mut self, next: Self, out: &mut String) {
        if *self == next {
            return;
        }
        out.push_str("\x1b[");
        if next != Self::default() {
            if !next.modifier.contains(self.modifier) {
                out.push_str("0;");
                *self = Self::default();
            }
            for (attribute, code) in ATTRIBUTES {
                if (next.modifier - self.modifier).contains(attribute) {
                    let _ = write!(out, "{code};");
                }
            }
            for (layer, old, new) in
                [(FOREGROUND, self.fg, next.fg), (BACKGROUND, self.bg, next.bg)]
            {
                if old != new {
                    write_color(layer, new, out);
                }
            }
            out.pop();
        }
        out.push('m');
        *self = next;
    }
}

fn write_color(layer: usize, color: Color, out: &mut String) {
    let _ = match color {
        Color::Rgb(r, g, b) => write!(out, "{};2;{r};{g};{b};", layer + 8),
        Color::Indexed(index) => write!(out, "{};5;{index};", layer + 8),
        named => match BASIC.iter().position(|&(name, _)| name == named) {
            Some(index) => write!(out, "{};", layer + index % 8 + index / 8 * 60),
            None => write!(out, "{};", layer + 9),
        },
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_differs_is_sent() {
        let mut style = CellStyle::default();
        let mut change = |fg, bg, modifier| {
            let mut out = String::new();
            style.change_to(CellStyle { fg, bg, modifier }, &mut out);
            out
        };
        let rgb = Color::Rgb(1, 2, 3);
        let none = Modifier::empty();
        assert_eq!(change(rgb, Color::Indexed(17), none), "\x1b[38;2;1;2;3;48;5;17m");
        assert_eq!(change(rgb, Color::LightRed, Modifier::BOLD), "\x1b[1;101m");
        assert_eq!(change(rgb, Color::LightRed, Modifier::BOLD), "");
        assert_eq!(change(Color::Cyan, Color::Reset, none), "\x1b[0;36m");
        assert_eq!(change(Color::Reset, Color::Reset, none), "\x1b[m");
    }
}
