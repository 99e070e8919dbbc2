//! The oracle for curves with integer coordinates: compare all pairs of edges, and cut at every vertex.

use std::collections::BTreeMap;

use weakly_core::{Verdict, Walk};

use crate::graph::{self, Graph};

/// A lattice point.
pub type Point = (i64, i64);

/// A ring or a line. A ring need not repeat its first point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Curve {
    /// The vertices.
    pub points: Vec<Point>,
    /// Whether an edge leads from the last vertex to the first.
    pub closed: bool,
}

impl Curve {
    /// A ring.
    pub fn closed(points: impl IntoIterator<Item = Point>) -> Self {
        Self { points: points.into_iter().collect(), closed: true }
    }

    /// A line.
    pub fn open(points: impl IntoIterator<Item = Point>) -> Self {
        Self { points: points.into_iter().collect(), closed: false }
    }

    /// The vertices, with the first again at the end of a ring that lacks it.
    pub fn path(&self) -> Vec<Point> {
        let needs_closing = self.closed && self.points.first() != self.points.last();
        self.points.iter().chain(self.points.first().filter(|_| needs_closing)).copied().collect()
    }

    /// The edges of positive length.
    pub fn edges(&self) -> Vec<(Point, Point)> {
        self.path().windows(2).map(|pair| (pair[0], pair[1])).filter(|(a, b)| a != b).collect()
    }
}

/// Twice the signed area of a triangle.
pub fn turn(a: Point, b: Point, c: Point) -> i128 {
    i128::from(b.0 - a.0) * i128::from(c.1 - a.1) - i128::from(b.1 - a.1) * i128::from(c.0 - a.0)
}

/// Whether two edges cross at a point inside both.
pub fn cross((a, b): (Point, Point), (c, d): (Point, Point)) -> bool {
    turn(a, b, c).signum() * turn(a, b, d).signum() < 0
        && turn(c, d, a).signum() * turn(c, d, b).signum() < 0
}

/// Whether `p` is on the edge, its ends included.
pub fn lies_on(p: Point, (a, b): (Point, Point)) -> bool {
    turn(a, b, p) == 0 && a.min(b) <= p && p <= a.max(b)
}

/// The curve's edges, cut at all of `vertices` that lie on them.
pub fn cut(curve: &Curve, vertices: &[Point]) -> Vec<(Point, Point)> {
    let mut segments = Vec::new();
    for (a, b) in curve.edges() {
        let mut stops: Vec<_> = vertices.iter().copied().filter(|&p| lies_on(p, (a, b))).collect();
        stops.sort_by(|p, q| if a < b { p.cmp(q) } else { q.cmp(p) });
        stops.dedup();
        segments.extend(stops.windows(2).map(|pair| (pair[0], pair[1])));
    }
    segments
}

/// The verdict on `curves`, judged together.
pub fn judge(curves: &[Curve]) -> Verdict {
    try_judge(curves, u64::MAX).expect("the search is not limited")
}

/// As [`judge`], or `None` if that takes more than `tries` placements of a strand.
pub fn try_judge(curves: &[Curve], tries: u64) -> Option<Verdict> {
    let edges: Vec<_> = curves.iter().flat_map(Curve::edges).collect();
    if edges.iter().any(|&a| edges.iter().any(|&b| cross(a, b))) {
        return Some(Verdict::NotWeaklySimple);
    }
    let vertices: Vec<_> = edges.iter().flat_map(|&(a, b)| [a, b]).collect();
    let mut darts: BTreeMap<(Point, Point), usize> = BTreeMap::new();
    let mut walks = Vec::new();
    for curve in curves.iter().filter(|curve| !curve.edges().is_empty()) {
        let number = |(a, b)| {
            let fresh = darts.len();
            darts.entry((b, a)).or_insert(fresh + 1);
            *darts.entry((a, b)).or_insert(fresh)
        };
        walks.push(Walk::new(cut(curve, &vertices).into_iter().map(number), curve.closed));
    }
    let mut leaving: Vec<_> = darts.into_iter().collect();
    let counter_clockwise = |around: &mut [((Point, Point), usize)]| {
        around.sort_by(|&((p, q), _), &((_, r), _)| {
            (q < p).cmp(&(r < p)).then(0.cmp(&turn(p, q, r)))
        });
        around.iter().map(|&(_, dart)| dart).collect()
    };
    let rotations = leaving.chunk_by_mut(|a, b| a.0.0 == b.0.0).map(counter_clockwise).collect();
    let verdict = graph::try_judge(&Graph { rotations, twisted: Vec::new() }, &walks, tries)?;
    let has_point = walks.len() < curves.len();
    Some(if has_point { verdict.max(Verdict::WeaklySimple) } else { verdict })
}
