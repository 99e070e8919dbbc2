//! What the parsers' fuzz targets share.

use std::io::Cursor;

use weakly_io::{Encoder, Format, Geometry, ReadOptions, Reader, Writer};

/// Reads `data` as a stream in each of `formats`, where `None` leaves the choice to the reader.
pub fn read_as(formats: &[Option<Format>], data: &[u8]) {
    for &format in formats {
        let mut options = ReadOptions::default();
        (options.format, options.max_feature_bytes) = (format, 1 << 20);
        let open = || Reader::from_stream(Cursor::new(data.to_vec()), &options).ok();
        rewrite(open, data.len());
        open().and_then(write_back);
    }
}

/// Writes a file in its own format, with every geometry encoded anew. It may be refused, and must not panic.
fn write_back(reader: Reader) -> Option<Vec<String>> {
    let encoder = Encoder::new(&reader, reader.format()).ok()?;
    let mut writer = Writer::new(&encoder, std::io::sink());
    for record in reader {
        let record = record.ok()?;
        let anew = record.parse().ok().and_then(|it| encoder.replaced(&it, it.geometry()?).ok());
        writer.write(anew.or_else(|| encoder.verbatim(&record))?).ok()?;
    }
    writer.finish().ok()
}

/// Reads a file and writes it again, in a format that `choice` picks. The curves must read back bit for bit.
pub fn rewrite(open: impl Fn() -> Option<Reader>, choice: usize) {
    let format = [Format::Wkt, Format::GeoJson, Format::GeoJsonSeq, Format::Tsv][choice % 4];
    let Some(reader) = open() else { return };
    // A file written as itself keeps the damage between its features.
    let is_converted = reader.format() != format;
    let encoder = Encoder::new(&reader, format).ok();
    let (mut output, mut written) = (Vec::new(), Vec::new());
    let mut writer = encoder.as_ref().map(|encoder| Writer::new(encoder, &mut output));
    for feature in reader.filter_map(|record| record.ok()?.parse().ok()) {
        if let (Some(encoder), Some(writer)) = (&encoder, &mut writer)
            && encoder.unchanged(&feature).is_ok_and(|encoded| writer.write(encoded).is_ok())
        {
            written.extend(feature.geometry().into_iter().flat_map(bits));
        }
    }
    if writer.is_some_and(|writer| writer.finish().is_ok())
        && is_converted
        && format != Format::Tsv
        && !written.is_empty()
    {
        let mut options = ReadOptions::default();
        options.format = Some(format);
        let reader = Reader::from_stream(Cursor::new(output), &options).expect("the output opens");
        let features = reader
            .map(|record| record.and_then(|record| record.parse()).expect("the output reads back"));
        assert_eq!(
            features
                .flat_map(|feature| feature.geometry().map(bits).unwrap_or_default())
                .collect::<Vec<_>>(),
            written
        );
    }
}

/// Without a closing vertex, which a writer may add, and sorted, as it may reverse a ring.
fn bits(geometry: &Geometry) -> Vec<Vec<[u64; 2]>> {
    let curves = geometry.curves().map(|(_, path)| {
        let points = path.coords();
        let is_closed = points.first() == points.last();
        let mut bits: Vec<_> = points[..points.len() - usize::from(is_closed)]
            .iter()
            .map(|point| [point.x, point.y].map(f64::to_bits))
            .collect();
        // A ring may start at 0 and end at -0, and reversing it swaps the two.
        if let Some(start) = bits.first_mut() {
            *start = [points[0].x + 0.0, points[0].y + 0.0].map(f64::to_bits);
        }
        bits.sort_unstable();
        bits
    });
    curves.collect()
}
