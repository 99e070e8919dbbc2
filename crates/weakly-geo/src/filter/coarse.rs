//! The search for pairs of edges in a small shape, which needs no tree.
//!
//! Points are rounded to 16 bits, which keeps their order, so boxes that overlap exactly still overlap. Eight boxes then
//! take half the room that they do as `f32`, and the search takes a third of the tree's instructions.

use geo_types::Coord;
use wide::bytemuck::{cast, cast_slice, pod_read_unaligned};
use wide::{f64x2, i16x8, i16x16, i32x8};

use super::Judge;
use super::boxes::{LANES, Stopped, corners};
use crate::input::Outline;

/// Each strip is tried against all before it, eight at a time, which is quadratic.
const MAX_POINTS: usize = 2048;
/// The highest rounded coordinate, with room for an error in the last place.
const TOP: f64 = 32_000.0;

/// x and y.
type Point = [i16; 2];

/// Eight boxes, by their least and greatest corners.
#[derive(Clone, Copy)]
struct Boxes([[Point; LANES]; 2]);

impl Boxes {
    /// These overlap nothing.
    const EMPTY: Self = Self([[[i16::MAX; 2]; LANES], [[i16::MIN; 2]; LANES]]);

    #[inline(always)]
    fn vectors(self) -> [i16x16; 2] {
        cast(self.0)
    }

    /// Each box with its greatest x and y raised.
    #[inline(always)]
    fn grown(self, margin: Point) -> Self {
        let [low, high] = self.vectors();
        Self(cast([low, high + cast::<_, i16x16>([margin; LANES])]))
    }

    /// Lane `i` gets the box of lane `from[i]`.
    #[inline(always)]
    fn shuffled(self, from: [usize; LANES]) -> Self {
        let ([low, high], [a, b, c, d, e, f, g, h]): ([[u32; LANES]; 2], _) = (cast(self.0), from);
        Self(cast([
            [low[a], low[b], low[c], low[d], low[e], low[f], low[g], low[h]],
            [high[a], high[b], high[c], high[d], high[e], high[f], high[g], high[h]],
        ]))
    }

    /// One box in every lane.
    #[inline(always)]
    fn repeating(&self, lane: usize) -> Self {
        let repeat = |corner: &[Point; LANES]| i32x8::splat(cast(corner[lane % LANES]));
        Self(cast([repeat(&self.0[0]), repeat(&self.0[1])]))
    }

    /// One lane is taken from `other`.
    #[inline(always)]
    fn with_lane(self, lane: usize, other: Self) -> Self {
        let is_new = i32x8::from_array([0, 1, 2, 3, 4, 5, 6, 7]).simd_eq(i32x8::splat(lane as i32));
        let corner = |corner: usize| is_new.select(cast(other.0[corner]), cast(self.0[corner]));
        Self(cast::<[i32x8; 2], _>([corner(0), corner(1)]))
    }

    /// In each lane, the box round its own and that of lane `from[i]`.
    #[inline(always)]
    fn joined(self, from: [usize; LANES]) -> Self {
        let ([low, high], [other_low, other_high]) =
            (self.vectors(), self.shuffled(from).vectors());
        Self(cast([low.min(other_low), high.max(other_high)]))
    }

    /// The box round all eight, in every lane.
    #[inline(always)]
    fn union(self) -> Self {
        let quarters = self.joined([4, 5, 6, 7, 0, 1, 2, 3]).joined([2, 3, 0, 1, 2, 3, 0, 1]);
        quarters.joined([1, 0, 1, 0, 1, 0, 1, 0]).shuffled([0; LANES])
    }

    /// One bit for each lane in which the two boxes overlap.
    #[inline(always)]
    fn overlapping(self, other: Self) -> u32 {
        let ([low, high], [other_low, other_high]) = (self.vectors(), other.vectors());
        let apart: i32x8 = cast(low.simd_gt(other_high) | other_low.simd_gt(high));
        i16x8::from_i32x8_saturate(apart).simd_eq(i16x8::ZERO).to_bitmask()
    }
}

/// Up to eight consecutive edges.
struct Strip {
    /// Spare lanes hold the last point.
    boxes: Boxes,
    first_edge: usize,
    /// One bit for each edge.
    occupied: u32,
}

/// Three shuffles bring together all lanes that are not neighbours.
const PARTNERS: [[usize; LANES]; 3] =
    [[2, 3, 4, 5, 6, 7, 0, 1], [3, 4, 5, 6, 7, 0, 1, 2], [4, 5, 6, 7, 0, 0, 0, 0]];
/// Of the third shuffle, lanes 4 to 6 repeat pairs that have come up.
const DISTINCT: u32 = 0x8f_ff_ff;

/// The search's buffers.
#[derive(Default)]
pub(super) struct CoarseSearch {
    points: Vec<[Point; 4]>,
    strips: Vec<Strip>,
    /// The boxes round the strips.
    unions: Vec<Boxes>,
}

impl CoarseSearch {
    /// `None`, before the judge has heard anything, if the shape is empty or too large, or the judge's reach is.
    #[inline]
    pub(super) fn run(
        &mut self,
        outline: &Outline,
        judge: &mut impl Judge,
    ) -> Option<Result<(), Stopped>> {
        let scale = self.round(&outline.points)?;
        // One more step covers the rounding of both boxes, and another that of this product.
        let margin = judge.reach().map(|reach| (scale * reach + 2.0).to_array());
        if margin.is_some_and(|[x, y]| x.max(y) > f64::from(i16::MAX) - TOP - 1.0) {
            return None;
        }
        let margin = margin.map(|steps| steps.map(|steps| steps as i16));
        let mut curves = outline.curves.iter().filter(|span| !span.is_point());
        Some(curves.try_for_each(|&span| {
            let mut first = span.first;
            while first < span.last {
                self.add_strip(first, LANES.min(span.last - first), margin, judge)?;
                first += LANES;
            }
            judge.end_curve(span)
        }))
    }

    /// Returns the steps to a unit, along each axis.
    fn round(&mut self, points: &[Coord]) -> Option<f64x2> {
        if !(1..=MAX_POINTS).contains(&points.len()) {
            return None;
        }
        let [low, high] = corners(points);
        let (low, high) = (f64x2::from_array(low.into()), f64x2::from_array(high.into()));
        let extent = Some(high - low).filter(|extent| extent.is_finite().all())?;
        let scale = f64x2::splat(TOP) / extent.fast_max(f64x2::splat(1e-300));
        // Adding this leaves a small whole number in the low bits.
        let shift = f64x2::splat((1u64 << 52) as f64);
        let round = |point: Coord| -> [i32; 4] {
            cast((f64x2::from_array(point.into()) - low) * scale + shift)
        };
        let round_four = |four: &[Coord; 4]| -> [Point; 4] {
            let [a, b, c, d] = [round(four[0]), round(four[1]), round(four[2]), round(four[3])];
            let x = usize::from(cfg!(target_endian = "big"));
            let values = [a[x], a[x + 2], b[x], b[x + 2], c[x], c[x + 2], d[x], d[x + 2]];
            cast(i16x8::from_i32x8_saturate(i32x8::from_array(values)))
        };
        let (fours, rest) = points.as_chunks();
        let spare = |lane: usize| *rest.get(lane).unwrap_or(&points[0]);
        let last = round_four(&[spare(0), spare(1), spare(2), points[0]]);
        self.points.clear();
        self.points.reserve(fours.len() + 3);
        self.points.extend(fours.iter().map(round_four));
        // A strip is read whole, however short it is.
        self.points.extend([last; 3]);
        self.strips.clear();
        self.unions.clear();
        self.strips.reserve(points.len() / LANES + 1);
        Some(scale)
    }

    #[inline(always)]
    fn add_strip(
        &mut self,
        first: usize,
        edges: usize,
        margin: Option<Point>,
        judge: &mut impl Judge,
    ) -> Result<(), Stopped> {
        let (boxes, occupied) = (self.boxes(first, edges), (1 << edges) - 1);
        let boxes = margin.map_or(boxes, |margin| boxes.grown(margin));
        judge.enter(edges);
        let pairs = boxes.overlapping(boxes.shuffled(PARTNERS[0]))
            | boxes.overlapping(boxes.shuffled(PARTNERS[1])) << LANES
            | boxes.overlapping(boxes.shuffled(PARTNERS[2])) << (2 * LANES);
        for bit in bits(pairs & PAIRS_AMONG[edges]) {
            let (a, b) = (bit % LANES, PARTNERS[bit / LANES % 3][bit % LANES]);
            judge.pair(first + a.min(b), first + a.max(b))?;
        }
        let union = boxes.union();
        for (group, unions) in self.unions.iter().enumerate() {
            for number in bits(unions.overlapping(union)) {
                let other = &self.strips[group * LANES + number];
                for lane in bits(other.boxes.overlapping(union) & other.occupied) {
                    let edge = other.first_edge + lane;
                    // Consecutive edges share a corner, which is no contact.
                    let wanted = occupied & !u32::from(edge + 1 == first);
                    bits(boxes.overlapping(other.boxes.repeating(lane)) & wanted)
                        .try_for_each(|own| judge.pair(edge, first + own))?;
                }
            }
        }
        let (group, lane) = (self.strips.len() / LANES, self.strips.len() % LANES);
        if lane == 0 {
            self.unions.push(Boxes::EMPTY);
        }
        // All lanes are written, as the next strip could not read them at once after a write to one.
        self.unions[group] = self.unions[group].with_lane(lane, union);
        self.strips.push(Strip { boxes, first_edge: first, occupied });
        Ok(())
    }

    #[inline(always)]
    fn boxes(&self, first: usize, edges: usize) -> Boxes {
        let path = &self.points.as_flattened()[first..=first + LANES];
        let ends = |end: usize| -> i16x16 {
            let given: i16x16 = pod_read_unaligned(cast_slice(&path[end..end + LANES]));
            if edges == LANES {
                return given;
            }
            let is_spare =
                i32x8::from_array([1, 2, 3, 4, 5, 6, 7, 8]).simd_gt(i32x8::splat(edges as i32));
            cast(is_spare.select(i32x8::splat(cast(path[edges])), cast(given)))
        };
        let (from, to) = (ends(0), ends(1));
        Boxes(cast([from.min(to), from.max(to)]))
    }
}

/// For each number of edges in a strip, the bits of the shuffles that pair two of them.
const PAIRS_AMONG: [u32; LANES + 1] = {
    let (mut masks, mut index) = ([0; LANES + 1], 0);
    while index < (LANES + 1) * 3 * LANES {
        let (edges, bit) = (index / (3 * LANES), index % (3 * LANES));
        if bit % LANES < edges && PARTNERS[bit / LANES][bit % LANES] < edges {
            masks[edges] |= 1 << bit & DISTINCT;
        }
        index += 1;
    }
    masks
};

/// The numbers of the bits that are set.
#[inline(always)]
fn bits(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = std::num::NonZero::new(mask)?.trailing_zeros();
        mask &= mask - 1;
        Some(bit as usize)
    })
}
