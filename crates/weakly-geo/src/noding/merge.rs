//! Identical edges as one, so that duplicates cost nothing.
//!
//! Only a ring's winding numbers matter from here on. They depend on how often it runs along each edge one way more than
//! the other, and not on the order in which it does.

use std::collections::hash_map::Entry;

use foldhash::HashMap;
use geo_types::Coord;
use petgraph::unionfind::UnionFind;

use super::{Budget, Tag, TaggedRings};
use crate::Error;
use crate::exact::{Edge, Key, key, precedes};
use crate::input::Outline;

/// So many pieces cost as much as one cut, if they are repeats: they take a little time, and no memory.
const REPEATS_PER_CUT: usize = 8;

/// An edge with its ends in sweep order, and whether that is its own direction.
fn in_sweep_order([from, to]: Edge) -> (Edge, bool) {
    if precedes(to, from) { ([to, from], false) } else { ([from, to], true) }
}

/// Each edge of some rings once, as a curve of its own. A ring of one point counts as an edge of no length.
pub(super) struct DistinctEdges {
    pub curves: TaggedRings,
    numbers: HashMap<[Key; 2], u32>,
}

impl DistinctEdges {
    pub fn of(rings: &Outline) -> Result<Self, Error> {
        let mut distinct = Self { curves: TaggedRings::default(), numbers: HashMap::default() };
        for (_, edge) in rings.curves.iter().flat_map(|&span| steps(rings, span)) {
            let ((ends, _), curves) = (in_sweep_order(edge), &mut distinct.curves);
            if let Entry::Vacant(number) = distinct.numbers.entry(ends.map(key)) {
                number.insert(curves.outline.curves.len() as u32);
                let first = curves.tags.len();
                ends.into_iter().for_each(|end| _ = curves.push(first, end, Tag::of_input(first)));
                curves.outline.end_curve(first, false)?;
            }
        }
        Ok(distinct)
    }

    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    /// The `rings` that these edges came from, along the `paths` that have become of them.
    pub fn expand(
        &self,
        rings: &TaggedRings,
        paths: &Outline,
        budget: &mut Budget,
    ) -> Result<TaggedRings, Error> {
        reroute(rings, budget, |edge, path| {
            path.extend_from_slice(paths.path(paths.curves[self.numbers[&edge.map(key)] as usize]));
        })
    }
}

/// The edges of a ring with their numbers.
fn steps(rings: &Outline, span: crate::input::Span) -> impl Iterator<Item = (usize, Edge)> {
    let point = span.is_point().then(|| (span.first, [rings.points[span.first]; 2]));
    span.edges().map(|edge| (edge, rings.edge(edge))).chain(point)
}

/// Replaces each edge by a path, and cancels the pieces that a ring runs along in both directions.
///
/// `route` gets an edge with its ends in sweep order, and lists its path with both ends.
pub(super) fn reroute(
    rings: &TaggedRings,
    budget: &mut Budget,
    mut route: impl FnMut(Edge, &mut Vec<Coord>),
) -> Result<TaggedRings, Error> {
    let (mut rerouted, mut path) = (TaggedRings::default(), Vec::new());
    for &span in &rings.outline.curves {
        let (mut flows, mut start) = (Flows::default(), None);
        for (number, edge) in steps(&rings.outline, span) {
            let ((ends, is_forward), known) = (in_sweep_order(edge), flows.pieces.len());
            path.clear();
            route(ends, &mut path);
            if !is_forward {
                path.reverse();
            }
            let tag = rings.tags[number];
            start.get_or_insert((path[0], tag));
            for (piece, tag) in
                path.windows(2).zip([tag].into_iter().chain(std::iter::repeat(tag.further())))
            {
                flows.add([piece[0], piece[1]], tag);
            }
            budget.spend(
                path.len() / REPEATS_PER_CUT + (flows.pieces.len() - known).saturating_sub(1),
            )?;
        }
        let ring = flows.into_ring();
        budget.spend(ring.len().saturating_sub(span.points().len()))?;
        let start = ring.first().copied().or(start);
        rerouted.add(ring.into_iter().chain(start))?;
    }
    Ok(rerouted)
}

/// The distinct pieces of one ring.
#[derive(Default)]
struct Flows {
    pieces: Vec<Flow>,
    numbers: HashMap<[Key; 2], u32>,
}

struct Flow {
    /// In sweep order.
    ends: Edge,
    /// How many more passes go forward than back.
    net: i64,
    /// For each end, the best tag of a pass that starts there.
    tags: [Option<Tag>; 2],
}

impl Flows {
    fn add(&mut self, piece: Edge, tag: Tag) {
        let (ends, is_forward) = in_sweep_order(piece);
        if ends[0] == ends[1] {
            return;
        }
        let number = *self.numbers.entry(ends.map(key)).or_insert_with(|| {
            self.pieces.push(Flow { ends, net: 0, tags: [None; 2] });
            self.pieces.len() as u32 - 1
        });
        let flow = &mut self.pieces[number as usize];
        flow.net += if is_forward { 1 } else { -1 };
        let best = flow.tags[usize::from(!is_forward)].get_or_insert(tag);
        if tag.origin < best.origin {
            *best = tag;
        }
    }

    /// One ring with these flows, without its closing vertex.
    fn into_ring(self) -> Vec<(Coord, Tag)> {
        let (pieces, mut nodes) = (self.pieces, HashMap::default());
        drop(self.numbers);
        let mut node = |end: Coord| {
            let next = nodes.len() as u32;
            *nodes.entry(key(end)).or_insert(next)
        };
        let ends: Vec<_> = pieces.iter().map(|flow| flow.ends.map(&mut node)).collect();
        // Pass `2i` runs forward along piece `i`, and `2i + 1` back.
        let (mut passes, mut linked) = (Vec::new(), UnionFind::new(nodes.len()));
        for (piece, flow) in pieces.iter().enumerate().filter(|(_, flow)| flow.net != 0) {
            linked.union(ends[piece][0], ends[piece][1]);
            let pass = 2 * piece + usize::from(flow.net < 0);
            passes.extend(std::iter::repeat_n(pass, flow.net.unsigned_abs() as usize));
        }
        // A cancelled piece stays, there and back, where the ring would otherwise fall apart.
        for (piece, &[from, to]) in ends.iter().enumerate() {
            if linked.union(from, to) {
                passes.extend([2 * piece, 2 * piece + 1]);
            }
        }
        let vertex = |pass: usize| {
            let flow = &pieces[pass / 2];
            (flow.ends[pass % 2], flow.tags[pass % 2].expect("the ring ran this way"))
        };
        euler_tour(passes, ends.as_flattened(), nodes.len()).into_iter().map(vertex).collect()
    }
}

/// Puts the passes in the order of one closed walk, by Hierholzer's method. Pass `i` runs from `ends[i]` to `ends[i ^ 1]`.
fn euler_tour(mut passes: Vec<usize>, ends: &[u32], nodes: usize) -> Vec<usize> {
    passes.sort_unstable_by_key(|&pass| (ends[pass], pass));
    let mut unused = vec![0..0; nodes];
    for (place, &pass) in passes.iter().enumerate() {
        let leaving = &mut unused[ends[pass] as usize];
        *leaving = if leaving.end == 0 { place } else { leaving.start }..place + 1;
    }
    let (mut tour, mut trail, mut node) = (Vec::with_capacity(passes.len()), Vec::new(), 0);
    while tour.len() < passes.len() {
        if let Some(place) = unused[node].next() {
            trail.push(passes[place]);
            node = ends[passes[place] ^ 1] as usize;
        } else {
            let pass = trail
                .pop()
                .expect("the passes are connected, and as many leave each node as arrive");
            tour.push(pass);
            node = ends[pass] as usize;
        }
    }
    tour.reverse();
    tour
}
