//! The faces that the features' edges make together, and who claims each.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use super::arcs::Arcs;
use super::features::{Layer, OwnedRings};
use super::gaps::is_narrow;
use super::nodes::Nodes;
use crate::exact::Edge;
use crate::filter::boxes::magnitude;
use crate::filter::{ROUNDING_DISTANCE, Suspects};
use crate::noding::{Budget, Known, Noded, Noder, TaggedRings, Unfinished};
use crate::repair::{Filler, Polygons};
use crate::sweep::{self, Arrangement, NONE};
use crate::{Error, Fill};

/// The face that lies round all others.
pub(super) const OUTSIDE: usize = 0;
/// So many claims on a face cost as much as one cut.
const CLAIMS_PER_CUT: usize = 8;

pub(super) struct Overlay {
    /// The noded rings. A feature claims what an odd number of its own go round.
    pub noded: OwnedRings,
    pub graph: Arrangement,
    /// For each dart, the face on its left.
    faces: Vec<u32>,
    /// For each face, where its claimants are listed, in their order.
    claim_ranges: Vec<Range<u32>>,
    claims: Vec<u32>,
    /// How far anything moved beyond its rounding.
    pub snapped: f64,
}

impl Overlay {
    /// The features of the `layer` that are not valid claim what the `fill` gives them.
    pub fn new(
        features: OwnedRings,
        layer: &Layer,
        fill: Fill,
        mut noder: Noder,
    ) -> Result<Self, Error> {
        let _span = tracing::debug_span!("overlay").entered();
        let arrange = |rings, budget: &mut Budget| {
            let noded = OwnedRings {
                rings,
                owners: features.owners.clone(),
                shells: features.shells.clone(),
            };
            let noded = with_invalid_filled(noded, layer, fill, budget)?;
            sweep::of_everything(&noded.rings.outline)
                .map(|graph| (noded, graph))
                .map_err(Unfinished::from)
        };
        let arcs = Arcs::new(&Nodes::new(&features.rings.outline, |_| true))?;
        let exact = noder.node_exactly(&arcs.curves, Known::NeedsCuts, true, |noded, budget| {
            arrange(arcs.expand(&features.rings, noded.rings)?, budget)
        })?;
        drop(arcs);
        let ((noded, graph), snapped) = match exact {
            Ok(arranged) => (arranged, 0.0),
            Err(_) => {
                let leeway = ROUNDING_DISTANCE * magnitude(&features.rings.outline.points);
                let crowd = noder.node_crowd(&features.rings, leeway)?;
                (
                    arrange(crowd.rings, &mut noder.budget)
                        .map_err(|why| why.into_error(&features.rings))?,
                    crowd.snapped,
                )
            }
        };
        drop(features);
        let mut overlay = Self {
            noded,
            graph,
            faces: Vec::new(),
            claim_ranges: Vec::new(),
            claims: Vec::new(),
            snapped,
        };
        let borders = Borders::new(&overlay.noded, &overlay.graph);
        overlay.find_faces(&borders);
        overlay.find_claims(&borders, &mut noder.budget).map(|()| overlay)
    }

    pub fn face_count(&self) -> usize {
        self.claim_ranges.len()
    }

    /// The face on the left of a dart.
    pub fn face(&self, dart: u32) -> usize {
        self.faces[dart as usize] as usize
    }

    /// The face on its right.
    pub fn face_across(&self, dart: u32) -> usize {
        self.face(self.graph.mate(dart))
    }

    pub fn edge(&self, dart: u32) -> Edge {
        [dart, self.graph.mate(dart)]
            .map(|port| self.graph.point_at(&self.noded.rings.outline, port))
    }

    pub fn claims(&self, face: usize) -> &[u32] {
        let Range { start, end } = self.claim_ranges[face];
        &self.claims[start as usize..end as usize]
    }

    /// The darts round each face that is `wanted`.
    pub fn borders_of(&self, wanted: impl Fn(usize) -> bool) -> Vec<Vec<u32>> {
        let darts = (0..self.faces.len() as u32)
            .filter(|&dart| wanted(self.face(dart)) && self.face(dart) != self.face_across(dart));
        let mut darts: Vec<_> = darts.collect();
        darts.sort_by_key(|&dart| self.face(dart));
        darts.chunk_by(|&a, &b| self.face(a) == self.face(b)).map(<[_]>::to_vec).collect()
    }

    /// The darts round each enclosed face that nobody claims, and that holds no circle wider than `width`.
    pub fn narrow_gaps(&self, width: f64, mut budget: Budget) -> Result<Vec<Vec<u32>>, Error> {
        let mut narrow = Vec::new();
        for darts in self.borders_of(|face| face != OUTSIDE && self.claims(face).is_empty()) {
            let corner = |&dart: &u32| {
                let mut onward = self.graph.clockwise_from(self.graph.mate(dart));
                let next = onward
                    .find(|&next| self.face(next) != self.face_across(next))
                    .expect("a border has no loose end");
                let ([from, at], [_, to]) = (self.edge(dart), self.edge(next));
                [from, at, to]
            };
            if is_narrow(&darts.iter().map(corner).collect::<Vec<_>>(), width, &mut budget)? {
                narrow.push(darts);
            }
        }
        Ok(narrow)
    }

    pub fn areas(&self) -> Vec<f64> {
        let (mut areas, mut origins) =
            (vec![0.0; self.face_count()], vec![None; self.face_count()]);
        for dart in 0..self.faces.len() as u32 {
            let (face, edge) = (self.face(dart), self.edge(dart));
            // Measuring from a point of the face keeps the digits of a small face far from zero.
            let origin = *origins[face].get_or_insert(edge[0]);
            let [a, b] = edge.map(|end| end - origin);
            areas[face] += (a.x * b.y - a.y * b.x) / 2.0;
        }
        areas.into_iter().map(|area| area.max(0.0)).collect()
    }

    fn find_faces(&mut self, borders: &Borders) {
        let (graph, outside) = (&self.graph, self.graph.ports.len() as u32);
        let mut sides = UnionFind::new(graph.ports.len() + 1);
        for port in 0..outside {
            sides.union(port, graph.mate(graph.next_port(port)));
        }
        for port in graph.forward_ports() {
            let below = graph.below[port as usize];
            sides.union(graph.mate(port), if below == NONE { outside } else { below });
            // What rounding has left of a thin part parts nothing.
            if borders.of(port).next().is_none() {
                sides.union(port, graph.mate(port));
            }
        }
        let (mut faces, mut numbers, mut count) =
            (sides.into_labeling(), vec![NONE; outside as usize + 1], 1);
        numbers[faces[outside as usize] as usize] = OUTSIDE as u32;
        faces.pop();
        for face in &mut faces {
            if numbers[*face as usize] == NONE {
                (numbers[*face as usize], count) = (count, count + 1);
            }
            *face = numbers[*face as usize];
        }
        (self.faces, self.claim_ranges) = (faces, vec![0..0; count as usize]);
    }

    /// Across a segment, the claims change by the features that it bounds. The sweep met the face below it first.
    fn find_claims(&mut self, borders: &Borders, budget: &mut Budget) -> Result<(), Error> {
        let (mut is_known, mut both) = (vec![false; self.face_count()], Vec::new());
        is_known[OUTSIDE] = true;
        for port in self.graph.forward_ports() {
            let face = self.face(port);
            if !std::mem::replace(&mut is_known[face], true) {
                both.clear();
                both.extend(
                    self.claims(self.face_across(port)).iter().copied().chain(borders.of(port)),
                );
                both.sort();
                budget.spend(both.len() / CLAIMS_PER_CUT)?;
                let start = self.claims.len() as u32;
                self.claims.extend(odd_ones(&both));
                self.claim_ranges[face] = start..self.claims.len() as u32;
            }
        }
        Ok(())
    }
}

/// Each invalid feature is replaced with the valid polygons of its region, which are made of its own noded edges.
fn with_invalid_filled(
    noded: OwnedRings,
    layer: &Layer,
    rule: Fill,
    budget: &mut Budget,
) -> Result<OwnedRings, Unfinished> {
    if noded.owners.iter().all(|&feature| layer.features[feature as usize].is_valid) {
        return Ok(noded);
    }
    let (mut filled, mut filler) = (
        OwnedRings::default(),
        Filler { rule, suspects: &mut Suspects::default(), islands: &mut 0 },
    );
    filled.rings.reserve(noded.rings.tags.len());
    for (feature, curves) in noded.features() {
        let mut own =
            Polygons::with_roles(TaggedRings::default(), noded.shells[curves.clone()].to_vec());
        noded.rings.outline.curves[curves]
            .iter()
            .try_for_each(|&span| own.rings.add_copy(&noded.rings, span))?;
        if !layer.features[feature].is_valid {
            own = filler.fill(Noded { rings: &own.rings, suspects: None }, &own.shells, budget)?;
        }
        filled.add(feature, &own)?;
    }
    Ok(filled)
}

/// The values that a sorted list has an odd number of times.
fn odd_ones(sorted: &[u32]) -> impl Iterator<Item = u32> {
    sorted.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0])
}

/// For each forward port, the features whose rings run along its segment, in their order.
struct Borders {
    ends: Vec<u32>,
    features: Vec<u32>,
}

impl Borders {
    fn new(noded: &OwnedRings, graph: &Arrangement) -> Self {
        let passes = || {
            let edges = noded.rings.outline.curves.iter().zip(&noded.owners);
            let edges =
                edges.flat_map(|(span, &owner)| span.edges().map(move |edge| (edge, owner)));
            edges.flat_map(|(edge, owner)| {
                graph.darts(edge).map(move |dart| (dart.min(graph.mate(dart)) as usize, owner))
            })
        };
        let mut ends = vec![0; graph.ports.len()];
        passes().for_each(|(port, _)| ends[port] += 1);
        let total = ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let mut features = vec![0; total as usize];
        passes().for_each(|(port, owner)| {
            features[ends[port] as usize] = owner;
            ends[port] += 1;
        });
        Self { ends, features }
    }

    /// The features that are on one side of the segment and not on the other.
    fn of(&self, port: u32) -> impl Iterator<Item = u32> {
        let start = port.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        odd_ones(&self.features[start as usize..self.ends[port as usize] as usize])
    }
}
