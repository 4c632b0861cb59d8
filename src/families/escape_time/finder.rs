//! Finding the minibrot nearest to a point of the picture, and the view that shows it.

use super::{
    EscapeTime, MAX_ITERATIONS,
    formula::{Dynamics, Plane},
    linear::{Linear, Matrix},
    nucleus::{self, Disc, Nucleus, least_stretch},
    sampler::EscapeSampler,
};
use crate::{
    error::{Error, Result},
    figure::{Lens, Purpose, abilities::Landmark},
    geometry::{Decimal, Frame, ORIGIN, Orientation, Point, Size, Viewport, point},
    job::Job,
    parameter::number,
};

/// The radius of the first disc that is searched, as a share of the view's height.
const AIM_RADIUS: f64 = 1.0 / 8.0;
/// Failing that, the boundary is looked for on this grid, and discs of a pixel around so many
/// places on it are searched. Those may all hold bulbs, so then come discs that just reach it:
/// the nearest, and then the smallest.
const GRID: Size = Size::new(48, 48);
const WIDE_SEARCHES: usize = 8;
const NARROW_SEARCHES: usize = 24;
/// The least radius of those, in pixels. In smaller ones the minibrots are needlessly deep.
const MIN_RADIUS: f64 = 1e-3;
/// The side of a frame in units of its minibrot, whose tip is 2 from its center.
const FRAME_SIDE: f64 = 4.2;
/// A minibrot whose frame is more than this share of the view is the one that is shown already.
const MAX_FRAME_SHARE: f64 = 0.7;
/// The iterations that show a minibrot's outline well, in periods.
const PERIODS: u64 = 1000;
/// A folded copy is shown unstretched if it is less distorted than this; a view allows no more than
/// the other.
const MIN_STRETCH: f64 = 1.2;
const MAX_STRETCH: f64 = 1e9;
/// The orbits of a search may stray outside the set on their way to a root.
const SEARCH_RADIUS: f64 = 4.0;

/// The minibrot nearest to `aim`, a share of the width and the height of the view.
pub fn nearest(set: &EscapeTime, viewport: &Viewport, aim: Point, job: &Job) -> Result<Landmark> {
    match set.dynamics.plane {
        Plane::Parameter { perturbation: ORIGIN } => {}
        Plane::Parameter { .. } => {
            return Err(
                super::PERTURBATION.error("a perturbed set has no minibrots", "set it to 0")
            );
        }
        Plane::Julia { .. } => {
            return Err(super::JULIA.error("a Julia set has no minibrots", "switch it off"));
        }
    }
    let pixel_aspect = viewport.aspect().recip();
    let grid = Viewport { frame: viewport.shown(), size: GRID, pixel_aspect, ..viewport.clone() };
    let aim = point(aim.re * GRID.width as f64, aim.im * GRID.height as f64);
    let dynamics = Dynamics { radius: SEARCH_RADIUS, ..set.dynamics };
    let axes = grid.orientation.to_plane().stretches()[0];
    let max_size = grid.height() * (axes * MAX_FRAME_SHARE / FRAME_SIDE);
    let search = |center: Point, radius: f64| -> Result<Option<Landmark>> {
        let Some(disc) = disc(&grid, center, radius) else { return Ok(None) };
        let found = nucleus::find(&dynamics, &disc, max_size, job)?;
        found.map_or(Ok(None), |nucleus| framed(&dynamics, nucleus, grid.orientation))
    };

    if let Some(found) = search(aim, AIM_RADIUS * GRID.height as f64)? {
        return Ok(found);
    }
    let places = filaments(set, &grid, aim, job)?;
    let wide = places.iter().map(|&(center, _)| (center, 1.0)).take(WIDE_SEARCHES);
    let narrow = places.iter().map(|&(center, distance)| (center, MIN_RADIUS.max(3.0 * distance)));
    let mut narrow: Vec<_> = narrow.filter(|&(_, radius)| radius < 0.25).collect();
    if let Some(farther) = narrow.get_mut(NARROW_SEARCHES..) {
        farther.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    }
    for (center, radius) in wide.chain(narrow.into_iter().take(2 * NARROW_SEARCHES)) {
        if let Some(found) = search(center, radius)? {
            return Ok(found);
        }
    }
    Err(Error::new("no minibrot was found in this view").cure("move to a filament of the boundary"))
}

/// The disc around a place in pixel coordinates, unless that is far from any set.
fn disc(grid: &Viewport, center: Point, radius: f64) -> Option<Disc> {
    let mut moved = grid.clone();
    moved.pan(center - grid.middle());
    let axes = grid.orientation.to_plane();
    let region = Linear::new(Matrix([axes.x_axis, axes.y_axis]), 0).scaled(grid.pixel() * radius);
    let is_near = moved.frame.center().norm() <= SEARCH_RADIUS;
    is_near.then_some(Disc { x: moved.frame.x, y: moved.frame.y, region })
}

/// The centers of the pixels that the boundary crosses, each with its distance from it, nearest to
/// `aim` first. Those beside the interior come last, since they lead mostly to bulbs.
fn filaments(
    set: &EscapeTime,
    grid: &Viewport,
    aim: Point,
    job: &Job,
) -> Result<Vec<(Point, f64)>> {
    let lens = Lens::new(grid, Purpose::Listing, &job.part(0.0, 0.0));
    let places: Vec<_> =
        (0..GRID.area()).map(|index| (index % GRID.width, index / GRID.width)).collect();
    let distances = EscapeSampler::new(set, grid, &lens)?.distances(&places)?;
    let mut interior = Vec::new();
    let mut crossed = Vec::new();
    for (index, distance) in distances.into_iter().enumerate() {
        let center = point((index % GRID.width) as f64 + 0.5, (index / GRID.width) as f64 + 0.5);
        match distance {
            None => interior.push(center),
            Some(distance) if distance < 0.5 => crossed.push((center, distance)),
            Some(_) => {}
        }
    }
    crossed.sort_by_cached_key(|&(center, _)| {
        let is_beside_interior = interior.iter().any(|inside| (inside - center).norm_sqr() < 3.0);
        (is_beside_interior, (center - aim).norm_sqr() as u32)
    });
    Ok(crossed)
}

/// The view of a minibrot; none if it is too distorted for any.
fn framed(dynamics: &Dynamics, nucleus: Nucleus, now: Orientation) -> Result<Option<Landmark>> {
    let Nucleus { x, y, period, shape } = nucleus;
    let stretch = (shape.norm() / least_stretch(&shape)).to_f64();
    let orientation = if dynamics.is_analytic() {
        now
    } else if stretch < MIN_STRETCH {
        Orientation { stretch: 1.0, skew: 0.0, ..now }
    } else if stretch < MAX_STRETCH {
        // The long axis stands upright, and the short one is stretched to match it.
        let rotation = number::wrapped(90.0 - shape.matrix.long_axis().to_degrees());
        Orientation { rotation, stretch: Decimal::nearest(stretch.into(), 3).to_f64(), skew: 0.0 }
    } else {
        return Ok(None);
    };
    let side = Decimal::nearest(shape.norm() * FRAME_SIDE, 3).to_wide();
    if !Frame::LOG10_HEIGHTS.contains(&side.log10()) {
        return Err(Error::new(format!("the nearest minibrot is only {side} across"))
            .cure("start from a shallower view, since none is less than 1e-10000 high"));
    }
    Ok(Some(Landmark {
        frame: Frame { x, y, height: side, width: Some(side) },
        orientation,
        period,
        detail: (PERIODS * period).min(MAX_ITERATIONS),
    }))
}
