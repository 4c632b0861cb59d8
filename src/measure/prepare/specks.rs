//! Stray specks. Each adds a box at every size, so one in ten thousand pixels can move D by 0.2.

use std::collections::VecDeque;

use crate::{
    error::{Prose, Result, Setting},
    job::Job,
    measure::{Mask, Notes},
};

/// A speck has at most this many pixels within this distance. A component that reached further
/// would have more, so the test never breaks a line.
const REACH: usize = 12;

/// Drops specks that lie far from everything else, unless the figure is itself a dust of specks.
pub fn drop_strays(mask: &mut Mask, notes: &mut Notes, job: &Job) -> Result<()> {
    let strays: Vec<_> =
        mask.corners().pixels().filter(|&(x, y)| is_isolated(mask, x, y)).collect();
    if strays.is_empty() {
        return Ok(());
    }
    let mut cleaned = mask.clone();
    let dropped: usize = strays.iter().map(|&pixel| erase(&mut cleaned, pixel)).sum();
    let area = mask.area();
    // The outliers of a dust belong to it, unless they are very few.
    let is_minor = 50 * dropped <= area
        || (2 * dropped < area
            && 2 * without_components(&cleaned, REACH, job)?.area() > area - dropped);
    if is_minor {
        *mask = cleaned;
        let decision = Prose::from(format!("{dropped} px of stray specks are left out"));
        notes.decide(decision.naming(" (", Setting::Despeckle, "=0 counts them)"));
    } else {
        let doubt = format!(
            "{dropped} px lie in isolated specks, which are counted because the figure looks \
             like a dust"
        );
        notes.warn(Prose::from(doubt).naming("; if they are noise, use ", Setting::Despeckle, ""));
    }
    Ok(())
}

/// Drops every component of up to `size` pixels.
pub fn drop_components(mask: &mut Mask, size: usize, notes: &mut Notes, job: &Job) -> Result<()> {
    if size > 0 {
        let cleaned = without_components(mask, size, job)?;
        let dropped = mask.area() - cleaned.area();
        notes.decide(format!("{dropped} px in specks of up to {size} px are left out"));
        *mask = cleaned;
    }
    Ok(())
}

/// Whether at most [`REACH`] pixels are set within that distance of a pixel.
fn is_isolated(mask: &Mask, x: usize, y: usize) -> bool {
    let left = x.saturating_sub(REACH);
    let window = (1 << (x + REACH + 1 - left)) - 1;
    // Downward first: that is where the rest of a component lies from its corner.
    let rows = (y..(y + REACH + 1).min(mask.height())).chain(y.saturating_sub(REACH)..y);
    let mut area = 0;
    for y in rows {
        area += (mask.word_from(left, y) & window).count_ones() as usize;
        if area > REACH {
            return false;
        }
    }
    true
}

fn without_components(mask: &Mask, size: usize, job: &Job) -> Result<Mask> {
    let mut unvisited = mask.clone();
    let mut kept = mask.clone();
    for corner in mask.corners().pixels() {
        job.check()?;
        let area = erase(&mut unvisited, corner);
        if (1..=size).contains(&area) {
            erase(&mut kept, corner);
        }
    }
    Ok(kept)
}

/// Clears the component at `start`, whose pixels touch by sides or corners; returns its area.
fn erase(mask: &mut Mask, start: (usize, usize)) -> usize {
    if !mask.get(start.0, start.1) {
        return 0;
    }
    mask.clear(start.0, start.1);
    let mut frontier = VecDeque::from([start]);
    let mut area = 0;
    while let Some((x, y)) = frontier.pop_front() {
        area += 1;
        for y in y.saturating_sub(1)..=y + 1 {
            for x in x.saturating_sub(1)..=x + 1 {
                if mask.get(x, y) {
                    mask.clear(x, y);
                    frontier.push_back((x, y));
                }
            }
        }
    }
    area
}
