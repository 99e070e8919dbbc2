//! R's matrices, which it fills by columns unless told otherwise.

use super::node::{Kind, Node};
use crate::model::error::{Error, Result};
use crate::shared::cursor::Cursor;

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
        let mut arguments = Vec::new();
        while cursor.eat(b',') && arguments.len() < 3 {
            cursor.skip_space();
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
            let count = || {
                let digits = String::from_utf8_lossy(value.strip_suffix(b"L").unwrap_or(value));
                digits.parse().ok().filter(|&it| it > 0).ok_or_else(|| unexpected("a count"))
            };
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
