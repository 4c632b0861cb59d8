//! The lines or points of a map, from GeoJSON or a shapefile.

use std::{fs, path::Path};

use geojson::{GeoJson, Geometry, GeometryValue, Position};
use shapefile::{PolygonRing, Shape, ShapeReader, record::traits::HasXY};

use super::{Contents, globe::Projection, source::Source};
use crate::{
    error::{Error, Result},
    measure::{Data, Lines, Notes, PointCloud, RealLength, Vertex},
};

/// The start of a shapefile's main file.
pub const SHAPEFILE: &[u8] = b"\0\0\x27\x0a\0\0";

/// All the geometry of a map, without heights or attributes.
#[derive(Default)]
struct Features {
    paths: Vec<Vec<Vertex>>,
    points: Vec<Vertex>,
}

/// What a map says of its coordinates.
#[derive(Clone, Copy)]
enum Units {
    /// Degrees, if they can be.
    Unstated,
    /// Already projected, with this many km to a unit if that is known.
    Projected(Option<f64>),
}

pub fn read_geojson(text: &str, notes: &mut Notes) -> Result<Contents> {
    let json: GeoJson = serde_json::from_str(text).map_err(|error| {
        Error::new(format!("this is not GeoJSON ({error})"))
            .cure("export the map again, or save a series as CSV")
    })?;
    let mut features = Features::default();
    let geometries: Vec<&Geometry> = match &json {
        GeoJson::Geometry(geometry) => vec![geometry],
        GeoJson::Feature(feature) => feature.geometry.iter().collect(),
        GeoJson::FeatureCollection(all) => {
            all.features.iter().flat_map(|feature| &feature.geometry).collect()
        }
    };
    for geometry in geometries {
        features.add_geometry(geometry);
    }
    // Older files may name another system than longitude and latitude.
    let system = text.split_once("\"crs\"").and_then(|(_, rest)| rest.split('}').next());
    let is_projected = system.is_some_and(|name| name.contains("EPSG") && !name.contains(":4"));
    features
        .into_contents(if is_projected { Units::Projected(None) } else { Units::Unstated }, notes)
}

/// Reads a `.shp` file, and the `.prj` beside its `path` if there is one.
pub fn read_shapefile(
    source: &mut Source,
    path: Option<&Path>,
    notes: &mut Notes,
) -> Result<Contents> {
    let damaged = |error: shapefile::Error| {
        Error::new(format!("the shapefile is damaged ({error})"))
            .cure("name its .shp file, or export it again")
    };
    let mut features = Features::default();
    for shape in ShapeReader::new(source).map_err(damaged)?.iter_shapes() {
        features.add_shape(&shape.map_err(damaged)?)?;
    }
    let beside = ["prj", "PRJ"].into_iter().filter_map(|ending| Some(path?.with_extension(ending)));
    let system =
        beside.filter(|file| file.is_file()).find_map(|file| fs::read_to_string(file).ok());
    features.into_contents(system.map_or(Units::Unstated, |system| units_of(&system)), notes)
}

/// The units of a coordinate system in well-known text, whose last `UNIT` is in meters.
fn units_of(system: &str) -> Units {
    if !system.contains("PROJC") {
        return Units::Unstated;
    }
    let unit = system.rsplit_once("UNIT[").and_then(|(_, unit)| unit.split([',', ']']).nth(1));
    let meters = unit.and_then(|meters| meters.trim().parse::<f64>().ok());
    Units::Projected(meters.filter(|meters| (1e-6..1e6).contains(meters)).map(|m| m / 1000.0))
}

impl Features {
    fn add_geometry(&mut self, geometry: &Geometry) {
        fn vertices(positions: &[Position]) -> Vec<Vertex> {
            let flat = |position: &Position| position[..].first_chunk().copied();
            positions.iter().map(|position| flat(position).unwrap_or([f64::NAN; 2])).collect()
        }
        match &geometry.value {
            GeometryValue::Point { coordinates } => {
                self.points.extend(vertices(std::slice::from_ref(coordinates)));
            }
            GeometryValue::MultiPoint { coordinates } => self.points.extend(vertices(coordinates)),
            GeometryValue::LineString { coordinates } => self.paths.push(vertices(coordinates)),
            GeometryValue::MultiLineString { coordinates }
            | GeometryValue::Polygon { coordinates } => {
                self.paths.extend(coordinates.iter().map(|path| vertices(path)));
            }
            GeometryValue::MultiPolygon { coordinates } => {
                self.paths.extend(coordinates.iter().flatten().map(|ring| vertices(ring)));
            }
            GeometryValue::GeometryCollection { geometries } => {
                for geometry in geometries {
                    self.add_geometry(geometry);
                }
            }
        }
    }

    fn add_shape(&mut self, shape: &Shape) -> Result<()> {
        fn vertices<P: HasXY>(points: &[P]) -> Vec<Vertex> {
            points.iter().map(|point| [point.x(), point.y()]).collect()
        }
        fn rings<P: HasXY>(rings: &[PolygonRing<P>]) -> impl Iterator<Item = Vec<Vertex>> {
            rings.iter().map(|ring| vertices(ring.points()))
        }
        let Self { paths, points } = self;
        match shape {
            Shape::NullShape => {}
            Shape::Point(point) => points.push([point.x, point.y]),
            Shape::PointM(point) => points.push([point.x, point.y]),
            Shape::PointZ(point) => points.push([point.x, point.y]),
            Shape::Multipoint(many) => points.extend(vertices(many.points())),
            Shape::MultipointM(many) => points.extend(vertices(many.points())),
            Shape::MultipointZ(many) => points.extend(vertices(many.points())),
            Shape::Polyline(line) => paths.extend(line.parts().iter().map(|p| vertices(p))),
            Shape::PolylineM(line) => paths.extend(line.parts().iter().map(|p| vertices(p))),
            Shape::PolylineZ(line) => paths.extend(line.parts().iter().map(|p| vertices(p))),
            Shape::Polygon(area) => paths.extend(rings(area.rings())),
            Shape::PolygonM(area) => paths.extend(rings(area.rings())),
            Shape::PolygonZ(area) => paths.extend(rings(area.rings())),
            Shape::Multipatch(_) => {
                return Err(Error::new("the shapefile holds surfaces in space")
                    .cure("export their outlines as lines"));
            }
        }
        Ok(())
    }

    fn into_contents(self, units: Units, notes: &mut Notes) -> Result<Contents> {
        let Self { mut paths, points } = self;
        let has_lines = !paths.is_empty();
        if !has_lines {
            paths.push(points);
        } else if !points.is_empty() {
            notes.warn(format!(
                "only its lines are measured, and not its {} point(s)",
                points.len()
            ));
        }
        let places = || paths.iter().flatten().copied();
        if places().next().is_none() {
            return Err(Error::new("the map has no lines or points").cure("export another layer"));
        }
        if !places().flatten().all(|value| value.abs() <= super::numbers::MAX_VALUE) {
            return Err(Error::new("a coordinate is missing or infinite").cure("repair the map"));
        }
        let to_km: Option<Box<dyn Fn(Vertex) -> Vertex>> = match units {
            Units::Unstated => match Projection::around(places(), notes) {
                Some(map) => Some(Box::new(move |place| map.apply(place))),
                None => None,
            },
            Units::Projected(Some(km)) => Some(Box::new(move |place| place.map(|v| v * km))),
            Units::Projected(None) => None,
        };
        if let Some(to_km) = &to_km {
            paths.iter_mut().flatten().for_each(|vertex| *vertex = to_km(*vertex));
        }
        let data = if has_lines {
            Data::Lines(Lines::new(paths)?)
        } else {
            Data::Points(PointCloud::new(paths[0].iter().map(|&[x, y]| [x, y, 0.0]).collect()))
        };
        Ok(Contents::One(data, to_km.map(|_| RealLength::kilometers())))
    }
}
