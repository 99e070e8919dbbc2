//! From pasted text to nested lists of numbers. A word is skipped only where it is plainly a wrapper, as in
//! `array(`, or a label, as in `dtype=`. Any other is an error, since it may stand for a number.

use super::lists::Lists;
use super::matrix::{Dimensions, bound_as_columns, shapes_vector};
use super::node::{Kind, Node};
use super::runs::{Separator, rows};
use crate::model::error::{Error, Result};
use crate::model::limits::deeper;
use crate::shared::cursor::{Cursor, is_comment};
use crate::shared::digits::leading_number;

/// Labels whose values describe an array, and are no part of it.
const DESCRIPTIONS: [&str; 6] = ["dtype", "shape", "size", "device", "requires_grad", "grad_fn"];

/// Calls that compute their numbers, so that their arguments are no points.
const COMPUTATIONS: [&str; 10] =
    ["fraction", "rational", "ratio", "mpq", "range", "arange", "linspace", "seq", "rep", "box"];

pub(super) struct Statement {
    pub node: Node,
    /// The outermost wrapper that names a kind of geometry, in lower case.
    pub type_name: Option<String>,
}

pub(super) fn parse(text: &[u8], lists: Lists) -> Result<Statement> {
    let mut parser = Parser { cursor: Cursor::new(text), lists, type_name: None };
    let node = unwrapped(parser.group(None, 0)?);
    if !text.iter().any(|byte| byte.is_ascii_digit() || b"[({".contains(byte)) {
        return Err(Cursor::new(text).expected("coordinates"));
    }
    Ok(Statement { node, type_name: parser.type_name })
}

/// 0, 1 or 2 for a name of x, y or z.
pub(crate) fn axis_of(label: &[u8]) -> Option<usize> {
    let names: [&[&str]; 3] = [
        &["x", "xs", "lon", "lons", "lng", "long", "longitude"],
        &["y", "ys", "lat", "lats", "latitude"],
        &["z", "zs"],
    ];
    names
        .iter()
        .position(|names| names.iter().any(|name| label.eq_ignore_ascii_case(name.as_bytes())))
}

pub(super) fn starts_with_axis(statement: &[u8]) -> bool {
    declaration(&mut Cursor::new(statement)).and_then(axis_of).is_some()
}

/// Skips what stands before a statement's value, such as `int pts[4][2] =`, `> p <-` or `Out[3]:`, and returns the name in it.
fn declaration<'a>(cursor: &mut Cursor<'a>) -> Option<&'a [u8]> {
    let mut ahead = cursor.clone();
    let prompt = ahead.skip_while(|byte| b"> ".contains(&byte)).len();
    ahead.peek().filter(|&byte| is_word_start(byte))?;
    let line = ahead.skip_while(|byte| !b"=({\"'\n\r".contains(&byte));
    // In `vec<-1, 2>` the sign is a number's.
    let arrow = memchr::memmem::find(line, b"<-")
        .filter(|at| line.get(at + 2).is_none_or(|&next| !next.is_ascii_digit() && next != b'.'));
    let length = match (arrow, ahead.peek()) {
        (Some(arrow), _) => arrow + 1,
        (_, Some(b'=')) => line.len(),
        _ => line.windows(2).position(|pair| pair == b"]:")? + 1,
    };
    let prefix = &line[..length];
    if prefix.windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1] == b',') {
        return None;
    }
    cursor.position += prompt + length + 1;
    prefix
        .rsplit(|&byte| !is_word_part(byte))
        .find(|word| word.first().is_some_and(u8::is_ascii_alphabetic))
}

fn is_word_start(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || b"_&$@".contains(&byte)
}

fn is_word_part(byte: u8) -> bool {
    is_word_start(byte) || byte.is_ascii_digit() || b".!".contains(&byte)
}

fn closer_of(opener: u8) -> Option<u8> {
    b"([{<".iter().position(|&known| known == opener).map(|index| b")]}>"[index])
}

/// What a call such as `array([..])` or `float64(1)` holds, without its parentheses.
fn unwrapped(node: Node) -> Node {
    match node.kind {
        Kind::List(mut only) if only.len() == 1 => only.remove(0),
        Kind::Row(only) if only.len() == 1 => Node { kind: Kind::Number(only[0]), ..node },
        _ => node,
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    lists: Lists,
    type_name: Option<String>,
}

/// What has been found between two brackets.
#[derive(Default)]
struct Group {
    /// Each with the separator before it.
    entries: Vec<(Separator, Node)>,
    axes: [Option<Node>; 3],
    /// An error in a labelled value, which does not matter beside a named x and y.
    fault: Option<Error>,
    /// Where a labelled number was skipped.
    skipped: Option<usize>,
}

impl<'a> Parser<'a> {
    /// Reads up to and past `closer`, or to the end of the text.
    fn group(&mut self, closer: Option<u8>, depth: usize) -> Result<Node> {
        let (offset, mut group) = (self.cursor.position.saturating_sub(1), Group::default());
        let inner = deeper(depth, offset)?;
        loop {
            let separator = self.separator();
            match self.cursor.peek() {
                next if next == closer => break,
                None => return Err(self.cursor.expected("a closing bracket")),
                Some(_) => self.entry(separator, depth == 0, inner, &mut group)?,
            }
        }
        self.cursor.position += usize::from(closer.is_some());
        let kind = match group.axes {
            [Some(x), Some(y), z] => named([Some(x), Some(y), z].into_iter().flatten().collect()),
            [Some(lone), ..] | [_, Some(lone), _] => {
                return Err(Error::malformed("expected both an x and a y").at_offset(lone.offset));
            }
            _ => match (group.fault, group.skipped) {
                (Some(fault), _) => return Err(fault),
                (_, Some(at)) if group.entries.is_empty() => {
                    return Err(self.cursor.at(at).expected("an x or a y"));
                }
                _ => rows(group.entries, depth == 0, self.lists)?,
            },
        };
        Ok(Node { offset, kind })
    }

    fn entry(
        &mut self,
        separator: Separator,
        is_outermost: bool,
        depth: usize,
        group: &mut Group,
    ) -> Result<()> {
        let start = self.cursor.position;
        let declared = if is_outermost { declaration(&mut self.cursor) } else { None };
        let label = declared.or_else(|| self.label());
        self.cursor.skip_space();
        let is_description = |label: &[u8]| {
            !is_outermost && DESCRIPTIONS.iter().any(|name| name.as_bytes() == label)
        };
        match (label, label.and_then(axis_of)) {
            (_, Some(axis)) => {
                let node =
                    self.value(depth)?.ok_or_else(|| self.cursor.at(start).expected("a number"))?;
                if group.axes[axis].replace(node).is_some() {
                    return Err(Error::malformed(
                        "an axis is named twice; put each point or shape in brackets",
                    )
                    .at_offset(start));
                }
            }
            (Some(label), _) if is_description(label) => self.skip_value(),
            (Some(_), _) if declared.is_none() => {
                let before = self.cursor.clone();
                match self.value(depth) {
                    Ok(Some(Node { kind: Kind::Number(_), .. })) => group.skipped = Some(start),
                    Ok(node) => group.entries.extend(node.map(|node| (separator, node))),
                    Err(fault) => {
                        self.cursor = before.clone();
                        // In markup only a blank parts a quoted value from the next label.
                        let is_quoted = string(&mut self.cursor).is_some();
                        if !is_quoted {
                            self.skip_value();
                        }
                        let has_list = self.cursor.bytes[before.position..self.cursor.position]
                            .iter()
                            .any(|byte| b"([{".contains(byte) || *byte == b'=' && !is_quoted);
                        group.fault = group.fault.take().or(Some(fault).filter(|_| has_list));
                    }
                }
            }
            _ => match (self.value(depth)?, group.skipped) {
                // As in `a=1,2`, where the skipped number was half a point.
                (Some(Node { kind: Kind::Number(_), .. }), Some(at)) => {
                    return Err(self.cursor.at(at).expected("a number"));
                }
                (node, _) => group.entries.extend(node.map(|node| (separator, node))),
            },
        }
        Ok(())
    }

    fn separator(&mut self) -> Separator {
        let start = self.cursor.position;
        let (mut mark, mut line_breaks) = (None, 0);
        while let Some(byte) = self.cursor.peek() {
            let rest = self.cursor.rest();
            match byte {
                b'#' | b'/' if is_comment(rest) => {
                    self.cursor.skip_to_line_end();
                    // A line that is only a comment is not a blank one.
                    line_breaks = line_breaks.min(1) - i32::from(line_breaks > 0);
                    continue;
                }
                b',' | b';' | b'/' if mark.is_none() => mark = Some(byte),
                b'\n' | b'\r' => line_breaks += i32::from(!rest.starts_with(b"\r\n")),
                b' ' | b'\t' | 0x1a => {}
                0xc2 if rest.starts_with("\u{a0}".as_bytes()) => self.cursor.position += 1,
                _ => break,
            }
            self.cursor.position += 1;
        }
        match (mark, line_breaks) {
            (Some(b'/'), _) => Separator::Slash,
            (Some(b';'), _) => Separator::Semicolon,
            (_, 2..) => Separator::BlankLine,
            (_, 1) => Separator::Line,
            (Some(_), _) if self.cursor.position == start + 1 => Separator::Comma,
            (Some(_), _) => Separator::CommaAndBlank,
            (None, _) => Separator::Blank,
        }
    }

    /// Moves past a word or a string that `=` or `:` follows, and returns it. Words before it are skipped too.
    fn label(&mut self) -> Option<&'a [u8]> {
        let mut ahead = self.cursor.clone();
        let mut label = string(&mut ahead);
        while let Some(next) = word(&mut ahead) {
            label = Some(next);
            ahead.skip_while(|byte| byte == b' ');
        }
        let label = label.filter(|_| ahead.eat(b':') || ahead.eat(b'='))?;
        self.cursor = ahead;
        Some(label)
    }

    /// A number or a list. `None` for the type code of Python's `array('d', [..])`.
    fn value(&mut self, depth: usize) -> Result<Option<Node>> {
        let start = self.cursor.clone();
        let offset = start.position;
        if let Some(text) = string(&mut self.cursor) {
            if matches!(text, [code] if code.is_ascii_alphabetic()) {
                return Ok(None);
            }
            let cursor =
                Cursor { bytes: &start.bytes[..self.cursor.position - 1], position: offset + 1 };
            return Parser { cursor, lists: self.lists, type_name: None }
                .group(None, depth)
                .map(unwrapped)
                .map(Some);
        }
        if let Some(number) = self.number() {
            return Ok(Some(Node { offset, kind: Kind::Number(number) }));
        }
        let mut wrapper = None;
        while let Some(next) = word(&mut self.cursor) {
            wrapper = Some(next);
            self.cursor.skip_while(|byte| byte == b' ');
        }
        let Some(closer) = self.cursor.peek().and_then(closer_of) else {
            if start.rest().starts_with(b"...") || start.rest().starts_with("…".as_bytes()) {
                let message =
                    "the printout leaves points out; print all of them, as `.tolist()` does";
                return Err(Error::malformed(message).at_offset(offset));
            }
            return Err(start.expected("a number or a list"));
        };
        let called =
            wrapper.and_then(|name| name.rsplit(|&byte| byte == b'.').next()).unwrap_or_default();
        if COMPUTATIONS.iter().any(|name| called.eq_ignore_ascii_case(name.as_bytes())) {
            return Err(start.expected("a number or a list"));
        }
        let is_shaped = shapes_vector(called, self.cursor.rest());
        if (is_shaped || called == b"matrix") && self.starts_vector() {
            return self.matrix(offset).map(Some);
        } else if is_shaped {
            // Its shape would be skipped as a label, and its numbers read in the wrong order.
            let message =
                "an R matrix is read only if its first argument is `c(…)`; put that first";
            return Err(Error::unsupported(message).at_offset(offset));
        }
        if let (Some(wrapper), None) = (wrapper, &self.type_name) {
            let name = String::from_utf8_lossy(wrapper).to_ascii_lowercase();
            let is_type = ["poly", "ring", "line", "point"].iter().any(|kind| name.contains(kind));
            self.type_name = (is_type || name == "segment").then_some(name);
        }
        self.cursor.position += 1;
        let node = self.group(Some(closer), depth)?;
        Ok(Some(match wrapper {
            _ if called == b"cbind" => bound_as_columns(node),
            Some(_) => unwrapped(node),
            None => node,
        }))
    }

    /// Moves past the opening of a call whose first argument is R's `c(`, if that comes next.
    fn starts_vector(&mut self) -> bool {
        let mut ahead = self.cursor.clone();
        let is_call = ahead.eat(b'(');
        ahead.skip_space();
        if ahead.literal("data") && ahead.eat(b'=') {
            ahead.skip_space();
        }
        let is_vector = is_call && ahead.literal("c(");
        if is_vector {
            self.cursor = ahead;
        }
        is_vector
    }

    /// The rest of R's `matrix(c(`. Its line breaks and blanks mean nothing.
    fn matrix(&mut self, offset: usize) -> Result<Node> {
        let mut numbers = Vec::new();
        self.separator();
        while !self.cursor.literal(")") {
            numbers.push(self.number().ok_or_else(|| self.cursor.expected("a number"))?);
            self.separator();
        }
        let dimensions = Dimensions::parse(&mut self.cursor)?;
        let kind = match self.lists.layout {
            _ if dimensions.are_given() => dimensions.arrange(&numbers, offset)?,
            Some(_) => Kind::Row(numbers),
            None => {
                let message = "this matrix has neither `nrow` nor `ncol`; use --points columns or --points xy";
                return Err(Error::ambiguous(message).at_offset(offset));
            }
        };
        Ok(Node { offset, kind })
    }

    /// A missing value is NaN, which only a Z or an M may be.
    fn number(&mut self) -> Option<f64> {
        let rest = self.cursor.rest();
        let sign = if rest.starts_with("\u{2212}".as_bytes()) { 3 } else { 0 };
        let is_missing = rest.starts_with(b"null") || rest.starts_with(b"None");
        let (mut value, mut length) =
            leading_number(&rest[sign..]).or(is_missing.then_some((f64::NAN, 4)))?;
        if let (true, [b',', fraction @ ..]) = (self.lists.decimal_comma, &rest[sign + length..])
            && fraction.first().is_some_and(u8::is_ascii_digit)
        {
            let digits = fraction
                .iter()
                .take_while(|byte| byte.is_ascii_digit() || b"eE+-".contains(byte))
                .count();
            (value, length) =
                leading_number(&[&rest[sign..sign + length], b".", &fraction[..digits]].concat())?;
        }
        length += sign;
        // A suffix that gives the number's type, as in `0.5f`.
        length += usize::from(
            value.is_finite() && rest.get(length).is_some_and(|byte| b"fFdDLu".contains(byte)),
        );
        let is_whole = rest
            .get(length)
            .is_none_or(|byte| byte.is_ascii_whitespace() || b",;/#)]}>\xc2\x1a".contains(byte));
        self.cursor.position += if is_whole { length } else { 0 };
        is_whole.then_some(if sign > 0 { -value } else { value })
    }

    /// Moves to the comma or the bracket that ends a value of any kind.
    fn skip_value(&mut self) {
        let mut depth = 0_usize;
        while let Some(byte) = self.cursor.peek() {
            match byte {
                b'"' | b'\'' if string(&mut self.cursor).is_some() => continue,
                b',' | b')' | b']' | b'}' | b'>' | b'\n' if depth == 0 => return,
                b'(' | b'[' | b'{' | b'<' => depth += 1,
                b')' | b']' | b'}' | b'>' => depth -= 1,
                _ => {}
            }
            self.cursor.position += 1;
        }
    }
}

fn named(axes: Vec<Node>) -> Kind {
    let number = |axis: &Node| if let Kind::Number(value) = axis.kind { Some(value) } else { None };
    axes.iter().map(number).collect::<Option<_>>().map_or(Kind::Columns(axes), Kind::Point)
}

/// Moves past a name such as `np.array`, `vec!` or `std::vector<cv::Point>`, and returns its last part.
fn word<'a>(cursor: &mut Cursor<'a>) -> Option<&'a [u8]> {
    cursor.peek().filter(|&byte| is_word_start(byte))?;
    loop {
        let part = cursor.skip_while(is_word_part);
        if matches!(cursor.rest(), [b'<', letter, ..] if letter.is_ascii_alphabetic()) {
            cursor.skip_while(|byte| is_word_part(byte) || b"<>:, ".contains(&byte));
        }
        if !cursor.literal("::") {
            return Some(part);
        }
    }
}

/// Moves past a string in either kind of quotes, and returns what is between them.
fn string<'a>(cursor: &mut Cursor<'a>) -> Option<&'a [u8]> {
    let [quote @ (b'"' | b'\''), rest @ ..] = cursor.rest() else { return None };
    let mut is_escaped = false;
    let length = rest.iter().position(|byte| {
        let is_end = byte == quote && !is_escaped;
        is_escaped = *byte == b'\\' && !is_escaped;
        is_end
    })?;
    cursor.position += length + 2;
    Some(&rest[..length])
}
