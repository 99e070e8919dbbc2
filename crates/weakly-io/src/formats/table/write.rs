//! Rows of CSV and TSV.

use std::collections::HashMap;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use crate::Value;
use crate::driver::{
    Body, Column, Dataset, Encoded, LOST_CRS, LOST_MEMBERS, Notes, Sink, Subject, Writing,
};
use crate::formats::wkt;
use crate::model::crs::Crs;
use crate::model::limits::{MAX_COLUMNS, too_many_columns};
use crate::shared::numbers::is_number;
use crate::shared::spool;
use crate::shared::text::make_unique;

/// The name that GDAL and QGIS take for geometry without being told.
const GEOMETRY_COLUMN: &str = "WKT";

const GUARDED: &str = "text that a spreadsheet would run as a formula got a leading apostrophe; --keep-formulas turns that off";

pub(super) const fn writing<const DELIMITER: u8>() -> Writing {
    Writing {
        encode: encode::<DELIMITER>,
        sink: || Box::new(Spool::new(DELIMITER)),
        implied_crs: None,
    }
}

fn encode<const DELIMITER: u8>(subject: &Subject<'_>) -> Encoded {
    let parsed = subject.parsed;
    // Few programs read EWKT from a table, so it is written only where the input had an SRID in its geometry.
    let srid = subject.crs().and_then(Crs::srid).filter(|_| parsed.has_srid);
    let geometry =
        subject.geometry.map(|geometry| wkt::text(geometry, parsed, srid)).unwrap_or_default();

    let mut is_guarded = false;
    let mut guard = |value: Value| match value {
        Value::Text(text) if is_formula(&text) && !(subject.keeps_formulas || parsed.is_row) => {
            is_guarded = true;
            Value::Text(format!("'{text}"))
        }
        other => other,
    };
    let mut named = vec![(GEOMETRY_COLUMN.to_owned(), Value::Text(geometry))];
    for (index, (name, value)) in subject.attributes().into_iter().enumerate() {
        let padded = parsed.padded.iter().find(|(attribute, _)| *attribute == index);
        let value = padded.map_or(value, |(_, text)| Value::Text(text.clone()));
        named.push((guard(Value::Text(name)).to_string(), guard(value)));
    }
    make_unique(&mut named);
    let mut cells: Vec<_> =
        named.into_iter().map(|(name, value)| (Column::Named(name), value)).collect();
    if let Some(id) = subject.own_id() {
        cells.insert(1, (Column::Id, guard(id.clone())));
    }
    let cells = cells.into_iter().map(|(column, value)| (column, value_cell(&value, DELIMITER)));
    Encoded::new(Body::Cells(cells.collect()))
        .losing(LOST_CRS, subject.crs().is_some() && srid.is_none())
        .losing(LOST_MEMBERS, parsed.has_foreign_members)
        .cautioning(GUARDED, is_guarded)
        .cautioning(wkt::MISSING_ORDINATE, subject.geometry.is_some_and(wkt::has_missing_ordinate))
}

/// Whether a spreadsheet may run the text, perhaps after trimming it. A lone sign, as for "none", does nothing.
pub(super) fn is_formula(text: &str) -> bool {
    let text = text.trim();
    text.starts_with(['=', '+', '-', '@']) && text.len() > 1 && !is_number(text.as_bytes())
}

pub(super) fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Text as one cell. Empty text gets quotes, which tell it from null and keep its row from looking blank.
pub(super) fn cell(text: &str, delimiter: u8) -> String {
    let is_special = |byte| byte == delimiter || matches!(byte, b'"' | b'\n' | b'\r');
    let needs_quotes = text.is_empty() || text.trim_ascii() != text || text.bytes().any(is_special);
    if needs_quotes { in_quotes(text) } else { text.to_owned() }
}

fn value_cell(value: &Value, delimiter: u8) -> String {
    if *value == Value::Null { String::new() } else { cell(&value.to_string(), delimiter) }
}

/// Holds rows in a temporary file until the last one is in, as any feature may bring a new column.
#[derive(Debug)]
struct Spool {
    file: Option<BufWriter<spool::Store>>,
    delimiter: u8,
    columns: HashMap<Column, usize>,
    rows: usize,
}

impl Spool {
    fn new(delimiter: u8) -> Self {
        let columns = HashMap::from([(Column::Named(GEOMETRY_COLUMN.to_owned()), 0)]);
        Self { file: None, delimiter, columns, rows: 0 }
    }

    fn header(&self) -> Vec<String> {
        let others = (2..).map(|number| format!("feature_id_{number}"));
        let mut id_names = ["id", "feature_id"].map(str::to_owned).into_iter().chain(others);
        let id_name =
            id_names.find(|name| !self.columns.contains_key(&Column::Named(name.clone())));
        let mut names = vec![String::new(); self.columns.len()];
        for (column, &number) in &self.columns {
            names[number] = match column {
                Column::Id => id_name.clone().unwrap_or_default(),
                Column::Named(name) => cell(name, self.delimiter),
            };
        }
        names
    }
}

impl Sink for Spool {
    fn write(&mut self, feature: Encoded, _: &mut dyn Write, _: &mut Notes) -> io::Result<()> {
        let Body::Cells(cells) = feature.body else { return Err(Body::misdirected()) };
        let mut row = Vec::new();
        for (name, cell) in cells {
            let next = self.columns.len();
            let column = *self.columns.entry(name).or_insert(next);
            if column >= MAX_COLUMNS {
                return Err(io::Error::other(too_many_columns()));
            }
            row.resize(row.len().max(column + 1), String::new());
            row[column] = cell;
        }
        let text = row.join(&char::from(self.delimiter).to_string());
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(spool::open()?),
        };
        file.write_all(&row.len().to_ne_bytes())?;
        file.write_all(&text.len().to_ne_bytes())?;
        self.rows += 1;
        file.write_all(text.as_bytes())
    }

    fn finish(self: Box<Self>, _: &Dataset, out: &mut dyn Write) -> io::Result<()> {
        let names = self.header();
        writeln!(out, "{}", names.join(&char::from(self.delimiter).to_string()))?;
        let Some(file) = self.file else { return Ok(()) };
        let mut file = BufReader::new(file.into_inner()?);
        file.rewind()?;
        let mut row = Vec::new();
        for _ in 0..self.rows {
            let mut number = || {
                let mut bytes = [0; size_of::<usize>()];
                file.read_exact(&mut bytes).map(|()| usize::from_ne_bytes(bytes))
            };
            let (width, length) = (number()?, number()?);
            row.resize(length, 0);
            file.read_exact(&mut row)?;
            row.extend(std::iter::repeat_n(self.delimiter, names.len() - width).chain([b'\n']));
            out.write_all(&row)?;
        }
        Ok(())
    }
}
