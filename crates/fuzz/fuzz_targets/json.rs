//! GeoJSON and its literals, COCO, graph documents and pasted coordinates, R and SVG.

#![no_main]

use weakly_io::Format;

libfuzzer_sys::fuzz_target!(|data: &[u8]| weakly_fuzz::read_as(
    &[
        Some(Format::GeoJson),
        Some(Format::GeoJsonSeq),
        Some(Format::JsonPoints),
        Some(Format::Graph),
        Some(Format::Pasted)
    ],
    data
));
