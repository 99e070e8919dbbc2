//! How far each node and segment is from whatever it does not touch.

use crate::filter::boxes::{Bounds, BoxTree};
use crate::filter::distance;
use crate::input::Outline;
use crate::sweep::Arrangement;

/// The share of its clearance that a disc, a strip or a move may take. Two of them then never meet.
pub(super) const SHARE: f64 = 0.4;

/// If this runs out some clearances are too large, which the caller's exact check then finds.
const BUDGET: usize = 2_000_000;
const BUDGET_PER_SEGMENT: usize = 64;

pub(super) struct Clearance {
    pub(super) of_node: Vec<f64>,
    /// For each forward port.
    pub(super) of_segment: Vec<f64>,
}

impl Clearance {
    /// Measures round the contacts only, and no farther than `horizon`.
    pub(super) fn new(outline: &Outline, graph: &Arrangement, horizon: f64) -> Self {
        let point = |node: usize| outline.points[graph.nodes[node].vertex as usize];
        let mut of_node = vec![horizon; graph.nodes.len()];
        // The segments by their nodes, then each node without one as a segment of no length.
        let mut segments: Vec<_> = graph
            .forward_ports()
            .map(|port| [port, graph.mate(port)].map(|port| graph.node_number(port)))
            .collect();
        for &[a, b] in &segments {
            let length = distance(point(a), [point(b); 2]);
            (of_node[a], of_node[b]) = (of_node[a].min(length), of_node[b].min(length));
        }
        segments.extend(
            (0..graph.nodes.len())
                .filter(|&node| graph.ports_of(node).is_empty())
                .map(|node| [node; 2]),
        );

        let mut tree = BoxTree::default();
        for (number, ends) in segments.iter().enumerate() {
            let contacts = ends.iter().filter(|&&node| graph.nodes[node].is_contact);
            let margin = contacts.map(|&node| of_node[node]).fold(0.0, f64::max);
            tree.add(number, Bounds::around(ends.map(point), margin, outline.points[0]));
        }
        let mut of_each = vec![horizon; segments.len()];
        let _ = tree.find_pairs(BUDGET + BUDGET_PER_SEGMENT * segments.len(), |a, b| {
            let (a, b) = (a.item(), b.item());
            for (this, other) in [(a, b), (b, a)] {
                for node in
                    segments[this].into_iter().filter(|node| !segments[other].contains(node))
                {
                    let apart = distance(point(node), segments[other].map(point));
                    (of_node[node], of_each[other]) =
                        (of_node[node].min(apart), of_each[other].min(apart));
                }
            }
            Ok(())
        });
        let mut of_segment = vec![0.0; graph.ports.len()];
        graph
            .forward_ports()
            .zip(of_each)
            .for_each(|(port, clearance)| of_segment[port as usize] = clearance);
        Self { of_node, of_segment }
    }
}
