//! What is found out about one feature, whether it has coordinates or not.

use std::fmt::{self, Display};
use std::ops::Range;

use geo_types::Coord;
use weakly_core::{Explanation, Piece, Place, Report, Strand, Verdict};
use weakly_geo::{Invalidity, Overlap};

use crate::{Error, Options, text};

/// What [`judge`](crate::judge) finds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The verdict, with its kind and place. `None` if the feature has no curves.
    pub report: Option<Report<Location>>,
    /// With [`Options::explain`], for a feature that is not weakly simple. The report is then that of these pieces.
    pub evidence: Option<Evidence>,
    /// With [`Options::witness`], for a feature that is simple or weakly simple.
    pub witness: Option<Orders>,
    /// With [`Options::validity`], why a geometry is not OGC-valid. Bare lists count as a shell and its holes.
    pub invalidity: Option<Invalidity>,
    /// For a crossing of rings that rounding may have made, how near it is to a vertex. See
    /// [`Checker::near_miss`](weakly_geo::Checker::near_miss).
    pub near_miss: Option<f64>,
}

impl Finding {
    /// `None` if the feature has no curves.
    pub fn verdict(&self) -> Option<Verdict> {
        self.report.as_ref().map(Report::verdict)
    }
}

/// A location in the input's own terms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Location {
    /// A point in the plane.
    Point(Coord),
    /// A node of a graph document, by its name.
    Node(String),
    /// A vertex of a mesh, as its file numbers it.
    MeshVertex(usize),
}

impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point(point) => text::point(*point).fmt(f),
            Self::Node(name) => write!(f, "node {name}"),
            Self::MeshVertex(number) => write!(f, "vertex {number}"),
        }
    }
}

/// Pieces of a feature that are not weakly simple on their own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evidence {
    /// Each piece, with the number of the vertex at which it ends.
    pub pieces: Vec<(Piece, usize)>,
    /// Whether it is proven that no edge can be dropped.
    pub is_minimal: bool,
}

/// The side-by-side orders with which nothing crosses.
#[derive(Clone, Debug, PartialEq)]
pub enum Orders {
    /// For a feature with coordinates.
    Overlaps(Vec<Overlap>),
    /// For walks: each used edge by its name, or as `tail->head`, with its steps counter-clockwise round its tail.
    Edges(Vec<(String, Vec<Strand>)>),
}

/// Where edges run together.
#[derive(Clone, Copy, Debug)]
pub enum Stretch<'a> {
    /// By its two ends.
    Segment(Coord, Coord),
    /// A graph's edge, by its name.
    Edge(&'a str),
}

impl Orders {
    /// Each stretch, with the curve and edge, or the walk and step, of each pass along it.
    #[doc(hidden)]
    pub fn rows(&self) -> impl Iterator<Item = (Stretch<'_>, Vec<(usize, usize)>)> {
        let (overlaps, edges) = match self {
            Self::Overlaps(overlaps) => (&overlaps[..], &[][..]),
            Self::Edges(edges) => (&[][..], &edges[..]),
        };
        let overlaps = overlaps.iter().map(|overlap| {
            let passes = overlap.strands.iter().map(|strand| (strand.curve, strand.edge));
            (Stretch::Segment(overlap.from, overlap.to), passes.collect())
        });
        overlaps.chain(edges.iter().map(|(name, strands)| {
            let passes = strands.iter().map(|strand| (strand.walk, strand.step));
            (Stretch::Edge(name), passes.collect())
        }))
    }
}

/// Curves or walks, any run of which can be judged on its own. Results count from the run's first.
pub(super) trait Subject {
    type Spot: Copy;

    fn curve_count(&self) -> usize;
    fn edge_count(&self, curve: usize) -> usize;
    fn name(&self, location: Self::Spot) -> Location;
    fn check(&self, curves: Range<usize>) -> Result<Report<Self::Spot>, Error>;
    fn explain(&self, curves: Range<usize>) -> Result<Option<Explanation<Self::Spot>>, Error>;
    /// The orders of all runs together, which count from the subject's first curve.
    fn witness(&self, runs: impl Iterator<Item = Range<usize>>) -> Result<Orders, Error>;
}

pub(super) fn examine<S: Subject>(subject: &S, options: &Options) -> Result<Finding, Error> {
    let curves = subject.curve_count();
    let (count, length) = if options.each_curve { (curves, 1) } else { (curves.min(1), curves) };
    let runs = (0..count).map(|first| first..first + length);
    let mut worst: Option<(Report<S::Spot>, Range<usize>)> = None;
    for run in runs.clone() {
        let report = subject.check(run.clone())?;
        if worst.as_ref().is_none_or(|(worst, _)| worst.verdict() < report.verdict()) {
            worst = Some((report, run));
        }
    }
    let Some((mut report, run)) = worst else { return Ok(Finding::default()) };
    let wants_witness = options.witness && report.is_weakly_simple();
    let (witness, mut evidence) = (wants_witness.then(|| subject.witness(runs)).transpose()?, None);
    if options.explain
        && !report.is_weakly_simple()
        && let Some(explanation) = subject.explain(run.clone())?
    {
        let with_end = |piece: &Piece| {
            let curve = run.start + piece.curve;
            (
                Piece { curve, ..*piece },
                (piece.start + piece.edges - 1) % subject.edge_count(curve) + 1,
            )
        };
        let pieces = explanation.pieces().iter().map(with_end).collect();
        evidence = Some(Evidence { pieces, is_minimal: explanation.is_minimal() });
        // Of several faults, name the one that the pieces show.
        report = *explanation.report();
    }
    let rename =
        |place: Place<_>| Place::new(subject.name(place.at), run.start + place.curve, place.edge);
    let report = Some(report.map_place(rename));
    Ok(Finding { report, evidence, witness, invalidity: None, near_miss: None })
}
