//! Reads a file, mends each feature, and writes the result to standard output: in the file's own format if that
//! is text, and otherwise as GeoJSON. With no file it mends a sample.
//!
//! ```text
//! cargo run -p weakly --example mend_file -- parcels.shp > parcels.geojson
//! ```

use std::{env, error::Error, io};

use weakly::io::{Encoder, Format, ReadOptions, Reader, Writer};
use weakly::{Options, Repair};

const SAMPLE: &str = "name,wkt\nspike,\"POLYGON Z((0 0 1,4 0 2,4 4 3,7 7 4,4 4 3,0 0 1))\"\n";

fn main() -> Result<(), Box<dyn Error>> {
    let mut reader = match env::args_os().nth(1) {
        Some(path) => Reader::open(path, &ReadOptions::default())?,
        None => Reader::from_stream(SAMPLE.as_bytes(), &ReadOptions::default())?,
    };
    let format = if reader.format().is_binary() { Format::GeoJson } else { reader.format() };
    let encoder = Encoder::new(&reader, format)?;
    let mut options = Options::default();
    options.stored_as = Some(format);
    let mut writer = Writer::new(&encoder, io::stdout().lock());
    for record in reader.by_ref() {
        let feature = record?.parse()?;
        let mend = |geometry| weakly::mend(geometry, Repair::Split, &options);
        writer.write(match feature.geometry().map_or(Ok(None), mend) {
            Ok(Some(mended)) => encoder.replaced(&feature, &mended.geometry)?,
            Ok(None) => encoder.unchanged(&feature)?,
            Err(error) => {
                eprintln!("feature {} was left: {error}", feature.index());
                encoder.unchanged(&feature)?
            }
        })?;
    }
    for warning in reader.warnings().iter().chain(&writer.finish()?) {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
