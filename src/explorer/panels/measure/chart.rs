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
/// The dots of the fitted line between one row and the next.
const LINE_DOTS: u32 = 64;

/// The (x, y) pairs of one of a chart's datasets.
type ChartPoints = Vec<(f64, f64)>;

/// Draws the counts, the fitted line, and the `selected` row picked out.
pub fn log_log(measurement: &Measurement, selected: Option<&Row>, area: Rect, cells: &mut Buffer) {
    let rows = measurement.rows();
    let place = |row: &Row| (row.ln_size(), row.ln_count());
    let all: ChartPoints = rows.iter().map(place).collect();
    // The line shares a dataset with the crosses, since one dataset hides whole cells of another.
    let in_fit: Vec<&Row> = rows.iter().filter(|row| row.in_fit).collect();
    let line = in_fit.array_windows().flat_map(|[from, to]| {
        (0..=LINE_DOTS).map(|dot| {
            let between =
                |from: f64, to: f64| from + (to - from) * f64::from(dot) / f64::from(LINE_DOTS);
            (between(from.ln_size(), to.ln_size()), between(from.fitted, to.fitted))
        })
    });
    let x_span = span(all.iter().map(|point| point.0));
    let y_span = span(all.iter().map(|point| point.1));
    // The size of one braille dot, in the chart's units.
    let columns = 2.0 * f64::from(area.width.saturating_sub(LABEL_WIDTH).max(1));
    let dot_width = (x_span[1] - x_span[0]) / columns;
    let dot_height =
        (y_span[1] - y_span[0]) / (4.0 * f64::from(area.height.saturating_sub(2).max(1)));
    // A cross stands out from the line through it by its shape, in any colors.
    let cross = |(x, y): (f64, f64)| {
        [(0.0, 0.0), (-1.0, 0.0), (1.0, 0.0), (0.0, -1.0), (0.0, 1.0)]
            .map(|(right, up)| (x + right * dot_width, y + up * dot_height))
    };
    // Crosses side by side would hide the line.
    let stride = (8.0 * rows.len() as f64 / columns).ceil() as usize;
    let fitted = rows.iter().filter(|row| row.in_fit).step_by(stride.max(1));
    let used: ChartPoints = fitted.map(place).flat_map(cross).chain(line).collect();
    let unused: ChartPoints = rows.iter().filter(|row| !row.in_fit).map(place).collect();
    let picked: ChartPoints = selected.map(place).into_iter().collect();

    let logarithm = |value| format!("{value:.1}");
    let datasets = vec![
        dots(&unused, Marker::Braille, theme::FAINT),
        dots(&used, Marker::Braille, theme::HEADING),
        dots(&picked, Marker::Block, theme::WARNING),
    ];
    let x = axis(all.iter().map(|point| point.0), "ln s", logarithm);
    let y = axis(all.iter().map(|point| point.1), "ln N", logarithm);
    Chart::new(datasets).x_axis(x).y_axis(y).render(area, cells);
    // The caption goes in whichever upper corner the line leaves free.
    let is_falling = all.first().zip(all.last()).is_some_and(|(first, last)| first.1 > last.1);
    let (size, count) = measurement.method().estimator().labels;
    let caption = Span::styled(format!("{count} against {size} "), theme::FAINT);
    let width = caption.width() as u16;
    let x = if is_falling { area.width.saturating_sub(width) } else { LABEL_WIDTH };
    caption.render(Rect::new(area.x + x, area.y, width, 1).intersection(area), cells);

    // The legend goes in the opposite corner, just above the axis.
    let classic = measurement.classic().map(|_| "classic: one grid, all sizes");
    for (lines_up, text) in (3..).zip(classic.into_iter().chain(["crosses are fitted"])) {
        let width = text.len() as u16;
        let x = if is_falling { LABEL_WIDTH } else { area.width.saturating_sub(width) };
        if area.height >= 3 * lines_up - 3 {
            let place = Rect::new(area.x + x, area.bottom() - lines_up, width, 1);
            Span::styled(text, theme::FAINT).render(place.intersection(area), cells);
        }
    }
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
