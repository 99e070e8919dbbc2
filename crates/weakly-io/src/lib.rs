//! Streaming readers and writers for the geometry, graph and mesh files of the `weakly` command.
//!
//! This crate turns files into features and back, and decides nothing about them. The costly steps can run on
//! any thread, and the sequential ones are cheap:
//!
//! | Step | Call | Runs |
//! |---|---|---|
//! | Find where each feature starts and ends | [`Reader`], an iterator of [`Record`]s | in order |
//! | Parse it | [`Record::parse`], which gives a [`Feature`] | anywhere |
//! | Turn it into bytes | [`Encoder`] | anywhere |
//! | Add header, separators and footer | [`Writer`] | in order |
//! | Put the file in place, whole or not at all | [`Output`] | last |
//!
//! An error from the reader ends the file. An error from [`Record::parse`] concerns that feature alone.
//!
//! ```
//! use weakly_io::{Encoder, Format, ReadOptions, Reader, Writer};
//!
//! let table = "name;geometry\npond;POLYGON((0 0,4 0,0 3,0 0))\n";
//! let reader = Reader::from_stream(table.as_bytes(), &ReadOptions::default())?;
//! assert_eq!(reader.format(), Format::Csv);
//!
//! let encoder = Encoder::new(&reader, Format::GeoJsonSeq)?;
//! let mut output = Vec::new();
//! let mut writer = Writer::new(&encoder, &mut output);
//! for record in reader {
//!     let feature = record?.parse()?;
//!     assert_eq!(feature.name(), Some("pond"));
//!     assert_eq!(feature.geometry().map(|geometry| geometry.curves().count()), Some(1));
//!     writer.write(encoder.unchanged(&feature)?)?;
//! }
//! writer.finish()?;
//! assert!(output.starts_with(br#"{"type":"Feature","properties":{"name":"pond"},"geometry":"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Meshes are not streams of features; [`Mesh`] reads them whole.

// Some helpers serve only a format that a cargo feature can leave out.
#![cfg_attr(not(all(feature = "geopackage", feature = "geoparquet")), allow(dead_code))]

// Each group uses only those above it, apart from the name `Format`.
mod model;

mod shared;

mod driver;
mod options;

mod formats;

mod detect;
mod encoder;
mod feature;
mod patched;
mod reader;
mod record;
mod rewriter;
mod single;
mod writer;

pub use driver::Encoded;
pub use encoder::Encoder;
pub use feature::Feature;
pub use formats::Format;
pub use formats::mesh::{Mesh, MeshWalk};
pub use model::error::{Error, ErrorKind, Place};
pub use model::geometry::{CurveKind, Geometry, Path};
pub use model::graph::{GraphDocument, Walk};
pub use model::parsed::{Content, FillRule};
pub use model::turning::Direction;
pub use model::value::Value;
pub use options::{PointLayout, ReadOptions};
pub use reader::Reader;
pub use record::Record;
pub use shared::cleanup::{clean_up, interrupt};
pub use shared::output::Output;
#[doc(hidden)]
pub use single::is_projected;
pub use writer::Writer;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
