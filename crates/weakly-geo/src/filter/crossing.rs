//! Two edges that cross, and where.

use geo_types::Coord;

use super::boxes::{corners, holds, magnitude};
use crate::exact::{crosses, distance_to_line, rounded_crossing};
use crate::input::Outline;
use crate::{Error, Fault, Place, Report};

/// Two edges of the outline, the lower first, that cross at a point inside both.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing(pub(crate) [usize; 2]);

/// A near miss is within this share of the coordinates' size: about 4,000 units in the last place, which a few
/// transformations can add up to.
pub(crate) const ROUNDING_DISTANCE: f64 = 1.0 / (1u64 << 40) as f64;
/// How many edges at a point are tried against each other, to find the two that cross there.
const MAX_CANDIDATES: usize = 64;

impl Crossing {
    /// The crossing that rounds to a point, if one is found among the first edges that pass it.
    pub(crate) fn at(point: Coord, outline: &Outline) -> Option<Self> {
        let passes = |&edge: &usize| {
            let ends @ [a, b] = outline.edge(edge);
            let (along, offset) = (b - a, point - a);
            let slack = ROUNDING_DISTANCE
                * (along.x.abs() + along.y.abs())
                * point.x.abs().max(point.y.abs()).max(along.x.abs()).max(along.y.abs());
            holds(corners(&ends), [point; 2])
                && (along.x * offset.y - along.y * offset.x)
                    .abs()
                    .partial_cmp(&slack)
                    .is_none_or(|order| order.is_le())
        };
        let near: Vec<_> = outline
            .curves
            .iter()
            .flat_map(|span| span.edges())
            .filter(passes)
            .take(MAX_CANDIDATES)
            .collect();
        let mut pairs = near
            .iter()
            .enumerate()
            .flat_map(|(index, &second)| near[..index].iter().map(move |&first| [first, second]));
        pairs
            .find(|pair| {
                let [first, second] = pair.map(|edge| outline.edge(edge));
                crosses(first, second) && rounded_crossing(first, second) == point
            })
            .map(Self)
    }

    /// How far an end of one edge is from the other's line, if that is within rounding.
    pub(crate) fn near_miss(self, outline: &Outline) -> Option<f64> {
        let [first, second] = self.0.map(|edge| outline.edge(edge));
        let size = magnitude([first, second].as_flattened());
        let ends = [(first[0], second), (first[1], second), (second[0], first), (second[1], first)];
        ends.into_iter()
            .filter_map(|(end, edge)| distance_to_line(end, edge, ROUNDING_DISTANCE * size))
            .min_by(f64::total_cmp)
    }
    pub(crate) fn report(self, outline: &Outline) -> Report {
        Report::failing(Fault::EdgesCross, self.place(outline))
    }

    pub(crate) fn error(self, outline: &Outline) -> Error {
        Error::NotWeaklySimple { fault: Fault::EdgesCross, place: self.place(outline) }
    }

    pub(crate) fn place(self, outline: &Outline) -> Place {
        let [first, second] = self.0.map(|edge| outline.edge(edge));
        outline.place(rounded_crossing(first, second), self.0[0])
    }
}
