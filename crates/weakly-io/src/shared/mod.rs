//! What formats share: bytes, encodings, numbers and JSON's grammar. Nothing here knows a format.

pub(crate) mod cleanup;
pub(crate) mod cursor;
pub(crate) mod digits;
pub(crate) mod encoding;
mod gzip;
pub(crate) mod input;
pub(crate) mod json;
pub(crate) mod literal;
pub(crate) mod numbers;
pub(crate) mod numerals;
pub(crate) mod output;
mod place;
pub(crate) mod source_file;
pub(crate) mod spool;
pub(crate) mod stamp;
pub(crate) mod text;
mod transcode;
