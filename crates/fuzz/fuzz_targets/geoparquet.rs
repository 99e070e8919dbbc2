//! GeoParquet.

#![no_main]

use weakly_io::Format;

libfuzzer_sys::fuzz_target!(|data: &[u8]| weakly_fuzz::read_as(&[Some(Format::GeoParquet)], data));
