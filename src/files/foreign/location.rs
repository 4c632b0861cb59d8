//! A place in the plane as other programs give it, turned into a scene's view.

use super::Import;
use crate::{
    error::{Error, Result},
    geometry::{Affine, Decimal, ORIGIN, Wide, cross, direction},
    parameter::number,
};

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

    /// The transform of Kalles Fraktaler and Fraktaler 3: perhaps a mirror, a stretch by
    /// 2^`doublings` along an angle that keeps areas, and a turn.
    pub fn transformed(self, mirror: f64, doublings: f64, angle: f64, turn: f64) -> Self {
        let rotation = |degrees: f64| Affine::similarity(direction(degrees), ORIGIN);
        let scaling = |x: f64, y: f64| Affine::new([x, 0.0, 0.0, y, 0.0, 0.0]);
        let stretch = rotation(angle)
            .after(&scaling(doublings.exp2(), (-doublings).exp2()))
            .after(&rotation(-angle));
        Self { axes: rotation(turn).after(&stretch).after(&scaling(1.0, mirror)), ..self }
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
