//! Lists every two edges of a few small rings that touch or cross.
//!
//! That one search tells whether a ring is simple, where to cut, and which edges a sweep must see, before the cuts and after.

use super::slabs::Drawing;
use crate::exact::{Ends, are_well_apart, crosses, lies_on, straddling};
use crate::filter::boxes::{Stopped, boxes_overlap};
use crate::filter::{Judge, Suspects};
use crate::input::Outline;
use crate::shortcuts::Shortcut;
use crate::sweep::{Meeting, meetings_among};

/// How many pairs of edges may be compared for each edge, and for each crossing found. Any constant keeps the bounds.
const WORK_EACH: usize = 16;

pub(crate) struct Survey<'a> {
    rings: &'a Outline,
    /// Every two edges that touch and are not consecutive. With none, the rings are simple.
    pub pairs: Vec<[usize; 2]>,
    /// Every two that are apart, but might touch once their cuts are rounded.
    close_pairs: Vec<[usize; 2]>,
    pub has_crossing: bool,
    allowance: usize,
}

impl<'a> Survey<'a> {
    /// `None` unless the outline is small and all rings, and for rings that overlap too deeply.
    pub fn new(rings: &'a Outline, suspects: &mut Suspects) -> Option<Self> {
        let _span = tracing::debug_span!("survey").entered();
        if !(Shortcut::Survey.is_on() && rings.has_only_proper_rings()) {
            return None;
        }
        let (pairs, close_pairs) = Default::default();
        let allowance = WORK_EACH * rings.points.len();
        let mut survey = Self { rings, pairs, close_pairs, has_crossing: false, allowance };
        suspects.search_small(rings, &mut survey)?.ok().map(|()| survey)
    }

    /// As [`find_meetings`](crate::sweep::find_meetings), without a search.
    pub fn meetings(&self, most: usize) -> (Vec<Meeting>, bool) {
        meetings_among(self.rings, &self.pairs, most)
    }

    /// For each point, whether an edge starts there that may touch another.
    ///
    /// `None` if one of several rings touches itself. Each is then filled on its own, and has its own suspects.
    pub fn suspects(&self) -> Option<Vec<bool>> {
        let mut suspects = vec![false; self.rings.points.len()];
        for &[first, second] in &self.pairs {
            (suspects[first], suspects[second]) = (true, true);
            if let [span] = self.rings.curves[..] {
                // The edge between two that are next but one may be half of a spur.
                suspects[first + 1] |= first + 2 == second;
                if second + 2 == first + span.last {
                    suspects[(second + 1) % span.last] = true;
                }
            } else if second < self.rings.curves[self.rings.curve_of(first)].last {
                return None;
            }
        }
        Some(suspects)
    }

    /// With the edges whose pieces may touch those of any but the next, once their cuts are rounded to doubles.
    pub fn suspects_once_cut(&self) -> Option<Vec<bool>> {
        let mut suspects = self.suspects()?;
        self.close_pairs.as_flattened().iter().for_each(|&edge| suspects[edge] = true);
        Some(suspects)
    }

    /// Whether some edges are apart, but within rounding of each other. Rounding the cuts then often makes new crossings.
    pub fn has_close_pairs(&self) -> bool {
        !self.close_pairs.is_empty()
    }

    /// All pieces that cross in a drawing in plain doubles. `None` if the edges have too many pieces to try them in pairs.
    pub(super) fn crossings_once_cut(&self, drawing: &Drawing) -> Option<Vec<Meeting>> {
        let (drawn, firsts) =
            (&drawing.rings.outline, drawing.first_pieces(self.rings.points.len()));
        let (mut crossings, mut work) = (Vec::new(), WORK_EACH * drawn.points.len());
        let mut compare = |edges: [usize; 2]| {
            let [these, those] = edges.map(|edge| firsts[edge]..firsts[edge + 1]);
            // Two edges that are whole are as they were.
            if these.len() + those.len() > 2 {
                work = work.checked_sub(these.len() * those.len())?;
                for one in these {
                    for other in those.clone() {
                        let [a, b] = [drawn.edge(one), drawn.edge(other)];
                        if boxes_overlap(a, b) && !Ends::of(a, b).any_meet() && crosses(a, b) {
                            crossings.push(Meeting::Crossing(one as u32, other as u32));
                        }
                    }
                }
            }
            Some(())
        };
        self.pairs.iter().chain(&self.close_pairs).try_for_each(|&pair| compare(pair))?;
        for span in &self.rings.curves {
            (span.first + 1..span.last).try_for_each(|edge| compare([edge - 1, edge]))?;
            compare([span.first, span.last - 1])?;
        }
        Some(crossings)
    }
}

impl Judge for Survey<'_> {
    #[inline]
    fn pair(&mut self, first: usize, second: usize) -> Result<(), Stopped> {
        self.allowance = self.allowance.checked_sub(1).ok_or(Stopped)?;
        let (one @ [a, b], other @ [c, _]) = (self.rings.edge(first), self.rings.edge(second));
        let ends = Ends::of(one, other);
        let has_common_end = ends.any_meet();
        let is_harmless = match has_common_end {
            true => ends.start_meets_end() && self.rings.are_ring_ends(first, second + 1),
            false => are_well_apart(one, other),
        };
        if is_harmless {
            return Ok(());
        }
        let touches = has_common_end
            || match straddling(one, other) {
                (_, 1) => false,
                (0, 0) => lies_on(a, other) || lies_on(b, other) || lies_on(c, one),
                (-1, -1) => {
                    (self.has_crossing, self.allowance) = (true, self.allowance + WORK_EACH);
                    true
                }
                _ => true,
            };
        let list = if touches { &mut self.pairs } else { &mut self.close_pairs };
        // Most valid rings allocate nothing. The size is a guess, and only saves growing in steps.
        list.reserve(if list.is_empty() { 64 } else { 1 });
        list.push([first, second]);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::slabs::{CutRings, Drawing};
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
            assert_eq!(contacts(&ring, &survey.suspects().unwrap()), everywhere(&ring), "{ring:?}");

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

    #[test]
    fn its_suspects_hold_after_the_cuts_are_rounded() {
        let (rng, suspects) = (&mut fastrand::Rng::with_seed(2), &mut Suspects::default());
        let (rounding, mut with_new_crossings, mut surveyed) = (Rounding::DOUBLES, 0, 0);
        for _ in 0..60_000 {
            // Past 2^52 doubles are whole numbers, so rounding moves a cut as far as a vertex is from the next.
            let offset = rng.choice([0.0, 2f64.powi(48), 2f64.powi(52), 2f64.powi(52)]).unwrap();
            let scale = rng.choice([1.0, 1.0, 2f64.powi(-600), 2f64.powi(470), 5e-324]).unwrap();
            let side = rng.choice([5, 12, 40, 300]).unwrap();
            let mut rings = Outline::default();
            for _ in 0..rng.usize(1..4) {
                let count = rng.usize(3..7);
                let point = |_| [(); 2].map(|()| (offset + f64::from(rng.i32(0..side))) * scale);
                rings.add(&(0..count).map(point).collect::<Vec<_>>(), true).unwrap();
            }
            let Some(survey) = Survey::new(&rings, suspects) else { continue };
            let Some(of_edges) = survey.suspects_once_cut() else { continue };
            let (tagged, meetings) = (TaggedRings::of_input(&rings).unwrap(), survey.meetings(999));
            let budget = &mut Budget::new(CutLimit(None), &rings);
            let mut cut = CutRings::new(&tagged, meetings.0, &rounding, budget).unwrap();
            let holds = |cut: &CutRings<'_>, drawing: &Drawing| {
                let drawn = &drawing.rings.outline;
                let found = contacts(drawn, &cut.suspects(drawing, of_edges.clone()));
                assert_eq!(found, contacts(drawn, &crate::filter::all_edges(drawn)), "{rings:?}");
                found.is_some()
            };
            let drawing = cut.draw().unwrap();
            if let Some(mut found) = survey.crossings_once_cut(&drawing) {
                let (mut all, _) = sweep::find_meetings(&drawing.rings.outline, usize::MAX);
                all.retain(|meeting| matches!(meeting, Meeting::Crossing(..)));
                all.sort_unstable();
                found.sort_unstable();
                assert_eq!(found, all, "{rings:?}");
                surveyed += usize::from(!found.is_empty());
            }
            if !holds(&cut, &drawing) {
                let settled = cut.settle(drawing, Some(&survey), budget).unwrap().unwrap();
                with_new_crossings += usize::from(holds(&cut, &settled));
            }
        }
        assert!(with_new_crossings > 50 && surveyed > 50, "{with_new_crossings} {surveyed}");
    }
}
