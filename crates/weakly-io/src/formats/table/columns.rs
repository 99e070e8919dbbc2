//! A table's columns, and which of its lines are rows.

use std::cmp::Ordering;
use std::sync::Arc;

use super::cells::{ends_in_quotes, split};
use super::content;
use crate::shared::cursor::{is_comment, lines};
use crate::shared::numbers::is_number;

#[derive(Debug)]
pub(super) struct Table {
    pub delimiter: u8,
    pub has_header: bool,
    pub columns: Columns,
    pub names: Vec<Arc<str>>,
    pub id: Option<usize>,
    pub decimal_comma: bool,
}

#[derive(Debug)]
pub(super) enum Columns {
    Geometry(usize),
    Points(PointColumns),
}

#[derive(Debug)]
pub(super) struct PointColumns {
    pub x: usize,
    pub y: usize,
    pub z: Option<usize>,
    pub m: Option<usize>,
    /// A change in any of these starts the feature's next curve.
    pub parts: Vec<usize>,
}

impl PointColumns {
    pub fn contains(&self, column: usize) -> bool {
        [Some(self.x), Some(self.y), self.z, self.m].contains(&Some(column))
            || self.parts.contains(&column)
    }
}

pub(super) fn unnamed(column: usize) -> String {
    format!("column_{}", column + 1)
}

impl Table {
    /// Whether a line is blank, a comment, a rule, or the count that psql prints last.
    pub fn is_filler(&self, untrimmed: &[u8]) -> bool {
        let line = untrimmed.trim_ascii();
        let is_blank = line
            .iter()
            .all(|&byte| byte == self.delimiter || byte == 0x1a || byte.is_ascii_whitespace());
        let is_count =
            line.starts_with(b"(") && (line.ends_with(b" rows)") || line.ends_with(b" row)"));
        is_blank || is_count || is_comment(line) && !self.is_row(untrimmed)
    }

    /// Whether a line that starts like a comment is a row all the same, with a first cell such as `#12`.
    fn is_row(&self, line: &[u8]) -> bool {
        let holds = |column, wanted: fn(&[u8]) -> bool| {
            split(line, self.delimiter).nth(column).is_some_and(|cell| wanted(cell.content))
        };
        let has_data = match &self.columns {
            &Columns::Geometry(column) => holds(column, content::is_geometry),
            Columns::Points(points) => holds(points.x, is_number) && holds(points.y, is_number),
        };
        // Every line has one cell, and prose has any number of words, so those counts show nothing.
        let counts = self.names.len() > 1 && self.delimiter != b' ';
        let is_rule = self.delimiter == b'|' && line.iter().all(|byte| b"-+|: ".contains(byte));
        let has_the_cells = || match split(line, self.delimiter).count().cmp(&self.names.len()) {
            Ordering::Less => ends_in_quotes(line, self.delimiter, false),
            other => other.is_eq(),
        };
        let fits_column = match self.columns {
            Columns::Geometry(column) => holds(column, content::is_null),
            Columns::Points(_) => false,
        };
        has_data || counts && !is_rule && (self.has_header || fits_column) && has_the_cells()
    }

    pub fn id_of<'a>(&self, row: &'a [u8]) -> &'a [u8] {
        self.id
            .and_then(|column| split(row, self.delimiter).nth(column))
            .map_or(&[], |cell| cell.content.trim_ascii())
    }
}

/// The offset and bytes of each row of data in a framed feature.
pub(super) fn data_rows<'a>(
    table: &Table,
    text: &'a [u8],
) -> impl Iterator<Item = (usize, &'a [u8])> {
    let mut open = None;
    lines(text).filter_map(move |(start, line)| {
        if open.is_none() && table.is_filler(line) {
            return None;
        }
        let in_quotes = ends_in_quotes(line, table.delimiter, open.is_some());
        let row_start = open.take().unwrap_or(start);
        open = in_quotes.then_some(row_start);
        (!in_quotes).then(|| (row_start, &text[row_start..start + line.len()]))
    })
}
