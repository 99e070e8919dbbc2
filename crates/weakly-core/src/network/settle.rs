//! Draws an instance without pipes. Each 3-connected piece has two drawings, and the cells tie those choices together.

use petgraph::unionfind::UnionFind;

use super::Failure;
use super::explore::{Component, Explorer};
use super::instance::{FIXED, Instance, Role};
use super::planar::{Drawings, Rotations};

/// A component whose pieces may yet have to flip.
struct Undecided {
    drawings: Drawings,
    sources: Vec<Option<u32>>,
    /// For each piece that holds a wheel, that wheel's cell, and whether just one of the two flips.
    leaders: Vec<Option<(u32, bool)>>,
}

/// The rotations are those of a drawing only if `wants_drawing` is set.
pub(super) fn settle(
    instance: &Instance,
    explorer: &mut Explorer,
    wants_drawing: bool,
) -> Result<Rotations, Failure> {
    let (mut rotations, mut cells) = (Rotations::new(instance.half_count()), Cells::new(instance));
    let (mut is_drawn, mut undecided) = (vec![false; instance.vertices.len()], Vec::new());
    for (start, vertex) in instance.vertices.iter().enumerate() {
        if is_drawn[start] || vertex.role == Role::Replaced {
            continue;
        }
        let Component { graph, sources } = explorer.component(instance, start, false);
        let drawings = Drawings::new(&graph).ok_or(Failure::Crossing(vertex.origin))?;
        transfer(&drawings.glue(|_| false), &sources, &mut rotations);
        let (pieces, mut leaders) = (drawings.forking_pieces(), vec![None; drawings.piece_count()]);
        for &member in &explorer.seen {
            is_drawn[member] = true;
            let vertex = instance.vertices[member];
            if let Role::Wheel { cell, mirrored } = vertex.role
                && let Some(piece) = pieces[explorer.number_of(member)]
            {
                let [first, second] =
                    [0, 1].map(|position| instance.half_at(vertex.halves, position));
                let differs = (rotations.next(first) == second) == mirrored;
                let (leader, leader_differs) = *leaders[piece].get_or_insert((cell, differs));
                if !cells.tie(cell, leader, differs != leader_differs) {
                    return Err(Failure::Crossing(vertex.origin));
                }
            }
        }
        if wants_drawing && leaders.iter().any(Option::is_some) {
            undecided.push(Undecided { drawings, sources, leaders });
        }
    }
    for Undecided { drawings, sources, leaders } in undecided {
        let is_flipped = |piece: usize| {
            leaders[piece].is_some_and(|(cell, differs)| cells.flips(cell) != differs)
        };
        transfer(&drawings.glue(is_flipped), &sources, &mut rotations);
    }
    // A wheel that no piece turns is a cut vertex of degree 3, which is planar either way.
    for vertex in &instance.vertices {
        if let Role::Wheel { cell, mirrored } = vertex.role {
            rotations.set(instance.halves_in(vertex.halves), cells.flips(cell) != mirrored);
        }
    }
    Ok(rotations)
}

fn transfer(drawing: &Rotations, sources: &[Option<u32>], rotations: &mut Rotations) {
    for (half, source) in sources.iter().enumerate() {
        if let Some((source, next)) = source.zip(sources[drawing.next(half)]) {
            rotations.set_next(source as usize, next as usize);
        }
    }
}

/// Sets of claims that stand or fall together. Claim `2c` is that cell `c` stays, and `2c + 1` that it flips.
struct Cells(UnionFind<u32>);

impl Cells {
    fn new(instance: &Instance) -> Self {
        Self(UnionFind::new(2 * (instance.cell_count as usize + 1)))
    }

    /// Makes two cells flip together, or with `differ` just one of them. Returns whether that is still possible.
    fn tie(&mut self, a: u32, b: u32, differ: bool) -> bool {
        self.0.union(2 * a, 2 * b + u32::from(differ));
        self.0.union(2 * a + 1, 2 * b + u32::from(!differ));
        !self.0.equiv(2 * a, 2 * a + 1)
    }

    /// Of two opposite sets, the one with the lower root holds. Mirroring everything then lets the fixed cell stay.
    fn flips(&self, cell: u32) -> bool {
        let flips = |cell: u32| self.0.find(2 * cell + 1) < self.0.find(2 * cell);
        flips(cell) != flips(FIXED)
    }
}
