//! What the user may choose about how a figure is cut out of a picture.

use clap::ValueEnum;

/// Which side of the threshold is the figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Foreground {
    Dark,
    Light,
}

/// When uneven light is evened out before a picture is cut into figure and background.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Flattening {
    /// A photograph is flattened if one threshold clearly fails.
    #[default]
    IfNeeded,
    Always,
    /// Every photograph is flattened, since another of the same study needs it.
    AsOthers,
    Never,
}

/// What is counted of a figure.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum FigurePart {
    #[default]
    Whole,
    Outline,
    Skeleton,
}
