//! One row of a feature table, and its geometry: WKB behind a short header.

use std::sync::Arc;

use crate::driver::{Address, Parse, Patch};
use crate::formats::wkb;
use crate::model::crs::Crs;
use crate::model::error::{Error, Result, quoted};
use crate::model::extent::Extent;
use crate::model::parsed::Parsed;
use crate::shared::cursor::Cursor;
use crate::{Geometry, Value};

#[derive(Debug, Default)]
pub(super) struct Layer {
    /// Among those that are read.
    pub number: usize,
    pub table: String,
    pub geometry_column: String,
    /// The column by which a row can be changed. A view has none.
    pub key: Option<String>,
    pub crs: Option<Crs>,
    /// Features of several layers need to say which they are from, in an attribute of this name.
    pub attribute: Option<Arc<str>>,
}

pub(super) struct Row {
    pub layer: Arc<Layer>,
    pub key: Option<i64>,
    pub id: Option<Value>,
    pub attributes: Vec<(Arc<str>, Value)>,
    pub is_null: bool,
}

impl Parse for Row {
    fn byte_len(&self) -> usize {
        self.attributes
            .iter()
            .map(|(_, value)| {
                size_of::<Value>() + if let Value::Text(text) = value { text.len() } else { 0 }
            })
            .sum()
    }

    fn parse(&self, blob: &[u8]) -> Result<Parsed> {
        let table = &self.layer.table;
        let parsed = if self.is_null { Ok(Parsed::default()) } else { parse_blob(blob) };
        let mut parsed = parsed.map_err(|error| {
            let row = self.id.as_ref().map(|id| format!(", row {id}")).unwrap_or_default();
            error.within(&format!("table {}{row}", quoted(table)))
        })?;
        (parsed.id, parsed.crs, parsed.has_srid) = (self.id.clone(), self.layer.crs.clone(), false);
        let mut attributes = self.attributes.clone();
        attributes
            .extend(self.layer.attribute.clone().map(|name| (name, Value::Text(table.clone()))));
        parsed.set_attributes(attributes);
        Ok(parsed.named_in(table))
    }

    fn patch(&self, blob: &[u8], _: &Parsed, new: &Geometry) -> Result<Patch> {
        if self.key.is_none() {
            let layer = quoted(&self.layer.table);
            return Err(Error::unsupported(format!(
                "{layer} is a view, or has no integer key; name a table with --layer"
            )));
        }
        blob_like(blob, new).map(Patch::of)
    }

    fn address(&self) -> Address {
        Address { part: self.layer.number, item: self.key.unwrap_or(0) }
    }
}

/// The header's flags. Three more bits, above the first, give the kind of envelope.
const LITTLE_ENDIAN: u8 = 1;
const EMPTY: u8 = 1 << 4;
const EXTENDED: u8 = 1 << 5;

fn envelope_kind(flags: u8) -> u8 {
    (flags >> 1) & 7
}

/// The header without its envelope, and the WKB.
fn split_blob(blob: &[u8]) -> Result<([u8; 8], &[u8])> {
    let mut cursor = Cursor::new(blob);
    let header @ [b'G', b'P', 0, flags, _srs_id @ ..] = cursor.array::<8>("its header")? else {
        return Err(
            Error::malformed("the geometry does not start with a GeoPackage header").at_offset(0)
        );
    };
    if flags & EXTENDED != 0 {
        return Err(Error::unsupported("extended GeoPackage geometry types are not supported"));
    }
    let envelope = [0, 32, 48, 48, 64].get(usize::from(envelope_kind(flags)));
    let envelope =
        envelope.ok_or_else(|| Error::malformed("unknown kind of envelope").at_offset(3))?;
    cursor.slice(*envelope, "its envelope")?;
    Ok((header, cursor.rest()))
}

fn parse_blob(blob: &[u8]) -> Result<Parsed> {
    let (_, wkb) = split_blob(blob)?;
    wkb::parse(wkb).map_err(|error| error.map_offset(|offset| blob.len() - wkb.len() + offset))
}

/// With the byte order and SRS of `old`, and with an envelope if that had one. The envelope leaves out M, as it may.
fn blob_like(old: &[u8], new: &Geometry) -> Result<Vec<u8>> {
    let ((mut header, wkb), Extent([low, high])) = (split_blob(old)?, Extent::of(new));
    let (order, is_empty) = (header[3] & LITTLE_ENDIAN, low[0] > high[0]);
    let axes = match envelope_kind(header[3]) {
        _ if is_empty => 0,
        0 => 0,
        2 | 4 if low[2] <= high[2] => 3,
        _ => 2,
    };
    header[3] = order | u8::saturating_sub(axes, 1) << 1 | if is_empty { EMPTY } else { 0 };
    let bytes = |value: f64| if order == 0 { value.to_be_bytes() } else { value.to_le_bytes() };
    let envelope = (0..usize::from(axes)).flat_map(|axis| [low[axis], high[axis]]).flat_map(bytes);
    Ok(header.into_iter().chain(envelope).chain(wkb::like(wkb, new)).collect())
}
