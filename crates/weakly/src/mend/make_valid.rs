//! Make-valid, with Z and M carried along.

use std::slice::from_ref;

use geo_types::{Coord, LineString, Polygon};
use weakly_geo::{Checker, Curve, Error, MakeValidOptions, Source, Validity, Verdict};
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
    /// `None` if the member, which is no collection, stays as it is.
    fn member(&mut self, old: &Geometry) -> Result<Option<Geometry>, Error> {
        let one = |paths: Option<Vec<Path>>| paths.and_then(|mut paths| paths.pop());
        Ok(match old {
            Geometry::Point(point) => one(self.points(from_ref(point))?).map(Geometry::Point),
            Geometry::MultiPoint(points) => self.points(points)?.map(Geometry::MultiPoint),
            Geometry::LineString(line) => {
                one(self.lines(from_ref(line))?).map(Geometry::LineString)
            }
            Geometry::MultiLineString(lines) => self.lines(lines)?.map(|new| {
                let is_kept = |(new, old): &(Path, &Path)| {
                    !new.coords().is_empty() || old.coords().is_empty()
                };
                let kept = new.into_iter().zip(lines).filter(is_kept);
                Geometry::MultiLineString(kept.map(|(new, _)| new).collect())
            }),
            Geometry::LinearRing(ring) => {
                let new = one(self.lines(from_ref(ring))?);
                let curve = Curve::closed(new.as_ref().unwrap_or(ring).coords());
                match self.checker.check(&curve)?.verdict() {
                    Verdict::Simple => new.map(Geometry::LinearRing),
                    _ => Some(Geometry::LineString(new.unwrap_or_else(|| ring.clone()))),
                }
            }
            _ => self.polygons(old)?,
        })
    }

    fn points(&self, old: &[Path]) -> Result<Option<Vec<Path>>, Error> {
        let Some(grid) = self.options.grid() else { return Ok(None) };
        let rounded = |path: &Path| {
            let mut points = path.coords().to_vec();
            grid.round(&mut points)?;
            let [z, m] = [path.z(), path.m()].map(|values| values.map(<[_]>::to_vec));
            Ok(Path::new(points).with_z(z).with_m(m))
        };
        let new = old.iter().map(rounded).collect::<Result<Vec<_>, Error>>()?;
        // Z and M cannot be compared, since they may be NaN.
        Ok(Some(new).filter(|new| new.iter().map(Path::coords).ne(old.iter().map(Path::coords))))
    }

    fn lines(&mut self, old: &[Path]) -> Result<Option<Vec<Path>>, Error> {
        let lines: Vec<_> = old.iter().map(curves::line).collect();
        let Some(mended) = self.checker.make_lines_valid(&lines, &self.options)? else {
            return Ok(None);
        };
        let to_path = |(vertices, old): (Vec<(Coord, Source)>, &Path)| {
            self.changes.is_emptied |= vertices.is_empty() && !old.coords().is_empty();
            let own = |(point, mut source): (Coord, Source)| {
                source.curve = 0;
                (point, source)
            };
            let (points, sources): (Vec<_>, Vec<_>) = vertices.into_iter().map(own).unzip();
            HeightsBySource::of(&[old]).path(points, &sources)
        };
        Ok(Some(mended.into_iter().zip(old).map(to_path).collect()))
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
        self.changes.dropped_islands += outcome.dropped_islands();
        self.changes.snapped =
            self.changes.snapped.into_iter().chain(outcome.snapped()).reduce(f64::max);
        let Some(rebuilt) = outcome.into_rebuilt() else { return Ok(None) };
        let to_path = |points: Vec<Coord>| {
            let sources: Vec<_> = sources.by_ref().take(points.len()).collect();
            heights.path(points, &sources)
        };
        Ok(Some(members::replacement(old, rebuilt, &mut self.changes, to_path)))
    }
}
