//! Nodes a *crowd*: many edges within rounding of one another, on which rounding by slabs would take cubic time.
//!
//! The steps are tried in this order, and each only if the last was not enough:
//!
//! 1. **Merge** identical edges, and round those by slabs. That is still exact.
//! 2. **Thin out** the crowd: snap by a tiny distance, so that edges which nearly coincide do so exactly, and merge them.
//! 3. **Hot pixels**, on the grid, or else on a lattice a little coarser than the doubles. That cannot fail.

use foldhash::HashMap;
use geo_types::Coord;

use super::density::{self, Nearness, SAMPLES, Spot};
use super::hot_pixels::{HotPixels, Lattice};
use super::merge::{DistinctEdges, reroute};
use super::point_tree::PointTree;
use super::rounding::power_of_two_below;
use super::slabs::CutRings;
use super::snap::{join, list_bends};
use super::{Noder, TaggedRings, quick_meetings};
use crate::Error;
use crate::exact::key;
use crate::filter::boxes::magnitude;
use crate::shortcuts::Shortcut;
use crate::sweep::{Meeting, find_meetings};

/// A vertex with fewer neighbours than this stays where it is. Edges bend through all of them instead.
const NEIGHBORS_TO_JOIN: usize = 4;
/// A crossing that so many edges pass becomes a point to bend through.
const DEPTH_TO_BEND: usize = 4;
/// How often such points are added. Each time reaches most of the knots that are left.
const MAX_ROUNDS: usize = 12;
/// How many near misses of an edge and a crossing the next step may be left with, beyond a few for each edge.
const FEW_NEAR_MISSES: f64 = 100_000.0;
/// Pixels are far cheaper than slabs for each near miss, so on a grid this many need no thinning out.
const FEW_FOR_PIXELS: f64 = 4_000_000.0;

/// How many cells from zero a coordinate may be, for a grid to serve as the lattice of hot pixels.
const MAX_CELLS: f64 = (1u64 << 48) as f64;

/// Rings whose edges do not cross.
pub(crate) struct NodedCrowd {
    pub rings: TaggedRings,
    /// No vertex or edge moved further than this, beyond its rounding.
    pub snapped: f64,
}

impl Noder {
    /// Nodes any rings. They keep their winding numbers, but not the order of their edges.
    ///
    /// Nothing moves further than `leeway` beyond its rounding, or on a grid further than a cell in all.
    pub fn node_crowd(&mut self, rings: &TaggedRings, leeway: f64) -> Result<NodedCrowd, Error> {
        let _span = tracing::debug_span!("crowd").entered();
        let size = magnitude(&rings.outline.points);
        // A grid that is coarse enough to be a lattice bounds all moves by itself.
        let is_coarse = self.rounding.uniform_cell().is_some_and(|cell| size / cell < MAX_CELLS);
        let leeway = if is_coarse { 0.0 } else { leeway };
        let (edges, is_on_doubles) = (DistinctEdges::of(&rings.outline)?, self.rounding.is_exact);
        if !Shortcut::Thinning.is_on() {
            return self.by_pixels(rings, &edges, size, leeway);
        }
        if is_on_doubles
            && 2 * edges.count() <= rings.tags.len()
            && let Some(rings) = self.by_slabs(rings, &edges)?
        {
            return Ok(NodedCrowd { rings, snapped: 0.0 });
        }
        if !is_on_doubles && self.sample_crowd(&edges, SAMPLES).is_under(FEW_FOR_PIXELS) {
            return self.by_pixels(rings, &edges, size, leeway);
        }
        // Joining and bending may each take this much. Pixels need less than the rest, of the leeway and of a cell.
        let reach = (leeway / 4.0).max(self.rounding.cell_at(size) / 8.0);
        let (thinned, edges) = self.thin_out(rings, edges, reach)?;
        let exact = if is_on_doubles { self.by_slabs(&thinned, &edges)? } else { None };
        let noded = match exact {
            Some(rings) => NodedCrowd { rings, snapped: 0.0 },
            None => self.by_pixels(&thinned, &edges, size, leeway)?,
        };
        Ok(NodedCrowd { snapped: noded.snapped + 2.0 * reach, ..noded })
    }

    /// `None`, and nothing is spent, if the edges are still a crowd.
    fn by_slabs(
        &mut self,
        rings: &TaggedRings,
        edges: &DistinctEdges,
    ) -> Result<Option<TaggedRings>, Error> {
        let mut budget = self.budget;
        let Ok(meetings) =
            self.list_meetings(&edges.curves.outline, None, true, Nearness::Rounding)?
        else {
            return Ok(None);
        };
        let mut cut = CutRings::new(&edges.curves, meetings, &self.rounding, &mut budget)
            .ok_or(budget.refusal())?;
        let Some(paths) = cut.settle(cut.draw()?, None, &mut budget)? else { return Ok(None) };
        let noded = edges.expand(rings, &paths.rings.outline, &mut budget)?;
        (self.budget, self.crossings) = (budget, self.crossings + cut.crossings);
        Ok(Some(noded))
    }

    /// Bends the edges through the vertices within `reach`, and then through a few crossings wherever many edges cross at
    /// nearly one point. Each round starts again from the given edges, so nothing drifts.
    fn thin_out(
        &mut self,
        rings: &TaggedRings,
        edges: DistinctEdges,
        reach: f64,
    ) -> Result<(TaggedRings, DistinctEdges), Error> {
        let _span = tracing::debug_span!("thin out").entered();
        let (targets, mut kept) = join(&edges.curves.outline, reach, NEIGHBORS_TO_JOIN);
        let moves =
            edges.curves.outline.points.iter().zip(targets).filter(|(from, to)| *from != to);
        let moves: HashMap<_, _> = moves.map(|(&from, to)| (key(from), to)).collect();
        let (mut round, mut crossings_before) = (0, usize::MAX);
        loop {
            let (tree, mut budget, mut bends) =
                (PointTree::new(kept.clone()), self.budget, Vec::new());
            let bent = reroute(rings, &mut budget, |edge, path| {
                let edge @ [from, to] =
                    edge.map(|end| moves.get(&key(end)).copied().unwrap_or(end));
                list_bends(edge, &tree, reach, &mut bends);
                path.extend(
                    [from].into_iter().chain(bends.drain(..).map(|(_, point)| point)).chain([to]),
                );
            })?;
            let edges = DistinctEdges::of(&bent.outline)?;
            let crowd = self.sample_crowd(&edges, SAMPLES.max(edges.count() / 8));
            let knots = crowd.knots(bent.tags.len());
            // On a coarse grid, edges can be within rounding and yet out of reach.
            let is_stuck = crowd.is_complete && crowd.crossings > crossings_before / 4 * 3;
            if crowd.is_under(FEW_NEAR_MISSES)
                || is_stuck
                || knots.is_empty()
                || round == MAX_ROUNDS
            {
                self.budget = budget;
                return Ok((bent, edges));
            }
            kept.extend(knots.into_iter().map(|knot| (knot, 0)));
            crossings_before = if crowd.is_complete { crowd.crossings } else { usize::MAX };
            round += 1;
        }
    }

    fn sample_crowd(&self, edges: &DistinctEdges, samples: usize) -> Crowd {
        let outline = &edges.curves.outline;
        let (mut meetings, is_complete) =
            find_meetings(outline, quick_meetings(outline).min(self.budget.left()));
        meetings.retain(|meeting| matches!(meeting, Meeting::Crossing(..)));
        let spots =
            density::of_meetings(outline, &meetings, samples, &self.rounding, Nearness::Snapping);
        Crowd { spots, crossings: meetings.len(), edges: edges.count(), is_complete }
    }

    fn by_pixels(
        &mut self,
        rings: &TaggedRings,
        edges: &DistinctEdges,
        size: f64,
        leeway: f64,
    ) -> Result<NodedCrowd, Error> {
        let rounding = self.rounding;
        let finest = rounding.cell_at(size).max(power_of_two_below(leeway / 4.0));
        // A decimal grid is a lattice only up to the rounding of its doubles. Should that matter, a coarser one is used.
        let cells =
            std::iter::successors(Some(finest), |&cell| Some(2.0 * power_of_two_below(cell)));
        for cell in cells.take(4) {
            let (lattice, before) =
                (Lattice { cell, rounding: &rounding }, (self.budget, self.crossings));
            let pixels = HotPixels::new(edges, lattice, &mut self.budget)?;
            for keeps_vertices in [true, false].into_iter().skip(lattice.is_the_grid().into()) {
                let mut budget = self.budget;
                let drawn = reroute(rings, &mut budget, |edge, path| {
                    pixels.route(edge, keeps_vertices, path);
                })?;
                if let Some(rings) = self.by_slabs(&drawn, &DistinctEdges::of(&drawn.outline)?)? {
                    self.crossings += pixels.crossings;
                    return Ok(NodedCrowd {
                        rings,
                        snapped: if lattice.is_the_grid() { 0.0 } else { 1.5 * cell },
                    });
                }
            }
            (self.budget, self.crossings) = before;
        }
        Err(Error::FailedCheck { place: rings.outline.place_of(0) })
    }
}

/// What a sample of the crossings shows.
struct Crowd {
    spots: Vec<Spot>,
    crossings: usize,
    edges: usize,
    /// Whether the search found all crossings, and did not stop at a flood of them.
    is_complete: bool,
}

impl Crowd {
    /// Whether few edges pass near crossings that are not their own.
    fn is_under(&self, near_misses: f64) -> bool {
        let each = density::mean_depth(&self.spots) - 2.0;
        match self.is_complete {
            true => {
                each * self.crossings as f64 <= near_misses + (self.edges + self.crossings) as f64
            }
            false => each <= 1.0,
        }
    }

    /// Crossings that many edges pass, but only so many that about `bends` more are made. A few are enough, since two edges
    /// that bend through one point cannot cross again.
    fn knots(&self, bends: usize) -> Vec<Coord> {
        let mut left = bends;
        let affords = |spot: &&Spot| {
            let has_any = left > 0;
            left = left.saturating_sub(spot.passing);
            has_any
        };
        self.spots
            .iter()
            .filter(|spot| spot.passing >= DEPTH_TO_BEND)
            .take_while(affords)
            .map(|spot| spot.at)
            .collect()
    }
}
