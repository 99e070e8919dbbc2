//! New geometries in a GeoPackage or in a copy of it, in one transaction.
//!
//! The edits wait in a temporary database until the reader has ended. The file's triggers are kept but not run, since
//! they may change other data or call functions that only their author's program has. So what the standard's own
//! triggers do to the R-tree is done here.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rusqlite::backup::{Backup, StepResult};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, params};

use super::database::{Database, columns, identifier, logs};
use super::declared;
use super::row::Layer;
use crate::driver::{Census, Edit, Notes, Original, Patcher, Summary};
use crate::model::error::quoted;
use crate::model::extent::Extent;
use crate::shared::output::Output;
use crate::shared::source_file::{SourceFile, Stamp, changed_meanwhile, stamp};

/// How long another program may take to let go of a lock.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(Debug)]
pub(super) struct Package {
    pub file: SourceFile,
    /// Of the write-ahead log, where a change shows first.
    log: Stamp,
    layers: Vec<Arc<Layer>>,
}

fn failure(error: rusqlite::Error) -> io::Error {
    io::Error::other(match is_busy(&error) {
        true => {
            "another program is writing to the GeoPackage, or has it locked; close it there first"
                .to_owned()
        }
        false => format!("cannot write the GeoPackage: {error}"),
    })
}

fn is_busy(error: &rusqlite::Error) -> bool {
    matches!(error.sqlite_error_code(), Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked))
}

/// A connection that holds the lock for writing.
fn locked(path: &Path, leaves_log: bool) -> rusqlite::Result<Connection> {
    let database = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    database.busy_timeout(PATIENCE)?;
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, leaves_log)?;
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false)?;
    database
        .execute_batch("PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE")?;
    Ok(database)
}

/// It changes no file. One that is read-only or no database has no writer.
fn ensure_no_writer(path: &Path) -> io::Result<()> {
    locked(path, logs(path)[0].exists())
        .err()
        .filter(is_busy)
        .map_or(Ok(()), |error| Err(failure(error)))
}

impl Package {
    pub fn new(file: SourceFile, layers: Vec<Arc<Layer>>) -> Self {
        Self { log: stamp(&logs(file.path())[0]), file, layers }
    }

    fn ensure_unchanged(&self) -> io::Result<()> {
        if stamp(&logs(self.file.path())[0]) == self.log {
            self.file.ensure_unchanged()
        } else {
            Err(changed_meanwhile())
        }
    }

    /// SQLite's own copy includes what is still in a log.
    fn copy_to(&self, path: &Path) -> io::Result<()> {
        let source = Database::open(self.file.path(), usize::MAX)?.connection;
        let mut copy = Connection::open(path).map_err(failure)?;
        copy.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
            .map_err(failure)?;
        match Backup::new(&source, &mut copy).and_then(|backup| backup.step(-1)).map_err(failure)? {
            StepResult::Done => Ok(()),
            _ => Err(changed_meanwhile()),
        }
    }
}

impl Original for Arc<Package> {
    fn patcher(&self, output: &mut Output) -> io::Result<Box<dyn Patcher>> {
        ensure_no_writer(self.file.path())?;
        let target = output.target();
        if target.is_file() && target != self.file.path() {
            // The old database's log would be applied to the new one.
            if let Some(log) = logs(target).into_iter().find(|log| log.exists()) {
                return Err(io::Error::other(format!(
                    "{} shows that another program has the output open",
                    log.display()
                )));
            }
            ensure_no_writer(target)?;
        }
        let waiting = Connection::open("").map_err(failure)?;
        let schema = "PRAGMA journal_mode = OFF; BEGIN; CREATE TABLE edits(layer, key, blob, west, south, east, north)";
        waiting.execute_batch(schema).map_err(failure)?;
        let layers = self.layers.iter().map(|_| Default::default()).collect();
        Ok(Box::new(Update { package: self.clone(), waiting, layers }))
    }
}

struct Update {
    package: Arc<Package>,
    waiting: Connection,
    /// For each layer, all of its features and the changed ones.
    layers: Vec<[Census; 2]>,
}

impl Patcher for Update {
    fn edit(&mut self, edit: Edit) -> io::Result<()> {
        let [all, changed] = &mut self.layers[edit.address.part];
        all.add(&edit);
        let (Some(blob), Summary::Shape(extent, _)) = (&edit.new, edit.summary) else {
            return Ok(());
        };
        changed.add(&edit);
        let [west, south, east, north] =
            [0, 1, 2, 3].map(|side| extent.to_flat().map(|sides| sides[side]));
        let row =
            params![edit.address.part as i64, edit.address.item, blob, west, south, east, north];
        let insert = self.waiting.prepare_cached("INSERT INTO edits VALUES (?, ?, ?, ?, ?, ?, ?)");
        insert.and_then(|mut insert| insert.execute(row)).map(drop).map_err(failure)
    }

    fn finish(self: Box<Self>, output: &mut Output, _: &mut Notes) -> io::Result<()> {
        let (package, target) = (&self.package, output.target().to_owned());
        let is_in_place = target == package.file.path();
        if !is_in_place {
            package.copy_to(output.temporary_path())?;
        }
        let database = locked(if is_in_place { &target } else { output.temporary_path() }, false)
            .map_err(failure)?;
        package.ensure_unchanged()?;
        self.update_rows(&database).map_err(failure)?;
        for (layer, [all, changed]) in
            package.layers.iter().zip(&self.layers).filter(|(_, [all, _])| all.is_changed)
        {
            update_contents(&database, layer, all).map_err(failure)?;
            if let Some(old) =
                declared::widen(&database, layer, changed.codes.iter().copied()).map_err(failure)?
            {
                let (table, old) = (quoted(&layer.table), quoted(old));
                output.notices.push(format!(
                    "{table} is now declared as GEOMETRY, as not every shape in it is a {old}"
                ));
            }
        }
        let commit = move || database.execute_batch("COMMIT").map_err(failure);
        if is_in_place {
            output.commit_by(commit);
            return Ok(());
        }
        commit()
    }
}

impl Update {
    fn update_rows(&self, database: &Connection) -> rusqlite::Result<()> {
        let mut edits = self.waiting.prepare("SELECT * FROM edits")?;
        let (mut edits, mut statements) = (edits.query([])?, None);
        while let Some(edit) = edits.next()? {
            let (number, key): (i64, i64) = (edit.get(0)?, edit.get(1)?);
            if statements.as_ref().is_none_or(|(current, _)| *current != number) {
                statements = Some((
                    number,
                    Statements::new(database, &self.package.layers[number as usize])?,
                ));
            }
            let Some((_, Statements { update, index })) = &mut statements else { continue };
            update.execute(params![key, edit.get_ref(2)?.as_blob()?])?;
            let Some([delete, insert]) = index else { continue };
            delete.execute([key])?;
            if let Some(west) = edit.get::<_, Option<f64>>(3)? {
                let [south, east, north] = [4, 5, 6].map(|column| edit.get::<_, f64>(column));
                insert.execute(params![key, west, east?, south?, north?])?;
            }
        }
        Ok(())
    }
}

struct Statements<'a> {
    update: rusqlite::Statement<'a>,
    /// To take a row out of the R-tree, and to put it in.
    index: Option<[rusqlite::Statement<'a>; 2]>,
}

impl<'a> Statements<'a> {
    fn new(
        database: &'a Connection,
        Layer { table, geometry_column, key, .. }: &Layer,
    ) -> rusqlite::Result<Self> {
        let tree = format!("rtree_{table}_{geometry_column}");
        let has_tree = !columns(database, &tree)?.is_empty();
        let [tree, table, column, key] =
            [&tree, table, geometry_column, key.as_deref().unwrap_or_default()].map(identifier);
        // A table's own rule for conflicts might delete another row.
        let update = database
            .prepare(&format!("UPDATE OR ABORT {table} SET {column} = ?2 WHERE {key} = ?1"))?;
        let index = || -> rusqlite::Result<_> {
            let delete = database.prepare(&format!("DELETE FROM {tree} WHERE id = ?"))?;
            Ok([delete, database.prepare(&format!("INSERT INTO {tree} VALUES (?, ?, ?, ?, ?)"))?])
        };
        Ok(Self { update, index: has_tree.then(index).transpose()? })
    }
}

/// The time of the last change, and the extent if the file states one.
fn update_contents(database: &Connection, layer: &Layer, census: &Census) -> rusqlite::Result<()> {
    const ROW: &str = "WHERE table_name = ?1 COLLATE NOCASE";
    if columns(database, "gpkg_contents")?.is_empty() {
        return Ok(());
    }
    let touch = format!(
        "UPDATE gpkg_contents SET last_change = strftime('%Y-%m-%dT%H:%M:%fZ', 'now') {ROW}"
    );
    database.execute(&touch, [&layer.table])?;
    let query = format!("SELECT min_x, min_y, max_x, max_y FROM gpkg_contents {ROW}");
    let sides = |row: &rusqlite::Row<'_>| Ok(<(f64, f64, f64, f64)>::try_from(row).ok());
    if let Some(old) = database.query_row(&query, [&layer.table], sides).optional()?.flatten()
        && let Some([west, south, east, north]) = census.bounds(Extent::flat(old.into())).to_flat()
    {
        let update = format!(
            "UPDATE gpkg_contents SET (min_x, min_y, max_x, max_y) = (?2, ?3, ?4, ?5) {ROW}"
        );
        database.execute(&update, params![layer.table, west, south, east, north])?;
    }
    Ok(())
}
