//! A figure's data as CSV: its family's own table, or else the shapes, points or values it draws.

use std::io::Write;

use crate::{
    error::{Error, Result},
    figure::{Drawing, Field, Ink, Lens, Pixel, Points, Purpose, ShapeSink, Table, amount},
    geometry::{Point, Size, Viewport},
    job::Job,
    render,
    scene::Scene,
};

/// This many rows are already several gigabytes of text.
const MAX_ROWS: f64 = 1e8;

/// Writes the data of the scene's figure. `size` is that of the grid, if the figure is a field.
pub fn write(scene: &Scene, size: Size, out: &mut dyn Write, job: &Job) -> Result<()> {
    let (figure, job) = job.then(|job| scene.figure(job))?;
    let viewport = scene.viewport(size, 1.0, &job)?;
    let mut table = CsvWriter { out, job: &job, detail_key: scene.detail()?.parameter().key };
    if let Some(written) = figure.table(&viewport, &mut table, &job) {
        return written;
    }
    let whole = Lens::unbounded(viewport.camera, &job);
    match figure.drawing() {
        Drawing::Shapes(shapes) => {
            render::check_work(scene, shapes, &whole, MAX_ROWS)?;
            let mut rows = ShapeRows { table, has_header: false, written: Ok(()) };
            shapes.draw(&whole, &mut rows)?;
            rows.written
        }
        Drawing::Points(points) => write_points(points, &whole, &mut table),
        Drawing::Field(field) => write_grid(field, &viewport, &mut table),
    }
}

fn write_points(points: &dyn Points, lens: &Lens, table: &mut CsvWriter) -> Result<()> {
    let cloud = points.source(lens)?;
    table.reserve(cloud.count())?;
    let mut written = table.header(&["x", "y"]);
    for chunk in 0..cloud.chunks() {
        lens.job.step(chunk as f64 / cloud.chunks() as f64)?;
        cloud.emit(chunk, &mut |dots| {
            for index in 0..dots.len {
                if written.is_ok() {
                    written = table.row(&[dots.x[index], dots.y[index]]);
                }
            }
        });
    }
    written
}

/// The value of each pixel, top row first, with no header.
fn write_grid(field: &dyn Field, viewport: &Viewport, table: &mut CsvWriter) -> Result<()> {
    let Size { width, height } = viewport.size;
    let sampler = field.sampler(viewport, &Lens::new(viewport, Purpose::Listing, table.job))?;
    let mut pixels = vec![Pixel::BLANK; width];
    for row in 0..height {
        table.job.report(row as f64 / height as f64);
        let places: Vec<_> = (0..width).map(|column| (column, row)).collect();
        sampler.fill(&places, &mut pixels)?;
        let values = pixels.iter().map(|pixel| (f64::from(pixel.ink.value) * 1e6).round() / 1e6);
        table.row(&values.collect::<Vec<_>>())?;
    }
    Ok(())
}

/// Writes a table of numbers as CSV, in which nothing needs quoting.
struct CsvWriter<'a> {
    out: &'a mut dyn Write,
    job: &'a Job,
    /// The parameter to lower if there are too many rows.
    detail_key: &'static str,
}

impl Table for CsvWriter<'_> {
    fn reserve(&mut self, rows: u64) -> Result<()> {
        if rows as f64 > MAX_ROWS {
            let limit = amount(MAX_ROWS);
            return Err(Error::new(format!("that is {rows} rows, and the limit is {limit}"))
                .cure(format!("lower `{}`", self.detail_key)));
        }
        Ok(())
    }

    fn header(&mut self, columns: &[&str]) -> Result<()> {
        Ok(writeln!(self.out, "{}", columns.join(","))?)
    }

    fn row(&mut self, values: &[f64]) -> Result<()> {
        self.job.check()?;
        for (index, value) in values.iter().enumerate() {
            let separator = if index == 0 { "" } else { "," };
            // Adding zero turns -0 into 0.
            write!(self.out, "{separator}{}", value + 0.0)?;
        }
        Ok(writeln!(self.out)?)
    }
}

/// Writes each shape that it is given as a row of its corners: `x1,y1,x2,y2…`.
struct ShapeRows<'a> {
    table: CsvWriter<'a>,
    has_header: bool,
    written: Result<()>,
}

impl ShapeRows<'_> {
    fn write(&mut self, corners: &[Point]) -> Result<()> {
        if !self.has_header {
            self.has_header = true;
            let columns: Vec<String> =
                (1..=corners.len()).map(|corner| format!("x{corner},y{corner}")).collect();
            self.table.header(&columns.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
        self.table
            .row(&corners.iter().flat_map(|corner| [corner.re, corner.im]).collect::<Vec<_>>())
    }
}

impl ShapeSink for ShapeRows<'_> {
    fn line(&mut self, from: Point, to: Point, ink: Ink) {
        self.cell(&[from, to], ink);
    }

    fn stroke(&mut self, from: Point, to: Point, _: f64, ink: Ink) {
        self.line(from, to, ink);
    }

    fn cell(&mut self, corners: &[Point], _: Ink) {
        if self.written.is_ok() {
            self.written = self.write(corners);
        }
    }
}
