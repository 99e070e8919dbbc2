//! A Parquet file's rows, read some at a time from every column of a row group.

use std::fs::File;
use std::ops::Range;
use std::sync::Arc;

use parquet::column::reader::ColumnReader;

use super::guard::{check_pages, damaged, guarded};
use super::leaves::Leaf;
use super::nested::{self, Levels, Rest};
use super::table::{Table, column_reader};
use crate::driver::{Address, Dataset, Frame, Framer, Opened, Parse, Patch, Source};
use crate::formats::wkb;
use crate::model::error::Result;
use crate::model::limits::too_large;
use crate::model::parsed::Parsed;
use crate::model::turning::wound_left;
use crate::shared::input::{Input, Piece};
use crate::shared::source_file::SourceFile;
use crate::{Direction, Format, Geometry};

/// A batch has about this many bytes, unless that would be more rows.
const BATCH_BYTES: i64 = 1 << 20;
const BATCH_ROWS: i64 = 1024;

pub(super) fn open(Source { input, file, options, warnings, .. }: Source<'_>) -> Result<Opened> {
    let table = Arc::new(Table::open(SourceFile::or_copy(file, input)?, options, warnings)?);
    let direction = table.geometry.is_wound_left.then_some(Direction::CounterClockwise);
    let dataset =
        Dataset { crs: table.geometry.crs.clone(), direction, ..Dataset::new(Format::GeoParquet) };
    let (file, attributes) = (table.file.open()?.into(), attributes(&table).into());
    let rows = Rows {
        table: table.clone(),
        file,
        attributes,
        next_group: 0,
        readers: Vec::new(),
        unread: 0..0,
        batch: None,
        unsent: 0..0,
    };
    Ok((Box::new(rows), dataset.with_original(table)))
}

/// A column at the top of the schema.
struct Attribute {
    name: Arc<str>,
    field: usize,
    leaves: Range<usize>,
}

/// All columns but the geometry and its boxes, which a repair would make wrong.
fn attributes(table: &Table) -> Vec<Attribute> {
    let (geometry, mut next) = (&table.geometry, 0);
    let fields = table.metadata.file_metadata().schema().get_fields().iter().enumerate();
    let all = fields.map(|(number, field)| {
        let leaves = next..next + nested::leaf_count(field);
        next = leaves.end;
        Attribute { name: field.name().into(), field: number, leaves }
    });
    let is_derived =
        |leaf| leaf == geometry.leaf || geometry.covering.iter().any(|&(it, _)| it == leaf);
    all.filter(|attribute| !attribute.leaves.clone().all(is_derived)).collect()
}

struct Rows {
    table: Arc<Table>,
    file: Arc<File>,
    attributes: Arc<[Attribute]>,
    next_group: usize,
    readers: Vec<ColumnReader>,
    /// The rows of the group that are in no batch yet.
    unread: Range<usize>,
    batch: Option<Arc<Batch>>,
    /// The rows of the batch that are in no frame yet.
    unsent: Range<usize>,
}

struct Batch {
    table: Arc<Table>,
    attributes: Arc<[Attribute]>,
    group: usize,
    first_row: usize,
    leaves: Vec<Leaf>,
}

impl Rows {
    /// Returns whether there is one.
    fn start_group(&mut self, input: &Input) -> Result<bool> {
        let Table { file, metadata, limit, .. } = &*self.table;
        let Some(group) = metadata.row_groups().get(self.next_group) else { return Ok(false) };
        file.report_progress(
            input,
            file.length() / metadata.num_row_groups() as u64 * self.next_group as u64,
        );
        self.next_group += 1;
        let rows = usize::try_from(group.num_rows()).map_err(damaged)?;
        check_pages(&self.file, file.length(), group, *limit)?;
        self.readers = guarded(|| {
            group.columns().iter().map(|chunk| column_reader(&self.file, chunk, rows)).collect()
        })?;
        self.unread = 0..rows;
        Ok(true)
    }

    fn read_batch(&mut self) -> Result<()> {
        let (number, first_row) = (self.next_group - 1, self.unread.start);
        let group = self.table.metadata.row_group(number);
        let bytes_a_row = (group.total_byte_size() / group.num_rows()).max(1);
        let rows = self.unread.len().min((BATCH_BYTES / bytes_a_row).clamp(1, BATCH_ROWS) as usize);
        let columns = self.readers.iter_mut().zip(group.columns());
        let leaves = guarded(|| {
            columns
                .map(|(reader, chunk)| Leaf::read(reader, chunk.column_descr_ptr(), rows))
                .collect()
        })?;
        let (table, attributes) = (self.table.clone(), self.attributes.clone());
        self.batch = Some(Arc::new(Batch { table, attributes, group: number, first_row, leaves }));
        (self.unread.start, self.unsent) = (first_row + rows, 0..rows);
        Ok(())
    }
}

impl Framer for Rows {
    fn next(&mut self, input: &mut Input, _: &mut Vec<String>) -> Result<Option<Frame>> {
        loop {
            let outcome = match (&self.batch, self.unsent.next()) {
                (Some(batch), Some(row)) => return batch.frame(row).map(Some),
                _ if !self.unread.is_empty() => self.read_batch().map(|()| true),
                _ => self.start_group(input),
            };
            if !outcome
                .map_err(|error| error.within(&format!("row group {}", self.next_group - 1)))?
            {
                return Ok(None);
            }
        }
    }
}

impl Batch {
    fn place_of(&self, row: usize) -> String {
        format!("row group {}, row {}", self.group, self.first_row + row)
    }

    fn frame(self: &Arc<Self>, row: usize) -> Result<Frame> {
        let (geometry, limit) = (&self.leaves[self.table.geometry.leaf], self.table.limit);
        let size: usize = self.leaves.iter().map(|leaf| leaf.size_of_row(row)).sum();
        if size > limit {
            return Err(too_large(limit).within(&self.place_of(row)));
        }
        let [_, mut value] = geometry.row(row);
        let wkb = value.next().and_then(|value| geometry.bytes(value));
        let piece = Piece::unplaced(wkb.unwrap_or_default().to_vec());
        let parser = Row {
            batch: self.clone(),
            row,
            is_null: wkb.is_none(),
            size: size - piece.bytes().len(),
        };
        Ok(Frame { piece, parser: Arc::new(parser) })
    }
}

struct Row {
    batch: Arc<Batch>,
    row: usize,
    is_null: bool,
    /// Of the attributes.
    size: usize,
}

impl Parse for Row {
    fn parse(&self, bytes: &[u8]) -> Result<Parsed> {
        let Batch { table, attributes, leaves, .. } = &*self.batch;
        let parsed = if self.is_null { Ok(Parsed::default()) } else { wkb::parse(bytes) };
        let mut parsed = parsed.map_err(|error| error.within(&self.batch.place_of(self.row)))?;
        let fields = table.metadata.file_metadata().schema().get_fields();
        let mut rests: Vec<_> = leaves.iter().map(|leaf| Rest::of(leaf, self.row)).collect();
        let attribute = |Attribute { name, field, leaves }: &Attribute| {
            (
                name.clone(),
                nested::value(&fields[*field], Levels::default(), &mut rests[leaves.clone()]),
            )
        };
        parsed.set_attributes(attributes.iter().map(attribute).collect());
        Ok(parsed)
    }

    fn patch(&self, bytes: &[u8], _: &Parsed, new: &Geometry) -> Result<Patch> {
        if self.is_null {
            return Err(Patch::misdirected());
        }
        let wound = self.batch.table.geometry.is_wound_left.then(|| wound_left(new));
        Ok(Patch::of(wkb::like(bytes, wound.as_deref().unwrap_or(new))))
    }

    fn address(&self) -> Address {
        Address { part: self.batch.group, item: (self.batch.first_row + self.row) as i64 }
    }

    fn byte_len(&self) -> usize {
        self.size
    }
}
