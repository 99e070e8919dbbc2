//! Undoes the removal of each pipe, so that a drawing of what was left becomes one of what was given.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use super::instance::{Instance, List, Pipe};
use super::planar::Rotations;

pub(super) enum Entry {
    /// The twins' edges start at `first_half`, in the order of the pipe's positions.
    Join { pipe: Pipe, first_half: usize },
    /// `links` are the halves of the edges inside the two trees.
    Copy { pipe: Pipe, links: Range<usize> },
    Bypass {
        pipe: Pipe,
        at_pole: List,
        /// For each half of the pole, the position at the pipe's first end that leads to it.
        ways: Box<[Option<u32>]>,
        /// The rotation of the first end, if the pole is the second.
        order: Option<Vec<usize>>,
    },
}

pub(super) fn replay(journal: Vec<Entry>, instance: &Instance, rotations: &mut Rotations) {
    let mut positions = vec![0; instance.half_count()];
    // The rotation of a list's halves, by their positions in it.
    let mut read = |list: List, rotations: &Rotations| -> Vec<usize> {
        instance
            .halves_in(list)
            .zip(0u32..)
            .for_each(|(half, position)| positions[half] = position);
        rotations.ring(instance.half_at(list, 0)).map(|half| positions[half] as usize).collect()
    };
    for entry in journal.into_iter().rev() {
        match entry {
            Entry::Join { pipe, first_half } => {
                let order = separating_curve(rotations, first_half, pipe.degree());
                instance.turn(pipe.lists[0], &order, true, rotations);
                instance.turn(pipe.lists[1], &order, !pipe.mirrored, rotations);
            }
            Entry::Copy { pipe, links } => {
                links.clone().step_by(2).for_each(|half| rotations.splice(half, half ^ 1));
                for list in pipe.lists {
                    let ring = rotations.ring(instance.half_at(list, 0));
                    let leaves: Vec<_> = ring.filter(|half| !links.contains(half)).collect();
                    rotations.set(leaves, false);
                }
            }
            Entry::Bypass { pipe, at_pole, ways, order } => {
                let order = order.unwrap_or_else(|| {
                    let mut order = read(pipe.lists[1], rotations);
                    order[..if pipe.mirrored { pipe.degree() } else { 0 }].reverse();
                    order
                });
                instance.turn(pipe.lists[0], &order, false, rotations);
                let round_pole = follow(read(at_pole, rotations), &ways, &order);
                instance.turn(at_pole, &round_pole, false, rotations);
            }
        }
    }
}

/// The pole's rotation, with its ways moved into the mirror image of `order`. Its other halves come last.
fn follow(mut round_pole: Vec<usize>, ways: &[Option<u32>], order: &[usize]) -> Vec<usize> {
    // The halves of one way keep their order, so the ring must not be opened among them.
    let mut on_ways =
        round_pole.iter().enumerate().filter(|&(_, &position)| ways[position].is_some());
    let first_way = on_ways.next().map(|(_, &position)| ways[position]);
    let second = on_ways.find(|&(_, &position)| Some(ways[position]) != first_way);
    let start = second.map_or(0, |(index, _)| index);
    round_pole.rotate_left(start);
    let mut ranks = vec![0; order.len()];
    order.iter().rev().enumerate().for_each(|(rank, &way)| ranks[way] = rank);
    round_pole
        .sort_by_key(|&position| ways[position].map_or(order.len(), |way| ranks[way as usize]));
    round_pole
}

/// The edges of a drawn bipartite graph, along a closed curve that has the vertices of their even halves inside it.
///
/// The curve starts as a circle round each of those vertices. Circles that reach into one face are merged there.
fn separating_curve(rotations: &Rotations, first_half: usize, count: usize) -> Vec<usize> {
    let next =
        |edge: usize, side: usize| (rotations.next(first_half + 2 * edge + side) - first_half) / 2;
    let (mut curve, mut circles) = (Rotations::new(count), UnionFind::new(count));
    for edge in 0..count {
        curve.set_next(edge, next(edge, 0));
        circles.union(edge, next(edge, 0));
    }
    // A corner of a face is named by the edge before it.
    let mut is_seen = vec![false; count];
    for first in 0..count {
        let mut corner = first;
        while !std::mem::replace(&mut is_seen[corner], true) {
            if circles.union(first, corner) {
                curve.splice(first, corner);
            }
            corner = next(next(corner, 0), 1);
        }
    }
    // What is still apart is in separate components, which can lie side by side.
    (1..count).filter(|&edge| circles.union(0, edge)).for_each(|edge| curve.splice(0, edge));
    curve.ring(0).collect()
}
