//! Compressed video, by piping Y4M to ffmpeg.

use std::{
    env,
    ffi::OsString,
    fs::File,
    io::{self, Read, Seek, Write},
    path::{Path, PathBuf},
    process::{Child, Command, ExitStatus, Stdio},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
    time::Duration,
};

use crate::{
    error::{Error, Result},
    geometry::Size,
    job::Job,
};

const CHECK_INTERVAL: Duration = Duration::from_millis(20);
const INPUT: &str = "-hide_banner -loglevel error -f yuv4mpegpipe -i -";
/// Untagged, the colors of a large picture would be taken for BT.709's.
const COLORS: &str = "-pix_fmt yuv420p -color_range tv -colorspace smpte170m \
                      -color_primaries bt709 -color_trc iec61966-2-1";

/// The kinds of file that ffmpeg is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Mp4,
    Webm,
}

/// One of ffmpeg's encoders, with the options that keep fine filaments sharp in it.
#[derive(Debug, Clone, Copy)]
pub struct Encoder {
    name: &'static str,
    options: &'static str,
    /// What the user should know if this is the best that there is.
    pub drawback: Option<&'static str>,
}

const fn encoder(name: &'static str, options: &'static str) -> Encoder {
    Encoder { name, options, drawback: None }
}

const VP9: Encoder = encoder("libvpx-vp9", "-crf 26 -b:v 0 -cpu-used 4 -row-mt 1");
const SVT_AV1: Encoder = encoder("libsvtav1", "-crf 22");
const AOM_AV1: Encoder = encoder("libaom-av1", "-crf 22 -b:v 0 -cpu-used 6 -row-mt 1");
const NOT_H264: Option<&str> =
    Some("this ffmpeg has no H.264 encoder, so some players may not open the film");
/// The encoders for each container, the best first.
const FOR_MP4: [Encoder; 6] = [
    encoder("libx264", "-crf 18"),
    encoder("libopenh264", "-b:v 200M -qmin 16 -qmax 20"),
    Encoder { drawback: NOT_H264, ..VP9 },
    Encoder { drawback: NOT_H264, ..SVT_AV1 },
    Encoder { drawback: NOT_H264, ..AOM_AV1 },
    Encoder {
        drawback: Some(
            "this ffmpeg has no H.264 encoder, so the film is MPEG-4, which is large and which browsers do not play",
        ),
        ..encoder("mpeg4", "-qmin 1 -q:v 1")
    },
];
const FOR_WEBM: [Encoder; 4] = [VP9, SVT_AV1, AOM_AV1, encoder("libvpx", "-crf 6 -b:v 200M")];

impl Container {
    fn options(self) -> &'static str {
        match self {
            Self::Mp4 => "-movflags +faststart -f mp4",
            Self::Webm => "-f webm",
        }
    }

    fn encoders(self) -> &'static [Encoder] {
        match self {
            Self::Mp4 => &FOR_MP4,
            Self::Webm => &FOR_WEBM,
        }
    }

    /// Refuses frames that its codec does not take.
    pub fn check(self, size: Size) -> Result<()> {
        let even = Size::new(size.width.next_multiple_of(2), size.height.next_multiple_of(2));
        if self == Self::Mp4 && size != even {
            return Err(Error::new(format!("an .mp4 needs an even width and height, not {size}"))
                .cure(format!("use {even}")));
        }
        Ok(())
    }
}

/// The ffmpeg that is installed.
pub struct Ffmpeg(PathBuf);

impl Ffmpeg {
    pub fn find() -> Result<Self> {
        let name = format!("ffmpeg{}", env::consts::EXE_SUFFIX);
        let folders = env::var_os("PATH").unwrap_or_default();
        let mut programs = env::split_paths(&folders).map(|folder| folder.join(&name));
        programs.find(|program| program.is_file()).map(Self).ok_or_else(|| {
            Error::new(".mp4 and .webm are made by ffmpeg, which is not installed")
                .cure("install it, or end the name in .y4m, .gif or .apng")
        })
    }

    /// Asks ffmpeg which encoders it was built with, and picks the best for this container.
    pub fn best_encoder(&self, container: Container) -> Result<Encoder> {
        let mut command = Command::new(&self.0);
        command.args(["-hide_banner", "-encoders"]).stdin(Stdio::null());
        let answer = command.output().map_err(|error| Error::file(&self.0, error))?;
        let listing = String::from_utf8_lossy(&answer.stdout);
        // Each line has an encoder's abilities, its name and its description.
        let names: Vec<&str> =
            listing.lines().filter_map(|line| line.split_whitespace().nth(1)).collect();
        let wanted = container.encoders();
        wanted.iter().copied().find(|encoder| names.contains(&encoder.name)).ok_or_else(|| {
            Error::new("this ffmpeg has no encoder for such a film").cure(format!(
                "install one with {}, or end the name in .y4m, .gif or .apng",
                wanted[0].name
            ))
        })
    }

    /// Encodes the Y4M that `feed` writes into the file at `path`.
    pub fn encode<T>(
        &self,
        container: Container,
        encoder: Encoder,
        path: &Path,
        job: &Job,
        feed: impl FnOnce(&mut dyn Write) -> Result<T>,
    ) -> Result<T> {
        // A pipe that nobody read could fill up and stop it.
        let log = tempfile::tempfile()?;
        let mut command = self.command(container, encoder, path);
        command.stderr(log.try_clone()?);
        let mut child = command.spawn().map_err(|error| Error::file(&self.0, error))?;
        let input = child.stdin.take().ok_or(io::Error::from(io::ErrorKind::BrokenPipe));
        let is_abandoned = AtomicBool::new(false);
        let (written, status) = thread::scope(|scope| {
            let watcher =
                scope.spawn(|| wait(child, || job.is_canceled() || is_abandoned.load(Relaxed)));
            // Dropping the pipe tells it that the film is over.
            let written = input.map_err(Error::from).and_then(|mut input| feed(&mut input));
            is_abandoned
                .store(written.as_ref().is_err_and(|error| !error.is_closed_pipe()), Relaxed);
            (written, watcher.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        job.check()?;
        match (written, status?) {
            (Err(error), _) if !error.is_closed_pipe() => Err(error),
            (Ok(outcome), status) if status.success() => Ok(outcome),
            (_, status) => Err(failure(log, status)),
        }
    }

    fn command(&self, container: Container, encoder: Encoder, path: &Path) -> Command {
        // Without this, a colon in the path would name a protocol.
        let mut target = OsString::from("file:");
        target.push(path);
        let mut command = Command::new(&self.0);
        for options in [INPUT, COLORS, "-c:v", encoder.name, encoder.options, container.options()] {
            command.args(options.split_whitespace());
        }
        command.arg("-y").arg(target).stdin(Stdio::piped()).stdout(Stdio::null());
        // It is for this program to decide what Ctrl-C or a hang-up does.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command
    }
}

/// Waits for a process to end, and ends it once it `is_unwanted`.
fn wait(mut child: Child, is_unwanted: impl Fn() -> bool) -> io::Result<ExitStatus> {
    while child.try_wait()?.is_none() {
        if is_unwanted() {
            child.kill()?;
        }
        thread::sleep(CHECK_INTERVAL);
    }
    child.wait()
}

/// The error for a run that stopped early, in ffmpeg's own first words.
fn failure(mut log: File, status: ExitStatus) -> Error {
    let mut bytes = Vec::new();
    // With no log to read, the status has to do.
    let _ = log.rewind().and_then(|()| log.take(400).read_to_end(&mut bytes));
    let text = String::from_utf8_lossy(&bytes);
    let reason = text.lines().next().map_or_else(|| status.to_string(), str::to_owned);
    Error::new(format!("ffmpeg stopped early ({})", reason.trim()))
        .cure("write a .y4m, which needs no ffmpeg")
}
