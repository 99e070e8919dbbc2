//! Recognising the format, the encoding and compression.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| weakly_fuzz::read_as(&[None], data));
