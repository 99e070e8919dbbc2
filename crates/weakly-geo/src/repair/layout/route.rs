//! Follows each curve through its lanes and discs.
//!
//! Inside a disc a corner follows the arc that meets the rim at right angles: a geodesic of the Poincaré
//! disc. Such arcs cross only if their ends alternate, and nested ones stay about as far apart as their
//! ends are. Straight chords would be apart by only the square of that, and soon run out of bits.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, TAU};

use geo_types::Coord;

use super::Layout;
use crate::exact::precedes;
use crate::input::{Outline, Span};

/// A curve's new vertices, each with the number of the input vertex that it comes from.
#[derive(Default, PartialEq)]
pub(crate) struct Route {
    pub(crate) points: Vec<Coord>,
    pub(crate) sources: Vec<usize>,
}

impl Route {
    pub(crate) fn unchanged(outline: &Outline) -> Vec<Self> {
        let route = |span: &Span| {
            let points: Vec<_> = outline.given_vertices(span.first..span.last + 1).collect();
            Self { sources: (0..points.len()).collect(), points }
        };
        outline.curves.iter().map(route).collect()
    }

    fn push(&mut self, point: Coord, source: usize) {
        self.points.push(point);
        self.sources.push(source);
    }

    /// Adds vertices beyond one end. The first is the new end.
    fn lengthen(&mut self, at_start: bool, points: impl DoubleEndedIterator<Item = Coord>) {
        if at_start {
            self.points.splice(..0, points);
            self.sources.splice(..0, vec![0; self.points.len() - self.sources.len()]);
        } else {
            self.points.extend(points.rev());
            self.sources.resize(self.points.len(), self.sources[self.sources.len() - 1]);
        }
    }
}

impl Layout<'_> {
    pub(crate) fn routes(&self) -> Vec<Route> {
        let mut routes: Vec<_> =
            (0..self.outline.curves.len()).map(|curve| self.follow(curve)).collect();
        let mut points_at: HashMap<usize, Vec<usize>> = HashMap::new();
        for (curve, span) in
            self.outline.curves.iter().enumerate().filter(|(_, span)| span.is_point())
        {
            let is_before = |vertex: u32| {
                precedes(self.outline.points[vertex as usize], self.outline.points[span.first])
            };
            points_at
                .entry(self.graph.nodes.partition_point(|node| is_before(node.vertex)))
                .or_default()
                .push(curve);
        }
        for (node, curves) in points_at {
            self.park_points(node, &curves, &mut routes);
        }
        self.join_ends(&mut routes);
        routes
    }

    /// Leads the ends of each junction from the rim to one point among them. In the Klein model those legs are straight,
    /// and stay within the hull of the ends, which nothing else enters.
    fn join_ends(&self, routes: &mut [Route]) {
        let mut ends = Vec::new();
        for (curve, walk) in self.cut.walks.iter().enumerate() {
            let Some(last) = walk.darts().len().checked_sub(1) else { continue };
            let (darts, lanes) = (walk.darts(), &self.lanes[curve]);
            let ports = [(darts[0], lanes[0]), (self.graph.mate(darts[last]), -lanes[last])];
            for (side, (junction, (port, lane))) in walk.joins().into_iter().zip(ports).enumerate()
            {
                ends.extend(
                    junction
                        .map(|junction| (junction, (curve, side), port, self.on_rim(port, lane))),
                );
            }
        }
        ends.sort_by_key(|&(junction, ..)| junction);
        for ends in ends.chunk_by(|a, b| a.0 == b.0) {
            let hub =
                ends.iter().fold(Coord::zero(), |sum, &(.., rim)| sum + rim) / ends.len() as f64;
            for &(_, (curve, side), port, rim) in ends {
                let (route, steps) = (&mut routes[curve], self.style.bends + 1);
                let leg = (0..steps).map(|step| {
                    let point =
                        hub + (rim - hub) * libm::sin(FRAC_PI_2 * step as f64 / steps as f64);
                    let depth = (1.0 - point.x * point.x - point.y * point.y).max(0.0).sqrt();
                    self.in_disc(self.graph.node_number(port), point / (1.0 + depth))
                });
                route.lengthen(side == 0, leg);
            }
        }
    }

    fn follow(&self, curve: usize) -> Route {
        let (span, darts, edges) =
            (self.outline.curves[curve], self.cut.walks[curve].darts(), &self.cut.edges[curve]);
        let mut route = Route::default();
        let Some(last) = darts.len().checked_sub(1) else { return route };
        let leaving = |step: usize| self.on_rim(darts[step], self.lanes[curve][step]);
        let arriving =
            |step: usize| self.on_rim(self.graph.mate(darts[step]), -self.lanes[curve][step]);
        // The number of the next input vertex.
        let mut given = 0;
        for visit in 0..=darts.len() {
            let port = darts.get(visit).copied().unwrap_or_else(|| self.graph.mate(darts[last]));
            let point = edges.get(visit).map_or(span.last, |&edge| edge as usize);
            let is_fork = visit > 0 && edges[visit - 1] as usize == point;
            let vertices = self.outline.given_vertices(point..point + usize::from(!is_fork));
            if !self.graph.node_at(port).is_contact {
                for vertex in vertices {
                    route.push(vertex, given);
                    given += 1;
                }
                continue;
            }
            let count = if is_fork { 0 } else { vertices.count() };
            let (first_source, last_source) =
                (if is_fork { given - 1 } else { given }, given + count - 1);
            given += count;
            let node = self.graph.node_number(port);
            let entry = visit.checked_sub(1).map(arriving);
            // A ring that starts at a contact starts on the rim, and ends with the corner that leads there.
            let exit = (visit <= last || span.closed).then(|| leaving(visit % darts.len()));
            let bends =
                entry.zip(exit).into_iter().flat_map(|(entry, exit)| self.bends(entry, exit));
            entry
                .into_iter()
                .chain(bends)
                .for_each(|offset| route.push(self.in_disc(node, offset), first_source));
            exit.into_iter().for_each(|offset| route.push(self.in_disc(node, offset), last_source));
        }
        route
    }

    /// Curves of one point go side by side in the widest gap round their node, each as a tiny arc.
    fn park_points(&self, node: usize, curves: &[usize], routes: &mut [Route]) {
        let ports = self.graph.ports_of(node);
        let widest = ports.clone().max_by(|&a, &b| self.gap_after(a).total_cmp(&self.gap_after(b)));
        // The angle that the lanes of a port take up on either side of it.
        let margin = |port: u32| {
            libm::asin(self.aside(port, f64::from(self.weights[port as usize] - 1) / 2.0))
        };
        let (side, low, high) = widest.map_or((Coord { x: 1.0, y: 0.0 }, 0.0, TAU), |port| {
            let next = self.graph.next_port(port);
            (self.direction(port), margin(port), self.gap_after(port) - margin(next))
        });
        let pitch = ((high - low) / (2 * curves.len() + 1) as f64).min(FRAC_PI_2);
        let on_rim = |place: usize| {
            let (sin, cos) = libm::sincos(low + pitch * place as f64);
            Coord { x: side.x * cos - side.y * sin, y: side.x * sin + side.y * cos }
        };
        for (number, &curve) in curves.iter().enumerate() {
            let (entry, exit) = (on_rim(2 * number + 1), on_rim(2 * number + 2));
            let closing = self.outline.curves[curve].closed.then_some(entry);
            for offset in
                [entry].into_iter().chain(self.bends(entry, exit)).chain([exit]).chain(closing)
            {
                routes[curve].push(self.in_disc(node, offset), 0);
            }
        }
    }

    /// How far a lane is to the left of its segment, in radii of its port's disc.
    fn aside(&self, port: u32, lane: f64) -> f64 {
        let radius = self.radii[self.graph.node_number(port)];
        if lane == 0.0 || radius == 0.0 {
            0.0
        } else {
            lane * self.spacings[port as usize] / radius
        }
    }

    /// Where a lane meets the rim of its port's disc, as a unit vector.
    fn on_rim(&self, port: u32, lane: f64) -> Coord {
        let (along, aside) = (self.direction(port), self.aside(port, lane));
        along * (1.0 - aside * aside).sqrt() + Coord { x: -along.y, y: along.x } * aside
    }

    /// Points on the geodesic between two points of the rim, from those on the chord (the Klein model).
    fn bends(&self, entry: Coord, exit: Coord) -> impl Iterator<Item = Coord> {
        let (chord, steps) = (exit - entry, self.style.bends + 1);
        (1..steps).map(move |step| {
            let (sin, cos) = libm::sincos(FRAC_PI_2 * step as f64 / steps as f64);
            (entry + chord * (sin * sin)) / (1.0 + sin * cos * libm::hypot(chord.x, chord.y))
        })
    }

    fn in_disc(&self, node: usize, offset: Coord) -> Coord {
        self.outline.points[self.graph.nodes[node].vertex as usize] + offset * self.radii[node]
    }
}
