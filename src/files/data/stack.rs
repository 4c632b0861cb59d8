//! Stacks of slices: the pages of a TIFF, or the images in a folder.

use std::io::{self, Read, Seek, SeekFrom};

use image::ImageFormat;
use tiff::{
    decoder::{Decoder, DecodingResult},
    tags::Tag,
};

use super::{
    ReadOptions,
    levels::{self, Levels},
    picture,
    source::{Source, buffered},
};
use crate::{
    error::{Error, Place, Prose, Result, Setting},
    measure::{Data, DecodedImage, Notes},
};

/// Fewer pages are channels or exposures rather than a volume.
pub const MIN_SLICES: usize = 8;
const MAX_VOXELS: u64 = 1 << 29;

/// The volume in a TIFF, or the page that is asked for, or else its first.
pub fn read_tiff(
    source: &mut Source,
    length: u64,
    reading: &ReadOptions,
    notes: &mut Notes,
) -> Result<Data> {
    let pages = pages(source, notes);
    source.rewind()?;
    let axes = Axes::read(source);
    source.rewind()?;
    let count = pages.len().max(1);
    if axes.images > count {
        notes.warn(format!(
            "only {count} of its {} images can be read; save it in parts",
            axes.images
        ));
    }
    if let Some(index) = reading.page_among(count)?.filter(|&index| index > 0) {
        notes.decide(format!("page {} of {count} is measured", index + 1));
        let mut page = from_page(source, pages[index].directory)?;
        return picture::decode(&mut page, length, ImageFormat::Tiff, notes).map(Data::Image);
    }
    if count > 1 && reading.page.is_none() {
        let reason = if count < MIN_SLICES {
            "are too few for a volume"
        } else if [axes.channels, axes.slices, axes.frames].iter().filter(|&&n| n > 1).count() > 1 {
            "mix channels, slices or times"
        } else if pages.iter().any(|page| page.size != pages[0].size) {
            "differ in size"
        } else if reading.method.is_some_and(|method| method.estimator().of_volume.is_none()) {
            "are a volume, which this method does not measure"
        } else if let Some(slices) = slices(source, &pages, notes)? {
            if axes.channels > 1 || axes.frames > 1 {
                notes.warn("its pages are marked as channels or times, but are counted as depth");
            }
            return Ok(Data::Stack(slices));
        } else {
            "make a volume only without a palette"
        };
        notes.warn(
            Prose::from(format!("its {count} pages {reason}: only the first is measured")).naming(
                " (see ",
                Setting::Page,
                ")",
            ),
        );
        source.rewind()?;
    }
    picture::decode(source, length, ImageFormat::Tiff, notes).map(Data::Image)
}

/// One slice from a file of its own. Signed and float samples are refused, since each file's would
/// be scaled differently.
pub fn read_slice(source: &mut Source, format: ImageFormat) -> Result<DecodedImage> {
    if format == ImageFormat::Tiff && pages(source, &mut Notes::default()).len() > 1 {
        return Err(
            Error::new("this is several pages, not one slice").cure("split it into its pages")
        );
    }
    source.rewind()?;
    let slice = picture::decode_upright(source, format, &mut Notes::default());
    slice.map(DecodedImage::from).map_err(|error| {
        Error::new(error.cause()).cure("save the slices in unsigned 8 or 16 bits, on one scale")
    })
}

/// Refuses a stack of `count` slices like `first` if it is too large.
pub fn check_size(first: &DecodedImage, count: usize) -> Result<()> {
    let (width, height) = first.size();
    let voxels = (width * height * count) as u64;
    if voxels > MAX_VOXELS || (first.bytes() * count) as u64 > picture::MAX_BYTES {
        return Err(Error::new(format!(
            "the {width}×{height}×{count} stack is past the limit of 1024×1024×512 voxels or {} MiB",
            picture::MAX_BYTES >> 20
        ))
        .cure("crop it or scale it down, or take one slice with --page"));
    }
    Ok(())
}

/// Refuses a slice that is not like the first.
pub fn check_alike(first: &DecodedImage, slice: &DecodedImage) -> Result<()> {
    if slice.size() == first.size() && slice.max_level() == first.max_level() {
        return Ok(());
    }
    Err(Error::new("this slice differs from the first in size or in bits")
        .cure("keep only the slices of one stack together"))
}

/// What Fiji or OME's metadata say that the pages of a TIFF are; 0 where they say nothing.
struct Axes {
    images: usize,
    channels: usize,
    slices: usize,
    frames: usize,
}

impl Axes {
    fn read(source: &mut Source) -> Self {
        let description = Decoder::new(source)
            .and_then(|mut decoder| decoder.get_tag_ascii_string(Tag::ImageDescription))
            .unwrap_or_default();
        let count = |in_fiji: &str, in_ome: &str| {
            let of_fiji = description.lines().find_map(|line| line.strip_prefix(in_fiji));
            let of_ome = || description.split_once(in_ome)?.1.split('"').next();
            of_fiji.or_else(of_ome).and_then(|count| count.parse().ok()).unwrap_or(0)
        };
        Self {
            images: count("images=", "\nimages="),
            // Red, green and blue share a page.
            channels: count("channels=", " SizeC=\"")
                / count("samples=", " SamplesPerPixel=\"").max(1),
            slices: count("slices=", " SizeZ=\""),
            frames: count("frames=", " SizeT=\""),
        }
    }
}

/// A full-size image in a TIFF.
struct Page {
    /// Where in the file it is described.
    directory: u64,
    size: (u32, u32),
}

/// The pages of a TIFF, without its thumbnails.
fn pages(source: &mut Source, notes: &mut Notes) -> Vec<Page> {
    let mut pages = Vec::new();
    let Ok(mut decoder) = Decoder::new(source) else { return pages };
    while let (Some(directory), Ok(size)) = (decoder.ifd_pointer(), decoder.dimensions()) {
        let kind = decoder.find_tag_unsigned::<u32>(Tag::NewSubfileType).ok().flatten();
        if pages.is_empty() || kind.is_none_or(|kind| kind & 1 == 0) {
            pages.push(Page { directory: directory.0, size });
        }
        if !decoder.more_images() {
            break;
        }
        if decoder.next_image().is_err() {
            notes.warn(format!("the file is damaged after page {}; copy it again", pages.len()));
            break;
        }
    }
    pages
}

/// Every page decoded, unless they are of a kind that is read only one at a time.
fn slices(
    source: &mut Source,
    pages: &[Page],
    notes: &mut Notes,
) -> Result<Option<Vec<DecodedImage>>> {
    let mut decode = |page: &Page| {
        let mut file = from_page(source, page.directory)?;
        picture::decode_upright(&mut file, ImageFormat::Tiff, &mut Notes::default())
            .map(DecodedImage::from)
    };
    let Ok(first) = decode(&pages[0]) else { return scaled_slices(source, pages, notes) };
    check_size(&first, pages.len())?;
    let mut slices = vec![first];
    for (index, page) in pages.iter().enumerate().skip(1) {
        let slice = decode(page).and_then(|slice| check_alike(&slices[0], &slice).map(|()| slice));
        slices.push(slice.map_err(|error| {
            Error::new(error.cause()).cure("take one page with --page").at(Place::Page(index + 1))
        })?);
    }
    Ok(Some(slices))
}

/// Pages of signed or fractional values, on one scale. They are read twice, so that only one is ever
/// held in more than 16 bits.
fn scaled_slices(
    source: &mut Source,
    pages: &[Page],
    notes: &mut Notes,
) -> Result<Option<Vec<DecodedImage>>> {
    let width = pages[0].size.0 as usize;
    let mut values = |page: &Page| {
        let mut file = from_page(source, page.directory).ok()?;
        let mut decoder = Decoder::new(&mut file).ok()?;
        let values: Vec<f32> = match decoder.read_image().ok()? {
            DecodingResult::I16(values) => values.into_iter().map(f32::from).collect(),
            DecodingResult::I32(values) => values.into_iter().map(|value| value as f32).collect(),
            DecodingResult::U32(values) => values.into_iter().map(|value| value as f32).collect(),
            DecodingResult::F32(values) => values,
            DecodingResult::F64(values) => values.into_iter().map(|value| value as f32).collect(),
            _ => return None,
        };
        (values.len() == width * page.size.1 as usize && width > 0).then_some(values)
    };
    let Some(first) = values(&pages[0]) else { return Ok(None) };
    check_size(&levels::image(&first, width, Levels::AS_THEY_ARE), pages.len())?;
    let widen = |range: levels::Range, page| Some(range.with(levels::range(&values(page)?)));
    let Some(range) = pages.iter().try_fold(levels::range(&first), widen) else { return Ok(None) };
    let scale = Levels::spanning(range, notes);
    Ok(pages.iter().map(|page| Some(levels::image(&values(page)?, width, scale))).collect())
}

/// A TIFF whose header seems to point at a later page, since `image` reads only the first.
struct FromPage<R> {
    file: R,
    header: Vec<u8>,
}

/// The TIFF in `file`, as if it began with the page that is described at `directory`.
fn from_page<'a>(file: &'a mut Source, directory: u64) -> io::Result<Source<'a>> {
    const BIG_TIFF: u8 = 43;
    let mut header = vec![0; 8];
    file.rewind()?;
    file.read_exact(&mut header)?;
    file.rewind()?;
    // The pointer is as long as what comes before it.
    let length = if header[2..4].contains(&BIG_TIFF) { 8 } else { 4 };
    let mut pointer = directory.to_le_bytes()[..length].to_vec();
    if header.starts_with(b"MM") {
        pointer.reverse();
    }
    header.splice(length.., pointer);
    Ok(buffered(FromPage { file, header }))
}

impl<R: Read + Seek> Read for FromPage<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let start = self.file.stream_position()? as usize;
        let count = self.file.read(out)?;
        for (byte, replacement) in out[..count].iter_mut().zip(self.header.iter().skip(start)) {
            *byte = *replacement;
        }
        Ok(count)
    }
}

impl<R: Seek> Seek for FromPage<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
