//! Taking over the terminal, and giving it back whatever happens.

use std::{
    io::{self, Write},
    panic,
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

/// Keys arrive at once and unechoed while this lives.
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

/// Failures are ignored: the terminal may be gone.
pub fn leave() {
    if ENTERED.swap(false, SeqCst) {
        let _ = send(LEAVE.as_bytes());
        let _ = disable_raw_mode();
    }
}

pub fn send(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes)?;
    out.flush()
}

/// A panic on this thread is reported on the restored screen. Other threads' panics are for
/// whoever waits on them to report, since printing would spoil the picture.
pub fn leave_on_panic() {
    let (report, owner) = (panic::take_hook(), thread::current().id());
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == owner {
            leave();
        }
        if !ENTERED.load(SeqCst) {
            report(panic);
        }
    }));
}
