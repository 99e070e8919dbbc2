//! GeoParquet.

#![no_main]

use weakly_io::Format;

/// The reader makes errors of the parquet crate's panics. One that it does not catch still ends the run.
fn let_panics_unwind() {
    std::panic::set_hook(Box::new(|_| {}));
}

libfuzzer_sys::fuzz_target!(init: let_panics_unwind(), |data: &[u8]| {
    weakly_fuzz::read_as(&[Some(Format::GeoParquet)], data)
});
