//! WKT and EWKT, and hex WKB, which may stand on any line instead. Parsed here because the `wkt` crate recurses
//! without a limit, gives no positions, ignores trailing text, has no `SRID=`, and allocates for every number.

mod frames;
mod read;
mod write;

pub(crate) use frames::GeometryText;
pub(super) use frames::{are_arguments, are_side_by_side};
pub(super) use read::{awaits_body, parse_text, starts_geometry_text};
pub(super) use write::{MISSING_ORDINATE, has_missing_ordinate, patch, text};

use super::wkb;
use crate::driver::{Claim, Dataset, Driver, Layout, Opened, Probe, Source};
use crate::model::error::Result;
use crate::shared::cursor::Cursor;

pub(super) const WKT: Driver = Driver {
    extensions: &["wkt", "ewkt"],
    claim: |probe| claim(probe).filter(|_| !wkb::is_hex(probe.first_line())),
    writing: Some(write::WRITING),
    ..Driver::new("wkt", open)
};

pub(super) const HEX_WKB: Driver = Driver {
    extensions: &["hex", "hexwkb"],
    claim: |probe| claim(probe).filter(|_| wkb::is_hex(probe.first_line())),
    ..Driver::new("hexwkb", open)
};

/// Within how many lines the first geometry must come, for a file to be recognised.
const MAX_STRAY_LINES: usize = 20;

fn claim(probe: &Probe<'_>) -> Option<Claim> {
    let first = probe.first_line();
    if first.is_empty() {
        Some(Claim::Guess)
    } else if probe.is_named_wkt() {
        Some(Claim::Named)
    } else if probe.content().take(MAX_STRAY_LINES).any(|line| {
        starts_geometry_text(&line[read::row_label_length(line)..])
            || read::wrapped_start(line).is_some()
    }) {
        Some(Claim::Keywords)
    } else {
        // Most likely a misspelled type.
        (first[0].is_ascii_alphabetic() && first.ends_with(b")")).then_some(Claim::Guess)
    }
}

fn open(Source { input, format, options, .. }: Source<'_>) -> Result<Opened> {
    let probe = Probe { head: input.head()?, suggested: None, options };
    let is_wrapped = probe
        .content()
        .any(|line| read::row_label_length(line) > 0 || read::wrapped_start(line).is_some());
    // A call may have other arguments, and a statement other columns.
    let is_argument = |at: usize| {
        let mut after = Cursor::new(probe.head).at(at + 1);
        probe.head[..at].ends_with(b")")
            && (after.eat(b',') || after.eat(b')') && after.eat(b','))
            && after.next_token().is_some_and(|next| next.is_ascii_alphanumeric())
    };
    let has_arguments =
        is_wrapped && memchr::memchr2_iter(b'"', b'\'', probe.head).any(is_argument);
    let dataset = Dataset { is_wrapped, ..Dataset::new(format) }.with_layout(Layout::lines(input));
    Ok((Box::new(frames::Geometries::new(has_arguments)), dataset))
}
