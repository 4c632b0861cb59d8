//! The options of Fractint that choose a formula's functions and colors, as that program spells them.

use crate::{
    error::{Error, Result, excerpt, suggest},
    expression::fractint::{Chosen, USUAL_FUNCTIONS, choosable},
    geometry::{Point, point},
    parameter::number,
};

const KEYS: [&str; 15] = [
    "function",
    "inside",
    "outside",
    "logmap",
    "potential",
    "decomp",
    "biomorph",
    "bailout",
    "proximity",
    "invert",
    "symmetry",
    "reach",
    "ismand",
    "reset",
    "first",
];

/// The color of an orbit that never stops.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Inside {
    Color(u64),
    Limit,
    /// By the last |z|.
    Size,
    /// By the least |z|.
    Least,
    StepOfLeast,
    /// An orbit also ends when it nears an axis.
    Cross,
}

/// The color of an orbit that stops.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Outside {
    Color(u64),
    Count,
    Real,
    Imaginary,
    Sum,
    Ratio,
    Angle,
}

/// How counts are squeezed, so that all up to the limit share the colors.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Logmap {
    Off,
    /// Plain logarithms, which skip colors among the low counts.
    Old,
    Logarithm(Floor),
    Root(Floor),
}

/// The count up to which a [`Logmap`] gives the first color.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Floor {
    Count(u32),
    LeastInView,
}

impl Logmap {
    fn parse(value: &str) -> Result<Self> {
        let named = || choose(value, &[("yes", 1), ("no", 0), ("old", -1)]);
        Ok(match value.parse::<i32>().or_else(|_| named())? {
            0 => Self::Off,
            1 => Self::Logarithm(Floor::Count(0)),
            -1 => Self::Old,
            2 => Self::Logarithm(Floor::LeastInView),
            -2 => Self::Root(Floor::LeastInView),
            count @ 3.. => Self::Logarithm(Floor::Count(count.unsigned_abs())),
            count => Self::Root(Floor::Count(count.unsigned_abs())),
        })
    }
}

/// Which part of the plane is mirrored onto the rest, whether or not the formula is symmetric.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Symmetry {
    None,
    XAxis,
    YAxis,
    BothAxes,
    Origin,
}

/// The parts of p1 to p5 that must be 0 for a [`Symmetry`] to apply.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Zeros {
    None,
    Real,
    Imaginary,
    Both,
}

#[derive(Debug, Clone)]
pub struct Options {
    pub functions: Chosen,
    pub inside: Inside,
    pub outside: Outside,
    pub logmap: Logmap,
    /// The highest color, and the slope.
    pub potential: Option<[f64; 2]>,
    /// The number of sectors, or 0.
    pub decomposition: u64,
    pub biomorph: Option<u64>,
    pub bailout: f64,
    pub proximity: f64,
    pub inversion: Option<(f64, Point)>,
    symmetry: Symmetry,
    symmetry_needs: Zeros,
    /// How far from 0 the x and the y are mirrored, as Fractint copies only what is on its screen.
    /// The left is copied to the right, or the other way if this x is negative.
    pub reach: Point,
    pub is_mandelbrot: bool,
    /// The version whose ways are followed: 1960 for 19.60.
    pub release: u64,
    /// The count of the first step: 1, or 0 for some built-in types.
    pub first_count: u64,
}

impl Options {
    /// Reads words such as `inside=bof60`, parted by blanks.
    pub fn parse(text: &str) -> Result<Self> {
        let mut options = Self {
            functions: USUAL_FUNCTIONS,
            inside: Inside::Color(1),
            outside: Outside::Count,
            logmap: Logmap::Off,
            potential: None,
            decomposition: 0,
            biomorph: None,
            bailout: 100.0,
            proximity: 0.01,
            inversion: None,
            symmetry: Symmetry::None,
            symmetry_needs: Zeros::None,
            reach: point(f64::MAX, f64::MAX),
            is_mandelbrot: true,
            release: 2004,
            first_count: 1,
        };
        for word in text.to_lowercase().split_whitespace() {
            let (key, value) = word.split_once('=').unwrap_or((word, ""));
            options.set(key, value).map_err(|error| error.at_key(excerpt(key)))?;
        }
        Ok(options)
    }

    /// The symmetry that applies with these values of p1 to p5.
    pub fn symmetry(&self, params: &[Point]) -> Symmetry {
        let is_allowed = |param: &Point| match self.symmetry_needs {
            Zeros::None => true,
            Zeros::Real => param.re == 0.0,
            Zeros::Imaginary => param.im == 0.0,
            Zeros::Both => *param == Point::ZERO,
        };
        let applies = self.decomposition == 0 && params.iter().all(is_allowed);
        if applies { self.symmetry } else { Symmetry::None }
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let part = |index: usize| value.split('/').nth(index).filter(|part| !part.is_empty());
        let real = |index: usize| part(index).map_or(Ok(0.0), number::parse);
        match key {
            "function" => {
                for (function, name) in self.functions.iter_mut().zip(value.split('/')) {
                    *function = choosable(name)
                        .or(name.is_empty().then_some(*function))
                        .ok_or_else(|| {
                            Error::new(format!("`{}` is not a function", excerpt(name)))
                                .cure("name one such as sin")
                        })?;
                }
            }
            "inside" => {
                let named = [
                    ("maxiter", Inside::Limit),
                    ("-1", Inside::Limit),
                    ("zmag", Inside::Size),
                    ("bof60", Inside::Least),
                    ("bof61", Inside::StepOfLeast),
                    ("epsiloncross", Inside::Cross),
                ];
                self.inside =
                    value.parse().map(Inside::Color).or_else(|_| choose(value, &named))?;
            }
            "outside" => {
                let named = [
                    ("iter", Outside::Count),
                    ("-1", Outside::Count),
                    ("real", Outside::Real),
                    ("imag", Outside::Imaginary),
                    ("summ", Outside::Sum),
                    ("mult", Outside::Ratio),
                    ("atan", Outside::Angle),
                ];
                self.outside =
                    value.parse().map(Outside::Color).or_else(|_| choose(value, &named))?;
            }
            "logmap" => self.logmap = Logmap::parse(value)?,
            "potential" => {
                self.potential = Some([real(0)?, real(1)?]).filter(|[top, _]| *top != 0.0);
            }
            "decomp" => self.decomposition = natural(part(0).unwrap_or("0"))?.min(256),
            "biomorph" if value == "-1" => self.biomorph = None,
            "biomorph" => self.biomorph = Some(natural(value)?),
            "bailout" => self.bailout = real(0)?,
            "proximity" => self.proximity = real(0)?.abs(),
            "invert" => {
                self.inversion =
                    Some((real(0)?, point(real(1)?, real(2)?))).filter(|(r, _)| *r != 0.0);
            }
            "symmetry" => {
                let named = [
                    ("none", Symmetry::None),
                    ("xaxis", Symmetry::XAxis),
                    ("yaxis", Symmetry::YAxis),
                    ("xyaxis", Symmetry::BothAxes),
                    ("origin", Symmetry::Origin),
                ];
                let (name, condition) = value.split_once('_').unwrap_or((value, ""));
                self.symmetry = choose(name, &named)?;
                let conditions = [
                    ("noparm", Zeros::Both),
                    ("noreal", Zeros::Real),
                    ("noimag", Zeros::Imaginary),
                ];
                self.symmetry_needs = if condition.is_empty() {
                    Zeros::None
                } else {
                    choose(condition, &conditions)?
                };
            }
            "reach" => {
                let along = |index: usize| match part(index) {
                    None | Some("all") => Ok(f64::MAX),
                    Some(part) => number::parse(part),
                };
                self.reach = point(along(0)?, along(1)?);
            }
            "ismand" => self.is_mandelbrot = choose(value, &[("yes", true), ("no", false)])?,
            "reset" => self.release = if value.is_empty() { 1730 } else { natural(value)? },
            "first" => self.first_count = choose(value, &[("0", 0), ("1", 1)])?,
            _ => return Err(Error::new("it is not an option").cure(suggest(key, KEYS))),
        }
        Ok(())
    }
}

fn natural(text: &str) -> Result<u64> {
    u64::try_from(number::whole(text)?).map_err(|_| {
        Error::new(format!("{} is out of range", excerpt(text))).cure("give 0 or more")
    })
}

/// The choice that `value` spells, or starts to.
fn choose<T: Copy>(value: &str, choices: &[(&'static str, T)]) -> Result<T> {
    let chosen = choices.iter().find(|(name, _)| !value.is_empty() && name.starts_with(value));
    chosen.map(|&(_, choice)| choice).ok_or_else(|| {
        Error::new(format!("`{}` is not known", excerpt(value)))
            .cure(suggest(value, choices.iter().map(|(name, _)| *name)))
    })
}
