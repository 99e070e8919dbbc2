//! Many shapes in a few flat arrays, as `weakly._batch.Batch` describes them.

use std::ops::Range;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use weakly::io::{Content, Feature, Geometry, Path};
use weakly::settings::Spelling;

/// Why one shape has no result.
pub type Failure = String;

/// Adds the keyword that would help.
pub fn advise(error: impl Into<weakly::Error>) -> Failure {
    weakly::report::advise(error, Spelling::Keywords)
}

/// The kinds of shape. 0 is null.
const WKB: u8 = 1;
/// A linear ring, which WKB can only give as a line.
const WKB_RING: u8 = 2;
const POLYGON: u8 = 3;
const MULTIPOLYGON: u8 = 4;
/// A bare ring, by the type of its numbers.
const RING: u8 = 5;
pub const SINGLE_RING: u8 = 6;
pub const WHOLE_RING: u8 = 7;

#[derive(FromPyObject)]
pub struct Arrays<'py> {
    kinds: PyReadonlyArray1<'py, u8>,
    wkb: PyReadonlyArray1<'py, u8>,
    wkb_starts: PyReadonlyArray1<'py, i64>,
    numbers: PyReadonlyArray1<'py, f64>,
    ring_starts: PyReadonlyArray1<'py, i64>,
    part_starts: PyReadonlyArray1<'py, i64>,
    shape_starts: PyReadonlyArray1<'py, i64>,
}

/// The same without Python, for any thread.
pub struct Batch<'a> {
    pub kinds: &'a [u8],
    wkb: &'a [u8],
    wkb_starts: &'a [i64],
    points: &'a [[f64; 2]],
    ring_starts: &'a [i64],
    part_starts: &'a [i64],
    shape_starts: &'a [i64],
}

/// One shape, parsed.
#[derive(Default)]
pub struct Shape {
    pub content: Content,
    /// The first ring that its WKB left open.
    pub unclosed_ring: Option<usize>,
    /// By the SRID in its WKB.
    pub is_in_degrees: Option<bool>,
}

impl Shape {
    pub fn geometry(&self) -> Option<&Geometry> {
        if let Content::Geometry(geometry) = &self.content { Some(geometry) } else { None }
    }
}

impl Arrays<'_> {
    pub fn borrow(&self) -> PyResult<Batch<'_>> {
        Ok(Batch {
            kinds: self.kinds.as_slice()?,
            wkb: self.wkb.as_slice()?,
            wkb_starts: self.wkb_starts.as_slice()?,
            points: self.numbers.as_slice()?.as_chunks().0,
            ring_starts: self.ring_starts.as_slice()?,
            part_starts: self.part_starts.as_slice()?,
            shape_starts: self.shape_starts.as_slice()?,
        })
    }
}

fn span(starts: &[i64], item: usize) -> Range<usize> {
    starts[item] as usize..starts[item + 1] as usize
}

impl Batch<'_> {
    /// About how many vertices there are.
    pub fn size(&self) -> usize {
        self.points.len() + self.wkb.len() / 16
    }

    pub fn wkb(&self, index: usize) -> Option<&[u8]> {
        matches!(self.kinds[index], WKB | WKB_RING).then(|| &self.wkb[span(self.wkb_starts, index)])
    }

    pub fn shape(&self, index: usize) -> Result<Shape, Failure> {
        if let Some(wkb) = self.wkb(index) {
            let feature = Feature::from_wkb(wkb).map_err(|error| error.to_string())?;
            let (unclosed_ring, is_in_degrees) = (feature.unclosed_ring(), feature.is_in_degrees());
            let content = match feature.into_content() {
                Content::Geometry(Geometry::LineString(ring)) if self.kinds[index] == WKB_RING => {
                    Content::Geometry(Geometry::LinearRing(ring))
                }
                other => other,
            };
            return Ok(Shape { content, unclosed_ring, is_in_degrees });
        }
        let ring = |ring| {
            Path::new(
                self.points[span(self.ring_starts, ring)]
                    .iter()
                    .map(|&point| point.into())
                    .collect(),
            )
        };
        let polygon = |part| span(self.part_starts, part).map(ring).collect::<Vec<_>>();
        let parts = || span(self.shape_starts, index);
        let geometry = match self.kinds[index] {
            POLYGON => Geometry::Polygon(polygon(parts().start)),
            MULTIPOLYGON => Geometry::MultiPolygon(parts().map(polygon).collect()),
            RING.. => Geometry::PointLists(polygon(parts().start)),
            _ => return Ok(Shape::default()),
        };
        Ok(Shape { content: Content::Geometry(geometry), ..Shape::default() })
    }

    pub fn is_ring(&self, index: usize) -> bool {
        self.kinds[index] >= RING
    }
}
