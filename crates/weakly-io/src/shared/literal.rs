//! Python and JavaScript literals, respelled as JSON. Lines stay where they are. Columns do too, except that quotes are
//! added round a bare key.

use std::io::{self, Read};

use super::cursor::{Cursor, is_comment};
use super::json::is_json_number;

/// Calls that only give their one argument a type.
const CASTS: [&[u8]; 7] =
    [b"array", b"float64", b"float32", b"int64", b"int32", b"Decimal", b"str_"];

/// Whether the first value in `text` stops being JSON at something that a literal may have.
pub(crate) fn is_literal(text: &[u8]) -> bool {
    if text.first().is_some_and(u8::is_ascii_alphabetic) {
        return true;
    }
    let mut cursor = Cursor::new(text);
    let Some(crate::Place::Byte(offset)) =
        cursor.skip_value(0).err().and_then(|error| error.place())
    else {
        return false;
    };
    let (before, mut cursor) =
        (text[..offset as usize].trim_ascii_end(), cursor.at(offset as usize));
    match cursor.next_token() {
        Some(b'\'' | b'(') => true,
        // The framer forgives a comma after the last feature.
        Some(b']') => {
            before.strip_suffix(b",").is_some_and(|before| !before.trim_ascii_end().ends_with(b"}"))
        }
        Some(b'}') => before.ends_with(b","),
        _ => match cursor.skip_while(is_word_part) {
            b"None" | b"True" | b"False" | b"nan" | b"undefined" => true,
            word => {
                word.first().is_some_and(u8::is_ascii_alphabetic)
                    && (is_cast(word) || cursor.eat(b':'))
            }
        },
    }
}

pub(crate) fn to_json(text: &[u8]) -> Vec<u8> {
    let mut translator = Translator::default();
    translator.translate(text, true);
    translator.out
}

fn is_word_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte >= 0x80 || b"_$.+-".contains(&byte)
}

fn is_cast(word: &[u8]) -> bool {
    word.rsplit(|&byte| byte == b'.').next().is_some_and(|name| CASTS.contains(&name))
}

#[derive(Default)]
struct Translator {
    out: Vec<u8>,
    /// How many brackets of JSON are open.
    depth: usize,
    /// The depths at which a parenthesis was dropped, so that its partner is too. JSON's limit on nesting bounds them.
    dropped: Vec<usize>,
    follows_cast: bool,
}

impl Translator {
    /// Returns how much was translated: all, unless more text might change the last token.
    fn translate(&mut self, text: &[u8], is_complete: bool) -> usize {
        let mut cursor = Cursor::new(text);
        while let Some(byte) = cursor.peek() {
            let start = cursor.position;
            match byte {
                b'"' | b'\'' | b'`' => skip_string(&mut cursor),
                b'#' | b'/' if is_comment(cursor.rest()) => {
                    cursor.skip_to_line_end();
                }
                _ if is_word_part(byte) => _ = cursor.skip_while(is_word_part),
                _ if byte.is_ascii_whitespace() => cursor.skip_space(),
                _ => {}
            }
            cursor.position = cursor.position.max(start + 1);
            let next = next_token(cursor.clone());
            // A lone slash may yet become a comment.
            if !is_complete
                && (next.is_none()
                    || next == Some(b'/')
                        && text.ends_with(b"/")
                        && text.len() - cursor.position < 256)
            {
                return start;
            }
            self.push(&text[start..cursor.position], next);
        }
        text.len()
    }

    fn push(&mut self, token: &[u8], next: Option<u8>) {
        if token[0].is_ascii_whitespace() {
            return self.out.extend(token);
        }
        let follows_cast = std::mem::take(&mut self.follows_cast);
        let json: &[u8] = match token {
            b"(" if (follows_cast || self.depth == 0) && self.dropped.len() < 64 => {
                self.dropped.push(self.depth);
                b" "
            }
            b")" if self.dropped.pop_if(|depth| *depth == self.depth).is_some() => b" ",
            b"(" | b"[" | b"{" => {
                self.depth += 1;
                if token == b"(" { b"[" } else { token }
            }
            b")" | b"]" | b"}" => {
                self.depth = self.depth.saturating_sub(1);
                if token == b")" { b"]" } else { token }
            }
            b"," if self.depth == 0 || matches!(next, Some(b')' | b']' | b'}')) => b" ",
            [b'"' | b'\'' | b'`', ..] => return push_string(token, &mut self.out),
            // Outside the value stand only a declaration, a call or a comment.
            _ if is_comment(token) || self.depth == 0 && !token[0].is_ascii_digit() => {
                &vec![b' '; token.len()]
            }
            _ if !is_word_part(token[0]) => token,
            _ if next == Some(b':') => &[b"\"", token, b"\""].concat(),
            b"None" => b"null",
            b"undefined" => b"null     ",
            b"True" => b"true",
            b"False" => b"false",
            b"nan" => b"NaN",
            b"u" if matches!(next, Some(b'\'' | b'"')) => b" ",
            _ if next == Some(b'(') && is_cast(token) => {
                self.follows_cast = true;
                &vec![b' '; token.len()]
            }
            _ => match fast_float2::parse::<f64, _>(token) {
                Ok(value) if !is_json_number(token) && value.is_finite() => {
                    return self
                        .out
                        .extend(zmij::Buffer::new().format(value).replace('+', "").bytes());
                }
                _ => token,
            },
        };
        self.out.extend(json);
    }
}

/// The next byte that is in no blank or comment.
fn next_token(mut cursor: Cursor<'_>) -> Option<u8> {
    // The bound keeps a long run of comments from being passed over once for each.
    for _ in 0..16 {
        if !matches!(cursor.next_token()?, b'#' | b'/') || !is_comment(cursor.rest()) {
            break;
        }
        cursor.skip_to_line_end();
    }
    cursor.peek()
}

/// One that lacks its closing quote ends with its line.
fn skip_string(cursor: &mut Cursor<'_>) {
    let quote = cursor.peek();
    cursor.position += 1;
    while let Some(byte) = cursor.peek().filter(|byte| !matches!(byte, b'\n' | b'\r')) {
        cursor.position = cursor.bytes.len().min(cursor.position + 1 + usize::from(byte == b'\\'));
        if Some(byte) == quote {
            return;
        }
    }
}

fn push_string(token: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    let mut rest = &token[1..];
    while !rest.is_empty() {
        let (json, length): (&[u8], _) = match rest {
            [last] if *last == token[0] => (b"\"", 1),
            [b'"', ..] => (b"\\\"", 1),
            [b'\\', b'\'' | b'`', ..] => (&rest[1..2], 2),
            [b'\\', b'x', ..] => (b"\\u00", 2),
            [b'\\', _, ..] => (&rest[..2], 2),
            _ => (&rest[..1], 1),
        };
        out.extend(json);
        rest = &rest[length..];
    }
}

/// A stream of literals as a stream of JSON.
pub(crate) struct Translated<R> {
    source: R,
    translator: Translator,
    /// How much of the translator's output has been read.
    taken: usize,
    waiting: Vec<u8>,
    limit: usize,
}

impl<R: Read> Translated<R> {
    /// `limit` is on the bytes of one string.
    pub fn new(source: R, limit: usize) -> Self {
        Self { source, translator: Translator::default(), taken: 0, waiting: Vec::new(), limit }
    }
}

impl<R: Read> Read for Translated<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.taken == self.translator.out.len() {
            self.translator.out.clear();
            self.taken = 0;
            if self.waiting.len() > self.limit {
                return Err(io::Error::other(crate::model::limits::too_large(self.limit)));
            }
            // Doubling keeps a long token from being scanned once for each read.
            let wanted = self.waiting.len().min(self.limit - self.waiting.len()).max(32 << 10);
            let count = self.source.by_ref().take(wanted as u64).read_to_end(&mut self.waiting)?;
            if self.waiting.is_empty() {
                return Ok(0);
            }
            let done = self.translator.translate(&self.waiting, count == 0);
            self.waiting.drain(..done);
        }
        let count = (&self.translator.out[self.taken..]).read(buffer)?;
        self.taken += count;
        Ok(count)
    }
}
