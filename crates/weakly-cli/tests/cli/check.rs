use insta::assert_snapshot;
use weakly_testkit::families;

use crate::{BOW_TIE, Desk, SPIKE, TRIANGLE, polygon_wkt};

#[test]
fn the_example_in_words_and_in_json() {
    assert_snapshot!(Desk::new().run("check shapes.geojson --explain --witness"));
    assert_snapshot!(Desk::new().run("check shapes.geojson --explain --witness --json"));
}

#[test]
fn the_run_goes_on_past_bad_features_and_bad_files() {
    let desk = Desk::new();
    let lines = [
        TRIANGLE,
        "POLYGON((0 0,4 x,0 4,0 0))",
        "LINESTRING(0 0,NaN 1)",
        "POINT(1 2)",
        "POLYGON((0 0,4 0,0 4))",
        SPIKE,
    ];
    desk.write("mixed.wkt", &lines.join("\n"));
    desk.write("cut.geojson", &desk.read("shapes.geojson")[..300]);
    assert_snapshot!(desk.run("check cut.geojson mixed.wkt"));
    assert_snapshot!(desk.run("check cut.geojson mixed.wkt --json -q"));
    let outcome = desk.run("check missing.wkt shapes.geojson");
    assert!(
        outcome.code == 2
            && outcome.stderr.starts_with("error: missing.wkt: ")
            && outcome.stdout.lines().count() == 5
    );
}

#[test]
fn flags_change_the_verdict_and_the_exit_code() {
    let twice = "LINESTRING(0 0,4 0,0 4,0 0,4 0,0 4,0 0)";
    let crossed = "MULTILINESTRING((0 0,4 4),(0 4,4 0))";
    for (flags, input, code, verdict) in [
        ("", TRIANGLE, 0, ": simple"),
        ("--require simple", TRIANGLE, 0, ": simple"),
        ("", SPIKE, 0, ": weakly simple"),
        ("--require simple", SPIKE, 1, ": weakly simple"),
        ("--require simple", "POINT(0 0)", 0, ": empty"),
        ("", twice, 1, ": NOT"),
        ("--open", twice, 0, ": weakly simple"),
        ("--open", TRIANGLE, 0, ": simple"),
        ("--open", "0 0\n4 0\n0 4\n4 4", 0, ": simple"),
        ("", "0 0\n4 0\n0 4\n4 4", 1, ": NOT"),
        ("", crossed, 1, ": NOT"),
        ("--each-curve", crossed, 0, ": simple"),
        (
            "--each-curve",
            "MULTILINESTRING((0 0,1 0,0 0),(0 0,4 4,4 0,0 4))",
            1,
            "(2, 2) [curve 1, edge 0]",
        ),
    ] {
        let outcome = Desk::new().pipe(&format!("check {flags}"), input);
        assert!(
            outcome.code == code && outcome.stdout.contains(verdict),
            "{flags} {input}\n{outcome}"
        );
    }
}

#[test]
fn quiet_and_verbose() {
    let (desk, input) = (Desk::new(), [TRIANGLE, SPIKE].join("\n"));
    let lines = |flags| {
        let outcome = desk.pipe(flags, &input);
        [outcome.stdout, outcome.stderr].map(|text| text.lines().count())
    };
    assert_eq!([lines("check"), lines("check -q"), lines("check -v")], [[1, 1], [1, 0], [2, 1]]);
    assert!(desk.pipe("check -vv", &input).stderr.contains("collars"));
    assert!(desk.pipe("check -vv", "LINESTRING(0 0,4 0,2 0)").stderr.contains("sweep"));
}

#[test]
fn threads_do_not_change_the_output() {
    let desk = Desk::new();
    desk.write("many.wkt", &[TRIANGLE, SPIKE, BOW_TIE, "oops", ""].join("\n").repeat(12_000));
    let [one, three] =
        [1, 3].map(|threads| desk.run(&format!("check many.wkt --json --threads {threads}")));
    assert!(one.stdout == three.stdout && one.stderr == three.stderr);
    assert!(
        one.stdout
            .lines()
            .enumerate()
            .all(|(index, line)| line.contains(&format!(r#""index":{index},"#)))
    );
    assert!(one.stderr.starts_with("48000 features"), "{}", one.stderr);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let desk = Desk::new();
    desk.write("many.wkt", &format!("{SPIKE}\n").repeat(20_000));
    for words in ["check many.wkt", "repair many.wkt"] {
        let mut child = desk.start(words);
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{words}");
    }
}

#[test]
fn names_cannot_steer_the_terminal() {
    let feature = r#"{"type":"Feature","id":12345678901234567890123,"properties":{"name":"a\u001b[2J\n\"b\""},"geometry":null}"#;
    assert_snapshot!(
        Desk::new().pipe("check -q", feature).stdout
            + &Desk::new().pipe("check --json", feature).stdout
    );
}

#[test]
fn only_witnesses_and_perturb_are_refused_for_cuts() {
    let funnel = polygon_wkt(&families::make("funnel", 200));
    for words in ["check --explain --require valid", "repair", "draw -o -"] {
        let outcome = Desk::new().pipe(&format!("{words} --max-cuts 100"), &funnel);
        assert!(outcome.code < 2, "{outcome}");
        for said in [outcome.stdout, outcome.stderr] {
            assert_eq!(said.contains("drawn apart"), words.starts_with("draw"), "{said}");
        }
    }
    for words in ["check --witness", "repair --method perturb"] {
        let outcome = Desk::new().pipe(&format!("{words} --max-cuts 100"), &funnel);
        assert!(outcome.code == 2 && outcome.stderr.contains("--max-cuts"), "{outcome}");
    }
    assert_eq!(Desk::new().pipe("check", &funnel).code, 0);
}

#[test]
fn graph_documents() {
    let documents = [
        r#"{"rotation":{"v":["a","b","-a","-b"]},"walks":[{"edges":["-a","b","b"]}]}"#,
        r#"{"rotation":{"v":["a","-a"]},"twisted":["a"],"walks":[{"edges":["a"]},{"edges":["a"]}]}"#,
        r#"{"neighbors":{"x":["a","b","c"],"a":["x"],"b":["x"],"c":["x"]},"walks":[{"nodes":["a","x","b","x","c","x"]}]}"#,
        r#"{"neighbors":{"x":["a"],"a":["x"]},"walks":[{"nodes":["a"]}]}"#,
        r#"{"neighbors":{"x":["a","b"],"a":["x"],"b":["x"]},"walks":[{"nodes":["a","x","b"]}]}"#,
        r#"{"rotation":{"u":["a"],"v":["-a"]},"walks":[{"edges":["a","-a"]},{"edges":["a","a"]}]}"#,
        r#"{"rotation":{"u":["a"],"v":["-a"]},"walks":[]}"#,
    ];
    assert_snapshot!(Desk::new().pipe("check --json --witness --explain", &documents.join("\n")));
    assert_snapshot!(Desk::new().pipe("check --each-curve --witness", &documents.join("\n")));
}

#[test]
fn walks_on_a_mesh_keep_the_files_numbers() {
    let desk = Desk::new();
    let strip: String =
        (0..5).map(|i| format!("f {} {} {}\n", i + 1, (i + 1) % 5 + 1, (i + 2) % 5 + 1)).collect();
    desk.write("strip.obj", &("v 0 0 0\n".repeat(5) + &strip));
    desk.write("square.off", &format!("OFF\n4 1 0\n{}4 0 1 2 3\n", "0 0 0\n".repeat(4)));
    desk.write("fin.obj", &("v 0 0 0\n".repeat(5) + "f 1 2 3\nf 1 2 4\nf 1 2 5\n"));
    let runs = [
        desk.pipe("check --mesh strip.obj --json --witness", "1 2 3 4 5 1 2 3 4 5 1\n"),
        desk.pipe("check --mesh strip.obj --explain", "1 2 3 4 5 1\n5 4 3 2 1 5\n"),
        desk.pipe("check --mesh square.off", "0 1\n\n0 2\n"),
        desk.pipe("check --mesh fin.obj", "1 2\n"),
    ];
    assert_snapshot!(runs.map(|outcome| outcome.to_string()).concat());
}

#[test]
fn a_keyhole_that_the_format_needs_is_not_said_to_be_simply_mendable() {
    let annotation = r#"{"id":2,"segmentation":[[0,0,9,0,9,9,0,9,0,0,3,3,3,6,6,3,3,3]]}"#;
    let outcome = Desk::new().pipe("check --require valid", annotation);
    assert!(outcome.code == 1 && outcome.stderr.contains("cannot hold a hole"), "{outcome}");
}

#[test]
fn bare_lists_are_valid_if_their_nesting_makes_them_so() {
    let square = |low: i32, high: i32| {
        format!("[[{low},{low}],[{high},{low}],[{high},{high}],[{low},{high}]]")
    };
    let (outer, hole, island, apart) = (square(0, 12), square(2, 10), square(4, 6), square(20, 22));
    let clockwise = "[[30,0],[30,1],[31,0]]";
    // All start at one vertex, and the second is a hole in the fourth.
    let fan = "[[0,0],[9,20],[9,30]],[[0,0],[8,2],[8,3]],[[0,0],[9,-5],[9,-1]],[[0,0],[9,0],[9,9]]";
    for (lists, flaw) in [
        (format!("{apart},{clockwise},{outer}"), None),
        (format!("{island},{apart},{hole},{outer}"), None),
        (format!("[[2,6],[6,2],[10,6]],{hole},{outer}"), None),
        (fan.to_owned(), None),
        (format!("{apart},{outer},[[0,6],[6,4],[12,6],[6,8]]"), Some("(0, 6)")),
        (format!("{apart},{outer},{outer}"), Some("(0, 0)")),
    ] {
        let outcome = Desk::new().pipe("check --require valid", &format!("[{lists}]"));
        assert_eq!(outcome.code, i32::from(flaw.is_some()), "{lists}: {outcome}");
        assert!(outcome.stdout.contains(flaw.unwrap_or_default()), "{lists}: {outcome}");
    }
}
