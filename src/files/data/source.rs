//! The one type through which every reader takes its bytes.

use std::io::{BufReader, Read, Seek};

/// Bytes from a file or from memory. The decoders of images and workbooks are large and generic, so
/// each further type of source would have all of them compiled again.
pub type Source<'a> = BufReader<Box<dyn Seekable + 'a>>;

/// Anything that can be read from any position.
pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

pub fn buffered<'a>(bytes: impl Seekable + 'a) -> Source<'a> {
    BufReader::new(Box::new(bytes))
}
