//! The notation of *The Algorithmic Beauty of Plants*: arguments, conditions, contexts, probabilities,
//! and a turtle in space.
//!
//! Equal letters need not grow alike, so the word is built. The rows are
//! compiled (`system`), the word is rewritten (`rewriter`), and the `turtle` leaves a `skeleton` that
//! is drawn as a `plant`. Time and memory follow the word's length.

mod command;
mod context;
mod doubts;
mod forecast;
mod look;
mod painter;
mod plant;
mod rewriter;
mod skeleton;
mod symbol;
mod system;
#[cfg(test)]
mod tests;
mod theory;
mod turtle;
mod word;

use std::sync::Arc;

use self::{
    command::Command,
    forecast::LengthForecast,
    plant::Plant,
    rewriter::{MAX_MODULES, Rewriter},
    skeleton::Skeleton,
    system::ParametricSystem,
    turtle::TurtleSettings,
};
use super::{DEPTH, THICKNESS, dialect, no_symbol_draws};
use crate::{
    error::{Error, Result},
    figure::{Detail, Facts, Figure, Recipe, Theory, abilities::Depths, amount},
    job::Job,
    parameter::{Constant, Values},
};

/// The recipe for the drawing of a parametric system.
pub struct Parametric {
    system: ParametricSystem,
    settings: TurtleSettings,
    depth: usize,
    values: Values,
    /// What made `auto` choose this dialect.
    reason: Option<String>,
}

/// The constants that the rules use, by name; none if they are plain, or have a mistake.
pub fn constants(values: &Values) -> Vec<Constant> {
    let mut constants = system_of(values).map_or(Vec::new(), |system| system.constants);
    constants.sort_by(|a, b| a.name.cmp(&b.name));
    constants
}

pub fn is_in_space(values: &Values) -> bool {
    system_of(values).is_some_and(|system| {
        TurtleSettings::new(values, &system).is_ok_and(|settings| settings.is_in_space)
    })
}

fn system_of(values: &Values) -> Option<ParametricSystem> {
    if !dialect::is_parametric(values) {
        return None;
    }
    ParametricSystem::new(values).ok()
}

impl Parametric {
    pub fn new(values: &Values, reason: Option<String>) -> Result<Self> {
        let system = ParametricSystem::new(values)?;
        system.constants.iter().try_for_each(Constant::check_is_real)?;
        let settings = TurtleSettings::new(values, &system)?;
        Ok(Self { system, settings, depth: values.count(&DEPTH), values: values.clone(), reason })
    }

    fn trace(&self, rewriter: &mut Rewriter, job: &Job) -> Result<Skeleton> {
        rewriter.interpreted(|word| turtle::trace(&self.system, word, self.settings, job))
    }

    /// The shapes that it has at each depth up to `deepest`, for as long as its words are short.
    fn first_shape_counts(&self, deepest: usize) -> impl Iterator<Item = usize> {
        const SHORT: usize = 300_000;
        let job = Job::default();
        let mut rewriter = Rewriter::new(&self.system, 1, SHORT, &job);
        (0..=deepest).map_while(move |depth| {
            rewriter.step_to(depth).ok()?;
            Some(self.trace(&mut rewriter, &job).ok()?.shape_count())
        })
    }

    /// Refuses at once a word that can be foreseen to be too long.
    fn check_length(&self) -> Result<()> {
        let length = |forecast: &LengthForecast| forecast.modules.max(forecast.arguments);
        let forecasts = LengthForecast::by_depth(&self.system, self.depth);
        let Some(too_deep) =
            forecasts.iter().position(|forecast| length(forecast) > MAX_MODULES as f64)
        else {
            return Ok(());
        };
        let longest = forecasts.iter().map(length).fold(0.0, f64::max);
        let cause = format!(
            "the word would have {} modules or arguments, and the limit is {MAX_MODULES}",
            amount(longest)
        );
        Err(DEPTH.error(cause, format!("lower it to {}", too_deep.saturating_sub(1))))
    }

    fn nothing_drawn(&self) -> Error {
        if self.system.has(|command| matches!(command, Command::Draw | Command::OpenPolygon)) {
            return DEPTH.error(format!("nothing is drawn at depth {}", self.depth), "change it");
        }
        no_symbol_draws()
    }

    fn seconds_to_build(&self) -> f64 {
        let modules = LengthForecast::by_depth(&self.system, self.depth)
            .pop()
            .map_or(0.0, |last| last.modules);
        // A word that is far too long is refused at once.
        if modules <= MAX_MODULES as f64 { 3e-8 * modules } else { 0.0 }
    }
}

impl Recipe for Parametric {
    fn facts(&self) -> Facts {
        Facts {
            is_random: self.system.is_stochastic(),
            is_3d: self.settings.is_in_space,
            seconds_to_build: self.seconds_to_build(),
            remark: self
                .reason
                .as_ref()
                .map(|reason| format!("dialect parametric, for its {reason}")),
            ..Facts::new(Detail::Stages(&DEPTH))
        }
    }

    fn theory(&self) -> Theory {
        theory::theory(self)
    }

    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>> {
        self.check_length()?;
        let mut rewriter = Rewriter::new(&self.system, seed, MAX_MODULES, job);
        rewriter.step_to(self.depth)?;
        let skeleton = self.trace(&mut rewriter, job)?;
        drop(rewriter);
        if skeleton.shape_count() == 0 {
            return Err(self.nothing_drawn());
        }
        let thickness = self.values.number_or_auto(&THICKNESS).map(|percent| percent / 100.0);
        Ok(Arc::new(Plant::new(skeleton, &self.system, self.settings.is_in_space, thickness)?))
    }

    fn warning(&self) -> Option<String> {
        doubts::first(&self.system, &self.values)
    }

    fn depths(&self) -> Option<&dyn Depths> {
        Some(self)
    }
}

impl Depths for Parametric {
    fn first_drawn(&self) -> usize {
        let first = self.first_shape_counts(self.depth).position(|shapes| shapes > 0);
        first.unwrap_or(0)
    }

    /// The first depth at which it has its most shapes, short of a few thousand.
    fn suitable(&self) -> Option<usize> {
        const MAX_SHAPES: usize = 6000;
        const DEEPEST: usize = 30;
        let mut best = None;
        let mut most = 0;
        for (depth, shapes) in self.first_shape_counts(DEEPEST).enumerate() {
            if shapes > most && (shapes <= MAX_SHAPES || best.is_none()) {
                best = Some(depth);
                most = shapes;
            }
        }
        best
    }
}
