//! Options that were given but cannot act on a subject, which must not pass in silence.

use super::{Data, Effort, Flattening, Method, Notes, Options, Part, Subject};

/// Warns of the options that do nothing when `method` measures `subject`.
pub fn warn(subject: &Subject, method: Method, options: &Options, notes: &mut Notes) {
    let is_image = matches!(subject.data, Data::Image(_));
    let is_series = matches!(subject.data, Data::Series(_));
    let is_scene = matches!(subject.data, Data::Scene(_));
    let has_pixels = is_image || matches!(subject.data, Data::Stack(_));
    let counts_a_figure = Method::OF_FLAT.contains(&method);
    let is_cut_out = has_pixels && counts_a_figure;
    let is_drawn = matches!(&subject.data, Data::Scene(scene) if !scene.is_3d()) && counts_a_figure;
    let has_grid = (has_pixels || is_drawn) && method.has_grid();
    let is_embedded = is_series && method == Method::Correlation;

    // Each flag, whether it was given, and whether it acts.
    let flags = [
        ("--effort", options.effort != Effort::default(), method == Method::Deep),
        ("--size", options.size.is_some(), is_scene),
        ("--scale", options.scale.is_some(), !subject.is_mapped()),
        ("--sizes", !options.sizes.is_empty(), has_grid),
        ("--threshold", options.threshold.is_some(), is_cut_out),
        ("--foreground", options.foreground.is_some(), is_cut_out),
        ("--channel", options.channel.is_some(), has_pixels && method != Method::Color),
        ("--label", options.label.is_some(), has_pixels),
        ("--crop", options.crop.is_some(), has_pixels),
        ("--region", options.region.is_some(), is_cut_out),
        ("--flatten", options.flattening == Flattening::Always, is_cut_out && is_image),
        ("--despeckle", options.despeckle.is_some(), is_cut_out),
        ("--stroke", options.stroke.is_some(), has_pixels && method == Method::Boxes),
        ("--outline", options.part == Part::Outline, is_cut_out || is_drawn),
        ("--skeleton", options.part == Part::Skeleton, is_cut_out || is_drawn),
        ("--series", options.series.is_some(), is_series && !is_embedded),
        ("--embed", options.embedding.is_some(), is_embedded),
        ("--delay", options.delay.is_some(), is_embedded),
    ];
    let idle = flags.iter().filter(|&&(_, is_given, acts)| is_given && !acts);
    for (flag, ..) in idle {
        notes.warn(format!("{flag} does nothing when `{method}` measures {}", subject.kind()));
    }
    if options.repeats.is_some() && !subject.is_random() {
        notes.warn(
            "--repeats is for figures whose shape changes with the seed; this one is measured once",
        );
    }
}
