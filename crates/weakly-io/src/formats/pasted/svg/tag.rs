//! One tag, and how it says to paint. This is no XML parser, since a paste need not be well-formed, and is written back
//! byte for byte.

use std::ops::Range;

use crate::model::error::Result;
use crate::shared::cursor::Cursor;

pub(super) struct Tag<'a> {
    text: &'a [u8],
    /// Without any prefix of a namespace.
    pub name: Range<usize>,
    /// Each name, and its value without the quotes.
    pub attributes: Vec<[Range<usize>; 2]>,
}

fn is_name_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte >= 0x80 || b"-_.:@".contains(&byte)
}

/// Where the name is in the start tag or end tag with which `text` starts, without any prefix.
pub(super) fn name_span(text: &[u8]) -> Range<usize> {
    let mut cursor = Cursor::new(text);
    let _opened = cursor.literal("</") || cursor.literal("<");
    let name = cursor.skip_while(is_name_part);
    let local = name.rsplit(|&byte| byte == b':').next().unwrap_or_default();
    cursor.position - local.len()..cursor.position
}

impl<'a> Tag<'a> {
    /// The start tag with which `text` starts.
    pub fn parse(text: &'a [u8]) -> Result<Self> {
        let mut tag = Self { text, name: name_span(text), attributes: Vec::new() };
        let mut cursor = Cursor::new(text).at(tag.name.end);
        while !matches!(cursor.next_token(), Some(b'>' | b'/')) {
            let start = cursor.position;
            if cursor.skip_while(is_name_part).is_empty() {
                return Err(cursor.expected("an attribute or `>`"));
            }
            let name = start..cursor.position;
            if !cursor.eat(b'=') {
                continue;
            }
            let Some(quote @ (b'"' | b'\'')) = cursor.next_token() else {
                return Err(cursor.expected("a value in quotes"));
            };
            cursor.position += 1;
            let length = cursor.skip_while(|byte| byte != quote).len();
            tag.attributes.push([name, cursor.position - length..cursor.position]);
            cursor.expect(quote, "the closing quote")?;
        }
        Ok(tag)
    }

    pub fn name(&self) -> &'a [u8] {
        &self.text[self.name.clone()]
    }

    pub fn attribute(&self, name: &str) -> Option<&[Range<usize>; 2]> {
        self.attributes.iter().find(|[key, _]| &self.text[key.clone()] == name.as_bytes())
    }

    fn value(&self, name: &str) -> Option<&'a [u8]> {
        self.attribute(name).map(|[_, value]| self.text[value.clone()].trim_ascii())
    }

    /// Whether a property is `wanted`, or `None` if it is inherited. A style wins over an attribute, of any of the `names`.
    fn property_is(&self, names: &[&str], wanted: &str) -> Option<bool> {
        let styles = self.value("style").unwrap_or_default().rsplit(|&byte| byte == b';');
        let styled = styles.into_iter().find_map(|declaration| {
            let mut parts = declaration.split(|byte| b":!".contains(byte)).map(<[_]>::trim_ascii);
            parts.next().filter(|name| name.eq_ignore_ascii_case(names[0].as_bytes()))?;
            parts.next()
        });
        let value = styled.or_else(|| names.iter().find_map(|name| self.value(name)))?;
        (!value.eq_ignore_ascii_case(b"inherit"))
            .then(|| value.eq_ignore_ascii_case(wanted.as_bytes()))
    }

    pub fn is_transformed(&self) -> bool {
        self.value("transform").is_some() || self.property_is(&["transform"], "none") == Some(false)
    }
}

/// What an element says of its paint, or inherits. `None` where nothing says.
#[derive(Clone, Copy, Default)]
pub(super) struct Paint {
    pub is_even_odd: Option<bool>,
    pub is_unfilled: Option<bool>,
    pub is_unstroked: Option<bool>,
    /// Whether a style sheet, or an element that uses this one, may say more.
    pub is_doubtful: bool,
    clips_even_odd: Option<bool>,
    is_clip: bool,
}

impl Paint {
    /// Whether `text`, which is not markup, asks for the even-odd rule.
    pub fn named_in(text: &[u8]) -> Self {
        let is_even_odd = text.windows(7).any(|word| word.eq_ignore_ascii_case(b"evenodd"));
        Self { is_even_odd: Some(is_even_odd), ..Self::default() }
    }

    /// The paint of `tag`, which is inside an element with this one.
    pub fn of_child(self, tag: &Tag<'_>) -> Self {
        let is_even_odd = tag.property_is(&["fill-rule", "fillRule"], "evenodd");
        let mut paint = Self {
            is_even_odd: is_even_odd.or(self.is_even_odd),
            is_unfilled: tag.property_is(&["fill"], "none").or(self.is_unfilled),
            is_unstroked: tag.property_is(&["stroke"], "none").or(self.is_unstroked),
            is_doubtful: self.is_doubtful
                || matches!(tag.name(), b"defs" | b"symbol")
                || ["class", "className"].iter().any(|name| tag.attribute(name).is_some()),
            clips_even_odd: tag
                .property_is(&["clip-rule", "clipRule"], "evenodd")
                .or(self.clips_even_odd),
            is_clip: self.is_clip || tag.name() == b"clipPath",
        };
        // Only the inside of a clipping path counts, and by a rule of its own.
        if paint.is_clip {
            (paint.is_even_odd, paint.is_unfilled, paint.is_unstroked) =
                (paint.clips_even_odd, Some(false), Some(true));
        }
        paint
    }
}
