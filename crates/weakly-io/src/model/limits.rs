//! The limits on input that several formats share.

use super::error::{Error, ErrorKind, Result};

/// Whether this build leaves out what a web page can do without. As a constant, it keeps all code compiled and checked.
pub(crate) const IS_SMALL: bool = cfg!(feature = "_small");

/// The refusal of what a small build leaves out.
pub(crate) fn left_out(what: &str) -> Error {
    Error::unsupported(format!("this is {what}, which only the command reads: `weakly check FILE`"))
}

/// How deep collections and JSON values may nest. It bounds every recursion over input.
const MAX_NESTING: usize = 64;

/// The most columns a table may have, read or written.
pub(crate) const MAX_COLUMNS: usize = 20_000;

/// The depth one level further in, unless that is past the limit.
pub(crate) fn deeper(depth: usize, offset: usize) -> Result<usize> {
    if depth < MAX_NESTING {
        return Ok(depth + 1);
    }
    Err(Error::new(
        ErrorKind::Limit,
        format!("nested deeper than the limit of {MAX_NESTING} levels"),
    )
    .at_offset(offset))
}

pub(crate) fn too_large(limit: usize) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("a feature is larger than the limit of {limit} bytes; see --max-feature-bytes"),
    )
}

pub(crate) fn too_many_columns() -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("the table has more than the limit of {MAX_COLUMNS} columns"),
    )
}

/// How many times its packed size an archive or a row group may expand to, beyond the limit on one feature.
const MAX_EXPANSION: u64 = 200;

/// Refuses a compression bomb. `limit` is that on one feature.
pub(crate) fn check_expansion(what: &str, packed: u64, expanded: u64, limit: usize) -> Result<()> {
    let most = packed.saturating_mul(MAX_EXPANSION).saturating_add(limit as u64);
    if expanded <= most {
        return Ok(());
    }
    let message = format!(
        "{what} would expand past the limit of {most} bytes, which is {MAX_EXPANSION} times its size plus --max-feature-bytes"
    );
    Err(Error::new(ErrorKind::Limit, message))
}
