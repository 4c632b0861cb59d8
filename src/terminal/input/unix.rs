//! One `poll` over the terminal and a pipe, to which signals and workers write.

use std::{
    io::{self, Read, Write},
    os::unix::net::UnixStream,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    time::{Duration, Instant},
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    io::Errno,
    stdio::stdin,
};
use signal_hook::{
    consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH},
    iterator::{backend::SignalDelivery, exfiltrator::SignalOnly},
};

use super::{Received, parser::InputParser};
use crate::terminal::event::Event;

/// How long a lone Esc waits for the rest of a sequence; longer when a reply may be cut in two.
const ESC_DELAY: Duration = Duration::from_millis(80);
const ESC_DELAY_BEFORE_REPLY: Duration = Duration::from_millis(400);
const SEQUENCE_DELAY: Duration = Duration::from_secs(3);

const EXIT_SIGNALS: [i32; 4] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];

static ENDING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Whether a signal has asked the process to end, even if that has not been read yet.
pub fn is_ending() -> bool {
    ENDING.load(SeqCst)
}

/// Ends a wait from another thread.
#[derive(Debug, Clone)]
pub struct Waker(Arc<UnixStream>);

impl Waker {
    pub fn wake(&self) {
        // A full pipe wakes the reader as well.
        let _ = (&*self.0).write(&[0]);
    }
}

/// The source of everything that the event loop waits for.
pub struct Input {
    parser: InputParser,
    last_byte: Instant,
    signals: Option<SignalDelivery<UnixStream, SignalOnly>>,
    /// The reading end of the pipe to which wakers and signal handlers write.
    wake_reader: UnixStream,
    waker: Waker,
}

impl Input {
    pub fn new() -> io::Result<Self> {
        let (wake_reader, wake_writer) = UnixStream::pair()?;
        wake_reader.set_nonblocking(true)?;
        wake_writer.set_nonblocking(true)?;
        let waker = Waker(Arc::new(wake_writer));
        Ok(Self {
            parser: InputParser::default(),
            last_byte: Instant::now(),
            signals: None,
            wake_reader,
            waker,
        })
    }

    /// From now on, signals arrive as input instead of ending the process.
    pub fn catch_signals(&mut self) -> io::Result<()> {
        for signal in EXIT_SIGNALS {
            signal_hook::flag::register(signal, ENDING.clone())?;
        }
        let caught = [SIGWINCH, SIGTSTP, SIGCONT].into_iter().chain(EXIT_SIGNALS);
        let read = self.wake_reader.try_clone()?;
        let write = self.waker.0.try_clone()?;
        self.signals = Some(SignalDelivery::with_pipe(read, write, SignalOnly, caught)?);
        Ok(())
    }

    pub fn waker(&self) -> Waker {
        self.waker.clone()
    }

    /// Sleeps until something arrives, a waker rings or `deadline` passes.
    pub fn wait(&mut self, deadline: Option<Instant>, reply_due: bool) -> Vec<Received> {
        let delay = match (self.parser.is_ambiguous(), reply_due) {
            (true, false) => ESC_DELAY,
            (true, true) => ESC_DELAY_BEFORE_REPLY,
            (false, _) => SEQUENCE_DELAY,
        };
        let give_up = self.parser.is_waiting().then(|| self.last_byte + delay);
        let timeout = deadline.into_iter().chain(give_up).min().and_then(|until| {
            Timespec::try_from(until.saturating_duration_since(Instant::now())).ok()
        });

        let mut received = Vec::new();
        let mut watched = [
            PollFd::from_borrowed_fd(stdin(), PollFlags::IN),
            PollFd::new(&self.wake_reader, PollFlags::IN),
        ];
        match poll(&mut watched, timeout.as_ref()) {
            Ok(_) if !watched[0].revents().is_empty() => self.read(&mut received),
            Ok(_) if give_up.is_some_and(|time| time <= Instant::now()) => {
                self.parser.give_up(&mut received);
            }
            Ok(_) | Err(Errno::INTR) => {}
            Err(_) => received.push(Received::Event(Event::Closed)),
        }

        while self.wake_reader.read(&mut [0; 64]).is_ok_and(|count| count > 0) {}
        let signals = self.signals.iter_mut().flat_map(SignalDelivery::pending);
        received.extend(signals.map(|signal| match signal {
            SIGWINCH => Received::Resized,
            SIGTSTP => Received::Stop,
            SIGCONT => Received::Continued,
            _ => Received::Event(Event::Closed),
        }));
        received
    }

    fn read(&mut self, received: &mut Vec<Received>) {
        let mut bytes = [0; 4096];
        match rustix::io::read(stdin(), &mut bytes) {
            Err(Errno::INTR | Errno::AGAIN) => {}
            Ok(0) | Err(_) => received.push(Received::Event(Event::Closed)),
            Ok(count) => {
                self.last_byte = Instant::now();
                self.parser.feed(&bytes[..count], received);
            }
        }
    }
}
