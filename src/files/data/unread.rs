//! Formats that are known but not read, so that a refusal can say what to save them as.

use crate::error::Error;

/// How many of a file's first bytes hold every signature.
pub const HEAD_BYTES: u64 = 348;

const AS_TABLE: &str = "save the values as CSV";
const AS_IMAGE: &str = "save it as PNG or TIFF";
const AS_EITHER: &str = "save a series as CSV, or an image or a stack as TIFF";
const UNPACKED: &str = "unpack it first";

/// Where a signature starts, its bytes, the format's name, and the cure.
const FORMATS: [(usize, &[u8], &str, &str); 25] = [
    (
        0,
        b"\xd0\xcf\x11\xe0",
        "an Excel 97 workbook, or a Zeiss or Olympus image",
        "save it as xlsx, CSV or TIFF",
    ),
    (0, b"SQLite format 3", "a GeoPackage or SQLite database", "export it as GeoJSON or CSV"),
    (192, b"EDF+", "an EDF recording", AS_TABLE),
    (0, b"$FL2", "an SPSS file", AS_TABLE),
    (0, b"<stata_dta>", "a Stata file", AS_TABLE),
    (0, b"\x80\x04\x95", "a Python pickle", "save it with numpy.save, or as CSV"),
    (0, b"ZISRAWFILE", "a Zeiss CZI image", AS_IMAGE),
    (0, b"\xda\xce\xbe\x0a", "a Nikon ND2 image", AS_IMAGE),
    (0, b"NRRD0", "an NRRD volume", "save it as a TIFF stack"),
    (0, b"LASF", "a LAS point cloud", AS_TABLE),
    (0, b"ply\n", "a PLY mesh", "save its vertices as CSV"),
    (0, b"MATLAB ", "a MATLAB file", AS_EITHER),
    (0, b"\x89HDF", "an HDF5 or NetCDF-4 file", AS_EITHER),
    (0, b"CDF\x01", "a NetCDF file", AS_EITHER),
    (0, b"CDF\x02", "a NetCDF file", AS_EITHER),
    (0, b"PAR1\x15", "a Parquet table", AS_TABLE),
    (8, b"WAVEfmt", "a WAV sound", AS_TABLE),
    (0, b"%PDF-", "a PDF", AS_IMAGE),
    (0, b"8BPS\0", "a Photoshop file", AS_IMAGE),
    (4, b"ftyp", "a HEIC or AVIF image, or a video", AS_IMAGE),
    (0, b"SIMPLE  =", "a FITS image", AS_IMAGE),
    (128, b"DICM", "a DICOM image", AS_IMAGE),
    (344, b"n+1\0", "a NIfTI volume", "save it as a TIFF stack"),
    (0, b"\x1f\x8b", "a gzip archive", UNPACKED),
    (0, b"\xfd7zXZ", "an xz archive", UNPACKED),
];

/// The kinds of XML that are not read, each known by a tag near its start.
const MARKUP: [(&[u8], &str); 2] = [(b"<kml", "a KML map"), (b"<gpx", "a GPX track")];

/// The refusal for a file that starts with `head`, if its format is one of these.
pub fn refusal(head: &[u8]) -> Option<Error> {
    let is_signed = |(start, signature, ..): &(usize, &[u8], &str, &str)| {
        head.get(*start..).is_some_and(|rest| rest.starts_with(signature))
    };
    let marked_up =
        MARKUP.into_iter().find(|(tag, _)| head.windows(tag.len()).any(|part| part == *tag));
    let signed = FORMATS.into_iter().find(is_signed).map(|(.., name, cure)| (name, cure));
    let (name, cure) = signed.or(marked_up.map(|(_, name)| (name, "export it as GeoJSON")))?;
    Some(Error::new(format!("this is {name}, which cannot be read")).cure(cure))
}
