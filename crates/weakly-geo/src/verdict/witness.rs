//! The proof of a "yes", in the input's own curves and edges.

use std::collections::HashMap;

use geo_types::Coord;

use super::{CutLimit, CutWalks};
use crate::input::Outline;
use crate::{Error, exact, sweep};

/// One edge of one curve, as it runs along an [`Overlap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Strand {
    /// The number of the curve.
    pub curve: usize,
    /// The number of the edge in that curve.
    pub edge: usize,
}

/// A segment that several edges run along, with no vertex inside it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap {
    /// One end.
    pub from: Coord,
    /// The other end.
    pub to: Coord,
    /// The edges side by side, counter-clockwise round `from`: from right to left, looking at `to`.
    pub strands: Vec<Strand>,
}

impl Overlap {
    /// An overlap, for a witness that comes from elsewhere.
    pub fn new(from: Coord, to: Coord, strands: Vec<Strand>) -> Self {
        Self { from, to, strands }
    }
}

/// The side-by-side order of the edges wherever they overlap, such that no two curves cross anywhere.
///
/// [`Checker::witness`](crate::Checker::witness) makes one and
/// [`Checker::verify`](crate::Checker::verify) checks one. To check orders that come from
/// elsewhere, collect them from overlaps.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness {
    overlaps: Vec<Overlap>,
}

impl Witness {
    /// The overlaps, in the order in which the curves first come to them. Curves that only touch at
    /// points have none.
    pub fn overlaps(&self) -> impl Iterator<Item = Overlap> {
        self.overlaps.iter().cloned()
    }
}

impl FromIterator<Overlap> for Witness {
    fn from_iter<I: IntoIterator<Item = Overlap>>(overlaps: I) -> Self {
        Self { overlaps: overlaps.into_iter().collect() }
    }
}

impl CutWalks {
    fn strand(&self, outline: &Outline, step: weakly_core::Strand) -> Strand {
        let place = outline.place_of(self.edges[step.walk][step.step] as usize);
        Strand { curve: place.curve, edge: place.edge }
    }
}

pub(crate) fn find(limit: CutLimit, outline: &Outline) -> Result<Option<Witness>, Error> {
    let Ok(graph) = sweep::of_everything(outline) else { return Ok(None) };
    let cut = CutWalks::new(limit, outline, &graph)?;
    let overlap = |(dart, steps): (u32, &[weakly_core::Strand])| Overlap {
        from: graph.point_at(outline, dart),
        to: graph.point_at(outline, graph.mate(dart)),
        strands: steps.iter().map(|&step| cut.strand(outline, step)).collect(),
    };
    Ok(cut
        .witness(&graph)?
        .map(|proof| proof.orders().filter(|(_, steps)| steps.len() > 1).map(overlap).collect()))
}

pub(crate) fn holds(limit: CutLimit, outline: &Outline, witness: &Witness) -> Result<bool, Error> {
    let Ok(graph) = sweep::of_everything(outline) else { return Ok(false) };
    let cut = CutWalks::new(limit, outline, &graph)?;
    let key = |ends: [Coord; 2], strand: Strand| {
        let [a, b] = ends.map(exact::key);
        (a.min(b), a.max(b), strand)
    };
    let mut unlisted = HashMap::new();
    for (walk, darts) in cut.walks.iter().map(|walk| walk.darts()).enumerate() {
        for (step, &dart) in darts.iter().enumerate() {
            let ends = [dart, graph.mate(dart)].map(|port| graph.point_at(outline, port));
            let step = weakly_core::Strand { walk, step };
            unlisted.insert(key(ends, cut.strand(outline, step)), (dart, step));
        }
    }
    let mut orders = Vec::new();
    for Overlap { from, to, strands } in &witness.overlaps {
        let steps = strands.iter().map(|&strand| unlisted.remove(&key([*from, *to], strand)));
        let Some((darts, steps)) = steps.collect::<Option<(Vec<u32>, Vec<_>)>>() else {
            return Ok(false);
        };
        let Some(&dart) = darts.first() else { return Ok(false) };
        orders.push((
            if graph.point_at(outline, dart) == *from { dart } else { graph.mate(dart) },
            steps,
        ));
    }
    // If two of these share a segment, the checker refuses it as ordered twice.
    orders.extend(unlisted.into_values().map(|(dart, step)| (dart, vec![step])));
    Ok(weakly_core::verify(&graph, &cut.walks, &orders.into_iter().collect()).is_ok())
}
