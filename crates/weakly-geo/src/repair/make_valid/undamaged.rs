//! Finds the polygons that a repair has rebuilt just as they were, so that the input's own can take their place.
//!
//! A valid part that overlaps no other comes out with the same rings, but perhaps turned, from another start, or cut where
//! something touched it. Such rings have the same *normal form*, and swapping them changes no point of the result.

use std::collections::BTreeMap;
use std::ops::Range;

use super::polygons::Polygons;
use crate::Error;
use crate::exact::{Key, first_in_sweep, key, lies_on, orientation};
use crate::filter::boxes::corners;
use crate::input::{Outline, Span};
use crate::noding::{TaggedRings, may_be_cut_of};
use crate::region::parts;

/// For each polygon of `rebuilt`, the number of the first polygon of `given` that has the same rings.
pub(super) fn originals(given: &Polygons, rebuilt: &Polygons) -> Vec<Option<usize>> {
    let (given_shells, results): (_, Vec<_>) = (&given.shells, parts(&rebuilt.shells).collect());
    let (given, rebuilt) = (&given.rings.outline, &rebuilt.rings.outline);
    let box_of = |outline: &Outline, rings: &Range<usize>| {
        corners(outline.path(outline.curves[rings.start])).map(key)
    };
    let mut boxes: Vec<_> = results.iter().map(|rings| box_of(rebuilt, rings)).zip(0..).collect();
    boxes.sort_unstable();
    let place_of = |corners| boxes.binary_search_by_key(&corners, |&(corners, _)| corners).ok();
    // Comparing boxes first spares most damaged polygons their normal form, and looking for a copy most of the others.
    let (mut candidates, mut is_wanted) = (BTreeMap::new(), vec![false; boxes.len()]);
    let mut originals: Vec<Option<usize>> = vec![None; results.len()];
    for (number, rings) in parts(given_shells).enumerate() {
        let (Some(_), Some(place)) = (given_shells[rings.start], place_of(box_of(given, &rings)))
        else {
            continue;
        };
        let result: usize = boxes[place].1;
        if is_copy((given, rings.clone()), (rebuilt, results[result].clone())) {
            originals[result].get_or_insert(number);
        } else {
            is_wanted[place] = true;
            candidates.entry(normal_form(given, rings)).or_insert(number);
        }
    }
    for &(corners, result) in &boxes {
        if place_of(corners).is_some_and(|place| is_wanted[place]) {
            let alike = candidates.get(&normal_form(rebuilt, results[result].clone())).copied();
            originals[result] = originals[result].into_iter().chain(alike).min();
        }
    }
    originals
}

/// Whether two polygons have the same rings, from the same starts, in either direction.
fn is_copy(
    (given, rings): (&Outline, Range<usize>),
    (rebuilt, new_rings): (&Outline, Range<usize>),
) -> bool {
    rings.len() == new_rings.len()
        && given.curves[rings].iter().zip(&rebuilt.curves[new_rings]).all(|(&old, &new)| {
            let (old, new) = (given.path(old), rebuilt.path(new));
            old == new || old.iter().eq(new.iter().rev())
        })
}

/// The same polygons, but those that are `given` ones with only some more cuts have lost these cuts. `None` if there are none.
///
/// A spike that crosses a valid part leaves such cuts behind when it goes. They were rounded, so the caller must check that
/// the polygons are still valid.
pub(super) fn without_idle_cuts(
    given: &Polygons,
    rebuilt: &Polygons,
) -> Result<Option<Polygons>, Error> {
    let Polygons { rings, shells, .. } = rebuilt;
    let spans = |curves: &Range<usize>| &rings.outline.curves[curves.clone()];
    let has_cut = |span: &Span| rings.tags[span.edges()].iter().any(|tag| !tag.origin.is_vertex());
    let is_idle = |curves: Range<usize>| {
        spans(&curves).iter().any(has_cut)
            && spans(&curves).iter().all(|&span| runs_straight_through_cuts(rings, span))
    };
    let stripped = |chosen: &[bool]| {
        let mut new = TaggedRings::default();
        for (curves, &is_chosen) in parts(shells).zip(chosen) {
            for &span in spans(&curves) {
                let kept = rings
                    .ring(span)
                    .skip(1)
                    .filter(|(_, tag)| !is_chosen || tag.origin.is_vertex());
                let kept: Vec<_> = kept.collect();
                new.add(kept.last().into_iter().chain(&kept).copied())?;
            }
        }
        Ok(Polygons::with_roles(new, shells.clone()))
    };
    let mut chosen: Vec<_> = parts(shells).map(is_idle).collect();
    if chosen.contains(&true) {
        let originals = originals(given, &stripped(&chosen)?);
        chosen
            .iter_mut()
            .zip(originals)
            .for_each(|(is_chosen, original)| *is_chosen &= original.is_some());
    }
    chosen.contains(&true).then(|| stripped(&chosen)).transpose()
}

/// Whether every cut of a ring is within rounding of the line between the input vertices before and after it.
fn runs_straight_through_cuts(rings: &TaggedRings, span: Span) -> bool {
    let (points, count) = (rings.outline.path(span), span.edges().len());
    let vertices =
        || (0..count).filter(|vertex| rings.tags[span.first + vertex].origin.is_vertex());
    let Some(first) = vertices().next() else { return false };
    vertices().zip(vertices().skip(1).chain([first + count])).all(|(from, to)| {
        let edge @ [a, b] = [points[from], points[to % count]];
        a != b && (from + 1..to).all(|cut| may_be_cut_of(points[cut % count], edge))
    })
}

/// The first of `count` polygons that is no original. What is rebuilt takes its place in the order.
pub(crate) fn first_damaged(originals: &[Option<usize>], count: usize) -> usize {
    let mut stays = vec![false; count];
    originals.iter().flatten().for_each(|&part| stays[part] = true);
    stays.iter().position(|stays| !stays).unwrap_or(0)
}

/// The shell, and then the holes in order.
fn normal_form(outline: &Outline, rings: Range<usize>) -> Vec<Vec<Key>> {
    let mut rings: Vec<_> =
        outline.curves[rings].iter().map(|&span| normal_ring(outline, span)).collect();
    rings[1..].sort_unstable();
    rings
}

/// The vertices at which the ring turns, counter-clockwise from the first in sweep order.
fn normal_ring(outline: &Outline, span: Span) -> Vec<Key> {
    let (path, mut ring) = (outline.path(span), Vec::with_capacity(span.edges().len()));
    let mut from = path[path.len().saturating_sub(2)];
    for &[at, to] in path.array_windows() {
        if orientation(from, at, to).is_ne() || !lies_on(at, [from, to]) {
            ring.push(at);
        }
        from = at;
    }
    if ring.len() > 2 {
        let start = first_in_sweep(&ring);
        ring.rotate_left(start);
        if orientation(ring[ring.len() - 1], ring[0], ring[1]).is_lt() {
            ring[1..].reverse();
        }
    }
    ring.into_iter().map(key).collect()
}
