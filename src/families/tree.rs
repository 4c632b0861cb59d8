//! A random tree: each branch bears shorter ones, until they are leaves.

use std::sync::Arc;

use crate::{
    error::Result,
    figure::{
        Detail, Drawing, Facts, Family, Figure, Ink, Lens, Makeup, Mesh, Meter, Recipe, ShapeSink,
        Shapes, Table, Theory, amount,
        camera::{DIMENSIONS, Embedding, Mark},
        random::{RandomKey, Stream},
    },
    geometry::{Camera, Point, Vec3, Viewport},
    job::Job,
    parameter::{Kind, Parameter, Values},
};

const LENGTH: Kind = Kind::number(1.0..=1000.0, 5.0);

const TRUNK: Parameter =
    Parameter::new("trunk", "Trunk", LENGTH, "200").help("The length of the first branch.");
const MIN_LENGTH: Parameter =
    Parameter::new("min_length", "Shortest", Kind::number(1.0..=1000.0, 1.0), "8")
        .help("A shorter branch is not drawn.");
const MAX_LENGTH: Parameter = Parameter::new("max_length", "Longest", LENGTH, "100")
    .help("A longer branch is as thick, and bears the same children, as one of this length.");
const LEAF_LENGTH: Parameter =
    Parameter::new("leaf_length", "Leaves", Kind::number(0.0..=1000.0, 5.0), "40")
        .help("A shorter branch is a leaf.");
const THINNING: Parameter =
    Parameter::new("thinning", "Thinning", Kind::number(0.0..=1000.0, 2.0), "30")
        .help("A child is shorter by 5 and up to this much more. The more, the sparser the crown.");
const DEPTH: Parameter = Parameter::new("depth", "Depth", Kind::Integer(0..=200), "auto")
    .or_auto("5")
    .help("The generations of branches. Auto goes on until they are too short.");

pub static FAMILY: Family = Family {
    name: "tree",
    title: "Random tree",
    summary: "Each branch bears a few shorter ones, at random places and angles.",
    parameters: &[TRUNK, MIN_LENGTH, MAX_LENGTH, LEAF_LENGTH, THINNING, DEPTH, DIMENSIONS],
    recipe: |values| Ok(Box::new(Tree::new(values)?)),
};

const MAX_BRANCHES: usize = 3_000_000;
const CHILDREN: std::ops::RangeInclusive<usize> = 2..=10;
/// The most that a child turns from its parent, in radians.
const MAX_TURN: f64 = 0.8;
const LEAF_WIDTH: f64 = 1.0;
const MIN_SHORTENING: f64 = 5.0;

/// The recipe for a tree.
#[derive(Clone, Copy)]
struct Tree {
    trunk: f64,
    min_length: f64,
    max_length: f64,
    leaf_length: f64,
    thinning: f64,
    depth: usize,
    dimensions: usize,
}

/// One straight piece of wood, or a leaf.
#[derive(Clone, Copy)]
struct Branch {
    from: Vec3,
    direction: Vec3,
    length: f64,
    generation: usize,
    key: RandomKey,
}

impl Branch {
    fn to(&self) -> Vec3 {
        self.from + self.direction * self.length
    }
}

impl Tree {
    fn new(values: &Values) -> Result<Self> {
        let [trunk, min_length, max_length, leaf_length, thinning] =
            [TRUNK, MIN_LENGTH, MAX_LENGTH, LEAF_LENGTH, THINNING]
                .map(|parameter| values.number(&parameter));
        if trunk < min_length {
            return Err(
                TRUNK.error("it is shorter than `min_length`, so nothing is drawn", "lengthen it")
            );
        }
        let depth = values.count_or_auto(&DEPTH).map_or(usize::MAX, |depth| depth as usize);
        Ok(Self {
            trunk,
            min_length,
            max_length,
            leaf_length,
            thinning,
            depth,
            dimensions: values.count(&DIMENSIONS),
        })
    }

    /// Generation by generation from the trunk.
    fn grow(&self, seed: u64, job: &Job) -> Result<Vec<Branch>> {
        let from = Vec3::default();
        let direction = Vec3::new(0.0, 1.0, 0.0);
        let mut branches = vec![Branch {
            from,
            direction,
            length: self.trunk,
            generation: 0,
            key: RandomKey::new(seed),
        }];
        let mut next = 0;
        while let Some(&parent) = branches.get(next).filter(|parent| parent.generation < self.depth)
        {
            let mut stream = parent.key.stream();
            for child in 0..CHILDREN.start() + stream.below(CHILDREN.count()) {
                let branch = Branch {
                    from: parent.from
                        + parent.direction * stream.between(parent.length / 6.0, parent.length),
                    direction: self.turned(parent.direction, &mut stream),
                    length: parent.length.min(self.max_length)
                        - MIN_SHORTENING
                        - stream.between(0.0, self.thinning),
                    generation: parent.generation + 1,
                    key: parent.key.child(child as u64),
                };
                if branch.length >= self.min_length {
                    branches.push(branch);
                }
            }
            if branches.len() > MAX_BRANCHES {
                let cause = format!("the tree has over {} branches", amount(MAX_BRANCHES as f64));
                return Err(
                    THINNING.error(cause, "raise it or `min_length`, or lower `max_length`")
                );
            }
            job.check()?;
            next += 1;
        }
        Ok(branches)
    }

    fn turned(&self, direction: Vec3, stream: &mut Stream) -> Vec3 {
        let (sine, cosine) = stream.between(-MAX_TURN, MAX_TURN).sin_cos();
        let axis = match self.dimensions {
            3 => Vec3::new(stream.gaussian(), stream.gaussian(), stream.gaussian()),
            _ => Vec3::new(0.0, 0.0, 1.0),
        };
        direction * cosine + axis.cross(direction).unit() * sine
    }

    fn is_leaf(&self, branch: &Branch) -> bool {
        branch.length < self.leaf_length
    }

    /// Wood takes the start of the palette, and the leaves its middle and its end.
    fn mark(&self, branch: &Branch) -> Mark {
        let size = branch.length.min(self.max_length);
        let (width, value) = match branch.key.child(100).unit() {
            _ if !self.is_leaf(branch) => (size / 6.0, 0.0),
            chance => (LEAF_WIDTH + size / 30.0, if chance < 0.5 { 0.5 } else { 1.0 }),
        };
        let light = if self.is_leaf(branch) {
            0.8 + 0.3 * branch.key.child(101).unit() as f32
        } else {
            1.0
        };
        Mark {
            from: branch.from,
            to: branch.to(),
            width: Some(width),
            ink: Ink::new(value).lit(light),
        }
    }
}

impl Recipe for Tree {
    fn facts(&self) -> Facts {
        Facts {
            is_random: true,
            is_3d: self.dimensions == 3,
            seconds_to_build: 0.2,
            ..Facts::new(Detail::Gradual(&DEPTH))
        }
    }

    fn theory(&self) -> Theory {
        Theory::unknown(
            "Branches shorten by a difference, not by a ratio, so the tree has no similarity dimension.",
        )
    }

    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>> {
        let branches = self.grow(seed, job)?;
        let embedding = Embedding::new(
            self.dimensions,
            branches.iter().flat_map(|branch| [branch.from, branch.to()]),
        );
        Ok(Arc::new(GrownTree { tree: *self, branches, embedding }))
    }
}

/// A grown tree.
struct GrownTree {
    tree: Tree,
    branches: Vec<Branch>,
    embedding: Embedding,
}

impl GrownTree {
    fn write(&self, table: &mut dyn Table) -> Result<()> {
        let axes = self.embedding.dimensions();
        table.header(
            &[&["x1", "y1", "z1"][..axes], &["x2", "y2", "z2"][..axes], &["generation", "leaf"]]
                .concat(),
        )?;
        self.branches.iter().try_for_each(|branch| {
            let kind = [branch.generation as f64, f64::from(self.tree.is_leaf(branch))];
            table.row(
                &[&branch.from.to_array()[..axes], &branch.to().to_array()[..axes], &kind].concat(),
            )
        })
    }
}

impl Shapes for GrownTree {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        // Each moment of the growth multiplies the branches, as the generations do.
        let grown = (self.branches.len() as f64).powf(lens.growth).round() as usize;
        self.embedding.draw(grown, |index| self.tree.mark(&self.branches[index]), lens, sink)
    }

    fn grain(&self) -> f64 {
        LEAF_WIDTH
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        let mark = |index: usize| self.tree.mark(&self.branches[index]);
        self.embedding.estimate(self.branches.len(), mark, lens, meter);
    }

    fn makeup(&self) -> Makeup {
        Makeup::Solid
    }
}

impl Figure for GrownTree {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        self.embedding
            .outline(self.branches.iter().flat_map(|branch| [branch.from, branch.to()]), camera)
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }

    fn mesh(&self, mesh: &mut dyn Mesh) -> Option<Result<()>> {
        let mut ends = self.branches.iter().flat_map(|branch| [branch.from, branch.to()]);
        Some(mesh.corners(&mut ends).and_then(|()| {
            (0..self.branches.len()).try_for_each(|index| mesh.segment([2 * index, 2 * index + 1]))
        }))
    }

    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        Some(self.write(table))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::testing::{refusal, values};

    #[test]
    fn children_keep_to_their_places_angles_and_lengths() {
        for (dimensions, seed) in ["2", "3"]
            .into_iter()
            .flat_map(|dimensions| (0..30).map(move |seed| (dimensions, seed)))
        {
            let tree =
                Tree::new(&values(&FAMILY, &[("depth", "1"), ("dimensions", dimensions)])).unwrap();
            let children = &tree.grow(seed, &Job::default()).unwrap()[1..];
            assert!((2..=10).contains(&children.len()));
            for child in children {
                let along = child.to() - child.from;
                assert!((200.0 / 6.0..=200.0).contains(&child.from.y) && child.from.x == 0.0);
                assert!((65.0..=95.0).contains(&along.length()) && along.unit().y >= 0.8f64.cos());
            }
        }
    }

    #[test]
    fn a_tree_that_would_never_end_is_refused() {
        assert!(refusal(&FAMILY, &[("thinning", "0")]).starts_with("thinning: the tree has over"));
    }
}
