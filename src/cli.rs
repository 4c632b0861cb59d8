//! The command line: one file a subcommand, each with its `Args` and its `run`.

mod completions;
mod display;
mod doctor;
mod explore;
#[cfg(unix)]
mod hang_up;
mod info;
mod list;
mod man;
mod measure;
mod options;
mod output;
mod picture;
mod progress;
mod render;
mod show;
mod sweep;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  fracterm                               browse the gallery
  fracterm barnsley-fern                 explore one scene
  fracterm render dragon -o dragon.png   write a picture
  fracterm measure koch-snowflake        count its boxes";

/// The exit code that a shell expects of a program that Ctrl-C stopped.
const INTERRUPTED: u8 = 130;

/// A fractal explorer for the terminal: browse, zoom, export and measure
#[derive(Parser)]
#[command(name = "fracterm", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<CliCommand>,
    #[command(flatten)]
    explore: explore::Args,
}

/// The subcommands. With none of them, the explorer starts.
#[derive(Subcommand)]
enum CliCommand {
    List(list::Args),
    Info(info::Args),
    Show(show::Args),
    Render(render::Args),
    Measure(Box<measure::Args>),
    Sweep(sweep::Args),
    Doctor(doctor::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl CliCommand {
    /// Whether it has a result besides what it prints on standard output.
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has hang-ups"))]
    fn writes_files(&self) -> bool {
        match self {
            Self::Render(args) => args.writes_files(),
            Self::Measure(args) => args.writes_files(),
            Self::Sweep(args) => args.writes_files(),
            Self::List(_)
            | Self::Info(_)
            | Self::Show(_)
            | Self::Doctor(_)
            | Self::Completions(_)
            | Self::Man(_) => false,
        }
    }
}

/// The whole of the `fracterm` binary.
#[must_use]
pub fn run() -> ExitCode {
    match dispatch(&Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.is_closed_pipe() => ExitCode::SUCCESS,
        Err(error) => {
            output::tell(format_args!("error: {error}"));
            if error.is_canceled() { INTERRUPTED.into() } else { ExitCode::FAILURE }
        }
    }
}

fn dispatch(cli: &Cli) -> Result<()> {
    let Some(command) = &cli.command else { return explore::run(&cli.explore) };
    #[cfg(unix)]
    hang_up::prepare(command.writes_files())?;
    match command {
        CliCommand::List(args) => list::run(args),
        CliCommand::Info(args) => info::run(args),
        CliCommand::Show(args) => show::run(args),
        CliCommand::Render(args) => render::run(args),
        CliCommand::Measure(args) => measure::run(args),
        CliCommand::Sweep(args) => sweep::run(args),
        CliCommand::Doctor(args) => doctor::run(args),
        CliCommand::Completions(args) => completions::run(args),
        CliCommand::Man(args) => man::run(args),
    }
}
