//! `mend_file` and its guards.

use std::path::Path;
use std::{fs, io};

use weakly::geo::{Checker, Grid, MakeValidOptions};
use weakly::io::Format;
use weakly::{FileError, FileOptions, FileSummary, Listener, Remark, Repair, mend_file};

use crate::{BOW_TIE, Desk, TRIANGLE};

fn mend(input: &Path, output: &Path) -> Result<FileSummary, FileError> {
    mend_file(input, output, Repair::default(), &FileOptions::default(), &mut Vec::new())
}

#[test]
fn a_file_is_mended_in_place_and_is_then_settled() {
    let desk = Desk::with_samples();
    let coarse = Repair::MakeValid(MakeValidOptions::new().with_grid(Grid::Size(3.0)));
    for extension in ["wkt", "wkt.gz", "geojson", "csv", "shp", "shp.zip", "gpkg", "parquet"] {
        let path = desk.path(&format!("shapes.{extension}"));
        let run = || mend_file(&path, &path, coarse, &FileOptions::default(), &mut Vec::new());
        let (first, second) = (run().unwrap(), run().unwrap());
        assert!(first.is_complete() && first.repaired > 0, "{extension}: {first}");
        assert_eq!((second.repaired, second.unchanged), (0, first.repaired + first.unchanged));
    }
}

#[test]
fn an_unreadable_feature_is_kept_in_its_format_and_counted_in_another() {
    let desk = Desk::new();
    let path = desk.write("a.wkt", &format!("{BOW_TIE}POLYGON((0 0,x))\n{TRIANGLE}"));
    let converted = mend(&path, &desk.path("a.geojson")).unwrap();
    assert_eq!((converted.omitted, converted.is_complete()), (1, false));

    let mut remarks = Vec::new();
    let summary =
        mend_file(&path, &path, Repair::default(), &FileOptions::default(), &mut remarks).unwrap();
    assert_eq!(summary.to_string(), "3 features: 1 valid already, 1 repaired, 1 left unrepaired");
    assert!(
        matches!(&remarks[..], [Remark::Error(text)] if text.contains("#1: line 2")),
        "{remarks:?}"
    );
    let text = fs::read_to_string(path).unwrap();
    assert!(text.starts_with("MULTI") && text.ends_with(&format!("POLYGON((0 0,x))\n{TRIANGLE}")));
}

#[test]
fn what_would_lose_data_is_refused_and_leaves_every_file() {
    let desk = Desk::with_samples();
    desk.write("stray.wkt", "POLYGON((0 0,4 0,0 4,0 0),(7 7,8 7,7 8,7 7))");
    desk.write("rows.csv", "x,y\n0,0\n4,4\n4,0\n0,4\n");
    let before = desk.state();
    for (input, output, repair, to, reason) in [
        ("shapes.wkt", "shapes.wkt", Repair::default(), Some(Format::Csv), "replaced with csv"),
        ("shapes.shp", "shapes.dbf", Repair::default(), None, "a part of the input"),
        ("shapes.wkt", "new.gpkg", Repair::default(), None, "written only from geopackage"),
        ("stray.wkt", "stray.wkt", Repair::Split, None, r#"make_valid with fill="even-odd" keeps"#),
        ("rows.csv", "rows.csv", Repair::default(), None, "would become WKT"),
    ] {
        let mut options = FileOptions::default();
        options.to = to;
        let outcome =
            mend_file(desk.path(input), desk.path(output), repair, &options, &mut Vec::new());
        assert!(
            matches!(&outcome, Err(FileError::Refused(text)) if text.contains(reason)),
            "{outcome:?}"
        );
        assert!(desk.state() == before, "{input}");
    }
}

#[test]
fn a_truncated_or_missing_input_writes_nothing() {
    let desk = Desk::new();
    let cut = desk.write("cut.geojson", r#"{"type":"FeatureCollection","features":[{"type":"#);
    let before = desk.state();
    // Here `-` is a file like any other, so nothing waits for standard input.
    for input in [&cut, &desk.path("none.wkt"), Path::new("-")] {
        assert!(matches!(mend(input, &desk.path("out.wkt")), Err(FileError::Read(_))));
    }
    assert_eq!(desk.state(), before);
}

#[derive(Default)]
struct Watcher<'a> {
    records: Vec<u8>,
    bytes_read: u64,
    asked: usize,
    stops_at: Option<usize>,
    overwrites: Option<&'a Path>,
}

impl Listener for Watcher<'_> {
    fn remark(&mut self, remark: Remark) {
        panic!("{remark}");
    }

    fn records(&mut self, lines: &[u8]) -> io::Result<()> {
        self.records.extend(lines);
        Ok(())
    }

    fn progress(&mut self, bytes_read: u64, _: Option<u64>) {
        self.bytes_read = bytes_read;
    }

    fn should_stop(&mut self) -> bool {
        self.overwrites.take().inspect(|path| fs::write(path, TRIANGLE).unwrap());
        self.asked += 1;
        Some(self.asked) == self.stops_at
    }
}

#[test]
fn the_listener_gets_records_in_order_and_can_stop_the_run_at_any_time() {
    let (desk, text) = (Desk::new(), [BOW_TIE, TRIANGLE].concat().repeat(1500));
    let path = desk.write("a.wkt", &text);
    let mut options = FileOptions::default();
    (options.json, options.threads) = (true, 3.try_into().ok());
    let mut whole = Watcher::default();
    mend_file(&path, desk.path("b.wkt"), Repair::default(), &options, &mut whole).unwrap();
    assert_eq!(whole.bytes_read, text.len() as u64);
    let records = String::from_utf8(whole.records).unwrap();
    assert_eq!(records.lines().count(), 3000);
    for (index, line) in records.lines().enumerate() {
        let action = ["repaired", "unchanged"][index % 2];
        assert!(line.contains(&format!(r#""index":{index},"action":"{action}""#)), "{line}");
    }

    let before = desk.state();
    assert!(whole.asked > 2);
    for stops_at in (1..=whole.asked).map(Some) {
        let mut watcher = Watcher { stops_at, ..Watcher::default() };
        let outcome = mend_file(&path, &path, Repair::default(), &options, &mut watcher);
        assert!(matches!(outcome, Err(FileError::Stopped)) && desk.state() == before);
    }
}

#[test]
fn what_another_program_wrote_meanwhile_is_not_replaced() {
    let desk = Desk::new();
    let path = desk.write("a.wkt", BOW_TIE);
    let mut watcher = Watcher { overwrites: Some(&path), ..Watcher::default() };
    let outcome = mend_file(&path, &path, Repair::default(), &FileOptions::default(), &mut watcher);
    assert!(matches!(outcome, Err(FileError::Write(_))), "{outcome:?}");
    assert_eq!(desk.state(), [(path, TRIANGLE.into())]);
}

#[test]
fn advice_names_fields_and_not_flags() {
    let desk = Desk::new();
    let (path, mut remarks) = (desk.write("--snap.wkt", BOW_TIE), Vec::new());
    let mut options = FileOptions::default();
    options.shapes.checker = Checker::new().with_max_cuts(0);
    options.reading.layer = Some("roads".into());
    mend_file(&path, desk.path("b.wkt"), Repair::default(), &options, &mut remarks).unwrap();
    let [limit, layer] = [0, 1].map(|number| remarks[number].to_string());
    assert!(limit.contains("--snap.wkt #0") && limit.contains("; max_cuts raises it"), "{limit}");
    assert!(layer.starts_with("warning: ") && layer.contains(": layer is ignored"), "{layer}");
}
