//! Errors and their places.

use std::{fmt, io};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why a file or a feature could not be read or written.
///
/// It displays as its place, if it has one, and then its message:
/// ``line 5, column 14: expected a number, found `x` ``. The caller adds the file's name.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, thiserror::Error)]
#[error("{}{message}", place.map(|place| format!("{place}: ")).unwrap_or_default())]
struct Details {
    kind: ErrorKind,
    place: Option<Place>,
    message: String,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system or the decompressor failed.
    Io,
    /// The input breaks its format's rules, or ends too early.
    Malformed,
    /// The input or the request is well formed, but not something this crate handles.
    Unsupported,
    /// The input can be read in several ways, or does not fit the options; the message names the flag to use.
    Ambiguous,
    /// The input is past a stated limit.
    Limit,
}

/// A place in a file, after any decompression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A place in text.
    Text {
        /// The line, from 1.
        line: u64,
        /// The character in the line, from 1.
        column: u64,
    },
    /// An offset in binary data, from 0.
    Byte(u64),
}

impl Place {
    pub(crate) const TEXT_START: Self = Self::Text { line: 1, column: 1 };

    /// The place reached by moving over `bytes`. Lines end in LF, CRLF or CR.
    #[inline]
    pub(crate) fn after(self, bytes: &[u8]) -> Self {
        match (self, bytes) {
            (Self::Text { line, .. }, b"\n") => Self::Text { line: line + 1, column: 1 },
            _ => self.after_any(bytes),
        }
    }

    fn after_any(self, bytes: &[u8]) -> Self {
        let characters = |bytes: &[u8]| {
            (if bytes.is_ascii() {
                bytes.len()
            } else {
                bytes.iter().filter(|&&b| b & 0xc0 != 0x80).count()
            }) as u64
        };
        match self {
            Self::Byte(offset) => Self::Byte(offset + bytes.len() as u64),
            Self::Text { line, column } => match memchr::memrchr2(b'\n', b'\r', bytes) {
                None => Self::Text { line, column: column + characters(bytes) },
                Some(last) => {
                    let ended = &bytes[..=last];
                    let feeds = memchr::memchr_iter(b'\n', ended).count();
                    let returns = memchr::memchr_iter(b'\r', ended)
                        .filter(|&i| ended.get(i + 1) != Some(&b'\n'));
                    let line = line + (feeds + returns.count()) as u64;
                    Self::Text { line, column: 1 + characters(&bytes[last + 1..]) }
                }
            },
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text { line, column } => write!(f, "line {line}, column {column}"),
            Self::Byte(offset) => write!(f, "byte {offset}"),
        }
    }
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where in the file it happened, if that is known.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, place: None, message: message.into() }))
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn ambiguous(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Ambiguous, message)
    }

    pub(crate) fn no_such_layer(wanted: &str, names: &[String]) -> Self {
        let names = names.iter().map(quoted).collect::<Vec<_>>().join(", ");
        Self::ambiguous(format!(
            "there is no layer {}; --layer takes one of {names}",
            quoted(wanted)
        ))
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Places the error within the bytes being parsed. Parsers know only offsets; [`Self::locate`] does the rest.
    pub(crate) fn at_offset(self, offset: usize) -> Self {
        self.at(Place::Byte(offset as u64))
    }

    /// Rewrites the offset, for bytes that were cut or decoded from others.
    pub(crate) fn map_offset(self, map: impl FnOnce(usize) -> usize) -> Self {
        match self.0.place {
            Some(Place::Byte(offset)) => self.at_offset(map(offset as usize)),
            _ => self,
        }
    }

    /// Turns an offset within `bytes`, which start at `origin`, into a place in the file.
    pub(crate) fn locate(self, origin: Place, bytes: &[u8]) -> Self {
        match self.0.place {
            Some(Place::Byte(offset)) => {
                self.at(origin.after(&bytes[..bytes.len().min(offset as usize)]))
            }
            Some(_) => self,
            None => self.at(origin),
        }
    }

    /// Says which part of a file the place refers to.
    pub(crate) fn within(self, part: &str) -> Self {
        Self::new(self.kind(), format!("{part}: {self}"))
    }

    pub(crate) fn io(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => {
                Self::malformed(format!("the file is truncated: {error}"))
            }
            _ => Self::new(ErrorKind::Io, error.to_string()),
        }
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}

/// Quotes a piece of input for a message: short, and with no control characters to upset a terminal.
pub(crate) fn quoted(text: impl AsRef<[u8]>) -> String {
    const SHOWN: usize = 60;
    let text = text.as_ref();
    let mut shown = String::from("`");
    for character in String::from_utf8_lossy(&text[..text.len().min(SHOWN)]).chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown + if text.len() > SHOWN { "...`" } else { "`" }
}
