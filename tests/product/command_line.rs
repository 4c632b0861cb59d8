//! Exit codes, messages, and input as people save it.

use std::process::Stdio;

use crate::lab::Lab;

const SCENE: &str = "title = \"Снежинка Коха\"\nfamily = \"l-system\"\n\n[parameters]\naxiom = \"F++F++F\"\n\
                     rules = [\"F → F−F++F–F\"]\nangle = \"π/3\"\n";

#[test]
fn bad_input_names_the_place_the_cause_and_the_cure() {
    let lab = Lab::new();
    for (line, message) in [
        ("info dragn", "did you mean `dragon`?"),
        ("info dragon --set dept=3", "--set: `dept` is not a known key; did you mean `depth`?"),
        ("info dragon --set palette=magma", "did you mean `style.palette`?"),
        ("info dragon --set angle=nan", "angle: `nan` is not finite"),
        ("show dragon --set view.height=0", "view: height: 0 is out of range"),
        ("render dragon --size 70000x10 -o a.png", "keep each side from 1 to 65536"),
        ("render dragon -o a.jpg", "end it in .png, .svg, .csv, .obj or .toml"),
        ("render dragon -o missing/a.png", "missing/a.png: no such file or folder"),
        ("render mandelbrot -o a.svg", "export it as .png"),
        ("render hilbert --set depth=0 -o a.png", "raise it to 1 or more"),
        ("render flower --set depth=40 -o a.png", "lower `depth`"),
        ("render dragon --set depth=40 -o a.csv", "lower `depth`"),
        ("render barnsley-fern --set points=1e9 -o a.csv", "lower `points`"),
        (
            "render barnsley-fern --set algorithm=deterministic --set depth=10 --set points=1000 -o a.csv",
            "lower `depth`",
        ),
        ("render barnsley-fern --size 30000x30000 -o a.png", "lower the size"),
    ] {
        let refusal = lab.refusal(line);
        assert!(refusal.contains(message), "{line}: {refusal}");
    }
    assert_eq!(lab.files(""), [""; 0]);
    assert_eq!(lab.output("render dragon").status.code(), Some(2));
}

#[test]
fn likely_mistakes_get_a_warning() {
    let lab = Lab::new();
    let noise = |step: i32| {
        (f64::from(step).powi(2) * 12.9898).sin()
            + (f64::from(step) / 50.0 * std::f64::consts::TAU).sin()
    };
    lab.write(
        "seasons.txt",
        (0..2000).map(|step| noise(step).to_string()).collect::<Vec<_>>().join("\n"),
    );
    for (line, warning) in [
        ("info mandelbrot --set c=i", "`c` has no effect with this value of `julia`"),
        ("info dragon --set rules=X=X+YF+ --set rules=Y=-FX-Y", "replaces the others"),
        ("render dragon --set view.x=50 --size 64x64 -o a.png", "nothing is in view"),
        ("measure koch-curve --set depth=7 --set view.height=0.3", "only the part in view"),
        ("measure seasons.txt", "a cycle of about 50 steps"),
    ] {
        let output = lab.output(line);
        assert!(
            output.status.success() && String::from_utf8_lossy(&output.stderr).contains(warning),
            "{line}: {output:?}"
        );
    }
}

#[test]
fn a_matrix_of_zeros_and_ones_is_a_figure() {
    let lab = Lab::new();
    let row =
        |y: u32| (0..256).map(|x| if x & y == 0 { "1" } else { "0" }).collect::<Vec<_>>().join(",");
    lab.write("pascal.csv", (0..256).map(row).collect::<Vec<_>>().join("\n"));
    let dimension = lab.json("measure pascal.csv --method classic")["dimension"].as_f64().unwrap();
    assert!((dimension - 3f64.log2()).abs() < 1e-9);
}

#[test]
fn a_scene_reads_the_same_however_it_was_saved() {
    let lab = Lab::new();
    lab.write("clean.toml", SCENE);
    let clean = lab.json("info clean.toml");
    assert_eq!(clean["parameters"]["rules"][0], "F -> F-F++F-F");
    assert_eq!(clean["parameters"]["angle"], 60.0);
    let typed = SCENE.replace('→', "=").replace('−', "-").replace("π/3", "60°");
    for bytes in [
        format!("\u{feff}{}", SCENE.replace('\n', "\r\n")).into_bytes(),
        format!("\u{feff}{SCENE}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1251.encode(&typed).0.into(),
        SCENE
            .replace("[parameters]", "[Parameters]")
            .replace("angle", "ANGLE")
            .replace("l-system", "L-System")
            .into_bytes(),
    ] {
        lab.write("моя сцена.toml", bytes);
        assert_eq!(lab.json("info '~/моя сцена.toml'"), clean);
    }
}

#[test]
fn text_from_a_file_is_never_a_control_code_or_markup() {
    let lab = Lab::new();
    lab.write("a.toml", "family = 'l-system'\ntitle = \"\\u001b[2J</title><script>&\"");
    assert!(!lab.run("info a.toml").contains('\x1b'));
    lab.run("render a.toml -o a.svg");
    assert!(!lab.text("a.svg").contains("<script>"));
    assert_eq!(lab.json("info a.svg")["title"], "\u{fffd}[2J</title><script>&");
}

#[test]
fn a_palette_file_is_saved_as_its_colors() {
    let lab = Lab::new();
    lab.write("two.map", "255 0 0\n0 0 255\n");
    lab.run("render dragon --set style.palette=two.map -o a.toml");
    assert!(lab.text("a.toml").contains("palette = \"#ff0000 #0000ff\""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_scene_in_the_config_folder_is_a_preset() {
    let lab = Lab::new();
    std::fs::create_dir_all(lab.path(".config/fracterm/presets")).unwrap();
    lab.write(".config/fracterm/presets/mine.toml", SCENE);
    assert_eq!(lab.presets().last().unwrap(), "mine");
    assert_eq!(lab.json("info mine")["title"], "Снежинка Коха");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = Lab::new()
        .command("render plasma -o -")
        .current_dir(".")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[cfg(unix)]
#[test]
fn an_interrupted_export_leaves_no_file() {
    use rustix::process::{Pid, Signal, kill_process};
    let lab = Lab::new();
    let mut child = lab
        .command("render plasma --size 60000x60000 -o a.png")
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while lab.files("").is_empty() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(lab.files(""), [""; 0]);
}

#[test]
fn help_completions_and_the_manual_cover_every_subcommand() {
    let lab = Lab::new();
    let manual = lab.run("man");
    for name in
        ["list", "info", "show", "render", "measure", "sweep", "doctor", "completions", "man"]
    {
        assert!(lab.run(&format!("{name} --help")).contains("Examples:\n"), "{name}");
        assert!(manual.contains(&format!("FRACTERM {}", name.to_uppercase())), "{name}");
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(lab.run(&format!("completions {shell}")).contains("barnsley-fern"), "{shell}");
    }
}
