//! The views that show a layer's shapes, and so change with it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rusqlite::Connection;
use rusqlite::hooks::{AuthAction, AuthContext, Authorization};

use super::database::identifier;
use super::row::Layer;

/// Those that are layers themselves, each with its column of geometry.
pub(super) fn of(database: &mut Connection, layer: &Layer) -> rusqlite::Result<Vec<[String; 2]>> {
    let query = "SELECT table_name, column_name FROM gpkg_geometry_columns
                 WHERE table_name COLLATE NOCASE IN (SELECT name FROM sqlite_master WHERE type = 'view')";
    let all: Vec<(String, String)> =
        database.prepare(query)?.query_map([], |row| row.try_into())?.flatten().collect();
    let mut views = Vec::new();
    for (view, column) in all {
        if reads(database, &view, &column, layer)? {
            views.push([view, column]);
        }
    }
    Ok(views)
}

/// Whether selecting a view's column reads the layer's geometry, through however many other views. SQLite tells while it
/// compiles the query, which is never run.
fn reads(
    database: &mut Connection,
    view: &str,
    column: &str,
    layer: &Layer,
) -> rusqlite::Result<bool> {
    let is_read = Arc::<AtomicBool>::default();
    let (flag, table, geometry) =
        (is_read.clone(), layer.table.clone(), layer.geometry_column.clone());
    database.authorizer(Some(move |context: AuthContext<'_>| {
        if let AuthAction::Read { table_name, column_name } = context.action
            && table_name.eq_ignore_ascii_case(&table)
            && column_name.eq_ignore_ascii_case(&geometry)
        {
            flag.store(true, Ordering::Relaxed);
        }
        Authorization::Allow
    }))?;
    // It may fail further on, at a function that only the view's author has.
    drop(database.prepare(&format!("SELECT {} FROM {}", identifier(column), identifier(view))));
    database.authorizer(None::<fn(AuthContext<'_>) -> Authorization>)?;
    Ok(is_read.load(Ordering::Relaxed))
}
