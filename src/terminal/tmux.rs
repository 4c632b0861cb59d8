//! Reaching the terminal that tmux runs in.
//!
//! With `allow-passthrough` on, tmux hands a wrapped command to that terminal unread. It does not
//! move the cursor there first, so the command must know where the pane is.

use std::{
    env,
    process::{Command, Stdio},
};

use ratatui::layout::Position;

const FORMAT: &str = "#{allow-passthrough}|#{pane_active}#{window_active}|#{pane_left}|\
                      #{pane_top}|#{status-position}|#{status}|#{client_termtype}";

/// A tmux pane whose wrapped commands reach the terminal outside.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pane {
    /// The pane's top left cell on the outer terminal's screen.
    pub corner: Position,
    /// Whether the outer terminal can show a kitty image in place of special characters.
    pub has_placeholders: bool,
}

/// What tmux says of the pane that this program runs in.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Report {
    pub pane: Pane,
    /// Whether typing goes to this pane, as the outer terminal's replies then do.
    pub is_active: bool,
    /// The outer terminal's name and version, if it gave them.
    pub terminal: String,
}

impl Report {
    /// `None` if tmux passes nothing on, or cannot be asked.
    pub fn ask() -> Option<Self> {
        let pane = env::var("TMUX_PANE").ok()?;
        let mut tmux = Command::new("tmux");
        tmux.args(["display-message", "-p", "-t", &pane, FORMAT]).stdin(Stdio::null());
        Self::parse(String::from_utf8_lossy(&tmux.output().ok()?.stdout).trim_end())
    }

    fn parse(line: &str) -> Option<Self> {
        let fields: Vec<&str> = line.splitn(7, '|').collect();
        let [passthrough, active, left, top, status_place, status, terminal] = fields[..] else {
            return None;
        };
        // Before version 3.3 there was no such option, and everything was passed on.
        if matches!(passthrough, "0" | "off") {
            return None;
        }
        let rows_above = match (status_place, status) {
            ("top", "on") => 1,
            ("top", rows) => rows.parse().unwrap_or(0),
            _ => 0,
        };
        let corner = Position::new(left.parse().ok()?, top.parse::<u16>().ok()? + rows_above);
        Some(Self {
            pane: Pane { corner, has_placeholders: has_placeholders(terminal) },
            is_active: active == "11",
            terminal: terminal.into(),
        })
    }
}

/// Wraps `commands` so that tmux passes them on.
pub fn pass_on(commands: &str) -> String {
    format!("\x1bPtmux;{}\x1b\\", commands.replace('\x1b', "\x1b\x1b"))
}

/// No query tells, so this goes by the name: Ghostty, and kitty from version 0.28.
fn has_placeholders(terminal: &str) -> bool {
    let Some(version) = terminal.strip_prefix("kitty(") else {
        return terminal.starts_with("ghostty");
    };
    let numbers = version.split('.').map_while(|number| number.parse::<u32>().ok());
    numbers.ge([0, 28])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_places_the_pane_below_the_status_lines() {
        let pane = |line| Report::parse(line).map(|report| report.pane);
        let at =
            |x, y, has_placeholders| Some(Pane { corner: Position::new(x, y), has_placeholders });
        assert_eq!(pane("1|11|41|0|bottom|on|kitty(0.26.5)"), at(41, 0, false));
        assert_eq!(pane("all|11|0|12|top|2|kitty(0.28.1)"), at(0, 14, true));
        assert_eq!(pane("off|11|0|0|top|on|kitty(0.40.0)"), None);
        assert_eq!(pane(""), None);
    }
}
