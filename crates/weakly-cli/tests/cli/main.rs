//! Tests that drive the real binary.

mod check;
mod draw;
#[cfg(unix)]
mod ending;
mod layers;
mod make_valid;
mod maps;
mod networks;
mod repair;
mod settled;
#[cfg(unix)]
mod surroundings;
mod write_back;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

const SPIKE: &str = "POLYGON((0 0,4 0,4 4,7 7,4 4,0 4,0 0))";
const BOW_TIE: &str = "POLYGON((0 0,4 4,4 0,0 4,0 0))";
const TRIANGLE: &str = "POLYGON((0 0,4 0,0 4,0 0))";

/// A folder to work in, which starts with the example file.
struct Desk(TempDir);

struct Outcome {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("shapes.geojson", include_str!("../../../../testdata/shapes.geojson"));
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn start(&self, words: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_weakly"));
        command.args(words.split_whitespace()).current_dir(self.0.path()).env_remove("COLUMNS");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn pipe(&self, words: &str, input: &str) -> Outcome {
        let mut child = self.start(words);
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // The command may refuse its arguments without reading anything.
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output().unwrap()
        });
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { code: output.status.code().unwrap(), stdout, stderr }
    }

    fn run(&self, words: &str) -> Outcome {
        self.pipe(words, "")
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "exit {}\n--- stdout\n{}--- stderr\n{}", self.code, self.stdout, self.stderr)
    }
}

fn polygon_wkt(ring: &[(f64, f64)]) -> String {
    let points: Vec<_> = ring.iter().chain(ring.first()).map(|(x, y)| format!("{x} {y}")).collect();
    format!("POLYGON(({}))", points.join(","))
}

#[test]
fn help_completions_and_the_man_page_cover_the_flags() {
    let desk = Desk::new();
    insta::assert_snapshot!(
        "help",
        ["-h", "check -h", "make-valid -h", "make-coverage -h", "repair -h", "draw -h"]
            .map(|words| desk.run(words).stdout)
            .concat()
    );
    for (words, flag) in [
        ("completions bash", "--each-curve"),
        ("completions fish", "each-curve"),
        ("man", r"each\-curve"),
    ] {
        let outcome = desk.run(words);
        assert!(outcome.code == 0 && outcome.stdout.contains(flag), "{words}");
    }
}
