//! Reading a whole layer first, and then writing results that were made from it.

use std::fs;
use std::path::Path;

use weakly::file::Rewrite;
use weakly::geo::{CoverageOptions, Fit, Grid, MakeValidOptions};
use weakly::io::{Feature, ReadOptions, Reader, Record};
use weakly::{FileError, FileOptions, FileSummary, Options, Repair};

use crate::{BOW_TIE, Desk, TRIANGLE};

const COARSE: Repair = Repair::MakeValid(MakeValidOptions::new().with_grid(Grid::Size(3.0)));

fn mend_layer(
    input: &Path,
    output: &Path,
    meanwhile: impl FnOnce(),
) -> Result<FileSummary, FileError> {
    let (mut layer, mut remarks) = (Vec::new(), Vec::new());
    let rewrite = Rewrite::open_and_collect(
        input,
        Some(output),
        COARSE,
        &FileOptions::default(),
        &mut remarks,
        |record: &Record, _: &_, batch: &mut Vec<_>| {
            batch.push(record.parse().unwrap().geometry().cloned());
        },
        |batch, _| {
            layer.extend(batch);
            Ok(())
        },
    )?;
    let mend = |old| weakly::mend(&old, COARSE, &rewrite.options());
    let results: Vec<_> = layer.into_iter().map(|old| old.map_or(Ok(None), mend)).collect();
    meanwhile();
    rewrite.write(|feature: &Feature| results[feature.index()].clone(), None, &mut remarks)
}

fn mend_each(input: &Path, output: &Path) -> FileSummary {
    weakly::mend_file(input, output, COARSE, &FileOptions::default(), &mut Vec::new()).unwrap()
}

#[test]
fn results_made_beforehand_are_written_in_place() {
    let (once, twice) = (Desk::with_samples(), Desk::with_samples());
    for extension in ["wkt.gz", "geojson", "shp", "shp.zip", "gpkg", "parquet"] {
        let paths = [&once, &twice].map(|desk| desk.path(&format!("shapes.{extension}")));
        let summary = mend_layer(&paths[1], &paths[1], || ()).unwrap();
        assert_eq!(summary.repaired, mend_each(&paths[0], &paths[0]).repaired);
        let [expected, found] = paths.map(|path| {
            assert_eq!(mend_each(&path, &once.path("out.wkt")).repaired, 0);
            fs::read_to_string(once.path("out.wkt")).unwrap()
        });
        assert_eq!(found, expected);
    }
}

#[test]
fn an_input_that_changes_between_the_readings_writes_nothing() {
    let desk = Desk::new();
    for output in ["a.wkt", "b.wkt"] {
        let path = desk.write("a.wkt", BOW_TIE);
        mend_layer(&path, &desk.path(output), || drop(desk.write("a.wkt", TRIANGLE))).unwrap_err();
        assert_eq!(desk.state(), [(path, TRIANGLE.into())]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_is_read_twice() {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    let (desk, (reader, mut writer)) = (Desk::new(), std::io::pipe().unwrap());
    writer.write_all([BOW_TIE, TRIANGLE].concat().as_bytes()).unwrap();
    drop(writer);
    let pipe = format!("/dev/fd/{}", reader.as_raw_fd());
    assert_eq!(mend_layer(pipe.as_ref(), &desk.path("a.wkt"), || ()).unwrap().repaired, 2);
    assert_eq!(fs::read_to_string(desk.path("a.wkt")).unwrap().lines().count(), 2);
}

#[test]
fn features_and_files_are_fitted_alike_by_their_own_fill() {
    // By SVG's rule the inner square is no hole, so the second path lies on the first.
    let paths = "<path d='M0 0H9V9H0z M2 2H6V6H2z'/>\n<path d='M3 3H5V5H3z'/>\n";
    let (desk, options) = (Desk::new(), Options::default());
    let path = desk.write("a.txt", paths);
    let read = || -> Vec<Feature> {
        let records = Reader::open(&path, &ReadOptions::default()).unwrap();
        records.map(|record| record.unwrap().parse().unwrap()).collect()
    };
    let fits = weakly::check_coverage(&read(), None, &options).unwrap();
    assert!(matches!(fits[1], Fit::Misfit(misfit) if misfit.other == 0));
    let coverage = CoverageOptions::new();
    let mended = weakly::make_coverage(&read(), &coverage, &options).unwrap();
    assert_eq!(mended[1].as_ref().unwrap().changes.lost, Some(4.0));

    let summary = weakly::make_coverage_file(
        &path,
        &path,
        &coverage,
        &FileOptions::default(),
        &mut Vec::new(),
    );
    assert_eq!(summary.unwrap().emptied, 1);
    assert!(
        weakly::check_coverage(&read(), None, &options).unwrap().iter().all(|it| *it == Fit::Fits)
    );
}
