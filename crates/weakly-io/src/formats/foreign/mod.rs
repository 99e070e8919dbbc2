//! Formats that are not read. Each is refused by name, with the command that converts it.

use std::path::Path;

use crate::driver::Probe;
use crate::model::error::{Error, Result};
use crate::shared::numbers::is_number;

pub(crate) struct Foreign {
    name: &'static str,
    command: &'static str,
}

impl Foreign {
    pub fn refusal(&self) -> Error {
        let Self { name, command } = self;
        Error::unsupported(format!("this is {name}, which is not read; convert it with: {command}"))
    }
}

const fn by_gdal(name: &'static str) -> Foreign {
    Foreign { name, command: "ogr2ogr out.gpkg FILE" }
}

pub(super) const SPATIALITE: Foreign = by_gdal("SpatiaLite");
pub(super) const ESRI_JSON: Foreign = by_gdal("Esri JSON");
pub(super) const TOPOJSON: Foreign = by_gdal("TopoJSON");
pub(super) const LABELME: Foreign = Foreign {
    name: "a LabelMe file",
    command: r#"jq -c '.shapes[] | select(.shape_type == "polygon") | .points' FILE | weakly check"#,
};
pub(super) const ARCHIVE: Foreign = Foreign {
    name: "a workbook, or a zip archive with no shapefile",
    command: "unzip FILE, or save it as CSV",
};
const GEODATABASE: Foreign = by_gdal("a File Geodatabase");

/// By their first bytes.
const BINARY: &[(&[u8], Foreign)] = &[
    (b"fgb\x03", by_gdal("FlatGeobuf")),
    (
        b"ARROW1",
        Foreign {
            name: "an Arrow file",
            command: r#"python -c 'import geopandas; geopandas.read_feather("FILE").to_file("out.gpkg")'"#,
        },
    ),
    (b"AutoCAD Binary DXF", by_gdal("DXF")),
    (
        b"%SEMI-OASIS",
        Foreign { name: "OASIS", command: "strm2gds FILE out.gds (it comes with KLayout)" },
    ),
    (b"BZh91AY", Foreign { name: "bzip2", command: "bzip2 -dk FILE" }),
    (b"\xfd7zXZ\0", Foreign { name: "xz", command: "xz -dk FILE" }),
    (b"\x28\xb5\x2f\xfd", Foreign { name: "Zstandard", command: "zstd -d FILE" }),
    (b"\x04\x22\x4d\x18", Foreign { name: "LZ4", command: "lz4 -d FILE" }),
    (b"7z\xbc\xaf\x27\x1c", Foreign { name: "a 7-Zip archive", command: "7z x FILE" }),
    (b"Rar!\x1a\x07", Foreign { name: "a RAR archive", command: "unrar x FILE" }),
    (b"\x1f\x9d", Foreign { name: "Unix compress", command: "gzip -dk FILE" }),
];

/// Those that only their extensions show.
const NAMED: &[(&str, Foreign)] = &[
    ("kmz", by_gdal("zipped KML")),
    (
        "gdbtable",
        Foreign { name: "one table of a File Geodatabase", command: "ogr2ogr out.gpkg FOLDER.gdb" },
    ),
    ("br", Foreign { name: "Brotli", command: "brotli -d FILE" }),
    ("lzma", Foreign { name: "LZMA", command: "xz -dk FILE" }),
];

type Test = fn(&Probe<'_>) -> bool;

const TEXT: &[(Test, Foreign)] = &[
    (|probe| is_markup(probe, "<kml"), by_gdal("KML")),
    (|probe| is_markup(probe, "<gpx"), by_gdal("GPX")),
    (|probe| is_markup(probe, "opengis.net/gml") || is_markup(probe, "<gml:"), by_gdal("GML")),
    (is_mapinfo, by_gdal("a MapInfo file")),
    (is_gmt, by_gdal("a GMT file")),
    (is_dxf, by_gdal("DXF")),
    (
        is_gerber,
        Foreign {
            name: "Gerber",
            command: "KLayout (File > Import > Gerber PCB), and save it as GDSII",
        },
    ),
    (
        is_yolo,
        Foreign {
            name: "a file of YOLO labels",
            command: "cut -d' ' -f2- FILE | sed 's/.*/[&]/' | weakly check --points xy",
        },
    ),
];

fn has_extension(path: Option<&Path>, wanted: &str) -> bool {
    path.and_then(Path::extension).is_some_and(|found| found.eq_ignore_ascii_case(wanted))
}

pub(crate) fn refuse_folder(path: &Path) -> Error {
    match has_extension(Some(path), "gdb") {
        true => GEODATABASE.refusal(),
        false => Error::unsupported("this is a folder; name the files in it, as in FOLDER/*.shp"),
    }
}

pub(crate) fn refuse_file(head: &[u8], path: Option<&Path>) -> Result<()> {
    if ["shx", "dbf", "prj", "cpg"].iter().any(|part| has_extension(path, part)) {
        return Err(Error::unsupported("this is one part of a shapefile; give the `.shp` file"));
    }
    if ["obj", "off"].iter().any(|mesh| has_extension(path, mesh)) {
        return Err(Error::unsupported("this is a mesh; give it to --mesh, with a file of walks"));
    }
    // The fourth byte of bzip2 is its level.
    let head =
        if matches!(head, [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..]) { b"BZh91AY" } else { head };
    let named = NAMED
        .iter()
        .find(|(extension, _)| has_extension(path, extension))
        .map(|(_, foreign)| foreign);
    let signed =
        BINARY.iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, foreign)| foreign);
    let is_tar = matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) && head[99] == 0;
    let tar = is_tar.then_some(&Foreign { name: "a tar archive", command: "tar xf FILE" });
    named.or(signed).or(tar).map_or(Ok(()), |foreign| Err(foreign.refusal()))
}

pub(crate) fn refuse_text(probe: &Probe<'_>) -> Result<()> {
    if is_markup(probe, "<svg") && !is_markup(probe, "<kml") && !is_markup(probe, "<gpx") {
        return Err(Error::unsupported(
            "this is a whole SVG document, whose style sheets and `<use>` elements are not read; --from pasted reads its paths, polygons and polylines without them",
        ));
    }
    TEXT.iter()
        .find(|(is_it, _)| is_it(probe))
        .map_or(Ok(()), |(_, foreign)| Err(foreign.refusal()))
}

fn is_markup(probe: &Probe<'_>, sign: &str) -> bool {
    probe.text().starts_with(b"<") && memchr::memmem::find(probe.head, sign.as_bytes()).is_some()
}

fn starts_with(line: &[u8], word: &str) -> bool {
    line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
}

fn is_mapinfo(probe: &Probe<'_>) -> bool {
    let is_clause =
        |line| ["charset ", "coordsys ", "columns "].iter().any(|clause| starts_with(line, clause));
    let first = probe.first_line();
    starts_with(first, "!table")
        || starts_with(first, "version ") && probe.content().take(8).any(is_clause)
}

/// With GDAL's header, or as plain segments that each start with `>`.
fn is_gmt(probe: &Probe<'_>) -> bool {
    let is_point = |line: &[u8]| words(line).count() >= 2 && words(line).all(is_number);
    probe.head.starts_with(b"# @VGMT")
        || probe.first_line().starts_with(b">") && probe.content().nth(1).is_some_and(is_point)
}

/// Group code 999 starts a comment.
fn is_dxf(probe: &Probe<'_>) -> bool {
    matches!(probe.first_line(), b"0" | b"999")
        && probe.content().take(20).any(|line| line == b"SECTION")
}

/// It starts with a command, which ends in `*`, and soon states the format of its numbers.
fn is_gerber(probe: &Probe<'_>) -> bool {
    let first = probe.first_line();
    let has_format = || memchr::memmem::find(probe.head, b"%FS").is_some();
    matches!(first, [b'%' | b'G' | b'*', ..])
        && (first == b"%" || first.ends_with(b"*") || first.ends_with(b"*%"))
        && (first.starts_with(b"G04") || has_format())
}

/// Each line is a class and then pairs of fractions of the image, too many for one point.
fn is_yolo(probe: &Probe<'_>) -> bool {
    let is_label = |line: &[u8]| {
        let is_fraction = |word| {
            fast_float2::parse::<f64, _>(word).is_ok_and(|value| (0.0..=1.0).contains(&value))
        };
        let (mut words, count) = (words(line), words(line).count());
        count >= 5
            && count % 2 == 1
            && words.next().is_some_and(|class| class.iter().all(u8::is_ascii_digit))
            && words.all(is_fraction)
    };
    // Two lines are enough to go by, as the last one in the probed bytes may be cut short.
    probe.options.x_column.is_none()
        && is_label(probe.first_line())
        && probe.content().take(2).all(is_label)
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}
