//! What a part of the screen suggests doing next.

use crate::explorer::action::Action;

/// One entry of the bottom line: some keys, and a word for what they do.
pub struct Hint {
    pub keys: HintKeys,
    pub word: String,
    /// Whether the hint stays when the line is too short for all.
    pub is_essential: bool,
}

/// What a [`Hint`] shows before its word.
pub enum HintKeys {
    /// The key of each action, which is looked up when the line is drawn.
    OfActions { actions: Vec<Action>, separator: &'static str },
    /// A text for input that is no action of its own, such as typing.
    Plain(&'static str),
}

impl Hint {
    pub fn new(actions: &[Action], word: &str) -> Self {
        Self::separated(actions, "", word)
    }

    pub fn separated(actions: &[Action], separator: &'static str, word: &str) -> Self {
        let keys = HintKeys::OfActions { actions: actions.into(), separator };
        Self { keys, word: word.into(), is_essential: false }
    }

    pub fn plain(keys: &'static str, word: &str) -> Self {
        Self { keys: HintKeys::Plain(keys), word: word.into(), is_essential: false }
    }

    /// Keeps this hint however narrow the screen is.
    pub fn always(self) -> Self {
        Self { is_essential: true, ..self }
    }
}
