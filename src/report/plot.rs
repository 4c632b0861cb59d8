//! A figure for a paper: the counts with their fit, above the local slopes. Its font is built in.

mod axis;
mod labels;

use std::{error::Error as AnyError, io::Cursor, path::Path};

use plotters::{
    chart::MeshStyle,
    coord::{Shift, ranged1d::ValueFormatter, types::RangedCoordf64},
    prelude::*,
    style::{FontStyle, register_font},
};

use self::axis::LogAxis;
use super::span;
use crate::{
    error::{Error, Place, Result},
    files::paths,
    measure::{Measurement, Row},
};

const FONT: &str = "sans-serif";
const SIZE: (u32, u32) = (1600, 1400);
// From Okabe and Ito's and Tol's colors, which color-blind readers can tell apart.
const COLORS: [RGBColor; 10] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(136, 34, 85),
    RGBColor(153, 153, 51),
    RGBColor(51, 34, 136),
];
const FIT: RGBColor = COLORS[1];
const THEORY: RGBColor = COLORS[2];
const UNNAMED: RGBColor = RGBColor(170, 170, 170);
const GRID: RGBColor = RGBColor(228, 228, 228);

/// The result of drawing with the plotters backend `B`.
type DrawResult<B, T = ()> = Result<T, DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;
/// One of the plot's two charts, with sizes across and `Y` upward.
type PlotChart<'a, B, Y> = ChartContext<'a, B, Cartesian2d<LogAxis, Y>>;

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
                .in_file(path)),
        }
    }
}

/// The content of a plot file of one or more measurements.
pub fn plot(all: &[Measurement], title: Option<&str>, format: PlotFormat) -> Result<Vec<u8>> {
    if let Some(other) = all.iter().find(|one| labels::axes(one) != labels::axes(&all[0])) {
        return Err(Error::new("its axes are not those of the first input, so they make no plot")
            .cure("give all one --method and one --scale, or plot them apart")
            .at(Place::named(other.input())));
    }
    let all = &all.iter().map(Measurement::of_leading).collect::<Result<Vec<_>>>()?;
    let title = labels::title(all, title);
    encode(all, &title, format).map_err(|cause| Error::new(format!("the plot failed ({cause})")))
}

fn encode(
    all: &[Measurement],
    title: &str,
    format: PlotFormat,
) -> Result<Vec<u8>, Box<dyn AnyError>> {
    register_font(FONT, FontStyle::Normal, dejavu::sans::regular()).map_err(|_| "bad font")?;
    match format {
        PlotFormat::Svg => {
            let mut svg = String::new();
            draw(&SVGBackend::with_string(&mut svg, SIZE).into_drawing_area(), all, title)?;
            Ok(svg.into())
        }
        PlotFormat::Png => {
            let mut picture = image::RgbImage::new(SIZE.0, SIZE.1);
            draw(&BitMapBackend::with_buffer(&mut picture, SIZE).into_drawing_area(), all, title)?;
            let mut png = Cursor::new(Vec::new());
            picture.write_to(&mut png, image::ImageFormat::Png)?;
            Ok(png.into_inner())
        }
    }
}

/// One measurement, and how it is drawn.
struct PlottedInput<'a> {
    measurement: &'a Measurement,
    color: RGBColor,
    /// The entry in a legend of several inputs.
    name: Option<String>,
}

impl PlottedInput<'_> {
    /// A size in real units.
    fn x(&self, size: f64) -> f64 {
        size * self.measurement.scale().map_or(1.0, |scale| scale.length)
    }
}

fn mark<At>(at: At, color: RGBColor, in_fit: bool) -> Circle<At, i32> {
    Circle::new(at, 7, if in_fit { color.filled() } else { color.stroke_width(2) })
}

fn draw<B: DrawingBackend>(
    page: &DrawingArea<B, Shift>,
    all: &[Measurement],
    title: &str,
) -> DrawResult<B> {
    let names = labels::legend(all, COLORS.len());
    let trace = |(index, measurement)| PlottedInput {
        measurement,
        color: COLORS.get(index).copied().unwrap_or(UNNAMED),
        name: names.get(index).cloned(),
    };
    let traces: Vec<PlottedInput> = all.iter().enumerate().map(trace).collect();
    let sizes = traces
        .iter()
        .flat_map(|trace| trace.measurement.rows().iter().map(|row| trace.x(row.size)));
    let across = LogAxis::spanning(sizes);

    page.fill(&WHITE)?;
    let mut body = page.margin(24, 10, 10, 40);
    for (line, size) in [(title, 40), (&labels::caption(all), 30), (&labels::edge_term(all), 26)] {
        if !line.is_empty() {
            body = body.titled(line, (FONT, size))?;
        }
    }
    let (upper, lower) = body.split_vertically(body.dim_in_pixel().1 * 3 / 5);
    draw_counts(&upper, &traces, across.clone())?;
    draw_slopes(&lower, &traces, across)?;
    page.present()
}

fn draw_counts<B: DrawingBackend>(
    area: &DrawingArea<B, Shift>,
    traces: &[PlottedInput],
    across: LogAxis,
) -> DrawResult<B> {
    let rows = traces.iter().flat_map(|trace| trace.measurement.rows());
    let upward = LogAxis::spanning(rows.map(|row| row.count));
    let mut chart = frame(area).build_cartesian_2d(across, upward)?;
    let [size, count] = labels::axes(traces[0].measurement);
    mesh(&mut chart).x_desc(size).y_desc(count).draw()?;
    for trace in traces {
        let rows = trace.measurement.rows();
        let fitted = rows.iter().filter(|row| row.in_fit);
        let curve = fitted.map(|row| (trace.x(row.size), row.fitted.exp()));
        let color = trace.color;
        let marks = |in_fit: bool| {
            let rows = rows.iter().filter(move |row| row.in_fit == in_fit);
            rows.map(move |row| mark((trace.x(row.size), row.count), color, in_fit))
        };
        if traces.len() > 1 {
            chart.draw_series(LineSeries::new(curve, color.stroke_width(2)))?;
            let series = chart.draw_series(marks(true).chain(marks(false)))?;
            if let Some(name) = &trace.name {
                series.label(name).legend(move |(x, y)| mark((x + 15, y), color, true));
            }
            continue;
        }
        draw_line(&mut chart, curve, FIT, "fit")?;
        for (in_fit, label) in [(true, "fitted"), (false, "left out")] {
            if rows.iter().any(|row| row.in_fit == in_fit) {
                let series = chart.draw_series(marks(in_fit))?;
                series.label(label).legend(move |(x, y)| mark((x + 15, y), color, in_fit));
            }
        }
    }
    let rows = traces[0].measurement.rows();
    let falls = rows[0].count > rows[rows.len() - 1].count;
    let corner =
        if falls { SeriesLabelPosition::UpperRight } else { SeriesLabelPosition::UpperLeft };
    draw_legend(&mut chart, corner)
}

fn draw_slopes<B: DrawingBackend>(
    area: &DrawingArea<B, Shift>,
    traces: &[PlottedInput],
    across: LogAxis,
) -> DrawResult<B> {
    let shown = traces.iter().map(|trace| trace.measurement).flat_map(|one| {
        let band = [one.dimension() - one.error(), one.dimension() + one.error()];
        one.rows().iter().filter_map(|row| row.slope).chain(one.theory()).chain(band)
    });
    let (low, high) = span(shown);
    let margin = (0.05 * (high - low)).max(0.05);
    let upward = RangedCoordf64::from(low - margin..high + margin);
    let mut chart = frame(area).build_cartesian_2d(across, upward)?;
    let name = labels::exponent(traces[0].measurement);
    let [size, _] = labels::axes(traces[0].measurement);
    mesh(&mut chart).x_desc(size).y_desc(format!("local slope ({name})")).y_labels(8).draw()?;
    for trace in traces {
        let one = trace.measurement;
        let ends = <[f64; 2]>::from(one.fit()).map(|size| trace.x(size));
        let level = ends.map(|x| (x, one.dimension()));
        if traces.len() > 1 {
            chart.draw_series(LineSeries::new(level, trace.color.stroke_width(2)))?;
        } else {
            let band = [
                (ends[0], one.dimension() - one.error()),
                (ends[1], one.dimension() + one.error()),
            ];
            chart.draw_series([Rectangle::new(band, FIT.mix(0.15).filled())])?;
            if let Some(theory) = one.theory() {
                let all = chart.x_range();
                draw_line(&mut chart, [(all.start, theory), (all.end, theory)], THEORY, "theory")?;
            }
            draw_line(&mut chart, level, FIT, &format!("{name} ± error"))?;
        }
        let slope =
            |row: &Row| Some(mark((trace.x(row.size), row.slope?), trace.color, row.in_fit));
        chart.draw_series(one.rows().iter().filter_map(slope))?;
    }
    if traces.len() > 1 {
        Ok(())
    } else {
        draw_legend(&mut chart, SeriesLabelPosition::LowerMiddle)
    }
}

fn frame<'b, B: DrawingBackend>(area: &DrawingArea<B, Shift>) -> ChartBuilder<'_, 'b, B> {
    let mut builder = ChartBuilder::on(area);
    builder.margin_top(24).x_label_area_size(90).y_label_area_size(160);
    builder
}

fn mesh<'a, 'b, B: DrawingBackend, Y: Ranged<ValueType = f64> + ValueFormatter<f64>>(
    chart: &'b mut PlotChart<'a, B, Y>,
) -> MeshStyle<'a, 'b, LogAxis, Y, B> {
    let mut mesh = chart.configure_mesh();
    mesh.label_style((FONT, 28))
        .axis_desc_style((FONT, 32))
        .bold_line_style(GRID)
        .max_light_lines(0);
    mesh
}

fn draw_line<B: DrawingBackend, Y: Ranged<ValueType = f64>>(
    chart: &mut PlotChart<B, Y>,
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

fn draw_legend<'a, B: DrawingBackend + 'a, Y: Ranged<ValueType = f64>>(
    chart: &mut PlotChart<'a, B, Y>,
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
