//! GeoPackages: SQLite databases whose geometries are WKB behind a short header.

#[cfg(feature = "geopackage")]
mod database;
#[cfg(feature = "geopackage")]
mod declared;
#[cfg(feature = "geopackage")]
mod frames;
#[cfg(feature = "geopackage")]
mod row;
mod signature;
#[cfg(feature = "geopackage")]
mod transaction;
#[cfg(feature = "geopackage")]
mod update;
#[cfg(feature = "geopackage")]
mod views;

#[cfg(feature = "geopackage")]
use frames::open;
use signature::MAGIC;

use crate::Format;
use crate::driver::Driver;
use crate::model::limits::{IS_SMALL, left_out};

pub(super) const DRIVER: Driver = Driver {
    extensions: &["gpkg"],
    is_binary: true,
    has_layers: true,
    claim: |probe| probe.by_magic(Format::GeoPackage, MAGIC),
    ..Driver::new("geopackage", if IS_SMALL { |_| Err(left_out("a GeoPackage")) } else { open })
};

#[cfg(not(feature = "geopackage"))]
fn open(_: crate::driver::Source<'_>) -> Result<crate::driver::Opened, crate::Error> {
    Err(crate::Error::unsupported("reading a GeoPackage needs the cargo feature `geopackage`"))
}
