//! Reading one input twice, with the same features both times.

use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::NamedTempFile;
use weakly_io::{ReadOptions, Reader};

use super::Listener;
use super::input::{self, Input};
use crate::report::FileName;

/// A file as it was at some time.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Version {
    path: PathBuf,
    length: u64,
    modified: Option<SystemTime>,
}

impl Version {
    /// `None` for a stream, which can be read only once.
    pub fn of(path: &Path) -> Option<Self> {
        let file =
            path.metadata().ok().filter(|file| file.is_file() && !input::is_standard(path))?;
        Some(Self { path: path.to_owned(), length: file.len(), modified: file.modified().ok() })
    }

    pub fn is_current(&self) -> bool {
        Self::of(&self.path).as_ref() == Some(self)
    }
}

pub(super) fn open(
    path: &Path,
    is_file: bool,
    options: &ReadOptions,
    listener: &mut impl Listener,
) -> io::Result<[Input; 2]> {
    if is_file {
        return Ok([Input::open(path, options, listener)?, Input::open(path, options, listener)?]);
    }
    let mut stream = input::stream(path, listener)?;
    // Each reader needs its own position. The name goes before anything is copied, so an interrupt leaves nothing.
    let named = NamedTempFile::new()?;
    let (first, second) = (named.reopen()?, named.reopen()?);
    let size = Some(io::copy(&mut stream, &mut named.into_file())?);
    let read = |copy| {
        Reader::from_stream(copy, options).map(|reader| Input {
            name: FileName::of(path),
            reader,
            size,
        })
    };
    Ok([read(first)?, read(second)?])
}
