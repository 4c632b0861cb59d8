//! The turtle in space, which reads a word and leaves segments and polygons behind.

use super::{
    super::{ANGLE, CLOCKWISE, DEPTH, HEADING, NOTCH, RULES, SUSCEPTIBILITY, TROPISM},
    command::{Command, Rotation},
    skeleton::{Polygon, Segment, Skeleton},
    system::ParametricSystem,
    word::Word,
};
use crate::{
    error::Result,
    geometry::{Point, Vec3, direction},
    job::Job,
    parameter::Values,
};

const VERTICAL: Vec3 = Vec3::new(0.0, 1.0, 0.0);
/// Squares of lengths must stay within the range of a double.
const MAX_DISTANCE: f64 = 1e100;
const MAX_OPEN_POLYGONS: usize = 10_000;
const MAX_CORNERS: usize = 100_000;

/// What the turtle takes from the parameters.
#[derive(Debug, Clone, Copy)]
pub struct TurtleSettings {
    pub angle: f64,
    /// -1 if `+` turns right.
    pub turning_sense: f64,
    heading: f64,
    notch: f32,
    /// The tropism times the susceptibility, unless that is zero.
    pub pull: Option<Vec3>,
    pub is_in_space: bool,
}

impl TurtleSettings {
    pub fn new(values: &Values, system: &ParametricSystem) -> Result<Self> {
        let tropism = match *values.numbers(&TROPISM) {
            [x, y] => Vec3::new(x, y, 0.0),
            [x, y, z] => Vec3::new(x, y, z),
            _ => {
                return Err(
                    TROPISM.error("this is not a direction", "give x, y and z, as in 0 -1 0")
                );
            }
        };
        let pull = tropism * values.number(&SUSCEPTIBILITY);
        let is_in_space = pull.z != 0.0 || system.has(Command::leaves_the_plane);
        Ok(Self {
            angle: values.number(&ANGLE),
            turning_sense: if values.is_on(&CLOCKWISE) { -1.0 } else { 1.0 },
            heading: if is_in_space { 90.0 } else { values.number(&HEADING) },
            notch: values.number(&NOTCH) as f32,
            pull: (pull != Vec3::default()).then_some(pull),
            is_in_space,
        })
    }
}

/// All that `[` saves.
#[derive(Clone, Copy)]
struct State {
    at: Vec3,
    heading: Vec3,
    left: Vec3,
    up: Vec3,
    width: f32,
    color: f32,
    /// The length of the way from the start.
    distance: f64,
    /// The skeleton's joint at this position, if it has one.
    joint: Option<u32>,
}

/// A polygon that is not closed yet. It is made of its `marked` corners or, if it has none, of
/// those that were `walked`.
struct Outline {
    marked: Vec<Vec3>,
    walked: Vec<Vec3>,
}

/// The directions of the last few angles, since a system has few and a sine takes long.
struct Turns([(f64, Point); 16]);

impl Turns {
    #[inline]
    fn direction(&mut self, degrees: f64) -> Point {
        let hash = degrees.to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let known = &mut self.0[(hash >> 60) as usize];
        if known.0.to_bits() != degrees.to_bits() {
            *known = (degrees, direction(degrees));
        }
        known.1
    }
}

struct SpaceTurtle {
    turns: Turns,
    settings: TurtleSettings,
    has_colors: bool,
    now: State,
    saved: Vec<State>,
    outlines: Vec<Outline>,
    skeleton: Skeleton,
}

pub fn trace(
    system: &ParametricSystem,
    word: &Word,
    settings: TurtleSettings,
    job: &Job,
) -> Result<Skeleton> {
    let facing = direction(settings.heading);
    let now = State {
        at: Vec3::default(),
        heading: Vec3::new(facing.re, facing.im, 0.0),
        left: Vec3::new(-facing.im, facing.re, 0.0),
        up: Vec3::new(0.0, 0.0, 1.0),
        width: 1.0,
        color: 0.0,
        distance: 0.0,
        joint: None,
    };
    let has_colors = system.has(|command| matches!(command, Command::Color(_)));
    let mut turtle = SpaceTurtle {
        turns: Turns([(0.0, Point::ONE); 16]),
        settings,
        has_colors,
        now,
        saved: Vec::new(),
        outlines: Vec::new(),
        skeleton: Skeleton::default(),
    };
    for (index, (_, symbol, arguments)) in word.modules(&system.symbols).enumerate() {
        if index.is_multiple_of(4096) {
            job.check()?;
        }
        turtle.act(symbol.command, arguments.first().copied())?;
    }
    // A cut may take the end of a leaf with it.
    if !turtle.outlines.is_empty() && !system.has(|command| command == Command::Cut) {
        return Err(RULES.error("a { in the word is never closed", "add its }"));
    }
    Ok(turtle.skeleton)
}

impl SpaceTurtle {
    #[inline]
    fn act(&mut self, command: Command, amount: Option<f64>) -> Result<()> {
        let now = &mut self.now;
        match command {
            Command::Nothing | Command::Cut => {}
            Command::Draw | Command::Move | Command::Glide => {
                return self.step(command, amount.unwrap_or(1.0));
            }
            Command::Rotate(rotation, sense) => {
                let (from, toward, sense) = match rotation {
                    Rotation::Turn => {
                        (&mut now.heading, &mut now.left, sense * self.settings.turning_sense)
                    }
                    Rotation::Pitch => (&mut now.heading, &mut now.up, sense),
                    Rotation::Roll => (&mut now.left, &mut now.up, sense),
                };
                let turn = self.turns.direction(sense * amount.unwrap_or(self.settings.angle));
                (*from, *toward) =
                    (*from * turn.re + *toward * turn.im, *toward * turn.re - *from * turn.im);
            }
            Command::TurnAround => (now.heading, now.left) = (now.heading * -1.0, now.left * -1.0),
            Command::RollLevel => {
                let level = VERTICAL.cross(now.heading);
                if level.length() > 1e-9 {
                    now.left = level.unit();
                    now.up = now.heading.cross(now.left);
                }
            }
            Command::Save => self.saved.push(*now),
            Command::Restore => *now = self.saved.pop().unwrap_or(*now),
            Command::Width(notches) => {
                let stepped = || now.width * self.settings.notch.powi(notches);
                now.width = amount.map_or_else(stepped, |width| width as f32).clamp(0.0, 1e30);
            }
            Command::Color(change) => {
                now.color =
                    amount.map_or(now.color + change, |color| color.clamp(-1e9, 1e9) as f32);
            }
            Command::OpenPolygon if self.outlines.len() == MAX_OPEN_POLYGONS => {
                let cause = format!("over {MAX_OPEN_POLYGONS} polygons are open at once");
                return Err(RULES.error(cause, "close each { with a }"));
            }
            Command::OpenPolygon => {
                self.outlines.push(Outline { marked: Vec::new(), walked: vec![now.at] });
            }
            Command::ClosePolygon => return self.close_polygon(),
            Command::Corner => {
                if let Some(outline) = self.outlines.last_mut() {
                    outline.marked.push(now.at);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, command: Command, length: f64) -> Result<()> {
        let Self { now, skeleton, .. } = self;
        let to = now.at + now.heading * length;
        now.distance += length.abs();
        if now.distance > MAX_DISTANCE {
            return Err(
                DEPTH.error("the figure grows too large", "lower the depth, or its lengths")
            );
        }
        if command == Command::Draw {
            let from = now.joint.unwrap_or_else(|| skeleton.add_joint(now.at));
            let ends = [from, skeleton.add_joint(to)];
            let color = if self.has_colors { now.color } else { now.distance.min(1e30) as f32 };
            skeleton.segments.push(Segment { ends, width: now.width, color });
            now.joint = Some(ends[1]);
            if let Some(pull) = self.settings.pull {
                now.bend_toward(pull);
            }
        } else {
            now.joint = None;
        }
        now.at = to;
        if let Some(outline) = self.outlines.last_mut().filter(|_| command != Command::Glide) {
            outline.walked.push(to);
        }
        Ok(())
    }

    fn close_polygon(&mut self) -> Result<()> {
        let Some(Outline { marked, walked }) = self.outlines.pop() else {
            return Err(RULES.error("a } in the word has no {", "remove it or add its bracket"));
        };
        let corners = if marked.is_empty() { walked } else { marked };
        if corners.len() > MAX_CORNERS {
            let cause = format!("a polygon has over {MAX_CORNERS} corners");
            return Err(DEPTH.error(cause, "lower the depth"));
        }
        let color =
            if self.has_colors { self.now.color } else { self.now.distance.min(1e30) as f32 };
        self.skeleton.polygons.extend(Polygon::new(corners, color));
        Ok(())
    }
}

impl State {
    /// Turns the whole frame about H × `pull`, by the length of that in radians.
    fn bend_toward(&mut self, pull: Vec3) {
        let torque = self.heading.cross(pull);
        let angle = torque.length();
        if angle.is_normal() {
            let axis = torque * angle.recip();
            let (sine, cosine) = angle.sin_cos();
            for own in [&mut self.heading, &mut self.left, &mut self.up] {
                *own = *own * cosine
                    + axis.cross(*own) * sine
                    + axis * (axis.dot(*own) * (1.0 - cosine));
            }
        }
    }
}
