//! NumPy's `.npy` format: a header of one line that describes an array, and then its values.

use std::{fmt::Display, io::Read};

use crate::error::{Error, Place, Result};

/// The start of a `.npy` file.
pub const SIGNATURE: &[u8] = b"\x93NUMPY";

/// The most values that are read: those of a cube of side 512.
const MAX_VALUES: usize = 1 << 27;
/// NumPy itself refuses headers of over 10,000 bytes.
const MAX_HEADER_BYTES: u32 = 1 << 16;

/// An array whose header has been read.
pub struct Array<'a> {
    /// Its sides, without those of length 1.
    pub shape: Vec<usize>,
    source: &'a mut dyn Read,
    number: NumberType,
    is_big_endian: bool,
    /// Whether the first axis changes fastest in the file, and not the last.
    is_in_fortran_order: bool,
}

/// How one value is stored, with the bytes that a whole number takes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NumberType {
    Unsigned(usize),
    Signed(usize),
    Single,
    Double,
}

impl NumberType {
    /// The type that NumPy writes as `code`, such as `f8`.
    fn named(code: &str) -> Option<Self> {
        let (letter, digits) = code.split_at_checked(1)?;
        match (letter, digits.parse().ok()?) {
            ("b", 1) => Some(Self::Unsigned(1)),
            ("u", bytes @ (1 | 2 | 4 | 8)) => Some(Self::Unsigned(bytes)),
            ("i", bytes @ (1 | 2 | 4 | 8)) => Some(Self::Signed(bytes)),
            ("f", 4) => Some(Self::Single),
            ("f", 8) => Some(Self::Double),
            _ => None,
        }
    }

    fn bytes(self) -> usize {
        match self {
            Self::Unsigned(bytes) | Self::Signed(bytes) => bytes,
            Self::Single => 4,
            Self::Double => 8,
        }
    }

    /// The value that is stored in the low bytes of `bits`.
    fn value(self, bits: u64) -> f64 {
        match self {
            Self::Unsigned(_) => bits as f64,
            Self::Signed(bytes) => {
                // Shifting up and back copies the sign into the unused bits.
                let unused = 64 - 8 * bytes;
                ((bits << unused) as i64 >> unused) as f64
            }
            Self::Single => f32::from_bits(bits as u32).into(),
            Self::Double => f64::from_bits(bits),
        }
    }
}

impl<'a> Array<'a> {
    pub fn open(source: &'a mut dyn Read) -> Result<Self> {
        let header = read_header(source)?;
        let entry = |key: &str| {
            let value = header.split_once(&format!("'{key}':")).map(|(_, rest)| rest);
            value.ok_or_else(|| damaged(format!("its header has no `{key}`")))
        };
        // The type of a record is a list, and that of a number a text such as '<f8'.
        let code = entry("descr")?.strip_prefix('\'').and_then(|rest| rest.split('\'').next());
        let code = code.ok_or_else(not_numbers)?;
        let number = NumberType::named(code.trim_start_matches(['<', '>', '|', '=']));
        let sides = sides(entry("shape")?).ok_or_else(|| damaged("its shape is no tuple"))?;
        let array = Self {
            shape: sides.into_iter().filter(|&side| side != 1).collect(),
            number: number.ok_or_else(not_numbers)?,
            is_big_endian: code.starts_with('>'),
            is_in_fortran_order: entry("fortran_order")?.starts_with("True"),
            source,
        };
        match array.count() {
            0 => Err(Error::new("the array is empty").cure("save it again")),
            1..=MAX_VALUES => Ok(array),
            _ => Err(Error::new("the array is past the limit of 512×512×512 values")
                .cure("save a part of it")),
        }
    }

    pub fn count(&self) -> usize {
        self.shape.iter().fold(1, |count, &side| count.saturating_mul(side))
    }

    /// Whether each value is an unsigned byte or a truth value, as the pixels of a picture are.
    pub fn is_bytes(&self) -> bool {
        self.number == NumberType::Unsigned(1)
    }

    pub fn finite_values(self) -> Result<Vec<f32>> {
        let values = self.values(|value| value as f32)?;
        match values.iter().position(|value| !value.is_finite()) {
            None => Ok(values),
            Some(index) => Err(Error::new("a value is NaN, infinite or beyond 1e38")
                .cure("fill the gaps")
                .at(Place::named(format!("flat index {index}")))),
        }
    }

    /// Every value passed through `convert`, the last axis changing fastest.
    pub fn values<T: Copy>(self, convert: impl Fn(f64) -> T) -> Result<Vec<T>> {
        const VALUES_A_READ: usize = 1 << 14;
        let count = self.count();
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let value = |bytes: &[u8]| {
            let bits = if self.is_big_endian {
                bytes.iter().fold(0, append)
            } else {
                bytes.iter().rev().fold(0, append)
            };
            convert(self.number.value(bits))
        };
        let mut values = Vec::new();
        let mut bytes = Vec::new();
        while values.len() < count {
            bytes.resize(VALUES_A_READ.min(count - values.len()) * self.number.bytes(), 0);
            self.source.read_exact(&mut bytes).map_err(damaged)?;
            values.extend(bytes.chunks_exact(self.number.bytes()).map(value));
        }
        if !self.is_in_fortran_order {
            return Ok(values);
        }
        let stored_at = |mut index: usize| {
            self.shape.iter().rev().fold(0, |stored, side| {
                let along = index % side;
                index /= side;
                stored * side + along
            })
        };
        Ok((0..count).map(|index| values[stored_at(index)]).collect())
    }
}

/// The header, which is a Python dictionary, without its blanks and with single quotes only.
fn read_header(source: &mut dyn Read) -> Result<String> {
    let mut start = [0; SIGNATURE.len() + 2];
    source.read_exact(&mut start).map_err(damaged)?;
    let major_version = start[SIGNATURE.len()];
    let mut length = [0; 4];
    source.read_exact(&mut length[..if major_version == 1 { 2 } else { 4 }]).map_err(damaged)?;
    let length = u32::from_le_bytes(length);
    if length > MAX_HEADER_BYTES {
        return Err(damaged("its header is too long"));
    }
    let mut header = vec![0; length as usize];
    source.read_exact(&mut header).map_err(damaged)?;
    Ok(String::from_utf8_lossy(&header).replace(char::is_whitespace, "").replace('"', "'"))
}

/// The numbers of the tuple or list that `text` starts with, such as `(3,4)` or `(5,)`.
fn sides(text: &str) -> Option<Vec<usize>> {
    let (inside, _) = text.strip_prefix(['(', '['])?.split_once([')', ']'])?;
    // Python 2 wrote an L after a long number.
    inside.split_terminator(',').map(|side| side.trim_end_matches('L').parse().ok()).collect()
}

fn not_numbers() -> Error {
    Error::new("the array does not hold plain real numbers").cure("save it with .astype(float)")
}

pub fn damaged(cause: impl Display) -> Error {
    Error::new(format!("the array is damaged or incomplete ({cause})")).cure("save it again")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values of a file in version 2 of the format.
    fn values(code: &str, shape: &str, data: &[u8]) -> Result<Vec<f64>> {
        let header = format!("{{'descr': {code}, 'fortran_order': False, 'shape': {shape}, }}\n");
        let length = (header.len() as u32).to_le_bytes();
        let file = [SIGNATURE, &[2, 0], &length, header.as_bytes(), data].concat();
        Array::open(&mut &file[..])?.values(|value| value)
    }

    #[test]
    fn each_type_is_read_in_its_byte_order() {
        let data = [0xfe, 0xff, 0x00, 0xc0];
        for (code, shape, expected) in [
            ("'|u1'", "(2, 2)", &[254.0, 255.0, 0.0, 192.0][..]),
            ("'|i1'", "(1, 4L)", &[-2.0, -1.0, 0.0, -64.0]),
            ("'<i2'", "(2,)", &[-2.0, -16384.0]),
            ("'>i2'", "(2,)", &[-257.0, 192.0]),
            ("\"<u2\"", "(2,)", &[65534.0, 49152.0]),
            ("'>u4'", "()", &[4_278_124_736.0]),
        ] {
            assert_eq!(values(code, shape, &data).unwrap(), expected, "{code}");
        }
        assert_eq!(values("'<f4'", "(1,)", &[0, 0, 0xc0, 0xbf]).unwrap(), [-1.5]);
    }

    #[test]
    fn records_complex_numbers_and_broken_shapes_are_refused() {
        for (code, shape, cause) in [
            ("[('x', '<f8')]", "(1,)", "plain real numbers"),
            ("'<c8'", "(1,)", "plain real numbers"),
            ("'<f8'", "(-1,)", "damaged"),
            ("'<f8'", "(3,)", "damaged"),
            ("'<f8'", "(0, 3)", "empty"),
        ] {
            let refusal = values(code, shape, &[0; 16]).unwrap_err();
            assert!(refusal.cause().contains(cause), "{code} {shape}: {refusal}");
        }
    }
}
