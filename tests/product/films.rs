//! Zoom films and video.

use std::fs;

use image::{RgbaImage, imageops};

use crate::lab::Lab;

fn frames(lab: &Lab, folder: &str) -> Vec<RgbaImage> {
    lab.files(folder).iter().map(|name| lab.image(&format!("{folder}/{name}"))).collect()
}

/// The mean difference of two pictures' bytes.
fn difference(a: &RgbaImage, b: &RgbaImage) -> f64 {
    let total: f64 = a.iter().zip(b.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum();
    total / a.len() as f64
}

#[test]
fn a_point_keeps_its_color_through_a_zoom_that_ends_on_the_still() {
    let lab = Lab::new();
    // Each frame is magnified 4/3 times: (4/3)⁴⁰ is 99437.
    lab.run("sweep deep-stars --vary view.height=0.99437..1e-5 --steps 41 --size 128x64 -o film/");
    let film = frames(&lab, "film");
    for (index, pair) in film.windows(2).enumerate() {
        let middle = imageops::crop_imm(&pair[0], 16, 8, 96, 48).to_image();
        let [before, after] = [&middle, &pair[1]].map(|image| imageops::thumbnail(image, 16, 8));
        assert!(difference(&before, &after) < 2.0, "{index}: {}", difference(&before, &after));
    }
    lab.run("render deep-stars --set view.height=1e-5 --size 128x64 -o still.png");
    assert!(difference(&film[40], &lab.image("still.png")) < 1.0);
}

#[test]
fn frames_between_keys_show_what_their_own_scenes_do() {
    for scene in ["mandelbrot --set coloring=bands --set iterations=30", "sierpinski-ifs"] {
        let lab = Lab::new();
        let view = "--set view.x=0.26 --set view.y=0.1 --set view.rotation=20";
        lab.run(&format!(
            "sweep {scene} {view} --vary view.height=0.7..2.5 --steps 6 --size 96x54 -o out/"
        ));
        for (name, frame) in lab.files("out").iter().zip(frames(&lab, "out")) {
            lab.run(&format!("render out/{name} --size 96x54 --force -o still.png"));
            let [frame, still] =
                [frame, lab.image("still.png")].map(|image| imageops::thumbnail(&image, 32, 18));
            assert!(
                difference(&frame, &still) < 3.0,
                "{scene} {name}: {}",
                difference(&frame, &still)
            );
        }
    }
}

#[test]
fn shards_and_threads_change_no_frame_of_a_zoom() {
    let lab = Lab::new();
    let film = "sweep deep-stars --vary view.height=1e-30..1e-31 --steps 12 --size 48x27";
    lab.run(&format!("{film} --threads 1 -o whole/"));
    for shard in 1..=5 {
        lab.run(&format!("{film} --threads 3 --shard {shard}/5 -o parts/"));
    }
    assert!(frames(&lab, "whole").len() == 12 && frames(&lab, "whole") == frames(&lab, "parts"));
}

#[test]
fn y4m_holds_every_frame_in_a_file_or_on_standard_output() {
    let lab = Lab::new();
    let film = "sweep mandelbrot --vary view.height=3..1 --steps 4 --size 33x17 --fps 29.97";
    lab.run(&format!("{film} -o film.y4m"));
    lab.run(&format!("{film} -o frames/"));
    let bytes = fs::read(lab.path("film.y4m")).unwrap();
    assert!(bytes.starts_with(b"YUV4MPEG2 W33 H17 F2997:100 "));
    assert!(lab.output(&format!("{film} -o -")).stdout == bytes);
    let mut stream = y4m::decode(&bytes[..]).unwrap();
    for frame in frames(&lab, "frames") {
        for (&luma, pixel) in stream.read_frame().unwrap().get_y_plane().iter().zip(frame.pixels())
        {
            let [red, green, blue, _] = pixel.0.map(|channel| f64::from(channel) / 255.0);
            let expected = 16.0 + 219.0 * (0.299 * red + 0.587 * green + 0.114 * blue);
            assert!((f64::from(luma) - expected).abs() < 0.51);
        }
    }
    assert!(stream.read_frame().is_err());
    assert!(lab.refusal(&format!("{film} --shard 1/2 -o -")).contains("shards"));
}

/// These stand a script in for ffmpeg, so they need none.
#[cfg(unix)]
mod compressed {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    const FILM: &str = "sweep vicsek --vary depth=1..3 --size 320x180";

    fn lab_with_ffmpeg(script: Option<&str>) -> Lab {
        lab_with_encoders("mpeg4 libx264 libvpx-vp9", script)
    }

    fn lab_with_encoders(names: &str, script: Option<&str>) -> Lab {
        let lab = Lab::new();
        fs::create_dir(lab.path("bin")).unwrap();
        if let Some(script) = script {
            let start = "#!/bin/sh\nPATH=/bin:/usr/bin\nfor last; do :; done\nout=${last#file:}\n";
            let listing =
                format!(r"[ $last != -encoders ] || exec printf ' V..... %s A codec\n' {names}");
            lab.write("bin/ffmpeg", format!("{start}{listing}\n{script}\n"));
            fs::set_permissions(lab.path("bin/ffmpeg"), fs::Permissions::from_mode(0o755)).unwrap();
        }
        lab
    }

    /// The exit code and the message.
    fn run(lab: &Lab, line: &str) -> (Option<i32>, String) {
        let output = lab.command(line).env("PATH", lab.path("bin")).output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    }

    #[test]
    fn ffmpeg_is_fed_the_y4m() {
        let lab = lab_with_ffmpeg(Some(r#"cat > "$out""#));
        for name in ["a.y4m", "a.mp4", "a.webm"] {
            assert_eq!(run(&lab, &format!("{FILM} -o {name}")), (Some(0), String::new()));
            assert!(fs::read(lab.path(name)).unwrap() == fs::read(lab.path("a.y4m")).unwrap());
        }
    }

    #[test]
    fn the_best_encoder_is_asked_for_and_a_poor_one_is_owned_up_to() {
        for (names, options, message) in [
            ("mpeg4 libx264", "-c:v libx264 -crf 18", ""),
            ("mpeg4 libvpx-vp9", "-c:v libvpx-vp9", "no H.264 encoder"),
            ("mpeg4", "-c:v mpeg4 -qmin 1 -q:v 1", "the film is MPEG-4"),
        ] {
            let lab = lab_with_encoders(names, Some(r#"cat > /dev/null; echo "$@" > "$out""#));
            let (code, said) = run(&lab, &format!("{FILM} -o a.mp4"));
            assert!(
                code == Some(0) && said.contains(message) && said.is_empty() == message.is_empty(),
                "{said}"
            );
            assert!(lab.text("a.mp4").contains(options), "{names}");
        }
        let lab = lab_with_encoders("mpeg4", Some("exit 0"));
        assert!(run(&lab, &format!("{FILM} -o a.webm")).1.contains("install one with libvpx-vp9"));
    }

    #[test]
    fn a_refusal_or_a_failure_says_why_and_leaves_no_file() {
        let odd = "sweep vicsek --vary depth=1..3 --size 33x18";
        for (script, film, message) in [
            (None, FILM, "ffmpeg, which is not installed"),
            (Some("exit 0"), odd, "use 34x18"),
            (Some(r#"echo half > "$out"; echo No codec >&2; exit 1"#), FILM, "(No codec)"),
            (Some(r#"cat > "$out"; exit 3"#), FILM, "ffmpeg stopped early"),
            (Some("exit 0"), FILM, "ffmpeg stopped early"),
        ] {
            let lab = lab_with_ffmpeg(script);
            let (code, said) = run(&lab, &format!("{film} -o a.mp4"));
            assert!(
                code == Some(1) && said.contains("a.mp4: ") && said.contains(message),
                "{said}"
            );
            assert_eq!(lab.files(""), ["bin"]);
        }
    }
}

#[test]
fn a_film_goes_on_from_its_own_frames_but_not_from_those_of_a_shorter_one() {
    let lab = Lab::new();
    let film =
        |plan: &str| format!("sweep deep-stars --vary view.height={plan} --size 32x18 -o a/");
    lab.run(&film("1..1e-2 --steps 5 --shard 1/2"));
    lab.run(&film("1..1e-2 --steps 5"));
    assert!(lab.refusal(&film("1..1e-4 --steps 9")).contains("--force"));
}
