//! The types `mandel` and `julia` as escape-time scenes, which zoom without end.

use super::{
    COLORINGS,
    options::{ParOption, ParOptions},
    view::ASPECT,
};
use crate::{
    error::{Result, excerpt},
    files::foreign::{
        Import,
        colors::{self, ColorBytes, MAP_LENGTH},
        location::Location,
    },
    geometry::{Point, point},
    parameter::number,
};

/// Whether `option` is followed here.
pub fn reads(option: &ParOption) -> bool {
    let key = option.key.as_str();
    ["inside", "outside"].contains(&key) || COLORINGS.contains(&key) && !option.is_on()
}

pub fn read(
    options: &ParOptions,
    location: &Location,
    palette: &[ColorBytes],
    import: &mut Import,
) -> Result<()> {
    // The entry brings its own colors, which were chosen for a flat picture.
    import.set("shading", "flat")?;
    let is_julia = options.text("type").starts_with("julia");
    let params = options.with("params", |option| option.list(number::parse))?;
    let params = params.unwrap_or(if is_julia { vec![0.3, 0.6] } else { vec![0.0] });
    let p1 = point(params[0], params.get(1).copied().unwrap_or(0.0));
    import.set("julia", is_julia)?;
    import.set(if is_julia { "c" } else { "perturbation" }, format!("{} {}", p1.re, p1.im))?;
    let bailout = options.bailout()?.unwrap_or(4.0);
    options.with("bailout", |_| import.set("escape_radius", bailout.sqrt()))?;
    let maxiter = import.scene.detail_level().unwrap_or_default() as usize;
    // Fractint stops a step short of `maxiter`. For the Mandelbrot set, our step from 0 to c makes
    // up for that.
    if is_julia && maxiter > 1 {
        import.set("iterations", maxiter - 1)?;
    }

    let mut bands = bands(palette, is_julia);
    if !is_julia && reach(location) + p1.norm() > bailout.sqrt() {
        bands = with_band_for_start(&bands, maxiter);
        if has_returning_start(location, p1, bailout) {
            import.warn(
                "orbits that start past the bailout end at once, where Fractint lets some come \
                 back; add bailoutest=mod to the entry to follow them",
            );
        }
    }
    import.set("style.palette", colors::palette_text(&bands))?;
    read_coloring(options, palette, maxiter, import)
}

/// The color of each count, wrapping round. Fractint leaves out its first color, and does not count
/// the step from 0 to c.
fn bands(palette: &[ColorBytes], is_julia: bool) -> Vec<ColorBytes> {
    let mut bands = palette[1..MAP_LENGTH].to_vec();
    bands.rotate_right(if is_julia { 1 } else { 2 });
    bands
}

/// Fractint tests only after a step, so a c that is already outside shares the color of the next
/// count. The bands are written out for as many rounds as a palette can hold or the counts need,
/// so that later rounds keep their own color there.
fn with_band_for_start(bands: &[ColorBytes], maxiter: usize) -> Vec<ColorBytes> {
    const MAX_ROUNDS: usize = 4;
    let mut bands = bands.repeat(maxiter.div_ceil(bands.len()).clamp(1, MAX_ROUNDS));
    bands[1] = bands[2];
    bands
}

/// How far from 0 the view reaches, with some room for a wider picture.
fn reach(location: &Location) -> f64 {
    let longer_axis = location.axes.x_axis.norm().max(location.axes.y_axis.norm());
    location.x.to_f64().hypot(location.y.to_f64()) + location.height.to_f64() * longer_axis
}

/// Whether some orbit in view starts past the bailout and is within it a step later.
fn has_returning_start(location: &Location, perturbation: Point, bailout: f64) -> bool {
    const SIDE: u32 = 128;
    if perturbation == Point::ZERO && bailout >= 4.0 {
        return false;
    }
    let center = point(location.x.to_f64(), location.y.to_f64());
    let share = |index: u32| (f64::from(index) + 0.5) / f64::from(SIDE) - 0.5;
    (0..SIDE * SIDE).any(|index| {
        let offset = point(ASPECT * share(index % SIDE), share(index / SIDE));
        let c = center + location.axes.apply(offset) * location.height.to_f64();
        let start = c + perturbation;
        start.norm_sqr() > bailout && (start * start + c).norm_sqr() < bailout
    })
}

fn read_coloring(
    options: &ParOptions,
    palette: &[ColorBytes],
    maxiter: usize,
    import: &mut Import,
) -> Result<()> {
    // These spread the colors over the counts, much as smooth coloring does.
    let is_spread = options.is_on("logmap") || options.is_on("potential");
    import.set("coloring", if is_spread { "smooth" } else { "bands" })?;

    let mut solid = |key: &str| -> Option<ColorBytes> {
        let value = &options.get(key)?.value;
        let index = match (key, value.as_str()) {
            ("inside", "maxiter" | "-1") => Some(maxiter),
            ("outside", "iter" | "-1") => return None,
            _ => value.parse().ok(),
        };
        if index.is_none() {
            import.warn(format!("the coloring {key}={} was ignored", excerpt(value)));
        }
        index.map(|index| palette[if index < MAP_LENGTH { index } else { (index - 1) % 255 + 1 }])
    };
    let inside = solid("inside");
    let outside = solid("outside");
    let unnumbered = palette[usize::from(options.get("inside").is_none())];
    import.set("style.interior", colors::palette_text(&[inside.unwrap_or(unnumbered)]))?;
    match outside {
        Some(color)
            if color == inside.unwrap_or(unnumbered)
                || options.get("inside").is_some() && inside.is_none() =>
        {
            import.warn("the outside is colored by its counts, as one color would hide the figure");
            Ok(())
        }
        Some(color) => {
            import.set("coloring", "mono")?;
            import.set("style.background", colors::palette_text(&[color]))
        }
        None => Ok(()),
    }
}
