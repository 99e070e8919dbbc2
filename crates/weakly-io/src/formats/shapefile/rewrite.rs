//! A new `.shp` and `.shx`, from the old records and the edits.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use super::records::{FILE_HEADER, RECORD_HEADER, Records};
use super::sidecars::Sidecars;
use crate::driver::{Census, Edit};
use crate::model::extent::Extent;
use crate::shared::cursor::array_at;
use crate::shared::input::Input;
use crate::shared::stamp::changed_meanwhile;

/// Where the header has the file's length, its box, and the range of Z.
const LENGTH: usize = 24;
const BOUNDS: usize = 36;
const Z_RANGE: usize = 68;

pub(super) struct Rewrite {
    input: Input,
    records: Records,
    header: [u8; FILE_HEADER],
    /// The `.shp` and the `.shx`.
    files: [BufWriter<File>; 2],
    length: u64,
    written: i64,
    census: Census,
}

impl Rewrite {
    pub fn new(old: &Path, files: [File; 2]) -> io::Result<Self> {
        // The reader has applied the limit on a record's size.
        let mut input = Input::new(File::open(old)?, usize::MAX)?;
        let header = array_at(input.require(FILE_HEADER, "its header")?, 0);
        let records = Records::open(&mut input, Some(old), Sidecars::of(old).find("shx"))?;
        let mut files = files.map(BufWriter::new);
        files.iter_mut().try_for_each(|file| file.write_all(&header))?;
        Ok(Self {
            input,
            records,
            header,
            files,
            length: FILE_HEADER as u64,
            written: 0,
            census: Census::default(),
        })
    }

    pub fn edit(&mut self, edit: &Edit) -> io::Result<()> {
        self.census.add(edit);
        while self.written <= edit.address.item {
            let new = edit.new.as_deref().filter(|_| self.written == edit.address.item);
            if !self.pass_record(new)? {
                return Err(changed_meanwhile());
            }
        }
        Ok(())
    }

    /// Returns whether there was one.
    fn pass_record(&mut self, new: Option<&[u8]>) -> io::Result<bool> {
        let Some(old_length) = self.records.next(&mut self.input)? else { return Ok(false) };
        let content = new.unwrap_or(&self.input.window()[..old_length]);
        let ([shapes, index], size) = (&mut self.files, words(content.len() as u64)?);
        self.written += 1;
        index.write_all([words(self.length)?, size].as_flattened())?;
        shapes.write_all([(self.written as u32).to_be_bytes(), size].as_flattened())?;
        shapes.write_all(content)?;
        self.length += (RECORD_HEADER + content.len()) as u64;
        self.input.skip(old_length);
        Ok(true)
    }

    /// Returns whether any shape has changed.
    pub fn finish(mut self) -> io::Result<bool> {
        while self.pass_record(None)? {}
        if self.census.is_changed {
            self.update_bounds();
        }
        let index_length = FILE_HEADER as u64 + RECORD_HEADER as u64 * self.written.cast_unsigned();
        for (file, length) in self.files.iter_mut().zip([self.length, index_length]) {
            self.header[LENGTH..][..4].copy_from_slice(&words(length)?);
            file.rewind()?;
            file.write_all(&self.header)?;
            file.flush()?;
        }
        Ok(self.census.is_changed)
    }

    /// A repair makes no measure outside the old range.
    fn update_bounds(&mut self) {
        let offsets = [[BOUNDS, BOUNDS + 8, Z_RANGE], [BOUNDS + 16, BOUNDS + 24, Z_RANGE + 8]];
        let old =
            offsets.map(|corner| corner.map(|at| f64::from_le_bytes(array_at(&self.header, at))));
        let new = self.census.bounds(Extent(old)).0;
        for (at, value) in offsets.as_flattened().iter().zip(new.as_flattened()) {
            self.header[*at..][..8].copy_from_slice(&value.to_le_bytes());
        }
    }
}

fn words(bytes: u64) -> io::Result<[u8; 4]> {
    let too_long = |_| io::Error::other("the shapes would pass a shapefile's limit of 4 GiB");
    i32::try_from(bytes / 2).map(i32::to_be_bytes).map_err(too_long)
}
