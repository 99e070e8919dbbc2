//! What a map needs beyond validity, as steps before and after make-valid: the antimeridian, direction, and one type.

mod antimeridian;
mod direction;
pub(crate) mod jumps;
mod vertex;
mod wide;

use std::borrow::Cow;

pub use direction::keep_direction;
use weakly_geo::Error;
use weakly_io::{Feature, Format, Geometry, Path};

use crate::mend::members;
use crate::{Changes, Mended, Options, curves};

/// What is meant by an edge whose ends are more than 180 degrees of longitude apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LongEdges {
    /// It goes the short way round. Polygons and lines are cut at the antimeridian, a ring round a pole becomes a cap, and
    /// longitudes are wrapped into −180 to 180.
    Antimeridian,
    /// It is as long as it seems. It gets more vertices, so that no program takes it the short way.
    Wide,
}

/// A geometry after the steps that come before make-valid.
pub(crate) struct Prepared<'a> {
    geometry: Cow<'a, Geometry>,
    options: Options,
}

impl<'a> Prepared<'a> {
    pub fn new(given: &'a Geometry, options: &Options) -> Result<Self, Error> {
        let new = match options.long_edges {
            Some(LongEdges::Antimeridian) => members::map(given, &mut antimeridian::with_detours)?,
            Some(LongEdges::Wide) => members::map(given, &mut wide::with_short_edges)?,
            None => None,
        };
        Ok(Self { geometry: new.map_or(Cow::Borrowed(given), Cow::Owned), options: *options })
    }

    /// What is to be made valid.
    pub fn geometry(&self) -> &Geometry {
        &self.geometry
    }

    /// Takes what make-valid made of it through the steps that come after. `None` if no step has changed anything.
    pub fn finish(self, mut mended: Option<Mended>) -> Option<Mended> {
        let Options { orient, long_edges, .. } = self.options;
        if let Some(Mended { geometry, .. }) = &mut mended {
            if long_edges == Some(LongEdges::Antimeridian) {
                antimeridian::mend_parallels(geometry);
            }
            if orient.is_none() {
                keep_direction(&self.geometry, geometry);
            }
        }
        let is_reshaped = mended.is_some() || orient.is_some();
        let crosses_antimeridian =
            is_reshaped && long_edges.is_none() && jumps::has_ring_that_jumps(&self.geometry);
        let (mut geometry, changes) = match mended {
            Some(Mended { geometry, changes }) => (Cow::Owned(geometry), Some(changes)),
            None => (self.geometry, None),
        };
        if let Some(Cow::Owned(turned)) = orient.map(|shells| geometry.oriented(shells)) {
            geometry = Cow::Owned(turned);
        }
        if is_promoted(&geometry, &self.options) {
            geometry = Cow::Owned(as_multiple(geometry.into_owned()));
        }
        let Cow::Owned(geometry) = geometry else { return None };
        let changes = changes.unwrap_or_else(|| {
            let polygons = curves::rings_by_polygon(&geometry).map_or(0, |all| all.len());
            Changes { polygons, ..Changes::default() }
        });
        Some(Mended { geometry, changes: Changes { crosses_antimeridian, ..changes } })
    }
}

/// For a repair that knows only the plane: notes whether `old` seems to cross the antimeridian.
pub(crate) fn doubted(mut mended: Mended, old: &Geometry) -> Mended {
    mended.changes.crosses_antimeridian = jumps::has_ring_that_jumps(old);
    mended
}

/// Refuses to take a feature as degrees if its file says otherwise.
pub(crate) fn ensure_degrees(feature: &Feature, options: &Options) -> Result<(), Error> {
    let is_refused = options.long_edges.is_some() && feature.is_in_degrees() == Some(false);
    if is_refused { Err(Error::NotInDegrees) } else { Ok(()) }
}

fn is_promoted(geometry: &Geometry, options: &Options) -> bool {
    let has_one_type = matches!(
        options.stored_as,
        Some(Format::Shapefile | Format::ZippedShapefile | Format::Gdsii | Format::Coco)
    );
    options.multi
        && !has_one_type
        && match geometry {
            Geometry::Polygon(_) | Geometry::Triangle(_) => true,
            Geometry::PointLists(_) => options.stored_as.is_none_or(Format::is_writable),
            // Nothing else makes several lines of one.
            Geometry::LineString(_) => options.long_edges == Some(LongEdges::Antimeridian),
            _ => false,
        }
}

fn as_multiple(geometry: Geometry) -> Geometry {
    let is_filled = |path: &Path| !path.coords().is_empty();
    let rings = match geometry {
        Geometry::LineString(line) => {
            return Geometry::MultiLineString(Some(line).filter(is_filled).into_iter().collect());
        }
        Geometry::Polygon(rings) => rings,
        Geometry::Triangle(ring) => vec![ring],
        Geometry::PointLists(lists) => {
            lists.iter().map(|list| vertex::path(&vertex::ring(list), list)).collect()
        }
        other => return other,
    };
    let polygon = Some(rings).filter(|rings| rings.iter().any(is_filled));
    Geometry::MultiPolygon(polygon.into_iter().collect())
}
