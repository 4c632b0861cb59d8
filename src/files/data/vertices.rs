//! Whether the points of a table are loose, or the vertices of a line in order.

use clap::ValueEnum;

use super::ReadOptions;
use crate::{
    error::{Error, Prose, Result, Setting},
    measure::{Lines, Method, Notes, Vertex},
};

/// What two columns of a table stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Joining {
    /// Loose points
    Points,
    /// Vertices that are joined in their order; an empty row lifts the pen
    #[value(alias = "lines")]
    Line,
}

/// The lines through `points`, which were read from the text `lines` of those numbers, if they are
/// to be joined.
pub fn joined(
    points: &[[f64; 3]],
    lines: &[usize],
    reading: &ReadOptions,
    notes: &mut Notes,
) -> Result<Option<Lines>> {
    let asked = reading.joining.or(match reading.method.map(Method::estimator) {
        Some(estimator) if estimator.of_lines.is_some() => Some(Joining::Line),
        Some(estimator) if !estimator.takes_sizes() => Some(Joining::Points),
        _ => None,
    });
    let is_flat = points.array_windows().all(|[a, b]| a[2].total_cmp(&b[2]).is_eq());
    match asked {
        Some(Joining::Line) if !is_flat => {
            return Err(Error::new("lines are measured only in the plane")
                .cure("choose two columns with --column"));
        }
        Some(Joining::Points) => return Ok(None),
        None if !is_flat => return Ok(None),
        _ => {}
    }
    let paths = paths(points, lines);
    if asked.is_none() {
        if !look_ordered(&paths) {
            return Ok(None);
        }
        notes.decide(Prose::from("the points follow one another, and are joined").naming(
            " (",
            Setting::As,
            " points overrides)",
        ));
    }
    Lines::new(paths).map(Some)
}

/// The runs of points that no gap or empty row parts.
fn paths(points: &[[f64; 3]], lines: &[usize]) -> Vec<Vec<Vertex>> {
    // Some files have an empty line after every row.
    let spacing = lines.array_windows().map(|[a, b]| b - a).min().unwrap_or(1);
    let mut vertices = points.iter().map(|&[x, y, _]| [x, y]);
    let runs = lines.chunk_by(|a, b| b - a == spacing);
    runs.map(|run| vertices.by_ref().take(run.len()).collect()).collect()
}

/// Whether nearly all steps are short beside the whole, and none is a leap. Points on one straight
/// line are sorted rather than joined.
fn look_ordered(paths: &[Vec<Vertex>]) -> bool {
    let step = |[a, b]: &[Vertex; 2]| (b[0] - a[0]).hypot(b[1] - a[1]);
    let mut steps: Vec<f64> =
        paths.iter().flat_map(|path| path.array_windows().map(step)).collect();
    if steps.len() < 16 {
        return false;
    }
    let [width, height] = [0, 1].map(|axis| {
        let along = paths.iter().flatten().map(|vertex| vertex[axis]);
        along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
    });
    let extent = width.max(height);
    let index = steps.len() * 9 / 10;
    let (_, &mut long, longer) = steps.select_nth_unstable_by(index, f64::total_cmp);
    width.min(height) > 0.0
        && long < extent / 20.0
        && longer.iter().all(|&step| step < extent / 5.0)
}
