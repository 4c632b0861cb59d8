//! The terminal: what it can do, how pixels become its cells, and the link to it.
//!
//! ```text
//! pixels ─► cells ─► Frame ─► screen (what changed) ─► link (when to send) ─► terminal
//!                                   Event ◄─ input (keys apart from replies) ◄──┘
//! ```

pub mod capabilities;
pub mod card;
mod cell_style;
pub mod cells;
mod clipboard;
pub mod color;
pub mod event;
pub mod glyphs;
pub mod graphics;
mod input;
mod link;
mod modes;
pub mod preview;
pub mod probe;
mod reply;
pub mod screen;
mod scroll;
mod session;
mod shown_tiles;
mod tmux;

pub use session::Terminal;

/// The word that chooses `choice` on the command line.
pub fn name_of(choice: &impl clap::ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
