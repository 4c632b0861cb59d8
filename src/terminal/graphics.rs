//! Real pixels, in the kitty, iTerm2 or sixel protocol.
//!
//! ```text
//! scene ─► canvas ─► tiling (to fit the link) ─► tile (palette; kitty, iterm, sixel) ─► screen
//!             └────► print (viuer), for `show --pixels`
//! ```

pub mod canvas;
mod iterm;
mod kitty;
mod palette;
pub mod print;
mod sixel;
pub mod tile;
pub mod tiling;

use ratatui::layout::Size;

use super::{
    capabilities::{Capabilities, Protocol},
    color::{Rgb8, Shade},
    tmux::Pane,
};

/// The height of a cell in pixels where it is unknown. The terminal scales the image to its cells.
const ASSUMED_CELL_HEIGHT: u16 = 16;

/// All that an image must know of the terminal that it is made for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ImageTarget {
    pub protocol: Protocol,
    /// The size of a cell in pixels.
    pub cell: Size,
    /// The terminal's background, or a guess at it.
    pub background: Rgb8,
    /// The most colors that one image may have.
    max_colors: usize,
    /// The tmux pane that images must be passed out of.
    pane: Option<Pane>,
}

impl ImageTarget {
    /// The target for this terminal, or the reason why it shows no images.
    pub fn new(capabilities: &Capabilities) -> Result<Self, &str> {
        let protocol = capabilities.graphics.value.ok_or(capabilities.graphics.reason.as_str())?;
        let cell = match capabilities.cell_pixels {
            Some(cell) => cell,
            None if protocol == Protocol::Sixel => {
                return Err("sixel needs the size of a cell, which the terminal does not tell");
            }
            None => {
                let width = f64::from(ASSUMED_CELL_HEIGHT) * capabilities.cell_aspect.value;
                Size::new(width.round() as u16, ASSUMED_CELL_HEIGHT)
            }
        };
        let guess = if capabilities.shade.value == Shade::Light { [u8::MAX; 3] } else { [0; 3] };
        let registers = capabilities.sixel_colors.filter(|_| protocol == Protocol::Sixel);
        Ok(Self {
            protocol,
            cell,
            background: capabilities.background.unwrap_or(guess),
            max_colors: registers.map_or(256, |count| count.clamp(2, 256) as usize),
            pane: capabilities.pane,
        })
    }
}
