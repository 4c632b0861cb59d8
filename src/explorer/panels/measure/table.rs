//! The table of counts, and the result above it.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    text::{Line, Span},
};

use crate::{
    explorer::widgets::{first_shown, text, theme},
    measure::{Measurement, Row},
    report::{self, figure},
};

pub fn result(measurement: &Measurement, width: u16) -> Vec<Line<'static>> {
    let leading = measurement.leading();
    let measured =
        leading.map_or_else(|| report::result(measurement, 3), |one| report::estimate(one, 3));
    let spatial = measurement.estimates().iter().find(|one| one.quantity.is_spatial());
    let beside = [
        leading.map(|_| format!("D = {:.3}", measurement.dimension())),
        spatial.map(|one| format!("{} {:.3}", one.quantity.name(), one.value)),
        report::theory(measurement),
        measurement.classic().map(|classic| format!("classic {classic:.3}")),
        measurement.hurst().map(|hurst| format!("H = {hurst:.3}")),
    ];
    let beside = beside.into_iter().flatten().collect::<Vec<_>>().join(" · ");
    [
        text::paragraph(&measured, width, theme::STRONG),
        text::paragraph(&beside, width, Style::new()),
    ]
    .concat()
}

/// Draws the table of counts. Rows in the fit are starred, and the others faint.
pub fn draw(measurement: &Measurement, selected: Option<usize>, area: Rect, cells: &mut Buffer) {
    let (head, body) = text::split_head(area, 1);
    let unit = measurement.scale().filter(|scale| scale.is_whole_unit() && scale.unit.len() <= 7);
    let size = unit.map_or("size", |scale| &scale.unit);
    let headings = columns([size, "count", "ln s", "ln N", "slope"].map(String::from));
    text::draw([Line::from(Span::styled(format!(" {headings}"), theme::HEADING))], head, cells);

    let rows = measurement.rows().iter().enumerate();
    let lines = rows.skip(first_row(measurement, selected, body)).map(|(index, row)| {
        let is_selected = selected == Some(index);
        let star = if row.in_fit { "*" } else { "" };
        let style = match (is_selected, row.in_fit) {
            (true, _) => theme::SELECTED,
            (false, true) => Style::new(),
            (false, false) => theme::FAINT,
        };
        Line::from(Span::styled(
            format!("{}{}{star}", theme::marker(is_selected), columns(figures(row))),
            style,
        ))
    });
    text::draw(lines, body, cells);
}

fn first_row(measurement: &Measurement, selected: Option<usize>, body: Rect) -> usize {
    let focus = selected.unwrap_or(0);
    first_shown(focus..focus + 1, measurement.rows().len(), body.height)
}

fn figures(row: &Row) -> [String; 5] {
    let short = |value: f64, width| {
        let full = figure(value);
        if full.len() <= width { full } else { format!("{value:.1e}") }
    };
    [
        short(row.size, 7),
        short(row.count, 8),
        format!("{:.2}", row.ln_size()),
        format!(
            "{:.*}",
            if row.ln_count() > -9.9 && row.ln_count() < 99.9 { 2 } else { 1 },
            row.ln_count()
        ),
        row.slope.map(|slope| format!("{slope:.3}")).unwrap_or_default(),
    ]
}

fn columns([size, count, ln_size, ln_count, slope]: [String; 5]) -> String {
    format!("{size:>7} {count:>8} {ln_size:>6} {ln_count:>5} {slope:>5}")
}
