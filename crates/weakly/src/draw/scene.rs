//! What there is to show of a feature, in local coordinates.

use geo_types::Coord;
use weakly_geo::{Checker, Curve, Error, Piece, Report, Verdict};
use weakly_io::{CurveKind, Geometry};

use super::frame::Local;
use crate::{Options, curves};

/// A curve to draw. If it is closed, its last point is its first.
#[derive(Clone)]
pub struct Line {
    pub points: Vec<Coord>,
    pub closed: bool,
    /// Whether it bounds an area.
    pub filled: bool,
    /// The net of either end. A piece that stops short of its curve's end has none there.
    pub nets: [Option<u32>; 2],
    /// The number of the curve that it is, or is a piece of.
    pub curve: usize,
}

pub struct Scene {
    pub local: Local,
    pub report: Report,
    pub curves: Vec<Line>,
    /// Where the curves touch, if the feature is weakly simple.
    pub contacts: Vec<Coord>,
    /// The pieces that cross, if it is not.
    pub pieces: Vec<(Piece, Line)>,
    /// Set once the lanes have turned out to need too many cuts.
    pub is_too_deep: bool,
    pub checker: Checker,
}

pub fn borrow<'a>(lines: impl IntoIterator<Item = &'a Line>) -> Vec<Curve<'a>> {
    lines.into_iter().map(|line| Curve::new(&line.points, line.closed).in_nets(line.nets)).collect()
}

impl Scene {
    pub fn new(geometry: &Geometry, options: &Options) -> Result<Self, Error> {
        let (given, checker) = (curves::to_judge(geometry, options), options.checker);
        let local = Local::new(given.iter().flat_map(|curve| curve.vertices().iter().copied()));
        let line = |(number, (curve, (kind, _))): (usize, (&Curve, (CurveKind, _)))| {
            let (vertices, closed) = (curve.vertices(), curve.is_closed());
            let closing =
                vertices.first().filter(|&first| closed && Some(first) != vertices.last());
            let points = vertices.iter().chain(closing).map(|&point| local.of(point)).collect();
            let filled = closed && kind != CurveKind::Line;
            Line { points, closed, filled, nets: curve.nets(), curve: number }
        };
        let curves: Vec<_> = given.iter().zip(geometry.curves()).enumerate().map(line).collect();
        let report = checker.check(&borrow(&curves))?;
        let mut scene = Self {
            local,
            report,
            curves,
            contacts: Vec::new(),
            pieces: Vec::new(),
            is_too_deep: false,
            checker,
        };
        if report.verdict() == Verdict::WeaklySimple {
            scene.contacts =
                checker.contacts(&borrow(&scene.curves))?.iter().map(|place| place.at).collect();
        } else if let Some(explanation) = checker.explain(&borrow(&scene.curves))? {
            let cut_out = |&piece: &Piece| {
                let line = &scene.curves[piece.curve];
                let points = piece.vertices(&line.points).collect();
                let nets = piece.joins(line.points.len() - 1, line.nets);
                (piece, Line { points, closed: piece.closed, filled: false, nets, ..*line })
            };
            scene.pieces = explanation.pieces().iter().map(cut_out).collect();
            scene.report = *explanation.report();
        }
        Ok(scene)
    }

    pub fn vertices(&self) -> impl Iterator<Item = Coord> + Clone {
        self.curves.iter().flat_map(|line| line.points.iter().copied())
    }

    /// The lines that get a colour: the failing pieces if there are any, else the curves.
    pub fn featured(&self) -> Vec<&Line> {
        if self.pieces.is_empty() {
            self.curves.iter().collect()
        } else {
            self.pieces.iter().map(|(_, line)| line).collect()
        }
    }

    pub fn has_nets(&self) -> bool {
        self.curves.iter().any(|line| line.nets[0].is_some())
    }

    /// For each featured line, the number of its colour. The lines of a net share one.
    pub fn colors(&self) -> Vec<usize> {
        let featured = self.featured();
        let net = |line: &Line| self.curves[line.curve].nets[0];
        let groups = featured.chunk_by(|a, b| net(a).is_some() && net(a) == net(b));
        groups.enumerate().flat_map(|(color, lines)| vec![color; lines.len()]).collect()
    }

    /// The runs of edges that are in no failing piece; none if there is no fault.
    pub fn rest(&self) -> Vec<&[Coord]> {
        if self.pieces.is_empty() {
            return Vec::new();
        }
        let mut in_piece: Vec<_> =
            self.curves.iter().map(|line| vec![false; line.points.len() - 1]).collect();
        for (piece, _) in &self.pieces {
            let edges = &mut in_piece[piece.curve];
            piece.edge_numbers(edges.len()).for_each(|edge| edges[edge] = true);
        }
        let mut runs = Vec::new();
        for (line, edges) in self.curves.iter().zip(in_piece) {
            let mut start = 0;
            for run in edges.chunk_by(bool::eq) {
                runs.extend((!run[0]).then(|| &line.points[start..=start + run.len()]));
                start += run.len();
            }
        }
        runs
    }

    /// The distance from a place to the nearest other vertex, which says how far to zoom in on it.
    pub fn detail_at(&self, place: Coord) -> Option<f64> {
        let nearest =
            self.vertices().map(|point| point - place).fold(f64::INFINITY, |nearest, to| {
                let at_least = to.x.abs().max(to.y.abs());
                if 0.0 < at_least && at_least < nearest {
                    nearest.min(to.x.hypot(to.y))
                } else {
                    nearest
                }
            });
        nearest.is_finite().then_some(nearest)
    }
}
