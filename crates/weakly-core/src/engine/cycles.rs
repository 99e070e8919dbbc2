//! The end: only plain cycles remain, and the question is how often each curve goes round (paper, D.3).

use std::collections::VecDeque;

use super::index::{End, SegmentId, StrandId};
use super::input::Obstruction;
use super::state::State;
use crate::Fault;

/// On a two-sided cycle each curve must go round once. On a one-sided cycle each must go round twice,
/// except that one may go round once. With `arrange`, the strands are also put in order.
pub(super) fn check(state: &mut State, arrange: bool) -> Result<(), Obstruction> {
    let mut seen = Vec::new();
    for start in (0..state.segment_count() as u32).map(SegmentId::from_index) {
        if state[start].weight < 2 {
            continue;
        }
        seen.resize(state.strand_count(), false);
        if !seen[state[start].first.index()] {
            let origin = state[start.end(0)].origin;
            let order = order_strands(state, start, &mut seen);
            let order = order.map_err(|fault| Obstruction { fault, origin })?;
            if arrange {
                carry_order_round(state, start, order);
            }
        }
    }
    Ok(())
}

/// The end by which a curve leaves each segment of the cycle through `start`.
fn exits(state: &State, start: SegmentId) -> impl Iterator<Item = End> {
    let onward =
        move |&exit: &End| Some(state[exit].next.opposite()).filter(|end| end.segment() != start);
    std::iter::successors(Some(start.end(1)), onward)
}

/// The order of the strands on `start`. A curve that goes round twice takes two mirrored lanes.
fn order_strands(
    state: &State,
    start: SegmentId,
    seen: &mut [bool],
) -> Result<Vec<StrandId>, Fault> {
    let one_sided =
        exits(state, start).filter(|exit| state[exit.segment()].twisted).count() % 2 == 1;
    let (mut once, mut twice, mut laps) = (VecDeque::new(), Vec::new(), Vec::new());
    for strand in state.strands_of(start) {
        laps.clear();
        let mut exit = strand.end(1);
        while !std::mem::replace(&mut seen[exit.strand().index()], true) {
            if state[exit.strand()].segment == start {
                laps.push(exit.strand());
            }
            exit = state.partner(exit).opposite();
        }
        match laps[..] {
            [] => {}
            [only] => once.push_back(only),
            [first, second] if one_sided => twice.push((first, second)),
            _ => return Err(Fault::WoundTooOften),
        }
    }
    if one_sided && once.len() > 1 {
        return Err(Fault::SharedOneSidedCycle);
    }
    let mut order = once;
    for (first, second) in twice {
        order.push_front(first);
        order.push_back(second);
    }
    Ok(order.into())
}

fn carry_order_round(state: &mut State, start: SegmentId, mut order: Vec<StrandId>) {
    for exit in exits(state, start).collect::<Vec<_>>() {
        state[exit.segment()].first = StrandId::NONE;
        for strand in order.iter_mut().rev() {
            state.insert(exit.segment(), None, *strand);
            *strand = state.partner(strand.end(exit.side())).strand();
        }
        if state.runs_counter_clockwise(exit) == state.runs_counter_clockwise(state[exit].next) {
            order.reverse();
        }
    }
}
