//! Tests of the public API, on inputs that they build themselves.

mod binary;
mod fixtures;
mod graphs;
mod guards;
mod json;
mod mutation;
mod packed;
mod pasted;
mod patching;
mod rewriting;
mod shapefiles;
mod svg;
mod tables;
mod text;
mod writing;

use std::io::Cursor;

use weakly_io::{Encoder, Error, Feature, Format, ReadOptions, Reader, Writer};

const TRIANGLE: &str = "POLYGON((0 0,4 0,0 3,0 0))";

fn options(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

fn open_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Reader, Error> {
    Reader::from_stream(Cursor::new(bytes.as_ref().to_vec()), options)
}

fn open(bytes: impl AsRef<[u8]>) -> Reader {
    open_with(bytes, &ReadOptions::default()).unwrap()
}

fn features(reader: &mut Reader) -> Vec<Feature> {
    reader.map(|record| record.unwrap().parse().unwrap()).collect()
}

fn only_feature(bytes: impl AsRef<[u8]>) -> Feature {
    let [feature] = features(&mut open(bytes)).try_into().unwrap();
    feature
}

/// Each feature as freshly written WKT, `null`, `error: ...` or `fatal: ...`.
fn outcomes(opened: Result<Reader, Error>) -> Vec<String> {
    let reader = match opened {
        Ok(reader) => reader,
        Err(error) => return vec![format!("fatal: {error}")],
    };
    let encoder = Encoder::new(&reader, Format::Wkt);
    // WKT keeps its own text, so there a table's cell gives the fresh spelling.
    let is_wkt = reader.format() == Format::Wkt;
    let encoder = if is_wkt { Encoder::new(&reader, Format::Tsv) } else { encoder };
    let wkt = |feature: Feature| {
        let (Some(geometry), Ok(encoder)) = (feature.geometry(), &encoder) else {
            return "null".to_owned();
        };
        let mut text = Vec::new();
        let mut writer = Writer::new(encoder, &mut text);
        writer.write(encoder.replaced(&feature, geometry).unwrap()).unwrap();
        writer.finish().unwrap();
        String::from_utf8(text).unwrap().lines().last().unwrap().to_owned()
    };
    let outcome = |record: weakly_io::Record| {
        record.parse().map_or_else(|error| format!("error: {error}"), wkt)
    };
    reader.map(|record| record.map_or_else(|error| format!("fatal: {error}"), outcome)).collect()
}

fn read(bytes: impl AsRef<[u8]>) -> Vec<String> {
    outcomes(open_with(bytes, &ReadOptions::default()))
}

#[track_caller]
fn assert_last_has(outcomes: &[String], part: &str) {
    assert!(
        outcomes.last().is_some_and(|last| last.contains(part)),
        "no {part:?} at the end of {outcomes:?}"
    );
}

#[test]
fn types_can_cross_threads() {
    fn shared<T: Send + Sync>() {}
    fn sent<T: Send>() {}
    shared::<(
        weakly_io::Record,
        Feature,
        Encoder,
        weakly_io::Encoded,
        Error,
        weakly_io::Mesh,
        Writer<Vec<u8>>,
    )>();
    sent::<Reader>();
    assert_eq!(std::thread::spawn(|| read(TRIANGLE)).join().unwrap(), [TRIANGLE]);
}

#[test]
fn formats_have_names_and_extensions() {
    for &format in Format::ALL {
        assert_eq!(format.to_string().to_uppercase().parse::<Format>().unwrap(), format);
    }
    assert_eq!(Format::from_path("a.b/Lakes.GeoJSON.gz"), Some(Format::GeoJson));
    assert_eq!(Format::from_path("lakes.gz"), None);
    assert!("kml".parse::<Format>().unwrap_err().to_string().contains("wkt, wkb"));
}
