//! The table of formats. Each has a folder with its signature, its reader and any writer, and one row here.

pub(crate) mod foreign;
mod gdsii;
mod geopackage;
mod geoparquet;
pub(crate) mod json;
pub(crate) mod mesh;
mod pasted;
mod shapefile;
mod table;
pub(crate) mod wkb;
pub(crate) mod wkt;
mod xy;

use std::{fmt, str::FromStr};

use crate::driver::Driver;
use crate::model::error::{Error, quoted};

macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident => $driver:path,)*) => {
        /// A format that holds features. It parses from, and displays as, its [name](Self::name).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            /// Every format.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            pub(crate) fn driver(self) -> &'static Driver {
                match self {
                    $(Self::$variant => &$driver,)*
                }
            }
        }
    };
}

// A new row goes last, as callers can see a variant's number.
formats! {
/// WKT or EWKT: one geometry a line, or over many lines.
Wkt => wkt::WKT,
/// Binary WKB or EWKB geometries, one after another.
Wkb => wkb::DRIVER,
/// WKB or EWKB in hexadecimal, one geometry a line.
HexWkb => wkt::HEX_WKB,
/// A GeoJSON geometry, feature or feature collection.
GeoJson => json::GEOJSON,
/// GeoJSON features or geometries, one a line or as in RFC 8142.
GeoJsonSeq => json::SEQUENCE,
/// A table delimited by commas, semicolons, bars or spaces.
Csv => table::CSV,
/// A table delimited by tabs.
Tsv => table::TSV,
/// Bare `x y` lines, with blank lines between curves.
Xy => xy::DRIVER,
/// Bare JSON arrays of points or of rings.
JsonPoints => json::POINTS,
/// Graph documents: one JSON object, or one a line.
Graph => json::GRAPH,
/// An Esri shapefile.
Shapefile => shapefile::DRIVER,
/// An OGC GeoPackage.
GeoPackage => geopackage::DRIVER,
/// A GDSII stream.
Gdsii => gdsii::DRIVER,
    /// COCO annotations: a data set, a list of results, or one a line.
    Coco => json::COCO,
    /// Coordinates as any program prints them, in brackets of any kind.
    Pasted => pasted::DRIVER,
    /// A zip archive of one or more shapefiles.
    ZippedShapefile => shapefile::ZIPPED,
    /// A Parquet file with a column of WKB.
    GeoParquet => geoparquet::DRIVER,
}

impl Format {
    /// The name that `--from` and `--to` take.
    pub fn name(self) -> &'static str {
        self.driver().name
    }

    /// The format that an extension suggests. It is given without its dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let matches = |known: &&str| known.eq_ignore_ascii_case(extension);
        Self::ALL.iter().copied().find(|format| format.driver().extensions.iter().any(matches))
    }

    /// The format that a file's name suggests, looking past a final `.gz`.
    pub fn from_path(path: impl AsRef<std::path::Path>) -> Option<Self> {
        let path = path.as_ref();
        let compressed = path.extension()?.eq_ignore_ascii_case("gz");
        let inner = if compressed { std::path::Path::new(path.file_stem()?) } else { path };
        Self::from_extension(inner.extension()?.to_str()?)
    }

    /// Whether an [`Encoder`](crate::Encoder) can write it from any input. The others are written only from themselves.
    pub fn is_writable(self) -> bool {
        self.driver().writing.is_some()
    }

    /// Whether it is not text. Written back, such a file keeps even what its reader skips or cannot decode.
    pub fn is_binary(self) -> bool {
        self.driver().is_binary
    }

    pub(crate) fn names_where(include: impl Fn(Self) -> bool) -> String {
        Self::ALL
            .iter()
            .filter(|&&format| include(format))
            .map(|format| format.name())
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// Why `to` cannot be made from `from`, and what to do.
pub(crate) fn refuse_conversion(from: Format, to: Format) -> Error {
    let writable = Format::names_where(Format::is_writable);
    let ending = match to {
        Format::Shapefile => "shp",
        Format::ZippedShapefile => "shp.zip",
        Format::GeoPackage => "gpkg",
        Format::GeoParquet => "parquet",
        _ => "",
    };
    let by_gdal = match from {
        _ if ending.is_empty() => String::new(),
        Format::ZippedShapefile => {
            format!(", or convert with GDAL: ogr2ogr out.{ending} /vsizip/FILE")
        }
        Format::Shapefile
        | Format::GeoPackage
        | Format::GeoParquet
        | Format::GeoJson
        | Format::GeoJsonSeq => {
            format!(", or convert with GDAL: ogr2ogr out.{ending} FILE")
        }
        _ => format!(", and convert that with GDAL: ogr2ogr out.{ending} out.geojson"),
    };
    Error::unsupported(format!(
        "{to} is written only from {to}, and the input is {from}; choose one of {writable} with --to{by_gdal}"
    ))
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Takes a format's name or one of its extensions, in any letter case.
    fn from_str(text: &str) -> Result<Self, Error> {
        let named =
            Self::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(text));
        named.or_else(|| Self::from_extension(text)).ok_or_else(|| {
            let formats = Self::names_where(|_| true);
            Error::unsupported(format!(
                "unknown format {}; the formats are {formats}",
                quoted(text)
            ))
        })
    }
}
