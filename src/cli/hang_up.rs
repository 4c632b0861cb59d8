//! What a subcommand does when its terminal goes away, as when an SSH connection drops.
//!
//! Work whose result goes to a file or a pipe is finished. Work whose result could only have been
//! shown on that terminal is abandoned.

use std::{
    io::{self, IsTerminal},
    process,
    sync::Arc,
    thread,
    time::Duration,
};

use rustix::{io::Errno, termios::tcgetattr};
use signal_hook::{consts::SIGHUP, flag};

const CHECK_INTERVAL: Duration = Duration::from_millis(200);
/// The exit code that a shell reports for a program that SIGHUP ended.
const HUNG_UP: i32 = 128 + SIGHUP;

/// Decides whether a hang-up ends the process. Call once, before any work.
pub fn prepare(writes_files: bool) -> io::Result<()> {
    if writes_files || !prints_to_terminal() {
        // A handler that raises a flag which nobody reads makes the signal harmless.
        flag::register(SIGHUP, Arc::default())?;
    } else {
        // SIGHUP ends the process by default, but a job that is disowned, in another session or
        // ignoring the signal is never told. Without a thread to spare, the signal has to do.
        let _ = thread::Builder::new().spawn(exit_with_terminal);
    }
    Ok(())
}

/// Whether standard output is a terminal, counting one that has already hung up.
fn prints_to_terminal() -> bool {
    matches!(tcgetattr(io::stdout()), Ok(_) | Err(Errno::IO))
}

/// Ends the process once the terminal has gone. No file is being written, so there is nothing to
/// clean up.
fn exit_with_terminal() {
    while io::stdout().is_terminal() {
        thread::sleep(CHECK_INTERVAL);
    }
    process::exit(HUNG_UP);
}
