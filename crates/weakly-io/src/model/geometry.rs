//! Geometry exactly as a file has it. The types of geo-types would not do: they close rings silently, and have
//! no Z or M.

use std::slice;

use geo_types::Coord;
use wide::f64x2;

use super::error::{Error, ErrorKind, Result};

/// A sequence of vertices, repeats included, with optional Z and M for each.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    pub(crate) coords: Vec<Coord<f64>>,
    pub(crate) z: Option<Vec<f64>>,
    pub(crate) m: Option<Vec<f64>>,
}

impl Path {
    /// A path with neither Z nor M.
    pub fn new(coords: Vec<Coord<f64>>) -> Self {
        Self { coords, z: None, m: None }
    }

    /// An empty path with room for `count` vertices, which may take four times the memory of their text.
    pub(crate) fn with_room(count: usize) -> Result<Self> {
        let mut coords = Vec::new();
        // Only for a long path is it worth the slower call that can fail without aborting.
        if count < 1 << 16 {
            coords = Vec::with_capacity(count);
        } else if coords.try_reserve_exact(count).is_err() {
            let message = format!(
                "{count} vertices are past the limit of the memory that the run may use; allow it more, or refuse such features sooner with --max-feature-bytes"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(Self::new(coords))
    }

    /// Sets or removes Z. The values are cut, or padded with NaN, to one a vertex.
    #[must_use]
    pub fn with_z(self, z: Option<Vec<f64>>) -> Self {
        Self { z: self.fitted(z), ..self }
    }

    /// Sets or removes M. The values are cut, or padded with NaN, to one a vertex.
    #[must_use]
    pub fn with_m(self, m: Option<Vec<f64>>) -> Self {
        Self { m: self.fitted(m), ..self }
    }

    fn fitted(&self, mut values: Option<Vec<f64>>) -> Option<Vec<f64>> {
        if let Some(values) = &mut values {
            values.resize(self.coords.len(), f64::NAN);
        }
        values
    }

    /// The vertices. Those read from a file are finite.
    pub fn coords(&self) -> &[Coord<f64>] {
        &self.coords
    }

    /// One Z a vertex, if the path has any; NaN where a vertex has none.
    pub fn z(&self) -> Option<&[f64]> {
        self.z.as_deref()
    }

    /// One M a vertex, if the path has any; NaN where a vertex has none.
    pub fn m(&self) -> Option<&[f64]> {
        self.m.as_deref()
    }

    #[inline]
    pub(crate) fn push(&mut self, x: f64, y: f64, z: Option<f64>, m: Option<f64>) {
        let earlier = self.coords.len();
        self.coords.push(Coord { x, y });
        for (values, value) in [(&mut self.z, z), (&mut self.m, m)] {
            if values.is_some() || value.is_some() {
                values
                    .get_or_insert_with(|| vec![f64::NAN; earlier])
                    .push(value.unwrap_or(f64::NAN));
            }
        }
    }

    pub(crate) fn push_from(&mut self, other: &Self, index: usize) {
        let Coord { x, y } = other.coords[index];
        self.push(x, y, other.z().map(|z| z[index]), other.m().map(|m| m[index]));
    }

    pub(crate) fn without_closing_vertex(&self) -> &[Coord] {
        match &self.coords[..] {
            [first, .., last] if first == last => &self.coords[..self.coords.len() - 1],
            all => all,
        }
    }

    /// The ring the other way round, closed, from the same vertex.
    pub(crate) fn reversed(&self) -> Self {
        let mut ring = self.clone();
        ring.close();
        ring.coords.reverse();
        [&mut ring.z, &mut ring.m].into_iter().flatten().for_each(|values| values.reverse());
        ring
    }

    /// Whether every x and y is finite, without a branch for each.
    pub(crate) fn is_finite(&self) -> bool {
        let zero_if_finite = |point: &Coord| f64x2::from_array((*point).into()) * f64x2::ZERO;
        self.coords.iter().map(zero_if_finite).fold(f64x2::ZERO, |all, it| all | it).to_array()
            == [0.0; 2]
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.coords.first() == self.coords.last()
    }

    /// Repeats the first vertex at the end, if it is not there. Returns whether it had to.
    pub(crate) fn close(&mut self) -> bool {
        let open = !self.is_closed();
        if open {
            let Coord { x, y } = self.coords[0];
            self.coords.reserve_exact(1);
            self.push(x, y, self.z().map(|z| z[0]), self.m().map(|m| m[0]));
        }
        open
    }
}

/// What a curve is in its file, which settles whether it is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CurveKind {
    /// A ring. One read from a file ends with its first vertex.
    Ring,
    /// A line, which may or may not end where it starts.
    Line,
    /// A bare list of points, which does not say whether it is closed and need not repeat its first vertex.
    List,
}

/// One feature's geometry. An `EMPTY` geometry has an empty path or no members.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Geometry {
    /// A path of at most one vertex.
    Point(Path),
    /// Paths of at most one vertex each.
    MultiPoint(Vec<Path>),
    /// A line.
    LineString(Path),
    /// Several lines.
    MultiLineString(Vec<Path>),
    /// A ring with no interior. Formats that lack the type get a closed line.
    LinearRing(Path),
    /// A triangle's ring. GeoJSON gets a polygon.
    Triangle(Path),
    /// A shell and then its holes.
    Polygon(Vec<Path>),
    /// Several polygons, each a shell and then its holes.
    MultiPolygon(Vec<Vec<Path>>),
    /// Any geometries.
    Collection(Vec<Geometry>),
    /// Bare lists of points. They are written as the rings of one polygon, closed.
    PointLists(Vec<Path>),
}

/// The iterator behind `paths` and `curves_mut`, which differ only in mutability. It keeps its own stack, and
/// allocates only for collections.
macro_rules! paths {
    ($root:expr, $from_one:path, $iter:ident) => {{
        let (mut members, mut outer) = ($from_one($root).$iter(), Vec::new());
        let (mut kind, mut paths) = (None, <[Path]>::$iter(Default::default()));
        let mut polygons = <[Vec<Path>]>::$iter(Default::default());
        std::iter::from_fn(move || {
            loop {
                if let Some(path) = paths.next() {
                    return Some((kind, path));
                }
                if let Some(rings) = polygons.next() {
                    (kind, paths) = (Some(CurveKind::Ring), rings.$iter());
                    continue;
                }
                let Some(member) = members.next() else {
                    members = outer.pop()?;
                    continue;
                };
                match member {
                    Self::Point(point) => (kind, paths) = (None, $from_one(point).$iter()),
                    Self::MultiPoint(points) => (kind, paths) = (None, points.$iter()),
                    Self::LineString(line) => {
                        (kind, paths) = (Some(CurveKind::Line), $from_one(line).$iter())
                    }
                    Self::MultiLineString(lines) => {
                        (kind, paths) = (Some(CurveKind::Line), lines.$iter())
                    }
                    Self::LinearRing(ring) | Self::Triangle(ring) => {
                        (kind, paths) = (Some(CurveKind::Ring), $from_one(ring).$iter());
                    }
                    Self::Polygon(rings) => (kind, paths) = (Some(CurveKind::Ring), rings.$iter()),
                    Self::MultiPolygon(all) => polygons = all.$iter(),
                    Self::PointLists(lists) => {
                        (kind, paths) = (Some(CurveKind::List), lists.$iter())
                    }
                    Self::Collection(inner) => {
                        outer.push(std::mem::replace(&mut members, inner.$iter()))
                    }
                }
            }
        })
    }};
}

impl Geometry {
    /// The non-empty rings, lines and bare lists, in file order. Points are not curves.
    pub fn curves(&self) -> impl Iterator<Item = (CurveKind, &Path)> {
        self.paths()
            .filter_map(|(kind, path)| Some((kind.filter(|_| !path.coords.is_empty())?, path)))
    }

    /// The same curves as [`Self::curves`], to be replaced in place.
    pub fn curves_mut(&mut self) -> impl Iterator<Item = (CurveKind, &mut Path)> {
        paths!(self, slice::from_mut, iter_mut)
            .filter_map(|(kind, path)| Some((kind.filter(|_| !path.coords.is_empty())?, path)))
    }

    /// Every path; points have no kind.
    pub(crate) fn paths(&self) -> impl Iterator<Item = (Option<CurveKind>, &Path)> {
        paths!(self, slice::from_ref, iter)
    }

    /// Whether it has no vertex.
    pub(crate) fn is_empty(&self) -> bool {
        self.paths().all(|(_, path)| path.coords.is_empty())
    }

    /// The code of its type in WKB, as if it had neither Z nor M.
    pub(crate) fn type_code(&self) -> u32 {
        match self {
            Self::Point(_) => 1,
            Self::LineString(_) | Self::LinearRing(_) => 2,
            Self::Polygon(_) | Self::PointLists(_) => 3,
            Self::MultiPoint(_) => 4,
            Self::MultiLineString(_) => 5,
            Self::MultiPolygon(_) => 6,
            Self::Collection(_) => 7,
            Self::Triangle(_) => 17,
        }
    }

    /// Each polygon's rings, the shell first. `None` for a type that is not polygons.
    pub(crate) fn polygons(&self) -> Option<&[Vec<Path>]> {
        match self {
            Self::Polygon(rings) | Self::PointLists(rings) => Some(slice::from_ref(rings)),
            Self::MultiPolygon(polygons) => Some(polygons),
            _ => None,
        }
    }

    /// The shells, for a `format` that has nothing else. Empty ones are left out.
    pub(crate) fn shells(&self, format: &str) -> Result<impl Iterator<Item = &Path>> {
        let polygons = self.polygons().filter(|all| all.iter().all(|rings| rings.len() <= 1));
        let polygons = polygons.ok_or_else(|| {
            Error::unsupported(format!("{format} holds only polygons without holes"))
        })?;
        Ok(polygons.iter().flatten().filter(|shell| !shell.coords.is_empty()))
    }

    /// Whether any vertex has Z, and whether any has M.
    pub(crate) fn has_z_and_m(&self) -> (bool, bool) {
        self.paths().fold((false, false), |(z, m), (_, path)| {
            (z || path.z.is_some(), m || path.m.is_some())
        })
    }
}
