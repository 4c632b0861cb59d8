//! The counted pixels as a one-bit PNG, black on white.

use std::io::{self, Write};

use crate::{error::Result, measure::Mask};

/// Writes `mask` as a PNG file.
pub fn write_mask(out: &mut dyn Write, mask: &Mask) -> Result<()> {
    let octet =
        |x: usize, y: usize| (x..x + 8).fold(0, |bits, x| bits << 1 | u8::from(!mask.get(x, y)));
    let row = |y: usize| (0..mask.width()).step_by(8).map(move |x| octet(x, y));
    let packed: Vec<u8> = (0..mask.height()).flat_map(row).collect();

    let mut encoder = png::Encoder::new(out, mask.width() as u32, mask.height() as u32);
    encoder.set_depth(png::BitDepth::One);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(&packed)?;
        writer.finish()
    });
    Ok(written.map_err(io::Error::from)?)
}
