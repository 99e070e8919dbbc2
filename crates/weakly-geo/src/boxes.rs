//! Finds the pairs of boxes that overlap, or gives up when there are too many.
//!
//! Consecutive edges of a curve are close together, so packing them in order gives a good tree with no
//! sorting. No R-tree crate does that, or can stop on a budget.

use geo_types::Coord;
use wide::f32x8;

const FANOUT: usize = 8;
/// Marks a child that is an item, not a node.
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
        let sides = [low.x - origin.x, low.y - origin.y, origin.x - high.x, origin.y - high.y];
        Self(sides.map(|side| (side - margin) as f32))
    }
}

/// An item or a node, ready to be packed.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    bounds: Bounds,
    child: u32,
}

impl Entry {
    pub(crate) fn item(item: usize, bounds: Bounds) -> Self {
        Self { bounds, child: item as u32 | ITEM }
    }
}

struct Node {
    /// The children's bounds, side by side.
    sides: [f32x8; 4],
    children: [u32; FANOUT],
    /// One bit for each child.
    occupied: u8,
    /// Whether the children are consecutive edges, whose boxes always touch.
    is_path: bool,
}

impl Node {
    fn entry(&self, lane: usize) -> Entry {
        let bounds = Bounds([0, 1, 2, 3].map(|side| self.sides[side].as_array()[lane]));
        Entry { bounds, child: self.children[lane] }
    }

    /// One bit for each child that overlaps `bounds`.
    #[inline]
    fn overlapping(&self, Bounds(bounds): Bounds) -> u32 {
        let reaches = |side: usize| self.sides[side].simd_le(f32x8::splat(-bounds[side ^ 2]));
        (reaches(0) & reaches(1) & reaches(2) & reaches(3)).to_bitmask() & u32::from(self.occupied)
    }

    /// Unused lanes repeat a child, so they change nothing.
    fn bounds(&self) -> Bounds {
        Bounds(self.sides.map(|side| {
            let lesser = |a: f32, b: f32| if a < b { a } else { b };
            let lanes = side.as_array();
            let half = [0, 1, 2, 3].map(|lane| lesser(lanes[lane], lanes[lane + 4]));
            lesser(lesser(half[0], half[2]), lesser(half[1], half[3]))
        }))
    }
}

fn lanes(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize % FANOUT);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// How much work a search may do: `at_first`, and `per_node` more for each node that it has finished.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) at_first: usize,
    pub(crate) per_node: usize,
}

/// The search ran out of budget, or was told to stop.
pub(crate) struct Stopped;

#[derive(Default)]
pub(crate) struct BoxTree {
    nodes: Vec<Node>,
    /// Trees and items that have no parent yet.
    roots: Vec<Entry>,
    pending: Vec<[Entry; 2]>,
}

impl BoxTree {
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.roots.clear();
        self.pending.clear();
    }

    pub(crate) fn add(&mut self, item: Entry) {
        self.roots.push(item);
    }

    /// Adds the edges of `path` as the items from `first_item` on. Consecutive ones may go unreported.
    pub(crate) fn add_path(&mut self, path: &[Coord], first_item: usize, origin: Coord) {
        let (level, edges) = (self.roots.len(), path.len() - 1);
        self.nodes.reserve(edges / (FANOUT - 1));
        for start in (0..edges).step_by(FANOUT) {
            let count = FANOUT.min(edges - start);
            let points: [Coord; FANOUT + 1] = match path[start..].first_chunk() {
                Some(&points) => points,
                None => std::array::from_fn(|lane| path[start + lane.min(count)]),
            };
            let x = points.map(|point| (point.x - origin.x) as f32);
            let y = points.map(|point| (point.y - origin.y) as f32);
            let ends = |values: &[f32], end: usize| {
                f32x8::from_array(std::array::from_fn(|lane| values[lane + end]))
            };
            let [x0, x1, y0, y1] = [ends(&x, 0), ends(&x, 1), ends(&y, 0), ends(&y, 1)];
            let sides = [x0.fast_min(x1), y0.fast_min(y1), -x0.fast_max(x1), -y0.fast_max(y1)];
            let children = std::array::from_fn(|lane| (first_item + start + lane) as u32 | ITEM);
            let leaf = self.push(Node {
                sides,
                children,
                occupied: u8::MAX >> (FANOUT - count),
                is_path: true,
            });
            self.roots.push(leaf);
        }
        self.pack(level);
    }

    fn push(&mut self, node: Node) -> Entry {
        let entry = Entry { bounds: node.bounds(), child: self.nodes.len() as u32 };
        self.nodes.push(node);
        entry
    }

    /// Packs the roots from `first` on, in their order, into one.
    fn pack(&mut self, first: usize) {
        while self.roots.len() > first + 1 {
            let parents = (self.roots.len() - first).div_ceil(FANOUT);
            for parent in 0..parents {
                let group = &self.roots[first + parent * FANOUT..];
                let count = group.len().min(FANOUT);
                let group: [Entry; FANOUT] = std::array::from_fn(|lane| group[lane.min(count - 1)]);
                let sides = [0, 1, 2, 3]
                    .map(|side| f32x8::from_array(group.map(|entry| entry.bounds.0[side])));
                let (children, occupied) =
                    (group.map(|entry| entry.child), u8::MAX >> (FANOUT - count));
                self.roots[first + parent] =
                    self.push(Node { sides, children, occupied, is_path: false });
            }
            self.roots.truncate(first + parents);
        }
    }

    /// Sorts the roots into tiles, so that neighbours in the list are neighbours in the plane.
    fn tile_roots(&mut self) {
        if self.roots.len() <= FANOUT {
            return;
        }
        let by_axis = |axis: usize| {
            let middle = move |entry: &Entry| entry.bounds.0[axis] - entry.bounds.0[axis + 2];
            move |a: &Entry, b: &Entry| middle(a).total_cmp(&middle(b))
        };
        self.roots.sort_unstable_by(by_axis(0));
        let column = (self.roots.len() / FANOUT).isqrt() * FANOUT;
        self.roots.chunks_mut(column).for_each(|column| column.sort_unstable_by(by_axis(1)));
    }

    /// Calls `visit` on every pair of items whose boxes overlap. It returns what the visit cost.
    pub(crate) fn find_pairs(
        &mut self,
        budget: Budget,
        mut visit: impl FnMut(usize, usize) -> Result<usize, Stopped>,
    ) -> Result<(), Stopped> {
        self.tile_roots();
        self.pack(0);
        let (mut allowed, mut spent) = (budget.at_first, 0);
        let Self { nodes, pending, .. } = self;
        for node in nodes.iter() {
            allowed += budget.per_node;
            let gap = 1 + usize::from(node.is_path);
            // All lanes are tested before any is looked at: one branch is cheaper than eight.
            let later = |lane: usize| {
                node.overlapping(node.entry(lane).bounds) & (u32::MAX << (lane + gap))
            };
            let mut pairs = (0..FANOUT - 1)
                .fold(0, |pairs, lane| pairs | u64::from(later(lane)) << (lane * FANOUT));
            while pairs != 0 {
                let bit = pairs.trailing_zeros() as usize;
                pairs &= pairs - 1;
                pending.push([node.entry(bit / FANOUT % FANOUT), node.entry(bit % FANOUT)]);
            }
            while let Some([a, b]) = pending.pop() {
                spent += 1;
                match [a, b].map(|entry| nodes.get(entry.child as usize)) {
                    [None, None] => {
                        spent += visit((a.child ^ ITEM) as usize, (b.child ^ ITEM) as usize)?;
                    }
                    [Some(inside), None] => descend(pending, inside, b),
                    [None, Some(inside)] => descend(pending, inside, a),
                    [Some(in_a), Some(in_b)] => {
                        lanes(in_a.overlapping(b.bounds))
                            .for_each(|lane| descend(pending, in_b, in_a.entry(lane)));
                    }
                }
                if spent > allowed {
                    return Err(Stopped);
                }
            }
        }
        Ok(())
    }
}

#[inline]
fn descend(pending: &mut Vec<[Entry; 2]>, node: &Node, other: Entry) {
    for lane in lanes(node.overlapping(other.bounds)) {
        pending.push([node.entry(lane), other]);
    }
}
