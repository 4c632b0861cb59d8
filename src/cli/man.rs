//! `fracterm man`.

use std::io::Write;

use clap::CommandFactory;
use clap_mangen::Man;

use super::{Cli, output};
use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  fracterm man | man -l -
  fracterm man > ~/.local/share/man/man1/fracterm.1";

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {}

/// One page, with a section for each subcommand.
pub fn run(_: &Args) -> Result<()> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    output::print(|out| {
        let page = Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        write_sections(out, &command, ".SH")?;
        for subcommand in command.get_subcommands() {
            let about = subcommand.get_about().map(ToString::to_string).unwrap_or_default();
            writeln!(out, ".SH \"FRACTERM {}\"\n{about}.", subcommand.get_name().to_uppercase())?;
            write_sections(out, subcommand, ".SS")?;
        }
        Ok(())
    })
}

fn write_sections(out: &mut dyn Write, command: &clap::Command, heading: &str) -> Result<()> {
    let page = Man::new(command.clone());
    let mut roff = Vec::new();
    page.render_synopsis_section(&mut roff)?;
    page.render_options_section(&mut roff)?;
    write!(out, "{}", String::from_utf8_lossy(&roff).replace(".SH", heading))?;
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let examples =
        examples.trim_start_matches("Examples:\n").replace('\\', "\\e").replace('-', "\\-");
    Ok(writeln!(out, "{heading} EXAMPLES\n.nf\n{}\n.fi", examples.replace('\'', "\\(aq"))?)
}
