//! Makes curves simple by moving only their vertices (paper, Theorem 2.1).
//!
//! 1. `strands` reads the witness: which edges lie side by side at each contact, and in what order.
//! 2. `tips` draws the tips of spurs back from their nodes.
//! 3. `conditions` says what the other moves must do. They are much smaller, so each condition is linear in them.
//! 4. `program` meets the conditions, one independent part at a time.
//! 5. Here each part's moves are scaled to fit, and shrunk until the exact test says simple.
//!
//! Steps 2 to 4 work in plain floating point, and decide nothing.

mod conditions;
mod program;
mod strands;
mod tips;

use geo_types::Coord;
use program::Solution;
use strands::Strands;
use tips::Tips;

use super::clearance::{Clearance, SHARE};
use super::layout::Route;
use super::perturb::{PerturbOutcome, Reach, flaw, nearest_contact};
use crate::filter::Suspects;
use crate::input::{Outline, Span};
use crate::verdict::{self, CutLimit, CutWalks};
use crate::{Error, sweep};

/// The share of the reach by which a tip may draw back. The rest is for its move aside.
const TIP_SHARE: f64 = 0.75;
const SHRINK: f64 = 0.25;
/// Enough to go from a shape's size to the spacing of its doubles.
const ATTEMPTS: i32 = 27;

pub(crate) fn nudge(
    limit: CutLimit,
    outline: &Outline,
    epsilon: Option<f64>,
) -> Result<PerturbOutcome, Error> {
    let _span = tracing::debug_span!("nudge").entered();
    let Reach { epsilon, reach } = Reach::new(outline, epsilon);
    let report = verdict::decide(limit, outline, &mut Suspects::default())?;
    Error::unless_weakly_simple(&report)?;
    let Some(&contact) = report.place() else {
        return Ok(PerturbOutcome::new(Route::unchanged(outline), epsilon, false));
    };
    let is_short = |span: &&Span| span.edges().len() < if span.closed { 3 } else { 1 };
    if let Some(span) = outline.curves.iter().find(is_short) {
        return Err(Error::TooFewVertices { place: outline.place_of(span.first) });
    }
    if reach <= 0.0 {
        return Err(Error::NoRoom { place: contact });
    }
    let graph = sweep::of_everything(outline).map_err(|crossing| crossing.error(outline))?;
    let strands = Strands::new(outline, &graph, &CutWalks::new(limit, outline, &graph)?)?;
    let tips = Tips::new(&strands, TIP_SHARE * reach);
    let solution = conditions::of(&strands, &tips).solve(outline)?;

    let mut tight_spot = None;
    // A neighbor may be so near that the only room is on the far side of it, or away from it.
    let clearance = Clearance::new(outline, &graph, reach / SHARE);
    for clearance in [Some(&clearance), None] {
        let moves = fitted(&solution, &rooms(&strands, &tips, clearance, reach));
        let mut previous = None;
        for attempt in 0..ATTEMPTS {
            let scale = SHRINK.powi(attempt);
            let routes = moved(outline, |vertex| tips.retreats[vertex] + moves[vertex] * scale);
            let Some(point) = flaw(outline, &routes) else {
                return Ok(PerturbOutcome::new(routes, epsilon, true));
            };
            tight_spot.get_or_insert(point);
            if previous.as_ref() == Some(&routes) {
                break;
            }
            previous = Some(routes);
        }
    }
    let place = tight_spot.and_then(|point| nearest_contact(outline, &graph, point));
    Err(Error::NoRoom { place: place.unwrap_or(contact) })
}

/// How far each vertex may move, beyond its retreat.
fn rooms(strands: &Strands, tips: &Tips, clearance: Option<&Clearance>, reach: f64) -> Vec<f64> {
    let graph = strands.graph;
    let mut rooms = vec![reach; strands.outline.points.len()];
    for node in strands.contacts() {
        // A move at a node must be small beside the steps between its tips.
        let step = graph.ports_of(node).map(|port| tips.step(port)).fold(f64::INFINITY, f64::min);
        for port in graph.ports_of(node) {
            let segment = port.min(graph.mate(port)) as usize;
            let clear = clearance.map_or(strands.length(port), |clearance| {
                clearance.of_node[node].min(clearance.of_segment[segment])
            });
            for lane in strands.lanes(port) {
                for end in [lane.behind, lane.ahead] {
                    rooms[end as usize] = rooms[end as usize].min(SHARE * clear);
                }
                if let Some(vertex) = lane.vertex() {
                    rooms[vertex] = rooms[vertex].min(step * (1.0 - TIP_SHARE));
                }
            }
        }
    }
    rooms
}

/// Each part's moves, as large as the rooms of its vertices allow.
fn fitted(solution: &Solution, rooms: &[f64]) -> Vec<Coord> {
    let mut moves = vec![Coord::zero(); rooms.len()];
    for part in solution.parts() {
        let limits = part.iter().map(|&(vertex, shift)| rooms[vertex] / length(shift));
        let scale = limits.fold(f64::MAX, f64::min);
        part.iter().for_each(|&(vertex, shift)| moves[vertex] = shift * scale);
    }
    moves
}

/// The curves as they were given. A repeated vertex moves with its twin, and the end of a ring with its start.
fn moved(outline: &Outline, shift_of: impl Fn(usize) -> Coord) -> Vec<Route> {
    let route = |span: &Span| {
        let mut points = Vec::with_capacity(span.points().len());
        for point in span.points() {
            let shift = shift_of(strands::vertex_at(*span, point));
            // Adding zero would lose the sign of a zero.
            let add = |given: Coord| if shift == Coord::zero() { given } else { given + shift };
            points.extend(outline.given_vertices(point..point + 1).map(add));
        }
        Route { sources: (0..points.len()).collect(), points }
    };
    outline.curves.iter().map(route).collect()
}

fn length(vector: Coord) -> f64 {
    libm::hypot(vector.x, vector.y)
}

fn dot(a: Coord, b: Coord) -> f64 {
    a.x * b.x + a.y * b.y
}

/// The vector turned a quarter counter-clockwise.
fn left_of(vector: Coord) -> Coord {
    Coord { x: -vector.y, y: vector.x }
}
