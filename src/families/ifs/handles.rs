//! An affine map of the plane as a scale, a turn and a shift, each of which can be set alone.

use std::array;

use crate::{
    error::{Error, Result},
    figure::abilities::Handle,
    geometry::{Affine, ORIGIN, Point, direction, point},
};

pub static ALL: [Handle; 4] = [
    Handle {
        label: "scale",
        help: "The most that the map scales a length. Changes a, b, c and d in proportion.",
        step: 0.01,
        read: |row| Some(affine(row)?.stretches()[0]),
        write: with_scale,
    },
    Handle {
        label: "turn",
        help: "The degrees by which the map turns, counterclockwise. Changes a, b, c and d.",
        step: 5.0,
        read: |row| affine(row).as_ref().map(turn),
        write: with_turn,
    },
    Handle {
        label: "shift x",
        help: "Moves the map's image sideways. This is e, in longer steps.",
        step: 0.05,
        read: |row| Some(affine(row)?.offset.re),
        write: |row, x| Ok([&row[..4], &[x], &row[5..]].concat()),
    },
    Handle {
        label: "shift y",
        help: "Moves the map's image up or down. This is f, in longer steps.",
        step: 0.05,
        read: |row| Some(affine(row)?.offset.im),
        write: |row, y| Ok([&row[..5], &[y], &row[6..]].concat()),
    },
];

/// The map of a row of six numbers and perhaps a weight. Longer rows are other kinds of map.
fn affine(row: &[f64]) -> Option<Affine> {
    matches!(row.len(), 6 | 7).then(|| Affine::new(array::from_fn(|i| row[i])))
}

/// The angle of the nearest rotation, which for a map that mirrors comes after mirroring y.
fn turn(map: &Affine) -> f64 {
    let y_axis = if map.determinant() < 0.0 { -map.y_axis } else { map.y_axis };
    (map.x_axis + point(y_axis.im, -y_axis.re)).arg().to_degrees()
}

fn with_scale(row: &[f64], scale: f64) -> Result<Vec<f64>> {
    if scale <= 0.0 {
        return Err(Error::new("the map would lose its shape").cure("use a scale above 0"));
    }
    Ok(match affine(row).map(|map| map.stretches()[0]) {
        Some(old) if old > 0.0 => multiplied(row, point(scale / old, 0.0)),
        _ => [&[scale, 0.0, 0.0, scale], &row[4..]].concat(),
    })
}

fn with_turn(row: &[f64], degrees: f64) -> Result<Vec<f64>> {
    match affine(row).filter(|map| map.stretches()[0] > 0.0) {
        Some(map) => Ok(multiplied(row, direction(degrees - turn(&map)))),
        None => Err(Error::new("a map to one point cannot turn").cure("give it a scale first")),
    }
}

/// `row` with its linear part scaled and turned by the complex number `factor`.
fn multiplied(row: &[f64], factor: Point) -> Vec<f64> {
    let linear = Affine::new([row[0], row[1], row[2], row[3], 0.0, 0.0]);
    let Affine { x_axis: x, y_axis: y, .. } = Affine::similarity(factor, ORIGIN).after(&linear);
    [&[x.re, y.re, x.im, y.im].map(snapped), &row[4..]].concat()
}

/// `value` to twelve decimals, or to six if it is that near, so that a step and its opposite give
/// back the numbers that were typed.
fn snapped(value: f64) -> f64 {
    let [short, long] = [1e6, 1e12].map(|unit| (value * unit).round() / unit);
    if (short - value).abs() < 1e-10 { short } else { long }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_turn_of_a_halving_map() {
        let turned = with_turn(&[0.5, 0.0, 0.0, 0.5, 1.0, 2.0, 0.3], 90.0).unwrap();
        assert_eq!(turned, [0.0, -0.5, 0.5, 0.0, 1.0, 2.0, 0.3]);
        assert_eq!(with_scale(&turned, 0.2).unwrap(), [0.0, -0.2, 0.2, 0.0, 1.0, 2.0, 0.3]);
    }

    #[test]
    fn a_handle_moves_alone_and_moves_back_exactly() {
        let flat = [0.0, 0.0, 0.0, 0.16, 0.0, 0.0];
        let mirroring = [-0.15, 0.28, 0.26, 0.24, 0.0, 0.44];
        let read = |row: &[f64]| ALL.each_ref().map(|handle| (handle.read)(row).unwrap());
        for row in [flat, mirroring] {
            for (index, handle) in ALL.iter().enumerate() {
                let mut expected = read(&row);
                expected[index] += handle.step;
                let moved = (handle.write)(&row, expected[index]).unwrap();
                assert!(read(&moved).iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-8));
                assert_eq!((handle.write)(&moved, read(&row)[index]).unwrap(), row);
            }
        }
    }
}
