//! A new Parquet file with the old one's row groups. In those with a changed geometry, its column and the columns of its
//! boxes are encoded again. All others are copied as they are stored.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::{ColumnOrder, Type as Physical};
use parquet::column::writer::ColumnCloseResult;
use parquet::data_type::{ByteArrayType, DoubleType, FloatType};
use parquet::errors::Result;
use parquet::file::metadata::{ColumnChunkMetaData, FileMetaData, KeyValue};
use parquet::file::properties::{WriterProperties, WriterVersion};
use parquet::file::writer::SerializedFileWriter;
use parquet::geospatial::bounding_box::BoundingBox;
use parquet::geospatial::statistics::GeospatialStatistics;

use super::chunks::{description, reencoded};
use super::table::Table;
use super::{arrow_schema, geo};
use crate::driver::{Census, Edit, Notes, Original, Patcher, Summary};
use crate::model::extent::Extent;
use crate::shared::output::Output;

impl Original for Arc<Table> {
    fn patcher(&self, output: &mut Output) -> io::Result<Box<dyn Patcher>> {
        let (old, geometry) = (self.metadata.file_metadata(), &self.geometry);
        let is_kept =
            |leaf| leaf != geometry.leaf && geometry.covering.iter().all(|&(it, _)| it != leaf);
        let mut orders = self.metadata.row_groups().iter().map(|group| group.sorting_columns());
        let order = orders.next().flatten().filter(|&first| {
            orders.all(|other| other == Some(first))
                && first.iter().all(|column| is_kept(column.column_idx as usize))
        });
        let properties = WriterProperties::builder()
            // The old writer's name stays, since readers use it to work round that writer's bugs in the copied pages.
            .set_created_by(old.created_by().unwrap_or("weakly").to_owned())
            .set_writer_version(if old.version() < 2 {
                WriterVersion::PARQUET_1_0
            } else {
                WriterVersion::PARQUET_2_0
            })
            .set_sorting_columns(order.cloned());
        let writer = SerializedFileWriter::new(
            output.file()?,
            old.schema_descr().root_schema_ptr(),
            properties.build().into(),
        )?;
        let (table, file) = (self.clone(), self.file.open()?.into());
        Ok(Box::new(NewFile {
            table,
            file,
            writer,
            group: Group::default(),
            census: Census::default(),
        }))
    }
}

struct NewFile {
    table: Arc<Table>,
    file: Arc<File>,
    writer: SerializedFileWriter<File>,
    /// The first that has not been written.
    group: Group,
    census: Census,
}

#[derive(Default)]
struct Group {
    number: usize,
    /// By row, the new geometries and their boxes.
    changed: HashMap<usize, (Bytes, Extent)>,
    census: Census,
}

impl Patcher for NewFile {
    fn edit(&mut self, edit: Edit) -> io::Result<()> {
        self.write_groups_before(edit.address.part)?;
        self.census.add(&edit);
        self.group.census.add(&edit);
        if let (Some(wkb), Summary::Shape(extent, _)) = (edit.new, edit.summary) {
            self.group.changed.insert(edit.address.item as usize, (wkb.into(), extent));
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>, output: &mut Output, notes: &mut Notes) -> io::Result<()> {
        self.write_groups_before(self.table.metadata.num_row_groups())?;
        let Self { table, mut writer, census, .. } = *self;
        if !census.is_changed {
            // Nothing has changed, so the file is copied: a new footer would say the same in other bytes.
            let mut file = writer.into_inner()?;
            file.set_len(0).and_then(|()| file.rewind())?;
            io::copy(&mut table.file.open()?, &mut file)?;
            return table.file.ensure_unchanged();
        }
        let geo = table.geometry.updated_metadata(&census);
        for KeyValue { key, value } in
            table.metadata.file_metadata().key_value_metadata().into_iter().flatten().cloned()
        {
            let value = match (key.as_str(), &geo, value) {
                (geo::KEY, Some(geo), _) => Some(geo.clone()),
                (arrow_schema::KEY, Some(geo), Some(schema)) => {
                    Some(arrow_schema::with_metadata(&schema, geo::KEY, geo).unwrap_or(schema))
                }
                (.., value) => value,
            };
            writer.append_key_value_metadata(KeyValue { key, value });
        }
        if table.geometry.is_spherical {
            notes.caution(
                "shapes whose edges are arcs on the globe were repaired as if those were straight",
            );
        }
        writer.close()?;
        restore_column_orders(output.file()?, table.metadata.file_metadata())?;
        table.file.ensure_unchanged()
    }
}

/// The parquet crate declares a newer order for floats than the copied statistics use, and readers that do not know it
/// then ignore them, the boxes' too. It has no option for that. The orders end the footer, as unions of three bytes.
fn restore_column_orders(mut file: File, old: &FileMetaData) -> io::Result<()> {
    const BY_TYPE: u8 = 0x1c;
    /// The end of the footer's struct, its length and the signature.
    const AFTER: i64 = 9;
    let mut orders = vec![[0; 3]; old.schema_descr().num_columns()];
    let start = file.seek(SeekFrom::End(-AFTER - 3 * orders.len() as i64))?;
    file.read_exact(orders.as_flattened_mut())?;
    if !orders.iter().all(|order| matches!(order, [0x1c | 0x2c | 0x3c, 0, 0])) {
        return Ok(());
    }
    for (leaf, order) in orders.iter_mut().enumerate() {
        if matches!(
            old.column_order(leaf),
            ColumnOrder::TYPE_DEFINED_ORDER(_) | ColumnOrder::UNDEFINED
        ) {
            order[0] = BY_TYPE;
        }
    }
    file.seek(SeekFrom::Start(start))?;
    file.write_all(orders.as_flattened())
}

impl NewFile {
    fn write_groups_before(&mut self, end: usize) -> Result<()> {
        while self.group.number < end {
            let old = self.table.metadata.row_group(self.group.number);
            let (rows, mut new) = (old.num_rows() as usize, self.writer.next_row_group()?);
            for (leaf, chunk) in old.columns().iter().enumerate() {
                match self.group.changed_chunk(&self.table, &self.file, leaf, rows)? {
                    Some((pages, description)) => new.append_column(&pages, description)?,
                    None => {
                        new.append_column(&*self.file, description(&self.file, chunk, rows)?)?;
                    }
                }
            }
            new.close()?;
            self.group = Group { number: self.group.number + 1, ..Group::default() };
        }
        Ok(())
    }
}

impl Group {
    fn changed_chunk(
        &self,
        table: &Table,
        file: &Arc<File>,
        leaf: usize,
        rows: usize,
    ) -> Result<Option<(Bytes, ColumnCloseResult)>> {
        let (chunk, geometry) =
            (table.metadata.row_group(self.number).column(leaf), &table.geometry);
        if self.changed.is_empty() {
            return Ok(None);
        }
        if leaf == geometry.leaf {
            let (pages, mut description) =
                reencoded::<ByteArrayType>(file, chunk, rows, |row, wkb| {
                    self.changed
                        .get(&row)
                        .into_iter()
                        .for_each(|(new, _)| wkb.set_data(new.clone()));
                    true
                })?;
            if let Some(statistics) = self.statistics(chunk).filter(|_| !geometry.is_spherical) {
                description.metadata = description
                    .metadata
                    .into_builder()
                    .set_geo_statistics(statistics.into())
                    .build()?;
            }
            return Ok(Some((pages, description)));
        }
        let Some(&(_, [corner, axis])) = geometry.covering.iter().find(|&&(it, _)| it == leaf)
        else {
            return Ok(None);
        };
        let side = |row| self.changed.get(&row).map(|(_, extent)| extent.0[corner][axis]);
        // An empty geometry has no box.
        match chunk.column_type() {
            Physical::FLOAT => reencoded::<FloatType>(file, chunk, rows, |row, old| {
                side(row).inspect(|&side| *old = outward(side, corner)).is_none_or(f64::is_finite)
            }),
            _ => reencoded::<DoubleType>(file, chunk, rows, |row, old| {
                side(row).inspect(|&side| *old = side).is_none_or(f64::is_finite)
            }),
        }
        .map(Some)
    }

    /// Those of Parquet's own geometry type, as far as the old chunk had them.
    fn statistics(&self, chunk: &ColumnChunkMetaData) -> Option<GeospatialStatistics> {
        let old = chunk.geo_statistics()?;
        let bounds = old.bounding_box().filter(|old| old.get_xmin() <= old.get_xmax()).map(|old| {
            let mut extent =
                Extent::flat([old.get_xmin(), old.get_ymin(), old.get_xmax(), old.get_ymax()]);
            if let Some(heights) = old.get_zmin().zip(old.get_zmax()) {
                (extent.0[0][2], extent.0[1][2]) = heights;
            }
            let [low, high] = self.census.bounds(extent).0;
            let new: BoundingBox =
                old.clone().with_xrange(low[0], high[0]).with_yrange(low[1], high[1]);
            if old.is_z_valid() { new.with_zrange(low[2], high[2]) } else { new }
        });
        let types =
            old.geospatial_types().filter(|types| !types.is_empty() && self.census.is_whole);
        Some(GeospatialStatistics::new(
            bounds,
            types.map(|_| self.census.codes.iter().map(|code| code.cast_signed()).collect()),
        ))
    }
}

/// The single-precision side of a box that holds the exact one.
fn outward(side: f64, corner: usize) -> f32 {
    match side as f32 {
        near if corner == 0 && f64::from(near) > side => near.next_down(),
        near if corner == 1 && f64::from(near) < side => near.next_up(),
        near => near,
    }
}
