//! Files written in the background.

use std::path::{Path, PathBuf};

use rayon::ThreadPoolBuilder;

use super::{
    action::Action,
    bindings::key_of,
    message::Message,
    worker::{Wake, Worker},
};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// The most files that are written at once: enough for a scene and a table during a long export.
const MAX_AT_ONCE: usize = 3;

/// What a file's writer has to say about a file that it did write.
type Warnings = Vec<String>;

/// Writes files in the background, and remembers those that were written.
pub struct FileWriter {
    under_way: Vec<(PathBuf, Worker<Warnings>)>,
    written: Vec<PathBuf>,
    wake: Wake,
}

/// Waits for the workers to clean up, so that even a panic leaves no partial file.
impl Drop for FileWriter {
    fn drop(&mut self) {
        self.close();
    }
}

impl FileWriter {
    pub fn new(wake: &Wake) -> Self {
        Self { under_way: Vec::new(), written: Vec::new(), wake: wake.clone() }
    }

    /// Has `write` make the file at `path`.
    pub fn start(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&Path, &Job) -> Result<Warnings> + Send + 'static,
    ) -> Result<()> {
        let busy = |what: &str| {
            Error::new(format!("{what} still being written"))
                .cure(format!("wait, or cancel with {}", key_of(Action::Back)))
        };
        if self.under_way.iter().any(|(other, _)| *other == path) {
            return Err(busy("that file is"));
        }
        if self.under_way.len() >= MAX_AT_ONCE {
            return Err(busy("other files are"));
        }
        let mut worker = Worker::new(&self.wake);
        let target = path.clone();
        worker.start(move |job| {
            // In the common pool a long export would keep the preview waiting.
            match ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build() {
                Ok(pool) => pool.install(|| write(&target, job)),
                Err(_) => write(&target, job),
            }
        });
        self.under_way.push((path, worker));
        Ok(())
    }

    /// How a file turned out, if one is finished.
    pub fn collect(&mut self) -> Option<Message> {
        let mut workers = self.under_way.iter_mut().enumerate();
        let (index, outcome) =
            workers.find_map(|(index, (_, worker))| Some((index, worker.collect()?)))?;
        let (path, _) = self.under_way.remove(index);
        // Another may have finished on the same wake-up.
        (self.wake)();
        if outcome.is_ok() {
            self.written.push(path.clone());
        }
        let path = path.display();
        let copy = key_of(Action::CopyPath);
        Some(match outcome {
            Ok(warnings) if warnings.is_empty() => {
                Message::note(format!("Wrote {path}  ({copy} copies the path)"))
            }
            Ok(warnings) => Message::warning(format!("Wrote {path}  ({})", warnings.join("; "))),
            Err(error) if error.is_canceled() => Message::note(format!("Canceled {path}")),
            Err(error) => Message::failure(&error),
        })
    }

    /// Stops the newest file; `collect` then says how far it came.
    pub fn cancel(&self) {
        if let Some((_, worker)) = self.under_way.last() {
            worker.interrupt();
        }
    }

    /// Lets files that are nearly done finish, and returns the others, of which nothing is left.
    pub fn close(&mut self) -> Vec<PathBuf> {
        let mut abandoned = Vec::new();
        for (path, mut worker) in self.under_way.drain(..) {
            match worker.finish_or_cancel() {
                Some(Ok(_)) => self.written.push(path),
                _ => abandoned.push(path),
            }
        }
        abandoned
    }

    pub fn is_busy(&self) -> bool {
        !self.under_way.is_empty()
    }

    pub fn written(&self) -> &[PathBuf] {
        &self.written
    }

    /// The progress of the newest file, if it is taking a while.
    pub fn status(&self, can_cancel: bool) -> Option<Message> {
        let (path, worker) = self.under_way.last()?;
        let progress = worker.progress()?;
        let name = path.file_name().unwrap_or_default().display();
        let way_out = if can_cancel {
            format!("  ({} cancels)", key_of(Action::Back))
        } else {
            String::new()
        };
        Some(Message::progress(progress, &format!("Writing {name}{way_out}")))
    }
}
