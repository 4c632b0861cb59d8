//! Options that were given but cannot act on a subject, which must not pass in silence.

use super::Estimator;
use crate::{
    error::{Setting, naming},
    measure::{Data, FigurePart, Flattening, Notes, Options, Subject, WarningKind},
};

/// A warning of each option that does nothing when `estimator` measures it.
pub fn idle_options(subject: &Subject, estimator: &Estimator, options: &Options) -> Notes {
    let mut notes = Notes::default();
    let is_image = matches!(subject.data, Data::Image(_));
    let is_series = matches!(subject.data, Data::Series(_));
    let is_scene = matches!(subject.data, Data::Scene(_));
    let has_pixels = is_image || matches!(subject.data, Data::Stack(_));
    let counts_a_figure = estimator.of_mask.is_some();
    let is_cut_out = has_pixels && counts_a_figure;
    let is_drawn = matches!(&subject.data, Data::Scene(scene) if !scene.is_3d()) && counts_a_figure;
    let has_grid = (has_pixels || is_drawn) && estimator.takes_sizes();
    let is_embedded = is_series && estimator.of_series.is_none();
    let has_effort = options.effort.is_some_and(|times| times.get() > 1);
    let has_pen = has_pixels && estimator.of_drawing.is_some();

    // Each setting, whether it was given, and whether it acts.
    let settings = [
        (Setting::Effort, has_effort, estimator.of_limit.is_some()),
        (Setting::Size, options.size.is_some(), is_scene),
        (Setting::Scale, options.scale.is_some(), !subject.is_mapped()),
        (Setting::Sizes, !options.sizes.is_empty(), has_grid),
        (Setting::Threshold, options.threshold.is_some(), is_cut_out),
        (Setting::Foreground, options.foreground.is_some(), is_cut_out),
        (Setting::Channel, options.channel.is_some(), has_pixels && estimator.of_colors.is_none()),
        (Setting::Label, options.label.is_some(), has_pixels),
        (Setting::Crop, options.crop.is_some(), has_pixels),
        (Setting::Region, options.region.is_some(), is_cut_out),
        (Setting::Flatten, options.flattening == Flattening::Always, is_cut_out && is_image),
        (Setting::Despeckle, options.despeckle.is_some(), is_cut_out),
        (Setting::Stroke, options.stroke.is_some(), has_pen),
        (Setting::Outline, options.part == FigurePart::Outline, is_cut_out || is_drawn),
        (Setting::Skeleton, options.part == FigurePart::Skeleton, is_cut_out || is_drawn),
        (Setting::Series, options.series.is_some(), is_series && !is_embedded),
        (Setting::Embed, options.embedding.is_some(), is_embedded),
        (Setting::Delay, options.delay.is_some(), is_embedded),
    ];
    for (setting, is_given, acts) in settings {
        if is_given && !acts {
            let rest =
                format!(" does nothing when `{}` measures {}", estimator.name, subject.kind());
            notes.warn_of(WarningKind::IdleOption, naming("", setting, &rest));
        }
    }
    if options.repeats.is_some() && !subject.is_random() {
        let rest = " is for figures whose shape changes with the seed; this one is measured once";
        notes.warn_of(WarningKind::IdleOption, naming("", Setting::Repeats, rest));
    }
    notes
}
