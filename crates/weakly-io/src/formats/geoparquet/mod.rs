//! GeoParquet, and any Parquet file with a column of WKB.

#[cfg(feature = "geoparquet")]
mod arrow_schema;
#[cfg(feature = "geoparquet")]
mod chunks;
#[cfg(feature = "geoparquet")]
mod deltas;
#[cfg(feature = "geoparquet")]
mod frames;
#[cfg(feature = "geoparquet")]
mod geo;
#[cfg(feature = "geoparquet")]
mod guard;
#[cfg(feature = "geoparquet")]
mod leaves;
#[cfg(feature = "geoparquet")]
mod nested;
#[cfg(feature = "geoparquet")]
mod scalars;
#[cfg(feature = "geoparquet")]
mod table;
#[cfg(feature = "geoparquet")]
mod thrift;
#[cfg(feature = "geoparquet")]
mod write;

#[cfg(feature = "geoparquet")]
use frames::open;

use crate::Format;
use crate::driver::Driver;
use crate::model::limits::{IS_SMALL, left_out};

pub(super) const DRIVER: Driver = Driver {
    extensions: &["parquet", "geoparquet"],
    is_binary: true,
    claim: |probe| probe.by_magic(Format::GeoParquet, MAGIC),
    ..Driver::new("geoparquet", if IS_SMALL { |_| Err(left_out("a Parquet file")) } else { open })
};

const MAGIC: &[u8] = b"PAR1";

#[cfg(not(feature = "geoparquet"))]
fn open(_: crate::driver::Source<'_>) -> Result<crate::driver::Opened, crate::Error> {
    Err(crate::Error::unsupported("reading Parquet needs the cargo feature `geoparquet`"))
}
