//! Splits a graph wherever one or two vertices separate it.

use super::lists::Lists;
use super::{Graph, Palm, path_search};

/// Each *piece* is a 3-connected graph, a triangle, or some edges between two vertices.
pub(super) struct Pieces {
    /// All pieces, side by side. The edges that were given come first, and keep their numbers. The others come in pairs:
    /// each is a *virtual* edge, as the two pieces that were split apart there see it.
    pub(super) graph: Graph,
    /// For each vertex of `graph`, its piece and the vertex that it is a copy of.
    pub(super) copies: Vec<VertexCopy>,
    pub(super) count: usize,
    /// For each vertex that was given, its newest copy.
    newest: Vec<Option<usize>>,
}

#[derive(Clone, Copy)]
pub(super) struct VertexCopy {
    pub(super) piece: usize,
    pub(super) of: usize,
}

/// A block, with its own numbers for its vertices and edges.
#[derive(Default)]
struct Block {
    graph: Graph,
    /// The given number of each vertex.
    vertices: Vec<usize>,
    /// For each edge, the one among the pieces that it will become next.
    edges: Vec<usize>,
}

impl Pieces {
    pub(super) fn new(graph: &Graph) -> Self {
        let mut pieces = Self {
            graph: Graph { vertex_count: 0, ends: vec![0; graph.ends.len()] },
            copies: Vec::with_capacity(2 * graph.vertex_count),
            count: 0,
            newest: vec![None; graph.vertex_count],
        };
        let palm = Palm::new(graph);
        let blocks = palm.blocks();
        let ends = |edge: usize| {
            let (tail, head) = (palm.tail(2 * edge), palm.head(2 * edge));
            [tail.min(head), tail.max(head)]
        };
        let mut members = Lists::new(blocks.len(), graph.edge_count());
        (0..graph.edge_count()).for_each(|edge| members.push_front(blocks[ends(edge)[1]], edge));
        let (mut edges, mut numbers) = (Vec::new(), vec![None; graph.vertex_count]);
        for block in 0..blocks.len() {
            edges.clear();
            edges.extend(members.items(block));
            edges.sort_unstable_by_key(|&edge| ends(edge));
            let bundles = edges.chunk_by(|&a, &b| ends(a) == ends(b));
            let with_ends = |&edge: &usize| (edge, graph.edge(edge));
            match bundles.clone().count() {
                0 => {}
                1 => pieces.add(edges.iter().map(with_ends)),
                _ => {
                    let mut block = Block::default();
                    for bundle in bundles {
                        let (mut edge, ends) = with_ends(&bundle[0]);
                        if bundle.len() > 1 {
                            edge = pieces.add_virtual_edge();
                            pieces.add(bundle.iter().map(with_ends).chain([(edge, ends)]));
                            edge += 1;
                        }
                        block.add(edge, ends, &mut numbers);
                    }
                    block.vertices.iter().for_each(|&vertex| numbers[vertex] = None);
                    pieces.split(block);
                }
            }
        }
        pieces
    }

    fn split(&mut self, Block { mut graph, vertices, mut edges }: Block) {
        path_search::split(&mut graph, |graph, piece| {
            edges.resize_with(graph.edge_count(), || self.add_virtual_edge());
            let given_ends = |edge: usize| graph.edge(edge).map(|end| vertices[end]);
            self.add(piece.iter().map(|&edge| (edges[edge], given_ends(edge))));
            piece.iter().for_each(|&edge| edges[edge] += 1);
        });
    }

    /// Returns the first of the pair.
    fn add_virtual_edge(&mut self) -> usize {
        self.graph.ends.extend([0; 4]);
        self.graph.edge_count() - 2
    }

    /// Adds a piece of these edges, each with the given vertices that it joins.
    fn add(&mut self, edges: impl Iterator<Item = (usize, [usize; 2])>) {
        let first = self.graph.vertex_count;
        for (edge, ends) in edges {
            for (side, of) in ends.into_iter().enumerate() {
                let copy = self.newest[of].filter(|&copy| copy >= first).unwrap_or_else(|| {
                    self.copies.push(VertexCopy { piece: self.count, of });
                    self.graph.add_vertices(1)
                });
                (self.newest[of], self.graph.ends[2 * edge + side]) = (Some(copy), copy);
            }
        }
        self.count += 1;
    }
}

impl Block {
    /// `numbers` has the block's number for each given vertex so far.
    fn add(&mut self, edge: usize, ends: [usize; 2], numbers: &mut [Option<usize>]) {
        self.edges.push(edge);
        for end in ends {
            let number = *numbers[end].get_or_insert_with(|| {
                self.vertices.push(end);
                self.graph.add_vertices(1)
            });
            self.graph.ends.push(number);
        }
    }
}
