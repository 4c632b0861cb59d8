//! Going to a minibrot, or part of the way there.

use super::Scene;
use crate::{
    error::{Error, Result},
    figure::abilities::Landmark,
    geometry::{Decimal, Frame, Point, Viewport, Wide},
    job::Job,
    parameter::Value,
};

/// How far toward the nearest minibrot a view goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Destination {
    Minibrot,
    Halfway,
}

/// A scene that has gone toward a minibrot.
pub struct Found {
    pub scene: Scene,
    /// One sentence on where it is now.
    pub summary: String,
}

impl Scene {
    /// This scene moved toward the minibrot nearest to `aim`, a share of the width and the height
    /// of `viewport`, which shows it. That may take long.
    pub(crate) fn find(
        &self,
        destination: Destination,
        viewport: &Viewport,
        aim: Point,
        job: &Job,
    ) -> Result<Found> {
        let minibrots = self.recipe()?.minibrots().ok_or_else(|| {
            Error::new("only escape-time sets have minibrots").cure("open mandelbrot")
        })?;
        let Landmark { mut frame, orientation, period, detail } =
            minibrots.nearest(viewport, aim, job)?;
        let goal = frame.height;
        let summary = match destination {
            Destination::Minibrot => format!("Minibrot of period {period}, at height {goal}"),
            Destination::Halfway => {
                let side = halfway(viewport.frame.height, goal);
                frame = Frame { height: side, width: Some(side), ..frame };
                format!("Halfway to a minibrot of period {period}, at height {side} of {goal}")
            }
        };
        let mut scene = self.clone();
        scene.view.anchor = None;
        scene.view.orientation = orientation;
        scene.view.set_frame(frame);
        if self.detail_level().is_some_and(|level| level < detail as i64) {
            scene.set_detail(Value::Integer(detail as i64))?;
        }
        Ok(Found { scene, summary })
    }
}

/// The height midway in depth between two others, to three digits.
fn halfway(from: Wide, to: Wide) -> Wide {
    let product = from * to;
    let exponent = product.exponent().div_euclid(2);
    Decimal::nearest(Wide::new(product.in_units(2 * exponent).sqrt(), exponent), 3).to_wide()
}
