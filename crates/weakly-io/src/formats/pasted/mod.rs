//! Coordinates as people paste them, from any language. [`syntax`] finds the numbers and their nesting, and [`shape`]
//! says what is a point and what is a ring. Where two readings remain, both refuse.

mod lists;
mod matrix;
mod nesting;
mod node;
mod pattern;
mod runs;
mod shape;
mod svg;
mod syntax;
mod write;

use std::sync::Arc;

pub(super) use lists::Lists;
pub(super) use syntax::axis_of;

use crate::driver::{
    Claim, Dataset, Driver, Frame, Framer, Layout, Opened, Parse, Patch, Probe, Source,
};
use crate::model::error::{ErrorKind, Result};
use crate::model::parsed::Parsed;
use crate::shared::cursor::{is_comment, lines};
use crate::shared::input::Input;
use crate::{Content, Format, Geometry, PointLayout};

pub(super) const DRIVER: Driver = Driver { claim, ..Driver::new("pasted", open) };

impl Lists {
    /// Parses without closing any ring.
    fn as_written(self, text: &[u8]) -> Result<Parsed> {
        shape::read(syntax::parse(text, self)?, self.layout)
    }

    fn point_count(self, text: &[u8]) -> Result<usize> {
        let parsed = self.parse(text)?;
        Ok(parsed
            .geometry()
            .into_iter()
            .flat_map(|geometry| geometry.paths())
            .map(|(_, path)| path.coords.len())
            .sum())
    }

    /// Whether the first statement in `text` has several points.
    pub fn starts_shape(self, text: &[u8]) -> bool {
        self.point_count(first_statement(text)).is_ok_and(|count| count > 1)
    }

    /// Whether the statements in `text` are parts of one shape: a point each, or the lists of x and of y.
    pub fn is_one_shape(self, text: &[u8]) -> bool {
        let first = first_statement(text);
        let second = first_statement(text[first.len()..].trim_ascii_start());
        let is_bare = !first.iter().any(|byte| b"([{<\"'".contains(byte));
        let is_all = first.len() + second.len() + 4 >= text.trim_ascii_end().len();
        let row = |statement| syntax::parse(statement, self).ok()?.node.row_length();
        let may_be_columns = matches!(self.layout, None | Some(PointLayout::Columns))
            && (syntax::starts_with_axis(first)
                || is_all && row(first).is_some() && row(first) == row(second));
        is_bare || may_be_columns || self.point_count(first).is_ok_and(|count| count == 1)
    }
}

impl Parse for Lists {
    fn parse(&self, text: &[u8]) -> Result<Parsed> {
        let mut parsed = self.as_written(text)?;
        // No list need repeat its first point, however deep it stands.
        if let Content::Geometry(Geometry::MultiPolygon(polygons)) = &mut parsed.content {
            polygons.iter_mut().flatten().for_each(|ring| _ = ring.close());
        }
        Ok(parsed)
    }

    fn patch(&self, text: &[u8], _: &Parsed, new: &Geometry) -> Result<Patch> {
        Ok(self.patch_pasted(text, new))
    }
}

fn claim(probe: &Probe<'_>) -> Option<Claim> {
    if let Some((claim, _)) = svg::recognise(probe.text()) {
        return Some(claim);
    }
    if probe.is_named_wkt() {
        return None;
    }
    let line = probe.first_line();
    let name = line.iter().take_while(|byte| byte.is_ascii_uppercase()).count();
    if name > 4
        && line[name..].trim_ascii_start().starts_with(b"((")
        && !line.windows(2).any(|pair| pair == b",(")
    {
        // WKT with a misspelled type, which might be a line's or a ring's.
        return None;
    }
    let has_brackets = line.iter().any(|byte| b"([{<\"".contains(byte));
    let count = Lists::new(probe.options).point_count(line);
    let is_list = count
        .as_ref()
        .map_or_else(|error| error.kind() == ErrorKind::Ambiguous, |&count| count > 1);
    // Lines of up to four numbers, which may have decimal commas, are points of the xy format.
    let is_point = line.iter().any(|byte| b";\t|".contains(byte))
        || line.split(|byte| b" ,".contains(byte)).filter(|word| !word.is_empty()).count() <= 4;
    let is_alone = probe.content().nth(1).is_none();
    let is_open = depth_change(line) > 0
        || matches!(line, [b'[' | b'{', ..])
        || line.ends_with(b"=")
        || line.ends_with(b"<-");
    if is_open || is_list && (has_brackets && !line.starts_with(b"\"") || is_alone || !is_point) {
        Some(Claim::Keywords)
    } else {
        (count.is_ok_and(|count| count > 0 || has_brackets)
            || has_brackets && line.iter().any(u8::is_ascii_digit))
        .then_some(Claim::Extension)
    }
}

fn open(Source { input, options, .. }: Source<'_>) -> Result<Opened> {
    let lists = Lists::new(options);
    let probe = Probe { head: input.head()?, suggested: None, options };
    let framer = svg::recognise(probe.text()).map(|(_, framer)| framer).unwrap_or_else(|| {
        let is_one_shape = lists.is_one_shape(probe.text());
        Box::new(Statements { parser: Arc::new(lists), is_one_shape })
    });
    Ok((framer, Dataset::new(Format::Pasted).with_layout(Layout::lines(input))))
}

/// A feature is a *statement*: a line, and those that its brackets or a last comma join to it.
struct Statements {
    parser: Arc<dyn Parse>,
    is_one_shape: bool,
}

impl Framer for Statements {
    fn next(&mut self, input: &mut Input, _: &mut Vec<String>) -> Result<Option<Frame>> {
        let (mut start, mut end, mut depth) = (0, 0, 0);
        while let Some(line_end) = input.line_end(start)? {
            let line = code(&input.window()[start..line_end]);
            if line.is_empty() && end == 0 {
                input.skip_line(line_end)?;
                continue;
            }
            end = line_end;
            if ends_statement(line, &mut depth) && !self.is_one_shape {
                break;
            }
            start = input.next_line(end)?;
        }
        (end > 0).then(|| Frame::take(input, end, self.parser.clone())).transpose()
    }
}

/// A line without its comment, trimmed.
fn code(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii();
    let comment = memchr::memchr2_iter(b'#', b'/', line).find(|&at| {
        is_comment(&line[at..]) && line[..at].last().is_none_or(u8::is_ascii_whitespace)
    });
    if is_comment(line) { &[] } else { line[..comment.unwrap_or(line.len())].trim_ascii_end() }
}

fn depth_change(line: &[u8]) -> isize {
    line.iter()
        .map(|byte| isize::from(b"([{".contains(byte)) - isize::from(b")]}".contains(byte)))
        .sum()
}

fn ends_statement(line: &[u8], depth: &mut isize) -> bool {
    *depth += depth_change(line);
    *depth <= 0 && !matches!(line, [] | [.., b',' | b'=' | b':'] | [.., b'<', b'-'])
}

fn first_statement(text: &[u8]) -> &[u8] {
    let mut depth = 0;
    let last = lines(text).find(|(_, line)| ends_statement(code(line), &mut depth));
    last.map_or(text, |(start, line)| &text[..start + line.len()])
}
