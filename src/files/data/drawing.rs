//! The paths of an SVG drawing, as lines. Fills and the widths of strokes play no part.

use usvg::{
    Group, ImageHrefResolver, Node, Resolvers, Tree,
    tiny_skia_path::{PathSegment, Point},
};

use crate::{
    error::{Error, Result},
    measure::{Data, Lines, Notes, Vertex},
};

/// How many straight segments stand for a curved one.
const PIECES_OF_A_CURVE: u32 = 32;

pub fn read(text: &str, notes: &mut Notes) -> Result<Data> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        Error::new(format!("this is not an SVG that can be read ({cause})"))
            .cure("save a drawing as plain SVG, a map as GeoJSON, or a table as CSV")
    };
    // Nothing that the drawing links to is opened.
    let resolvers = Resolvers {
        image_href: ImageHrefResolver {
            resolve_data: Box::new(|_, _, _, _| None),
            resolve_string: Box::new(|_, _, _| None),
        },
    };
    let tree = Tree::from_str(text, &usvg::Options::default(), &resolvers)
        .map_err(|error| unreadable(&error))?;
    for (tag, what) in [("<text", "text"), ("<image", "embedded pictures")] {
        if text.contains(tag) {
            notes.warn(format!("only its paths are measured, and not its {what}"));
        }
    }
    if text.contains("clip-path") || text.contains("<mask") {
        notes.warn("its paths are measured whole, though it clips or masks them");
    }
    let mut paths = Vec::new();
    add_group(tree.root(), &tree, &mut paths, notes);
    if paths.is_empty() {
        return Err(Error::new("the drawing has no visible paths").cure("save it as PNG"));
    }
    Lines::new(paths).map(Data::Lines)
}

fn add_group(group: &Group, tree: &Tree, paths: &mut Vec<Vec<Vertex>>, notes: &mut Notes) {
    for node in group.children() {
        match node {
            Node::Group(inner) => add_group(inner, tree, paths, notes),
            Node::Path(path) if path.is_visible() => {
                if paths.is_empty() && is_background(path, tree) {
                    notes.decide("a rectangle behind the whole drawing is left out");
                } else {
                    paths.extend(flattened(path));
                }
            }
            _ => {}
        }
    }
}

fn is_background(path: &usvg::Path, tree: &Tree) -> bool {
    let page = tree.size();
    let is_large = path.abs_bounding_box().is_some_and(|bounds| {
        bounds.width() > 0.7 * page.width() && bounds.height() > 0.7 * page.height()
    });
    is_large && path.fill().is_some() && path.data().points().len() <= 5
}

/// The parts of `path` as they lie on the page, with y upward.
fn flattened(path: &usvg::Path) -> Vec<Vec<Vertex>> {
    let place = |mut point: Point| {
        path.abs_transform().map_point(&mut point);
        [f64::from(point.x), -f64::from(point.y)]
    };
    let mut parts = Vec::new();
    let mut part: Vec<Vertex> = Vec::new();
    for segment in path.data().segments() {
        match segment {
            PathSegment::MoveTo(to) => parts.push(std::mem::replace(&mut part, vec![place(to)])),
            PathSegment::LineTo(to) => part.push(place(to)),
            PathSegment::QuadTo(a, to) => add_curve(&mut part, &[a, to].map(place)),
            PathSegment::CubicTo(a, b, to) => add_curve(&mut part, &[a, b, to].map(place)),
            PathSegment::Close => part.extend(part.first().copied()),
        }
    }
    parts.push(part);
    parts.retain(|part| part.len() > 1 && part.iter().flatten().all(|value| value.is_finite()));
    parts
}

/// Continues `part` along a Bézier curve, by de Casteljau's repeated interpolation.
fn add_curve(part: &mut Vec<Vertex>, controls: &[Vertex]) {
    let start = part.last().copied();
    for t in (1..=PIECES_OF_A_CURVE).map(|piece| f64::from(piece) / f64::from(PIECES_OF_A_CURVE)) {
        let mut points: Vec<Vertex> = start.iter().chain(controls).copied().collect();
        while points.len() > 1 {
            let between = |[a, b]: &[Vertex; 2]| [0, 1].map(|i| (1.0 - t) * a[i] + t * b[i]);
            points = points.array_windows().map(between).collect();
        }
        part.extend(points);
    }
}
