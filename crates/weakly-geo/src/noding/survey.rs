//! Lists every two edges of a small ring that touch or cross.
//!
//! That one search tells whether the ring is simple, where to cut it, and which edges a sweep must see.

use crate::exact::{lies_on, straddling};
use crate::filter::boxes::Stopped;
use crate::filter::{Judge, Suspects};
use crate::input::Outline;
use crate::sweep::{Meeting, meetings_among};

/// How many pairs of edges may be compared for each edge, and for each crossing found. Any constant keeps the bounds.
const WORK_EACH: usize = 16;

pub(crate) struct Survey<'a> {
    ring: &'a Outline,
    /// Every two edges that touch and are not consecutive. With none, the ring is simple.
    pub pairs: Vec<[usize; 2]>,
    pub has_crossing: bool,
    allowance: usize,
}

impl<'a> Survey<'a> {
    /// `None` unless the outline is one small ring, and for a ring that overlaps itself too deeply.
    pub fn new(ring: &'a Outline, suspects: &mut Suspects) -> Option<Self> {
        let _span = tracing::debug_span!("survey").entered();
        if ring.curves.len() != 1 || !ring.has_only_proper_rings() {
            return None;
        }
        let allowance = WORK_EACH * ring.points.len();
        let mut survey = Self { ring, pairs: Vec::new(), has_crossing: false, allowance };
        suspects.search_small(ring, &mut survey)?.ok().map(|()| survey)
    }

    /// As [`find_meetings`](crate::sweep::find_meetings), without a search.
    pub fn meetings(&self, most: usize) -> (Vec<Meeting>, bool) {
        meetings_among(self.ring, &self.pairs, most)
    }

    /// For each point, whether an edge starts there that may touch another.
    pub fn suspects(&self) -> Vec<bool> {
        let edges = self.ring.points.len() - 1;
        let mut suspects = vec![false; edges + 1];
        for &[first, second] in &self.pairs {
            (suspects[first], suspects[second]) = (true, true);
            // The edge between two that are next but one may be half of a spur.
            suspects[first + 1] |= first + 2 == second;
            if second + 2 == first + edges {
                suspects[(second + 1) % edges] = true;
            }
        }
        suspects
    }
}

impl Judge for Survey<'_> {
    #[inline]
    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        self.allowance = self.allowance.checked_sub(1).ok_or(Stopped)?;
        let (one @ [a, b], other @ [c, d]) = (self.ring.edge(first), self.ring.edge(second));
        let touches = if (a == c) | (a == d) | (b == c) | (b == d) {
            !self.ring.are_ring_ends(first, second + 1)
        } else {
            match straddling(one, other) {
                (_, 1) => false,
                (0, 0) => lies_on(a, other) || lies_on(b, other) || lies_on(c, one),
                (-1, -1) => {
                    (self.has_crossing, self.allowance) = (true, self.allowance + WORK_EACH);
                    true
                }
                _ => true,
            }
        };
        if touches {
            // A valid ring allocates nothing. The size is a guess, and only saves growing in steps.
            self.pairs.reserve(if self.pairs.is_empty() { 64 } else { 1 });
            self.pairs.push([first, second]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::slabs::CutRings;
    use super::super::{Budget, Rounding, TaggedRings};
    use super::*;
    use crate::region::invalidity;
    use crate::sweep;
    use crate::verdict::CutLimit;

    /// Where the selected edges meet; `None` if two cross.
    fn contacts(ring: &Outline, selected: &[bool]) -> Option<Vec<(geo_types::Coord, usize)>> {
        let graph = sweep::of_selected(ring, selected).ok()?;
        let contacts = graph.nodes.iter().enumerate().filter(|(_, node)| node.is_contact);
        let described = contacts.map(|(number, node)| {
            (ring.points[node.vertex as usize], graph.ports_of(number).len())
        });
        Some(described.collect())
    }

    #[test]
    fn it_finds_what_three_searches_do() {
        let (rng, suspects) = (&mut fastrand::Rng::with_seed(1), &mut Suspects::default());
        let (rounding, mut crossing) = (Rounding::new::<f64>(None).unwrap(), 0);
        for _ in 0..20_000 {
            // A long, thin lattice brings edges as near to each other as they can be.
            let (stretch, mut at) = (rng.choice([1, 1, 1000, 1 << 50]).unwrap(), [0, 0]);
            let length = rng.usize(3..20);
            let step = |_| {
                at = at.map(|value: i64| value + rng.i64(-2..3));
                [at[0] * stretch + at[1], at[0] * (stretch - 1) + at[1]].map(|value| value as f64)
            };
            let (mut ring, mut tagged) = (Outline::default(), TaggedRings::default());
            ring.add(&(0..length).map(step).collect::<Vec<_>>(), true).unwrap();
            let Some(survey) = Survey::new(&ring, suspects) else { continue };
            let is_valid = invalidity(&ring, &[Some(0)], suspects).is_none();
            assert_eq!(survey.pairs.is_empty(), is_valid, "{ring:?}");
            let everywhere = |ring| contacts(ring, &crate::filter::all_edges(ring));
            assert_eq!(contacts(&ring, &survey.suspects()), everywhere(&ring), "{ring:?}");

            tagged.add_input(&ring, ring.curves[0]).unwrap();
            let [cut, searched] =
                [survey.meetings(usize::MAX), sweep::find_meetings(&ring, usize::MAX)].map(
                    |(meetings, _)| {
                        let budget = &mut Budget::new(CutLimit(None), &ring);
                        CutRings::new(&tagged, meetings, &rounding, budget).unwrap()
                    },
                );
            let drawing = cut.draw().unwrap();
            let drawn = &drawing.rings.outline;
            assert_eq!(drawn.points, searched.draw().unwrap().rings.outline.points, "{ring:?}");
            crossing += usize::from(survey.has_crossing);
        }
        assert!(crossing > 3000, "{crossing}");
    }
}
