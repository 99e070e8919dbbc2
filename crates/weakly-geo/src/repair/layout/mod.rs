//! Draws a witness: a disc round each contact, and a lane for each strand (paper, B.1).
//!
//! Both pictures and perturbations come from here. Nothing here decides anything, so it works in plain
//! floating point; a perturbation is checked exactly afterwards.

mod order;
mod route;

use std::f64::consts::{FRAC_PI_2, TAU};

use geo_types::{Coord, LineString};
pub(crate) use route::Route;
use weakly_core::Witness;

use super::clearance::{Clearance, SHARE};
use crate::Error;
use crate::input::Outline;
use crate::sweep::{self, Arrangement};
use crate::verdict::{CutLimit, CutWalks};

#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// The largest radius of a disc.
    pub(crate) reach: f64,
    /// The distance between lanes if there is room; `None` for as wide as can be.
    pub(crate) spacing: Option<f64>,
    /// How many vertices a corner has inside its disc.
    pub(crate) bends: usize,
}

pub(crate) fn lanes(
    limit: CutLimit,
    outline: &Outline,
    spacing: f64,
) -> Result<Vec<LineString>, Error> {
    let routes = match sweep::of_everything(outline) {
        Ok(graph) => {
            let cut = CutWalks::new(limit, outline, &graph)?;
            let orders = order::best_effort(&graph, &cut)?;
            let style = Style { reach: 16.0 * spacing, spacing: Some(spacing), bends: 7 };
            Layout::new(outline, &graph, &cut, &orders, style).routes()
        }
        Err(_) => Route::unchanged(outline),
    };
    Ok(routes.into_iter().map(|route| LineString(route.points)).collect())
}

pub(crate) struct Layout<'a> {
    outline: &'a Outline,
    graph: &'a Arrangement,
    cut: &'a CutWalks,
    style: Style,
    /// For each port, how many strands it has.
    weights: Vec<u32>,
    /// For each port, the distance between its lanes.
    spacings: Vec<f64>,
    /// For each step of each walk, how many lanes it is to the left of its segment.
    lanes: Vec<Vec<f64>>,
    /// For each node.
    radii: Vec<f64>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(
        outline: &'a Outline,
        graph: &'a Arrangement,
        cut: &'a CutWalks,
        orders: &Witness<u32>,
        style: Style,
    ) -> Self {
        let mut weights = vec![0; graph.ports.len()];
        let mut lanes: Vec<_> = cut.edges.iter().map(|steps| vec![0.0; steps.len()]).collect();
        for (dart, strands) in orders.orders() {
            (weights[dart as usize], weights[graph.mate(dart) as usize]) =
                (strands.len() as u32, strands.len() as u32);
            for (position, strand) in strands.iter().enumerate() {
                let lane = position as f64 - (strands.len() - 1) as f64 / 2.0;
                let runs_along = cut.walks[strand.walk].darts()[strand.step] == dart;
                lanes[strand.walk][strand.step] = if runs_along { lane } else { -lane };
            }
        }
        let spacings = vec![style.spacing.unwrap_or(f64::INFINITY); graph.ports.len()];
        let mut layout = Self {
            outline,
            graph,
            cut,
            style,
            weights,
            spacings,
            lanes,
            radii: vec![0.0; graph.nodes.len()],
        };
        let clearance = Clearance::new(outline, graph, style.reach / SHARE);
        for node in (0..graph.nodes.len()).filter(|&node| graph.nodes[node].is_contact) {
            layout.size_disc(node, &clearance);
        }
        layout
    }

    /// Chooses the disc's radius, and narrows the lanes of its ports until they fit round it.
    fn size_disc(&mut self, node: usize, clearance: &Clearance) {
        let ports = self.graph.ports_of(node);
        // The angle that one lane of each port may take, as seen from the node.
        let mut pitches = vec![FRAC_PI_2 / 2.0; ports.len()];
        for (number, port) in ports.clone().enumerate() {
            let next = (self.graph.next_port(port) - ports.start) as usize;
            let lanes =
                f64::from(self.weights[port as usize] + self.weights[ports.start as usize + next])
                    / 2.0;
            let pitch = self.gap_after(port).min(FRAC_PI_2) / (lanes + 0.5);
            pitches[number] = pitches[number].min(pitch);
            pitches[next] = pitches[next].min(pitch);
        }
        let shared =
            ports.clone().zip(pitches).filter(|&(port, _)| self.weights[port as usize] > 1);
        let shared: Vec<_> = shared.collect();
        let wanted = self.style.spacing.map_or(f64::INFINITY, |spacing| {
            let tip = if ports.len() == 1 { 1.0 } else { 2.5 };
            shared.iter().fold(tip * spacing, |radius, &(_, pitch)| radius.max(spacing / pitch))
        });
        let radius = wanted.min(self.style.reach).min(SHARE * clearance.of_node[node]);
        self.radii[node] = radius;
        for (port, pitch) in shared {
            let (mate, outermost) =
                (self.graph.mate(port), f64::from(self.weights[port as usize] - 1) / 2.0);
            let half_width = (radius * libm::sin(pitch * outermost))
                .min(SHARE * clearance.of_segment[port.min(mate) as usize]);
            let spacing = self.spacings[port as usize].min(half_width / outermost);
            (self.spacings[port as usize], self.spacings[mate as usize]) = (spacing, spacing);
        }
    }

    /// The unit vector along a port's dart.
    fn direction(&self, port: u32) -> Coord {
        let along = self.graph.point_at(self.outline, self.graph.mate(port))
            - self.graph.point_at(self.outline, port);
        along / libm::hypot(along.x, along.y)
    }

    /// The angle from a port to the next one counter-clockwise.
    fn gap_after(&self, port: u32) -> f64 {
        let next = self.graph.next_port(port);
        let (a, b) = (self.direction(port), self.direction(next));
        if next == port {
            TAU
        } else {
            libm::atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y).rem_euclid(TAU)
        }
    }
}
