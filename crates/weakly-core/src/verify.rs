//! Checks a witness from the definition. It shares no code with the solvers, on purpose.

use std::collections::HashMap;

use crate::{Embedding, Strand, Walk, Witness};

/// Why a witness proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WitnessError {
    /// An order names a dart that the graph does not have, or an edge that another order names too.
    #[error("order {0} names an unknown edge, or one that is already ordered")]
    BadEdge(usize),
    /// A strand is listed twice, or on an edge that it does not run along, or is no step at all.
    #[error("step {} of walk {} is listed twice, or on an edge that it does not use", .0.step, .0.walk)]
    MisplacedStrand(Strand),
    /// A step is in no order.
    #[error("step {} of walk {} is not listed", .0.step, .0.walk)]
    MissingStrand(Strand),
    /// A corner or junction at one end of this strand crosses another, or is not connected there.
    #[error("a corner at step {} of walk {} crosses another", .0.step, .0.walk)]
    Crossing(Strand),
}

/// An edge as it meets a node.
#[derive(Clone, Copy)]
struct Port<'a, D> {
    node: usize,
    rank: usize,
    order: usize,
    dart: D,
    strands: &'a [Strand],
    clockwise: bool,
}

/// Checks that `witness` proves `walks` simple or weakly simple, in time linear in their length.
///
/// # Errors
///
/// The first flaw found in the witness.
pub fn verify<G: Embedding + ?Sized>(
    graph: &G,
    walks: &[Walk<G::Dart>],
    witness: &Witness<G::Dart>,
) -> Result<(), WitnessError> {
    let ports = list_ports(graph, witness)?;
    check_each_step_is_listed_once(graph, walks, witness)?;
    let ports = radix_sort(radix_sort(ports, |port| port.rank), |port| port.node);
    let mut junction_sizes = HashMap::new();
    for name in walks.iter().flat_map(Walk::joins).flatten() {
        *junction_sizes.entry(name).or_default() += 1;
    }
    for around in ports.chunk_by(|a, b| a.node == b.node) {
        if let Some(tie) = around.windows(2).find(|pair| pair[0].rank == pair[1].rank) {
            return Err(WitnessError::BadEdge(tie[1].order));
        }
        check_corners_nest(walks, &junction_sizes, around)?;
    }
    Ok(())
}

fn list_ports<'a, G: Embedding + ?Sized>(
    graph: &G,
    witness: &'a Witness<G::Dart>,
) -> Result<Vec<Port<'a, G::Dart>>, WitnessError> {
    let mut numbers = HashMap::new();
    let mut ports = Vec::new();
    for (order, (given, strands)) in witness.orders().enumerate() {
        graph.tail(given).ok_or(WitnessError::BadEdge(order))?;
        for (dart, clockwise) in [(given, false), (graph.reverse(given), !graph.is_twisted(given))]
        {
            let fresh = numbers.len();
            let tail = graph.tail(dart).ok_or(WitnessError::BadEdge(order))?;
            let node = *numbers.entry(tail).or_insert(fresh);
            ports.push(Port { node, rank: graph.rank(dart), order, dart, strands, clockwise });
        }
    }
    Ok(ports)
}

fn check_each_step_is_listed_once<G: Embedding + ?Sized>(
    graph: &G,
    walks: &[Walk<G::Dart>],
    witness: &Witness<G::Dart>,
) -> Result<(), WitnessError> {
    let mut listed: Vec<_> = walks.iter().map(|walk| vec![false; walk.darts().len()]).collect();
    for (dart, strands) in witness.orders() {
        let directions = [dart, graph.reverse(dart)];
        for &strand in strands {
            let step = walks.get(strand.walk).and_then(|walk| walk.darts().get(strand.step));
            if !step.is_some_and(|step| directions.contains(step))
                || std::mem::replace(&mut listed[strand.walk][strand.step], true)
            {
                return Err(WitnessError::MisplacedStrand(strand));
            }
        }
    }
    for (walk, steps) in listed.iter().enumerate() {
        if let Some(step) = steps.iter().position(|&is_listed| !is_listed) {
            return Err(WitnessError::MissingStrand(Strand { walk, step }));
        }
    }
    Ok(())
}

/// What holds the ends of strands together at a node.
#[derive(Clone, Copy, PartialEq)]
enum Knot {
    /// Named by the strand that leaves it.
    Corner(Strand),
    Junction(usize),
}

/// Round a node, corners and junctions must nest like brackets: one that begins inside another is complete before that goes on.
fn check_corners_nest<D: Copy + Eq>(
    walks: &[Walk<D>],
    junction_sizes: &HashMap<usize, usize>,
    around: &[Port<D>],
) -> Result<(), WitnessError> {
    // Each knot that has begun, with how many of its ends are still to come, and the strand to blame.
    let mut open: Vec<(Knot, usize, Strand)> = Vec::new();
    for port in around {
        let count = port.strands.len();
        for i in 0..count {
            let strand = port.strands[if port.clockwise { count - 1 - i } else { i }];
            let walk = &walks[strand.walk];
            let leaves = walk.darts()[strand.step] == port.dart;
            let next = if strand.step + 1 == walk.darts().len() { 0 } else { strand.step + 1 };
            let corner = if leaves { strand } else { Strand { step: next, ..strand } };
            let (knot, size, blamed) = match walk.joins()[usize::from(!leaves)] {
                _ if corner.step > 0 || walk.is_closed() => (Knot::Corner(corner), 2, corner),
                Some(name) => (Knot::Junction(name), junction_sizes[&name], strand),
                None => continue,
            };
            let to_come = open.pop_if(|last| last.0 == knot).map_or(size, |last| last.1) - 1;
            open.extend((to_come > 0).then_some((knot, to_come, blamed)));
        }
    }
    open.pop().map_or(Ok(()), |(_, _, strand)| Err(WitnessError::Crossing(strand)))
}

/// Stable, and linear where a comparison sort would not be.
fn radix_sort<T: Copy>(mut items: Vec<T>, key: impl Fn(&T) -> usize) -> Vec<T> {
    let bits = usize::BITS - items.iter().map(&key).max().unwrap_or(0).leading_zeros();
    let mut sorted = items.clone();
    for shift in (0..bits).step_by(8) {
        let digit = |item: &T| (key(item) >> shift) & 0xFF;
        let mut starts = [0; 257];
        items.iter().for_each(|item| starts[digit(item) + 1] += 1);
        (0..256).for_each(|value| starts[value + 1] += starts[value]);
        for item in &items {
            sorted[starts[digit(item)]] = *item;
            starts[digit(item)] += 1;
        }
        std::mem::swap(&mut items, &mut sorted);
    }
    items
}
