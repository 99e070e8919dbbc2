//! GeoJSON (RFC 7946).

mod nested;
mod patch;
mod read;
mod write;

pub(crate) use nested::parse_nested;
pub(crate) use patch::{patch, widen};
pub(crate) use read::{crs_of, parse};
pub(crate) use write::push_content;
pub(crate) use write::{COLLECTION, SEQUENCE};
