//! A position in one record's bytes, with the scanning that all parsers share.

use super::digits::leading_number;
use crate::model::error::{Error, Result, quoted};

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    pub bytes: &'a [u8],
    pub position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    pub fn at(&self, position: usize) -> Self {
        Self { bytes: self.bytes, position }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.bytes.get(self.position).copied()
    }

    #[inline]
    pub fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let start = self.position;
        while self.peek().is_some_and(&wanted) {
            self.position += 1;
        }
        &self.bytes[start..self.position]
    }

    #[inline]
    pub fn skip_space(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\t' | b'\n' | b'\r')) {
            self.position += 1;
        }
    }

    pub fn skip_to_line_end(&mut self) {
        self.skip_while(|byte| !matches!(byte, b'\n' | b'\r'));
    }

    /// Moves to the next byte that is not a space, and returns it.
    #[inline]
    pub fn next_token(&mut self) -> Option<u8> {
        self.skip_space();
        self.peek()
    }

    /// Moves past `byte` if it comes next, after any spaces.
    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte) || self.next_token() == Some(byte);
        self.position += usize::from(found);
        found
    }

    #[inline]
    pub fn expect(&mut self, byte: u8, what: &str) -> Result<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn expect_end(&mut self) -> Result<()> {
        if self.next_token().is_none() {
            Ok(())
        } else {
            Err(self.expected("the end of the feature"))
        }
    }

    pub fn word(&mut self) -> &'a [u8] {
        self.skip_while(|byte| byte.is_ascii_alphabetic())
    }

    pub fn word_with_digits(&mut self) -> &'a [u8] {
        self.skip_while(|byte| byte.is_ascii_alphanumeric())
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        let token = self.clone().skip_while(|byte| {
            byte.is_ascii_alphanumeric() || byte >= 0x80 || b"+-._".contains(&byte)
        });
        let found = match self.peek() {
            None => "nothing more".to_owned(),
            Some(byte) if token.is_empty() => quoted([byte]),
            Some(_) => quoted(token),
        };
        Error::malformed(format!("expected {what}, found {found}")).at_offset(self.position)
    }

    pub fn whole_number(&mut self, what: &str) -> Result<usize> {
        self.skip_space();
        let start = self.clone();
        let digits = self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
        str::from_utf8(digits)
            .ok()
            .and_then(|digits| digits.parse().ok())
            .ok_or_else(|| start.expected(what))
    }

    /// The nearest double to the number here, which may be NaN or infinite.
    #[inline]
    pub fn number(&mut self) -> Result<f64> {
        let (value, length) =
            leading_number(self.rest()).ok_or_else(|| self.expected("a number"))?;
        self.position += length;
        Ok(value)
    }

    /// A number that can be an x or a y.
    #[inline]
    pub fn finite_number(&mut self) -> Result<f64> {
        match leading_number(self.rest()) {
            Some((value, length)) if value.is_finite() => {
                self.position += length;
                Ok(value)
            }
            Some(_) => Err(self.expected("a finite number")),
            None => Err(self.expected("a number")),
        }
    }

    /// The next `length` bytes of binary data. Counts from a file pass through here before they size anything.
    pub fn slice(&mut self, length: usize, what: &str) -> Result<&'a [u8]> {
        let Some(bytes) = self.rest().get(..length) else {
            let message = format!(
                "the geometry ends inside {what}: {length} bytes needed, {} left",
                self.rest().len()
            );
            return Err(Error::malformed(message).at_offset(self.position));
        };
        self.position += length;
        Ok(bytes)
    }

    pub fn array<const N: usize>(&mut self, what: &str) -> Result<[u8; N]> {
        self.slice(N, what).map(|bytes| array_at(bytes, 0))
    }
}

/// The `N` bytes at `offset`, which the caller has made sure of.
#[inline]
pub(crate) fn array_at<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    let mut array = [0; N];
    array.copy_from_slice(&bytes[offset..offset + N]);
    array
}

pub(crate) fn check_finite(x: f64, y: f64, offset: usize) -> Result<()> {
    if x.is_finite() && y.is_finite() {
        return Ok(());
    }
    Err(Error::malformed(format!("expected finite coordinates, found ({x:?} {y:?})"))
        .at_offset(offset))
}

/// The offset of the `)` that closes the first `(`.
pub(crate) fn closing_parenthesis(text: &[u8]) -> Option<usize> {
    let mut depth = 0_isize;
    memchr::memchr2_iter(b'(', b')', text).find(|&at| {
        depth += if text[at] == b'(' { 1 } else { -1 };
        depth == 0
    })
}

/// Whether a line, without its leading spaces, is a comment.
pub(crate) fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b'#', ..] | [b'/', b'/', ..] | [b'-', b'-', ..])
}

/// Each line's offset and bytes.
pub(crate) fn lines(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let line = (start, &rest[..length]);
        start += length + if rest[length..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(line)
    })
}
