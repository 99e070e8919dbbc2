//! Searches of one component of the instance, which is where the work goes.

use super::instance::{Instance, Role};
use super::planar::Graph;

/// Remembers what the current search has seen.
#[derive(Default)]
pub(super) struct Explorer {
    /// For each vertex, the last search that saw it, and its number there.
    marks: Vec<(u32, u32)>,
    search: u32,
    /// The vertices that it has seen, in order.
    pub(super) seen: Vec<usize>,
    /// How many halves all searches have looked at.
    pub(super) visits: u64,
}

/// A copy of a component, in which each wheel can turn only as it may.
///
/// ```text
///                       a
///       a               |
///       |             .-o-.        A wheel of more than three halves gets a rim.
///   b --o-- d    b --o--o--o-- d   That is 3-connected, so it has just two drawings.
///       |             '-o-'
///       c               |
///                       c
/// ```
pub(super) struct Component {
    pub(super) graph: Graph,
    /// For each half, the one in the instance whose place it takes in a rotation. Those on a rim have none.
    pub(super) sources: Vec<Option<u32>>,
}

impl Explorer {
    fn begin(&mut self, instance: &Instance) {
        self.marks.resize(instance.vertices.len(), (0, 0));
        self.search += 1;
        self.seen.clear();
    }

    /// The vertex's number in this search. One that is new gets it from `number`.
    fn see(&mut self, vertex: usize, number: impl FnOnce() -> usize) -> usize {
        if self.marks[vertex].0 != self.search {
            self.marks[vertex] = (self.search, number() as u32);
            self.seen.push(vertex);
        }
        self.number_of(vertex)
    }

    /// The number, in the last component, of a vertex or of its centre.
    pub(super) fn number_of(&self, vertex: usize) -> usize {
        self.marks[vertex].1 as usize
    }

    /// For each half of `goal`, the position of the first half of `start` that leads to it without passing either vertex.
    pub(super) fn ways(
        &mut self,
        instance: &Instance,
        start: usize,
        goal: usize,
    ) -> Vec<Option<usize>> {
        self.begin(instance);
        let (mut ways, mut done) = (vec![None; instance.vertices[goal].halves.len()], 0);
        for (way, first) in instance.halves_of(start).enumerate() {
            let mut follow = |explorer: &mut Self, half: usize| {
                explorer.visits += 1;
                match instance.vertex_of(half ^ 1) {
                    vertex if vertex == goal => ways[instance.position_of(half ^ 1)] = Some(way),
                    vertex if vertex == start => {}
                    vertex => _ = explorer.see(vertex, || 0),
                }
            };
            follow(self, first);
            while let Some(&vertex) = self.seen.get(done) {
                instance.halves_of(vertex).for_each(|half| follow(self, half));
                done += 1;
            }
        }
        ways
    }

    /// Copies the component of `start`. With `cut_open`, the half at position `i` of `start` ends at a vertex `i` of its own.
    pub(super) fn component(
        &mut self,
        instance: &Instance,
        start: usize,
        cut_open: bool,
    ) -> Component {
        let degree = |vertex: usize| instance.vertices[vertex].halves.len();
        let has_rim = |vertex: usize| {
            matches!(instance.vertices[vertex].role, Role::Wheel { .. }) && degree(vertex) > 3
        };
        let is_open = |vertex: usize| cut_open && vertex == start;
        let size = |vertex: usize| match has_rim(vertex) {
            true => 1 + degree(vertex),
            false if is_open(vertex) => degree(vertex),
            false => 1,
        };
        self.begin(instance);
        let mut graph = Graph { vertex_count: 0, ends: Vec::with_capacity(128) };
        let (mut sources, mut done) = (Vec::with_capacity(128), 0);
        self.see(start, || graph.add_vertices(size(start)));
        while let Some(&vertex) = self.seen.get(done) {
            for (position, half) in instance.halves_of(vertex).enumerate() {
                let far = instance.vertex_of(half ^ 1);
                self.see(far, || graph.add_vertices(size(far)));
                for half in [half, half ^ 1].into_iter().filter(|_| half.is_multiple_of(2)) {
                    let (vertex, position) = (instance.vertex_of(half), instance.position_of(half));
                    let (offset, source) = match has_rim(vertex) {
                        true => (1 + position, None),
                        false => (if is_open(vertex) { position } else { 0 }, Some(half as u32)),
                    };
                    graph.ends.push(self.number_of(vertex) + offset);
                    sources.push(source);
                }
                if has_rim(vertex) {
                    let centre = self.number_of(vertex);
                    let [here, next] =
                        [position, (position + 1) % degree(vertex)].map(|at| centre + 1 + at);
                    graph.ends.extend([centre, here, here, next]);
                    sources.extend([Some(half as u32), None, None, None]);
                }
            }
            done += 1;
        }
        self.visits += graph.ends.len() as u64;
        Component { graph, sources }
    }
}
