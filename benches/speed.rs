//! Times each workload of docs/performance.md beside the plain scalar loop, in one run.
//!
//! `cargo bench --bench speed [-- WORD]` runs the workloads whose names contain WORD. Times are
//! the CPU time of the whole process, the least of a few runs.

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
/// Makes this program run one command and report on it, so that each has a peak memory of its own.
const WATCH: &str = "--watch";

struct Workload {
    name: &'static str,
    command: &'static str,
    /// In B.
    target: f64,
    /// Added to the command for a tenth of the work.
    tenth: &'static str,
}

const fn workload(
    name: &'static str,
    target: f64,
    command: &'static str,
    tenth: &'static str,
) -> Workload {
    Workload { name, command, target, tenth }
}

const TENTH_OF_THE_PIXELS: &str = "--size 607x342";
const ALL: [Workload; 8] = [
    workload("A: Mandelbrot", 0.05, "render a.toml", TENTH_OF_THE_PIXELS),
    workload("deep zoom 4e-50", 0.4, "render deep-e50.toml", TENTH_OF_THE_PIXELS),
    workload("deep zoom 8e-114", 0.17, "render deep-e113.toml", TENTH_OF_THE_PIXELS),
    workload("deep zoom 4e-1000", 0.06, "render deep-e1000.toml", TENTH_OF_THE_PIXELS),
    workload("fern, 2e8 points", 0.03, "render barnsley-fern --set points=2e8", "--set points=2e7"),
    workload(
        "DLA, 1e6 particles",
        0.2,
        "render dla-cluster --set particles=1e6",
        "--set particles=1e5",
    ),
    workload("dragon, depth 24", 0.02, "render dragon --set depth=24", TENTH_OF_THE_PIXELS),
    workload("box count, 4096x4096", 0.008, "measure large.png", ""),
];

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
    let wanted = arguments.iter().find(|word| !word.starts_with('-')).map_or("", String::as_str);
    let folder = tempfile::tempdir()?;
    for file in fs::read_dir(WORKLOADS)? {
        let file = file?;
        fs::copy(file.path(), folder.path().join(file.file_name()))?;
    }
    env::set_current_dir(folder.path())?;
    fracterm("render barnsley-fern --size 4096x4096 --set style.palette=print", "large.png")?;

    let (b, iterations) = scalar_loop();
    println!(
        "B = {b:.2} s: the scalar loop over workload A, {:.2} billion iterations\n",
        iterations / 1e9
    );
    println!(
        "{:22}{:>7}{:>8}{:>8}{:>6}{:>11}{:>10}",
        "workload", "CPU s", "B", "target", "MB", "2 threads", "10x work"
    );
    for Workload { name, command, target, tenth } in
        ALL.iter().filter(|workload| workload.name.contains(wanted))
    {
        let run = |more: &str| fracterm(&format!("{command} {more}"), "out.png");
        let (one, two) = (run("--threads 1")?, run("--threads 2")?);
        let growth = match *tenth {
            "" => "-".into(),
            _ => format!("{:.1}x", two.cpu / run(&format!("--threads 2 {tenth}"))?.cpu),
        };
        let (ratio, gain) = (two.cpu / b, one.wall / two.wall);
        let verdict = if ratio <= *target { "" } else { "  over target" };
        println!(
            "{name:22}{:7.2}{ratio:8.4}{target:8}{:6.0}{gain:10.2}x{growth:>10}{verdict}",
            two.cpu, two.megabytes
        );
    }
    if "fern, 2e8 points, flam3".contains(wanted) {
        match cost(&["env", "in=fern.flam3", "out=flam3.png", "nthreads=2", "flam3-render"], 1) {
            Ok(Cost { cpu, megabytes, .. }) => println!(
                "{:22}{cpu:7.2}{:8.4}{:>8}{megabytes:6.0}",
                "the fern in flam3",
                cpu / b,
                "-"
            ),
            Err(_) => println!("\nflam3-render is not installed, so it was not timed."),
        }
    }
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

fn fracterm(command: &str, output: &str) -> Result<Cost> {
    let mut words = vec![FRACTERM];
    words.extend(command.split_whitespace());
    if command.starts_with("render") {
        words.extend(["--samples", "1", "--force", "-o", output]);
    }
    cost(&words, RUNS)
}

fn cost(command: &[&str], runs: usize) -> Result<Cost> {
    let mut least = Cost { cpu: f64::MAX, wall: f64::MAX, megabytes: 0.0 };
    for _ in 0..runs {
        let report = Command::new(env::current_exe()?).arg(WATCH).args(command).output()?;
        let numbers: Vec<f64> =
            String::from_utf8(report.stdout)?.split_whitespace().flat_map(str::parse).collect();
        let [cpu, wall, megabytes] = numbers[..] else {
            return Err(
                format!("{command:?} failed: {}", String::from_utf8_lossy(&report.stderr)).into()
            );
        };
        least = Cost {
            cpu: least.cpu.min(cpu),
            wall: least.wall.min(wall),
            megabytes: least.megabytes.max(megabytes),
        };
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
