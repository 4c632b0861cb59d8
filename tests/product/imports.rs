//! Scenes and locations that pictures carry.

use std::io::Cursor;

use image::{ImageFormat, Luma};
use png::text_metadata::{ITXtChunk, TEXtChunk, ZTXtChunk};

use crate::lab::Lab;

const LOCATION: &str =
    "Re: -0.5\r\nIm: 0.25\r\nZoom: 1.5E1\r\nIterations: 321\r\nRotateAngle: 30\r\n";

fn gasket() -> image::GrayImage {
    image::GrayImage::from_fn(64, 64, |x, y| Luma([if x & y == 0 { 0 } else { 255 }]))
}

/// A PNG of the gasket with one text chunk, before or after its pixels.
fn png_with(chunk: &impl png::text_metadata::EncodableTextChunk, is_first: bool) -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = png::Encoder::new(&mut file, 64, 64).write_header().unwrap();
    if is_first {
        writer.write_text_chunk(chunk).unwrap();
    }
    writer.write_image_data(&gasket()).unwrap();
    if !is_first {
        writer.write_text_chunk(chunk).unwrap();
    }
    writer.finish().unwrap();
    file
}

/// A JPEG of the gasket with these comments, each in as many segments as it needs.
fn jpeg_with(comments: &[&str]) -> Vec<u8> {
    let mut plain = Cursor::new(Vec::new());
    gasket().write_to(&mut plain, ImageFormat::Jpeg).unwrap();
    let (start, rest) = plain.get_ref().split_at(2);
    let mut file = start.to_vec();
    for segment in comments.iter().flat_map(|comment| comment.as_bytes().chunks(65_533)) {
        file.extend([0xff, 0xfe]);
        file.extend((segment.len() as u16 + 2).to_be_bytes());
        file.extend(segment);
    }
    file.extend(rest);
    file
}

#[test]
fn a_location_in_a_comment_opens_as_its_kfr_does_and_the_image_is_still_measured() {
    let lab = Lab::new();
    lab.write("a.kfr", LOCATION);
    let expected = lab.json("info a.kfr");
    // The first segment of this comment ends in the middle of the real part.
    let long = format!("Notes: {}\r\n{LOCATION}", "x".repeat(65_518));
    for (name, bytes) in [
        ("a.png", png_with(&TEXtChunk::new("Comment", LOCATION), true)),
        ("a.png", png_with(&ZTXtChunk::new("comment", LOCATION), false)),
        ("a.png", png_with(&ITXtChunk::new("Comment", LOCATION), true)),
        ("a.jpg", jpeg_with(&["Saved again", LOCATION])),
        ("a.jpg", jpeg_with(&[&long])),
    ] {
        lab.write(name, bytes);
        assert_eq!(lab.json(&format!("info {name}")), expected, "{name}");
        let measured = lab.json(&format!("measure {name} --method classic --foreground dark"));
        assert!((measured["dimension"].as_f64().unwrap() - 3f64.log2()).abs() < 1e-9, "{name}");
    }
}

#[test]
fn a_picture_with_another_comment_is_no_scene() {
    let lab = Lab::new();
    lab.write("a.png", png_with(&TEXtChunk::new("Comment", "Re: your letter"), true));
    lab.write("a.jpg", jpeg_with(&["Re: your letter"]));
    lab.write("cut.jpg", &jpeg_with(&[LOCATION])[..30]);
    assert!(lab.refusal("info a.png").contains("takes it as an image"));
    assert!(lab.refusal("info a.jpg").contains("takes it as an image"));
    assert!(lab.refusal("info cut.jpg").contains("damaged"));
}

#[test]
fn a_scene_survives_an_editor_that_moves_its_chunk() {
    let lab = Lab::new();
    lab.run("render dragon --set title=Дракон -o a.toml");
    let bytes_as_latin1: String = lab.text("a.toml").bytes().map(char::from).collect();
    lab.write("a.png", png_with(&ZTXtChunk::new("fracterm-scene", bytes_as_latin1), false));
    assert_eq!(lab.json("info a.png"), lab.json("info a.toml"));
}
