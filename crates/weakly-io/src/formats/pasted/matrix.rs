//! R's matrices, which it fills by columns unless told otherwise.

use std::ops::Range;

use super::node::{Kind, Node};
use crate::Path;
use crate::model::error::{Error, Result};
use crate::shared::cursor::{Cursor, closing_parenthesis};
use crate::shared::text::push_number;

/// The arguments of `matrix` that follow its numbers.
#[derive(Default)]
pub(super) struct Dimensions {
    rows: Option<usize>,
    columns: Option<usize>,
    by_row: bool,
}

impl Dimensions {
    /// Reads up to and past the call's closing parenthesis.
    pub fn parse(cursor: &mut Cursor<'_>) -> Result<Self> {
        if let Some(dimensions) = Self::parse_dim(cursor)? {
            return Ok(dimensions);
        }
        let mut arguments = Vec::new();
        while cursor.eat(b',') {
            cursor.skip_space();
            if cursor.rest().starts_with(b"dimnames") {
                let message = "`dimnames` is not read; leave it out, and put x before y";
                return Err(Error::unsupported(message).at_offset(cursor.position));
            } else if arguments.len() == 3 {
                break;
            }
            let mut ahead = cursor.clone();
            let name = Some(ahead.word()).filter(|_| ahead.eat(b'='));
            if name.is_some() {
                ahead.skip_space();
                *cursor = ahead;
            }
            arguments.push((name, cursor.position, cursor.word_with_digits()));
        }
        cursor.expect(b')', "`)` after `nrow`, `ncol` and `byrow`")?;
        // Names may be shortened, and arguments with none take the places that are left.
        arguments.sort_by_key(|(name, ..)| name.is_none());
        let (mut found, mut left) = (Self::default(), vec!["nrow", "ncol", "byrow"]);
        for (name, at, value) in arguments {
            let fits = |known: &&str| known.as_bytes().starts_with(name.unwrap_or_default());
            let unexpected = |what| cursor.at(at).expected(what);
            let place = left.iter().position(fits);
            let count = || count(value).ok_or_else(|| unexpected("a count"));
            match (place.map(|place| left.remove(place)), value) {
                (Some("nrow"), _) => found.rows = Some(count()?),
                (Some("ncol"), _) => found.columns = Some(count()?),
                (Some(_), b"TRUE" | b"T") => found.by_row = true,
                (Some(_), b"FALSE" | b"F") => {}
                (Some(_), _) => return Err(unexpected("`TRUE` or `FALSE`")),
                (None, _) => return Err(unexpected("a value of `nrow`, `ncol` or `byrow`")),
            }
        }
        Ok(found)
    }

    /// The same for `, dim = c(5L, 2L))` or `, dim = 3:2)`, with which `dput` ends a matrix. `None` if neither comes.
    fn parse_dim(cursor: &mut Cursor<'_>) -> Result<Option<Self>> {
        let mut ahead = cursor.clone();
        ahead.eat(b',');
        ahead.skip_space();
        if !((ahead.literal("dim") || ahead.literal(".Dim")) && ahead.eat(b'=')) {
            return Ok(None);
        }
        ahead.skip_space();
        let start = ahead.clone();
        let next_count = |cursor: &mut Cursor<'_>| {
            cursor.skip_space();
            count(cursor.word_with_digits())
        };
        let is_vector = ahead.literal("c(");
        let rows = next_count(&mut ahead);
        let columns = ahead
            .eat(if is_vector { b',' } else { b':' })
            .then(|| next_count(&mut ahead))
            .flatten();
        let is_pair = rows.zip(columns).is_some_and(|(rows, columns)| {
            if is_vector { ahead.eat(b')') } else { rows.abs_diff(columns) == 1 }
        });
        if !is_pair {
            return Err(start.expected("a count of rows and one of columns"));
        }
        ahead.expect(b')', "`)` after `dim`, as other attributes are not read")?;
        *cursor = ahead;
        Ok(Some(Self { rows, columns, by_row: false }))
    }

    pub fn are_given(&self) -> bool {
        self.rows.or(self.columns).is_some()
    }

    /// A row is a point, unless only the columns are short enough for that.
    pub fn arrange(&self, numbers: &[f64], offset: usize) -> Result<Kind> {
        let count = numbers.len();
        let rows = self.rows.unwrap_or(count / self.columns.unwrap_or(1)).max(1);
        let columns = self.columns.unwrap_or(count / rows);
        let rows_are_points = (2..=3).contains(&columns);
        if rows.checked_mul(columns) != Some(count) || !rows_are_points && rows != 2 {
            let message = format!(
                "expected a matrix with two or three columns, or two rows; found {count} numbers for {rows} by {columns}"
            );
            return Err(Error::malformed(message).at_offset(offset));
        }
        let width = if rows_are_points { columns } else { rows };
        let axis = |axis: usize| {
            let values = match self.by_row == rows_are_points {
                true => numbers[axis..].iter().step_by(width).copied().collect(),
                false => numbers[axis * (count / width)..][..count / width].to_vec(),
            };
            Node { offset, kind: Kind::Row(values) }
        };
        Ok(Kind::Columns((0..width).map(axis).collect()))
    }
}

fn count(word: &[u8]) -> Option<usize> {
    let digits = str::from_utf8(word.strip_suffix(b"L").unwrap_or(word)).ok()?;
    digits.parse().ok().filter(|&count| count > 0)
}

/// Whether the call `name`, whose `(` starts `text`, gives an R vector the shape of a matrix.
pub(super) fn shapes_vector(name: &[u8], text: &[u8]) -> bool {
    let labels: &[&str] = match name {
        b"matrix" => &["nr", "nc", "byrow"],
        b"structure" | b"array" => &["dim", "Dim"],
        _ => return false,
    };
    let call = &text[..closing_parenthesis(text).unwrap_or(text.len())];
    let has = |word: &&str| memchr::memmem::find(call, word.as_bytes()).is_some();
    // In a list of matrices, each has its own call.
    has(&"c(") && labels.iter().any(has) && !call.starts_with(b"(list(")
}

/// What `cbind` makes of its arguments: they are the axes, unless they can only be points.
pub(super) fn bound_as_columns(node: Node) -> Node {
    match node.kind {
        Kind::List(vectors)
            if vectors.len() == 2
                || vectors.len() == 3 && vectors[0].row_length().is_some_and(|rows| rows > 2) =>
        {
            Node { kind: Kind::Columns(vectors), ..node }
        }
        _ => node,
    }
}
/// A statement's matrix, or its lists of matrices.
pub(super) struct Call {
    pub span: Range<usize>,
    /// How many lists are round the first matrix.
    pub depth: usize,
    /// Whether it has names, comments or a `t(`, which [`spell`] does not write.
    pub has_more: bool,
}

impl Call {
    pub fn find(text: &str) -> Option<Self> {
        const KNOWN: [&str; 16] = [
            "", "list", "rbind", "cbind", "matrix", "c", "data", "nrow", "ncol", "byrow", "TRUE",
            "FALSE", "T", "F", "e", "L",
        ];
        let first = ["rbind(", "cbind(", "matrix("].iter().filter_map(|name| text.find(name)).min();
        let (mut start, mut depth) = (first.filter(|_| text.contains("c("))?, 0);
        // The new matrix has a row for each point, so R's transposition must go with the old one.
        let is_name_part = |it: char| it.is_alphanumeric() || "._".contains(it);
        let transposition = text[..start].trim_end().strip_suffix("t(");
        start =
            transposition.filter(|before| !before.ends_with(is_name_part)).map_or(start, str::len);
        while let Some(before) = text[..start].trim_end().strip_suffix("list(") {
            (start, depth) = (before.len(), depth + 1);
        }
        let span = start..start + closing_parenthesis(&text.as_bytes()[start..])? + 1;
        let mut words = text[span.clone()].split(|it: char| !it.is_alphabetic() && it != '#');
        Some(Self { span, depth, has_more: words.any(|word| !KNOWN.contains(&word)) })
    }
}

/// The first `count` points of a path, with a vector for each point, or with one for each axis.
pub(super) fn spell(path: &Path, count: usize, by_columns: bool) -> String {
    let axes = axes(path, count);
    let vector = |values: &mut dyn Iterator<Item = f64>| {
        let mut out = "c(".to_owned();
        for (index, value) in values.enumerate() {
            out += if index > 0 { ", " } else { "" };
            push_number(&mut out, value);
        }
        out + ")"
    };
    let (name, vectors): (_, Vec<_>) = match by_columns {
        true => ("cbind", axes.iter().map(|axis| vector(&mut axis.iter().copied())).collect()),
        false => {
            let point = |index| vector(&mut axes.iter().map(|axis: &Vec<f64>| axis[index]));
            ("rbind", (0..count).map(point).collect())
        }
    };
    format!("{name}({})", vectors.join(", "))
}

/// All x, all y, and any Z and M of the first `count` points.
pub(super) fn axes(path: &Path, count: usize) -> Vec<Vec<f64>> {
    let (xs, ys) = path.coords[..count].iter().map(|point| point.x_y()).unzip();
    let extras = [path.z(), path.m()].into_iter().flatten().map(|all| all[..count].to_vec());
    [xs, ys].into_iter().chain(extras).collect()
}
