use insta::assert_snapshot;

use crate::{BOW_TIE, Desk, SPIKE, TRIANGLE, polygon_wkt};

fn drawn(input: &str) -> String {
    let outcome = Desk::new().pipe("draw -o -", input);
    assert_eq!(outcome.code, 0, "{}", outcome.stderr);
    assert!(
        !outcome.stdout.contains("NaN") && !outcome.stdout.contains("inf"),
        "{}",
        outcome.stdout
    );
    outcome.stdout
}

#[test]
fn the_example_shapes() {
    let desk = Desk::new();
    for (index, name) in
        ["spike", "keyhole", "pinch", "bow_tie", "wound_twice"].into_iter().enumerate()
    {
        assert_eq!(desk.run(&format!("draw shapes.geojson -o out.svg --index {index}")).code, 0);
        assert_snapshot!(name, desk.read("out.svg"));
    }
}

#[test]
fn a_large_feature_gets_insets() {
    let shore = |i: i32| (f64::from(i), f64::from(i * i % 7));
    let mut ring: Vec<_> = (0..310).map(shore).chain([(310.0, 150.0), (0.0, 150.0)]).collect();
    ring.splice(100..100, [shore(100), (100.0, -2.0)]);
    assert_snapshot!("spike_in_an_inset", drawn(&polygon_wkt(&ring)));
    ring.splice(200..200, [(200.5, 9.0)]);
    assert_snapshot!("fault_in_an_inset", drawn(&polygon_wkt(&ring)));
}

#[test]
fn tiny_huge_and_distant_shapes_look_alike() {
    let outline = |map: fn(f64) -> f64| {
        let spike = [(0, 0), (4, 0), (4, 4), (7, 7), (4, 4), (0, 4)]
            .map(|(x, y)| (map(f64::from(x)), map(f64::from(y))));
        drawn(&polygon_wkt(&spike))
            .lines()
            .find(|line| line.contains(r#"class="area""#))
            .unwrap()
            .to_owned()
    };
    let maps: [fn(f64) -> f64; 3] =
        [|v| 1.0 + v * f64::EPSILON, |v| v * 5e-324, |v| (v - 4.0) * 2f64.powi(1021)];
    assert_eq!(maps.map(outline), [(); 3].map(|()| outline(|v| v)));
    assert!(drawn("POLYGON((1 1,1 1,1 1,1 1))").contains("contact point"));
}

#[test]
fn names_stay_text() {
    let table = format!("name,wkt\n</text><script>a&b\u{1}</script>,\"{SPIKE}\"\n");
    let picture = drawn(&table);
    assert!(
        picture.contains(r"&lt;/text&gt;&lt;script&gt;a&amp;b\u{1}")
            && !picture.contains("<script")
    );
}

#[test]
fn the_first_feature_that_is_not_simple_is_drawn() {
    assert!(
        drawn(&["POINT(0 0)", TRIANGLE, BOW_TIE, SPIKE].join("\n")).contains("<title>Feature 2 ")
    );
    assert!(drawn(&["POINT(0 0)", TRIANGLE, TRIANGLE].join("\n")).contains("<title>Feature 1 "));
    let desk = Desk::new();
    let runs = [
        desk.run("draw shapes.geojson -o out.svg --index 5"),
        desk.pipe("draw -o out.svg", "POINT(0 0)"),
    ];
    assert_snapshot!(runs.map(|outcome| outcome.to_string()).concat());
    assert!(!desk.path("out.svg").exists());
}

#[test]
fn a_huge_feature_is_pulled_apart_only_near_its_insets() {
    let shore = |i: i32| (f64::from(i), f64::from(i % 7 * (i % 7) % 7));
    let coast = |length: i32| {
        let mut ring: Vec<_> = (0..length).map(shore).collect();
        ring.splice(100..100, [shore(100), (100.0, -2.0)]);
        ring.extend([(f64::from(length), 150.0), (0.0, 150.0)]);
        drawn(&polygon_wkt(&ring))
    };
    let inset = |picture: String| {
        picture
            .lines()
            .rfind(|line| line.contains(r#"class="line" stroke"#) && line.len() > 150)
            .map(str::to_owned)
    };
    assert!(inset(coast(30_000)).is_some_and(|line| Some(line) == inset(coast(3000))));

    let spokes: Vec<_> = (0..15_000).flat_map(|i| [(0.0, 0.0), (f64::from(i), 9000.0)]).collect();
    assert!(drawn(&polygon_wkt(&spokes)).contains("too dense for lanes"));
}

#[test]
fn a_huge_ring_that_starts_at_a_contact_is_drawn_without_a_crossing() {
    let shore = (0..21_000).map(|step| (f64::from(-step), 0.0));
    let ring: Vec<_> =
        [(0.0, 0.0), (0.0, 20.0)].into_iter().chain(shore).chain([(0.0, -2e4)]).collect();
    let picture = drawn(&polygon_wkt(&ring));
    let inset = picture.lines().rfind(|line| line.contains(r#"class="area""#)).unwrap();
    let points = inset.split(['M', '"']).nth(4).unwrap().replace('L', ",");
    let outcome = Desk::new().pipe("check", &format!("LINESTRING({points})"));
    assert_eq!(outcome.code, 0, "{outcome}");
}

#[test]
fn a_dense_picture_stays_small_and_keeps_its_fault_exact() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut tips: Vec<_> = (0..200_000).map(|x| (f64::from(x), 1e4 + 1e5 * rng.f64())).collect();
    tips.iter_mut().step_by(2).for_each(|tip| tip.1 = 1e4 * rng.f64());
    let bow_tie = [(2e5, -1e4), (0.0, -1e4), (3.0, -9997.0), (3.0, -9999.0), (0.0, -9996.0)];
    let picture = drawn(&polygon_wkt(&[&tips[..], &bow_tie].concat()));
    assert!(picture.len() < 1_000_000, "{}", picture.len());
    assert!(picture.contains("they are merged") && picture.contains("transform=\"scale(1)"));
    let inset = |picture: &str| {
        let lines = picture.lines().filter(|line| line.contains(r#"class="line" stroke"#));
        lines.map(str::to_owned).collect::<Vec<_>>()
    };
    let sparse = drawn(&polygon_wkt(&[&tips[..400], &tips[199_600..], &bow_tie].concat()));
    // Before the legend's two keys stand the inset's two edges.
    let [dense, sparse] = [inset(&picture), inset(&sparse)].map(|all| {
        let data = all[all.len() - 4..all.len() - 2].iter();
        data.map(|line| line.split(" d=").nth(1).unwrap().to_owned()).collect::<Vec<_>>()
    });
    assert_eq!(dense, sparse);
}

#[test]
fn edges_that_are_repeated_are_drawn_once() {
    let laps = [(0.0, 0.0), (7.0, 1.0), (3.0, 9.0)].repeat(100_000);
    let picture = drawn(&polygon_wkt(&laps));
    assert!(picture.len() < 20_000 && !picture.contains("transform"), "{}", picture.len());
}
