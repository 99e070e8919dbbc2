//! Ties the cuts of a result to the input's own edges again, after it was noded in several stages.

use geo_types::Coord;

use super::TaggedRings;
use super::merge::DistinctEdges;
use super::point_tree::PointTree;
use crate::Error;
use crate::exact::{Edge, crosses, rounded_crossing};
use crate::filter::distance;
use crate::input::Outline;

impl TaggedRings {
    /// Calls `visit` with the number of a cut, the number of an edge of `outline` within `reach` of it, and their distance.
    fn visit_edges_near_cuts(
        &self,
        outline: &Outline,
        reach: f64,
        mut visit: impl FnMut(usize, usize, f64),
    ) {
        let points = self.outline.points.iter().copied().zip(0..);
        let cuts = PointTree::new(
            points.filter(|&(_, point)| !self.tags[point as usize].origin.is_vertex()).collect(),
        );
        for edge in outline.edges() {
            cuts.visit_near(outline.edge(edge), reach, |at, cut| {
                let distance = distance(at, outline.edge(edge));
                if distance <= reach {
                    visit(cut as usize, edge, distance);
                }
            });
        }
    }

    /// Lets each cut come from the nearest edge of `given`, so that it gets its Z and M from there.
    pub fn retag(&mut self, given: &Self, reach: f64) {
        let mut nearest: Vec<_> = self.tags.iter().map(|&tag| (f64::INFINITY, tag)).collect();
        self.visit_edges_near_cuts(&given.outline, reach, |cut, edge, distance| {
            if distance < nearest[cut].0 {
                nearest[cut] = (distance, given.tags[edge].further());
            }
        });
        self.tags = nearest.into_iter().map(|(_, tag)| tag).collect();
    }

    /// The same rings, but each cut that only two edges of `given` pass is where these cross, rounded once. That is where a
    /// single stage would have put it. The rings may then touch or cross.
    pub fn with_direct_cuts(&self, given: &Outline, reach: f64) -> Result<Self, Error> {
        let edges = DistinctEdges::of(given)?;
        let (outline, mut near) =
            (&edges.curves.outline, vec![Vec::<Edge>::new(); self.tags.len()]);
        self.visit_edges_near_cuts(outline, reach, |cut, edge, _| {
            if near[cut].len() < 3 {
                near[cut].push(outline.edge(edge));
            }
        });
        let place = |point: usize| -> Coord {
            match near[point][..] {
                [first, second] if crosses(first, second) => rounded_crossing(first, second),
                _ => self.outline.points[point],
            }
        };
        let mut direct = Self::default();
        for span in &self.outline.curves {
            direct.add(span.points().map(|point| (place(point), self.tags[point])))?;
        }
        Ok(direct)
    }
}
