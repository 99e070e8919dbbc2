//! Splitting a row into cells, as in RFC 4180. Done here rather than by the `csv` crate so that each cell keeps its
//! place, for errors and for replacing one cell of a row.

use std::{borrow::Cow, ops::Range};

use crate::formats::wkt;
use crate::shared::cursor::{Cursor, closing_parenthesis};

pub(super) struct Cell<'a> {
    /// In the row, with any quotes.
    pub span: Range<usize>,
    /// Inside any quotes, and without the spaces round an unquoted cell.
    pub content: &'a [u8],
    pub is_quoted: bool,
    /// The blanks before it.
    pub padding: &'a [u8],
}

impl Cell<'_> {
    pub fn content_start(&self) -> usize {
        self.span.start + usize::from(self.is_quoted)
    }

    pub fn text(&self) -> Cow<'_, str> {
        let text = crate::shared::encoding::utf8_or_legacy(self.content);
        if self.is_quoted && text.contains('"') { text.replace("\"\"", "\"").into() } else { text }
    }
}

fn is_padding(byte: u8, delimiter: u8) -> bool {
    byte == b' ' || byte == b'\t' && delimiter != b'\t'
}

/// Where the quoted text that starts at `from` has its closing quote.
fn closing_quote(row: &[u8], mut from: usize) -> Option<usize> {
    loop {
        let quote = from + memchr::memchr(b'"', &row[from..])?;
        if row.get(quote + 1) != Some(&b'"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}

/// Whether a line ends inside quotes, given whether it starts inside them.
pub(super) fn ends_in_quotes(line: &[u8], delimiter: u8, starts_in_quotes: bool) -> bool {
    let (mut from, mut inside) = (0, starts_in_quotes);
    loop {
        if inside {
            let Some(quote) = closing_quote(line, from) else { return true };
            from = quote + 1;
        }
        let Some(quote) = memchr::memchr(b'"', &line[from..]).map(|found| from + found) else {
            return false;
        };
        // Only a quote at the start of a cell opens anything; one inside, as in `5" pipe`, is text.
        inside = line[..quote]
            .iter()
            .rev()
            .find(|&&byte| byte == delimiter || !is_padding(byte, delimiter))
            .is_none_or(|&byte| byte == delimiter);
        from = quote + 1;
    }
}

pub(super) fn split(row: &[u8], delimiter: u8) -> impl Iterator<Item = Cell<'_>> {
    let row = if delimiter == b' ' { row.trim_ascii_end() } else { row };
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let from = next?;
        let start =
            from + row[from..].iter().take_while(|&&byte| is_padding(byte, delimiter)).count();
        let closing = (row.get(start) == Some(&b'"'))
            .then(|| closing_quote(row, start + 1).unwrap_or(row.len()));
        let search_from = closing.unwrap_or_else(|| start + unquoted_length(&row[start..]));
        let other = if delimiter == b' ' { b'\t' } else { delimiter };
        let end =
            memchr::memchr2(delimiter, other, &row[search_from..]).map(|found| search_from + found);
        next = end.map(|end| end + 1);
        let whole = row[start..end.unwrap_or(row.len())].trim_ascii_end();
        let (span, padding) = (start..start + whole.len(), &row[from..start]);
        Some(match closing {
            Some(closing) if closing + 1 >= span.end => {
                Cell { span, content: &row[start + 1..closing], is_quoted: true, padding }
            }
            _ => Cell { span, content: whole, is_quoted: false, padding },
        })
    })
}

/// People leave WKT unquoted, though it has commas and spaces, and EWKT a semicolon. Its parentheses show its end,
/// and GeoJSON's braces do too.
fn unquoted_length(text: &[u8]) -> usize {
    if text.starts_with(b"{\"") {
        let mut cursor = Cursor::new(text);
        return cursor.skip_value(0).map_or(0, |json| {
            if memchr::memmem::find(json, b"coordinates").is_some() { json.len() } else { 0 }
        });
    }
    if let [b'\'', rest @ ..] = text
        && wkt::starts_geometry_text(rest)
    {
        return memchr::memchr(b'\'', rest).unwrap_or(0);
    }
    if !text.first().is_some_and(u8::is_ascii_alphabetic) || !wkt::starts_geometry_text(text) {
        return 0;
    }
    let tag = text
        .iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() || b" =;".contains(&byte))
        .count();
    if text.get(tag) != Some(&b'(') {
        return text[..tag]
            .windows(5)
            .position(|word| word.eq_ignore_ascii_case(b"EMPTY"))
            .unwrap_or(0);
    }
    closing_parenthesis(text).unwrap_or(text.len())
}
