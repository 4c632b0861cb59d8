//! Part files: the hidden files that are written and then renamed into place.
//!
//! A process that is killed leaves its part file behind, and other processes may be writing theirs
//! in the same folder. To tell the two apart, a writer holds a lock on its file, which the system
//! releases however the process ends. A network file system may not show one machine's locks to
//! another, so the file's name also says which machine made it.

use std::{
    collections::BTreeSet,
    fs::{self, DirEntry, File, TryLockError},
    io,
    path::{Path, PathBuf},
    sync::{LazyLock, Mutex, PoisonError},
    time::Duration,
};

use tempfile::NamedTempFile;

const PREFIX: &str = ".fracterm-";
const SUFFIX: &str = ".part";
/// The number of random letters and digits before the suffix.
const RANDOM_LENGTH: usize = 6;

/// A part file whose writer cannot be seen from here is stale once it has lain unchanged this long.
const MAX_IDLE: Duration = Duration::from_hours(7 * 24);

/// What stands between the prefix and the random letters in this machine's part files.
static HOST_TAG: LazyLock<String> = LazyLock::new(|| {
    let name = fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_default();
    let name: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
    name + "-"
});

/// Makes and locks a part file in `folder`. A private one can be read only by its owner.
pub fn create(folder: &Path, is_private: bool) -> io::Result<NamedTempFile> {
    let prefix = format!("{PREFIX}{}", *HOST_TAG);
    let mut builder = tempfile::Builder::new();
    builder.prefix(&prefix).rand_bytes(RANDOM_LENGTH).suffix(SUFFIX);
    if !is_private {
        // The user's umask narrows this, as it does for any new file.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    loop {
        let part = builder.tempfile_in(folder)?;
        // Where files cannot be locked, nobody else can take this one for unlocked either.
        let _ = part.as_file().lock();
        // Another process may have removed it in the moment before it was locked.
        if part.path().try_exists()? {
            return Ok(part);
        }
    }
}

/// Removes the part files in `folder` whose writers have died. A process looks through each folder
/// only once, since a sweep may write 100,000 files there.
pub fn remove_stale(folder: &Path) {
    static VISITED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let is_new = VISITED.lock().unwrap_or_else(PoisonError::into_inner).insert(folder.into());
    if !is_new {
        return;
    }
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        // Tidying up is no reason to fail an export.
        let _ = remove_if_stale(folder, &entry);
    }
}

fn remove_if_stale(folder: &Path, entry: &DirEntry) -> io::Result<()> {
    let name = entry.file_name();
    let Some(host_tag) = name.to_str().and_then(host_tag) else { return Ok(()) };
    if !entry.file_type()?.is_file() {
        return Ok(());
    }
    let file = File::open(entry.path())?;
    let is_abandoned = match file.try_lock_shared() {
        Err(TryLockError::WouldBlock) => return Ok(()),
        Err(TryLockError::Error(_)) => false,
        // Release 0.1.0 named no machine, and took no lock.
        Ok(()) if host_tag.is_empty() => is_local(folder) && is_closed_everywhere(entry),
        Ok(()) => host_tag == *HOST_TAG || is_local(folder),
    };
    let idle = file.metadata()?.modified()?.elapsed().unwrap_or_default();
    if is_abandoned || idle > MAX_IDLE {
        fs::remove_file(entry.path())?;
    }
    Ok(())
}

/// The machine's tag in the name of a part file, which may be empty; none for any other name.
fn host_tag(name: &str) -> Option<&str> {
    let middle = name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)?;
    let (tag, random) = middle.split_at(middle.rfind('-').map_or(0, |dash| dash + 1));
    let is_random =
        random.len() == RANDOM_LENGTH && random.chars().all(|c| c.is_ascii_alphanumeric());
    if is_random { Some(tag) } else { None }
}

/// Whether `folder` is known to be on a disk that only this machine writes.
#[cfg(target_os = "linux")]
fn is_local(folder: &Path) -> bool {
    /// The magic numbers of ext2 to ext4, XFS, Btrfs, ZFS, F2FS, tmpfs and overlayfs.
    const LOCAL: [u32; 7] =
        [0xef53, 0x5846_5342, 0x9123_683e, 0x2fc1_2fc1, 0xf2f5_2010, 0x0102_1994, 0x794c_7630];
    rustix::fs::statfs(folder).is_ok_and(|system| LOCAL.contains(&(system.f_type as u32)))
}

/// Whether a file is this user's own, and none of the user's processes has it open.
#[cfg(target_os = "linux")]
fn is_closed_everywhere(entry: &DirEntry) -> bool {
    use std::os::unix::fs::MetadataExt;

    // The open files of other users' processes cannot be seen.
    let user = rustix::process::geteuid().as_raw();
    let is_own = entry.metadata().is_ok_and(|metadata| metadata.uid() == user);
    if !is_own || !Path::new("/proc/self/fd").is_dir() {
        return false;
    }
    let Ok(processes) = fs::read_dir("/proc") else { return false };
    let name = entry.file_name();
    // This process has the file open to judge it.
    let this_process = std::process::id().to_string();
    for process in processes.flatten() {
        let id = process.file_name();
        if *id == *this_process || !id.as_encoded_bytes().iter().all(u8::is_ascii_digit) {
            continue;
        }
        for descriptor in fs::read_dir(process.path().join("fd")).into_iter().flatten().flatten() {
            if fs::read_link(descriptor.path()).is_ok_and(|target| target.ends_with(&name)) {
                return false;
            }
        }
    }
    true
}

#[cfg(not(target_os = "linux"))]
fn is_local(_: &Path) -> bool {
    false
}

#[cfg(not(target_os = "linux"))]
fn is_closed_everywhere(_: &DirEntry) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn only_part_files_with_no_writer_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        let old_file = |name: &str| {
            let path = folder.path().join(name);
            File::create(&path).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
            path
        };
        let live = create(folder.path(), false).unwrap();
        live.as_file().set_modified(SystemTime::UNIX_EPOCH).unwrap();
        let others =
            ["notes.part", ".fracterm-my notes.part", ".fracterm-abc123.png"].map(old_file);
        let killed = folder.path().join(format!("{PREFIX}{}abc123{SUFFIX}", *HOST_TAG));
        fs::write(&killed, "half").unwrap();
        let forgotten = old_file(".fracterm-elsewhere-abc123.part");

        remove_stale(folder.path());
        assert!(live.path().exists() && others.iter().all(|path| path.exists()));
        assert!(!killed.exists() && !forgotten.exists());
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_part_file_of_the_first_release_stays_while_a_process_has_it_open() {
        use std::process::{Command, Stdio};

        let folder = tempfile::tempdir().unwrap();
        let live = folder.path().join(".fracterm-Live01.part");
        let killed = folder.path().join(".fracterm-Dead01.part");
        fs::write(&killed, "half").unwrap();
        let output = File::create(&live).unwrap();
        let mut writer = Command::new("cat").stdin(Stdio::piped()).stdout(output).spawn().unwrap();
        remove_stale(folder.path());
        writer.wait().unwrap();
        assert!(live.exists());
        assert_eq!(killed.exists(), !is_local(folder.path()));
    }
}
