//! Nudge's results are simple by the oracle, and have the input's vertices.

use geo_types::{Coord, LineString, MultiPolygon, wkt};
use weakly_geo::{Checker, Curve, Error, Nudge, Validity, Verdict, WeakSimplicity};
use weakly_testkit::{families, plane, random};

use crate::borrow;

/// The paths after a nudge that must keep its promises. Whether they are simple is left to the caller.
fn nudged(curves: &[plane::Curve], epsilon: f64) -> Result<Vec<LineString>, Error> {
    let (checker, shape) = (Checker::new(), borrow(curves));
    let lines = checker.nudge(&shape, Some(epsilon))?.into_curves();
    let contacts: Vec<_> = checker.contacts(&shape)?.iter().map(|place| place.at).collect();
    assert_eq!(lines.len(), curves.len());
    for (curve, line) in curves.iter().zip(&lines) {
        let mut old: Vec<_> =
            curve.points.iter().map(|&(x, y)| Coord { x: x as f64, y: y as f64 }).collect();
        if curve.closed && old.first() != old.last() {
            old.push(old[0]);
        }
        assert_eq!((line.0.len(), line.is_closed()), (old.len(), curve.closed), "{curves:?}");
        for (from, to) in old.iter().zip(&line.0) {
            let reach = if contacts.contains(from) { epsilon } else { 0.0 };
            assert!((to.x - from.x).hypot(to.y - from.y) <= reach, "{curves:?}");
        }
        let repeats = |path: &[Coord]| path.windows(2).map(|it| it[0] == it[1]).collect::<Vec<_>>();
        assert_eq!(repeats(&line.0), repeats(&old), "{curves:?}");
    }
    Ok(lines)
}

fn is_too_short(curve: &plane::Curve) -> bool {
    let mut path = curve.path();
    path.dedup();
    path.len() < if curve.closed { 4 } else { 2 }
}

#[test]
fn random_weakly_simple_curves_become_simple_with_the_same_vertices() {
    let (mut changed, mut cramped) = (0, 0);
    for (mut curves, expected) in (8000..8200).flat_map(random::curves) {
        // The oracle takes integers. From 16 up, every double is a multiple of 2⁻⁴⁸.
        let points = curves.iter_mut().flat_map(|curve| &mut curve.points);
        points.for_each(|point| *point = (point.0 + 32, point.1 + 32));
        let epsilon = [1e-3, 10.0, 0.1][(changed + cramped) % 3];
        let lines = match (nudged(&curves, epsilon), expected) {
            (Err(Error::NotWeaklySimple { .. }), Verdict::NotWeaklySimple) => continue,
            (Err(Error::TooFewVertices { .. }), Verdict::WeaklySimple) => {
                assert!(curves.iter().any(is_too_short), "{curves:?}");
                continue;
            }
            (Err(Error::NoRoom { .. }), Verdict::WeaklySimple) => {
                cramped += 1;
                continue;
            }
            (Ok(lines), Verdict::Simple | Verdict::WeaklySimple) => lines,
            (outcome, _) => panic!("{outcome:?} from {curves:?}"),
        };
        changed += usize::from(expected == Verdict::WeaklySimple);
        let on_lattice =
            |point: &Coord| ((point.x * 2f64.powi(48)) as i64, (point.y * 2f64.powi(48)) as i64);
        let as_curve = |(line, old): (&LineString, &plane::Curve)| plane::Curve {
            points: line.0.iter().map(on_lattice).collect(),
            closed: old.closed,
        };
        let moved: Vec<_> = lines.iter().zip(&curves).map(as_curve).collect();
        assert_eq!(plane::judge(&moved), Verdict::Simple, "{curves:?}");
    }
    assert!(changed > 1000 && cramped * 200 < changed, "{cramped} of {changed}");
}

#[test]
fn large_families_have_room() {
    for name in ["double-spiral", "squashed-maze", "tree-tour", "hub", "coast-spiked"] {
        let ring = families::make(name, 3000);
        let outcome = Checker::new().nudge(&ring, None).unwrap();
        let moved = &outcome.curves()[0];
        assert_eq!(moved.check_weak_simplicity().unwrap().verdict(), Verdict::Simple, "{name}");
        assert_eq!(moved.0.len(), ring.len() + usize::from(ring.first() != ring.last()));
    }
}

#[test]
fn an_edge_that_is_only_touched_stays_where_it_is() {
    let touching = wkt!(POLYGON((-0. 0.,8. 0.,8. 0.,8. 8.,0. 8.,-0. 0.),(4. 0.,3. 2.,5. 2.,4. 0.)));
    let moved = touching.nudged(0.01).unwrap();
    assert_eq!(format!("{:?}", moved.exterior()), format!("{:?}", touching.exterior()));
    assert!(moved.exterior()[0].x.is_sign_negative() && moved.interiors()[0][0].y > 0.0);
}

#[test]
fn a_large_epsilon_moves_no_ring_past_another() {
    let lobes: MultiPolygon = wkt!(MULTIPOLYGON((
        (0. 0.,4. 4.,8. 0.,8. 8.,4. 4.,0. 8.,0. 0.),
        (3.9 4.,3.8 3.99,3.8 4.01,3.9 4.),
        (4.1 4.,4.2 3.99,4.2 4.01,4.1 4.)
    )));
    for epsilon in [0.5, 3.0, 1e300] {
        assert!(lobes.nudged(epsilon).unwrap().is_ogc_valid().unwrap());
    }
}

#[test]
fn tiny_and_huge_shapes_have_room_too() {
    for scale in [1e-300, 1e300] {
        let spurs = [(0.0, 0.0), (4.0, 0.0), (2.0, 0.0), (7.0, 0.0), (4.0, 0.0), (0.0, 4.0)]
            .map(|(x, y)| (x * scale, y * scale));
        assert!(Checker::new().nudge(&spurs, None).unwrap().is_changed());
    }
}

#[test]
fn what_cannot_be_nudged_can_be_perturbed() {
    let checker = Checker::new();
    let spiral = |vertices| families::make("flat-spiral", vertices);
    assert!(matches!(checker.nudge(&spiral(60), None), Err(Error::NoRoom { .. })));
    assert!(checker.perturb(&spiral(60), None).is_ok());
    let (triangle, flat) = ([(0, 0), (4, 0), (0, 4)], [(7, 7), (9, 9), (9, 9), (7, 7)]);
    let shape = [Curve::closed(&triangle), Curve::closed(&flat)];
    let refusal = checker.nudge(&shape, None).unwrap_err();
    assert!(matches!(refusal, Error::TooFewVertices { place } if place.curve == 1), "{refusal}");
    assert!(checker.perturb(&shape, None).is_ok());
    assert_eq!(checker.nudge(&shape, Some(0.0)), Err(Error::InvalidDistance(0.0)));
}

#[test]
fn the_solver_has_a_limit() {
    // To and fro along a line, and back the same way.
    let (mut rng, mut ring) = (fastrand::Rng::with_seed(1), vec![(0, 0)]);
    for step in 0..1500 {
        ring.push((ring[step].0 + rng.i32(1..12) * if rng.bool() { 1 } else { -1 }, 0));
    }
    ring.extend(ring.clone().iter().rev());
    let refusal = Checker::new().nudge(&ring, None).err();
    assert!(matches!(refusal, Some(Error::TooManyConditions { .. })), "{refusal:?}");
}
