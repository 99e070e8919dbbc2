//! Esri shapefiles, plain or zipped. Parsed here because the `shapefile` crate closes and sorts rings by a rounded area,
//! and reads numbers on the framing thread.

mod dbf;
mod encode;
mod files;
mod frames;
mod records;
mod rewrite;
#[cfg(not(target_os = "unknown"))]
mod rezip;
mod rings;
mod shape;
mod sidecars;
#[cfg(not(target_os = "unknown"))]
mod zipped;

use crate::Format;
use crate::driver::Driver;
use crate::model::limits::{IS_SMALL, left_out};

pub(super) const DRIVER: Driver = Driver {
    extensions: &["shp"],
    is_binary: true,
    claim: |probe| probe.by_magic(Format::Shapefile, MAGIC),
    ..Driver::new(
        "shapefile",
        if IS_SMALL { |_| Err(left_out("a shapefile")) } else { files::open },
    )
};

pub(super) const ZIPPED: Driver = Driver {
    extensions: &["zip", "shz"],
    is_binary: true,
    has_layers: true,
    claim: |probe| probe.head.starts_with(b"PK\x03\x04").then_some(crate::driver::Claim::Signature),
    ..Driver::new(
        "shapefile-zip",
        cfg_select! {
        target_os = "unknown" => { |_| Err(left_out("a zip archive")) }
        _ => { zipped::open }
        },
    )
};

/// The file code, 9994.
const MAGIC: &[u8] = &[0, 0, 0x27, 0x0a];

/// The extensions of spatial indexes. They hold the shapes' boxes, and are not made anew.
const INDEXES: [&str; 5] = ["qix", "sbn", "sbx", "fbn", "fbx"];

fn stale_index(name: impl std::fmt::Display) -> String {
    format!("{name} is left out, as that spatial index no longer fits the shapes")
}
