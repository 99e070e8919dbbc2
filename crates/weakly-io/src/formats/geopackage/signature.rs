//! How an SQLite database starts. It is known without SQLite, so that a build without that can name the file.

pub(super) const MAGIC: &[u8] = b"SQLite format 3\0";
