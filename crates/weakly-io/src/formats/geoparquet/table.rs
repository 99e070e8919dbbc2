//! A Parquet file whose footer has been read.

use std::fs::File;
use std::sync::Arc;

use parquet::column::reader::{ColumnReader, get_column_reader};
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData, ParquetMetaDataReader};
use parquet::file::properties::ReaderProperties;
use parquet::file::serialized_reader::SerializedPageReader;

use super::deltas::CheckedPages;
use super::geo::GeometryColumn;
use super::guard::{self, guarded};
use crate::ReadOptions;
use crate::model::error::Result;
use crate::shared::source_file::SourceFile;

#[derive(Debug)]
pub(super) struct Table {
    pub file: SourceFile,
    /// The crate's page indexes are trait objects, which keep it from being unwind safe. None is loaded.
    pub metadata: std::panic::AssertUnwindSafe<ParquetMetaData>,
    pub geometry: GeometryColumn,
    /// On a page, and on a row.
    pub limit: usize,
}

impl Table {
    pub fn open(
        file: SourceFile,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let limit = options.max_feature_bytes;
        let footer = guard::footer(&file.open()?, file.length(), limit)?;
        let metadata =
            guarded(|| with_true_offsets(ParquetMetaDataReader::decode_metadata(&footer)?))?;
        let geometry = GeometryColumn::find(
            metadata.file_metadata(),
            options.geometry_column.as_deref(),
            warnings,
        )?;
        Ok(Self { file, metadata: std::panic::AssertUnwindSafe(metadata), geometry, limit })
    }
}

/// Some writers give 0 as the offset of a page that is not there, and the crate would take that for a place.
fn with_true_offsets(metadata: ParquetMetaData) -> parquet::errors::Result<ParquetMetaData> {
    let mut builder = metadata.into_builder();
    let mut groups = builder.take_row_groups();
    for chunk in groups.iter_mut().flat_map(|group| group.columns_mut()) {
        let mend = || chunk.clone().into_builder();
        *chunk = match (chunk.dictionary_page_offset(), chunk.data_page_offset()) {
            (Some(0), _) => mend().set_dictionary_page_offset(None).build()?,
            (Some(dictionary), 0) => mend().set_data_page_offset(dictionary).build()?,
            _ => continue,
        };
    }
    Ok(builder.set_row_groups(groups).build())
}

/// Its pages must have passed [`guard::check_pages`].
pub(super) fn column_reader(
    file: &Arc<File>,
    chunk: &ColumnChunkMetaData,
    rows: usize,
) -> parquet::errors::Result<ColumnReader> {
    // The fallbacks for misframed LZ4 have no limit on size.
    let properties = ReaderProperties::builder().set_backward_compatible_lz4(false).build();
    let pages = SerializedPageReader::new_with_properties(
        file.clone(),
        chunk,
        rows,
        None,
        properties.into(),
    )?;
    Ok(get_column_reader(
        chunk.column_descr_ptr(),
        Box::new(CheckedPages { pages, column: chunk.column_descr_ptr() }),
    ))
}
