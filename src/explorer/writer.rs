//! Files written in the background, one at a time.

use std::path::{Path, PathBuf};

use rayon::ThreadPoolBuilder;

use super::{
    action::Action,
    message::Message,
    worker::{Wake, Worker},
};
use crate::{
    error::{Error, Result},
    job::Job,
};

pub struct Writer {
    worker: Worker<Option<String>>,
    /// The file under way.
    path: PathBuf,
    written: Vec<PathBuf>,
}

impl Writer {
    pub fn new(wake: &Wake) -> Self {
        Self { worker: Worker::new(wake), path: PathBuf::new(), written: Vec::new() }
    }

    /// Has `write` make the file at `path`. It may give a warning.
    pub fn start(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&Path, &Job) -> Result<Option<String>> + Send + 'static,
    ) -> Result<()> {
        if self.is_busy() {
            return Err(Error::new("another file is still being written")
                .cure(format!("wait for it, or cancel it with {}", Action::Back.key())));
        }
        self.path.clone_from(&path);
        self.worker.start(move |job| {
            // In the common pool a long export would keep the preview waiting.
            let pool = ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build();
            match pool {
                Ok(pool) => pool.install(|| write(&path, job)),
                Err(_) => write(&path, job),
            }
        });
        Ok(())
    }

    /// How the file under way turned out, once it has.
    pub fn collect(&mut self) -> Option<Message> {
        let outcome = self.worker.collect()?;
        Some(self.conclude(outcome))
    }

    fn conclude(&mut self, outcome: Result<Option<String>>) -> Message {
        match outcome {
            Ok(warning) => {
                self.written.push(self.path.clone());
                let done = format!("Wrote {}", self.path.display());
                match warning {
                    Some(warning) => Message::warning(format!("{done} ({warning})")),
                    None => Message::note(format!(
                        "{done}  ({} copies the path)",
                        Action::CopyPath.key()
                    )),
                }
            }
            Err(error) if error.is_cancelled() => {
                Message::note(format!("Cancelled {}", self.path.display()))
            }
            Err(error) => Message::failure(&error),
        }
    }

    /// The work stops soon, and `collect` then says how far it came.
    pub fn cancel(&self) {
        self.worker.interrupt();
    }

    /// Lets a file that is nearly done finish, and has any other removed. Gives its name if so.
    pub fn close(&mut self) -> Option<&Path> {
        let outcome = self.worker.wind_up()?;
        let is_lost = outcome.is_err();
        self.conclude(outcome);
        is_lost.then_some(&self.path)
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn written(&self) -> &[PathBuf] {
        &self.written
    }

    /// The progress of a file that is taking a while.
    pub fn status(&self) -> Option<Message> {
        const BAR: usize = 16;
        let progress = self.worker.progress()?;
        let done = (progress * BAR as f64) as usize;
        Some(Message::note(format!(
            "{}{} {:3.0}%  Writing {}  ({} cancels)",
            "█".repeat(done),
            "·".repeat(BAR - done),
            100.0 * progress,
            self.path.file_name().unwrap_or_default().display(),
            Action::Back.key(),
        )))
    }
}
