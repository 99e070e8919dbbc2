//! ISO WKB and PostGIS's EWKB. Parsed here to give errors a byte offset, and to find a geometry's end in a stream
//! without reading its numbers.

mod header;
mod hex;
mod read;
mod types;
mod write;

use std::sync::Arc;

use header::{Header, starts_geometry};
pub(super) use hex::{hex_like, is_hex, parse_hex};
pub(super) use read::parse;
pub(super) use types::{Type, refuse, triangle};
pub(crate) use write::like;

use crate::driver::{
    Claim, Dataset, Driver, Ending, Frame, Framer, Layout, Margin, Opened, Parse, Patch, Probe,
    Source,
};
use crate::model::error::Result;
use crate::model::parsed::Parsed;
use crate::shared::cursor::array_at;
use crate::shared::encoding::unmarked_utf16;
use crate::shared::input::Input;
use crate::{Format, Geometry};

pub(super) const DRIVER: Driver =
    Driver { extensions: &["wkb", "ewkb"], is_binary: true, claim, ..Driver::new("wkb", open) };

fn open(_: Source<'_>) -> Result<Opened> {
    let layout = Layout { opening: Margin::default(), separator: "", closing: String::new() };
    Ok((Box::new(Stream::default()), Dataset::new(Format::Wkb).with_layout(layout)))
}

fn claim(&Probe { head, suggested, .. }: &Probe<'_>) -> Option<Claim> {
    let is_text = head.first().is_some_and(|&byte| byte > 1);
    let named = (suggested == Some(Format::Wkb) && !is_text).then_some(Claim::Extension);
    (starts_geometry(head) && unmarked_utf16(head).is_none()).then_some(Claim::Keywords).or(named)
}

/// Frames binary geometries that follow one another.
#[derive(Default)]
struct Stream {
    trailing_blanks: Vec<u8>,
}

impl Framer for Stream {
    fn ending(&mut self) -> Ending {
        let text = std::mem::take(&mut self.trailing_blanks);
        Ending { margin: Margin { text, bounds: None }, ..Ending::default() }
    }

    fn next(&mut self, input: &mut Input, _: &mut Vec<String>) -> Result<Option<Frame>> {
        const WHAT: &str = "a geometry";
        // `echo` and editors add a line break.
        if !input.has(3)? && input.window().trim_ascii().is_empty() {
            self.trailing_blanks = input.window().to_vec();
            return Ok(None);
        }
        let (mut length, mut geometries_left) = (0_usize, 1_usize);
        while geometries_left > 0 {
            geometries_left -= 1;
            let bytes = input.require(length.saturating_add(5), WHAT)?;
            let header =
                Header::new(array_at(bytes, length)).map_err(|error| error.at_offset(length));
            let header = header.map_err(|error| error.locate(input.place(), input.window()))?;
            length += if header.has_srid { 9 } else { 5 };
            let mut count = |length: &mut usize| {
                *length = length.saturating_add(4);
                input
                    .require(*length, WHAT)
                    .map(|bytes| header.integer(array_at(bytes, *length - 4)) as usize)
            };
            let paths = match header.kind {
                Type::Point => {
                    length += header.vertex_size();
                    0
                }
                Type::LineString | Type::Unsupported("CIRCULARSTRING") => 1,
                Type::Polygon | Type::Triangle => count(&mut length)?,
                _ => {
                    geometries_left = geometries_left.saturating_add(count(&mut length)?);
                    0
                }
            };
            for _ in 0..paths {
                let vertices = count(&mut length)?;
                length = length.saturating_add(vertices.saturating_mul(header.vertex_size()));
            }
        }
        input.require(length, WHAT)?;
        Frame::take(input, length, Arc::new(Binary)).map(Some)
    }
}

pub(crate) struct Binary;

impl Parse for Binary {
    fn parse(&self, bytes: &[u8]) -> Result<Parsed> {
        parse(bytes)
    }

    fn patch(&self, bytes: &[u8], _: &Parsed, new: &Geometry) -> Result<Patch> {
        Ok(Patch::of(like(bytes, new)))
    }
}
