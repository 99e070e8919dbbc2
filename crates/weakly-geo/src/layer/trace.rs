//! From the owners of faces to each feature's polygons. Neighbours get the same vertices, as they are traced on one graph.

use super::overlay::Overlay;
use crate::Error;
use crate::exact::lies_on;
use crate::noding::{Tag, may_be_cut_of};
use crate::region::{Region, Rings};
use crate::repair::Polygons;
use crate::sweep::NONE;

/// What a node is to the borders through it.
#[derive(Clone, Copy, Default)]
struct Role {
    /// Only one border passes, and neither of its two owners has a vertex here.
    is_idle: bool,
    /// Some feature has a vertex here.
    is_vertex: bool,
}

/// Calls `found` with the polygons of each feature that owns a face, in the order of the features.
///
/// A vertex that nobody needs goes if the border runs exactly straight through it. If it `restores_edges`, so do rounded cuts
/// between two input vertices, which may make edges cross.
pub(super) fn trace(
    overlay: &Overlay,
    owners: &[u32],
    restores_edges: bool,
    mut found: impl FnMut(usize, &Polygons) -> Result<(), Error>,
) -> Result<(), Error> {
    let _span = tracing::debug_span!("trace").entered();
    let (graph, noded) = (&overlay.graph, &overlay.noded);
    let owner = |dart: u32| owners[overlay.face(dart)];
    let rings = Rings::new(graph, &Region::of_owners(graph, |port| owner(port as u32), NONE));
    let mut polygons = rings.polygons(|darts| darts);
    polygons.sort_by_key(|(shell, _)| owner(shell[0]));
    let roles = roles(overlay, owner);
    // For each node, a feature that comes there and its tag. A feature's own are put in before it is traced.
    let mut tags: Vec<_> =
        graph.nodes.iter().map(|node| (NONE, noded.rings.tags[node.vertex as usize])).collect();
    let (mut own, mut features, mut kept) =
        (Polygons::default(), noded.features().peekable(), Vec::new());
    for polygons in polygons.chunk_by(|a, b| owner(a.0[0]) == owner(b.0[0])) {
        let feature = owner(polygons[0].0[0]);
        while let Some((number, curves)) =
            features.next_if(|&(number, _)| number <= feature as usize)
        {
            let spans =
                noded.rings.outline.curves[curves].iter().filter(|_| number == feature as usize);
            for point in spans.flat_map(|span| span.edges()) {
                let (known, tag) = (
                    &mut tags[graph.node_number(graph.edge_ports[point][0])],
                    noded.rings.tags[point],
                );
                if known.0 != feature || tag.origin < known.1.origin {
                    *known = (feature, tag);
                }
            }
        }
        own.rings.clear();
        own.shells.clear();
        for (shell, holes) in polygons {
            let number = own.shells.len();
            for darts in [shell].into_iter().chain(holes) {
                keep_needed(overlay, &roles, darts, restores_edges, &mut kept);
                let vertex = |&dart: &u32| -> (_, Tag) {
                    (overlay.edge(dart)[0], tags[graph.node_number(dart)].1)
                };
                own.rings.add(kept.iter().chain(kept.first()).map(vertex))?;
                own.shells.push(Some(number));
            }
        }
        found(feature as usize, &own)?;
    }
    Ok(())
}

fn roles(overlay: &Overlay, owner: impl Fn(u32) -> u32) -> Vec<Role> {
    let (graph, noded) = (&overlay.graph, &overlay.noded);
    let borders =
        |node: usize| graph.ports_of(node).filter(|&port| owner(port) != owner(graph.mate(port)));
    let role = |node| Role { is_idle: borders(node).count() == 2, is_vertex: false };
    let mut roles: Vec<_> = (0..graph.nodes.len()).map(role).collect();
    for (span, &feature) in noded.rings.outline.curves.iter().zip(&noded.owners) {
        for point in span.edges().filter(|&point| noded.rings.tags[point].origin.is_vertex()) {
            let node = graph.node_number(graph.edge_ports[point][0]);
            let is_idle = roles[node].is_idle && borders(node).all(|port| owner(port) != feature);
            roles[node] = Role { is_idle, is_vertex: true };
        }
    }
    roles
}

/// Lists the darts of a ring that start at a vertex which stays. The choice is the same from either side of a border.
fn keep_needed(
    overlay: &Overlay,
    roles: &[Role],
    darts: &[u32],
    restores_edges: bool,
    kept: &mut Vec<u32>,
) {
    let count = darts.len();
    let (role, point) = (
        |place: usize| roles[overlay.graph.node_number(darts[place % count])],
        |place: usize| overlay.edge(darts[place % count])[0],
    );
    let needed = || (0..count).filter(|&place| !role(place).is_idle);
    let first = needed().next();
    let starts = needed().chain(first.is_none().then_some(0));
    kept.clear();
    for (from, to) in starts.zip(needed().skip(1).chain([first.unwrap_or(0) + count])) {
        let edge = [point(from), point(to)];
        let is_on_edge = |place| !role(place).is_vertex && may_be_cut_of(point(place), edge);
        let may_restore =
            restores_edges && role(from).is_vertex && role(to).is_vertex && edge[0] != edge[1];
        let end = if may_restore && (from + 1..to).all(is_on_edge) { from + 1 } else { to };
        let turns = |&place: &usize| {
            !role(place).is_idle
                || !lies_on(point(place), [point(place + count - 1), point(place + 1)])
        };
        kept.extend((from..end).filter(turns).map(|place| darts[place % count]));
    }
}
