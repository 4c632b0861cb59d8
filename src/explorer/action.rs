//! Everything that the explorer can be asked to do.

use super::tabs::Panel;
use crate::{
    parameter::Step,
    scene::Destination,
    terminal::event::Direction::{self, Down, Left, Right, Up},
};

/// Declares the enum together with a list of its variants' names, by which a test finds any
/// variant that is missing from the table of keys.
macro_rules! with_variant_names {
    ($(#[$meta:meta])* pub enum $name:ident {
        $($(#[$doc:meta])* $variant:ident $(($argument:ty))?,)+
    }) => {
        $(#[$meta])*
        pub enum $name { $($(#[$doc])* $variant $(($argument))?,)+ }

        #[cfg(test)]
        pub const VARIANT_NAMES: &[&str] = &[$(stringify!($variant)),+];
    };
}

with_variant_names! {
    /// What a key, a click or the search for actions asks the explorer to do.
    #[derive(Debug, Clone, Copy, PartialEq, Eq)]
    pub enum Action {
        /// Pans, or moves the cursor of a list or a form.
        Move(Direction),
        /// Pans far, or moves the cursor by a page or to an end.
        Leap(Direction),
        Zoom(Step),
        Fit,
        Turn(Direction),
        Detail(Step),
        /// Pins the depth, or lets it follow the zoom.
        Pin,
        Reseed,
        Play,
        Julia,
        /// Shows or hides the crosshair.
        Aim,
        /// Starts the autopilot.
        Dive,
        /// Searches for the nearest minibrot, and goes toward it.
        Find(Destination),
        /// Shows or hides the Julia set of the crosshair.
        Inset,
        /// Shows or hides the orbit of the crosshair.
        Orbit,
        Palette(Step),
        Undo,
        Redo,
        /// Enter: chooses the current item, or starts or ends typing.
        Accept,
        AddRow,
        Remove,
        Export,
        Save,
        Open,
        WriteTable,
        WritePlot,
        CopyPath,
        CopyCommand,
        Glyphs,
        KeepGlyphs,
        Pixels,
        Sidebar,
        /// Moves the focus to the next or the previous panel.
        Focus(Step),
        Show(Panel),
        /// Esc: closes or cancels whatever is innermost.
        Back,
        /// Searches the gallery.
        Search,
        /// Searches the actions by name.
        Commands,
        About,
        Help,
        Repaint,
        Suspend,
        Quit,
    }
}

impl Action {
    pub const PAN: [Self; 4] =
        [Self::Move(Left), Self::Move(Up), Self::Move(Down), Self::Move(Right)];
    pub const TURN: [Self; 4] =
        [Self::Turn(Left), Self::Turn(Down), Self::Turn(Up), Self::Turn(Right)];
    pub const VERTICAL: [Self; 2] = [Self::Move(Up), Self::Move(Down)];
    pub const SIDEWAYS: [Self; 2] = [Self::Move(Left), Self::Move(Right)];
    pub const ZOOM: [Self; 2] = [Self::Zoom(Step::Up), Self::Zoom(Step::Down)];

    /// Whether the action works on the scene, and so is refused while a file of data hides that.
    pub fn needs_scene(self) -> bool {
        !matches!(
            self,
            Self::Accept
                | Self::AddRow
                | Self::Remove
                | Self::Open
                | Self::WriteTable
                | Self::WritePlot
                | Self::CopyPath
                | Self::Glyphs
                | Self::KeepGlyphs
                | Self::Sidebar
                | Self::Focus(_)
                | Self::Show(_)
                | Self::Back
                | Self::Search
                | Self::Commands
                | Self::About
                | Self::Help
                | Self::Repaint
                | Self::Suspend
                | Self::Quit
        )
    }
}
