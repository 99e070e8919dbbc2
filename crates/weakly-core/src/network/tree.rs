//! The rotations that a vertex can have, as a tree whose leaves are its halves.
//!
//! Cut the vertex open, so that each of its edges ends at a leaf. Of the blocks and cut vertices of what results, keep those
//! at which ways to the leaves part. The ways round a cut vertex can have any order, and those round a block only one or
//! its mirror image.

use super::explore::Component;
use super::instance::Instance;
use super::planar::{self, Palm};

/// Its items are the leaves, numbered as the vertex's halves are listed, and then the nodes. It hangs from leaf 0.
pub(super) struct Tree {
    leaf_count: usize,
    items: Vec<Item>,
}

#[derive(Clone, Copy)]
struct Item {
    kind: Kind,
    parent: usize,
    /// Any leaf below it.
    leaf: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Leaf,
    /// A cut vertex, by its number in the component.
    Free(usize),
    /// A block.
    Rigid,
}

/// What is known to hang from a block or a vertex.
#[derive(Clone, Copy)]
enum Below {
    Nothing,
    One(usize),
    /// Several items, under this node of its own.
    Several(usize),
}

/// A node with its children in order. Its parent comes before them, and is leaf 0 for the top node.
pub(super) struct Node<'a> {
    pub(super) item: usize,
    pub(super) parent: usize,
    pub(super) kind: Kind,
    pub(super) children: &'a [usize],
}

impl Tree {
    /// `component` must be cut open at a vertex of degree `leaf_count`, and still be connected.
    pub(super) fn new(component: &Component, leaf_count: usize) -> Self {
        let leaves = (0..leaf_count).map(|leaf| Item { kind: Kind::Leaf, parent: 0, leaf });
        let mut tree = Self { leaf_count, items: Vec::with_capacity(2 * leaf_count) };
        tree.items.extend(leaves);
        let palm = Palm::new(&component.graph);
        let blocks = palm.blocks();
        let (mut at_vertex, mut at_block) =
            (vec![Below::Nothing; blocks.len()], vec![Below::Nothing; blocks.len()]);
        for (vertex, &block) in blocks.iter().enumerate().rev() {
            let Some(parent) = palm.parent(vertex) else { continue };
            let given = palm.vertices[vertex].given;
            let below = if given < leaf_count { Below::One(given) } else { at_vertex[vertex] };
            tree.hang(below, &mut at_block[block], Kind::Rigid);
            if block == vertex {
                tree.hang(
                    at_block[block],
                    &mut at_vertex[parent],
                    Kind::Free(palm.vertices[parent].given),
                );
            }
        }
        tree
    }

    fn hang(&mut self, child: Below, from: &mut Below, kind: Kind) {
        let (Below::One(child) | Below::Several(child)) = child else { return };
        let node = match *from {
            Below::Nothing => return *from = Below::One(child),
            Below::One(first) => {
                self.items[first].parent = self.items.len();
                self.items.push(Item { kind, parent: 0, leaf: self.items[first].leaf });
                self.items.len() - 1
            }
            Below::Several(node) => node,
        };
        (self.items[child].parent, *from) = (node, Below::Several(node));
    }

    pub(super) fn node_count(&self) -> usize {
        self.items.len() - self.leaf_count
    }

    /// The cut vertex that is the whole tree, if one is.
    pub(super) fn pole(&self) -> Option<usize> {
        match self.items[self.leaf_count..] {
            [Item { kind: Kind::Free(vertex), .. }] => Some(vertex),
            _ => None,
        }
    }

    /// The children of all nodes, for [`Self::nodes`]. `None` if the component turns out not to be planar.
    pub(super) fn arrange(&self, instance: &Instance, component: Component) -> Option<Vec<usize>> {
        let parent = |item: &usize| self.items[*item].parent;
        let mut children: Vec<_> = (0..self.items.len()).filter(|item| parent(item) != 0).collect();
        children.sort_unstable_by_key(parent);
        // With two children, either order is the other's mirror image.
        let needs_order = |family: &[usize]| {
            family.len() > 2 && self.items[parent(&family[0])].kind == Kind::Rigid
        };
        if children.chunk_by(|a, b| parent(a) == parent(b)).any(needs_order) {
            let ranks = self.ranks_in_a_drawing(instance, component)?;
            children.sort_unstable_by_key(|item| (parent(item), ranks[self.items[*item].leaf]));
        }
        Some(children)
    }

    pub(super) fn nodes<'a>(&self, children: &'a [usize]) -> impl Iterator<Item = Node<'a>> {
        children.chunk_by(|&a, &b| self.items[a].parent == self.items[b].parent).map(|children| {
            let item = self.items[children[0]].parent;
            let Item { kind, parent, .. } = self.items[item];
            Node { item, parent, kind, children }
        })
    }

    /// Closes the vertex again and draws the component. Returns how far round from leaf 0 each leaf is.
    fn ranks_in_a_drawing(&self, instance: &Instance, component: Component) -> Option<Vec<usize>> {
        let Component { mut graph, sources } = component;
        let first = graph.ends.iter().position(|&end| end == 0)?;
        graph.ends.iter_mut().filter(|end| **end < self.leaf_count).for_each(|end| *end = 0);
        let mut ranks = vec![0; self.leaf_count];
        for (rank, half) in
            planar::draw(&graph)?.ring(first).filter_map(|half| sources[half]).enumerate()
        {
            ranks[instance.position_of(half as usize)] = rank;
        }
        Some(ranks)
    }
}
