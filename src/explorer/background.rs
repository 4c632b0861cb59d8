//! What the explorer needs of each part that has work done on other threads.

use super::{context::Context, effect::Effect};

/// A part of the explorer with workers of its own. On each turn, the event loop has every such
/// part collect, and then has every such part refresh.
pub trait BackgroundWork {
    /// Takes in whatever is finished. Any effect, if only [`Effect::Redraw`], leads to a new frame.
    fn collect(&mut self, context: &Context) -> Vec<Effect>;

    /// Starts whatever work `context` calls for. Work that only a key starts needs nothing here.
    fn refresh(&mut self, _context: &Context) {}

    /// Whether work is under way whose progress the screen should follow.
    fn is_busy(&self) -> bool;
}
