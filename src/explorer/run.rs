//! The event loop: the one place where the explorer meets the terminal.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use super::{
    Explorer, Startup, background::BackgroundWork, effect::TerminalRequest, leaving,
    message::Message,
};
use crate::{
    error::{Result, printable},
    files::config::resume,
    terminal::{Terminal, capabilities::Capabilities, event::Event},
};

/// How long a frame waits for its picture. Most come in time, so no draft needs to be sent.
const MAX_FRAME_DELAY: Duration = Duration::from_millis(14);

/// Why the event loop ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum ExitReason {
    Quit,
    /// The terminal closed, or a signal asked the process to end.
    Interrupted,
}

/// Explores until the end, and returns the lines to leave on the restored screen.
pub fn run(mut start: Startup, capabilities: Capabilities) -> Result<Vec<String>> {
    let mut terminal = Terminal::open(capabilities.host)?;
    start.pixels = resume::State::last().is_ok_and(|last| last.pixels);
    let waker = terminal.waker();
    let mut explorer =
        Explorer::new(start, capabilities, terminal.size(), Arc::new(move || waker.wake()));
    let reason = explore(&mut explorer, &mut terminal);

    leaving::settle(&mut explorer.document, &explorer.writer);
    let saved = explorer.resume_state(reason == ExitReason::Interrupted).save();
    let canceled =
        explorer.writer.close().into_iter().map(|path| format!("not written: {}", path.display()));
    drop(terminal);
    let written = explorer.writer.written().iter().map(|path| format!("wrote {}", path.display()));
    let unsaved =
        saved.err().map(|error| format!("warning: nothing is kept for --resume: {error}"));
    // After a hang-up or a signal there may be no one to read it, and writing could block.
    let reminder = leaving::reminder(&explorer.document, &explorer.writer)
        .filter(|_| reason == ExitReason::Quit);
    let last_word = unsaved.or(reminder);
    Ok(written.chain(canceled).chain(last_word).map(|line| printable(&line)).collect())
}

fn explore(explorer: &mut Explorer, terminal: &mut Terminal) -> ExitReason {
    // Since when the screen has lagged behind the state.
    let mut behind = Some(Instant::now());
    let mut last_frame = Instant::now();
    loop {
        let is_tick = explorer.next_tick(last_frame).is_some_and(|tick| tick <= Instant::now());
        let is_link_faster = explorer.sharp.measure_link(terminal.bytes_a_second());
        if explorer.collect(Instant::now()) || is_tick || is_link_faster {
            behind.get_or_insert_with(Instant::now);
        }
        if explorer.writer.may_quit() {
            return ExitReason::Quit;
        }
        explorer.refresh();

        let held_until = match behind {
            Some(since) if explorer.preview.is_busy() => Some(since + MAX_FRAME_DELAY),
            _ => None,
        };
        let blocked_until =
            terminal.busy_until().max(held_until).filter(|&time| Instant::now() < time);
        if behind.is_some() && blocked_until.is_none() {
            last_frame = Instant::now();
            let frame = explorer.frame();
            // The link may have room for only part of the frame.
            if terminal.present(frame, &explorer.capabilities) {
                behind = None;
                explorer.sharp.mark_sent();
            }
        }

        let deadline = match behind {
            Some(_) => Some(blocked_until.unwrap_or(last_frame)),
            None => explorer.next_tick(last_frame),
        };
        // While the cells are being drawn, it is their arrival that ends the wait.
        let rest_ends = explorer.sharp.due().filter(|_| !explorer.preview.is_busy());
        let deadline = deadline.into_iter().chain(rest_ends).min();
        for event in terminal.wait(deadline, &mut explorer.capabilities) {
            behind.get_or_insert_with(Instant::now);
            explorer.controls.size = terminal.size();
            if event == Event::Closed {
                return ExitReason::Interrupted;
            }
            match explorer.handle(event) {
                Some(TerminalRequest::Quit) => return ExitReason::Quit,
                Some(TerminalRequest::Copy(text)) => terminal.copy(&text),
                Some(TerminalRequest::Repaint) => terminal.repaint(),
                Some(TerminalRequest::Suspend) => {
                    if let Err(error) = terminal.suspend() {
                        explorer.message = Some(Message::failure(&error));
                    }
                }
                None => {}
            }
        }
    }
}
