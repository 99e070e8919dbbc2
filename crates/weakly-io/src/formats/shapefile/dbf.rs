//! The dBASE table that holds a shapefile's attributes.

use std::{ops::Range, sync::Arc};

use crate::model::error::{Error, Result, quoted};
use crate::shared::cursor::array_at;
use crate::shared::encoding::{self, Charset};
use crate::shared::input::Input;
use crate::shared::json;
use crate::{ReadOptions, Value};

pub(super) const NAME: &str = "the .dbf file";

/// The size of the header, and of each field's descriptor after it.
const BLOCK: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;
/// Some writers set the top bit, which shapelib ignores.
const ROW_COUNT_BITS: u32 = 0x7fff_ffff;

pub(super) struct Table {
    input: Input,
    schema: Arc<Schema>,
    row_length: usize,
    rows_left: u32,
    may_warn_of_encoding: bool,
}

struct Schema {
    fields: Vec<Field>,
    encoding: Option<Charset>,
    /// Text that is not UTF-8 is Latin-1 by the file's own word, not by our guess.
    trusts_legacy: bool,
}

struct Field {
    name: Arc<str>,
    kind: u8,
    span: Range<usize>,
}

pub(super) struct Row {
    schema: Arc<Schema>,
    bytes: Vec<u8>,
}

/// The language driver id for the system's own code page. GDAL writes it by default, and means Latin-1.
const SYSTEM_DRIVER: u8 = 0x57;

/// The code page that a language driver id stands for.
fn driver_encoding(id: u8) -> Option<Charset> {
    encoding::by_label(match id {
        0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => "437",
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => "850",
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => "852",
        0x08 | 0x17 | 0x66 => "865",
        0x1c | 0x6c => "863",
        0x24 => "860",
        0x67 => "861",
        0x6a | 0x86 => "737",
        0x6b | 0x88 => "857",
        0x03 | 0x58 | 0x59 => "1252",
        0x13 | 0x7b => "932",
        0x26 | 0x65 => "866",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x50 | 0x7c => "874",
        0x7d => "1255",
        0x7e => "1256",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => return None,
    })
}

impl Table {
    pub fn open(
        mut input: Input,
        code_page: Option<&str>,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let header = input.require(BLOCK, "its header")?;
        let short = |offset| usize::from(u16::from_le_bytes(array_at(header, offset)));
        let (rows_left, header_length, row_length) =
            (u32::from_le_bytes(array_at(header, 4)) & ROW_COUNT_BITS, short(8), short(10));
        let declared = encoding::chosen(options.encoding.as_deref())?
            .or(code_page.and_then(encoding::by_label));
        if let (None, Some(label)) = (declared, code_page.filter(|label| !label.is_empty())) {
            warnings.push(format!(
                "the .cpg file's code page {} is not supported; see --encoding",
                quoted(label)
            ));
        }
        let encoding = declared.or(driver_encoding(header[29]));
        let mut schema = Schema {
            fields: Vec::new(),
            encoding,
            trusts_legacy: encoding.is_none() && header[29] == SYSTEM_DRIVER,
        };

        let descriptors =
            input.require(header_length.max(BLOCK), "its header")?[BLOCK..].chunks_exact(BLOCK);
        let descriptors = descriptors.take_while(|descriptor| descriptor[0] != END_OF_FIELDS);
        // Clipper and FoxPro put the high byte of a long text's width where others have the decimals.
        let width = |descriptor: &[u8], is_long: bool| {
            usize::from(u16::from_le_bytes([
                descriptor[16],
                if is_long && descriptor[11] == b'C' { descriptor[17] } else { 0 },
            ]))
        };
        // The first byte of a row marks it as deleted or not.
        let mut end = 1;
        let is_long = end
            + descriptors.clone().map(|descriptor| width(descriptor, true)).sum::<usize>()
            == row_length;
        for descriptor in descriptors {
            let (name, doubt) = schema.decode(&descriptor[..11]);
            warnings.extend(doubt.map(|doubt| format!("{NAME}: field {}: {doubt}", quoted(&name))));
            let span = end..end + width(descriptor, is_long);
            end = span.end;
            schema.fields.push(Field { name: name.trim().into(), kind: descriptor[11], span });
        }
        if end < row_length {
            warnings.push(format!("{NAME}: its fields fill only {end} of a row's {row_length} bytes, so values may be misread"));
        }
        if end > row_length || header_length < BLOCK {
            return Err(Error::malformed(format!(
                "its header does not fit rows of {row_length} bytes"
            ))
            .at_offset(8));
        }
        input.skip(header_length);
        Ok(Self {
            input,
            may_warn_of_encoding: true,
            schema: Arc::new(schema),
            row_length,
            rows_left,
        })
    }

    pub fn rows_left(&self) -> u32 {
        self.rows_left
    }

    pub fn next(&mut self, warnings: &mut Vec<String>) -> Result<Row> {
        let fewer =
            || Error::malformed("it has fewer rows than there are shapes").at(self.input.place());
        self.rows_left = self.rows_left.checked_sub(1).ok_or_else(fewer)?;
        let bytes = self.input.require(self.row_length, "a row")?.to_vec();
        self.input.skip(self.row_length);
        if self.may_warn_of_encoding && !bytes.is_ascii() {
            let mut texts = self.schema.fields.iter().filter(|field| field.kind != b'I');
            if let Some(doubt) =
                texts.find_map(|field| self.schema.decode(&bytes[field.span.clone()]).1)
            {
                self.may_warn_of_encoding = false;
                warnings.push(format!("{NAME}: {doubt}"));
            }
        }
        Ok(Row { schema: self.schema.clone(), bytes })
    }
}

impl Schema {
    /// The text before any NUL, and what is doubtful about it. Writers cut text to fit, even inside a character.
    fn decode(&self, bytes: &[u8]) -> (String, Option<&'static str>) {
        const CUT: &str = "text was cut inside a character, and that part was dropped";
        let bytes = &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())];
        if let Some(charset) = self.encoding.filter(|&charset| charset != Charset::UTF_8) {
            let (text, is_malformed) = charset.decode(bytes);
            return (text, is_malformed.then_some(encoding::MALFORMED_WARNING));
        }
        let (whole, is_cut) = match str::from_utf8(bytes.trim_ascii_end()) {
            Ok(text) => return (text.to_owned(), None),
            Err(error) => (&bytes[..error.valid_up_to()], error.error_len().is_none()),
        };
        // `café` in Latin-1 looks cut too, so something else must show the text to be UTF-8.
        if is_cut && (self.encoding.is_some() || !whole.is_ascii()) {
            return (String::from_utf8_lossy(whole).into_owned(), Some(CUT));
        }
        (Charset::LEGACY.decode(bytes).0, (!self.trusts_legacy).then_some(encoding::LEGACY_WARNING))
    }

    fn value(&self, kind: u8, bytes: &[u8]) -> Value {
        let (text, _) = self.decode(bytes);
        match (kind, text.trim_ascii()) {
            (b'I', _) if bytes.len() == 4 => {
                Value::Number(i32::from_le_bytes(array_at(bytes, 0)).to_string())
            }
            (_, "") | (b'D', "0" | "00000000") | (b'L', "?") => Value::Null,
            (b'N' | b'F', number) if number.starts_with('*') => Value::Null,
            (b'N' | b'F', number) => {
                as_json_number(number).map_or_else(|| Value::Text(number.to_owned()), Value::Number)
            }
            (b'L', "T" | "t" | "Y" | "y") => Value::Bool(true),
            (b'L', "F" | "f" | "N" | "n") => Value::Bool(false),
            (b'D', date) if date.len() == 8 && date.bytes().all(|byte| byte.is_ascii_digit()) => {
                Value::Text(format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]))
            }
            _ => Value::Text(text.trim_ascii_end().to_owned()),
        }
    }
}

/// Respells `+007.` or `-.5` as JSON wants them, with every digit kept.
fn as_json_number(number: &str) -> Option<String> {
    let sign = if number.starts_with('-') { "-" } else { "" };
    let digits = number
        .strip_prefix(['-', '+'])
        .unwrap_or(number)
        .trim_start_matches('0')
        .trim_end_matches('.');
    let zero = if digits.starts_with(|first: char| first.is_ascii_digit()) { "" } else { "0" };
    Some(format!("{sign}{zero}{digits}")).filter(|json| {
        json::is_json_number(json.as_bytes()) && number.contains(|c: char| c.is_ascii_digit())
    })
}

impl Row {
    pub fn byte_len(&self) -> usize {
        self.bytes.len()
    }

    pub(super) fn is_deleted(&self) -> bool {
        self.bytes[0] == b'*'
    }

    pub(super) fn attributes(&self) -> Vec<(Arc<str>, Value)> {
        let attribute = |field: &Field| {
            (field.name.clone(), self.schema.value(field.kind, &self.bytes[field.span.clone()]))
        };
        self.schema.fields.iter().map(attribute).collect()
    }
}
