//! Opens files, and the standard streams, which are named `-`.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use weakly_io::{Output, ReadOptions, Reader};

use super::Listener;
use crate::report::{FileName, Remark};
use crate::settings::Spelling;

#[derive(Debug)]
pub struct Input {
    pub name: FileName,
    pub reader: Reader,
    /// In bytes, if it is known.
    pub size: Option<u64>,
}

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// For the functions that take `-` as a file's name.
pub(super) fn as_file(path: &Path) -> &Path {
    if is_standard(path) { Path::new("./-") } else { path }
}

/// Whether writing `output` replaces `input`, even if that is redirected to standard input.
pub fn would_be_replaced(input: &Path, output: &Path) -> bool {
    let input = if is_standard(input) { Path::new("/dev/stdin") } else { input };
    !is_standard(output)
        && output.is_file()
        && input
            .canonicalize()
            .is_ok_and(|input| output.canonicalize().is_ok_and(|output| input == output))
}

/// Whether `output` is a shapefile's sidecar, or a database's journal.
pub fn is_companion(input: &Path, output: &Path) -> bool {
    let folded = |path: &Path| Some(path.canonicalize().ok()?.to_string_lossy().to_lowercase());
    let Some((input, output)) = folded(input).zip(folded(output)) else { return false };
    match input.strip_suffix(".shp") {
        Some(stem) => matches!(output.strip_prefix(stem), Some(".shx" | ".dbf" | ".prj" | ".cpg")),
        None => matches!(output.strip_prefix(&input), Some("-wal" | "-shm" | "-journal")),
    }
}

impl Input {
    pub fn open(
        path: &Path,
        options: &ReadOptions,
        listener: &mut impl Listener,
    ) -> io::Result<Self> {
        let (reader, size) = if is_standard(path) {
            (Reader::from_stream(stream(path, listener)?, options)?, None)
        } else {
            let size = path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
            (Reader::open(path, options)?, size)
        };
        Ok(Self { name: FileName::of(path), reader, size })
    }

    /// Call this when the reader has ended.
    pub fn pass_on_warnings(&self, spelling: Spelling, listener: &mut impl Listener) {
        for warning in self.reader.warnings() {
            listener.remark(Remark::Warning(format!("{}: {}", self.name, spelling.of(warning))));
        }
    }
}

pub fn stream(path: &Path, listener: &mut impl Listener) -> io::Result<Box<dyn Read + Send>> {
    if !is_standard(path) {
        return Ok(Box::new(File::open(path)?));
    }
    if io::stdin().is_terminal() {
        let note = "Reading from the terminal; end the input with Ctrl-D, or name a file.";
        listener.remark(Remark::Note(note.to_owned()));
    }
    Ok(Box::new(io::stdin()))
}

pub fn output(path: &Path, is_in_place: bool) -> io::Result<Output> {
    match is_standard(path) {
        true => Ok(Output::stdout()),
        false if is_in_place => Output::replace(path),
        false => Output::create(path),
    }
}
