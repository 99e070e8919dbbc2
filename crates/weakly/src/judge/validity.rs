//! OGC validity of a file's geometry.

use geo_types::{MultiLineString, Polygon};
use weakly_geo::{Error, Invalidity, Validity};
use weakly_io::{Geometry, Path};

use crate::curves;

/// Why a geometry is not OGC-valid, or `None` if it is. That is faster than [`judge`](crate::judge), which also finds the
/// verdict.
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

fn of_member(member: &Geometry) -> Result<Option<Invalidity>, Error> {
    match (member, curves::polygons(member)) {
        (Geometry::PointLists(lists), Some(polygons)) => {
            let flaw = polygons.invalidity()?;
            Ok(if flaw.is_some() && by_direction(lists).is_ogc_valid()? { None } else { flaw })
        }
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

/// Bare lists as a repair writes several polygons: each that turns as the first does is a shell, with its holes after it.
/// This only suggests a reading, which the exact test then judges.
fn by_direction(lists: &[Path]) -> Vec<Polygon> {
    let turns_left = |list: &Path| {
        let points = list.coords();
        let area = |pair: &[geo_types::Coord]| {
            geo_types::Line::new(pair[0] - points[0], pair[1] - points[0]).determinant()
        };
        points.windows(2).map(area).sum::<f64>() > 0.0
    };
    let (mut polygons, direction) = (Vec::<Polygon>::new(), lists.first().map(turns_left));
    for list in lists {
        match polygons.last_mut().filter(|_| Some(turns_left(list)) != direction) {
            Some(polygon) => polygon.interiors_push(curves::line(list)),
            None => polygons.push(Polygon::new(curves::line(list), Vec::new())),
        }
    }
    polygons
}
