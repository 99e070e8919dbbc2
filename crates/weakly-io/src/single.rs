//! One geometry of WKB in memory, as databases and data frames hold them.

use std::sync::Arc;

use crate::driver::{Conventions, Frame};
use crate::formats::wkb;
use crate::shared::input::Piece;
use crate::{Error, Feature, Geometry, Record};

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
        Record::new(
            0,
            Frame { piece: Piece::unplaced(bytes.to_vec()), parser: Arc::new(wkb::Binary) },
            Conventions::default(),
        )
        .parse()
    }
}

impl Geometry {
    /// The geometry as little-endian WKB: ISO's, or else with the dialect and SRID of the WKB that it replaces.
    pub fn to_wkb(&self, replaced: Option<&[u8]>) -> Vec<u8> {
        wkb::like(replaced.unwrap_or_default(), self)
    }
}
