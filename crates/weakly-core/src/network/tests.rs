//! The work, counted.

use weakly_testkit::networks::{corridor, hub};

use super::{Explorer, build, reduce, solve_within};
use crate::trace::Trace;
use crate::{Dart, Error, RotationSystem, Walk};

/// The test kit is linked to another copy of this crate, so its types must be made again.
macro_rules! converted {
    ($network:expr) => {{
        let (graph, walks) = $network;
        let dart = |&dart: &usize| Dart::new(dart / 2, dart % 2 == 0);
        let rotations = graph.rotations.iter().map(|darts| darts.iter().map(dart));
        let walks = walks
            .iter()
            .map(|walk| Walk::open(walk.darts().iter().map(dart)).with_joins(walk.joins()));
        (RotationSystem::from_rotations(rotations).unwrap(), walks.collect::<Vec<_>>())
    }};
}

/// The halves that are looked at, and those that are made, for each step.
fn cost_per_step(length: usize, width: usize) -> (u64, usize) {
    let (graph, walks) = converted!(corridor(length, width));
    let Trace { input, junctions, .. } = Trace::new(&graph, &walks).unwrap();
    let (mut instance, _) = build::instance(&input, &junctions.unwrap());
    let mut explorer = Explorer::default();
    assert!(reduce::remove_pipes(&mut instance, &mut explorer, u64::MAX).is_ok());
    (explorer.visits / input.steps.len() as u64, instance.half_count() / input.steps.len())
}

#[test]
fn the_work_for_a_step_follows_the_lanes_and_not_the_length() {
    for (length, width) in [(200, 12), (2000, 12), (200, 48), (200, 192)] {
        let (visits, halves) = cost_per_step(length, width);
        assert!(visits <= 8 * width as u64 && halves <= 16, "{length} {width}: {visits} {halves}");
    }
}

#[test]
fn work_past_the_limit_is_refused() {
    let (graph, walks) = converted!(hub(100));
    let Trace { input, junctions, .. } = Trace::new(&graph, &walks).unwrap();
    let solve = |limit| {
        solve_within(limit, &input, junctions.as_ref().unwrap(), false)
            .map(|outcome| outcome.is_ok())
    };
    assert!(matches!(solve(10_000), Err(Error::TooMuchWork { limit: 10_000, .. })));
    assert_eq!(solve(1_000_000), Ok(true));
}
