//! All curves of a shape in one flat array of finite doubles, without repeated vertices.

use std::ops::Range;

use geo_types::{Coord, LineString, Polygon};
use weakly_core::Junctions;
use wide::f64x2;

use super::{Scalar, Vertex, narrow};
use crate::exact::{key, orientation};
use crate::{Error, Place};

/// Keeps every index in this crate well inside a `u32`.
const MAX_VERTICES: usize = 200_000_000;

/// Edge `i` joins points `i` and `i + 1`, unless `i` is the last point of a curve.
#[derive(Debug, Default)]
pub struct Outline {
    /// A closed curve ends with its first point again, unless that is its only one.
    pub(crate) points: Vec<Coord>,
    pub(crate) curves: Vec<Span>,
    /// Each dropped vertex, with the point that it repeats.
    repeats: Vec<(u32, Coord)>,
    /// The nets of each curve's ends, up to the last curve that has any.
    nets: Vec<[Option<u32>; 2]>,
}

/// Where one curve lies in the outline.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) first: usize,
    pub(crate) last: usize,
    pub(crate) closed: bool,
}

impl Span {
    pub(crate) fn edges(self) -> Range<usize> {
        self.first..self.last
    }

    pub(crate) fn points(self) -> Range<usize> {
        self.first..self.last + 1
    }

    pub(crate) fn is_point(self) -> bool {
        self.first == self.last
    }
}

impl Outline {
    pub(crate) fn clear(&mut self) {
        self.points.clear();
        self.curves.clear();
        self.repeats.clear();
        self.nets.clear();
    }

    /// Adds a curve, unless it is empty.
    pub(crate) fn add<V: Vertex>(&mut self, vertices: &[V], closed: bool) -> Result<(), Error> {
        let (curve, first) = (self.curves.len(), self.points.len());
        let Some(start) = vertices.first().map(|vertex| vertex.coord()) else { return Ok(()) };
        if first + vertices.len() > MAX_VERTICES {
            return Err(Error::TooLarge { limit: MAX_VERTICES });
        }
        if let Some(vertex) = vertices.iter().position(|vertex| !vertex.is_exact()) {
            return Err(Error::Inexact { curve, vertex });
        }
        self.points.reserve(vertices.len() + 1);
        let mut inspection = Inspection::new();
        self.points.extend(vertices.iter().map(|vertex| inspection.pass(vertex.coord())));
        if !inspection.is_clean() {
            let is_finite = |point: &Coord| point.x.is_finite() && point.y.is_finite();
            if let Some(vertex) = self.points[first..].iter().position(|point| !is_finite(point)) {
                return Err(Error::NotFinite { curve, vertex });
            }
            self.drop_repeats(first);
        }
        if closed && self.points.last() != Some(&start) {
            self.points.push(start);
        }
        self.curves.push(Span { first, last: self.points.len() - 1, closed });
        Ok(())
    }

    /// Puts the ends of the last curve in these nets, if it has ends.
    pub(crate) fn set_nets(&mut self, nets: [Option<u32>; 2]) {
        if self.curves.last().is_some_and(|span| !span.closed && !span.is_point()) {
            self.nets.resize(self.curves.len() - 1, [None; 2]);
            self.nets.push(nets);
        }
    }

    pub(crate) fn nets_of(&self, curve: usize) -> [Option<u32>; 2] {
        self.nets.get(curve).copied().unwrap_or_default()
    }

    /// Where ends of one net are at one point. `None` if none are.
    #[inline]
    pub(crate) fn junctions(&self) -> Option<Junctions> {
        self.nets.first()?;
        let name = |net: Option<u32>, point: usize| Some((net?, key(self.points[point])));
        Junctions::new(self.curves.iter().enumerate().map(|(curve, span)| {
            let [start, end] = self.nets_of(curve);
            [name(start, span.first), name(end, span.last)]
        }))
    }

    /// Adds the curves of another outline. The caller must keep to the limit on vertices.
    pub(crate) fn append(&mut self, other: &Self) {
        let before = self.points.len();
        let shifted =
            |span: &Span| Span { first: before + span.first, last: before + span.last, ..*span };
        self.curves.extend(other.curves.iter().map(shifted));
        self.repeats
            .extend(other.repeats.iter().map(|&(point, vertex)| (before as u32 + point, vertex)));
        self.points.extend_from_slice(&other.points);
    }

    /// Makes a ring of the points pushed from `first` on. They must be finite, without repeats, and end as they start.
    pub(crate) fn end_ring(&mut self, first: usize) -> Result<(), Error> {
        self.end_curve(first, true)
    }

    /// As [`Self::end_ring`], for a curve that need not be closed.
    pub(crate) fn end_curve(&mut self, first: usize, closed: bool) -> Result<(), Error> {
        self.curves.push(Span { first, last: self.points.len() - 1, closed });
        if self.points.len() > MAX_VERTICES {
            Err(Error::TooLarge { limit: MAX_VERTICES })
        } else {
            Ok(())
        }
    }

    fn drop_repeats(&mut self, first: usize) {
        let mut kept = first;
        for next in first + 1..self.points.len() {
            if self.points[next] == self.points[kept] {
                self.repeats.push((kept as u32, self.points[next]));
            } else {
                kept += 1;
                self.points[kept] = self.points[next];
            }
        }
        self.points.truncate(kept + 1);
    }

    pub(crate) fn edge(&self, edge: usize) -> [Coord; 2] {
        [self.points[edge], self.points[edge + 1]]
    }

    /// The numbers of all edges.
    pub(crate) fn edges(&self) -> impl Iterator<Item = usize> {
        self.curves.iter().flat_map(|span| span.edges())
    }

    pub(crate) fn path(&self, span: Span) -> &[Coord] {
        &self.points[span.first..=span.last]
    }

    /// The vertices before and after one that starts an edge of a ring.
    #[inline]
    pub(crate) fn neighbors(&self, vertex: usize) -> [Coord; 2] {
        let span = self.curves[self.curve_of(vertex)];
        let before = if vertex == span.first { span.last } else { vertex } - 1;
        [self.points[before], self.points[vertex + 1]]
    }

    /// Whether every curve is a triangle with area, or a longer ring. If two consecutive edges of such a ring overlap, two
    /// that are not consecutive touch.
    #[inline]
    pub(crate) fn has_only_proper_rings(&self) -> bool {
        self.curves.iter().all(|&span| match *self.path(span) {
            [a, b, c, _] => span.closed && orientation(a, b, c).is_ne(),
            _ => span.closed && span.edges().len() > 3,
        })
    }

    pub(crate) fn has_repeats(&self) -> bool {
        !self.repeats.is_empty()
    }

    pub(crate) fn has_edge(&self, point: usize) -> bool {
        self.curves[self.curve_of(point)].last != point
    }

    /// Whether the points are the first and the last of one ring.
    #[inline]
    pub(crate) fn are_ring_ends(&self, first: usize, last: usize) -> bool {
        let span = self.curves[self.curve_of(first)];
        span.closed & (span.first == first) & (span.last == last)
    }

    pub(crate) fn curve_of(&self, point: usize) -> usize {
        self.curves.partition_point(|span| span.last < point)
    }

    /// The place `at`, on the edge that starts at `point`, or that ends there if none starts.
    pub(crate) fn place(&self, at: Coord, point: usize) -> Place {
        let curve = self.curve_of(point);
        let span = self.curves[curve];
        if span.is_point() {
            return Place::new(at, curve, 0);
        }
        let edge = point.min(span.last - 1);
        Place::new(at, curve, edge - span.first + self.repeats_among(span.first..edge + 1).len())
    }

    pub(crate) fn place_of(&self, point: usize) -> Place {
        self.place(self.points[point], point)
    }

    /// The polygon of these curves as it was given, repeats included.
    pub(crate) fn given_polygon<T: Scalar>(&self, curves: Range<usize>) -> Polygon<T> {
        let ring = |&span: &Span| match self.repeats_among(span.points()) {
            [] => LineString(self.path(span).iter().copied().map(narrow).collect()),
            _ => LineString(self.given_vertices(span.points()).map(narrow).collect()),
        };
        let spans = &self.curves[curves];
        Polygon::new(ring(&spans[0]), spans[1..].iter().map(ring).collect())
    }

    /// The vertices that were given for these points, repeats included.
    pub(crate) fn given_vertices(&self, points: Range<usize>) -> impl Iterator<Item = Coord> {
        let mut repeats = self.repeats_among(points.clone());
        points.flat_map(move |point| {
            let here;
            (here, repeats) = repeats
                .split_at(repeats.iter().take_while(|(of, _)| *of as usize == point).count());
            std::iter::once(self.points[point]).chain(here.iter().map(|&(_, vertex)| vertex))
        })
    }

    fn repeats_among(&self, points: Range<usize>) -> &[(u32, Coord)] {
        let before = |point: usize| self.repeats.partition_point(|&(of, _)| (of as usize) < point);
        &self.repeats[before(points.start)..before(points.end)]
    }
}

/// Looks at points as they are copied, without a branch for each.
struct Inspection {
    last: f64x2,
    zero_if_finite: f64x2,
    repeats: u32,
}

impl Inspection {
    fn new() -> Self {
        Self { last: f64x2::splat(f64::NAN), zero_if_finite: f64x2::ZERO, repeats: 0 }
    }

    #[inline(always)]
    fn pass(&mut self, point: Coord) -> Coord {
        let point = f64x2::from_array(point.into());
        // Only the mask of two equal coordinates carries into the third bit.
        self.repeats |= std::mem::replace(&mut self.last, point).simd_eq(point).to_bitmask() + 1;
        self.zero_if_finite |= point * f64x2::ZERO;
        point.to_array().into()
    }

    /// Whether all were finite, and none repeated the one before.
    fn is_clean(&self) -> bool {
        self.repeats < 4 && self.zero_if_finite.to_array() == [0.0; 2]
    }
}
