//! Following many orbits in one block. A lane whose orbit has ended takes the next that waits.

use super::CompiledFormula;
use crate::{
    error::Result,
    expression::{Block, LANES, Slot},
    geometry::{Point, point},
    job::Job,
};

/// How often lanes are checked for cycles and the job for canceling. Most short periods divide it.
const CHECK_INTERVAL: u64 = 120;

/// What a lane starts from: its point, its column and row, and the picture's columns and rows.
pub type Seeds = [f64; 6];

/// An orbit that has come to its end.
pub struct Ending<'a> {
    block: &'a Block<'a>,
    lane: usize,
    /// The steps after which it stopped; none if it never did.
    pub count: Option<u64>,
}

impl Ending<'_> {
    pub fn value(&self, output: Slot) -> f64 {
        self.block.values(output)[self.lane]
    }

    pub fn value_before(&self, output: Slot) -> f64 {
        self.block.values_before(output)[self.lane]
    }
}

/// The orbit in one lane.
#[derive(Clone, Copy)]
struct Run {
    index: usize,
    /// The block's count of steps when it began.
    began: u64,
    checks: u64,
    /// A digest of an earlier state, which is renewed ever more rarely (Brent's test).
    remembered: Option<u64>,
}

impl CompiledFormula {
    /// What `read` makes of the ending of each of `count` orbits, of at most `limit` steps.
    pub fn follow<T: Clone + Default>(
        &self,
        count: usize,
        seeds: impl Fn(usize) -> Seeds,
        limit: u64,
        job: &Job,
        read: impl Fn(&Ending) -> T,
    ) -> Result<Vec<T>> {
        let limit = limit.max(1);
        let mut results = vec![T::default(); count];
        let mut block = Block::new(&self.program);
        let mut waiting = block.clone();
        let mut runs: Vec<Run> = Vec::new();
        let mut begun = 0;
        let mut now = 0;
        // No orbit reaches the limit before this.
        let mut deadline = 0;
        loop {
            while runs.len() < LANES && begun < count {
                if begun.is_multiple_of(LANES) {
                    waiting.start(LANES.min(count - begun), |lane| seeds(begun + lane));
                }
                block.copy_lane(Some(&waiting), begun % LANES, runs.len());
                runs.push(Run { index: begun, began: now, checks: 0, remembered: None });
                begun += 1;
            }
            if runs.is_empty() {
                return Ok(results);
            }
            if now == deadline {
                deadline = limit + runs.iter().map(|run| run.began).min().unwrap_or(now);
            }
            block.len = runs.len();
            let most = (deadline - now).min(CHECK_INTERVAL - now % CHECK_INTERVAL);
            now += block.step_until(Some(self.stop), most);
            let is_check = now.is_multiple_of(CHECK_INTERVAL);
            if is_check {
                job.check()?;
            }

            let mut flags = [0.0; LANES];
            flags[..block.len].copy_from_slice(block.values(self.stop));
            // From the last lane down, so that one which is moved into a gap has been looked at.
            let may_all_end = is_check || now == deadline;
            let mut unseen = runs.len();
            while let Some(lane) =
                flags[..unseen].iter().rposition(|&flag| may_all_end || flag != 0.0)
            {
                unseen = lane;
                let steps = now - runs[lane].began;
                let has_stopped = flags[lane] != 0.0;
                if has_stopped
                    || steps == limit
                    || is_check && self.is_in_cycle(&mut runs[lane], &block, lane)
                {
                    let count = has_stopped.then_some(steps);
                    results[runs.swap_remove(lane).index] =
                        read(&Ending { block: &block, lane, count });
                    block.copy_lane(None, runs.len(), lane);
                }
            }
        }
    }

    /// Whether the lane is back in a state that it was in, to the last bit, and so will never stop.
    fn is_in_cycle(&self, run: &mut Run, block: &Block, lane: usize) -> bool {
        let mix = |digest: u64, bits: u64| {
            (digest.rotate_left(29) ^ bits).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let digest = Some(block.state(lane).fold(1, mix));
        if digest == run.remembered && !self.needs_last_step() {
            return true;
        }
        run.checks += 1;
        if run.checks.is_power_of_two() {
            run.remembered = digest;
        }
        false
    }

    /// Up to `length` points of the orbit of one pixel.
    pub fn orbit(&self, start: Point, length: usize) -> Vec<Point> {
        let mut block = Block::new(&self.program);
        block.start(1, |_| [start.re, start.im, 0.0, 0.0, 1.0, 1.0]);
        let mut points = Vec::new();
        while points.len() < length {
            let [x, y] = self.z.map(|part| block.values(part)[0]);
            points.extend(Some(point(x, y)).filter(|z| z.is_finite()));
            if !(x + y).is_finite() || points.len() > 1 && block.values(self.stop)[0] != 0.0 {
                break;
            }
            block.step(1);
        }
        points
    }
}
