//! `fracterm doctor`: what was detected and why, with a card to check it by.

use std::io::{self, IsTerminal, Write};

use super::display::TerminalOptions;
use crate::{
    error::{Result, printable},
    files::{
        config::{Config, resume},
        library,
    },
    terminal::{Terminal, capabilities::Capabilities, card, graphics::ImageTarget, name_of, probe},
};

const ADVICE: &str = "\
Gaps in a disc: try other --glyphs. Ovals: --cell-aspect. A bad ramp: --colors.
The config file keeps such choices, in lines like: glyphs = \"half-block\"";

const EXAMPLES: &str = "\
Examples:
  fracterm doctor
  fracterm doctor --cell-aspect 9:20   try a setting on the test card";

/// Say what the terminal can show and why, with a test card
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    display: TerminalOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let mut capabilities = args.display.capabilities()?;
    probe::ask(probe::Reach::PastTmux, &mut capabilities)?;
    let findings = findings(&capabilities, &Config::load()?);
    capabilities.colors = args.display.for_printing()?.colors;
    // All of it fits in 24 rows. On a smaller screen it is the card that scrolls away.
    let mut out = io::stdout().lock();
    writeln!(out, "{}{ADVICE}", card::draw(&capabilities, Terminal::measure().width))?;
    for (topic, value, reason) in findings {
        writeln!(out, "{}", printable(&format!("{topic:<12}{value:<12}{reason}")).trim_end())?;
    }
    Ok(())
}

/// The rows of the report: a topic, its value, and the reason for that.
fn findings(found: &Capabilities, config: &Config) -> Vec<(&'static str, String, String)> {
    let size = Terminal::measure();
    let lower = |value: &dyn std::fmt::Debug| format!("{value:?}").to_lowercase();
    let place = |path: Option<std::path::PathBuf>| {
        path.map_or("none: there is no home folder".into(), |path| path.display().to_string())
    };
    let replies = match (found.answered, io::stdout().is_terminal()) {
        (true, _) => "it answers queries",
        (false, true) => "it gave no answer to queries",
        (false, false) => "not asked: the output is not a terminal",
    };
    let (threads, why) = match config.threads {
        Some(threads) => (threads.get(), "set in the config file"),
        None => {
            (rayon::current_num_threads(), "one a core; --threads or the config file limits them")
        }
    };
    let (protocol, evidence) = match ImageTarget::new(found) {
        Ok(target) => (lower(&target.protocol), found.graphics.reason.as_str()),
        Err(reason) => ("none".into(), reason),
    };
    vec![
        ("Terminal", lower(&found.host), format!("{}x{}; {replies}", size.width, size.height)),
        ("Colors", name_of(&found.colors.value), found.colors.reason.clone()),
        ("Characters", lower(&found.charset.value), found.charset.reason.clone()),
        (
            "Glyphs",
            found.glyphs.value.as_ref().map_or("auto".into(), name_of),
            found.glyphs.reason.clone(),
        ),
        (
            "Cell aspect",
            format!("{:.2}", found.cell_aspect.value),
            found.cell_aspect.reason.clone(),
        ),
        ("Background", lower(&found.shade.value), found.shade.reason.clone()),
        ("Pixels", protocol, evidence.into()),
        ("Threads", threads.to_string(), why.into()),
        ("Config", place(Config::path()), String::new()),
        ("Scenes", place(library::folder()), String::new()),
        ("State", place(resume::folder()), String::new()),
    ]
}
