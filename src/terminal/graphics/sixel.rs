//! The sixel protocol: bands six pixels high, each drawn once for every color that it has.

use std::fmt::Write;

use super::palette::Indexed;

/// xterm cuts off an image that is wider than this.
pub const MAX_WIDTH: u16 = 1000;
/// The character for a column of six pixels with none set. Each pixel adds its bit to this.
const BLANK: u8 = b'?';

/// The command that draws `image` at the cursor. Transparent pixels are left as they are.
pub fn draw(image: &Indexed) -> String {
    let mut out = format!("\x1bP0;1q\"1;1;{};{}", image.width, image.height());
    let inks = || image.colors.iter().enumerate().filter(|(_, color)| color[3] > 0);
    for (index, color) in inks() {
        let [red, green, blue, _] = color.map(|channel| (u32::from(channel) * 100 + 127) / 255);
        let _ = write!(out, "#{index};2;{red};{green};{blue}");
    }
    for (number, band) in image.indices.chunks(6 * image.width).enumerate() {
        if number > 0 {
            out.push('-');
        }
        // For each color, the columns of the band as far as the last one that has it.
        let mut layers = vec![Vec::new(); image.colors.len()];
        for (y, row) in band.chunks(image.width).enumerate() {
            for (x, &index) in row.iter().enumerate() {
                let layer = &mut layers[usize::from(index)];
                if layer.len() <= x {
                    layer.resize(x + 1, BLANK);
                }
                layer[x] += 1 << y;
            }
        }
        for (index, _) in inks().filter(|&(index, _)| !layers[index].is_empty()) {
            let _ = write!(out, "#{index}");
            write_runs(&layers[index], &mut out);
            out.push('$');
        }
    }
    out + "\x1b\\"
}

fn write_runs(columns: &[u8], out: &mut String) {
    for run in columns.chunk_by(|a, b| a == b) {
        if run.len() > 3 {
            let _ = write!(out, "!{}{}", run.len(), char::from(run[0]));
        } else {
            out.extend(run.iter().copied().map(char::from));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_red_corner_on_a_clear_ground() {
        let mut indices = vec![0; 5 * 7];
        indices[..5].fill(1);
        indices[5 * 6 + 1] = 1;
        let image = Indexed { width: 5, colors: vec![[0; 4], [255, 0, 0, 255]], indices };
        assert_eq!(draw(&image), "\x1bP0;1q\"1;1;5;7#1;2;100;0;0#1!5@$-#1?@$\x1b\\");
    }
}
