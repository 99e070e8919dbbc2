//! A file that is read more than once, or not from its start.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::TempPath;

use super::input::Input;
use crate::model::error::{Error, Result};

#[derive(Debug)]
pub(crate) struct SourceFile {
    /// With links resolved.
    path: PathBuf,
    stamp: Stamp,
    /// Holds the copy of a stream.
    spool: Option<TempPath>,
}

/// The length and the last change of a file. `None` for one that is missing or empty.
pub(crate) type Stamp = Option<(u64, Option<SystemTime>)>;

pub(crate) fn stamp(path: &Path) -> Stamp {
    path.metadata()
        .ok()
        .filter(|file| file.len() > 0)
        .map(|file| (file.len(), file.modified().ok()))
}

pub(crate) fn changed_meanwhile() -> io::Error {
    io::Error::other("another program changed the input while it was being read")
}

impl SourceFile {
    pub fn at(path: &Path) -> Result<Self> {
        let path = path.canonicalize().map_err(Error::io)?;
        Ok(Self { stamp: stamp(&path), path, spool: None })
    }

    /// `file`, or else a temporary copy of what is left of `input`.
    pub fn or_copy(file: Option<&Path>, input: &mut Input) -> Result<Self> {
        if let Some(path) = file {
            return Self::at(path);
        }
        let mut copy = tempfile::NamedTempFile::new().map_err(Error::io)?;
        while input.has(1)? {
            copy.write_all(input.window()).map_err(Error::io)?;
            input.skip(input.window().len());
        }
        let source = Self::at(copy.path())?;
        Ok(Self { spool: Some(copy.into_temp_path()), ..source })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn length(&self) -> u64 {
        self.stamp.map_or(0, |(length, _)| length)
    }

    pub fn open(&self) -> Result<File> {
        File::open(&self.path).map_err(Error::io)
    }

    /// Counts a share of the file as read, for a format that does not read it in order.
    pub fn report_progress(&self, input: &Input, bytes: u64) {
        if self.spool.is_none() {
            input.set_bytes_read(bytes.min(self.length()));
        }
    }

    /// Patches fit only the bytes that they were made for.
    pub fn ensure_unchanged(&self) -> io::Result<()> {
        if stamp(&self.path) == self.stamp { Ok(()) } else { Err(changed_meanwhile()) }
    }
}
