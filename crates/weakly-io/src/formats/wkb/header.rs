//! A WKB geometry's byte order and type, in ISO's dialect or in EWKB.

use super::types::Type;
use crate::model::error::{Error, Result};
use crate::shared::cursor::array_at;

pub(crate) const Z_FLAG: u32 = 0x8000_0000;
pub(crate) const M_FLAG: u32 = 0x4000_0000;
pub(crate) const SRID_FLAG: u32 = 0x2000_0000;

/// The first five bytes of a geometry.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub big_endian: bool,
    pub kind: Type,
    pub z: bool,
    pub m: bool,
    pub has_srid: bool,
    /// It uses some flag of EWKB.
    pub has_flags: bool,
}

impl Header {
    pub fn new([order, code @ ..]: [u8; 5]) -> Result<Self> {
        if order > 1 {
            return Err(Error::malformed(format!(
                "expected a WKB byte order of 0 or 1, found {order}"
            )));
        }
        let code = if order == 0 { u32::from_be_bytes(code) } else { u32::from_le_bytes(code) };
        let iso = code & !(Z_FLAG | M_FLAG | SRID_FLAG);
        let known =
            Type::NAMED.iter().find(|&&(_, number, _)| number == Some(iso % 1000) && iso < 4000);
        let &(_, _, kind) =
            known.ok_or_else(|| Error::malformed(format!("unknown WKB geometry type {iso}")))?;
        let (z, m) = (
            code & Z_FLAG != 0 || (iso / 1000) & 1 != 0,
            code & M_FLAG != 0 || (iso / 1000) & 2 != 0,
        );
        Ok(Self {
            big_endian: order == 0,
            kind,
            z,
            m,
            has_srid: code & SRID_FLAG != 0,
            has_flags: code != iso,
        })
    }

    pub fn vertex_size(self) -> usize {
        8 * (2 + usize::from(self.z) + usize::from(self.m))
    }

    pub fn integer(self, bytes: [u8; 4]) -> u32 {
        if self.big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) }
    }

    pub fn double(self, bytes: &[u8], offset: usize) -> f64 {
        let bytes = array_at(bytes, offset);
        if self.big_endian { f64::from_be_bytes(bytes) } else { f64::from_le_bytes(bytes) }
    }
}

pub(crate) fn starts_geometry(bytes: &[u8]) -> bool {
    bytes.first_chunk().is_some_and(|&header| Header::new(header).is_ok())
}

/// Whether the type with which `wkb` starts has Z, and M.
pub(super) fn z_and_m(wkb: &[u8]) -> (bool, bool) {
    let header = wkb.first_chunk().and_then(|&header| Header::new(header).ok());
    header.map_or((false, false), |header| (header.z, header.m))
}
