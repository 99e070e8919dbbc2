//! The JSON formats. They share one framer, as only a file's first feature tells them apart. Parsed here rather than
//! by serde_json so that features can be framed without reading their numbers, every error has a place, and members
//! keep their spelling.

mod coco;
mod frames;
pub(crate) mod geojson;
mod graph;
mod scan;

use super::pasted::{Lists, axis_of};
use crate::driver::{Claim, Driver, Parse, Patch, Probe};
use crate::model::error::{ErrorKind, Result};
use crate::model::limits::{IS_SMALL, left_out};
use crate::model::parsed::Parsed;
use crate::shared::cursor::Cursor;
use crate::shared::input::CHUNK;
use crate::shared::json::member;
use crate::{Format, Geometry};

pub(super) const GEOJSON: Driver = Driver {
    extensions: &["geojson", "json"],
    claim: |probe| claim(probe).filter(|_| probe.suggested != Some(Format::GeoJsonSeq)),
    writing: Some(geojson::COLLECTION),
    ..Driver::new("geojson", frames::open)
};

pub(super) const SEQUENCE: Driver = Driver {
    extensions: &["geojsonl", "geojsons", "geojsonseq", "jsonl", "ndjson"],
    claim,
    writing: Some(geojson::SEQUENCE),
    ..Driver::new("geojsonseq", frames::open)
};

pub(super) const POINTS: Driver = Driver::new("json-points", frames::open);

pub(super) const GRAPH: Driver = Driver::new("graph", frames::open);

pub(super) const COCO: Driver = Driver::new("coco", frames::open);

/// Text that starts like JSON but is not gets no claim here, so that it is read as pasted coordinates.
fn claim(probe: &Probe<'_>) -> Option<Claim> {
    let text = probe.text();
    let has_keys = || {
        ["coordinates", "geometr", "features", "segmentation"]
            .iter()
            .any(|key| memchr::memmem::find(text, key.as_bytes()).is_some())
    };
    let mut cursor = Cursor::new(text);
    let declaration = cursor
        .skip_while(|byte| byte.is_ascii_alphanumeric() || b" _$.=(".contains(&byte))
        .trim_ascii();
    let (outer, inner) = (cursor.peek()?, cursor.at(cursor.position + 1).next_token());
    let is_json = match (declaration, outer, inner) {
        ([], scan::RECORD_SEPARATOR, _) => true,
        ([], b'{', Some(b'{' | b'-' | b'0'..=b'9')) => has_keys(),
        ([], b'{', _) => {
            cursor.skip_while(|byte| byte.is_ascii_whitespace() || b"{\"'".contains(&byte));
            axis_of(cursor.word_with_digits()).is_none() || has_keys()
        }
        ([], b'[', Some(b'{')) if has_keys() => true,
        ([], b'[', None | Some(b'[' | b'{' | b']')) => {
            let is_whole = cursor.skip_value(0).is_ok();
            let is_cut_off = !is_whole && cursor.rest().len() < 32 && probe.head.len() >= CHUNK;
            match cursor.next_token() {
                _ if !is_whole => is_cut_off,
                None => true,
                Some(b',') => false,
                Some(_) => {
                    let lists = Lists::new(probe.options);
                    !lists.is_one_shape(text) && !lists.starts_shape(after_json(cursor))
                }
            }
        }
        ([first, .., b'=' | b'(' | b't'], b'{', _)
        | ([first, .., b'=' | b'(' | b't'], b'[', Some(b'{')) => {
            first.is_ascii_alphabetic() && has_keys()
        }
        _ => false,
    };
    is_json.then_some(Claim::Signature)
}

/// What follows the JSON values at the cursor.
fn after_json(mut cursor: Cursor<'_>) -> &[u8] {
    loop {
        let (next, rest) = (cursor.next_token(), cursor.rest());
        let is_json = matches!(next, Some(b'[' | b'{')) && cursor.skip_value(0).is_ok();
        if !is_json {
            return rest;
        }
    }
}

/// Parses one value, of whichever format it turns out to be.
struct Values {
    lists: Lists,
    /// The member that holds the geometry, if the user has named it.
    field: Option<String>,
}

impl Parse for Values {
    fn parse(&self, text: &[u8]) -> Result<Parsed> {
        if text.starts_with(b"[") {
            return self.lists.parse(text);
        }
        if let Some(field) = &self.field
            && let Some(parsed) = geojson::parse_nested(text, Some(field))
        {
            return parsed;
        }
        match geojson::parse(text) {
            // Without a type, nothing says that a point under `geometry` is the shape that was meant.
            Ok(parsed)
                if parsed.has_foreign_members
                    && !parsed.has_curves()
                    && member(text, "type").is_none() =>
            {
                geojson::parse_nested(text, None).unwrap_or(Ok(parsed))
            }
            Err(_) if graph::is_document(text) => match IS_SMALL {
                true => Err(left_out("a graph document")),
                false => graph::parse(text),
            },
            Err(_) if coco::is_annotation(text) => coco::parse(text),
            Err(error) if error.kind() == ErrorKind::Malformed => {
                geojson::parse_nested(text, None).unwrap_or(Err(error))
            }
            outcome => outcome,
        }
    }

    fn patch(&self, text: &[u8], parsed: &Parsed, new: &Geometry) -> Result<Patch> {
        if text.starts_with(b"[") {
            Ok(self.lists.patch_json(text, new))
        } else if parsed.is_geojson || parsed.geometry_span.is_some() {
            Ok(Patch::of(geojson::patch(text, parsed, new)))
        } else {
            coco::patch(text, new).map(Patch::of)
        }
    }
}
