//! Walks whose ends are joined, by *Synchronized Planarity* (Bläsius, Fink and Rutter). See `docs/networks.md`.
//!
//! 1. `build` makes one graph that must be drawn in the plane, with a *pipe* for each segment.
//! 2. `reduce` removes the pipes, and leaves *wheels* that must flip together.
//! 3. `settle` draws what is left.
//! 4. `journal` undoes step 2, which gives the order of the lanes in each pipe.

mod build;
mod explore;
mod instance;
mod journal;
mod junctions;
mod planar;
mod reduce;
mod settle;
mod suspects;
mod symmetry;
#[cfg(test)]
mod tests;
mod tree;

use explore::Explorer;
pub use junctions::{Chain, Junctions};
pub(crate) use suspects::suspects;

use crate::engine::{self, End, Input, Obstruction};
use crate::{Error, Fault};

/// With this, memory stays within a few gigabytes, and halves are far from filling a `u32`.
const MAX_STEPS: usize = 5_000_000;
/// How many halves the removal of pipes may look at, which takes some seconds,
const MAX_WORK: u64 = 100_000_000;
/// or this many for each step, if that is more.
const MAX_WORK_PER_STEP: u64 = 200;

enum Failure {
    /// There is no drawing, as shows near this segment end.
    Crossing(End),
    /// The work passed its limit at this one.
    TooMuchWork(End),
}

/// For each segment, its steps counter-clockwise round its first end; or nothing, unless `wants_orders` is set.
pub(crate) type Outcome = Result<Vec<Vec<u32>>, Obstruction>;

#[inline(never)] // The JavaScript package leaves it out.
pub(crate) fn solve(
    input: &Input,
    junctions: &Junctions,
    wants_orders: bool,
) -> Result<Outcome, Error> {
    if !junctions.branches() {
        return Ok(solve_chains(input, junctions, wants_orders));
    } else if input.steps.len() > MAX_STEPS {
        return Err(Error::TooLong { limit: MAX_STEPS });
    }
    let limit = MAX_WORK.max(MAX_WORK_PER_STEP * input.steps.len() as u64);
    solve_within(limit, input, junctions, wants_orders)
}

fn solve_within(
    limit: u64,
    input: &Input,
    junctions: &Junctions,
    wants_orders: bool,
) -> Result<Outcome, Error> {
    let explorer = &mut Explorer::default();
    let mut arrange = || {
        let (mut instance, ports) = build::instance(input, junctions);
        let journal = reduce::remove_pipes(&mut instance, explorer, limit)?;
        tracing::trace!(steps = input.steps.len(), pipes = journal.len(), work = explorer.visits);
        let mut rotations = settle::settle(&instance, explorer, wants_orders)?;
        if !wants_orders {
            return Ok(Vec::new());
        }
        journal::replay(journal, &instance, &mut rotations);
        Ok(ports.orders(&instance, &rotations))
    };
    match arrange() {
        Ok(orders) => Ok(Ok(orders)),
        Err(Failure::TooMuchWork(origin)) => {
            let (walk, step) = input.first_step_along(origin);
            Err(Error::TooMuchWork { limit, walk, step })
        }
        Err(Failure::Crossing(origin)) => Ok(Err(match crossed_node(input, junctions, explorer) {
            Some(origin) => Obstruction { fault: Fault::CrossAtVertex, origin },
            None => Obstruction { fault: Fault::CrossAlongOverlap, origin },
        })),
    }
}

/// A port of the first node at which something crosses, whatever order the lanes arrive in.
fn crossed_node(input: &Input, junctions: &Junctions, explorer: &mut Explorer) -> Option<End> {
    let (instance, ports) = build::instance(input, junctions);
    // Two junctions can cross among three ports, but nothing can among two.
    input.nodes().filter(|ends| ends.len() > 2).map(|ends| ends[0]).find(|&end| {
        planar::draw(&explorer.component(&instance, ports.vertex(end), false).graph).is_none()
    })
}

/// Where only two ends meet, the walks are one walk, which the engine judges.
fn solve_chains(input: &Input, junctions: &Junctions, wants_orders: bool) -> Outcome {
    let mut chained = Input { steps: Vec::new(), walk_ends: Vec::new(), ..input.clone() };
    let mut sources = Vec::with_capacity(input.steps.len());
    for Chain { links, closed } in junctions.chains() {
        for &(walk, backward) in &links {
            let first = sources.len();
            sources.extend(input.steps_of(walk));
            if backward {
                sources[first..].reverse();
            }
            let end = |&step: &usize| {
                if backward { input.steps[step].opposite() } else { input.steps[step] }
            };
            chained.steps.extend(sources[first..].iter().map(end));
        }
        chained.walk_ends.push((sources.len() as u32, closed || input.walk_ends[links[0].0].1));
    }
    if !wants_orders {
        return engine::decide(&chained).map(|()| Vec::new());
    }
    let orders = engine::arrange(&chained)?;
    let order = |segment: u32| {
        let steps = orders.steps_along(End::from_index(2 * segment).segment());
        steps.map(|step| sources[step as usize] as u32).collect()
    };
    Ok((0..input.twisted.len() as u32).map(order).collect())
}
