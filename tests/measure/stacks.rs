//! Volumes, masks in several colors, and files of which only a part can be measured.

use std::{fs, io::Cursor};

use image::{GrayImage, Luma, Rgb, RgbImage};
use tiff::encoder::{TiffEncoder, colortype::Gray8};

use crate::{
    bench::{Bench, assert_near, number},
    shapes::Shape,
};

const SIDE: u32 = 81;

/// A slice of the Menger sponge, light on dark.
fn sponge(z: u32) -> GrayImage {
    GrayImage::from_fn(SIDE, SIDE, |x, y| {
        let is_hole = |unit: u32| [x, y, z].iter().filter(|&&at| at / unit % 3 == 1).count() > 1;
        Luma([if [1, 3, 9, 27].into_iter().any(is_hole) { 0 } else { 255 }])
    })
}

fn tiff(pages: impl Iterator<Item = GrayImage>) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    for page in pages {
        encoder.write_image::<Gray8>(page.width(), page.height(), &page).unwrap();
    }
    file.into_inner()
}

/// The number of pixels or voxels that are counted.
fn counted(bench: &Bench, arguments: &str) -> u32 {
    number(&bench.json(&format!("{arguments} --method classic"))["rows"][0]["count"]) as u32
}

#[test]
fn a_stack_is_counted_in_three_dimensions() {
    let bench = Bench::new();
    bench.write("sponge.tif", tiff((0..SIDE).map(sponge)));
    assert_eq!(counted(&bench, "sponge.tif"), 20u32.pow(4));
    let found = bench.json("sponge.tif");
    assert_near(number(&found["dimension"]), 20f64.log(3.0), number(&found["error"]).min(0.06));

    // Without leading zeros, the names sort differently as text.
    fs::create_dir(bench.path("slices")).unwrap();
    for z in 0..SIDE {
        bench.save(&format!("slices/z{z}.png"), sponge(z));
    }
    assert_eq!(bench.json("slices --stack")["rows"], found["rows"]);
    bench.save("slices/z81.png", GrayImage::new(5, 5));
    assert!(bench.refusal("slices --stack").contains("z81.png: this slice differs"));
}

#[test]
fn a_page_can_be_chosen_and_is_never_dropped_in_silence() {
    let bench = Bench::new();
    bench.write("sponge.tif", tiff((0..SIDE).map(sponge)));
    // A face of the sponge is the carpet, and its middle slice is Cantor dust.
    assert_eq!(counted(&bench, "sponge.tif --page 1 --foreground light"), 8u32.pow(4));
    assert_eq!(counted(&bench, "sponge.tif --page 41 --foreground light"), 4u32.pow(4));
    assert!(bench.refusal("sponge.tif --page 82").contains("from 1 to 81"));

    bench.write("three.tif", tiff((0..3).map(sponge)));
    assert!(bench.json("three.tif")["warnings"].to_string().contains("its 3 pages"));
    let mut gif = Vec::new();
    let frames = (0..2).map(|z| image::Frame::new(image::DynamicImage::from(sponge(z)).into()));
    image::codecs::gif::GifEncoder::new(&mut gif).encode_frames(frames).unwrap();
    bench.write("film.gif", gif);
    assert!(bench.json("film.gif")["warnings"].to_string().contains("only its first frame"));
}

#[test]
fn every_color_and_label_of_a_mask_is_counted_unless_one_is_chosen() {
    let bench = Bench::new();
    let koch = Shape::koch("", 60.0).picture(400, 17.0);
    let is_drawn = |x, y| koch.get_pixel(x, y)[0] < 128;
    let drawn_in = |columns: std::ops::Range<u32>| {
        let pixels = koch.enumerate_pixels();
        pixels.filter(|&(x, y, _)| columns.contains(&x) && is_drawn(x, y)).count() as u32
    };
    let (width, height) = koch.dimensions();
    let color = |x| if x < 200 { [255, 0, 0] } else { [0, 0, 255] };
    let colored = |x, y| Rgb(if is_drawn(x, y) { color(x) } else { [0; 3] });
    bench.save("colors.png", RgbImage::from_fn(width, height, colored));
    let labeled = |x, y| Luma([if is_drawn(x, y) { 1 + (x / 40) as u8 } else { 0 }]);
    bench.save("labels.png", GrayImage::from_fn(width, height, labeled));

    assert_eq!(counted(&bench, "colors.png"), drawn_in(0..width));
    assert_eq!(counted(&bench, "labels.png"), drawn_in(0..width));
    assert_eq!(counted(&bench, "colors.png --label red"), drawn_in(0..200));
    assert_eq!(counted(&bench, "labels.png --label 3"), drawn_in(80..120));
    let refusal = bench.refusal("colors.png --label 7");
    assert!(refusal.contains("no pixel is 7") && refusal.contains("#0000ff"), "{refusal}");

    // Faint ruling and dark counts are flat too, but they are not the figure.
    for [ink, faint, paper] in [[0, 235, 255], [220, 2, 0]] {
        let behind = |y| if y % 20 == 0 { faint } else { paper };
        let ruled = |x, y| Luma([if is_drawn(x, y) { ink } else { behind(y) }]);
        bench.save("ruled.png", GrayImage::from_fn(width, height, ruled));
        assert_eq!(counted(&bench, "ruled.png"), drawn_in(0..width));
    }

    // A smoothed drawing has many levels too, but they are not labels.
    bench.save("smooth.png", image::imageops::blur(&koch, 0.6));
    assert!(bench.json("smooth.png")["decisions"].to_string().contains("Otsu"));
}
