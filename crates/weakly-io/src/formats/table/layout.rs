//! Working out a table's delimiter, header and columns from its first lines.

use super::cells::{Cell, ends_in_quotes, split};
use super::columns::{Columns, PointColumns, Table, unnamed};
use super::content;
use crate::ReadOptions;
use crate::model::error::{Error, Result, quoted};
use crate::model::limits::{MAX_COLUMNS, too_many_columns};
use crate::shared::cursor::{is_comment, lines};
use crate::shared::input::CHUNK;
use crate::shared::numbers::is_number;

/// How many lines may stand above the header.
const MAX_TITLE_LINES: usize = 50;
/// How many rows are looked at to confirm a header.
const SAMPLE_ROWS: usize = 500;

const GEOMETRY: &[&str] = &[
    "wkt",
    "geometry",
    "geom",
    "thegeom",
    "wkb",
    "ewkt",
    "ewkb",
    "wktgeom",
    "geomwkt",
    "geometrywkt",
    "wkbgeometry",
    "shape",
    "geog",
    "geography",
    "stastext",
    "stasewkt",
    "geojson",
    "stasgeojson",
    "geoshape",
];
const X: &[&str] =
    &["x", "lon", "lng", "long", "longitude", "easting", "east", "xcoord", "coordx", "pointx"];
const Y: &[&str] = &["y", "lat", "latitude", "northing", "north", "ycoord", "coordy", "pointy"];
const ID: &[&str] = &[
    "id",
    "fid",
    "featureid",
    "polygonid",
    "polyid",
    "shapeid",
    "origfid",
    "objectid",
    "gid",
    "lineid",
    "pathid",
    "trackid",
    "curveid",
    "polygon",
    "feature",
    "shape",
    "curve",
    "group",
    "name",
    "label",
    "index",
];
const PART: &[&str] =
    &["part", "partid", "vertexpart", "ring", "ringid", "vertexpartring", "piece", "subgroup"];

/// A table, and the offset of its first row of data.
pub(super) struct Layout {
    pub table: Table,
    pub data_start: usize,
    pub warnings: Vec<String>,
}

struct Row<'a> {
    start: usize,
    end: usize,
    cells: Vec<Cell<'a>>,
}

impl Row<'_> {
    fn content(&self, column: usize) -> &[u8] {
        self.cells.get(column).map_or(&[], |cell| cell.content.trim_ascii())
    }

    fn has_geometry(&self, column: usize) -> bool {
        content::is_geometry(self.content(column))
    }

    fn has_any_geometry(&self) -> bool {
        (0..self.cells.len()).any(|column| self.has_geometry(column))
    }

    fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.content.is_empty()).map_or(0, |last| last + 1)
    }
}

/// A comment in words, unlike a row or a header that starts with `#12` or `#id`.
fn is_remark(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    is_comment(line)
        && line.iter().find(|byte| !b"#/-".contains(byte)).is_none_or(|&byte| byte == b' ')
}

fn rows(head: &[u8], delimiter: u8) -> Vec<Row<'_>> {
    let (mut rows, mut open) = (Vec::new(), None);
    for (start, line) in lines(head) {
        let end = start + line.len();
        let in_quotes =
            (open.is_some() || !is_remark(line)) && ends_in_quotes(line, delimiter, open.is_some());
        let start = open.take().unwrap_or(start);
        if in_quotes && head[end..].trim_ascii() != b"" {
            open = Some(start);
            continue;
        }
        let mut row = Row { start, end, cells: split(&head[start..end], delimiter).collect() };
        // NumPy and gnuplot write a header as `# x y`.
        if delimiter == b' ' && row.content(0) == b"#" {
            row.cells.remove(0);
        }
        rows.extend(Some(row).filter(|row| row.width() > 0));
        if rows.len() == SAMPLE_ROWS {
            break;
        }
    }
    rows
}

/// Lower case, without punctuation or a unit in brackets: `Easting (m)` is `easting`. `shape=` is no name.
fn simplified(name: &str) -> String {
    name.trim_start_matches('[')
        .split(['(', '['])
        .next()
        .unwrap_or(name)
        .chars()
        .filter(|&c| c.is_alphanumeric() || c == '=')
        .flat_map(char::to_lowercase)
        .collect()
}

pub(super) fn detect(head: &[u8], options: &ReadOptions) -> Result<Layout> {
    let delimiters = match options.delimiter {
        None => vec![b'\t', b';', b',', b'|', b' '],
        Some(delimiter) if delimiter.is_ascii() && !matches!(delimiter, '"' | '\n' | '\r') => {
            vec![delimiter as u8]
        }
        Some(_) => {
            return Err(Error::unsupported(
                "--delimiter takes one ASCII character other than a quote",
            ));
        }
    };
    let mut best: Option<((bool, bool, usize), Layout)> = None;
    for delimiter in delimiters {
        let rows = rows(head, delimiter);
        let sample = |header, data| Sample::new(head, delimiter, header, data, options).layout();
        // Nothing below the first row with a geometry can be the header, since no data may be skipped.
        let first_geometry = rows.iter().position(Row::has_any_geometry);
        let candidates = first_geometry.unwrap_or(rows.len()).min(MAX_TITLE_LINES);
        let is_cut_off = |row: &Row<'_>| row.end == head.len() && head.len() >= CHUNK;
        let with_header = (0..candidates)
            .filter(|&i| !is_cut_off(&rows[i]))
            .filter_map(|i| sample(Some(&rows[i]), &rows[i + 1..]));
        let found = with_header
            .max_by_key(|(score, layout)| (*score, std::cmp::Reverse(layout.data_start)));
        if let Some((score, layout)) = found.or_else(|| sample(None, &rows[..]))
            && best.as_ref().is_none_or(|(best, _)| score > *best)
        {
            best = Some((score, layout));
        }
    }
    let (_, layout) = best.ok_or_else(|| not_found(head, options))?;
    if layout.table.names.len() > MAX_COLUMNS { Err(too_many_columns()) } else { Ok(layout) }
}

fn not_found(head: &[u8], options: &ReadOptions) -> Error {
    let first = lines(head)
        .map(|(_, line)| line.trim_ascii())
        .find(|line| !line.is_empty() && !is_comment(line));
    let Some(first) = first else { return Error::malformed("the file is empty") };
    let chosen =
        [&options.geometry_column, &options.x_column, &options.y_column, &options.id_column];
    let chosen: Vec<_> = chosen.into_iter().flatten().map(quoted).collect();
    let wanted = if chosen.is_empty() {
        "a column of geometry, or of x and y".to_owned()
    } else {
        format!("coordinates and {}", chosen.join(" and "))
    };
    Error::ambiguous(format!(
        "found no header with {wanted} within the limit of {MAX_TITLE_LINES} rows and {} KiB (the first line is {}); \
         use --geometry-column, or --x-column and --y-column, and if need be --delimiter",
        CHUNK >> 10,
        quoted(first)
    ))
}

/// One guess at the header, with the rows below it.
struct Sample<'a> {
    head: &'a [u8],
    delimiter: u8,
    header: Option<&'a Row<'a>>,
    names: Vec<String>,
    simple_names: Vec<String>,
    data: Vec<&'a Row<'a>>,
    options: &'a ReadOptions,
}

impl<'a> Sample<'a> {
    fn new(
        head: &'a [u8],
        delimiter: u8,
        header: Option<&'a Row<'a>>,
        rows: &'a [Row<'a>],
        options: &'a ReadOptions,
    ) -> Self {
        let is_data = |row: &&Row<'_>| {
            let has_the_cells = delimiter != b' '
                && header.is_some_and(|header| header.cells.len() == row.cells.len());
            !is_comment(head[row.start..row.end].trim_ascii())
                || has_the_cells
                || row.has_any_geometry() && !row.has_geometry(0)
        };
        let data: Vec<_> = rows.iter().filter(is_data).collect();
        let width = header.or(data.first().copied()).map_or(0, |row| row.cells.len());
        let name = |column: usize| {
            let name = header.map(|row| row.cells[column].text().trim().to_owned());
            name.filter(|name| !name.is_empty()).unwrap_or_else(|| unnamed(column))
        };
        let mut names: Vec<_> = (0..width).map(name).collect();
        // pandas and R print a column of row labels, and leave its place in the header blank.
        let is_indented = header.is_some_and(|row| head[row.start] == b' ');
        if delimiter == b' '
            && is_indented
            && data.first().is_some_and(|row| row.cells.len() == width + 1)
        {
            names.insert(0, "index".to_owned());
        }
        let simple_names = names.iter().map(|name| simplified(name)).collect();
        Self { head, delimiter, header, names, simple_names, data, options }
    }

    /// The columns with any of these names, in the order of the names.
    fn named(&self, known: &'static [&str]) -> impl Iterator<Item = usize> {
        known.iter().flat_map(move |known| {
            (0..self.names.len()).filter(move |&column| self.simple_names[column] == *known)
        })
    }

    fn chosen(&self, choice: &str) -> Option<usize> {
        let by_name = |same: fn(&str, &str) -> bool| {
            self.names.iter().position(|name| same(name, choice.trim()))
        };
        let by_number = || {
            choice.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < self.names.len())
        };
        by_name(|a, b| a == b)
            .or_else(|| by_name(|a, b| a.to_lowercase() == b.to_lowercase()))
            .or_else(by_number)
    }

    /// The layout, if this guess works, and a score by which better guesses are greater.
    fn layout(&self) -> Option<((bool, bool, usize), Layout)> {
        let options = self.options;
        let mut warnings = Vec::new();
        let id = match &options.id_column {
            Some(choice) => Some(self.chosen(choice)?),
            None => None,
        };
        let wants_points = options.x_column.is_some() || options.y_column.is_some();
        let confirmed = if wants_points { None } else { self.geometry_column(&mut warnings) };
        let (columns, id) = if let Some(column) = confirmed {
            (Columns::Geometry(column), id)
        } else if options.geometry_column.is_some() {
            return None;
        } else if let Some(points) = self.point_columns() {
            let id = id.or_else(|| self.grouping_column(&points, &mut warnings));
            (Columns::Points(points), id)
        } else {
            // The header alone decides when the first rows are all empty or malformed.
            let sampled = self.data.iter().any(|row| row.has_any_geometry());
            (
                Columns::Geometry(
                    self.named(GEOMETRY)
                        .next()
                        .filter(|_| !wants_points && !sampled && self.delimiter != b' ')?,
                ),
                id,
            )
        };
        let (is_named, is_confirmed) = match &columns {
            Columns::Geometry(column) => {
                (self.named(GEOMETRY).any(|named| named == *column), confirmed.is_some())
            }
            Columns::Points(_) => (true, true),
        };
        if matches!(columns, Columns::Geometry(column) if !is_named && !self.fits_data(column))
            || self.is_prose()
        {
            return None;
        }
        let data_start = self.header.map_or(0, |row| row.end);
        let table = Table {
            // A single column shows no delimiter, and a comma is the usual one.
            delimiter: if self.names.len() == 1 {
                options.delimiter.map_or(b',', |_| self.delimiter)
            } else {
                self.delimiter
            },
            has_header: self.header.is_some(),
            names: self.names.iter().map(|name| name.as_str().into()).collect(),
            columns,
            id,
            decimal_comma: options.decimal_comma || self.delimiter == b';',
        };
        Some(((is_confirmed, is_named, self.names.len()), Layout { table, data_start, warnings }))
    }

    /// A comment or a title may use a column's name, so there a header must match the data cell for cell.
    fn is_prose(&self) -> bool {
        let Some(header) = self.header else { return false };
        let is_comment = is_comment(self.head[header.start..].trim_ascii_start());
        let matches_data = self.data.first().is_some_and(|row| row.cells.len() == self.names.len())
            && self.names.len() > 1;
        (is_comment || self.delimiter == b' ' && self.options.delimiter.is_none()) && !matches_data
    }

    /// Without a telling name, a table needs two columns: a lone one is just a list of geometries.
    fn fits_data(&self, column: usize) -> bool {
        let ReadOptions { format, delimiter, geometry_column, .. } = self.options;
        let mut rows = self.data.iter().filter(|row| row.has_any_geometry());
        // A first row whose geometry is missing or malformed must not pass for the header.
        let is_data = |row: &Row<'_>| {
            content::is_null(row.content(column)) || row.content(column).ends_with(b"))")
        };
        // Indenting by tabs does not make a table.
        let is_filled =
            |row: &&Row<'_>| row.cells.iter().filter(|cell| !cell.content.is_empty()).count() >= 2;
        let has_cells = format.is_some() || self.header.iter().chain(&self.data).any(is_filled);
        let fits = has_cells
            && match (self.header, rows.next()) {
                (_, None) => false,
                (Some(header), Some(row)) => {
                    row.width() >= 2 && header.width() >= 2 && !is_data(header)
                }
                (None, Some(row)) => {
                    format.is_some()
                        || row.width() >= 2 && rows.next().is_none_or(|next| next.cells.len() >= 2)
                }
            };
        let is_comment = self.header.is_some_and(|row| is_remark(&self.head[row.start..row.end]));
        geometry_column.is_some()
            || fits && !is_comment && (self.delimiter != b' ' || delimiter.is_some())
    }

    fn geometry_column(&self, warnings: &mut Vec<String>) -> Option<usize> {
        if let Some(choice) = &self.options.geometry_column {
            return self.chosen(choice);
        }
        let has_geometry = |&column: &usize| self.data.iter().any(|row| row.has_geometry(column));
        // Points have nothing to judge, so any other column is the likelier.
        let has_curves = |&column: &usize| {
            self.data
                .iter()
                .any(|row| row.has_geometry(column) && !content::is_point(row.content(column)))
        };
        let others = (0..self.names.len()).filter(has_curves).chain(0..self.names.len());
        let column = self.named(GEOMETRY).chain(others).find(has_geometry)?;
        if (0..self.names.len()).filter(has_geometry).count() > 1 {
            let name = quoted(&self.names[column]);
            warnings.push(format!("several columns hold geometry, and {name} was read; --geometry-column chooses another"));
        }
        Some(column)
    }

    fn point_columns(&self) -> Option<PointColumns> {
        let column = |choice: &Option<String>, known| match choice {
            Some(choice) => self.chosen(choice),
            None => self.named(known).next(),
        };
        let (x, y) = (column(&self.options.x_column, X)?, column(&self.options.y_column, Y)?);
        let has_number = |row: &Row<'_>| is_number(row.content(x)) || is_number(row.content(y));
        // With columns chosen by number, only its text shows a header to be one.
        let is_plausible = !self.header.is_some_and(has_number)
            && (self.data.is_empty() || self.data.iter().take(3).any(|row| has_number(row)));
        let other = |known| self.named(known).filter(move |&column| column != x && column != y);
        is_plausible.then(|| PointColumns {
            x,
            y,
            z: other(&["z"]).next(),
            m: other(&["m"]).next(),
            parts: other(PART).collect(),
        })
    }

    /// The column that groups points. One that differs on every row numbers the points instead.
    fn grouping_column(&self, points: &PointColumns, warnings: &mut Vec<String>) -> Option<usize> {
        let pairs = || self.data.windows(2).map(|pair| (pair[0], pair[1]));
        let repeats = |column| {
            pairs().any(|(a, b)| {
                !a.content(column).is_empty() && a.content(column) == b.content(column)
            })
        };
        let found = self.named(ID).find(|&column| repeats(column));
        let unused = (0..self.names.len()).find(|&column| !points.contains(column));
        if let (None, Some(column)) = (found, self.named(ID).next().or(unused)) {
            let name = quoted(&self.names[column]);
            warnings.push(format!("all rows were read as one feature; use --id-column if a column such as {name} groups them"));
        }
        found
    }
}
