//! GeoJSON text with another geometry. Only the values of `type`, `coordinates` and `bbox` change.

use std::ops::Range;

use super::spell::{content_key, push_content, push_geometry, type_name};
use crate::Geometry;
use crate::model::extent::Extent;
use crate::model::parsed::Parsed;
use crate::shared::cursor::Cursor;
use crate::shared::json::Member;
use crate::shared::text::{edited, push_list, push_number};

type Edits = Vec<(Range<usize>, String)>;

pub(crate) fn patch(text: &[u8], parsed: &Parsed, new: &Geometry) -> String {
    let (cursor, mut edits) = (Cursor::new(text), Vec::new());
    if parsed.geometry_span.is_some() && parsed.is_geojson {
        edit_bbox(&cursor.clone().members().collect::<Vec<_>>(), text, new, &mut edits);
    }
    edit_geometry(text, parsed.geometry_span.clone().unwrap_or(0..text.len()), new, &mut edits);
    edited(text, edits)
}

/// The readers limit how deep the old collections nest, and so this recursion.
fn edit_geometry(text: &[u8], span: Range<usize>, new: &Geometry, edits: &mut Edits) {
    let cursor = Cursor::new(text);
    let members: Vec<_> = cursor.at(span.start).members().collect();
    let named = |name| members.iter().find(|member| member.key.eq_ignore_ascii_case(name));
    let (key, mut fresh) = (content_key(new), String::new());
    let content = named(key).or_else(|| named("coordinates")).or_else(|| named("geometries"));
    let (Some(kind), Some(content)) = (named("type"), content) else {
        push_geometry(&mut fresh, new, true);
        return edits.push((span, fresh));
    };
    edits.push((kind.value.clone(), format!("\"{}\"", type_name(new))));
    edit_bbox(&members, text, new, edits);
    let is_same_key = content.key.eq_ignore_ascii_case(key);
    // Members keep their own foreign members as long as they can be matched one for one.
    if let (Geometry::Collection(parts), true) = (new, is_same_key)
        && let Ok(old) = cursor.at(content.value.start).list(|cursor| Ok(cursor.skip_unchecked()))
        && old.len() == parts.len()
    {
        return old
            .into_iter()
            .zip(parts)
            .for_each(|(span, part)| edit_geometry(text, span, part, edits));
    }
    if !is_same_key {
        edits.push((content.start..content.value.start, format!("\"{key}\":")));
    }
    push_content(&mut fresh, new, true);
    edits.push((content.value.clone(), fresh));
}

/// An empty geometry has no box, so its `bbox` goes, with one comma.
fn edit_bbox(members: &[Member<'_>], text: &[u8], new: &Geometry, edits: &mut Edits) {
    let Some(index) = members.iter().position(|member| member.key == "bbox") else { return };
    let Member { start, value, .. } = &members[index];
    edits.push(match (bbox_like(&text[value.clone()], Extent::of(new)), members.get(index + 1)) {
        (Some(bbox), _) => (value.clone(), bbox),
        (None, Some(next)) => (*start..next.start, String::new()),
        (None, None) => (
            members[..index].last().map_or(*start, |last| last.value.end)..value.end,
            String::new(),
        ),
    });
}

/// A `bbox` for the extent, with Z if the old one had it.
fn bbox_like(old: &[u8], Extent(corners): Extent) -> Option<String> {
    let is_known = |&axis: &usize| corners.iter().all(|corner| corner[axis].is_finite());
    let has_z = old.iter().filter(|&&byte| byte == b',').count() == 5;
    let axes = (0..2 + usize::from(has_z)).take_while(is_known).count();
    let mut bbox = String::new();
    push_list(
        &mut bbox,
        ['[', ']'],
        corners.iter().flat_map(|corner| &corner[..axes]).copied(),
        push_number,
    );
    (axes >= 2).then_some(bbox)
}

/// A collection's `bbox`, grown to hold an extent. `None` if it does already, is malformed, or crosses the
/// antimeridian.
pub(crate) fn widen(bbox: &[u8], Extent([mut low, mut high]): Extent) -> Option<String> {
    let old = match Cursor::new(bbox).list(Cursor::number).ok()?[..] {
        [west, south, east, north] => {
            (low[2], high[2]) = (0.0, 0.0);
            Extent([[west, south, 0.0], [east, north, 0.0]])
        }
        [west, south, bottom, east, north, top] => {
            Extent([[west, south, bottom], [east, north, top]])
        }
        _ => return None,
    };
    let new = Extent([low, high]);
    bbox_like(bbox, old.union(new)).filter(|_| old.0[0][0] <= old.0[1][0] && !old.holds(new))
}
