//! Framing WKT and hex WKB: a geometry is a line, a part of one, or as many lines as its parentheses span.

use std::sync::Arc;

use wide::bytemuck::cast;
use wide::i8x16;

use super::read::{self, split_comment};
use super::write;
use crate::Geometry;
use crate::driver::{Ending, Frame, Framer, Parse, Patch};
use crate::model::error::Result;
use crate::model::parsed::Parsed;
use crate::shared::cursor::{Cursor, closing_parenthesis, is_comment, lines};
use crate::shared::digits::leading_number;
use crate::shared::input::Input;

pub(super) struct Geometries {
    parser: Arc<dyn Parse>,
    /// The lengths of the geometries still to come in a printed list, the next one last.
    listed: Vec<usize>,
    has_arguments: bool,
}

pub(crate) struct GeometryText;

impl Parse for GeometryText {
    fn parse(&self, bytes: &[u8]) -> Result<Parsed> {
        read::parse_text(bytes)
    }

    fn patch(&self, bytes: &[u8], parsed: &Parsed, new: &Geometry) -> Result<Patch> {
        let lost = outgrows_wrapper(bytes, parsed, new)
            .then_some("the type that the SQL round a polygon names: it became a multipolygon");
        Ok(Patch { lost, ..Patch::of(write::patch(bytes, parsed, new)) })
    }
}

/// `ST_PolygonFromText` makes null of a multipolygon, and a cast to `geometry(Polygon)` fails.
fn outgrows_wrapper(text: &[u8], parsed: &Parsed, new: &Geometry) -> bool {
    let names_type = |part: &[u8]| {
        let part = String::from_utf8_lossy(part).to_ascii_lowercase();
        ["polygonfrom", "polyfrom", "(polygon", "st_polygon("].iter().any(|it| part.contains(it))
    };
    matches!((parsed.geometry(), new), (Some(Geometry::Polygon(_)), Geometry::MultiPolygon(_)))
        && parsed
            .geometry_span
            .as_ref()
            .is_some_and(|span| names_type(&text[..span.start]) || names_type(&text[span.end..]))
}

impl Geometries {
    pub fn new(has_arguments: bool) -> Self {
        Self { parser: Arc::new(GeometryText), listed: Vec::new(), has_arguments }
    }
}

impl Framer for Geometries {
    fn next(&mut self, input: &mut Input, _: &mut Vec<String>) -> Result<Option<Frame>> {
        if let Some(length) = self.listed.pop() {
            return Frame::take(input, length, self.parser.clone()).map(Some);
        }
        let line_break = match input.window() {
            [b'\r', b'\n', ..] => 2,
            rest => usize::from(rest.starts_with(b"\n")),
        };
        if let Some(length) = plain_line(&input.window()[line_break..]) {
            input.skip(line_break);
            return Ok(Some(Frame {
                piece: input.take_ascii(length)?,
                parser: self.parser.clone(),
            }));
        }
        while let Some(end) = input.line_end(0)? {
            if has_content(&input.window()[..end]) {
                let end = geometry_end(input, end)?;
                self.listed = listed_lengths(&input.window()[..end]);
                let end = self.listed.pop().unwrap_or(end);
                return Frame::take(input, end, self.parser.clone()).map(Some);
            }
            input.skip_line(end)?;
        }
        Ok(None)
    }

    fn ending(&mut self) -> Ending {
        let lost = "what stood beside the quoted geometries, such as an SRID in SQL";
        Ending {
            lost_in_conversion: Vec::from_iter(self.has_arguments.then_some(lost)),
            ..Ending::default()
        }
    }
}

/// The length of the first line, if that is ASCII and just one whole geometry. One pass shows all that.
fn plain_line(text: &[u8]) -> Option<usize> {
    let [b'P' | b'M' | b'L', ..] = text else { return None };
    if !text.starts_with(b"POLYGON(")
        && !text.starts_with(b"POLYGON (")
        && empty_length(text).is_some()
    {
        return None;
    }
    let mut depth = 0;
    for (number, blocks) in text.as_chunks::<16>().0.as_chunks::<4>().0.iter().enumerate() {
        // Parentheses and quotes, line breaks, and bytes past ASCII, which are negative.
        let notable = |block: usize| {
            let block: i8x16 = cast(blocks[block]);
            block.simd_lt(i8x16::splat(b'*' as i8)) & !block.simd_eq(i8x16::splat(b' ' as i8))
                | block.simd_eq(i8x16::splat(b'<' as i8))
        };
        let (a, b, c, d) = (notable(0), notable(1), notable(2), notable(3));
        if (a | b | c | d).none() {
            continue;
        }
        let bits = |block: i8x16, at: usize| u64::from(block.to_bitmask()) << at;
        let mut marks = bits(a, 0) | bits(b, 16) | bits(c, 32) | bits(d, 48);
        while marks != 0 {
            let at = 64 * number + marks.trailing_zeros() as usize;
            match text[at] {
                b'(' => depth += 1,
                b')' if depth > 1 => depth -= 1,
                b')' if depth == 1 => {
                    let is_alone = text.get(at + 1).is_some_and(|next| b"\n\r".contains(next));
                    return is_alone.then_some(at + 1);
                }
                _ => return None,
            }
            marks &= marks - 1;
        }
    }
    None
}

/// Cuts a list such as `[<POINT (1 2)>, <POINT (3 4)>]` after each geometry but the last. The first length comes last.
fn listed_lengths(mut text: &[u8]) -> Vec<usize> {
    let mut lengths = Vec::new();
    let indent = text.len() - text.trim_ascii_start().len();
    let is_bare = text[indent..].starts_with(b"POLYGON")
        || memchr::memchr3(b'"', b'\'', b'<', text).is_none();
    let wrapped = if is_bare { None } else { read::wrapped_start(&text[indent..]) };
    let Some(first) = wrapped else { return bare_lengths(text) };
    let mut start = Some(indent + first);
    while let Some(from) = start {
        let end = memchr::memchr3(b'"', b'\'', b'>', &text[from..])
            .map_or(text.len(), |mark| from + mark + 1);
        start = read::wrapped_start(&text[end..])
            .filter(|&next| split_comment(&text[end..end + next]).1.is_empty());
        lengths.push(if start.is_some() { end } else { text.len() });
        text = &text[end..];
    }
    lengths.reverse();
    lengths
}

/// The same for geometries side by side, with blanks and at most a comma or a semicolon between them.
fn bare_lengths(mut text: &[u8]) -> Vec<usize> {
    let mut lengths = Vec::new();
    while let Some(end) = empty_length(text).or_else(|| balanced_length(text)) {
        let mut cursor = Cursor::new(text).at(end);
        let _parted = cursor.eat(b',') || cursor.eat(b';');
        cursor.skip_space();
        let last_line = lines(&text[..end]).last().unwrap_or_default().1;
        if !read::starts_geometry_text(cursor.rest()) || !split_comment(last_line).1.is_empty() {
            break;
        }
        lengths.push(cursor.position);
        text = cursor.rest();
    }
    lengths.push(text.len());
    lengths.reverse();
    lengths
}

/// Whether a line has several geometries side by side, and nothing else.
pub(crate) fn are_side_by_side(line: &[u8]) -> bool {
    let [last, _, ..] = bare_lengths(line)[..] else { return false };
    let last = split_comment(&line[line.len() - last..]).0;
    let end = empty_length(last).or_else(|| balanced_length(last));
    read::starts_geometry_text(line) && end.is_none_or(|end| matches!(&last[end..], b"" | b";"))
}

/// Whether a line passes several geometries to calls, as in `ST_Touches('POINT(1 2)', 'POINT(3 4)')`.
pub(crate) fn are_arguments(line: &[u8]) -> bool {
    read::wrapped_start(line)
        .is_some_and(|start| line[..start - 1].trim_ascii_end().ends_with(b"("))
        && listed_lengths(line).len() > 1
}

/// Where the first geometry ends, if it is `EMPTY`.
fn empty_length(text: &[u8]) -> Option<usize> {
    let head = text.iter().take(64).take_while(|&&byte| byte != b'(').count();
    text[..head].windows(5).position(|word| word.eq_ignore_ascii_case(b"EMPTY")).map(|at| at + 5)
}

/// Where the first parenthesis is closed, if anything follows that.
fn balanced_length(text: &[u8]) -> Option<usize> {
    closing_parenthesis(text).map(|at| at + 1).filter(|&end| end < text.len())
}

/// Where the geometry ends, given where its first line does.
fn geometry_end(input: &mut Input, mut end: usize) -> Result<usize> {
    let is_complete = |depth, text: &[u8]| depth <= 0 && !read::awaits_body(text);
    let first = &input.window()[..end];
    let mut depth = depth_change(first);
    if is_complete(depth, first) {
        return Ok(end);
    }
    let is_wrapper = !read::starts_geometry_text(first.trim_ascii_start());
    let (mut last, mut scanned) = (split_comment(first).0.last().copied(), end);
    loop {
        let start = input.next_line(scanned)?;
        let Some(line_end) = input.line_end(start)? else { return Ok(end) };
        scanned = line_end;
        let line = &input.window()[start..line_end];
        if !has_content(line) {
            continue;
        }
        // A missing parenthesis must not swallow the geometries that follow.
        let expects_member = match last {
            Some(b';') => depth == 0,
            Some(b'(' | b',') => {
                is_wrapper && matches!(line.trim_ascii_start(), [b'"' | b'\'', ..])
                    || read::holds_named_geometries(&input.window()[..end])
            }
            _ => false,
        };
        // A long number at the start of a vertex may look like hex WKB.
        let is_vertex = matches!(last, Some(b'(' | b',')) && starts_with_two_numbers(line);
        if !expects_member && !is_vertex && read::starts_geometry_text(line.trim_ascii_start()) {
            return Ok(end);
        }
        (depth, last, end) =
            (depth + depth_change(line), split_comment(line).0.last().copied(), line_end);
        if is_complete(depth, &input.window()[..end]) {
            return Ok(end);
        }
    }
}

fn starts_with_two_numbers(line: &[u8]) -> bool {
    leading_number(line.trim_ascii_start()).is_some_and(|(_, length)| {
        leading_number(line.trim_ascii_start()[length..].trim_ascii_start()).is_some()
    })
}

fn has_content(line: &[u8]) -> bool {
    // Joining files leaves byte-order marks at the starts of lines, and DOS ends a file with Ctrl-Z.
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii_start();
    !line.is_empty() && !is_comment(line) && line != b"\x1a"
}

fn depth_change(line: &[u8]) -> isize {
    let count = |line: &[u8]| {
        memchr::memchr2_iter(b'(', b')', line).map(|i| if line[i] == b'(' { 1 } else { -1 }).sum()
    };
    // Finding a comment is slow, and a line that balances is whole either way.
    match count(line) {
        0 => 0,
        _ => count(split_comment(line).0),
    }
}

#[cfg(test)]
mod tests {
    use super::plain_line;

    #[test]
    fn a_line_is_plain_wherever_it_ends_and_not_wherever_it_has_a_mark() {
        for vertices in 1..60 {
            let line = format!("POLYGON(({}0 0),(1 1))", "10 2,".repeat(vertices));
            let mut text = format!("{line}\n{:64}", "").into_bytes();
            assert_eq!(plain_line(&text), Some(line.len()));
            for (at, mark) in (9..line.len()).zip(b"\n\"<#\xc2".iter().cycle()) {
                let before = std::mem::replace(&mut text[at], *mark);
                assert_eq!(plain_line(&text), None, "{}", text.escape_ascii());
                text[at] = before;
            }
        }
    }
}
