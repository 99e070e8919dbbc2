//! The shapes of one call: many in a few flat arrays, or one on its own, as `weakly._batch` describes them.

use std::ops::Range;

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyTuple};
use weakly::io::{Content, Geometry};

use crate::outline::Outline;
use crate::shape::{Failure, Shape, kind, path_of};

/// Python's objects, which a [`Batch`] borrows.
pub enum Given<'py> {
    Encoded(u8, PyBackedBytes),
    Outlined(Vec<usize>, PyReadonlyArray2<'py, f64>),
    Many(Arrays<'py>),
}

#[derive(FromPyObject)]
pub struct Arrays<'py> {
    kinds: PyReadonlyArray1<'py, u8>,
    bytes: PyReadonlyArray1<'py, u8>,
    byte_starts: PyReadonlyArray1<'py, i64>,
    numbers: PyReadonlyArray1<'py, f64>,
    ring_starts: PyReadonlyArray1<'py, i64>,
    part_starts: PyReadonlyArray1<'py, i64>,
    shape_starts: PyReadonlyArray1<'py, i64>,
}

// A derived one would raise an exception for each variant that it tries, and that costs more than a small shape does.
impl<'py> FromPyObject<'_, 'py> for Given<'py> {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if !given.is_instance_of::<PyTuple>() {
            return given.extract().map(Self::Many);
        }
        let (head, body): (Bound<'py, PyAny>, Bound<'py, PyAny>) = given.extract()?;
        Ok(match body.is_instance_of::<PyBytes>() {
            true => Self::Encoded(head.extract()?, body.extract()?),
            false => Self::Outlined(head.extract()?, body.extract()?),
        })
    }
}

/// The same without Python, for any thread.
pub enum Batch<'a> {
    Encoded(u8, &'a [u8]),
    Outlined { counts: &'a [usize], numbers: &'a [f64], has_z: bool },
    Many(Slices<'a>),
}

pub struct Slices<'a> {
    kinds: &'a [u8],
    bytes: &'a [u8],
    byte_starts: &'a [i64],
    numbers: &'a [f64],
    ring_starts: &'a [i64],
    part_starts: &'a [i64],
    shape_starts: &'a [i64],
}

impl Given<'_> {
    pub fn borrow(&self) -> PyResult<Batch<'_>> {
        Ok(match self {
            Self::Encoded(kind, bytes) => Batch::Encoded(*kind, bytes),
            Self::Outlined(counts, rows) => {
                Batch::Outlined { counts, numbers: rows.as_slice()?, has_z: rows.shape()[1] == 3 }
            }
            Self::Many(arrays) => Batch::Many(Slices {
                kinds: arrays.kinds.as_slice()?,
                bytes: arrays.bytes.as_slice()?,
                byte_starts: arrays.byte_starts.as_slice()?,
                numbers: arrays.numbers.as_slice()?,
                ring_starts: arrays.ring_starts.as_slice()?,
                part_starts: arrays.part_starts.as_slice()?,
                shape_starts: arrays.shape_starts.as_slice()?,
            }),
        })
    }
}

impl Batch<'_> {
    pub fn count(&self) -> usize {
        if let Self::Many(many) = self { many.kinds.len() } else { 1 }
    }

    /// Without [`kind::WITH_Z`].
    pub fn kind(&self, index: usize) -> u8 {
        match self {
            Self::Encoded(kind, _) => *kind,
            Self::Outlined { .. } => kind::GEOMETRY,
            Self::Many(many) => many.kinds[index] & !kind::WITH_Z,
        }
    }

    pub fn is_ring_with_z(&self, index: usize) -> bool {
        matches!(self, Self::Many(many) if many.kinds[index] & kind::WITH_Z != 0)
    }

    pub fn shape(&self, index: usize) -> Result<Shape, Failure> {
        match (self, self.kind(index)) {
            (_, 0) => Ok(Shape::Built(Content::Null)),
            (Self::Encoded(_, bytes), kind) => Shape::read(kind, bytes),
            (&Self::Outlined { counts, numbers, has_z }, _) => {
                Outline { counts: counts.iter(), numbers, has_z }.geometry().map(Shape::from)
            }
            (Self::Many(many), kind @ ..=kind::DICT) => {
                Shape::read(kind, &many.bytes[span(many.byte_starts, index)])
            }
            (Self::Many(many), kind) => {
                Ok(many.geometry(index, kind, self.is_ring_with_z(index)).into())
            }
        }
    }
}

impl Slices<'_> {
    /// About how many vertices there are.
    pub fn size(&self) -> usize {
        self.numbers.len() / 2 + self.bytes.len() / 16
    }

    fn geometry(&self, index: usize, kind: u8, has_z: bool) -> Geometry {
        let ring = |ring| path_of(&self.numbers[span(self.ring_starts, ring)], has_z);
        let polygon = |part| span(self.part_starts, part).map(ring).collect::<Vec<_>>();
        let parts = span(self.shape_starts, index);
        match kind {
            kind::POLYGON => Geometry::Polygon(polygon(parts.start)),
            kind::MULTIPOLYGON => Geometry::MultiPolygon(parts.map(polygon).collect()),
            _ => Geometry::PointLists(polygon(parts.start)),
        }
    }
}

fn span(starts: &[i64], item: usize) -> Range<usize> {
    starts[item] as usize..starts[item + 1] as usize
}
