//! A place in the plane as other programs give it, turned into a scene's view.

use super::Import;
use crate::{
    error::{Error, Result},
    geometry::{Affine, Decimal, ORIGIN, Wide, cross, direction},
    parameter::number,
};

/// Exchanges up and down.
pub const FLIP: Affine = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 0.0]);

/// The center, height and orientation of another program's view.
pub struct Location {
    pub x: Decimal,
    pub y: Decimal,
    pub height: Wide,
    /// From an offset on the screen, y up, to one in the plane, both in units of the height.
    pub axes: Affine,
}

impl Location {
    pub fn upright(x: Decimal, y: Decimal, height: Wide) -> Self {
        Self { x, y, height, axes: Affine::IDENTITY }
    }

    /// For a program whose view is `unzoomed` high at a zoom of 1.
    pub fn zoomed(x: Decimal, y: Decimal, unzoomed: f64, zoom: &Decimal) -> Result<Self> {
        if zoom.to_wide() <= Wide::ZERO {
            return Err(Error::new("the zoom is not positive").cure("give 1 for the whole set"));
        }
        Ok(Self::upright(x, y, Wide::from(unzoomed) / zoom.to_wide()))
    }

    /// This location with its axes made of `steps`, which are applied to an offset in order.
    pub fn transformed(self, steps: &[Affine]) -> Self {
        Self { axes: steps.iter().fold(Affine::IDENTITY, |axes, step| step.after(&axes)), ..self }
    }

    /// Sets the view. With an `aspect`, a picture of any shape contains all that the other
    /// program's screen did.
    pub fn set_view(&self, import: &mut Import, aspect: Option<f64>) -> Result<()> {
        let Affine { x_axis, y_axis, .. } = self.axes;
        let right = x_axis / x_axis.norm() * self.axes.determinant().signum();
        let scale = cross(right, y_axis);
        if !scale.is_normal() {
            return Err(Error::new("the view has no area").cure("check its corners or its stretch"));
        }
        let height = (self.height * scale).tidied();
        import.set("view.x", &self.x)?;
        import.set("view.y", &self.y)?;
        import.set("view.height", height)?;
        if let Some(aspect) = aspect {
            import.set("view.width", (height * aspect).tidied())?;
        }
        import.set("view.rotation", number::tidied(-right.arg().to_degrees()))?;
        import.set("view.stretch", number::tidied(scale / (x_axis / right).re))?;
        import.set("view.skew", number::tidied(((y_axis / right).re / scale).atan().to_degrees()))
    }
}

/// A counterclockwise turn.
pub fn rotation(degrees: f64) -> Affine {
    Affine::similarity(direction(degrees), ORIGIN)
}

/// A stretch by 2^`doublings` along the direction `degrees`, which keeps areas by shrinking as
/// much across it.
pub fn stretch(doublings: f64, degrees: f64) -> Affine {
    let along_x = Affine::new([doublings.exp2(), 0.0, 0.0, (-doublings).exp2(), 0.0, 0.0]);
    rotation(degrees).after(&along_x).after(&rotation(-degrees))
}
