//! Files that are written back in their own format, whole or not at all.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::Desk;

pub const FILES: [&str; 9] =
    ["shp", "shp.zip", "gpkg", "parquet", "gds", "wkb", "hex", "json", "xy"];

impl Desk {
    pub fn with_samples() -> Self {
        let (desk, samples) =
            (Self::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/formats"));
        for sample in Path::new(samples).read_dir().unwrap().flatten() {
            fs::write(desk.0.path().join(sample.file_name()), fs::read(sample.path()).unwrap())
                .unwrap();
        }
        desk
    }

    pub fn contents(&self) -> BTreeMap<String, Vec<u8>> {
        let files = self.0.path().read_dir().unwrap().flatten();
        files
            .map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap()))
            .collect()
    }

    #[track_caller]
    pub fn succeed(&self, words: &str) -> String {
        let outcome = self.run(words);
        assert_eq!(outcome.code, 0, "{words}: {outcome}");
        outcome.stdout
    }
}

#[test]
fn each_format_comes_back_mended_beside_and_in_place() {
    let desk = Desk::with_samples();
    for ending in FILES {
        let verdict = if ending == "gds" { "weakly-simple" } else { "valid" };
        assert_eq!(desk.run(&format!("check --require {verdict} shapes.{ending}")).code, 1);
        for name in ["new", "shapes"] {
            desk.succeed(&format!("make-valid shapes.{ending} -o {name}.{ending}"));
            desk.succeed(&format!("check --require {verdict} {name}.{ending}"));
        }
        let text = |name| desk.succeed(&format!("make-valid {name}.{ending} --to csv"));
        assert_eq!(text("new"), text("shapes"));
        assert!(text("new").contains("32 2") || ending == "gds", "{}", text("new"));
    }
    let once = desk.contents();
    for ending in FILES {
        for name in ["shapes", "again"] {
            desk.succeed(&format!("make-valid shapes.{ending} -o {name}.{ending}"));
            let bytes = fs::read(desk.path(&format!("{name}.{ending}"))).unwrap();
            assert!(bytes == once[&format!("shapes.{ending}")], "{name}.{ending}");
        }
    }
    let twice = desk.contents();
    assert!(once.iter().all(|(name, bytes)| twice[name] == *bytes));
}

/// The limit on a file's size stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_failure_in_the_middle_leaves_every_file_as_it_was() {
    let desk = Desk::with_samples();
    desk.write("shapes.qix", "an index");
    desk.write("shapes.coco", r#"{"annotations":[{"segmentation":[[0,0,4,4,4,0,0,4]]}]}"#);
    let before = desk.contents();
    for ending in FILES.into_iter().chain(["coco"]) {
        for name in ["new", "shapes"] {
            let mut failures = 0;
            // In blocks of 512 bytes. With none, a file can still be made.
            for blocks in [0, 1, 2, 8, 16] {
                let script = format!(
                    "trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" make-valid shapes.{ending} -o {name}.{ending}"
                );
                let mut shell = std::process::Command::new("sh");
                let done = shell
                    .args(["-c", &script, env!("CARGO_BIN_EXE_weakly")])
                    .current_dir(desk.0.path())
                    .output()
                    .unwrap();
                if done.status.success() {
                    desk.contents()
                        .keys()
                        .for_each(|name| fs::remove_file(desk.path(name)).unwrap());
                    before
                        .iter()
                        .for_each(|(name, bytes)| fs::write(desk.path(name), bytes).unwrap());
                    break;
                }
                // This limit also keeps SQLite from rolling back, which the next program to open the file then does.
                if desk.path("shapes.gpkg-journal").exists() {
                    assert!(desk.run("check shapes.gpkg").stderr.contains("was cut off"));
                    let next = rusqlite::Connection::open(desk.path("shapes.gpkg")).unwrap();
                    next.execute_batch("PRAGMA quick_check").unwrap();
                }
                assert!(
                    done.status.code() == Some(2) && desk.contents() == before,
                    "{script}: {done:?}"
                );
                failures += 1;
            }
            assert!(failures > 0, "{ending}");
        }
    }
}

#[test]
fn input_that_ends_too_early_replaces_nothing() {
    let desk = Desk::with_samples();
    for ending in ["shp", "shp.zip", "gpkg", "parquet", "gds", "wkb"] {
        let name = format!("shapes.{ending}");
        let whole = fs::read(desk.path(&name)).unwrap();
        fs::write(desk.path(&name), &whole[..whole.len() - 30]).unwrap();
        let before = desk.contents();
        assert_eq!(desk.run(&format!("make-valid {name} -o {name}")).code, 2);
        assert!(desk.contents() == before, "{name}");
    }
}

#[test]
fn a_geopackage_that_another_program_writes_to_is_refused() {
    for journal in ["DELETE", "WAL"] {
        let desk = Desk::with_samples();
        fs::copy(desk.path("shapes.gpkg"), desk.path("idle.gpkg")).unwrap();
        let other = rusqlite::Connection::open(desk.path("shapes.gpkg")).unwrap();
        other
            .execute_batch(&format!(
                "PRAGMA journal_mode = {journal}; BEGIN IMMEDIATE; CREATE TABLE theirs(a)"
            ))
            .unwrap();
        for files in
            ["shapes.gpkg -o shapes.gpkg", "shapes.gpkg -o new.gpkg", "idle.gpkg -o shapes.gpkg"]
        {
            let outcome = desk.run(&format!("make-valid {files}"));
            assert!(outcome.code == 2 && outcome.stderr.contains("another program"), "{outcome}");
        }
        other.execute_batch("COMMIT").unwrap();
        desk.succeed("make-valid shapes.gpkg -o shapes.gpkg");
        let query = "SELECT geometry_type_name FROM gpkg_geometry_columns LEFT JOIN theirs";
        assert_eq!(other.query_row(query, [], |row| row.get::<_, String>(0)).unwrap(), "GEOMETRY");
    }
}

#[test]
fn a_shapefile_takes_its_other_files_along() {
    let desk = Desk::with_samples();
    for name in ["shapes.qix", "shapes.shp.xml", "new.shp", "new.prj", "new.sbn", "new.qml"] {
        desk.write(name, name);
    }
    desk.succeed("make-valid shapes.shp -o new.shp");
    let files = desk.contents();
    let new: Vec<_> = files.keys().filter_map(|name| name.strip_prefix("new.")).collect();
    assert_eq!(new, ["cpg", "dbf", "qml", "shp", "shp.xml", "shx"]);
    assert!(files["new.dbf"] == files["shapes.dbf"] && files.contains_key("shapes.qix"));
    for (words, part) in [
        ("shapes.shp -o shapes.SHP", "share files"),
        ("shapes.shp -o new.SHP", "share files"),
        ("shapes.shp", "several files"),
        ("shapes.shp -o new.gpkg", "ogr2ogr out.gpkg FILE"),
    ] {
        let outcome = desk.run(&format!("make-valid {words}"));
        assert!(
            outcome.code == 2 && outcome.stderr.contains(part) && desk.contents() == files,
            "{outcome}"
        );
    }
}

#[test]
fn gdsii_keeps_what_it_cannot_store() {
    let desk = Desk::with_samples();
    let perturb = "repair shapes.gds --method perturb -o new.gds --json";
    let outcome = desk.run(perturb);
    assert!(
        outcome.code == 1 && outcome.stdout.matches("cannot-be-stored").count() == 2,
        "{outcome}"
    );
    assert!(desk.contents()["new.gds"] == desk.contents()["shapes.gds"]);
    assert_eq!(desk.run("make-valid shapes.gds --grid 0.3 -o new.gds").code, 2);
    // Split leaves the keyhole, which the format needs.
    assert_eq!(
        desk.run("repair shapes.gds -o new.gds --json").stdout.matches("unchanged").count(),
        2
    );
}

#[test]
fn lists_and_annotations_keep_their_notation() {
    let cases = [
        "pts = [(0, 0), (4, 4), (4, 0), (0, 4)]  # 1 bow-tie",
        "array([[[0, 0]], [[4, 0]], [[9, 9]], [[4, 0]], [[0, 4]]], dtype=int32)",
        "array([[0, 0], [3, 3], [3, 0], [0, 3]], dtype=int32)",
        "{{0.0f, 0.0f}, {4.0f, 0.0f}, {9.0f, 9.0f}, {4.0f, 0.0f}, {0.0f, 4.5f}}",
        "0,0 4,0 9,9 4,0 0,4 0,0",
        r#"[{"lat":0,"lng":0},{"lat":0,"lng":4},{"lat":9,"lng":9},{"lat":0,"lng":4},{"lat":5,"lng":0}]"#,
        r#"[{"x":0,"y":0,"n":"A"},{"x":4,"y":0,"n":"B"},{"x":9,"y":9,"n":"C"},{"x":4,"y":0,"n":"D"},{"x":0,"y":4,"n":"E"}]"#,
        r#"<polygon id="a" fill="red" points="0,0 3,3 3,0 0,2"/>"#,
        "[[[0,0],[4,0],[9,9],[4,0],[0,4],[0,0]]]",
        "Survey\r\n0;0\r\n3;3 # a peg\r\n3;0\r\n0;3,0\r\n",
        r#"{"id": 1, "segmentation": [[0,0,9,0,9,9,0,9], [5,-1,10,-1,10,1,5,1]], "area": 3}"#,
        r#"{"id": 2, "segmentation": [[0,0,9,0,9,9,0,9,0,0,3,3,3,6,6,3,3,3]]}"#,
        "01030000000100000003000000000000000000000000000000000000000000000000000000000000000000f03f00000000000000000000000000000000",
    ];
    let desk = Desk::new();
    insta::assert_snapshot!(
        cases
            .map(|case| format!("{case}\n{}", desk.pipe("make-valid", case)))
            .join("\n")
            .replace('\r', "<CR>")
    );
}

#[test]
fn an_emptied_shape_keeps_its_z_and_m() {
    let (desk, flat) = (Desk::new(), "((0 0 5,1 1 5,2 2 5,0 0 5))");
    let collection =
        |first: &str| format!("GEOMETRYCOLLECTION Z (POLYGON Z {first},POINT Z (1 2 3))");
    for (old, new) in [
        (format!("POLYGON Z {flat}"), "POLYGON Z EMPTY".to_owned()),
        (format!("MULTIPOLYGON M ({flat})"), "MULTIPOLYGON M EMPTY".to_owned()),
        (collection(flat), collection("EMPTY")),
    ] {
        for words in ["make-valid", "make-valid --to tsv"] {
            assert_eq!(desk.pipe(words, &old).stdout.lines().last(), Some(&*new));
        }
    }
}

#[test]
fn a_format_that_is_asked_for_is_all_that_the_output_holds() {
    let coco = r#"{"annotations":[{"id":1,"segmentation":[[0,0,4,0,0,3]]}]}"#;
    let point = r#"{"type":"Point","coordinates":[1,2]}"#;
    let (sequence, cut, nested) =
        (format!("{point}\n{point}"), format!("{point},"), format!(r#"{{"at":{point}}}"#));
    let (sql, collection) =
        ("SELECT ST_GeomFromText('POINT(1 2)', 4326);", r#"{"type":"FeatureCollection""#);
    let desk = Desk::new();
    for (input, text, output, start) in [
        ("a.json", coco, "b.geojson", collection),
        ("a.geojson", coco, "b.geojson", collection),
        ("a.json", coco, "b.json", coco),
        ("a.geojson", coco, "a.geojson", coco),
        ("a.json", "[[0,0],[4,0],[0,3]]", "b.GeoJSON", collection),
        ("a.json", &sequence, "b.geojson", collection),
        ("a.geojson", &sequence, "b.json", &sequence),
        ("a.txt", &cut, "b.geojsonl", &format!("{point}\n")),
        ("a.json", &nested, "b.geojson", collection),
        ("a.json", &nested, "b.json", &nested),
        ("a.sql", sql, "b.wkt", "POINT(1 2)\n"),
        ("a.sql", sql, "b.sql", sql),
        ("a.txt", "# mine\npoint (1 2)", "b.wkt", "# mine\npoint (1 2)"),
    ] {
        desk.write(input, text);
        desk.succeed(&format!("make-valid {input} -o {output}"));
        assert!(desk.read(output).starts_with(start), "{input} {output}: {}", desk.read(output));
    }
    let outcome = desk.pipe("make-valid --to wkt", sql);
    assert!(outcome.stdout == "POINT(1 2)\n" && outcome.stderr.contains("SRID"), "{outcome}");
}

#[test]
fn what_the_next_reader_relies_on_is_kept_or_warned_of() {
    let desk = Desk::new();
    for (flags, old, new, warning) in [
        (
            "",
            "ST_PolygonFromText('POLYGON((0 0,4 4,4 0,0 4,0 0))')",
            "ST_PolygonFromText('MULTI",
            "the SQL",
        ),
        ("", "5\n0 0\n4 0\n9 9\n4 0\n0 4\n", "3\n0 0\n4 0\n0 4\n", "skipped"),
        ("", "Polygon([(0,0),(4,4),(4,0),(0,4)])", "Polygon([[[(0,0),", "the nesting"),
        ("", "((0,0),(4,4),(4,0),(0,4))", "((((0,0),(2,2),(0,4)),),(((2,2),", ""),
        ("", "[[[0,0],[4,4],[4,0],[0,4]]]", "[[[[0,0],[2,2],[0,4]]],[[[2,2],[4,0],[4,4]]]]", ""),
        ("", "[[[0,0],[4,4],[4,0],[0,4]],[[7,0],[8,0],[7,1]]]", "[[[0,0],[2,2],[0,4]],[[2,2],", ""),
        ("", "[[[[0,0],[4,0],[9,9],[4,0],[0,4]]]]", "[[[[0,0],[4,0],[0,4]]]]", ""),
        ("--points columns", "[[0,4,9,4,0],[0,0,9,0,4]]", "[[0,4,0,0],[0,0,4,0]]", ""),
        (
            "",
            "p <- matrix(c(0,4,9,4,0, 0,0,9,0,4), 5, 2)",
            "p <- cbind(c(0, 4, 0), c(0, 0, 4))",
            "",
        ),
        (
            "",
            "rbind(c(0,0),c(4,4),c(4,0),c(0,4))",
            "list(list(rbind(c(0, 0), c(2, 2), c(0, 4))), list(",
            "",
        ),
    ] {
        let outcome = desk.pipe(&format!("make-valid {flags}"), old);
        assert!(outcome.stdout.starts_with(new) && outcome.stderr.contains(warning), "{outcome}");
        assert_eq!(outcome.stderr.contains("warning"), !warning.is_empty(), "{outcome}");
    }
}
