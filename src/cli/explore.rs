//! `fracterm [SCENE]`: the explorer.

use std::path::{Path, PathBuf};

use super::{
    display::TerminalOptions,
    options::{SceneName, SceneOptions},
    output,
};
use crate::{
    error::Result,
    explorer::{self, Startup},
    files::{
        config::resume,
        open::{self, Opened},
        paths,
    },
    scene::presets,
};

/// The arguments of the explorer, which is run when no subcommand is named.
#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// A preset, a family, a scene or another program's file; or an image or a series to measure
    #[arg(value_parser = SceneName, hide_possible_values = true)]
    scene: Option<PathBuf>,
    /// Reopen the explorer as it was when it last ended
    #[arg(long, conflicts_with = "scene")]
    resume: bool,
    #[command(flatten)]
    options: SceneOptions,
    #[command(flatten)]
    display: TerminalOptions,
}

pub fn run(args: &Args) -> Result<()> {
    args.options.start_threads()?;
    let capabilities = args.display.capabilities()?;
    let mut start = match &args.scene {
        Some(name) => start_at(name, args.options.entry.as_deref())?,
        None if args.resume => Startup::resumed(resume::State::last()?)?,
        None => Startup::gallery(),
    };
    args.options.edit(start.scene_mut(), &[])?;
    if args.options.sets_stage(start.scene_mut()) {
        start.pin_depth();
    }
    if args.display.chooses_glyphs() {
        start.forget_glyphs();
    }
    for line in explorer::run(start, capabilities)? {
        output::tell(line);
    }
    Ok(())
}

fn start_at(name: &Path, entry: Option<&str>) -> Result<Startup> {
    let path = paths::expand(name);
    if entry.is_some() || !path.exists() || presets::named(&name.to_string_lossy()).is_some() {
        let Opened { scene, warnings } = open::open(name, entry)?;
        return Ok(Startup::scene(scene, warnings));
    }
    Startup::at_path(path)
}
