//! `fracterm show`: one preview on standard output.

use std::io::{self, IsTerminal};

use ratatui::layout::Size as Cells;

use super::{display::TerminalOptions, options::SceneArgument, output, progress};
use crate::{
    error::{Error, Result},
    geometry::Size,
    job::Job,
    render::{self, Medium},
    scene::Scene,
    terminal::{
        Terminal, capabilities::Capabilities, cells::CellEncoder, graphics::print::Printout,
        preview, probe, screen,
    },
};

const EXAMPLES: &str = "\
Examples:
  fracterm show barnsley-fern
  fracterm show mandelbrot --pixels
  fracterm show dragon --set depth=8 --size 60x20 --glyphs ascii > dragon.txt";

/// For output that is not a terminal, so that a script gets the same wherever it runs.
const PLAIN_SIZE: Cells = Cells::new(80, 24);

/// Print one preview of a scene
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Columns and rows [default: the terminal's, or 80x24]
    #[arg(long, value_name = "COLSxROWS", value_parser = cells)]
    size: Option<Cells>,
    /// Use real pixels (kitty, iTerm2 or sixel) if the terminal has them
    #[arg(long)]
    pixels: bool,
    #[command(flatten)]
    scene: SceneArgument,
    #[command(flatten)]
    display: TerminalOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let scene = args.scene.open()?;
    let mut capabilities = args.display.for_printing()?;
    let size = args.size.unwrap_or_else(default_size);
    if args.pixels {
        probe::ask(probe::Reach::Nearest, &mut capabilities)?;
        match Printout::target(&capabilities) {
            Ok(target) => {
                let render =
                    |job: &Job| Printout::render(&scene, size, &target, &capabilities, job);
                return progress::watch("rendering", render)?.print();
            }
            Err(reason) => output::warn(&format!("showing cells instead of pixels: {reason}")),
        }
    }
    show_cells(&scene, size, &capabilities)
}

fn show_cells(scene: &Scene, size: Cells, capabilities: &Capabilities) -> Result<()> {
    let (encoder, picture) = progress::watch("drawing", |job| {
        let (figure, job) = job.then(|job| scene.figure(job))?;

        let encoder = CellEncoder::new(capabilities, Medium::of(&*figure).into());
        Ok((encoder, render::picture(scene, &preview::request(encoder, size), None, &job)?))
    })?;
    if let Some(notice) = picture.notice {
        output::warn(notice);
    }
    let cells = encoder.encode(&preview::colored(&picture, &scene.style(), capabilities), (0, 0));
    output::print(|out| Ok(out.write_all(screen::lines(&cells).as_bytes())?))
}

/// The whole window, less a row for the next prompt.
fn default_size() -> Cells {
    if !io::stdout().is_terminal() {
        return PLAIN_SIZE;
    }
    let window = Terminal::measure();
    Cells::new(window.width, (window.height - 1).max(1))
}

fn cells(text: &str) -> Result<Cells> {
    let Size { width, height } = text.parse()?;
    let largest = Terminal::MAX_SIZE;
    if width > largest.width.into() || height > largest.height.into() {
        return Err(Error::new(format!("the most is {largest} cells"))
            .cure("`fracterm render` makes large pictures"));
    }
    Ok(Cells::new(width as u16, height as u16))
}
