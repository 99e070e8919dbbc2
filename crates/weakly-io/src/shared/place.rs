//! What an output's name stands for, and what a new file takes over from the one that it replaces.

use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub(super) enum Place {
    /// A descriptor, a pipe or a device, which is written as it is.
    Open(File),
    /// Where a file is or will be, with links resolved.
    Name(PathBuf),
}

impl Place {
    /// Links are followed one at a time, since the last may dangle, and any may be a descriptor.
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        for _ in 0..=MAX_LINKS {
            let is_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/") || path.is_dir();
            let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), is_folder)
            else {
                return Err(io::Error::new(io::ErrorKind::IsADirectory, "Is a directory"));
            };
            let folder = folder.canonicalize()?;
            path = folder.join(name);
            #[cfg(unix)]
            if folder == Path::new("/dev/fd")
                || folder.starts_with("/proc") && folder.ends_with("fd")
            {
                return descriptor(&path).map(Self::Open);
            }
            match path.read_link() {
                Ok(next) => path = folder.join(next),
                Err(_) if path.metadata().is_ok_and(|file| !file.is_file()) => {
                    return OpenOptions::new().write(true).open(path).map(Self::Open);
                }
                // A file system may ignore letter case, and then knows the true name.
                Err(_) => return Ok(Self::Name(path.canonicalize().unwrap_or(path))),
            }
        }
        Err(io::Error::other(format!("it leads through more than the limit of {MAX_LINKS} links")))
    }
}

/// Linux opens a descriptor's file anew, at its start and with any rights. So the standard streams are duplicated
/// instead, and others are appended to.
#[cfg(unix)]
fn descriptor(path: &Path) -> io::Result<File> {
    use std::os::fd::AsFd;
    let is_ours = |number| {
        let folders = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].map(Path::new);
        folders.iter().flat_map(|it| it.canonicalize()).any(|folder| folder.join(number) == path)
    };
    if is_ours("1") {
        io::stdout().as_fd().try_clone_to_owned().map(File::from)
    } else if is_ours("2") {
        io::stderr().as_fd().try_clone_to_owned().map(File::from)
    } else if path.symlink_metadata()?.permissions().readonly() {
        Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is open only for reading"))
    } else {
        OpenOptions::new().append(true).open(path)
    }
}

/// Renaming asks only for the right to change the folder, and root may write to anything. Neither is what the owner of a
/// read-only file meant.
pub(super) fn ensure_writable(path: &Path) -> io::Result<()> {
    let is_read_only = path.metadata().is_ok_and(|file| file.permissions().readonly());
    #[cfg(unix)]
    let is_read_only = is_read_only
        || rustix::fs::access(path, rustix::fs::Access::WRITE_OK) == Err(rustix::io::Errno::ACCESS);
    if !is_read_only {
        return Ok(());
    }
    let name = path.file_name().unwrap_or_default().display();
    let message = format!("{name} is read-only; make it writable, or name another file with -o");
    Err(io::Error::new(io::ErrorKind::PermissionDenied, message))
}

/// Gives `new` the permissions of the file at `path`, and as much else as the system allows.
pub(super) fn inherit(new: &File, path: &Path, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but others may still keep its group.
        let _ = fchown(new, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(new, None, Some(old.gid())));
    }
    inherit_attributes(new, path);
    new.set_permissions(old.permissions())
}

/// Extended attributes hold the access control list, without which the same mode would admit other users.
#[cfg(target_os = "linux")]
fn inherit_attributes(new: &File, path: &Path) {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr, listxattr};
    /// The kernel's limit on a value, and on the list of names.
    const MOST: usize = 1 << 16;
    // The folder may have given the new file a list that the old one lacks.
    let _ = fremovexattr(new, "system.posix_acl_access");
    let (mut names, mut value) = (vec![0_u8; MOST], vec![0_u8; MOST]);
    let length = listxattr(path, &mut names[..]).unwrap_or(0);
    // Others, such as signatures, are about the old content.
    let is_kept = |name: &&[u8]| {
        name.starts_with(b"user.") || name.starts_with(b"system.") || *name == b"security.selinux"
    };
    for name in names[..length].split(|&byte| byte == 0).filter(is_kept) {
        let _ = getxattr(path, name, &mut value[..])
            .and_then(|length| fsetxattr(new, name, &value[..length], XattrFlags::empty()));
    }
}

#[cfg(not(target_os = "linux"))]
fn inherit_attributes(_: &File, _: &Path) {}

/// Whether the file has other names, which renaming leaves with the old content.
pub(super) fn has_hard_links(path: &Path) -> bool {
    #[cfg(unix)]
    let count = |file: Metadata| std::os::unix::fs::MetadataExt::nlink(&file);
    #[cfg(not(unix))]
    let count = |_: Metadata| 1;
    path.metadata().map_or(0, count) > 1
}
