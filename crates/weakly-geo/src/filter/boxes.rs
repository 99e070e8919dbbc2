//! Finds the pairs of boxes that overlap, eight at a time, and can be stopped when there are too many.
//!
//! Consecutive edges of a curve are close together, so packing them in order gives a good tree with no
//! sorting. No R-tree crate does that, or can stop on a budget.
//!
//! The inner loops spell out their lanes, since a build for size would call `array::map` and closures for each.

use geo_types::Coord;
use wide::bytemuck::{cast, cast_ref};
use wide::{f32x4, f32x8, f64x2};

/// As many `f32` as a 256-bit vector holds. All pairs of two packs then fit the 64 bits of [`Pairs`].
pub(crate) const LANES: usize = 8;
/// Marks a child that is an item, not a node. It also puts the index past every node, so one lookup tells them apart.
const ITEM: u32 = 1 << 31;

/// A box as `[min x, min y, -max x, -max y]`, so that a union is four minima.
///
/// Rounding to `f32` is monotone, so boxes that overlap exactly still overlap after it.
#[derive(Clone, Copy)]
pub(crate) struct Bounds([f32; 4]);

impl Bounds {
    /// Measuring from a nearby `origin` keeps small shapes far from zero apart.
    pub(crate) fn around([a, b]: [Coord; 2], margin: f64, origin: Coord) -> Self {
        let (low, high) = (
            Coord { x: a.x.min(b.x), y: a.y.min(b.y) },
            Coord { x: a.x.max(b.x), y: a.y.max(b.y) },
        );
        let side = |offset: f64| (offset - margin) as f32;
        let (low, high) = (low - origin, origin - high);
        Self([side(low.x), side(low.y), side(high.x), side(high.y)])
    }
}

/// The least and the greatest corner of the box round some points.
pub(crate) fn corners(points: &[Coord]) -> [Coord; 2] {
    let (mut low, mut high) = (f64x2::splat(f64::INFINITY), f64x2::splat(f64::NEG_INFINITY));
    let (vector, (fours, rest)) =
        (|point: Coord| f64x2::from_array(point.into()), points.as_chunks());
    // By fours, so that each step need not wait for the one before.
    for &[a, b, c, d] in fours {
        let [a, b, c, d] = [vector(a), vector(b), vector(c), vector(d)];
        low = low.fast_min(a.fast_min(b).fast_min(c.fast_min(d)));
        high = high.fast_max(a.fast_max(b).fast_max(c.fast_max(d)));
    }
    for point in rest.iter().copied().map(vector) {
        (low, high) = (low.fast_min(point), high.fast_max(point));
    }
    [low.to_array().into(), high.to_array().into()]
}

/// The size of the largest coordinate.
pub(crate) fn magnitude(points: &[Coord]) -> f64 {
    points.iter().fold(0.0, |largest, point| point.x.abs().max(point.y.abs()).max(largest))
}

/// Whether one box, given by its corners, holds another.
pub(crate) fn holds([low, high]: [Coord; 2], [inner_low, inner_high]: [Coord; 2]) -> bool {
    (low.x <= inner_low.x)
        & (low.y <= inner_low.y)
        & (inner_high.x <= high.x)
        & (inner_high.y <= high.y)
}

/// Whether the boxes round two edges have a point in common.
#[inline]
pub(crate) fn boxes_overlap(one: [Coord; 2], other: [Coord; 2]) -> bool {
    let vector = |point: Coord| f64x2::from_array(point.into());
    let (a, b, c, d) = (vector(one[0]), vector(one[1]), vector(other[0]), vector(other[1]));
    a.fast_min(b).fast_max(c.fast_min(d)).simd_le(a.fast_max(b).fast_min(c.fast_max(d))).all()
}

/// Up to eight boxes, side by side. Unused lanes hold boxes inside the others' union.
#[derive(Clone, Copy)]
pub(crate) struct Pack {
    sides: [f32x8; 4],
    /// One bit for each box.
    occupied: u32,
}

impl Pack {
    /// The boxes of the first `edges` edges of a path, given by its coordinates.
    #[inline]
    pub(crate) fn of_path([x, y]: &[[f32; LANES + 1]; 2], edges: u32) -> Self {
        let (&[x0 @ .., _], &[_, x1 @ ..], &[y0 @ .., _], &[_, y1 @ ..]) = (x, x, y, y);
        let [x0, x1, y0, y1]: [f32x8; 4] = cast([x0, x1, y0, y1]);
        Self {
            sides: [x0.fast_min(x1), y0.fast_min(y1), -x0.fast_max(x1), -y0.fast_max(y1)],
            occupied: (1 << edges) - 1,
        }
    }

    /// Each box with its greatest x and y raised.
    #[inline]
    pub(crate) fn grown(mut self, margin: f32) -> Self {
        self.sides[2..].iter_mut().for_each(|side| *side -= f32x8::splat(margin));
        self
    }

    #[inline(always)]
    pub(crate) fn lane(&self, lane: usize) -> Bounds {
        let ([a, b, c, d], lane): (&[[f32; LANES]; 4], _) = (cast_ref(&self.sides), lane % LANES);
        Bounds([a[lane], b[lane], c[lane], d[lane]])
    }

    #[inline]
    pub(crate) fn union(&self) -> Bounds {
        let least = |side: usize| {
            let lesser = |a: f32, b: f32| if a < b { a } else { b };
            let [first, second]: [f32x4; 2] = cast(self.sides[side]);
            let half = first.fast_min(second).to_array();
            lesser(lesser(half[0], half[2]), lesser(half[1], half[3]))
        };
        Bounds([least(0), least(1), least(2), least(3)])
    }

    /// One bit for each box that overlaps `bounds`.
    #[inline(always)]
    fn overlapping(&self, Bounds([west, south, east, north]): Bounds) -> u64 {
        // Each side is compared with the opposite one, which is stored negated.
        let reaches = self.sides[0].simd_le(f32x8::splat(-east))
            & self.sides[1].simd_le(f32x8::splat(-north))
            & self.sides[2].simd_le(f32x8::splat(-west))
            & self.sides[3].simd_le(f32x8::splat(-south));
        u64::from(reaches.to_bitmask() & self.occupied)
    }

    /// The pairs of lanes at least `gap` apart whose boxes overlap.
    #[inline]
    pub(crate) fn pairs_within(&self, gap: usize) -> Pairs {
        // All lanes are tested before any is looked at: one branch is cheaper than eight.
        let later = |lane: usize| self.overlapping(self.lane(lane)) & (u64::MAX << (lane + gap));
        Pairs((0..LANES - gap).fold(0, |pairs, lane| pairs | later(lane) << (lane * LANES)))
    }

    /// The pairs of a lane of `self` and one of `other`, which lies in `its_bounds`, whose boxes overlap.
    #[inline]
    pub(crate) fn pairs_with(&self, other: &Self, its_bounds: Bounds) -> Pairs {
        let near = Pairs(self.overlapping(its_bounds)).map(|(_, lane)| lane);
        Pairs(
            near.fold(0, |pairs, lane| {
                pairs | other.overlapping(self.lane(lane)) << (lane * LANES)
            }),
        )
    }
}

/// Bit `8i + j` stands for the lanes `i` and `j`.
pub(crate) struct Pairs(u64);

impl Pairs {
    pub(crate) fn without(self, (i, j): (usize, usize)) -> Self {
        Self(self.0 & !(1 << (i * LANES + j)))
    }
}

impl Iterator for Pairs {
    type Item = (usize, usize);

    #[inline]
    fn next(&mut self) -> Option<(usize, usize)> {
        let bit = std::num::NonZero::new(self.0)?.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        Some((bit / LANES, bit % LANES))
    }
}

/// An item or a node, with its box.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) bounds: Bounds,
    child: u32,
}

impl Entry {
    pub(crate) fn item(self) -> usize {
        (self.child ^ ITEM) as usize
    }
}

struct Node {
    boxes: Pack,
    children: [u32; LANES],
}

impl Node {
    #[inline]
    fn entry(&self, lane: usize) -> Entry {
        Entry { bounds: self.boxes.lane(lane), child: self.children[lane % LANES] }
    }
}

/// The search ran out of budget, or was told to stop.
pub(crate) struct Stopped;

#[derive(Default)]
pub(crate) struct BoxTree {
    nodes: Vec<Node>,
    /// Trees and items that have no parent yet.
    roots: Vec<Entry>,
    /// The search's stack, kept here to be reused.
    pending: Vec<[Entry; 2]>,
}

impl BoxTree {
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.roots.clear();
        self.pending.clear();
    }

    /// Room for so many items, which come in so many groups.
    pub(crate) fn reserve(&mut self, items: usize, groups: usize) {
        self.nodes.reserve(items / (LANES - 1) + groups.min(items / 2));
        self.roots.reserve(items);
    }

    #[inline]
    pub(crate) fn add(&mut self, item: usize, bounds: Bounds) {
        self.roots.push(Entry { bounds, child: item as u32 | ITEM });
    }

    /// Makes one tree of the last `count` items or trees, which must be neighbours in their order.
    pub(crate) fn group_last(&mut self, count: usize) {
        let first = self.roots.len() - count;
        self.nodes.reserve(count / (LANES - 1));
        while self.roots.len() > first + 1 {
            let parents = (self.roots.len() - first).div_ceil(LANES);
            for parent in 0..parents {
                let group = &self.roots[first + parent * LANES..];
                let count = group.len().min(LANES);
                let (mut sides, mut children) = ([[0.0; LANES]; 4], [0; LANES]);
                for lane in 0..LANES {
                    let Entry { bounds: Bounds(bounds), child } = group[lane.min(count - 1)];
                    [sides[0][lane], sides[1][lane], sides[2][lane], sides[3][lane]] = bounds;
                    children[lane] = child;
                }
                let boxes =
                    Pack { sides: sides.map(f32x8::from_array), occupied: (1 << count) - 1 };
                self.roots[first + parent] =
                    Entry { bounds: boxes.union(), child: self.nodes.len() as u32 };
                self.nodes.push(Node { boxes, children });
            }
            self.roots.truncate(first + parents);
        }
    }

    /// Sorts the roots into tiles, so that neighbours in the list are neighbours in the plane.
    fn tile_roots(&mut self) {
        let by_axis = |axis: usize| {
            let middle = move |entry: &Entry| entry.bounds.0[axis] - entry.bounds.0[axis + 2];
            move |a: &Entry, b: &Entry| middle(a).total_cmp(&middle(b))
        };
        self.roots.sort_unstable_by(by_axis(0));
        let column = (self.roots.len() / LANES).isqrt() * LANES;
        self.roots.chunks_mut(column).for_each(|column| column.sort_unstable_by(by_axis(1)));
    }

    /// Calls `visit` on every pair of items whose boxes overlap, looking at no more than `budget` pairs of
    /// items and nodes.
    pub(crate) fn find_pairs(
        &mut self,
        mut budget: usize,
        mut visit: impl FnMut(Entry, Entry) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        if self.roots.len() > LANES {
            self.tile_roots();
        }
        self.group_last(self.roots.len());
        let Self { nodes, pending, .. } = self;
        for node in nodes.iter() {
            pending.extend(node.boxes.pairs_within(1).map(|(i, j)| [node.entry(i), node.entry(j)]));
            while let Some([a, b]) = pending.pop() {
                budget = budget.checked_sub(1).ok_or(Stopped)?;
                let mut descend = |node: &Node, other: Entry| {
                    pending.extend(
                        Pairs(node.boxes.overlapping(other.bounds))
                            .map(|(_, lane)| [node.entry(lane), other]),
                    );
                };
                match (nodes.get(a.child as usize), nodes.get(b.child as usize)) {
                    (None, None) => visit(a, b)?,
                    (Some(inside), None) => descend(inside, b),
                    (None, Some(inside)) => descend(inside, a),
                    (Some(in_a), Some(in_b)) => {
                        let pairs = in_a.boxes.pairs_with(&in_b.boxes, b.bounds);
                        pending.extend(pairs.map(|(i, j)| [in_a.entry(i), in_b.entry(j)]));
                    }
                }
            }
        }
        Ok(())
    }
}
