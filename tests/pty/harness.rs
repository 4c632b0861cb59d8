//! Runs the real binary on a pseudo-terminal, with an emulator at the other end.

use std::{
    ffi::OsStr,
    io::{Read, Write},
    num::NonZeroU16,
    path::Path,
    sync::{
        Arc, Condvar, Mutex, MutexGuard,
        atomic::{AtomicBool, Ordering::SeqCst},
        mpsc::{Sender, channel},
    },
    thread,
    time::{Duration, Instant},
};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::mock::{Mock, TerminalKind};

pub const FRACTERM: &str = env!("CARGO_BIN_EXE_fracterm");
/// Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(30);

/// How to start a program, and what lies between it and the screen.
pub struct Setup {
    pub command: CommandBuilder,
    pub size: (u16, u16),
    pub kind: TerminalKind,
    /// How long bytes take in each direction.
    pub delay: Duration,
    pub bytes_a_second: f64,
}

impl Setup {
    pub fn new(home: &Path, program: &str, arguments: &[&str]) -> Self {
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.env_clear();
        command.cwd(home);
        let setup = Self {
            command,
            size: (80, 24),
            kind: TerminalKind::Plain,
            delay: Duration::ZERO,
            bytes_a_second: f64::INFINITY,
        };
        setup.env("HOME", home).env("TERM", "xterm-256color").env("LANG", "C.UTF-8")
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn start(self) -> Session {
        let pair = native_pty_system().openpty(pty_size(self.size)).expect("a pseudo-terminal");
        let child = pair.slave.spawn_command(self.command).expect("the program starts");
        let mut reader = pair.master.try_clone_reader().expect("a reader");
        let mut writer = pair.master.take_writer().expect("a writer");
        let upstream =
            delay_line(self.delay, f64::INFINITY, move |bytes| drop(writer.write_all(bytes)));

        let (rows, columns) = rows_and_columns(self.size);
        let emulator = vt100::Parser::new(rows, columns, 0);
        let seen =
            Seen { emulator, mock: Mock::new(self.kind), bytes: Vec::new(), arrivals: Vec::new() };
        let shared = Arc::new((Mutex::new(seen), Condvar::new()));
        let far_end = shared.clone();
        let replies = upstream.clone();
        let downstream = delay_line(self.delay, self.bytes_a_second, move |bytes| {
            let seen = &mut *far_end.0.lock().expect("the emulator is sound");
            seen.emulator.process(bytes);
            seen.bytes.extend_from_slice(bytes);
            seen.arrivals.push((Instant::now(), seen.bytes.len()));
            let _ = replies.send((Instant::now(), seen.mock.answer(&seen.bytes)));
            far_end.1.notify_all();
        });
        let cut = Arc::new(AtomicBool::new(false));
        let is_cut = cut.clone();
        thread::spawn(move || {
            let mut buffer = [0; 512];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                if is_cut.load(SeqCst) {
                    break;
                }
                let _ = downstream.send((Instant::now(), buffer[..count].to_vec()));
            }
        });
        Session { child: Process(child), master: pair.master, shared, upstream, cut }
    }
}

/// Hands bytes to `deliver` as a link with endless buffers would.
fn delay_line(
    delay: Duration,
    bytes_a_second: f64,
    mut deliver: impl FnMut(&[u8]) + Send + 'static,
) -> Sender<(Instant, Vec<u8>)> {
    let (sender, receiver) = channel::<(Instant, Vec<u8>)>();
    thread::spawn(move || {
        let mut free = Instant::now();
        for (sent, bytes) in receiver {
            free = free.max(sent) + Duration::from_secs_f64(bytes.len() as f64 / bytes_a_second);
            thread::sleep((free + delay).saturating_duration_since(Instant::now()));
            deliver(&bytes);
        }
    });
    sender
}

fn pty_size((cols, rows): (u16, u16)) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

fn rows_and_columns((columns, rows): (u16, u16)) -> (NonZeroU16, NonZeroU16) {
    (rows.try_into().expect("some rows"), columns.try_into().expect("some columns"))
}

/// All that has reached the far end.
pub struct Seen {
    pub emulator: vt100::Parser,
    pub mock: Mock,
    pub bytes: Vec<u8>,
    /// When each piece came, and the count of bytes with it.
    pub arrivals: Vec<(Instant, usize)>,
}

impl Seen {
    pub fn text(&self) -> String {
        let screen = self.emulator.screen();
        screen.rows(0, screen.size().1.into()).collect::<Vec<_>>().join("\n")
    }

    pub fn count(&self, needle: &str) -> usize {
        self.bytes.windows(needle.len()).filter(|window| *window == needle.as_bytes()).count()
    }

    /// Every cell's character, colors and attributes.
    pub fn appearance(&self) -> Vec<String> {
        let screen = self.emulator.screen();
        let row = |y| (0..).map_while(move |x| screen.cell(y, x));
        let cells = (0..screen.size().0.into()).flat_map(row);
        cells
            .map(|c| {
                let attributes = [c.bold(), c.dim(), c.underline(), c.inverse()];
                format!("{:1} {:?} {:?} {attributes:?}", c.contents(), c.fgcolor(), c.bgcolor())
            })
            .collect()
    }

    /// Whether a whole frame is up with a finished picture, which the time it took shows.
    pub fn is_settled(&self) -> bool {
        self.is_between_frames() && self.text().lines().any(|line| line.trim_end().ends_with(" ms"))
    }

    pub fn is_between_frames(&self) -> bool {
        let mut output = &self.bytes[..];
        while let Some(rest) = output.strip_suffix(b"\x1b[5n") {
            output = rest;
        }
        output.ends_with(b"\x1b[?2026l")
    }
}

/// A running program, and the far end of its terminal.
pub struct Session {
    pub child: Process,
    pub master: Box<dyn MasterPty + Send>,
    shared: Arc<(Mutex<Seen>, Condvar)>,
    upstream: Sender<(Instant, Vec<u8>)>,
    cut: Arc<AtomicBool>,
}

impl Session {
    pub fn send(&self, keys: impl AsRef<[u8]>) {
        self.upstream.send((Instant::now(), keys.as_ref().to_vec())).expect("the link is up");
    }

    pub fn seen(&self) -> MutexGuard<'_, Seen> {
        self.shared.0.lock().expect("the emulator is sound")
    }

    pub fn wait_until(&self, what: &str, holds: impl Fn(&Seen) -> bool) -> MutexGuard<'_, Seen> {
        let waited = self.shared.1.wait_timeout_while(self.seen(), TIMEOUT, |seen| !holds(seen));
        let (seen, outcome) = waited.expect("the emulator is sound");
        assert!(!outcome.timed_out(), "waited in vain for {what}:\n{}", seen.text());
        seen
    }

    /// Waits for `text` to be on the screen, and returns the whole of it.
    pub fn expect(&self, text: &str) -> String {
        self.wait_until(text, |seen| seen.text().contains(text)).text()
    }

    /// Waits for `text` to be on the screen together with a finished picture.
    pub fn settle_on(&self, text: &str) -> MutexGuard<'_, Seen> {
        self.wait_until(text, |seen| seen.is_settled() && seen.text().contains(text))
    }

    pub fn expect_bytes(&self, bytes: &str) {
        drop(self.wait_until(bytes, |seen| seen.count(bytes) > 0));
    }

    pub fn resize(&self, size: (u16, u16)) {
        let (rows, columns) = rows_and_columns(size);
        self.seen().emulator.set_size(rows, columns);
        self.master.resize(pty_size(size)).expect("a resize");
    }

    /// Closes the terminal under the program, as a dropped link does.
    pub fn hang_up(self) -> Process {
        self.cut.store(true, SeqCst);
        // The reader lets go of its end when the redraw wakes it.
        self.send("\x0c");
        self.child
    }
}

/// A child process that is ended when dropped, so that a failed test leaves nothing running.
pub struct Process(Box<dyn Child + Send + Sync>);

impl Process {
    pub fn id(&self) -> u32 {
        self.0.process_id().expect("a process id")
    }

    /// Waits for the end, and gives the exit code.
    pub fn wait(&mut self) -> u32 {
        eventually("the program to end", || self.0.try_wait().expect("a status")).exit_code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = self.0.kill();
        }
    }
}

/// Polls for something that does not show on the screen.
pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + TIMEOUT;
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "waited in vain for {what}");
        thread::sleep(Duration::from_millis(5));
    }
}
