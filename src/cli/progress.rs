//! Long work on the command line: a progress bar on a terminal, and a clean stop on Ctrl-C.

use std::{
    io::{self, IsTerminal},
    sync::{
        Arc,
        atomic::AtomicBool,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::{consts, flag};

use crate::{error::Result, job::Job};

/// Quicker work than this shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(400);
const REFRESH: Duration = Duration::from_millis(100);
const STEPS: u64 = 10_000;

/// Runs `work` with a job that Ctrl-C and SIGTERM cancel.
pub fn watch<T>(label: &'static str, work: impl FnOnce(&Job) -> Result<T>) -> Result<T> {
    let job = Job::canceled_by(interruption()?);
    if !io::stderr().is_terminal() {
        return work(&job);
    }
    thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        let watched = job.clone();
        scope.spawn(move || show(label, &watched, &finished));
        work(&job)
    })
}

/// A flag that is raised when the user asks the program to stop.
fn interruption() -> io::Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [consts::SIGINT, consts::SIGTERM] {
        flag::register(signal, stop.clone())?;
    }
    // This signal for an oversized file would kill the process and leave a temporary file behind.
    // With a handler, the write fails instead, and the file is removed.
    #[cfg(unix)]
    flag::register(consts::SIGXFSZ, Arc::default())?;
    Ok(stop)
}

/// Draws the progress bar until the sender of `finished` is dropped.
fn show(label: &'static str, job: &Job, finished: &Receiver<()>) {
    let is_running_after = |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !is_running_after(BAR_DELAY) {
        return;
    }
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent:>3}%, {eta} left");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    let position = || (job.progress() * STEPS as f64) as u64;
    let bar =
        ProgressBar::new(STEPS).with_style(style).with_message(label).with_position(position());
    bar.reset_eta();
    while is_running_after(REFRESH) {
        bar.set_position(position());
    }
    bar.finish_and_clear();
}
