//! In every format, what make-valid writes is valid, what make-coverage writes is a coverage, and a second run changes no byte of it.

use std::fs;

use weakly::io::{Encoder, Geometry, Output, Path, ReadOptions, Reader, Writer};

use crate::Desk;

type Ring = Vec<(i32, i32)>;

/// Rings on a small grid, so that they cross, touch, overlap and nest. Some are squares, which are often valid together.
fn rings(random: &mut fastrand::Rng) -> Vec<Ring> {
    let count = random.usize(1..4);
    let ring = |_| {
        let (x, y, side) = (random.i32(0..9), random.i32(0..9), random.i32(1..9));
        let mut ring = match random.bool() {
            true => vec![(x, y), (x + side, y), (x + side, y + side), (x, y + side)],
            false => {
                (0..random.usize(5..9)).map(|_| (random.i32(0..7), random.i32(0..7))).collect()
            }
        };
        if random.bool() {
            ring.reverse();
        }
        ring
    };
    (0..count).map(ring).collect()
}

/// How to spell rings. `X`, `Y` and `@` stand for the coordinates, and for what the level below spells.
struct Notation {
    /// The point, the ring and the shape, each with what parts it from the next.
    levels: [(&'static str, &'static str); 3],
    file: &'static str,
    most_rings: usize,
    most_shapes: usize,
}

impl Notation {
    const fn new(levels: [(&'static str, &'static str); 3]) -> Self {
        Self { levels, file: "@\n", most_rings: 3, most_shapes: 60 }
    }

    fn spell(&self, random: &mut fastrand::Rng) -> String {
        let [point, ring, shape] = self.levels;
        let point_text = |&(x, y): &(i32, i32)| {
            point.0.replace('X', &x.to_string()).replace('Y', &y.to_string())
        };
        let ring_text = |points: &Ring| {
            ring.0.replace('@', &Vec::from_iter(points.iter().map(point_text)).join(point.1))
        };
        let shapes = (0..self.most_shapes).map(|_| {
            let all = Vec::from_iter(rings(random).iter().take(self.most_rings).map(ring_text));
            shape.0.replace('@', &all.join(ring.1))
        });
        self.file.replace('@', &Vec::from_iter(shapes).join(shape.1))
    }
}

const JSON: [(&str, &str); 2] = [("[X,Y]", ","), ("[@]", ",")];
const WKT: [(&str, &str); 2] = [("X Y", ","), ("(@)", ",")];

fn notations() -> Vec<(&'static str, Notation)> {
    let of = |[point, ring]: [_; 2], shape| Notation::new([point, ring, (shape, "\n")]);
    let one_ring = |point, ring| Notation { most_rings: 1, ..of([point, (ring, "")], "@") };
    let polygon = r#"{"type":"Polygon","coordinates":[@]}"#;
    let data = [("X Y", " L"), ("M@z", "")];
    vec![
        ("a.wkt", of(WKT, "POLYGON(@)")),
        ("a.sql", of(WKT, "SELECT ST_GeomFromText('POLYGON(@)', 4326);")),
        ("a.csv", Notation { file: "id,wkt\n@\n", ..of(WKT, "1,\"POLYGON(@)\"") }),
        ("a.tsv", Notation { file: "id\twkt\n@\n", ..of(WKT, "1\tPOLYGON(@)") }),
        ("a.geojsonl", of(JSON, polygon)),
        (
            "a.geojson",
            Notation {
                file: r#"{"type":"FeatureCollection","features":[@]}"#,
                ..Notation::new([JSON[0], JSON[1], (polygon, ",")])
            },
        ),
        ("lists.json", of(JSON, "[@]")),
        ("deep.json", of([JSON[0], ("[[@]]", ",")], "[@]")),
        ("ring.json", one_ring(JSON[0], "[@]")),
        ("named.json", one_ring((r#"{"x":X,"y":Y}"#, ","), "[@]")),
        ("coco.json", of([("X,Y", ","), JSON[1]], r#"{"segmentation":[@]}"#)),
        ("python.txt", of([("(X, Y)", ", "), ("[@]", ", ")], "p = [@]")),
        ("opencv.txt", one_ring(("[[X, Y]]", ", "), "array([@], dtype=int32)")),
        ("flat.txt", one_ring(("X, Y", ", "), "[@]")),
        ("klayout.txt", of([("X,Y", ";"), ("@", "/")], "(@)")),
        ("a.R", of([("c(X,Y)", ","), ("rbind(@)", ",")], "p <- list(@)")),
        ("path.txt", of(data, r#"<path d="@"/>"#)),
        ("even-odd.txt", of(data, r#"<path fill-rule="evenodd" d="@"/>"#)),
        ("data.txt", of(data, "@\n")),
        ("polygon.txt", one_ring(("X,Y", " "), r#"<polygon points="@"/>"#)),
        ("a.xy", Notation { most_shapes: 1, ..of([("X Y", "\n"), ("@\n", "\n")], "@") }),
    ]
}

impl Desk {
    #[track_caller]
    fn assert_settles(&self, input: &str, ending: &str, has_keyholes: bool) {
        let verdict = if has_keyholes { "weakly-simple" } else { "valid" };
        self.assert_settles_by("make-valid", verdict, input, ending);
    }

    #[track_caller]
    fn assert_settles_as_a_layer(&self, input: &str, ending: &str) {
        self.assert_settles_by("make-coverage --overlap smallest", "coverage", input, ending);
    }

    #[track_caller]
    fn assert_settles_by(&self, command: &str, verdict: &str, input: &str, ending: &str) {
        for words in [
            format!("{command} {input} -o once.{ending}"),
            format!("check --require {verdict} once.{ending}"),
            format!("{command} once.{ending} -o twice.{ending}"),
        ] {
            let outcome = self.run(&words);
            assert_eq!(outcome.code, 0, "{input}: {words}: {outcome}");
        }
        let [once, twice] =
            ["once", "twice"].map(|name| fs::read(self.path(&format!("{name}.{ending}"))).unwrap());
        let lines =
            |bytes| String::from_utf8_lossy(bytes).lines().map(str::to_owned).collect::<Vec<_>>();
        let changed =
            lines(&once).into_iter().zip(lines(&twice)).find(|(once, twice)| once != twice);
        assert!(once == twice, "{command} {input} as {ending}: {changed:?}");
    }
}

#[test]
fn text_settles_in_its_own_notation_and_in_the_others() {
    let (desk, mut random) = (Desk::new(), fastrand::Rng::with_seed(22));
    for (number, (name, notation)) in notations().into_iter().enumerate() {
        for _ in 0..if notation.most_shapes == 1 { 20 } else { 1 } {
            desk.write(name, &notation.spell(&mut random));
            desk.assert_settles(name, name, name == "coco.json");
        }
        desk.assert_settles(
            name,
            ["ewkt", "ndjson", "tab", "geojson", "csv"][number % 5],
            name == "coco.json",
        );
    }
}

#[test]
fn a_layer_of_text_settles() {
    let (desk, mut random) = (Desk::new(), fastrand::Rng::with_seed(22));
    for (name, notation) in notations() {
        // All shapes lie on one another, so a few make many crossings.
        let notation = Notation { most_shapes: notation.most_shapes.min(5), ..notation };
        desk.write(name, &notation.spell(&mut random));
        desk.assert_settles_as_a_layer(name, name);
    }
}

#[test]
fn binary_files_settle() {
    let (desk, mut random) = (Desk::new(), fastrand::Rng::with_seed(22));
    let path = |ring: Ring| {
        Path::new(
            ring.iter()
                .chain(ring.first())
                .map(|&(x, y)| (f64::from(x), f64::from(y)).into())
                .collect(),
        )
    };
    for ending in ["shp", "shp.zip", "gpkg", "parquet", "gds", "wkb", "hex"].repeat(4) {
        let sample =
            format!("{}/../../testdata/formats/shapes.{ending}", env!("CARGO_MANIFEST_DIR"));
        let (reader, name) =
            (Reader::open(sample, &ReadOptions::default()).unwrap(), format!("a.{ending}"));
        let encoder = Encoder::new(&reader, reader.format()).unwrap();
        let mut output = Output::create(desk.path(&name)).unwrap();
        let mut writer = Writer::to_output(&encoder, &mut output);
        for record in reader {
            let most = if ending == "gds" { 1 } else { 3 };
            let new =
                Geometry::Polygon(rings(&mut random).into_iter().take(most).map(path).collect());
            writer
                .write(encoder.replaced(&record.unwrap().parse().unwrap(), &new).unwrap())
                .unwrap();
        }
        writer.finish().unwrap();
        output.commit().unwrap();
        desk.assert_settles(&name, ending, ending == "gds");
        desk.assert_settles_as_a_layer(&name, ending);
    }
}

#[test]
fn a_shape_that_is_emptied_can_be_read_again() {
    let desk = Desk::new();
    for text in [
        "x y\n0 0\n1 1\n2 2\n",
        "pts = {{0, 0}, {1, 1}, {2, 2}};",
        "Polygon([(0, 0), (1, 1), (2, 2)])",
        "rbind(c(0, 0), c(1, 1), c(2, 2))",
        "M0 0 L1 1 L2 2 Z",
        "<polygon points='0,0 1,1 2,2'/>",
    ] {
        desk.write("a.txt", text);
        desk.assert_settles("a.txt", "txt", false);
        assert!(!desk.read("once.txt").contains('2'), "{text}");
    }
}
