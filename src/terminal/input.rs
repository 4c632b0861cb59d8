//! Waiting for keys, replies, signals and finished work, all at once and without a timer.
//!
//! On Unix the bytes are parsed here, because crossterm takes a terminal's replies for keys and
//! spins once the terminal is gone. Elsewhere crossterm reads the console and nothing is asked.

#[cfg(unix)]
mod parser;
#[cfg(not(unix))]
mod portable;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
pub use portable::{Input, Waker};
#[cfg(unix)]
pub use unix::{Input, Waker, is_ending};

use super::{event::Event, reply::Reply};

/// Whether a reply to a query would be recognized.
pub const READS_REPLIES: bool = cfg!(unix);

/// Something that arrived while waiting: an event, a reply to a query, or a signal.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Received {
    Event(Event),
    Reply(Reply),
    Resized,
    /// The process is asked to stop until it is continued.
    Stop,
    Continued,
}
