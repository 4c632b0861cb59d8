//! Box counting in a stack of slices, by the same dilation as in a picture.

use rayon::prelude::*;

use super::{
    DecodedImage, Mask, Method, Notes, Options, boxes,
    fit::{Count, Scaling, geometric_sizes},
    measurement::Findings,
    prepare,
};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// The voxels of a figure: at least one slice, all of one size.
struct Volume {
    slices: Vec<Mask>,
}

/// Counts the cubes that the figure in a stack occupies.
pub fn scaling(
    stack: &[DecodedImage],
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let volume = Volume { slices: prepare::slices(stack, options, findings, &job.part(0.0, 0.4))? };
    let extent = volume.extent().ok_or_else(|| {
        Error::new("there is no figure: nothing is left to count")
            .cure("check the threshold and the foreground")
    })?;
    let middle = volume.slices.len() / 2;
    findings.notes.decide(format!(
        "{} slices are counted as a volume of cubic voxels (--page takes one); the mask is slice {}",
        volume.slices.len(),
        middle + 1
    ));
    findings.mask = Some(volume.slices[middle].clone().into());
    findings.remedy = "use more slices".into();
    let classic = boxes::classic(&volume.slices, &options.sizes);
    let scaling = if findings.method == Method::Classic {
        classic
    } else {
        findings.classic = classic.dimension();
        let job = &job.part(0.4, 1.0);
        if options.sizes.is_empty() {
            let sizes = volume.usual_sizes(extent);
            averaged(&volume.dilated(&sizes, job)?, extent, &mut findings.notes)
        } else {
            let cubes = |Count { size, count }| Count { size, count: count / size.powi(3) };
            volume.check_sizes(&options.sizes)?;
            boxes::plain(volume.dilated(&options.sizes, job)?.into_iter().map(cubes))
        }
    };
    Ok(Scaling { allowed: 0.0..=3.0, ..scaling })
}

/// Counts averaged over all grid positions, from the figure's dilated `volumes`.
///
/// A thin figure fills little of its voxels, and one built of blocks fills them whole, which
/// dilates it by one already. Stacks are so small that this moves D by 0.1 or more, so the filling
/// that gives the straightest counts is taken.
fn averaged(volumes: &[Count], extent: usize, notes: &mut Notes) -> Scaling {
    let scaling_for = |filling: f64| {
        let samples = volumes.iter().map(|volume| {
            let size = volume.size - filling;
            Count { size, count: volume.count / size.powi(3) }
        });
        let mut scaling = Scaling { bias: 2.0 * boxes::BIAS, ..boxes::covering(samples, extent) };
        scaling.range = scaling.range.start() - filling..=scaling.range.end() - filling;
        scaling
    };
    let misfit = |filling: f64| {
        let scaling = scaling_for(filling);
        let judged = scaling.within(&(2.0 - filling..=*scaling.range.end()));
        if judged.len() > 4 { scaling.misfit(judged) } else { 0.0 }
    };
    let fillings = [0.0, 0.5, 1.0].into_iter();
    let filling = fillings.min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).unwrap_or(0.0);
    // A membrane or a fiber several voxels thick is dilated already, as if by a negative filling.
    let thicker = (1..=12).map(|halves| f64::from(-halves) / 2.0);
    let thick = thicker.min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).unwrap_or(0.0);
    if misfit(thick) < 0.4 * misfit(filling) {
        let width = 1.0 - thick;
        notes
            .decide(format!("sheets and fibers {width} voxels thick are counted as their middles"));
        return scaling_for(thick);
    }
    if filling > 0.0 {
        notes.decide(format!("each voxel is taken to hold a solid cube of side {filling}"));
    }
    scaling_for(filling)
}

impl Volume {
    fn voxels(&self) -> f64 {
        self.slices.par_iter().map(Mask::area).sum::<usize>() as f64
    }

    fn sides(&self) -> [usize; 3] {
        [self.slices[0].width(), self.slices[0].height(), self.slices.len()]
    }

    /// The longest side of the figure's bounds, if there is a figure.
    fn extent(&self) -> Option<usize> {
        let is_used = |slice: &Mask| slice.area() > 0;
        let depth =
            self.slices.iter().rposition(is_used)? - self.slices.iter().position(is_used)?;
        Some(Mask::union(&self.slices).bounds()?.longer_side().max(depth + 1))
    }

    fn shortest_side(&self) -> usize {
        self.sides().into_iter().fold(usize::MAX, usize::min)
    }

    /// Sizes that stay below the stack's shortest side, above which it looks flat.
    fn usual_sizes(&self, extent: usize) -> Vec<usize> {
        geometric_sizes(1, (extent.min(self.shortest_side()) / 2).max(2), 4)
    }

    fn check_sizes(&self, sizes: &[usize]) -> Result<()> {
        let most = self.shortest_side();
        if sizes.iter().all(|&size| size <= most) {
            return Ok(());
        }
        Err(Error::new("a size is larger than the stack's shortest side")
            .cure(format!("give --sizes up to {most}, or use --method classic")))
    }

    /// The voxels of the figure dilated by cubes of the ascending `sizes`.
    fn dilated(mut self, sizes: &[usize], job: &Job) -> Result<Vec<Count>> {
        boxes::dilate_through(sizes, job, |steps| {
            for &step in steps {
                self.spread(step);
            }
            self.voxels()
        })
    }

    /// Dilates the figure by `step` more voxels along each axis, as [`Mask::spread_into`] does.
    fn spread(&mut self, step: usize) {
        self.slices.par_iter_mut().for_each(|slice| {
            std::mem::replace(slice, Mask::blank(0, 0)).spread_into(step, slice);
        });
        let [width, height, depth] = self.sides();
        self.slices.resize(depth + step, Mask::blank(width, height));
        for z in (0..depth).rev() {
            let (near, far) = self.slices.split_at_mut(z + 1);
            far[step - 1].include(&near[z]);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn is_in_tetrahedron([x, y, z]: [usize; 3]) -> bool {
        x & y == 0 && x & z == 0 && y & z == 0
    }

    fn tetrahedron(side: usize) -> Volume {
        let slice = |z| Mask::from_fn(side, side, |x, y| is_in_tetrahedron([x, y, z]));
        Volume { slices: (0..side).map(slice).collect() }
    }

    fn cube(side: usize) -> impl Iterator<Item = [usize; 3]> {
        (0..side.pow(3)).map(move |index| [index % side, index / side % side, index / side / side])
    }

    #[test]
    fn classic_counts_a_tetrahedron_in_powers_of_four() {
        let counts: Vec<f64> =
            boxes::classic(&tetrahedron(16).slices, &[]).samples.iter().map(|s| s.count).collect();
        assert_eq!(counts, [256.0, 64.0, 16.0, 4.0, 1.0]);
    }

    #[test]
    fn a_dilated_volume_is_the_sum_of_the_counts_at_every_grid_position() {
        let voxels: Vec<[usize; 3]> = cube(16).filter(|&at| is_in_tetrahedron(at)).collect();
        for Count { size, count } in
            tetrahedron(16).dilated(&[1, 2, 3, 8], &Job::default()).unwrap()
        {
            let side = size as usize;
            let boxes = |shift: [usize; 3]| {
                let cell = |at: &[usize; 3]| [0, 1, 2].map(|axis| (at[axis] + shift[axis]) / side);
                voxels.iter().map(cell).collect::<HashSet<_>>().len()
            };
            assert_eq!(cube(side).map(boxes).sum::<usize>(), count as usize, "size {size}");
        }
    }
}
