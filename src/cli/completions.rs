//! `fracterm completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, output};
use crate::{error::Result, scene::presets};

const EXAMPLES: &str = "\
Examples:
  source <(fracterm completions bash)
  fracterm completions fish > ~/.config/fish/completions/fracterm.fish";

/// Print a shell's completion script, preset names included
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell that is to read it
    shell: Shell,
}

pub fn run(args: &Args) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "fracterm", &mut script);
    if args.shell == Shell::Fish {
        // Its generator leaves out the values of positional arguments.
        let names = presets::names().collect::<Vec<_>>().join(" ");
        script.extend(format!("complete -c fracterm -a '{names}'\n").bytes());
    }
    output::print(|out| Ok(out.write_all(&script)?))
}
