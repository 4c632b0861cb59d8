//! `fracterm sweep`.

use std::{
    io::{self, IsTerminal},
    num::NonZeroUsize,
    path::PathBuf,
};

use super::{options::SceneArgument, output, picture::PictureOptions, progress};
use crate::{
    error::{Error, Place, Result},
    files::{atomic::Overwrite, paths},
    measure::Target,
    sweep::{Pairing, Plan, Shard, Sweep, Variation},
};

const EXAMPLES: &str = "\
Examples:
  fracterm sweep koch-curve --vary depth=0..5 -o stages.png
  fracterm sweep seahorse-valley --vary view.height=3..1e-4 --steps 100 -o zoom.gif
  fracterm sweep julia-rabbit --vary c=-0.8+0.16i..0.29+0.01i --steps 100 -o morph.mp4
  fracterm sweep dla-cluster --vary stickiness=1,0.1,0.01 --vary seed=1..5 -o study.csv
  parallel fracterm sweep dragon --vary depth=1..20 --shard {}/4 -o frames/ ::: 1 2 3 4";

/// Draw or measure a scene under many values
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A list, points=1000,5000, or a range with both ends, depth=0..5 (repeatable)
    #[arg(long, value_name = "KEY=SPEC", required = true)]
    vary: Vec<Variation>,
    /// Move all the --vary in step, instead of going through every combination
    #[arg(long)]
    together: bool,
    /// Divide a range into N values; view.height steps geometrically
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
    /// A sheet (.png), film (.gif .apng .mp4 .webm .y4m -), dimensions (.csv) or folder
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The size of a frame [default: 640x480 on a sheet, 960x540 in a GIF/APNG, else 1920x1080]
    #[arg(long, value_name = "SIZE")]
    size: Option<String>,
    #[command(flatten)]
    picture: PictureOptions,
    /// Do only every Nth frame or row, from the Ith; I runs from 1 to N
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// The frames in a row of a contact sheet
    #[arg(long, value_name = "N")]
    columns: Option<NonZeroUsize>,
    /// The frames a film shows a second [default: 1.5 to 25, by their number]
    #[arg(long, value_name = "RATE")]
    fps: Option<f64>,
    /// Overwrite files, and redo finished frames
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    scene: SceneArgument,
}

impl Args {
    /// Whether the result goes to files rather than to standard output.
    pub fn writes_files(&self) -> bool {
        self.output.as_os_str() != "-"
    }
}

pub fn run(args: &Args) -> Result<()> {
    let varied: Vec<&str> = args.vary.iter().map(|variation| variation.key.as_str()).collect();
    let scene = args.scene.open_to_vary(&varied)?;
    let target = if args.scene.options.sets_stage(&scene) { Target::Stage } else { Target::Figure };
    let pairing = if args.together { Pairing::InStep } else { Pairing::EveryCombination };
    let plan = Plan::new(scene, &args.vary, args.steps, pairing)
        .map_err(|error| error.at(Place::Flag("--vary")))?;
    let sweep = Sweep {
        page: args.size.as_deref().map(|size| args.picture.page(size)).transpose()?,
        dpi: args.picture.dpi()?,
        samples: args.picture.samples()?,
        caption: args.picture.caption()?,
        carries_scenes: !args.picture.no_scene,
        target,
        shard: args.shard,
        columns: args.columns,
        frames_per_second: args.fps,
        ..Sweep::new(plan)
    };
    let warnings = progress::watch("Sweeping", |job| {
        if args.writes_files() {
            return sweep.save(&paths::expand(&args.output), Overwrite::when(args.force), job);
        }
        if io::stdout().is_terminal() {
            return Err(Error::new("a film would garble the terminal")
                .cure("redirect it, as in -o - > film.y4m"));
        }
        output::print(|out| sweep.write_y4m(out, job))
    })?;
    for warning in &warnings {
        output::warn(warning);
    }
    Ok(())
}
