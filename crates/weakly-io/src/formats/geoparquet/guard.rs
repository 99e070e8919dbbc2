//! What is checked before the parquet crate is given a footer or a page.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};

use parquet::basic::Compression;
use parquet::file::metadata::{ColumnChunkMetaData, RowGroupMetaData};

use super::{MAGIC, thrift};
use crate::model::error::{Error, ErrorKind, Place, Result};
use crate::model::limits::{MAX_COLUMNS, check_expansion, deeper, too_many_columns};

pub(super) fn damaged(reason: impl ToString) -> Error {
    let reason: String = reason.to_string().chars().take(200).collect();
    Error::malformed(format!(
        "cannot read the Parquet file: {}",
        reason.trim_start_matches("Parquet error: ").escape_debug()
    ))
}

/// The parquet crate panics on some damaged files, and this turns that into an error.
pub(super) fn guarded<T>(call: impl FnOnce() -> parquet::errors::Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(call))
        .map_err(|_| damaged("its data does not fit its description"))?
        .map_err(damaged)
}

fn past_limit(what: &str, limit: usize) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("{what} is larger than the limit of {limit} bytes; see --max-feature-bytes"),
    )
}

/// The file's metadata, with a schema that is within the limits.
pub(super) fn footer(mut file: &File, length: u64, limit: usize) -> Result<Vec<u8>> {
    let mut read = |start: u64, size: usize| {
        let mut bytes = vec![0; size];
        file.seek(SeekFrom::Start(start))
            .and_then(|_| file.read_exact(&mut bytes))
            .map(|()| bytes)
            .map_err(Error::io)
    };
    let truncated = || {
        Error::malformed("the file is truncated, or not Parquet: it has no footer")
            .at(Place::Byte(length))
    };
    let end = length.checked_sub(8).ok_or_else(truncated)?;
    let size = match read(end, 8)?.split_first_chunk() {
        Some((&size, MAGIC)) => u32::from_le_bytes(size),
        Some((_, b"PARE")) => return Err(Error::unsupported("encrypted Parquet is not read")),
        _ => return Err(truncated()),
    };
    let start = end.checked_sub(size.into()).ok_or_else(truncated)?;
    if size as usize > limit.max(MIN_FOOTER_LIMIT) {
        return Err(past_limit("the footer", limit.max(MIN_FOOTER_LIMIT)));
    }
    let footer = read(start, size as usize)?;
    check_schema(&footer).map(|()| footer).map_err(|error| error.at(Place::Byte(start)))
}

/// A low limit on features is not meant for the footer.
const MIN_FOOTER_LIMIT: usize = 16 << 20;

/// The schema is a flat list, in which each element counts its children.
fn check_schema(mut footer: &[u8]) -> Result<()> {
    let (mut children, mut open, mut depth, mut leaves) = (0, Vec::<i64>::new(), 0, 0);
    let mut visit = |path: &[i64], value| match path {
        [2, 5] => children = value,
        [2] => {
            while open.pop_if(|left| *left == 0).is_some() {}
            open.last_mut().into_iter().for_each(|left| *left -= 1);
            match std::mem::take(&mut children) {
                count @ 1.. => open.push(count),
                _ => leaves += 1,
            }
            depth = depth.max(open.len());
        }
        _ => {}
    };
    thrift::walk(&mut footer, &mut visit).map_err(damaged)?;
    if leaves > MAX_COLUMNS { Err(too_many_columns()) } else { deeper(depth, 0).map(drop) }
}

/// Bounds what the pages of a row group expand to, each and together.
pub(super) fn check_pages(
    file: &File,
    length: u64,
    group: &RowGroupMetaData,
    limit: usize,
) -> Result<()> {
    let (mut file, mut packed, mut expanded) = (BufReader::new(file), 0_u64, 0_u64);
    for column in group.columns() {
        let (mut offset, end) = byte_range(column, length)?;
        // Chunks that overlap must not raise the limit.
        packed = length.min(packed + (end - offset));
        while offset < end {
            let at = |error: Error| error.at(Place::Byte(offset));
            file.seek(SeekFrom::Start(offset)).map_err(Error::io)?;
            let page = Page::read(&mut file).map_err(damaged).map_err(at)?;
            if page.size > limit as u64 {
                return Err(at(past_limit("a page", limit)));
            }
            expanded += page.size
                + page.values
                    * if page.has_lengths || column.column_descr().max_rep_level() > 0 {
                        BYTES_A_VALUE
                    } else {
                        1
                    };
            check_expansion("a row group", packed, expanded, limit).map_err(at)?;
            if page.entries > page.size || !page.expands_as_stated(&mut file, column.compression())
            {
                return Err(at(damaged("a page is not of the size that it states")));
            }
            offset += page.header + page.packed;
        }
    }
    Ok(())
}

/// The size in memory. One row may hold all values of a list, however tightly they are packed.
const BYTES_A_VALUE: u64 = 32;

fn byte_range(column: &ColumnChunkMetaData, length: u64) -> Result<(u64, u64)> {
    if column.file_path().is_some_and(|path| !path.is_empty()) {
        return Err(Error::unsupported("the columns are in other files; name those"));
    }
    let start = column.dictionary_page_offset().unwrap_or(column.data_page_offset());
    let [start, size] = [start, column.compressed_size()].map(i64::cast_unsigned);
    let end = start.checked_add(size).filter(|&end| end <= length);
    Ok((start, end.ok_or_else(|| damaged("a column lies outside the file"))?))
}

/// What a page's header says.
#[derive(Default)]
struct Page {
    header: u64,
    size: u64,
    packed: u64,
    values: u64,
    /// Of a dictionary.
    entries: u64,
    /// The bytes before the compressed ones.
    levels: u64,
    is_plain: bool,
    /// Its strings are delta-encoded, so all their lengths are decoded at once.
    has_lengths: bool,
}

impl Page {
    fn read(file: &mut impl Read) -> io::Result<Self> {
        let mut page = Self::default();
        let header = thrift::walk(file, &mut |path, value| {
            // The crate cuts to 32 bits too.
            let value = u64::from(value as u32);
            match path {
                [2] => page.size = value,
                [3] => page.packed = value,
                [5 | 8, 1] => page.values = page.values.max(value),
                [5, 2] | [8, 4] => page.has_lengths |= matches!(value, 6 | 7),
                [7, 1] => page.entries = value,
                [8, 5 | 6] => page.levels += value,
                [8, 7] => page.is_plain = value == 0,
                _ => {}
            }
        })?;
        Ok(Self { header, ..page })
    }

    /// With these two codecs the parquet crate would decompress past the size that the page states.
    fn expands_as_stated(&self, file: &mut BufReader<&File>, compression: Compression) -> bool {
        let (Some(packed), Some(size)) =
            (self.packed.checked_sub(self.levels), self.size.checked_sub(self.levels))
        else {
            return false;
        };
        if self.is_plain || size == 0 || file.seek_relative(self.levels.cast_signed()).is_err() {
            return true;
        }
        let data = file.take(packed);
        let expanded: Box<dyn Read> = match compression {
            Compression::GZIP(_) => Box::new(flate2::read::MultiGzDecoder::new(data)),
            Compression::BROTLI(_) => Box::new(brotli::Decompressor::new(data, 4096)),
            _ => return true,
        };
        io::copy(&mut expanded.take(size + 1), &mut io::sink()).is_ok_and(|found| found == size)
    }
}
