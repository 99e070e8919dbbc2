//! The SQLite side of a GeoPackage: its layers and their rows, within limits.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use rusqlite::{Connection, ErrorCode, OpenFlags, limits::Limit, types::ValueRef};

use super::row::{Layer, Row};
use crate::Value;
use crate::driver::Frame;
use crate::model::crs::Crs;
use crate::model::error::{Error, ErrorKind, Result, quoted};
use crate::model::limits::too_large;
use crate::model::parsed::layer_attribute;
use crate::shared::encoding;
use crate::shared::input::Piece;
use crate::shared::text::hex;

/// A layer may be a view, and a view may compute for ever. This many million SQLite steps may pass between rows.
const MAX_MILLION_STEPS: u32 = 500;
/// SQLite's limit on a value is never below this, as it holds for the schema and the CRSs too.
const MIN_VALUE_LIMIT: usize = 1 << 20;

pub(super) struct Database {
    pub connection: Connection,
    million_steps: Arc<AtomicU32>,
    max_million_steps: u32,
    limit: usize,
}

/// A column's name, its declared type, and its place in the primary key.
pub(super) type Column = (String, String, i64);

/// None if there is no such table.
pub(super) fn columns(connection: &Connection, table: &str) -> rusqlite::Result<Vec<Column>> {
    let mut describe = connection.prepare("SELECT name, type, pk FROM pragma_table_xinfo(?1)")?;
    describe.query_map([table], |row| row.try_into())?.collect()
}

pub(super) fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// The write-ahead log and the rollback journal of a database, whether they exist or not.
pub(super) fn logs(database: &Path) -> [PathBuf; 2] {
    ["-wal", "-journal"].map(|suffix| beside(database, suffix))
}

pub(super) fn beside(database: &Path, suffix: &str) -> PathBuf {
    [database.as_os_str(), suffix.as_ref()].join(OsStr::new("")).into()
}

fn unreadable(error: rusqlite::Error) -> Error {
    let reason = match error.sqlite_error().map(|error| error.extended_code.get()) {
        Some(rusqlite::ffi::SQLITE_READONLY_ROLLBACK) => {
            "a write to it was cut off; `sqlite3 FILE .tables` undoes that".to_owned()
        }
        Some(rusqlite::ffi::SQLITE_BUSY) => "another program is writing to it".to_owned(),
        _ => error.to_string(),
    };
    Error::malformed(format!("cannot read the GeoPackage: {reason}"))
}

impl Database {
    /// `path` has its links resolved, as a log lies beside the file itself. `limit` is on the bytes of a row.
    pub fn open(path: &Path, limit: usize) -> Result<Self> {
        let escape = |&byte: &u8| {
            if byte.is_ascii_alphanumeric() {
                char::from(byte).into()
            } else {
                format!("%{byte:02x}")
            }
        };
        let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(escape).collect();
        // Unless a log holds changes, `immutable` keeps SQLite from creating files beside the user's.
        let has_log = logs(path).iter().any(|log| log.exists());
        let uri = format!("file:{escaped}?immutable={}", u8::from(!has_log));
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        Self::guard(
            Connection::open_with_flags(uri, flags).map_err(unreadable)?,
            limit,
            MAX_MILLION_STEPS,
        )
        .map_err(unreadable)
    }

    fn guard(
        mut connection: Connection,
        limit: usize,
        max_million_steps: u32,
    ) -> rusqlite::Result<Self> {
        let million_steps = Arc::<AtomicU32>::default();
        let counter = million_steps.clone();
        let is_runaway = move || counter.fetch_add(1, Ordering::Relaxed) >= max_million_steps;
        connection.progress_handler(1_000_000, Some(is_runaway))?;
        // SQLite then refuses a value before it allocates it.
        connection.set_limit(
            Limit::SQLITE_LIMIT_LENGTH,
            limit.max(MIN_VALUE_LIMIT).try_into().unwrap_or(i32::MAX),
        )?;
        connection.execute_batch("PRAGMA trusted_schema = OFF")?;
        Ok(Self { connection, million_steps, max_million_steps, limit })
    }

    fn failure(&self, error: rusqlite::Error) -> Error {
        match error.sqlite_error_code() {
            Some(ErrorCode::OperationInterrupted) => {
                let limit = self.max_million_steps;
                Error::new(
                    ErrorKind::Limit,
                    format!("a row takes more than the limit of {limit} million SQLite steps"),
                )
            }
            Some(ErrorCode::TooBig) => too_large(self.limit),
            _ => unreadable(error),
        }
    }

    fn columns(&self, table: &str) -> rusqlite::Result<Vec<Column>> {
        columns(&self.connection, table)
    }

    pub fn has_table(&self, table: &str) -> Result<bool> {
        Ok(!self.columns(table).map_err(|error| self.failure(error))?.is_empty())
    }

    fn all_layers(&self) -> rusqlite::Result<Vec<Layer>> {
        let query = "SELECT g.table_name, g.column_name, s.*
                     FROM gpkg_geometry_columns g LEFT JOIN gpkg_spatial_ref_sys s ON g.srs_id = s.srs_id
                     ORDER BY g.rowid";
        let layer = |row: &rusqlite::Row<'_>| {
            Ok(Layer {
                table: row.get(0)?,
                geometry_column: row.get(1)?,
                crs: crs_of(row),
                ..Layer::default()
            })
        };
        self.connection.prepare(query)?.query_map([], layer)?.collect()
    }

    pub fn layers(&self, wanted: Option<&str>) -> Result<Vec<Layer>> {
        let mut layers = self.all_layers().map_err(|error| self.failure(error))?;
        let names: Vec<_> = layers.iter().map(|layer| layer.table.clone()).collect();
        layers.retain(|layer| wanted.is_none_or(|wanted| layer.table.eq_ignore_ascii_case(wanted)));
        let attribute = (layers.len() > 1).then(|| self.layer_attribute(&layers));
        match wanted {
            _ if names.is_empty() => Err(Error::unsupported("the GeoPackage has no feature table")),
            Some(wanted) if layers.is_empty() => Err(Error::no_such_layer(wanted, &names)),
            _ => Ok(layers
                .into_iter()
                .enumerate()
                .map(|(number, layer)| Layer {
                    number,
                    key: self.key_of(&layer.table),
                    attribute: attribute.clone(),
                    ..layer
                })
                .collect()),
        }
    }

    fn layer_attribute(&self, layers: &[Layer]) -> Arc<str> {
        let columns =
            layers.iter().flat_map(|layer| self.columns(&layer.table).unwrap_or_default());
        let taken: Vec<_> =
            columns.map(|(name, ..)| name).filter(|name| name.starts_with("layer")).collect();
        layer_attribute(|name| taken.iter().any(|taken| taken == name))
    }

    /// The integer primary key that the standard asks for, or else SQLite's own number for a row.
    fn key_of(&self, table: &str) -> Option<String> {
        let query = "SELECT NOT wr FROM pragma_table_list(?1) WHERE type = 'table'";
        let has_row_id = self.connection.query_row(query, [table], |row| row.get(0)).ok()?;
        let columns = self.columns(table).ok()?;
        let keys: Vec<_> = columns.iter().filter(|&&(.., key)| key > 0).collect();
        let is_free =
            |name: &&str| !columns.iter().any(|(taken, ..)| taken.eq_ignore_ascii_case(name));
        match keys[..] {
            [(name, declared, _)] if declared.eq_ignore_ascii_case("INTEGER") => Some(name.clone()),
            _ => ["rowid", "_rowid_"]
                .into_iter()
                .filter(|_| has_row_id)
                .find(is_free)
                .map(str::to_owned),
        }
    }

    /// Passes each row to `send`, until that returns false.
    pub fn send_rows(&self, layer: Arc<Layer>, send: impl Fn(Frame) -> bool) -> Result<()> {
        let failure =
            |error| self.failure(error).within(&format!("table {}", quoted(&layer.table)));
        let described = self.columns(&layer.table).map_err(failure)?;
        // A view has no key, and its first column stands in if that is of integers.
        let id = described.iter().position(|&(.., key)| key == 1).or_else(|| {
            described
                .first()
                .filter(|(_, declared, _)| declared.eq_ignore_ascii_case("INTEGER"))
                .map(|_| 0)
        });
        let names: Vec<Arc<str>> =
            described.iter().map(|(name, ..)| name.as_str().into()).collect();
        let is_geometry = |name: &Arc<str>| name.eq_ignore_ascii_case(&layer.geometry_column);
        let missing = || rusqlite::Error::InvalidColumnName(layer.geometry_column.clone());
        let geometry = names.iter().position(is_geometry).ok_or_else(|| failure(missing()))?;
        let list = names.iter().map(|name| identifier(name)).collect::<Vec<_>>().join(",");
        // Through an index the rows would come in another order.
        let key = layer.key.as_deref().map_or_else(|| "NULL".to_owned(), identifier);
        let query = format!("SELECT {list},{key} FROM {} NOT INDEXED", identifier(&layer.table));
        let mut statement = self.connection.prepare(&query).map_err(failure)?;

        let mut rows = statement.query([]).map_err(failure)?;
        while let Some(found) = rows.next().map_err(failure)? {
            self.million_steps.store(0, Ordering::Relaxed);
            let key = found.get(names.len()).ok();
            let mut row =
                Row { layer: layer.clone(), key, id: None, attributes: Vec::new(), is_null: false };
            let (mut bytes, mut size) = (Vec::new(), 0);
            for (column, (_, declared, _)) in described.iter().enumerate() {
                let cell = found.get_ref(column).map_err(failure)?;
                size += cell.as_bytes().map_or(0, <[u8]>::len);
                match cell {
                    _ if size > self.limit => return Err(too_large(self.limit)),
                    ValueRef::Blob(blob) if column == geometry => bytes = blob.to_vec(),
                    cell if column == geometry => row.is_null = cell == ValueRef::Null,
                    cell if Some(column) == id => row.id = Some(value(cell, declared)),
                    cell => row.attributes.push((names[column].clone(), value(cell, declared))),
                }
            }
            if !send(Frame { piece: Piece::unplaced(bytes), parser: Arc::new(row) }) {
                break;
            }
        }
        Ok(())
    }
}

/// From a row of `gpkg_spatial_ref_sys`. An extension keeps WKT2 in a column of its own.
fn crs_of(row: &rusqlite::Row<'_>) -> Option<Crs> {
    let text = |column| row.get::<_, String>(column).unwrap_or_default();
    if text("organization").eq_ignore_ascii_case("EPSG")
        && let Some(crs) = row.get("organization_coordsys_id").ok().and_then(Crs::from_srid)
    {
        return Some(crs);
    }
    let definition = ["definition", "definition_12_063"]
        .map(text)
        .into_iter()
        .find(|text| text.contains('['))?;
    // The standard has two ids for "undefined", and GDAL a placeholder of its own.
    let is_undefined = matches!(row.get("srs_id"), Ok(0 | -1))
        || definition.starts_with(r#"LOCAL_CS["Undefined SRS""#);
    (!is_undefined).then(|| Crs::from_definition(&definition))
}

fn value(cell: ValueRef<'_>, declared_type: &str) -> Value {
    match cell {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(flag @ (0 | 1)) if declared_type.eq_ignore_ascii_case("BOOLEAN") => {
            Value::Bool(flag == 1)
        }
        ValueRef::Integer(integer) => Value::Number(integer.to_string()),
        ValueRef::Real(real) => Value::of_float(real),
        ValueRef::Text(text) => Value::Text(encoding::utf8_or_legacy(text).into_owned()),
        ValueRef::Blob(blob) => Value::Text(hex(blob)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_view_that_never_ends_is_stopped_but_a_long_one_is_not() {
        let connection = Connection::open_in_memory().unwrap();
        let views = "CREATE VIEW numbers AS WITH RECURSIVE r(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM r) SELECT x FROM r;
            CREATE VIEW endless AS SELECT NULL geom FROM numbers WHERE x < 0;
            CREATE VIEW long AS SELECT NULL geom FROM numbers WHERE x % 50000 = 0 LIMIT 20;";
        connection.execute_batch(views).unwrap();
        let database = Database::guard(connection, 100, 3).unwrap();
        let read = |table: &str| {
            let layer =
                Layer { table: table.into(), geometry_column: "geom".into(), ..Layer::default() };
            database.send_rows(Arc::new(layer), |_| true)
        };
        read("long").unwrap();
        let error = read("endless").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains("limit of 3 million SQLite steps"), "{error}");
    }
}
