//! The view of a set of parameters.

use super::options::{ParOption, ParOptions};
use crate::{
    error::{Error, Result},
    files::foreign::location::Location,
    geometry::{Affine, Decimal, ORIGIN, Orientation, Point, Wide, point},
    parameter::number,
    scene::Scene,
};

/// The width over the height of Fractint's screen, at any resolution.
pub const ASPECT: f64 = 4.0 / 3.0;

/// The numbers of `center-mag`, however the entry gave its view.
pub struct Shown {
    pub center: Point,
    pub height: f64,
    pub orientation: Orientation,
}

impl Shown {
    /// The view of a scene that has been given its [`location`].
    pub fn of(scene: &Scene) -> Self {
        let view = &scene.view;
        let [x, y] = [&view.x, &view.y].map(|part| part.as_ref().map_or(0.0, Decimal::to_f64));
        Self {
            center: point(x, y),
            height: view.height.map_or(3.0, Wide::to_f64),
            orientation: view.orientation,
        }
    }
}

/// The view that the options give, or else the upright one with this x and height.
pub fn location(options: &ParOptions, [x, height]: [f64; 2]) -> Result<Location> {
    let last = options.0.iter().rfind(|option| ["center-mag", "corners"].contains(&&*option.key));
    let given = if last.is_some_and(|option| option.key == "corners") {
        options.with("corners", corners)?
    } else {
        options.with("center-mag", center_and_magnification)?
    };
    Ok(given.unwrap_or_else(|| Location::upright(x.into(), Decimal::default(), height.into())))
}

/// `xmin/xmax/ymin/ymax`, and perhaps the bottom left corner.
fn corners(option: &ParOption) -> Result<Location> {
    let numbers = option.list(number::decimal)?;
    let ([left, right, bottom, top, x, y] | [left @ x, right, bottom @ y, top]) = &numbers[..]
    else {
        return Err(Error::new(format!("it has {} numbers", numbers.len())).cure("give 4 or 6"));
    };
    let sides = [right - x, bottom - y, left - x, top - y].map(|difference| difference.to_wide());
    let size = sides.iter().map(|&side| side.max(side * -1.0)).fold(Wide::ZERO, Wide::max);
    if size == Wide::ZERO {
        return Err(Error::new("the corners coincide").cure("give more of their digits"));
    }
    let [across_x, across_y, up_x, up_y] = sides.map(|side| (side / size).to_f64());
    let axes = Affine {
        x_axis: point(across_x, across_y) / ASPECT,
        y_axis: point(up_x, up_y),
        offset: ORIGIN,
    };
    Ok(Location { x: (left + right).halved(), y: (bottom + top).halved(), height: size, axes })
}

/// `x/y/mag[/xmag[/rotation[/skew]]]`.
fn center_and_magnification(option: &ParOption) -> Result<Location> {
    let numbers = option.list(number::decimal)?;
    let [x, y, magnification, rest @ ..] = &numbers[..] else {
        return Err(
            Error::new(format!("it has {} numbers", numbers.len())).cure("give x/y/magnification")
        );
    };
    let more = |index: usize| rest.get(index).map_or(0.0, Decimal::to_f64);
    let orientation = Orientation {
        stretch: if more(0) == 0.0 { 1.0 } else { more(0) },
        rotation: more(1),
        skew: more(2),
    };
    let location = Location::zoomed(x.clone(), y.clone(), 2.0, magnification)?;
    Ok(Location { axes: orientation.to_plane(), ..location })
}
