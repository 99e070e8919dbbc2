//! The region of several rings, from what each of them *covers*: the points that it alone would fill.
//!
//! With the nonzero fill, rings have roles:
//!
//! 1. If a hole covers all that its shell covers and more, the first such hole and the shell trade places.
//! 2. A hole that shares no area with any shell is a *stray*.
//! 3. A point is inside if more shells than other holes cover it, or if an odd number of strays do.

use std::ops::Range;

use super::polygons::Polygons;
use crate::exact::{first_in_sweep, order_in_sweep};
use crate::filter::Suspects;
use crate::filter::boxes::{corners, holds};
use crate::input::{Outline, Span};
use crate::noding::{Budget, TaggedRings, Unfinished};
use crate::region::{Region, Shells, is_plainly_valid, parts, winding};
use crate::sweep::{self, Arrangement};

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

/// What each ring covers, as simple curves that together wind once round it, counter-clockwise.
#[derive(Default)]
pub(super) struct Covers {
    pub rings: TaggedRings,
    curves_of: Vec<Range<usize>>,
    ring_of: Vec<usize>,
    /// For each curve, the one of its cover that is its shell.
    shell_of: Vec<usize>,
}

impl Covers {
    /// The curves that were added since the last call are the cover of the next ring. `shells` counts among them.
    pub fn end_cover(&mut self, shells: &[usize]) {
        let (ring, start) = (self.curves_of.len(), self.ring_of.len());
        self.curves_of.push(start..start + shells.len());
        self.ring_of.resize(start + shells.len(), ring);
        self.shell_of.extend(shells.iter().map(|shell| start + shell));
    }

    /// The covers in the roles of their rings, if they are valid polygons so. They are then the region.
    pub fn as_they_are(&self, shells: &Shells, suspects: &mut Suspects) -> Option<Polygons> {
        let is_shell = |&curve: &usize| self.shell_of[curve] == curve;
        let mut new_shells = Vec::with_capacity(self.shell_of.len());
        for rings in parts(shells) {
            let outer = self.curves_of[rings.start].clone();
            let inner = outer.end..self.curves_of[rings.end - 1].end;
            let have_a_place = outer.clone().filter(is_shell).count() == 1
                && inner.clone().all(|curve| is_shell(&curve));
            if shells[rings.start].is_none() || !inner.is_empty() && !have_a_place {
                return None;
            }
            new_shells.extend(outer.clone().map(|curve| Some(self.shell_of[curve])));
            new_shells.resize(inner.end, Some(outer.start));
        }
        is_plainly_valid(&self.rings.outline, &new_shells, suspects).then_some(())?;
        let mut polygons = Polygons::default();
        for curve in self.in_sweep_order(&new_shells) {
            let is_hole = new_shells[curve] != Some(curve);
            polygons.rings.add_copy(&self.rings, self.rings.outline.curves[curve]).ok()?;
            if is_hole && is_shell(&curve) {
                polygons.rings.reverse_last();
            }
            let shell = polygons.shells.last().copied().filter(|_| is_hole);
            polygons.shells.push(shell.unwrap_or(Some(polygons.shells.len())));
        }
        polygons.is_checked = true;
        Some(polygons)
    }

    /// The curves as a sweep gives them: the shells in its order, each followed by its holes in that order.
    fn in_sweep_order(&self, shells: &Shells) -> Vec<usize> {
        let (outline, mut curves) = (&self.rings.outline, Vec::from_iter(0..shells.len()));
        if shells.len() > 1 {
            let start =
                |span: &Span| outline.edge(span.first + first_in_sweep(outline.path(*span)));
            let starts: Vec<_> = outline.curves.iter().map(start).collect();
            let order = |a: usize, b: usize| order_in_sweep(starts[a], starts[b]);
            let shell = |curve: usize| shells[curve].unwrap_or(curve);
            curves.sort_unstable_by(|&a, &b| match shell(a) == shell(b) {
                true => (a != shell(a)).cmp(&(b != shell(b))).then_with(|| order(a, b)),
                false => order(shell(a), shell(b)),
            });
        }
        curves
    }

    /// All that any ring covers.
    pub fn united(&self) -> Result<Polygons, Unfinished> {
        let graph = sweep::of_everything(&self.rings.outline)?;
        let depths = self.count(&graph, |_| 1);
        self.boundary(&graph, &Region::new(&graph, |port| depths[port] > 0))
    }

    /// The region by the rule of shells, holes and strays. It adds the holes that lie in other holes to `islands`.
    pub fn by_roles(
        &self,
        shells: &Shells,
        budget: &mut Budget,
        islands: &mut usize,
    ) -> Result<Polygons, Unfinished> {
        let graph = sweep::of_everything(&self.rings.outline)?;
        let mut roles = self.roles(shells, budget)?;
        let mut balance = self.count(&graph, |ring| roles[ring].weight());
        let mut strays = Vec::new();
        // Strays and islands both show as faces with more holes than shells.
        let has_excess_holes = |balance: &[i32]| balance.iter().any(|&balance| balance < 0);
        if has_excess_holes(&balance) {
            self.find_strays(&graph, &mut roles);
            balance = self.count(&graph, |ring| roles[ring].weight());
            strays = self.count(&graph, |ring| (roles[ring] == Role::Stray).into());
        }
        let is_inside =
            |port: usize| balance[port] > 0 || strays.get(port).is_some_and(|count| count % 2 == 1);
        let region = Region::new(&graph, is_inside);
        if has_excess_holes(&balance) {
            *islands += self.count_islands(&graph, &roles, &balance, &region);
        }
        drop((balance, strays));
        self.boundary(&graph, &region)
    }

    fn boundary(&self, graph: &Arrangement, region: &Region) -> Result<Polygons, Unfinished> {
        let mut polygons = TaggedRings::default();
        let shells = polygons.add_boundary(&self.rings, graph, region)?;
        Ok(Polygons::new(polygons, shells))
    }

    fn find_strays(&self, graph: &Arrangement, roles: &mut [Role]) {
        let shells = self.count(graph, |ring| (roles[ring] == Role::Shell).into());
        for (role, is_in_a_shell) in
            roles.iter_mut().zip(self.reach(graph, |port| shells[port] > 0))
        {
            if *role == Role::Hole && !is_in_a_shell {
                *role = Role::Stray;
            }
        }
    }

    fn count_islands(
        &self,
        graph: &Arrangement,
        roles: &[Role],
        balance: &[i32],
        region: &Region,
    ) -> usize {
        let matters = self.reach(graph, |port| balance[port] >= 0);
        let is_island = |&ring: &usize| {
            let spans = &self.rings.outline.curves[self.curves_of[ring].clone()];
            let mut edges = spans.iter().flat_map(|span| &graph.edge_ports[span.edges()]);
            // A hole that is only listed twice still bounds the region.
            roles[ring] == Role::Hole
                && !matters[ring]
                && edges.all(|ports| !region.bounds(graph, ports[0]))
        };
        (0..roles.len()).filter(is_island).count()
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
    fn roles(&self, shells: &Shells, budget: &mut Budget) -> Result<Vec<Role>, Unfinished> {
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
    fn covers_more(&self, outer: usize, inner: usize) -> Result<bool, Unfinished> {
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
