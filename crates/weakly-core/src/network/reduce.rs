//! Removes the pipes, the widest first, in the three ways of Bläsius, Fink and Rutter. `docs/networks.md` draws each.

use super::explore::Explorer;
use super::instance::{Instance, Pipe};
use super::journal::Entry;
use super::tree::{Kind, Tree};
use super::{Failure, symmetry};

/// Leaves an instance without pipes that can be drawn exactly if the given one can, and returns the steps that lead there.
pub(super) fn remove_pipes(
    instance: &mut Instance,
    explorer: &mut Explorer,
    limit: u64,
) -> Result<Vec<Entry>, Failure> {
    let mut journal = Vec::new();
    while let Some(pipe) = instance.take_widest_pipe() {
        let origin = instance.vertices[pipe.ends[0]].origin;
        if explorer.visits > limit {
            return Err(Failure::TooMuchWork(origin));
        }
        journal.push(remove(instance, explorer, pipe).ok_or(Failure::Crossing(origin))?);
    }
    Ok(journal)
}

/// `None` if it turns out that there is no drawing.
fn remove(instance: &mut Instance, explorer: &mut Explorer, pipe: Pipe) -> Option<Entry> {
    let mut branches = |end: usize| {
        let branches = explorer.ways(instance, end, end);
        branches.iter().any(|&branch| branch != Some(0)).then_some(branches)
    };
    let pipe = match branches(pipe.ends[0]).map(|ours| (ours, branches(pipe.ends[1]))) {
        Some((ours, Some(theirs))) => return Some(join(instance, pipe, [ours, theirs])),
        Some((_, None)) => pipe.reversed(),
        None => pipe,
    };
    let component = explorer.component(instance, pipe.ends[0], true);
    let tree = Tree::new(&component, pipe.degree());
    let is_pole =
        |pole| explorer.seen.iter().copied().find(|&vertex| explorer.number_of(vertex) == pole);
    match tree.pole().and_then(is_pole) {
        Some(pole) => bypass(instance, explorer, pipe, pole),
        None => {
            let children = tree.arrange(instance, component)?;
            Some(copy(instance, pipe, &tree, &children))
        }
    }
}

/// Both ends are cut vertices. Each branch gets a vertex of its own, which is tied to a twin. The twins are a new
/// component, with an edge for each pair of matching halves.
fn join(instance: &mut Instance, pipe: Pipe, branches: [Vec<Option<usize>>; 2]) -> Entry {
    let first_half = instance.add_edges(pipe.degree());
    let (mut positions, mut halves): (Vec<_>, _) = ((0..pipe.degree()).collect(), Vec::new());
    for (side, mirrored) in [(0, true), (1, pipe.mirrored)] {
        let (old, branches) = (pipe.ends[side], &branches[side]);
        positions.sort_unstable_by_key(|&position| branches[position]);
        for branch in positions.chunk_by(|&a, &b| branches[a] == branches[b]) {
            halves.extend(
                branch.iter().map(|&position| instance.half_at(pipe.lists[side], position)),
            );
            let own = instance.add_in_place_of(old, halves.drain(..));
            let twin_halves = branch.iter().map(|position| first_half + 2 * position + side);
            let twin = instance.add_in_place_of(old, twin_halves);
            instance.tie([own, twin], mirrored);
        }
    }
    Entry::Join { pipe, first_half }
}

/// The tree of the first end takes the place of both. The two copies of a rigid node become wheels, and those of a free
/// one are tied.
fn copy(instance: &mut Instance, pipe: Pipe, tree: &Tree, children: &[usize]) -> Entry {
    let (degree, mut halves) = (pipe.degree(), Vec::new());
    let first_half = instance.add_edges(2 * (tree.node_count() - 1));
    // Each node but the top one has an edge up to its parent, on either side.
    let top = tree.nodes(children).find(|node| node.parent == 0).map_or(0, |node| node.item);
    let up_from = |item: usize, side: usize| {
        first_half + 4 * (item - degree - usize::from(item > top)) + 2 * side
    };
    for node in tree.nodes(children) {
        let copies = [0, 1].map(|side| {
            let leaf = |position: usize| instance.half_at(pipe.lists[side], position);
            let down_to =
                |&item: &usize| if item < degree { leaf(item) } else { up_from(item, side) ^ 1 };
            halves.push(if node.item == top { leaf(0) } else { up_from(node.item, side) });
            halves.extend(node.children.iter().map(down_to));
            instance.add_in_place_of(pipe.ends[side], halves.drain(..))
        });
        match node.kind {
            Kind::Rigid => instance.make_wheels(copies, pipe.mirrored),
            _ => instance.tie(copies, pipe.mirrored),
        }
    }
    Entry::Copy { pipe, links: first_half..instance.half_count() }
}

/// Each edge of the first end leads to `pole` by a way of its own. The ways can have any order, so that end is free to
/// follow the other, as long as the pole follows too.
fn bypass(
    instance: &mut Instance,
    explorer: &mut Explorer,
    pipe: Pipe,
    pole: usize,
) -> Option<Entry> {
    let [start, other] = pipe.ends;
    let (ways, at_pole) = (explorer.ways(instance, start, pole), instance.vertices[pole].halves);
    // No pipe is wider than this one. So if the pole has one, then each way ends in just one of its halves.
    let arrivals = || {
        let mut arrivals = vec![0; pipe.degree()];
        ways.iter().flatten().enumerate().for_each(|(position, &way)| arrivals[way] = position);
        arrivals
    };
    let mut order = None;
    if pole == other {
        // The ways reach the pole in mirror order.
        order = Some(symmetry::cycle_kept_by(&arrivals(), !pipe.mirrored)?);
    } else if let Some(onward) = instance.take_pipe_at(pole) {
        let halves: Vec<_> = arrivals()
            .into_iter()
            .map(|position| instance.half_at(onward.lists[1], position))
            .collect();
        let far = instance.add_in_place_of(onward.ends[1], halves);
        instance.tie([other, far], pipe.mirrored == onward.mirrored);
    }
    let ways = ways.into_iter().map(|way| way.map(|way| way as u32)).collect();
    Some(Entry::Bypass { pipe, at_pole, ways, order })
}
