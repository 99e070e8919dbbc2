//! One shape, parsed, and why one has no result.

use weakly::geo_types::Coord;
use weakly::io::{Content, Feature, Geometry, Path};
use weakly::settings::Spelling;

/// Why one shape has no result.
pub type Failure = String;

/// Adds the keyword that would help.
pub fn advise(error: impl Into<weakly::Error>) -> Failure {
    weakly::report::advise(error, Spelling::Keywords)
}

/// For text that the caller has never seen, so that a place in it would not help.
pub fn unplaced(error: weakly::io::Error) -> Failure {
    let (text, place) = (error.to_string(), error.place().map(|place| format!("{place}: ")));
    text.strip_prefix(&place.unwrap_or_default()).unwrap_or(&text).to_owned()
}

/// The kinds of shape, as `weakly._batch` describes them. 0 is null, and 1 is WKB.
pub mod kind {
    pub const WKB_RING: u8 = 2;
    pub const TEXT: u8 = 3;
    pub const DICT: u8 = 4;
    pub const GEOMETRY: u8 = 5;
    pub const POLYGON: u8 = 6;
    pub const MULTIPOLYGON: u8 = 7;
    pub const RING: u8 = 8;
    pub const SINGLE_RING: u8 = 9;
    pub const WHOLE_RING: u8 = 10;
    pub const WITH_Z: u8 = 128;
}

#[expect(clippy::large_enum_variant, reason = "a thread holds one at a time")]
pub enum Shape {
    /// From WKB or text, in whose notation it is written back.
    Read(Feature),
    Built(Content),
}

impl Shape {
    pub fn read(kind: u8, bytes: &[u8]) -> Result<Self, Failure> {
        let feature = match kind {
            kind::DICT => Feature::from_text(bytes).map_err(unplaced)?,
            kind::TEXT => Feature::from_text(bytes).map_err(|error| error.to_string())?,
            _ => Feature::from_wkb(bytes).map_err(|error| error.to_string())?,
        };
        Ok(match feature.geometry() {
            Some(Geometry::LineString(ring)) if kind == kind::WKB_RING => {
                Geometry::LinearRing(ring.clone()).into()
            }
            _ => Self::Read(feature),
        })
    }

    pub fn content(&self) -> &Content {
        match self {
            Self::Read(feature) => feature.content(),
            Self::Built(content) => content,
        }
    }

    /// `None` if the shape is missing.
    pub fn geometry(&self) -> Option<&Geometry> {
        if let Content::Geometry(geometry) = self.content() { Some(geometry) } else { None }
    }

    /// The first ring that its WKB or text left open.
    pub fn unclosed_ring(&self) -> Option<usize> {
        self.feature()?.unclosed_ring()
    }

    /// By its own SRID or `crs` member.
    pub fn is_in_degrees(&self) -> Option<bool> {
        self.feature()?.is_in_degrees()
    }

    /// Another geometry in this one's notation, or else as WKB.
    pub fn spell(&self, new: &Geometry) -> Result<Vec<u8>, Failure> {
        self.feature()
            .map_or_else(|| Ok(new.to_wkb(None)), |it| it.respelt_with(new).map_err(unplaced))
    }

    fn feature(&self) -> Option<&Feature> {
        if let Self::Read(feature) = self { Some(feature) } else { None }
    }
}

impl From<Geometry> for Shape {
    fn from(geometry: Geometry) -> Self {
        Self::Built(Content::Geometry(geometry))
    }
}

/// From the rows of an array: x and y, or x, y and z.
pub fn path_of(numbers: &[f64], has_z: bool) -> Path {
    if !has_z {
        return Path::new(numbers.as_chunks::<2>().0.iter().map(|&point| point.into()).collect());
    }
    let (points, z) = numbers.as_chunks().0.iter().map(|&[x, y, z]| (Coord { x, y }, z)).unzip();
    Path::new(points).with_z(Some(z))
}

/// The reverse of [`path_of`].
pub fn numbers_of(path: &Path, has_z: bool) -> Vec<f64> {
    let row = |(index, point): (usize, &Coord)| {
        let z = path.z().map_or(f64::NAN, |z| z[index]);
        [point.x, point.y, z].into_iter().take(2 + usize::from(has_z))
    };
    path.coords().iter().enumerate().flat_map(row).collect()
}
