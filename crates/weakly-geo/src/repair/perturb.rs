//! Draws the witness so small that it stays within epsilon, and checks the result exactly.

use geo_types::{Coord, LineString};

use super::layout::{Layout, Route, Style};
use crate::filter::Suspects;
use crate::input::Outline;
use crate::verdict::{self, CutLimit, CutWalks};
use crate::{Curve, Error, Place, Verdict, sweep};

/// Smaller discs help where the search for nearby edges gave up, or where rounding was unlucky.
const ATTEMPTS: i32 = 8;
const SHRINK: f64 = 0.15;

/// The result of [`Checker::perturb`](crate::Checker::perturb) or [`Checker::nudge`](crate::Checker::nudge).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct PerturbOutcome {
    curves: Vec<LineString>,
    sources: Vec<Vec<usize>>,
    epsilon: f64,
    changed: bool,
}

impl PerturbOutcome {
    /// One line for each curve of the input, in order. A closed one ends with its first vertex.
    pub fn curves(&self) -> &[LineString] {
        &self.curves
    }

    /// As [`curves`](Self::curves), by value.
    pub fn into_curves(self) -> Vec<LineString> {
        self.curves
    }

    /// For each vertex of each curve, the number of the input vertex that it is or stands beside. A vertex
    /// made part of the way along an edge has the number of that edge's start. A ring that was given without
    /// its closing vertex is numbered as if it had one.
    pub fn sources(&self) -> &[Vec<usize>] {
        &self.sources
    }

    /// The bound on the Fréchet distance from each curve to its original: the one given, or the default. After a nudge it
    /// bounds the move of each vertex too.
    pub fn epsilon(&self) -> f64 {
        self.epsilon
    }

    /// Whether anything moved, which it does unless the input was simple.
    pub fn is_changed(&self) -> bool {
        self.changed
    }

    pub(super) fn new(routes: Vec<Route>, epsilon: f64, changed: bool) -> Self {
        let (curves, sources) =
            routes.into_iter().map(|route| (LineString(route.points), route.sources)).unzip();
        Self { curves, sources, epsilon, changed }
    }
}

pub(crate) fn perturb(
    limit: CutLimit,
    outline: &Outline,
    epsilon: Option<f64>,
) -> Result<PerturbOutcome, Error> {
    let _span = tracing::debug_span!("perturb").entered();
    let Reach { epsilon, reach } = Reach::new(outline, epsilon);
    let report = verdict::decide(limit, outline, &mut Suspects::default())?;
    Error::unless_weakly_simple(&report)?;
    let Some(&(mut tight_spot)) = report.place() else {
        return Ok(PerturbOutcome::new(Route::unchanged(outline), epsilon, false));
    };
    let graph = sweep::of_everything(outline).map_err(|crossing| crossing.error(outline))?;
    let cut = CutWalks::new(limit, outline, &graph)?;
    let witness = cut.witness(&graph)?.expect("weakly simple walks have a witness");
    for attempt in (0..ATTEMPTS).filter(|_| reach > 0.0) {
        let style = Style { reach: reach * SHRINK.powi(attempt), spacing: None, bends: 1 };
        let routes = Layout::new(outline, &graph, &cut, &witness, style).routes();
        match flaw(outline, &routes) {
            None => return Ok(PerturbOutcome::new(routes, epsilon, true)),
            Some(point) if attempt == 0 => {
                tight_spot = nearest_contact(outline, &graph, point).unwrap_or(tight_spot);
            }
            Some(_) => {}
        }
    }
    Err(Error::NoRoom { place: tight_spot })
}

pub(super) struct Reach {
    /// The one given, or the default.
    pub(super) epsilon: f64,
    /// How far a vertex may be moved. Rounding takes it a little further.
    pub(super) reach: f64,
}

impl Reach {
    pub(super) fn new(outline: &Outline, epsilon: Option<f64>) -> Self {
        let magnitude = outline
            .points
            .iter()
            .fold(0.0, |largest, point| point.x.abs().max(point.y.abs()).max(largest));
        let epsilon = epsilon.unwrap_or_else(|| default_epsilon(&outline.points, magnitude));
        Self { epsilon, reach: 0.9 * epsilon - 2.0 * (magnitude.next_up() - magnitude) }
    }
}

fn default_epsilon(points: &[Coord], magnitude: f64) -> f64 {
    let extent = |axis: fn(&Coord) -> f64| {
        let values = points.iter().map(|point| 1e-6 * axis(point));
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    let epsilon =
        extent(|point| point.x).max(extent(|point| point.y)).max(magnitude * 0.5f64.powi(30));
    if epsilon > 0.0 { epsilon } else { 1e-6 }
}

/// A point at which the routes are not simple.
pub(super) fn flaw(outline: &Outline, routes: &[Route]) -> Option<Coord> {
    let curves: Vec<_> = routes
        .iter()
        .zip(&outline.curves)
        .map(|(route, span)| Curve::new(&route.points, span.closed))
        .collect();
    // No cuts: a result that needs one is not simple anyway.
    match verdict::check(CutLimit(Some(0)), &curves) {
        Ok(report) if report.verdict() == Verdict::Simple => None,
        outcome => Some(
            outcome.ok().and_then(|report| Some(report.place()?.at)).unwrap_or(outline.points[0]),
        ),
    }
}

pub(super) fn nearest_contact(
    outline: &Outline,
    graph: &sweep::Arrangement,
    point: Coord,
) -> Option<Place> {
    let distance = |&vertex: &usize| {
        libm::hypot(outline.points[vertex].x - point.x, outline.points[vertex].y - point.y)
    };
    let contacts =
        graph.nodes.iter().filter(|node| node.is_contact).map(|node| node.vertex as usize);
    contacts
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .map(|vertex| outline.place_of(vertex))
}
