//! What a built figure is made of, which decides the glyphs that show it and the files it can make.

use crate::{
    error::{Error, Result},
    figure::Mesh,
    geometry::Vec3,
    job::Job,
    render::Medium,
    scene::Scene,
};

/// What is known of a figure only once it is built.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FigureKind {
    pub medium: Medium,
    /// Whether it has segments or faces in space, which a 3D model needs.
    pub is_model: bool,
}

impl FigureKind {
    /// Builds the figure of `scene`, which may take long.
    pub fn of(scene: &Scene, job: &Job) -> Result<Self> {
        let figure = scene.figure(job)?;
        let is_model = scene.is_3d() && figure.mesh(&mut RefusingMesh).is_some();
        Ok(Self { medium: Medium::of(&*figure), is_model })
    }
}

/// Refuses the first part of a model, so that asking whether a figure has one costs next to nothing.
struct RefusingMesh;

impl Mesh for RefusingMesh {
    fn corners(&mut self, _: &mut dyn Iterator<Item = Vec3>) -> Result<()> {
        Err(Error::canceled())
    }

    fn segment(&mut self, _: [usize; 2]) -> Result<()> {
        Err(Error::canceled())
    }

    fn face(&mut self, _: &[usize]) -> Result<()> {
        Err(Error::canceled())
    }
}
