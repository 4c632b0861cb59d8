//! A log-log chart in plain ASCII, which survives any terminal, log file and e-mail.

use super::{figure, span};
use crate::measure::{Measurement, Row};

const COLUMNS: usize = 60;
const LINES: usize = 15;

/// The counts against their sizes, with the fitted curve and labeled axes.
pub fn chart(measurement: &Measurement) -> String {
    let rows = measurement.rows();
    let (left, right) = span(rows.iter().map(Row::ln_size));
    let (bottom, top) = span(rows.iter().map(Row::ln_count));
    let mut cells = [[' '; COLUMNS]; LINES];
    let mut mark = |x: f64, y: f64, symbol: char| {
        let column = ((x - left) / (right - left) * (COLUMNS - 1) as f64).round() as usize;
        let line = ((top - y) / (top - bottom) * (LINES - 1) as f64).round() as usize;
        cells[line.min(LINES - 1)][column.min(COLUMNS - 1)] = symbol;
    };
    for [from, to] in rows.array_windows().filter(|[from, to]| from.in_fit && to.in_fit) {
        for along in (0..COLUMNS).map(|step| step as f64 / COLUMNS as f64) {
            let between = |from: f64, to: f64| from + (to - from) * along;
            mark(between(from.ln_size(), to.ln_size()), between(from.fitted, to.fitted), '.');
        }
    }
    for row in rows {
        mark(row.ln_size(), row.ln_count(), if row.in_fit { '*' } else { 'o' });
    }

    let (size, count) = measurement.method().estimator().labels;
    let [least, most, smallest, largest] = [bottom, top, left, right].map(|ln| figure(ln.exp()));
    let margin = least.len().max(most.len()).max(count.len());
    let mut lines =
        vec![format!("{count:>margin$}    log-log:  * fitted   o left out   . the fit")];
    for (index, cells) in cells.iter().enumerate() {
        let label = match index {
            0 => &most,
            _ if index == LINES - 1 => &least,
            _ => "",
        };
        lines.push(format!("{label:>margin$} |{}", String::from_iter(cells).trim_end()));
    }
    let between = COLUMNS - smallest.len() - largest.len();
    lines.push(format!("{:margin$} +{}", "", "-".repeat(COLUMNS)));
    lines.push(format!("{:margin$}  {smallest}{size:^between$}{largest}\n", ""));
    lines.join("\n")
}
