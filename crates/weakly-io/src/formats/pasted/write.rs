//! A new shape in the notation of the old one. The text between the old numbers serves as a pattern, and the result
//! counts only if it reads back as that shape. JSON's lists stand in where it does not.

use std::ops::Range;

use super::Lists;
use crate::driver::{Parse, Patch};
use crate::formats::json::geojson::push_content;
use crate::model::parsed::Parsed;
use crate::shared::digits::leading_number;
use crate::shared::text::{edited, push_number};
use crate::{Geometry, Path};

const LOST_NOTATION: &str =
    "the notation of a changed shape, or what else its points had; it became JSON's lists";

impl Lists {
    pub fn patch_json(self, text: &[u8], parsed: &Parsed, new: &Geometry) -> Patch {
        let lost = text.contains(&b'{').then_some(LOST_NOTATION);
        self.imitate(text, parsed, new)
            .map_or_else(|| Patch { lost, ..Patch::of(json_lists(new)) }, Patch::of)
    }

    pub(super) fn patch_pasted(self, text: &[u8], parsed: &Parsed, new: &Geometry) -> Patch {
        let plain = || Patch { lost: Some(LOST_NOTATION), ..Patch::of(json_lists(new)) };
        self.imitate(text, parsed, new).map_or_else(plain, Patch::of)
    }

    fn imitate(self, text: &[u8], parsed: &Parsed, new: &Geometry) -> Option<String> {
        let (text, old) = (str::from_utf8(text).ok()?, parsed.geometry()?);
        let pattern = Pattern::of(text, old)?;
        // What differs from point to point, such as a label, is no part of the pattern.
        if !words_and_signs(&pattern.spell(old)?).eq(words_and_signs(text)) {
            return None;
        }
        [false, true].into_iter().find_map(|is_y_first| {
            let written = Pattern { is_y_first, ..pattern.clone() }.spell(new)?;
            let back = self.parse(written.as_bytes()).ok()?;
            open_curves(back.geometry()?).eq(open_curves(new)).then_some(written)
        })
    }
}

/// All but the numbers and what only divides them.
fn words_and_signs(text: &str) -> impl Iterator<Item = u8> {
    let mut numbers = number_spans(text).into_iter().peekable();
    let outside = text.bytes().enumerate().filter(move |(at, _)| {
        numbers.next_if(|span| span.end <= *at);
        numbers.peek().is_none_or(|span| !span.contains(at))
    });
    outside
        .map(|(_, byte)| byte)
        .filter(|byte| !byte.is_ascii_whitespace() && !b"()[]{},".contains(byte))
}

fn open_curves(geometry: &Geometry) -> impl Iterator<Item = &[geo_types::Coord]> {
    geometry.curves().map(|(_, path)| path.without_closing_vertex())
}

fn json_lists(geometry: &Geometry) -> String {
    let mut text = String::new();
    push_content(&mut text, geometry, true);
    text
}

#[derive(Clone)]
struct Pattern<'a> {
    text: &'a str,
    /// What the new shape replaces.
    span: Range<usize>,
    /// From the start of a ring to its first number, and from its last number to its end.
    ends: [&'a str; 2],
    /// Between the numbers of a point, and last between two points.
    gaps: Vec<&'a str>,
    /// How many lists are round the old rings. `None` if they have no brackets.
    depth: Option<usize>,
    repeats_first: bool,
    is_y_first: bool,
    /// Whether every old number has a decimal point, as a typed language may need.
    has_points: bool,
}

impl<'a> Pattern<'a> {
    fn of(text: &'a str, old: &Geometry) -> Option<Self> {
        let (numbers, (has_z, has_m)) = (number_spans(text), old.has_z_and_m());
        let width = 2 + usize::from(has_z) + usize::from(has_m);
        let mut curves = old.curves().map(|(_, path)| path);
        let first = curves.next().filter(|first| first.coords.len() > 1)?;
        let in_first = width * first.coords.len();
        let total = in_first + curves.map(|path| width * path.coords.len()).sum::<usize>();
        let numbers = Some(&numbers[..]).filter(|numbers| numbers.len() == total)?;
        let all = numbers[0].start..numbers[total - 1].end;
        if text[all.clone()].contains('#') || text[all.clone()].contains("//") {
            return None;
        }
        let bare = numbers[0].start..numbers[in_first - 1].end;
        let ring = enclosing(text, bare.clone());
        let whole = enclosing(text, all.clone());
        let count = |brackets: &[char], until: usize| text[..until].matches(brackets).count();
        let level = |at| count(&['(', '[', '{'], at).saturating_sub(count(&[')', ']', '}'], at));
        let depth = ring
            .as_ref()
            .zip(whole.as_ref())
            .map(|(ring, whole)| level(ring.start).saturating_sub(level(whole.start)));
        let ring = ring.unwrap_or(bare.clone());
        Some(Self {
            text,
            span: whole.unwrap_or(all),
            ends: [&text[ring.start..bare.start], &text[bare.end..ring.end]],
            gaps: numbers
                .windows(2)
                .take(width)
                .map(|pair| &text[pair[0].end..pair[1].start])
                .collect(),
            depth,
            is_y_first: false,
            repeats_first: first.coords.first() == first.coords.last(),
            has_points: numbers.iter().all(|span| text[span.clone()].contains('.')),
        })
    }

    fn spell(&self, new: &Geometry) -> Option<String> {
        // An array of integers would cut a fraction off.
        let is_whole = |point: &geo_types::Coord| point.x.fract() == 0.0 && point.y.fract() == 0.0;
        let has_integers =
            ["int8", "int16", "int32", "int64", "=int"].iter().any(|name| self.text.contains(name));
        if has_integers && !open_curves(new).flatten().all(is_whole) {
            return None;
        }
        let ring = |path: &Path| self.ring(path, !matches!(new, Geometry::PointLists(_)));
        let rings = |paths: &[Path]| self.list(paths.iter().map(ring));
        let spelled = match (new.polygons(), new) {
            (Some([only]), _) if only.len() == 1 && self.depth.unwrap_or(0) == 0 => ring(&only[0]),
            (Some([only]), _) => rings(only)?,
            (Some(all), _) => {
                self.list(all.iter().map(|paths| rings(paths)).collect::<Option<Vec<_>>>()?)?
            }
            (None, Geometry::LineString(line)) => self.ring(line, false),
            (None, Geometry::MultiLineString(lines)) => {
                self.list(lines.iter().map(|line| self.ring(line, false)))?
            }
            _ => return None,
        };
        Some(edited(self.text.as_bytes(), vec![(self.span.clone(), spelled)]))
    }

    /// In a ring's own brackets.
    fn list(&self, items: impl IntoIterator<Item = String>) -> Option<String> {
        let [open, close] = [self.ends[0].chars().next()?, self.ends[1].chars().next_back()?];
        let comma = if self.gaps.concat().contains(' ') { ", " } else { "," };
        Some(format!("{open}{}{close}", Vec::from_iter(items).join(comma)))
    }

    fn ring(&self, path: &Path, is_ring: bool) -> String {
        let count = if is_ring && !self.repeats_first {
            path.without_closing_vertex().len()
        } else {
            path.coords.len()
        };
        let mut out = self.ends[0].to_owned();
        for (index, point) in path.coords[..count].iter().enumerate() {
            let extras =
                [path.z(), path.m()].map(|values| values.map_or(f64::NAN, |values| values[index]));
            let plan = if self.is_y_first { [point.y, point.x] } else { [point.x, point.y] };
            for (axis, value) in plan.into_iter().chain(extras).take(self.gaps.len()).enumerate() {
                let start = out.len();
                push_number(&mut out, value);
                if self.has_points && !out[start..].contains(['.', 'e', 'N']) {
                    out.push_str(".0");
                }
                if index + 1 < count || axis + 1 < self.gaps.len() {
                    out.push_str(self.gaps[axis]);
                }
            }
        }
        out + self.ends[1]
    }
}

/// Where the numbers are that are no part of a name, up to a comment after the last bracket.
fn number_spans(text: &str) -> Vec<Range<usize>> {
    let after_brackets = text.rfind([')', ']', '}']).unwrap_or(0);
    let end =
        text[after_brackets..].find('#').map_or(text.len(), |comment| after_brackets + comment);
    let (bytes, mut spans, mut at) = (&text.as_bytes()[..end], Vec::new(), 0);
    while let Some(&byte) = bytes.get(at) {
        let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        if byte.is_ascii_alphabetic() || byte == b'_' {
            at += bytes[at..].iter().take_while(|byte| is_name(byte)).count();
        } else if let Some((_, length @ 1..)) = leading_number(&bytes[at..]) {
            spans.push(at..at + length);
            at += length;
        } else {
            at += 1;
        }
    }
    spans
}

/// The innermost pair of brackets round all of `span`, with the brackets.
fn enclosing(text: &str, span: Range<usize>) -> Option<Range<usize>> {
    let mut open = Vec::new();
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => {
                let start = open.pop()?;
                if start < span.start && at >= span.end {
                    return Some(start..at + 1);
                }
            }
            _ => {}
        }
    }
    None
}
