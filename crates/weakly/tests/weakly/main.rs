//! The crate as a program uses it.

mod documents;
mod files;
mod layers;
mod lint;
mod maps;
mod settings;
mod values;

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

const BOW_TIE: &str = "POLYGON((0 0,4 4,4 0,0 4,0 0))\n";
const TRIANGLE: &str = "POLYGON((0 0,4 0,0 4,0 0))\n";

/// A folder to work in.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With a copy of the sample of each format.
    fn with_samples() -> Self {
        let desk = Self::new();
        let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/formats");
        for sample in samples.read_dir().unwrap().map(Result::unwrap) {
            fs::write(desk.0.path().join(sample.file_name()), fs::read(sample.path()).unwrap())
                .unwrap();
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        fs::write(self.path(name), text).unwrap();
        self.path(name)
    }

    /// Every file with its bytes.
    fn state(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let paths = self.0.path().read_dir().unwrap().map(|entry| entry.unwrap().path());
        let mut files: Vec<_> = paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
        files.sort();
        files
    }
}
