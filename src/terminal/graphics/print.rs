//! One image printed at the cursor, by viuer.

use std::io::{self, Write};

use image::DynamicImage;
use ratatui::layout::Size;

use super::{
    ImageTarget,
    canvas::{Canvas, CanvasRequest, scaled},
    sixel,
};
use crate::{
    error::{Error, Result},
    job::Job,
    scene::Scene,
    terminal::{
        capabilities::{Capabilities, Host, Protocol},
        modes::RawMode,
        preview::flatten,
    },
};

/// viuer sends kitty's images uncompressed to another machine; the terminal scales them up.
const MAX_PIXELS: f64 = 1.2e6;
/// viuer scales a sixel image to this many pixels for each cell that it is told of.
const SIXEL_CELL: Size = Size::new(6, 12);

/// An image that is ready to print.
pub struct Printout {
    protocol: Protocol,
    image: DynamicImage,
    /// The cells that viuer is told to fill.
    cells: Size,
}

impl Printout {
    /// The target to print for, or the reason why there is none.
    pub fn target(capabilities: &Capabilities) -> std::result::Result<ImageTarget, &str> {
        if capabilities.host == Host::Tmux && capabilities.graphics.value.is_none() {
            return Err("this tmux has no sixel, and only the explorer passes images through it");
        }
        ImageTarget::new(capabilities)
    }

    /// Renders `scene` to cover `cells`, or as much of them as viuer can.
    pub fn render(
        scene: &Scene,
        cells: Size,
        target: &ImageTarget,
        capabilities: &Capabilities,
        job: &Job,
    ) -> Result<Self> {
        let width = f64::from(cells.width) * f64::from(target.cell.width);
        let height = f64::from(cells.height) * f64::from(target.cell.height);
        let mut capabilities = capabilities.clone();
        let request = if target.protocol == Protocol::Sixel {
            let scale = (f64::from(sixel::MAX_WIDTH) / width).min(1.0);
            let count = |pixels: f64, unit: u16| ((pixels * scale) as u16 / unit).max(1);
            let cells = Size::new(count(width, SIXEL_CELL.width), count(height, SIXEL_CELL.height));
            capabilities.cell_aspect.value = 0.5;
            CanvasRequest { cells, cell: SIXEL_CELL, growth: 1.0 }
        } else {
            let scale = (MAX_PIXELS / (width * height)).sqrt().min(1.0);
            CanvasRequest { cells, cell: scaled(target.cell, scale), growth: 1.0 }
        };
        let mut pixels = Canvas::render(scene, request, &capabilities, None, job)?.pixels;
        if target.protocol == Protocol::Sixel {
            // viuer's encoder takes no account of alpha.
            flatten(&mut pixels, target.background);
        }
        Ok(Self { protocol: target.protocol, image: pixels.into(), cells: request.cells })
    }

    /// Prints the image, and leaves the cursor below it.
    ///
    /// viuer puts its own questions to the terminal and would wait forever for the answers. That
    /// is safe here, since the terminal has just answered questions of the same kind.
    pub fn print(&self) -> Result<()> {
        let config = viuer::Config {
            absolute_offset: false,
            width: Some(self.cells.width.into()),
            height: Some(self.cells.height.into()),
            use_kitty: self.protocol == Protocol::Kitty,
            use_iterm: self.protocol == Protocol::Iterm,
            use_sixel: self.protocol == Protocol::Sixel,
            ..viuer::Config::default()
        };
        // The answers would otherwise be echoed.
        let _raw = RawMode::enable()?;
        match viuer::print(&self.image, &config) {
            Ok(_) => {}
            Err(viuer::ViuError::Io(error)) => return Err(error.into()),
            Err(error) => return Err(Error::new(format!("the image could not be shown: {error}"))),
        }
        // Only for iTerm2 does viuer always end the image's last row.
        let ending = if self.protocol == Protocol::Iterm { "\r" } else { "\r\n" };
        io::stdout().write_all(ending.as_bytes())?;
        Ok(io::stdout().flush()?)
    }
}
