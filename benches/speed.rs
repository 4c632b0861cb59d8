//! Times each workload of docs/performance.md beside the plain scalar loop, in one run.
//!
//! `cargo bench --bench speed [-- WORD...]` runs the workloads whose names or groups contain any of
//! the words. Times are the CPU time of the whole process, the least of a few runs.

use std::{
    env,
    error::Error,
    fs,
    hint::black_box,
    process::{Command, Stdio},
    time::Instant,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const FRACTERM: &str = env!("CARGO_BIN_EXE_fracterm");
const WORKLOADS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads");
const RUNS: usize = 3;
/// A workload is not run again once it has taken this many seconds.
const ENOUGH: f64 = 10.0;
/// Makes this program run one command and report on it, so that each has a peak memory of its own.
const WATCH: &str = "--watch";

/// Workloads that are drawn alike.
struct Group {
    name: &'static str,
    /// Added to each command that draws.
    options: &'static str,
    workloads: &'static [Workload],
}

struct Workload {
    name: &'static str,
    command: &'static str,
    /// In B.
    target: f64,
    max_megabytes: Option<f64>,
    /// The least gain in elapsed time from a second thread.
    min_gain: Option<f64>,
    /// Added to the command for a tenth of the work.
    tenth: Option<&'static str>,
}

impl Workload {
    const fn new(name: &'static str, target: f64, command: &'static str) -> Self {
        Self { name, command, target, max_megabytes: None, min_gain: None, tenth: None }
    }

    const fn within(self, megabytes: f64) -> Self {
        Self { max_megabytes: Some(megabytes), ..self }
    }

    const fn tenth(self, options: &'static str) -> Self {
        Self { tenth: Some(options), ..self }
    }

    const fn parallel(self) -> Self {
        Self { min_gain: Some(1.8), ..self }
    }
}

const FEWER_PIXELS: &str = "--size 607x342";
const FERN: &str = "fern, 2e8 points";
const GROUPS: [Group; 4] = [
    Group {
        name: "Core workloads",
        options: "--samples 1 -o out.png",
        workloads: &[
            Workload::new("A: Mandelbrot", 0.05, "render a.toml").tenth(FEWER_PIXELS).parallel(),
            Workload::new("deep zoom 4e-50", 0.4, "render deep-e50.toml")
                .tenth(FEWER_PIXELS)
                .parallel(),
            Workload::new("deep zoom 8e-114", 0.17, "render deep-e113.toml")
                .tenth(FEWER_PIXELS)
                .parallel(),
            Workload::new("deep zoom 4e-1000", 0.06, "render deep-e1000.toml")
                .within(200.0)
                .tenth(FEWER_PIXELS)
                .parallel(),
            Workload::new(FERN, 0.03, "render barnsley-fern --set points=2e8")
                .tenth("--set points=2e7")
                .parallel(),
            Workload::new("DLA, 1e6 particles", 0.2, "render dla-cluster --set particles=1e6")
                .within(100.0)
                .tenth("--set particles=1e5"),
            Workload::new("dragon, depth 24", 0.02, "render dragon --set depth=24")
                .within(64.0)
                .tenth(FEWER_PIXELS)
                .parallel(),
            Workload::new("box count, 4096x4096", 0.008, "measure large.png").parallel(),
        ],
    },
    Group {
        name: "Hard locations",
        options: "--size 640x360 --samples 1 -o out.png",
        workloads: &[
            Workload::new("minibrot-e713", 0.016, "render minibrot-e713.toml").within(100.0),
            Workload::new("hard-e402", 0.014, "render hard-e402.toml").within(100.0),
            Workload::new("inside-e401", 0.014, "render inside-e401.toml").within(100.0),
            Workload::new("billion-e51", 0.24, "render billion-e51.toml").within(100.0),
            Workload::new("ship-e2431", 0.25, "render ship-e2431.toml").within(100.0),
        ],
    },
    Group {
        name: "Everyday renders",
        options: "",
        workloads: &[
            Workload::new("seahorse-valley", 0.035, "render seahorse-valley -o out.png"),
            Workload::new("newton-quintic", 0.04, "render newton-quintic -o out.png"),
            Workload::new("terrain", 0.03, "render terrain -o out.png"),
            Workload::new("fern-3d", 0.06, "render fern-3d -o out.png"),
            Workload::new(
                "film, 300 frames",
                0.7,
                "sweep deep-stars --vary view.height=3..1e-30 --steps 300 --size 640x360 -o frames/",
            ),
        ],
    },
    Group {
        name: "Typed formulas",
        options: "--samples 1 -o out.png",
        workloads: &[Workload::new("A, typed", 0.25, "render a-typed.toml")],
    },
];
const SINE: &str = "c sin z";
const MODULES: &str = "L-system modules";

#[derive(Clone, Copy)]
struct Cost {
    cpu: f64,
    wall: f64,
    megabytes: f64,
}

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == WATCH) {
        return watch(&arguments[1..]);
    }
    let words: Vec<String> = arguments
        .iter()
        .filter(|word| !word.starts_with('-'))
        .map(|word| word.to_lowercase())
        .collect();
    let is_wanted = |group: &str, name: &str| {
        let text = format!("{group}\n{name}").to_lowercase();
        words.is_empty() || words.iter().any(|word| text.contains(word))
    };
    let chosen = GROUPS.each_ref().map(|group| {
        let workloads =
            group.workloads.iter().filter(|workload| is_wanted(group.name, workload.name));
        (group, workloads.collect::<Vec<_>>())
    });
    let wants_flam3 = is_wanted(GROUPS[0].name, &format!("{FERN}, flam3"));
    let wants_sine = is_wanted(GROUPS[3].name, SINE);
    let wants_modules = is_wanted("", MODULES);
    let wants_a_line = wants_flam3 || wants_sine || wants_modules;
    if !wants_a_line && chosen.iter().all(|(_, workloads)| workloads.is_empty()) {
        return Err("no workload has such a name; docs/performance.md lists them".into());
    }

    let folder = tempfile::tempdir()?;
    for file in fs::read_dir(WORKLOADS)? {
        let file = file?;
        fs::copy(file.path(), folder.path().join(file.file_name()))?;
    }
    env::set_current_dir(folder.path())?;
    fracterm(
        "render barnsley-fern --size 4096x4096 --set style.palette=print --samples 1 -o large.png",
        1,
    )?;

    let (b, iterations) = scalar_loop();
    println!(
        "B = {b:.2} s: the scalar loop over workload A, {:.2} billion iterations",
        iterations / 1e9
    );
    for (group, workloads) in chosen.iter().filter(|(_, workloads)| !workloads.is_empty()) {
        println!();
        print_row(group.name, &COLUMNS.map(String::from), "");
        for workload in workloads {
            // One that fails must not hide those after it.
            if let Err(error) = time(workload, group.options, b) {
                let mut cells = COLUMNS.map(|_| "-".to_owned());
                cells[2] = workload.target.to_string();
                cells[4] = or_dash(workload.max_megabytes);
                print_row(workload.name, &cells, &format!("failed: {error}"));
            }
        }
    }
    if wants_sine {
        let typed = fracterm("render sine.toml --samples 1 -o out.png --threads 2", RUNS)?.cpu;
        let plain = scalar_sine_loop();
        println!(
            "\n{SINE}: {typed:.2} s, {:.3} of the scalar loop's {plain:.2} s; target 0.25",
            typed / plain
        );
    }
    if wants_modules {
        // Writing the scene fits its view, for which the word is built and the turtle reads it.
        let Cost { cpu, megabytes, .. } =
            fracterm("render ternary-tree --set depth=13 -o out.toml", RUNS)?;
        let millions = (9.0 * 3f64.powi(13) - 5.0) / 1e6;
        let rate = millions / cpu;
        println!(
            "\n{MODULES}: {millions:.1} million in {cpu:.2} s and {megabytes:.0} MB, {rate:.0} million a second; target 20"
        );
    }
    if wants_flam3 {
        match cost(&["env", "in=fern.flam3", "out=flam3.png", "nthreads=2", "flam3-render"], 1) {
            Ok(Cost { cpu, megabytes, .. }) => {
                println!("\nThe fern in flam3: {cpu:.2} s, {:.4} B, {megabytes:.0} MB", cpu / b);
            }
            Err(_) => println!("\nflam3-render is not installed, so it was not timed."),
        }
    }
    Ok(())
}

const COLUMNS: [&str; 8] =
    ["CPU s", "B", "target", "MB", "target", "2 threads", "target", "10x work"];

fn print_row(name: &str, cells: &[String; COLUMNS.len()], remark: &str) {
    let cell = |(cell, title): (&String, &str)| format!("{cell:>0$}", title.len().max(6) + 2);
    let cells: String = cells.iter().zip(COLUMNS).map(cell).collect();
    println!("{}", format!("{name:20}{cells}  {remark}").trim_end());
}

fn or_dash(cell: Option<impl ToString>) -> String {
    cell.map_or("-".into(), |cell| cell.to_string())
}

/// Runs one workload, and prints its row.
fn time(workload: &Workload, options: &str, b: f64) -> Result<()> {
    let Workload { name, command, target, max_megabytes, min_gain, tenth } = *workload;
    let options = if command.starts_with("measure") { "" } else { options };
    let run = |more: &str| fracterm(&format!("{command} {options} {more}"), RUNS);
    let Cost { cpu, wall, megabytes } = run("--threads 2")?;
    let alone = min_gain.map(|_| run("--threads 1")).transpose()?;
    let gain = alone.map(|alone| alone.wall / wall);
    let less = tenth.map(|tenth| run(&format!("--threads 2 {tenth}"))).transpose()?;
    let misses = [
        (cpu / b > target, "over target"),
        (max_megabytes.is_some_and(|most| megabytes > most), "over memory"),
        (gain < min_gain, "low gain"),
    ];
    let misses: Vec<&str> = misses.iter().filter(|miss| miss.0).map(|miss| miss.1).collect();
    let cells = [
        format!("{cpu:.2}"),
        format!("{:.4}", cpu / b),
        target.to_string(),
        format!("{megabytes:.0}"),
        or_dash(max_megabytes),
        or_dash(gain.map(|gain| format!("{gain:.2}x"))),
        or_dash(min_gain.map(|gain| format!("{gain}x"))),
        or_dash(less.map(|less| format!("{:.1}x", cpu / less.cpu))),
    ];
    print_row(name, &cells, &misses.join(", "));
    Ok(())
}

/// B and its iterations, from every 16th row: no fused multiply-add, no shortcuts, one thread.
fn scalar_loop() -> (f64, f64) {
    let pixel = black_box(5.625e-7 / 1080.0);
    let (started, mut iterations) = (cpu_seconds(Whose::Own).0, 0u64);
    for row in (8..1080).step_by(16) {
        for column in 0..1920 {
            let cx = -0.743_643_887_037_151 + (f64::from(column) - 959.5) * pixel;
            let cy = 0.131_825_904_205_330 - (f64::from(row) - 539.5) * pixel;
            let (mut x, mut y, mut count) = (0.0, 0.0, 0);
            while count < 5000 && x * x + y * y <= 4.0 {
                (x, y) = (x * x - y * y + cx, 2.0 * x * y + cy);
                count += 1;
            }
            iterations += black_box(count);
        }
    }
    let whole = 1080.0 / (8..1080).step_by(16).count() as f64;
    ((cpu_seconds(Whose::Own).0 - started) * whole, iterations as f64 * whole)
}

/// The time for `sine.toml` with the standard library's functions, from every 16th row.
fn scalar_sine_loop() -> f64 {
    let pixel = black_box(4.5 / 1080.0);
    let started = cpu_seconds(Whose::Own).0;
    for row in (8..1080).step_by(16) {
        for column in 0..1920 {
            let (cx, cy) = ((f64::from(column) - 959.5) * pixel, (539.5 - f64::from(row)) * pixel);
            let (mut x, mut y, mut count) = (cx, cy, 0);
            while count < 500 && y.abs() <= 50.0 {
                let (re, im) = (x.sin() * y.cosh(), x.cos() * y.sinh());
                (x, y, count) = (cx * re - cy * im, cx * im + cy * re, count + 1);
            }
            black_box(count);
        }
    }
    (cpu_seconds(Whose::Own).0 - started) * 1080.0 / (8..1080).step_by(16).count() as f64
}

fn fracterm(command: &str, runs: usize) -> Result<Cost> {
    let mut words = vec![FRACTERM];
    words.extend(command.split_whitespace());
    if words.contains(&"-o") {
        words.push("--force");
    }
    cost(&words, runs)
}

fn cost(command: &[&str], runs: usize) -> Result<Cost> {
    let mut least = Cost { cpu: f64::MAX, wall: f64::MAX, megabytes: 0.0 };
    let started = Instant::now();
    for _ in 0..runs {
        let report = Command::new(env::current_exe()?).arg(WATCH).args(command).output()?;
        let numbers: Vec<f64> =
            String::from_utf8(report.stdout)?.split_whitespace().flat_map(str::parse).collect();
        let [cpu, wall, megabytes] = numbers[..] else {
            let said = String::from_utf8_lossy(&report.stderr);
            return Err(said.lines().last().unwrap_or("it ended without a word").into());
        };
        least = Cost {
            cpu: least.cpu.min(cpu),
            wall: least.wall.min(wall),
            megabytes: least.megabytes.max(megabytes),
        };
        if started.elapsed().as_secs_f64() > ENOUGH {
            break;
        }
    }
    Ok(least)
}

fn watch(command: &[String]) -> Result<()> {
    let started = Instant::now();
    if Command::new(&command[0]).args(&command[1..]).stdout(Stdio::null()).status()?.success() {
        let (cpu, megabytes) = cpu_seconds(Whose::Children);
        println!("{cpu} {} {megabytes}", started.elapsed().as_secs_f64());
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Whose {
    Own,
    Children,
}

/// The CPU time used, and the peak memory in megabytes.
#[cfg(unix)]
fn cpu_seconds(whose: Whose) -> (f64, f64) {
    use nix::sys::{
        resource::{UsageWho, getrusage},
        time::TimeValLike,
    };
    let who = match whose {
        Whose::Own => UsageWho::RUSAGE_SELF,
        Whose::Children => UsageWho::RUSAGE_CHILDREN,
    };
    let usage = getrusage(who).expect("a process may ask for its own usage");
    let bytes = usage.max_rss() as f64 * if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    ((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6, bytes / 1e6)
}

#[cfg(not(unix))]
fn cpu_seconds(_: Whose) -> (f64, f64) {
    panic!("this benchmark reads CPU time as Unix reports it")
}
