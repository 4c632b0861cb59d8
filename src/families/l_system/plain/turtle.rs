//! The turtle and what a symbol can make it do.

use std::ops::{Add, Neg};

use crate::{
    figure::Ink,
    geometry::{ORIGIN, Point, direction},
};

/// An angle held exactly. Rounding would not do: an error in the net turn of a rule is multiplied
/// at every depth, and would bend a Koch curve out of shape by depth 25.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Turn(i128);

impl Turn {
    /// Divisible by 360 million times any number up to 50.
    const FULL: i128 =
        (1 << 14) * 243 * 1_953_125 * 49 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47;

    /// Exact for six decimals of a degree, divided by any number up to 50.
    pub fn from_degrees(degrees: f64) -> Self {
        let degrees = degrees % 360.0;
        let exact = (1..=50).find_map(|divisor| {
            let millionths = degrees * 1e6 * f64::from(divisor);
            let unit = Self::FULL / 360_000_000 / i128::from(divisor);
            ((millionths - millionths.round()).abs() < 1e-5)
                .then(|| millionths.round() as i128 * unit)
        });
        Self(exact.unwrap_or((degrees / 360.0 * Self::FULL as f64) as i128).rem_euclid(Self::FULL))
    }

    pub fn direction(self) -> Point {
        // Whole multiples of this survive the division, so right angles stay exact.
        const NANODEGREES_PER_UNIT: f64 = 360e9 / Turn::FULL as f64;
        let nanodegrees = self.0 as f64 * NANODEGREES_PER_UNIT;
        let is_whole = (nanodegrees - nanodegrees.round()).abs() < 2e-4;
        direction(if is_whole { nanodegrees.round() } else { nanodegrees } / 1e9)
    }
}

impl Add for Turn {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        Self(if sum >= Self::FULL { sum - Self::FULL } else { sum })
    }
}

impl Neg for Turn {
    type Output = Self;
    fn neg(self) -> Self {
        Self(Self::FULL - self.0) + Self(0)
    }
}

/// Fractint's turtle has two headings, each with its own commands for turning and stepping. One
/// turns by whole multiples of the system's angle, the other by any angle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Heading {
    Notched,
    Free,
}

/// A color number, or a change to it. The numbers form a ring from 1 to 255.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pen {
    Set(i32),
    Shift(i32),
}

impl Pen {
    pub const FIRST: Self = Self::Set(15);

    pub fn then(self, change: Self) -> Self {
        match (self, change) {
            (_, Self::Set(_)) => change,
            (Self::Set(now), Self::Shift(by)) => Self::Set((now + by) % 255),
            (Self::Shift(now), Self::Shift(by)) => Self::Shift((now + by) % 255),
        }
    }

    pub fn ink(self) -> Ink {
        let (Self::Set(number) | Self::Shift(number)) = self;
        Ink::new(f64::from((number - 1).rem_euclid(255) + 1))
    }
}

/// What a symbol makes the turtle do.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Command {
    Nothing,
    Draw(Heading),
    Move(Heading),
    Turn(Heading, Turn),
    /// A turn that mirroring does not reverse.
    TurnAbout(Turn),
    Mirror,
    Scale(f64),
    Pen(Pen),
}

/// The turtle's position, headings, step length and pen.
#[derive(Debug, Clone, Copy)]
pub struct Turtle {
    pub at: Point,
    headings: [Turn; 2],
    step: f64,
    pub mirrored: bool,
    pub pen: Pen,
}

impl Turtle {
    /// At the origin, facing along +x, with a step of 1.
    pub fn new(mirrored: bool) -> Self {
        Self { at: ORIGIN, headings: [Turn(0); 2], step: 1.0, mirrored, pen: Pen::Shift(0) }
    }

    /// One step along a heading.
    pub fn stride(&self, heading: Heading) -> Point {
        self.headings[heading as usize].direction() * self.step
    }

    pub fn act(&mut self, command: Command) {
        match command {
            Command::Nothing => {}
            Command::Draw(heading) | Command::Move(heading) => self.at += self.stride(heading),
            Command::Turn(heading, turn) => {
                self.turn(heading, if self.mirrored { -turn } else { turn });
            }
            Command::TurnAbout(turn) => self.turn(Heading::Notched, turn),
            Command::Mirror => self.mirrored = !self.mirrored,
            Command::Scale(factor) => self.step *= factor,
            Command::Pen(change) => self.pen = self.pen.then(change),
        }
    }

    /// Does in one go all that took a new turtle, mirrored like this one, to `end`. Every step
    /// of that was along `heading`.
    pub fn follow(&mut self, end: &Self, heading: Heading) {
        if end.at != ORIGIN {
            self.at += self.stride(heading) * end.at;
        }
        self.turn(Heading::Notched, end.headings[0]);
        self.turn(Heading::Free, end.headings[1]);
        self.step *= end.step;
        self.mirrored = end.mirrored;
        self.pen = self.pen.then(end.pen);
    }

    fn turn(&mut self, heading: Heading, turn: Turn) {
        self.headings[heading as usize] = self.headings[heading as usize] + turn;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turns_that_make_a_circle_cancel_exactly() {
        for parts in [3, 7, 16, 47] {
            let turn = Turn::from_degrees(360.0 / f64::from(parts));
            assert_eq!((1..parts).fold(turn, |sum, _| sum + turn), Turn(0));
        }
        assert_eq!(Turn::from_degrees(-90.0).direction(), -Point::I);
    }
}
