//! The caller's choices.

use crate::{Error, Grid};

/// Which points a ring covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fill {
    /// Those that it winds round at all. Shells then unite, and holes are taken out of them.
    #[default]
    NonZero,
    /// A point is inside if all rings together wind round it an odd number of times.
    EvenOdd,
    /// A point is inside if the windings of all rings, with their signs, do not add up to zero. SVG and fonts call this
    /// rule nonzero.
    Winding,
    /// Each polygon, or bare ring, is filled even-odd on its own, and they then unite. That is COCO's rule.
    EvenOddParts,
}

impl Fill {
    pub(super) fn covers(self, winding: i32) -> bool {
        match self {
            Self::EvenOdd | Self::EvenOddParts => winding % 2 != 0,
            Self::NonZero | Self::Winding => winding != 0,
        }
    }
}

/// How to make polygons valid. By default the fill is nonzero, and no input vertex moves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MakeValidOptions {
    pub(super) fill: Option<Fill>,
    pub(super) grid: Option<Grid>,
    pub(super) snap: Option<f64>,
    pub(super) keyholes: bool,
    pub(crate) wants_sources: bool,
}

impl MakeValidOptions {
    /// The default options.
    pub const fn new() -> Self {
        Self { fill: None, grid: None, snap: None, keyholes: false, wants_sources: false }
    }

    /// Chooses the rule for what is inside.
    #[must_use]
    pub const fn with_fill(self, fill: Fill) -> Self {
        Self { fill: Some(fill), ..self }
    }

    /// Rounds every vertex, of valid polygons too. The result is valid as rounded.
    #[must_use]
    pub const fn with_grid(self, grid: Grid) -> Self {
        Self { grid: Some(grid), ..self }
    }

    /// First turns near misses within `distance` into exact contacts, so that hairs and slivers drop out, of valid
    /// polygons too. Lines are snapped alike. Each vertex moves by at most that much. 0 only drops repeated vertices.
    #[must_use]
    pub const fn with_snap(self, distance: f64) -> Self {
        Self { snap: Some(distance), ..self }
    }

    /// Then makes each polygon with holes one weakly simple ring, from its own vertices, in O(n log n) time. That is for
    /// formats and programs that cannot hold a hole, and is no longer OGC-valid. A ring that is such a keyhole already
    /// stays as it is.
    ///
    /// ```
    /// use geo_types::wkt;
    /// use weakly_geo::{MakeValidOptions, ToValid};
    ///
    /// let frame = wkt!(POLYGON((0 0,9 0,9 9,0 9,0 0),(3 3,3 6,6 3,3 3)));
    /// let keyhole = frame.to_valid_with(&MakeValidOptions::new().with_keyholes())?;
    /// assert_eq!(keyhole, wkt!(MULTIPOLYGON(((0 0,9 0,9 9,0 9,3 3,3 6,6 3,3 3,0 9,0 0)))));
    /// # Ok::<(), weakly_geo::Error>(())
    /// ```
    #[must_use]
    pub const fn with_keyholes(self) -> Self {
        Self { keyholes: true, ..self }
    }

    /// Also finds [`MakeValidOutcome::sources`](crate::MakeValidOutcome::sources).
    #[must_use]
    pub const fn with_sources(self) -> Self {
        Self { wants_sources: true, ..self }
    }

    /// The fill, if one was chosen.
    pub const fn fill(&self) -> Option<Fill> {
        self.fill
    }

    /// The distance to snap by, if there is one.
    pub const fn snap(&self) -> Option<f64> {
        self.snap
    }

    /// The distance to snap by, unless it is 0.
    pub(crate) fn reach(&self) -> Result<Option<f64>, Error> {
        self.snap.filter(|&reach| reach != 0.0).map(Error::unless_positive).transpose()
    }

    /// The grid, if there is one.
    pub const fn grid(&self) -> Option<Grid> {
        self.grid
    }
}
