//! The geometries that are measured.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use geo_types::{LineString, MultiPolygon, Polygon};
use tempfile::NamedTempFile;
use weakly_geo::{Validity, Verdict, WeakSimplicity};
use weakly_io::{Geometry, ReadOptions, Reader};
use weakly_testkit::families;
use wkt::ToWkt;

/// The size of the generated families.
pub const LARGE: usize = 1_000_000;

pub struct Set {
    pub name: String,
    pub features: Vec<MultiPolygon>,
}

impl Set {
    /// The file's polygons and multipolygons.
    pub fn read(path: &Path) -> Result<Self> {
        let polygon = |rings: &Vec<weakly_io::Path>| {
            let mut rings = rings.iter().map(|ring| LineString(ring.coords().to_vec()));
            Some(Polygon::new(rings.next()?, rings.collect()))
        };
        let mut features = Vec::new();
        for record in Reader::open(path, &ReadOptions::default())? {
            match record?.parse()?.geometry() {
                Some(Geometry::Polygon(rings)) => {
                    features.push(polygon(rings).into_iter().collect());
                }
                Some(Geometry::MultiPolygon(polygons)) => {
                    features.push(polygons.iter().filter_map(polygon).collect());
                }
                _ => {}
            }
        }
        Ok(Self {
            name: path.file_prefix().unwrap_or_default().to_string_lossy().into_owned(),
            features,
        })
    }

    pub fn family(name: &str, size: usize) -> Self {
        let polygon = Polygon::new(families::make(name, size).into(), Vec::new());
        Self { name: name.to_owned(), features: vec![polygon.into()] }
    }

    /// One feature of many small parts, of which the last is a bow-tie.
    pub fn one_bow_tie(parts: u32) -> Self {
        let part = |number: u32| {
            let (x, y) = (f64::from(number % 128) * 3.0, f64::from(number / 128) * 3.0);
            let mut ring: Vec<_> = (0..16)
                .map(|step| (f64::from(step) * std::f64::consts::TAU / 16.0).sin_cos())
                .map(|(sin, cos)| (x + cos, y + sin))
                .collect();
            if number + 1 == parts {
                ring[..8].reverse();
            }
            Polygon::new(ring.into(), Vec::new())
        };
        Self {
            name: format!("one bow-tie in {parts} parts"),
            features: vec![(0..parts).map(part).collect()],
        }
    }

    /// One square with a triangular hole at a random place in each of so many cells.
    pub fn sieve(holes: u32) -> Self {
        let (mut rng, side) = (fastrand::Rng::with_seed(1), holes.isqrt() + 1);
        let hole = |cell: u32| {
            let [x, y] =
                [cell % side, cell / side].map(|start| f64::from(start) + 0.1 + 0.4 * rng.f64());
            vec![(x, y), (x + 0.1, y + 0.4), (x + 0.4, y + 0.1)].into()
        };
        let far = f64::from(side);
        let shell = vec![(0.0, 0.0), (far, 0.0), (far, far), (0.0, far)].into();
        let features = vec![Polygon::new(shell, (0..holes).map(hole).collect()).into()];
        Self { name: format!("{holes} holes"), features }
    }

    pub fn only(&self, keep: impl Fn(&MultiPolygon) -> bool) -> Vec<MultiPolygon> {
        self.features.iter().filter(|feature| keep(feature)).cloned().collect()
    }

    pub fn simple_rings(&self) -> Vec<Vec<[f64; 2]>> {
        let is_simple = |ring: &&LineString| {
            ring.check_weak_simplicity().is_ok_and(|r| r.verdict() == Verdict::Simple)
        };
        self.features.iter().flat_map(rings).filter(is_simple).map(corners).collect()
    }
}

/// The files of WKT in a folder, if it is there.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut files: Vec<_> = entries.map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|it| it == "wkt"));
    files.sort();
    files
}

pub fn count_weakly_simple(shapes: &[impl WeakSimplicity]) -> usize {
    shapes.iter().filter(|shape| shape.is_weakly_simple().expect("the data can be judged")).count()
}

pub fn is_valid(feature: &MultiPolygon) -> bool {
    feature.is_ogc_valid() == Ok(true)
}

pub fn rings(feature: &MultiPolygon) -> impl Iterator<Item = &LineString> {
    feature.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()))
}

/// Without repeated or closing vertices, which CGAL would call contacts.
pub fn corners(ring: &LineString) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = ring.0.iter().map(|&point| point.into()).collect();
    points.dedup();
    points.pop();
    points
}

pub fn vertex_count(features: &[MultiPolygon]) -> usize {
    features.iter().flat_map(rings).map(|ring| ring.0.len()).sum()
}

/// A multipolygon of one polygon costs GEOS more than the polygon, so it is written as that.
pub fn to_wkt(feature: &MultiPolygon) -> String {
    if let [polygon] = &feature.0[..] { polygon.wkt_string() } else { feature.wkt_string() }
}

pub fn wkt_file(lines: &[String]) -> Result<NamedTempFile> {
    let mut file = NamedTempFile::with_suffix(".wkt")?;
    file.write_all(lines.join("\n").as_bytes())?;
    Ok(file)
}
