//! The maps of a system and their weights.

use std::array;

use crate::{
    error::{Error, Place, Result},
    figure::{assembly::Assembly, limit::Limit},
    geometry::{Affine, Transform, Vec3, Vector},
    parameter::{choices, number::rounded},
};

choices! {
    /// What a row of twelve numbers means.
    pub enum MapKind {
        Affine = "affine",
        Projective = "projective",
        Quadratic = "quadratic",
        Affine3d = "affine-3d",
    }
}

/// The least share of the total that a map gets when weights follow the determinants.
const WEIGHT_FLOOR: f64 = 0.01;

/// One map of a system.
#[derive(Debug, Clone, Copy)]
pub enum Map {
    Affine(Affine),
    /// The numerator and denominator of x', then of y', each in x, y and 1.
    Projective([f64; 12]),
    /// x', then y', each in x², xy, y², x, y and 1.
    Quadratic([f64; 12]),
    Spatial(Matrix, Vec3),
}

impl Map {
    #[inline]
    pub fn apply(&self, p: Vec3) -> Vec3 {
        let sum = |factors: &[f64], terms: &[f64]| {
            factors.iter().zip(terms).map(|(k, t)| k * t).sum::<f64>()
        };
        match self {
            Self::Affine(map) => {
                let image = map.apply(p.flat());
                Vec3::new(image.re, image.im, 0.0)
            }
            Self::Projective(k) => {
                let form = |index: usize| sum(&k[3 * index..], &[p.x, p.y, 1.0]);
                Vec3::new(form(0) / form(1), form(2) / form(3), 0.0)
            }
            Self::Quadratic(k) => {
                let terms = [p.x * p.x, p.x * p.y, p.y * p.y, p.x, p.y, 1.0];
                Vec3::new(sum(k, &terms), sum(&k[6..], &terms), 0.0)
            }
            Self::Spatial(matrix, offset) => matrix.apply(p) + *offset,
        }
    }

    /// The linear part, if it has one.
    pub fn matrix(&self) -> Option<Matrix> {
        match self {
            Self::Affine(Affine { x_axis: x, y_axis: y, .. }) => Some(Matrix([
                Vec3::new(x.re, y.re, 0.0),
                Vec3::new(x.im, y.im, 0.0),
                Vec3::default(),
            ])),
            Self::Spatial(matrix, _) => Some(*matrix),
            Self::Projective(_) | Self::Quadratic(_) => None,
        }
    }

    /// How much it stretches a short step at `p`.
    fn stretch_at(&self, p: Vec3) -> f64 {
        if let Some(matrix) = self.matrix() {
            return matrix.stretches()[0];
        }
        let step = 1e-6 * (1.0 + p.length());
        let slope = |by: Vec3| (self.apply(p + by * step) - self.apply(p)).length() / step;
        slope(Vec3::new(1.0, 0.0, 0.0)).max(slope(Vec3::new(0.0, 1.0, 0.0))).min(f64::MAX)
    }
}

/// A 3×3 matrix, by rows.
#[derive(Debug, Clone, Copy)]
pub struct Matrix(pub [Vec3; 3]);

impl Matrix {
    #[inline]
    fn apply(&self, p: Vec3) -> Vec3 {
        Vec3::new(self.0[0].dot(p), self.0[1].dot(p), self.0[2].dot(p))
    }

    pub fn after(&self, inner: &Self) -> Self {
        Self(self.0.map(|row| inner.0[0] * row.x + inner.0[1] * row.y + inner.0[2] * row.z))
    }

    /// The singular values, greatest first, from the most it scales a length, an area and a volume.
    pub fn stretches(&self) -> [f64; 3] {
        let [a, b, c] = self.0;
        let length = self.norm();
        let area = Self([b.cross(c), c.cross(a), a.cross(b)]).norm();
        let ratio = |more: f64, less: f64| if less > 0.0 { more / less } else { 0.0 };
        [length, ratio(area, length), ratio(a.dot(b.cross(c)).abs(), area)]
    }

    /// The root of the greatest eigenvalue of A·Aᵀ, by the trigonometric solution of its cubic.
    fn norm(&self) -> f64 {
        let mean = self.0.iter().map(|row| row.dot(*row)).sum::<f64>() / 3.0;
        let entry = |i: usize, j: usize| self.0[i].dot(self.0[j]) - if i == j { mean } else { 0.0 };
        let rows: [Vec3; 3] = array::from_fn(|i| Vec3::new(entry(i, 0), entry(i, 1), entry(i, 2)));
        let spread = (rows.iter().map(|row| row.dot(*row)).sum::<f64>() / 6.0).sqrt();
        if spread <= 1e-14 * mean || spread < 1e-300 {
            return mean.sqrt();
        }
        let [a, b, c] = rows.map(|row| row * spread.recip());
        let cosine = (a.dot(b.cross(c)) / 2.0).clamp(-1.0, 1.0);
        // The formula loses half its digits where the two greatest are equal, as in a rotation.
        let angle = if cosine < -1.0 + 1e-14 { -1.0 } else { cosine }.acos();
        (mean + 2.0 * spread * (angle / 3.0).cos()).sqrt()
    }
}

/// The maps of an iterated function system, each with its chance of being picked.
#[derive(Debug, Clone)]
pub struct MapSystem {
    pub maps: Vec<Map>,
    /// They sum to 1.
    pub weights: Vec<f64>,
}

impl MapSystem {
    /// Rows of 6 numbers are affine whatever the `kind`; a 7th or 13th number is a weight.
    pub fn new(rows: &[Vec<f64>], kind: MapKind) -> Result<Self> {
        if rows.is_empty() {
            return Err(Error::new("there are no maps").cure("add one, such as 0.5 0 0 0.5 0 0"));
        }
        let numbered = |(index, row): (usize, &Vec<f64>)| {
            parse(row, kind).map_err(|error| error.at(Place::Row(index + 1)))
        };
        let (maps, given): (Vec<Map>, Vec<Option<f64>>) =
            rows.iter().enumerate().map(numbered).collect::<Result<_>>()?;
        let weights = given
            .iter()
            .zip(natural_weights(&maps))
            .map(|(given, natural)| given.unwrap_or(natural));
        let weights = normalized(weights.collect());
        if weights.iter().any(|weight| weight.is_nan()) {
            return Err(Error::new("the weights are all zero").cure("raise one, or leave them out"));
        }
        Ok(Self { maps, weights })
    }

    pub fn evenly(maps: Vec<Map>) -> Self {
        Self { weights: normalized(vec![1.0; maps.len()]), maps }
    }

    pub fn is_3d(&self) -> bool {
        self.maps.iter().any(|map| matches!(map, Map::Spatial(..)))
    }

    /// The maps, if all are affine maps of the plane.
    pub fn affine(&self) -> Option<Vec<Affine>> {
        self.maps
            .iter()
            .map(|map| if let Map::Affine(map) = map { Some(*map) } else { None })
            .collect()
    }

    /// The maps as maps of space, if all are affine.
    pub fn spatial(&self) -> Option<Vec<Transform<3>>> {
        let transform = |map: &Map| {
            let Matrix(rows) = map.matrix()?;
            let axes = array::from_fn(|column| Vector(rows.map(|row| row.to_array()[column])));
            Some(Transform { axes, offset: Vector(map.apply(Vec3::default()).to_array()) })
        };
        self.maps.iter().map(transform).collect()
    }

    /// The system without the maps that have no chance of being picked.
    pub fn without_idle_maps(&self) -> Self {
        let pairs = self.maps.iter().copied().zip(self.weights.iter().copied());
        let (maps, weights) = pairs.filter(|(_, weight)| *weight > 0.0).unzip();
        Self { maps, weights }
    }

    /// Whether the maps are affine, and all words of some length contract, as single maps need not.
    pub fn has_attractor(&self) -> bool {
        let Some(matrices) = self.maps.iter().map(Map::matrix).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let mut words = matrices.clone();
        for _ in 0..16 {
            if words.iter().all(|word| word.stretches()[0] < 1.0) {
                return true;
            }
            if words.len() * matrices.len() > 5000 {
                break;
            }
            words = words
                .iter()
                .flat_map(|word| matrices.iter().map(|next| word.after(next)))
                .collect();
        }
        false
    }

    /// The attractor, in a picture whose pixels have this side. See [`Self::has_attractor`].
    pub fn limit(&self, pixel: f64) -> Box<dyn Limit> {
        match self.affine() {
            Some(maps) => {
                Assembly::attractor(maps.into_iter().map(Transform::from)).limit(pixel, 0)
            }
            None => Assembly::attractor(self.spatial().unwrap_or_default()).limit(pixel, 0),
        }
    }

    pub fn contracts(&self) -> bool {
        self.maps.iter().all(|map| map.matrix().is_some_and(|matrix| matrix.stretches()[0] < 1.0))
    }

    /// The explanation for an orbit that left for infinity by way of `near`.
    pub fn flies_off(&self, near: Vec3) -> Error {
        let stretches = self.maps.iter().map(|map| map.stretch_at(near)).enumerate();
        let (index, stretch) = stretches.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        let by = if stretch < 1e6 {
            format!("by {}", rounded(stretch, 3))
        } else {
            "without bound".into()
        };
        Error::new(format!(
            "the orbit flies off to infinity: map {} expands lengths {by}",
            index + 1
        ))
        .cure("make its coefficients smaller, so that it contracts")
    }
}

fn parse(row: &[f64], kind: MapKind) -> Result<(Map, Option<f64>)> {
    let (numbers, weight) = row.split_at(row.len() / 6 * 6);
    if row.iter().any(|number| number.abs() > 1e30) {
        return Err(Error::new("a number is too large").cure("keep them below 1e30"));
    }
    if weight.iter().any(|&weight| weight < 0.0) {
        return Err(Error::new("the weight is negative").cure("use zero or more"));
    }
    let triple = |index: usize| {
        Vec3::new(numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2])
    };
    let map = match (numbers.len(), kind) {
        (6, _) => Map::Affine(Affine::new(array::from_fn(|i| numbers[i]))),
        (_, MapKind::Projective) => Map::Projective(array::from_fn(|i| numbers[i])),
        (_, MapKind::Quadratic) => Map::Quadratic(array::from_fn(|i| numbers[i])),
        (_, MapKind::Affine3d) => Map::Spatial(Matrix(array::from_fn(triple)), triple(3)),
        (_, MapKind::Affine) => {
            return Err(Error::new("an affine map has 6 numbers, not 12")
                .cure("set `kind` to projective, quadratic or affine-3d"));
        }
    };
    Ok((map, weight.first().copied()))
}

/// By the area, or in space the volume, that each map keeps; even if a map is not linear.
fn natural_weights(maps: &[Map]) -> Vec<f64> {
    let kept = |map: &Map| {
        let [a, b, c] = map.matrix()?.stretches();
        Some(if let Map::Spatial(..) = map { a * b * c } else { a * b })
    };
    let kept = maps.iter().map(kept).collect::<Option<Vec<f64>>>().unwrap_or(vec![1.0; maps.len()]);
    normalized(normalized(kept).iter().map(|share| share.max(WEIGHT_FLOOR)).collect())
}

fn normalized(weights: Vec<f64>) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    weights.into_iter().map(|weight| weight / total).collect()
}
