//! One geometry in memory, as databases and data frames hold them.

use std::sync::Arc;

use crate::driver::{Conventions, Frame, Parse, Patch};
use crate::formats::json::geojson;
use crate::formats::{wkb, wkt};
use crate::model::crs::Crs;
use crate::model::parsed::Parsed;
use crate::shared::input::Piece;
use crate::{Error, Feature, Geometry, Place, Record};

impl Feature {
    /// Parses one geometry of WKB or EWKB.
    ///
    /// ```
    /// use weakly_io::{Feature, Geometry, Path};
    ///
    /// let line = Geometry::LineString(Path::new(vec![(0.0, 0.0).into(), (4.0, 3.0).into()]));
    /// assert_eq!(Feature::from_wkb(&line.to_wkb(None))?.geometry(), Some(&line));
    /// # Ok::<(), weakly_io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Record::parse`].
    pub fn from_wkb(bytes: &[u8]) -> Result<Self, Error> {
        Self::alone(Piece::unplaced(bytes.to_vec()), Arc::new(wkb::Binary))
    }

    /// Parses one geometry of WKT, EWKT or hex WKB, or one GeoJSON geometry or feature, in UTF-8.
    ///
    /// ```
    /// use weakly_io::Feature;
    ///
    /// let point = Feature::from_text(br#"{"type":"Point","coordinates":[3,4]}"#)?;
    /// let other = Feature::from_text(b"SRID=4326;POINT (1 2)")?;
    /// assert_eq!(other.respelt_with(point.geometry().unwrap())?, b"SRID=4326;POINT(3 4)");
    /// # Ok::<(), weakly_io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Record::parse`].
    #[doc(hidden)]
    pub fn from_text(text: &[u8]) -> Result<Self, Error> {
        let mut piece = Piece::unplaced(text.to_vec());
        piece.origin = Some(Place::TEXT_START);
        match text.trim_ascii_start().starts_with(b"{") {
            true => Self::alone(piece, Arc::new(GeoJson)),
            false => Self::alone(piece, Arc::new(wkt::GeometryText)),
        }
    }

    /// The feature's own bytes, with another geometry in the same notation.
    ///
    /// # Errors
    ///
    /// If the notation cannot hold it.
    #[doc(hidden)]
    pub fn respelt_with(&self, geometry: &Geometry) -> Result<Vec<u8>, Error> {
        let Frame { piece, parser } = &*self.record.frame;
        Ok(parser.patch(piece.bytes(), &self.parsed, geometry)?.bytes)
    }

    /// The feature `index` of GeoJSON that another language has parsed, with the name in its `crs` member if it has one.
    /// The geometry must be finite, and nested at most 64 deep.
    #[doc(hidden)]
    pub fn from_parsed(index: usize, geometry: Option<Geometry>, crs: Option<&str>) -> Self {
        let crs = crs.map(|name| Crs::from_name(name).unwrap_or_else(|| Crs::Member(name.into())));
        let mut parsed = Parsed { crs, ..geometry.map(Parsed::of).unwrap_or_default() };
        parsed.close_rings();
        let is_bare = matches!(parsed.geometry(), Some(Geometry::PointLists(_)));
        let conventions = if is_bare { Conventions::default() } else { Conventions::GEOJSON };
        let frame = Frame { piece: Piece::unplaced(Vec::new()), parser: Arc::new(GeoJson) };
        Self { record: Record::new(index, frame, conventions), parsed }
    }

    fn alone(piece: Piece, parser: Arc<dyn Parse>) -> Result<Self, Error> {
        Record::new(0, Frame { piece, parser }, Conventions::default()).parse()
    }
}

/// Unlike the parser for JSON files, it takes nothing else, and does not search other objects for a geometry.
struct GeoJson;

impl Parse for GeoJson {
    fn parse(&self, text: &[u8]) -> Result<Parsed, Error> {
        geojson::parse(text)
    }

    fn patch(&self, text: &[u8], parsed: &Parsed, new: &Geometry) -> Result<Patch, Error> {
        Ok(Patch::of(geojson::patch(text, parsed, new)))
    }
}

/// Whether a CRS, given as a name such as `EPSG:27700`, as WKT or as PROJJSON, is known not to be in degrees.
#[doc(hidden)]
pub fn is_projected(crs: &str) -> bool {
    Crs::from_name(crs).unwrap_or_else(|| Crs::from_definition(crs)).is_geographic() == Some(false)
}

impl Geometry {
    /// The geometry as little-endian WKB: ISO's, or else with the dialect and SRID of the WKB that it replaces.
    pub fn to_wkb(&self, replaced: Option<&[u8]>) -> Vec<u8> {
        wkb::like(replaced.unwrap_or_default(), self)
    }
}
