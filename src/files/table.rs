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

/// Several gigabytes of text.
const MAX_ROWS: f64 = 1e8;

pub fn write(scene: &Scene, size: Size, out: &mut dyn Write, job: &Job) -> Result<()> {
    let (figure, job) = job.then(|job| scene.figure(job))?;
    let viewport = scene.viewport(size, 1.0, &job)?;
    let mut table = Csv { out, job: &job };
    if let Some(written) = figure.table(&viewport, &mut table, &job) {
        return written;
    }
    let whole = Lens::unbounded(viewport.camera, &job);
    match figure.drawing() {
        Drawing::Shapes(shapes) => {
            render::check_work(scene, shapes, &whole, MAX_ROWS)?;
            let mut rows = Corners { table, has_header: false, written: Ok(()) };
            shapes.draw(&whole, &mut rows)?;
            rows.written
        }
        Drawing::Points(points) => write_points(points, &whole, &mut table),
        Drawing::Field(field) => write_grid(field, &viewport, &mut table),
    }
}

fn write_points(points: &dyn Points, lens: &Lens, table: &mut Csv) -> Result<()> {
    let cloud = points.source(lens)?;
    table.reserve(cloud.count())?;
    let mut written = table.header(&["x", "y"]);
    for chunk in 0..cloud.chunks() {
        lens.job.step(chunk as f64 / cloud.chunks() as f64)?;
        cloud.emit(chunk, &mut |dots| {
            written = written
                .clone()
                .and_then(|()| (0..dots.len).try_for_each(|i| table.row(&[dots.x[i], dots.y[i]])));
        });
    }
    written
}

/// The value of each pixel, top row first, with no header.
fn write_grid(field: &dyn Field, viewport: &Viewport, table: &mut Csv) -> Result<()> {
    let Size { width, height } = viewport.size;
    let sampler = field.sampler(viewport, &Lens::new(viewport, Purpose::Listing, table.job))?;
    let mut pixels = vec![Pixel::BLANK; width];
    (0..height).try_for_each(|row| {
        table.job.report(row as f64 / height as f64);
        sampler.fill(0..width, row..row + 1, &mut pixels)?;
        let values = pixels.iter().map(|pixel| (f64::from(pixel.ink.value) * 1e6).round() / 1e6);
        table.row(&values.collect::<Vec<_>>())
    })
}

/// Numbers need no quoting.
struct Csv<'a> {
    out: &'a mut dyn Write,
    job: &'a Job,
}

impl Table for Csv<'_> {
    fn reserve(&mut self, rows: u64) -> Result<()> {
        if rows as f64 > MAX_ROWS {
            return Err(Error::new(format!(
                "that is {} rows, and the limit is {}",
                rows,
                amount(MAX_ROWS)
            ))
            .cure("lower `points`"));
        }
        Ok(())
    }

    fn header(&mut self, columns: &[&str]) -> Result<()> {
        Ok(writeln!(self.out, "{}", columns.join(","))?)
    }

    fn row(&mut self, values: &[f64]) -> Result<()> {
        self.job.check()?;
        for (index, value) in values.iter().enumerate() {
            write!(self.out, "{}{}", if index == 0 { "" } else { "," }, value + 0.0)?;
        }
        Ok(writeln!(self.out)?)
    }
}

/// A row for each shape: `x1,y1,x2,y2…`.
struct Corners<'a> {
    table: Csv<'a>,
    has_header: bool,
    written: Result<()>,
}

impl Corners<'_> {
    fn write(&mut self, corners: &[Point]) -> Result<()> {
        if !std::mem::replace(&mut self.has_header, true) {
            let columns: Vec<String> =
                (1..=corners.len()).map(|corner| format!("x{corner},y{corner}")).collect();
            self.table.header(&columns.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
        self.table
            .row(&corners.iter().flat_map(|corner| [corner.re, corner.im]).collect::<Vec<_>>())
    }
}

impl ShapeSink for Corners<'_> {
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
