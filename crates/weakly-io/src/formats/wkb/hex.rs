//! WKB in hexadecimal, as databases print it.

use super::header::starts_geometry;
use super::read::parse;
use super::write::like;
use crate::Geometry;
use crate::model::error::Result;
use crate::model::parsed::Parsed;
use crate::shared::cursor::Cursor;
use crate::shared::text::hex;

/// PostgreSQL prints `bytea` after `\x`, and SQL Server prints binary after `0x`.
fn hex_prefix(text: &[u8]) -> usize {
    [&b"\\x"[..], b"\\\\x", b"0x", b"0X"]
        .iter()
        .find(|prefix| text.starts_with(prefix))
        .map_or(0, |prefix| prefix.len())
}

/// The bytes that `digits` start with.
fn hex_bytes(digits: &[u8]) -> impl Iterator<Item = u8> {
    let digit = |byte| char::from(byte).to_digit(16);
    digits
        .chunks_exact(2)
        .map_while(move |pair| Some((digit(pair[0])? << 4 | digit(pair[1])?) as u8))
}

/// Whether `text` starts with a WKB header and a count, in hexadecimal.
pub(crate) fn is_hex(text: &[u8]) -> bool {
    if !matches!(text.first(), Some(b'0' | b'\\')) {
        return false;
    }
    let start: Vec<u8> = hex_bytes(&text[hex_prefix(text)..]).take(9).collect();
    start.len() == 9 && starts_geometry(&start)
}

pub(crate) fn parse_hex(cursor: &mut Cursor<'_>) -> Result<Parsed> {
    cursor.position += hex_prefix(cursor.rest());
    let start = cursor.position;
    let digits = cursor.skip_while(|byte| byte.is_ascii_hexdigit());
    if digits.len() % 2 == 1 || cursor.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) {
        return Err(cursor.expected("a hexadecimal digit"));
    }
    let bytes: Vec<u8> = hex_bytes(digits).collect();
    parse(&bytes).map_err(|error| error.map_offset(|offset| start + 2 * offset))
}

/// [`like`] in hexadecimal, with the prefix and letter case of `old`.
pub(crate) fn hex_like(old: &[u8], geometry: &Geometry) -> String {
    let (prefix, digits) = old.split_at(hex_prefix(old));
    let mut text = hex(&like(&hex_bytes(digits).take(9).collect::<Vec<_>>(), geometry));
    if digits.iter().any(u8::is_ascii_lowercase)
        || prefix.starts_with(b"\\") && !digits.iter().any(u8::is_ascii_uppercase)
    {
        text.make_ascii_lowercase();
    }
    String::from_utf8_lossy(prefix).into_owned() + &text
}
