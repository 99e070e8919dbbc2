//! A whole file: read in order, worked on in parallel, and written with guards against loss. Nothing here prints.
//!
//! In all but [`mend_file`] and [`make_coverage_file`], the path `-` is standard input or output.

mod coverage;
mod error;
pub mod input;
mod listener;
mod pipeline;
mod rewrite;
mod summary;
mod target;
mod twice;
mod units;

use std::num::NonZeroUsize;
use std::path::Path;

pub use coverage::{make_coverage_file, on_whole_layers, rewrite_as_coverage};
pub use error::FileError;
pub use listener::Listener;
pub use pipeline::Pipeline;
pub use rewrite::Rewrite;
pub use summary::FileSummary;
use weakly_io::{Format, ReadOptions};

use crate::settings::Spelling;
use crate::{Options, Repair};

/// How [`mend_file`] reads, writes and reports. Change the fields of [`FileOptions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FileOptions {
    /// What settles an ambiguous input.
    pub reading: ReadOptions,
    /// How to take each feature. [`Options::stored_as`] is ignored, as the output's format settles it.
    pub shapes: Options,
    /// The format to write. By default it is that of the output's extension, or else the input's.
    pub to: Option<Format>,
    /// Write text such as `=1+1` into a new CSV or TSV file as it is, without a leading apostrophe.
    pub keep_formulas: bool,
    /// By default, one for each core.
    pub threads: Option<NonZeroUsize>,
    /// Say what was done to each feature in [`Listener::records`], and not in remarks.
    pub json: bool,
    /// Make a remark on every feature, and not only on those that need attention.
    pub verbose: bool,
    #[doc(hidden)]
    pub spelling: Spelling,
}

/// Mends every feature of `input` and writes `output`, which may be the same file, as the `weakly` command does.
///
/// The output appears whole or not at all. In the input's own format, only the geometries that were mended change. The
/// input is not replaced if a feature would be lost, if something in it was guessed or skipped, or if another program has
/// changed it meanwhile.
///
/// A feature that cannot be read or mended is no error of the file. It gets a remark and is copied as it stood, or left out
/// if it cannot be copied into another format, so look at [`FileSummary::is_complete`]. The [crate's first page](crate#a-file)
/// has an example.
///
/// No signal handler is installed. A program that ends on a signal calls [`clean_up`](weakly_io::clean_up) first.
///
/// # Errors
///
/// If the input cannot be read to its end, the output cannot or should not be written, or the listener says to stop. All
/// files are then as they were.
pub fn mend_file(
    input: impl AsRef<Path>,
    output: impl AsRef<Path>,
    repair: Repair,
    options: &FileOptions,
    listener: &mut impl Listener,
) -> Result<FileSummary, FileError> {
    let [input, output] = [input.as_ref(), output.as_ref()].map(input::as_file);
    Rewrite::open(input, Some(output), repair, options, listener)?.mend(listener)
}
