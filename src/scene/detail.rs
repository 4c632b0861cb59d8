//! More or less detail, with the figure kept in place.

use super::Scene;
use crate::{
    error::Result,
    figure::{Detail, Facts},
    geometry::direction,
    parameter::{Kind, Step, Value, canonical, number},
};

impl Scene {
    /// The parameter that `[` and `]` step, and how the figure grows.
    pub(crate) fn detail(&self) -> Result<Detail> {
        Ok(self.facts()?.detail)
    }

    /// The value of the detail parameter; none for `auto`.
    pub(crate) fn detail_level(&self) -> Option<i64> {
        match self.parameters.get(self.detail().ok()?.parameter()) {
            Value::Integer(level) => Some(*level),
            _ => None,
        }
    }

    /// Whether the detail is a depth, which rises by one at a time, rather than a count of
    /// points or iterations.
    pub(crate) fn has_depth(&self) -> bool {
        self.detail().is_ok_and(|detail| matches!(detail.parameter().kind, Kind::Integer(_)))
    }

    /// Whether `key`, as `--set` takes it, picks one stage of the figure.
    pub(crate) fn is_stage_key(&self, key: &str) -> bool {
        let key = canonical(key);
        let found = self.parameters.find(key.strip_prefix("parameters.").unwrap_or(&key));
        found.is_some_and(|(parameter, _)| parameter.picks_stage)
    }

    /// Steps the detail, unless it is at the end of its range. `auto` steps on from `auto_level`,
    /// the level that the last picture chose for it, if that is known.
    pub(crate) fn step_detail(&mut self, step: Step, auto_level: Option<u64>) -> Result<()> {
        let parameter = self.detail()?.parameter();
        let now = match (self.parameters.get(parameter), auto_level) {
            (Value::Auto, Some(level)) => Value::Integer(level as i64),
            (value, _) => value.clone(),
        };
        match parameter.step(&now, step) {
            Some(next) => self.set_detail(next),
            None => Ok(()),
        }
    }

    /// Sets the detail parameter. Where that turns the figure, as each depth turns the dragon, a
    /// view that is not fitted turns with it.
    pub(crate) fn set_detail(&mut self, value: Value) -> Result<()> {
        let &Facts { detail, nesting: before, .. } = self.facts()?;
        self.set_parameter(detail.parameter(), value)?;
        let (Some(mut frame), Some(from), Some(to)) =
            (self.view.frame(), before, self.facts()?.nesting)
        else {
            return Ok(());
        };
        let turn = to.bearing - from.bearing;
        if turn.abs() > 1e-11 {
            let center = frame.center() * direction(turn);
            frame.x = center.re.into();
            frame.y = center.im.into();
            self.view.set_frame(frame);
            self.view.orientation.rotation = number::wrapped(self.view.orientation.rotation - turn);
        }
        Ok(())
    }

    /// Sets the depth at which a view magnified `magnification` times is as detailed as the whole
    /// figure is at `base_depth`. Does nothing to a figure that is not self-similar.
    pub(crate) fn follow_zoom(&mut self, base_depth: i64, magnification: f64) -> Result<()> {
        let facts = self.facts()?;
        let (Some(nesting), Kind::Integer(depths)) =
            (facts.nesting, &facts.detail.parameter().kind)
        else {
            return Ok(());
        };
        // Doubles resolve nothing beyond this, so more depth would only cost time.
        let deeper = magnification.clamp(1.0, 1e14).log(nesting.ratio).round() as i64;
        self.set_detail(Value::Integer((base_depth + deeper).min(*depths.end())))
    }
}

#[cfg(test)]
mod tests {
    use crate::{
        figure::testing::{lens, shapes},
        geometry::{Point, Size},
        job::Job,
        scene::{Scene, presets},
    };

    fn corners_on_screen(scene: &Scene) -> Vec<Point> {
        let job = Job::default();
        let lens = lens(&scene.viewport(Size::new(400, 400), 1.0, &job).unwrap());
        let corners =
            shapes(&*scene.figure(&job).unwrap(), &lens).into_iter().map(|segment| segment[0]);
        corners.filter(|&p| lens.sees(p, 0.0)).map(|p| lens.to_pixels(p)).collect()
    }

    #[test]
    fn a_deeper_dragon_keeps_the_corners_of_the_shallower_in_place() {
        let mut scene = presets::named("dragon").unwrap();
        for (key, value) in [("view.x", "-0.3"), ("view.y", "0.2"), ("view.height", "0.2")] {
            scene.set(key, value).unwrap();
        }
        let before = corners_on_screen(&scene);
        scene.follow_zoom(12, 3.0).unwrap();
        let after = corners_on_screen(&scene);
        assert!(scene.detail_level() == Some(15) && before.len() > 50);
        assert!(before.iter().all(|old| after.iter().any(|new| (new - old).norm() < 1e-6)));
    }
}
