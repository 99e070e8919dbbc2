//! One feature as bytes in the output format.

use std::sync::Arc;

use crate::driver::{Body, Dataset, Edit, Encoded, Patch, Subject, Summary, Writing};
use crate::formats;
use crate::model::error::{Error, Result};
use crate::model::extent::Extent;
use crate::shared::encoding::Charset;
use crate::shared::input::Spelling;
use crate::{Content, Direction, Feature, Format, Geometry, Reader, Record};

/// Turns the features of one input into bytes of one format. It can be shared between threads.
///
/// In the input's own format only a changed geometry is written anew: all other bytes, and the encoding, stay as they
/// were. Another format is written as UTF-8. It keeps ids, attributes, foreign members, the CRS, Z and M wherever it
/// can hold them, and [`Writer::finish`](crate::Writer::finish) reports the rest. Numbers read back bit for bit.
#[derive(Clone, Debug)]
pub struct Encoder {
    pub(crate) source: Arc<Dataset>,
    pub(crate) spelling: Spelling,
    pub(crate) format: Format,
    keeps_formulas: bool,
    unwraps: bool,
    keeps_direction: bool,
    declares_type: bool,
}

impl Encoder {
    /// An encoder for the features of `reader`, which it does not keep borrowed.
    ///
    /// # Errors
    ///
    /// If `format` is neither the input's nor [writable](Format::is_writable), or the input holds graph documents.
    pub fn new(reader: &Reader, format: Format) -> Result<Self> {
        if reader.format() == Format::Graph {
            return Err(no_geometry());
        }
        let is_own = format == reader.format() && reader.dataset.can_be_written_back();
        if !is_own && !format.is_writable() {
            return Err(formats::refuse_conversion(reader.format(), format));
        }
        if let Some(original) = reader.dataset.original.as_ref().filter(|_| is_own) {
            original.reserve()?;
        }
        let (source, spelling) = (reader.dataset.clone(), reader.spelling().clone());
        Ok(Self {
            source,
            spelling,
            format,
            keeps_formulas: false,
            unwraps: false,
            keeps_direction: false,
            declares_type: false,
        })
    }

    /// `--keep-formulas`: whether text such as `=1+1` goes into a new CSV or TSV file as it is. By default it gets a
    /// leading apostrophe, so that a spreadsheet does not run it.
    #[must_use]
    pub fn with_formulas_kept(self, keeps_formulas: bool) -> Self {
        Self { keeps_formulas, ..self }
    }

    /// Whether WKT or GeoJSON that was found in other text, such as SQL or a larger object, is written without that text,
    /// as from another format. By default it is kept.
    #[must_use]
    pub fn with_wrapping_dropped(self, unwraps: bool) -> Self {
        Self { unwraps, ..self }
    }

    /// Whether GeoJSON that is made from another format keeps the direction of its rings. By default they turn as
    /// RFC 7946 says.
    #[must_use]
    pub fn with_direction_kept(self, keeps_direction: bool) -> Self {
        Self { keeps_direction, ..self }
    }

    /// Whether a GeoPackage or GeoParquet layer that ends up with one type of geometry is declared as that type. By default
    /// a declaration is only kept true.
    #[must_use]
    pub fn with_type_declared(self, declares_type: bool) -> Self {
        Self { declares_type, ..self }
    }

    /// The direction that new shells get whichever they are given: a shapefile's, or the one that GeoParquet declares.
    pub fn fixed_direction(&self) -> Option<Direction> {
        self.source.conventions().direction.filter(|_| self.format.is_binary())
    }

    /// Encodes a feature as it is. In the input's own format it keeps its bytes, unless a ring had to be closed.
    ///
    /// # Errors
    ///
    /// If the feature is a graph document, or the input's own format cannot hold the closed ring.
    pub fn unchanged(&self, feature: &Feature) -> Result<Encoded> {
        self.encode(feature, feature.geometry(), feature.parsed.unclosed_ring.is_some())
    }

    /// Encodes a feature with another geometry. Rings are written in the direction given, except in GeoJSON made from
    /// another format, where they turn as RFC 7946 says.
    ///
    /// # Errors
    ///
    /// If the feature is a graph document, `geometry` has an x or y that is not finite, or the input's own format cannot
    /// hold it. [`verbatim`](Self::verbatim) can then keep the feature as it was.
    pub fn replaced(&self, feature: &Feature, geometry: &Geometry) -> Result<Encoded> {
        if !geometry.paths().all(|(_, path)| path.is_finite()) {
            return Err(Error::unsupported("a coordinate that is not finite cannot be written"));
        }
        self.encode(feature, Some(geometry), true)
    }

    /// Copies a record, even one that fails to parse. `None` if the output's format is not the input's.
    pub fn verbatim(&self, record: &Record) -> Option<Encoded> {
        self.conversion()
            .is_none()
            .then(|| self.own(record, None, || Summary::Unreadable, Extent::EMPTY))
    }

    /// How the output is written, unless it is the input with patches.
    pub(crate) fn conversion(&self) -> Option<&'static Writing> {
        let is_own = self.format == self.source.format
            && self.source.can_be_written_back()
            && !(self.unwraps && self.source.is_wrapped);
        self.format.driver().writing.as_ref().filter(|_| !is_own)
    }

    fn encode(
        &self,
        feature: &Feature,
        geometry: Option<&Geometry>,
        is_new: bool,
    ) -> Result<Encoded> {
        let Feature { record, parsed } = feature;
        if matches!(parsed.content, Content::Graph(_)) {
            return Err(no_geometry());
        }
        let (frame, source) = (&*record.frame, &*self.source);
        if let Some(writing) = self.conversion() {
            let &Self { keeps_formulas, keeps_direction, .. } = self;
            return Ok((writing.encode)(&Subject {
                frame,
                parsed,
                geometry,
                is_new,
                source,
                keeps_formulas,
                keeps_direction,
            }));
        }
        let summary = || Summary::of(geometry, parsed);
        let Some(new) = geometry.filter(|_| is_new) else {
            return Ok(self.own(record, None, summary, Extent::EMPTY));
        };
        let Patch { bytes, lost } = frame.parser.patch(frame.piece.bytes(), parsed, new)?;
        let has_bounds = matches!(self.format, Format::GeoJson | Format::GeoJsonSeq);
        let old = || feature.geometry().map_or(Extent::EMPTY, Extent::of);
        let growth = has_bounds.then(|| Extent::of(new)).filter(|&extent| !old().holds(extent));
        Ok(self
            .own(record, Some(bytes), summary, growth.unwrap_or(Extent::EMPTY))
            .losing(lost.unwrap_or_default(), lost.is_some())
            .losing("a position's numbers after the fourth", parsed.has_extra_numbers))
    }

    fn own(
        &self,
        record: &Record,
        new: Option<Vec<u8>>,
        summary: impl Fn() -> Summary,
        growth: Extent,
    ) -> Encoded {
        let (index, piece) = (record.index(), &record.frame.piece);
        if self.source.original.is_some() {
            let (address, old_length) = (record.frame.parser.address(), piece.bytes().len());
            return Encoded::new(Body::Edit(
                index,
                Edit {
                    address,
                    old_length,
                    new,
                    summary: summary(),
                    declares_type: self.declares_type,
                },
            ));
        }
        let charset = if piece.is_legacy { Charset::LEGACY } else { Charset::UTF_8 };
        let bytes =
            [piece.gap(), &charset.encode(new.as_deref().unwrap_or(piece.bytes()))].concat();
        Encoded::new(Body::Own { index, bytes, gap_length: piece.gap().len(), growth })
    }
}

fn no_geometry() -> Error {
    Error::unsupported("a graph document has no coordinates to write")
}
