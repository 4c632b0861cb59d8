//! The terminal while the explorer has it.

use std::{
    io::{self, IsTerminal},
    time::Instant,
};

use ratatui::layout::Size;

use super::{
    capabilities::{Capabilities, Host},
    clipboard,
    event::Event,
    input::{Input, READS_REPLIES, Received, Waker},
    link::Link,
    modes,
    probe::{self, Reach},
    reply::Reply,
    screen::{self, Screen, ScreenFrame},
    tmux,
};
use crate::error::{Error, Result};

/// The terminal in full-screen mode. Dropping this restores it.
pub struct Terminal {
    host: Host,
    size: Size,
    input: Input,
    screen: Screen,
    link: Link,
    /// Input that has arrived and not yet been handed to the explorer.
    held: Vec<Received>,
    /// Whether writing to the terminal has failed.
    gone: bool,
}

impl Terminal {
    /// No screen is larger, and a mistaken size must not exhaust the memory.
    pub const MAX_SIZE: Size = Size::new(1000, 500);

    /// Takes over the terminal and sends the queries, without waiting for the replies.
    pub fn open(host: Host) -> Result<Self> {
        let interactive = io::stdin().is_terminal() && io::stdout().is_terminal();
        if !interactive || host == Host::Dumb {
            return Err(Error::new("the explorer needs an interactive terminal").cure(
                "run `fracterm show SCENE` for a preview or `fracterm render SCENE -o FILE.png` \
                 for a file; over SSH, use `ssh -t`",
            ));
        }
        #[cfg_attr(not(unix), expect(unused_mut))]
        let mut input = Input::new()?;
        #[cfg(unix)]
        input.catch_signals()?;
        let mut terminal = Self {
            host,
            size: Self::measure(),
            input,
            screen: Screen::default(),
            link: Link::default(),
            held: Vec::new(),
            gone: false,
        };
        modes::leave_on_panic();
        modes::enter()?;
        terminal.send(&probe::queries(host));
        Ok(terminal)
    }

    /// The size of the window, or the classic one if the system does not know it.
    pub fn measure() -> Size {
        let known =
            crossterm::terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0);
        let (columns, rows) = known.unwrap_or((80, 24));
        Size::new(columns.min(Self::MAX_SIZE.width), rows.min(Self::MAX_SIZE.height))
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn waker(&self) -> Waker {
        self.input.waker()
    }

    /// Sleeps until something happens or `deadline` passes. Replies go to `capabilities`.
    pub fn wait(
        &mut self,
        deadline: Option<Instant>,
        capabilities: &mut Capabilities,
    ) -> Vec<Event> {
        if self.gone {
            return vec![Event::Closed];
        }
        if self.held.is_empty() {
            self.listen(deadline);
        }
        std::mem::take(&mut self.held)
            .into_iter()
            .map(|received| self.interpret(received, capabilities))
            .collect()
    }

    /// If the link is full: the time at which it will be written to again even without an answer.
    pub fn busy_until(&self) -> Option<Instant> {
        let is_full = self.link.allowance(Instant::now()).is_none();
        if is_full { self.link.gives_up_at() } else { None }
    }

    /// How many bytes the link has been seen to carry in a second, if that is known.
    pub fn bytes_a_second(&self) -> Option<usize> {
        self.link.bytes_a_second()
    }

    /// Sends as much of `frame` as the link has room for, and says whether that was all.
    pub fn present(&mut self, mut frame: ScreenFrame, capabilities: &Capabilities) -> bool {
        let Some(budget) = self.link.allowance(Instant::now()) else { return false };
        screen::adapt(&mut frame.cells, capabilities);
        let update = self.screen.update(&frame, budget);
        self.send(&update.bytes);
        update.complete
    }

    /// Has the next frame drawn from nothing, in case something else wrote on the screen.
    pub fn repaint(&mut self) {
        let erase = self.screen.forget();
        self.send(&erase);
    }

    /// Offers `text` to the clipboard of the machine that the person sits at.
    pub fn copy(&mut self, text: &str) {
        self.send(&clipboard::offer(text, self.host));
    }

    /// Gives the terminal back to the shell, and returns when the job is resumed.
    pub fn suspend(&mut self) -> Result<()> {
        #[cfg(unix)]
        {
            use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
            // A shell with job control would have given this job a group of its own.
            if getsid(None) != Ok(getpgrp()) {
                self.release();
                let _ = kill_current_process_group(Signal::STOP);
                return self.reclaim();
            }
        }
        Err(Error::new("there is no shell to return to").cure("q quits"))
    }

    fn listen(&mut self, deadline: Option<Instant>) {
        let reply_due = self.link.gives_up_at().is_some_and(|time| Instant::now() < time);
        for received in self.input.wait(deadline, reply_due) {
            match received {
                Received::Reply(Reply::Status) => self.link.acknowledge(Instant::now()),
                other => self.held.push(other),
            }
        }
    }

    fn interpret(&mut self, received: Received, capabilities: &mut Capabilities) -> Event {
        match received {
            Received::Event(event) => return event,
            Received::Reply(reply) => {
                self.send(&probe::take_in(reply, Reach::PastTmux, capabilities));
            }
            Received::Resized => {
                capabilities.measure_cells();
                if let Some(pane) = &mut capabilities.pane
                    && let Some(report) = tmux::Report::ask()
                {
                    *pane = report.pane;
                }
                self.remeasure();
            }
            Received::Stop => {
                self.release();
                #[cfg(unix)]
                let _ = signal_hook::low_level::raise(signal_hook::consts::SIGSTOP);
                self.gone |= self.reclaim().is_err();
            }
            Received::Continued => self.gone |= self.reclaim().is_err(),
        }
        Event::Changed
    }

    fn remeasure(&mut self) {
        self.size = Self::measure();
        self.repaint();
    }

    /// Restores the terminal. It first waits for the answers that are still due, which the shell
    /// would otherwise take for typing.
    fn release(&mut self) {
        self.repaint();
        while let Some(deadline) = self.link.gives_up_at().filter(|&time| Instant::now() < time) {
            if self.gone || self.held.contains(&Received::Event(Event::Closed)) {
                break;
            }
            self.listen(Some(deadline));
        }
        modes::leave();
    }

    fn reclaim(&mut self) -> Result<()> {
        self.remeasure();
        Ok(modes::enter()?)
    }

    fn send(&mut self, output: &str) {
        if output.is_empty() {
            return;
        }
        let sent = if READS_REPLIES {
            modes::send(&self.link.dispatch(output.as_bytes(), Instant::now()))
        } else {
            modes::send(output.as_bytes())
        };
        self.gone |= sent.is_err();
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.release();
        }
    }
}
