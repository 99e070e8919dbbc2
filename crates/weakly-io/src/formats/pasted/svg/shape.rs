//! From one element, or one piece of path data, to a geometry and back.

use std::ops::Range;

use super::data::{self, Subpath};
use super::tag::{Paint, Tag, name_span};
use crate::driver::{Parse, Patch};
use crate::model::error::{Error, Result, quoted};
use crate::model::parsed::Parsed;
use crate::model::turning::wound;
use crate::shared::cursor::Cursor;
use crate::shared::text::{edited, push_pairs};
use crate::{FillRule, Geometry, Path, Value};

const DOUBTFUL_RULE: &str = "a style sheet or a `<use>` may set this shape's fill-rule, and is not read; if the rule is evenodd, use --fill even-odd";

/// A `<path>`, `<polygon>` or `<polyline>`, with the paint that it inherits.
pub(super) struct Element(pub Paint);

/// Path data at this place in a line of any language.
pub(super) struct BareData(pub Range<usize>);

impl Parse for BareData {
    fn parse(&self, text: &[u8]) -> Result<Parsed> {
        Ok(painted(data::parse(within(text, &self.0))?, Paint::named_in(text)))
    }

    fn patch(&self, text: &[u8], _: &Parsed, new: &Geometry) -> Result<Patch> {
        let data = respelled(&text[self.0.clone()], new)?;
        // Empty text would not be read back as a path, so an emptied one keeps a move.
        let data = if data.is_empty() { "M0 0".to_owned() } else { data };
        Ok(Patch::of(edited(text, vec![(self.0.clone(), data)])))
    }
}

impl Parse for Element {
    fn parse(&self, text: &[u8]) -> Result<Parsed> {
        let tag = Tag::parse(text)?;
        let (paint, outline) = (self.0.of_child(&tag), outline(&tag));
        let mut parsed = match (tag.name(), outline.map(|[_, value]| within(text, value))) {
            (_, None) => refuse_other_data(&tag, text).map(|()| Parsed::default())?,
            (b"path", Some(cursor)) => painted(data::parse(cursor)?, paint),
            (b"polygon", Some(cursor)) => filled(vec![Path::new(data::points(cursor)?)], paint),
            (_, Some(cursor)) => Parsed::of(Geometry::LineString(Path::new(data::points(cursor)?))),
        };
        let others = tag.attributes.iter().filter(|&attribute| Some(attribute) != outline);
        let lossy = |span: &Range<usize>| String::from_utf8_lossy(&text[span.clone()]);
        parsed.set_attributes(
            others
                .map(|[name, value]| (lossy(name).into(), Value::Text(unescaped(&lossy(value)))))
                .collect(),
        );
        Ok(parsed)
    }

    fn patch(&self, text: &[u8], _: &Parsed, new: &Geometry) -> Result<Patch> {
        let tag = Tag::parse(text)?;
        let [key, value] = outline(&tag).ok_or_else(Patch::misdirected)?.clone();
        let is_closed = |(kind, _)| kind != crate::CurveKind::Line;
        if tag.name() == b"path" {
            let opens = |old: Vec<Subpath>| old.iter().any(|subpath| !subpath.is_closed);
            let closes_stroke = self.0.of_child(&tag).is_unstroked == Some(false)
                && new.curves().any(is_closed)
                && data::parse(within(text, &value)).is_ok_and(opens);
            let data = respelled(&text[value.clone()], new)?;
            let lost =
                closes_stroke.then_some("the gap in the stroke of a filled path with no `Z`");
            return Ok(Patch { lost, ..Patch::of(edited(text, vec![(value, data)])) });
        }
        let is_polygon = tag.name() == b"polygon";
        if new.curves().count() <= 1 && new.curves().all(|curve| is_closed(curve) == is_polygon) {
            let mut points = String::new();
            for (_, path) in new.curves() {
                let all = if is_polygon { path.without_closing_vertex() } else { &path.coords };
                push_pairs(&mut points, all, b',', *b" ");
            }
            return Ok(Patch::of(edited(text, vec![(value, points)])));
        }
        // Only a path can have holes or parts.
        let mut edits = vec![
            (tag.name.clone(), "path".to_owned()),
            (key, "d".to_owned()),
            (value, respelled(b"", new)?),
        ];
        if let Some(start) = memchr::memmem::rfind(text, b"</")
            && let name = name_span(&text[start..])
            && &text[start..][name.clone()] == tag.name()
            && tag.attributes.iter().all(|[_, value]| value.end < start)
        {
            edits.push((start + name.start..start + name.end, "path".to_owned()));
        }
        Ok(Patch::of(edited(text, edits)))
    }
}

fn outline<'t>(tag: &'t Tag<'_>) -> Option<&'t [Range<usize>; 2]> {
    tag.attribute(if tag.name() == b"path" { "d" } else { "points" })
}

/// Android and some templates keep path data in another attribute, and such a shape must not pass for an empty one.
fn refuse_other_data(tag: &Tag<'_>, text: &[u8]) -> Result<()> {
    let found = tag.attributes.iter().find(|[_, value]| data::starts(&text[value.clone()]));
    let Some([name, _]) = found else { return Ok(()) };
    let message = format!(
        "path data is read from `d`, not from {}; paste the data without its element",
        quoted(&text[name.clone()])
    );
    Err(Error::unsupported(message).at_offset(name.start))
}

fn within<'a>(text: &'a [u8], span: &Range<usize>) -> Cursor<'a> {
    Cursor { bytes: &text[..span.end], position: span.start }
}

/// Rings, unless the path is drawn for its lines. A fill closes open subpaths.
fn painted(subpaths: Vec<Subpath>, paint: Paint) -> Parsed {
    let is_stroke = match paint.is_unfilled {
        Some(is_unfilled) => is_unfilled,
        None => paint.is_unstroked == Some(false) && subpaths.iter().any(|it| !it.is_closed),
    };
    let has_no_inside =
        !subpaths.is_empty() && subpaths.iter().all(|it| !it.is_closed && it.points.len() < 3);
    let mut paths: Vec<_> = subpaths.into_iter().map(|it| Path::new(it.points)).collect();
    match (is_stroke || has_no_inside, paths.len()) {
        (true, 1) => Parsed::of(Geometry::LineString(paths.remove(0))),
        (true, _) => Parsed::of(Geometry::MultiLineString(paths)),
        (false, _) => filled(paths, paint),
    }
}

fn filled(mut rings: Vec<Path>, paint: Paint) -> Parsed {
    rings.retain(|ring| !ring.coords.is_empty());
    let rule = if paint.is_even_odd == Some(true) { FillRule::EvenOdd } else { FillRule::Winding };
    let is_doubtful = paint.is_doubtful && paint.is_even_odd.is_none();
    Parsed {
        fill_rule: Some(rule),
        warnings: Vec::from_iter(is_doubtful.then(|| DOUBTFUL_RULE.to_owned())),
        ..Parsed::of(Geometry::PointLists(rings))
    }
}

/// Holes turn against their shells, so that both rules fill the same. Lists keep the directions that they came with.
fn respelled(old: &[u8], new: &Geometry) -> Result<String> {
    if new.paths().any(|(kind, path)| kind.is_none() && !path.coords.is_empty()) {
        return Err(Error::unsupported("an SVG path holds no lone points"));
    }
    let closes_lines = old.iter().any(|byte| byte.eq_ignore_ascii_case(&b'Z'));
    Ok(match new {
        Geometry::PointLists(_) => data::spell(new, closes_lines),
        _ => data::spell(&wound(new, None), closes_lines),
    })
}

/// Replaces XML's references to characters. Any other `&` stays.
fn unescaped(text: &str) -> String {
    let mut parts = text.split('&');
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let known = part.split_once(';').and_then(|(name, rest)| Some((referred(name)?, rest)));
        let (character, rest) = known.unwrap_or(('&', part));
        out.push(character);
        out.push_str(rest);
    }
    out
}

fn referred(name: &str) -> Option<char> {
    match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "amp" => Some('&'),
        _ => {
            let number = name.strip_prefix('#')?;
            let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |hex| (hex, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)
        }
    }
}
