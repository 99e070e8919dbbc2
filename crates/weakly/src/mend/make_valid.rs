//! Make-valid, with Z and M carried along.

use geo_types::{Coord, LineString, Polygon};
use weakly_geo::{Checker, Curve, Error, MakeValidOptions, Validity, Verdict};
use weakly_io::{Geometry, Path};

use super::heights::HeightsBySource;
use super::{Changes, Mended, lists, members};
use crate::curves;

pub(super) fn make_valid(
    checker: Checker,
    geometry: &Geometry,
    options: MakeValidOptions,
) -> Result<Option<Mended>, Error> {
    let mut mender = Mender { checker, options, changes: Changes::default() };
    let rebuilt = members::map(geometry, &mut |member| mender.member(member))?;
    Ok(rebuilt.map(|geometry| Mended { geometry, changes: mender.changes }))
}

struct Mender {
    checker: Checker,
    options: MakeValidOptions,
    changes: Changes,
}

impl Mender {
    fn member(&mut self, old: &Geometry) -> Result<Option<Geometry>, Error> {
        let new = match old {
            Geometry::Point(point) => Geometry::Point(self.rounded(point)?),
            Geometry::MultiPoint(points) => Geometry::MultiPoint(
                points.iter().map(|point| self.rounded(point)).collect::<Result<_, _>>()?,
            ),
            Geometry::LineString(line) => Geometry::LineString(self.line(line)?),
            Geometry::MultiLineString(lines) => {
                let mut kept = Vec::new();
                for line in lines {
                    let new = self.line(line)?;
                    kept.extend((new.coords().len() == line.coords().len()).then_some(new));
                }
                Geometry::MultiLineString(kept)
            }
            Geometry::LinearRing(ring) => {
                let ring = self.line(ring)?;
                match self.checker.check(&[Curve::new(ring.coords(), true)][..])?.verdict() {
                    Verdict::Simple => Geometry::LinearRing(ring),
                    _ => Geometry::LineString(ring),
                }
            }
            _ => return self.polygons(old),
        };
        Ok(Some(new).filter(|new| !is_same_in_plan(old, new)))
    }

    fn rounded(&self, path: &Path) -> Result<Path, Error> {
        let mut points = path.coords().to_vec();
        self.options.grid().map_or(Ok(()), |grid| grid.round(&mut points))?;
        Ok(Path::new(points)
            .with_z(path.z().map(<[_]>::to_vec))
            .with_m(path.m().map(<[_]>::to_vec)))
    }

    fn line(&mut self, line: &Path) -> Result<Path, Error> {
        let line = self.rounded(line)?;
        let is_point = line
            .coords()
            .split_first()
            .is_some_and(|(first, rest)| rest.iter().all(|it| it == first));
        self.changes.is_emptied |= is_point;
        Ok(if is_point { Path::default() } else { line })
    }

    /// Whether bare lists make a valid polygon, and the fill agrees. They then keep their order and direction.
    fn are_shell_and_holes(
        &self,
        rings: &[LineString],
        polygons: &[Polygon],
    ) -> Result<bool, Error> {
        let fill = MakeValidOptions::new().with_fill(self.options.fill().unwrap_or_default());
        Ok(polygons.is_ogc_valid()? && lists::gives_even_odd_region(self.checker, rings, fill)?)
    }

    fn polygons(&mut self, old: &Geometry) -> Result<Option<Geometry>, Error> {
        let Some(polygons) = curves::polygons(old) else { return Ok(None) };
        let rings: Vec<_> = old.curves().map(|(_, path)| path).collect();
        let heights = HeightsBySource::of(&rings);
        let options = if heights.has_any() { self.options.with_sources() } else { self.options };
        let outcome = match curves::bare_rings(old) {
            Some(rings) if !self.are_shell_and_holes(&rings, &polygons)? => {
                self.checker.make_valid(&rings, &options)
            }
            _ => self.checker.make_valid(&polygons, &options),
        }?;
        let mut sources = outcome.sources().to_vec().into_iter();
        self.changes.crossings += outcome.crossings();
        let Some(rebuilt) = outcome.into_rebuilt() else { return Ok(None) };
        self.changes.crosses_antimeridian |=
            seems_to_cross_antimeridian(&rings) && !polygons.is_ogc_valid()?;
        let to_path = |points: Vec<Coord>| {
            let sources: Vec<_> = sources.by_ref().take(points.len()).collect();
            heights.path(points, &sources)
        };
        Ok(Some(members::replacement(old, rebuilt, &mut self.changes, to_path)))
    }
}

/// Z and M cannot be compared, since they may be NaN. Nor do they change unless x or y does.
fn is_same_in_plan(old: &Geometry, new: &Geometry) -> bool {
    fn plan(geometry: &Geometry) -> impl Iterator<Item = &[Coord]> {
        let paths = match geometry {
            Geometry::Point(path) | Geometry::LineString(path) | Geometry::LinearRing(path) => {
                std::slice::from_ref(path)
            }
            Geometry::MultiPoint(paths) | Geometry::MultiLineString(paths) => paths,
            _ => &[],
        };
        paths.iter().map(Path::coords)
    }
    std::mem::discriminant(old) == std::mem::discriminant(new) && plan(old).eq(plan(new))
}

/// Whether all could be degrees, and an edge is shorter the other way round the globe. Along a pole that is no sign.
fn seems_to_cross_antimeridian(rings: &[&Path]) -> bool {
    let is_degrees = |point: &Coord| point.x.abs() <= 180.0 && point.y.abs() <= 90.0;
    let jumps = |edge: &[Coord]| {
        (edge[0].x - edge[1].x).abs() > 180.0 && edge.iter().any(|end| end.y.abs() < 89.9)
    };
    rings.iter().all(|ring| ring.coords().iter().all(is_degrees))
        && rings.iter().any(|ring| ring.coords().windows(2).any(jumps))
}
