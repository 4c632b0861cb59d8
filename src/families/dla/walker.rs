//! The walkers.
//!
//! A random walk leaves a circle at a uniformly random point of it, so a walker jumps to the edge
//! of the largest circle known to be empty. One that strays beyond the launch circle is put back
//! where it would first have returned, which is both faster than a kill radius and unbiased.

use super::{
    Dla, PARTICLES,
    surroundings::{NEAR, Surroundings},
};
use crate::{
    error::Result,
    figure::random::Stream,
    geometry::{Point, Vec3},
    job::Job,
};

/// Walkers start this far beyond the farthest particle.
const LAUNCH_GAP: f64 = 3.0;
const DIRECTIONS: usize = 128;
const UP: Vec3 = Vec3::new(0.0, 1.0, 0.0);

/// Grows a cluster in `D` dimensions, and returns its particles in their order of arrival.
pub fn grow<const D: usize>(dla: &Dla, stream: Stream, job: &Job) -> Result<Vec<Vec3>> {
    let room = room(dla);
    let (least, most) = match dla.vessel {
        None => (Vec3::new(-room, -room, -room), Vec3::new(room, room, room)),
        Some(width) => (Vec3::new(-1.0, -1.0, -1.0), Vec3::new(width, room, width)),
    };
    let mut growth = Aggregate::<D> {
        dla,
        cluster: Surroundings::new(least, most),
        reach: 0.0,
        stream,
        directions: Vec::new(),
        near: Vec::new(),
    };
    growth.cluster.particles.reserve_exact(dla.particles);
    if dla.vessel.is_none() {
        growth.cluster.add(Vec3::default());
    }
    while growth.cluster.particles.len() < dla.particles && growth.reach < dla.radius {
        if growth.cluster.particles.len().is_multiple_of(64) {
            job.step(growth.cluster.particles.len() as f64 / dla.particles as f64)?;
        }
        let particle = growth.walk();
        growth.cluster.add(particle);
        growth.reach = growth.reach.max(growth.height(particle));
        if growth.reach + 2.0 * LAUNCH_GAP > room {
            return Err(PARTICLES.error("the cluster outgrew its room", "try another seed"));
        }
    }
    Ok(growth.cluster.particles)
}

/// The size of the region to index: several times as far as a cluster of this many particles
/// reaches.
fn room(dla: &Dla) -> f64 {
    let count = dla.particles as f64;
    let free = if dla.dimensions == 2 { 1.5 * count.powf(0.66) } else { 2.5 * count.powf(0.42) };
    let piled = dla
        .vessel
        .map_or(0.0, |width| 2.0 * count / width.powf(0.5 * dla.dimensions as f64 - 0.45));
    (free + piled + 50.0).min(count).min(dla.radius) + 4.0 * LAUNCH_GAP
}

/// A cluster while it grows, with the random numbers and scratch space that its walkers use.
struct Aggregate<'a, const D: usize> {
    dla: &'a Dla,
    cluster: Surroundings<D>,
    /// The greatest height of a particle.
    reach: f64,
    stream: Stream,
    directions: Vec<Vec3>,
    near: Vec<Vec3>,
}

impl<const D: usize> Aggregate<'_, D> {
    /// The distance from the seed or the floor.
    #[inline]
    fn height(&self, p: Vec3) -> f64 {
        if self.dla.vessel.is_some() { p.y } else { p.length() }
    }

    /// Follows one walker until it stays.
    fn walk(&mut self) -> Vec3 {
        let launch = self.reach + LAUNCH_GAP;
        let mut p = self.launched(launch);
        let mut level = (launch / 64.0).max(1.0).log2() as usize;
        // On the lattice a jump must leave room to be rounded to a site.
        let (slack, shortest) = if self.dla.on_lattice { (2.0, 2.0) } else { (1.0, 0.3) };
        loop {
            let has_strayed = match self.dla.vessel {
                Some(_) => p.y > launch + 1.0,
                None => p.dot(p) > (launch + 1.0).powi(2),
            };
            if has_strayed {
                p = self.returned(p, launch);
            }
            let (mut clearance, better) = self.cluster.clearance(p, level);
            if self.dla.vessel.is_some() {
                clearance = clearance.min(p.y + 1.0);
            }
            let jump = clearance - slack;
            let was_coarse = level > 0;
            level = better;
            // A coarse map may allow no jump at all. Making a jump of length zero then is cheaper
            // than a branch to avoid it, which is also why this is `|` and not `||`.
            if (jump >= shortest) | was_coarse {
                if jump < shortest && self.dla.vessel.is_some() {
                    level = 0;
                }
                let moved = p + self.direction() * jump.max(0.0);
                p = self.settled(moved);
                continue;
            }
            self.cluster.list_near(p, &mut self.near);
            let stays = if self.dla.on_lattice {
                self.lattice_step(&mut p)
            } else {
                self.free_step(&mut p)
            };
            if stays {
                return p;
            }
        }
    }

    fn sticks(&mut self) -> bool {
        self.dla.stickiness >= 1.0 || self.stream.unit() < self.dla.stickiness
    }

    /// One step, cut short where it touches. Says whether the walker stays.
    fn free_step(&mut self, p: &mut Vec3) -> bool {
        let direction = self.direction();
        let full = NEAR - 1.0;
        let mut length = if self.dla.vessel.is_some() && direction.y < 0.0 {
            full.min(-p.y / direction.y)
        } else {
            full
        };
        for &particle in &self.near {
            let toward = particle - *p;
            let ahead = toward.dot(direction);
            let overlap = ahead * ahead - toward.dot(toward) + 1.0;
            let contact = if ahead > 0.0 && overlap > 0.0 { ahead - overlap.sqrt() } else { full };
            length = length.min(contact.max(0.0));
        }
        let next = *p + direction * length;
        if self.is_in_vessel(next) {
            *p = if self.dla.vessel.is_some() && next.y < 1e-12 {
                Vec3 { y: 0.0, ..next }
            } else {
                next
            };
            return length < full && self.sticks();
        }
        false
    }

    /// Stays beside a particle or on the floor, or else steps to a free site.
    fn lattice_step(&mut self, p: &mut Vec3) -> bool {
        let holds = |site: Vec3, within: f64| {
            self.near.iter().any(|&particle| (particle - site).dot(particle - site) < within)
        };
        let choice = self.stream.below(2 * D);
        let along =
            |axis: usize| if choice / 2 == axis { (choice % 2) as f64 * 2.0 - 1.0 } else { 0.0 };
        let next = *p + Vec3::new(along(0), along(1), along(2));
        let touches = holds(*p, 1.5);
        let is_free = !holds(next, 0.5);
        if (touches || self.dla.vessel.is_some() && p.y < 0.5) && self.sticks() {
            return true;
        }
        if is_free && self.is_in_vessel(next) {
            *p = next;
        }
        false
    }

    fn is_in_vessel(&self, p: Vec3) -> bool {
        self.dla.vessel.is_none_or(|width| {
            p.y > -0.5 && [p.x, p.z].iter().all(|along| (-0.5..width - 0.5).contains(along))
        })
    }

    /// `p` mirrored back into the vessel, and on the lattice moved to the nearest site.
    #[inline]
    fn settled(&self, mut p: Vec3) -> Vec3 {
        if let Some(width) = self.dla.vessel {
            let mirrored = |along: f64| {
                (width - ((along + 0.5).rem_euclid(2.0 * width) - width).abs())
                    .clamp(1e-9, width - 1e-9)
                    - 0.5
            };
            p.x = mirrored(p.x);
            p.z = if D == 3 { mirrored(p.z) } else { 0.0 };
        }
        if self.dla.on_lattice { Vec3::new(p.x.round(), p.y.round(), p.z.round()) } else { p }
    }

    /// A unit vector, all directions alike.
    #[inline]
    fn direction(&mut self) -> Vec3 {
        loop {
            match self.directions.pop() {
                Some(direction) => return direction,
                None => self.draw_directions(),
            }
        }
    }

    /// Refills `directions` by von Neumann's method in 2D and Marsaglia's in 3D. Both reject some
    /// samples, which a whole batch can do without a branch for each.
    #[inline(never)]
    fn draw_directions(&mut self) {
        let mut in_disc = [(0.0, 0.0); DIRECTIONS];
        let mut kept = 0;
        for _ in 0..DIRECTIONS {
            let bits = self.stream.bits();
            let [u, v] =
                [bits, bits >> 32].map(|half| (f64::from(half as i32) + 0.5) / 2f64.powi(31));
            in_disc[kept] = (u, v);
            kept += usize::from(u * u + v * v < 1.0);
        }
        self.directions.extend(in_disc[..kept].iter().map(|&(u, v)| {
            let square = u * u + v * v;
            if D == 2 {
                return Vec3::new(u * u - v * v, 2.0 * u * v, 0.0) * square.recip();
            }
            let scale = 2.0 * (1.0 - square).sqrt();
            Vec3::new(u * scale, v * scale, 1.0 - 2.0 * square)
        }));
    }

    /// A random starting place at the height `launch`.
    fn launched(&mut self, launch: f64) -> Vec3 {
        let p = match self.dla.vessel {
            None => self.direction() * launch,
            Some(width) => Vec3::new(
                self.stream.between(0.0, width) - 0.5,
                launch,
                self.stream.between(0.0, width) - 0.5,
            ),
        };
        self.settled(p)
    }

    /// Where a walker at `p` first comes back to the launch circle, sphere, line or plane.
    fn returned(&mut self, p: Vec3, launch: f64) -> Vec3 {
        let height = self.height(p);
        let random = self.direction();
        let back = if self.dla.vessel.is_some() {
            // The first hit on a plane is distributed like that of a straight ray.
            let drop = height - launch;
            p + Vec3 { y: 0.0, ..random } * (drop / random.y.abs().max(1e-9)) - UP * drop
        } else if D == 2 {
            // The Poisson kernel is the uniform distribution seen through a Möbius map.
            let a = launch / height;
            let u = random.flat();
            let hit: Point = p.flat() * a * (u + a) / (u * a + 1.0);
            Vec3::new(hit.re, hit.im, 0.0)
        } else if self.stream.unit() > launch / height {
            // In space a walker may never come back, and a new one takes its place.
            random * launch
        } else {
            let distance =
                self.stream.between((height + launch).recip(), (height - launch).recip()).recip();
            let cosine =
                (height * height + launch * launch - distance * distance) / (2.0 * height * launch);
            let aside = p.cross(random);
            p * (cosine * launch / height)
                + aside
                    * ((1.0 - cosine * cosine).max(0.0).sqrt() * launch
                        / aside.length().max(1e-300))
        };
        self.settled(back)
    }
}
