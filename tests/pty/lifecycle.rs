//! Every way in which a run can end or pause, and what is left afterwards.

use std::fs;

use rustix::{
    fs::{Mode, OFlags, open},
    process::{Pid, Signal, kill_process},
    termios::{Action, tcflow},
};

use crate::{
    CONFIG, Home, STATE,
    harness::{FRACTERM, Session, Setup, eventually},
};

fn signal(session: &Session, signal: Signal) {
    kill_process(Pid::from_raw(session.child.id() as i32).unwrap(), signal).unwrap();
}

fn assert_restored(session: &Session) {
    let seen =
        session.wait_until("the normal screen", |seen| !seen.emulator.screen().alternate_screen());
    assert!(!seen.emulator.screen().hide_cursor() && !seen.emulator.screen().bracketed_paste());
    assert_eq!(seen.emulator.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn the_terminal_is_restored_however_the_run_ends() {
    let endings: [fn(&Session); 4] = [
        |session| session.send("q"),
        |session| session.send("/\x03"),
        |session| signal(session, Signal::TERM),
        |session| signal(session, Signal::INT),
    ];
    for end in endings {
        let home = Home::new();
        let mut session = home.fracterm(&[]).start();
        drop(session.settle_on("Gallery"));
        let raw = session.master.get_termios().unwrap();
        end(&session);
        assert_eq!(session.child.wait(), 0);
        assert_restored(&session);
        assert_ne!(session.master.get_termios().unwrap().local_flags, raw.local_flags);
    }
}

#[test]
fn two_dropped_links_lose_neither_state() {
    let home = Home::new();
    let sessions = ["dragon", "koch-snowflake"].map(|name| home.fracterm(&[name]).start());
    for session in sessions {
        session.expect("e export");
        session.send("\x1b[5~++++g");
        drop(session.settle_on("Glyphs half-block"));
        session.hang_up().wait();
    }
    let resumed = home.fracterm(&["--resume"]).start();
    let screen = resumed.settle_on("×5.06  depth 5").text();
    assert!(screen.contains("Koch snowflake") && screen.contains('▀'), "{screen}");
    resumed.send("/interrupted");
    resumed.expect("Heighway dragon");
}

#[test]
fn an_export_that_is_cut_off_leaves_no_file() {
    let home = Home::new();
    let endless =
        ["mandelbrot", "--set", "iterations=100000", "--set", "view.bounds=-0.76 -0.74 0 0.02"];
    let mut session = home.fracterm(&endless).start();
    session.expect("e export");
    let files = || {
        fs::read_dir(home.path()).unwrap().flatten().filter(|file| file.path().is_file()).count()
    };
    let export = |session: &Session| {
        session.send("e\x1b[B\x1b[B30000x30000\r");
        eventually("the partial file", || (files() == 1).then_some(()));
    };
    export(&session);
    session.send("\x1b");
    session.expect("Canceled");
    assert_eq!(files(), 0);

    export(&session);
    signal(&session, Signal::TERM);
    session.child.wait();
    session.expect("not written");
    assert_eq!(files(), 0);
}

#[test]
fn a_terminal_that_takes_no_more_does_not_keep_it_from_ending() {
    let home = Home::new();
    let mut session = home.fracterm(&["dragon"]).start();
    drop(session.settle_on("q quit"));
    let terminal =
        open(session.master.tty_name().unwrap(), OFlags::WRONLY | OFlags::NOCTTY, Mode::empty())
            .unwrap();
    tcflow(&terminal, Action::OOff).unwrap();
    session.send("+");
    signal(&session, Signal::TERM);
    assert_eq!(session.child.wait(), 0);
    assert_eq!(fs::read_dir(home.path().join(STATE)).unwrap().count(), 1);
}

#[test]
fn a_home_that_cannot_be_written_stops_nothing() {
    let home = Home::new();
    // A file in the folder's place refuses even root.
    home.write("file", "");
    let mut session = home.fracterm(&[]).env("HOME", home.path().join("file")).start();
    drop(session.settle_on("Gallery"));
    session.send("q");
    assert_eq!(session.child.wait(), 0);
    session.expect("nothing is kept for --resume");
}

#[test]
fn ctrl_z_returns_to_the_shell_and_fg_comes_back() {
    let home = Home::new();
    let shell = Setup::new(home.path(), "/bin/sh", &["-i"]).env("PS1", "ready> ").start();
    shell.expect("ready>");
    shell.send(format!("'{FRACTERM}' dragon\n"));
    let before = shell.settle_on("Heighway").appearance();
    shell.send("\x1a");
    assert_restored(&shell);
    drop(shell.wait_until("the prompt", |seen| seen.text().matches("ready>").count() == 2));
    shell.send("fg\n");
    assert_eq!(shell.settle_on("e export").appearance(), before);
    shell.send("q");
    assert_restored(&shell);
}

#[test]
fn with_no_shell_to_return_to_ctrl_z_is_refused() {
    let home = Home::new();
    let session = home.fracterm(&[]).start();
    session.expect("Gallery");
    session.send("\x1a");
    session.expect("no shell to return to");
}

#[test]
fn frozen_samples_of_the_config_and_the_state_still_load() {
    let home = Home::new();
    home.write(&format!("{CONFIG}/config.toml"), include_str!("../frozen/config-1.toml"));
    home.write(&format!("{STATE}/resume-0-0.toml"), include_str!("../frozen/resume-1.toml"));
    let doctor = home.fracterm(&["doctor"]);
    let report = Setup { size: (120, 50), ..doctor }.start().expect("State ");
    for line in [
        "Colors      256",
        "Glyphs      quadrant",
        "Cell aspect 0.45",
        "Background  light",
        "Threads     3",
    ] {
        assert!(report.contains(line), "{line} is not in:\n{report}");
    }

    let session = home.fracterm(&["--resume"]).start();
    let screen = session.settle_on("Frozen snowflake").text();
    assert!(
        screen.contains("magma")
            && screen.contains("depth 5")
            && screen.contains(|c| ('⠁'..='⣿').contains(&c)),
        "{screen}"
    );
    session.send("02");
    session.expect("768 segments");
}
