//! One shapefile's shapes, each with its row of attributes.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::dbf::{self, Row};
use super::records::Records;
use super::sidecars::Sidecars;
use super::{encode, shape};
use crate::driver::{Address, Frame, Framer, Parse, Patch};
use crate::model::crs::Crs;
use crate::model::error::{Error, Result};
use crate::model::parsed::{Parsed, layer_attribute};
use crate::shared::encoding;
use crate::shared::input::Input;
use crate::{Geometry, ReadOptions, Value};

pub(super) struct Shapes {
    records: Records,
    table: Option<dbf::Table>,
    pub crs: Option<Crs>,
    /// Set if there are several shapefiles, in an archive.
    pub layer: Option<Arc<Layer>>,
    /// How many records have been read, and how many of them were deleted.
    read: i64,
    deleted: usize,
}

pub(super) struct Layer {
    pub number: usize,
    pub name: String,
    pub crs: Option<Crs>,
}

impl Shapes {
    /// `input` is the `.shp`, which is at `file` unless it is piped or compressed.
    pub fn open(
        input: &mut Input,
        file: Option<&Path>,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let sidecars = file.map(Sidecars::of);
        let sidecar = |extension| sidecars.as_ref()?.find(extension);
        let records = Records::open(input, file, sidecar("shx"))?;
        let open = |path: PathBuf| {
            Input::new(File::open(path).map_err(Error::io)?, options.max_feature_bytes)
        };
        let text = |extension| {
            let read = |path| {
                Ok(encoding::utf8_or_legacy(open(path)?.head()?)
                    .trim_start_matches('\u{feff}')
                    .trim()
                    .to_owned())
            };
            sidecar(extension)
                .map(read)
                .transpose()
                .map_err(|error: Error| error.within(&format!("the .{extension} file")))
        };
        let code_page = text("cpg")?;
        let read_table = |path| {
            dbf::Table::open(
                open(path)?,
                code_page
                    .as_deref()
                    .and_then(|text| text.split(['\r', '\n']).next())
                    .map(str::trim),
                options,
                warnings,
            )
        };
        let table =
            sidecar("dbf").map(read_table).transpose().map_err(|error| error.within(dbf::NAME))?;
        if file.is_none() {
            warnings.push(
                "a piped or compressed shapefile is read without its attributes and CRS".to_owned(),
            );
        } else if table.is_none() {
            warnings.push(
                "there is no .dbf file beside it, so the shapes have no attributes".to_owned(),
            );
        }
        let crs =
            text("prj")?.filter(|text| !text.is_empty()).map(|text| Crs::from_definition(&text));
        Ok(Self { records, table, crs, layer: None, read: 0, deleted: 0 })
    }
}

impl Framer for Shapes {
    fn next(&mut self, input: &mut Input, warnings: &mut Vec<String>) -> Result<Option<Frame>> {
        while let Some(length) = self.records.next(input)? {
            self.read += 1;
            let row = self
                .table
                .as_mut()
                .map(|table| table.next(warnings))
                .transpose()
                .map_err(|error| error.within(dbf::NAME))?;
            if !row.as_ref().is_some_and(Row::is_deleted) {
                return Frame::take(
                    input,
                    length,
                    Arc::new(Shape { number: self.read - 1, row, layer: self.layer.clone() }),
                )
                .map(Some);
            }
            self.deleted += 1;
            input.skip(length);
        }
        if self.deleted > 0 {
            warnings.push(format!(
                "skipped {} shapes that the .dbf file marks as deleted",
                self.deleted
            ));
        }
        match self.table.as_ref().map_or(0, dbf::Table::rows_left) {
            0 => Ok(None),
            extra => Err(Error::malformed(format!(
                "the shapes end, but the .dbf file has {extra} more rows"
            ))
            .at(input.place())),
        }
    }
}

struct Shape {
    /// Among all records, the deleted ones too.
    number: i64,
    row: Option<Row>,
    layer: Option<Arc<Layer>>,
}

impl Parse for Shape {
    fn parse(&self, bytes: &[u8]) -> Result<Parsed> {
        let mut parsed = shape::parse(bytes)?;
        let mut attributes = self.row.as_ref().map(Row::attributes).unwrap_or_default();
        let Some(Layer { name, crs, .. }) = self.layer.as_deref() else {
            parsed.set_attributes(attributes);
            return Ok(parsed);
        };
        let column = layer_attribute(|name| attributes.iter().any(|(taken, _)| **taken == *name));
        attributes.push((column, Value::Text(name.clone())));
        parsed.set_attributes(attributes);
        parsed.crs.clone_from(crs);
        Ok(parsed.named_in(name))
    }

    fn patch(&self, bytes: &[u8], _: &Parsed, new: &Geometry) -> Result<Patch> {
        encode::like(bytes, new).map(Patch::of)
    }

    fn address(&self) -> Address {
        Address { part: self.layer.as_ref().map_or(0, |layer| layer.number), item: self.number }
    }

    fn byte_len(&self) -> usize {
        self.row.as_ref().map_or(0, Row::byte_len)
    }
}
