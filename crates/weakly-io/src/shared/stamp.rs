//! Noticing that another program has changed a file.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A file as it was at some time. One that is missing has the default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stamp {
    pub length: u64,
    pub modified: Option<SystemTime>,
    /// The device and the inode, where the system has them.
    pub identity: Option<[u64; 2]>,
    /// The inode's last change, which a program cannot set back as it can `modified`.
    touched: [i64; 2],
}

impl Stamp {
    pub fn at(path: &Path) -> Self {
        path.metadata().map(|file| Self::of(&file)).unwrap_or_default()
    }

    pub fn of(file: &Metadata) -> Self {
        let stamp = Self { length: file.len(), modified: file.modified().ok(), ..Self::default() };
        #[cfg(unix)]
        let stamp = {
            use std::os::unix::fs::MetadataExt;
            let touched = [file.ctime(), file.ctime_nsec()];
            Self { identity: Some([file.dev(), file.ino()]), touched, ..stamp }
        };
        stamp
    }
}

/// A file that must stay as it was when it was first read.
#[derive(Clone, Debug)]
pub(crate) struct Watched {
    /// With links resolved.
    pub path: PathBuf,
    pub stamp: Stamp,
}

impl Watched {
    pub fn at(path: &Path) -> io::Result<Self> {
        let path = path.canonicalize()?;
        Ok(Self { stamp: Stamp::at(&path), path })
    }

    pub fn ensure_unchanged(&self) -> io::Result<()> {
        if Stamp::at(&self.path) == self.stamp {
            return Ok(());
        }
        let name = self.path.file_name().unwrap_or_default().display();
        Err(io::Error::other(format!(
            "{}; nothing was replaced, so try again once {name} is at rest",
            changed_meanwhile()
        )))
    }
}

pub(crate) fn changed_meanwhile() -> io::Error {
    io::Error::other("another program changed the input while it was being read")
}
