//! `fracterm sweep`.

use std::{fs, io::BufReader};

use image::{
    AnimationDecoder,
    codecs::{gif::GifDecoder, png::PngDecoder},
};

use crate::lab::Lab;

#[test]
fn shards_add_up_to_the_whole_and_a_rerun_does_only_what_is_missing() {
    let lab = Lab::new();
    let film = "sweep deep-stars --vary view.height=1e-30..1e-36 --steps 5 --size 64x36";
    lab.run(&format!("{film} -o whole"));
    (1..=3).for_each(|shard| drop(lab.run(&format!("{film} --shard {shard}/3 -o parts/"))));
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

#[test]
fn animations_hold_every_frame() {
    let lab = Lab::new();
    let open = |name: &str| {
        lab.run(&format!("sweep hilbert --vary depth=0..3 --size 60x40 -o {name}"));
        BufReader::new(fs::File::open(lab.path(name)).unwrap())
    };
    let gif = GifDecoder::new(open("a.gif")).unwrap().into_frames();
    let apng = PngDecoder::new(open("a.apng")).unwrap().apng().unwrap().into_frames();
    for frames in [gif, apng].map(|frames| frames.collect_frames().unwrap()) {
        assert!(
            frames.len() == 4 && frames.windows(2).all(|pair| pair[0].buffer() != pair[1].buffer())
        );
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
