//! Linear conditions on moves, and moves that meet them.
//!
//! Each condition says that one point is ahead of another, in some direction, by at least one unit. Any positive
//! multiple of a solution keeps the points in order, so each independent part can have a scale of its own.
//!
//! Most parts are one node, whose first guess is right, or is right after a few corrections. Setting up a solver for
//! each would cost many times the rest of the repair, so microlp gets only the others.

use geo_types::Coord;
use microlp::{ComparisonOp, LinearExpr, OptimizationDirection, Problem};
use petgraph::unionfind::UnionFind;

use super::dot;
use crate::Error;
use crate::input::Outline;

/// How often the conditions of a part are corrected in turn before the solver gets it.
const ROUNDS: usize = 64;
/// How many corrections a part may have: so many for each condition, and so many more.
const CORRECTIONS: (usize, usize) = (4, 1000);
/// A correction starts below the first margin and aims at the second. The gap lets the corrections come to an end.
const MARGINS: [f64; 2] = [0.4, 1.5];
/// The solver's time grows at least with the square of a part's conditions. So the squares of all that it gets for one
/// shape may add up to the square of this.
const MAX_CONDITIONS: usize = 3000;

/// A weighted sum of the moves of two points. One that may not move has no weight.
#[derive(Clone, Copy)]
pub(super) struct Mix(pub(super) [(usize, f64); 2]);

impl Mix {
    pub(super) fn of(point: usize) -> Self {
        Self([(point, 1.0), (point, 0.0)])
    }
}

/// The sum of `weight * dot(normal, move of point)` is at least 1.
#[derive(Clone, Copy)]
struct Condition {
    normal: Coord,
    points: [u32; 4],
    weights: [f64; 4],
    count: u8,
}

impl Condition {
    fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        let points = self.points[..self.count.into()].iter().map(|&point| point as usize);
        points.zip(self.weights)
    }

    fn margin(&self, moves: &[Coord]) -> f64 {
        self.terms().map(|(point, weight)| weight * dot(self.normal, moves[point])).sum()
    }
}

/// Its points are the outline's vertices, and after them the centers.
pub(super) struct Program {
    vertices: usize,
    conditions: Vec<Condition>,
    /// A move for each point.
    pub(super) guesses: Vec<Coord>,
}

/// The vertices of each part, with their moves.
pub(super) struct Solution {
    moves: Vec<(usize, Coord)>,
    /// Where each part begins, and where the last one ends.
    bounds: Vec<usize>,
}

impl Solution {
    pub(super) fn parts(&self) -> impl Iterator<Item = &[(usize, Coord)]> {
        self.bounds.windows(2).map(|ends| &self.moves[ends[0]..ends[1]])
    }
}

impl Program {
    pub(super) fn new(vertices: usize) -> Self {
        Self { vertices, conditions: Vec::new(), guesses: vec![Coord::zero(); vertices] }
    }

    /// A point that is free to move, and is no vertex.
    pub(super) fn add_center(&mut self) -> usize {
        self.guesses.push(Coord::zero());
        self.guesses.len() - 1
    }

    /// `front` must be ahead of `back`, in the direction of the unit vector `normal`.
    pub(super) fn require(&mut self, normal: Coord, front: Mix, back: Mix) {
        let mut new = Condition { normal, points: [0; 4], weights: [0.0; 4], count: 0 };
        let terms = front.0.into_iter().chain(back.0.map(|(point, weight)| (point, -weight)));
        for (point, weight) in terms.filter(|&(_, weight)| weight != 0.0) {
            let known = new.terms().position(|(other, _)| other == point);
            let term = known.unwrap_or(new.count.into());
            new.count += u8::from(known.is_none());
            new.points[term] = point as u32;
            new.weights[term] += weight;
        }
        // Near the largest doubles a length may overflow. The exact test finds what that leaves unmet.
        let is_finite = new.weights.iter().chain(&[normal.x, normal.y]).all(|it| it.is_finite());
        if new.count > 0 && is_finite {
            self.conditions.push(new);
        }
    }

    /// A part that floating point cannot solve keeps its best guess, for the exact test to judge.
    pub(super) fn solve(self, outline: &Outline) -> Result<Solution, Error> {
        let Self { vertices, mut conditions, guesses: mut moves } = self;
        let mut joined = UnionFind::<u32>::new(moves.len());
        for condition in &conditions {
            for (point, _) in condition.terms().skip(1) {
                joined.union(condition.points[0], point as u32);
            }
        }
        let labels = joined.into_labeling();
        let label = |condition: &Condition| labels[condition.points[0] as usize];
        conditions.sort_by_cached_key(label);
        let parts = conditions.chunk_by(|a, b| label(a) == label(b));

        let hard: Vec<_> = parts.clone().filter(|part| !correct(part, &mut moves)).collect();
        let work: f64 = hard.iter().map(|part| (part.len() as f64).powi(2)).sum();
        if let Some(largest) = hard.iter().max_by_key(|part| part.len())
            && work > (MAX_CONDITIONS as f64).powi(2)
        {
            let vertex = points_of(largest).into_iter().find(|&point| point < vertices);
            let place = outline.place_of(vertex.unwrap_or(0));
            return Err(Error::TooManyConditions { limit: MAX_CONDITIONS, place });
        }
        for part in hard {
            match least_moves(part) {
                Ok(shifts) => shifts.into_iter().for_each(|(point, shift)| moves[point] = shift),
                // The solver is slow to give up, and the shape will hardly be simple without this part.
                Err(microlp::Error::InternalError(_)) => break,
                Err(_) => {}
            }
        }

        let mut solution = Solution { moves: Vec::new(), bounds: vec![0] };
        let mut is_listed = vec![false; vertices];
        for part in parts {
            for (point, _) in part.iter().flat_map(Condition::terms) {
                if point < vertices && !std::mem::replace(&mut is_listed[point], true) {
                    solution.moves.push((point, moves[point]));
                }
            }
            solution.bounds.push(solution.moves.len());
        }
        Ok(solution)
    }
}

/// Meets each unmet condition in turn by the shortest step, until all hold (the relaxation method of Agmon, Motzkin and
/// Schoenberg). Returns whether they do.
fn correct(part: &[Condition], moves: &mut [Coord]) -> bool {
    let mut corrections = 0;
    for _ in 0..ROUNDS {
        let before = corrections;
        for condition in part {
            let margin = condition.margin(moves);
            if margin < MARGINS[0] {
                corrections += 1;
                let square: f64 = condition.terms().map(|(_, weight)| weight * weight).sum();
                let step = condition.normal * ((MARGINS[1] - margin) / square);
                for (point, weight) in condition.terms() {
                    moves[point] = moves[point] + step * weight;
                }
            }
        }
        if corrections == before || corrections > CORRECTIONS.0 * part.len() + CORRECTIONS.1 {
            return corrections == before;
        }
    }
    false
}

/// In ascending order.
fn points_of(part: &[Condition]) -> Vec<usize> {
    let mut points: Vec<_> = part.iter().flat_map(Condition::terms).map(|term| term.0).collect();
    points.sort_unstable();
    points.dedup();
    points
}

/// The moves of least total size along the axes, by the simplex method.
fn least_moves(part: &[Condition]) -> Result<Vec<(usize, Coord)>, microlp::Error> {
    let (points, mut problem) = (points_of(part), Problem::new(OptimizationDirection::Minimize));
    // Each point's moves towards +x, -x, +y and -y.
    let mut add = |_| [(); 4].map(|()| problem.add_var(1.0, (0.0, f64::INFINITY)));
    let unknowns: Vec<_> = points.iter().map(&mut add).collect();
    for condition in part {
        let (Coord { x, y }, mut sum) = (condition.normal, LinearExpr::empty());
        for (point, weight) in condition.terms() {
            let own = unknowns[points.partition_point(|&other| other < point)];
            let terms = own.into_iter().zip([x, -x, y, -y].map(|along| along * weight));
            sum.extend(terms.filter(|&(_, factor)| factor != 0.0));
        }
        problem.add_constraint(sum, ComparisonOp::Ge, 1.0);
    }
    let solution = problem.solve()?.into_solution().expect("no limit was set to interrupt it");
    let shifts = unknowns.iter().map(|own| {
        let [east, west, north, south] = own.map(|unknown| solution.var_value(unknown));
        Coord { x: east - west, y: north - south }
    });
    Ok(points.iter().copied().zip(shifts).collect())
}
