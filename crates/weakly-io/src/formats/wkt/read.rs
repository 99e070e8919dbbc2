//! One geometry as text.

use geo_types::Coord;

use crate::formats::wkb::{self, Type};
use crate::model::crs::Crs;
use crate::model::error::{Error, Result};
use crate::model::limits::deeper;
use crate::model::parsed::Parsed;
use crate::shared::cursor::{Cursor, is_comment};
use crate::shared::digits::{WINDOW, WholePairs, any_pair, decimal_pair};
use crate::{Geometry, Path};

/// Parses WKT or hex WKB.
pub(crate) fn parse_text(text: &[u8]) -> Result<Parsed> {
    match lone_ring(text) {
        Some(ring) => Ok(Parsed::of(Geometry::Polygon(vec![ring]))),
        None => parse_any(text),
    }
}

/// A fast path for the commonest text: a polygon of one ring, without Z or M. `None` for anything else.
#[inline]
fn lone_ring(text: &[u8]) -> Option<Path> {
    let body = text.strip_prefix(b"POLYGON((").or_else(|| text.strip_prefix(b"POLYGON (("))?;
    // A long polygon would gain nothing here, and would be read twice if it turned out to have a hole.
    let mut coords = Vec::with_capacity(Some(body.len()).filter(|&length| length < 1024)? / 4 + 1);
    (&body[plain_vertices(body, &mut coords)..] == b"))" && !coords.is_empty())
        .then(|| Path::new(coords))
}

/// Whether the last comma had a space after it. Assuming the same of the next lets the processor go on before it has looked.
#[derive(Default)]
struct Comma {
    has_space: bool,
}

impl Comma {
    #[inline(always)]
    fn length(&mut self, following: u8) -> usize {
        if self.has_space != (following == b' ') {
            std::hint::cold_path();
            // Otherwise the compiler drops the branch, and the length waits for the byte after all.
            self.has_space = std::hint::black_box(!self.has_space);
        }
        1 + usize::from(self.has_space)
    }
}

/// Reads `x y`, and then `,x y` or `, x y` while that is exactly what comes. Returns their length.
#[inline(never)]
fn plain_vertices(text: &[u8], coords: &mut Vec<Coord<f64>>) -> usize {
    let (mut at, mut end, mut padded) = (0, 0, [0; WINDOW]);
    loop {
        let rest = &text[at..];
        let window = match rest.first_chunk() {
            Some(window) => window,
            None => {
                // What an earlier, longer rest has left there comes after this zero.
                padded[..rest.len()].copy_from_slice(rest);
                padded[rest.len()] = 0;
                &padded
            }
        };
        let Some(length) = whole_vertices(window, coords).or_else(|| other_vertices(rest, coords))
        else {
            return end;
        };
        end = at + length;
        at = match text[end..] {
            [b',', b' ', ..] => end + 2,
            [b',', ..] => end + 1,
            _ => return end,
        };
    }
}

/// Reads as many `x y` of short whole numbers as come in a window. Returns their length, after which is `,` or `)`.
#[inline(always)]
fn whole_vertices(window: &[u8; WINDOW], coords: &mut Vec<Coord<f64>>) -> Option<usize> {
    let (mut pairs, mut length) = (WholePairs::new(window), None);
    while let Some(point) = pairs.next_pair() {
        let end = pairs.start;
        let goes_on = pairs.eat(b',');
        if !goes_on && !pairs.eat(b')') {
            break;
        }
        coords.push(point);
        length = Some(end);
        if !goes_on {
            break;
        }
        if pairs.eat(b' ') {
            // This keeps a branch, which is predicted. Without one the next pair would wait for this byte.
            std::hint::black_box(());
        }
    }
    length
}

/// Reads one `x y` of any form, or as many as come of short decimals. Returns their length, after which is `,` or `)`.
#[inline(never)]
fn other_vertices(text: &[u8], coords: &mut Vec<Coord<f64>>) -> Option<usize> {
    let (mut at, mut end, mut comma) = (0, None, Comma::default());
    while let Some(window) = text[at..].first_chunk()
        && let Some((point, length)) = decimal_pair(window)
        && let [next @ (b',' | b')'), following, ..] = window[length..]
    {
        coords.push(point);
        end = Some(at + length);
        if next == b')' {
            break;
        }
        at += length + comma.length(following);
    }
    end.or_else(|| {
        let ends_vertex = |&(_, length): &_| matches!(text.get(length), Some(b',' | b')'));
        let (point, length): (_, usize) = any_pair(text).filter(ends_vertex)?;
        coords.push(point);
        Some(length)
    })
}

fn parse_any(text: &[u8]) -> Result<Parsed> {
    let mut parser = Parser { cursor: Cursor::new(text), extras: None };
    parser.skip_blank();
    // Nearly every geometry starts with its type, and is spared the search for a wrapper.
    let is_plain = [&b"POLYGON"[..], b"MULTIPOLYGON", b"LINESTRING"]
        .iter()
        .any(|name| parser.cursor.rest().starts_with(name));
    let mut wrapper = None;
    if !is_plain {
        parser.cursor.position += row_label_length(parser.cursor.rest());
        wrapper = wrapped_start(parser.cursor.rest());
        parser.cursor.position += wrapper.unwrap_or(0);
    }
    let start = parser.cursor.position;
    if let Some(dots) = wrapper.and_then(|_| memchr::memmem::find(text, b"...>")) {
        return Err(Error::malformed(
            "the printout leaves points out; print all of them, as `.wkt` does",
        )
        .at_offset(dots));
    }
    let mut parsed = if wkb::is_hex(parser.cursor.rest()) {
        wkb::parse_hex(&mut parser.cursor)?
    } else {
        let crs = parser.srid()?;
        let geometry = parser.geometry(None, None, 0)?;
        let Extras { z, m } = parser.extras.unwrap_or(FLAT);
        Parsed { has_srid: crs.is_some(), crs, declared_z_and_m: (z, m), ..Parsed::of(geometry) }
    };
    parsed.geometry_span = Some(start..parser.cursor.position);
    if wrapper.is_some() {
        let closer = if text[start - 1] == b'<' { b'>' } else { text[start - 1] };
        parser.cursor.expect(closer, if closer == b'>' { "`>`" } else { "the closing quote" })?;
        // The rest of the wrapper, such as `, 4326)::geography;`. It must hide no other geometry.
        parser.cursor.skip_while(|byte| !b"(<'\"#".contains(&byte));
    }
    let _terminated = parser.cursor.eat(b';') || parser.cursor.eat(b',');
    parser.skip_blank();
    parser.cursor.expect_end()?;
    Ok(parsed)
}

/// Whether `text` starts like WKT or hex WKB.
pub(crate) fn starts_geometry_text(text: &[u8]) -> bool {
    let text = text.strip_prefix(b"\"").or(text.strip_prefix(b"'")).unwrap_or(text);
    let mut cursor = Cursor::new(text);
    if skip_srid(&mut cursor) || wkb::is_hex(text) {
        return true;
    }
    tag(&mut cursor).is_some()
        && match cursor.next_token() {
            Some(b'(') => !is_constructor(cursor),
            next => next.is_none() || cursor.word().eq_ignore_ascii_case(b"EMPTY"),
        }
}

/// Tells a call such as `Polygon([(0, 0), …` or `Point(x=0, y=0)` from WKT, by what follows the type's name.
fn is_constructor(mut cursor: Cursor<'_>) -> bool {
    cursor.skip_while(|byte| byte == b'(' || byte.is_ascii_whitespace());
    let first = cursor.skip_while(|byte| byte.is_ascii_alphanumeric() || b"+-._".contains(&byte));
    match cursor.next_token() {
        Some(b',') => !first.eq_ignore_ascii_case(b"EMPTY"),
        Some(b'(') => tag(&mut Cursor::new(first)).is_none(),
        // A table's reader has cut the call at its comma.
        None => first.last().is_some_and(u8::is_ascii_digit),
        next => matches!(next, Some(b'[' | b'{' | b'=' | b':')),
    }
}

/// The length of the row's number that pandas prints before a geometry, with its padding.
pub(super) fn row_label_length(line: &[u8]) -> usize {
    let mut cursor = Cursor::new(line);
    let has_label = !cursor.skip_while(|byte| byte.is_ascii_digit()).is_empty()
        && cursor.skip_while(|byte| byte == b' ').len() > 1;
    if has_label && starts_geometry_text(cursor.rest()) { cursor.position } else { 0 }
}

/// Where the first geometry in quotes or angle brackets starts, as in `wkt.loads('POINT(1 2)')` or `<POINT (1 2)>`.
/// `None` if `text` has none, or starts as a bare one.
pub(super) fn wrapped_start(text: &[u8]) -> Option<usize> {
    let is_bare =
        |text: &[u8]| !matches!(text.first(), Some(b'"' | b'\'')) && starts_geometry_text(text);
    if is_bare(text) {
        return None;
    }
    memchr::memchr3_iter(b'"', b'\'', b'<', text)
        .map(|mark| mark + 1)
        .find(|&start| is_bare(&text[start..]))
}

/// Whether `text` is only an SRID or a type, so that the geometry must go on in the next line.
pub(crate) fn awaits_body(text: &[u8]) -> bool {
    let mut cursor = Cursor::new(text);
    !text.ends_with(b")")
        && (skip_srid(&mut cursor) | tag(&mut cursor).is_some())
        && cursor.next_token().is_none()
}

/// Whether the geometry that `text` starts may have type names inside it.
pub(crate) fn holds_named_geometries(text: &[u8]) -> bool {
    // The bound keeps the question cheap, however often it is asked of one long geometry.
    let mut cursor = Cursor::new(&text[..text.len().min(256)]);
    skip_srid(&mut cursor);
    tag(&mut cursor).is_some_and(|(kind, _)| {
        matches!(kind, Type::Collection | Type::Unsupported(_)) || kind.plain_member().is_some()
    })
}

/// A line's text, and its trailing comment.
pub(super) fn split_comment(line: &[u8]) -> (&[u8], &[u8]) {
    let (code, comment) =
        line.split_at((0..line.len()).find(|&i| is_comment(&line[i..])).unwrap_or(line.len()));
    (code.trim_ascii_end(), comment)
}

fn skip_srid(cursor: &mut Cursor<'_>) -> bool {
    cursor.skip_space();
    let mut ahead = cursor.clone();
    let found = ahead.word().eq_ignore_ascii_case(b"SRID") && ahead.eat(b'=');
    if found {
        ahead.skip_while(|byte| byte.is_ascii_digit() || b" -".contains(&byte));
        ahead.eat(b';');
        *cursor = ahead;
    }
    found
}

/// Which ordinates follow x and y.
#[derive(Clone, Copy, PartialEq)]
struct Extras {
    z: bool,
    m: bool,
}

const FLAT: Extras = Extras { z: false, m: false };

fn extras_named(word: &[u8]) -> Option<Extras> {
    let named = |name: &[u8]| word.eq_ignore_ascii_case(name);
    let (z, m) = (named(b"Z") || named(b"ZM"), named(b"M") || named(b"ZM"));
    (z || m).then_some(Extras { z, m })
}

/// Reads a type's name, and a Z or M joined to it or apart.
fn tag(cursor: &mut Cursor<'_>) -> Option<(Type, Option<Extras>)> {
    cursor.skip_space();
    let mut ahead = cursor.clone();
    let word = ahead.word();
    let (kind, mut extras) = Type::NAMED.iter().find_map(|&(name, _, kind)| {
        let (start, suffix) = word.split_at_checked(name.len())?;
        let suffix = start.eq_ignore_ascii_case(name.as_bytes()).then_some(suffix)?;
        Some((kind, if suffix.is_empty() { None } else { Some(extras_named(suffix)?) }))
    })?;
    *cursor = ahead.clone();
    ahead.skip_space();
    if extras.is_none()
        && ahead.peek() != Some(b'(')
        && let Some(apart) = extras_named(ahead.word())
    {
        (*cursor, extras) = (ahead, Some(apart));
    }
    Some((kind, extras))
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    /// Set by the current geometry's tag, or else by its first vertex.
    extras: Option<Extras>,
}

impl Parser<'_> {
    /// Skips spaces, and also comments, no-break spaces and byte-order marks.
    #[inline]
    fn skip_blank(&mut self) {
        if matches!(self.cursor.next_token(), Some(b'#' | b'/' | b'-' | 0xc2 | 0xef)) {
            self.skip_unusual_blank();
        }
    }

    fn skip_unusual_blank(&mut self) {
        while matches!(self.cursor.next_token(), Some(b'#' | b'/' | b'-' | 0xc2 | 0xef)) {
            let rest = self.cursor.rest();
            if is_comment(rest) {
                self.cursor.skip_to_line_end();
            } else if let Some(blank) =
                ["\u{a0}", "\u{feff}"].iter().find(|blank| rest.starts_with(blank.as_bytes()))
            {
                self.cursor.position += blank.len();
            } else {
                return;
            }
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        self.cursor.eat(byte) || {
            self.skip_blank();
            self.cursor.eat(byte)
        }
    }

    fn srid(&mut self) -> Result<Option<Crs>> {
        let mut ahead = self.cursor.clone();
        if !ahead.word().eq_ignore_ascii_case(b"SRID") {
            return Ok(None);
        }
        ahead.expect(b'=', "`=`")?;
        let unknown = ahead.eat(b'-');
        let start = ahead.clone();
        let srid =
            i32::try_from(ahead.whole_number("an SRID")?).map_err(|_| start.expected("an SRID"))?;
        ahead.expect(b';', "`;`")?;
        self.cursor = ahead;
        Ok(Crs::from_srid(srid).filter(|_| !unknown))
    }

    /// `unnamed` is the type if no name comes.
    fn geometry(
        &mut self,
        unnamed: Option<Type>,
        inherited: Option<Extras>,
        depth: usize,
    ) -> Result<Geometry> {
        self.skip_blank();
        let start = self.cursor.position;
        let (kind, extras) = tag(&mut self.cursor)
            .or(unnamed.map(|kind| (kind, None)))
            .ok_or_else(|| self.cursor.expected("a geometry type such as POLYGON"))?;
        let extras = extras.or(inherited);
        self.extras = extras;
        Ok(match kind {
            Type::Point => Geometry::Point(self.point()?),
            Type::LineString => Geometry::LineString(self.path()?),
            Type::LinearRing => Geometry::LinearRing(self.path()?),
            Type::Polygon => Geometry::Polygon(self.list(Self::path)?),
            Type::Triangle => wkb::triangle(self.list(Self::path)?, start)?,
            Type::MultiPoint => Geometry::MultiPoint(self.list(Self::multipoint_member)?),
            Type::MultiLineString => Geometry::MultiLineString(self.list(Self::path)?),
            Type::MultiPolygon => {
                Geometry::MultiPolygon(self.list(|parser| parser.list(Self::path))?)
            }
            Type::Unsupported(name) => return Err(wkb::refuse(name).at_offset(start)),
            _ => {
                let depth = deeper(depth, start)?;
                kind.assemble(
                    self.list(|parser| parser.geometry(kind.plain_member(), extras, depth))?,
                    start,
                )?
            }
        })
    }

    /// Reads `(`, and returns true, or `EMPTY`.
    fn open(&mut self) -> Result<bool> {
        if self.eat(b'(') {
            return Ok(true);
        }
        let start = self.cursor.clone();
        if self.cursor.word().eq_ignore_ascii_case(b"EMPTY") {
            Ok(false)
        } else {
            Err(start.expected("`(` or EMPTY"))
        }
    }

    /// Reads `,`, and returns true, or `)`.
    #[inline]
    fn more(&mut self) -> Result<bool> {
        if self.eat(b',') {
            Ok(true)
        } else {
            self.cursor.expect(b')', "`,` or `)`").map(|()| false)
        }
    }

    fn list<T>(&mut self, mut member: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut more = self.open()?;
        let mut members = Vec::with_capacity(usize::from(more));
        while more {
            members.push(member(self)?);
            more = self.more()?;
        }
        Ok(members)
    }

    fn point(&mut self) -> Result<Path> {
        let mut point = Path::default();
        if self.open()? {
            self.vertex(&mut point)?;
            self.skip_blank();
            self.cursor.expect(b')', "`)`")?;
        }
        Ok(point)
    }

    /// The standard puts each point in parentheses, and PostGIS does not.
    fn multipoint_member(&mut self) -> Result<Path> {
        self.skip_blank();
        if matches!(self.cursor.peek(), Some(b'(' | b'E' | b'e')) {
            return self.point();
        }
        let mut point = Path::default();
        self.vertex(&mut point)?;
        Ok(point)
    }

    fn path(&mut self) -> Result<Path> {
        if !self.open()? {
            return Ok(Path::default());
        }
        let rest = self.cursor.rest();
        let body = &rest[..memchr::memchr(b')', rest).unwrap_or(0)];
        // A vertex takes at least four bytes, which keeps a run of commas from reserving more than real data would.
        let vertices = 1 + memchr::memchr_iter(b',', body).count().min(body.len() / 4);
        let mut path = Path::with_room(vertices)?;
        loop {
            match self
                .extras
                .is_none_or(|extras| extras == FLAT)
                .then(|| plain_vertices(self.cursor.rest(), &mut path.coords))
            {
                Some(length @ 1..) => {
                    (self.cursor.position, self.extras) =
                        (self.cursor.position + length, Some(FLAT));
                }
                _ => self.vertex(&mut path)?,
            }
            if !self.more()? {
                return Ok(path);
            }
        }
    }

    fn vertex(&mut self, path: &mut Path) -> Result<()> {
        self.skip_blank();
        let start = self.cursor.position;
        let x = self.cursor.finite_number()?;
        if !self.another_ordinate() {
            return Err(self.cursor.expected("a space and then y"));
        }
        let y = self.cursor.finite_number()?;
        let mut values = [None; 2];
        for value in &mut values {
            if self.another_ordinate() {
                *value = Some(self.cursor.number()?);
            }
        }
        let extras =
            *self.extras.get_or_insert(Extras { z: values[0].is_some(), m: values[1].is_some() });
        let (wanted, found) = (
            2 + usize::from(extras.z) + usize::from(extras.m),
            2 + values.iter().flatten().count(),
        );
        if wanted != found {
            return Err(Error::malformed(format!(
                "expected {wanted} numbers in each vertex, found {found}"
            ))
            .at_offset(start));
        }
        let (z, m) = if extras.z { (values[0], values[1]) } else { (None, values[0]) };
        path.push(x, y, z, m);
        Ok(())
    }

    /// Moves to the vertex's next number, if a space and something other than its end come next.
    fn another_ordinate(&mut self) -> bool {
        let start = self.cursor.position;
        self.skip_blank();
        self.cursor.position > start && !matches!(self.cursor.peek(), None | Some(b',' | b')'))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_vertices_of_any_lengths_are_read_up_to_the_first_that_is_not() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (mut text, mut expected, mut length) = (String::new(), Vec::new(), 0);
            let (digits, has_others) = (rng.u32(1..11), rng.bool());
            for _ in 0..rng.usize(..30) {
                let [x, y] = [(); 2].map(|()| {
                    let below = 10u64.pow(rng.u32(1..=digits));
                    let factor = rng.choice([1.0, 1.0, 1.0, -1.0, 0.25]).filter(|_| has_others);
                    rng.u64(..below) as f64 * factor.unwrap_or(1.0)
                });
                expected.push(Coord { x, y });
                text += &format!("{x} {y}");
                length = text.len();
                text += rng.choice([",", ",", ", "]).unwrap();
            }
            match rng.choice([")", "1 2 3,", "1  2,", "1 2", "1 2x,", "1,", "  1 2,", ""]).unwrap()
            {
                ")" => text.replace_range(length.., "),(1 2,3 4)"),
                other => text += other,
            }
            let mut coords = Vec::new();
            assert_eq!(
                (plain_vertices(text.as_bytes(), &mut coords), coords),
                (length, expected),
                "{text}"
            );
        }
    }
}
