//! One COCO annotation. Its `segmentation` is a flat list of x and y for each part, or a run-length mask.

use std::sync::Arc;

use crate::driver::Patch;
use crate::model::error::{Error, Result};
use crate::model::parsed::Parsed;
use crate::shared::cursor::Cursor;
use crate::shared::text::{edited, push_list, push_number};
use crate::{Content, FillRule, Geometry, Path, Value};

const OUTLINES: &str = "segmentation";
/// Stands for an empty shape. pycocotools draws it as an empty mask, and fails on an empty list.
const NO_AREA: &str = "[[0,0,0,0,0,0]]";

/// Judges by the keys up to any syntax error. A detection has a box and no outline.
pub(super) fn is_annotation(text: &[u8]) -> bool {
    let keys = || Cursor::new(text).members().map(|member| member.key);
    keys().any(|key| key == OUTLINES || key == "image_id")
        && !keys().any(|key| key == "geometry" || key == "coordinates")
}

pub(super) fn parse(text: &[u8]) -> Result<Parsed> {
    let (mut cursor, mut parsed) = (Cursor::new(text), Parsed::default());
    let mut attributes: Vec<(Arc<str>, Value)> = Vec::new();
    let mut has_outlines = false;
    cursor.object(|cursor, key| {
        match cursor.peek() {
            _ if key == OUTLINES && std::mem::replace(&mut has_outlines, true) => {
                return Err(cursor.repeated_key(key));
            }
            Some(b'[') if key == OUTLINES => {
                parsed.content = Content::Geometry(outlines(cursor)?);
                parsed.fill_rule = Some(FillRule::EvenOddParts);
                return Ok(());
            }
            Some(b'{' | b'"') if key == OUTLINES => {
                parsed.warnings.push("a run-length mask has no outline to judge".into());
            }
            _ => {}
        }
        cursor.value(1).map(|value| attributes.push((key.into(), value)))
    })?;
    cursor.expect_end()?;
    let image = attributes.iter().find(|(key, _)| &**key == "image_id");
    parsed.layer = image.map(|(_, id)| format!("image {id}").into());
    parsed.set_attributes(attributes);
    Ok(parsed)
}

/// The annotation with other outlines, which do not repeat their first point.
pub(super) fn patch(text: &[u8], new: &Geometry) -> Result<String> {
    let old = Cursor::new(text).members().find(|member| member.key == OUTLINES);
    let (span, mut outlines) = (old.ok_or_else(Patch::misdirected)?.value, String::new());
    if new.shells("COCO")?.next().is_none() {
        return Ok(edited(text, vec![(span, NO_AREA.into())]));
    }
    push_list(&mut outlines, ['[', ']'], new.shells("COCO")?, |out, shell| {
        let numbers = shell.without_closing_vertex().iter().flat_map(|point| [point.x, point.y]);
        push_list(out, ['[', ']'], numbers, push_number);
    });
    Ok(edited(text, vec![(span, outlines)]))
}

/// The parts unite, and none is a hole.
fn outlines(cursor: &mut Cursor<'_>) -> Result<Geometry> {
    let is_one_list = cursor
        .at(cursor.position + 1)
        .next_token()
        .is_some_and(|byte| !matches!(byte, b'[' | b']'));
    let rings = if is_one_list { vec![ring(cursor)?] } else { cursor.list(ring)? };
    Ok(match rings.len() {
        1 if rings[0].coords() == [(0.0, 0.0).into(); 3] => Geometry::Polygon(Vec::new()),
        ..=1 => Geometry::Polygon(rings),
        _ => Geometry::MultiPolygon(rings.into_iter().map(|ring| vec![ring]).collect()),
    })
}

fn ring(cursor: &mut Cursor<'_>) -> Result<Path> {
    let (start, numbers) = (cursor.position, cursor.list(Cursor::finite_number)?);
    let (pairs, []) = numbers.as_chunks::<2>() else {
        return Err(Error::malformed(format!(
            "expected pairs of x and y, found {} numbers",
            numbers.len()
        ))
        .at_offset(start));
    };
    let mut ring = Path::new(pairs.iter().map(|&pair| pair.into()).collect());
    ring.close();
    Ok(ring)
}
