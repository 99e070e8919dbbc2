//! The instance for a network: a component for each node, and a pipe for each segment.
//!
//! ```text
//!              port
//!            /  |   \                 The node is a fixed wheel, with a spoke to each port.
//!     junction  |    \ pass           A pass is an edge from one port to another.
//!        |  \  wheel  |               A junction, the tip of a spur and a loose end are vertices.
//!        |   \ /   \  |
//!        '-- port   port -- loose end
//! ```

use super::Junctions;
use super::instance::{FIXED, Instance, Role};
use super::planar::Rotations;
use crate::engine::{End, Input};

/// How to read the order of each segment's steps off a drawing.
pub(super) struct Ports {
    /// The vertex of segment end 0, which the others follow. Its halves are the spoke, and then one for each step.
    first: usize,
    segment_count: usize,
    /// The steps of all segments, in that order.
    steps: Vec<u32>,
}

pub(super) fn instance(input: &Input, junctions: &Junctions) -> (Instance, Ports) {
    let mut instance = Instance::default();
    let halves = add_corners(&mut instance, input, junctions);
    let spokes = add_wheels(&mut instance, input);
    let segment_of = |step: &u32| input.steps[*step as usize].segment().index();
    let mut steps: Vec<u32> = (0..input.steps.len() as u32).collect();
    steps.sort_by_key(segment_of);
    let first = instance.vertices.len();
    for (segment, steps) in steps.chunk_by(|a, b| segment_of(a) == segment_of(b)).enumerate() {
        let ports = [0, 1].map(|side| {
            let end = 2 * segment + side;
            let lanes = steps.iter().map(|&step| halves[step as usize][side] as usize);
            instance.add_vertex(
                [spokes[end] as usize].into_iter().chain(lanes),
                End::from_index(end as u32),
            )
        });
        instance.tie(ports, !input.twisted[segment]);
    }
    (instance, Ports { first, segment_count: input.twisted.len(), steps })
}

/// Returns the half that each step has at either end of its segment.
fn add_corners(instance: &mut Instance, input: &Input, junctions: &Junctions) -> Vec<[u32; 2]> {
    let mut halves = vec![[0; 2]; input.steps.len()];
    // A strand end is a step with an end of its segment.
    let leaving = |step: usize| (step, input.steps[step]);
    let arriving = |step: usize| (step, input.steps[step].opposite());
    let mut connect = |ends: &[(usize, End)]| {
        let is_pass = matches!(ends, [(_, a), (_, b)] if a != b);
        let first = instance.add_edges(if is_pass { 1 } else { ends.len() });
        for (index, &(step, end)) in ends.iter().enumerate() {
            halves[step][end.side()] = (first + if is_pass { index } else { 2 * index }) as u32;
        }
        if !is_pass {
            instance.add_vertex((0..ends.len()).map(|index| first + 2 * index + 1), ends[0].1);
        }
    };
    let mut joined = vec![Vec::new(); junctions.count()];
    for (walk, &(_, closed)) in input.walk_ends.iter().enumerate() {
        let steps = input.steps_of(walk);
        let Some(last) = steps.clone().last() else { continue };
        (steps.start..last).for_each(|step| connect(&[arriving(step), leaving(step + 1)]));
        let ends = [leaving(steps.start), arriving(last)];
        if closed {
            connect(&ends);
            continue;
        }
        for (end, junction) in ends.into_iter().zip(junctions.of(walk)) {
            match junction {
                Some(junction) => joined[junction].push(end),
                None => connect(&[end]),
            }
        }
    }
    joined.iter().for_each(|ends| connect(ends));
    halves
}

/// Returns the half that the spoke has at each segment end. A node with two ports needs only an edge between them.
fn add_wheels(instance: &mut Instance, input: &Input) -> Vec<u32> {
    let mut spokes = vec![0; input.ports.len()];
    for ports in input.nodes() {
        if let [a, b] = ports {
            let half = instance.add_edges(1) as u32;
            (spokes[a.index()], spokes[b.index()]) = (half, half ^ 1);
            continue;
        }
        let halves = (instance.add_edges(ports.len())..).step_by(2).take(ports.len());
        ports
            .iter()
            .zip(halves.clone())
            .for_each(|(port, half)| spokes[port.index()] = half as u32 ^ 1);
        let wheel = instance.add_vertex(halves, ports[0]);
        if ports.len() > 2 {
            instance.vertices[wheel].role = Role::Wheel { cell: FIXED, mirrored: false };
        }
    }
    spokes
}

impl Ports {
    pub(super) fn vertex(&self, end: End) -> usize {
        self.first + end.index()
    }

    /// For each segment, its steps counter-clockwise round its first end.
    pub(super) fn orders(&self, instance: &Instance, rotations: &Rotations) -> Vec<Vec<u32>> {
        let (mut step_of, mut steps) = (vec![0; instance.half_count()], self.steps.iter());
        let order = |segment: usize| {
            let list = instance.vertices[self.first + 2 * segment].halves;
            instance
                .halves_in(list)
                .skip(1)
                .zip(&mut steps)
                .for_each(|(half, &step)| step_of[half] = step);
            rotations.ring(instance.half_at(list, 0)).skip(1).map(|half| step_of[half]).collect()
        };
        (0..self.segment_count).map(order).collect()
    }
}
