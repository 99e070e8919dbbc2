//! The sweep's commonest event: a monotone chain goes on, starts or ends, and nothing else is there.

use std::cmp::Ordering::Less;

use super::status::Slot;
use super::{Crossing, NONE, Node, Sweep};
use crate::exact::orientation;

impl Sweep<'_> {
    /// Makes the node of a vertex that has at most one edge on either side and touches nothing. For any
    /// other it changes nothing and returns `false`.
    #[inline]
    pub(super) fn visit_alone(&mut self, vertex: u32) -> Result<bool, Crossing> {
        let (node, point) = (self.graph.nodes.len() as u32, self.outline.points[vertex as usize]);
        let (arriving, leaving) = match self.rays_at(vertex) {
            [Some(a), Some(b)] if a.far_node < node && node < b.far_node => (Some(a), Some(b)),
            [Some(a), Some(b)] if b.far_node < node && node < a.far_node => (Some(b), Some(a)),
            [Some(only), None] | [None, Some(only)] if only.far_node < node => (Some(only), None),
            [Some(only), None] | [None, Some(only)] => (None, Some(only)),
            _ => return Ok(false),
        };
        let slot = arriving.map(|ray| Slot(self.graph.edge_ports[ray.edge as usize][ray.end()]));
        let below = match slot {
            Some(slot) if self.status[slot].depth > 1 => return Ok(false),
            Some(slot) => self.status.below(slot),
            None => self.status.last_where(|bar| orientation(bar.from, bar.to, point) != Less),
        };
        let above = self.status.above(slot.unwrap_or(below));
        if self.meets(below, node, point) || self.meets(above, node, point) {
            return Ok(false);
        }

        let first_port = self.graph.ports.len() as u32;
        if let Some((ray, slot)) = arriving.zip(slot) {
            self.graph.edge_ports[ray.edge as usize][ray.end()] =
                self.graph.add_port(self.status[slot].port, 1);
        }
        let mut highest = below;
        if let Some(ray) = leaving {
            highest = slot.unwrap_or_else(|| self.status.insert_above(below));
            let bar = &mut self.status[highest];
            bar.reach(point, ray, self.outline.points[ray.far as usize]);
            (bar.port, bar.depth) = (self.graph.add_port(NONE, 1), 1);
            let ports = &mut self.graph.edge_ports[ray.edge as usize];
            (ports[ray.end()], ports[1 - ray.end()]) = (bar.port, highest.0);
            self.check_neighbors(below, highest)?;
        } else {
            self.status.remove_between(below, above);
        }
        self.note_below(below);
        self.graph.nodes.push(Node { vertex, first_port, through: [NONE; 2], is_contact: false });
        self.check_neighbors(highest, above).map(|()| true)
    }
}
