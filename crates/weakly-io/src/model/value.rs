//! The values of ids and attributes.

use std::fmt::{self, Write};

/// The value of an id or an attribute. It displays as plain text, with null as nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// No value.
    Null,
    /// True or false.
    Bool(bool),
    /// A number in JSON's syntax, spelled as in the file so that no digit is lost.
    Number(String),
    /// Text. Every cell of a CSV or TSV file is text.
    Text(String),
    /// A JSON array or object, as JSON text.
    Json(String),
}

impl Value {
    /// The value as JSON text.
    pub fn to_json(&self) -> String {
        match self {
            Self::Null => "null".to_owned(),
            Self::Text(text) => json_string(text),
            _ => self.to_string(),
        }
    }

    /// What JSON has no number for becomes text.
    pub(crate) fn of_float(value: impl zmij::Float + Into<f64>) -> Self {
        let text = zmij::Buffer::new().format(value).replace('+', "");
        if value.into().is_finite() { Self::Number(text) } else { Self::Text(text) }
    }

    pub(crate) fn is_label(&self) -> bool {
        matches!(self, Self::Number(text) | Self::Text(text) if !text.is_empty())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Bool(value) => value.fmt(f),
            Self::Number(text) | Self::Text(text) | Self::Json(text) => f.pad(text),
        }
    }
}

pub(crate) fn json_string(text: &str) -> String {
    let mut json = String::with_capacity(text.len() + 2);
    json.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            '\n' | '\r' | '\t' => json.extend(character.escape_default()),
            ..' ' => drop(write!(json, "\\u{:04x}", u32::from(character))),
            _ => json.push(character),
        }
    }
    json + "\""
}
