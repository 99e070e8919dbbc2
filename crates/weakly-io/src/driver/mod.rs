//! What a format provides. A [`Driver`] recognises a file and opens it; a [`Framer`] finds where its features start
//! and end; a [`Parse`] reads one of them, and can patch its text.

mod dataset;
mod frame;
mod notes;
mod output;
mod patching;
mod probe;

use std::path::Path;

pub(crate) use dataset::{Bounds, Conventions, Dataset, Ending, Layout, Margin};
pub(crate) use frame::{Address, Frame, Parse, Patch};
pub(crate) use notes::Notes;
pub use output::Encoded;
pub(crate) use output::{Body, Column, LOST_CRS, LOST_MEMBERS, Sink, Subject, Writing};
pub(crate) use patching::{Census, Edit, Original, Patcher, Summary};
pub(crate) use probe::{Claim, Probe};

use crate::model::error::Result;
use crate::shared::input::Input;
use crate::{Format, ReadOptions};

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
