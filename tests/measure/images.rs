//! Pictures as they really come: in any format, inverted, framed, speckled, drawn with a thick pen.

use image::{
    DynamicImage, GrayImage, ImageBuffer, ImageEncoder, Luma, LumaA, Rgb, RgbImage,
    codecs::png::PngEncoder, imageops,
};
use rand::RngExt;

use crate::{
    bench::{Bench, assert_near, number},
    shapes::{Shape, generator},
};

fn koch() -> GrayImage {
    Shape::koch("", 60.0).picture(700, 17.0)
}

fn counts(bench: &Bench, arguments: &str) -> Vec<f64> {
    let result = bench.json(&format!("{arguments} --method classic"));
    result["rows"].as_array().unwrap().iter().map(|row| number(&row["count"])).collect()
}

fn framed(mut picture: GrayImage, inset: u32) -> GrayImage {
    let last = picture.width() - 1;
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        if (inset..inset + 2).contains(&x.min(y).min(last - x).min(last - y)) {
            *pixel = Luma([0]);
        }
    }
    picture
}

fn speckled(mut picture: GrayImage) -> GrayImage {
    let (side, mut random) = (picture.width(), generator(1));
    for _ in 0..side * side / 10_000 {
        picture.put_pixel(random.random_range(0..side), random.random_range(0..side), Luma([0]));
    }
    picture
}

#[test]
fn damage_leaves_the_dimension_alone() {
    let bench = Bench::new();
    let carpet = Shape::grid("", &["###", "#.#", "###"]).picture(500, 0.0);
    let dust = Shape::grid("", &["#.#", "...", "#.#"]).picture(700, 17.0);
    for clean in [koch(), carpet, dust] {
        let (side, level) = (clean.width(), |x, y| clean.get_pixel(x, y)[0]);
        bench.save("clean.png", clean.clone());
        bench.save("lossy.jpg", clean.clone());
        bench.save("inverted.png", GrayImage::from_fn(side, side, |x, y| Luma([!level(x, y)])));
        bench.save("clear.png", ImageBuffer::from_fn(side, side, |x, y| LumaA([0, !level(x, y)])));
        bench.save("framed.png", framed(clean.clone(), 0));
        bench.save("boxed.png", framed(clean.clone(), 15));
        bench.save("specks.png", speckled(clean.clone()));
        let expected = bench.dimension("clean.png");
        for name in
            ["lossy.jpg", "inverted.png", "clear.png", "framed.png", "boxed.png", "specks.png"]
        {
            let found = bench.dimension(name);
            assert!((found - expected).abs() < 0.01, "{name}: {found} against {expected}");
        }
    }
}

#[test]
fn cleaning_is_reported_and_can_be_declined() {
    let bench = Bench::new();
    bench.save("dirty.png", framed(speckled(koch()), 0));
    let decisions = |arguments| bench.json(arguments)["decisions"].to_string();
    let cleaned = decisions("dirty.png");
    assert!(cleaned.contains("frame 2 px") && cleaned.contains("stray specks"), "{cleaned}");
    assert!(
        !decisions("dirty.png --keep-frame --foreground dark --despeckle=0").contains("left out")
    );
}

#[test]
fn a_thick_pen_is_allowed_for() {
    let (thin, bench) = (koch(), Bench::new());
    let darkest = |x: u32, y: u32| {
        let nib = (0..25).filter_map(|i| thin.get_pixel_checked(x + i % 5, y + i / 5));
        Luma([nib.map(|pixel| pixel[0]).min().unwrap()])
    };
    bench.save("thick.png", GrayImage::from_fn(thin.width(), thin.height(), darkest));
    assert_near(bench.dimension("thick.png"), 4_f64.log(3.0), 0.03);
}

#[test]
fn every_format_gives_the_same_counts_under_any_extension() {
    let bench = Bench::new();
    let gasket = GrayImage::from_fn(64, 64, |x, y| Luma([if x & y == 0 { 0 } else { 255 }]));
    let gasket = DynamicImage::from(gasket);
    let names = ["a.png", "a.gif", "a.bmp", "a.tiff", "a.webp", "a.ppm"];
    for name in names {
        bench.save(name, gasket.to_rgb8());
    }
    bench.save("deep.tiff", gasket.to_luma16());
    std::fs::copy(bench.path("a.png"), bench.path("misnamed.jpg")).unwrap();
    std::fs::copy(bench.path("a.gif"), bench.path("bare")).unwrap();
    for name in names.into_iter().chain(["deep.tiff", "misnamed.jpg", "bare"]) {
        let found = counts(&bench, name);
        assert_eq!(found, [729.0, 243.0, 81.0, 27.0, 9.0, 3.0, 1.0], "{name}");
    }
}

#[test]
fn an_exif_rotation_is_honored() {
    const TURN_CLOCKWISE: &[u8] =
        b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0";
    let bench = Bench::new();
    let (upright, mut file) = (koch(), Vec::new());
    let stored = imageops::rotate270(&upright);
    let mut encoder = PngEncoder::new(&mut file);
    encoder.set_exif_metadata(TURN_CLOCKWISE.into()).unwrap();
    DynamicImage::from(stored).write_with_encoder(encoder).unwrap();
    bench.write("turned.png", file);
    bench.save("upright.png", upright);
    assert_eq!(counts(&bench, "turned.png"), counts(&bench, "upright.png"));
}

#[test]
fn the_overrides_choose_what_is_counted() {
    // A red square of 20 and a gray one of 10, on black.
    let paint = |x, y| match (x, y) {
        (10..30, 10..30) => Rgb([255, 0, 0]),
        (40..50, 40..50) => Rgb([200; 3]),
        (60, 5) => Rgb([255; 3]),
        _ => Rgb([0; 3]),
    };
    let bench = Bench::new();
    bench.save("a.png", RgbImage::from_fn(64, 64, paint));
    let area = |options: &str| counts(&bench, &format!("a.png {options}"))[0] as u32;
    assert_eq!(area("--channel red"), 501);
    assert_eq!(area("--channel green --despeckle"), 100);
    assert_eq!(area("--threshold 100"), 101);
    assert_eq!(area("--threshold 100 --foreground dark"), 64 * 64 - 101);
    assert_eq!(area("--crop 0,0,35,35 --outline --mask mask.png"), 76);
    let mask = image::open(bench.path("mask.png")).unwrap().into_luma8();
    assert_eq!(mask.pixels().filter(|pixel| pixel[0] == 0).count(), 76);
}

#[test]
fn a_blank_or_broken_image_is_explained() {
    let bench = Bench::new();
    bench.save("blank.png", GrayImage::new(50, 50));
    assert!(bench.refusal("blank.png").contains("blank.png: the image is blank"));
    assert!(bench.refusal("blank.png --method surface").contains("blank"));
    assert!(bench.refusal("blank.png --method dfa").contains("use --method boxes"));
    assert!(bench.refusal("blank.png --crop 9,9,50,50").contains("not inside the 50×50 image"));
    bench.write("cut.png", &std::fs::read(bench.path("blank.png")).unwrap()[..50]);
    assert!(bench.refusal("cut.png").contains("damaged or incomplete"));
}

/// A TIFF of one row and one strip, from its samples and the tags that describe them.
fn tiff(width: u32, samples: &[u8], tags: &[(u16, u32, u32)]) -> Vec<u8> {
    let length = samples.len() as u32;
    let mut entries = vec![(256, 1, width), (257, 1, 1), (273, 1, 8), (279, 1, length)];
    entries.extend(tags);
    entries.sort_unstable();
    let mut file = [b"II*\0", &(8 + length).to_le_bytes()[..], samples].concat();
    file.extend((entries.len() as u16).to_le_bytes());
    for (tag, count, value) in entries {
        file.extend([tag, 3].map(u16::to_le_bytes).concat());
        file.extend([count, value].map(u32::to_le_bytes).concat());
    }
    file.extend([0; 4]);
    file
}

#[test]
fn tiffs_with_a_palette_or_floats_are_read() {
    let (bits, photometric, color_map, sample_format) = (258, 262, 320, 339);
    let bench = Bench::new();
    // Two bits a pixel: 0 1 2 3 3 3 3 3. Only color 1 is white.
    let colors = [0, u16::MAX, 0, 0].map(u16::to_le_bytes).concat().repeat(3);
    let samples = [&[0b0001_1011, 0xff][..], &colors].concat();
    bench.write(
        "a.tif",
        tiff(8, &samples, &[(bits, 1, 2), (photometric, 1, 3), (color_map, 12, 10)]),
    );
    assert_eq!(counts(&bench, "a.tif --foreground dark"), [7.0, 4.0, 2.0, 1.0]);
    let samples = [-3.5_f32, 1e4, 1e4, -2.0].map(f32::to_le_bytes).concat();
    bench.write(
        "b.tif",
        tiff(4, &samples, &[(bits, 1, 32), (photometric, 1, 1), (sample_format, 1, 3)]),
    );
    assert_eq!(counts(&bench, "b.tif --foreground light"), [2.0, 2.0, 1.0]);
}

#[test]
fn shades_are_masses_for_the_spectrum() {
    // Each halving gives the quarters 2, 1, 1 and 0 parts of the mass, on a gray background.
    let mass = |x: u32, y: u32| if x & y == 0 { 1_u16 << (9 - (x | y).count_ones()) } else { 0 };
    let bench = Bench::new();
    bench.save("a.png", ImageBuffer::from_fn(512, 512, |x, y| Luma([900 + mass(x, y)])));
    let spectrum = &bench.json("a.png --method multifractal")["spectrum"];
    assert_near(number(&spectrum[2]["dimension"]), 1.5, 0.05);
    assert_near(number(&spectrum[4]["dimension"]), -(0.375_f64.log2()), 0.05);
}
