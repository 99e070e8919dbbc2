//! A file that is read more than once, or not from its start.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::cleanup::Temporary;
use super::input::Input;
use super::stamp::Watched;
use crate::model::error::{Error, Result};

#[derive(Debug)]
pub(crate) struct SourceFile {
    file: Watched,
    /// The length before any gzip was undone.
    packed_length: u64,
    /// Holds the copy of a stream.
    spool: Option<Temporary>,
}

impl SourceFile {
    pub fn at(path: &Path) -> Result<Self> {
        let file = Watched::at(path).map_err(Error::io)?;
        Ok(Self { packed_length: file.stamp.length, file, spool: None })
    }

    /// `file`, or else a temporary copy of what is left of `input`.
    pub fn or_copy(file: Option<&Path>, input: &mut Input) -> Result<Self> {
        if let Some(path) = file {
            return Self::at(path);
        }
        let failure = |error| Error::io(error).within("cannot copy it to the temporary folder");
        let ((mut copy, spool), mut length) = (Temporary::file().map_err(failure)?, 0);
        while input.has(1)? {
            length += input.window().len() as u64;
            input.check_expansion(length)?;
            copy.write_all(input.window()).map_err(failure)?;
            input.skip(input.window().len());
        }
        drop(copy);
        let source = Self::at(spool.path())?;
        Ok(Self { packed_length: input.bytes_read(), spool: Some(spool), ..source })
    }

    /// With links resolved.
    pub fn path(&self) -> &Path {
        &self.file.path
    }

    pub fn length(&self) -> u64 {
        self.file.stamp.length
    }

    pub fn packed_length(&self) -> u64 {
        self.packed_length
    }

    pub fn open(&self) -> Result<File> {
        File::open(self.path()).map_err(Error::io)
    }

    /// Counts a share of the file as read, for a format that does not read it in order.
    pub fn report_progress(&self, input: &Input, bytes: u64) {
        if self.spool.is_none() {
            input.set_bytes_read(bytes.min(self.length()));
        }
    }

    /// Fails if the file has changed since it was read, as the new geometries would go to the wrong places.
    pub fn ensure_unchanged(&self) -> io::Result<()> {
        self.file.ensure_unchanged()
    }
}
