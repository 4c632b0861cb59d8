//! Files written in the background.

mod products;

use std::path::{Path, PathBuf};

use rayon::ThreadPoolBuilder;

use super::{
    action::Action,
    background::BackgroundWork,
    bindings::key_of,
    context::Context,
    effect::Effect,
    export_settings::ExportSettings,
    message::Message,
    worker::{Wake, Worker},
};
use crate::{
    error::{Error, Result},
    job::Job,
    scene::Scene,
};

/// The most files that are written at once: enough for a scene and a table during a long export.
const MAX_AT_ONCE: usize = 3;

/// What a file's writer has to say about a file that it did write.
type Warnings = Vec<String>;
/// The work of making the file at a path.
type WriteFile = Box<dyn FnOnce(&Path, &Job) -> Result<Warnings> + Send>;

/// Writes files in the background, and remembers those that were written.
#[derive(Default)]
pub struct FileWriter {
    under_way: Vec<(PathBuf, Worker<Warnings>)>,
    written: Vec<PathBuf>,
    /// The choices of the last export, from which the next one starts.
    last_export: ExportSettings,
    /// The file that a scene was last saved to, and that scene.
    last_saved: Option<(PathBuf, Scene)>,
    /// Whether quitting has been asked for, and waits for the files to be written.
    pub is_quit_waiting: bool,
}

/// Waits for the workers to clean up, so that even a panic leaves no partial file.
impl Drop for FileWriter {
    fn drop(&mut self) {
        self.close();
    }
}

impl FileWriter {
    /// Has `write` make the file at `path`.
    pub fn start(&mut self, wake: &Wake, path: PathBuf, write: WriteFile) -> Result<()> {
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
        let mut worker = Worker::default();
        let target = path.clone();
        worker.start(wake, move |job| {
            // In the common pool a long export would keep the preview waiting.
            match ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build() {
                Ok(pool) => pool.install(|| write(&target, job)),
                Err(_) => write(&target, job),
            }
        });
        self.under_way.push((path, worker));
        Ok(())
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

    pub fn written(&self) -> &[PathBuf] {
        &self.written
    }

    pub fn last_written(&self) -> Result<&PathBuf> {
        self.written.last().ok_or_else(|| {
            Error::new("no file has been written yet")
                .cure(format!("{} exports one", key_of(Action::Export)))
        })
    }

    pub fn last_export(&self) -> &ExportSettings {
        &self.last_export
    }

    /// Whether `scene` is the one that was last saved, and its file was written.
    pub fn has_saved(&self, scene: &Scene) -> bool {
        self.last_saved
            .as_ref()
            .is_some_and(|(path, saved)| saved == scene && self.written.contains(path))
    }

    /// Whether the files that kept the explorer from quitting have been written.
    pub fn may_quit(&self) -> bool {
        self.is_quit_waiting && !self.is_busy()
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

impl BackgroundWork for FileWriter {
    /// Says how a file turned out, if one is finished.
    fn collect(&mut self, context: &Context) -> Vec<Effect> {
        let mut workers = self.under_way.iter_mut().enumerate();
        let finished = workers.find_map(|(index, (_, worker))| Some((index, worker.collect()?)));
        let Some((index, outcome)) = finished else { return Vec::new() };
        let (path, _) = self.under_way.remove(index);
        // Another file may have finished on the same wake-up.
        (context.wake)();
        if outcome.is_ok() {
            self.written.push(path.clone());
        }
        let path = path.display();
        let message = match outcome {
            Ok(warnings) if warnings.is_empty() => Message::note(format!(
                "Wrote {path}  ({} copies the path)",
                key_of(Action::CopyPath)
            )),
            Ok(warnings) => Message::warning(format!("Wrote {path}  ({})", warnings.join("; "))),
            Err(error) if error.is_canceled() => Message::note(format!("Canceled {path}")),
            Err(error) => {
                // A file that could not be written is a reason to stay.
                self.is_quit_waiting = false;
                Message::failure(&error)
            }
        };
        vec![Effect::ReloadGallery, Effect::Say(message.lingering())]
    }

    fn is_busy(&self) -> bool {
        !self.under_way.is_empty()
    }
}
