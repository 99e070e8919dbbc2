//! What a format provides in order to be written from other formats.

use std::fmt::Debug;
use std::io::{self, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::dataset::Dataset;
use super::frame::Frame;
use super::notes::Notes;
use super::patching::Edit;
use crate::model::crs::Crs;
use crate::model::extent::Extent;
use crate::model::parsed::Parsed;
use crate::{Geometry, Value};

pub(crate) const LOST_CRS: &str = "the coordinate reference system";
pub(crate) const LOST_MEMBERS: &str = "JSON's other members";

pub(crate) struct Writing {
    /// Runs on any thread.
    pub encode: fn(&Subject<'_>) -> Encoded,
    pub sink: fn() -> Box<dyn Sink>,
    /// The CRS that the output has if it states none.
    pub implied_crs: Option<i32>,
}

/// A feature to encode.
pub(crate) struct Subject<'a> {
    pub frame: &'a Frame,
    pub parsed: &'a Parsed,
    pub geometry: Option<&'a Geometry>,
    /// The feature's text does not spell `geometry`.
    pub is_new: bool,
    pub source: &'a Dataset,
    pub keeps_formulas: bool,
    pub keeps_direction: bool,
}

impl Subject<'_> {
    pub fn crs(&self) -> Option<&Crs> {
        self.parsed.crs.as_ref().or(self.source.crs.as_ref())
    }

    pub fn attributes(&self) -> Vec<(String, Value)> {
        self.frame.attributes(self.parsed)
    }

    /// The id, unless it is one of the attributes.
    pub fn own_id(&self) -> Option<&Value> {
        self.parsed.id.as_ref().filter(|_| !self.parsed.id_is_attribute)
    }
}

/// Joins encoded features into a file.
pub(crate) trait Sink: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn write(&mut self, feature: Encoded, out: &mut dyn Write, notes: &mut Notes)
    -> io::Result<()>;

    fn finish(self: Box<Self>, _source: &Dataset, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

/// One feature, ready for the [`Writer`](crate::Writer) that was made from the same [`Encoder`](crate::Encoder).
#[derive(Clone, Debug)]
pub struct Encoded {
    pub(crate) body: Body,
    /// The feature's CRS, for the sink to state.
    pub(crate) crs: Option<Crs>,
    pub(crate) notes: Notes,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// The feature in its own file's text, after the gap that came before it there.
    Own {
        index: usize,
        bytes: Vec<u8>,
        gap_length: usize,
        /// Of new geometry that reaches past the old.
        growth: Extent,
    },
    /// For a [`Patcher`](super::Patcher), with the feature's index.
    Edit(usize, Edit),
    Text(String),
    /// For a table whose columns are not yet all known.
    Cells(Vec<(Column, String)>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Column {
    /// The features' own ids, whose name must wait until those of all attributes are known.
    Id,
    Named(String),
}

impl Encoded {
    pub(crate) fn new(body: Body) -> Self {
        Self { body, crs: None, notes: Notes::default() }
    }

    pub(crate) fn losing(mut self, what: &'static str, is_lost: bool) -> Self {
        self.notes.lost.extend(is_lost.then_some(what));
        self
    }

    pub(crate) fn cautioning(mut self, warning: &'static str, applies: bool) -> Self {
        self.notes.cautions.extend(applies.then_some(warning));
        self
    }
}

impl Body {
    pub fn into_text(self) -> io::Result<String> {
        match self {
            Self::Text(text) => Ok(text),
            _ => Err(Self::misdirected()),
        }
    }

    pub fn misdirected() -> io::Error {
        io::Error::new(io::ErrorKind::InvalidInput, "the feature comes from another encoder")
    }
}
