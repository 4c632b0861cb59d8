//! What is said around the picture: its title, where the view is, and what is wrong with it.

use unicode_width::UnicodeWidthStr;

use super::DrawContext;
use crate::{
    explorer::{
        action::Action, bindings::key_of, document::DepthMode, message::Message, tabs::Panel,
    },
    geometry::Wide,
    parameter::number,
    render::Picture,
};

const MAX_DECIMALS: f64 = 15.0;

/// The name on the left, and the dimension on the right.
pub fn title(DrawContext { context, controls, preview, .. }: &DrawContext) -> (String, String) {
    let measure = &controls.panels.measure;
    if context.shows_data
        && let Some(data) = measure.data()
    {
        return (data.path.file_name().unwrap_or_default().display().to_string(), String::new());
    }
    let mut parts = Vec::new();
    if let Some(dimension) = preview.theory().and_then(|theory| theory.dimension) {
        parts.push(format!("D {dimension}"));
    }
    if measure.data().is_none()
        && !controls.is_measuring()
        && let Some(measurement) = measure.current()
    {
        parts.push(format!("measured {:.2}", measurement.dimension()));
    }
    (context.scene().marked_title(), parts.join(" · "))
}

/// Where the view is, in as much detail as `width` allows.
pub fn place(DrawContext { context, preview, steering, .. }: &DrawContext, width: usize) -> String {
    let Some(Picture { viewport, magnification, .. }) = preview.picture() else {
        return String::new();
    };
    let state = &context.state;
    let depth = match (state.depth, state.scene.detail_level()) {
        (DepthMode::Following { .. }, Some(level)) => format!("  depth {level}"),
        (DepthMode::Pinned, Some(level)) if state.is_nested() => format!("  pinned {level}"),
        _ => String::new(),
    };
    let rest = format!("×{}{depth}", magnified(*magnification));
    let center = steering.aimed_point(context).unwrap_or(viewport.frame.center());
    let subject = if steering.is_aiming() { "aim " } else { "" };
    let needed = (4.0 - viewport.height().log10().ceil()).clamp(0.0, MAX_DECIMALS) as usize;
    let mut forms = (needed.min(2)..=needed).rev().map(|decimals| {
        format!(
            "{subject}x {}  y {}  {rest}",
            number::rounded(center.re, decimals),
            number::rounded(center.im, decimals)
        )
    });
    forms.find(|form| form.width() <= width).unwrap_or_else(|| rest.clone())
}

/// Why the picture is old or empty, or a limit that it has reached.
pub fn picture_warning(parts: &DrawContext) -> Option<Message> {
    let DrawContext { context, controls, preview, steering, .. } = parts;
    if let Some(failure) = preview.failure() {
        let is_beside_field = context.focused_panel == Some(Panel::Parameters)
            && controls.panels.parameters.can_show(failure);
        return (!is_beside_field).then(|| Message::failure(failure));
    }
    if let Some(notice) = preview.picture()?.notice {
        return Some(Message::warning(notice));
    }
    if let Some(doubt) = preview.doubt() {
        return Some(Message::warning(doubt));
    }
    if steering.is_orbit_too_deep(context) {
        return Some(Message::warning("No orbit is drawn this deep."));
    }
    if preview.is_blank() && context.playback.is_none() {
        return Some(Message::warning(format!(
            "Nothing is in view. {} fits the figure; {} undoes.",
            key_of(Action::Fit),
            key_of(Action::Undo)
        )));
    }
    None
}

/// The progress of a search or of a file, if either is taking a while.
pub fn progress(
    DrawContext { controls, steering, finder, writer, .. }: &DrawContext,
) -> Option<Message> {
    // Esc cancels a file only when it has nothing else to do.
    let is_esc_taken = controls.focused_panel().is_some()
        || controls.dialog.is_some()
        || steering.is_aiming()
        || steering.is_diving()
        || writer.is_quit_waiting;
    finder.status().or_else(|| writer.status(!is_esc_taken))
}

/// A magnification in two or three digits, such as `1.5`, `250` or `3.2e1000`.
fn magnified(factor: Wide) -> String {
    let power = factor.log10();
    if (-2.0..4.0).contains(&power) {
        return number::rounded(factor.to_f64(), (2.0 - power).max(0.0).ceil().min(3.0) as usize);
    }
    // The margin moves 9.97 to the next exponent, where it would otherwise print as `10e…`.
    let exponent = (power + 0.002_2).floor();
    format!("{}e{exponent}", number::rounded(10f64.powf(power - exponent), 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_magnification_has_two_or_three_figures() {
        let shown = [0.4444, 1.5, 5.0625, 250.3, 9.99e6, 3.21e100]
            .map(|factor| magnified(Wide::new(factor, 0)));
        assert_eq!(shown, ["0.444", "1.5", "5.06", "250", "1e7", "3.2e100"]);
    }
}
