//! `fracterm sweep`.

use std::{fs, io::BufReader, time::Duration};

use image::{
    AnimationDecoder, Frame,
    codecs::{gif::GifDecoder, png::PngDecoder},
};

use crate::lab::Lab;

#[test]
fn shards_add_up_to_the_whole_and_a_rerun_does_only_what_is_missing() {
    let lab = Lab::new();
    let film = "sweep deep-stars --vary view.height=1e-30..1e-36 --steps 5 --size 64x36";
    lab.run(&format!("{film} -o whole"));
    for shard in 1..=3 {
        lab.run(&format!("{film} --shard {shard}/3 -o parts/"));
    }
    assert_eq!((lab.files("whole").len(), lab.files("parts")), (5, lab.files("whole")));
    let bytes = |folder: &str, name: &str| fs::read(lab.path(folder).join(name)).unwrap();
    assert!(lab.files("whole").iter().all(|name| bytes("whole", name) == bytes("parts", name)));

    let written = || fs::metadata(lab.path("parts/frame-0001.png")).unwrap().modified().unwrap();
    let before = written();
    fs::remove_file(lab.path("parts/frame-0004.png")).unwrap();
    lab.run(&format!("{film} -o parts"));
    assert!(written() == before && lab.files("parts").len() == 5);
    assert!(
        lab.refusal(&format!("{film} --set style.palette=magma -o parts"))
            .contains("already exists")
    );
}

#[test]
fn a_study_puts_the_measured_dimension_beside_the_theory() {
    let lab = Lab::new();
    lab.run("sweep koch-curve --set depth=7 --vary apex=60,90 --vary seed=1..2 -o a.csv");
    let table = lab.text("a.csv");
    let rows: Vec<Vec<&str>> = table.lines().map(|row| row.split(',').collect()).collect();
    assert_eq!(
        rows[0],
        ["frame", "apex", "seed", "theory", "dimension", "error", "method", "warnings"]
    );
    assert_eq!(rows.len(), 5);
    for (row, ratio) in rows[1..].iter().zip([3.0, 3.0, 2.0 + 2f64.sqrt(), 2.0 + 2f64.sqrt()]) {
        let [theory, measured] = [row[3], row[4]].map(|cell| cell.parse::<f64>().unwrap());
        assert!(
            (theory - 4f64.log(ratio)).abs() < 1e-9 && (measured - theory).abs() < 0.03,
            "{row:?}"
        );
    }
}

/// The frames of a GIF or an animated PNG.
fn frames(lab: &Lab, name: &str) -> Vec<Frame> {
    let file = BufReader::new(fs::File::open(lab.path(name)).unwrap());
    let frames = match image::ImageFormat::from_path(name) {
        Ok(image::ImageFormat::Gif) => GifDecoder::new(file).unwrap().into_frames(),
        _ => PngDecoder::new(file).unwrap().apng().unwrap().into_frames(),
    };
    frames.collect_frames().unwrap()
}

#[test]
fn animations_hold_every_frame() {
    let lab = Lab::new();
    for name in ["a.gif", "a.apng"] {
        lab.run(&format!("sweep hilbert --vary depth=0..3 --size 60x40 -o {name}"));
        let frames = frames(&lab, name);
        assert_eq!(frames.len(), 4);
        assert!(frames.windows(2).all(|pair| pair[0].buffer() != pair[1].buffer()));
    }
}

#[test]
fn an_animation_lasts_as_long_as_asked_and_says_if_frames_are_left_out() {
    let lab = Lab::new();
    for (name, rate, shown, min_milliseconds) in [
        ("a.gif", 30, 30, 30),
        ("a.gif", 60, 25, 20),
        ("a.apng", 60, 30, 16),
        ("a.apng", 100, 27, 11),
    ] {
        let output = lab.output(&format!(
            "sweep vicsek --set depth=1 --vary seed=1..30 --size 8x8 --fps {rate} --force -o {name}"
        ));
        let delays: Vec<Duration> =
            frames(&lab, name).iter().map(|frame| frame.delay().into()).collect();
        assert_eq!(delays.len(), shown, "{name} at {rate}");
        assert_eq!(delays.iter().sum::<Duration>(), Duration::from_secs(30) / rate);
        assert_eq!(delays.iter().min(), Some(&Duration::from_millis(min_milliseconds)));
        assert_eq!(String::from_utf8_lossy(&output.stderr).contains("left out"), shown < 30);
    }
}

#[test]
fn a_frame_with_no_figure_shows_its_background() {
    for (background, color) in [("navy", [0, 0, 128, 255]), ("auto", [255; 4]), ("none", [0; 4])] {
        let lab = Lab::new();
        // The second run on the folder must take the empty frame as finished.
        for output in ["a.gif", "a.apng", "sheet.png", "frames", "frames"] {
            lab.run(&format!("sweep hilbert --vary depth=0..1 --set style.background={background} --size 60x40 -o {output}"));
        }
        for image in [
            frames(&lab, "a.gif")[0].buffer(),
            frames(&lab, "a.apng")[0].buffer(),
            &lab.image("frames/frame-0001.png"),
        ] {
            assert!(image.pixels().all(|pixel| pixel.0 == color), "{background}");
        }
        let on_paper = if background == "none" { [255; 4] } else { color };
        assert_eq!(lab.image("sheet.png")[(30, 20)].0, on_paper);
    }
}

#[test]
fn a_contact_sheet_holds_the_frames_that_render_draws() {
    let lab = Lab::new();
    lab.run("sweep vicsek --vary depth=1..2 --size 100x80 -o sheet.png");
    lab.run("render vicsek --set depth=2 --size 100x80 -o second.png");
    let (sheet, second) = (lab.image("sheet.png"), lab.image("second.png"));
    let is_at =
        |left, top| image::imageops::crop_imm(&sheet, left, top, 100, 80).to_image() == second;
    assert!((100..sheet.width() - 100).any(|left| (0..12).any(|top| is_at(left, top))));
}
