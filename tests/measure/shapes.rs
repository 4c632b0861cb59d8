//! Figures, series and surfaces whose dimension is known exactly, made without fracterm.

use std::f64::consts::{PI, TAU};

use image::{GrayImage, Luma};
use num_complex::Complex64 as Z;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use rustfft::FftPlanner;

pub fn generator(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// The attractor of the maps z → az + b.
pub struct Shape {
    pub name: &'static str,
    maps: Vec<(Z, Z)>,
}

impl Shape {
    /// `count` copies on a circle, each `ratio` times smaller.
    pub fn ring(name: &'static str, count: u32, ratio: f64) -> Self {
        let corner = |index| Z::cis(TAU * f64::from(index) / f64::from(count));
        Self { name, maps: (0..count).map(|index| (ratio.recip().into(), corner(index))).collect() }
    }

    /// The cells marked `#` in a square grid.
    pub fn grid(name: &'static str, rows: &[&str]) -> Self {
        let scale = Z::from((rows.len() as f64).recip());
        let cells = rows.iter().enumerate().flat_map(|(y, row)| {
            row.match_indices('#').map(move |(x, _)| (scale, Z::new(x as f64, y as f64)))
        });
        Self { name, maps: cells.collect() }
    }

    /// Koch's four segments, with `apex` degrees at the peak.
    pub fn koch(name: &'static str, apex: f64) -> Self {
        let (sin, cos) = (apex * PI / 360.0).sin_cos();
        let side = (2.0 + 2.0 * sin).recip();
        let path = [(0.0, 0.0), (side, 0.0), (0.5, side * cos), (1.0 - side, 0.0), (1.0, 0.0)];
        let path = path.map(|(x, y)| Z::new(x, y));
        Self { name, maps: path.array_windows().map(|&[from, to]| (to - from, from)).collect() }
    }

    pub fn dimension(&self) -> f64 {
        (self.maps.len() as f64).ln() / -self.maps[0].0.norm().ln()
    }

    /// Black on white, `side` pixels across and turned by `degrees`, inside a margin.
    pub fn picture(&self, side: u32, degrees: f64) -> GrayImage {
        const MARGIN: u32 = 40;
        let (scale, offset) = self.maps[0];
        let mut points = vec![offset / (1.0 - scale)];
        // Deep enough for neighbors to lie within a pixel.
        for _ in 0..(f64::from(side).ln() / -scale.norm().ln() + 0.3).ceil() as u32 {
            let images = self.maps.iter().flat_map(|(a, b)| points.iter().map(move |z| a * z + b));
            points = images.collect();
        }
        let turn = Z::cis(degrees.to_radians());
        let turned = || points.iter().map(|z| z * turn);
        let corner = turned().fold(turn * points[0], |c, z| Z::new(c.re.min(z.re), c.im.min(z.im)));
        let extent = turned().map(|z| z - corner).fold(0.0, |far, z| z.re.max(z.im).max(far));
        let mut picture = GrayImage::from_pixel(side + 2 * MARGIN, side + 2 * MARGIN, Luma([255]));
        for z in turned().map(|z| (z - corner) / extent * f64::from(side)) {
            picture.put_pixel(
                (z.re + 0.3) as u32 + MARGIN,
                (z.im + 0.3) as u32 + MARGIN,
                Luma([0]),
            );
        }
        picture
    }
}

/// Exact fractional Gaussian noise, by Davies and Harte's circulant embedding.
pub fn fractional_noise(hurst: f64, count: usize, seed: u64) -> Vec<f64> {
    let power = |lag: f64| lag.abs().powf(2.0 * hurst);
    let covariance = |index: usize| {
        let lag = index.min(2 * count - index) as f64;
        power(lag - 1.0).midpoint(power(lag + 1.0)) - power(lag)
    };
    let field = gaussian_field((0..2 * count).map(covariance), 2 * count, seed);
    field[..count].to_vec()
}

/// An exact fractional Brownian surface but for a tilt, by Stein's embedding; H is at most 0.75.
pub fn fractional_surface(hurst: f64, side: usize, seed: u64) -> Vec<f64> {
    let period = 3 * side;
    let covariance = |index: usize| {
        let [x, y] = [index % period, index / period].map(|at| at.min(period - at) as f64);
        let r = (x.hypot(y) / (period / 2) as f64).min(1.0);
        1.0 - hurst - r.powf(2.0 * hurst) + hurst * r * r
    };
    let field = gaussian_field((0..period * period).map(covariance), period, seed);
    field.chunks(period).take(side).flat_map(|row| &row[..side]).copied().collect()
}

/// A periodic Gaussian field with the given covariance, on one row or on a square.
fn gaussian_field(covariance: impl Iterator<Item = f64>, width: usize, seed: u64) -> Vec<f64> {
    let fft = FftPlanner::new().plan_fft_forward(width);
    let transform = |mut values: Vec<Z>| {
        fft.process(&mut values);
        if values.len() > width {
            values = (0..values.len()).map(|i| values[i % width * width + i / width]).collect();
            fft.process(&mut values);
        }
        values
    };
    let spectrum = transform(covariance.map(Z::from).collect());
    let mut random = generator(seed);
    let waves = spectrum.iter().map(|power| {
        let amplitude = (power.re.max(0.0) / spectrum.len() as f64).sqrt();
        amplitude * Z::new(random.sample(StandardNormal), random.sample(StandardNormal))
    });
    transform(waves.collect()).iter().map(|z| z.re).collect()
}

pub fn running_sum(steps: &[f64]) -> Vec<f64> {
    let mut position = 0.0;
    let advance = |step: &f64| {
        position += step;
        position
    };
    steps.iter().map(advance).collect()
}

/// The chaos game halfway toward `corners`, each given as often as it should be chosen.
pub fn chaos_game<const N: usize>(corners: &[[f64; N]], count: usize) -> Vec<[f64; N]> {
    let (mut random, mut point) = (generator(1), corners[0]);
    let step = |_| {
        let corner = corners[random.random_range(0..corners.len())];
        point = std::array::from_fn(|axis| point[axis].midpoint(corner[axis]));
        point
    };
    (0..count).map(step).collect()
}

/// Koch's snowflake of radius 1 as a closed path, turned a little.
pub fn snowflake(depth: u32) -> Vec<[f64; 2]> {
    let mut path: Vec<Z> =
        (0..=3).map(|corner| Z::cis(0.3 - TAU * f64::from(corner % 3) / 3.0)).collect();
    for _ in 0..depth {
        let bump = |&[from, to]: &[Z; 2]| {
            let third = (to - from) / 3.0;
            [from, from + third, from + third + third * Z::cis(PI / 3.0), to - third]
        };
        path = path.array_windows().flat_map(bump).chain([path[0]]).collect();
    }
    path.into_iter().map(|z| [z.re, z.im]).collect()
}

/// Black on white: the pixels within half the `pen` of points between −1 and 1.
pub fn drawn(points: &[[f64; 2]], side: u32, pen: f64) -> GrayImage {
    let mut picture = GrayImage::from_pixel(side, side, Luma([255]));
    let reach = pen / 2.0;
    for point in points {
        let [x, y] = point.map(|at| f64::from(side) * (0.5 + 0.45 * at));
        picture.put_pixel(x as u32, y as u32, Luma([0]));
        for row in (y - reach) as u32..=(y + reach) as u32 {
            for column in (x - reach) as u32..=(x + reach) as u32 {
                if (f64::from(column) + 0.5 - x).hypot(f64::from(row) + 0.5 - y) < reach {
                    picture.put_pixel(column, row, Luma([0]));
                }
            }
        }
    }
    picture
}

/// A closed drawing with all that it encloses made black.
pub fn filled(drawing: &GrayImage) -> GrayImage {
    let mut picture = GrayImage::new(drawing.width(), drawing.height());
    let mut waiting = vec![(0_u32, 0_u32)];
    while let Some((x, y)) = waiting.pop() {
        if drawing.get_pixel_checked(x, y) == Some(&Luma([255])) && picture[(x, y)][0] == 0 {
            picture[(x, y)] = Luma([255]);
            waiting.extend([
                (x + 1, y),
                (x, y + 1),
                (x.wrapping_sub(1), y),
                (x, y.wrapping_sub(1)),
            ]);
        }
    }
    picture
}

/// The black pixels that have a white one beside them.
pub fn edge(shape: &GrayImage) -> GrayImage {
    GrayImage::from_fn(shape.width(), shape.height(), |x, y| {
        let beside = [(x + 1, y), (x, y + 1), (x.wrapping_sub(1), y), (x, y.wrapping_sub(1))];
        let is_exposed =
            beside.iter().any(|&(x, y)| shape.get_pixel_checked(x, y) == Some(&Luma([255])));
        Luma([if shape[(x, y)][0] == 0 && is_exposed { 0 } else { 255 }])
    })
}

/// `values` moved and stretched to run from −1 to 1.
pub fn spread(values: &[f64]) -> Vec<f64> {
    let least = values.iter().copied().fold(f64::MAX, f64::min);
    let most = values.iter().copied().fold(f64::MIN, f64::max);
    values.iter().map(|value| 2.0 * (value - least) / (most - least) - 1.0).collect()
}

/// A walk of `count` normal steps.
pub fn brownian(count: usize, seed: u64) -> Vec<f64> {
    running_sum(&generator(seed).sample_iter(StandardNormal).take(count).collect::<Vec<f64>>())
}
