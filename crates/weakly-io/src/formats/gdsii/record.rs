//! The records that a GDSII stream is made of.

use crate::shared::encoding;

pub(super) const ENDLIB: u8 = 0x04;
pub(super) const STRNAME: u8 = 0x06;
pub(super) const ENDSTR: u8 = 0x07;
pub(super) const BOUNDARY: u8 = 0x08;
pub(super) const LAYER: u8 = 0x0d;
pub(super) const DATATYPE: u8 = 0x0e;
pub(super) const XY: u8 = 0x10;
pub(super) const ENDEL: u8 = 0x11;
pub(super) const PROPATTR: u8 = 0x2b;
pub(super) const PROPVALUE: u8 = 0x2c;
/// The elements other than BOUNDARY.
pub(super) const SKIPPED: [(u8, &str); 6] =
    [(0x09, "PATH"), (0x0a, "SREF"), (0x0b, "AREF"), (0x0c, "TEXT"), (0x15, "NODE"), (0x2d, "BOX")];

/// A record's length, type and data type come before its data.
pub(super) const RECORD_HEADER: usize = 4;
pub(super) const FOUR_BYTE_INTEGERS: u8 = 3;

pub(super) fn string(data: &[u8]) -> String {
    encoding::utf8_or_legacy(data).trim_end_matches('\0').to_owned()
}

pub(super) fn short(data: &[u8]) -> u16 {
    data.first_chunk().map_or(0, |&bytes| u16::from_be_bytes(bytes))
}

/// A record's first number. The standard gives layers two bytes, and gdstk gives large ones four.
pub(super) fn integer(record: &[u8]) -> u32 {
    match record[RECORD_HEADER - 1..] {
        [FOUR_BYTE_INTEGERS, a, b, c, d, ..] => u32::from_be_bytes([a, b, c, d]),
        _ => short(&record[RECORD_HEADER..]).into(),
    }
}

/// An element's records, each with its offset. The framer has checked their lengths.
pub(super) fn records(element: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let at = |start: usize| {
        let rest = element.get(start..).filter(|rest| !rest.is_empty())?;
        Some((start, &rest[..usize::from(short(rest))]))
    };
    std::iter::successors(at(0), move |(start, record)| at(start + record.len()))
}
