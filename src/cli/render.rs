//! `fracterm render`.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use super::{options::SceneArgument, output, picture::PictureOptions, progress};
use crate::{
    error::{Error, Place, Result},
    files::{
        atomic::Overwrite,
        export::{Export, Format},
        paths,
    },
    geometry::{Size, point},
    scene::{Destination, Found, Scene},
};

const EXAMPLES: &str = "\
Examples:
  fracterm render barnsley-fern -o poster.png --size A2
  fracterm render koch-curve --set depth=3 --set style.palette=print -o koch.svg
  fracterm render dragon --size 120x80mm --trim --caption '{title}, D = {D}' -o dragon.png
  fracterm render mandelbrot --size 200x150 -o counts.csv
  ssh host fracterm render dragon -o - > dragon.png";

/// Write a scene as a picture, as data or as a scene file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file: .png, .svg, .csv, .obj or .toml; - for PNG on standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Pixels (1920x1080), paper (A4, A2, letter, A4-landscape) or lengths (150x100mm, 8x10in)
    #[arg(long, value_name = "SIZE", default_value = "1920x1080")]
    size: String,
    #[command(flatten)]
    picture: PictureOptions,
    /// Crop to the figure, with a small margin
    #[arg(long)]
    trim: bool,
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
    let export = Export {
        page: args.picture.page(&args.size)?,
        samples: args.picture.samples()?,
        caption: args.picture.caption()?.unwrap_or_default(),
        is_trimmed: args.trim,
        carries_scene: !args.picture.no_scene,
    };
    if args.writes_files() {
        check_picture_options(&export, &args.output)?;
    }
    let mut scene = args.scene.open()?;
    if let Some(destination) = args.find {
        if args.writes_files() {
            // A name that cannot be written is refused before the search, which may be long.
            let path = paths::expand(&args.output);
            Format::of(&path)?;
            Overwrite::when(args.force).check(&path)?;
        }
        scene = find(&scene, destination, export.canvas()?)
            .map_err(|error| error.at(Place::Flag("--find")))?;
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

/// Refuses the options that only a picture can follow, if `path` names another kind of file.
fn check_picture_options(export: &Export, path: &Path) -> Result<()> {
    let flags = [
        ("--caption", export.caption.line_count() > 0),
        ("--trim", export.is_trimmed),
        ("--no-scene", !export.carries_scene),
    ];
    match flags.into_iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) if !Format::of(path)?.is_picture() => {
            Err(Error::new("this is for pictures")
                .cure("leave it out, or write a .png or .svg")
                .at(Place::Flag(flag)))
        }
        _ => Ok(()),
    }
}

/// The scene moved toward the minibrot nearest to its center. Tells what was found.
fn find(scene: &Scene, destination: Destination, size: Size) -> Result<Scene> {
    let Found { scene, summary } = progress::watch("Finding", |job| {
        scene.find(destination, &scene.viewport(size.checked()?, 1.0, job)?, point(0.5, 0.5), job)
    })?;
    output::tell(format_args!("{summary}"));
    Ok(scene)
}
