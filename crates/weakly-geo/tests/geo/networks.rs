//! Lines whose ends are joined. Each answer is held against its proof.

use geo_types::Coord;
use weakly_geo::{Checker, Curve, Verdict};

/// A line, and the nets of its ends.
type Line = (Vec<Coord>, [Option<u32>; 2]);

fn curves(lines: &[Line]) -> Vec<Curve<'_>> {
    lines.iter().map(|(points, nets)| Curve::open(points).in_nets(*nets)).collect()
}

/// Up to three edges along a lattice, with forks and repeated vertices.
fn random_line(rng: &mut fastrand::Rng) -> Line {
    let mut points = vec![Coord { x: rng.u8(..4).into(), y: rng.u8(..2).into() }];
    for last in 0..rng.usize(1..4) {
        let Coord { x, y } = points[last];
        points.push(if rng.u8(..3) > 0 {
            Coord { x: rng.u8(..4).into(), y }
        } else {
            Coord { x, y: 1.0 - y }
        });
    }
    (points, [Some(rng.u32(..2)); 2])
}

fn proven_verdict(lines: &[Line]) -> Verdict {
    let (checker, shape) = (Checker::new(), curves(lines));
    let report = checker.check(&shape).unwrap();
    if let Some(place) = report.place() {
        let [a, b] = [0, 1].map(|side| lines[place.curve].0[place.edge + side]);
        let is_between = |a: f64, at: f64, b: f64| (a - at) * (b - at) <= 0.0;
        assert!(is_between(a.x, place.at.x, b.x) && is_between(a.y, place.at.y, b.y), "{lines:?}");
    }
    let witness = checker.witness(&shape).unwrap();
    assert_eq!(witness.is_some(), report.is_weakly_simple(), "{lines:?}");
    let lanes = checker.lanes(&shape, 0.01).unwrap();
    if let Some(witness) = witness {
        checker.verify(&shape, &witness).unwrap();
        let apart: Vec<_> =
            lanes.into_iter().zip(lines).map(|(lane, line)| (lane.0, line.1)).collect();
        assert_eq!(checker.check(&curves(&apart)).unwrap().verdict(), Verdict::Simple, "{lines:?}");
    } else {
        let explanation = checker.explain(&shape).unwrap().unwrap();
        let pieces = explanation.pieces().iter().map(|piece| {
            let (points, nets) = &lines[piece.curve];
            (piece.vertices(points).collect(), piece.joins(points.len() - 1, *nets))
        });
        assert!(explanation.is_minimal());
        assert_eq!(checker.witness(&curves(&pieces.collect::<Vec<_>>())), Ok(None), "{lines:?}");
    }
    report.verdict()
}

#[test]
fn lanes_are_simple_and_explanations_fail() {
    let (rng, mut counts) = (&mut fastrand::Rng::with_seed(1), [0; 3]);
    for _ in 0..200 {
        let mut lines = Vec::new();
        for _ in 0..14 {
            lines.push(random_line(rng));
            let verdict = proven_verdict(&lines);
            counts[verdict as usize] += 1;
            lines.pop_if(|_| verdict == Verdict::NotWeaklySimple);
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn lines_that_never_branch_need_no_cuts() {
    let point = |x: i32| Coord { x: x.into(), y: 0.0 };
    let turns: Vec<_> = (0..40).flat_map(|turn| [point(turn), point(100 - turn)]).collect();
    let spiral: Vec<Line> = turns.windows(2).map(|ends| (ends.to_vec(), [Some(0); 2])).collect();
    let report = Checker::new().with_max_cuts(1).check(&curves(&spiral)).unwrap();
    assert_eq!(report.verdict(), Verdict::WeaklySimple);
}
