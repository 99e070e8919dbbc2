//! The verdict by the core, on the walks from contact to contact. A run of edges that touches nothing becomes one segment.

use weakly_core::{Embedding, Walk};

use super::faces;
use crate::input::{Outline, Span};
use crate::shortcuts::Shortcut;
use crate::sweep::{Arrangement, NONE, Node};
use crate::{Error, Report};

/// The report on curves that are not weakly simple.
pub(super) fn find_failure(
    outline: &Outline,
    mut graph: Arrangement,
) -> Result<Option<Report>, Error> {
    let walks = contact_walks(outline, &mut graph);
    graph.edge_ports = Vec::new();
    // Once bars are nodes, the ports are no longer in order.
    if Shortcut::Faces.is_on() && graph.ranks.is_empty() && faces::bound_faces(&graph, &walks) {
        return Ok(None);
    }
    let report = weakly_core::check(&graph, &walks).map_err(Error::from_core)?;
    if report.is_weakly_simple() {
        return Ok(None);
    }
    Ok(Some(report.map_place(|place| {
        let dart = walks[place.curve].darts()[place.edge];
        let port = if graph.tail(dart) == Some(place.at) { dart } else { graph.mate(dart) };
        // The port's own node, which is more exact than an expanded bar that has taken it over.
        let node = graph.nodes.partition_point(|node| node.first_port <= port) - 1;
        outline.place_of(graph.nodes[node].vertex as usize)
    })))
}

/// The walks of the curves that have a contact. The graph's segments are rejoined to match.
pub(super) fn contact_walks(outline: &Outline, graph: &mut Arrangement) -> Vec<Walk<u32>> {
    outline.curves.iter().filter_map(|&span| contact_walk(span, graph)).collect()
}

fn contact_walk(span: Span, graph: &mut Arrangement) -> Option<Walk<u32>> {
    let mut darts = Vec::new();
    // The curve's arrival at its first contact if it starts elsewhere, and the port by which it left the last.
    let (mut first_arrival, mut departure) = (None, None);
    for edge in span.edges() {
        let [mut dart, end] = graph.edge_ports[edge];
        while dart != NONE {
            let arrival = graph.mate(dart);
            if graph.node_at(dart).is_contact {
                departure = Some(dart);
                darts.push(dart);
            }
            if graph.node_at(arrival).is_contact {
                // A segment that ends at no contact has one strand, so no other walk sees this change.
                match departure.take() {
                    Some(departure) => graph.join(departure, arrival),
                    None => first_arrival = Some(arrival),
                }
            }
            dart = if arrival == end { NONE } else { graph.across(arrival) };
        }
    }
    if let (true, Some(departure), Some(arrival)) = (span.closed, departure, first_arrival) {
        graph.join(departure, arrival);
    } else {
        if let Some(arrival) = first_arrival {
            darts.insert(0, add_leaf(graph, arrival));
        }
        if let Some(departure) = departure {
            add_leaf(graph, departure);
        }
    }
    (!darts.is_empty()).then(|| Walk::new(darts, span.closed))
}

/// A node for the loose end of an open curve. No fault can show there, so it borrows its mate's vertex.
fn add_leaf(graph: &mut Arrangement, mate: u32) -> u32 {
    let (vertex, port) = (graph.node_at(mate).vertex, graph.add_port(mate, 1));
    graph.nodes.push(Node { vertex, first_port: port, through: [NONE; 2], is_contact: false });
    port
}
