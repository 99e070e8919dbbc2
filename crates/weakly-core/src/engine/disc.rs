//! The one operation: open a disc. Node expansion and segment expansion are both this.
//!
//! The segment ends round the disc are its *ports*. The passes between two ports become one new
//! segment, a *chord*, and each port becomes a node whose base is the port's own segment.
//!
//! ```text
//!    0 __         __ 3          0 ──o─────────o── 3
//!        \_______/                  │\______
//!     ___/       \___               │       \
//!    1    interior   2          1 ──o────────o─── 2
//! ```

use std::cmp::Reverse;

use super::index::{End, SegmentId};
use super::state::{NIL, State};

#[derive(Clone, Copy)]
pub(super) struct Chord {
    /// The ports at sides 0 and 1 of the segment, the lower first.
    pub(super) ports: [u32; 2],
    pub(super) segment: SegmentId,
}

/// The segment inside a disc.
#[derive(Clone, Copy)]
pub(super) struct Interior {
    pub(super) segment: SegmentId,
    /// Ports below this number are at side 0 of the segment.
    pub(super) near_ports: u32,
    /// The heaviest port at each side, or `NIL`. Their strands are never visited.
    pub(super) heavy: [u32; 2],
}

/// Buffers that serve one disc after another.
#[derive(Default)]
pub(super) struct Disc {
    /// Counter-clockwise round the disc.
    pub(super) ports: Vec<End>,
    /// Once the disc is open: by first port, and the longer first.
    pub(super) chords: Vec<Chord>,
    /// For each port, the last port that made a chord to it, and that chord.
    latest_chord: Vec<(u32, SegmentId)>,
    enclosing: Vec<u32>,
}

impl Disc {
    /// Opens the disc round `self.ports`, or returns the input end at which two chords cross.
    ///
    /// The interior segment, if there is one, must have no spurs.
    pub(super) fn open(
        &mut self,
        state: &mut State,
        interior: Option<Interior>,
    ) -> Result<(), End> {
        for (number, &port) in self.ports.iter().enumerate() {
            state[port].port = number as u32;
        }
        self.chords.clear();
        self.latest_chord.clear();
        self.latest_chord.resize(self.ports.len(), (NIL, SegmentId::NONE));
        let heavy = interior.map_or([NIL; 2], |interior| interior.heavy);
        let inside = interior.map_or(SegmentId::NONE, |interior| interior.segment);
        for port in (0..self.ports.len() as u32).filter(|port| !heavy.contains(port)) {
            self.move_passes_to_chords(state, port, inside);
        }
        let mut first_mirrored = NIL;
        if let Some(interior) = interior {
            if state[inside].twisted {
                first_mirrored = interior.near_ports;
            }
            self.keep_heavy_bundle(state, interior);
        }
        self.chords.sort_unstable_by_key(|chord| (chord.ports[0], Reverse(chord.ports[1])));
        self.check_nesting().map_err(|port| state[self.ports[port as usize]].origin)?;
        self.make_nodes(state, first_mirrored);
        Ok(())
    }

    fn move_passes_to_chords(&mut self, state: &mut State, port: u32, inside: SegmentId) {
        let end = self.ports[port as usize];
        let (mut strand, weight) = (state[end.segment()].first, state[end.segment()].weight);
        state.strands_visited += u64::from(weight);
        for _ in 0..weight {
            let here = strand.end(end.side());
            let partner = state.partner(here);
            strand = state[strand].next;
            if state[partner.strand()].segment == inside {
                let exit = state[state.end_of(state.partner(partner.opposite()))].port;
                let chord = self.chord(state, port, exit, state[inside].twisted);
                state.detach(partner.strand());
                state.attach(partner.strand(), chord);
                continue;
            }
            // Skip a pass with no exit, which is on a chord already, and one that leaves by the same port, which is a spur.
            let exit = state[state.end_of(partner)].port;
            if exit != NIL && exit != port {
                let chord = self.chord(state, port, exit, false);
                let near = state.add_strand(chord).end(usize::from(port > exit));
                state.link(here, near);
                state.link(partner, near.opposite());
            }
        }
    }

    fn chord(&mut self, state: &mut State, from: u32, to: u32, twisted: bool) -> SegmentId {
        let latest = &mut self.latest_chord[to as usize];
        if latest.0 != from {
            let ports = [from.min(to), from.max(to)];
            let origins = ports.map(|port| state[self.ports[port as usize]].origin);
            *latest = (from, state.add_segment(origins, twisted));
            self.chords.push(Chord { ports, segment: latest.1 });
        }
        latest.1
    }

    /// What is left inside runs from heavy port to heavy port, and keeps the old segment. Leaving those
    /// strands untouched is the whole of the O(n log n) bound (paper, 6.3).
    fn keep_heavy_bundle(&mut self, state: &mut State, Interior { segment, heavy, .. }: Interior) {
        if state[segment].weight == 0 {
            return state.free_segment(segment);
        }
        state[segment].is_base = [false; 2];
        for side in 0..2 {
            state[segment.end(side)].origin = state[self.ports[heavy[side] as usize]].origin;
        }
        self.chords.push(Chord { ports: heavy, segment });
    }

    fn check_nesting(&mut self) -> Result<(), u32> {
        self.enclosing.clear();
        for &Chord { ports: [from, to], .. } in &self.chords {
            while self.enclosing.pop_if(|end| *end <= from).is_some() {}
            if self.enclosing.last().is_some_and(|&end| end < to) {
                return Err(from);
            }
            self.enclosing.push(to);
        }
        Ok(())
    }

    /// Counter-clockwise from its base, port `i` has its chords to `i + 1`, `i + 2`, ..., `i - 1`. Beyond
    /// a twist the nodes' own sense is the mirror image of the disc's.
    fn make_nodes(&self, state: &mut State, first_mirrored: u32) {
        for &base in &self.ports {
            state[base].next = base;
            state[base.segment()].is_base[base.side()] = true;
        }
        let mut put_first_in_fan = |chord: &Chord, side: usize, mirrored: bool| {
            if (chord.ports[side] >= first_mirrored) == mirrored {
                let (base, end) = (self.ports[chord.ports[side] as usize], chord.segment.end(side));
                state[end].next = std::mem::replace(&mut state[base].next, end);
            }
        };
        for chord in self.chords.iter().rev() {
            put_first_in_fan(chord, 1, false);
            put_first_in_fan(chord, 0, true);
        }
        for chord in &self.chords {
            put_first_in_fan(chord, 0, false);
            put_first_in_fan(chord, 1, true);
        }
    }
}
