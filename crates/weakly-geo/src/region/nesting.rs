//! Which ring lies in which, for simple rings that at most touch at points.

use geo_types::Coord;

use crate::exact::orientation;
use crate::filter::boxes::{Bounds, BoxTree, Stopped, corners, holds};
use crate::input::Outline;
use crate::shortcuts::Shortcut;
use crate::sweep;

/// How many edges are tested together for being level with a probe.
const BATCH: usize = 16;
/// How many pairs of boxes, or of an edge and a probe, may be compared for each vertex before the sweep takes over. Any
/// constant keeps the bound.
const WORK_PER_VERTEX: usize = 64;
/// Up to so many rings, trying every two boxes is cheaper than making a tree of them.
const FEW_RINGS: usize = 16;

/// For each ring, the innermost one round it. `is_free` says whether a vertex is on no other ring.
pub(crate) fn parents(outline: &Outline, is_free: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
    let probed = if Shortcut::Probes.is_on() { by_probes(outline, is_free) } else { Err(Stopped) };
    probed.unwrap_or_else(|Stopped| by_sweep(outline))
}

/// Each two rings of which the first one's box holds the other's.
fn candidates(outline: &Outline) -> Result<Vec<(usize, usize)>, Stopped> {
    let boxes: Vec<_> = outline.curves.iter().map(|&span| corners(outline.path(span))).collect();
    let mut candidates = Vec::new();
    let mut compare = |a: usize, b: usize| {
        for (outer, inner) in [(a, b), (b, a)] {
            if holds(boxes[outer], boxes[inner]) {
                candidates.push((outer, inner));
            }
        }
        if candidates.len() > outline.points.len() { Err(Stopped) } else { Ok(()) }
    };
    if boxes.len() <= FEW_RINGS {
        (0..boxes.len()).try_for_each(|a| (0..a).try_for_each(|b| compare(a, b)))?;
    } else {
        let mut tree = BoxTree::default();
        boxes.iter().enumerate().for_each(|(ring, &corners)| {
            tree.add(ring, Bounds::around(corners, 0.0, outline.points[0]));
        });
        let work = WORK_PER_VERTEX * outline.points.len() / 8;
        tree.find_pairs(work, |a, b| compare(a.item(), b.item()))?;
    }
    Ok(candidates)
}

/// Tests one vertex of each ring against the rings whose boxes hold that ring's.
fn by_probes(
    outline: &Outline,
    is_free: impl Fn(usize) -> bool,
) -> Result<Vec<Option<usize>>, Stopped> {
    let (candidates, mut parents) = (candidates(outline)?, vec![None; outline.curves.len()]);
    if candidates.is_empty() {
        return Ok(parents);
    }
    let mut work = WORK_PER_VERTEX * outline.points.len();
    let mut free = vec![None; parents.len()];
    let mut probes = Vec::with_capacity(candidates.len());
    for (outer, ring) in candidates {
        free[ring] =
            free[ring].or_else(|| outline.curves[ring].edges().find(|&point| is_free(point)));
        probes.push(Probe {
            outer,
            ring,
            at: outline.points[free[ring].ok_or(Stopped)?],
            is_inside: false,
        });
    }
    probes.sort_unstable_by(|a, b| a.outer.cmp(&b.outer).then(a.at.y.total_cmp(&b.at.y)));
    for probes in probes.chunk_by_mut(|a, b| a.outer == b.outer) {
        locate(outline.path(outline.curves[probes[0].outer]), probes, &mut work)?;
    }
    probes.retain(|probe| probe.is_inside);
    let mut depths = vec![0; parents.len()];
    probes.iter().for_each(|probe| depths[probe.ring] += 1);
    for probe in probes.iter().filter(|probe| depths[probe.outer] + 1 == depths[probe.ring]) {
        parents[probe.ring] = Some(probe.outer);
    }
    Ok(parents)
}

/// A vertex of `ring` that touches no other, and whether it is inside `outer`.
pub(crate) struct Probe {
    pub outer: usize,
    pub ring: usize,
    pub at: Coord,
    pub is_inside: bool,
}

/// Counts the edges to the right of each probe. The probes are sorted by y.
pub(crate) fn locate(
    ring: &[Coord],
    probes: &mut [Probe],
    work: &mut usize,
) -> Result<(), Stopped> {
    for first in (0..ring.len() - 1).step_by(BATCH) {
        let path = &ring[first..ring.len().min(first + BATCH + 1)];
        let [low, high] = corners(path);
        let start = probes.partition_point(|probe| probe.at.y < low.y);
        for Probe { at, is_inside, .. } in
            probes[start..].iter_mut().take_while(|probe| probe.at.y < high.y)
        {
            *work = work
                .checked_sub(if (low.x..=high.x).contains(&at.x) { BATCH } else { 1 })
                .ok_or(Stopped)?;
            let spans = |a: Coord, b: Coord| (a.y <= at.y) != (b.y <= at.y);
            if at.x < low.x {
                *is_inside ^= spans(path[0], path[path.len() - 1]);
            } else if at.x <= high.x {
                for edge in path.windows(2).filter(|edge| spans(edge[0], edge[1])) {
                    *is_inside ^=
                        orientation(edge[0], edge[1], *at).is_gt() == (edge[0].y < edge[1].y);
                }
            }
        }
    }
    Ok(())
}

/// A ring is inside the one below its first segment if it is on that one's inner side, and otherwise beside it.
fn by_sweep(outline: &Outline) -> Vec<Option<usize>> {
    let graph = sweep::of_everything(outline).expect("no edges cross");
    let mut passes = vec![(0, false); graph.ports.len()];
    for (ring, span) in outline.curves.iter().enumerate() {
        for dart in span.edges().flat_map(|edge| graph.darts(edge)) {
            passes[dart.min(graph.mate(dart)) as usize] = (ring, dart < graph.mate(dart));
        }
    }
    // A ring's inside is above its first segment, and so above all that it runs along in the same direction.
    let (mut parents, mut first_directions) =
        (vec![None; outline.curves.len()], vec![None; outline.curves.len()]);
    for port in graph.forward_ports() {
        let (ring, direction) = passes[port as usize];
        if first_directions[ring].is_none() {
            first_directions[ring] = Some(direction);
            parents[ring] =
                passes.get(graph.below[port as usize] as usize).and_then(|&(below, direction)| {
                    if first_directions[below] == Some(direction) {
                        Some(below)
                    } else {
                        parents[below]
                    }
                });
        }
    }
    parents
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn probes_and_the_sweep_agree() {
        let (rng, mut nested) = (&mut fastrand::Rng::with_seed(1), 0);
        for _ in 0..100 {
            let (mut rings, mut outline) = (Vec::new(), Outline::default());
            for _ in 0..60 {
                let (x, y, size) = (rng.f64(), rng.f64(), rng.f64().powi(3));
                let turn = if rng.bool() { 1.0 } else { -1.0 } * std::f64::consts::TAU / 40.0;
                let corner = |step: u8| {
                    (
                        x + size * (turn * f64::from(step)).cos(),
                        y + size * (turn * f64::from(step)).sin(),
                    )
                };
                rings.push((0..40).map(corner).collect::<Vec<_>>());
                let mut grown = Outline::default();
                rings.iter().for_each(|ring| grown.add(ring, true).unwrap());
                match sweep::of_everything(&grown) {
                    Ok(_) => outline = grown,
                    Err(_) => _ = rings.pop(),
                }
            }
            let parents = by_sweep(&outline);
            nested += parents.iter().flatten().count();
            assert_eq!(by_probes(&outline, |_| true).ok(), Some(parents));
        }
        assert!(nested > 300, "{nested}");
    }
}
