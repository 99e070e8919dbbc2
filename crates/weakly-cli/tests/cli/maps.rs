//! Direction, one type, and the antimeridian.

use super::{Desk, TRIANGLE};

/// It crosses itself in the plane.
const FOOTPRINT: &str = "POLYGON((170 0,-170 5,-175 10,175 10,-160 -5,170 0))";

fn assert_mends(flags: &str, cases: &[(&str, &str)]) {
    for (given, wanted) in cases {
        let outcome = Desk::new().pipe(&format!("make-valid {flags}"), given);
        assert_eq!((outcome.code, outcome.stdout.trim()), (0, *wanted), "{outcome}");
    }
}

#[test]
fn only_what_is_rebuilt_takes_the_direction_of_the_whole() {
    assert_mends(
        "",
        &[
            (
                "MULTIPOLYGON(((0 0,0 9,9 0,12 0,0 0)),((20 0,21 0,20 1,20 0)))",
                "MULTIPOLYGON(((0 0,0 9,9 0,0 0)),((20 0,21 0,20 1,20 0)))",
            ),
            (
                "POLYGON Z((0 0 1,0 9 2,9 0 3,12 0 4,0 0 1))",
                "POLYGON Z ((0 0 1,0 9 2,9 0 3,0 0 1))",
            ),
            (
                "GEOMETRYCOLLECTION(POLYGON((0 0,0 9,9 0,12 0,0 0)),POLYGON((0 0,12 0,9 0,0 9,0 0)))",
                "GEOMETRYCOLLECTION(POLYGON((0 0,0 9,9 0,0 0)),POLYGON((0 0,9 0,0 9,0 0)))",
            ),
        ],
    );
}

#[test]
fn a_direction_that_is_asked_for_is_written() {
    assert_mends(
        "--orient cw",
        &[
            ("M0 0 L4 0 L0 4 Z", "M0 0 L0 4 L4 0 Z"),
            (
                "[[[1,1],[1,2],[2,1]],[[0,0],[9,0],[0,9]]]",
                "[[[0,0],[0,9],[9,0]],[[1,1],[2,1],[1,2]]]",
            ),
        ],
    );
    let converted = Desk::new().pipe("make-valid --orient cw --to geojson", TRIANGLE).stdout;
    assert!(converted.contains("[[[0,0],[0,4],[4,0],[0,0]]]"), "{converted}");
}

#[test]
fn multi_promotes_lines_only_if_they_may_be_cut() {
    assert_mends(
        "--multi",
        &[
            (TRIANGLE, "MULTIPOLYGON(((0 0,4 0,0 4,0 0)))"),
            ("POLYGON EMPTY", "MULTIPOLYGON EMPTY"),
            ("POLYGON((0 0,1 1,0 0))", "MULTIPOLYGON EMPTY"),
            ("LINESTRING(0 0,1 1)", "LINESTRING(0 0,1 1)"),
        ],
    );
    assert_mends(
        "--multi --antimeridian",
        &[("LINESTRING(0 0,1 1)", "MULTILINESTRING((0 0,1 1))")],
    );
}

#[test]
fn every_type_is_cut_with_its_heights() {
    let band = "POLYGON((-180 40,180 40,180 50,-180 50,-180 40))";
    assert_mends(
        "--antimeridian",
        &[
            (
                "POLYGON ZM((170 0 0 1,-170 0 2 3,-170 10 4 5,170 10 6 7,170 0 0 1))",
                "MULTIPOLYGON ZM (((-180 0 1 2,-170 0 2 3,-170 10 4 5,-180 10 5 6,-180 0 1 2)),((170 0 0 1,180 0 1 2,180 10 5 6,170 10 6 7,170 0 0 1)))",
            ),
            (
                "LINESTRING Z(170 -10 0,190 10 8)",
                "MULTILINESTRING Z ((170 -10 0,180 0 4),(-180 0 4,-170 10 8))",
            ),
            ("LINESTRING(180 0,-170 10)", "LINESTRING(-180 0,-170 10)"),
            ("LINESTRING(-180 0,180 0)", "LINESTRING(-180 0,180 0)"),
            (
                "GEOMETRYCOLLECTION(POINT(190 1),POINT(-550 2))",
                "GEOMETRYCOLLECTION(POINT(-170 1),POINT(170 2))",
            ),
            (band, band),
            (
                "POLYGON((0 40,360 40,360 50,0 50,0 40))",
                "POLYGON((-180 40,-120 40,0 40,120 40,180 40,180 50,120 50,0 50,-120 50,-180 50,-180 40))",
            ),
        ],
    );
}

#[test]
fn what_is_left_of_a_whole_parallel_is_not_cut_by_a_second_run() {
    let notched =
        "POLYGON((-180 40,180 40,180 50,-180 50,-180 40),(100 30,110 30,110 45,100 45,100 30))";
    let first = Desk::new().pipe("make-valid --antimeridian", notched).stdout;
    assert!(first.contains("-180 40,0 40,100 40"), "{first}");
    assert_mends("--antimeridian", &[(&first, &first)]);
}

#[test]
fn wide_edges_get_vertices() {
    assert_mends(
        "--wide",
        &[
            (
                "POLYGON((-100 0,120 10,120 30,-100 0))",
                "POLYGON((-100 0,10 5,120 10,120 30,10 15,-100 0))",
            ),
            ("LINESTRING M(180 0 0,-180 0 3)", "LINESTRING M (180 0 0,60 0 1,-60 0 2,-180 0 3)"),
        ],
    );
}

#[test]
fn what_cannot_be_degrees_is_an_error() {
    for (flag, given, words) in [
        ("--antimeridian", "POLYGON((0 0,4 0,0 91,0 0))", "(0.0, 91.0) is out of range"),
        ("--wide", "LINESTRING(0 0,1e300 0)", "out of range"),
        ("--antimeridian", "SRID=3857;POLYGON((0 0,4 0,0 4,0 0))", "projected"),
        ("--antimeridian --wide", TRIANGLE, "cannot be used with"),
    ] {
        let outcome = Desk::new().pipe(&format!("make-valid {flag}"), given);
        assert!(outcome.code == 2 && outcome.stderr.contains(words), "{outcome}");
    }
}

#[test]
fn with_neither_flag_every_message_names_both() {
    for words in ["check", "check --require valid", "make-valid", "repair"] {
        let names_both = |given: &str| {
            let said = Desk::new().pipe(words, given).to_string();
            said.contains("--antimeridian") && said.contains("--wide")
        };
        assert!(
            names_both(FOOTPRINT) && !names_both(&format!("SRID=32633;{FOOTPRINT}")),
            "{words}"
        );
    }
}

#[test]
fn a_valid_shape_with_two_readings_is_not_passed_in_silence() {
    let strip = "POLYGON((179 0,179 1,-179 1,-179 0,179 0))";
    let outcome = Desk::new().pipe("make-valid", strip);
    assert!(outcome.stdout == strip && outcome.stderr.contains("--wide"), "{outcome}");
}

#[test]
fn a_file_in_degrees_is_not_replaced_by_a_planar_repair() {
    let desk = Desk::new();
    let run = |text: &str, flags: &str| {
        desk.write("a.wkt", text);
        let outcome = desk.run(&format!("make-valid a.wkt -o a.wkt -q {flags}"));
        (outcome.code, desk.read("a.wkt") == text, outcome.stderr.contains("--wide"))
    };
    assert_eq!(run(FOOTPRINT, ""), (2, true, true));
    assert_eq!(run(FOOTPRINT, "--json"), (2, true, true));
    assert_eq!(run(FOOTPRINT, "--antimeridian"), (0, false, false));
    assert_eq!(run(FOOTPRINT, "--wide"), (0, false, false));
    assert_eq!(run(&format!("{FOOTPRINT}\nLINESTRING(0 0,0 500)"), ""), (0, false, false));
    assert_eq!(run(&format!("SRID=27700;{FOOTPRINT}"), ""), (0, false, false));
}

const UNTIDY: &str = r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,4],[0,0]]]}
{"type":"Polygon","coordinates":[[[0,0],[0,4],[0,4],[4,0],[0,0]]]}
{"type":"Polygon","coordinates":[[[0,0],[4,0],[9,0.0000003],[4,0.0000003],[0,4],[0,0]]]}
{"type":"LineString","coordinates":[[0,0],[170,0],[190,0]]}
{"type":"Polygon","crs":{"type":"name","properties":{"name":"EPSG:3857"}},"coordinates":[[[-99,0],[99,0],[0,4],[-99,0]]]}
"#;

#[test]
fn notes_in_words_and_in_json() {
    let runs = ["check --lint", "check --lint --json -q"];
    insta::assert_snapshot!(
        "notes",
        runs.map(|words| Desk::new().pipe(words, UNTIDY).to_string()).concat()
    );
}

#[test]
fn the_flags_of_a_note_clear_it() {
    let desk = Desk::new();
    let notes = |text: &str| {
        let record = desk.pipe("check --lint --json", text).stdout;
        serde_json::from_str::<serde_json::Value>(&record).unwrap()["notes"]
            .as_array()
            .unwrap()
            .clone()
    };
    let against_each_other = [
        "POLYGON((0 0,0 9,9 0,0 0),(1 1,1 2,2 1,1 1))",
        "GEOMETRYCOLLECTION(LINESTRING(0 0,1 1),POLYGON((0 0,9 0,0 9,0 0)),POLYGON((0 0,0 1,1 0,0 0)))",
    ];
    let mut cleared = 0;
    for given in UNTIDY.lines().chain(against_each_other) {
        for note in notes(given) {
            let fix = note["fix"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
            let new = desk
                .pipe(&format!("make-valid {}", fix.collect::<Vec<_>>().join(" ")), given)
                .stdout;
            assert!(notes(&new).iter().all(|left| left["kind"] != note["kind"]), "{given}");
            cleared += 1;
        }
    }
    assert_eq!(cleared, 6);
}
