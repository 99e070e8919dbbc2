//! OGC validity of a file's geometry.

use geo_types::{MultiLineString, Polygon};
use weakly_geo::{Error, Flaw, Invalidity, Validity};
use weakly_io::{Geometry, Path};

use super::nesting;
use crate::curves;

/// Why a geometry is not OGC-valid, or `None` if it is. That is faster than [`judge`](crate::judge), which also finds the
/// verdict. Of bare lists, in any order and direction, those inside an odd number of others are holes.
///
/// # Errors
///
/// If a coordinate is not finite, or past the limit on vertices.
// The readers limit how deep collections nest, and so this recursion.
pub fn invalidity(geometry: &Geometry) -> Result<Option<Invalidity>, Error> {
    let Geometry::Collection(members) = geometry else { return of_member(geometry) };
    let mut earlier_curves = 0;
    for member in members {
        if let Some(mut found) = invalidity(member)? {
            found.place.curve += earlier_curves;
            return Ok(Some(found));
        }
        earlier_curves += member.curves().count();
    }
    Ok(None)
}

/// Whether [`invalidity`] finds nothing. This is faster, since it need not tell a touch from a crossing.
///
/// # Errors
///
/// As for [`invalidity`].
pub fn is_valid(geometry: &Geometry) -> Result<bool, Error> {
    let must_nest = matches!(geometry, Geometry::PointLists(lists) if lists.len() > 1);
    match curves::polygons(geometry).filter(|_| !must_nest) {
        Some(polygons) => polygons.is_ogc_valid(),
        None => Ok(invalidity(geometry)?.is_none()),
    }
}

fn of_member(member: &Geometry) -> Result<Option<Invalidity>, Error> {
    match (member, curves::polygons(member)) {
        (Geometry::PointLists(lists), _) => of_lists(lists),
        (_, Some(polygons)) => polygons.invalidity(),
        // A ring is valid if it could be a shell.
        (Geometry::LinearRing(ring), _) => {
            Polygon::new(curves::line(ring), Vec::new()).invalidity()
        }
        _ => member
            .curves()
            .map(|(_, path)| curves::line(path))
            .collect::<MultiLineString>()
            .invalidity(),
    }
}

fn of_lists(lists: &[Path]) -> Result<Option<Invalidity>, Error> {
    let mut rings = lists.iter().filter(|list| !list.coords().is_empty()).map(curves::line);
    let Some(first) = rings.next() else { return Ok(None) };
    let polygon = Polygon::new(first, rings.collect());
    // Faults in how rings meet are found first, and hold whichever are shells.
    let mut found = match polygon.invalidity()? {
        Some(found) if matches!(found.flaw, Flaw::HoleOutsideShell | Flaw::NestedHoles) => found,
        other => return Ok(other),
    };
    let (first, mut rings) = polygon.into_inner();
    rings.insert(0, first);
    Ok(nesting::cut(&rings)?.map(|place| {
        (found.flaw, found.place) = (Flaw::DisconnectedInterior, place);
        found
    }))
}
