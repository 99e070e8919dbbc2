//! WKT, hex WKB, bare lists, and text as people save it.

use std::str::FromStr;

use weakly_io::{CurveKind, ErrorKind, Path};

use crate::*;

#[test]
fn every_wkt_type_reads_and_writes_back() {
    for text in [
        "POINT(1 2)",
        "POINT EMPTY",
        "MULTIPOINT((1 2),EMPTY)",
        "LINESTRING Z (0 0 1,1 1 2)",
        "LINESTRING M (0 0 1,1 1 2)",
        "MULTILINESTRING ZM ((0 0 1 2,1 1 3 4),EMPTY)",
        "LINEARRING(0 0,1 0,0 1,0 0)",
        "TRIANGLE((0 0,1 0,0 1,0 0))",
        "SRID=3857;POLYGON((0 0,0 0,4 0,0 3,0 0),(1 1))",
        "MULTIPOLYGON(((0 0,1 0,0 1,0 0)),EMPTY)",
        "GEOMETRYCOLLECTION(POINT(-0.0 1e-200),GEOMETRYCOLLECTION(POLYGON EMPTY))",
    ] {
        assert_eq!(read(text), [text]);
    }
}

#[test]
fn other_spellings_mean_the_same() {
    for (text, standard) in [
        ("  polygon ( ( 0 0 , +4. 0e0,\t.0 3 ,0 0 ) ) ; # note", TRIANGLE),
        ("\"POLYGON((0 0,4\u{a0}0,0 3,0 0))\"", TRIANGLE),
        ("-- a comment\nPOLYGON\n((0 0,\n\n  4 0, # corner (\n0 3,0 0)\n)", TRIANGLE),
        ("# geometry\nSRID=4326;\nPOINTM(1 2 3)", "SRID=4326;POINT M (1 2 3)"),
        ("CURVEPOLYGON(COMPOUNDCURVE((0 0,4 0),LINESTRING(4 0,0 3,0 0)))", TRIANGLE),
        ("MULTISURFACE Z(((0 0 1)),CURVEPOLYGON((1 1 2)))", "MULTIPOLYGON Z (((0 0 1)),((1 1 2)))"),
        (
            "010c00000001000000010a0000000100000001020000000100000000000000000000400000000000000040",
            "MULTIPOLYGON(((2 2)))",
        ),
        ("LINESTRING(1 2,\n000000000900909990 3)", "LINESTRING(1 2,900909990 3)"),
        ("MULTIPOINT(1 2 3,4 5 6)", "MULTIPOINT Z ((1 2 3),(4 5 6))"),
        (
            "GEOMETRYCOLLECTION(\nPOINT(1 2),\nPOINT(3 4)\n)",
            "GEOMETRYCOLLECTION(POINT(1 2),POINT(3 4))",
        ),
        ("0020000001000010e63ff00000000000004000000000000000", "SRID=4326;POINT(1 2)"),
        ("\\x01D1070000000000000000F03F00000000000000400000000000000840", "POINT M (1 2 3)"),
        ("0101000000000000000000f87f000000000000f87f", "POINT EMPTY"),
    ] {
        assert_eq!(read(text), [standard], "{text}");
    }
}

#[test]
fn numbers_agree_with_another_reader_and_survive_writing() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut number = || match random.u8(..3) {
        0 => (random.i64(..) >> random.u32(..64)).to_string(),
        1 => format!("{:.*}", random.usize(..20), random.f64() * 360.0 - 180.0),
        _ => format!("{:e}", f64::from_bits(random.u64(..) & !(1 << 52))),
    };
    let vertices: Vec<_> = (0..3000).map(|_| format!("{} {}", number(), number())).collect();
    let text = format!("LINESTRING(-0 0,{})", vertices.join(","));
    let wkt::Wkt::LineString(theirs) = wkt::Wkt::<f64>::from_str(&text).unwrap() else {
        panic!("not a line")
    };
    let expected: Vec<_> = theirs.coords().iter().map(|c| (c.x.to_bits(), c.y.to_bits())).collect();
    for text in [read(&text).remove(0), text] {
        let feature = only_feature(text);
        let (_, path) = feature.geometry().unwrap().curves().next().unwrap();
        assert_eq!(
            path.coords().iter().map(|c| (c.x.to_bits(), c.y.to_bits())).collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn runs_of_decimals_are_read_whole_between_other_forms() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..2000 {
        let (mut text, mut expected) = (String::new(), Vec::new());
        for _ in 0..random.usize(2..12) {
            let [x, y] = [(); 2].map(|()| {
                let value = (random.f64() - 0.3) * 10f64.powi(random.i32(-1..9));
                let exponent = if random.u8(..20) == 0 { "e1" } else { "" };
                format!("{value:.*}{exponent}", random.usize(..18))
            });
            expected.push((x.parse::<f64>().unwrap(), y.parse().unwrap()).into());
            text += &format!("{}{x} {y}", random.choice([",", ",", ", ", " , "]).unwrap());
        }
        let line = text.trim_start_matches([',', ' ']);
        let feature = only_feature(format!("MULTILINESTRING(({line}),({line}))"));
        let curves: Vec<_> = feature.geometry().unwrap().curves().map(|it| it.1.coords()).collect();
        assert_eq!(curves, [&expected; 2], "{line}");
    }
}

#[test]
fn a_bad_line_has_a_place_and_spoils_only_itself() {
    for (line, message) in [
        ("POLYGON((0 0,x 1))", "column 14: expected a number, found `x`"),
        ("POLYGON((0 0,1 1,", "column 18: expected a number, found nothing more"),
        ("LINESTRING(0 0,1 NaN)", "column 18: expected a finite number, found `NaN`"),
        ("LINESTRING(0 0,1e999 1)", "column 16: expected a finite number, found `1e999`"),
        ("LINESTRING(0 0,1-1)", "column 17: expected a space and then y, found `-1`"),
        ("LINESTRING(0 0,1 1 1)", "column 16: expected 2 numbers in each vertex, found 3"),
        ("POINT(1 2) PONT(3 4)", "column 12: expected the end of the feature, found `PONT`"),
        ("CURVEPOLYGON(CIRCULARSTRING(0 0,1 1,0 0))", "column 14: CIRCULARSTRING is not supported"),
        (
            "COMPOUNDCURVE((0 0,1 1),(2 2,3 3))",
            "column 1: a part of a compound curve does not start where",
        ),
        ("0102000000ffffffff", "column 19: the geometry ends inside its vertices"),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            let found = read([TRIANGLE, "", line, TRIANGLE].join(end));
            assert!(found[1].starts_with(&format!("error: line 3, {message}")), "{found:?}");
            assert_eq!([&found[..1], &found[2..]].concat(), [TRIANGLE; 2]);
        }
    }
}

#[test]
fn curves_come_in_file_order_and_rings_are_closed() {
    let feature = only_feature(
        "GEOMETRYCOLLECTION(POINT(9 9),GEOMETRYCOLLECTION(LINESTRING(0 0,5 5),LINESTRING EMPTY),\
         MULTIPOLYGON(((1 0,5 0,0 5)),((2 0,5 0,2 0))),LINEARRING(3 0))",
    );
    let mut geometry = feature.geometry().unwrap().clone();
    let found: Vec<_> = geometry
        .curves()
        .map(|(kind, path)| (kind, path.coords()[0].x, path.coords().len()))
        .collect();
    assert_eq!(
        found,
        [
            (CurveKind::Line, 0.0, 2),
            (CurveKind::Ring, 1.0, 4),
            (CurveKind::Ring, 2.0, 3),
            (CurveKind::Ring, 3.0, 1)
        ]
    );
    assert_eq!(feature.warnings(), ["ring 1 does not end where it starts, and was closed"]);
    *geometry.curves_mut().nth(2).unwrap().1 = Path::default();
    assert_eq!(geometry.curves().count(), 3);
}

#[test]
fn encodings_and_compression_change_nothing() {
    let text = format!("name,wkt\r\nCafé,\"{TRIANGLE}\"\r\n");
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let legacy = encoding_rs::WINDOWS_1252.encode(&text).0.into_owned();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        fixtures::gzip(&utf16("", u16::to_le_bytes)),
        [
            fixtures::gzip(&text.as_bytes()[..9]),
            fixtures::gzip(&text.as_bytes()[9..]),
            vec![0; 512],
        ]
        .concat(),
        legacy.clone(),
    ] {
        let mut reader = open(&bytes);
        assert_eq!(features(&mut reader)[0].name(), Some("Café"));
        assert_eq!(
            reader.warnings().iter().any(|warning| warning.contains("--encoding")),
            bytes == legacy
        );
        assert_eq!(reader.bytes_read(), bytes.len() as u64);
    }
    let cyrillic = options(|options| options.encoding = Some("cp1251".into()));
    assert_eq!(features(&mut open_with(&legacy, &cyrillic).unwrap())[0].name(), Some("Cafй"));
}

#[test]
fn a_cut_gzip_stream_is_an_error_even_between_features() {
    let bytes = fixtures::gzip(format!("{TRIANGLE}\n").repeat(3).as_bytes());
    let found = read(&bytes[..bytes.len() - 4]);
    assert_eq!(found[..3], [TRIANGLE; 3]);
    assert_last_has(&found, "fatal: line 4, column 1: the file is truncated");
}

#[test]
fn limits_refuse_by_name() {
    let deep =
        open("GEOMETRYCOLLECTION(".repeat(100_000)).next().unwrap().unwrap().parse().unwrap_err();
    assert_eq!((deep.kind(), deep.to_string().contains("64 levels")), (ErrorKind::Limit, true));
    let small =
        options(|options| (options.max_feature_bytes, options.format) = (1000, Some(Format::Wkt)));
    assert_last_has(
        &outcomes(Reader::from_stream(std::io::repeat(b'1'), &small)),
        "--max-feature-bytes",
    );
}

#[test]
fn features_larger_than_the_buffer_keep_their_neighbours_and_places() {
    let long = format!("LINESTRING({}1 1)", "123 456,".repeat(200_000));
    let found = read(format!("{TRIANGLE}\r\n{long}\r\n{long}\r\nPOINT(x)"));
    assert!(found[..3] == [TRIANGLE, &long, &long]);
    assert_last_has(&found, "line 4, column 7");
}

#[test]
fn bare_lists_part_at_blank_lines() {
    let two = "POLYGON((0.5 0,4 0,0 3,0.5 0),(7 7,8 8,7 7))";
    for text in [
        "0.5 0\n4 0\n0 3\n\n\n7 7\n8 8",
        "# x y\n0.5\t0\n4 0 # corner\n# note\n0 3\n\n7 7\n8 8",
        "x y\n(0.5, 0)\n4,0\n0, 3\n\n7 7\n8 8",
        "# x and y of a pond\n0,5;0\n4;0\n0;3\n;\n7;7\n8;8",
    ] {
        assert_eq!(read(text), [two], "{text}");
    }
    assert_last_has(&read("0,5 0\n4 0"), "--decimal-comma");
    let commas = options(|options| options.decimal_comma = true);
    assert_eq!(outcomes(open_with("0,5 0\n4 0", &commas)), ["POLYGON((0.5 0,4 0,0.5 0))"]);
    assert_eq!(read("0 0\n4 0\n7"), ["error: line 3, column 2: expected a number, found nothing"]);
    assert_last_has(only_feature("1 0 0\n1 4 0").warnings(), "--x-column");
}

#[test]
fn empty_and_unknown_input_say_so() {
    let mut reader = open("\n# nothing\n");
    assert!(reader.next().is_none());
    assert_eq!(reader.warnings(), ["the file holds no feature"]);
    assert_last_has(&read("<html/>"), "--from");
}

#[test]
fn what_is_not_read_is_named_with_its_command() {
    let spatialite =
        fixtures::geopackage("ALTER TABLE gpkg_geometry_columns RENAME TO geometry_columns");
    for (bytes, name, command) in [
        (&b"<?xml version='1.0'?>\n<kml>"[..], "KML", "ogr2ogr"),
        (b"<gml:Polygon><gml:posList>\n0 0\n1 1\n", "GML", "ogr2ogr"),
        (b"fgb\x03fgb\x01", "FlatGeobuf", "ogr2ogr"),
        (&spatialite, "SpatiaLite", "ogr2ogr"),
        (b"Version 300\nCharset \"Neutral\"\nData\n0 0\n4 0", "MapInfo", "ogr2ogr"),
        (b"!table\n", "MapInfo", "ogr2ogr"),
        (b"> lake\n0 0\n4 0", "GMT", "ogr2ogr"),
        (b"  0\r\nSECTION\r\n", "DXF", "ogr2ogr"),
        (br#"{"geometryType":"esriGeometryPolygon","features":[]}"#, "Esri JSON", "ogr2ogr"),
        (br#"{"rings":[[[0,0],[1,1]]]}"#, "Esri JSON", "ogr2ogr"),
        (br#"{"version":"5","shapes":[],"imagePath":"a.png"}"#, "LabelMe", "jq"),
        (b"3 0.1 0.1 0.5 0.5 0.5 0.1\n", "YOLO", "cut"),
        (b"%FSLAX25Y25*%\n%MOMM*%\nG36*\n", "Gerber", "KLayout"),
        (b"G04 Layer (1, 2)*\r\n%MOMM*%\r\n", "Gerber", "KLayout"),
        (b"%SEMI-OASIS\r\n", "OASIS", "strm2gds"),
        (b"BZh11AY&SY", "bzip2", "bzip2 -d"),
        (b"\x28\xb5\x2f\xfd", "Zstandard", "zstd -d"),
    ] {
        assert_last_has(&read(bytes), name);
        assert_last_has(&read(bytes), &format!("convert it with: {command}"));
    }
    let folder = tempfile::Builder::new().suffix(".gdb").tempdir().unwrap();
    for (path, message) in [
        (folder.path().to_str().unwrap(), "File Geodatabase"),
        (".", "folder"),
        (TRIANGLE, "pipe it in"),
    ] {
        assert_last_has(&outcomes(Reader::open(path, &ReadOptions::default())), message);
    }
}

#[test]
fn geometries_may_share_a_line() {
    for (text, count) in [
        ("@ @", 2),
        ("@@\n@ @ @\n# some more text, so that no line is near the end", 5),
        ("@, @;\t@ # @", 3),
        ("SRID=4326;@ SRID=4326;@", 2),
    ] {
        let text = text.replace('@', TRIANGLE);
        let found = read(&text);
        assert!(found.len() == count && found.iter().all(|it| it.ends_with(TRIANGLE)), "{found:?}");
    }
    assert_eq!(open(format!("{TRIANGLE},{TRIANGLE},name")).format(), Format::Csv);
    assert_eq!(
        read(format!("POINT EMPTY {TRIANGLE}\n{TRIANGLE} {TRIANGLE}")),
        ["POINT EMPTY", TRIANGLE, TRIANGLE, TRIANGLE]
    );
}
