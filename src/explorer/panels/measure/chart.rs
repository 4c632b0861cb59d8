//! The log-log chart of a measurement, and the graph of a series.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    symbols::Marker,
    text::Span,
    widgets::{Axis, Chart, Dataset, GraphType, Widget},
};

use crate::{
    explorer::widgets::theme,
    measure::{Measurement, Row},
    report::figure,
};

/// The columns that the vertical axis and its labels take.
const LABEL_WIDTH: u16 = 7;

/// The (x, y) pairs of one of a chart's datasets.
type ChartPoints = Vec<(f64, f64)>;

/// Draws the counts, the fitted line, and the `selected` row picked out.
pub fn log_log(measurement: &Measurement, selected: Option<&Row>, area: Rect, cells: &mut Buffer) {
    let rows = measurement.rows();
    let place = |row: &Row| (row.ln_size(), row.ln_count());
    let all: ChartPoints = rows.iter().map(place).collect();
    let line: ChartPoints =
        rows.iter().filter(|row| row.in_fit).map(|row| (row.ln_size(), row.fitted)).collect();
    // Markers side by side would hide the line.
    let stride = (4 * rows.len()).div_ceil(usize::from(area.width).max(1));
    let marked =
        |in_fit| rows.iter().step_by(stride).filter(move |row| row.in_fit == in_fit).map(place);
    let used: ChartPoints = marked(true).collect();
    let unused: ChartPoints = marked(false).collect();
    let picked: ChartPoints = selected.map(place).into_iter().collect();

    let logarithm = |value| format!("{value:.1}");
    let datasets = vec![
        curve(&line, theme::HEADING),
        dots(&unused, Marker::Dot, theme::FAINT),
        dots(&used, Marker::Dot, theme::STRONG),
        dots(&picked, Marker::Block, theme::WARNING),
    ];
    let x = axis(all.iter().map(|point| point.0), "ln s", logarithm);
    let y = axis(all.iter().map(|point| point.1), "ln N", logarithm);
    Chart::new(datasets).x_axis(x).y_axis(y).render(area, cells);
    // The caption goes in whichever upper corner the line leaves free.
    let is_falling = all.first().zip(all.last()).is_some_and(|(first, last)| first.1 > last.1);
    let (size, count) = measurement.method().quantities();
    let caption = Span::styled(format!("{count} against {size} "), theme::FAINT);
    let width = caption.width() as u16;
    let x = if is_falling { area.width.saturating_sub(width) } else { LABEL_WIDTH };
    caption.render(Rect::new(area.x + x, area.y, width, 1).intersection(area), cells);
}

/// Draws `values` against their position.
pub fn series(values: &[f64], area: Rect, cells: &mut Buffer) {
    // Each column of dots needs only its least and its greatest value.
    let run = values.len().div_ceil(2 * usize::from(area.width).max(1)).max(1);
    let extremes = values.chunks(run).enumerate().flat_map(|(index, chunk)| {
        span(chunk.iter().copied()).map(|value| ((index * run + 1) as f64, value))
    });
    let points: ChartPoints = extremes.collect();
    let x = axis([1.0, values.len() as f64].into_iter(), "", figure);
    let y = axis(points.iter().map(|point| point.1), "", figure);
    Chart::new(vec![curve(&points, theme::ACCENT)]).x_axis(x).y_axis(y).render(area, cells);
}

fn curve(points: &[(f64, f64)], style: Style) -> Dataset<'_> {
    dots(points, Marker::Braille, style).graph_type(GraphType::Line)
}

fn dots(points: &[(f64, f64)], marker: Marker, style: Style) -> Dataset<'_> {
    Dataset::default().data(points).marker(marker).style(style)
}

fn axis(values: impl Iterator<Item = f64>, name: &str, shown: fn(f64) -> String) -> Axis<'static> {
    let bounds = span(values);
    let [least, greatest] = bounds.map(shown);
    Axis::default().bounds(bounds).labels([least, name.to_owned(), greatest]).style(theme::FAINT)
}

fn span(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::MAX, f64::MIN], |[least, most], value| [least.min(value), most.max(value)])
}
