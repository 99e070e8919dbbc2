//! A binary file written back in its own format, by its format's patcher.

use std::fmt;
use std::io::{self, Seek, Write};
use std::sync::Arc;

use crate::driver::{Body, Dataset, Notes, Patcher};
use crate::shared::output::Output;

/// What is written to: an [`Output`], or any other stream.
pub(crate) enum Destination<'a> {
    Output(&'a mut Output),
    Stream(&'a mut dyn Write),
}

pub(crate) struct Patched {
    source: Arc<Dataset>,
    /// It starts with the first feature, since a writer is made without touching a file.
    patcher: Option<Box<dyn Patcher>>,
    /// Stands in for a destination that is not seekable.
    scratch: Option<Output>,
    next_index: usize,
}

impl Patched {
    pub fn new(source: Arc<Dataset>) -> Self {
        Self { source, patcher: None, scratch: None, next_index: 0 }
    }

    fn start(&mut self, destination: &mut Destination<'_>) -> io::Result<Box<dyn Patcher>> {
        let output = match destination {
            Destination::Output(output) if output.is_seekable() => output,
            _ => self.scratch.insert(Output::scratch()?),
        };
        self.source.original.as_ref().ok_or_else(Body::misdirected)?.patcher(output)
    }

    pub fn write(&mut self, body: Body, mut destination: Destination<'_>) -> io::Result<()> {
        let Body::Edit(index, edit) = body else { return Err(Body::misdirected()) };
        self.ensure_next(Some(index))?;
        let patcher = self.patcher.take().map_or_else(|| self.start(&mut destination), Ok)?;
        self.patcher.insert(patcher).edit(edit)?;
        // After a failure no feature's index is the expected one, so the file cannot be finished.
        self.next_index += 1;
        Ok(())
    }

    pub fn finish(
        mut self,
        mut destination: Destination<'_>,
        notes: &mut Notes,
    ) -> io::Result<Vec<String>> {
        self.ensure_next(self.source.ending.get().map(|ending| ending.features))?;
        let patcher = self.patcher.take().map_or_else(|| self.start(&mut destination), Ok)?;
        let Some(mut scratch) = self.scratch else {
            let Destination::Output(output) = destination else { return Err(Body::misdirected()) };
            return patcher.finish(output, notes).map(|()| Vec::new());
        };
        patcher.finish(&mut scratch, notes)?;
        let mut file = scratch.file()?;
        file.rewind()?;
        match destination {
            Destination::Output(output) => {
                output.notices.append(&mut scratch.notices);
                io::copy(&mut file, output)?
            }
            Destination::Stream(stream) => io::copy(&mut file, stream)?,
        };
        Ok(scratch.notices)
    }

    fn ensure_next(&self, index: Option<usize>) -> io::Result<()> {
        if index == Some(self.next_index) {
            return Ok(());
        }
        let message =
            format!("{} is written back with all of its features, in order", self.source.format);
        Err(io::Error::new(io::ErrorKind::InvalidInput, message))
    }
}

impl fmt::Debug for Patched {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Patched").field("next_index", &self.next_index).finish_non_exhaustive()
    }
}
