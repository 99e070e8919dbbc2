//! Curves on their way through a repair, with the part of the input that each vertex comes from.

use std::cell::RefCell;
use std::mem::take;
use std::ops::Range;

use geo_types::Coord;

use super::Rounding;
use crate::Error;
use crate::input::{Outline, Span};

/// Where a vertex comes from: the number of an input vertex, or with the top bit set, of the input edge that it was cut
/// from. Input vertices sort first, so `min` prefers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Origin(u32);

impl Origin {
    const ALONG: u32 = 1 << 31;

    pub fn along(edge: u32) -> Self {
        Self(edge | Self::ALONG)
    }

    pub fn point(self) -> usize {
        (self.0 & !Self::ALONG) as usize
    }

    pub fn is_vertex(self) -> bool {
        self.0 & Self::ALONG == 0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Tag {
    pub origin: Origin,
    /// The input's edge that the edge from here is a part of.
    pub edge: u32,
}

impl Tag {
    pub fn of_input(point: usize) -> Self {
        Self { origin: Origin(point as u32), edge: point as u32 }
    }

    /// For a new vertex on the edge that starts here.
    pub fn further(self) -> Self {
        Self { origin: Origin::along(self.edge), ..self }
    }
}

/// Curves, most often rings, with no repeated vertices, and a tag for each point.
pub(crate) struct TaggedRings {
    pub outline: Outline,
    pub tags: Vec<Tag>,
}

/// No larger buffers are kept, and no more, so a thread holds under 1 MB.
const KEPT_POINTS: usize = 2048;
const KEPT_BUFFERS: usize = 16;

thread_local! {
    /// The buffers of rings that were dropped. Allocating anew costs a small repair about 4% of its time.
    static SPARE: RefCell<Vec<(Outline, Vec<Tag>)>> = const { RefCell::new(Vec::new()) };
}

impl Default for TaggedRings {
    fn default() -> Self {
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop());
        let (outline, tags) = spare.ok().flatten().unwrap_or_default();
        Self { outline, tags }
    }
}

impl Drop for TaggedRings {
    fn drop(&mut self) {
        if self.outline.points.capacity() <= KEPT_POINTS {
            self.clear();
            let buffers = (take(&mut self.outline), take(&mut self.tags));
            // This fails only while the thread exits.
            let _ = SPARE.try_with(|spare| {
                let mut spare = spare.borrow_mut();
                if spare.len() < KEPT_BUFFERS {
                    spare.push(buffers);
                }
            });
        }
    }
}

impl TaggedRings {
    /// All curves of the input's outline.
    pub fn of_input(input: &Outline) -> Result<Self, Error> {
        let mut all = Self::default();
        input.curves.iter().try_for_each(|&span| all.add_input(input, span)).map(|()| all)
    }

    /// Adds a ring, which must end where it starts. Of repeats it keeps the best origin, and the last one's edge.
    pub fn add(&mut self, vertices: impl IntoIterator<Item = (Coord, Tag)>) -> Result<(), Error> {
        let first = self.tags.len();
        vertices.into_iter().for_each(|(point, tag)| _ = self.push(first, point, tag));
        self.outline.end_ring(first)
    }

    /// Adds a vertex to the ring that starts at `first`, and returns whether it is no repeat.
    #[inline]
    pub fn push(&mut self, first: usize, point: Coord, tag: Tag) -> bool {
        if let ([.., last], [.., kept]) = (&self.outline.points[first..], &mut self.tags[..])
            && *last == point
        {
            *kept = Tag { origin: kept.origin.min(tag.origin), ..tag };
            return false;
        }
        self.outline.points.push(point);
        self.tags.push(tag);
        true
    }

    /// Adds a ring of `other` as it is.
    pub fn add_copy(&mut self, other: &Self, span: Span) -> Result<(), Error> {
        let first = self.tags.len();
        self.extend_from(other, span.first..span.last + 1);
        self.outline.end_ring(first)
    }

    /// Adds a curve of the input's outline.
    pub fn add_input(&mut self, input: &Outline, span: Span) -> Result<(), Error> {
        let first = self.tags.len();
        self.outline.points.extend_from_slice(input.path(span));
        self.tags.extend((span.first..span.last + 1).map(Tag::of_input));
        self.outline.end_curve(first, span.closed)
    }

    /// Adds points to the ring that is being made.
    pub fn extend_from(&mut self, other: &Self, points: Range<usize>) {
        self.outline.points.extend_from_slice(&other.outline.points[points.clone()]);
        self.tags.extend_from_slice(&other.tags[points]);
    }

    pub fn reverse_last(&mut self) {
        let first = self.outline.curves.last().map_or(0, |span| span.first);
        self.outline.points[first..].reverse();
        self.tags[first..].reverse();
    }

    pub fn reserve(&mut self, points: usize) {
        self.outline.points.reserve(points);
        self.tags.reserve(points);
    }

    pub fn clear(&mut self) {
        self.outline.clear();
        self.tags.clear();
    }

    pub fn ring(&self, span: Span) -> impl DoubleEndedIterator<Item = (Coord, Tag)> {
        self.outline
            .path(span)
            .iter()
            .copied()
            .zip(self.tags[span.first..=span.last].iter().copied())
    }

    /// The same curves with their vertices rounded. Their edges may then cross.
    pub fn rounded(&self, rounding: &Rounding) -> Result<Self, Error> {
        let mut rounded = Self::default();
        for &span in &self.outline.curves {
            rounded.add(self.ring(span).map(|(point, tag)| (rounding.apply(point), tag)))?;
        }
        Ok(rounded)
    }
}
