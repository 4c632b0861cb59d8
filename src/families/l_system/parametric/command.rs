//! The commands that the turtle in space obeys, and their signs.

/// What a symbol makes the turtle do. Its first argument, if it has any, says by how much.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Command {
    Nothing,
    Draw,
    Move,
    /// A move that never adds a corner to a polygon.
    Glide,
    /// With 1 or -1 for its sense.
    Rotate(Rotation, f64),
    TurnAround,
    RollLevel,
    Save,
    Restore,
    /// With no argument, the width is lowered by this many notches.
    Width(i32),
    /// With no argument, the color is raised by this much.
    Color(f32),
    OpenPolygon,
    ClosePolygon,
    Corner,
    Cut,
}

/// Which of the turtle's axes is turned toward which.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rotation {
    /// The heading toward the left.
    Turn,
    /// The heading toward up.
    Pitch,
    /// The left toward up.
    Roll,
}

impl Command {
    pub fn of_sign(sign: char) -> Option<Self> {
        Some(match sign {
            '+' => Self::Rotate(Rotation::Turn, 1.0),
            '-' => Self::Rotate(Rotation::Turn, -1.0),
            '^' => Self::Rotate(Rotation::Pitch, 1.0),
            '&' => Self::Rotate(Rotation::Pitch, -1.0),
            '/' => Self::Rotate(Rotation::Roll, 1.0),
            '\\' => Self::Rotate(Rotation::Roll, -1.0),
            '|' => Self::TurnAround,
            '$' => Self::RollLevel,
            '[' => Self::Save,
            ']' => Self::Restore,
            '!' => Self::Width(1),
            '_' | '#' => Self::Width(-1),
            '\'' => Self::Color(1.0),
            ',' => Self::Color(-1.0),
            '{' => Self::OpenPolygon,
            '}' => Self::ClosePolygon,
            '.' => Self::Corner,
            '%' => Self::Cut,
            _ => return None,
        })
    }

    pub fn leaves_the_plane(self) -> bool {
        matches!(self, Self::Rotate(Rotation::Pitch | Rotation::Roll, _) | Self::RollLevel)
    }
}
