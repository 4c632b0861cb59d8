//! Typing and clicking in the sidebar, and leaving.

use std::sync::mpsc::channel;

use super::Driver;
use crate::{
    error::Error,
    explorer::{Startup, draw::hints, effect::TerminalRequest, leaving, tabs::Panel},
    families,
    terminal::event::{Event, Key},
};

impl Driver {
    fn reminder(&self) -> Option<String> {
        leaving::reminder(&self.explorer.document, &self.explorer.writer)
    }

    /// Clicks the first character of `text`, where it last appears on the screen.
    fn click_on(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let places = screen.lines().enumerate().filter_map(|(row, line)| {
            Some((line[..line.rfind(text)?].chars().count() as u16, row as u16))
        });
        let (x, y) = places.last().unwrap_or_else(|| panic!("no {text} in\n{screen}"));
        self.click(x, y)
    }
}

#[test]
fn a_number_typed_on_a_numeric_field_edits_it() {
    assert_eq!(Driver::at("koch-snowflake").press("\t↓↓↓0.1\n").value("angle"), "0.1");
    assert_eq!(Driver::at("koch-snowflake").press("\t↓↓↓-45\n").value("angle"), "-45");
    assert!(Driver::at("sierpinski-ifs").press("\t→.4\n").value("maps").starts_with("0.4 0 0"));
}

#[test]
fn elsewhere_digits_are_commands() {
    let mut driver = Driver::at("koch-snowflake");
    assert_eq!(driver.press("\t3").explorer.controls.panels.current, Panel::Style);
    // A power cannot be negative, so the minus key still zooms.
    assert!(Driver::at("mandelbrot").press("\t↓-").scene().view.frame().is_some());
}

#[test]
fn the_placeholder_of_a_new_row_is_replaced() {
    let rules = Driver::at("koch-snowflake").press("\taY=FF\n").value("rules");
    assert_eq!(rules, "F -> F-F++F-F; Y -> FF");
    let maps = Driver::at("sierpinski-ifs").press("\ta.1 0 0 .1 1 1\n").value("maps");
    assert!(maps.ends_with("; 0.1 0 0 0.1 1 1"), "{maps}");
}

#[test]
fn steppers_and_hints_can_be_clicked() {
    let mut driver = Driver::at("mandelbrot-mono");
    assert_eq!(driver.press("\t↓").click_on("▸").click_on("▸").click_on("◂").value("power"), "3");
    let home = driver.press("⎋").settle().viewport().height();
    assert!(driver.click_on("- zoom").viewport().height() > home);
    assert!(driver.click_on("export").screen().contains("Format"));
    assert!(driver.click_on("cancel").explorer.controls.dialog.is_none());
}

#[test]
fn hints_suit_the_figure() {
    let mut failures = Vec::new();
    for (preset, hint) in [
        ("mandelbrot", "z aim"),
        ("fern-3d", "HJKL turn"),
        ("dla-lattice", "r seed"),
        ("dragon", "[ ] depth"),
    ] {
        let line = hints::line(&Driver::at(preset).explorer.draw_context()).to_string();
        if !line.contains(hint) || !line.contains("e export") {
            failures.push(format!("{preset}: {line}"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn every_family_is_on_the_first_screen_and_unfolds_to_a_new_scene() {
    let mut driver = Driver::new(Startup::gallery());
    let first = driver.screen();
    // The first and the last heading, and below them the sentence on the Koch snowflake.
    for words in [families::ALL[0].title, "Random tree", "Each side"] {
        assert!(first.contains(words), "{first}");
    }
    assert_eq!(driver.click_on("Chaos game").press("↑").scene().title(), "Chaos game");
    assert_eq!(driver.press("←↓\n\n").scene().title(), "Mandelbrot set");
    assert_eq!(driver.explorer.controls.panels.current, Panel::Parameters);
    let mut driver = Driver::new(Startup::gallery());
    assert_eq!(driver.click_on("Escape time and").press("↑").scene().family().name, "formula");
}

#[test]
fn an_edited_preset_says_so_and_leaving_mentions_resume() {
    let mut driver = Driver::new(Startup::gallery());
    assert_eq!(driver.press("↓↑\n").settle().reminder(), None);
    let screen = driver.press("\t↓↓↓→⎋").screen();
    assert!(screen.contains("Koch snowflake (edited)") && !screen.contains("Each side"));
    assert!(driver.reminder().unwrap().contains("--resume"));
    assert_eq!(driver.press("u").reminder(), None);
}

#[test]
fn a_look_at_the_gallery_loses_no_edit() {
    let mut driver = Driver::at("barnsley-fern");
    let edited = driver.press("\t↓→→⎋").scene();
    assert!(driver.press("1↓↓").screen().contains("u back to your changes"));
    assert_ne!(driver.scene(), edited);
    leaving::settle(&mut driver.explorer.document, &driver.explorer.writer);
    assert_eq!(driver.scene(), edited);
    assert!(driver.reminder().is_some());
}

#[test]
fn quitting_waits_for_a_file_unless_it_is_asked_for_twice() {
    let quit = |driver: &mut Driver| driver.explorer.handle(Event::Key(Key::Char('q')));
    for (outcome, may_leave) in [(Ok(Vec::new()), true), (Err(Error::new("disk full")), false)] {
        let mut driver = Driver::at("dragon");
        let (finish, finished) = channel();
        let write = move |_: &_, _: &_| finished.recv().unwrap();
        driver
            .explorer
            .writer
            .start(&driver.explorer.wake, "slow.png".into(), Box::new(write))
            .unwrap();
        assert_eq!(quit(&mut driver), None);
        assert!(
            driver.screen_now().contains("drop it and quit") && !driver.explorer.writer.may_quit()
        );
        assert_eq!(quit(driver.press("⎋")), None);
        assert_eq!(quit(&mut driver), Some(TerminalRequest::Quit));
        finish.send(outcome).unwrap();
        assert_eq!(driver.settle().explorer.writer.may_quit(), may_leave);
    }
}

#[test]
fn a_whole_system_that_is_pasted_replaces_the_scene_in_one_step() {
    let mut driver = Driver::at("dragon");
    driver.press("\t↓\nFF");
    driver.explorer.handle(Event::Paste("#define R 2\raxiom: A(1)\rA(x) -> F(x)&(9)A(x/R)".into()));
    assert_eq!(driver.value("rules"), "A(x) -> F(x)&(9)A(x/R)");
    assert!(driver.screen().contains("dialect parametric"));
    assert_eq!(driver.press("\t↓↓→").value("constants"), "R = 2.01");
    assert_eq!(driver.press("uu").scene(), Driver::at("dragon").scene());
}
