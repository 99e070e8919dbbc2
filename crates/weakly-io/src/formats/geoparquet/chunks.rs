//! One column of a row group, for the new file: copied as it is stored, or encoded again with some values changed.

use std::fs::File;
use std::ops::Range;
use std::sync::Arc;

use bytes::Bytes;
use parquet::bloom_filter::Sbbf;
use parquet::column::reader::get_typed_column_reader;
use parquet::column::writer::{ColumnCloseResult, get_column_writer, get_typed_column_writer};
use parquet::data_type::DataType;
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::page_index::index_reader::{decode_column_index, decode_offset_index};
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::reader::{ChunkReader, Length};
use parquet::file::writer::{SerializedPageWriter, TrackedWrite};

use super::table::column_reader;

/// The parquet crate ends a page only between batches, so batches are short, in case the geometries are large.
const BATCH_ROWS: usize = 64;

/// What the footer says of a chunk that is copied, with its Bloom filter and page indexes.
pub(super) fn description(
    file: &File,
    chunk: &ColumnChunkMetaData,
    rows: usize,
) -> Result<ColumnCloseResult> {
    let within = |range: Range<u64>| match range.start <= range.end && range.end <= file.len() {
        true => file.get_bytes(range.start, (range.end - range.start) as usize),
        false => Err(ParquetError::General("an index lies outside the file".into())),
    };
    Ok(ColumnCloseResult {
        bytes_written: chunk.compressed_size().cast_unsigned(),
        rows_written: rows as u64,
        metadata: chunk.clone(),
        bloom_filter: Sbbf::read_from_column_chunk(chunk, file)?,
        column_index: chunk
            .column_index_range()
            .map(|range| decode_column_index(&within(range)?, chunk.column_type()))
            .transpose()?,
        offset_index: chunk
            .offset_index_range()
            .map(|range| decode_offset_index(&within(range)?))
            .transpose()?,
    })
}

/// A column that is not repeated, after `change` has seen each value with its row. Where that returns false the value becomes
/// null, if it may be. It keeps its compression, and has
/// statistics, a dictionary and indexes only if it had them.
pub(super) fn reencoded<T: DataType>(
    file: &Arc<File>,
    chunk: &ColumnChunkMetaData,
    rows: usize,
    mut change: impl FnMut(usize, &mut T::T) -> bool,
) -> Result<(Bytes, ColumnCloseResult)> {
    let statistics = match (chunk.statistics(), chunk.column_index_offset()) {
        (_, Some(_)) => EnabledStatistics::Page,
        (Some(_), None) => EnabledStatistics::Chunk,
        (None, None) => EnabledStatistics::None,
    };
    let properties = WriterProperties::builder()
        .set_compression(chunk.compression())
        .set_dictionary_enabled(chunk.dictionary_page_offset().is_some())
        .set_statistics_enabled(statistics)
        .set_offset_index_disabled(chunk.offset_index_offset().is_none())
        .set_bloom_filter_enabled(chunk.bloom_filter_offset().is_some());
    let (column, mut pages) = (chunk.column_descr_ptr(), TrackedWrite::new(Vec::new()));
    let present = column.max_def_level();
    let mut reader = get_typed_column_reader::<T>(column_reader(file, chunk, rows)?);
    let page_writer = Box::new(SerializedPageWriter::new(&mut pages));
    let mut writer = get_typed_column_writer::<T>(get_column_writer(
        column,
        properties.build().into(),
        page_writer,
    ));
    for first in (0..rows).step_by(BATCH_ROWS) {
        let (mut levels, mut values, count) =
            (Vec::new(), Vec::new(), BATCH_ROWS.min(rows - first));
        reader.read_records(count, Some(&mut levels), None, &mut values)?;
        let mut row = 0;
        values.retain_mut(|value| {
            row += levels.iter().skip(row).take_while(|&&level| level != present).count() + 1;
            let is_kept = change(first + row - 1, value) || present == 0;
            if !is_kept {
                levels[row - 1] -= 1;
            }
            is_kept
        });
        writer.write_batch(&values, Some(&levels[..]).filter(|_| present > 0), None)?;
    }
    let description = writer.close()?;
    Ok((pages.into_inner()?.into(), description))
}
