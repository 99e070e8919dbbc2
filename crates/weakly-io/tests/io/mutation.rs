//! Damaged input must give features or errors, never a panic, and whatever is read must be writable.

use std::fs;

use crate::fixtures::*;
use crate::*;

const ROUNDS: usize = 1000;

fn mutated(original: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    const TELLING: &[u8] = b"\0\x01\x1e\xff\xc3\r\n\t \"\\,;#-.0e()[]{}<>'/";
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        let (at, from) = (random.usize(..=bytes.len()), random.usize(..original.len()));
        let (end, telling) = (bytes.len().min(at + 1), TELLING[random.usize(..TELLING.len())]);
        match random.u8(..6) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..bytes.len().min(at + random.usize(..8)))),
            2 => drop(
                bytes.splice(at..at, original[from..].iter().copied().take(random.usize(..20))),
            ),
            3 => bytes.insert(at, telling),
            4 => drop(bytes.splice(at..end, [telling])),
            _ => drop(bytes.splice(at..end, [random.u8(..)])),
        }
    }
    bytes
}

/// Writes the features that parse, reads them back, and returns how many there are.
fn round_trip(opened: Result<Reader, Error>, format: Format, replace: bool) -> usize {
    let Ok(reader) = opened else { return 0 };
    let encoder = Encoder::new(&reader, format);
    // A file written as itself keeps the damage between its features.
    let keeps_damage = reader.format() == format;
    let features: Vec<_> = reader.flatten().flat_map(|record| record.parse()).collect();
    let (Ok(encoder), mut out) = (encoder, Vec::new()) else { return features.len() };
    let is_graph = |feature: &Feature| matches!(feature.content(), weakly_io::Content::Graph(_));
    let features: Vec<_> = features.into_iter().filter(|feature| !is_graph(feature)).collect();
    let mut writer = Writer::new(&encoder, &mut out);
    for feature in &features {
        let geometry = feature.geometry().filter(|_| replace);
        writer
            .write(
                geometry
                    .map_or_else(
                        || encoder.unchanged(feature),
                        |new| encoder.replaced(feature, new),
                    )
                    .unwrap(),
            )
            .unwrap();
    }
    writer.finish().unwrap();
    if !features.is_empty() && !keeps_damage {
        let back = outcomes(open_with(&out, &options(|options| options.format = Some(format))));
        let is_whole =
            back.len() == features.len() && !back.iter().any(|outcome| outcome.contains(": "));
        assert!(is_whole, "{back:?} from {:?}", String::from_utf8_lossy(&out));
    }
    features.len()
}

fn survives(original: &[u8], rounds: usize, open: impl Fn(&[u8]) -> Result<Reader, Error>) {
    let mut random = fastrand::Rng::with_seed(7);
    let mut features = 0;
    for round in 0..rounds {
        let format =
            [Format::Wkt, Format::GeoJson, Format::GeoJsonSeq, Format::Csv, Format::Tsv][round % 5];
        let damaged = mutated(original, &mut random);
        features += round_trip(open(&damaged), format, random.bool());
        if let Ok(reader) = open(&damaged) {
            let new = weakly_io::Geometry::Polygon(Vec::new());
            drop(patching::write_back(reader, Some(&new), |encoder| {
                Writer::new(encoder, std::io::sink())
            }));
        }
    }
    assert!(
        features > 0,
        "no damaged copy of {:?} was readable",
        String::from_utf8_lossy(original)
    );
}

#[test]
fn streams_survive_damage() {
    let feature = format!(
        r#"{{"id":1,"bbox":[0,0,4,3],"type":"Feature","properties":{{"name":"\u00e9"}},"geometry":{}}}"#,
        json::GEOMETRY
    );
    let hole: Ring = &[(1.0, 1.0), (2.0, 1.0), (1.0, 2.0)];
    for original in [
        format!("SRID=1;GEOMETRYCOLLECTION(\nPOINT Z(1 2 3),{TRIANGLE})\n0101000000000000000000f03f0000000000000040\n").into_bytes(),
        format!(r#"{{"bbox":[0,0,4,3],"features":[{feature},{feature}],"crs":null}}"#).into_bytes(),
        format!("{feature},\n[[[0,0],[1,1]]]\n{feature}").into_bytes(),
        format!("id,wkt,name\n1,\"{TRIANGLE}\",\"a\nb\"\n2,{TRIANGLE},c\n").into_bytes(),
        b"id;ring;x;y;z\na;0;0,5;1;2\na;1;2;3;\nb;0;4;5;6\n".to_vec(),
        b"p = array([[[0, 0]], [[4.5, 0]]], dtype=int32)\n(0,0;4,0;1,1/2,2;3,3;1,2)\n[{x: 1, 'y': 2}, P(3f, 4)]".to_vec(),
b"var a = {type: 'Feature', geometry: {'type': \"Point\", coordinates: (1., 2,)}, n: None}; // b\n".to_vec(),
format!(r#"{{"a":{{"type":"FeatureCollection","features":[{{"at":{feature}}}]}}}}"#).into_bytes(),
br#"{"images":[],"annotations":[{"id":1,"segmentation":[[0,0,4,0,0,3]]}],"categories":[]}"#.to_vec(),
format!("POINT EMPTY {TRIANGLE}, {TRIANGLE}\n{TRIANGLE}{TRIANGLE}\n").into_bytes(),
format!("[<{TRIANGLE}>, f('POINT(1 2)', 4)]").into_bytes(),
b"id,geo\n1,\"{\"\"type\"\":\"\"Point\"\",\"\"coordinates\"\":[1,2]}\"\n".to_vec(),
b"<g fill-rule='evenodd'><!-- a --><path id='a' d='M0 0h4.5v-1e1zm1,1 2 2'/><polygon points='0,0 1,1'></polygon></g>".to_vec(),
b"m0 0h4v4z\n\nM1 1\nL2 2 3 1\nf('M0 0 1 1', \"M1 1H2V2\")".to_vec(),
b"p <- list(matrix(c(0,4,4,0,0,4), 3, ncol=2, byrow=T))\nq <- cbind(c(0,4,4), c(0,0,4))".to_vec(),
b"x y\n0 0\n4 0\n\n1.5 2\n".to_vec(),
        format!("{}\n{}", graphs::ROTATION, graphs::NEIGHBORS).into_bytes(),
        [&[1, 6, 0, 0, 0, 1, 0, 0, 0][..], &wkb_polygon(hole), &wkb_polygon(hole)].concat(),
        shp(&[shape(5, &[CLOCKWISE_TRIANGLE, hole, hole]), shape(23, &[hole])]),
        gdsii(),
    ] {
        survives(&original, ROUNDS, |bytes| open_with(bytes, &ReadOptions::default()));
    }
    let archive = include_bytes!("../../../../testdata/formats/shapes.shp.zip");
    let table = include_bytes!("../../../../testdata/formats/shapes.parquet");
    for original in [&geopackage("")[..], archive, table] {
        survives(original, ROUNDS / 5, |bytes| open_with(bytes, &ReadOptions::default()));
    }
}

#[test]
fn sidecars_survive_damage() {
    let folder = tempfile::tempdir().unwrap();
    let shapes = [shape(5, &[CLOCKWISE_TRIANGLE]), vec![0; 4]];
    let table = dbf(
        &[("NAME", b'C', 2), ("N", b'N', 3), ("D", b'D', 8)],
        &[b" ab1.520240229", b" cd-.120000101"],
    );
    let path = folder.path().join("a.shp");
    fs::write(&path, shp(&shapes)).unwrap();
    for (extension, original) in [("shx", shx(&shapes, &[1, 0])), ("dbf", table)] {
        survives(&original, ROUNDS, |bytes| {
            fs::write(path.with_extension(extension), bytes).unwrap();
            Reader::open(&path, &ReadOptions::default())
        });
        fs::write(path.with_extension(extension), original).unwrap();
    }
}

#[test]
fn meshes_survive_damage() {
    let mut random = fastrand::Rng::with_seed(7);
    for original in [graphs::OBJ, graphs::OFF].repeat(ROUNDS) {
        if let Ok(mesh) =
            weakly_io::Mesh::from_stream(Cursor::new(mutated(original.as_bytes(), &mut random)))
        {
            assert!(mesh.faces().iter().flatten().all(|&vertex| vertex < mesh.vertex_count()));
        }
    }
}
