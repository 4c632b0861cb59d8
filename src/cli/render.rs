//! `fracterm render`.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use super::{options::SceneArgument, output, progress};
use crate::{
    error::{Error, Place, Result},
    files::{
        atomic::Overwrite,
        export::{Export, Format},
        paths,
    },
    geometry::{Size, point},
    render::Samples,
    scene::{Destination, Found, Scene},
};

const EXAMPLES: &str = "\
Examples:
  fracterm render barnsley-fern -o fern.png --size 3840x2160
  fracterm render koch-curve --set depth=3 --set style.palette=print -o koch.svg
  fracterm render mandelbrot --size 200x150 -o counts.csv
  ssh host fracterm render dragon -o - > dragon.png";

/// Write a scene as a picture, as data or as a scene file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file: .png, .svg, .csv, .obj or .toml; - for PNG on standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The size in pixels
    #[arg(long, value_name = "WxH", default_value = "1920x1080")]
    size: String,
    /// Supersample N×N; 1 is off [default: 2, or 1 above 11 megapixels]
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    /// First go to the minibrot nearest to the center, or halfway there in depth
    #[arg(long, value_name = "PLACE")]
    find: Option<Destination>,
    /// Overwrite the file if it exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    scene: SceneArgument,
}

impl Args {
    /// Whether the picture goes to a file rather than to standard output.
    pub fn writes_files(&self) -> bool {
        self.output.as_os_str() != "-"
    }
}

pub fn run(args: &Args) -> Result<()> {
    let size: Size = args.size.parse().map_err(|error: Error| error.at(Place::Flag("--size")))?;
    let samples = args.samples.map_or(Ok(Samples::suiting(size)), Samples::new);
    let export =
        Export { size, samples: samples.map_err(|error| error.at(Place::Flag("--samples")))? };
    let mut scene = args.scene.open()?;
    if let Some(destination) = args.find {
        if args.writes_files() {
            // A name that cannot be written is refused before the search, which may be long.
            let path = paths::expand(&args.output);
            Format::of(&path)?;
            Overwrite::when(args.force).check(&path)?;
        }
        scene = find(&scene, destination, size).map_err(|error| error.at(Place::Flag("--find")))?;
    }
    let notice = progress::watch("Rendering", |job| {
        if args.writes_files() {
            return export.save(
                &scene,
                &paths::expand(&args.output),
                Overwrite::when(args.force),
                job,
            );
        }
        if io::stdout().is_terminal() {
            return Err(Error::new("a PNG would garble the terminal")
                .cure("redirect it, as in -o - > picture.png"));
        }
        output::print(|out| export.write(&scene, Format::Png, out, job))
    })?;
    if let Some(notice) = notice {
        output::warn(notice);
    }
    Ok(())
}

/// The scene moved toward the minibrot nearest to its center. Tells what was found.
fn find(scene: &Scene, destination: Destination, size: Size) -> Result<Scene> {
    let Found { scene, summary } = progress::watch("Finding", |job| {
        scene.find(destination, &scene.viewport(size.checked()?, 1.0, job)?, point(0.5, 0.5), job)
    })?;
    output::tell(format_args!("{summary}"));
    Ok(scene)
}
