//! A layer's declared type, which must admit every geometry in it. The standard states it twice: in
//! `gpkg_geometry_columns`, and as the column's SQL type.

use std::collections::BTreeSet;

use rusqlite::Connection;

use super::database::columns;
use super::row::Layer;

/// The type that admits all others.
const ANY: &str = "GEOMETRY";
/// How many mentions of the old type are tried as the column's own.
const MAX_MENTIONS: usize = 64;

/// Whether a column of this type may hold a geometry with this WKB code.
fn admits(declared: &str, code: u32) -> bool {
    let supertypes: &[&str] = match code % 1000 {
        1 => &["POINT"],
        2 => &["LINESTRING", "CURVE"],
        3 => &["POLYGON", "CURVEPOLYGON", "SURFACE"],
        4 => &["MULTIPOINT"],
        5 => &["MULTILINESTRING", "MULTICURVE"],
        6 => &["MULTIPOLYGON", "MULTISURFACE"],
        17 => &["TRIANGLE", "POLYGON", "CURVEPOLYGON", "SURFACE"],
        _ => &[],
    };
    let collections = ["GEOMETRYCOLLECTION", "GEOMCOLLECTION"]
        .iter()
        .filter(|_| (4..=7).contains(&(code % 1000)));
    supertypes
        .iter()
        .chain(collections)
        .chain(&[ANY])
        .any(|name| name.eq_ignore_ascii_case(declared))
}

/// Declares the layer as of any type unless its type admits all of `codes`, and likewise each of its `views`.
/// Returns their names and old types.
///
/// If all its shapes are of the `only` type, and that is a multiple one, it is declared as that instead.
pub(super) fn update(
    database: &Connection,
    layer: &Layer,
    views: &[[String; 2]],
    codes: &BTreeSet<u32>,
    only: Option<u32>,
) -> rusqlite::Result<Vec<(String, String)>> {
    let query = "SELECT table_name, column_name, geometry_type_name FROM gpkg_geometry_columns";
    let layers: Vec<(String, String, String)> =
        database.prepare(query)?.query_map([], |row| row.try_into())?.flatten().collect();
    let new = match only {
        Some(5) => "MULTILINESTRING",
        Some(6) => "MULTIPOLYGON",
        _ => ANY,
    };
    let mut widened = Vec::new();
    for (table, column, declared) in layers {
        let is_own = table == layer.table && column == layer.geometry_column;
        let mut misfits = codes.iter().filter(|&&code| !admits(&declared, code));
        // A view of the layer's centroids reads its shapes too, but shows none of them.
        let may_show = |&code: &u32| is_own || admits(&declared, former_type(code));
        let is_related = is_own || views.iter().any(|[view, _]| *view == table);
        let is_narrowed = is_own && new != ANY && !new.eq_ignore_ascii_case(&declared);
        if is_narrowed || is_related && misfits.any(may_show) {
            // A view may show single shapes from another table too.
            let new = if is_own { new } else { ANY };
            declare(database, [&table, &column], new)?;
            if is_own {
                retype_column(database, layer, &declared, new)?;
            }
            widened.extend((new == ANY).then_some((table, declared)));
        }
    }
    Ok(widened)
}

/// The type that a shape may have had before it was mended: a polygon for a multipolygon, and the other way round.
fn former_type(code: u32) -> u32 {
    match code % 1000 {
        multiple @ 4..=6 => multiple - 3,
        single => single + 3,
    }
}

fn declare(database: &Connection, names: [&str; 2], new: &str) -> rusqlite::Result<()> {
    const ROW: &str = "WHERE table_name = ?1 AND column_name = ?2";
    database.execute(
        &format!("UPDATE gpkg_geometry_columns SET geometry_type_name = '{new}' {ROW}"),
        names,
    )?;
    // GDAL makes Z and M optional beside this type, and pyogrio cannot open a layer where they are not.
    for (axis, ..) in columns(database, "gpkg_geometry_columns")?
        .iter()
        .filter(|(name, ..)| new == ANY && (name == "z" || name == "m"))
    {
        database.execute(
            &format!("UPDATE gpkg_geometry_columns SET {axis} = 2 {ROW} AND {axis} = 1"),
            names,
        )?;
    }
    Ok(())
}

/// SQLite cannot alter a column's type, but allows an edit of the schema's text that leaves the stored rows alone. Rather
/// than parse SQL, this tries each mention of the old type in an empty database, until just that column differs.
fn retype_column(
    database: &Connection,
    layer: &Layer,
    declared: &str,
    new: &str,
) -> rusqlite::Result<()> {
    const ROW: &str = "WHERE type = 'table' AND name = ?1 COLLATE NOCASE";
    let mut wanted = columns(database, &layer.table)?;
    let is_it = |(name, kind, _): &&mut (String, String, i64)| {
        name.eq_ignore_ascii_case(&layer.geometry_column) && kind.eq_ignore_ascii_case(declared)
    };
    let Some((_, kind, _)) = wanted.iter_mut().find(is_it) else { return Ok(()) };
    new.clone_into(kind);
    let old: String = database.query_row(
        &format!("SELECT sql FROM sqlite_master {ROW}"),
        [&layer.table],
        |row| row.get(0),
    )?;
    let gives_wanted = |sql: &String| {
        let made = Connection::open_in_memory()
            .and_then(|trial| trial.execute(sql, []).and_then(|_| columns(&trial, &layer.table)));
        made.is_ok_and(|made| made == wanted)
    };
    let (upper, word) = (old.to_ascii_uppercase(), declared.to_ascii_uppercase());
    let mentions = upper.match_indices(&word).take(MAX_MENTIONS);
    let mut edited = mentions.map(|(at, _)| [&old[..at], new, &old[at + word.len()..]].concat());
    let Some(new) = edited.find(gives_wanted) else { return Ok(()) };
    let version: i64 = database.pragma_query_value(None, "schema_version", |row| row.get(0))?;
    database.pragma_update(None, "writable_schema", true)?;
    database.execute(&format!("UPDATE sqlite_master SET sql = ?2 {ROW}"), [&layer.table, &new])?;
    database.pragma_update(None, "schema_version", version + 1)?;
    database.pragma_update(None, "writable_schema", false)
}
