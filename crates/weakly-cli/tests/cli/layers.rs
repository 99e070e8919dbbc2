//! `check --require coverage`, `make-coverage` and `draw --require coverage`.

use std::fs;

use crate::{BOW_TIE, Desk};

const LOTS: &str = include_str!("../../../../testdata/recipes/lots.geojson");
const PAIR: &str = "POLYGON((0 0,4 0,4 4,0 4,0 0))\nPOLYGON((3 0,7 0,7 4,3 4,3 0))\n";

fn transcript(desk: &Desk, commands: &[&str]) -> String {
    commands.iter().map(|words| format!("$ {words}\n{}\n", desk.run(words))).collect()
}

#[test]
fn misfits_are_named_and_mended() {
    let desk = Desk::new();
    desk.write("lots.geojson", LOTS);
    insta::assert_snapshot!(transcript(
        &desk,
        &[
            "check --require coverage lots.geojson",
            "check --require coverage --json -q lots.geojson",
            "make-coverage lots.geojson -o fitted.geojson -v",
            "check --require coverage fitted.geojson",
            "check --require coverage --gap 1 fitted.geojson",
            "make-coverage lots.geojson -o closed.geojson --gap 1 --json",
            "check --require coverage --gap 1 closed.geojson",
            "check --gap 1 closed.geojson",
            "make-coverage lots.geojson --max-cuts 0",
        ]
    ));
}

#[test]
fn a_distance_that_is_wider_than_whole_features_in_degrees_gets_a_warning() {
    let (desk, ring) = (Desk::new(), "[[8,47],[8.01,47],[8.01,47.01],[8,47]]");
    let plot = format!(r#"{{"type":"Polygon","coordinates":[{ring}]}}"#);
    for (words, flag) in [
        ("make-coverage --gap 1 --snap 1e-9", "--gap"),
        ("make-valid --grid 1", "--grid"),
        ("make-valid --snap 1", "--snap"),
    ] {
        let warning =
            format!("{flag} is in the file's units, which are degrees: 1 is about 111000 m");
        assert!(desk.pipe(words, &plot).stderr.contains(&warning), "{words}");
    }
    let metres = plot.replace("47", "470");
    for (words, text) in [("--gap 0.001", &plot[..]), ("--gap 1", &metres), ("--gap 1", ring)] {
        let outcome = desk.pipe(&format!("make-coverage {words}"), text);
        assert!(outcome.code == 0 && !outcome.stderr.contains("units"), "{words} {text}");
    }
}

#[test]
fn each_rule_gives_the_overlap_to_its_own_claimant() {
    let (desk, nested) =
        (Desk::new(), "POLYGON((1 1,2 1,2 2,1 1))\nPOLYGON((0 0,9 0,9 9,0 9,0 0))\n");
    for (rule, is_emptied) in
        [("first", false), ("smallest", false), ("largest", true), ("longest-border", true)]
    {
        let outcome = desk.pipe(&format!("make-coverage --overlap {rule}"), nested);
        assert_eq!((outcome.code, outcome.stdout.lines().count()), (0, 2));
        assert_eq!(outcome.stdout.starts_with("POLYGON EMPTY"), is_emptied, "{rule}");
        assert_eq!(outcome.stderr.contains("#0: a polygon lost all its area, 0.5,"), is_emptied);
    }
}

#[test]
fn heights_collections_points_and_lines_are_carried_along() {
    let shapes = "\
POLYGON Z((0 0 0,4 0 4,4 4 8,0 4 4,0 0 0))
GEOMETRYCOLLECTION(POINT(1  1),POLYGON M((2 1 10,6 1 50,6 3 50,2 3 10,2 1 10)),POLYGON((5 1,8 1,8 3,5 3,5 1)))
LINESTRING(0  0, 9 9)
POLYGON Z((-1 -1 7,9 -1 7,9 9 7,-1 9 7,-1 -1 7))
";
    let desk = Desk::new();
    let once = desk.pipe("make-coverage --overlap first", shapes);
    assert_eq!(desk.pipe("make-coverage", &once.stdout).stdout, once.stdout);
    assert_eq!(desk.pipe("check --require coverage", &once.stdout).code, 0);
    insta::assert_snapshot!(once.to_string());
}

#[test]
fn a_map_s_flags_apply_to_the_fitted_layer() {
    let across =
        "POLYGON((170 0,-170 0,-170 4,170 4,170 0))\nPOLYGON((175 2,-175 2,-175 9,175 9,175 2))\n";
    let (desk, words) =
        (Desk::new(), "make-coverage --antimeridian --orient cw --multi --overlap first");
    let once = desk.pipe(words, across);
    assert_eq!(desk.pipe("check --require coverage", &once.stdout).code, 0);
    assert_eq!(desk.pipe(words, &once.stdout).stdout, once.stdout);
    insta::assert_snapshot!(once.to_string());
}

#[test]
fn every_format_is_fitted_in_place() {
    let desk = Desk::new();
    let samples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/formats");
    for sample in samples.read_dir().unwrap().map(Result::unwrap) {
        fs::write(desk.0.path().join(sample.file_name()), fs::read(sample.path()).unwrap())
            .unwrap();
    }
    let binary = ["gpkg", "parquet"]
        .into_iter()
        .filter(|_| cfg!(all(feature = "geopackage", feature = "geoparquet")));
    for extension in ["wkt.gz", "wkb", "hex", "geojson", "csv", "shp", "shp.zip", "gds"]
        .into_iter()
        .chain(binary)
    {
        let name = format!("shapes.{extension}");
        assert_eq!(desk.run(&format!("check --require coverage {name}")).code, 1, "{name}");
        assert_eq!(desk.run(&format!("make-coverage {name} -o {name}")).code, 0, "{name}");
        assert_eq!(desk.run(&format!("check --require coverage {name}")).code, 0, "{name}");
    }
}

#[test]
fn an_unreadable_feature_leaves_the_input_whole() {
    let (desk, text) = (Desk::new(), format!("{PAIR}POLYGON((0 0,x))\n"));
    desk.write("a.wkt", &text);
    let commands = [
        "make-coverage a.wkt -o a.wkt",
        "make-coverage a.wkt --overlap first",
        "check --require coverage a.wkt",
    ];
    insta::assert_snapshot!(transcript(&desk, &commands));
    assert_eq!(desk.read("a.wkt"), text);
}

#[test]
fn the_images_of_a_coco_file_are_layers() {
    let desk = Desk::new();
    let annotation =
        |image| format!(r#"{{"image_id":{image},"segmentation":[[0,0,4,0,0,4]]}}"#) + "\n";
    let apart = desk.pipe("check --require coverage", &[1, 2].map(annotation).concat());
    assert_eq!(apart.code, 0);
    assert!(apart.stderr.contains("each of its 2 layers is taken on its own: image 1, image 2"));
    let together = desk.pipe("check --require coverage", &[1, 2, 1].map(annotation).concat());
    assert!(together.stdout.contains("#0: does NOT fit: it overlaps #2"), "{together}");
}

#[test]
fn make_valid_says_once_that_it_moved_shared_vertices() {
    let desk = Desk::new();
    let notes = |flags: &str, text: &str| {
        desk.pipe(&format!("make-valid {flags}"), text).stderr.matches("make-coverage").count()
    };
    let shared = "POLYGON((0 0,4.2 0,0 4.2,0 0))\nPOLYGON((4.2 0,9 9,0 4.2,4.2 0))\n".repeat(3);
    assert_eq!(
        [notes("--grid 1", &shared), notes("--grid 0.1", &shared), notes("", &shared)],
        [1, 0, 0]
    );
    assert_eq!(notes("--grid 1", "POLYGON((0 0,4.2 0,0 4,0 0))\nPOLYGON((0 0,0 4,-4.2 0,0 0))"), 0);
    // Only the first has the two vertices that snap together.
    let hair = "POLYGON((0 0,4 0,4.01 0.01,0 4,0 0))\nPOLYGON((4 0,0 0,2 -4,4 0))\nPOLYGON((4.01 0.01,9 9,0 4,4.01 0.01))";
    assert_eq!(notes("--snap 0.1", hair), 1);
    let road = weakly_testkit::crowds::Crowd::of_kind("road", 400, 0.0, None).polygons;
    let road =
        crate::polygon_wkt(&Vec::from_iter(road.0[0].exterior().coords().map(|it| it.x_y())));
    assert_eq!([notes("", &road), notes("", &format!("{road}\n{PAIR}"))], [0, 1]);
}

#[test]
fn the_picture_marks_misfits_and_keeps_names_as_text() {
    let desk = Desk::new();
    desk.write("lots.geojson", &LOTS.replace("Lot 1", "<Lot&1>"));
    let outcome = desk.run("draw --require coverage lots.geojson -o -");
    assert!(outcome.stdout.contains("lots.geojson is not a coverage"), "{outcome}");
    assert!(outcome.stdout.contains("&lt;Lot&amp;1&gt;") && outcome.stdout.contains("overlap ("));
    assert!(desk.pipe("draw --require coverage -o -", BOW_TIE).stderr.contains("1 not valid"));
    assert_eq!(desk.pipe("draw --require coverage -o -", "POINT(1 1)").code, 2);
    assert_eq!(desk.pipe("draw --require coverage -o - --index 2", PAIR).code, 2);
}

#[test]
fn the_picture_of_a_large_layer_is_small() {
    let square = |number: i32| {
        let (x, y) = (f64::from(number % 200), f64::from(number / 200));
        let right = x + if number % 97 == 0 { 1.5 } else { 1.0 };
        crate::polygon_wkt(&[(x, y), (right, y), (right, y + 1.0), (x, y + 1.0)]) + "\n"
    };
    let outcome = Desk::new()
        .pipe("draw --require coverage -o -", &(0..40_000).map(square).collect::<String>());
    assert!((50_000..600_000).contains(&outcome.stdout.len()), "{}", outcome.stdout.len());
    assert!(outcome.stdout.contains("simplified"));
}
