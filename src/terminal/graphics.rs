//! Real pixels, sent by viuer in the kitty, iTerm2 or sixel protocol.

use std::io::{self, Write};

use image::{DynamicImage, RgbaImage};
use ratatui::layout::Size;

use super::{capabilities::Capabilities, preview::flatten};
use crate::{
    error::{Error, Result},
    geometry,
    job::Job,
    render::{Image, Samples},
    scene::Scene,
};

const ASSUMED_CELL_HEIGHT: f64 = 16.0;
/// Kitty's images go uncompressed, at over five bytes a pixel; the terminal scales them up.
const MAX_PIXELS: f64 = 1.2e6;
/// viuer scales a sixel image to this many pixels for each cell that it is told of.
const SIXEL_CELL: (u32, u32) = (6, 12);
const MAX_SIXEL_WIDTH: f64 = 1000.0;

/// A way of sending real pixels to a terminal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Iterm,
    Sixel,
}

impl Protocol {
    /// Removes the images that clearing the screen would leave.
    pub fn eraser(self) -> &'static str {
        if self == Self::Kitty { "\x1b_Ga=d,d=A,q=2\x1b\\" } else { "" }
    }
}

/// How an image will cover some cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Placement {
    pub protocol: Protocol,
    /// The size to render at, so that nothing is resampled or sent in vain.
    pixels: (u32, u32),
    cells: Size,
}

/// An image that is ready to print.
#[derive(Debug)]
pub struct Overlay {
    pub placement: Placement,
    image: DynamicImage,
}

impl Placement {
    /// `None` if the terminal shows no images.
    pub fn new(capabilities: &Capabilities, cells: Size) -> Option<Self> {
        let protocol = capabilities.graphics.value?;
        let cell_height =
            capabilities.cell_pixels.map_or(ASSUMED_CELL_HEIGHT, |cell| cell.height.into());
        let width = f64::from(cells.width) * cell_height * capabilities.cell_aspect.value;
        let height = f64::from(cells.height) * cell_height;
        let (scale, unit) = match protocol {
            Protocol::Sixel => (MAX_SIXEL_WIDTH / width, SIXEL_CELL),
            Protocol::Kitty | Protocol::Iterm => ((MAX_PIXELS / (width * height)).sqrt(), (1, 1)),
        };
        let whole = |length: f64, unit: u32| {
            ((length * scale.min(1.0)).round() as u32 / unit).max(1) * unit
        };
        Some(Self { protocol, pixels: (whole(width, unit.0), whole(height, unit.1)), cells })
    }

    /// The scene as an export of this size would show it.
    pub fn render(self, scene: &Scene, job: &Job) -> Result<Overlay> {
        let (width, height) = self.pixels;
        let size = geometry::Size::new(width as usize, height as usize);
        let rendered = Image::new(scene, size, Samples::suiting(size), job)?;
        let mut image =
            RgbaImage::from_raw(width, height, rendered.rgba().to_vec()).unwrap_or_default();
        if self.protocol == Protocol::Sixel {
            // The encoder takes no account of alpha.
            flatten(&mut image, [u8::MAX; 3]);
        }
        Ok(Overlay { placement: self, image: image.into() })
    }
}

impl Overlay {
    /// Prints the image at the cursor.
    pub fn print(&self) -> Result<()> {
        let Placement { protocol, pixels, cells } = self.placement;
        #[cfg(unix)]
        prime_viuer(protocol)?;
        let (width, height) = match protocol {
            Protocol::Sixel => (pixels.0 / SIXEL_CELL.0, pixels.1 / SIXEL_CELL.1),
            Protocol::Kitty | Protocol::Iterm => (cells.width.into(), cells.height.into()),
        };
        let config = viuer::Config {
            absolute_offset: false,
            width: Some(width),
            height: Some(height),
            use_kitty: protocol == Protocol::Kitty,
            use_iterm: protocol == Protocol::Iterm,
            use_sixel: protocol == Protocol::Sixel,
            ..viuer::Config::default()
        };
        match viuer::print(&self.image, &config) {
            Ok(_) => Ok(io::stdout().flush()?),
            Err(viuer::ViuError::Io(error)) => Err(error.into()),
            Err(error) => Err(Error::new(format!("the image could not be shown: {error}"))),
        }
    }
}

/// Makes viuer accept `protocol` without asking the real terminal, for which it would wait forever
/// and discard keys meanwhile. It remembers its first answer, so it is made to ask a private
/// pseudo-terminal on which that answer is already waiting.
#[cfg(unix)]
fn prime_viuer(protocol: Protocol) -> io::Result<()> {
    use rustix::{
        fs::{Mode, OFlags, open},
        io::{dup, write},
        pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt},
        stdio::{dup2_stdin, dup2_stdout, stdin, stdout},
        termios::{OptionalActions, tcgetattr, tcsetattr},
    };

    let (answers, ask): (&[u8], fn() -> bool) = match protocol {
        Protocol::Iterm => return Ok(()),
        // Yes to images, no to passing them in files, which fails over SSH.
        Protocol::Kitty => (b"\x1b_Gi=31;OK\x1b\\\x1b[?62c\x1b_Gi=31;EBADF\x1b\\", || {
            viuer::get_kitty_support() != viuer::KittySupport::None
        }),
        Protocol::Sixel => (b"\x1b[?62;4c", viuer::is_sixel_supported),
    };
    let outside = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
    grantpt(&outside)?;
    unlockpt(&outside)?;
    let inside = open(ptsname(&outside, [])?, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
    let mut modes = tcgetattr(&inside)?;
    modes.make_raw();
    tcsetattr(&inside, OptionalActions::Now, &modes)?;
    write(&outside, answers)?;

    io::stdout().flush()?;
    let real_input = dup(stdin())?;
    let real_output = dup(stdout())?;
    let accepted = dup2_stdin(&inside).and_then(|()| dup2_stdout(&inside)).map(|()| ask());
    dup2_stdin(real_input)?;
    dup2_stdout(real_output)?;
    if accepted? { Ok(()) } else { Err(io::Error::other("viuer does not accept this terminal")) }
}
