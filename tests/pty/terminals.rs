//! The explorer on terminals that answer in different ways, and on a slow link.

use std::time::Duration;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::IndexedRandom};

use crate::{
    Home,
    harness::Setup,
    mock::{Mock, TerminalKind},
};

const CLEAR: &str = "\x1b[2J";
const PANS: [&str; 4] = ["h", "j", "k", "l"];

/// Checks that after random keys the screen is the one that a full redraw would give.
fn check_thrifty_updates(scene: &str, colors: &str, random_seed: u64) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(random_seed);
    let keys = [&PANS[..], &PANS, &["+", "-", "p", "f", "\x1b[5~"]].concat();
    let home = Home::new();
    let session = home.fracterm(&[scene, "--colors", colors]).start();
    drop(session.settle_on("q quit"));
    for _ in 0..4 {
        let clears = session.seen().count(CLEAR);
        session.resize((random.random_range(81..130), random.random_range(10..40)));
        drop(session.wait_until("a redraw", |seen| seen.count(CLEAR) > clears));
        for _ in 0..8 {
            session.send(keys.choose(&mut random).unwrap());
            // A key may undo one that is not drawn yet, and so need not bring a frame.
            std::thread::sleep(std::time::Duration::from_millis(15));
        }
        // Once the help has come and gone, every key before it has had its effect.
        session.send("?");
        session.expect("scroll");
        session.send("?");
        let (thrifty, clears) = {
            let seen = session.settle_on("q quit");
            (seen.appearance(), seen.count(CLEAR))
        };
        session.send("\x0c");
        let redrawn =
            session.wait_until("a redraw", |seen| seen.count(CLEAR) > clears && seen.is_settled());
        assert!(redrawn.appearance() == thrifty, "{scene}:\n{}", redrawn.text());
    }
}

#[test]
fn thrifty_updates_are_exact_in_true_color() {
    check_thrifty_updates("mandelbrot", "truecolor", 5);
}

#[test]
fn thrifty_updates_are_exact_in_sixteen_colors() {
    check_thrifty_updates("newton-cubic", "16", 6);
}

#[test]
fn thrifty_updates_are_exact_in_256_colors() {
    check_thrifty_updates("dragon", "256", 7);
}

#[test]
fn a_pan_sends_only_a_strip() {
    for (colors, most) in [("truecolor", 8000), ("256", 4000)] {
        let home = Home::new();
        let session =
            Setup { size: (120, 40), ..home.fracterm(&["mandelbrot", "--colors", colors]) }.start();
        for key in PANS {
            let (before, sent) = {
                let seen = session.settle_on("q quit");
                (seen.text(), seen.bytes.len())
            };
            let place = |screen: &str| {
                screen.lines().nth(38).unwrap().split('×').next().unwrap().to_owned()
            };
            session.send(key);
            let seen = session.wait_until("the pan", |seen| {
                seen.is_settled() && place(&seen.text()) != place(&before)
            });
            assert!(
                seen.bytes.len() - sent <= most,
                "{} bytes for {key} in {colors}",
                seen.bytes.len() - sent
            );
        }
    }
}

#[test]
fn a_silent_terminal_gets_cells_and_holds_up_nothing() {
    let home = Home::new();
    let mut session =
        Setup { kind: TerminalKind::Silent, ..home.fracterm(&["mandelbrot"]) }.start();
    drop(session.settle_on("q quit"));
    session.send("v");
    assert!(session.expect("No real pixels here").contains('▀'));
    assert_eq!(session.seen().count("38;2;"), 0, "when unsure, 256 colors");
    session.send("\x03");
    assert_eq!(session.child.wait(), 0);
}

#[test]
fn late_replies_are_heard_but_never_taken_for_keys() {
    let home = Home::new();
    let session = Setup { kind: TerminalKind::Silent, ..home.fracterm(&["mandelbrot"]) }.start();
    drop(session.settle_on("q quit"));
    session.send("/");
    session.expect("end search");
    let replies = Mock::new(TerminalKind::Kitty).answer(&session.seen().bytes);
    session.send([b"mandel", &replies[..], b"brot"].concat());
    let seen = session.settle_on("/ mandelbrot ");
    assert!(seen.count("\x1b[38;2;") > 0, "true color was not taken up");
}

#[test]
fn frames_do_not_pile_up_on_a_slow_link_and_no_key_is_lost() {
    let home = Home::new();
    let setup = home.fracterm(&["mandelbrot", "--colors", "truecolor"]);
    let session =
        Setup { bytes_a_second: 64_000.0, delay: Duration::from_millis(20), ..setup }.start();
    let frame = session.settle_on("q quit").bytes.len();
    for key in "+-".repeat(30).chars().chain(['+']) {
        session.send([key as u8]);
        // A held key repeats at about this rate; a slower machine only makes the test easier.
        std::thread::sleep(Duration::from_millis(15));
    }
    session.send("p");
    session.expect("Palette ");
    let sent = session.seen().bytes.len();
    assert!(sent < 20 * frame, "{sent} bytes, where a frame is {frame}");
    session.send("f");
    drop(
        session.wait_until("the last view", |seen| {
            seen.is_settled() && !seen.text().contains("Gallery")
        }),
    );
    session.expect("×1.5 ");
}
