//! From rings whose edges do not cross to the valid polygons of their region.
//!
//! With the nonzero fill, a ring *covers* the points that it winds round at all.
//!
//! 1. If a hole covers all that its shell covers and more, the first such hole and the shell trade places.
//! 2. A hole that shares no area with any shell is a *stray*.
//! 3. A point is inside if more shells than other holes cover it, or if an odd number of strays do.

use std::ops::Range;

use super::Polygons;
use super::budget::Budget;
use super::lone_ring::Contacts;
use super::options::Fill;
use super::rings::TaggedRings;
use crate::Error;
use crate::exact::area_sign;
use crate::filter::boxes::{corners, holds};
use crate::filter::{Crossing, Suspects};
use crate::input::Outline;
use crate::region::{Region, Shells, ring_groups, winding};
use crate::sweep::{self, Arrangement};

/// Why there are no polygons yet.
pub(super) enum Unfilled {
    EdgesCross,
    Failed(Error),
}

impl From<Crossing> for Unfilled {
    fn from(_: Crossing) -> Self {
        Self::EdgesCross
    }
}

impl From<Error> for Unfilled {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// `known` has the suspect edges of a lone ring, if they need no search.
pub(super) fn fill(
    rings: &TaggedRings,
    known: Option<&[bool]>,
    shells: &Shells,
    rule: Fill,
    budget: &mut Budget,
    suspects: &mut Suspects,
    islands: &mut usize,
) -> Result<Polygons, Unfilled> {
    let _span = tracing::debug_span!("fill").entered();
    if matches!(rule, Fill::EvenOdd | Fill::Winding) || shells.len() == 1 {
        let mut polygons = TaggedRings::default();
        let shells = add_cover(&mut polygons, rings, known, rule, suspects)?;
        return Ok(Polygons::new(polygons, shells));
    }
    if rule == Fill::EvenOddParts {
        return unite_parts(rings, shells, suspects);
    }
    let covers = Covers::new(rings, (0..shells.len()).map(|ring| ring..ring + 1), rule, suspects)?;
    let graph = sweep::of_everything(&covers.rings.outline)?;
    let mut roles = covers.roles(shells, budget)?;
    let mut balance = covers.count(&graph, |ring| roles[ring].weight());
    let mut strays = Vec::new();
    // A stray is a hole in no shell, so it shows as a face with more holes than shells.
    if balance.iter().any(|&balance| balance < 0) {
        let in_shells = covers.count(&graph, |ring| (roles[ring] == Role::Shell).into());
        for (role, is_in_a_shell) in
            roles.iter_mut().zip(covers.reach(&graph, |port| in_shells[port] > 0))
        {
            if *role == Role::Hole && !is_in_a_shell {
                *role = Role::Stray;
            }
        }
        balance = covers.count(&graph, |ring| roles[ring].weight());
        strays = covers.count(&graph, |ring| (roles[ring] == Role::Stray).into());
    }
    let region = Region::new(&graph, |port| {
        balance[port] > 0 || strays.get(port).is_some_and(|count| count % 2 == 1)
    });
    if balance.iter().any(|&balance| balance < 0) {
        let matters = covers.reach(&graph, |port| balance[port] >= 0);
        let is_island = |&ring: &usize| {
            let spans = &covers.rings.outline.curves[covers.curves_of[ring].clone()];
            let mut edges = spans.iter().flat_map(|span| &graph.edge_ports[span.edges()]);
            // A hole that is only listed twice still bounds the region.
            roles[ring] == Role::Hole
                && !matters[ring]
                && edges.all(|ports| !region.bounds(&graph, ports[0]))
        };
        *islands += (0..roles.len()).filter(is_island).count();
    }
    drop((balance, strays));
    let mut polygons = TaggedRings::default();
    let shells = polygons.add_boundary(&covers.rings, &graph, &region)?;
    Ok(Polygons::new(polygons, shells))
}

fn unite_parts(
    rings: &TaggedRings,
    shells: &Shells,
    suspects: &mut Suspects,
) -> Result<Polygons, Unfilled> {
    let parts = ring_groups(shells, |a, b| a == b && a.is_some());
    let covers = Covers::new(rings, parts, Fill::EvenOdd, suspects)?;
    let graph = sweep::of_everything(&covers.rings.outline)?;
    let depths = covers.count(&graph, |_| 1);
    let mut polygons = TaggedRings::default();
    let region = Region::new(&graph, |port| depths[port] > 0);
    let shells = polygons.add_boundary(&covers.rings, &graph, &region)?;
    Ok(Polygons::new(polygons, shells))
}

/// Adds the boundary of what `rings` wind round by `rule`, all together.
fn add_cover(
    boundary: &mut TaggedRings,
    rings: &TaggedRings,
    known: Option<&[bool]>,
    rule: Fill,
    suspects: &mut Suspects,
) -> Result<Vec<usize>, Unfilled> {
    let outline = &rings.outline;
    let &[span] = &outline.curves[..] else { return add_swept_cover(boundary, rings, rule) };
    if span.edges().len() < 3 {
        return Ok(Vec::new());
    }
    let Some(edges) = (if known.is_some() { known } else { suspects.find(outline)? }) else {
        match area_sign(&outline.points).is_gt() {
            true => boundary.add_copy(rings, span),
            false => boundary.add(rings.ring(span).rev()),
        }?;
        return Ok(vec![0]);
    };
    let graph = sweep::of_selected(outline, edges)?;
    if let Some(contacts) = Contacts::new(rings, &graph) {
        return Ok(contacts.add_boundary(boundary, rule)?);
    }
    drop(graph);
    add_swept_cover(boundary, rings, rule)
}

fn add_swept_cover(
    boundary: &mut TaggedRings,
    rings: &TaggedRings,
    rule: Fill,
) -> Result<Vec<usize>, Unfilled> {
    let graph = sweep::of_everything(&rings.outline)?;
    let windings = winding::windings(&graph, winding::flows(&rings.outline, &graph, |_| 1));
    let region = Region::new(&graph, |port| rule.covers(windings[port]));
    drop(windings);
    Ok(boundary.add_boundary(rings, &graph, &region)?)
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Shell,
    Hole,
    Stray,
}

impl Role {
    fn weight(self) -> i32 {
        match self {
            Self::Shell => 1,
            Self::Hole => -1,
            Self::Stray => 0,
        }
    }
}

/// Each ring as simple curves that together wind once, counter-clockwise, round what it covers.
#[derive(Default)]
struct Covers {
    rings: TaggedRings,
    curves_of: Vec<Range<usize>>,
    ring_of: Vec<usize>,
}

impl Covers {
    /// Each of the `groups` of rings counts as one ring from here on.
    fn new(
        rings: &TaggedRings,
        groups: impl Iterator<Item = Range<usize>>,
        rule: Fill,
        suspects: &mut Suspects,
    ) -> Result<Self, Unfilled> {
        let (mut covers, mut lone) = (Self::default(), TaggedRings::default());
        for (ring, group) in groups.enumerate() {
            lone.clear();
            rings.outline.curves[group].iter().try_for_each(|&span| lone.add_copy(rings, span))?;
            add_cover(&mut covers.rings, &lone, None, rule, suspects)?;
            covers.curves_of.push(covers.ring_of.len()..covers.rings.outline.curves.len());
            covers.ring_of.resize(covers.rings.outline.curves.len(), ring);
        }
        Ok(covers)
    }

    /// For each forward port, the sum of the weights of the rings that cover the face above it.
    fn count(&self, graph: &Arrangement, weight: impl Fn(usize) -> i32) -> Vec<i32> {
        winding::windings(
            graph,
            winding::flows(&self.rings.outline, graph, |curve| weight(self.ring_of[curve])),
        )
    }

    /// For each ring, whether it covers the face above some forward port that is `marked`.
    fn reach(&self, graph: &Arrangement, marked: impl Fn(usize) -> bool) -> Vec<bool> {
        let shares = winding::sums_over(&self.rings.outline, graph, marked);
        let total = |curves: &Range<usize>| {
            shares[curves.clone()].iter().copied().fold(0, i64::wrapping_add)
        };
        self.curves_of.iter().map(|curves| total(curves) != 0).collect()
    }

    /// The roles as listed, after any trades.
    fn roles(&self, shells: &Shells, budget: &mut Budget) -> Result<Vec<Role>, Unfilled> {
        let outline = &self.rings.outline;
        let points = |ring: usize| match &outline.curves[self.curves_of[ring].clone()] {
            [] => &[][..],
            spans => &outline.points[spans[0].first..=spans[spans.len() - 1].last],
        };
        let mut roles = vec![Role::Hole; shells.len()];
        for shell in (0..shells.len()).filter(|&ring| shells[ring] == Some(ring)) {
            let (mut outer, shell_box) = (shell, corners(points(shell)));
            let holes = (shell + 1..shells.len())
                .take_while(|&hole| shells[hole] == Some(shell) && !points(shell).is_empty());
            for (tries, hole) in
                holes.filter(|&hole| holds(corners(points(hole)), shell_box)).enumerate()
            {
                // Each try sweeps the shell again.
                budget.spend(if tries > 0 { points(shell).len() } else { 0 })?;
                if self.covers_more(hole, shell)? {
                    outer = hole;
                    break;
                }
            }
            roles[outer] = Role::Shell;
        }
        Ok(roles)
    }

    /// Whether `outer` covers all that `inner` does, and more.
    fn covers_more(&self, outer: usize, inner: usize) -> Result<bool, Unfilled> {
        let (mut both, all) = (Outline::default(), &self.rings.outline);
        for curve in self.curves_of[outer].clone().chain(self.curves_of[inner].clone()) {
            both.add(all.path(all.curves[curve]), true)?;
        }
        let graph = sweep::of_everything(&both)?;
        let sign = |curve| if curve < self.curves_of[outer].len() { 1 } else { -1 };
        let excess = winding::windings(&graph, winding::flows(&both, &graph, sign));
        Ok(excess.contains(&1) && !excess.contains(&-1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each ring as its sorted edges, with its shell.
    fn polygons(rings: &TaggedRings, shells: Vec<usize>) -> Vec<(Vec<String>, usize)> {
        let edges = |&span| {
            let mut edges: Vec<_> =
                rings.outline.path(span).windows(2).map(|edge| format!("{edge:?}")).collect();
            edges.sort();
            edges
        };
        rings.outline.curves.iter().map(edges).zip(shells).collect()
    }

    #[test]
    fn contacts_alone_give_the_rings_of_a_whole_sweep() {
        let (rng, mut with_holes) = (&mut fastrand::Rng::with_seed(1), 0);
        for round in 0..20_000 {
            // A walk along a lattice crosses itself only at its points.
            let mut walk = vec![[0, 0]];
            for step in 0..rng.usize(3..24) {
                let mut next = walk[step];
                next[step % 2] += rng.i32(-4..5);
                walk.push(next);
            }
            walk.extend([[walk[walk.len() - 1][0], 0], [0, 0]]);
            let steps = walk.windows(2).flat_map(|pair| {
                let ([x, y], [dx, dy]) =
                    (pair[0], [0, 1].map(|axis| pair[1][axis] - pair[0][axis]));
                (0..(dx + dy).abs())
                    .map(move |step| [x + step * dx.signum(), y + step * dy.signum()])
            });
            let points = if round % 4 == 0 { walk.clone() } else { steps.collect() };
            let (mut input, mut ring) = (Outline::default(), TaggedRings::default());
            input.add(&points, true).unwrap();
            input.curves.iter().for_each(|&span| ring.add_input(&input, span).unwrap());
            let rule = if rng.bool() { Fill::NonZero } else { Fill::EvenOdd };
            let [mut fast, mut swept] = [(); 2].map(|()| TaggedRings::default());
            let shells = add_cover(&mut fast, &ring, None, rule, &mut Suspects::default()).ok();
            with_holes += usize::from(
                shells.iter().flatten().enumerate().any(|(ring, &shell)| ring != shell),
            );
            let expected = add_swept_cover(&mut swept, &ring, rule).ok();
            assert_eq!(
                shells.map(|it| polygons(&fast, it)),
                expected.map(|it| polygons(&swept, it)),
                "{points:?}"
            );
        }
        assert!(with_holes > 300, "{with_holes}");
    }
}
