//! How many points either algorithm plots, and in which colors.

use crate::{
    figure::{Dots, Lens, Tinting},
    geometry::{Projection, Vec3},
    parameter::choices,
};

choices! {
    /// What decides the color of a point.
    pub enum PointColoring {
        Density = "density",
        Map = "map",
    }
}

/// How many points fill the window of a lens.
pub fn points_to_fill(lens: &Lens) -> u64 {
    let pixels = lens.window().map_or(1e5, |window| window.width() * window.height());
    (8.0 * pixels).clamp(1e5, 4e8) as u64
}

/// Where on the palette one of `count` maps lies.
pub fn tint(map: usize, count: usize) -> u8 {
    (255 * map / (count - 1).max(1)) as u8
}

pub fn tinting(coloring: PointColoring, is_3d: bool) -> Tinting {
    match coloring {
        PointColoring::Map => Tinting::Palette,
        PointColoring::Density if is_3d => Tinting::Depth,
        PointColoring::Density => Tinting::Density,
    }
}

/// Adds a point to a batch, through the camera if there is one.
#[inline]
pub fn push(dots: &mut Dots, p: Vec3, tint: u8, projection: Option<&Projection>, tinting: Tinting) {
    let (at, tint) = match projection.map(|projection| projection.project(p)) {
        Some(seen) if tinting == Tinting::Depth => (seen.at, (seen.nearness * 255.0) as u8),
        Some(seen) => (seen.at, tint),
        None => (p.flat(), tint),
    };
    dots.x[dots.len] = at.re;
    dots.y[dots.len] = at.im;
    dots.tint[dots.len] = tint;
    dots.len += 1;
}
