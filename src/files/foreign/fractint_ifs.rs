//! Fractint's iterated function systems, and the wider dialect of other programs: no weights,
//! commas, and blanks in names.

use super::{Import, container::EntryText, on_line};
use crate::{
    error::{Error, Result},
    files::entry::Entry,
    parameter::{Value, list},
    scene::Overrides,
};

/// Makes the scene of one system of maps.
pub fn entry(name: &str, source: &EntryText, overrides: &Overrides) -> Entry {
    Import::run(name, "ifs", overrides, |import| read(source, import))
}

fn read(source: &EntryText, import: &mut Import) -> Result<()> {
    let is_3d = source.header.to_uppercase().contains("(3D)");
    let coefficients = if is_3d { 12 } else { 6 };
    let lines: Vec<(usize, &str)> = source.lines().collect();
    let rows = lines.iter().map(|&(line, text)| list::numbers(text).map_err(on_line(line)));
    let mut maps: Vec<Vec<f64>> = rows.collect::<Result<_>>()?;
    let is_map = |numbers: &Vec<f64>| (coefficients..=coefficients + 1).contains(&numbers.len());
    if let Some(odd) = maps.iter().position(|numbers| !is_map(numbers)) {
        // To Fractint line breaks mean nothing, and every map has a weight.
        let stream = maps.concat();
        if !stream.len().is_multiple_of(coefficients + 1) {
            let error = Error::new(format!("it has {} numbers", maps[odd].len())).cure(format!(
                "give each map {coefficients} and a weight; a 3D entry has (3D) after its name"
            ));
            return Err(on_line(lines[odd].0)(error));
        }
        maps = stream.chunks(coefficients + 1).map(<[f64]>::to_vec).collect();
    }
    if maps.iter().all(|map| map.len() > coefficients)
        && maps.iter().any(|map| map[coefficients] < 0.0)
    {
        import.warn("a weight is negative, so the maps have the chances that Fractint gives them");
        use_running_totals(&mut maps, coefficients);
    }
    import.set("kind", if is_3d { "affine-3d" } else { "affine" })?;
    import.set("maps", Value::Rows(maps))
}

/// Fractint takes the first map whose running total reaches a random number, or else the last.
fn use_running_totals(maps: &mut [Vec<f64>], weight: usize) {
    let count = maps.len();
    let mut total = 0.0f64;
    let mut reached = 0.0;
    for (index, map) in maps.iter_mut().enumerate() {
        total += map[weight];
        let next = if index + 1 == count { 1.0 } else { total.clamp(reached, 1.0) };
        map[weight] = next - reached;
        reached = next;
    }
}
