//! GeoJSON (RFC 7946).

mod nested;
mod patch;
mod read;
mod spell;
mod write;

pub(crate) use nested::parse_nested;
pub(crate) use patch::{patch, widen};
pub(crate) use read::{crs_of, parse};
pub(crate) use spell::push_content;
pub(crate) use write::{COLLECTION, SEQUENCE};
