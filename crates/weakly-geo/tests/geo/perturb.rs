//! Perturb's results are simple by the oracle, and close.

use geo_types::{Coord, Geometry, GeometryCollection, Line, Rect, wkt};
use weakly_geo::{Checker, Curve, Error, Perturb, Verdict, WeakSimplicity};
use weakly_testkit::{families, plane, random};

use crate::borrow;

/// Whether `moved` follows `path` within `epsilon`, by a coupling that only ever goes forward.
fn follows(path: &[Coord], moved: &[Coord], sources: &[usize], epsilon: f64) -> bool {
    let is_near = |a: Coord, b: Coord| (a.x - b.x).hypot(a.y - b.y) <= epsilon;
    let mut progress = (0, 0.0);
    let is_in_step = |(&point, &source): (&Coord, &usize)| {
        let (from, along) = (path[source], path[(source + 1).min(path.len() - 1)] - path[source]);
        let projected = ((point - from).x * along.x + (point - from).y * along.y)
            / (along.x * along.x + along.y * along.y);
        let skipped = &path[progress.0..=source];
        let reached = if source == progress.0 { progress.1 } else { 0.0 };
        progress = (source, projected.max(reached).min(1.0));
        is_near(point, from + along * progress.1)
            && skipped.windows(2).filter(|edge| edge[0] != edge[1]).count() <= 1
    };
    is_near(path[0], moved[0])
        && is_near(path[path.len() - 1], moved[moved.len() - 1])
        && moved.iter().zip(sources).all(is_in_step)
}

#[test]
fn random_weakly_simple_curves_become_simple_and_stay_close() {
    let mut changed = 0;
    for (curves, expected) in (8000..8200).flat_map(random::curves) {
        let epsilon = if changed % 2 == 0 { 1e-3 } else { 10.0 };
        let outcome = Checker::new().perturb(&borrow(&curves), Some(epsilon));
        if expected == Verdict::NotWeaklySimple {
            assert!(matches!(outcome, Err(Error::NotWeaklySimple { .. })));
            continue;
        }
        let outcome = outcome.unwrap_or_else(|error| panic!("{error} in {curves:?}"));
        assert_eq!(outcome.is_changed(), expected == Verdict::WeaklySimple);
        changed += usize::from(outcome.is_changed());
        // A lattice this fine is within 1e-16 of the doubles, far less than any lane.
        let on_lattice =
            |point: &Coord| ((point.x * 2f64.powi(55)) as i64, (point.y * 2f64.powi(55)) as i64);
        let mut moved = Vec::new();
        for ((curve, line), sources) in curves.iter().zip(outcome.curves()).zip(outcome.sources()) {
            let path: Vec<_> =
                curve.path().iter().map(|&(x, y)| Coord { x: x as f64, y: y as f64 }).collect();
            assert!(follows(&path, &line.0, sources, epsilon), "{curves:?}");
            assert_eq!(line.is_closed(), curve.closed);
            moved.push(plane::Curve {
                points: line.0.iter().map(on_lattice).collect(),
                closed: curve.closed,
            });
        }
        if changed % 8 == 0 {
            assert_eq!(plane::judge(&moved), Verdict::Simple, "{curves:?}");
        }
    }
    assert!(changed > 2000);
}

#[test]
fn deep_bundles_fit_and_the_output_is_linear() {
    for name in ["double-spiral", "squashed-maze", "hub", "coast-spiked"] {
        let ring = families::make(name, 6000);
        let outcome = Checker::new().perturb(&ring, None).unwrap();
        let moved = &outcome.curves()[0].0;
        assert_eq!(
            Curve::closed(moved).check_weak_simplicity().unwrap().verdict(),
            Verdict::Simple
        );
        assert!(moved.len() <= 3 * ring.len() + 1, "{name}");
    }
}

#[test]
fn vertices_away_from_contacts_keep_their_bits() {
    let spike = wkt!(LINESTRING(0.1 -0.0,4.3 0.7,4.3 0.7,4.0 4.0,7.0 7.0,4.0 4.0,0.3 4.9,0.1 -0.0));
    let moved = spike.perturbed(0.01).unwrap();
    let bits = |points: &[Coord]| {
        points.iter().map(|point| (point.x.to_bits(), point.y.to_bits())).collect::<Vec<_>>()
    };
    assert_eq!(bits(&moved.0[..3]), bits(&spike.0[..3]));
    assert_eq!(bits(&moved.0[12..]), bits(&spike.0[6..]));
}

#[test]
fn tiny_and_huge_shapes_have_room_too() {
    for scale in [1e-300, 1e300] {
        let spike = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (7.0, 7.0), (4.0, 4.0), (0.0, 4.0)]
            .map(|(x, y)| (x * scale, y * scale));
        assert!(Checker::new().perturb(&spike, None).unwrap().is_changed());
    }
}

#[test]
fn no_room_names_the_place() {
    let cramped =
        [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (4.0f64.next_up(), 4.0), (4.0, 4.0), (0.0, 4.0)];
    for epsilon in [1.0, 1e-20] {
        let refusal = Checker::new().perturb(&cramped, Some(epsilon)).unwrap_err();
        assert!(
            matches!(refusal, Error::NoRoom { place } if place.at.y == 4.0 && place.at.x >= 4.0),
            "{refusal}"
        );
    }
    assert_eq!(Checker::new().perturb(&cramped, Some(0.0)), Err(Error::InvalidDistance(0.0)));
}

#[test]
fn a_collection_keeps_its_members_in_order() {
    let inner =
        GeometryCollection(vec![wkt!(POINT(9. 9.)).into(), Line::new((0., 0.), (2., 0.)).into()]);
    let members = [
        Rect::new((0., 0.), (4., 4.)).into(),
        Geometry::GeometryCollection(inner),
        wkt!(POLYGON((4. 0.,8. 0.,4. 4.,4. 0.))).into(),
    ];
    let moved = GeometryCollection(members.into()).perturbed(0.01).unwrap();
    assert_eq!(moved.check_weak_simplicity().unwrap().verdict(), Verdict::Simple);
    let [Geometry::Polygon(_), Geometry::GeometryCollection(inner), Geometry::Polygon(last)] =
        &moved.0[..]
    else {
        panic!("{moved:?}")
    };
    assert!(matches!(inner.0[..], [Geometry::Point(_), Geometry::LineString(_)]));
    assert!(last.exterior().0.contains(&(8., 0.).into()));
}
