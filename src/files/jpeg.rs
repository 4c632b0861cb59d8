//! The comment of a JPEG file, in which Kalles Fraktaler stores the picture's location.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read},
    path::Path,
};

use super::{foreign, paths, text};
use crate::error::{Error, Result};

const SIGNATURE: [u8; 3] = [0xff, 0xd8, 0xff];

/// The marker of a segment that holds a comment.
const COMMENT: u8 = 0xfe;
/// The marker at which the pixels start.
const START_OF_SCAN: u8 = 0xda;

/// A segment holds at most 65,533 bytes, so a comment that nearly fills one goes on in the next.
const MIN_CONTINUED_BYTES: usize = 65_000;

/// The text of the location in a JPEG; none if the file is not a JPEG.
pub fn embedded_scene(path: &Path) -> Result<Option<String>> {
    let Some(file) = paths::open_if_starts_with(path, &SIGNATURE)? else { return Ok(None) };
    let comments = comments(file).map_err(|error| {
        Error::new(format!("the JPEG is damaged ({error})")).cure("copy it again").in_file(path)
    })?;
    let text = text::decode(&comments);
    if foreign::is_kalles_location(&text) {
        return Ok(Some(text));
    }
    Err(Error::new("this JPEG holds no Kalles Fraktaler location")
        .cure("`fracterm measure` takes it as an image")
        .in_file(path))
}

/// The comments ahead of the pixels, each ending in a line break.
fn comments(file: File) -> io::Result<Vec<u8>> {
    let mut source = BufReader::new(file.take(text::MAX_BYTES));
    let mut comments = Vec::new();
    // The marker that starts the image has no segment.
    source.read_exact(&mut [0; 2])?;
    loop {
        let marker = next_marker(&mut source)?;
        if marker == START_OF_SCAN {
            return Ok(comments);
        }
        // A segment's length counts the two bytes that hold it.
        let mut length = [0; 2];
        source.read_exact(&mut length)?;
        let mut segment = vec![0; usize::from(u16::from_be_bytes(length)).saturating_sub(2)];
        source.read_exact(&mut segment)?;
        if marker == COMMENT {
            comments.extend(segment.iter().filter(|&&byte| byte != 0));
            if segment.len() < MIN_CONTINUED_BYTES {
                comments.push(b'\n');
            }
        }
    }
}

/// A marker is the byte that follows one or more of 0xff.
fn next_marker(source: &mut impl BufRead) -> io::Result<u8> {
    source.skip_until(0xff)?;
    let mut byte = [0xff];
    while byte == [0xff] {
        source.read_exact(&mut byte)?;
    }
    Ok(byte[0])
}
