//! Small inputs never choose the paths for large ones, so these tests force them.

use weakly_testkit::random;
use wkt::TryFromWkt;

use super::*;

use crate::{Curve, Verdict};

/// The report from a sweep of all edges, with or without the treatment of deep bars.
fn forced(shape: &impl Curves, avoid_cuts: bool) -> (Report, u64) {
    let outline = Outline::new(shape).unwrap();
    let mut graph = match sweep::of_selected(&outline, &all_edges(&outline)) {
        Ok(graph) => graph,
        Err(crossing) => return (crossing.report(&outline), 0),
    };
    let Some(contact) = graph.first_contact(&outline) else {
        return (without_contacts(&outline), 0);
    };
    if avoid_cuts {
        bars::avoid_cuts(&outline, &mut graph);
    }
    let cuts = graph.cuts;
    let made = (0..outline.points.len()).map(|edge| graph.darts(edge).skip(1).count() as u64);
    // An edge through an expanded bar takes one more step, which is no cut.
    let (least, most) = made.fold((0, 0), |(least, most), steps| {
        (least + if avoid_cuts && steps == 1 { 0 } else { steps }, most + steps)
    });
    assert!((least..=most).contains(&cuts), "the cuts are counted before they are made");
    (walks::find_failure(&outline, graph).unwrap().unwrap_or(Report::touching(contact)), cuts)
}

#[test]
fn expanding_bars_agrees_with_cutting_and_with_the_oracle() {
    let mut spared = 0;
    for (curves, expected) in (0..1000).flat_map(random::curves) {
        let shape: Vec<_> =
            curves.iter().map(|curve| Curve::new(&curve.points, curve.closed)).collect();
        let [(cut, many), (expanded, fewer)] =
            [false, true].map(|avoid_cuts| forced(&shape, avoid_cuts));
        assert_eq!([cut.verdict(), expanded.verdict()], [expected; 2], "{curves:?}");
        spared += usize::from(fewer < many);
        if expected == Verdict::NotWeaklySimple
            && expanded.fault() != Some(crate::Fault::EdgesCross)
        {
            let place = expanded.place().unwrap();
            let edge = &curves[place.curve].path()[place.edge..][..2];
            assert!(edge.contains(&(place.at.x as i64, place.at.y as i64)), "{curves:?} {place:?}");
        }
    }
    assert!(spared > 3000, "only {spared} cases were spared a cut");
}

#[test]
fn every_path_agrees_on_the_regression_suites() {
    for suite in ["plane", "floats", "deep"] {
        let path = format!("{}/../../testdata/{suite}.tsv", env!("CARGO_MANIFEST_DIR"));
        for line in std::fs::read_to_string(path).unwrap().lines().skip(1) {
            let cells: Vec<_> = line.split('\t').collect();
            let shape = geo_types::Geometry::<f64>::try_from_wkt_str(cells[2]).unwrap();
            let reports = [
                forced(&shape, false).0,
                forced(&shape, true).0,
                check(CutLimit::default(), &shape).unwrap(),
                check(CutLimit::NO_CUTS, &shape).unwrap(),
            ];
            assert_eq!(reports.map(|report| report.verdict().as_str()), [cells[0]; 4], "{line}");
        }
    }
}

#[test]
fn collars_give_the_report_of_the_sweep_or_none() {
    let (rng, mut touching, mut crossing) = (&mut fastrand::Rng::with_seed(1), 0, 0);
    for _ in 0..200_000 {
        // Rings on a lattice of triangles, with a few long steps and then a straight way home.
        let mut ring = || {
            let mut points = vec![[rng.i32(0..3), rng.i32(0..3)]];
            for step in 0..rng.usize(2..10) {
                let [dx, dy] = rng.choice([[1, 0], [1, 1], [0, 1]]).unwrap();
                let length = rng.choice([1, 1, 1, 2, 3]).unwrap() * (2 * rng.i32(0..2) - 1);
                points.push([points[step][0] + dx * length, points[step][1] + dy * length]);
            }
            points
        };
        let rings = [ring(), ring()];
        let shape = &rings[..rng.usize(1..3)];
        let expected = forced(&shape, false).0;
        crossing += usize::from(expected.fault().is_some_and(|it| it != crate::Fault::EdgesCross));
        if let Some(report) =
            collars::judge(&Outline::new(shape).unwrap(), &mut Suspects::default())
        {
            assert_eq!(report, expected, "{shape:?}");
            touching += usize::from(report.place().is_some());
        }
    }
    assert!(touching > 10_000 && crossing > 10_000, "{touching}, {crossing}");
}

#[test]
fn rings_that_bound_faces_are_weakly_simple() {
    let (rng, mut branching, mut refused) = (&mut fastrand::Rng::with_seed(1), 0, 0);
    const STEPS: [[i32; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
    for _ in 0..5000 {
        // Rings that keep a hand on the walls of one maze, with now and then a wrong turn or a second lap.
        let walls: Vec<_> = (0..49).map(|_| rng.u8(..3) > 0).collect();
        let has_wall = |[x, y]: [i32; 2], [dx, dy]: [i32; 2]| {
            let middle = [2 * x + dx, 2 * y + dy];
            middle.iter().all(|value| (0..7).contains(value))
                && walls[(7 * middle[0] + middle[1]) as usize]
        };
        let mut ring = || {
            let (start, hand) = ([rng.i32(0..4), rng.i32(0..4)], rng.choice([1, 3]).unwrap());
            let (mut points, mut at, mut way, mut first) =
                (Vec::new(), start, rng.usize(..4), None);
            loop {
                let slip = usize::from(rng.u8(..40) == 0);
                let mut turns = (1..5).map(|turn| (way + 2 + hand * (turn + slip)) % 4);
                way = turns.find(|&way| has_wall(at, STEPS[way]))?;
                if at == start && first == Some(way) && rng.u8(..10) > 0 || points.len() > 200 {
                    return (at == start).then_some(points);
                }
                first = first.or(Some(way));
                points.push(at);
                at = [at[0] + STEPS[way][0], at[1] + STEPS[way][1]];
            }
        };
        let rings: Vec<_> = [ring(), ring()].into_iter().flatten().collect();
        let outline = Outline::new(&rings).unwrap();
        let mut graph = sweep::of_selected(&outline, &all_edges(&outline)).ok().unwrap();
        let walks = walks::contact_walks(&outline, &mut graph);
        let is_weakly_simple = weakly_core::check(&graph, &walks).unwrap().is_weakly_simple();
        if faces::bound_faces(&graph, &walks) {
            assert!(is_weakly_simple, "{rings:?}");
            branching +=
                usize::from((0..graph.nodes.len()).any(|node| graph.ports_of(node).len() > 2));
        }
        refused += usize::from(!is_weakly_simple);
    }
    assert!(branching > 500 && refused > 500, "{branching}, {refused}");
}

#[test]
fn bars_without_spurs_and_bars_of_crimps_need_almost_no_cuts() {
    for name in ["serpentine-forks", "flat-spiral"] {
        let mut ring = weakly_testkit::families::make(name, 20_000);
        for _ in 0..5 {
            let outline = Outline::new(&ring).unwrap();
            let mut graph = sweep::of_selected(&outline, &all_edges(&outline)).ok().unwrap();
            assert!(
                matches!(Way::choose(CutLimit(Some(10)), &outline, &mut graph), Way::Walks),
                "{name}"
            );
            assert_eq!(walks::find_failure(&outline, graph), Ok(None), "{name}");
            ring.rotate_left(3001);
        }
    }
}
