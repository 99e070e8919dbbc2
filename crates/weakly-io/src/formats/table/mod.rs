//! CSV and TSV: a feature is a row with a geometry, or a run of rows with x and y.

mod cells;
mod columns;
mod content;
mod frames;
mod layout;
mod rows;
mod write;

use std::sync::Arc;

use columns::{Columns, PointColumns, Table};

use super::wkt;
use crate::driver::{Claim, Dataset, Driver, Layout, Opened, Probe, Source};
use crate::model::error::Result;
use crate::{Format, ReadOptions};

pub(super) const CSV: Driver = Driver {
    extensions: &["csv"],
    claim: |probe| if probe.suggested == Some(Format::Tsv) { None } else { claim(probe) },
    writing: Some(write::writing::<b','>()),
    ..Driver::new("csv", open)
};

pub(super) const TSV: Driver = Driver {
    extensions: &["tsv", "tab"],
    claim: |probe| if probe.suggested == Some(Format::Tsv) { claim(probe) } else { None },
    writing: Some(write::writing::<b'\t'>()),
    ..Driver::new("tsv", open)
};

fn claim(probe: &Probe<'_>) -> Option<Claim> {
    let is_left_open = probe.options.geometry_column.is_none() && probe.options.delimiter.is_none();
    let claim = match (probe.suggested, probe.first_line()) {
        (Some(Format::Csv | Format::Tsv), _) => Claim::Confirmed,
        (_, [b'{' | b'[' | 0x1e, ..]) => return None,
        _ if probe.is_named_wkt() => return None,
        (_, line) if is_left_open && (wkt::are_side_by_side(line) || wkt::are_arguments(line)) => {
            return None;
        }
        _ => Claim::Header,
    };
    is_recognised(probe.head, probe.options).then_some(claim)
}

fn is_recognised(head: &[u8], options: &ReadOptions) -> bool {
    let is_described = [&options.geometry_column, &options.x_column, &options.y_column]
        .iter()
        .any(|name| name.is_some());
    // `x y` above a bare list is only a caption, and blank lines there still part curves.
    let is_bare_list = |table: &Table| match &table.columns {
        Columns::Points(points @ PointColumns { x: 0, y: 1, .. }) if points.parts.is_empty() => {
            table.delimiter == b' ' && (0..table.names.len()).all(|column| points.contains(column))
        }
        _ => false,
    };
    is_described || layout::detect(head, options).is_ok_and(|layout| !is_bare_list(&layout.table))
}

fn open(Source { input, format: named, options, warnings, .. }: Source<'_>) -> Result<Opened> {
    let layout = layout::detect(input.head()?, options)?;
    warnings.extend(layout.warnings);
    if layout.data_start > 0 {
        input.is_legacy_text(layout.data_start);
        input.skip_line(layout.data_start)?;
    }
    let mut table = layout.table;
    if table.names.len() == 1 && named == Format::Tsv {
        table.delimiter = b'\t';
    }
    let table = Arc::new(table);
    let format = if table.delimiter == b'\t' { Format::Tsv } else { Format::Csv };
    // Rows of points are written as WKT.
    let layout = matches!(table.columns, Columns::Geometry(_)).then(|| Layout::lines(input));
    Ok((Box::new(frames::Rows::new(table)), Dataset { layout, ..Dataset::new(format) }))
}
