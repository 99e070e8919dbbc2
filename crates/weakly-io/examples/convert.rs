//! Converts any readable file to standard output, or counts what it holds.
//!
//! ```text
//! cargo run -p weakly-io --example convert -- lakes.shp geojson
//! cargo run -p weakly-io --example convert -- lakes.shp
//! ```

use std::{env, error::Error, io, process::ExitCode};

use weakly_io::{Encoder, Format, ReadOptions, Reader, Writer};

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [path] => count(path),
        [path, format] => convert(path, format),
        _ => Err("usage: convert FILE [FORMAT]".into()),
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::from(2), |()| ExitCode::SUCCESS)
}

fn count(path: &str) -> Result<(), Box<dyn Error>> {
    let reader = Reader::open(path, &ReadOptions::default())?;
    let format = reader.format();
    let (mut features, mut curves, mut vertices) = (0, 0, 0);
    for record in reader {
        let feature = record?.parse()?;
        features += 1;
        for (_, path) in feature.geometry().into_iter().flat_map(|geometry| geometry.curves()) {
            curves += 1;
            vertices += path.coords().len();
        }
    }
    println!("{format}: {features} features, {curves} curves, {vertices} vertices");
    Ok(())
}

fn convert(path: &str, format: &str) -> Result<(), Box<dyn Error>> {
    let mut reader = Reader::open(path, &ReadOptions::default())?;
    let encoder = Encoder::new(&reader, format.parse::<Format>()?)?;
    let mut writer = Writer::new(&encoder, io::stdout().lock());
    for record in reader.by_ref() {
        let feature = record?.parse()?;
        for warning in feature.warnings() {
            eprintln!("warning: feature {}: {warning}", feature.index());
        }
        writer.write(encoder.unchanged(&feature)?)?;
    }
    for warning in reader.warnings().iter().chain(&writer.finish()?) {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
