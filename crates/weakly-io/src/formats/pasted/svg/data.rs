//! Path data, as far as it is straight. Parsed here because svgtypes gives no positions, and only doubles: relative steps
//! must add up as decimals, or a path that comes back to a point would miss it by a bit.

use geo_types::Coord;
use num_bigint::BigInt;

use crate::model::error::{Error, Result};
use crate::shared::cursor::{Cursor, check_finite};
use crate::shared::text::push_pairs;
use crate::{CurveKind, Geometry};

/// How far from its point a number's digits may stand. That holds every double, and keeps sums short.
const MAX_PLACES: usize = 1100;

pub(super) struct Subpath {
    pub points: Vec<Coord>,
    /// Whether it ends with `Z`. Its last point is then its first.
    pub is_closed: bool,
}

/// Whether `text` starts with a move to a point.
pub(super) fn starts(text: &[u8]) -> bool {
    let mut cursor = Cursor::new(&text[..text.len().min(256)]);
    (cursor.eat(b'M') || cursor.eat(b'm'))
        && cursor.next_token() != Some(b',')
        && (0..2).all(|_| number(&mut cursor).is_ok())
}

/// The subpaths that draw anything, from the cursor to its end.
pub(super) fn parse(mut cursor: Cursor<'_>) -> Result<Vec<Subpath>> {
    let (mut subpaths, mut open) = (Vec::new(), Vec::new());
    let (mut here, mut start) = <([Decimal; 2], [Decimal; 2])>::default();
    let mut previous = None;
    while let Some(next) = next_token(&mut cursor) {
        let offset = cursor.position;
        let command = match (next, previous) {
            (b'M' | b'm', _) => next,
            (_, None) => return Err(cursor.expected("`M`, with which a path starts")),
            _ if next.is_ascii_alphabetic() => next,
            (_, Some(b'M')) => b'L',
            (_, Some(b'm')) => b'l',
            (_, Some(b'Z' | b'z')) => return Err(cursor.expected("a command after `Z`")),
            (_, Some(repeated)) => repeated,
        };
        cursor.position += usize::from(next.is_ascii_alphabetic());
        let follows_close = matches!(previous.replace(command), Some(b'Z' | b'z'));
        let axes = match command.to_ascii_uppercase() {
            b'M' => {
                subpaths.extend(left_open(std::mem::take(&mut open)));
                0..2
            }
            b'L' => 0..2,
            b'H' => 0..1,
            b'V' => 1..2,
            b'Z' if follows_close => continue,
            b'Z' => {
                open.extend(open.first().copied().filter(|first| Some(first) != open.last()));
                subpaths.push(Subpath { points: std::mem::take(&mut open), is_closed: true });
                here = start.clone();
                continue;
            }
            b'C' | b'S' => return Err(curve(command, "a cubic Bézier curve", offset)),
            b'Q' | b'T' => return Err(curve(command, "a quadratic Bézier curve", offset)),
            b'A' => return Err(curve(command, "an elliptical curve (an arc)", offset)),
            _ => return Err(cursor.at(offset).expected("a path command")),
        };
        let is_move = command.eq_ignore_ascii_case(&b'M');
        if follows_close && !is_move {
            open.push(rounded(&here, offset)?);
        }
        for axis in axes {
            let value = number(&mut cursor)?;
            here[axis] = if command.is_ascii_lowercase() { here[axis].plus(&value) } else { value };
        }
        if is_move {
            start = here.clone();
        }
        open.push(rounded(&here, offset)?);
    }
    subpaths.extend(left_open(open));
    Ok(subpaths)
}

/// The `points` of a polygon or polyline, from the cursor to its end.
pub(super) fn points(mut cursor: Cursor<'_>) -> Result<Vec<Coord>> {
    let mut points = Vec::new();
    while next_token(&mut cursor).is_some() {
        let offset = cursor.position;
        points.push(rounded(&[number(&mut cursor)?, number(&mut cursor)?], offset)?);
    }
    Ok(points)
}

/// Absolute commands. A line that ends where it starts gets a `Z` if `closes_lines`.
pub(super) fn spell(geometry: &Geometry, closes_lines: bool) -> String {
    let mut out = String::new();
    for (kind, path) in geometry.curves() {
        let is_closed =
            kind != CurveKind::Line || closes_lines && path.coords.first() == path.coords.last();
        let points = if is_closed { path.without_closing_vertex() } else { &path.coords };
        out += if out.is_empty() { "M" } else { " M" };
        push_pairs(&mut out, points, b' ', *b" L");
        out += if is_closed { " Z" } else { "" };
    }
    out
}

/// A move that nothing follows draws nothing.
fn left_open(points: Vec<Coord>) -> Option<Subpath> {
    (points.len() > 1).then_some(Subpath { points, is_closed: false })
}

fn curve(command: u8, name: &str, offset: usize) -> Error {
    let advice = "flatten the path first, as Inkscape does under Extensions > Modify Path";
    let command = char::from(command);
    Error::unsupported(format!(
        "`{command}` draws {name}, and only straight lines are read; {advice}"
    ))
    .at_offset(offset)
}

fn rounded([x, y]: &[Decimal; 2], offset: usize) -> Result<Coord> {
    let (x, y) = (x.nearest(), y.nearest());
    check_finite(x, y, offset).map(|()| Coord { x, y })
}

/// Skips blanks, which editors may write as character references, and returns the byte after them.
fn next_token(cursor: &mut Cursor<'_>) -> Option<u8> {
    const BLANKS: [&str; 8] =
        ["&#9;", "&#10;", "&#13;", "&#x9;", "&#xA;", "&#xa;", "&#xD;", "&#xd;"];
    while cursor.next_token() == Some(b'&') && BLANKS.iter().any(|blank| cursor.literal(blank)) {}
    cursor.peek()
}

/// Reads a number and any comma after it. A sign or a second point starts the next number.
fn number(cursor: &mut Cursor<'_>) -> Result<Decimal> {
    next_token(cursor);
    let start = cursor.clone();
    let digits = |cursor: &mut Cursor<'_>| cursor.skip_while(|byte| byte.is_ascii_digit()).to_vec();
    let is_negative = |cursor: &mut Cursor<'_>| !cursor.literal("+") && cursor.literal("-");
    let is_below_zero = is_negative(cursor);
    let whole = digits(cursor);
    let fraction = if cursor.literal(".") { digits(cursor) } else { Vec::new() };
    let (is_small, power) = match cursor.literal("e") || cursor.literal("E") {
        true => (is_negative(cursor), digits(cursor)),
        false => (false, b"0".to_vec()),
    };
    if whole.is_empty() && fraction.is_empty() || power.is_empty() {
        return Err(start.expected("a number"));
    }
    let too_long = || {
        Error::unsupported(format!("a number is past the limit of {MAX_PLACES} decimal places"))
            .at_offset(start.position)
    };
    let power = String::from_utf8_lossy(&power).parse::<u16>().map_err(|_| too_long())?;
    if whole.len().max(fraction.len()) + usize::from(power) > MAX_PLACES {
        return Err(too_long());
    }
    let exponent = i32::from(power) * if is_small { -1 } else { 1 } - fraction.len() as i32;
    let size = BigInt::parse_bytes(&[whole, fraction].concat(), 10).unwrap_or_default();
    if next_token(cursor) == Some(b',') {
        cursor.position += 1;
    }
    Ok(Decimal { digits: if is_below_zero { -size } else { size }, exponent })
}

/// `digits` times ten to the `exponent`.
#[derive(Clone, Default)]
struct Decimal {
    digits: BigInt,
    exponent: i32,
}

impl Decimal {
    fn plus(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let scaled = |it: &Self| &it.digits * BigInt::from(10).pow(it.exponent.abs_diff(exponent));
        Self { digits: scaled(self) + scaled(other), exponent }
    }

    fn nearest(&self) -> f64 {
        fast_float2::parse(format!("{}e{}", self.digits, self.exponent)).unwrap_or(f64::NAN)
    }
}
