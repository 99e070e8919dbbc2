//! Text encodings, and choosing one.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

use crate::model::error::{Error, Result, quoted};
use crate::model::limits::{IS_SMALL, left_out};

pub(crate) const NOT_UTF_8: &str = "text in another encoding than UTF-8";

pub(crate) const LEGACY_WARNING: &str =
    "text that is not UTF-8 was read as Windows-1252; use --encoding if it is in another code page";

pub(crate) const MALFORMED_WARNING: &str =
    "bytes that stand for no character in the encoding were replaced; see --encoding";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Charset {
    Web(&'static Encoding),
    /// The number of a code page that `oem_cp` has.
    Dos(u16),
}

impl Charset {
    pub const UTF_8: Self = Self::Web(UTF_8);
    /// What text that is not UTF-8 is taken for. It gives every byte its own character, so a wrong guess loses
    /// nothing.
    pub const LEGACY: Self = Self::Web(WINDOWS_1252);

    /// The text, and whether some bytes stood for no character.
    pub fn decode(self, bytes: &[u8]) -> (String, bool) {
        match self {
            Self::Web(encoding) => {
                let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
                (text.into_owned(), is_malformed)
            }
            Self::Dos(page) => {
                let text = DECODING_TABLE_CP_MAP[&page].decode_string_lossy(bytes);
                let is_malformed = text.contains(char::REPLACEMENT_CHARACTER);
                (text, is_malformed)
            }
        }
    }

    /// From UTF-8. Into UTF-8, any bytes pass.
    pub fn encode(self, utf8: &[u8]) -> Cow<'_, [u8]> {
        let text = || String::from_utf8_lossy(utf8);
        let units = |order: fn(u16) -> [u8; 2]| text().encode_utf16().flat_map(order).collect();
        match self {
            _ if IS_SMALL => utf8.into(),
            Self::Web(encoding) if encoding == UTF_8 => utf8.into(),
            Self::Web(encoding) if encoding == UTF_16LE => units(u16::to_le_bytes),
            Self::Web(encoding) if encoding == UTF_16BE => units(u16::to_be_bytes),
            Self::Web(encoding) => encoding.encode(&text()).0.into_owned().into(),
            Self::Dos(page) => {
                oem_cp::encode_string_lossy(&text(), ENCODING_TABLE_CP_MAP[&page]).into()
            }
        }
    }
}

/// The encoding of a text file, and the length of its byte-order mark.
pub(crate) fn of_text(head: &[u8], label: Option<&str>) -> Result<(Charset, usize)> {
    if head.starts_with(&[0xff, 0xfe, 0, 0]) || head.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err(Error::unsupported("UTF-32 text is not supported; save the file as UTF-8"));
    }
    if IS_SMALL {
        let is_utf16 = matches!(head, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
        if is_utf16 || label.is_some() {
            return Err(left_out(NOT_UTF_8));
        }
        return Ok((Charset::UTF_8, if head.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 }));
    }
    let unmarked = chosen(label)?.or_else(|| unmarked_utf16(head).map(Charset::Web));
    let marked = Encoding::for_bom(head).map(|(encoding, length)| (Charset::Web(encoding), length));
    Ok(marked.unwrap_or((unmarked.unwrap_or(Charset::UTF_8), 0)))
}

/// The encoding that `--encoding` names.
pub(crate) fn chosen(label: Option<&str>) -> Result<Option<Charset>> {
    let unknown = |label| {
        let examples = "utf-8, utf-16le, windows-1250, iso-8859-2, cp850, shift_jis or gbk";
        Error::unsupported(format!(
            "unknown encoding {}; --encoding takes names such as {examples}",
            quoted(label)
        ))
    };
    label.map(|label| by_label(label).ok_or_else(|| unknown(label))).transpose()
}

/// Recognises UTF-16 without a mark, in which every other byte of ASCII text is zero.
pub(crate) fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let units = || head.chunks_exact(2).take(64);
    let mostly_ascii = |low: usize| {
        let is_ascii = |unit: &&[u8]| {
            unit[1 - low] == 0 && matches!(unit[low], b'\t' | b'\n' | b'\r' | b' '..=b'~')
        };
        units().filter(is_ascii).count() * 2 > units().count() && units().all(|unit| unit != [0, 0])
    };
    [(0, UTF_16LE), (1, UTF_16BE)]
        .into_iter()
        .find(|&(low, _)| mostly_ascii(low))
        .map(|(_, encoding)| encoding)
}

/// Takes the web's labels, and the code page numbers of `.cpg` files: `1252`, `ANSI 1251`, `CP936`, `88591`.
pub(crate) fn by_label(label: &str) -> Option<Charset> {
    let known =
        |label: &str| Encoding::for_label_no_replacement(label.as_bytes()).map(Charset::Web);
    known(label).or_else(|| {
        let digits: String = label.chars().filter(char::is_ascii_digit).collect();
        match digits.as_str() {
            "65001" => Some(Charset::UTF_8),
            "932" => known("shift_jis"),
            "936" => known("gbk"),
            "949" => known("euc-kr"),
            "950" => known("big5"),
            "866" => known("ibm866"),
            _ => match digits.strip_prefix("8859") {
                Some(part) => known(&format!("iso-8859-{part}")),
                None => known(&format!("windows-{digits}")).or_else(|| {
                    digits
                        .parse()
                        .ok()
                        .filter(|page| DECODING_TABLE_CP_MAP.contains_key(page))
                        .map(Charset::Dos)
                }),
            },
        }
    })
}

pub(crate) fn utf8_or_legacy(bytes: &[u8]) -> Cow<'_, str> {
    if IS_SMALL {
        return String::from_utf8_lossy(bytes);
    }
    str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}
