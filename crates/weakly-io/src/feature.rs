//! A parsed feature and its attributes.

use crate::driver::Frame;
use crate::model::error::Result;
use crate::model::parsed::Parsed;
use crate::{Content, Direction, FillRule, Geometry, Record, Value};

/// One geometry or graph document, with what its file says about it.
#[derive(Clone, Debug)]
pub struct Feature {
    pub(crate) record: Record,
    pub(crate) parsed: Parsed,
}

impl Record {
    /// Parses the feature. A ring that does not end where it starts is closed, with a warning.
    ///
    /// # Errors
    ///
    /// If the feature is malformed, has an x or y that is not finite, is of a type that is not supported, or is
    /// nested past the limit. Other features are not affected.
    #[inline]
    pub fn parse(&self) -> Result<Feature> {
        let Frame { piece, parser } = &*self.frame;
        // It is large, and is moved only once.
        let mut parsed = parser.parse(piece.bytes());
        parsed.iter_mut().for_each(Parsed::close_rings);
        match parsed {
            Ok(parsed) => Ok(Feature { record: self.clone(), parsed }),
            Err(error) => Err(match piece.origin {
                Some(origin) => error.locate(origin, piece.bytes()),
                None => error,
            }),
        }
    }
}

impl Feature {
    /// The feature's number in its file, from 0.
    pub fn index(&self) -> usize {
        self.record.index()
    }

    /// The feature's own id: a JSON `id`, an id column, or a GeoPackage's primary key.
    pub fn id(&self) -> Option<&Value> {
        self.parsed.id.as_ref()
    }

    /// A name for people: from an attribute such as `name`, a GDSII cell, layer and datatype (`top 5/0`), or a
    /// GeoPackage table (`lakes`, or `lakes: Erie`).
    pub fn name(&self) -> Option<&str> {
        self.parsed.name.as_deref()
    }

    /// The part of its file that the feature shares a plane with, if the format has such parts: a GeoPackage table, a
    /// shapefile of an archive, a GDSII cell, layer and datatype (`top 5/0`), or a COCO image (`image 7`).
    pub fn layer(&self) -> Option<&str> {
        self.parsed.layer.as_deref()
    }

    /// What the reader mended or assumed in this feature.
    pub fn warnings(&self) -> &[String] {
        &self.parsed.warnings
    }

    /// The number, among the geometry's curves, of the first ring that the file left open and the reader closed.
    pub fn unclosed_ring(&self) -> Option<usize> {
        self.parsed.unclosed_ring
    }

    /// The rule by which the feature's own format fills its rings. `None` if it has shells and holes, or no rule.
    pub fn fill_rule(&self) -> Option<FillRule> {
        self.parsed.fill_rule
    }

    /// Whether x and y are longitude and latitude, by the feature's CRS or else its format. `None` if neither says so, or
    /// the CRS has a code that is not known here.
    pub fn is_in_degrees(&self) -> Option<bool> {
        match &self.parsed.crs {
            Some(crs) => crs.is_geographic(),
            // Only pictures have a rule for filling.
            None if self.fill_rule().is_some() => Some(false),
            None => self.record.conventions.is_in_degrees,
        }
    }

    /// How shells should run, if the feature's format or file has a rule for that.
    pub fn direction_rule(&self) -> Option<Direction> {
        self.record.conventions.direction
    }

    /// The attributes, in file order. They are built on each call.
    pub fn attributes(&self) -> Vec<(String, Value)> {
        self.record.frame.attributes(&self.parsed)
    }

    /// What the feature holds.
    pub fn content(&self) -> &Content {
        &self.parsed.content
    }

    /// What the feature holds, letting go of its text and attributes.
    pub fn into_content(self) -> Content {
        self.parsed.content
    }

    /// The geometry, unless the feature is null or a graph document.
    pub fn geometry(&self) -> Option<&Geometry> {
        self.parsed.geometry()
    }
}
