//! New geometries in a GeoPackage or in a copy of it, in one transaction.
//!
//! The edits wait in a temporary database until the reader has ended. The file's triggers are kept but not run, since
//! they may change other data or call functions that only their author's program has. So what the standard's own
//! triggers do to the R-tree is done here.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use rusqlite::backup::{Backup, StepResult};
use rusqlite::{Connection, OpenFlags, OptionalExtension, params};

use super::database::{Database, columns, identifier, logs};
use super::row::Layer;
use super::transaction::{Transaction, ensure_no_writer, ensure_vacant, failure};
use super::{declared, views};
use crate::driver::{Census, Edit, Notes, Original, Patcher, Summary};
use crate::model::error::quoted;
use crate::model::extent::Extent;
use crate::shared::output::Output;
use crate::shared::source_file::SourceFile;
use crate::shared::stamp::{Stamp, changed_meanwhile};

#[derive(Debug)]
pub(super) struct Package {
    pub file: SourceFile,
    /// The state of the write-ahead log, where another program's change shows first.
    log: LogStamp,
    layers: Vec<Arc<Layer>>,
}

/// Only what a write changes, since SQLite makes an empty log and sets its owner whenever it opens the database.
type LogStamp = Option<(u64, Option<SystemTime>)>;

fn log_stamp(database: &Path) -> LogStamp {
    let Stamp { length, modified, .. } = Stamp::at(&logs(database)[0]);
    (length > 0).then_some((length, modified))
}

impl Package {
    pub fn new(file: SourceFile, layers: Vec<Arc<Layer>>) -> Self {
        Self { log: log_stamp(file.path()), file, layers }
    }

    fn ensure_unchanged(&self) -> io::Result<()> {
        if log_stamp(self.file.path()) == self.log {
            self.file.ensure_unchanged()
        } else {
            Err(changed_meanwhile())
        }
    }

    /// Whether the output is a database's own file, other than the input's.
    fn is_copied_to(&self, target: &Path) -> bool {
        target != self.file.path() && !target.as_os_str().is_empty()
    }

    /// SQLite's own copy includes what is still in a log.
    fn copy_to(&self, path: &Path) -> io::Result<()> {
        let source = Database::open(self.file.path(), usize::MAX)?.connection;
        let mut copy = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE)
            .map_err(failure)?;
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
        if self.is_copied_to(output.target()) {
            ensure_vacant(output.target())?;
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
        let is_changed = self.layers.iter().any(|[all, _]| all.is_changed);
        if !is_in_place && (is_changed || package.log.is_some()) {
            package.copy_to(output.temporary_path())?;
        } else if !is_in_place {
            // Copy the bytes, since a copy made by SQLite would have other counters in its header.
            io::copy(&mut package.file.open()?, &mut output.file()?)?;
        }
        let database =
            Transaction::begin(if is_in_place { &target } else { output.temporary_path() })?;
        package.ensure_unchanged()?;
        database.run(|database| self.update_rows(database))?;
        for (layer, [all, changed]) in package.layers.iter().zip(&self.layers) {
            let only = all.type_to_declare().filter(|_| layer.key.is_some());
            if !all.is_changed {
                if only.is_some() {
                    database.run(|it| declared::update(it, layer, &[], &changed.codes, only))?;
                }
                continue;
            }
            let views = database.run(|database| views::of(database, layer))?;
            database.run(|database| {
                update_contents(database, &layer.table, |old| all.bounds(old))?;
                // Which rows a view shows is not known, so its extent can only grow.
                let grown = |old: Extent| old.union(changed.bounds(old));
                views.iter().try_for_each(|[view, _]| update_contents(database, view, grown))
            })?;
            for (table, old) in database
                .run(|database| declared::update(database, layer, &views, &changed.codes, only))?
            {
                let (table, old) = (quoted(table), quoted(old));
                output.notices.push(format!(
                    "{table} is now declared as GEOMETRY, as not every shape in it is a {old}"
                ));
            }
        }
        if is_in_place {
            output.commit_by(|| database.commit());
            return Ok(());
        }
        database.commit()?;
        if package.is_copied_to(&target) {
            // Another program may have opened the old output since the first look.
            ensure_vacant(&target)?.into_iter().try_for_each(|path| output.retire(path))?;
        }
        Ok(())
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
    /// The SQL that takes a row out of the R-tree, and that which puts it in.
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
fn update_contents(
    database: &Connection,
    table: &str,
    bounds: impl Fn(Extent) -> Extent,
) -> rusqlite::Result<()> {
    const ROW: &str = "WHERE table_name = ?1 COLLATE NOCASE";
    if columns(database, "gpkg_contents")?.is_empty() {
        return Ok(());
    }
    let touch = format!(
        "UPDATE gpkg_contents SET last_change = strftime('%Y-%m-%dT%H:%M:%fZ', 'now') {ROW}"
    );
    database.execute(&touch, [table])?;
    let query = format!("SELECT min_x, min_y, max_x, max_y FROM gpkg_contents {ROW}");
    let sides = |row: &rusqlite::Row<'_>| Ok(<(f64, f64, f64, f64)>::try_from(row).ok());
    if let Some(old) = database.query_row(&query, [table], sides).optional()?.flatten()
        && let Some([west, south, east, north]) = bounds(Extent::flat(old.into())).to_flat()
    {
        let update = format!(
            "UPDATE gpkg_contents SET (min_x, min_y, max_x, max_y) = (?2, ?3, ?4, ?5) {ROW}"
        );
        database.execute(&update, params![table, west, south, east, north])?;
    }
    Ok(())
}
