//! The questions put to the terminal, and the order in which they are asked.

use std::{
    io::{self, IsTerminal, Write},
    time::{Duration, Instant},
};

use super::{
    capabilities::{Capabilities, Host, Protocol},
    event::{Event, Key},
    input::{Input, READS_REPLIES, Received},
    modes::RawMode,
    reply::Reply,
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
