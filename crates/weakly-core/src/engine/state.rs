//! The image graph and the strands on it.
//!
//! A node has no record of its own: it is a ring of segment ends. After node expansion one end in every
//! ring is the *base*, which every corner at the node uses, and the others are its *fan*.
//!
//! ```text
//!                     ______ fan
//!   base ____________/______
//!        ___________/
//!        ______ ____\_______ fan
//!        ______) spur
//! ```

use std::ops::{Index, IndexMut};

use super::index::{End, SegmentId, StrandEnd, StrandId};
use super::input::Input;

/// Stands for "none" among ports and spurs.
pub(super) const NIL: u32 = u32::MAX;

pub(super) struct Strand {
    /// The strand end that each end makes a corner with.
    pub(super) links: [StrandEnd; 2],
    /// Neighbours in the segment's circular list. The order means nothing until a witness is built.
    pub(super) previous: StrandId,
    pub(super) next: StrandId,
    pub(super) segment: SegmentId,
}

pub(super) struct Segment {
    ends: [EndState; 2],
    pub(super) first: StrandId,
    /// How many strands.
    pub(super) weight: u32,
    pub(super) is_base: [bool; 2],
    pub(super) twisted: bool,
}

pub(super) struct EndState {
    /// The next end counter-clockwise round the node.
    pub(super) next: End,
    /// The end's number on the disc being opened. Stale at other times, but `NIL` on a new segment.
    pub(super) port: u32,
    /// The input end that this one descends from.
    pub(super) origin: End,
    /// The top of this end's stack in `State::spurs`.
    last_spur: u32,
}

pub(super) struct State {
    strands: Vec<Strand>,
    segments: Vec<Segment>,
    /// One side of a spur, and the entry below it.
    spurs: Vec<(StrandEnd, u32)>,
    /// Chained through `Strand::next`.
    free_strands: StrandId,
    /// Chained through the `port` of side 0.
    free_segments: SegmentId,
    /// The measure of work that the heavy bundle rule keeps to O(n log n).
    pub(super) strands_visited: u64,
}

impl State {
    /// Strand `i` is step `i`. An open walk is traced there and back (paper, D.1).
    pub(super) fn new(input: &Input) -> Self {
        let open_steps = input.walks().filter(|(_, closed)| !closed).map(|(steps, _)| steps.len());
        let corners = input.steps.len() + open_steps.sum::<usize>();
        let mut state = Self {
            strands: Vec::with_capacity(2 * corners),
            segments: Vec::with_capacity(input.twisted.len() + corners.min(2 * input.ports.len())),
            spurs: Vec::new(),
            free_strands: StrandId::NONE,
            free_segments: SegmentId::NONE,
            strands_visited: 0,
        };
        for (segment, &twisted) in input.twisted.iter().enumerate() {
            let segment = SegmentId::from_index(segment as u32);
            state.add_segment([segment.end(0), segment.end(1)], twisted);
        }
        for step in &input.steps {
            state.add_strand(step.segment());
        }
        let mut strand = 0;
        for (steps, closed) in input.walks().filter(|(steps, _)| !steps.is_empty()) {
            let start = StrandId::from_index(strand).end(steps[0].side());
            let mut arrival = start.opposite();
            for (later, step) in (strand + 1..).zip(&steps[1..]) {
                arrival =
                    state.continue_walk(arrival, StrandId::from_index(later).end(step.side()));
            }
            for step in steps.iter().rev().filter(|_| !closed) {
                let back = state.add_strand(step.segment());
                arrival = state.continue_walk(arrival, back.end(step.opposite().side()));
            }
            state.continue_walk(arrival, start);
            strand += steps.len() as u32;
        }
        state
    }

    fn continue_walk(&mut self, arrival: StrandEnd, departure: StrandEnd) -> StrandEnd {
        self.make_corner(arrival, departure);
        departure.opposite()
    }

    pub(super) fn segment_count(&self) -> usize {
        self.segments.len()
    }

    pub(super) fn strand_count(&self) -> usize {
        self.strands.len()
    }

    pub(super) fn partner(&self, end: StrandEnd) -> StrandEnd {
        self[end.strand()].links[end.side()]
    }

    /// The segment end at which a strand end lies.
    pub(super) fn end_of(&self, end: StrandEnd) -> End {
        self[end.strand()].segment.end(end.side())
    }

    pub(super) fn link(&mut self, a: StrandEnd, b: StrandEnd) {
        self[a.strand()].links[a.side()] = b;
        self[b.strand()].links[b.side()] = a;
    }

    /// Links two strand ends, and notes a spur if they lie at the same segment end.
    pub(super) fn make_corner(&mut self, a: StrandEnd, b: StrandEnd) {
        self.link(a, b);
        let end = self.end_of(a);
        if end == self.end_of(b) {
            self.spurs.push((a, self[end].last_spur));
            self[end].last_spur = self.spurs.len() as u32 - 1;
        }
    }

    pub(super) fn has_spur(&self, end: End) -> bool {
        self[end].last_spur != NIL
    }

    pub(super) fn pop_spur(&mut self, end: End) -> Option<StrandEnd> {
        let &(tip, below) = self.spurs.get(self[end].last_spur as usize)?;
        self[end].last_spur = below;
        Some(tip)
    }

    /// Whether the segment's list runs counter-clockwise round the node at `end`.
    pub(super) fn runs_counter_clockwise(&self, end: End) -> bool {
        end.side() == 0 || self[end.segment()].twisted
    }

    pub(super) fn add_segment(&mut self, origins: [End; 2], twisted: bool) -> SegmentId {
        let ends =
            origins.map(|origin| EndState { next: End::NONE, port: NIL, origin, last_spur: NIL });
        let segment =
            Segment { ends, first: StrandId::NONE, weight: 0, is_base: [false; 2], twisted };
        let free = self.free_segments;
        if free == SegmentId::NONE {
            self.segments.push(segment);
            return SegmentId::from_index(self.segments.len() as u32 - 1);
        }
        self.free_segments = SegmentId::from_index(self[free.end(0)].port);
        self[free] = segment;
        free
    }

    pub(super) fn free_segment(&mut self, segment: SegmentId) {
        self[segment.end(0)].port = self.free_segments.index() as u32;
        self.free_segments = segment;
    }

    pub(super) fn add_strand(&mut self, segment: SegmentId) -> StrandId {
        let mut strand = self.free_strands;
        if strand == StrandId::NONE {
            strand = StrandId::from_index(self.strands.len() as u32);
            let links = [StrandEnd::NONE; 2];
            self.strands.push(Strand { links, previous: strand, next: strand, segment });
        } else {
            self.free_strands = self[strand].next;
        }
        self.attach(strand, segment);
        strand
    }

    pub(super) fn free_strand(&mut self, strand: StrandId) {
        self.detach(strand);
        self[strand].segment = SegmentId::NONE;
        self[strand].next = std::mem::replace(&mut self.free_strands, strand);
    }

    pub(super) fn attach(&mut self, strand: StrandId, segment: SegmentId) {
        self[strand].segment = segment;
        self[segment].weight += 1;
        self.insert(segment, None, strand);
    }

    pub(super) fn detach(&mut self, strand: StrandId) {
        let Strand { previous, next, segment, .. } = self[strand];
        self.chain(previous, next);
        let segment = &mut self[segment];
        segment.weight -= 1;
        segment.first = if segment.weight == 0 { StrandId::NONE } else { next };
    }

    /// Puts `strand` in the segment's list, straight `after` another or else first.
    pub(super) fn insert(&mut self, segment: SegmentId, after: Option<StrandId>, strand: StrandId) {
        let first = self[segment].first;
        if first == StrandId::NONE {
            self.chain(strand, strand);
        } else {
            let previous = after.unwrap_or(self[first].previous);
            self.chain(strand, self[previous].next);
            self.chain(previous, strand);
        }
        if after.is_none() {
            self[segment].first = strand;
        }
    }

    pub(super) fn chain(&mut self, previous: StrandId, next: StrandId) {
        self[previous].next = next;
        self[next].previous = previous;
    }

    pub(super) fn strands_of(&self, segment: SegmentId) -> impl Iterator<Item = StrandId> {
        let first = self[segment].first;
        let start = Some(first).filter(|&first| first != StrandId::NONE);
        std::iter::successors(start, move |&strand| {
            Some(self[strand].next).filter(|&next| next != first)
        })
    }
}

macro_rules! index_state_by {
    ($index:ty => $output:ty, |$state:ident, $i:ident| $place:expr) => {
        impl Index<$index> for State {
            type Output = $output;

            fn index(&self, $i: $index) -> &$output {
                let $state = self;
                &$place
            }
        }

        impl IndexMut<$index> for State {
            fn index_mut(&mut self, $i: $index) -> &mut $output {
                let $state = self;
                &mut $place
            }
        }
    };
}

index_state_by!(StrandId => Strand, |state, strand| state.strands[strand.index()]);
index_state_by!(SegmentId => Segment, |state, segment| state.segments[segment.index()]);
index_state_by!(End => EndState, |state, end| state.segments[end.segment().index()].ends[end.side()]);
