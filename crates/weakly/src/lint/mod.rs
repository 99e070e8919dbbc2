//! Notes on what is valid and yet trips other programs. They change no verdict.

mod hairs;

use geo_types::Coord;
use weakly_io::{CurveKind, Direction, Feature, Geometry, Path};

use crate::curves;
use crate::map::jumps;

/// Something that other programs may refuse or misread, at one of its places.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Note {
    /// What it is.
    pub kind: NoteKind,
    /// A vertex of the input.
    pub at: Coord,
    /// The number of its curve.
    pub curve: usize,
    /// Its number in that curve, which is also that of the edge that it starts.
    pub edge: usize,
    /// The option of make-valid that clears this kind from the whole feature.
    pub fix: Fix,
}

/// The kinds of [`Note`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// A ring or a line has one point twice in a row.
    RepeatedVertex,
    /// A spike or a crack is narrower than 10⁻⁵ of its ring's extent. The place is the tip of the widest.
    Hair,
    /// An edge has ends more than 180 degrees of longitude apart, once they are wrapped.
    Antimeridian,
    /// Rings run against their format's rule, or against each other.
    Winding,
}

impl NoteKind {
    /// The name that reports have, such as `repeated-vertex`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::RepeatedVertex => "repeated-vertex",
            Self::Hair => "hair",
            Self::Antimeridian => "antimeridian",
            Self::Winding => "winding",
        }
    }
}

/// An option of make-valid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fix {
    /// [`with_snap`](weakly_geo::MakeValidOptions::with_snap), by this distance.
    Snap(f64),
    /// [`LongEdges::Antimeridian`](crate::LongEdges::Antimeridian), unless the shape really is that wide.
    Antimeridian,
    /// [`Options::orient`](crate::Options::orient).
    Orient(Direction),
}

/// What may trip other programs, though it is valid: at most one note of each kind. It takes linear time.
///
/// ```
/// use weakly::{Fix, NoteKind, geo_types::wkt};
///
/// let notes = weakly::lint(&wkt!(POLYGON((0. 0.,4. 0.,4. 0.,0. 4.,0. 0.))).into());
/// assert_eq!((notes[0].kind, notes[0].fix), (NoteKind::RepeatedVertex, Fix::Snap(0.0)));
/// ```
pub fn lint(geometry: &Geometry) -> Vec<Note> {
    lint_with(geometry, None, None)
}

/// As [`lint`], but with what the feature's file says of its CRS and of the direction of rings.
pub fn lint_feature(feature: &Feature) -> Vec<Note> {
    let Some(geometry) = feature.geometry() else { return Vec::new() };
    let mut notes = lint_with(geometry, feature.is_in_degrees(), feature.direction_rule());
    // A picture's rings are not shells and holes.
    notes.retain(|note| note.kind != NoteKind::Winding || feature.fill_rule().is_none());
    notes
}

/// A curve, a vertex in it, and the fix.
type Found = (usize, usize, Fix);

/// With what is known from elsewhere: whether x and y are degrees, and how shells should run.
pub fn lint_with(
    geometry: &Geometry,
    is_in_degrees: Option<bool>,
    rule: Option<Direction>,
) -> Vec<Note> {
    let jump = jump(geometry, is_in_degrees);
    // The direction in the plane of a ring that jumps says nothing until it is cut.
    let winding = if jump.is_none() { winding(geometry, rule) } else { None };
    let all = [
        (NoteKind::RepeatedVertex, repeat(geometry)),
        (NoteKind::Hair, hair(geometry)),
        (NoteKind::Antimeridian, jump),
        (NoteKind::Winding, winding),
    ];
    let note = |(kind, found): (NoteKind, Option<Found>)| {
        let (curve, edge, fix) = found?;
        Some(Note { kind, at: geometry.curves().nth(curve)?.1.coords()[edge], curve, edge, fix })
    };
    all.into_iter().filter_map(note).collect()
}

fn repeat(geometry: &Geometry) -> Option<Found> {
    geometry.curves().enumerate().find_map(|(curve, (_, path))| {
        let edge = path.coords().windows(2).position(|ends| ends[0] == ends[1])?;
        Some((curve, edge, Fix::Snap(0.0)))
    })
}

fn hair(geometry: &Geometry) -> Option<Found> {
    let rings = geometry.curves().enumerate().filter(|(_, (kind, _))| *kind != CurveKind::Line);
    let each = rings.filter_map(|(curve, (_, ring))| Some((curve, hairs::widest(ring.coords())?)));
    let (curve, widest) = each.max_by(|a, b| a.1.width.total_cmp(&b.1.width))?;
    Some((curve, widest.tip, Fix::Snap(widest.snap())))
}

fn jump(geometry: &Geometry, is_in_degrees: Option<bool>) -> Option<Found> {
    // Without a CRS, an x past 180 is more likely no longitude at all.
    let reach = match is_in_degrees {
        Some(false) => return None,
        Some(true) => 540.0,
        None => 180.0,
    };
    let (curve, edge) = jumps::first(geometry, reach, |_| true)?;
    Some((curve, edge, Fix::Antimeridian))
}

/// Without a `rule`, rings should run as most of the shells' area does.
fn winding(geometry: &Geometry, rule: Option<Direction>) -> Option<Found> {
    if rule.is_none() && geometry.curves().nth(1).is_none() {
        return None;
    }
    let mut polygons = Vec::new();
    list_polygons(geometry, &mut 0, &mut polygons);
    let mut rings = polygons.iter().flat_map(|&(first, rings)| {
        let filled = rings.iter().enumerate().filter(|(_, ring)| !ring.coords().is_empty());
        // With the direction of the shell that each would suit.
        filled.zip(first..).filter_map(|((index, ring), curve)| {
            let own = Direction::of([ring])?;
            Some((curve, if index == 0 { own } else { own.opposite() }))
        })
    });
    let wanted = match rule {
        Some(rule) => rule,
        None => {
            let mut all = rings.clone().map(|(_, direction)| direction);
            let first = all.next()?;
            all.find(|&other| other != first)?;
            Direction::of(polygons.iter().filter_map(|(_, rings)| rings.first())).unwrap_or(first)
        }
    };
    let (curve, _) = rings.find(|&(_, direction)| direction != wanted)?;
    Some((curve, 0, Fix::Orient(wanted)))
}

/// Each with the number of its first curve. Bare lists are left out, since they do not say which are holes.
///
/// The readers limit how deep collections nest, and so this recursion.
fn list_polygons<'a>(geometry: &'a Geometry, next: &mut usize, all: &mut Vec<(usize, &'a [Path])>) {
    match (geometry, curves::rings_by_polygon(geometry)) {
        (Geometry::Collection(members), _) => {
            members.iter().for_each(|member| list_polygons(member, next, all));
        }
        (Geometry::PointLists(_), _) | (_, None) => *next += geometry.curves().count(),
        (_, Some(polygons)) => {
            for rings in polygons {
                all.push((*next, rings));
                *next += rings.iter().filter(|ring| !ring.coords().is_empty()).count();
            }
        }
    }
}
