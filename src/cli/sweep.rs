//! `fracterm sweep`.

use std::{num::NonZeroUsize, path::PathBuf};

use super::{options::SceneArgument, output, progress};
use crate::{
    error::{Error, Result},
    files::{atomic::Overwrite, paths},
    measure::Target,
    render::Samples,
    sweep::{Plan, Shard, Sweep, Variation},
};

const EXAMPLES: &str = "\
Examples:
  fracterm sweep koch-curve --vary depth=0..5 -o stages.png
  fracterm sweep seahorse-valley --vary view.height=3..1e-4 --steps 100 -o zoom.gif
  fracterm sweep dla-cluster --vary stickiness=1,0.1,0.01 --vary seed=1..5 -o study.csv
  parallel fracterm sweep dragon --vary depth=1..20 --shard {}/4 -o frames/ ::: 1 2 3 4";

/// Draw or measure a scene under many values
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A list, points=1000,5000, or a range with both ends, depth=0..5 (repeatable)
    #[arg(long, value_name = "KEY=SPEC", required = true)]
    vary: Vec<Variation>,
    /// Divide a range into N values; view.height steps geometrically
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
    /// A contact sheet (.png), an animation (.gif, .apng), dimensions (.csv) or a folder of frames
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The size of a frame [default: 640x480 on a sheet, 960x540 in an animation, else 1920x1080]
    #[arg(long, value_name = "WxH")]
    size: Option<String>,
    /// Supersample N×N; 1 is off [default: 2]
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    /// Do only every Nth frame or row, from the Ith; I runs from 1 to N
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// The frames in a row of a contact sheet
    #[arg(long, value_name = "N")]
    columns: Option<NonZeroUsize>,
    /// The frames an animation shows each second [default: 1.5 to 25, by their number]
    #[arg(long, value_name = "RATE")]
    fps: Option<f64>,
    /// Overwrite files, and redo finished frames
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    scene: SceneArgument,
}

pub fn run(args: &Args) -> Result<()> {
    let scene = args.scene.open()?;
    let target = if args.scene.options.sets_stage(&scene) { Target::Stage } else { Target::Figure };
    let plan = Plan::new(scene, &args.vary, args.steps).map_err(|error| error.at("--vary"))?;
    let size = args.size.as_deref().map(str::parse).transpose();
    let samples = args.samples.map(Samples::new).transpose();
    let sweep = Sweep {
        size: size.map_err(|error: Error| error.at("--size"))?,
        samples: samples.map_err(|error| error.at("--samples"))?,
        target,
        shard: args.shard,
        columns: args.columns,
        frames_per_second: args.fps,
        ..Sweep::new(plan)
    };
    let path = paths::expand(&args.output);
    let warnings =
        progress::watch("Sweeping", |job| sweep.save(&path, Overwrite::when(args.force), job))?;
    for warning in &warnings {
        output::warn(warning);
    }
    Ok(())
}
