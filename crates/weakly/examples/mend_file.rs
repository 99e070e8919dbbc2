//! Makes every polygon of a file valid, in place, with the guards of the command. With no file it mends a sample.
//!
//! ```text
//! cargo run -p weakly --example mend_file -- parcels.gpkg
//! ```

use std::{env, error::Error, fs, path::Path};

use weakly::{FileOptions, Repair};

const SAMPLE: &str = "name,wkt\nbow tie,\"POLYGON Z((0 0 1,4 4 2,4 0 3,0 4 4,0 0 1))\"\n";

fn mend_in_place(path: &Path) -> Result<(), Box<dyn Error>> {
    let mut remarks = Vec::new();
    let outcome =
        weakly::mend_file(path, path, Repair::default(), &FileOptions::default(), &mut remarks);
    // They come first, since a refusal may refer to a warning.
    remarks.iter().for_each(|remark| eprintln!("{remark}"));
    let summary = outcome?;
    println!("{summary}");
    if summary.is_complete() { Ok(()) } else { Err("some features were not mended".into()) }
}

fn main() -> Result<(), Box<dyn Error>> {
    if let Some(path) = env::args_os().nth(1) {
        return mend_in_place(path.as_ref());
    }
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("sample.csv");
    fs::write(&path, SAMPLE)?;
    mend_in_place(&path)?;
    print!("{}", fs::read_to_string(path)?);
    Ok(())
}
