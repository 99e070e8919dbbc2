//! Geometry as a run of numbers, as `src/flat.ts` describes it. That side has checked what it sends.

use weakly::geo_types::Coord;
use weakly::io::{Feature, Geometry, Path};

use crate::call::Parsed;

const NULL: usize = 0;
const POINT: usize = 1;
const LINE_STRING: usize = 2;
const POLYGON: usize = 3;
const MULTI_POINT: usize = 4;
const MULTI_LINE_STRING: usize = 5;
const MULTI_POLYGON: usize = 6;
const COLLECTION: usize = 7;
const RINGS: usize = 8;

pub fn features(numbers: &[f64], crs: Option<&str>) -> Vec<Parsed> {
    let (mut reader, mut features) = (Reader(numbers), Vec::with_capacity(1));
    while !reader.0.is_empty() {
        features.push(Ok(Feature::from_parsed(features.len(), reader.geometry(), crs)));
    }
    features
}

struct Reader<'a>(&'a [f64]);

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> &'a [f64] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    fn count(&mut self) -> usize {
        self.take(1)[0] as usize
    }

    fn path(&mut self) -> Path {
        let (count, extras) = (self.count(), self.count());
        let pairs = self.take(2 * count).as_chunks::<2>().0;
        let mut coords = vec![Coord::zero(); count];
        for (coord, &[x, y]) in coords.iter_mut().zip(pairs) {
            *coord = Coord { x, y };
        }
        let path = Path::new(coords);
        if extras == 0 {
            return path;
        }
        let mut extra = |axis| {
            let values = (axis < extras).then(|| self.take(count));
            values.filter(|values| values.iter().any(|value| !value.is_nan())).map(<[_]>::to_vec)
        };
        path.with_z(extra(0)).with_m(extra(1))
    }

    fn paths(&mut self) -> Vec<Path> {
        (0..self.count()).map(|_| self.path()).collect()
    }

    /// The other side limits how deep collections nest, and so this recursion.
    fn geometry(&mut self) -> Option<Geometry> {
        Some(match self.count() {
            POINT => Geometry::Point(self.path()),
            LINE_STRING => Geometry::LineString(self.path()),
            POLYGON => Geometry::Polygon(self.paths()),
            MULTI_POINT => Geometry::MultiPoint(self.paths()),
            MULTI_LINE_STRING => Geometry::MultiLineString(self.paths()),
            MULTI_POLYGON => {
                Geometry::MultiPolygon((0..self.count()).map(|_| self.paths()).collect())
            }
            COLLECTION => {
                Geometry::Collection((0..self.count()).filter_map(|_| self.geometry()).collect())
            }
            RINGS => Geometry::PointLists(self.paths()),
            _ => return None,
        })
    }
}

/// The readers limit how deep collections nest, and so this recursion.
pub fn write(geometry: Option<&Geometry>, out: &mut Vec<f64>) {
    let mut start = |words: &[usize]| out.extend(words.iter().map(|&word| word as f64));
    let (kind, paths) = match geometry {
        Some(Geometry::Point(path)) => {
            start(&[POINT]);
            return write_path(path, out);
        }
        Some(Geometry::LineString(path) | Geometry::LinearRing(path)) => {
            start(&[LINE_STRING]);
            return write_path(path, out);
        }
        Some(Geometry::MultiPolygon(polygons)) => {
            start(&[MULTI_POLYGON, polygons.len()]);
            return polygons.iter().for_each(|rings| write_paths(rings, out));
        }
        Some(Geometry::Collection(members)) => {
            start(&[COLLECTION, members.len()]);
            return members.iter().for_each(|member| write(Some(member), out));
        }
        Some(Geometry::Triangle(ring)) => (POLYGON, std::slice::from_ref(ring)),
        Some(Geometry::Polygon(rings)) => (POLYGON, &rings[..]),
        Some(Geometry::MultiPoint(points)) => (MULTI_POINT, &points[..]),
        Some(Geometry::MultiLineString(lines)) => (MULTI_LINE_STRING, &lines[..]),
        Some(Geometry::PointLists(lists)) => (RINGS, &lists[..]),
        _ => return start(&[NULL]),
    };
    start(&[kind]);
    write_paths(paths, out);
}

fn write_paths(paths: &[Path], out: &mut Vec<f64>) {
    out.push(paths.len() as f64);
    paths.iter().for_each(|path| write_path(path, out));
}

/// A position has an M only after a Z.
fn write_path(path: &Path, out: &mut Vec<f64>) {
    let extras = [path.z(), path.m()].into_iter().map_while(|values| values);
    out.extend([path.coords().len() as f64, extras.clone().count() as f64]);
    let start = out.len();
    out.resize(start + 2 * path.coords().len(), 0.0);
    for (pair, point) in out[start..].as_chunks_mut().0.iter_mut().zip(path.coords()) {
        *pair = [point.x, point.y];
    }
    extras.for_each(|values| out.extend_from_slice(values));
}
