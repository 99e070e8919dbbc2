//! Which discs to open: every node once, then useful segments (paper, 3.2 and 5.2).

use super::disc::{Disc, Interior};
use super::index::{End, SegmentId};
use super::input::{Input, Obstruction};
use super::journal::{Record, Removal};
use super::state::{NIL, State};
use crate::Fault;

/// Gives every node a base.
pub(super) fn all_nodes(
    state: &mut State,
    disc: &mut Disc,
    input: &Input,
) -> Result<(), Obstruction> {
    for node in input.node_bounds.windows(2) {
        let ports = &input.ports[node[0] as usize..node[1] as usize];
        if let Some(base) = base_among(state, ports) {
            for (&end, &next) in ports.iter().zip(ports[1..].iter().chain(ports.first())) {
                state[end].next = next;
            }
            state[base.segment()].is_base[base.side()] = true;
        } else {
            disc.ports.clear();
            disc.ports.extend_from_slice(ports);
            disc.open(state, None)
                .map_err(|origin| Obstruction { fault: Fault::CrossAtVertex, origin })?;
        }
    }
    Ok(())
}

/// The port that every corner at a node uses, if there is one. Such a node needs no expansion.
fn base_among(state: &State, ports: &[End]) -> Option<End> {
    let base = *ports.iter().max_by_key(|port| state[port.segment()].weight)?;
    let leads_to_base = |&port: &End| {
        let mut partners =
            state.strands_of(port.segment()).map(|strand| state.partner(strand.end(port.side())));
        port == base || partners.all(|partner| state.end_of(partner) == base)
    };
    ports.iter().all(leads_to_base).then_some(base)
}

/// Expands until only plain cycles remain (paper, Lemma 5.3).
pub(super) fn useful_segments(
    state: &mut State,
    disc: &mut Disc,
    journal: &mut impl Record,
    input_segments: usize,
) -> Result<(), Obstruction> {
    // A segment is useful only if it is the base of a node. No new chord is, so only those at the ports are tried.
    let mut candidates = Vec::new();
    for seed in 0..input_segments as u32 {
        candidates.push(SegmentId::from_index(seed));
        while let Some(segment) = candidates.pop() {
            if is_useful(state, segment) {
                expand_segment(state, disc, journal, segment)?;
                candidates.extend(disc.ports.iter().map(|port| port.segment()));
            }
        }
    }
    Ok(())
}

fn is_useful(state: &State, segment: SegmentId) -> bool {
    let is_base = state[segment].is_base;
    // A lone strand has no spur and cannot branch.
    if state[segment].weight < 2 || is_base == [false; 2] {
        return false;
    }
    let is_plain = [0, 1].map(|side| is_plain(state, segment.end(side)));
    (is_base[0] || is_plain[0]) && (is_base[1] || is_plain[1]) && is_plain != [true; 2]
}

/// Whether the node has degree 2 and no spur, so that both its segments are bases.
fn is_plain(state: &State, end: End) -> bool {
    let other = state[end].next;
    other != end && !state.has_spur(end) && state[other].next == end && !state.has_spur(other)
}

fn expand_segment(
    state: &mut State,
    disc: &mut Disc,
    journal: &mut impl Record,
    segment: SegmentId,
) -> Result<(), Obstruction> {
    remove_spurs(state, journal, segment);
    disc.ports.clear();
    let near_heavy = list_fan(state, disc, segment.end(0), false);
    let near_ports = disc.ports.len() as u32;
    let twisted = state[segment].twisted;
    let far_heavy = list_fan(state, disc, segment.end(1), twisted);
    let interior = Interior { segment, near_ports, heavy: [near_heavy, far_heavy] };
    let along_overlap = |origin| Obstruction { fault: Fault::CrossAlongOverlap, origin };
    disc.open(state, Some(interior)).map_err(along_overlap)?;
    journal.record_expansion(disc, interior, twisted);
    Ok(())
}

/// Adds the other ends at the node of `base` to the disc's ports, and returns the heaviest.
fn list_fan(state: &State, disc: &mut Disc, base: End, reversed: bool) -> u32 {
    let first = disc.ports.len();
    let mut end = state[base].next;
    while end != base {
        disc.ports.push(end);
        end = state[end].next;
    }
    if reversed {
        disc.ports[first..].reverse();
    }
    let heaviest =
        (first..disc.ports.len()).max_by_key(|&port| state[disc.ports[port].segment()].weight);
    heaviest.map_or(NIL, |port| port as u32)
}

/// Takes out the two strands of each spur, and joins what they led to.
///
/// ```text
///   outer[0] ── inner[0] ────────┐            outer[0] ─┐
///                                │ tip   =>             │
///   outer[1] ── inner[1] ────────┘            outer[1] ─┘
/// ```
fn remove_spurs(state: &mut State, journal: &mut impl Record, segment: SegmentId) {
    while let Some(tip) = state.pop_spur(segment.end(0)).or_else(|| state.pop_spur(segment.end(1)))
    {
        let is_stale = state[tip.strand()].segment != segment
            || state[state.partner(tip).strand()].segment != segment;
        if is_stale {
            continue;
        }
        let inner = [tip.opposite(), state.partner(tip).opposite()];
        let outer = inner.map(|end| state.partner(end));
        journal.record_removal(|| Removal::new(state, segment, inner, outer));
        // A curve that lies wholly in the segment just vanishes: it fits along the segment's edge.
        if outer[0] != inner[1] {
            state.make_corner(outer[0], outer[1]);
        }
        inner.into_iter().for_each(|end| state.free_strand(end.strand()));
        state.strands_visited += 2;
    }
}
