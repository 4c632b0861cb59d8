//! The types `mandel` and `julia` as escape-time scenes, which zoom without end.

use super::{
    COLORINGS,
    options::{ParOption, ParOptions},
};
use crate::{
    error::{Result, excerpt},
    files::foreign::{
        Import,
        colors::{self, ColorBytes, MAP_LENGTH},
        location::Location,
    },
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
    let pair = options.with("params", |option| option.list(number::parse))?;
    let pair = pair.unwrap_or(if is_julia { vec![0.3, 0.6] } else { vec![0.0] });
    import.set("julia", is_julia)?;
    import.set(
        if is_julia { "c" } else { "perturbation" },
        format!("{} {}", pair[0], pair.get(1).unwrap_or(&0.0)),
    )?;
    let bailout = options.bailout()?.unwrap_or(4.0);
    options.with("bailout", |_| import.set("escape_radius", bailout.sqrt()))?;
    let reach = location.x.to_f64().hypot(location.y.to_f64()) + location.height.to_f64();
    import.set(
        "style.palette",
        colors::palette_text(&bands(palette, is_julia, reach * reach > bailout)),
    )?;
    read_coloring(options, palette, import)
}

/// The color of each count, wrapping round. Fractint leaves out its first color, and does not count
/// the step from 0 to c. So a c that is already outside, if any is in view, shares a count with the next.
fn bands(palette: &[ColorBytes], is_julia: bool, sees_outside: bool) -> Vec<ColorBytes> {
    let mut bands = palette[1..MAP_LENGTH].to_vec();
    bands.rotate_right(if is_julia { 1 } else { 2 });
    if sees_outside && !is_julia {
        bands[1] = palette[1];
    }
    bands
}

fn read_coloring(options: &ParOptions, palette: &[ColorBytes], import: &mut Import) -> Result<()> {
    // These spread the colors over the counts, much as smooth coloring does.
    let is_spread = options.is_on("logmap") || options.is_on("potential");
    import.set("coloring", if is_spread { "smooth" } else { "bands" })?;

    let iterations = import.scene.detail_level().unwrap_or_default() as usize;
    let mut solid = |key: &str| -> Option<ColorBytes> {
        let value = &options.get(key)?.value;
        let index = match (key, value.as_str()) {
            ("inside", "maxiter" | "-1") => Some(iterations),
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
