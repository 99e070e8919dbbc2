//! Features with coordinates.

use std::ops::Range;

use geo_types::Coord;
use weakly_core::{Fault, Place, Verdict};
use weakly_geo::{Checker, Curve, Explanation, Report};
use weakly_io::{CurveKind, Geometry};

use super::finding::{Finding, Location, Orders, Subject, examine};
use super::validity::invalidity;
use crate::{Error, Options, as_lines, curves};

/// As [`judge`](crate::judge), for a program that should not hold the code for graph documents.
///
/// # Errors
///
/// Past a limit.
pub fn judge(geometry: &Geometry, options: &Options) -> Result<Finding, Error> {
    let shape = Shape { curves: curves::to_judge(geometry, options), checker: options.checker };
    // A finding is large, and is completed where it stands.
    let mut found = examine(&shape, options);
    if let Ok(finding) = &mut found {
        complete(finding, &shape, geometry, options)?;
    }
    found
}

/// Adds what only a shape with coordinates has: a near miss, and validity.
fn complete(
    finding: &mut Finding,
    shape: &Shape,
    geometry: &Geometry,
    options: &Options,
) -> Result<(), Error> {
    // Make-valid leaves lines as they are.
    let is_mended = |kind| kind == CurveKind::Ring || kind == CurveKind::List && !options.open;
    if let Some(report) =
        finding.report.as_ref().filter(|report| report.fault() == Some(Fault::EdgesCross))
        && let Some(&Place { at: Location::Point(at), curve, edge, .. }) = report.place()
        && geometry.curves().nth(curve).is_some_and(|(kind, _)| is_mended(kind))
    {
        finding.near_miss = shape.checker.near_miss(&shape.curves, &Place::new(at, curve, edge))?;
    }
    let is_one_simple_ring = || {
        finding.verdict() == Some(Verdict::Simple)
            && matches!(geometry, Geometry::Polygon(_) | Geometry::MultiPolygon(_))
            && matches!(curves::rings_by_polygon(geometry).as_deref(), Some([[_]]))
    };
    if options.validity && !is_one_simple_ring() {
        let lines = options.open.then(|| as_lines(geometry)).flatten();
        finding.invalidity = invalidity(lines.as_ref().unwrap_or(geometry))?;
    }
    Ok(())
}

/// The verdict alone, of all curves together. `None` if there are none.
///
/// # Errors
///
/// Past a limit.
pub fn verdict(geometry: &Geometry, options: &Options) -> Result<Option<Verdict>, Error> {
    let curves = curves::to_judge(geometry, options);
    let report = (!curves.is_empty()).then(|| options.checker.check(&curves[..])).transpose()?;
    Ok(report.map(|report| report.verdict()))
}

struct Shape<'a> {
    curves: Vec<Curve<'a>>,
    checker: Checker,
}

impl Subject for Shape<'_> {
    type Spot = Coord;

    fn curve_count(&self) -> usize {
        self.curves.len()
    }

    fn edge_count(&self, curve: usize) -> usize {
        let (vertices, closed) = (self.curves[curve].vertices(), self.curves[curve].is_closed());
        vertices.len() - usize::from(!closed || vertices.first() == vertices.last())
    }

    fn name(&self, point: Coord) -> Location {
        Location::Point(point)
    }

    fn check(&self, curves: Range<usize>) -> Result<Report, Error> {
        Ok(self.checker.check(&self.curves[curves])?)
    }

    fn explain(&self, curves: Range<usize>) -> Result<Option<Explanation>, Error> {
        Ok(self.checker.explain(&self.curves[curves])?)
    }

    fn witness(&self, runs: impl Iterator<Item = Range<usize>>) -> Result<Orders, Error> {
        let mut overlaps = Vec::new();
        for run in runs {
            let witness = self.checker.witness(&self.curves[run.clone()])?;
            for mut overlap in witness.iter().flat_map(|witness| witness.overlaps()) {
                overlap.strands.iter_mut().for_each(|strand| strand.curve += run.start);
                overlaps.push(overlap);
            }
        }
        Ok(Orders::Overlaps(overlaps))
    }
}
