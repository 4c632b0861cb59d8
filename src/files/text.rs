//! Text as editors and spreadsheets save it: any usual encoding, any line ending.

use std::{fs::File, io::Read, path::Path};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, Result};

/// The largest text that is read.
pub const MAX_BYTES: u64 = 128 << 20;

/// How much of a text is studied to guess its encoding.
const SAMPLE_BYTES: usize = 1 << 16;

/// The text of the file at `path`, with `\n` for every line ending.
pub fn read(path: &Path) -> Result<String> {
    let file = File::open(path).map_err(|error| Error::file(path, error))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    let bytes = check_length(length).and_then(|()| read_bytes(file));
    Ok(decode(&bytes.map_err(|error| error.in_file(path))?))
}

/// All of a stream, which may be endless, if it is within [`MAX_BYTES`].
pub fn read_bytes(stream: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    check_length(bytes.len() as u64)?;
    Ok(bytes)
}

/// `bytes` as text without a byte-order mark, with `\n` for every line ending.
pub fn decode(bytes: &[u8]) -> String {
    // A byte-order mark overrides the guess.
    let (text, ..) = likely_encoding(bytes).decode(bytes);
    with_plain_line_ends(text.trim_start_matches('\u{feff}'))
}

/// `text` with `\n` for every line ending.
pub fn with_plain_line_ends(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

fn likely_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    // In UTF-16, every digit, blank and Latin letter has one zero byte.
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.abs_diff(odd) > sample.len() / 8 {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    // A stray byte does not outweigh several good UTF-8 letters, which no code page makes by chance.
    let mut letters = 0;
    let mut strays = 0;
    for chunk in bytes.utf8_chunks() {
        letters += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        strays += chunk.invalid().len();
    }
    if letters >= 3 * strays {
        return UTF_8;
    }
    let sample_end = (Encoding::ascii_valid_up_to(bytes) + SAMPLE_BYTES).min(bytes.len());
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..sample_end], sample_end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// Refuses a text of `length` bytes if that is past [`MAX_BYTES`].
pub fn check_length(length: u64) -> Result<()> {
    if length <= MAX_BYTES {
        return Ok(());
    }
    Err(Error::new(format!("the input is larger than the limit of {} MiB", MAX_BYTES >> 20))
        .cure("use a shorter file"))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "title = \"Снежинка Коха, третье поколение\"\ndepth = 3\n";

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_text() {
        let windows = TEXT.replace('\n', "\r\n");
        let marked = format!("\u{feff}{windows}");
        let forms: [Vec<u8>; 7] = [
            TEXT.replace('\n', "\r").into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding_rs::WINDOWS_1251.encode(&windows).0.into(),
        ];
        for bytes in forms {
            assert_eq!(decode(&bytes), TEXT);
        }
    }

    #[test]
    fn a_file_past_the_limit_is_refused_unread() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(MAX_BYTES + 1).unwrap();
        assert!(read(file.path()).unwrap_err().to_string().contains("limit of 128 MiB"));
    }
}
