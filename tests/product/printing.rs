//! Exports for a wall or a report: paper sizes, trimming, captions and handouts.

use std::fs;

use fracterm::Scene;
use image::{Rgba, RgbaImage};

use crate::lab::Lab;

const WHITE: Rgba<u8> = Rgba([255; 4]);

fn header(lab: &Lab, name: &str) -> png::Info<'static> {
    let file = std::io::Cursor::new(fs::read(lab.path(name)).unwrap());
    png::Decoder::new(file).read_info().unwrap().info().clone()
}

/// The left, top, right and bottom of what is not white.
fn inked_bounds(picture: &RgbaImage) -> [u32; 4] {
    let inked = picture.enumerate_pixels().filter(|(.., pixel)| **pixel != WHITE);
    inked.fold([u32::MAX, u32::MAX, 0, 0], |[left, top, right, bottom], (x, y, _)| {
        [left.min(x), top.min(y), right.max(x + 1), bottom.max(y + 1)]
    })
}

#[test]
fn a_png_states_its_resolution_and_srgb_and_an_svg_its_lengths() {
    let lab = Lab::new();
    lab.run("render koch-curve --size 4x3in --dpi 127 -o a.png");
    let info = header(&lab, "a.png");
    assert_eq!(info.size(), (508, 381));
    assert_eq!(info.pixel_dims.unwrap().xppu, 5000);
    assert!(info.srgb.is_some());

    lab.run("render koch-curve --size A4-landscape -o a.svg");
    assert!(lab.text("a.svg").contains(r#"width="297mm" height="210mm" viewBox="0 0 3508 2480""#));
    lab.run("render koch-curve --size 600x300 --dpi 254 -o b.svg");
    assert!(lab.text("b.svg").contains(r#"width="60mm" height="30mm""#));
    assert!(lab.refusal("render koch-curve --size A4 --dpi 0 -o c.png").contains("--dpi"));
}

#[test]
fn the_scene_stands_in_ascii_in_the_kind_of_chunk_that_editors_keep() {
    let lab = Lab::new();
    let title = r"Снежинка δ\2 𝔽";
    lab.run(&format!("render koch-curve --set 'title={title}' --size 32x32 -o a.png"));
    let [chunk] = &header(&lab, "a.png").uncompressed_latin1_text[..] else { panic!("no tEXt") };
    assert!(chunk.text.is_ascii());
    assert_eq!(chunk.text.parse::<toml::Table>().unwrap()["title"].as_str(), Some(title));
}

#[test]
fn trimming_keeps_the_figure_pixel_for_pixel_with_a_small_margin() {
    let lab = Lab::new();
    for name in ["koch-curve", "barnsley-fern"] {
        lab.run(&format!("render {name} --size 1100x600 --force -o whole.png"));
        lab.run(&format!("render {name} --size 1100x600 --trim --force -o trimmed.png"));
        let pictures = ["whole.png", "trimmed.png"].map(|name| lab.image(name));
        let [whole, trimmed] = pictures.each_ref().map(|picture| {
            let [left, top, right, bottom] = inked_bounds(picture);
            image::imageops::crop_imm(picture, left, top, right - left, bottom - top).to_image()
        });
        assert!(whole == trimmed, "{name}");
        let [left, top, right, bottom] = inked_bounds(&pictures[1]);
        let (width, height) = pictures[1].dimensions();
        for margin in [left, top, width - right, height - bottom] {
            let share = f64::from(margin) / f64::from(width.max(height));
            assert!((0.01..0.035).contains(&share), "{name}: {margin}");
        }
    }
    let said = lab.output("render mandelbrot --size 40x30 --trim -o field.png").stderr;
    assert!(String::from_utf8(said).unwrap().contains("nothing is trimmed"));
}

#[test]
fn a_caption_takes_the_foot_of_the_page_and_leaves_its_size() {
    let lab = Lab::new();
    lab.run("render mandelbrot --size 400x300 --caption 'Δ = {D}, Ж' -o a.png");
    let picture = lab.image("a.png");
    assert_eq!(picture.dimensions(), (400, 300));
    let top = (0..300).find(|&y| *picture.get_pixel(0, y) == WHITE).unwrap();
    assert!((260..285).contains(&top), "{top}");
    let strip = image::imageops::crop_imm(&picture, 0, top, 400, 300 - top).to_image();
    let [left, _, right, _] = inked_bounds(&strip);
    assert!(right - left > 30 && (left + right).abs_diff(400) <= 3, "{left} to {right}");

    lab.run("render koch-curve --caption '{title} <{depth}>: {D}' --set depth=2 -o a.svg");
    assert!(lab.text("a.svg").contains("&lt;2&gt;: 1.2619</text>"));
    assert!(lab.refusal("render dragon --caption 龍 -o b.png").contains("has no `龍`"));
    assert!(lab.refusal("render dragon --caption a -o b.csv").contains("for pictures"));
}

#[test]
fn each_frame_and_each_cell_gets_its_own_caption() {
    let lab = Lab::new();
    // The seed changes nothing in this figure, so only a caption can tell the frames apart.
    let sweep = "sweep vicsek --vary seed=1,2 --size 120x120";
    let frames = |folder: &str| [1, 2].map(|n| lab.image(&format!("{folder}/frame-000{n}.png")));
    lab.run(&format!("{sweep} -o plain/"));
    lab.run(&format!("{sweep} --caption 'Variant {{n}}' -o lettered/"));
    let ([a, b], [first, second]) = (frames("plain"), frames("lettered"));
    assert!(a == b && first != second && first.dimensions() == (120, 120));
    assert!(lab.refusal(&format!("{sweep} --caption other -o lettered/")).contains("--force"));

    lab.run(&format!("{sweep} --caption 'Variant {{n}}' -o a.apng"));
    assert!(
        lab.image("lettered/frame-0001.png")
            == image::load_from_memory(&fs::read(lab.path("a.apng")).unwrap())
                .unwrap()
                .into_rgba8()
    );

    let heights = ["", "one", r"one\ntwo"].map(|caption| {
        lab.run(&format!("{sweep} --caption '{caption}' --force -o sheet.png"));
        inked_bounds(&lab.image("sheet.png"))[3]
    });
    assert!(heights[0] <= 126 && heights[1] > 126 && heights[2] > heights[1], "{heights:?}");
}

#[test]
fn a_handout_carries_neither_its_scene_nor_its_title() {
    let lab = Lab::new();
    let sweep = "sweep random-koch-star --vary seed=1..2 --size 64x64";
    // Frames that carry their scenes must not pass for a finished handout.
    lab.run(&format!("{sweep} -o handout/"));
    assert!(lab.refusal(&format!("{sweep} --no-scene -o handout/")).contains("--force"));
    lab.run(&format!("{sweep} --no-scene --force -o handout/"));
    lab.run(&format!("{sweep} --no-scene -o handout/"));
    lab.run("render random-koch-star --no-scene -o a.svg");
    for name in ["handout/frame-0002.png", "a.svg"] {
        assert!(
            Scene::open(lab.path(name)).unwrap_err().to_string().contains("no scene"),
            "{name}"
        );
        let text = String::from_utf8_lossy(&fs::read(lab.path(name)).unwrap()).to_lowercase();
        assert!(!text.contains("koch") && !text.contains("seed"), "{name}");
    }
}
