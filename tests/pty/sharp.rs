//! The picture in real pixels, beside the sidebar.

use std::{collections::BTreeSet, time::Duration};

use crate::{
    Home, STATE,
    harness::{Seen, Session, Setup},
    mock::TerminalKind,
};

const KITTY_IMAGE: &str = "\x1b_Ga=T,f=100,i=";
const KITTY_DELETE: &str = "\x1b_Ga=d,d=I,i=";
/// A picture of 80×24 cells comes in this many bands.
const BANDS: usize = 4;

/// The numbers of the kitty images that have been sent and not deleted.
fn images(seen: &Seen) -> BTreeSet<String> {
    let output = String::from_utf8_lossy(&seen.bytes);
    let ids = |command| -> BTreeSet<String> {
        let rests = output.split(command).skip(1);
        rests.filter_map(|rest| Some(rest.split_once(',')?.0.to_owned())).collect()
    };
    &ids(KITTY_IMAGE) - &ids(KITTY_DELETE)
}

/// Waits for a whole picture that has none of the images of `old`, and gives its images.
fn new_picture(session: &Session, old: &BTreeSet<String>) -> BTreeSet<String> {
    images(&session.wait_until("a new picture", |seen| {
        let shown = images(seen);
        shown.len() == BANDS && shown.is_disjoint(old) && seen.is_between_frames()
    }))
}

fn in_kitty(home: &Home, scene: &str) -> Session {
    Setup { kind: TerminalKind::Kitty, ..home.fracterm(&[scene]) }.start()
}

#[test]
fn each_terminal_gets_its_own_protocol_and_keeps_it_through_a_zoom() {
    for (kind, program, opening) in [
        (TerminalKind::Kitty, "", KITTY_IMAGE),
        (TerminalKind::Sixel, "", "\x1bP0;1q"),
        (TerminalKind::Plain, "iTerm2", "\x1b]1337;File="),
    ] {
        let home = Home::new();
        let setup = home.fracterm(&["mandelbrot"]).env("LC_TERMINAL", program);
        let session = Setup { kind, ..setup }.start();
        session.expect("v sharp");
        session.send("v");
        let before =
            session.wait_until(opening, |seen| seen.count(opening) >= BANDS).count(opening);
        session.send("+");
        let seen = session.wait_until("the zoom", |seen| {
            seen.count(opening) >= before + BANDS && seen.text().contains("×1.5")
        });
        assert!(seen.text().contains("Parameters") && seen.text().contains("v cells"));
    }
}

#[test]
fn no_image_is_left_behind_and_the_switch_is_remembered() {
    let home = Home::new();
    let mut session = in_kitty(&home, "mandelbrot");
    session.expect("v sharp");
    session.send("v");
    let first = new_picture(&session, &BTreeSet::new());
    session.send("\x1b[<64;60;10M");
    let zoomed = new_picture(&session, &first);
    session.expect("×1.5");
    session.send("?");
    drop(session.wait_until("room for the help", |seen| images(seen).is_disjoint(&zoomed)));
    session.send("?");
    session.send("q");
    assert_eq!(session.child.wait(), 0);
    assert!(
        images(&session.wait_until("the end", |seen| seen.count("\x1b[?1049l") > 0)).is_empty()
    );

    let session = in_kitty(&home, "newton-cubic");
    new_picture(&session, &BTreeSet::new());
    session.send("v");
    drop(session.wait_until("cells", |seen| images(seen).is_empty() && seen.text().contains('▀')));
}

#[test]
fn a_state_without_the_switch_opens_in_cells_and_a_plain_terminal_has_no_hint() {
    let home = Home::new();
    home.write(&format!("{STATE}/resume-1-1.toml"), "format = 1\npinned = false\n");
    in_kitty(&home, "dragon").expect("v sharp");
    let plain = home.fracterm(&["dragon"]).start();
    assert!(!plain.settle_on("q quit").text().contains("v sharp"));
}

#[test]
fn a_slow_link_gets_a_reduced_picture_of_about_a_second() {
    let home = Home::new();
    let setup = Setup {
        kind: TerminalKind::Kitty,
        bytes_a_second: 32_000.0,
        delay: Duration::from_millis(20),
        ..home.fracterm(&["seahorse-valley"])
    };
    let session = setup.start();
    let cells = session.settle_on("v sharp").bytes.len();
    session.send("v");
    new_picture(&session, &BTreeSet::new());
    session.expect("reduced");
    let sent = session.seen().bytes.len() - cells;
    assert!(sent < 80_000, "{sent} bytes");
}

#[test]
fn a_step_of_the_crosshair_sends_only_the_tiles_that_it_touches() {
    let home = Home::new();
    let session = in_kitty(&home, "seahorse-valley");
    session.expect("v sharp");
    session.send("v");
    let unmarked = new_picture(&session, &BTreeSet::new());
    session.send("z");
    let is_replaced = |seen: &Seen| images(seen).is_disjoint(&unmarked) && seen.is_between_frames();
    let before = images(&session.wait_until("the crosshair", is_replaced));
    session.send("l");
    let has_moved = |seen: &Seen| !images(seen).is_superset(&before) && seen.is_between_frames();
    let after = images(&session.wait_until("the step", has_moved));
    let kept = before.intersection(&after).count();
    assert!(3 * kept > 2 * before.len(), "{kept} of {} tiles were kept", before.len());
}

#[test]
fn a_dive_over_a_slow_link_sends_each_picture_whole() {
    let home = Home::new();
    let setup = Setup {
        kind: TerminalKind::Kitty,
        bytes_a_second: 32_000.0,
        ..home.fracterm(&["seahorse-valley"])
    };
    let session = setup.start();
    session.expect("v sharp");
    session.send("v");
    new_picture(&session, &BTreeSet::new());
    let magnification = |seen: &Seen| -> f64 {
        seen.text().split('×').nth(1).unwrap().split(' ').next().unwrap().parse().unwrap()
    };
    let start = magnification(&session.seen());
    let before = session.seen().count(KITTY_IMAGE);
    session.send("A");
    let seen = session.wait_until("three pictures", |seen| {
        seen.count(KITTY_IMAGE) >= before + 3 * BANDS && seen.is_between_frames()
    });
    let pictures = (seen.count(KITTY_IMAGE) - before) / BANDS;
    let steps = (magnification(&seen) / start).log(1.15).round() as usize;
    assert!(steps <= pictures + 1, "{steps} steps in {pictures} pictures");
}

#[test]
fn the_export_form_shows_its_page_in_real_pixels_too() {
    let home = Home::new();
    let session = in_kitty(&home, "mandelbrot");
    session.expect("v sharp");
    session.send("v");
    let explored = new_picture(&session, &BTreeSet::new());
    session.send("e");
    session.expect("file: 1920x1080");
    drop(session.wait_until("the page", |seen| {
        let shown = images(seen);
        !shown.is_empty() && shown.is_disjoint(&explored) && seen.is_between_frames()
    }));
}
