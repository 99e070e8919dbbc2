//! One graph that must be drawn in the plane, and what ties the rotations of its vertices together.

use std::ops::Range;

use super::planar::Rotations;
use crate::engine::End;

/// The cell of the wheels that stand for nodes, which never flips.
pub(super) const FIXED: u32 = 0;

/// Edge `e` has the halves `2e` and `2e + 1`. No edge is a loop.
#[derive(Default)]
pub(super) struct Instance {
    pub(super) vertices: Vec<Vertex>,
    /// For each half, its vertex and its position in that vertex's list.
    seats: Vec<(u32, u32)>,
    /// Every list of halves that a vertex has had. None is ever changed, so the journal can refer to them.
    lists: Vec<u32>,
    /// For each degree, one end of each pipe. It may also hold vertices that have lost theirs.
    pipes: Vec<Vec<u32>>,
    /// How many cells there are besides [`FIXED`].
    pub(super) cell_count: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) halves: List,
    pub(super) role: Role,
    /// An end of the segment that it comes from.
    pub(super) origin: End,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// It may have any rotation.
    Free,
    /// Its halves match those of `other` position by position, and must turn the same way, or the other if `mirrored`.
    Pipe { other: u32, mirrored: bool },
    /// Its halves turn as they are listed, or the other way if either it is `mirrored` or its cell flips.
    Wheel { cell: u32, mirrored: bool },
    /// Other vertices have taken its halves.
    Replaced,
}

/// Where a list of halves is kept.
#[derive(Clone, Copy)]
pub(super) struct List {
    start: u32,
    len: u32,
}

impl List {
    pub(super) fn len(self) -> usize {
        self.len as usize
    }

    fn range(self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

/// A pipe that has been taken out, to be replaced by something simpler.
#[derive(Clone, Copy)]
pub(super) struct Pipe {
    pub(super) ends: [usize; 2],
    pub(super) lists: [List; 2],
    pub(super) mirrored: bool,
}

impl Pipe {
    pub(super) fn degree(self) -> usize {
        self.lists[0].len()
    }

    pub(super) fn reversed(mut self) -> Self {
        self.ends.reverse();
        self.lists.reverse();
        self
    }
}

impl Instance {
    pub(super) fn half_count(&self) -> usize {
        self.seats.len()
    }

    /// Returns the first half of the new edges, each half of which must then be given to a vertex.
    pub(super) fn add_edges(&mut self, count: usize) -> usize {
        self.seats.resize(self.seats.len() + 2 * count, (0, 0));
        self.seats.len() - 2 * count
    }

    /// A free vertex, which takes these halves from any that had them.
    pub(super) fn add_vertex(
        &mut self,
        halves: impl IntoIterator<Item = usize>,
        origin: End,
    ) -> usize {
        let (vertex, start) = (self.vertices.len(), self.lists.len());
        for (position, half) in halves.into_iter().enumerate() {
            self.lists.push(half as u32);
            self.seats[half] = (vertex as u32, position as u32);
        }
        let halves = List { start: start as u32, len: (self.lists.len() - start) as u32 };
        self.vertices.push(Vertex { halves, role: Role::Free, origin });
        vertex
    }

    /// As [`Self::add_vertex`], for halves that are or were those of `old`.
    pub(super) fn add_in_place_of(
        &mut self,
        old: usize,
        halves: impl IntoIterator<Item = usize>,
    ) -> usize {
        self.vertices[old].role = Role::Replaced;
        self.add_vertex(halves, self.vertices[old].origin)
    }

    /// Makes two vertices turn alike. Three halves can turn in only two ways and fewer in one, so those need no pipe.
    pub(super) fn tie(&mut self, [u, v]: [usize; 2], mirrored: bool) {
        match self.vertices[u].halves.len() {
            0..3 => {}
            3 => self.make_wheels([u, v], mirrored),
            degree => {
                self.vertices[u].role = Role::Pipe { other: v as u32, mirrored };
                self.vertices[v].role = Role::Pipe { other: u as u32, mirrored };
                self.pipes.resize_with(self.pipes.len().max(degree + 1), Vec::new);
                self.pipes[degree].push(u as u32);
            }
        }
    }

    /// Makes two vertices the wheels of a new cell.
    pub(super) fn make_wheels(&mut self, [u, v]: [usize; 2], mirrored: bool) {
        self.cell_count += 1;
        self.vertices[u].role = Role::Wheel { cell: self.cell_count, mirrored: false };
        self.vertices[v].role = Role::Wheel { cell: self.cell_count, mirrored };
    }

    pub(super) fn take_widest_pipe(&mut self) -> Option<Pipe> {
        loop {
            match self.pipes.last_mut()?.pop().map(|end| self.take_pipe_at(end as usize)) {
                None => drop(self.pipes.pop()),
                Some(None) => {}
                Some(pipe) => return pipe,
            }
        }
    }

    /// Both its ends become free.
    pub(super) fn take_pipe_at(&mut self, vertex: usize) -> Option<Pipe> {
        let Role::Pipe { other, mirrored } = self.vertices[vertex].role else { return None };
        let ends = [vertex, other as usize];
        ends.iter().for_each(|&end| self.vertices[end].role = Role::Free);
        Some(Pipe { ends, lists: ends.map(|end| self.vertices[end].halves), mirrored })
    }

    pub(super) fn vertex_of(&self, half: usize) -> usize {
        self.seats[half].0 as usize
    }

    pub(super) fn position_of(&self, half: usize) -> usize {
        self.seats[half].1 as usize
    }

    pub(super) fn half_at(&self, list: List, position: usize) -> usize {
        self.lists[list.range()][position] as usize
    }

    pub(super) fn halves_in(&self, list: List) -> impl Iterator<Item = usize> {
        self.lists[list.range()].iter().map(|&half| half as usize)
    }

    pub(super) fn halves_of(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.halves_in(self.vertices[vertex].halves)
    }

    /// Gives the halves of `list` the rotation that these positions have.
    pub(super) fn turn(
        &self,
        list: List,
        positions: &[usize],
        mirrored: bool,
        rotations: &mut Rotations,
    ) {
        rotations.set(positions.iter().map(|&position| self.half_at(list, position)), mirrored);
    }
}
