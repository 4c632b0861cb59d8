//! The geometry in a GeoJSON text (RFC 7946), without heights or properties.

use serde::Deserialize;

use crate::{
    error::{Error, Result},
    measure::Vertex,
};

/// Any object of the format. Its kind says which of the other members it has.
#[derive(Deserialize)]
struct Object {
    #[serde(rename = "type")]
    kind: ObjectKind,
    features: Option<Vec<Object>>,
    geometries: Option<Vec<Object>>,
    geometry: Option<Box<Object>>,
    coordinates: Option<Coordinates>,
}

#[derive(Deserialize)]
enum ObjectKind {
    FeatureCollection,
    Feature,
    GeometryCollection,
    Point,
    MultiPoint,
    LineString,
    MultiLineString,
    Polygon,
    MultiPolygon,
}

/// Lists within lists, down to the numbers of one position.
#[derive(Deserialize)]
#[serde(untagged, expecting = "coordinates must be lists of numbers")]
enum Coordinates {
    Position(Vec<f64>),
    List(Vec<Coordinates>),
}

/// Adds each line or ring of `text` to `paths`, and each point to `points`.
pub fn read(text: &str, paths: &mut Vec<Vec<Vertex>>, points: &mut Vec<Vertex>) -> Result<()> {
    let object: Object = serde_json::from_str(text).map_err(not_geojson)?;
    object.add_to(paths, points)
}

impl Object {
    fn add_to(&self, paths: &mut Vec<Vec<Vertex>>, points: &mut Vec<Vertex>) -> Result<()> {
        let own = || self.coordinates.as_ref().ok_or_else(|| not_geojson("it has no coordinates"));
        match self.kind {
            ObjectKind::FeatureCollection
            | ObjectKind::Feature
            | ObjectKind::GeometryCollection => {
                let members = self.features.iter().chain(&self.geometries).flatten();
                for member in members.chain(self.geometry.as_deref()) {
                    member.add_to(paths, points)?;
                }
            }
            ObjectKind::Point => points.push(own()?.vertex()?),
            ObjectKind::MultiPoint => points.extend(own()?.path()?),
            ObjectKind::LineString => paths.push(own()?.path()?),
            ObjectKind::MultiLineString | ObjectKind::Polygon => paths.extend(own()?.paths()?),
            ObjectKind::MultiPolygon => {
                for polygon in own()?.items()? {
                    paths.extend(polygon.paths()?);
                }
            }
        }
        Ok(())
    }
}

impl Coordinates {
    fn items(&self) -> Result<&[Self]> {
        match self {
            Self::List(items) => Ok(items),
            // An empty list cannot be told from a position without numbers.
            Self::Position(numbers) if numbers.is_empty() => Ok(&[]),
            Self::Position(_) => Err(not_geojson("a position stands where a list should")),
        }
    }

    /// A position with fewer than two numbers gives NaN, which the caller refuses.
    fn vertex(&self) -> Result<Vertex> {
        match self {
            Self::Position(numbers) => Ok(numbers.first_chunk().copied().unwrap_or([f64::NAN; 2])),
            Self::List(_) => Err(not_geojson("a list stands where a position should")),
        }
    }

    fn path(&self) -> Result<Vec<Vertex>> {
        self.items()?.iter().map(Self::vertex).collect()
    }

    fn paths(&self) -> Result<Vec<Vec<Vertex>>> {
        self.items()?.iter().map(Self::path).collect()
    }
}

fn not_geojson(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("this is not GeoJSON ({cause})"))
        .cure("export the map again, or save a series as CSV")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn geometry(text: &str) -> Result<(Vec<Vec<Vertex>>, Vec<Vertex>)> {
        let (mut paths, mut points) = (Vec::new(), Vec::new());
        read(text, &mut paths, &mut points).map(|()| (paths, points))
    }

    #[test]
    fn every_kind_of_object_gives_its_paths_or_points() {
        let text = r#"{"features": [
            {"type": "Feature", "geometry": null, "properties": {"type": "lake"}},
            {"type": "Feature", "geometry": {"type": "GeometryCollection", "geometries": [
                {"coordinates": [1, 2, 30], "type": "Point"},
                {"type": "MultiPoint", "coordinates": [[3, 4]]},
                {"type": "LineString", "coordinates": [[0, 0], [0.5, 1]]},
                {"type": "Polygon", "coordinates": []},
                {"type": "MultiPolygon", "coordinates": [[[[5, 6]], [[7, 8]]]]}
            ]}}
        ], "type": "FeatureCollection"}"#;
        let (paths, points) = geometry(text).unwrap();
        assert_eq!(paths, [vec![[0.0, 0.0], [0.5, 1.0]], vec![[5.0, 6.0]], vec![[7.0, 8.0]]]);
        assert_eq!(points, [[1.0, 2.0], [3.0, 4.0]]);
    }

    #[test]
    fn coordinates_that_do_not_fit_their_kind_are_refused() {
        for members in [
            r#""type": "Polygon", "coordinates": [[0, 0], [1, 1]]"#,
            r#""type": "Point", "coordinates": [[0, 0]]"#,
            r#""type": "Point", "coordinates": ["0", "0"]"#,
            r#""type": "LineString""#,
            r#""type": "Topology""#,
        ] {
            let refusal = geometry(&format!("{{{members}}}")).unwrap_err();
            assert!(refusal.cause().starts_with("this is not GeoJSON"), "{members}");
        }
    }
}
