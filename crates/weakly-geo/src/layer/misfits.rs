//! Finds, exactly, every valid feature that does not fit some other.
//!
//! Two features misfit exactly if one of these holds:
//!
//! 1. An edge of one crosses an edge of the other, or has a vertex of the other inside it.
//! 2. At a vertex of both, their interiors overlap.
//! 3. A ring of one has a vertex strictly inside the other. If 1 and 2 do not hold, then any of its vertices will do.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;

use foldhash::HashSet;
use geo_types::Coord;

use super::borders::Borders;
use super::features::{Layer, by_owner};
use super::nodes::Nodes;
use super::sides::Sides;
use crate::Error;
use crate::exact::{orientation, precedes, rounded_crossing};
use crate::filter::boxes::corners;
use crate::input::{Outline, Span};
use crate::noding::{Budget, PointTree};
use crate::region::{Probe, Shells, locate};
use crate::sweep::{Meeting, NONE, find_meetings};

/// So many tests of a point against a ring's edges cost as much as one cut. Only thousands of nested rings come near the limit.
const TESTS_PER_CUT: usize = 64;

/// How two features fail to fit. It displays as [`Self::as_str`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MisfitKind {
    /// Their interiors overlap.
    Overlap,
    /// A vertex of one lies inside an edge of the other.
    UnmatchedEdge,
    /// Both border an enclosed gap that is no wider than was asked.
    Gap,
}

impl MisfitKind {
    /// Its name in reports, such as `unmatched-edge`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Overlap => "overlap",
            Self::UnmatchedEdge => "unmatched-edge",
            Self::Gap => "gap",
        }
    }
}

impl fmt::Display for MisfitKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// One way in which a feature does not fit another. It may have several.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Misfit {
    /// The kind.
    pub kind: MisfitKind,
    /// The number of the other feature. For a narrow hole that no other borders, it is the feature's own.
    pub other: usize,
    /// A vertex of one of them, except where edges cross: there it is the crossing, rounded.
    pub at: Coord,
}

/// For each feature, the first misfit that was found.
pub(super) struct Misfits(pub Vec<Option<Misfit>>);

/// The rings of valid features.
pub(super) struct ValidRings<'a> {
    pub outline: &'a Outline,
    /// For each ring its feature, or `NONE` if it takes no part.
    pub owners: &'a [u32],
    /// For each ring its shell, counted within its feature.
    pub shells: &'a Shells,
}

impl ValidRings<'_> {
    fn owner_of(&self, nodes: &Nodes<'_>, visit: u32) -> u32 {
        self.owners[nodes.curve_of[visit as usize] as usize]
    }
}

impl Misfits {
    /// Those among the valid features of a layer.
    pub fn of_layer(layer: &Layer, budget: Budget) -> Result<Self, Error> {
        let mut owners = Vec::with_capacity(layer.shells.len());
        for (feature, number) in layer.features.iter().zip(0..) {
            owners.resize(feature.curves.end, if feature.is_valid { number } else { NONE });
        }
        Self::find(
            &ValidRings { outline: &layer.outline, owners: &owners, shells: &layer.shells },
            layer.features.len(),
            budget,
        )
    }

    /// There are `count` features in the layer.
    pub fn find(
        features: &ValidRings<'_>,
        count: usize,
        mut budget: Budget,
    ) -> Result<Self, Error> {
        let _span = tracing::debug_span!("misfits").entered();
        let nodes = Nodes::new(features.outline, |curve| features.owners[curve] != NONE);
        let borders = Borders::new(&nodes)?;
        let (meetings, is_complete) = find_meetings(&borders.outline, budget.left() / 2);
        budget.spend(if is_complete { meetings.len() } else { usize::MAX })?;
        let owner = |visit| features.owner_of(&nodes, visit);
        let along = |edge| borders.along(edge).map(owner);

        let (mut misfits, mut forks) = (Self(vec![None; count]), Vec::new());
        for meeting in meetings {
            match meeting {
                Meeting::Crossing(a, b) => {
                    let edge = |edge: u32| borders.outline.edge(edge as usize);
                    let at = || rounded_crossing(edge(a), edge(b));
                    misfits.add_all(along(a), along(b), MisfitKind::Overlap, at);
                }
                Meeting::Fork { point, edge } => forks.push((borders.in_rings(point), edge)),
            }
        }
        let sides = Sides::of(features.outline, features.owners, features.shells);
        misfits.add_overlaps_at_vertices(features, &nodes, &sides);
        let on_edges = forks.iter().map(|&(vertex, _)| nodes.node_of[vertex]).collect();
        misfits.add_rings_inside(features, &nodes, &on_edges, budget)?;
        for &(vertex, edge) in &forks {
            for pass in borders.along(edge) {
                let [from, to] = nodes.outline.edge(pass as usize);
                let is_on_left = sides.has_interior_on_left(nodes.curve_of[pass as usize]);
                let edge = if is_on_left { [from, to] } else { [to, from] };
                let enters =
                    |&visit: &u32| owner(visit) != owner(pass) && sides.enters(&nodes, visit, edge);
                for visit in nodes.visits_at(vertex).filter(enters) {
                    misfits.add_overlap([pass, visit].map(owner), nodes.outline.points[vertex]);
                }
            }
        }
        // These come last, since an overlap is the better reason.
        for (vertex, edge) in forks {
            let (here, at) = (nodes.visits_at(vertex).map(owner), || nodes.outline.points[vertex]);
            misfits.add_all(here, along(edge), MisfitKind::UnmatchedEdge, at);
        }
        Ok(misfits)
    }

    fn add_overlap(&mut self, [one, other]: [u32; 2], at: Coord) {
        self.add(one, other, MisfitKind::Overlap, || at);
        self.add(other, one, MisfitKind::Overlap, || at);
    }

    pub fn add(&mut self, feature: u32, other: u32, kind: MisfitKind, at: impl Fn() -> Coord) {
        self.0[feature as usize].get_or_insert_with(|| Misfit {
            kind,
            other: other as usize,
            at: at(),
        });
    }

    /// Each of `these` misfits each of `those`, but not itself.
    fn add_all(
        &mut self,
        these: impl Iterator<Item = u32> + Clone,
        those: impl Iterator<Item = u32> + Clone,
        kind: MisfitKind,
        at: impl Fn() -> Coord + Copy,
    ) {
        let with_those =
            these.clone().filter_map(|one| Some((one, those.clone().find(|&other| other != one)?)));
        let with_these =
            those.clone().filter_map(|one| Some((one, these.clone().find(|&other| other != one)?)));
        with_those
            .chain(with_these)
            .for_each(|(feature, other)| self.add(feature, other, kind, at));
    }

    /// Goes round each node, and notes where a feature's interior starts before another's has ended.
    fn add_overlaps_at_vertices(
        &mut self,
        features: &ValidRings<'_>,
        nodes: &Nodes<'_>,
        sides: &Sides,
    ) {
        let outline = nodes.outline;
        let (mut rays, mut inside) = (Vec::new(), BTreeSet::new());
        // An overlap along an arc shows at its ends.
        for node in (0..nodes.is_junction.len()).filter(|&node| nodes.is_junction[node]) {
            let (at, visits) = (outline.points[node], nodes.visits_at(node));
            let is_news = |visit| self.0[features.owner_of(nodes, visit) as usize].is_none();
            if visits.clone().nth(1).is_none() || !visits.clone().any(is_news) {
                continue;
            }
            rays.clear();
            for visit in visits {
                let ([start, end], owner) =
                    (sides.wedge(nodes, visit), features.owner_of(nodes, visit));
                rays.extend([(start, true, owner), (end, false, owner)]);
            }
            rays.sort_unstable_by(|a, b| by_angle(at, a.0, b.0).then(a.1.cmp(&b.1)));
            // Nearly always each interior ends before any other starts.
            let next = rays[1..].iter().chain(&rays);
            if rays.iter().zip(next).all(|(ray, next)| !ray.1 || (next.1, next.2) == (false, ray.2))
            {
                continue;
            }
            inside.clear();
            // The first time round finds who is inside at the start.
            for (place, &(_, starts, owner)) in rays.iter().chain(&rays).enumerate() {
                inside.remove(&owner);
                if let Some(&other) = inside.first().filter(|_| starts && place >= rays.len()) {
                    self.add_overlap([owner, other], at);
                }
                inside.extend(starts.then_some(owner));
            }
        }
    }

    /// Tests one vertex of each ring against the features whose rings' boxes hold it.
    fn add_rings_inside(
        &mut self,
        features: &ValidRings<'_>,
        nodes: &Nodes<'_>,
        forks: &HashSet<u32>,
        budget: Budget,
    ) -> Result<(), Error> {
        let outline = nodes.outline;
        // A vertex on another's edge could seem inside. That pair would still be a misfit, but of the other kind.
        let choose = |span: &Span| {
            span.edges().find(|&point| !forks.contains(&nodes.node_of[point])).unwrap_or(span.first)
        };
        let chosen: Vec<_> = outline.curves.iter().map(choose).collect();
        let place = |&curve: &u32| (outline.points[chosen[curve as usize]], curve);
        let tree = PointTree::new(nodes.curves.iter().map(place).collect());
        let (mut work, mut probes, mut hits) =
            (budget.left().saturating_mul(TESTS_PER_CUT), Vec::new(), Vec::new());
        for (feature, curves) in by_owner(features.owners) {
            let feature = feature as u32;
            for outer in curves.filter(|_| feature != NONE) {
                let (path, mut tests) = (outline.path(outline.curves[outer]), 0);
                tree.visit_in(corners(path), |at, ring| {
                    let ring = ring as usize;
                    let is_news = [feature, features.owners[ring]]
                        .iter()
                        .any(|&it| self.0[it as usize].is_none());
                    tests += 1;
                    if is_news
                        && nodes
                            .visits_at(chosen[ring])
                            .all(|visit| features.owner_of(nodes, visit) != feature)
                    {
                        probes.push(Probe { outer, ring, at, is_inside: false });
                    }
                });
                probes.sort_unstable_by(|a, b| a.at.y.total_cmp(&b.at.y));
                work = work.checked_sub(tests).ok_or(budget.refusal())?;
                if !probes.is_empty() {
                    locate(path, &mut probes, &mut work).map_err(|_| budget.refusal())?;
                }
                hits.extend(
                    probes.drain(..).filter(|probe| probe.is_inside).map(|probe| probe.ring),
                );
            }
            hits.sort_unstable();
            for ring in
                hits.chunk_by(|a, b| a == b).filter(|hits| hits.len() % 2 == 1).map(|hits| hits[0])
            {
                self.add_overlap([feature, features.owners[ring]], outline.points[chosen[ring]]);
            }
            hits.clear();
        }
        Ok(())
    }
}

/// The order of two directions from a point, counter-clockwise from straight down.
fn by_angle(from: Coord, a: Coord, b: Coord) -> Ordering {
    precedes(a, from).cmp(&precedes(b, from)).then_with(|| orientation(from, b, a))
}
