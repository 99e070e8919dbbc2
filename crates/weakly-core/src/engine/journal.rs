//! Records each segment expansion, in O(n) space for all, and undoes them to build a witness.
//!
//! Going backwards, every segment's list is in side-by-side order. Only lists, links and twists are
//! restored: nothing else is read again.

use super::disc::{Disc, Interior};
use super::index::{End, SegmentId, StrandEnd, StrandId};
use super::state::State;

/// What the engine tells as it goes.
pub(super) trait Record {
    const WANTS_ORDERS: bool;
    fn record_removal(&mut self, removal: impl FnOnce() -> Removal);
    /// Closes the record of one expansion, after its removals.
    fn record_expansion(&mut self, disc: &Disc, interior: Interior, twisted: bool);
}

/// A verdict alone keeps nothing.
pub(super) struct NoJournal;

impl Record for NoJournal {
    const WANTS_ORDERS: bool = false;
    fn record_removal(&mut self, _: impl FnOnce() -> Removal) {}
    fn record_expansion(&mut self, _: &Disc, _: Interior, _: bool) {}
}

/// A spur that was taken out of a segment, named as in the drawing at `remove_spurs`.
#[derive(Clone, Copy)]
pub(super) struct Removal {
    inner: [StrandEnd; 2],
    outer: [StrandEnd; 2],
    kind: RemovalKind,
}

#[derive(Clone, Copy)]
enum RemovalKind {
    /// Both outer ends were in the fan, at these segment ends.
    Turn([End; 2]),
    /// `outer[0]` was in the segment.
    Crimp,
    WholeCurve,
}

impl Removal {
    pub(super) fn new(
        state: &State,
        segment: SegmentId,
        inner: [StrandEnd; 2],
        outer: [StrandEnd; 2],
    ) -> Self {
        let ends = outer.map(|end| state.end_of(end));
        let swapped = |[a, b]: [StrandEnd; 2]| [b, a];
        match ends.map(|end| end.segment() == segment) {
            _ if outer[0] == inner[1] => Self { inner, outer, kind: RemovalKind::WholeCurve },
            [false, false] => Self { inner, outer, kind: RemovalKind::Turn(ends) },
            [true, _] => Self { inner, outer, kind: RemovalKind::Crimp },
            [false, true] => {
                Self { inner: swapped(inner), outer: swapped(outer), kind: RemovalKind::Crimp }
            }
        }
    }

    fn restore_links(&self, state: &mut State) {
        state.link(self.inner[0], self.outer[0]);
        state.link(self.inner[1], self.outer[1]);
        state.link(self.inner[0].opposite(), self.inner[1].opposite());
    }
}

struct Expansion {
    segment: SegmentId,
    twisted: bool,
    near_ports: u32,
    /// The lengths of the journal's removals, ports and through chords, with this expansion in them.
    lengths: [u32; 3],
}

#[derive(Default)]
pub(super) struct Journal {
    expansions: Vec<Expansion>,
    removals: Vec<Removal>,
    ports: Vec<End>,
    /// The chords from one side of a segment to the other, in the order of the segment's list.
    through_chords: Vec<SegmentId>,
}

impl Record for Journal {
    const WANTS_ORDERS: bool = true;

    fn record_removal(&mut self, removal: impl FnOnce() -> Removal) {
        self.removals.push(removal());
    }

    fn record_expansion(
        &mut self,
        disc: &Disc,
        Interior { segment, near_ports, .. }: Interior,
        twisted: bool,
    ) {
        self.ports.extend_from_slice(&disc.ports);
        let chords = disc.chords.iter().rev();
        let through =
            chords.filter(|chord| chord.ports[0] < near_ports && near_ports <= chord.ports[1]);
        self.through_chords.extend(through.map(|chord| chord.segment));
        let lengths = [self.removals.len(), self.ports.len(), self.through_chords.len()];
        let lengths = lengths.map(|length| length as u32);
        self.expansions.push(Expansion { segment, twisted, near_ports, lengths });
    }
}

impl Journal {
    pub(super) fn replay(mut self, state: &mut State) {
        let mut waiting = Vec::new();
        while let Some(Expansion { segment, twisted, near_ports, lengths }) = self.expansions.pop()
        {
            let starts = self.expansions.last().map_or([0; 3], |earlier| earlier.lengths);
            let own = |list: usize| starts[list] as usize..lengths[list] as usize;
            let (removals, ports) = (&self.removals[own(0)], &self.ports[own(1)]);
            state[segment].first = concatenate(state, &self.through_chords[own(2)]);
            state[segment].twisted = twisted;
            let (near, far) = ports.split_at(near_ports as usize);
            for (side, ports) in [near, far].into_iter().enumerate() {
                Fan { base: segment.end(side), ports }.restore_turns(state, removals, &mut waiting);
            }
            restore_crimps(state, segment, removals);
        }
    }
}

/// Joins the chords' lists into one, and returns its first strand.
fn concatenate(state: &mut State, chords: &[SegmentId]) -> StrandId {
    let Some((&first, rest)) = chords.split_first() else { return StrandId::NONE };
    let first = state[first].first;
    for &chord in rest {
        let joined = state[chord].first;
        let (last, last_joined) = (state[first].previous, state[joined].previous);
        state.chain(last, joined);
        state.chain(last_joined, first);
    }
    first
}

/// A crimp fits beside the strand that it left, and a whole curve at the segment's edge.
fn restore_crimps(state: &mut State, segment: SegmentId, removals: &[Removal]) {
    for removal in removals.iter().rev() {
        let beside = match removal.kind {
            RemovalKind::Turn(_) => continue,
            RemovalKind::Crimp => Some(removal.outer[0].strand()),
            RemovalKind::WholeCurve => None,
        };
        removal.restore_links(state);
        let [first, second] = removal.inner.map(StrandEnd::strand);
        state.insert(segment, beside, first);
        state.insert(segment, Some(first), second);
    }
}

/// The ports at one side of a segment, in their order round the disc.
struct Fan<'a> {
    base: End,
    ports: &'a [End],
}

impl Fan<'_> {
    /// The fan's order dictates the base's, so each strand of a turn goes straight after the
    /// continuation of its predecessor in the fan. The turns of one side thus stay together between two
    /// through strands, and never interleave with those of the other side.
    fn restore_turns(&self, state: &mut State, removals: &[Removal], waiting: &mut Vec<StrandId>) {
        let turns = removals.iter().filter_map(|removal| match removal.kind {
            RemovalKind::Turn(ends) if removal.inner[0].side() == self.base.side() => {
                Some((removal, ends))
            }
            _ => None,
        });
        for (number, &port) in self.ports.iter().enumerate() {
            state[port].port = number as u32;
        }
        for (turn, _) in turns.clone() {
            turn.restore_links(state);
            turn.inner.iter().for_each(|end| state[end.strand()].next = StrandId::NONE);
        }
        for (outer, end) in turns.flat_map(|(turn, ends)| turn.outer.into_iter().zip(ends)) {
            let mut cursor = Some((outer.strand(), state[end].port as usize));
            let mut placed = None;
            while let Some((strand, port)) = cursor {
                let continuation = state.partner(strand.end(self.ports[port].side())).strand();
                if state[continuation].next != StrandId::NONE {
                    placed = Some(continuation);
                    break;
                }
                waiting.push(continuation);
                cursor = self.predecessor(state, strand, port);
            }
            while let Some(strand) = waiting.pop() {
                state.insert(self.base.segment(), placed.replace(strand), strand);
            }
        }
    }

    /// The fan strand before `strand`, in the direction of the base's list, with its port.
    fn predecessor(
        &self,
        state: &State,
        strand: StrandId,
        port: usize,
    ) -> Option<(StrandId, usize)> {
        let runs_with_base = |port: usize| {
            state.runs_counter_clockwise(self.ports[port])
                != state.runs_counter_clockwise(self.base)
        };
        let first_and_last = |port: usize| {
            let first = state[self.ports[port].segment()].first;
            if runs_with_base(port) {
                (first, state[first].previous)
            } else {
                (state[first].previous, first)
            }
        };
        if strand != first_and_last(port).0 {
            return Some((
                if runs_with_base(port) { state[strand].previous } else { state[strand].next },
                port,
            ));
        }
        let earlier = if self.base.side() == 0 { port + 1 } else { port.checked_sub(1)? };
        (earlier < self.ports.len()).then(|| (first_and_last(earlier).1, earlier))
    }
}
