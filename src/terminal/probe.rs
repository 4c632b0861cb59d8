//! The questions put to the terminal, and its replies.

use std::{
    io::{self, IsTerminal, Write},
    time::{Duration, Instant},
};

use super::{
    capabilities::{Capabilities, Host},
    color::Rgb8,
    event::{Event, Key},
    graphics::Protocol,
    input::{Input, READS_REPLIES, Received},
    modes::RawMode,
    tmux,
};

/// The device status query. Its answer shows that everything sent before it has arrived.
pub const STATUS: &[u8] = b"\x1b[5n";

const BACKGROUND: &str = "\x1b]11;?\x1b\\";
/// Sets an RGB color and asks what was set.
const TRUE_COLOR: &str = "\x1b[48;2;1;2;3m\x1bP$qm\x1b\\\x1b[m";
const KITTY_GRAPHICS: &str = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";
const CELL_SIZE: &str = "\x1b[16t";
/// Asks for 256 colors in a sixel image, where xterm would allow 16, and then how many there are.
const SIXEL_COLORS: &str = "\x1b[?1;3;256S\x1b[?1;1S";
/// Every terminal that answers at all answers this, so it goes last.
const ATTRIBUTES: &str = "\x1b[c";

const REPLY_TIMEOUT: Duration = Duration::from_secs(1);

/// The terminal's answer to one query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reply {
    Status,
    Attributes { sixel: bool },
    Background(Rgb8),
    TrueColor,
    KittyGraphics,
    SixelColors(u32),
    CellSize { width: u32, height: u32 },
}

impl Reply {
    /// Reads a string reply, given without its ESC and its terminator.
    pub fn from_string(text: &str) -> Option<Self> {
        if let Some((_, channels)) = text.strip_prefix("]11;rgb").and_then(|t| t.split_once(':')) {
            // One to four hexadecimal digits a channel: repeating them scales a single one.
            let mut channels = channels
                .split('/')
                .map(|digits| u8::from_str_radix(digits.repeat(2).get(..2)?, 16).ok());
            return Some(Self::Background([
                channels.next()??,
                channels.next()??,
                channels.next()??,
            ]));
        }
        if text.starts_with("P1$r") && text.replace(':', ";").contains(";1;2;3m") {
            return Some(Self::TrueColor);
        }
        (text == "_Gi=31;OK").then_some(Self::KittyGraphics)
    }
}

/// The queries that are safe to send to `host`. A terminal may print those that it does not know.
pub fn queries(host: Host) -> String {
    match host {
        _ if !READS_REPLIES => String::new(),
        Host::Emulator => [BACKGROUND, TRUE_COLOR, KITTY_GRAPHICS, CELL_SIZE, ATTRIBUTES].concat(),
        // Both multiplexers take kitty's query for a window title.
        Host::Tmux => [BACKGROUND, TRUE_COLOR, CELL_SIZE, ATTRIBUTES].concat(),
        // Screen would also pass the color query on to a terminal that it cannot speak for.
        Host::Screen | Host::Console => ATTRIBUTES.into(),
        Host::Dumb => String::new(),
    }
}

/// Which terminal is asked about images when the program runs in tmux.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// tmux itself, for output that is not wrapped to pass through it.
    Nearest,
    /// The terminal outside, if tmux passes commands on.
    PastTmux,
}

/// Learns from `reply`, and gives any further queries that it calls for. Like the first,
/// they end with the one that every terminal answers.
pub fn take_in(reply: Reply, reach: Reach, capabilities: &mut Capabilities) -> String {
    capabilities.learn(reply);
    if !matches!(reply, Reply::Attributes { .. }) {
        return String::new();
    }
    let is_from_tmux = capabilities.host == Host::Tmux && capabilities.pane.is_none();
    // The outer terminal's replies would be typed into another pane if this one were not active.
    if is_from_tmux
        && reach == Reach::PastTmux
        && let Some(report) = tmux::Report::ask().filter(|report| report.is_active)
    {
        capabilities.look_past_tmux(&report);
        return tmux::pass_on(&[BACKGROUND, KITTY_GRAPHICS, ATTRIBUTES].concat());
    }
    // Terminals without sixel may take this query for a command to scroll.
    if capabilities.graphics.value != Some(Protocol::Sixel) || capabilities.sixel_colors.is_some() {
        return String::new();
    }
    // One that does not answer has the usual number.
    capabilities.sixel_colors = Some(256);
    capabilities.answered = false;
    let queries = [SIXEL_COLORS, ATTRIBUTES].concat();
    if capabilities.pane.is_some() { tmux::pass_on(&queries) } else { queries }
}

/// Asks and waits for the replies, for commands that print once and end.
pub fn ask(reach: Reach, capabilities: &mut Capabilities) -> io::Result<()> {
    let queries = queries(capabilities.host);
    if queries.is_empty() || !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        return Ok(());
    }
    let mut input = Input::new()?;
    let _raw = RawMode::enable()?;
    write!(io::stdout(), "{queries}\r\x1b[K")?;
    io::stdout().flush()?;

    let deadline = Instant::now() + REPLY_TIMEOUT;
    while !capabilities.answered && Instant::now() < deadline {
        for received in input.wait(Some(deadline), true) {
            match received {
                Received::Reply(reply) => {
                    write!(io::stdout(), "{}", take_in(reply, reach, capabilities))?;
                    io::stdout().flush()?;
                }
                Received::Event(Event::Closed | Event::Key(Key::Ctrl('c'))) => return Ok(()),
                _ => {}
            }
        }
    }
    Ok(())
}
