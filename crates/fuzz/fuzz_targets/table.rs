//! Tables and bare lists of points.

#![no_main]

use weakly_io::Format;

libfuzzer_sys::fuzz_target!(|data: &[u8]| weakly_fuzz::read_as(
    &[Some(Format::Csv), Some(Format::Tsv), Some(Format::Xy), Some(Format::Pasted)],
    data
));
