//! iTerm2's protocol: a whole image file in one command, which text then overwrites.

use base64::{Engine, engine::general_purpose::STANDARD};
use ratatui::layout::Size;

/// The command that stretches `png` over `cells`, from the cursor.
pub fn draw(png: &[u8], cells: Size) -> String {
    format!(
        "\x1b]1337;File=inline=1;size={};width={};height={};preserveAspectRatio=0:{}\x07",
        png.len(),
        cells.width,
        cells.height,
        STANDARD.encode(png)
    )
}
