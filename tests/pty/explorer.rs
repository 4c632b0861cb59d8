//! What a person does in the explorer, from the first key to the files on the disk.

use std::fs;

use base64::{Engine, engine::general_purpose::STANDARD};

use crate::{Home, harness::Session};

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";

/// Presses `key` and returns what it put on the clipboard.
fn copied(session: &Session, key: &str) -> String {
    let before = session.seen().count("\x07");
    session.send(key);
    let seen = session.wait_until("the clipboard", |seen| seen.count("\x07") > before);
    let output = String::from_utf8_lossy(&seen.bytes);
    let encoded = output.rsplit_once("\x1b]52;c;").unwrap().1.split('\x07').next().unwrap();
    String::from_utf8(STANDARD.decode(encoded).unwrap()).unwrap()
}

#[test]
fn the_fern_is_found_edited_exported_and_measured() {
    let home = Home::new();
    let session = home.fracterm(&[]).start();
    session.expect("/ search");
    // All at once: no key may be lost or wait for a picture.
    session
        .send(["/fern\r\t", DOWN, RIGHT, DOWN, RIGHT, UP, "+e", DOWN, DOWN, "320x180\r"].concat());
    session.expect("y copies the path");
    let picture = home.path().canonicalize().unwrap().join("barnsley-fern.png");
    assert_eq!(image::image_dimensions(&picture).unwrap(), (320, 180));
    assert_eq!(copied(&session, "y"), picture.to_str().unwrap());

    let command = shlex::split(&copied(&session, "Y")).unwrap();
    let arguments: Vec<&str> =
        command[1..].iter().map(String::as_str).chain(["--size", "320x180"]).collect();
    assert!(command.iter().any(|word| word.contains("0.85 0.05 -0.04")), "{command:?}");
    home.piped(&arguments).assert().success();
    assert!(
        fs::read(home.path().join("barnsley-fern-2.png")).unwrap() == fs::read(&picture).unwrap()
    );

    session.send("m");
    session.expect("ln N");
    session.expect("classic 1.");
    session.send("w");
    session.expect("barnsley-fern-deep.csv");
    assert!(
        fs::read_to_string(home.path().join("barnsley-fern-deep.csv")).unwrap().lines().count()
            > 10
    );
    session.send("W");
    session.expect("barnsley-fern-deep.png");
    assert!(image::open(home.path().join("barnsley-fern-deep.png")).is_ok());
}

#[test]
fn the_export_form_sweeps() {
    let home = Home::new();
    let session = home.fracterm(&["koch-snowflake"]).start();
    session.expect("e export");
    session.send(["e\t", "frames\t", "64x48\t\t\t\t\t", "depth=0..2 & angle=60,80\r"].concat());
    session.expect("Wrote");
    assert_eq!(fs::read_dir(home.path().join("koch-snowflake")).unwrap().count(), 6);
}

#[test]
fn the_export_form_films_the_way_down_to_the_view() {
    let home = Home::new();
    let session = home.fracterm(&["seahorse-valley"]).start();
    session.expect("e export");
    session.send(["e", "down.y4m\t\t", "32x18\r"].concat());
    session.expect("Wrote");
    let film = fs::read(home.path().join("down.y4m")).unwrap();
    let mut film = y4m::decode(&film[..]).unwrap();
    // The whole set is black and in the frame, so its edges are not.
    let first = film.read_frame().unwrap().get_y_plane().to_vec();
    let mut edges = first.chunks(32).flat_map(|row| [row[0], row[31]]).chain(first[..32].to_vec());
    assert!(first.contains(&16) && edges.all(|luma| luma > 16));
    assert!(std::iter::from_fn(|| film.read_frame().ok().map(drop)).count() > 100);
}

#[test]
fn the_entries_of_a_file_are_browsed_like_the_gallery() {
    let home = Home::new();
    let entry = |name, rule| format!("{name} {{\n Angle 6\n Axiom F\n F={rule}\n}}\n");
    home.write(
        "mine.l",
        &[entry("Peaks", "F+F--F+F"), "Broken {\n Angle 6\n}\n".into(), entry("Twigs", "F[+F]F")]
            .concat(),
    );
    let session = home.fracterm(&["mine.l"]).start();
    drop(session.settle_on("│ Peaks"));
    session.send([DOWN, "\r"].concat());
    session.expect("▸ Broken");
    session.send([DOWN, "\r"].concat());
    assert!(session.expect("F → F[+F]F").contains("│ Twigs"));
}

#[test]
fn a_file_is_replaced_only_after_asking() {
    let home = Home::new();
    home.write("mine.toml", "precious");
    let session = home.fracterm(&["dragon"]).start();
    session.expect("e export");
    session.send("emine.toml\r");
    session.expect("That file exists");
    assert_eq!(fs::read_to_string(home.path().join("mine.toml")).unwrap(), "precious");
    session.send("\r");
    session.expect("Wrote");
    assert!(fs::read_to_string(home.path().join("mine.toml")).unwrap().contains("l-system"));
}

#[test]
fn a_saved_scene_is_in_the_gallery_of_the_next_run() {
    let home = Home::new();
    let first = home.fracterm(&["koch-snowflake"]).start();
    first.expect("e export");
    first.send("[s\x1b[200~Моя сніжинка\x1b[201~\r");
    first.expect("Wrote");

    let second = home.fracterm(&[]).start();
    second.expect("Saved");
    second.send("/сніж\r");
    second.expect("192 segments");
}

#[test]
fn an_image_is_opened_from_the_browser_and_its_threshold_moved() {
    let home = Home::new();
    fs::create_dir(home.path().join("scans")).unwrap();
    let disc = image::GrayImage::from_fn(128, 128, |x, y| {
        image::Luma([(3.0 * f64::from(x.abs_diff(64)).hypot(y.abs_diff(64).into())) as u8])
    });
    disc.save(home.path().join("scans/disc.png")).unwrap();

    let session = home.fracterm(&[]).start();
    session.expect("Gallery");
    session.send("o");
    session.expect("scans/");
    session.send("\r");
    session.expect("disc.png");
    session.send("\r");
    session.expect("ln N");
    for threshold in [30, 60] {
        session.send([UP, UP, UP, DOWN, DOWN, DOWN, "\r", &threshold.to_string(), "\r"].concat());
        let pixels = disc.pixels().filter(|pixel| pixel[0] < threshold).count();
        session.expect(&format!(" 1 {pixels:>8} "));
    }
}

#[test]
fn tab_completes_a_path() {
    let home = Home::new();
    fs::create_dir(home.path().join("scenes")).unwrap();
    home.write("scenes/mine.toml", "family = \"ifs\"\ntitle = \"Found it\"\n");
    let session = home.fracterm(&["dragon"]).start();
    session.expect("e export");
    session.send("osce\t\t");
    session.expect("scenes/mine.toml");
    session.send("\r");
    session.expect("Found it");
}

#[test]
fn the_mouse_pans_and_zooms_and_a_cyrillic_layout_quits() {
    let home = Home::new();
    let mut session =
        home.fracterm(&["mandelbrot", "--set", "view.bounds=-2.1 2.1 -2.1 2.1"]).start();
    drop(session.settle_on("x 0  y 0"));
    session.send("\x1b[<0;60;12M\x1b[<32;55;12M\x1b[<32;50;13M\x1b[<0;50;13m");
    drop(session.settle_on("x 1  y 0.2"));
    // One undo takes back the whole drag; the wheel then keeps the left edge in place.
    session.send("г\x1b[<64;39;12M");
    drop(session.settle_on("x -0.683  y 0"));
    session.send("й");
    assert_eq!(session.child.wait(), 0);
}
