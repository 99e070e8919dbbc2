//! Where to look for the reason of a "no". A network is slow to judge, so the search starts near the fault.

use std::cmp::Reverse;

use crate::Piece;
use crate::engine::{End, Input};

/// A part of `everything` that fails too, given that the whole does so at `origin`.
pub(crate) fn suspects(
    input: &Input,
    origin: End,
    everything: Vec<Piece>,
    fails: impl Fn(&[Piece]) -> bool,
) -> Vec<Piece> {
    let ranks = ranks_by_distance(input, origin);
    let mut parts =
        sizes_below(ranks.len()).map(|size| on_segments(input, |segment| ranks[segment] < size));
    let near = parts.find(|part| fails(part)).unwrap_or(everything);
    // A fault that reaches far has many short walks beside it.
    let mut parts = sizes_below(near.len()).map(|size| longest(&near, size));
    parts.find(|part| fails(part)).unwrap_or(near)
}

fn sizes_below(all: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(4), |size| Some(4 * size)).take_while(move |size| 2 * size < all)
}

/// Each walk from its first step on a chosen segment to its last. A closed one is whole.
fn on_segments(input: &Input, is_chosen: impl Fn(usize) -> bool) -> Vec<Piece> {
    let is_chosen = |end: &End| is_chosen(end.segment().index());
    let piece = |(curve, (steps, closed)): (usize, (&[End], bool))| {
        let (first, last) = (steps.iter().position(is_chosen)?, steps.iter().rposition(is_chosen)?);
        let (start, edges) = if closed { (0, steps.len()) } else { (first, last + 1 - first) };
        Some(Piece { curve, start, edges, closed })
    };
    input.walks().enumerate().filter_map(piece).collect()
}

fn longest(pieces: &[Piece], count: usize) -> Vec<Piece> {
    let mut pieces = pieces.to_vec();
    pieces.sort_by_key(|piece| Reverse(piece.edges));
    pieces.truncate(count);
    pieces.sort_by_key(|piece| piece.curve);
    pieces
}

/// When a breadth-first search comes to each segment, or else the highest number.
fn ranks_by_distance(input: &Input, origin: End) -> Vec<usize> {
    let mut nodes: Vec<&[End]> = input.nodes().collect();
    let mut node_of = vec![0; input.ports.len()];
    for (node, ports) in nodes.iter().enumerate() {
        ports.iter().for_each(|port| node_of[port.index()] = node);
    }
    let (mut ranks, mut reached, mut done) =
        (vec![usize::MAX; input.twisted.len()], vec![origin], 0);
    while let Some(end) = reached.get(done) {
        for port in std::mem::take(&mut nodes[node_of[end.index()]]) {
            let rank = &mut ranks[port.segment().index()];
            if *rank == usize::MAX {
                *rank = reached.len() - 1;
                reached.push(port.opposite());
            }
        }
        done += 1;
    }
    ranks
}
