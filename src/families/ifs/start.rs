//! The start set of the deterministic algorithm.

use crate::{
    figure::random::RandomKey,
    geometry::{Point, point},
    parameter::choices,
};

choices! {
    /// The shape that the words are applied to.
    pub enum StartShape {
        Triangle = "triangle",
        Square = "square",
    }
}

impl StartShape {
    pub fn corners(self) -> Vec<Point> {
        let top = match self {
            Self::Triangle => vec![point(0.5, 0.75f64.sqrt())],
            Self::Square => vec![point(1.0, 1.0), point(0.0, 1.0)],
        };
        [vec![point(0.0, 0.0), point(1.0, 0.0)], top].concat()
    }

    /// The point that `key` stands for, spread evenly over the shape.
    pub fn point(self, key: RandomKey) -> Point {
        let u = key.child(0).unit();
        let v = key.child(1).unit();
        match self {
            Self::Square => point(u, v),
            Self::Triangle => {
                let (u, v) = if u + v > 1.0 { (1.0 - u, 1.0 - v) } else { (u, v) };
                point(u + v / 2.0, v * 0.75f64.sqrt())
            }
        }
    }
}
