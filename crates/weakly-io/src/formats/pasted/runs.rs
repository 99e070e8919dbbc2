//! The nesting that separators show without brackets, as in `0,0 4,0 4,4` or KLayout's `0,0;9,0;9,9/1,1;2,1;2,2`.

use super::lists::Lists;
use super::node::{Kind, Node};
use crate::PointLayout;
use crate::model::error::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Separator {
    Blank,
    Comma,
    CommaAndBlank,
    Semicolon,
    /// With or without a comma.
    Line,
    BlankLine,
    Slash,
}

type Entry = (Separator, Node);

/// What the entries between two brackets, or those outside any, come to.
pub(super) fn rows(entries: Vec<Entry>, is_outermost: bool, lists: Lists) -> Result<Kind> {
    let starts_curve = |separator| {
        separator == Separator::Slash || is_outermost && separator == Separator::BlankLine
    };
    if !entries.iter().skip(1).any(|&(separator, _)| starts_curve(separator)) {
        return curve(entries, is_outermost, lists);
    }
    let mut curves: Vec<Vec<Entry>> = Vec::new();
    for entry in entries {
        match curves.last_mut().filter(|_| !starts_curve(entry.0)) {
            Some(curve) => curve.push(entry),
            None => curves.push(vec![entry]),
        }
    }
    let node = |entries: Vec<Entry>| {
        let offset = entries[0].1.offset;
        // `1/3` is a fraction, and no rings.
        match curve(entries, is_outermost, lists)? {
            Kind::Row(row) if row.len() < 6 => Err(Error::malformed(
                "expected several points on each side of a `/` or a blank line",
            )
            .at_offset(offset)),
            kind => Ok(Node { offset, kind }),
        }
    };
    curves.into_iter().map(node).collect::<Result<_>>().map(Kind::List)
}

fn number((_, node): &Entry) -> Option<f64> {
    if let Kind::Number(value) = node.kind { Some(value) } else { None }
}

fn curve(entries: Vec<Entry>, is_outermost: bool, lists: Lists) -> Result<Kind> {
    let Some(first) = entries.first() else { return Ok(Kind::List(Vec::new())) };
    let offset = first.1.offset;
    if let Some((_, odd)) =
        entries.iter().find(|entry| number(entry).is_some() != number(first).is_some())
    {
        return Err(Error::malformed("expected numbers or lists side by side, found both")
            .at_offset(odd.offset));
    }
    if number(first).is_none() {
        return Ok(Kind::List(entries.into_iter().map(|(_, node)| node).collect()));
    }
    let row = |run: &[Entry]| Kind::Row(run.iter().filter_map(number).collect());
    // The first separator is the one inside a point. Any other parts points, or only wraps a long line.
    let inner = entries.get(1).map_or(Separator::Blank, |&(separator, _)| separator);
    let runs = || entries.chunk_by(|_, &(separator, _)| separator == inner);
    let width = runs().next().map_or(0, <[_]>::len);
    if width == entries.len() || matches!(lists.layout, Some(PointLayout::Xy | PointLayout::Xyz)) {
        return Ok(row(&entries));
    }
    let mut outer: Vec<_> = runs().skip(1).map(|run| run[0].0).collect();
    outer.sort_unstable();
    outer.dedup();
    let has_lines = outer.last() >= Some(&Separator::Line);
    outer.retain(|&separator| separator < Separator::Line);

    let is_comma =
        |separator: &Separator| matches!(separator, Separator::Comma | Separator::CommaAndBlank);
    let only_wraps = outer.is_empty() || is_comma(&inner) && outer.iter().all(is_comma);
    let misfit = runs().find(|run| run.len() != width);
    let is_settled = lists.layout.is_some();
    if is_outermost
        && has_lines
        && !is_settled
        && (!outer.is_empty() || width > 3 || misfit.is_some())
    {
        let message = "each line may be a shape, or all may be one; put each shape in brackets, or use --points xy for one";
        return Err(Error::ambiguous(message).at_offset(offset));
    }
    if only_wraps && (misfit.is_some() || width > 3 && !is_settled) {
        return Ok(row(&entries));
    }
    if inner == Separator::Comma
        && !is_settled
        && (outer.len() > 1 || width == 2 && entries.len() == 4 && !has_lines || misfit.is_some())
    {
        let message =
            "the commas may part numbers or be decimal marks; use --points xy or --decimal-comma";
        return Err(Error::ambiguous(message).at_offset(offset));
    }
    if let Some(run) = misfit {
        let message =
            format!("expected {width} numbers as in the first point, found {}", run.len());
        return Err(Error::malformed(message).at_offset(run[0].1.offset));
    }
    Ok(Kind::List(runs().map(|run| Node { offset: run[0].1.offset, kind: row(run) }).collect()))
}
