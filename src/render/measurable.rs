//! A scene as it is measured: bare of its style, or not a picture at all.

use super::{
    Stroke, density,
    renderer::{RenderSettings, Renderer},
};
use crate::{
    error::{Error, Result},
    figure::{Drawing, Lens, Pixel, Purpose, RawData},
    geometry::{Size, Vec3},
    job::Job,
    scene::Scene,
};

const MAX_PIXELS: usize = 1 << 26;

/// A scene in the form that suits its family best for measuring.
pub enum Measurable {
    Silhouette(Silhouette),
    /// A walk, at even intervals.
    Series(Vec<f64>),
    /// Particles of unit diameter in their order of arrival, grown from the origin. z is 0 in 2D.
    Cluster(Vec<[f64; 3]>),
    /// Particles in their order of arrival on a floor at y = 0, which holds `layer` of them.
    Deposit {
        particles: Vec<[f64; 3]>,
        layer: usize,
    },
    /// A path in steps of equal weight. Over fewer than `smooth_steps` it is smoother than its limit.
    Path {
        points: Vec<[f64; 3]>,
        smooth_steps: usize,
    },
    /// Points in space, in no order.
    Points(Vec<[f64; 3]>),
    /// A square grid of heights, row by row.
    Heights {
        side: usize,
        heights: Vec<f64>,
    },
}

/// A scene drawn for counting: hairlines, points, or the boundary within a field.
pub struct Silhouette {
    pub size: Size,
    /// Row by row: how many points fell in the pixel, or else 1 where the figure is.
    pub masses: Vec<u32>,
    /// The length in pixels of the smallest segments or cells; 0 for points and fields.
    pub grain: f64,
    /// How many points were drawn, if the figure is made of points.
    pub points: Option<u64>,
    /// The key of the parameter that adds detail.
    pub detail_key: &'static str,
    /// Whether the view cuts off part of a figure that has bounds.
    pub is_cropped: bool,
}

pub fn measurable(scene: &Scene, size: Size, job: &Job) -> Result<Measurable> {
    let arrays = |points: &[Vec3]| points.iter().map(|p| p.to_array()).collect();
    let (figure, job) = job.then(|job| scene.figure(job))?;
    Ok(match figure.raw_data() {
        None => Measurable::Silhouette(silhouette(scene, size, &job)?),
        Some(RawData::Series(values)) => Measurable::Series(values.to_vec()),
        Some(RawData::Cluster(particles)) => Measurable::Cluster(arrays(particles)),
        Some(RawData::Deposit { particles, layer }) => {
            Measurable::Deposit { particles: arrays(particles), layer }
        }
        Some(RawData::Path { points, smooth_steps }) => {
            Measurable::Path { points: arrays(&points), smooth_steps }
        }
        Some(RawData::Points(points)) => Measurable::Points(arrays(&points)),
        Some(RawData::Heights { side, heights }) => Measurable::Heights { side, heights },
    })
}

/// The picture of any scene, whatever else would suit its family.
pub fn silhouette(scene: &Scene, size: Size, job: &Job) -> Result<Silhouette> {
    if size.checked()?.area() > MAX_PIXELS {
        return Err(Error::new(format!("a scene is measured on at most {MAX_PIXELS} pixels"))
            .cure("lower the size"));
    }
    let figure = scene.figure(job)?;
    let viewport = scene.viewport(size, 1.0, job)?;
    let lens = Lens::new(&viewport, Purpose::Measuring, job);
    let rendered = || -> Result<Vec<Pixel>> {
        let mut pixels = vec![Pixel::BLANK; size.area()];
        let settings = RenderSettings::whole(Stroke::Hairline);
        let renderer = Renderer::new(scene, &*figure, &viewport, lens.clone(), settings)?;
        renderer.render_rows(0, &mut pixels, job)?;
        Ok(pixels)
    };
    let (masses, grain, points) = match figure.drawing() {
        Drawing::Shapes(shapes) => {
            let masses = rendered()?.iter().map(|pixel| u32::from(pixel.cover > 0.0)).collect();
            (masses, lens.pixels(shapes.grain()), None)
        }
        Drawing::Points(points) => {
            let cloud = points.source(&lens)?;
            (density::hits(&*cloud, &lens, size)?, 0.0, Some(cloud.count()))
        }
        Drawing::Field(_) => (boundary(&rendered()?, size), 0.0, None),
    };
    let is_cropped = !matches!(figure.drawing(), Drawing::Field(_))
        && !figure
            .outline(lens.camera)
            .into_iter()
            .all(|corner| lens.sees(corner, 2.0 / lens.pixels(1.0)));
    Ok(Silhouette {
        size,
        masses,
        grain,
        points,
        detail_key: scene.detail()?.parameter().key,
        is_cropped,
    })
}

/// The pixels that the boundary crosses, or that differ in region from the next across or down.
fn boundary(pixels: &[Pixel], size: Size) -> Vec<u32> {
    let is_edge = |index: usize| {
        let here = pixels[index];
        let differs = |next: Option<&Pixel>| {
            next.is_some_and(|next| {
                next.cover > 0.0 && next.ink.value.to_bits() != here.ink.value.to_bits()
            })
        };
        let ends_row = (index + 1).is_multiple_of(size.width);
        let right = if ends_row { None } else { pixels.get(index + 1) };
        here.cover == 0.0 || differs(right) || differs(pixels.get(index + size.width))
    };
    (0..pixels.len()).map(|index| u32::from(is_edge(index))).collect()
}
