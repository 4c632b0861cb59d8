//! Taking over the terminal, and giving it back whatever happens.

use std::{
    io, panic,
    sync::atomic::{AtomicBool, Ordering::SeqCst},
    thread,
};

use crossterm::terminal::{disable_raw_mode, enable_raw_mode};

const ALTERNATE_SCREEN: &str = "\x1b[?1049h";
/// No cursor, no wrapping, bracketed paste, and mouse buttons and drags.
const ENTER: &str = "\x1b[?25l\x1b[?7l\x1b[?2004h\x1b[?1000h\x1b[?1002h\x1b[?1006h";
const LEAVE: &str =
    "\x1b[?2026l\x1b[m\x1b[?1006l\x1b[?1002l\x1b[?1000l\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";

static ENTERED: AtomicBool = AtomicBool::new(false);

/// A guard that keeps the terminal in raw mode, where keys arrive at once and unechoed.
pub struct RawMode;

impl RawMode {
    pub fn enable() -> io::Result<Self> {
        enable_raw_mode().map(|()| Self)
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        let _ = disable_raw_mode();
    }
}

pub fn enter() -> io::Result<()> {
    // After a stop from outside the shell has changed the modes behind crossterm's back.
    disable_raw_mode()?;
    enable_raw_mode()?;
    if !ENTERED.swap(true, SeqCst) {
        send(ALTERNATE_SCREEN.as_bytes())?;
    }
    #[cfg(windows)]
    crossterm::execute!(io::stdout(), crossterm::event::EnableMouseCapture)?;
    send(ENTER.as_bytes())
}

/// Restores the terminal. Failures are ignored, since it may be gone.
pub fn leave() {
    if ENTERED.swap(false, SeqCst) {
        let _ = send(LEAVE.as_bytes());
        let _ = disable_raw_mode();
    }
}

#[cfg(not(unix))]
pub fn send(bytes: &[u8]) -> io::Result<()> {
    use io::Write;

    io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
}

/// Gives up on a terminal that takes no more, once the process has been asked to end.
#[cfg(unix)]
pub fn send(mut bytes: &[u8]) -> io::Result<()> {
    use rustix::{
        event::{PollFd, PollFlags, Timespec, poll},
        io::{Errno, write},
        stdio::stdout,
    };

    const POLL_TIMEOUT: Timespec = Timespec { tv_sec: 0, tv_nsec: 200_000_000 };
    while !bytes.is_empty() {
        // Poll first: a signal interrupts a blocked write only if that has written something, so
        // writing to a full terminal could hang for good.
        let ready =
            poll(&mut [PollFd::from_borrowed_fd(stdout(), PollFlags::OUT)], Some(&POLL_TIMEOUT));
        match ready.and_then(|ready| if ready > 0 { write(stdout(), bytes) } else { Ok(0) }) {
            Ok(0) if super::input::is_ending() => return Err(io::ErrorKind::TimedOut.into()),
            Ok(count) => bytes = &bytes[count..],
            Err(Errno::INTR | Errno::AGAIN) => {}
            Err(error) => return Err(error.into()),
        }
    }
    Ok(())
}

/// A panic on this thread is reported on the restored screen. Other threads' panics are for
/// whoever waits on them to report, since printing would spoil the picture.
pub fn leave_on_panic() {
    let report = panic::take_hook();
    let owner = thread::current().id();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == owner {
            leave();
        }
        if !ENTERED.load(SeqCst) {
            report(panic);
        }
    }));
}
