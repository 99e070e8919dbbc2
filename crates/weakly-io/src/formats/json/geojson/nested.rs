//! GeoJSON under a member of any name, as databases and web services keep it: `{"location":{"type":…}}`.

use std::ops::Range;

use super::read::{has_known_type, parse};
use crate::model::error::{Error, Result, quoted};
use crate::model::parsed::Parsed;
use crate::shared::cursor::Cursor;
use crate::shared::json::{self, attributes};

/// How many objects deep the search goes. Each level passes over the text again.
const LEVELS: usize = 4;

/// The one geometry in an object, or the one under `field`; `None` if there is none. The members round it are its
/// attributes.
pub(crate) fn parse_nested(text: &[u8], field: Option<&str>) -> Option<Result<Parsed>> {
    let (mut level, mut found) = (vec![0], Vec::new());
    for depth in 0..LEVELS {
        for member in std::mem::take(&mut level)
            .into_iter()
            .flat_map(|start| Cursor::new(text).at(start).members())
        {
            let is_wanted = field.is_none_or(|field| member.key.eq_ignore_ascii_case(field));
            // A fault in an ordinary feature must not send the reader to some other shape in it.
            if depth == 0
                && field.is_none_or(|field| field == member.key)
                && ["geometry", "coordinates", "geometries"].contains(&&*member.key)
                && has_known_type(text)
                && (json::member(text, "type").is_some()
                    || member.value.len() > 4 && !has_known_type(&text[member.value.clone()]))
            {
                return None;
            }
            if is_wanted && has_known_type(&text[member.value.clone()]) {
                found.push((member.key, member.value));
            } else {
                level.push(member.value.start);
            }
        }
    }
    Some(match &found[..] {
        [] => return None,
        [(_, span)] => parse_at(text, span.clone(), field.is_some()),
        [(first, _), (second, span), ..] => {
            let (first, second) = (quoted(&**first), quoted(&**second));
            let message = format!(
                "{first} and {second} both hold geometry; choose one with --geometry-column"
            );
            Err(Error::ambiguous(message).at_offset(span.start))
        }
    })
}

fn parse_at(text: &[u8], span: Range<usize>, is_chosen: bool) -> Result<Parsed> {
    let mut parsed = parse(&text[span.clone()])
        .map_err(|error| error.map_offset(|offset| span.start + offset))?;
    let inner = parsed.geometry_span.take().unwrap_or(0..span.len());
    let inner = span.start + inner.start..span.start + inner.end;
    // The geometry is overwritten with blanks, so that an error in the rest still has its true offset.
    let mut rest = text.to_vec();
    rest[inner.clone()].fill(b' ');
    rest[inner.start..inner.start + 4].copy_from_slice(b"null");
    let mut cursor = Cursor::new(&rest);
    cursor.skip_value(0).and_then(|_| cursor.expect_end())?;
    if !is_chosen
        && !parsed.has_curves()
        && let Some(at) = rest.windows(2).position(|pair| pair == b"((" || pair == b"[[")
    {
        let message = "the GeoJSON here has no line or ring, and this may be the shape; pick it out, as jq does, or use --geometry-column";
        return Err(Error::ambiguous(message).at_offset(at));
    }
    let holder = Cursor::new(text).members().position(|member| member.value == inner);
    let others =
        attributes(&rest).into_iter().enumerate().filter(|&(index, _)| Some(index) != holder);
    parsed.set_attributes(others.map(|(_, (name, value))| (name.into(), value)).collect());
    Ok(Parsed { geometry_span: Some(inner), is_geojson: false, ..parsed })
}
