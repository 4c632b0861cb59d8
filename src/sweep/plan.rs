//! The values that a sweep goes through, and the scene of each frame.

use std::{f64::consts::LOG2_10, path::Path, str::FromStr};

use super::variation::{MAX_FRAMES, Variation, too_many};
use crate::{
    error::{Error, Place, Result, excerpt, printable},
    figure::Detail,
    files::open,
    geometry::{Frame, Size, Viewport},
    job::Job,
    scene::Scene,
};

/// The pace and the least length of a zoom whose steps are not given.
const FRAMES_AN_OCTAVE: f64 = 16.0;
const MIN_ZOOM_FRAMES: usize = 100;

/// How the values of several variations make frames.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pairing {
    /// The last variation changes fastest.
    EveryCombination,
    /// The first values of all make the first frame, and so on.
    InStep,
}

/// The values of each frame of a sweep.
#[derive(Debug, Clone)]
pub struct Plan {
    base: Scene,
    axes: Vec<(Variation, Vec<String>)>,
    /// Whether `--steps` divides its ranges, which otherwise go by whole numbers.
    has_steps: bool,
    pairing: Pairing,
}

impl Plan {
    /// Checks every value, so that a long sweep does not fail at its end.
    pub fn new(
        base: Scene,
        variations: &[Variation],
        steps: Option<usize>,
        pairing: Pairing,
    ) -> Result<Self> {
        if steps.is_some_and(|steps| !(1..=MAX_FRAMES).contains(&steps)) {
            return Err(
                Error::new("the steps are out of range").cure(format!("use 1 to {MAX_FRAMES}"))
            );
        }
        let ranges = variations.iter().filter(|variation| variation.ends().is_some());
        let divided = ranges.map(|variation| variation.range_kind(&base)).min();
        let with_values = |variation: &Variation| {
            let kind = variation.range_kind(&base);
            let steps = steps.filter(|_| pairing == Pairing::InStep || Some(kind) == divided);
            let mut values = variation
                .values(kind, steps)
                .map_err(|error| error.at_key(excerpt(&variation.key)))?;
            // Whole numbers repeat where a range has more steps than values.
            if pairing == Pairing::EveryCombination && variation.ends().is_some() {
                values.dedup();
            }
            Ok((variation.clone(), values))
        };
        let axes = variations.iter().map(with_values).collect::<Result<_>>()?;
        let plan = Self { base, axes, has_steps: steps.is_some(), pairing };
        plan.check_length()?;
        for axis in 0..plan.axes.len() {
            for value in 0..plan.axes[axis].1.len() {
                plan.scene(value * plan.stride(axis))?;
            }
        }
        Ok(plan)
    }

    fn check_length(&self) -> Result<()> {
        let counts = || self.axes.iter().map(|(variation, values)| (&variation.key, values.len()));
        let frames = match self.pairing {
            Pairing::EveryCombination => counts().map(|(_, count)| count as f64).product(),
            Pairing::InStep if counts().any(|(_, count)| count != self.len()) => {
                let each: Vec<String> =
                    counts().map(|(key, count)| format!("{count} of `{}`", excerpt(key))).collect();
                return Err(Error::new(format!(
                    "to move together the keys need as many values each, but there are {}",
                    each.join(" and ")
                ))
                .cure("give lists of one length, or ranges and their number of steps"));
            }
            Pairing::InStep => self.len() as f64,
        };
        if frames > MAX_FRAMES as f64 { Err(too_many()) } else { Ok(()) }
    }

    /// For how many frames each value of one variation lasts.
    fn stride(&self, axis: usize) -> usize {
        match self.pairing {
            Pairing::EveryCombination => {
                self.axes[axis + 1..].iter().map(|(_, values)| values.len()).product()
            }
            Pairing::InStep => 1,
        }
    }

    /// A zoom from a view of the whole figure down to the scene's own, in frames of this shape.
    /// Without `steps`, it goes at a pace that is easy to watch.
    pub fn zoom_to_view(scene: Scene, size: Size, steps: Option<usize>, job: &Job) -> Result<Self> {
        let end = scene.viewport(size, 1.0, job)?;
        let whole = scene.fitted_frame(&*scene.figure(job)?);
        // The center stays where it will end, so the first frame must reach the figure's far side.
        let to_screen = end.orientation.to_plane().inverse();
        let away = to_screen.linear(whole.center() - end.frame.center());
        let height = whole.height + (2.0 * away.im.abs()).into();
        let width = whole.width.map(|width| width + (2.0 * away.re.abs()).into());
        let start = Viewport { frame: Frame { height, width, ..whole }, ..end.clone() };
        let octaves = (start.height() / end.height()).log10() * LOG2_10;
        if octaves < 1.0 {
            return Err(Error::new("a film ends at this view, which is hardly magnified")
                .cure("zoom in first, or type a sweep"));
        }
        let usual = ((octaves * FRAMES_AN_OCTAVE) as usize).clamp(MIN_ZOOM_FRAMES, MAX_FRAMES);
        let spec = format!("{}..{}", start.height(), end.height());
        let height = Variation { key: "view.height".into(), spec };
        Self::new(scene, &[height], steps.or(Some(usual)), Pairing::EveryCombination)
    }

    pub fn len(&self) -> usize {
        self.axes.first().map_or(1, |(_, values)| values.len() * self.stride(0))
    }

    /// Whether the frames differ only in the height of their view, which steps by one ratio.
    pub fn is_zoom(&self) -> bool {
        let mut varied = self.axes.iter().filter(|(_, values)| values.len() > 1);
        let is_height =
            |variation: &Variation| variation.is("view.height") && variation.ends().is_some();
        self.has_steps
            && varied.next().is_some_and(|(first, _)| is_height(first))
            && varied.next().is_none()
    }

    /// How many frames make a row, if several variations are combined.
    pub fn row_length(&self) -> Option<usize> {
        let [_, .., (_, values)] = &self.axes[..] else { return None };
        (self.pairing == Pairing::EveryCombination).then_some(values.len())
    }

    /// The key and value of each variation in a frame.
    pub fn settings(&self, index: usize) -> Vec<(&str, &str)> {
        let setting = |axis: usize| {
            let (variation, values) = &self.axes[axis];
            (variation.key.as_str(), values[index / self.stride(axis) % values.len()].as_str())
        };
        (0..self.axes.len()).map(setting).collect()
    }

    /// A frame's values, as a caption or the place of an error.
    pub fn label(&self, index: usize) -> String {
        let part = |(key, value): (&str, &str)| {
            if key == "scene" { value.into() } else { format!("{key} = {value}") }
        };
        printable(&self.settings(index).into_iter().map(part).collect::<Vec<String>>().join(", "))
    }

    /// The scene of a frame.
    pub fn scene(&self, index: usize) -> Result<Scene> {
        let make = || {
            let (scenes, settings): (Vec<_>, Vec<_>) =
                self.settings(index).into_iter().partition(|(key, _)| *key == "scene");
            let mut scene = match scenes.last() {
                Some((_, name)) => open::open(Path::new(name), None)?.scene,
                None => self.base.clone(),
            };
            for (key, value) in settings {
                open::set(&mut scene, key, value)?;
            }
            // A field's figure remembers its last view, which would tie a frame to the one before.
            if let Detail::Precision(_) = scene.detail()? {
                scene.forget_figure();
            }
            Ok(scene)
        };
        make().map_err(|error: Error| error.at(Place::named(excerpt(&self.label(index)))))
    }
}

/// The share `I/N` of a sweep that one process does: every Nth frame, from the Ith.
#[derive(Debug, Clone, Copy)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    pub fn holds(self, index: usize) -> bool {
        index % self.count + 1 == self.number
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text
            .split_once('/')
            .map(|(number, count)| (number.trim().parse(), count.trim().parse()))
        {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { number, count })
            }
            _ => {
                Err(Error::new("this is not a shard")
                    .cure("write I/N with I from 1 to N, such as 2/8"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::presets;

    fn labels(variations: &[&str], steps: Option<usize>) -> Result<Vec<String>> {
        values_of("dla", variations, steps, Pairing::EveryCombination)
    }

    fn values_of(
        preset: &str,
        variations: &[&str],
        steps: Option<usize>,
        pairing: Pairing,
    ) -> Result<Vec<String>> {
        let variations: Vec<Variation> =
            variations.iter().map(|text| text.parse().unwrap()).collect();
        let plan = Plan::new(presets::named(preset).unwrap(), &variations, steps, pairing)?;
        Ok((0..plan.len())
            .map(|index| {
                plan.settings(index).iter().map(|(_, value)| *value).collect::<Vec<_>>().join(" ")
            })
            .collect())
    }

    #[test]
    fn steps_divide_the_real_range_and_leave_the_seeds_whole() {
        let study = labels(&["stickiness=0.1..0.3", "seed=2..1"], Some(3)).unwrap();
        assert_eq!(study, ["0.1 2", "0.1 1", "0.2 2", "0.2 1", "0.3 2", "0.3 1"]);
        assert_eq!(labels(&["particles=10..20"], Some(4)).unwrap(), ["10", "13", "17", "20"]);
    }

    #[test]
    fn variations_in_step_all_take_the_steps_and_a_complex_one_goes_straight() {
        let together =
            |variations, steps| values_of("basilica", variations, steps, Pairing::InStep);
        assert_eq!(
            together(&["c=-1..0.5-0.6i", "view.height=4..0.25", "power=2..3"], Some(3)).unwrap(),
            ["-1+0i 4 2", "-0.25-0.3i 1 3", "0.5-0.6i 0.25 3"]
        );
        let uneven = together(&["power=2..4", "seed=1,2"], None).unwrap_err();
        assert!(uneven.cause().ends_with("3 of `power` and 2 of `seed`"), "{uneven}");
    }

    #[test]
    fn heights_step_geometrically_at_any_depth() {
        assert_eq!(
            labels(&["view.height=3..3e-900"], Some(4)).unwrap(),
            ["3", "3e-300", "3e-600", "3e-900"]
        );
    }

    #[test]
    fn a_bad_value_is_refused_before_any_work() {
        assert!(
            labels(&["stickiness=1,2"], None)
                .unwrap_err()
                .to_string()
                .starts_with("stickiness = 2:")
        );
        assert!(labels(&["stickiness=0.1..1"], None).unwrap_err().to_string().contains("--steps"));
    }
}
