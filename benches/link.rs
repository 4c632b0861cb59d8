//! What the explorer costs a terminal and a link: `cargo bench --bench link`.
//!
//! The real binary shows `mandelbrot` at 120x40 on a pseudo-terminal. The times include the
//! emulator's own work.

#[cfg(unix)]
#[path = "../tests/pty/harness.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod harness;
#[cfg(unix)]
#[path = "../tests/pty/mock.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod mock;

fn main() {
    #[cfg(unix)]
    link::report();
}

#[cfg(unix)]
mod link {
    use std::{
        fs,
        path::Path,
        thread::sleep,
        time::{Duration, Instant},
    };

    use crate::{
        harness::{FRACTERM, Seen, Session, Setup},
        mock::TerminalKind,
    };

    const RUNS: usize = 15;
    const PANS: [(&str, &str); 4] = [("left", "h"), ("right", "l"), ("up", "k"), ("down", "j")];
    const IDLE: Duration = Duration::from_secs(10);
    const SLOW_BYTES_A_SECOND: f64 = 256_000.0 / 8.0;
    const SLOW_DELAY: Duration = Duration::from_millis(100);
    const HOLD: Duration = Duration::from_secs(3);
    const KEY_REPEAT: Duration = Duration::from_millis(33);
    /// Keeps a zoom in detail, where frames are largest; the home view's center is plain black.
    const SEAHORSES: [&str; 4] =
        ["--set", "view.x=-0.743643887037158704752", "--set", "view.y=0.131825904205311970493"];

    pub fn report() {
        let home = tempfile::tempdir().expect("a temporary folder");
        let home = home.path();
        println!("{:<46}{:>12}{:>12}", "mandelbrot at 120x40", "measured", "target");
        line("first frame, with its picture (ms)", median(|| first_frame(home)), 50.0);
        let session = settled(setup(home, "truecolor", &[]));
        for (name, keys) in [("pan", ["l", "h"]), ("zoom", ["+", "-"])] {
            let mut keys = keys.into_iter().cycle();
            let took = median(|| press(&session, keys.next().unwrap_or_default()).0);
            line(&format!("{name} key to finished screen (ms)"), took, 20.0);
        }
        for (colors, most) in [("truecolor", 8000.0), ("256", 4000.0)] {
            for (direction, key) in PANS {
                let bytes = press(&settled(setup(home, colors, &[])), key).1;
                line(&format!("pan {direction}, {colors} (bytes)"), bytes as f64, most);
            }
        }
        idle(&session);
        held_zoom(home);
        sharp_pictures();
    }

    /// The bytes of `seahorse-valley` in real pixels, in cells of 10x20.
    fn sharp_pictures() {
        let slow = (SLOW_BYTES_A_SECOND, SLOW_DELAY, 1.5 * SLOW_BYTES_A_SECOND);
        let fast = (f64::INFINITY, Duration::ZERO, 1e6);
        for kind in [TerminalKind::Kitty, TerminalKind::Sixel] {
            for (link, (bytes_a_second, delay, most)) in [("fast", fast), ("slow", slow)] {
                // The switch is remembered, so each run needs a home of its own.
                let home = tempfile::tempdir().expect("a temporary folder");
                let setup = Setup::new(home.path(), FRACTERM, &["seahorse-valley"]);
                let session =
                    Setup { size: (120, 40), kind, bytes_a_second, delay, ..setup }.start();
                let before = bytes_at_rest(&session);
                session.send("v");
                let bytes = bytes_at_rest(&session) - before;
                line(&format!("sharp picture, {kind:?}, {link} link (bytes)"), bytes as f64, most);
            }
        }
    }

    /// The count of all bytes, once no more have come for two seconds.
    fn bytes_at_rest(session: &Session) -> usize {
        loop {
            let before = session.seen().bytes.len();
            sleep(Duration::from_secs(2));
            if session.seen().bytes.len() == before {
                return before;
            }
        }
    }

    /// Prints one row of the report.
    fn line(what: &str, measured: f64, target: f64) {
        let verdict = if measured <= target { "" } else { "  MISSED" };
        println!("{what:<46}{:>12}{target:>12.0}{verdict}", (measured * 10.0).round() / 10.0);
    }

    fn setup(home: &Path, colors: &str, more: &[&str]) -> Setup {
        let arguments = [&["mandelbrot", "--colors", colors], more].concat();
        Setup { size: (120, 40), ..Setup::new(home, FRACTERM, &arguments) }
    }

    fn settled(setup: Setup) -> Session {
        let session = setup.start();
        drop(session.settle_on("q quit"));
        sleep(Duration::from_millis(100));
        session
    }

    fn median(mut time: impl FnMut() -> Duration) -> f64 {
        let mut times: Vec<Duration> = (0..RUNS).map(|_| time()).collect();
        times.sort();
        milliseconds(times[RUNS / 2])
    }

    fn milliseconds(time: Duration) -> f64 {
        time.as_secs_f64() * 1e3
    }

    fn last_arrival(seen: &Seen) -> Instant {
        seen.arrivals.last().expect("some output").0
    }

    fn first_frame(home: &Path) -> Duration {
        let started = Instant::now();
        let session = setup(home, "truecolor", &[]).start();
        last_arrival(&session.settle_on("q quit")) - started
    }

    /// The time to the last byte that `key` causes, and the count of them all.
    fn press(session: &Session, key: &str) -> (Duration, usize) {
        let before = session.seen().bytes.len();
        let pressed = Instant::now();
        session.send(key);
        drop(
            session.wait_until("the frame", |seen| seen.bytes.len() > before && seen.is_settled()),
        );
        sleep(Duration::from_millis(50));
        let seen = session.seen();
        (last_arrival(&seen) - pressed, seen.bytes.len() - before)
    }

    fn idle(session: &Session) {
        let bytes = session.seen().bytes.len();
        let switches = context_switches(session);
        sleep(IDLE);
        line("10 idle seconds (bytes)", (session.seen().bytes.len() - bytes) as f64, 0.0);
        if let Some((before, after)) = switches.zip(context_switches(session)) {
            line("10 idle seconds (wake-ups, all threads)", (after - before) as f64, 0.0);
        }
    }

    /// How often the program's threads have gone to sleep or been preempted. Only Linux tells.
    fn context_switches(session: &Session) -> Option<u64> {
        let threads = fs::read_dir(format!("/proc/{}/task", session.child.id())).ok()?.flatten();
        let statuses: String = threads
            .filter_map(|thread| fs::read_to_string(thread.path().join("status")).ok())
            .collect();
        let counts = statuses.lines().filter_map(|line| line.split_once("ctxt_switches:"));
        counts.map(|(_, count)| count.trim().parse::<u64>().ok()).sum()
    }

    /// Holds the zoom key behind a slow relay, and times the first and last bytes of the final
    /// view.
    fn held_zoom(home: &Path) {
        let slow = Setup {
            bytes_a_second: SLOW_BYTES_A_SECOND,
            delay: SLOW_DELAY,
            ..setup(home, "truecolor", &SEAHORSES)
        };
        let session = settled(slow);
        let presses = HOLD.div_duration_f64(KEY_REPEAT) as usize;
        for _ in 0..presses {
            sleep(KEY_REPEAT);
            session.send("+");
        }
        let released = Instant::now();

        // The same keys on a fast link tell what the final view is, and how many bytes it takes.
        sleep(Duration::from_secs(8));
        let fast = settled(setup(home, "truecolor", &SEAHORSES));
        fast.send("+".repeat(presses));
        sleep(Duration::from_secs(2));
        let frame = press(&fast, "\x0c").1;
        let wanted = picture_rows(&fast.seen().emulator);
        let seen = session.seen();
        assert!(picture_rows(&seen.emulator) == wanted, "a key was lost");

        let mut replay =
            vt100::Parser::new(40.try_into().expect("rows"), 120.try_into().expect("columns"), 0);
        let mut replayed = 0;
        let shows_final_view = |&&(time, end): &&(Instant, usize)| {
            replay.process(&seen.bytes[replayed..end]);
            replayed = end;
            time > released
                && picture_rows(&replay).iter().zip(&wanted).any(|(row, wanted)| row == wanted)
        };
        let (started, _) = seen.arrivals.iter().find(shows_final_view).expect("the final view");

        let transfer = Duration::from_secs_f64(frame as f64 / SLOW_BYTES_A_SECOND);
        let allowed = milliseconds(transfer + 2 * SLOW_DELAY);
        println!("256 kbit/s, 100 ms each way, zoom held 3 s; a frame is {frame} bytes");
        line(
            "  release to first row of final view (ms)",
            milliseconds(*started - released),
            allowed,
        );
        println!(
            "{:<46}{:>12.0}",
            "  release to its last byte (ms)",
            milliseconds(last_arrival(&seen) - released)
        );
    }

    fn picture_rows(emulator: &vt100::Parser) -> Vec<String> {
        let cell = |y, x| {
            emulator
                .screen()
                .cell(y, x)
                .map(|cell| format!("{:?}{:?}", cell.fgcolor(), cell.bgcolor()))
        };
        (1..38).map(|y| (38..120).filter_map(|x| cell(y, x)).collect()).collect()
    }
}
