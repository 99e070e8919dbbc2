//! Picks out the edges that touch another, so that the sweep pays only for contact.
//!
//! Most real shapes have none. This is only a shortcut: when boxes overlap too often it gives up after
//! linear work, and the sweep gets every edge.

use std::cmp::Ordering::Equal;

use geo_types::Coord;

use crate::boxes::{BoxTree, Budget, Stopped};
use crate::exact::{estimate_orientation, orientation, precedes};
use crate::outline::{Outline, Span};
use crate::sweep::Crossing;

/// A node of the tree has eight edges. Real outlines need under half of this.
const WORK_PER_NODE: usize = 48;
/// Finding a contact is charged extra, so that shapes full of them go to the sweep early.
const WORK_PER_CONTACT: usize = 8;

/// Buffers for larger shapes are not kept between calls.
pub(crate) const KEPT_VERTICES: usize = 1 << 16;

#[derive(Default)]
pub(crate) struct Suspects {
    tree: BoxTree,
    /// For each point of the outline, whether an edge starts there that may touch another.
    edges: Vec<bool>,
}

impl Suspects {
    /// What `find` found. A large tree is freed too, to leave the memory to the sweep.
    pub(crate) fn take_edges(&mut self) -> Vec<bool> {
        if self.edges.len() > KEPT_VERTICES {
            self.tree = BoxTree::default();
        }
        std::mem::take(&mut self.edges)
    }

    /// Fills `self.edges`, and returns whether any is suspect.
    pub(crate) fn find(&mut self, outline: &Outline) -> Result<bool, Crossing> {
        let Self { tree, edges: suspect } = self;
        suspect.clear();
        suspect.resize(outline.points.len(), false);
        tree.clear();
        let mut any = false;
        for &span in outline.curves.iter().filter(|span| !span.is_point()) {
            tree.add_path(&outline.points[span.first..=span.last], span.first, outline.points[0]);
            any |= mark_spurs(outline, span, suspect);
        }
        let mut crossing = None;
        let budget = Budget { at_first: 64 + outline.points.len() / 4, per_node: WORK_PER_NODE };
        let search = tree.find_pairs(budget, |a, b| {
            let (a, b) = (a.min(b), a.max(b));
            // The sweep will compare two suspects anyway.
            if a + 1 == b || (suspect[a] && suspect[b]) || close_a_ring(outline, a, b) {
                return Ok(0);
            }
            match relate(outline.edge(a), outline.edge(b)) {
                Relation::Apart => Ok(0),
                Relation::MayTouch => {
                    (suspect[a], suspect[b], any) = (true, true, true);
                    Ok(WORK_PER_CONTACT)
                }
                Relation::Cross => {
                    crossing = Some(Crossing([a, b]));
                    Err(Stopped)
                }
            }
        });
        if let Some(crossing) = crossing {
            return Err(crossing);
        }
        if search.is_err() {
            *suspect = all_edges(outline);
        }
        Ok(any || search.is_err())
    }
}

/// For each point of the outline, whether an edge starts there.
pub(crate) fn all_edges(outline: &Outline) -> Vec<bool> {
    let mut edges = vec![true; outline.points.len()];
    outline.curves.iter().for_each(|span| edges[span.last] = false);
    edges
}

fn close_a_ring(outline: &Outline, first: usize, last: usize) -> bool {
    outline.points[first] == outline.points[last + 1] && {
        let span = outline.curves[outline.curves.partition_point(|span| span.last < first)];
        span.closed && span.edges() == (first..last + 1)
    }
}

/// Consecutive edges have a contact only if they overlap.
fn mark_spurs(outline: &Outline, span: Span, suspect: &mut [bool]) -> bool {
    let path = &outline.points[span.first..=span.last];
    let mut any = false;
    let mut test = |a: Coord, b: Coord, c: Coord, edges: [usize; 2]| {
        let (turn, error) = estimate_orientation(a, b, c);
        let onward = (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y);
        let is_surely_none = (turn.abs() > error) | (onward > 0.0);
        if !is_surely_none && precedes(a, b) == precedes(c, b) && orientation(a, b, c) == Equal {
            (suspect[edges[0]], suspect[edges[1]], any) = (true, true, true);
        }
    };
    for (corner, edge) in path.windows(3).zip(span.first..) {
        test(corner[0], corner[1], corner[2], [edge, edge + 1]);
    }
    if span.closed {
        test(path[path.len() - 2], path[0], path[1], [span.last - 1, span.first]);
    }
    any
}

enum Relation {
    Apart,
    MayTouch,
    Cross,
}

fn relate([a, b]: [Coord; 2], [c, d]: [Coord; 2]) -> Relation {
    // Positive when both points are strictly on one side of the line.
    let sides = |from, to, p, q| orientation(from, to, p) as i8 * orientation(from, to, q) as i8;
    let first = sides(a, b, c, d);
    if first > 0 {
        return Relation::Apart;
    }
    match (first, sides(c, d, a, b)) {
        (_, 1) => Relation::Apart,
        (-1, -1) => Relation::Cross,
        _ => Relation::MayTouch,
    }
}
