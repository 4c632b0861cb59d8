//! A figure for a paper: the counts with their fit, above the local slopes. Its font is built in.

use std::{error::Error as AnyError, io::Cursor, ops::Range, path::Path};

use plotters::{
    coord::{Shift, types::RangedCoordf64},
    prelude::*,
    style::{FontStyle, register_font},
};

use super::{span, text::headline};
use crate::{
    error::{Error, Result, printable},
    files::paths,
    measure::{Measurement, Row},
};

const FONT: &str = "sans-serif";
const SIZE: (u32, u32) = (1600, 1400);
const MAX_TITLE_CHARS: usize = 70;

// From Okabe and Ito's colors, which color-blind readers can tell apart.
const DATA: RGBColor = RGBColor(0, 114, 178);
const FIT: RGBColor = RGBColor(213, 94, 0);
const THEORY: RGBColor = RGBColor(0, 158, 115);
const GRID: RGBColor = RGBColor(228, 228, 228);

/// The result of drawing with the plotters backend `B`.
type DrawResult<B, T = ()> = Result<T, DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;
/// One of the plot's two charts, with linear axes on which logarithms are drawn.
type PlotChart<'a, B> = ChartContext<'a, B, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// The kinds of file that a plot can be written as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PlotFormat {
    Png,
    Svg,
}

impl PlotFormat {
    /// The format that the extension of `path` names.
    pub fn of(path: &Path) -> Result<Self> {
        match paths::extension(path).as_str() {
            "png" => Ok(Self::Png),
            "svg" => Ok(Self::Svg),
            _ => Err(Error::new("a plot is PNG or SVG")
                .cure("end the name with .png or .svg")
                .at(path.display())),
        }
    }
}

/// The content of a plot file.
pub fn plot(measurement: &Measurement, format: PlotFormat) -> Result<Vec<u8>> {
    encode(measurement, format).map_err(|cause| Error::new(format!("the plot failed ({cause})")))
}

fn encode(measurement: &Measurement, format: PlotFormat) -> Result<Vec<u8>, Box<dyn AnyError>> {
    register_font(FONT, FontStyle::Normal, dejavu::sans::regular()).map_err(|_| "bad font")?;
    match format {
        PlotFormat::Svg => {
            let mut svg = String::new();
            draw(&SVGBackend::with_string(&mut svg, SIZE).into_drawing_area(), measurement)?;
            Ok(svg.into())
        }
        PlotFormat::Png => {
            let mut picture = image::RgbImage::new(SIZE.0, SIZE.1);
            draw(&BitMapBackend::with_buffer(&mut picture, SIZE).into_drawing_area(), measurement)?;
            let mut png = Cursor::new(Vec::new());
            picture.write_to(&mut png, image::ImageFormat::Png)?;
            Ok(png.into_inner())
        }
    }
}

fn draw<B: DrawingBackend>(
    page: &DrawingArea<B, Shift>,
    measurement: &Measurement,
) -> DrawResult<B> {
    page.fill(&WHITE)?;
    let body = page.margin(24, 10, 10, 40).titled(&title(measurement), (FONT, 40))?;
    let (upper, lower) = body.titled(&headline(measurement), (FONT, 32))?.split_vertically(780);
    draw_counts(&upper, measurement)?;
    draw_slopes(&lower, measurement)?;
    page.present()
}

fn draw_counts<B: DrawingBackend>(
    area: &DrawingArea<B, Shift>,
    measurement: &Measurement,
) -> DrawResult<B> {
    let rows = measurement.rows();
    let (_, count) = measurement.method().quantities();
    let heights = padded(rows.iter().map(Row::ln_count), 0.0);
    let mut chart = chart_with_axes(area, measurement, heights, &format!("ln {count}"))?;
    let curve = rows.iter().filter(|row| row.in_fit).map(|row| (row.ln_size(), row.fitted));
    draw_line(&mut chart, curve, FIT, "fit")?;
    draw_rows(&mut chart, rows)?;
    let falls = rows[0].count > rows[rows.len() - 1].count;
    let corner =
        if falls { SeriesLabelPosition::UpperRight } else { SeriesLabelPosition::UpperLeft };
    draw_legend(&mut chart, corner)
}

fn draw_slopes<B: DrawingBackend>(
    area: &DrawingArea<B, Shift>,
    measurement: &Measurement,
) -> DrawResult<B> {
    let rows = measurement.rows();
    let dimension = measurement.dimension();
    let error = measurement.error();
    let shown = rows.iter().filter_map(|row| row.slope).chain(measurement.theory());
    let heights = padded(shown.chain([dimension - error, dimension + error]), 0.05);
    let mut chart = chart_with_axes(area, measurement, heights, "local slope (D)")?;
    let (smallest, largest) = measurement.fit();
    let band = [(smallest.ln(), dimension - error), (largest.ln(), dimension + error)];
    chart.draw_series([Rectangle::new(band, FIT.mix(0.15).filled())])?;
    if let Some(theory) = measurement.theory() {
        let across = chart.x_range();
        draw_line(&mut chart, [(across.start, theory), (across.end, theory)], THEORY, "theory")?;
    }
    draw_line(&mut chart, band.map(|(x, _)| (x, dimension)), FIT, "D ± error")?;
    let marks = rows.iter().filter_map(|row| Some(mark((row.ln_size(), row.slope?), row.in_fit)));
    chart.draw_series(marks)?;
    draw_legend(&mut chart, SeriesLabelPosition::LowerMiddle)
}

fn chart_with_axes<'a, B: DrawingBackend>(
    area: &'a DrawingArea<B, Shift>,
    measurement: &Measurement,
    heights: Range<f64>,
    quantity: &str,
) -> DrawResult<B, PlotChart<'a, B>> {
    let mut chart = ChartBuilder::on(area)
        .margin_top(24)
        .x_label_area_size(90)
        .y_label_area_size(140)
        .build_cartesian_2d(padded(measurement.rows().iter().map(Row::ln_size), 0.0), heights)?;
    chart
        .configure_mesh()
        .x_desc(format!("ln {}", measurement.method().quantities().0))
        .y_desc(quantity)
        .y_labels(8)
        .label_style((FONT, 28))
        .axis_desc_style((FONT, 32))
        .bold_line_style(GRID)
        .max_light_lines(0)
        .draw()?;
    Ok(chart)
}

fn draw_rows<B: DrawingBackend>(chart: &mut PlotChart<B>, rows: &[Row]) -> DrawResult<B> {
    for (in_fit, label) in [(true, "fitted"), (false, "left out")] {
        let mut rows = rows.iter().filter(|row| row.in_fit == in_fit).peekable();
        if rows.peek().is_some() {
            chart
                .draw_series(rows.map(|row| mark((row.ln_size(), row.ln_count()), in_fit)))?
                .label(label)
                .legend(move |(x, y)| mark((x + 15, y), in_fit));
        }
    }
    Ok(())
}

fn draw_line<B: DrawingBackend>(
    chart: &mut PlotChart<B>,
    points: impl IntoIterator<Item = (f64, f64)>,
    color: RGBColor,
    label: &str,
) -> DrawResult<B> {
    let pen = color.stroke_width(3);
    chart
        .draw_series(LineSeries::new(points, pen))?
        .label(label)
        .legend(move |(x, y)| PathElement::new([(x, y), (x + 30, y)], pen));
    Ok(())
}

fn draw_legend<'a, B: DrawingBackend + 'a>(
    chart: &mut PlotChart<'a, B>,
    corner: SeriesLabelPosition,
) -> DrawResult<B> {
    chart
        .configure_series_labels()
        .position(corner)
        .legend_area_size(44)
        .label_font((FONT, 28))
        .background_style(WHITE.mix(0.7))
        .draw()
}

fn mark<At>(at: At, in_fit: bool) -> Circle<At, i32> {
    Circle::new(at, 7, if in_fit { DATA.filled() } else { DATA.stroke_width(2) })
}

/// The end of the input's name, which tells files apart, and the method.
fn title(measurement: &Measurement) -> String {
    // XML forbids these two characters.
    let name = printable(measurement.input()).replace(['\u{fffe}', '\u{ffff}'], "");
    let name = match name.char_indices().nth_back(MAX_TITLE_CHARS) {
        Some((start, _)) => format!("…{}", &name[start..]),
        None => name,
    };
    format!("{name} ({})", measurement.method())
}

/// The range of an axis that shows `values` with a margin at both ends.
fn padded(values: impl IntoIterator<Item = f64>, min_margin: f64) -> Range<f64> {
    let (low, high) = span(values);
    let margin = (0.05 * (high - low)).max(min_margin);
    low - margin..high + margin
}
