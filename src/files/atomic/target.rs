//! What a path that is to be written really leads to, and who may use the file that is there.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

/// As on Linux, a longer chain of links is taken to be a loop.
const MAX_LINKS: usize = 40;

/// Where the bytes for a path must go.
pub enum WriteTarget {
    /// An ordinary file, which may not exist yet. Its path is not a link.
    File(PathBuf),
    /// A pipe, a device or an open descriptor such as `/dev/stdout`, which cannot be replaced.
    Stream,
}

impl WriteTarget {
    /// Follows links to their end, even if nothing is there yet.
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..=MAX_LINKS {
            if is_descriptor(&path) {
                return Ok(Self::Stream);
            }
            match path.symlink_metadata() {
                Ok(found) if found.is_symlink() => {
                    path = folder_of(&path).join(fs::read_link(&path)?);
                }
                Ok(found) if !found.is_file() => return Ok(Self::Stream),
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its links go round in a loop"))
    }
}

/// The folder that holds `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether `path` names a descriptor. It may lead to an ordinary file that the shell has opened,
/// perhaps to append to it, and a new file of that name would not be the one that is open.
fn is_descriptor(path: &Path) -> bool {
    fs::canonicalize(folder_of(path)).is_ok_and(|folder| {
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
    })
}

/// Gives `new` the owner, group and permissions of the file at `old`, as far as this user may.
#[cfg(unix)]
pub fn copy_access(old: &Path, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let metadata = old.metadata()?;
    let mut mode = metadata.mode() & 0o777;
    if fchown(new, None, Some(metadata.gid())).is_ok() {
        #[cfg(target_os = "linux")]
        copy_access_list(old, new);
    } else {
        // The rights of the old group must not pass to another, which gets those of everyone.
        mode = mode & 0o707 | (mode & 0o007) << 3;
    }
    let copied = new.set_permissions(fs::Permissions::from_mode(mode));
    // Only root may give a file away.
    let _ = fchown(new, Some(metadata.uid()), None);
    copied
}

/// Gives `new` the permissions of the file at `old`.
#[cfg(not(unix))]
pub fn copy_access(old: &Path, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}

/// Copies a file's access control list. The group bits of such a file are the most that any entry
/// of the list grants, so without the list they would open it to its whole group.
#[cfg(target_os = "linux")]
fn copy_access_list(old: &Path, new: &File) {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};

    const NAME: &str = "system.posix_acl_access";
    let mut list = vec![0; 1 << 16];
    let _ = match getxattr(old, NAME, &mut list[..]) {
        Ok(length) => fsetxattr(new, NAME, &list[..length], XattrFlags::empty()),
        // The new file may have inherited a list from its folder.
        Err(_) => fremovexattr(new, NAME),
    };
}
