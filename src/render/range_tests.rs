//! Scenes drawn at random from every family's declared ranges: each is explained or drawn, can be
//! stopped, and is stored without loss.

use std::{
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use super::{Image, Samples};
use crate::{
    error::Result,
    families,
    figure::random::{RandomKey, Stream},
    geometry::Size,
    job::Job,
    parameter::{Kind, Parameter},
    scene::{STYLE, Scene, view::ANGLES},
};

const SCENES_PER_FAMILY: u64 = 40;
/// Valid scenes may take minutes, so each is canceled after this. Nothing is asserted of the time.
const PATIENCE: Duration = Duration::from_millis(60);

fn pick<T: Copy>(items: &[T], stream: &mut Stream) -> T {
    items[stream.below(items.len())]
}

/// An end of the range, or a number of any order of magnitude within it.
fn number_between(least: f64, most: f64, stream: &mut Stream) -> f64 {
    match stream.below(6) {
        0 => least,
        1 => most,
        2 => stream.between(least, most),
        _ if least > 0.0 => stream.between(least.ln(), most.ln()).exp().clamp(least, most),
        _ => pick(&[least, most], stream) * stream.unit().powi(4),
    }
}

fn numbers(count: usize, stream: &mut Stream) -> String {
    let size = pick(&[0.4, 0.4, 0.7, 1.0, 1e-9, 1e9], stream);
    let numbers = (0..count).map(|_| format!("{:e}", size * stream.between(-1.0, 1.0)));
    numbers.collect::<Vec<_>>().join(" ")
}

/// The default of a text with some of its characters replaced, or joined, by others of it.
fn garbled(default: &str, stream: &mut Stream) -> String {
    let alphabet: Vec<char> = default.chars().chain("F|+f".chars()).collect();
    let mut text: Vec<char> = default.chars().collect();
    for _ in 0..stream.below(4) {
        let place = text.len() - stream.below(text.len() / 2 + 1);
        text.insert(place, pick(&alphabet, stream));
    }
    text.into_iter().collect()
}

fn value_of(parameter: &Parameter, stream: &mut Stream) -> String {
    if parameter.auto.is_some() && stream.below(4) == 0 {
        return "auto".into();
    }
    match &parameter.kind {
        Kind::Integer(range) | Kind::Count(range) => {
            let number = number_between(*range.start() as f64, *range.end() as f64, stream);
            format!("{number:.0}")
        }
        Kind::Number { range, .. } | Kind::Angle { range, .. } => {
            format!("{:e}", number_between(*range.start(), *range.end(), stream))
        }
        Kind::Toggle => pick(&["true", "false"], stream).into(),
        Kind::Choice(names) => pick(names, stream).into(),
        Kind::Text { suggestions, .. } if !suggestions.is_empty() => {
            pick(suggestions, stream).into()
        }
        Kind::Text { .. } | Kind::Lines { .. } | Kind::Constants { .. } => {
            garbled(parameter.default, stream)
        }
        Kind::Complex => numbers(2, stream),
        Kind::Numbers => numbers(1 + stream.below(34), stream),
        Kind::Rows { lengths, .. } => {
            let length = pick(lengths, stream);
            let rows = (0..=stream.below(5)).map(|_| numbers(length, stream));
            rows.collect::<Vec<_>>().join("; ")
        }
    }
}

fn random_scene(mut scene: Scene, stream: &mut Stream) -> Scene {
    let own = scene.family().parameters.iter().map(|parameter| ("", parameter));
    let style = STYLE.iter().map(|parameter| ("style.", parameter));
    let angles = ANGLES.iter().map(|(parameter, _)| ("view.", parameter));
    for (table, parameter) in own.chain(style).chain(angles) {
        if stream.below(if table.is_empty() { 2 } else { 5 }) != 0 {
            continue;
        }
        let value = value_of(parameter, stream);
        let outcome = scene.set(&format!("{table}{}", parameter.key), &value);
        let is_text = matches!(
            parameter.kind,
            Kind::Text { .. } | Kind::Lines { .. } | Kind::Constants { .. }
        );
        let may_be_refused = is_text || parameter.key == "stretch";
        assert!(outcome.is_ok() || may_be_refused, "{}={value}: {outcome:?}", parameter.key);
    }
    if stream.below(3) == 0 {
        let height = format!("1e{}", pick(&[-10_000, -300, -14, -6, -1, 5, 100], stream));
        scene.set("view.height", &height).unwrap();
        scene.set("view.y", pick(&["0", "auto", "0.25", "-1e100"], stream)).unwrap();
    }
    scene.set_seed(stream.bits());
    scene
}

/// Draws the scene, and cancels that if it goes on.
fn drawn(scene: &Scene, size: Size) -> Result<Image> {
    let job = Job::default();
    thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        let watched = job.clone();
        scope.spawn(move || {
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                watched.cancel();
            }
        });
        Image::new(scene, size, Samples::default(), &job)
    })
}

#[test]
fn every_scene_in_the_declared_ranges_is_drawn_or_explained() {
    let size = Size::new(24, 16);
    for (index, family) in (0..).zip(families::ALL) {
        let mut accepted = 0;
        for case in 0..SCENES_PER_FAMILY {
            let mut stream = RandomKey::new(index).child(case).stream();
            let scene = random_scene(Scene::new(family), &mut stream);
            // Shown only if the test fails.
            println!("{scene:?}");
            if let Ok(theory) = scene.theory() {
                let dimension = theory.dimension.map_or(0.0, |dimension| dimension.value);
                assert!((0.0..=3.0).contains(&dimension), "D = {dimension}");
                assert!(!format!("{theory:?}").contains("NaN"), "{theory:?}");
                assert_eq!(Scene::from_toml(&scene.to_toml()).unwrap(), scene);
                accepted += 1;
            }
            match drawn(&scene, size) {
                Ok(image) => assert_eq!(image.rgba().len(), 4 * size.area()),
                Err(error) if error.is_canceled() => {}
                Err(error) => {
                    let mut keys = family.parameters.iter().map(|parameter| parameter.key);
                    let has_place =
                        keys.any(|key| error.is_at_key(key)) || error.is_at_key("style.line_width");
                    assert!(has_place && error.explanation().contains("; "), "{error}");
                }
            }
        }
        assert!(accepted >= SCENES_PER_FAMILY / 3, "{}: only {accepted} were valid", family.name);
    }
}
