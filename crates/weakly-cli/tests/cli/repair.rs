use insta::assert_snapshot;

use crate::{BOW_TIE, Desk, SPIKE, TRIANGLE};

#[test]
fn the_example_is_repaired_in_place() {
    let desk = Desk::new();
    assert_snapshot!(desk.run("repair shapes.geojson -o shapes.geojson --json"));
    assert_snapshot!(desk.read("shapes.geojson"));
    assert_snapshot!(desk.run("repair shapes.geojson --to csv -v"));
    assert_eq!(
        std::fs::read_dir(desk.path("")).unwrap().count(),
        1,
        "no temporary file stays behind"
    );
}

#[test]
fn everything_but_the_geometry_is_kept() {
    let collection = r#"{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3857"}},"features":[
{"type":"Feature","id":"a","extra":[1.50],"properties":{"big":12345678901234567890123},"geometry":{"type":"Polygon","coordinates":[[[0.1,0,1],[0,4,2],[4,4,3],[7,7,4],[4,4,5],[4,-0.0,6],[0.1,0,1]]]}},
{"type":"Feature","properties":null,"geometry":null},
{"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[[0,0],[2,0],[1,0],[0,0]]]}}],"note":"last"}"#;
    assert_snapshot!(Desk::new().pipe("repair", collection));
}

#[test]
fn nudge_keeps_each_vertex_with_its_heights_and_says_when_to_perturb() {
    let desk = Desk::new();
    let lines = [
        "SRID=4326;MULTILINESTRING ZM((0 0 0 5,8 0 80 5),(2 0 7 6,2 0 8 1,2 3 9 6))",
        "GEOMETRYCOLLECTION(POINT(1 1),TRIANGLE((0 0,2 0,1 0,0 0)))",
        "POLYGON((0 0,4e15 0,7e15 0,4e15 0,0 4e15,0 0))",
        "POLYGON((0 0,4 0,4 0,0 0))",
        "POLYGON((0 0,4 4,4 0,0 4,0 0))",
        TRIANGLE,
    ];
    desk.write("in.wkt", &lines.join("\n"));
    let nudge = "repair in.wkt --method nudge --epsilon 0.5";
    let outcomes = [nudge.to_owned(), format!("{nudge} --json -o out.wkt -q")];
    assert_snapshot!(outcomes.map(|words| desk.run(&words).to_string()).join("\n"));
    let list = desk.pipe("repair --method nudge", "[[0,0],[4,0],[7,0],[4,0],[0,4]]");
    assert_eq!(list.stdout.matches(',').count(), 9, "{list}");
}

#[test]
fn perturb_carries_heights_and_reports_what_it_did() {
    let desk = Desk::new();
    let lines = [
        "SRID=4326;MULTILINESTRING ZM((0 0 0 5,8 0 80 5),(2 0 7 6,2 3 9 6))",
        "TRIANGLE((0 0,2 0,1 0,0 0))",
        "POLYGON((0 0,4 0,4 4,4.000000000000001 4,4 4,0 4,0 0))",
        TRIANGLE,
    ];
    desk.write("in.wkt", &lines.join("\n"));
    assert_snapshot!(desk.run("repair in.wkt --method perturb --json -o out.wkt -q"));
    let moved = desk.read("out.wkt");
    let moved: Vec<_> = moved.lines().collect();
    let body = moved[0].strip_prefix("SRID=4326;MULTILINESTRING ZM").unwrap();
    let heights = body
        .split(',')
        .map(|vertex| vertex.split_whitespace().nth(2).unwrap().parse::<f64>().unwrap().round());
    assert_eq!(heights.collect::<Vec<_>>(), [0.0, 20.0, 20.0, 20.0, 80.0, 7.0, 9.0]);
    assert!(moved[1].starts_with("POLYGON"));
    assert_eq!(moved[2..], lines[2..]);
}

#[test]
fn an_existing_file_survives_a_failure() {
    let desk = Desk::new();
    desk.write("cut.geojson", &desk.read("shapes.geojson")[..300]);
    desk.write("out.wkt", "precious");
    let outcome = desk.run("repair cut.geojson -o out.wkt");
    assert!(outcome.code == 2 && outcome.stderr.contains("out.wkt was not written"), "{outcome}");
    assert_eq!(desk.read("out.wkt"), "precious");
}

#[test]
fn an_unreadable_feature_is_copied_and_never_lost_in_place() {
    let (desk, text) = (Desk::new(), format!("POLYGON((0 0,oops))\n{BOW_TIE}\n"));
    desk.write("in.wkt", &text);
    assert_snapshot!(
        ["repair in.wkt -o in.wkt", "repair in.wkt -o in.wkt --to geojson"]
            .map(|words| desk.run(words).to_string())
            .concat()
    );
    assert_eq!(desk.read("in.wkt"), text);
}

#[test]
fn what_cannot_be_done_is_refused_before_any_work() {
    let desk = Desk::new();
    let runs = [
        desk.pipe("repair --to gdsii", "0 0\n4 0\n0 4\n"),
        desk.pipe("repair -o out.shp", SPIKE),
        desk.pipe("repair --epsilon 1", SPIKE),
        desk.pipe("repair --method perturb --epsilon -1", SPIKE),
        desk.pipe("repair --json -o -", SPIKE),
    ];
    assert_snapshot!(runs.map(|outcome| outcome.to_string()).concat());
    assert!(!desk.path("out.shp").exists());
}

#[test]
fn a_compressed_output_reads_back() {
    let desk = Desk::new();
    assert_eq!(desk.pipe("repair -o out.geojson.gz", SPIKE).code, 0);
    assert_eq!(std::fs::read(desk.path("out.geojson.gz")).unwrap()[..2], [0x1f, 0x8b]);
    assert_eq!(desk.run("check --require simple --from geojson out.geojson.gz").code, 0);
    std::fs::rename(desk.path("out.geojson.gz"), desk.path("plain")).unwrap();
    assert_eq!(desk.run("repair plain -o plain").code, 0);
    assert_eq!(std::fs::read(desk.path("plain")).unwrap()[..2], [0x1f, 0x8b]);
}

#[test]
fn the_file_is_written_even_if_nobody_reads_the_report() {
    let desk = Desk::new();
    desk.write("in.wkt", &format!("{SPIKE}\n").repeat(5000));
    let mut child = desk.start("repair in.wkt -o out.wkt --json");
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_eq!(desk.read("out.wkt").lines().count(), 5000);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_the_owner_and_permissions_are_kept() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let desk = Desk::new();
    desk.write("real.wkt", SPIKE);
    std::fs::set_permissions(desk.path("real.wkt"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.wkt", desk.path("link.wkt")).unwrap();
    // Only root can give the file away; for others it stays their own.
    let _ = chown(desk.path("real.wkt"), Some(1234), Some(5678));
    let owner = || desk.path("real.wkt").metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    assert_eq!(desk.run("repair link.wkt -o link.wkt").code, 0);
    assert!(desk.path("link.wkt").is_symlink() && !desk.read("real.wkt").contains('7'));
    assert_eq!(desk.path("real.wkt").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(owner(), before);
}

#[test]
fn nothing_is_replaced_with_less() {
    let desk = Desk::new();
    std::fs::write(desk.path("a.shp"), include_bytes!("../../../../testdata/formats/shapes.shp"))
        .unwrap();
    let legacy = |wkt: &str| [b"name,wkt\n\xb3\xf3d\x9f,\"", wkt.as_bytes(), b"\"\n"].concat();
    for (name, content, words) in [
        ("a.wkt", SPIKE.as_bytes(), "repair a.wkt --to geojson -o a.wkt"),
        ("a.wkt", SPIKE.as_bytes(), "draw a.wkt -o ./a.wkt"),
        ("a.wkt", b"POLYGON((1 1,2 1,1 2,1 1),(0 0,9 0,0 9,0 0))", "repair a.wkt -o a.wkt -q"),
        (
            "a.wkt",
            b"POLYGON((0 0,9 0,0 9,0 0),(10 10,20 10,20 20,10 10))",
            "repair a.wkt -o a.wkt --json",
        ),
        ("a.json", b"{'type': 'Point', 'coordinates': (1, 2)}", "repair a.json -o a.json"),
        (
            "a.dbf",
            include_bytes!("../../../../testdata/formats/shapes.dbf"),
            "repair a.shp --to csv -o a.dbf",
        ),
        ("a.csv", b"x,y\n0,0\n4,0\n0,4\n", "repair a.csv -o a.csv"),
        ("a.csv", &legacy(BOW_TIE), "repair a.csv -o a.csv"),
        ("a.csv", &legacy(SPIKE), "repair a.csv -o a.csv"),
    ] {
        std::fs::write(desk.path(name), content).unwrap();
        assert_eq!(desk.run(words).code, 2, "{words}");
        assert_eq!(std::fs::read(desk.path(name)).unwrap(), content, "{words}");
    }
    assert_eq!(desk.run("repair a.csv -o a.csv --encoding windows-1250").code, 0);
    assert!(std::fs::read(desk.path("a.csv")).unwrap().starts_with(b"name,wkt\n\xb3\xf3d\x9f,"));
}

#[test]
fn bare_lists_keep_all_their_rings_and_can_stay_open() {
    let desk = Desk::new();
    let runs = [
        desk.pipe("repair --to wkt", "0 0\n4 0\n4 4\n\n10 10\n14 10\n14 14\n"),
        desk.pipe("repair --to wkt", "0 0\n9 0\n0 9\n\n1 1\n3 1\n1 3\n"),
        desk.pipe("repair --to wkt --open --method perturb", "0 0\n4 0\n0 4\n4 4\n"),
        desk.pipe(
            r"repair --delimiter \t",
            "x\ty\tdepth\n0\t0\t1\n4\t0\t2\n6\t0\t3\n4\t0\t4\n0\t4\t5\n",
        ),
    ];
    assert_snapshot!(runs.map(|outcome| outcome.to_string()).concat());
}

#[test]
fn a_dropped_ring_and_an_unknown_extension_get_warnings() {
    let misplaced = [
        "POLYGON((0 0,9 0,0 9,0 0),(10 10,20 10,20 20,10 10))",
        "POLYGON((1 1,2 1,1 2,1 1),(0 0,9 0,0 9,0 0))",
    ];
    assert_snapshot!(Desk::new().pipe("repair -o out.kml", &misplaced.join("\n")));
}

#[test]
fn a_nested_shell_loses_no_area_and_perturb_claims_only_simplicity() {
    let desk = Desk::new();
    desk.write("a.wkt", "MULTIPOLYGON(((0 0,9 0,0 9,0 0)),((1 1,2 1,1 2,1 1)))");
    assert_eq!(desk.run("repair a.wkt --method perturb").stderr, "1 feature: 1 simple already\n");
    assert_eq!(desk.run("repair a.wkt -o a.wkt").code, 0);
    assert_eq!(desk.read("a.wkt"), "MULTIPOLYGON(((0 0,9 0,0 9,0 0)))");
}

#[test]
fn formulas_can_be_kept() {
    let feature = r#"{"type":"Feature","properties":{"a":"=1"},"geometry":null}"#;
    let tables = ["", "--keep-formulas"]
        .map(|flag| Desk::new().pipe(&format!("repair --to csv {flag}"), feature).stdout);
    assert_eq!(tables, ["WKT,a\n\"\",'=1\n", "WKT,a\n\"\",=1\n"]);
}
