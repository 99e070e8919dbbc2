//! Encoding and writing.

use serde_json::{Value, json};
use weakly_io::Geometry;

use crate::json::GEOMETRY;
use crate::*;

const NEW: &str = "MULTIPOLYGON(((0 0,9 0,0 -1,0 0)))";

/// The output and the writer's warnings, with the feature at index `replaced`, if any, given a new geometry.
fn rewrite(
    input: impl AsRef<[u8]>,
    format: Format,
    replaced: Option<usize>,
) -> (String, Vec<String>) {
    let (reader, new, mut out) = (open(input), only_feature(NEW), Vec::new());
    let encoder = Encoder::new(&reader, format).unwrap();
    let mut writer = Writer::new(&encoder, &mut out);
    for record in reader.map(Result::unwrap) {
        let encoded = match record.parse() {
            Ok(feature) if replaced == Some(feature.index()) => {
                encoder.replaced(&feature, new.geometry().unwrap()).unwrap()
            }
            Ok(feature) => encoder.unchanged(&feature).unwrap(),
            Err(_) => encoder.verbatim(&record).unwrap(),
        };
        writer.write(encoded).unwrap();
    }
    let warnings = writer.finish().unwrap();
    (String::from_utf8(out).unwrap(), warnings)
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn wkt_keeps_all_text_but_that_of_a_new_geometry() {
    let kept = "point ( 1.50 2 ) ;\r\nLINESTRING(0 0,\n  1 1)\nPOLYGON((x\n";
    let input =
        format!("{kept}  'SRID=7;POINT(0 # inside\r\n0)'; -- after\nPOLYGON((0 0,4 0,0 3))");
    let expected = format!("{kept}# inside\r\n  'SRID=7;{NEW}'; -- after\n{TRIANGLE}");
    assert_eq!(rewrite(input, Format::Wkt, Some(3)), (expected, vec![]));
}

#[test]
fn geojson_keeps_every_member_and_mends_its_boxes() {
    let kept = r#"{ "geometry":null, "type":"Feature","properties":{"n":1.50} }"#;
    let edited = r#"{"type":"Feature","id":12345678901234567890,"bbox":[0,0,1,1],"mine":[1E2],
        "geometry":{"type":"Point","bbox":[1,1,1,1],"coordinates":[1,1],"theirs":1},"properties":{"n":1.50}}"#;
    let input = format!(
        r#"{{"name":"a","bbox":[0,0,4,3],"features":[{kept},{edited}],"crs":{{"type":"link"}},"type":"FeatureCollection"}}"#
    );
    let expected =
        input.replace("[0,0,4,3]", "[0,-1,9,3]").replace("[0,0,1,1]", "[0,-1,9,0]").replace(
            r#""Point","bbox":[1,1,1,1],"coordinates":[1,1]"#,
            r#""MultiPolygon","bbox":[0,-1,9,0],"coordinates":[[[[0,0],[9,0],[0,-1],[0,0]]]]"#,
        );
    assert_eq!(rewrite(&input, Format::GeoJson, Some(1)), (expected, vec![]));

    let (lines, warnings) = rewrite(&input, Format::GeoJsonSeq, None);
    assert_eq!(lines.lines().map(parsed).collect::<Vec<_>>(), [parsed(kept), parsed(edited)]);
    assert!(
        warnings[0].contains("reference system") && warnings[1].contains("other members"),
        "{warnings:?}"
    );
}

#[test]
fn a_lone_object_stays_lone_and_a_sequence_becomes_features() {
    assert_eq!(rewrite(GEOMETRY, Format::GeoJson, None).0, GEOMETRY);
    let collection = parsed(&rewrite(format!("{GEOMETRY}\n{GEOMETRY}"), Format::GeoJson, None).0);
    assert_eq!(
        collection["features"][1],
        json!({"type": "Feature", "properties": {}, "geometry": parsed(GEOMETRY)})
    );
    assert_eq!(
        parsed(&rewrite("", Format::GeoJson, None).0),
        json!({"type": "FeatureCollection", "features": []})
    );
}

#[test]
fn the_crs_crosses_formats() {
    let input = "SRID=3857;POINT ZM (1 2 3 4)\nSRID=4326;POINT(1 2)";
    let (json, warnings) = rewrite(input, Format::GeoJson, None);
    assert_eq!(read(&json), ["SRID=3857;POINT Z (1 2 3)", "SRID=4326;POINT(1 2)"]);
    assert_eq!(warnings[0], "geojson output does not keep M values");
    assert_eq!(read(rewrite(input, Format::Csv, None).0), read(input));
    assert_last_has(&rewrite(&json, Format::Csv, None).1, "reference system");
}

#[test]
fn a_table_keeps_its_rows_and_notation() {
    let hex = "0101000020E6100000000000000000F03F0000000000000040";
    let (table, _) = rewrite(
        format!("Ponds\nn; geom ;b\n 1 ;\"POINT(1 2)\";x\n2;POINT(x);\n3; {hex} ;\"y\""),
        Format::Csv,
        Some(2),
    );
    assert!(
        table
            .starts_with("Ponds\nn; geom ;b\n 1 ;\"POINT(1 2)\";x\n2;POINT(x);\n3; 0106000020E610")
            && table.ends_with(" ;\"y\""),
        "{table}"
    );
    assert_eq!(read(&table)[2], format!("SRID=4326;{NEW}"));
    assert_eq!(
        rewrite("a,wkt\n1,POINT(1 2)", Format::Csv, Some(0)).0,
        format!("a,wkt\n1,\"{NEW}\"")
    );
}

#[test]
fn a_new_table_has_a_column_for_every_attribute() {
    let input = r#"{"type":"Feature","geometry":null,"properties":null}
{"type":"Feature","id":1,"geometry":{"type":"Point","coordinates":[1,2]},"properties":{"WKT":"a,\"b\"\n","id":""}}
{"type":"Feature","geometry":null,"properties":{"late":[1,2]}}"#;
    let expected = "WKT,feature_id,WKT_2,id,late\n\"\",,,,\nPOINT(1 2),1,\"a,\"\"b\"\"\n\",\"\",\n\"\",,,,\"[1,2]\"\n";
    assert_eq!(rewrite(input, Format::Csv, None), (expected.to_owned(), vec![]));
    let back = parsed(&rewrite(rewrite(input, Format::Tsv, None).0, Format::GeoJson, None).0);
    assert_eq!(
        back["features"][1]["properties"],
        json!({"feature_id": "1", "WKT_2": "a,\"b\"\n", "id": "", "late": null})
    );
    let (wkt, warnings) = rewrite(input, Format::Wkt, None);
    assert_eq!(wkt, "GEOMETRYCOLLECTION EMPTY\nPOINT(1 2)\nGEOMETRYCOLLECTION EMPTY\n");
    assert_eq!(warnings, ["wkt output does not keep ids and attributes"]);
}

#[test]
fn what_cannot_be_written_is_refused() {
    let reader = open(fixtures::gdsii());
    assert!(
        Encoder::new(&reader, Format::Shapefile)
            .unwrap_err()
            .to_string()
            .contains("wkt, geojson, geojsonseq, csv, tsv")
    );
    assert!(Encoder::new(&open(graphs::ROTATION), Format::Wkt).is_err());

    let mut reader = open("POINT(x)");
    let encoder = Encoder::new(&reader, Format::GeoJson).unwrap();
    assert!(encoder.verbatim(&reader.next().unwrap().unwrap()).is_none());
    let infinite = Geometry::Point(weakly_io::Path::new(vec![(f64::INFINITY, 0.0).into()]));
    assert!(encoder.replaced(&only_feature(TRIANGLE), &infinite).is_err());
}

#[test]
fn hex_keeps_its_prefix_case_and_dialect() {
    let point = "000000000000f03f0000000000000040";
    for (old, start) in [
        (format!("\\x0101000000{point}"), "\\x0106000000"),
        (format!("0x0101000000{}", point.to_uppercase()), "0x0106000000"),
    ] {
        let (table, _) = rewrite(format!("id,geom\n1,{old}\n"), Format::Csv, Some(0));
        assert!(table.starts_with(&format!("id,geom\n1,{start}")), "{table}");
        assert_eq!(
            (table.contains("f0bf"), read(&table)),
            (old.contains("3f"), vec![NEW.to_owned()])
        );
    }
    // An unclosed ring is written anew.
    let ring = [0.0, 0.0, 1.0, 4.0, 0.0, 2.0, 0.0, 3.0, 3.0_f64]
        .map(|v| format!("{:016x}", v.to_bits().swap_bytes()))
        .concat();
    for code in ["eb030000", "03000080"] {
        let (table, _) =
            rewrite(format!("id,geom\n1,01{code}0100000003000000{ring}"), Format::Csv, None);
        assert!(table.contains(&format!("01{code}0100000004000000{ring}")), "{table}");
    }
}

#[test]
fn ids_stay_in_one_column() {
    let input = r#"{"type":"Feature","id":"a","geometry":null,"properties":{}}
{"type":"Feature","id":"b","geometry":null,"properties":{"id":7,"feature_id":8}}"#;
    assert_eq!(
        rewrite(input, Format::Csv, None).0,
        "WKT,feature_id_2,id,feature_id\n\"\",a,,\n\"\",b,7,8\n"
    );
}

#[test]
fn text_does_not_become_a_formula() {
    let input = r#"{"type":"Feature","id":"=A1","geometry":null,"properties":{"@a":"=1+1","b":" +x","c":-5,"d":"-5","e":"-"}}"#;
    let (table, warnings) = rewrite(input, Format::Csv, None);
    assert_eq!(table, "WKT,id,'@a,b,c,d,e\n\"\",'=A1,'=1+1,' +x,-5,-5,-\n");
    assert_last_has(&warnings, "--keep-formulas");
    // What was in a table stays as it was: a formula, or padded text.
    assert_eq!(
        rewrite("wkt,a,b\n,=1+1, =2+2", Format::Tsv, None),
        ("WKT\ta\tb\n\"\"\t=1+1\t\" =2+2\"\n".into(), vec![])
    );
}

#[test]
fn geojson_from_another_format_winds_as_the_rfc_says() {
    for scale in ["", "e300", "e-320"] {
        let input = "GEOMETRYCOLLECTION(POLYGON Z((0 0 1,0 9@ 2,9@ 0 3,0 0 1),(1@ 1@ 4,2@ 1@ 5,1@ 2@ 6,1@ 1@ 4)))";
        let json = parsed(&rewrite(input.replace('@', scale), Format::GeoJsonSeq, None).0);
        let rings = json["geometry"]["geometries"][0]["coordinates"].as_array().unwrap();
        let heights: Vec<_> = rings
            .iter()
            .flat_map(|ring| ring.as_array().unwrap())
            .map(|point| point[2].as_i64().unwrap())
            .collect();
        assert_eq!(heights, [1, 3, 2, 1, 4, 6, 5, 4]);
    }
}

#[test]
fn a_borrowed_crs_and_a_missing_measure_get_warnings() {
    for input in ["SRID=3857;POINT(1 2)\nPOINT(1 2)", "POINT(1 2)\nSRID=4326;POINT(1 2)"] {
        assert_last_has(&rewrite(input, Format::GeoJson, None).1, "have no CRS");
    }
    assert_last_has(&rewrite("LINESTRING M(0 0 1,1 1 NaN)", Format::Csv, None).1, "NaN");
}

#[test]
fn an_empty_geometry_keeps_its_z_and_m_in_another_format() {
    for text in ["POLYGON Z EMPTY", "MULTIPOLYGON M EMPTY", "POINT ZM EMPTY", "POLYGON EMPTY"] {
        assert_eq!(read(text), [text]);
    }
    for wkb in ["01EB03000000000000", "010300008000000000"] {
        assert_eq!(read(wkb), ["POLYGON Z EMPTY"]);
    }
}
