//! A figure in space as a Wavefront OBJ model: `v` for a corner, `l` for a segment, `f` for a face.

use std::io::Write;

use crate::{
    error::{Error, Result},
    figure::Mesh,
    geometry::Vec3,
    job::Job,
    scene::Scene,
};

pub fn write(scene: &Scene, out: &mut dyn Write, job: &Job) -> Result<()> {
    if !scene.is_3d() {
        return Err(Error::new("OBJ is for figures in space, and this one is flat")
            .cure("write .svg or .csv"));
    }
    let figure = scene.figure(job)?;
    writeln!(out, "o {}", scene.family().name)?;
    figure.mesh(&mut ObjWriter { out, job }).unwrap_or_else(|| {
        Err(Error::new("OBJ is for segments and faces, and this figure is made of points")
            .cure("write .csv"))
    })
}

struct ObjWriter<'a> {
    out: &'a mut dyn Write,
    job: &'a Job,
}

impl ObjWriter<'_> {
    fn element(&mut self, keyword: &str, corners: &[usize]) -> Result<()> {
        self.job.check()?;
        write!(self.out, "{keyword}")?;
        for corner in corners {
            // The file counts from 1.
            write!(self.out, " {}", corner + 1)?;
        }
        Ok(writeln!(self.out)?)
    }
}

impl Mesh for ObjWriter<'_> {
    fn corners(&mut self, corners: &mut dyn Iterator<Item = Vec3>) -> Result<()> {
        for Vec3 { x, y, z } in corners {
            self.job.check()?;
            // Adding zero turns -0 into 0.
            writeln!(self.out, "v {} {} {}", x + 0.0, y + 0.0, z + 0.0)?;
        }
        Ok(())
    }

    fn segment(&mut self, ends: [usize; 2]) -> Result<()> {
        self.element("l", &ends)
    }

    fn face(&mut self, corners: &[usize]) -> Result<()> {
        self.element("f", corners)
    }
}
