//! Snap rounding on a lattice of square *pixels*.
//!
//! A pixel is *hot* if it holds a vertex or a crossing, and each edge bends through the centre of every hot pixel that it
//! passes. That never makes a new crossing, and moves nothing by more than half a pixel along each axis. It is exact in the
//! lattice's own coordinates, in which the centres are whole numbers.

use foldhash::HashMap;
use geo_types::Coord;

use super::merge::DistinctEdges;
use super::point_tree::PointTree;
use super::{Budget, Rounding};
use crate::Error;
use crate::exact::{Edge, key, orientation, rounded_crossing};
use crate::input::Outline;
use crate::sweep::{Meeting, find_meetings};

/// More than half a pixel's diagonal.
const REACH: f64 = 0.75;

#[derive(Clone, Copy)]
pub(super) struct Lattice<'a> {
    /// No coordinate may be more than 2⁵⁰ of these, so that the borders of pixels are doubles.
    pub cell: f64,
    pub rounding: &'a Rounding,
}

impl Lattice<'_> {
    pub fn is_the_grid(&self) -> bool {
        self.rounding.uniform_cell() == Some(self.cell)
    }

    /// A vertex in the lattice's coordinates. On the grid it stays in the pixel that it rounds to, whatever dividing does.
    fn scaled(&self, vertex: Coord) -> Coord {
        let (scaled, centre) =
            (vertex / self.cell, pixel_of(self.rounding.apply(vertex) / self.cell));
        let inside =
            |value: f64, centre: f64| value.clamp(centre - 0.5, (centre + 0.5).next_down());
        if self.is_the_grid() {
            Coord { x: inside(scaled.x, centre.x), y: inside(scaled.y, centre.y) }
        } else {
            scaled
        }
    }

    fn centre(&self, pixel: Coord) -> Coord {
        let scale = |value: f64| (value * self.cell).clamp(f64::MIN, f64::MAX);
        self.rounding.apply(Coord { x: scale(pixel.x), y: scale(pixel.y) })
    }
}

/// A pixel has its lower and left borders.
fn pixel_of(Coord { x, y }: Coord) -> Coord {
    let nearest = |value: f64| value.floor() + f64::from(u8::from(value >= value.floor() + 0.5));
    Coord { x: nearest(x), y: nearest(y) }
}

pub(super) struct HotPixels<'a> {
    lattice: Lattice<'a>,
    centres: PointTree,
    /// For each pixel, a vertex that lies in it.
    vertices: Vec<Option<Coord>>,
    pub crossings: usize,
}

impl<'a> HotPixels<'a> {
    pub fn new(
        edges: &DistinctEdges,
        lattice: Lattice<'a>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let _span = tracing::debug_span!("hot pixels").entered();
        let (given, mut scaled) = (&edges.curves.outline, Outline::default());
        for edge in given.edges() {
            scaled.add(&given.edge(edge).map(|end| lattice.scaled(end)), false)?;
        }
        let (meetings, is_complete) = find_meetings(&scaled, budget.left() / 2);
        budget.spend(if is_complete { meetings.len() } else { usize::MAX })?;
        let (mut seen, mut centres, mut vertices, mut crossings) =
            (HashMap::default(), Vec::new(), Vec::new(), 0);
        let mut heat = |at: Coord, vertex: Option<Coord>| {
            seen.entry(key(pixel_of(at))).or_insert_with(|| {
                centres.push((pixel_of(at), vertices.len() as u32));
                vertices.push(vertex);
            });
        };
        given.points.iter().for_each(|&vertex| heat(lattice.scaled(vertex), Some(vertex)));
        for meeting in meetings {
            let Meeting::Crossing(a, b) = meeting else { continue };
            crossings += 1;
            let near = rounded_crossing(scaled.edge(a as usize), scaled.edge(b as usize));
            // A crossing that was rounded onto a border may lie on either side of it. A hot pixel too many does no harm.
            let sides = |value: f64| {
                [value].into_iter().chain((value.fract().abs() == 0.5).then(|| value.next_down()))
            };
            sides(near.x).for_each(|x| sides(near.y).for_each(|y| heat(Coord { x, y }, None)));
        }
        Ok(Self { lattice, centres: PointTree::new(centres), vertices, crossings })
    }

    /// Lists the hot pixels along an edge. With `keeps_vertices`, one that holds a vertex is drawn there and not at its
    /// centre. Fewer vertices then move, but edges may cross anew.
    pub fn route(&self, edge: Edge, keeps_vertices: bool, path: &mut Vec<Coord>) {
        let (edge @ [from, to], mut passed) =
            (edge.map(|end| self.lattice.scaled(end)), Vec::new());
        self.centres.visit_near(edge, REACH, |centre, number| {
            if passes(edge, centre) {
                // Each pixel is further than the last along one axis, and no less far along the other.
                let along =
                    centre.x * (to.x - from.x).signum() + centre.y * (to.y - from.y).signum();
                passed.push((along as i64, centre, number));
            }
        });
        passed.sort_unstable_by_key(|&(along, ..)| along);
        path.extend(passed.into_iter().map(|(_, centre, number)| {
            match self.vertices[number as usize].filter(|_| keeps_vertices) {
                Some(vertex) => self.lattice.rounding.apply(vertex),
                None => self.lattice.centre(centre),
            }
        }));
    }
}

/// Whether an edge meets a pixel. The pixel counts as shifted a little to the left, and far less down, which gives it its
/// lower and left borders and puts no corner on the edge.
fn passes([from, to]: Edge, centre: Coord) -> bool {
    let spans = |a: f64, b: f64, centre: f64| a.min(b) < centre + 0.5 && a.max(b) >= centre - 0.5;
    let (rises, advances) = (to.y.total_cmp(&from.y), to.x.total_cmp(&from.x));
    let is_left = |corner: Coord| orientation(from, to, corner).then(rises).is_gt();
    // These two corners are the furthest from the edge's line on either side.
    let across = Coord { x: 0.5, y: if rises == advances { -0.5 } else { 0.5 } };
    spans(from.x, to.x, centre.x)
        && spans(from.y, to.y, centre.y)
        && (from.x == to.x
            || from.y == to.y
            || is_left(centre + across) != is_left(centre - across))
}

#[cfg(test)]
mod tests {
    use super::super::TaggedRings;
    use super::super::merge::reroute;
    use super::*;
    use crate::sweep;
    use crate::verdict::CutLimit;

    #[test]
    fn no_edges_cross_once_they_bend_through_the_centres() {
        let (rng, mut crossings) = (&mut fastrand::Rng::with_seed(1), 0);
        let lattice = Lattice { cell: 1.0, rounding: &Rounding::DOUBLES };
        for _ in 0..5000 {
            // Halves and quarters put many vertices and crossings on the borders and corners of pixels.
            let (step, mut input) = (rng.choice([0.5, 0.25, 0.3]).unwrap(), Outline::default());
            let ring: Vec<_> =
                (0..9).map(|_| [(); 2].map(|()| f64::from(rng.i32(-9..9)) * step)).collect();
            input.add(&ring, true).unwrap();
            let budget = &mut Budget::new(CutLimit(None), &input);
            let pixels =
                HotPixels::new(&DistinctEdges::of(&input).unwrap(), lattice, budget).unwrap();
            let rounded = reroute(&TaggedRings::of_input(&input).unwrap(), budget, |edge, path| {
                pixels.route(edge, false, path);
                assert_eq!([path[0], path[path.len() - 1]], edge.map(pixel_of), "{ring:?}");
            });
            assert!(sweep::of_everything(&rounded.unwrap().outline).is_ok(), "{ring:?}");
            crossings += pixels.crossings;
        }
        assert!(crossings > 20_000, "{crossings}");
    }
}
