//! Pasted SVG: elements, or path data with no markup round it. This file frames them.

mod data;
mod shape;
mod tag;

use std::ops::Range;
use std::sync::Arc;

use shape::{BareData, Element};
use tag::{Paint, Tag, name_span};

use crate::driver::{Claim, Ending, Frame, Framer, Parse};
use crate::model::error::Result;
use crate::model::limits::deeper;
use crate::shared::cursor::{Cursor, is_comment, lines};
use crate::shared::input::Input;

const UNREAD_SHAPES: &str = "of SVG's shapes only paths, polygons and polylines are read; Inkscape converts the others with Path > Object to Path";

/// If `text` starts as SVG does, how strong a sign that is, and the framer for it.
pub(super) fn recognise(text: &[u8]) -> Option<(Claim, Box<dyn Framer>)> {
    let starts_shape = |at: usize| {
        let name = name_span(&text[at..]);
        let mut after = Cursor::new(&text[at + name.end..]);
        let name = &text[at..][name];
        let has_attribute = after.next_token().is_some_and(|it| it.is_ascii_alphabetic());
        // Read as a list, `<rect x="0" y="0" …/>` would be one point.
        has_attribute && (is_shape(name) || at == 0 && is_unread_shape(name))
    };
    if text.starts_with(b"<") && memchr::memchr_iter(b'<', text).any(starts_shape) {
        return Some((Claim::Named, Box::<Elements>::default()));
    }
    let (_, line) = lines(text).next()?;
    // A string such as "M25 3 exits" is no path.
    let is_data = |string: &[u8]| {
        let is_foreign = |byte: &u8| {
            byte.is_ascii_alphabetic() && !b"MLHVZCSQTAE".contains(&byte.to_ascii_uppercase())
        };
        data::starts(string) && !string.iter().any(is_foreign)
    };
    let claim = match data::starts(text) {
        true => Claim::Named,
        false if line.split(is_quote).skip(1).any(is_data) => Claim::Keywords,
        false => return None,
    };
    Some((claim, Box::<Paths>::default()))
}

fn is_shape(name: &[u8]) -> bool {
    matches!(name, b"path" | b"polygon" | b"polyline")
}

fn is_unread_shape(name: &[u8]) -> bool {
    matches!(name, b"rect" | b"circle" | b"ellipse" | b"line" | b"text")
}

fn is_quote(byte: &u8) -> bool {
    b"\"'`".contains(byte)
}

fn warn_once(warnings: &mut Vec<String>, warning: &str) {
    if !warnings.iter().any(|said| said == warning) {
        warnings.push(warning.to_owned());
    }
}

/// A feature is a path, a polygon or a polyline. All other markup is passed over.
#[derive(Default)]
struct Elements {
    /// The names of the elements that are open, each with its paint.
    open: Vec<(Vec<u8>, Paint)>,
    has_style_sheet: bool,
    has_transform: bool,
}

impl Framer for Elements {
    fn next(&mut self, input: &mut Input, warnings: &mut Vec<String>) -> Result<Option<Frame>> {
        while let Some(start) = input.find(0, |bytes| memchr::memchr(b'<', bytes))? {
            input.skip(start);
            let end = tag_end(input, 0)?;
            let text = &input.window()[..end];
            let name = text[name_span(text)].to_vec();
            let mut paint = self.open.last().map(|&(_, paint)| paint).unwrap_or_default();
            paint.is_doubtful |= self.has_style_sheet;
            if text.starts_with(b"</") {
                let depth = self.open.iter().rposition(|(open, _)| *open == name);
                self.open.truncate(depth.unwrap_or(usize::MAX));
            } else if is_shape(&name) {
                self.has_transform |= Tag::parse(text).is_ok_and(|tag| tag.is_transformed());
                let end = element_end(input, end, &name)?;
                return Frame::take(input, end, Arc::new(Element(paint))).map(Some);
            } else if !name.is_empty() {
                let place = |error: crate::Error| error.locate(input.place(), text);
                let tag = Tag::parse(text).map_err(place)?;
                self.has_transform |= tag.is_transformed();
                self.has_style_sheet |= name == b"style";
                if is_unread_shape(&name) {
                    warn_once(warnings, UNREAD_SHAPES);
                }
                if !text.ends_with(b"/>") {
                    deeper(self.open.len(), 0).map_err(place)?;
                    self.open.push((name, paint.of_child(&tag)));
                }
            }
            input.skip(end);
        }
        input.skip(input.window().len());
        Ok(None)
    }

    fn ending(&mut self) -> Ending {
        let lost = "SVG's transforms; each shape has its own coordinates";
        let lost_in_conversion = Vec::from_iter(self.has_transform.then_some(lost));
        Ending { lost_in_conversion, ..Ending::default() }
    }
}

/// Where the tag, comment or CDATA section ends that starts at `start`.
fn tag_end(input: &mut Input, start: usize) -> Result<usize> {
    input.has(start + 9)?;
    let closer: &[u8] = match &input.window()[start..] {
        rest if rest.starts_with(b"<!--") => b"-->",
        rest if rest.starts_with(b"<![CDATA[") => b"]]>",
        _ => b">",
    };
    let (mut from, mut quote) = (start, None);
    while let Some(hit) = input.find(from, |bytes| memchr::memchr3(b'>', b'"', b'\'', bytes))? {
        from = hit + 1;
        match (input.window()[hit], quote) {
            (b'>', None) if input.window()[..from].ends_with(closer) => return Ok(from),
            (mark @ (b'"' | b'\''), None) if closer == b">" => quote = Some(mark),
            (mark, Some(open)) if mark == open => quote = None,
            _ => {}
        }
    }
    Err(input.truncated("a tag"))
}

/// Past the end tag, if the element whose start tag ends at `end` has one before the next shape.
fn element_end(input: &mut Input, end: usize, name: &[u8]) -> Result<usize> {
    let mut from = end;
    while !input.window()[..end].ends_with(b"/>")
        && let Some(start) = input.find(from, |bytes| memchr::memchr(b'<', bytes))?
    {
        from = tag_end(input, start)?;
        let text = &input.window()[start..from];
        let found = &text[name_span(text)];
        if is_shape(found) {
            return Ok(if found == name && text.starts_with(b"</") { from } else { end });
        }
    }
    Ok(end)
}

/// A feature is path data in quotes, or with none.
#[derive(Default)]
struct Paths {
    /// Whether the last feature had no quotes, and was a line with no blank one after it so far.
    follows_line: bool,
}

impl Framer for Paths {
    fn next(&mut self, input: &mut Input, warnings: &mut Vec<String>) -> Result<Option<Frame>> {
        let mut breaks = 0;
        // A line may hold many paths, and must not be searched to its end for each.
        while let Some(end) = match input.byte(0)? {
            Some(first) if is_quote(&first) => Some(1),
            _ => input.line_end(0)?,
        } {
            let line = input.window()[..end].trim_ascii();
            if line.is_empty() || is_comment(line) {
                breaks += 1;
                input.skip_line(end)?;
                continue;
            }
            let (end, parser): (_, Arc<dyn Parse>) = match line.iter().any(is_quote) {
                true => {
                    self.follows_line = false;
                    let (span, end) = quoted_data(input)?;
                    (end, Arc::new(BareData(span)))
                }
                false => {
                    let indent = end - input.window()[..end].trim_ascii_start().len();
                    if std::mem::replace(&mut self.follows_line, true) && breaks < 2 {
                        let warning = "each line was read as a path; put blank lines between them to say so, or quotes round all if they are one path";
                        warn_once(warnings, warning);
                    }
                    let end = unquoted_end(input, end)?;
                    (end, Arc::new(BareData(indent..end)))
                }
            };
            if input.is_legacy_text(end) {
                let error = crate::Error::malformed(
                    "the text round this path is not UTF-8; name its --encoding",
                );
                return Err(error.at(input.place()));
            }
            return Frame::take(input, end, parser).map(Some);
        }
        Ok(None)
    }
}

/// The first string on the line that is path data, or else the first of any kind, and where its feature ends: at the
/// next data, or with the line.
fn quoted_data(input: &mut Input) -> Result<(Range<usize>, usize)> {
    let (mut from, mut first, mut found) = (0, None, None::<Range<usize>>);
    let is_mark = |byte: &u8| is_quote(byte) || b"\n\r".contains(byte);
    let end = loop {
        let Some(open) = input.find(from, |bytes| bytes.iter().position(is_mark))? else {
            break input.window().len();
        };
        let quote = input.window()[open];
        if !is_quote(&quote) {
            break open;
        }
        input.has(open + 256)?;
        let is_data = data::starts(&input.window()[open + 1..]);
        if is_data && found.is_some() {
            break open;
        }
        // Only a string of path data may span lines. Otherwise an apostrophe in a comment would swallow the next path.
        let ends = |byte: &u8| *byte == quote || !is_data && b"\n\r".contains(byte);
        let close = match input.find(open + 1, |bytes| bytes.iter().position(ends))? {
            None if is_data => return Err(input.truncated("a path in quotes")),
            close => close.unwrap_or(input.window().len()),
        };
        from = close + usize::from(input.window().get(close) == Some(&quote));
        first.get_or_insert(open + 1..close);
        found = found.or(is_data.then_some(open + 1..close));
    };
    Ok((found.or(first).unwrap_or(0..end), end))
}

/// Where path data without quotes ends: after one line if the next starts with a move, and otherwise at a blank line.
fn unquoted_end(input: &mut Input, first_end: usize) -> Result<usize> {
    let mut end = first_end;
    loop {
        let start = input.next_line(end)?;
        let Some(next_end) = input.line_end(start)? else { return Ok(end) };
        let line = input.window()[start..next_end].trim_ascii();
        let is_new = end == first_end && matches!(line, [b'M' | b'm', ..]);
        if line.is_empty() || is_comment(line) || is_new || line.iter().any(is_quote) {
            return Ok(end);
        }
        end = next_end;
    }
}
