//! Cuts polygons and lines at the antimeridian, with no clipper.
//!
//! Each jump of a ring becomes a *detour*, which stays inside the world's rectangle:
//!
//! ```text
//!  pole +<--------------------------+
//!       |                           |
//!       +---> to          from ---->+
//!     -180                         180
//! ```
//!
//! Make-valid does the rest. Detours that come in pairs cancel, and a single one closes a cap.

use std::collections::HashMap;
use std::slice::from_ref;

use geo_types::Coord;
use weakly_geo::Error;
use weakly_io::{CurveKind, Geometry, Path};

use super::jumps::{self, wrapped};
use super::vertex::{self, Vertex};

/// `None` if the member, which is no collection, is in range and has no jump.
pub(super) fn with_detours(member: &Geometry) -> Result<Option<Geometry>, Error> {
    Ok(match member {
        Geometry::Point(point) => wrap_point(point)?.map(Geometry::Point),
        Geometry::MultiPoint(points) => each(points, wrap_point)?.map(Geometry::MultiPoint),
        Geometry::LineString(line) | Geometry::LinearRing(line) => {
            cut_lines(from_ref(line))?.map(|lines| match <[_; 1]>::try_from(lines) {
                Ok([line]) => Geometry::LineString(line),
                Err(lines) => Geometry::MultiLineString(lines),
            })
        }
        Geometry::MultiLineString(lines) => cut_lines(lines)?.map(Geometry::MultiLineString),
        Geometry::Triangle(ring) => polygon(from_ref(ring))?.map(Geometry::Polygon),
        Geometry::Polygon(rings) => polygon(rings)?.map(Geometry::Polygon),
        Geometry::PointLists(lists) => polygon(lists)?.map(Geometry::PointLists),
        Geometry::MultiPolygon(all) => each(all, |it| polygon(it))?.map(Geometry::MultiPolygon),
        _ => None,
    })
}

/// `None` if `change` makes nothing of any part.
fn each<T: Clone>(
    parts: &[T],
    change: impl Fn(&T) -> Result<Option<T>, Error>,
) -> Result<Option<Vec<T>>, Error> {
    let new = parts.iter().map(change).collect::<Result<Vec<_>, _>>()?;
    let is_changed = new.iter().any(Option::is_some);
    let all = new.into_iter().zip(parts).map(|(new, old)| new.unwrap_or_else(|| old.clone()));
    Ok(is_changed.then(|| all.collect()))
}

/// A ring or a line with its longitudes wrapped, and without repeats.
struct Course {
    vertices: Vec<Vertex>,
    /// One for each edge.
    jumps: Vec<i8>,
    /// Whether it was in range, and has no jump.
    may_stay: bool,
}

impl Course {
    fn new(mut given: Vec<Vertex>) -> Result<Self, Error> {
        let is_off = |point: &Coord| !(point.x.is_finite() && point.y.abs() <= 90.0);
        if let Some(point) = given.iter().map(|vertex| vertex.at).find(is_off) {
            return Err(Error::OffTheGlobe(point));
        }
        let is_in_range = given.iter().all(|vertex| vertex.at.x.abs() <= 180.0);
        given.dedup_by_key(|vertex| vertex.at);
        let mut steps = if is_in_range {
            given.into_iter().map(|it| (it, false)).collect()
        } else {
            wrap(&given)
        };
        steps.dedup_by_key(|(vertex, _)| vertex.at);
        let (vertices, was_short): (Vec<_>, Vec<bool>) = steps.into_iter().unzip();
        let points = points(&vertices);
        // An edge along a pole never jumps as given, but wrapping must not send a short one the long way.
        let jump = |(edge, jump): (usize, i8)| match points[edge].x - points[edge + 1].x {
            step if was_short[edge] && step.abs() > 180.0 => step.signum() as i8,
            _ => jump,
        };
        let jumps: Vec<_> = jumps::of(&points).enumerate().map(jump).collect();
        let may_stay = is_in_range && jumps.iter().all(|&jump| jump == 0);
        Ok(Self { vertices, jumps, may_stay })
    }

    fn edges(&self) -> impl Iterator<Item = (Vertex, Vertex, i8)> {
        self.vertices.windows(2).zip(&self.jumps).map(|(ends, &jump)| (ends[0], ends[1], jump))
    }

    /// For a ring that goes round the globe, the mean sine of its latitude. The cap to its north is the smaller one if that
    /// is positive.
    fn height(&self) -> Option<f64> {
        let laps: f64 = self.jumps.iter().copied().map(f64::from).sum();
        let strip = |(from, to, jump): (Vertex, Vertex, i8)| {
            let width = to.at.x - from.at.x + 360.0 * f64::from(jump);
            width * libm::sin(from.at.y.midpoint(to.at.y).to_radians())
        };
        (laps != 0.0).then(|| self.edges().map(strip).sum::<f64>() / (360.0 * laps))
    }

    fn detoured(&self, pole: f64) -> Vec<Vertex> {
        let mut ring = Vec::from_iter(self.vertices.first().copied());
        for (from, to, jump) in self.edges() {
            if jump != 0 {
                let [exit, entry] = crossing(from, to, jump);
                ring.extend([
                    exit,
                    exit.moved(exit.at.x, pole),
                    entry.moved(entry.at.x, pole),
                    entry,
                ]);
            }
            ring.push(to);
        }
        ring.dedup_by_key(|vertex| vertex.at);
        ring
    }

    /// A line that only starts or ends on the antimeridian leaves no piece on its far side.
    fn pieces(&self) -> Vec<Vec<Vertex>> {
        let (mut pieces, mut piece) = (Vec::new(), Vec::from_iter(self.vertices.first().copied()));
        for (from, to, jump) in self.edges() {
            if jump != 0 {
                let [exit, entry] = crossing(from, to, jump);
                piece.push(exit);
                pieces.push(std::mem::replace(&mut piece, vec![entry]));
            }
            piece.push(to);
        }
        pieces.push(piece);
        pieces.iter_mut().for_each(|piece| piece.dedup_by_key(|vertex| vertex.at));
        // Make-valid reports a line of which only a point is left.
        let least = if pieces.iter().any(|piece| piece.len() > 1) { 2 } else { 1 };
        pieces.retain(|piece| piece.len() >= least);
        pieces
    }
}

fn points(vertices: &[Vertex]) -> Vec<Coord> {
    vertices.iter().map(|vertex| vertex.at).collect()
}

/// The wrapped vertices, each with whether the edge from it was at most 180 degrees long.
///
/// A whole parallel, such as from 0 to 360, is first cut in three, since its ends become one point. They are made exactly one,
/// or rounding would leave a crack between them.
fn wrap(given: &[Vertex]) -> Vec<(Vertex, bool)> {
    let (points, mut vertices, mut seams) = (points(given), Vec::new(), HashMap::new());
    for (index, &from) in given.iter().enumerate() {
        let to = given.get(index + 1).copied().unwrap_or(from);
        let is_whole = index + 1 < given.len() && jumps::is_whole_parallel(&points, index);
        vertices.push((from, is_whole || (to.at.x - from.at.x).abs() <= 180.0));
        if is_whole {
            let step = (to.at.x - from.at.x) / 3.0;
            vertices.extend(
                [1.0, 2.0].map(|n| (from.towards(to, n / 3.0, from.at.x + n * step), true)),
            );
            seams.insert(from.at.x.max(to.at.x).to_bits(), from.at.x.min(to.at.x));
        }
    }
    for (Vertex { at, .. }, _) in &mut vertices {
        at.x = wrapped(seams.get(&at.x.to_bits()).copied().unwrap_or(at.x));
    }
    vertices
}

/// Where a jump leaves the world's rectangle, and where it comes back.
fn crossing(from: Vertex, to: Vertex, jump: i8) -> [Vertex; 2] {
    // Always from the eastern end, so that a neighbour whose ring runs the other way gets the same point.
    let (east, west) = if jump > 0 { (from, to) } else { (to, from) };
    let (before, after) = (180.0 - east.at.x, west.at.x + 180.0);
    let share = if after == 0.0 { 1.0 } else { before / (before + after) };
    let side = 180.0 * f64::from(jump);
    [side, -side].map(|x| east.towards(west, share, x))
}

fn polygon(rings: &[Path]) -> Result<Option<Vec<Path>>, Error> {
    let courses = rings.iter().map(|ring| Course::new(vertex::ring(ring)));
    let courses = courses.collect::<Result<Vec<_>, _>>()?;
    if courses.iter().all(|course| course.may_stay) {
        return Ok(None);
    }
    let (shell, hole) = (courses[0].height(), courses[1..].iter().find_map(Course::height));
    // Between a shell and a hole that both go round is a band, and then the pole is the one behind the hole.
    let northward = match (shell, hole) {
        (Some(shell), Some(hole)) => hole - shell,
        _ => shell.or(hole).unwrap_or(0.0),
    };
    let pole = if northward >= 0.0 { 90.0 } else { -90.0 };
    let new = |(course, old): (&Course, &Path)| vertex::path(&course.detoured(pole), old);
    Ok(Some(courses.iter().zip(rings).map(new).collect()))
}

fn cut_lines(lines: &[Path]) -> Result<Option<Vec<Path>>, Error> {
    let (mut new, mut is_changed) = (Vec::new(), false);
    for line in lines {
        let course = Course::new(vertex::line(line))?;
        if course.may_stay {
            new.push(line.clone());
        } else {
            new.extend(course.pieces().iter().map(|piece| vertex::path(piece, line)));
            is_changed = true;
        }
    }
    Ok(is_changed.then_some(new))
}

fn wrap_point(point: &Path) -> Result<Option<Path>, Error> {
    let course = Course::new(vertex::line(point))?;
    Ok((!course.may_stay).then(|| vertex::path(&course.vertices, point)))
}

/// What a repair leaves of a whole parallel may seem to jump. It gets a vertex on the prime meridian, which is exactly on it.
pub(super) fn mend_parallels(geometry: &mut Geometry) {
    for (kind, path) in geometry.curves_mut() {
        let is_long = |edge: &[Coord]| (edge[1].x - edge[0].x).abs() > 180.0;
        if kind != CurveKind::Ring || !path.coords().windows(2).any(is_long) {
            continue;
        }
        let Ok(course) = Course::new(vertex::ring(path)) else { continue };
        let mut ring = vec![course.vertices[0]];
        for (from, to, jump) in course.edges() {
            if jump != 0 && from.at.y == to.at.y {
                ring.push(from.towards(to, from.at.x / (from.at.x - to.at.x), 0.0));
            }
            ring.push(to);
        }
        if ring.len() > course.vertices.len() {
            *path = vertex::path(&ring, path);
        }
    }
}
