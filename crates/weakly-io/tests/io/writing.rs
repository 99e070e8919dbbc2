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
fn wkt_keeps_its_text_on_one_line_a_feature() {
    let input = "point ( 1.50 2 )\nLINESTRING(0 0,\n  1 1)\nPOLYGON((x\nSRID=7;POINT(0 0)\nPOLYGON((0 0,4 0,0 3))";
    let expected =
        format!("point ( 1.50 2 )\nLINESTRING(0 0, 1 1)\nPOLYGON((x\nSRID=7;{NEW}\n{TRIANGLE}\n");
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
    let expected = format!(
        "{{\"type\":\"FeatureCollection\",\"name\":\"a\",\"features\":[\n{kept},\n{}{}{}\n{}\n",
        r#"{"type":"Feature","id":12345678901234567890,"bbox":[0,-1,9,0],"mine":[1E2],"#,
        r#""geometry":{"type":"MultiPolygon","coordinates":[[[[0,0],[9,0],[0,-1],[0,0]]]],"bbox":[0,-1,9,0],"theirs":1},"#,
        r#""properties":{"n":1.50}}"#,
        r#"],"bbox":[0,-1,9,3],"crs":{"type":"link"}}"#,
    );
    assert_eq!(rewrite(&input, Format::GeoJson, Some(1)), (expected, vec![]));

    let (lines, warnings) = rewrite(&input, Format::GeoJsonSeq, None);
    assert_eq!(lines.lines().map(parsed).collect::<Vec<_>>(), [parsed(kept), parsed(edited)]);
    assert!(
        warnings[0].contains("reference system") && warnings[1].contains("foreign members"),
        "{warnings:?}"
    );
}

#[test]
fn a_lone_object_stays_lone_and_a_sequence_becomes_features() {
    assert_eq!(rewrite(GEOMETRY, Format::GeoJson, None).0, format!("{GEOMETRY}\n"));
    let collection = parsed(&rewrite(format!("{GEOMETRY}\n{GEOMETRY}"), Format::GeoJson, None).0);
    assert_eq!(
        collection["features"][1],
        json!({"type": "Feature", "properties": {}, "geometry": parsed(GEOMETRY)})
    );
    assert_eq!(
        parsed(&rewrite("", Format::GeoJson, None).0),
        json!({"type": "FeatureCollection", "features": []})
    );
    let twice = format!(r#"{{"bbox":[0,0,1,1],"features":[]}} {{"features":[{GEOMETRY}]}}"#);
    assert_eq!(parsed(&rewrite(twice, Format::GeoJson, None).0).get("bbox"), None);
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
            && table.ends_with(" ;\"y\"\n"),
        "{table}"
    );
    assert_eq!(read(&table)[2], format!("SRID=4326;{NEW}"));
    assert_eq!(
        rewrite("a,wkt\n1,POINT(1 2)", Format::Csv, Some(0)).0,
        format!("a,wkt\n1,\"{NEW}\"\n")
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
        Encoder::new(&reader, reader.format())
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
