use insta::assert_snapshot;
use serde_json::Value;

use crate::Desk;

const TRAMS: &str = include_str!("../../../../testdata/recipes/trams.wkt");

fn records(flags: &str, input: &str) -> Vec<Value> {
    let outcome = Desk::new().pipe(&format!("check --json {flags}"), input);
    outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn nets_get_the_verdicts_of_a_sat_solver_with_their_proofs() {
    let rows = include_str!("../../../../testdata/nets.tsv").lines().skip(1);
    let (expected, shapes): (Vec<_>, Vec<_>) = rows.filter_map(|row| row.split_once('\t')).unzip();
    let records = records("--network --explain --witness", &shapes.join("\n"));
    assert_eq!(
        records.iter().map(|record| record["verdict"].as_str().unwrap()).collect::<Vec<_>>(),
        expected
    );
    for record in records {
        assert!(record["witness"].is_array() || record["reason"]["minimal"] == true, "{record}");
    }
}

#[test]
fn only_ends_of_one_multi_line_are_joined() {
    let (west_east, north_south) = ("(-1 0,0 0),(0 0,1 0)", "(0 1,0 0),(-0 0,0 -1)");
    let both = |a: &str, b: &str| {
        format!("GEOMETRYCOLLECTION(MULTILINESTRING({a}),GEOMETRYCOLLECTION(MULTILINESTRING({b})))")
    };
    for (shape, plain, joined) in [
        (format!("MULTILINESTRING({west_east},EMPTY,{north_south})"), "weakly-simple", "simple"),
        (
            format!("MULTILINESTRING({west_east},{north_south},(0 0,0 0))"),
            "weakly-simple",
            "weakly-simple",
        ),
        (both(west_east, north_south), "weakly-simple", "not-weakly-simple"),
        // An end on the middle of a line only touches it.
        ("MULTILINESTRING((-1 0,0 0,1 0),(0 1,0 0))".to_owned(), "weakly-simple", "weakly-simple"),
        ("MULTILINESTRING((0 0,1 0,0 1,0 0),(0 0,-1 0))".to_owned(), "weakly-simple", "simple"),
        ("POLYGON((0 0,1 0,0 1,0 0))".to_owned(), "simple", "simple"),
    ] {
        let verdicts = ["", "--network"].map(|flags| records(flags, &shape)[0]["verdict"].clone());
        assert_eq!(verdicts, [plain, joined], "{shape}");
    }
}

#[test]
fn lines_in_separate_features_get_a_warning() {
    let outcome = Desk::new().pipe("check --network", "LINESTRING(0 0,1 0)\nLINESTRING(1 0,2 0)");
    assert!(outcome.stderr.contains("2 features are single lines"), "{outcome}");
}

#[test]
fn joins_in_graph_documents() {
    let documents = [
        r#"{"nodes":["x","a"],"closed":false,"joins":["p",null]},{"nodes":["b","x"],"closed":false,"joins":[7,"p"]}"#,
        r#"{"nodes":["x","a"],"closed":false,"joins":["p","q"]},{"nodes":["x","a"],"closed":false,"joins":["p","q"]}"#,
        r#"{"nodes":["x","a"],"joins":null},{"nodes":["x","b"],"joins":[null,null]}"#,
        r#"{"nodes":["x","a"],"closed":false,"joins":["p",null]},{"nodes":["x","b"],"closed":false,"joins":[null,"p"]}"#,
        r#"{"nodes":["x","a"],"closed":false,"joins":["p","p"]}"#,
        r#"{"nodes":["x","a"]},{"nodes":["x","a"],"joins":["p",null]}"#,
        r#"{"nodes":["x"],"closed":false,"joins":["p",null]}"#,
        r#"{"nodes":["x","a"],"closed":false,"joins":["p"]}"#,
        r#"{"nodes":["x","a"],"closed":false,"joins":"p"}"#,
        r#"{"nodes":["x","a"],"closed":false,"joins":[true,"p"]}"#,
    ]
    .map(|walks| format!(r#"{{"neighbors":{{"x":["a","b"],"a":["x"],"b":["x"]}},"walks":[{walks}]}}"#));
    assert_snapshot!(Desk::new().pipe("check --json", &documents.join("\n")));
}

#[test]
fn pictures_show_lanes_and_junctions() {
    let drawn = |shape: &str| Desk::new().pipe("draw --network -o -", shape).stdout;
    assert_snapshot!("trams", drawn(TRAMS));
    assert_snapshot!(
        "trams_that_cross",
        drawn(&TRAMS.replacen("(9 4,13 4)", "(9 4,13 4),(9 4,12 1)", 1))
    );
}

#[test]
fn a_large_network_shows_its_junction_in_an_inset() {
    let road = |xs: std::ops::RangeInclusive<i32>| {
        xs.map(|x| format!("{x} {}", x * x % 5)).collect::<Vec<_>>().join(",")
    };
    let (west, east, all) = (road(0..=150), road(150..=300), road(0..=300));
    let shape = format!("MULTILINESTRING(({west}),({east}),(150 0,150 60),({all},300 -9))");
    let shape = shape.replacen("(0 0,", "(0 9,0 0,", 1);
    let picture = Desk::new().pipe("draw --network -o -", &shape).stdout;
    // One in the legend, and one in an inset.
    assert_eq!(picture.matches(r##"<circle fill="#fff""##).count(), 2, "{picture}");
}
