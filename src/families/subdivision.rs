//! A filled triangle or square from which cells are removed, again and again.

use std::sync::Arc;

use crate::{
    error::{Error, Result, excerpt},
    figure::{
        Detail, Drawing, Facts, Family, Figure, Ink, Lens, Makeup, Meter, Nesting, Recipe,
        ShapeSink, Shapes, SimilarityDimension, Theory,
        assembly::Assembly,
        limit::{Limit, Magnifiable},
        nested::{self, Nested},
    },
    geometry::{Affine, Bounds, Camera, ORIGIN, Point, Viewport, hull, point},
    job::Job,
    parameter::{Kind, Parameter, Values, choices},
};

choices! {
    /// The filled shape that is divided.
    enum Outline {
        Triangle = "triangle",
        Grid = "grid",
    }
}

const SHAPE: Parameter = Parameter::new("shape", "Shape", Kind::choice::<Outline>(), "triangle")
    .help("A triangle loses its middle quarter; a grid keeps the cells of its mask.");
const VERTICES: Parameter = Parameter::new(
    "vertices",
    "Vertices",
    Kind::Rows { lengths: &[2], columns: &["x", "y"], blank: "0 0" },
    "0 0; 1 0; 0.5 sqrt(3)/2",
)
.help("The three corners of the triangle.")
.when(&[("shape", &["triangle"])]);
const MASK: Parameter =
    Parameter::new("mask", "Mask", Kind::Lines { tidy: tidy_row, blank: "111" }, "111; 101; 111")
        .help("n rows of n cells, from the top: 1 is kept and 0 removed.")
        .when(&[("shape", &["grid"])]);
const DEPTH: Parameter = Parameter::new("depth", "Depth", Kind::Integer(0..=100), "5")
    .help("Times the cells are divided.")
    .picking_stage();

pub static FAMILY: Family = Family {
    name: "subdivision",
    title: "Subdivision",
    summary: "A filled shape is cut into smaller copies of itself, and some are thrown away.",
    parameters: &[SHAPE, VERTICES, MASK, DEPTH],
    recipe: |values| Ok(Box::new(Subdivision::new(values)?)),
};

fn tidy_row(text: &str) -> Result<String> {
    let cell = |mark: char| match mark {
        '1' | '#' | 'x' | 'X' | '*' => Ok('1'),
        '0' | '.' | '-' | '_' => Ok('0'),
        _ => Err(Error::new(format!("`{}` is not a row of cells", excerpt(text)))
            .cure("write it like 101")),
    };
    text.chars().filter(|mark| !mark.is_whitespace() && !",[]".contains(*mark)).map(cell).collect()
}

/// A shape and the cells that it keeps. It is both the recipe and the figure.
#[derive(Clone)]
struct Subdivision {
    corners: Vec<Point>,
    /// Each kept cell is the whole, shrunk by `ratio` toward the origin and moved by one of these.
    offsets: Vec<Point>,
    ratio: f64,
    depth: usize,
    disc: (Point, f64),
    bounds: Bounds,
}

/// A copy of the shape that may still be divided: one piece of the figure.
#[derive(Clone, Copy)]
struct Cell {
    offset: Point,
    size: f64,
    /// The divisions still to come.
    left: usize,
}

impl Subdivision {
    fn new(values: &Values) -> Result<Self> {
        let (corners, offsets, ratio) = match values.choice(&SHAPE) {
            Outline::Triangle => {
                let corners: Vec<Point> =
                    values.rows(&VERTICES).iter().map(|row| point(row[0], row[1])).collect();
                if corners.len() != 3 || !(1e-60..1e60).contains(&hull::area(&corners)) {
                    return Err(VERTICES.error(
                        "they do not make a triangle",
                        "give three points that are not in line",
                    ));
                }
                (corners.clone(), corners.iter().map(|corner| corner / 2.0).collect(), 2.0)
            }
            Outline::Grid => {
                let rows = values.get(&MASK).lines();
                (
                    Bounds::new(ORIGIN, point(1.0, 1.0)).corners().into(),
                    kept_cells(&rows)?,
                    rows.len() as f64,
                )
            }
        };
        Ok(Self {
            disc: hull::disc(&corners),
            bounds: Bounds::of(corners.iter().copied()),
            corners,
            offsets,
            ratio,
            depth: values.count(&DEPTH),
        })
    }

    fn whole(&self) -> [Cell; 1] {
        [Cell { offset: ORIGIN, size: 1.0, left: self.depth }]
    }
}

fn kept_cells(rows: &[String]) -> Result<Vec<Point>> {
    let side = rows.len();
    if side < 2 || rows.iter().any(|row| row.len() != side) {
        return Err(MASK.error("it is not square", "give n rows of n cells, with n at least 2"));
    }
    let kept = rows.iter().rev().enumerate().flat_map(|(y, row)| {
        row.match_indices('1').map(move |(x, _)| point(x as f64, y as f64) / side as f64)
    });
    let kept: Vec<Point> = kept.collect();
    if kept.is_empty() {
        return Err(MASK.error("it keeps no cell, so nothing is drawn", "put a 1 in it"));
    }
    Ok(kept)
}

impl Recipe for Subdivision {
    fn facts(&self) -> Facts {
        Facts { nesting: Nesting::upright(self.ratio), ..Facts::new(Detail::Stages(&DEPTH)) }
    }

    fn theory(&self) -> Theory {
        let copies = self.offsets.len() as f64;
        let depth = self.depth as i32;
        let area = 100.0 * (copies / self.ratio.powi(2)).powi(depth);
        // The cells of a grid, like the corners of a triangle, at most touch.
        SimilarityDimension::of_copies(copies, self.ratio)
            .theory(2, || true)
            .counting(copies.powi(depth), "cells")
            .noting(format!("{area:.2}% of the area is left"))
    }

    fn build(&self, _: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(self.clone()))
    }

    fn magnifiable(&self) -> Option<&dyn Magnifiable> {
        Some(self)
    }
}

impl Magnifiable for Subdivision {
    fn limit(&self, seed: u64, viewport: &Viewport, _: &Job) -> Result<Box<dyn Limit>> {
        let map = |&offset| Affine::similarity(self.ratio.recip().into(), offset).into();
        Ok(Assembly::attractor(self.offsets.iter().map(map)).limit(viewport.pixel().to_f64(), seed))
    }
}

impl Nested for Subdivision {
    type Piece = Cell;

    fn disc(&self, cell: &Cell) -> (Point, f64) {
        (cell.offset + self.disc.0 * cell.size, self.disc.1 * cell.size)
    }

    fn split(&self, cell: &Cell, parts: &mut Vec<Cell>) {
        let Some(left) = cell.left.checked_sub(1) else { return };
        let size = cell.size / self.ratio;
        parts.extend(self.offsets.iter().map(|offset| Cell {
            offset: cell.offset + offset * cell.size,
            size,
            left,
        }));
    }

    #[inline]
    fn draw_piece(&self, cell: &Cell, sink: &mut dyn ShapeSink) {
        let mut corners = [ORIGIN; 4];
        for (corner, whole) in corners.iter_mut().zip(&self.corners) {
            *corner = cell.offset + whole * cell.size;
        }
        let height = (self.disc(cell).0.im - self.bounds.min.im) / self.bounds.height();
        sink.cell(&corners[..self.corners.len()], Ink::new(height));
    }
}

impl Shapes for Subdivision {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        nested::draw(self, &self.whole(), lens, sink)
    }

    fn grain(&self) -> f64 {
        self.bounds.longer_side() / self.ratio.powi(self.depth as i32)
    }

    fn makeup(&self) -> Makeup {
        Makeup::Cells
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        nested::estimate(self, &self.whole(), lens, meter);
    }
}

impl Figure for Subdivision {
    fn outline(&self, _: Camera) -> Vec<Point> {
        self.corners.clone()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::testing::{everything, figure, refusal, shapes};

    fn cells_and_area(settings: &[(&str, &str)]) -> (usize, f64) {
        let cells = shapes(&*figure(&FAMILY, settings), &everything());
        (cells.len(), cells.iter().map(|cell| hull::area(cell)).sum())
    }

    #[test]
    fn any_triangle_keeps_three_quarters_at_each_depth() {
        let (cells, area) = cells_and_area(&[("vertices", "1 1; 5 1; 0 4"), ("depth", "4")]);
        assert!(cells == 81 && (area - 6.0 * 0.75f64.powi(4)).abs() < 1e-12);
    }

    #[test]
    fn the_carpet_keeps_the_cells_with_no_ternary_digit_one_in_both_coordinates() {
        let settings = [("shape", "grid"), ("depth", "3")];
        let (cells, area) = cells_and_area(&settings);
        assert!(cells == 512 && (area - (8.0f64 / 9.0).powi(3)).abs() < 1e-12);
        for cell in shapes(&*figure(&FAMILY, &settings), &everything()) {
            let [x, y] = [cell[0].re, cell[0].im].map(|along| (along * 27.0).round() as u32);
            assert!([1, 3, 9].iter().all(|place| x / place % 3 != 1 || y / place % 3 != 1));
        }
    }

    #[test]
    fn faults_are_explained() {
        assert!(refusal(&FAMILY, &[("vertices", "0 0; 1 1; 2 2")]).contains("not in line"));
        assert!(refusal(&FAMILY, &[("shape", "grid"), ("mask", "11; 101")]).contains("not square"));
    }
}
