//! The records of a `.shp` file, in the order of its index.

use std::fs::File;
use std::io::{Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::shape;
use crate::model::error::{Error, Place, Result};
use crate::shared::cursor::array_at;
use crate::shared::input::Input;

pub(super) const FILE_HEADER: usize = 100;
/// The size of a record's header, and of an entry in the index.
pub(super) const RECORD_HEADER: usize = 8;

/// Lengths and offsets count 16-bit words.
fn words(bytes: &[u8], offset: usize) -> u64 {
    2 * u64::from(u32::from_be_bytes(array_at(bytes, offset)))
}

/// Reads the header that `.shp` and `.shx` share.
fn file_length(input: &mut Input) -> Result<u64> {
    let header = input.require(FILE_HEADER, "its header")?;
    let length = words(header, 24);
    // shapelib also takes 9997, which some indexes have.
    if !matches!(header, [0, 0, 0x27, 0x0a | 0x0d, ..]) {
        return Err(Error::malformed("not a shapefile: it does not start with the file code 9994")
            .at(input.place()));
    }
    input.skip(FILE_HEADER);
    Ok(length)
}

struct Index {
    entries: Input,
    left: u64,
    /// Of the current record's content.
    length: u64,
}

pub(super) struct Records {
    path: PathBuf,
    length: u64,
    index: Option<Index>,
}

impl Records {
    /// Reads the header from `input`, which is the file at `shapes` if it has an index.
    pub fn open(input: &mut Input, shapes: Option<&Path>, index: Option<PathBuf>) -> Result<Self> {
        let length = file_length(input)?;
        let read_index = |path| {
            let mut entries = Input::new(File::open(path).map_err(Error::io)?, FILE_HEADER)?;
            let left = file_length(&mut entries)?.saturating_sub(FILE_HEADER as u64)
                / RECORD_HEADER as u64;
            Ok(Index { length: 0, left, entries })
        };
        let index = index
            .map(read_index)
            .transpose()
            .map_err(|error: Error| error.within("the .shx file"))?;
        Ok(Self { path: shapes.map(Path::to_owned).unwrap_or_default(), length, index })
    }

    /// The length of the next record's content, with which the window then starts. The caller takes or skips it.
    pub fn next(&mut self, input: &mut Input) -> Result<Option<usize>> {
        if !self.seek_record(input)? {
            return Ok(None);
        }
        let length = self.content_length(input)?;
        input.require(length, "a record").map(|_| Some(length))
    }

    /// Moves to the next record, if there is one. Editing in place leaves gaps and moves records to the end, so
    /// the index leads when there is one.
    fn seek_record(&mut self, input: &mut Input) -> Result<bool> {
        let Place::Byte(here) = input.place() else { return Ok(false) };
        let Some(Index { entries, left, length }) = &mut self.index else {
            // Some writers leave the header's length short, and padding is all zeros.
            return Ok(here < self.length
                || input.has(RECORD_HEADER)?
                    && input.window()[..RECORD_HEADER] != [0; RECORD_HEADER]);
        };
        if *left == 0 {
            return Ok(false);
        }
        *left -= 1;
        let entry = entries
            .require(RECORD_HEADER, "an entry")
            .map_err(|error| error.within("the .shx file"))?;
        let offset = words(entry, 0);
        *length = words(entry, 4);
        if offset < FILE_HEADER as u64 {
            return Err(Error::malformed("an entry points into the header")
                .at(entries.place())
                .within("the .shx file"));
        }
        entries.skip(RECORD_HEADER);
        match offset.checked_sub(here).filter(|&gap| gap <= input.window().len() as u64) {
            Some(gap) => input.skip(gap as usize),
            None => {
                let mut file = File::open(&self.path).map_err(Error::io)?;
                file.seek(SeekFrom::Start(offset)).map_err(Error::io)?;
                input.restart(file, offset);
            }
        }
        Ok(true)
    }

    /// Skips a record's header. Where that and the index disagree the index leads, as in GDAL, unless the shape does
    /// not fit its length.
    fn content_length(&self, input: &mut Input) -> Result<usize> {
        let size = |bytes| usize::try_from(bytes).unwrap_or(usize::MAX);
        let own = size(words(input.require(RECORD_HEADER, "a record")?, 4));
        input.skip(RECORD_HEADER);
        let Some(indexed) =
            self.index.as_ref().map(|index| size(index.length)).filter(|&indexed| indexed != own)
        else {
            return Ok(own);
        };
        let fits = input.require(indexed, "a record").is_ok_and(shape::is_whole);
        Ok(if fits { indexed } else { own })
    }
}
