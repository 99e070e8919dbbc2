//! What a format provides. A [`Driver`] recognises a file and opens it; a [`Framer`] finds where its features start
//! and end; a [`Parse`] reads one of them, and can patch its text.

mod output;
mod patching;

use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use output::Encoded;
pub(crate) use output::{Body, Column, LOST_CRS, LOST_MEMBERS, Notes, Sink, Subject, Writing};

pub(crate) use patching::{Address, Census, Edit, Original, Patcher, Summary};

use crate::model::crs::Crs;
use crate::model::error::{Error, Result};
use crate::model::extent::Extent;
use crate::model::parsed::{Attributes, Parsed};
use crate::shared::cursor::{is_comment, lines};
use crate::shared::input::{Input, Piece};
use crate::shared::json;
use crate::shared::stamp::Watched;
use crate::{Format, Geometry, ReadOptions, Value};

pub(crate) struct Driver {
    /// The name that `--from` and `--to` take.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Binary formats are asked first, about the bytes. The others are asked about the decoded text.
    pub is_binary: bool,
    pub has_layers: bool,
    pub claim: fn(&Probe<'_>) -> Option<Claim>,
    pub open: fn(Source<'_>) -> Result<Opened>,
    /// How features of other formats are written in this one.
    pub writing: Option<Writing>,
}

impl Driver {
    /// A text format that is only read, and that only `--from` or a related format's reader chooses.
    pub const fn new(name: &'static str, open: fn(Source<'_>) -> Result<Opened>) -> Self {
        Self {
            name,
            extensions: &[],
            is_binary: false,
            has_layers: false,
            claim: |_| None,
            open,
            writing: None,
        }
    }
}

/// The start of a file of unknown format.
pub(crate) struct Probe<'a> {
    pub head: &'a [u8],
    /// What the extension suggests.
    pub suggested: Option<Format>,
    pub options: &'a ReadOptions,
}

impl Probe<'_> {
    /// The lines that are neither blank nor comments, trimmed.
    pub fn content(&self) -> impl Iterator<Item = &[u8]> {
        let trimmed = lines(self.head).map(|(_, line)| line.trim_ascii());
        trimmed.filter(|line| !line.is_empty() && !is_comment(line))
    }

    pub fn first_line(&self) -> &[u8] {
        self.content().next().unwrap_or_default()
    }

    /// The head from its first line of content on.
    pub fn text(&self) -> &[u8] {
        let is_content = |line: &[u8]| !line.is_empty() && !is_comment(line);
        let first = lines(self.head).find(|(_, line)| is_content(line.trim_ascii()));
        first.map_or(&[], |(start, _)| self.head[start..].trim_ascii_start())
    }

    /// The claim of a binary format whose files start with `magic`.
    pub fn by_magic(&self, format: Format, magic: &[u8]) -> Option<Claim> {
        let named = (self.suggested == Some(format)).then_some(Claim::Extension);
        self.head.starts_with(magic).then_some(Claim::Signature).or(named)
    }
}

/// Why a file may be of some format, from the weakest reason to the strongest. Of equal claims the first in the
/// table of formats wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    /// It looks broken, and this reader can best point at the fault.
    Guess,
    /// Only the extension says so.
    Extension,
    /// It has lines of numbers.
    Numbers,
    /// It has the format's keywords or brackets.
    Keywords,
    /// It has a table's header, or its columns.
    Header,
    /// The extension says so, of a format whose lines could pass for a table's.
    Named,
    /// It starts as only this format does.
    Signature,
    /// The extension and the content agree.
    Confirmed,
}

/// A file whose format is settled.
pub(crate) struct Source<'a> {
    pub input: &'a mut Input,
    pub format: Format,
    /// The very file, unless the input is piped or compressed.
    pub file: Option<&'a Path>,
    /// The same, or the compressed file that the input comes from.
    pub path: Option<&'a Path>,
    pub options: &'a ReadOptions,
    pub warnings: &'a mut Vec<String>,
}

/// A file whose header has been read.
pub(crate) type Opened = (Box<dyn Framer>, Dataset);

pub(crate) trait Framer: Send {
    /// The next feature's bytes. An error ends the file.
    fn next(&mut self, input: &mut Input, warnings: &mut Vec<String>) -> Result<Option<Frame>>;

    /// What only the end of the file shows. The reader adds the text after the last feature.
    fn ending(&mut self) -> Ending {
        Ending::default()
    }
}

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

    /// A format with an [`Original`] has this.
    fn address(&self) -> Address {
        Address::default()
    }

    /// How many bytes of the feature the parser holds itself.
    fn byte_len(&self) -> usize {
        0
    }
}

pub(crate) struct Patch {
    pub bytes: Vec<u8>,
    /// What of the old bytes it could not keep.
    pub lost: Option<&'static str>,
}

impl Patch {
    pub fn misdirected() -> Error {
        Error::unsupported("the feature comes from another file")
    }

    pub fn of(bytes: impl Into<Vec<u8>>) -> Self {
        Self { bytes: bytes.into(), lost: None }
    }
}

/// The framer already knows what is wrong with this feature.
impl Parse for Error {
    fn parse(&self, _: &[u8]) -> Result<Parsed> {
        Err(self.clone())
    }
}

/// What writers need to know about the input as a whole.
#[derive(Debug)]
pub(crate) struct Dataset {
    pub format: Format,
    /// The CRS of features that have none of their own.
    pub crs: Option<Crs>,
    /// For a file that is written back from its features and their gaps.
    pub layout: Option<Layout>,
    /// For a file that is written back by copying it again.
    pub original: Option<Box<dyn Original>>,
    /// The file that was named, and then any beside it that belong to it. Empty for a stream.
    pub files: Vec<Watched>,
    /// Whether its first features stand in text of another kind, such as SQL, which the format's other readers do not take.
    pub is_wrapped: bool,
    /// Set when the reader ends.
    pub ending: OnceLock<Ending>,
}

impl Dataset {
    pub fn new(format: Format) -> Self {
        let (files, ending) = (Vec::new(), OnceLock::new());
        Self { format, crs: None, layout: None, original: None, is_wrapped: false, files, ending }
    }

    pub fn with_original(self, original: impl Original + 'static) -> Self {
        Self { original: Some(Box::new(original)), ..self }
    }

    pub fn can_be_written_back(&self) -> bool {
        self.layout.is_some() || self.original.is_some()
    }

    pub fn with_layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }
}

/// The text round a file's features.
#[derive(Debug)]
pub(crate) struct Layout {
    pub opening: Margin,
    /// What goes between features that were not neighbours in the input.
    pub separator: &'static str,
    /// What ends the output if the input was not read to its end.
    pub closing: String,
}

impl Layout {
    /// A feature a line, after whatever has been skipped so far.
    pub fn lines(input: &mut Input) -> Self {
        let opening = Margin { text: input.take_gap(), bounds: None };
        Self { opening, separator: "\n", closing: "\n".to_owned() }
    }
}

/// The text before the first feature, or after the last.
#[derive(Clone, Debug, Default)]
pub(crate) struct Margin {
    pub text: Vec<u8>,
    pub bounds: Option<Bounds>,
}

/// A box round all features, as a [`Margin`] states it.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub span: Range<usize>,
    /// The text of a box that holds the extent too; `None` to keep the old one.
    pub widen: fn(&[u8], Extent) -> Option<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Ending {
    pub features: usize,
    pub margin: Margin,
    /// Why the text round the features is not whole, which rules out writing it back.
    pub lost_gap: Option<Error>,
    /// One that the file states after its features, too late to convert.
    pub crs: Option<Crs>,
    /// What only the file's own format can hold.
    pub lost_in_conversion: Vec<&'static str>,
    /// What even that cannot.
    pub lost_in_rewriting: Vec<&'static str>,
}
