//! Turns near misses into exact contacts. This is the one step with a tolerance. It
//! may make new crossings: the later steps mend anything.
//!
//! Each vertex joins the first kept vertex within the distance, with no chains, so nothing drifts. Each edge then bends
//! through the kept vertices within the distance.

use std::cmp::Reverse;

use geo_types::Coord;

use super::budget::Budget;
use super::near_misses;
use super::point_tree::{PointTree, distance_error};
use super::rings::TaggedRings;
use crate::Error;
use crate::exact::{Edge, distance_to_line, key, lies_on, precedes};
use crate::filter::Suspects;
use crate::input::Outline;
use crate::shortcuts::Shortcut;

/// `None` if nothing moves. An edge that only bends through a vertex that lay on it has not moved.
pub(crate) fn snap(
    input: &Outline,
    reach: f64,
    suspects: &mut Suspects,
    budget: &mut Budget,
) -> Result<Option<TaggedRings>, Error> {
    let _span = tracing::debug_span!("snap").entered();
    if Shortcut::NearMisses.is_on() && near_misses::are_absent(input, reach, suspects) {
        return Ok(None);
    }
    let (targets, kept) = join(input, reach, 1);
    let snapped =
        bend(&TaggedRings::of_input(input)?, &targets, &PointTree::new(kept), reach, budget)?;
    Ok((!is_subdivision(&snapped.outline, input)).then_some(snapped))
}

/// Where each point goes, and the points that are kept, with their numbers. A point takes in its neighbours only if there are
/// at least `least` distinct ones.
pub(super) fn join(outline: &Outline, reach: f64, least: usize) -> (Vec<Coord>, Vec<(Coord, u32)>) {
    let (mut targets, mut is_settled) = (outline.points.clone(), vec![false; outline.points.len()]);
    let (all, mut kept) = (PointTree::new(targets.iter().copied().zip(0..).collect()), Vec::new());
    let (mut near, mut distinct) = (Vec::new(), Vec::new());
    for number in by_precedence(outline) {
        if std::mem::replace(&mut is_settled[number as usize], true) {
            continue;
        }
        let point = outline.points[number as usize];
        kept.push((point, number));
        distinct.clear();
        all.visit_near([point; 2], reach, |other, number| {
            if !is_settled[number as usize]
                && libm::hypot(other.x - point.x, other.y - point.y) <= reach
            {
                near.push(number as usize);
                if other != point && distinct.len() < least && !distinct.contains(&other) {
                    distinct.push(other);
                }
            }
        });
        for other in near
            .drain(..)
            .filter(|&other| distinct.len() == least || outline.points[other] == point)
        {
            (targets[other], is_settled[other]) = (point, true);
        }
    }
    (targets, kept)
}

/// Moves the vertices to their `targets`, and bends each edge through the `kept` points near it.
fn bend(
    rings: &TaggedRings,
    targets: &[Coord],
    kept: &PointTree,
    reach: f64,
    budget: &mut Budget,
) -> Result<TaggedRings, Error> {
    let (mut bent, mut bends) = (TaggedRings::default(), Vec::new());
    for span in &rings.outline.curves {
        let first = bent.tags.len();
        for edge in span.edges() {
            list_bends([targets[edge], targets[edge + 1]], kept, reach, &mut bends);
            budget.spend(bends.len())?;
            bent.push(first, targets[edge], rings.tags[edge]);
            for (_, point) in bends.drain(..) {
                bent.push(first, point, rings.tags[edge].further());
            }
        }
        bent.push(first, targets[span.last], rings.tags[span.last]);
        bent.outline.end_curve(first, span.closed)?;
    }
    Ok(bent)
}

/// The points that an edge bends through, in its own order. They are the same whichever way it runs.
pub(super) fn list_bends(
    [from, to]: Edge,
    kept: &PointTree,
    reach: f64,
    bends: &mut Vec<(f64, Coord)>,
) {
    let edge @ [a, b] = if precedes(from, to) { [from, to] } else { [to, from] };
    if a == b {
        return;
    }
    let unit = (b - a) / libm::hypot(b.x - a.x, b.y - a.y);
    let ahead = |offset: Coord| offset.x * unit.x + offset.y * unit.y;
    let surely_near = reach - distance_error(edge, reach);
    kept.visit_near(edge, reach, |point, _| {
        // Each end is measured from itself, which is precise where it matters.
        let is_beside = ahead(point - a) > 0.0 && ahead(point - b) < 0.0;
        let aside = (point.y - a.y) * unit.x - (point.x - a.x) * unit.y;
        if is_beside
            && (aside.abs() < surely_near || distance_to_line(point, edge, reach).is_some())
        {
            bends.push((ahead(point - a), point));
        }
    });
    // Far from `a`, points that differ may seem equally far ahead.
    bends.sort_by(|p, q| p.0.total_cmp(&q.0).then(ahead(p.1).total_cmp(&ahead(q.1))));
    if a != from {
        bends.reverse();
    }
}

/// Whether `new` is `old` with at most some more vertices exactly on its edges.
fn is_subdivision(new: &Outline, old: &Outline) -> bool {
    let (mut vertices, mut edge) = (old.points.iter().zip(0..).peekable(), 0);
    let is_on_course = |point: &Coord| match vertices.next_if(|(next, _)| *next == point) {
        Some((_, number)) => {
            edge = number;
            true
        }
        None => old.has_edge(edge) && lies_on(*point, old.edge(edge)),
    };
    new.points.iter().all(is_on_course) && vertices.peek().is_none()
}

/// The points in the order in which they are kept: the ends of lines, where other lines go on, and then the roundest.
///
/// It depends on the coordinates alone, so two neighbours keep the same vertices of the border that they share. Ties are
/// scrambled, since in any regular order one vertex more would shift the choice all along a dense border.
fn by_precedence(outline: &Outline) -> Vec<u32> {
    let mut is_end = vec![false; outline.points.len()];
    for span in outline.curves.iter().filter(|span| !span.closed) {
        (is_end[span.first], is_end[span.last]) = (true, true);
    }
    let rank = |(point, number): (&Coord, u32)| {
        let bits @ [x, y] = key(*point);
        let roundness = x.trailing_zeros() + y.trailing_zeros();
        // The multiplier is 2⁶⁴ over the golden ratio.
        let mix =
            |hash: u64, bits: u64| (hash ^ bits ^ bits >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (Reverse((is_end[number as usize], roundness as u8)), mix(mix(0, x), y), bits, number)
    };
    let mut ranks: Vec<_> = outline.points.iter().zip(0..).map(rank).collect();
    ranks.sort_unstable();
    ranks.into_iter().map(|(.., number)| number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verdict::CutLimit;

    #[test]
    fn where_the_search_finds_no_near_miss_snapping_moves_nothing() {
        let (rng, suspects) = (&mut fastrand::Rng::with_seed(1), &mut Suspects::default());
        let mut counts = [0; 2];
        for round in 0..30_000 {
            let scale = rng.choice([1.0, 1.0, 0.1, 1e-310, 1e-160, 1e36, 1e160]).unwrap();
            let (side, reach) = (rng.i32(3..30), 0.5f64.powi(rng.i32(2..32)));
            let offset = rng.choice([0.0, 1e6]).unwrap();
            let mut outline = Outline::default();
            for _ in 0..rng.usize(1..3) {
                let count = rng.usize(1..12);
                let mut value = || {
                    let miss = if rng.u8(..8) == 0 { reach * (2.0 * rng.f64() - 1.0) } else { 0.0 };
                    (offset + f64::from(rng.i32(0..side)) + miss) * scale
                };
                let path: Vec<_> = (0..count).map(|_| [value(), value()]).collect();
                outline.add(&path, rng.bool()).unwrap();
            }
            let (reach, budget) = (reach * scale, &mut Budget::new(CutLimit::default(), &outline));
            let off = [Shortcut::NearMisses, Shortcut::FlatSearch];
            let moves = Shortcut::without(&off, || snap(&outline, reach, suspects, budget));
            let is_clear = Shortcut::without(&off[..round % 2 + 1], || {
                near_misses::are_absent(&outline, reach, suspects)
            });
            let moves = moves.unwrap().is_some();
            assert!(!(is_clear && moves), "{reach:e} {outline:?}");
            counts = [counts[0] + usize::from(is_clear), counts[1] + usize::from(moves)];
        }
        assert!(counts[0] > 5000 && counts[1] > 3000, "{counts:?}");
    }
}
