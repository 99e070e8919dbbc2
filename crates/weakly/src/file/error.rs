//! Why a file was not written.

use std::io;

/// Why [`mend_file`](crate::mend_file) wrote nothing. Each message names the file, and any option that would help.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The input could not be opened, or not read to its end.
    #[error("{0}")]
    Read(String),
    /// The output or the records could not be written, or the system had no threads to give.
    #[error(transparent)]
    Write(io::Error),
    /// Data would be lost, or the output cannot have the format that was asked for.
    #[error("{0}")]
    Refused(String),
    /// The listener said to stop.
    #[error("the run was stopped, and no file was replaced")]
    Stopped,
}
