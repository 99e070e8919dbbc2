//! GeoJSON and bare arrays.

use weakly_io::Value;

use crate::*;

pub const GEOMETRY: &str = r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3],[0,0]]]}"#;

fn feature() -> String {
    format!(
        r#"{{"type":"Feature","properties":{{"a":"}}\"[","features":[]}},"geometry":{GEOMETRY}}}"#
    )
}

#[test]
fn every_container_is_recognised() {
    let f = feature();
    let sorted = r#"{"geometry":{"coordinates":[[["0",0],[4e0,0], [0,3],[0,0]]],"type":"polygon"},"type":"Feature"}"#;
    for (text, format, count) in [
        (GEOMETRY.replace(',', ",\n"), Format::GeoJson, 1),
        (sorted.to_owned(), Format::GeoJson, 1),
        (
            format!(
                r#"{{"bbox":[0,0,4,3],"x":{{"features":[1]}},"features" : [{f},{f}],"type":"FeatureCollection"}}"#
            ),
            Format::GeoJson,
            2,
        ),
        (r#"{"type":"FeatureCollection","features":[]}"#.to_owned(), Format::GeoJson, 0),
        (format!("[{f},{GEOMETRY}]"), Format::GeoJson, 2),
        (format!("// note\n{f}\r\n\r\n{GEOMETRY}\r\n"), Format::GeoJsonSeq, 2),
        (format!("\u{1e}{}\n", GEOMETRY.replace(',', ",\n")), Format::GeoJsonSeq, 1),
        ("[[0,0],[4,0],[0,3]]\n[[[0,0],[4,0],[0,3]]]".to_owned(), Format::JsonPoints, 2),
        (r#"[{"x":0,"y":0},{"y":0,"x":4},{"lng":0,"lat":3}]"#.to_owned(), Format::JsonPoints, 1),
    ] {
        assert_eq!(
            (open(&text).format(), read(&text)),
            (format, vec![TRIANGLE.to_owned(); count]),
            "{text}"
        );
    }
}

#[test]
fn ids_names_and_attributes_keep_their_spelling() {
    let feature = only_feature(
        r#"{"type":"Feature","geometry":null,"id":12345678901234567890,
            "properties":{"title":"t","NAME":"\ud83d\ude00\n","n":1.50,"o":{"a":[true,
            null]}}}"#,
    );
    assert_eq!(
        (feature.id().unwrap().to_json(), feature.name()),
        ("12345678901234567890".into(), Some("😀\n"))
    );
    assert_eq!(
        feature.attributes()[2..],
        [
            ("n".into(), Value::Number("1.50".into())),
            ("o".into(), Value::Json(r#"{"a":[true,null]}"#.into()))
        ]
    );
    assert!(feature.geometry().is_none());
}

#[test]
fn positions_may_differ_in_length() {
    assert_eq!(
        read(r#"{"type":"LineString","coordinates":[[0,0],[1,1,2,3]]}"#),
        ["LINESTRING ZM (0 0 NaN NaN,1 1 2 3)"]
    );
}

#[test]
fn a_bad_feature_spoils_only_itself() {
    let bad = r#"{"type":"LineString","coordinates":[[0,0],[NaN,1]]}"#;
    let found = read(format!("{{\"features\":[\n{GEOMETRY},\n{bad},null,{GEOMETRY}]}}"));
    let errors = [
        "error: line 3, column 44: expected a finite number, found `NaN`",
        "error: line 3, column 53: expected a feature, found `null`",
    ];
    assert_eq!(found, [TRIANGLE, errors[0], errors[1], TRIANGLE]);

    for cut in 1..GEOMETRY.len() {
        let cut = &GEOMETRY[..cut];
        let found = read(format!("{cut}\n{GEOMETRY}\n{cut}\n{GEOMETRY}\n"));
        assert_eq!(
            found.iter().map(|outcome| outcome == TRIANGLE).collect::<Vec<_>>(),
            [false, true, false, true],
            "{found:?}"
        );
    }
}

#[test]
fn every_truncation_of_a_collection_is_an_error() {
    let text =
        format!(r#"{{"type":"FeatureCollection","features":[{0},{0}],"name":"n"}}"#, feature());
    for length in 1..text.len() {
        assert_last_has(&read(&text[..length]), ": line 1, column");
    }
}

#[test]
fn doubtful_documents_are_refused() {
    assert_last_has(
        &read(r#"{"type":"Point","coordinates":[1,2],"coordinates":[3,4]}"#),
        "appears twice",
    );
    assert_last_has(
        &read(format!(r#"{{"features":[],"features":[{GEOMETRY}]}}"#)),
        "appears twice",
    );
    assert_last_has(&read(r#"{"type":"Topology","arcs":[]}"#), "TopoJSON");
    assert_last_has(
        &read(format!(r#"{{"type":"Feature","properties":{}"#, "[".repeat(100_000))),
        "64 levels",
    );
    assert_last_has(
        &read(r#"{"type":"GeometryCollection","geometries":["#.repeat(10_000)),
        "64 levels",
    );
}

#[test]
fn features_cut_from_a_list_may_keep_their_commas() {
    let feature = format!("{{\n  \"type\": \"Feature\",\n  \"geometry\": {GEOMETRY}\n}}");
    for one in [GEOMETRY, &feature, &feature.replace('"', "'")] {
        for (text, count) in [("@,\n", 1), ("  @ ,", 1), ("@,\n@,\n@", 3), ("@, @,", 2)] {
            assert_eq!(read(text.replace('@', one)), vec![TRIANGLE; count], "{text} {one}");
        }
    }
    assert_last_has(&read(format!("{GEOMETRY},,")), "found `,`");
}
