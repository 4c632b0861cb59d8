//! The words of a plot.

use crate::{
    error::printable,
    measure::Measurement,
    report::{estimate, figure, result, theory},
};

const MAX_TITLE_CHARS: usize = 70;
const MAX_NAME_CHARS: usize = 28;

/// The title that was `given`, or else the input and the method.
pub fn title(all: &[Measurement], given: Option<&str>) -> String {
    match (given, all) {
        (Some(title), _) => shown(title),
        (None, [only]) => format!("{} ({})", tail(only.input(), MAX_TITLE_CHARS), only.method()),
        (None, _) => format!("{} inputs ({})", all.len(), all[0].method()),
    }
}

/// What lies across and upward, with the unit if there is one.
pub fn axes(measurement: &Measurement) -> [String; 2] {
    let (size, count) = measurement.method().estimator().labels;
    match unit(measurement) {
        "" => [size.into(), count.into()],
        unit => [format!("{size} ({})", shown(unit)), count.into()],
    }
}

fn unit(measurement: &Measurement) -> &str {
    measurement.scale().map_or(measurement.size_unit(), |scale| &scale.unit)
}

/// The result of a single measurement, or how to read the marks of several.
pub fn caption(all: &[Measurement]) -> String {
    let [only] = all else { return "filled marks are fitted, hollow ones left out".into() };
    let length = only.scale().map_or(1.0, |scale| scale.length);
    let [from, to] = <[f64; 2]>::from(only.fit()).map(|size| figure(size * length));
    let parts = [
        Some(found(only)),
        only.hurst().filter(|_| only.leading().is_none()).map(|hurst| format!("H = {hurst:.3}")),
        Some(shown(format!("fit {from} to {to} {}", unit(only)).trim_end())),
        theory(only),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("   ")
}

/// The name of what the slope gives.
pub fn exponent(measurement: &Measurement) -> &'static str {
    measurement.leading().map_or("D", |leading| leading.quantity.name)
}

fn found(measurement: &Measurement) -> String {
    measurement.leading().map_or_else(|| result(measurement, 3), |leading| estimate(leading, 3))
}

/// Explains why a fit bends, if any does.
pub fn edge_term(all: &[Measurement]) -> String {
    if all.iter().all(|one| one.edge() <= 0.0) {
        return String::new();
    }
    "the fit is ln N = a − D ln s + c s; the last term is for boxes that overhang the figure's edge"
        .into()
}

/// The first `most` of several inputs with their results, and then one entry for the rest.
pub fn legend(all: &[Measurement], most: usize) -> Vec<String> {
    let entry =
        |one: &Measurement| format!("{}   {}", tail(one.input(), MAX_NAME_CHARS), found(one));
    let rest = (all.len() > most).then(|| format!("{} more", all.len() - most));
    all.iter().take(most).map(entry).chain(rest).collect()
}

/// The end of a name, which tells files apart.
fn tail(name: &str, chars: usize) -> String {
    let name = shown(name);
    match name.char_indices().nth_back(chars) {
        Some((start, _)) => format!("…{}", &name[start..]),
        None => name,
    }
}

/// `text` without control codes, and without the two characters that XML forbids.
fn shown(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "")
}
