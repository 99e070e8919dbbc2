//! The features in a table's rows.

use std::sync::Arc;

use super::cells::{Cell, split};
use super::columns::{Columns, PointColumns, Table, data_rows, unnamed};
use super::content::{self, is_null};
use super::write;
use crate::driver::{Parse, Patch};
use crate::model::error::{Error, Result, quoted};
use crate::model::limits::{MAX_COLUMNS, too_many_columns};
use crate::model::parsed::Parsed;
use crate::shared::numbers::{Numbers, is_number};
use crate::shared::text::edited;
use crate::{Geometry, Path, Value};

impl Parse for Table {
    fn parse(&self, text: &[u8]) -> Result<Parsed> {
        match &self.columns {
            Columns::Geometry(column) => self.parse_geometry_row(text, *column),
            Columns::Points(points) => self.parse_point_rows(text, points),
        }
    }

    fn patch(&self, row: &[u8], parsed: &Parsed, new: &Geometry) -> Result<Patch> {
        self.patched_row(row, parsed, new).map(Patch::of).ok_or_else(Patch::misdirected)
    }
}

impl Table {
    fn patched_row(&self, row: &[u8], parsed: &Parsed, new: &Geometry) -> Option<String> {
        let Columns::Geometry(column) = self.columns else { return None };
        let cell = split(row, self.delimiter).nth(column)?;
        let text = content::patch(&cell, parsed, new)?;
        let text = if cell.is_quoted {
            write::in_quotes(&text)
        } else if cell.content.starts_with(b"'")
            || text.starts_with('{') && cell.content.starts_with(b"{\"")
        {
            // The cell has its own quotes or braces, and the row may be SQL, in which more quotes would break it.
            text
        } else {
            write::cell(&text, self.delimiter)
        };
        Some(edited(row, vec![(cell.span, text)]))
    }

    fn name(&self, column: usize) -> Arc<str> {
        self.names.get(column).cloned().unwrap_or_else(|| unnamed(column).into())
    }

    fn cells<'a>(&self, row: &'a [u8]) -> Result<Vec<Cell<'a>>> {
        let mut cells: Vec<_> = split(row, self.delimiter).take(MAX_COLUMNS + 1).collect();
        if cells.len() > MAX_COLUMNS {
            return Err(too_many_columns());
        }
        let is_runaway = |cell: &&Cell<'_>| {
            !cell.is_quoted
                && cell.content.starts_with(b"\"")
                && cell.content.iter().any(|byte| b"\n\r".contains(byte))
        };
        if let Some(cell) = cells.iter().find(is_runaway) {
            return Err(Error::malformed("a quote is not closed, and runs on into a later row")
                .at_offset(cell.span.start));
        }
        while cells.len() > self.names.len()
            && cells.last().is_some_and(|cell| cell.content.is_empty())
        {
            cells.pop();
        }
        Ok(cells)
    }

    fn required<'c, 'a>(&self, cells: &'c [Cell<'a>], column: usize) -> Result<&'c Cell<'a>> {
        cells.get(column).ok_or_else(|| {
            let end = cells.last().map_or(0, |cell| cell.span.end);
            Error::malformed(format!(
                "the row ends before its {} column",
                quoted(&*self.name(column))
            ))
            .at_offset(end)
        })
    }

    fn parse_geometry_row(&self, row: &[u8], column: usize) -> Result<Parsed> {
        let cells = self.cells(row)?;
        let cell = self.required(&cells, column)?;
        let mut parsed = content::parse(cell)?;
        let others = (0..cells.len().max(self.names.len())).filter(|&other| other != column);
        self.describe(
            &mut parsed,
            others.map(|other| (other, value(cells.get(other)))).collect(),
            &cells,
        );
        Ok(parsed)
    }

    /// `cells` are those of one of the feature's rows.
    fn describe(&self, parsed: &mut Parsed, values: Vec<(usize, Value)>, cells: &[Cell<'_>]) {
        parsed.is_row = true;
        for (attribute, (column, value)) in values.iter().enumerate() {
            if let (Value::Text(text), Some(Cell { padding: padding @ [_, ..], .. })) =
                (value, cells.get(*column))
                && write::is_formula(text)
            {
                parsed
                    .padded
                    .push((attribute, String::from_utf8_lossy(padding).into_owned() + text));
            }
        }
        let id = values.iter().find(|(column, value)| Some(*column) == self.id && value.is_label());
        (parsed.id, parsed.id_is_attribute) = (id.map(|(_, id)| id.clone()), true);
        parsed.set_attributes(
            values.into_iter().map(|(column, value)| (self.name(column), value)).collect(),
        );
    }

    fn parse_point_rows(&self, text: &[u8], points: &PointColumns) -> Result<Parsed> {
        let mut numbers = Numbers::new(self.decimal_comma);
        let (mut lists, mut previous) = (Vec::<Path>::new(), Vec::new());
        let mut attributes: Vec<_> = (0..self.names.len())
            .filter(|&column| !points.contains(column))
            .map(Runs::new)
            .collect();
        for (start, row) in data_rows(self, text) {
            let cells = self.cells(row)?;
            let (x, y, z, m) = self.vertex(&cells, points, &mut numbers, start)?;
            let starts_part = |&part: &usize| {
                cells.get(part).map(|cell| cell.content)
                    != previous.get(part).map(|cell: &Cell<'_>| cell.content)
            };
            if lists.is_empty() || points.parts.iter().any(starts_part) {
                lists.push(Path::default());
            }
            let last = lists.len() - 1;
            lists[last].push(x, y, z, m);
            attributes.iter_mut().for_each(|runs| runs.push(&cells));
            previous = cells;
        }
        numbers.finish()?;
        let is_lone_point = matches!(&lists[..], [list] if list.coords.len() == 1);
        let mut parsed = Parsed::of(Geometry::PointLists(lists));
        parsed.warnings.extend(is_lone_point.then(|| {
            "this feature is one row; it may be a total, or have a mistyped id".to_owned()
        }));
        self.describe(
            &mut parsed,
            attributes.into_iter().map(Runs::into_attribute).collect(),
            &previous,
        );
        Ok(parsed)
    }

    /// Reads x, y, z and m from the row at offset `start`.
    fn vertex(
        &self,
        cells: &[Cell<'_>],
        points: &PointColumns,
        numbers: &mut Numbers,
        start: usize,
    ) -> Result<Vertex> {
        if self.delimiter == b','
            && cells.iter().skip(self.names.len()).any(|cell| is_number(cell.content))
        {
            let message = "the row has more numbers than the header has names; decimal commas need quotes or semicolons";
            return Err(Error::malformed(message).at_offset(start));
        }
        let mut number = |column, must_be_finite| {
            let cell = self
                .required(cells, column)
                .map_err(|error| error.map_offset(|offset| start + offset))?;
            numbers.read(cell.content.trim_ascii(), start + cell.content_start(), must_be_finite)
        };
        let (x, y) = (number(points.x, true)?, number(points.y, true)?);
        let mut optional = |column: Option<usize>| {
            let filled = column
                .filter(|&column| cells.get(column).is_some_and(|cell| !is_null(cell.content)));
            filled.map(|column| number(column, false)).transpose()
        };
        Ok((x, y, optional(points.z)?, optional(points.m)?))
    }
}

type Vertex = (f64, f64, Option<f64>, Option<f64>);

fn value(cell: Option<&Cell<'_>>) -> Value {
    cell.filter(|cell| cell.is_quoted || !cell.content.is_empty())
        .map_or(Value::Null, |cell| Value::Text(cell.text().into_owned()))
}

/// One column's values over a feature's rows, with how often each repeats.
struct Runs {
    column: usize,
    runs: Vec<(Value, usize)>,
}

impl Runs {
    fn new(column: usize) -> Self {
        Self { column, runs: Vec::new() }
    }

    fn push(&mut self, cells: &[Cell<'_>]) {
        let value = value(cells.get(self.column));
        match self.runs.last_mut() {
            Some((last, count)) if *last == value => *count += 1,
            _ => self.runs.push((value, 1)),
        }
    }

    /// The value if all rows agree, or else an array with one for each row.
    fn into_attribute(mut self) -> (usize, Value) {
        if self.runs.len() <= 1 {
            return (self.column, self.runs.pop().map_or(Value::Null, |(value, _)| value));
        }
        let each: Vec<_> = self
            .runs
            .iter()
            .flat_map(|(value, count)| std::iter::repeat_n(value.to_json(), *count))
            .collect();
        (self.column, Value::Json(format!("[{}]", each.join(","))))
    }
}
