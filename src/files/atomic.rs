//! Files that appear whole or not at all.

mod part;
mod target;

use std::{
    fmt::Display,
    fs,
    io::{BufWriter, ErrorKind, Write},
    path::Path,
};

pub use self::part::remove_stale as remove_stale_parts;
use self::target::WriteTarget;
use crate::error::{Error, Place, Result};

/// What to do when the file is already there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    Refuse,
    Replace,
}

impl Overwrite {
    /// `Replace` if `--force` was given, else `Refuse`.
    pub fn when(forced: bool) -> Self {
        if forced { Self::Replace } else { Self::Refuse }
    }

    /// Fails now if writing `path` would be refused after the work is done.
    pub fn check(self, path: &Path) -> Result<()> {
        if path.is_dir() {
            return Err(Error::file(path, ErrorKind::IsADirectory.into()));
        }
        if self == Self::Refuse && path.symlink_metadata().is_ok() {
            return Err(already_exists(path));
        }
        Ok(())
    }
}

/// Lets `contents` write a temporary file beside `path`, then moves it into place. A link is
/// written through, and a file that is replaced keeps its permissions.
pub fn write<T>(
    path: &Path,
    overwrite: Overwrite,
    contents: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    replace(path, overwrite, |written, part| {
        if let Some(part) = part {
            return buffered(part, path.display(), contents);
        }
        let stream = fs::File::options().append(true).open(written);
        buffered(stream.map_err(|error| Error::file(path, error))?, path.display(), contents)
    })
}

/// Saves a file whole or not at all. Another program writes its contents, to a path that it is given.
pub fn write_by_path<T>(
    path: &Path,
    overwrite: Overwrite,
    contents: impl FnOnce(&Path) -> Result<T>,
) -> Result<T> {
    replace(path, overwrite, |written, _| contents(written))
}

/// Gives `contents` the path to write, and the temporary file that is open there. A pipe or a device
/// has none.
fn replace<T>(
    path: &Path,
    overwrite: Overwrite,
    contents: impl FnOnce(&Path, Option<&fs::File>) -> Result<T>,
) -> Result<T> {
    overwrite.check(path)?;
    let failed = |error| Error::file(path, error);
    let WriteTarget::File(target) = WriteTarget::of(path).map_err(failed)? else {
        return contents(path, None);
    };

    let folder = target::folder_of(&target);
    part::remove_stale(folder);
    // The old file may be private, so the new one is until it has the old one's permissions.
    let is_replacing = target.exists();
    let file = part::create(folder, is_replacing).map_err(failed)?;
    let outcome = contents(file.path(), Some(file.as_file()))?;
    if is_replacing {
        // Some file systems have no permissions to set. A failure leaves the file private.
        let _ = target::copy_access(&target, file.as_file());
    }
    file.as_file().sync_data().map_err(failed)?;
    match overwrite {
        Overwrite::Replace => file.persist(&target),
        Overwrite::Refuse => file.persist_noclobber(&target),
    }
    .map_err(|refusal| match refusal.error.kind() {
        ErrorKind::AlreadyExists => already_exists(path),
        _ => failed(refusal.error),
    })?;
    Ok(outcome)
}

/// Writes `bytes` as the whole of `path`.
pub fn write_bytes(path: &Path, overwrite: Overwrite, bytes: &[u8]) -> Result<()> {
    write(path, overwrite, |out| Ok(out.write_all(bytes)?))
}

/// Lets `contents` write to `sink` through a buffer. A failure of the sink is placed at `name`.
pub fn buffered<T>(
    sink: impl Write,
    name: impl Display,
    contents: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let mut out = BufWriter::with_capacity(1 << 16, FailureRecorder { sink, failure: None });
    let outcome = contents(&mut out).and_then(|outcome| Ok(out.flush().map(|()| outcome)?));
    // Whatever is still in the buffer belongs to a failed job.
    out.into_parts().0.failure.map_or(outcome, |failure| Err(failure.at(Place::named(name))))
}

/// A writer that keeps its sink's own error, which an encoder would wrap in a vaguer one.
struct FailureRecorder<W> {
    sink: W,
    failure: Option<Error>,
}

impl<W: Write> Write for FailureRecorder<W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.sink.write(bytes).map_err(|error| {
            let kind = error.kind();
            if kind != ErrorKind::Interrupted {
                self.failure = Some(error.into());
            }
            kind.into()
        })
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.sink.flush()
    }
}

fn already_exists(path: &Path) -> Error {
    Error::new("the file already exists")
        .cure("choose another name, or replace it with --force")
        .in_file(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept.txt");
        write_bytes(&path, Overwrite::Refuse, b"old").unwrap();
        assert!(write_bytes(&path, Overwrite::Refuse, b"new").is_err());
        let interrupted: Result<()> = write(&path, Overwrite::Replace, |out| {
            out.write_all(b"half")?;
            Err(Error::canceled())
        });
        assert!(interrupted.is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_full_disk_is_named() {
        let error = write_bytes(Path::new("/dev/full"), Overwrite::Replace, b"x").unwrap_err();
        assert!(error.to_string().starts_with("/dev/full: the disk is full"), "{error}");
    }
}
