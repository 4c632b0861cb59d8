//! Box counting in a stack of slices, by the same dilation as in a picture.

use rayon::prelude::*;

use super::{Count, Counted, Mask, Options, covering, textbook_dimension};
use crate::{
    error::{Error, Result, Setting, naming},
    job::Job,
    measure::fit::{Scaling, geometric_sizes},
};

/// The voxels of a figure: at least one slice, all of one size.
struct Volume {
    slices: Vec<Mask>,
}

/// Counts the cubes that the figure in `slices` occupies.
pub fn count(slices: Vec<Mask>, options: &Options, job: &Job) -> Result<Counted> {
    let classic = textbook_dimension(&slices, &options.sizes);
    let volume = Volume { slices };
    // At sizes above its shortest side, a stack looks flat.
    let shortest = volume.sides().into_iter().fold(usize::MAX, usize::min);
    if options.sizes.iter().any(|&size| size > shortest) {
        let cure = naming("give ", Setting::Sizes, &format!(" up to {shortest}, or ")).naming(
            "use ",
            Setting::Method,
            " classic",
        );
        return Err(Error::new("a size is larger than the stack's shortest side").cure(cure));
    }
    let mut counted = if options.sizes.is_empty() {
        let extent = volume.extent().unwrap_or(0);
        let sizes = geometric_sizes(1, (extent.min(shortest) / 2).max(2), 4);
        averaged(&volume.dilated(&sizes, job)?, extent)
    } else {
        let cubes = |Count { size, count }| Count { size, count: count / size.powi(3) };
        covering::plain(volume.dilated(&options.sizes, job)?.into_iter().map(cubes)).into()
    };
    counted.extras.classic = classic;
    Ok(counted)
}

/// Counts averaged over all grid positions, from the figure's dilated `volumes`.
///
/// A thin figure fills little of its voxels, and one built of blocks fills them whole, which
/// dilates it by one already. Stacks are so small that this moves D by 0.1 or more, so the filling
/// that gives the straightest counts is taken.
fn averaged(volumes: &[Count], extent: usize) -> Counted {
    let scaling_for = |filling: f64| {
        let samples = volumes.iter().map(|volume| {
            let size = volume.size - filling;
            Count { size, count: volume.count / size.powi(3) }
        });
        let mut scaling =
            Scaling { bias: 2.0 * covering::BIAS, ..covering::covering(samples, extent) };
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
        let decision =
            format!("sheets and fibers {width} voxels thick are counted as their middles");
        return Counted::from(scaling_for(thick)).deciding(decision);
    }
    let mut counted = Counted::from(scaling_for(filling));
    if filling > 0.0 {
        counted.notes.decide(format!("each voxel is taken to hold a solid cube of side {filling}"));
    }
    counted
}

impl Volume {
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

    /// The voxels of the figure dilated by cubes of the ascending `sizes`.
    fn dilated(mut self, sizes: &[usize], job: &Job) -> Result<Vec<Count>> {
        covering::dilate_through(sizes, job, &mut |steps| {
            for &step in steps {
                self.spread(step);
            }
            self.slices.par_iter().map(Mask::area).sum::<usize>() as f64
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
