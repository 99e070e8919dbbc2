//! `weakly make-valid`, and `check --require valid`.

use super::{BOW_TIE, Desk, SPIKE, TRIANGLE};

const MIXED: &str = "\
POLYGON((0 0,4 0,0 4,0 0))
POLYGON((0 0,4 4,4 0,0 4,0 0))
POLYGON((1 1,2 1,1 2,1 1),(0 0,9 0,0 9,0 0))
POLYGON((0 0,4 0,2 0,0 0))
POLYGON((0 0,4 0,4 4,0 4))
POLYGON(EMPTY,(0 0,1 0,1 1,0 0))
POLYGON((170 0,-170 5,-175 10,175 10,-160 -5,170 0))
POLYGON((0 0,4 0,4 4,2 -1e-14,0 4,0 0))
LINESTRING(0 0,4 0,4 4,2 -1e-14,0 4)
MULTILINESTRING((1 1,1 1),(0 0,1 1))
LINEARRING(0 0,4 4,4 0,0 4,0 0)
GEOMETRYCOLLECTION(POINT(1 2),POLYGON((0 0,4 0,0 4,0 0)),POLYGON((0 0,7 0,4 0,0 4,0 0)))
";

#[test]
fn every_kind_of_flaw_is_reported_and_mended() {
    let desk = Desk::new();
    desk.write("mixed.wkt", MIXED);
    let runs = [
        "check mixed.wkt",
        "check --require valid mixed.wkt",
        "check --require valid --json -q mixed.wkt",
        "make-valid mixed.wkt",
        "make-valid mixed.wkt -o out.wkt --json -q",
    ];
    insta::assert_snapshot!(
        "make_valid",
        runs.map(|words| format!("$ {words}\n{}", desk.run(words))).concat()
    );
    assert_eq!(desk.run("check --require valid out.wkt").code, 0);
    assert_eq!(desk.run("make-valid out.wkt").stdout, desk.read("out.wkt"));
}

#[test]
fn new_vertices_get_z_and_m_from_along_their_edge() {
    let mended = Desk::new()
        .pipe("make-valid", "POLYGON ZM((0 0 0 10,4 4 8 50,4 0 8 50,0 4 0 10,0 0 0 10))");
    assert_eq!(
        mended.stdout,
        "MULTIPOLYGON ZM (((0 0 0 10,2 2 4 30,0 4 0 10,0 0 0 10)),((2 2 4 30,4 0 8 50,4 4 8 50,2 2 4 30)))"
    );
}

#[test]
fn a_grid_rounds_everything_and_says_what_it_empties() {
    let desk = Desk::new();
    let rounded = desk.pipe(
        "make-valid --grid 0.1",
        "POINT(0.26 0.34)\nLINESTRING(0 0,0.71 1)\nPOLYGON((0 0,0 1.04,1 0,0 0))",
    );
    assert_eq!(rounded.stdout, "POINT(0.3 0.3)\nLINESTRING(0 0,0.7 1)\nPOLYGON((0 0,0 1,1 0,0 0))");
    let emptied = desk.pipe("make-valid --grid 100", TRIANGLE);
    assert!(emptied.stderr.contains("--grid") && emptied.stderr.contains("1 emptied"), "{emptied}");
}

#[test]
fn a_feature_past_the_limit_is_copied_and_the_limit_is_named() {
    let outcome = Desk::new().pipe("make-valid --max-cuts 0", &format!("{BOW_TIE}\n{SPIKE}"));
    assert_eq!(
        (outcome.code, outcome.stdout.as_str()),
        (2, &*format!("{BOW_TIE}\nPOLYGON((0 0,4 0,4 4,0 4,0 0))"))
    );
    assert!(
        outcome.stderr.contains("--max-cuts") && outcome.stderr.contains("--snap"),
        "{outcome}"
    );
}

#[test]
fn the_advised_snap_is_more_than_the_gap_between_doubles() {
    let advice = Desk::new().pipe("check", "POLYGON((0 0,4000 0,4000 4,2 -1e-20,0 4,0 0))").stdout;
    assert!(
        advice.contains("only 1e-20 from a vertex") && advice.contains("--snap 1e-10`"),
        "{advice}"
    );
}

#[test]
fn a_snapped_line_keeps_its_heights() {
    let line = "MULTILINESTRING Z((0 0 1,0 0 1,4 0 5),(2 0.001 9,2 2 8))";
    assert_eq!(
        Desk::new().pipe("make-valid --snap 0.01", line).stdout,
        "MULTILINESTRING Z ((0 0 1,2 0.001 3,4 0 5),(2 0.001 9,2 2 8))"
    );
}

#[test]
fn an_island_in_a_hole_is_not_dropped_in_silence() {
    let (shell, hole) = ("(0 0,9 0,9 9,0 9,0 0)", "(1 1,8 1,8 8,1 8,1 1)");
    let warns = |words, last: &str| {
        Desk::new()
            .pipe(words, &format!("POLYGON({shell},{hole},{last})"))
            .stderr
            .contains("even-odd")
    };
    let (island, peninsula, overlapping) =
        ("(3 3,5 3,5 5,3 3)", "(1 1,5 3,5 5,1 1)", "(3 3,8.5 3,5 5,3 3)");
    assert_eq!(
        [island, peninsula, overlapping, hole].map(|last| warns("make-valid", last)),
        [true, true, false, false]
    );
    assert!(warns("repair", island) && !warns("make-valid --fill even-odd", island));
}

#[test]
fn split_calls_nothing_good_that_is_not_valid() {
    let desk = Desk::new();
    for invalid in
        ["LINEARRING(0 0,4 0,4 4,7 7,4 4,0 0)", "LINESTRING(1 1,1 1)", "POLYGON((0 0,4 0,0 4))"]
    {
        let split = desk.pipe("repair", invalid);
        assert!(split.code == 0 && split.stderr.contains("1 repaired"), "{split}");
        assert_eq!(desk.pipe("check --require valid", &split.stdout).code, 0, "{split}");
    }
}

#[test]
fn the_limit_on_cuts_may_have_an_exponent() {
    let code = |limit| Desk::new().pipe(&format!("make-valid --max-cuts {limit}"), BOW_TIE).code;
    assert_eq!(["1e8", "0e8", "1e-1"].map(code), [0, 2, 2]);
}

#[test]
fn a_crowd_is_mended_and_reported_with_its_distance() {
    let (desk, road) =
        (Desk::new(), weakly_testkit::crowds::Crowd::of_kind("road", 400, 0.0, None));
    let ring: Vec<_> = road.polygons.0[0].exterior().coords().map(|point| point.x_y()).collect();
    let outcome = desk.pipe("make-valid -o out.wkt --json", &super::polygon_wkt(&ring));
    assert!(outcome.code == 0 && outcome.stdout.contains(r#""snapped":2.11"#), "{outcome}");
    assert_eq!(desk.run("check --require valid out.wkt").code, 0);
}
