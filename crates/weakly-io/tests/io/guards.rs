//! What keeps an output from harming its input.

use std::fs::{self, File};
use std::path::Path;

use weakly_io::Output;

use crate::patching::write_back;
use crate::*;

fn samples() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let samples = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/formats"));
    for sample in samples.read_dir().unwrap().flatten() {
        fs::write(folder.path().join(sample.file_name()), fs::read(sample.path()).unwrap())
            .unwrap();
    }
    folder
}

fn copy(from: &Path, to: &Path, meanwhile: impl FnOnce()) -> std::io::Result<Vec<String>> {
    let reader = Reader::open(from, &ReadOptions::default())?;
    meanwhile();
    let mut output = Output::create(to)?;
    write_back(reader, None, |encoder| Writer::to_output(encoder, &mut output))?;
    output.commit()
}

#[test]
fn a_file_that_another_program_changed_is_not_replaced() {
    let own = ["shp", "shp.zip", "gpkg", "parquet", "gds", "wkb", "hex", "json", "xy"];
    let sidecars = ["shx", "dbf", "cpg"].map(|it| ("shp", it));
    for (ending, changed) in own.map(|it| (it, it)).into_iter().chain(sidecars) {
        let folder = samples();
        let [path, changed] =
            [ending, changed].map(|it| folder.path().join(format!("shapes.{it}")));
        let touch = || {
            let file = File::options().write(true).open(changed).unwrap();
            file.set_modified(std::time::UNIX_EPOCH).unwrap();
        };
        let error = copy(&path, &path, touch).unwrap_err().to_string();
        assert!(error.contains("another program changed"), "{ending}: {error}");
        copy(&path, &path, || ()).unwrap();
    }
}

#[test]
fn a_part_of_the_input_is_no_output() {
    let folder = samples();
    let reader = Reader::open(folder.path().join("shapes.shp"), &ReadOptions::default()).unwrap();
    let mut output = Output::create(folder.path().join("shapes.dbf")).unwrap();
    drop(Writer::to_output(&Encoder::new(&reader, Format::Csv).unwrap(), &mut output));
    assert!(output.commit().unwrap_err().to_string().contains("a part of the input"));
}

#[test]
fn gzip_is_unpacked_only_up_to_its_limit() {
    for ending in ["gpkg", "parquet", "shp.zip"] {
        let sample = fs::read(samples().path().join(format!("shapes.{ending}"))).unwrap();
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
        std::io::Write::write_all(&mut packed, &[sample, vec![0; 8 << 20]].concat()).unwrap();
        let options = options(|options| options.max_feature_bytes = 1 << 20);
        let found = outcomes(open_with(packed.finish().unwrap(), &options));
        assert_last_has(&found, "the gzipped file would expand past the limit");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn extended_attributes_are_carried_over() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    let folder = samples();
    let (path, mut value) = (folder.path().join("shapes.hex"), [0; 3]);
    // Not every file system has them.
    let has_them = setxattr(&path, "user.origin", b"map", XattrFlags::empty()).is_ok();
    copy(&path, &path, || ()).unwrap();
    let _ = getxattr(&path, "user.origin", &mut value[..]);
    assert_eq!(value == *b"map", has_them);
}

#[test]
fn long_text_round_the_features_is_kept_or_else_refused() {
    let long = "x".repeat(65 << 20);
    let comments = format!("#{}\n", &long[..1 << 16]).repeat(65 << 4);
    let note = r#"{"segmentation":[[0,0,4,0,0,3]]}"#;
    let rewrite = |text: &str, limit| {
        let reader = open_with(text, &options(|options| options.max_feature_bytes = limit))?;
        let mut out = Vec::new();
        write_back(reader, None, |encoder| Writer::new(encoder, &mut out)).map(|()| out)
    };
    let lines = format!("{TRIANGLE}\n{comments}{TRIANGLE}\n");
    for text in [
        &format!(r#"{{"annotations":[{note}],"licenses":["{long}"]}}"#),
        &format!(r#"{{"info":"{long}","annotations":[{note}]}}"#),
        &lines,
    ] {
        assert!(rewrite(text, 80 << 20).unwrap() == text.as_bytes());
    }
    let refusal = rewrite(&lines, 1 << 20).unwrap_err().to_string();
    assert!(refusal.contains("limit of 67108864 bytes; see --max-feature-bytes"), "{refusal}");
}

#[test]
fn gdsii_s_padding_is_copied_only_up_to_that_limit() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut packed = flate2::write::GzEncoder::new(&file, flate2::Compression::best());
    std::io::Write::write_all(&mut packed, &[fixtures::gdsii(), vec![0; 8 << 20]].concat())
        .unwrap();
    packed.finish().unwrap();
    let reader = Reader::open(&file, &options(|options| options.max_feature_bytes = 1 << 20));
    let outcome = write_back(reader.unwrap(), None, |encoder| Writer::new(encoder, Vec::new()));
    assert!(outcome.unwrap_err().to_string().contains("would expand past the limit"));
}
