//! JSON's own grammar (RFC 8259), on a cursor.

use std::{borrow::Cow, ops::Range};

use crate::Value;
use crate::model::error::{Error, Result};
use crate::model::limits::deeper;
use crate::shared::cursor::Cursor;

/// One member of an object.
pub(crate) struct Member<'a> {
    pub key: Cow<'a, str>,
    /// Where the key's opening quote is.
    pub start: usize,
    pub value: Range<usize>,
}

impl<'a> Cursor<'a> {
    /// Calls `member` with each key, leaving the cursor at the start of the value for it to read.
    pub(crate) fn object(
        &mut self,
        mut member: impl FnMut(&mut Self, &str) -> Result<()>,
    ) -> Result<()> {
        self.expect(b'{', "an object")?;
        if self.eat(b'}') {
            return Ok(());
        }
        self.member(&mut member)?;
        self.rest_of_object(member)
    }

    pub(crate) fn rest_of_object(
        &mut self,
        mut member: impl FnMut(&mut Self, &str) -> Result<()>,
    ) -> Result<()> {
        while self.eat(b',') {
            self.member(&mut member)?;
        }
        self.expect(b'}', "`,` or `}`")
    }

    fn member(&mut self, member: &mut impl FnMut(&mut Self, &str) -> Result<()>) -> Result<()> {
        let key = self.string()?;
        self.expect(b':', "`:`")?;
        self.skip_space();
        member(self, &key)
    }

    #[inline]
    pub(crate) fn elements(
        &mut self,
        mut element: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.expect(b'[', "`[`")?;
        if self.eat(b']') {
            return Ok(());
        }
        loop {
            self.skip_space();
            element(self)?;
            if !self.eat(b',') {
                return self.expect(b']', "`,` or `]`");
            }
        }
    }

    pub(crate) fn list<T>(
        &mut self,
        mut element: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut list = Vec::new();
        self.elements(|cursor| element(cursor).map(|value| list.push(value)))?;
        Ok(list)
    }

    pub(crate) fn literal(&mut self, word: &str) -> bool {
        let found = self.rest().starts_with(word.as_bytes());
        self.position += if found { word.len() } else { 0 };
        found
    }

    pub(crate) fn string(&mut self) -> Result<Cow<'a, str>> {
        self.expect(b'"', "a string")?;
        let mut text = self.unescaped_run();
        while self.peek() == Some(b'\\') {
            self.escape(text.to_mut())?;
            text.to_mut().push_str(&self.unescaped_run());
        }
        if self.literal("\"") { Ok(text) } else { Err(self.expected("the string's closing quote")) }
    }

    fn unescaped_run(&mut self) -> Cow<'a, str> {
        let run = self.skip_while(|byte| byte != b'"' && byte != b'\\' && byte >= b' ');
        str::from_utf8(run).map_or_else(|_| String::from_utf8_lossy(run), Cow::Borrowed)
    }

    fn escape(&mut self, text: &mut String) -> Result<()> {
        // A character beyond the basic plane is two `\u` escapes, so a run of them is decoded together.
        let mut units = Vec::new();
        while self.literal("\\u") {
            let digits =
                self.rest().get(..4).filter(|digits| digits.iter().all(u8::is_ascii_hexdigit));
            let unit = digits
                .and_then(|digits| u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok());
            units.push(unit.ok_or_else(|| self.expected("four hexadecimal digits"))?);
            self.position += 4;
        }
        if !units.is_empty() {
            text.push_str(&String::from_utf16_lossy(&units));
            return Ok(());
        }
        self.position += 1;
        text.push(match self.peek() {
            Some(byte @ (b'"' | b'\\' | b'/')) => char::from(byte),
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            // In Shift JIS, GBK and Big5 the second byte of a character may be a backslash.
            Some(0x80..) => {
                return Err(self.expected("an escape (use --encoding if the text is not UTF-8)"));
            }
            _ => return Err(self.expected("an escape such as `\\n`")),
        });
        self.position += 1;
        Ok(())
    }

    /// Checks any value, and returns its text.
    pub(crate) fn skip_value(&mut self, depth: usize) -> Result<&'a [u8]> {
        self.skip_space();
        let start = self.position;
        match self.peek() {
            Some(b'"') => drop(self.string()?),
            Some(b'{') => {
                let depth = deeper(depth, start)?;
                self.object(|cursor, _| cursor.skip_value(depth).map(drop))?;
            }
            Some(b'[') => {
                let depth = deeper(depth, start)?;
                self.elements(|cursor| cursor.skip_value(depth).map(drop))?;
            }
            _ => {
                let token = self.skip_while(|byte| {
                    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')
                });
                // Python and GDAL write the last three, though JSON has no such values.
                let is_word = matches!(
                    token,
                    b"true" | b"false" | b"null" | b"NaN" | b"Infinity" | b"-Infinity"
                );
                if !is_word && !is_json_number(token) {
                    return Err(self.at(start).expected("a JSON value"));
                }
            }
        }
        Ok(&self.bytes[start..self.position])
    }

    pub(crate) fn value(&mut self, depth: usize) -> Result<Value> {
        if self.next_token() == Some(b'"') {
            return Ok(Value::Text(self.string()?.into_owned()));
        }
        let text = self.skip_value(depth)?;
        Ok(match text {
            b"null" => Value::Null,
            b"true" | b"false" => Value::Bool(text == b"true"),
            [b'{' | b'[', ..] => Value::Json(compact(text)),
            _ if is_json_number(text) => Value::Number(compact(text)),
            _ => Value::Text(compact(text)),
        })
    }

    /// Moves to the end of a value quickly, without checking it, and returns where it stands.
    pub(crate) fn skip_unchecked(&mut self) -> Range<usize> {
        self.skip_space();
        let (start, mut depth) = (self.position, 0_usize);
        loop {
            self.skip_while(|byte| !matches!(byte, b'[' | b']' | b'{' | b'}' | b'"' | b','));
            match self.peek() {
                Some(b'"') if self.string().is_ok() => continue,
                Some(b'[' | b'{') => depth += 1,
                Some(b']' | b'}') if depth > 0 => depth -= 1,
                Some(b',') if depth > 0 => {}
                _ => return start..start + self.bytes[start..self.position].trim_ascii_end().len(),
            }
            self.position += 1;
        }
    }

    /// The members of the object here, unchecked, as far as it can be followed. None for another kind of value.
    pub(crate) fn members(mut self) -> impl Iterator<Item = Member<'a>> {
        let mut before = b'{';
        std::iter::from_fn(move || {
            self.eat(std::mem::replace(&mut before, b',')).then(|| self.skip_space())?;
            let (start, key) = (self.position, self.string().ok()?);
            self.eat(b':').then(|| Member { key, start, value: self.skip_unchecked() })
        })
        .fuse()
    }

    pub(crate) fn repeated_key(&self, key: &str) -> Error {
        Error::malformed(format!(
            "{} appears twice in one object",
            crate::model::error::quoted(key)
        ))
        .at_offset(self.position)
    }
}

/// Whether `text` is a number in JSON's strict syntax.
pub(crate) fn is_json_number(text: &[u8]) -> bool {
    let mut cursor = Cursor::new(text);
    let digits = |cursor: &mut Cursor<'_>| cursor.skip_while(|byte| byte.is_ascii_digit()).len();
    cursor.literal("-");
    let integer = cursor.literal("0") || digits(&mut cursor) > 0;
    let fraction = !cursor.literal(".") || digits(&mut cursor) > 0;
    let exponent = !(cursor.literal("e") || cursor.literal("E")) || {
        let _sign = cursor.literal("+") || cursor.literal("-");
        digits(&mut cursor) > 0
    };
    integer && fraction && exponent && cursor.peek().is_none()
}

/// JSON text on one line. Strings hold no raw line breaks, so the spaces next to one are outside any string.
pub(crate) fn compact(json: &[u8]) -> String {
    super::encoding::utf8_or_legacy(json).split(['\n', '\r']).map(str::trim_ascii).collect()
}

/// The text of one member of an object.
pub(crate) fn member<'a>(json: &'a [u8], key: &str) -> Option<&'a [u8]> {
    Cursor::new(json).members().find(|member| member.key == key).map(|member| &json[member.value])
}

/// The members of an object that has been checked already, with their values decoded.
pub(crate) fn attributes(json: &[u8]) -> Vec<(String, Value)> {
    let mut list = Vec::new();
    let read = Cursor::new(json)
        .object(|cursor, key| cursor.value(0).map(|value| list.push((key.to_owned(), value))));
    read.map(|()| list).unwrap_or_default()
}
