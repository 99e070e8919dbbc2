//! Split, on polygons wherever they stand in a geometry.

use weakly_geo::{Checker, Error, MakeValidOptions};
use weakly_io::Geometry;

use super::heights::Heights;
use super::make_valid::make_valid;
use super::{Changes, Mended, members};
use crate::curves;

pub(super) fn split(
    checker: Checker,
    geometry: &Geometry,
    open: bool,
) -> Result<Option<Mended>, Error> {
    // Splitting judges the polygons that it is given. Lines, and members of a collection together, remain.
    if curves::rings_by_polygon(geometry).is_none() {
        let report = checker.check(&curves::of(geometry, open))?;
        if let Some((fault, &place)) = report.fault().zip(report.place()) {
            return Err(Error::NotWeaklySimple { fault, place });
        }
    }
    let mut changes = Changes::default();
    let rebuilt =
        members::map(geometry, &mut |member| split_member(checker, member, &mut changes))?;
    Ok(rebuilt.map(|geometry| Mended { geometry, changes }))
}

fn split_member(
    checker: Checker,
    geometry: &Geometry,
    changes: &mut Changes,
) -> Result<Option<Geometry>, Error> {
    let Some(polygons) = curves::polygons(geometry) else {
        // A line of one point and a linear ring that touches itself are invalid too, and mending them moves nothing.
        let lines = make_valid(checker, geometry, MakeValidOptions::new())?;
        changes.is_emptied |= lines.as_ref().is_some_and(|lines| lines.changes.is_emptied);
        return Ok(lines.map(|lines| lines.geometry));
    };
    let mut outcome = checker.split(&polygons)?;
    if let Some(rings) = outcome.is_changed().then(|| curves::bare_rings(geometry)).flatten() {
        outcome = checker.split(&rings)?;
    }
    changes.dropped += outcome.dropped();
    changes.overruled += outcome.overruled();
    changes.has_stray_hole |= outcome.has_stray_hole();
    Ok(outcome.into_rebuilt().map(|rebuilt| {
        let heights = Heights::of(geometry);
        members::replacement(geometry, rebuilt, changes, |points| heights.path(points))
    }))
}
