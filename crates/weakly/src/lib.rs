#![doc = include_str!("../README.md")]

mod curves;
mod draw;
mod error;
mod judge;
mod lint;
mod map;
mod mend;

// These serve our own front ends, which pin this crate's version, and may change.
#[doc(hidden)]
pub mod document;
#[cfg(feature = "files")]
#[doc(hidden)]
pub mod file;
#[doc(hidden)]
pub mod layer;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod settings;
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod treatment;

pub use curves::as_lines;
#[doc(hidden)]
pub use draw::{LayerPicture, draw_close_up, draw_layer};
pub use draw::{Picture, draw};
pub use error::Error;
#[cfg(feature = "files")]
#[doc(inline)]
pub use file::{FileError, FileOptions, FileSummary, Listener, make_coverage_file, mend_file};
pub use judge::{Evidence, Finding, Location, MeshSurface, Orders, invalidity, is_valid, judge};
#[doc(hidden)]
pub use judge::{judge_geometry, verdict};
#[doc(inline)]
pub use layer::{Member, check_coverage, make_coverage};
#[doc(hidden)]
pub use lint::lint_with;
pub use lint::{Fix, Note, NoteKind, lint, lint_feature};
pub use map::LongEdges;
#[doc(hidden)]
pub use map::{jumps::has_ring_that_jumps, keep_direction};
pub use mend::{Changes, Mended, Repair, mend, mend_feature};
#[cfg(feature = "files")]
#[doc(inline)]
pub use report::Remark;
pub use {
    geo_types, weakly_core as core, weakly_geo as geo, weakly_io as io, weakly_surface as surface,
};

/// How to take a feature, and how much to find out about it. Change the fields of [`Options::default`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Holds the limit on cuts.
    pub checker: geo::Checker,
    /// Take bare lists of points, and lines and mesh walks that end where they start, as open paths.
    pub open: bool,
    /// For [`judge`] and [`draw`]: lines of one multi-line that end at the same point are joined there, and form a *net*.
    /// The members of a collection are separate nets.
    pub network: bool,
    /// For [`judge`]: take each curve alone. The worst verdict is the feature's.
    pub each_curve: bool,
    /// For [`judge`]: find the [`Evidence`] for a "no".
    pub explain: bool,
    /// For [`judge`]: find the [`Orders`] that prove a "yes".
    pub witness: bool,
    /// For [`judge`]: also find [`Finding::invalidity`].
    pub validity: bool,
    /// For [`mend`]: the format that will store the result. GDSII and COCO get keyholes, and GDSII whole numbers.
    pub stored_as: Option<io::Format>,
    /// For make-valid: the direction of every shell, in valid polygons too; holes get the other. By default a rebuilt
    /// polygon runs the way it did.
    pub orient: Option<io::Direction>,
    /// For make-valid: every polygon becomes a multipolygon, and with [`LongEdges::Antimeridian`] every line a multi-line.
    pub multi: bool,
    /// For make-valid: x and y are longitude and latitude, and this is what a long edge means.
    pub long_edges: Option<LongEdges>,
}
