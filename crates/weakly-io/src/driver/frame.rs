//! One feature's bytes, and what a format provides to read them and to put another geometry in them.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::model::error::{Error, Result};
use crate::model::parsed::{Attributes, Parsed};
use crate::shared::input::{Input, Piece};
use crate::shared::json;
use crate::{Geometry, Value};

/// One feature's bytes, and their parser.
pub(crate) struct Frame {
    pub piece: Piece,
    pub parser: Arc<dyn Parse>,
}

impl Frame {
    pub fn take(input: &mut Input, length: usize, parser: Arc<dyn Parse>) -> Result<Self> {
        Ok(Self { piece: input.take(length)?, parser })
    }

    pub fn attributes(&self, parsed: &Parsed) -> Vec<(String, Value)> {
        match &parsed.attributes {
            Attributes::None => Vec::new(),
            Attributes::List(list) => {
                list.iter().map(|(name, value)| (name.to_string(), value.clone())).collect()
            }
            Attributes::Json(span) => json::attributes(&self.piece.bytes()[span.clone()]),
        }
    }
}

/// A parser, with what it must know from elsewhere in the file. It runs on any thread.
pub(crate) trait Parse: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// An error's place is an offset in `bytes`.
    fn parse(&self, bytes: &[u8]) -> Result<Parsed>;

    /// The feature's bytes with another geometry, and all else as it was. An error says why the format cannot hold it.
    fn patch(&self, _bytes: &[u8], _parsed: &Parsed, _new: &Geometry) -> Result<Patch> {
        Err(Patch::misdirected())
    }

    /// Where the feature is, if its format is written back by a [`Patcher`](super::Patcher).
    fn address(&self) -> Address {
        Address::default()
    }

    /// How many bytes of the feature the parser holds itself.
    fn byte_len(&self) -> usize {
        0
    }
}

/// A feature's bytes with another geometry.
pub(crate) struct Patch {
    pub bytes: Vec<u8>,
    /// What of the old bytes it could not keep.
    pub lost: Option<&'static str>,
}

impl Patch {
    /// The error for a feature that is given to the encoder of another file.
    pub fn misdirected() -> Error {
        Error::unsupported("the feature comes from another file")
    }

    pub fn of(bytes: impl Into<Vec<u8>>) -> Self {
        Self { bytes: bytes.into(), lost: None }
    }
}

/// An error stands in for the parser of a feature that the framer has already found to be malformed.
impl Parse for Error {
    fn parse(&self, _: &[u8]) -> Result<Parsed> {
        Err(self.clone())
    }
}

/// Where a feature is, in its format's own terms.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Address {
    /// A table, a member of an archive, or a row group.
    pub part: usize,
    /// A row's number or key, or an offset.
    pub item: i64,
}
