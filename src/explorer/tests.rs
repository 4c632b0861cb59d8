//! The explorer driven by keys, with no terminal: what it shows, and that nothing panics it.

mod export;
mod forms;
mod steering;
mod style;

use std::{
    sync::{
        Arc,
        mpsc::{Receiver, channel},
    },
    time::{Duration, Instant},
};

use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use ratatui::layout::{Position, Size};

use super::{
    Explorer, Startup, action::Action, background::BackgroundWork, bindings::bindings,
    dialogs::Dialog, document::DepthMode,
};
use crate::{
    geometry::Viewport,
    scene::{Scene, presets},
    terminal::{
        capabilities::Capabilities,
        event::{Direction, Event, Gesture, Key},
        screen,
    },
};

/// An explorer without a terminal, to which a test sends keys.
struct Driver {
    explorer: Explorer,
    woken: Receiver<()>,
}

impl Driver {
    fn new(start: Startup) -> Self {
        let (bell, woken) = channel();
        let wake = Arc::new(move || bell.send(()).unwrap_or_default());
        let explorer =
            Explorer::new(start, Capabilities::given("NO_COLOR=1"), Size::new(80, 24), wake);
        Self { explorer, woken }
    }

    fn at(preset: &str) -> Self {
        Self::new(Startup::scene(presets::named(preset).unwrap(), Vec::new()))
    }

    /// Arrows stand for their keys, and `⎋` for Esc. No work is waited for.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.explorer.handle(Event::Key(match key {
                '←' => Key::Arrow(Direction::Left),
                '↑' => Key::Arrow(Direction::Up),
                '↓' => Key::Arrow(Direction::Down),
                '→' => Key::Arrow(Direction::Right),
                '\n' => Key::Enter,
                '\t' => Key::Tab,
                '⎋' => Key::Esc,
                other => Key::Char(other),
            }));
        }
        self
    }

    fn mouse(&mut self, gesture: Gesture, x: u16, y: u16) -> &mut Self {
        self.explorer.handle(Event::Mouse(gesture, Position::new(x, y)));
        self
    }

    fn click(&mut self, x: u16, y: u16) -> &mut Self {
        self.mouse(Gesture::Press, x, y).mouse(Gesture::Release, x, y)
    }

    fn settle(&mut self) -> &mut Self {
        loop {
            self.explorer.collect(Instant::now());
            self.explorer.refresh();
            if !self.explorer.is_busy() {
                return self;
            }
            self.woken.recv().unwrap();
        }
    }

    /// The screen as it is this moment, without attributes.
    fn screen_now(&mut self) -> String {
        self.explorer.refresh();
        let mut cells = self.explorer.frame().cells;
        for cell in &mut cells.content {
            cell.modifier = ratatui::style::Modifier::empty();
        }
        screen::adapt(&mut cells, &self.explorer.capabilities);
        screen::lines(&cells)
    }

    /// The finished screen, without the time that the picture took.
    fn screen(&mut self) -> String {
        let screen = self.settle().screen_now();
        let timeless = |line: &str| {
            let line = line
                .trim_end()
                .strip_suffix(" ms")
                .map_or(line, |l| l.trim_end_matches(char::is_numeric));
            format!("{}\n", line.trim_end())
        };
        screen.lines().map(timeless).collect()
    }

    fn picture(&mut self) -> Vec<String> {
        self.screen_now()
            .lines()
            .skip(1)
            .take(20)
            .map(|line| line.chars().skip(38).collect())
            .collect()
    }

    fn scene(&mut self) -> Scene {
        self.settle().explorer.document.scene().clone()
    }

    fn viewport(&self) -> Viewport {
        self.explorer.context().viewport().unwrap()
    }

    fn value(&mut self, key: &str) -> String {
        self.scene().parameters().find(key).unwrap().1.to_string()
    }
}

fn snapshot(name: &str, screen: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(format!("explorer_{name}"), screen);
    });
}

#[test]
fn screens_at_80_by_24() {
    snapshot("gallery", &Driver::new(Startup::gallery()).screen());
    snapshot("bad_value", &Driver::at("koch-snowflake").press("\t↓↓↓\nsixty").screen());
    snapshot("maps", &Driver::at("sierpinski-ifs").press("\t↓→↓↓↓↓").screen());
    snapshot("style", &Driver::at("mandelbrot-mono").press("3").screen());
    snapshot(
        "measure",
        &Driver::at("sierpinski-carpet")
            .settle()
            .press("m→")
            .settle()
            .press("↓↓↓↓↓↓↓↓↓↓↓↓")
            .screen(),
    );
    snapshot("help", &Driver::at("weed").press("?").screen());
    snapshot("actions", &Driver::at("weed").press(":pal").screen());
    snapshot("about", &Driver::at("dragon").settle().press("i").screen());
}

#[test]
fn a_narrow_screen_shows_the_picture_or_the_sidebar() {
    let mut driver = Driver::at("sierpinski-triangle");
    driver.explorer.controls.size = Size::new(40, 12);
    snapshot("narrow", &(driver.screen() + &driver.press("\t").screen()));
}

#[test]
fn moves_made_before_the_figure_is_built_are_not_lost() {
    let eager = Driver::at("gosper").press("+→→↑+u+").scene();
    assert_eq!(eager, Driver::at("gosper").settle().press("+→→↑+").scene());
    assert!(eager.view.frame().is_some());
}

#[test]
fn undo_and_redo_retrace_every_kind_of_change() {
    let mut driver = Driver::at("koch-snowflake");
    let mut steps = vec![driver.scene()];
    for keys in ["+", "]", "p", "r", "L", "\t↓↓↓\n75.5\n⎋", "1↓↓↓⎋"] {
        steps.push(driver.press(keys).scene());
    }
    for expected in steps.iter().rev().skip(1) {
        assert_eq!(driver.press("u").scene(), *expected);
    }
    assert_eq!(driver.press(&"U".repeat(9)).scene(), steps[7]);
}

#[test]
fn the_depth_follows_the_zoom_until_it_is_pinned() {
    let mut driver = Driver::at("koch-snowflake");
    assert_eq!(driver.press("++++++++").value("depth"), "7");
    assert_eq!(driver.press("0").scene(), presets::named("koch-snowflake").unwrap());
    assert_eq!(driver.press("[++++++++").value("depth"), "3");
    assert_eq!(driver.explorer.document.state().depth, DepthMode::Pinned);
    assert_eq!(driver.press("d+++").value("depth"), "4");
}

#[test]
fn rules_are_added_edited_and_removed_and_esc_takes_back_the_typing() {
    let mut driver = Driver::at("koch-snowflake");
    driver.press("\ta");
    driver.explorer.handle(Event::Key(Key::Ctrl('u')));
    driver.explorer.handle(Event::Paste("X → F\r\nY = X\r\n".into()));
    assert_eq!(driver.press("\n").value("rules"), "F -> F-F++F-F; X -> F; Y -> X");
    assert_eq!(driver.press("x\nFF").value("rules"), "F -> F-F++F-F; Y -> XFF");
    assert_eq!(driver.press("⎋").value("rules"), "F -> F-F++F-F; Y -> X");
}

#[test]
fn values_at_odds_are_explained_and_the_last_good_picture_stays() {
    let mut driver = Driver::at("koch-snowflake");
    let good = driver.settle().picture();
    driver.press("\t\n");
    driver.explorer.handle(Event::Key(Key::Ctrl('u')));
    assert!(driver.press("X\n").screen().contains("nothing is drawn"));
    assert_eq!(driver.picture(), good);
    assert!(Scene::from_toml(&driver.explorer.resume_state(true).scene).unwrap().recipe().is_ok());
}

#[test]
fn a_zoom_shows_the_old_picture_magnified_before_anything_is_drawn() {
    let ink = |picture: Vec<String>| picture.concat().chars().filter(|c| *c != ' ').count();
    let mut driver = Driver::at("sierpinski-triangle");
    let whole = ink(driver.settle().press("d").picture());
    let rescaled = ink(driver.press("--").picture());
    assert!(driver.explorer.preview.is_busy());
    assert!(whole / 8 < rescaled && rescaled < whole / 3, "{rescaled} of {whole}");
}

#[test]
fn the_julia_key_goes_to_the_center_point_and_back() {
    let mut driver = Driver::at("seahorse-valley");
    let start = driver.scene();
    let center = start.view.frame().unwrap().center();
    assert_eq!(driver.press("c").value("c"), format!("{} {}", center.re, center.im));
    assert_eq!(driver.scene().title(), "Julia set");
    assert_eq!(driver.press("+→c").scene(), start);
    assert_eq!(Driver::at("julia-rabbit").press("c").scene().title(), "Escape time");
}

#[test]
fn growth_leaves_the_scene_alone_until_a_paused_stage_is_exported() {
    let mut driver = Driver::at("koch-snowflake");
    let screen = driver.settle().press("  ").screen();
    assert!(screen.contains("paused 0 of 4") && screen.contains("3 segments"), "{screen}");
    assert_eq!(driver.value("depth"), "4");
    assert_eq!(driver.press("e").explorer.document.scene().detail_level(), Some(0));
}

#[test]
fn the_camera_turns_without_building_the_figure_again() {
    let mut driver = Driver::at("fern-3d");
    let figure = |driver: &mut Driver| driver.scene().figure(&crate::job::Job::default()).unwrap();
    let before = figure(&mut driver);
    let camera = driver.scene().view.camera;
    driver.press("HJp+");
    for (gesture, x) in [(Gesture::Press, 60), (Gesture::OtherDrag, 55)] {
        driver.explorer.handle(Event::Mouse(gesture, Position::new(x, 9)));
    }
    let turned = driver.scene().view.camera;
    assert_eq!((turned.yaw - camera.yaw, turned.pitch - camera.pitch), (25.0, 10.0));
    assert!(Arc::ptr_eq(&before, &figure(&mut driver)));
}

#[test]
fn the_browser_starts_with_the_entries_that_were_read_for_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two.l");
    let entry = |name| format!("{name} {{\n Angle 6\n Axiom F\n F=F+F\n}}\n");
    std::fs::write(&path, entry("Peaks") + &entry("Twigs")).unwrap();
    let start = Startup::at_path(path).unwrap();
    // The file is gone, so reading it again would fail.
    drop(folder);
    assert_eq!(Driver::new(start).settle().press("twi\n").scene().title(), "Twigs");
}

#[test]
fn a_limit_is_shown_when_it_is_reached() {
    let mut driver = Driver::at("newton-cubic");
    assert!(driver.press(&format!("→→↑{}", "+".repeat(110))).screen().contains("precision"));
}

/// One random thing that the property test does to the explorer.
#[derive(Debug, Clone)]
enum TestInput {
    Event(Event),
    Resize(Size),
    Collect,
}

fn input() -> impl Strategy<Value = TestInput> {
    let bound: Vec<Key> = bindings().flat_map(|binding| binding.keys).copied().collect();
    let gestures =
        [Gesture::Press, Gesture::Drag, Gesture::OtherDrag, Gesture::Release, Gesture::WheelUp];
    let frequent = [
        Key::Enter,
        Key::Tab,
        Key::Backspace,
        Key::Arrow(Direction::Down),
        Key::Arrow(Direction::Right),
    ];
    let event = prop_oneof![
        12 => select(bound).prop_map(Event::Key),
        8 => select(frequent.to_vec()).prop_map(Event::Key),
        1 => any::<char>().prop_map(|c| Event::Key(Key::Char(c))),
        1 => "[-0-9e. ;\n界F\u{301}\x1b]{0,9}".prop_map(Event::Paste),
        3 => (select(gestures.to_vec()), 0..90u16, 0..30u16)
            .prop_map(|(gesture, x, y)| Event::Mouse(gesture, Position::new(x, y))),
    ];
    let size = prop_oneof![(1..5u16, 1..8u16), (1..100u16, 1..30u16)];
    prop_oneof![
        12 => event.prop_map(TestInput::Event),
        1 => size.prop_map(|(width, height)| TestInput::Resize(Size::new(width, height))),
        2 => Just(TestInput::Collect),
    ]
}

/// Whether `event` would write to the folders of whoever runs the tests.
fn writes(explorer: &Explorer, event: &Event) -> bool {
    let keys_of = |action| {
        bindings().filter(move |binding| binding.action == action).flat_map(|binding| binding.keys)
    };
    let key = match event {
        Event::Key(key) => key,
        // A click on a hint is as good as its key.
        Event::Mouse(Gesture::Press, at) => return explorer.controls.layout().hints.contains(*at),
        _ => return false,
    };
    match explorer.controls.dialog {
        Some(Dialog::Export(..) | Dialog::Save(..) | Dialog::Commands(_)) => *key == Key::Enter,
        _ => keys_of(Action::WriteTable)
            .chain(keys_of(Action::KeepGlyphs))
            .any(|writer| writer == key),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::with_cases(40) })]

    #[test]
    fn no_keys_and_resizes_panic_it(
        preset in select(presets::names().collect::<Vec<_>>()),
        inputs in prop::collection::vec(input(), 0..120),
    ) {
        let mut driver = Driver::at(preset);
        for input in inputs {
            match input {
                TestInput::Event(event) if writes(&driver.explorer, &event) => {}
                TestInput::Event(event) => drop(driver.explorer.handle(event)),
                TestInput::Resize(size) => driver.explorer.controls.size = size,
                // Only briefly: the keys may have asked for hours of work.
                TestInput::Collect => drop(driver.woken.recv_timeout(Duration::from_millis(10))),
            }
            driver.explorer.collect(Instant::now());
            let screen = driver.screen_now();
            prop_assert_eq!(screen.lines().count(), usize::from(driver.explorer.controls.size.height));
            prop_assert!(!screen.contains("internal fault") && !screen.contains('\x1b'), "{}", screen);
        }
    }
}
