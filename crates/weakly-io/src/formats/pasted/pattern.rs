//! The text between a shape's numbers, as a pattern for another shape.

use std::ops::Range;

use super::nesting::nested;
use crate::shared::digits::leading_number;
use crate::shared::text::{edited, push_number};
use crate::{Geometry, Path};

#[derive(Clone)]
pub(super) struct Pattern<'a> {
    text: &'a str,
    old: &'a Geometry,
    /// What the new shape replaces.
    span: Range<usize>,
    /// The brackets of the lists round the old rings, if there are any.
    brackets: Option<[char; 2]>,
    /// From the start of a ring to its first number, and from its last number to its end.
    ends: [&'a str; 2],
    /// Between the numbers of a point, and last between two points.
    gaps: Vec<&'a str>,
    /// How many lists are round the old rings.
    depth: usize,
    repeats_first: bool,
    pub is_y_first: bool,
    /// Whether every old number has a decimal point, as a typed language may need.
    has_points: bool,
}

impl<'a> Pattern<'a> {
    pub fn of(text: &'a str, old: &'a Geometry) -> Option<Self> {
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
            .map_or(0, |(ring, whole)| level(ring.start).saturating_sub(level(whole.start)));
        let ring = ring.unwrap_or(bare.clone());
        let (mut span, mut depth) = (whole.unwrap_or(all), depth);
        while let Some(list) = list_round(text, &span).filter(|_| depth < 2) {
            (span, depth) = (list, depth + 1);
        }
        let brackets =
            text[span.clone()].chars().next().zip(text[span.clone()].chars().next_back());
        let pattern = Self {
            text,
            old,
            span,
            brackets: brackets.filter(|_| depth > 0).map(<[char; 2]>::from),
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
        };
        // What differs from point to point, such as a label, is no part of the pattern.
        let (again, _) = pattern.spell(old)?;
        words_and_signs(&again).eq(words_and_signs(text)).then_some(pattern)
    }

    /// The text with a new shape, and whether that has more levels of lists.
    pub fn spell(&self, new: &Geometry) -> Option<(String, bool)> {
        // An array of integers would cut a fraction off.
        let is_whole = |point: &geo_types::Coord| point.x.fract() == 0.0 && point.y.fract() == 0.0;
        let has_integers =
            ["int8", "int16", "int32", "int64", "=int"].iter().any(|name| self.text.contains(name));
        if has_integers && !new.curves().flat_map(|(_, path)| &path.coords).all(is_whole) {
            return None;
        }
        let ring = |path: &Path, is_ring| self.ring(path, is_ring);
        let (spelled, depth) = nested(self.old, self.depth, new, ring, |items| self.list(items))?;
        Some((edited(self.text.as_bytes(), vec![(self.span.clone(), spelled)]), depth > self.depth))
    }

    /// In the brackets of the old lists, or else in a ring's own.
    fn list(&self, items: Vec<String>) -> Option<String> {
        let [open, close] = self
            .brackets
            .or_else(|| Some([self.ends[0].chars().next()?, self.ends[1].chars().next_back()?]))?;
        let comma = if self.gaps.concat().contains(' ') { ", " } else { "," };
        // Without its comma, a tuple of one is just that one. Semicolons show that this is not Python.
        let is_lone =
            open == '(' && items.len() == 1 && self.gaps.iter().all(|gap| gap.contains(','));
        Some(format!("{open}{}{}{close}", items.join(comma), if is_lone { "," } else { "" }))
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

/// The square or curly brackets that hold nothing but the list at `span`. Parentheses may be a call's.
fn list_round(text: &str, span: &Range<usize>) -> Option<Range<usize>> {
    let before = text[..span.start].trim_end();
    let after = text[span.end..].trim_start_matches(|it: char| it == ',' || it.is_whitespace());
    let is_list = matches!(
        (before.as_bytes().last()?, after.as_bytes().first()?),
        (b'[', b']') | (b'{', b'}')
    );
    let is_own = text[span.clone()].starts_with(['(', '[', '{']);
    (is_list && is_own).then(|| before.len() - 1..text.len() - after.len() + 1)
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
