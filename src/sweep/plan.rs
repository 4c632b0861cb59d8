//! The values that a sweep goes through, and the scene of each frame.

use std::{f64::consts::LOG2_10, path::Path, str::FromStr};

use crate::{
    error::{Error, Place, Result, excerpt, printable},
    figure::Detail,
    files::open,
    geometry::{Frame, Size, Viewport, Wide},
    job::Job,
    parameter::{Kind, canonical, number},
    scene::Scene,
};

const MAX_FRAMES: usize = 100_000;
/// The pace and the least length of a zoom whose steps are not given.
const FRAMES_AN_OCTAVE: f64 = 16.0;
const MIN_ZOOM_FRAMES: usize = 100;

/// One `--vary KEY=SPEC`, where SPEC is a list `a,b,c` or a range `a..b`. The key `scene` lists
/// whole scenes.
#[derive(Debug, Clone)]
pub struct Variation {
    pub key: String,
    spec: String,
}

impl FromStr for Variation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (key, spec) = text
            .split_once('=')
            .ok_or_else(|| Error::new("it has no `=`").cure("write it like depth=0..5"))?;
        Ok(Self { key: key.trim().into(), spec: spec.trim().into() })
    }
}

/// The kind of number that a range runs over. Of the kinds that a sweep has, `--steps` divides only
/// the ranges of the one that is listed first here.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RangeKind {
    Real,
    Whole,
    Seeds,
}

impl Variation {
    fn is(&self, key: &str) -> bool {
        canonical(&self.key) == key
    }

    /// The two ends, if the values are given as a range.
    fn ends(&self) -> Option<(&str, &str)> {
        // Scenes and palettes may be paths, in which `..` is a folder.
        if self.is("scene") || self.spec.contains("../") {
            return None;
        }
        let (from, to) = self.spec.split_once("..")?;
        Some((from, to.trim_start_matches('=')))
    }

    fn range_kind(&self, scene: &Scene) -> RangeKind {
        match scene
            .parameters()
            .find(self.key.trim_start_matches("parameters."))
            .map(|(parameter, _)| &parameter.kind)
        {
            Some(Kind::Integer(_) | Kind::Count(_)) => RangeKind::Whole,
            _ if self.is("seed") => RangeKind::Seeds,
            _ => RangeKind::Real,
        }
    }

    fn values(&self, kind: RangeKind, steps: Option<usize>) -> Result<Vec<String>> {
        let Some((from, to)) = self.ends() else {
            // Semicolons leave the commas to mark decimals.
            let between = if self.spec.contains(';') { ';' } else { ',' };
            return Ok(self.spec.split(between).map(|value| value.trim().to_owned()).collect());
        };
        let Some(steps) = steps else { return whole_range(from, to) };
        let shares = (0..steps).map(|step| step as f64 / (steps - 1).max(1) as f64);
        if self.is("view.height") || self.is("view.width") {
            let [from, to] = [from, to].map(|end| number::decimal(end).map(|end| end.to_wide()));
            return geometric(from?, to?, shares);
        }
        let read = if self.spec.contains(['π', '°']) || self.spec.contains("pi") {
            number::degrees
        } else {
            number::parse
        };
        let (from, to) = (read(from)?, read(to)?);
        let values = shares.map(|share| from * (1.0 - share) + to * share);
        let mut values: Vec<String> = values
            .map(|value| {
                number::format(if kind == RangeKind::Real {
                    number::tidied(value)
                } else {
                    value.round()
                })
            })
            .collect();
        values.dedup();
        Ok(values)
    }
}

fn whole_range(from: &str, to: &str) -> Result<Vec<String>> {
    let whole = |end| {
        number::whole(end).map_err(|error| error.cure("give whole numbers, or add --steps N"))
    };
    let (from, to) = (whole(from)?, whole(to)?);
    if from.abs_diff(to) >= MAX_FRAMES as u128 {
        return Err(too_many());
    }
    Ok((0..=from.abs_diff(to) as i128)
        .map(|step| (from + step * (to - from).signum()).to_string())
        .collect())
}

/// Sizes between `from` and `to` that grow or shrink by a constant ratio.
fn geometric(from: Wide, to: Wide, shares: impl Iterator<Item = f64>) -> Result<Vec<String>> {
    if from <= Wide::ZERO || to <= Wide::ZERO {
        return Err(Error::new("a view's size must be positive").cure("write it like 3..1e-6"));
    }
    let doublings = (to / from).log10() * LOG2_10;
    let size = |share: f64| {
        from * Wide::new((doublings * share).fract().exp2(), (doublings * share) as i32)
    };
    Ok(shares.map(|share| format!("{:.7}", size(share))).collect())
}

fn too_many() -> Error {
    Error::new(format!("that makes over {MAX_FRAMES} frames"))
        .cure("narrow the ranges, or lower --steps")
}

/// Every combination of the variations' values; the last varies fastest.
#[derive(Debug, Clone)]
pub struct Plan {
    base: Scene,
    axes: Vec<(Variation, Vec<String>)>,
    /// Whether `--steps` divides its ranges, which otherwise go by whole numbers.
    has_steps: bool,
}

impl Plan {
    /// Checks every value, so that a long sweep does not fail at its end.
    pub fn new(base: Scene, variations: &[Variation], steps: Option<usize>) -> Result<Self> {
        if steps.is_some_and(|steps| !(1..=MAX_FRAMES).contains(&steps)) {
            return Err(
                Error::new("the steps are out of range").cure(format!("use 1 to {MAX_FRAMES}"))
            );
        }
        let ranges = variations.iter().filter(|variation| variation.ends().is_some());
        let divided = ranges.map(|variation| variation.range_kind(&base)).min();
        let with_values = |variation: &Variation| {
            let kind = variation.range_kind(&base);
            let steps = if Some(kind) == divided { steps } else { None };
            let values = variation.values(kind, steps);
            Ok((variation.clone(), values.map_err(|error| error.at_key(excerpt(&variation.key)))?))
        };
        let axes = variations.iter().map(with_values).collect::<Result<_>>()?;
        let plan = Self { base, axes, has_steps: steps.is_some() };
        if plan.axes.iter().map(|(_, values)| values.len() as f64).product::<f64>()
            > MAX_FRAMES as f64
        {
            return Err(too_many());
        }
        let mut stride = 1;
        for (_, values) in plan.axes.iter().rev() {
            for value in 0..values.len() {
                plan.scene(value * stride)?;
            }
            stride *= values.len();
        }
        Ok(plan)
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
        Self::new(scene, &[Variation { key: "view.height".into(), spec }], steps.or(Some(usual)))
    }

    pub fn len(&self) -> usize {
        self.axes.iter().map(|(_, values)| values.len()).product()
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

    /// How many frames make a row, if there are several variations.
    pub fn row_length(&self) -> Option<usize> {
        let [_, .., (_, values)] = &self.axes[..] else { return None };
        Some(values.len())
    }

    /// The key and value of each variation in a frame.
    pub fn settings(&self, mut index: usize) -> Vec<(&str, &str)> {
        let mut settings = Vec::new();
        for (variation, values) in self.axes.iter().rev() {
            settings.insert(0, (variation.key.as_str(), values[index % values.len()].as_str()));
            index /= values.len();
        }
        settings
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
        let variations: Vec<Variation> =
            variations.iter().map(|text| text.parse().unwrap()).collect();
        let plan = Plan::new(presets::named("dla").unwrap(), &variations, steps)?;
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
