//! Which subcommands outlive their terminal: those with a file or a pipe to write to.

use std::{
    fs::{self, File},
    os::{fd::OwnedFd, unix::process::ExitStatusExt},
    path::PathBuf,
    process::{Child, Command, ExitStatus, Stdio},
};

use rustix::{
    fs::{Mode, OFlags, open},
    io::{FdFlags, fcntl_setfd},
    process::{Pid, Signal, kill_process},
    pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt},
};

use crate::{
    CONFIG, Home,
    harness::{FRACTERM, Setup, eventually},
};

/// Hours of work: each pixel takes a billion steps, in an orbit that never quite repeats.
const ENDLESS: [&str; 9] = [
    "escape-time",
    "--set",
    "julia=true",
    "--set",
    "c=-0.390540870218400-0.586787907346969i",
    "--set",
    "iterations=1e9",
    "--threads",
    "1",
];
const HUNG_UP: i32 = 129;

/// Both ends of a pseudo-terminal that controls no process, so that closing it sends no signal.
fn terminal() -> (OwnedFd, File) {
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    fcntl_setfd(&master, FdFlags::CLOEXEC).unwrap();
    grantpt(&master).unwrap();
    unlockpt(&master).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let slave = open(ptsname(&master, []).unwrap(), flags, Mode::empty()).unwrap();
    (master, slave.into())
}

/// A run of fracterm, ended when dropped so that a failed test leaves nothing running.
struct Running(Child);

impl Running {
    fn start(home: &Home, arguments: &[&str], stdout: File, stderr: File) -> Self {
        let mut command = Command::new(FRACTERM);
        command.args(arguments).env_clear().env("HOME", home.path()).current_dir(home.path());
        Self(command.stdin(Stdio::null()).stdout(stdout).stderr(stderr).spawn().unwrap())
    }

    fn send_sighup(&self) {
        kill_process(Pid::from_child(&self.0), Signal::HUP).unwrap();
    }

    fn wait(&mut self) -> ExitStatus {
        eventually("the program to end", || self.0.try_wait().unwrap())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A named pipe in place of the config file. Every subcommand reads that before its work, so the
/// test can hold it there for as long as it likes, however fast the machine is.
struct Gate(PathBuf);

impl Gate {
    fn new(home: &Home) -> Self {
        fs::create_dir_all(home.path().join(CONFIG)).unwrap();
        let path = home.path().join(CONFIG).join("config.toml");
        assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
        Self(path)
    }

    /// The end to write to, if a command is waiting to read.
    fn writer(&self) -> Option<OwnedFd> {
        open(&self.0, OFlags::WRONLY | OFlags::NONBLOCK | OFlags::CLOEXEC, Mode::empty()).ok()
    }

    /// Waits for the command to arrive, and holds it until the result is dropped.
    fn hold(&self) -> OwnedFd {
        eventually("the program to start", || self.writer())
    }

    /// Gives the command an empty file as often as it asks, until it ends.
    fn let_through(&self, run: &mut Running) -> ExitStatus {
        eventually("the program to end", || {
            drop(self.writer());
            run.0.try_wait().unwrap()
        })
    }
}

#[test]
fn a_command_that_only_prints_ends_with_its_controlling_terminal() {
    for (subcommand, label) in [("show", "drawing"), ("measure", "Measuring")] {
        // With the signal ignored, the command has to notice by itself. Death by a signal reads as 1.
        for (script, codes) in
            [("exec \"$@\"", &[1, HUNG_UP][..]), ("trap '' HUP; exec \"$@\"", &[HUNG_UP])]
        {
            let home = Home::new();
            let arguments = [&["-c", script, "sh", FRACTERM, subcommand], &ENDLESS[..]].concat();
            let session = Setup::new(home.path(), "/bin/sh", &arguments).start();
            session.expect(label);
            let code = session.hang_up().wait() as i32;
            assert!(codes.contains(&code), "{subcommand} gave {code} after {script}");
        }
    }
}

#[test]
fn a_command_that_only_prints_ends_with_a_terminal_that_sends_no_signal() {
    for subcommand in ["show", "measure", "info"] {
        let home = Home::new();
        let gate = Gate::new(&home);
        let (master, slave) = terminal();
        let mut run =
            Running::start(&home, &[subcommand, "dragon"], slave.try_clone().unwrap(), slave);
        let _held = gate.hold();
        drop(master);
        assert_eq!(run.wait().code(), Some(HUNG_UP), "{subcommand}");
    }
}

#[test]
fn a_command_that_only_prints_does_not_start_work_for_a_terminal_that_has_gone() {
    for command in [&["show"][..], &["measure"], &["render", "-o", "-"]] {
        let home = Home::new();
        let (master, slave) = terminal();
        drop(master);
        let arguments = [command, &ENDLESS].concat();
        let mut run = Running::start(&home, &arguments, slave.try_clone().unwrap(), slave);
        assert_eq!(run.wait().code(), Some(HUNG_UP), "{command:?}");
    }
}

#[test]
fn a_command_that_writes_a_file_finishes_it_after_a_hang_up() {
    const REDIRECTED: &str = "stdout.txt";
    let commands = [
        ("render koch-curve --size 64x48 -o out.png", "out.png"),
        ("sweep koch-curve --vary depth=1..2 --size 64x48 -o out.gif", "out.gif"),
        ("measure koch-curve --size 256x256 --table out.csv", "out.csv"),
        ("measure koch-curve --size 256x256 --plot out.svg", "out.svg"),
        ("measure koch-curve --size 256x256 --mask out.png", "out.png"),
        ("measure koch-curve --size 256x256", REDIRECTED),
        ("render koch-curve --size 64x48 -o -", REDIRECTED),
        ("show koch-curve", REDIRECTED),
        ("info koch-curve", REDIRECTED),
    ];
    for (command, output) in commands {
        let arguments: Vec<&str> = command.split(' ').collect();
        let written = |hangs_up: bool| {
            let home = Home::new();
            let gate = Gate::new(&home);
            let (master, slave) = terminal();
            let stdout = if output == REDIRECTED {
                File::create(home.path().join(output)).unwrap()
            } else {
                slave.try_clone().unwrap()
            };
            let mut run = Running::start(&home, &arguments, stdout, slave);
            let held = gate.hold();
            if hangs_up {
                drop(master);
                run.send_sighup();
            }
            drop(held);
            assert_eq!(gate.let_through(&mut run).signal(), None, "{command}");
            fs::read(home.path().join(output)).unwrap()
        };
        let undisturbed = written(false);
        assert!(!undisturbed.is_empty() && written(true) == undisturbed, "{command}");
    }
}
