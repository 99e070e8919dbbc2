//! Keyholes keep the region, the vertices and weak simplicity, by the test kit's oracles.

use geo_types::{Coord, LineString, MultiPolygon, Polygon, wkt};
use weakly_geo::{Checker, MakeValidOptions, ToValid, Verdict};
use weakly_testkit::plane::{self, Curve};
use weakly_testkit::validity::{covers, double_area};

const KEYHOLES: MakeValidOptions = MakeValidOptions::new().with_keyholes();

fn curves(polygon: &Polygon<i64>) -> Vec<Curve> {
    let curve = |ring: &LineString<i64>| Curve::closed(ring.0[1..].iter().map(Coord::x_y));
    [polygon.exterior()].into_iter().chain(polygon.interiors()).map(curve).collect()
}

fn stays(polygons: &MultiPolygon<i64>) -> bool {
    !Checker::new().make_valid(polygons, &KEYHOLES).unwrap().is_changed()
}

/// Returns whether the oracle could judge the rings within its budget.
#[track_caller]
fn check(valid: &MultiPolygon<i64>) -> bool {
    let joined = valid.to_valid_with(&KEYHOLES).unwrap();
    let [before, after] = [valid, &joined].map(|all| all.iter().map(curves).collect::<Vec<_>>());
    assert!(after.len() == before.len() && after.iter().all(|rings| rings.len() == 1), "{valid:?}");
    let rings = after.concat();
    let is_old = |point| before.iter().flatten().any(|ring| ring.points.contains(point));
    assert!(rings.iter().flat_map(|ring| &ring.points).all(is_old), "{valid:?}");
    let area = |rings: &Vec<Curve>| rings.iter().map(double_area).sum::<i128>();
    assert_eq!(area(&rings), before.iter().map(area).sum(), "{valid:?}");
    // No edge between points of so small a grid passes through these.
    for sample in (0..144).map(|cell| (cell / 12 * 997 + 311, cell % 12 * 997 + 457)) {
        assert_eq!(covers(&before, sample, 997), covers(&after, sample, 997), "{valid:?}");
    }
    assert!(stays(&joined), "{joined:?}");
    plane::try_judge(&rings, 20_000)
        .inspect(|verdict| assert_ne!(*verdict, Verdict::NotWeaklySimple, "{joined:?}"))
        .is_some()
}

#[test]
fn random_holes_that_touch_or_do_not_become_keyholes() {
    let (rng, mut holes, mut judged) = (&mut fastrand::Rng::with_seed(1), 0, 0);
    for _ in 0..1500 {
        let triangle = |_| {
            let (x, y) = (rng.i64(0..11), rng.i64(0..11));
            (0..3).map(|_| (x + rng.i64(0..3), y + rng.i64(0..3))).collect()
        };
        let triangles = (0..14).map(triangle).collect();
        let shell = vec![(0, 0), (12, 0), (12, 12), (0, 12), (rng.i64(0..5), rng.i64(1..12))];
        let valid = Polygon::new(shell.into(), triangles).to_valid().unwrap();
        holes += valid.iter().map(|polygon| polygon.interiors().len()).sum::<usize>();
        judged += usize::from(check(&valid));
    }
    assert!(holes > 5000 && judged > 1000, "{holes} {judged}");
}

#[test]
fn rings_that_touch_need_no_bridge() {
    let chain = wkt!(MULTIPOLYGON(((0 0,9 0,9 9,0 9,0 0),(4 0,3 2,5 2,4 0),(4 2,3 4,5 4,4 2))));
    assert!(check(&chain));
    // Ten edges, two of them cut where they are touched, and the closing vertex.
    assert_eq!(chain.to_valid_with(&KEYHOLES).unwrap().0[0].exterior().0.len(), 13);
}

#[test]
fn only_a_sound_keyhole_stays() {
    let keyhole = wkt!(POLYGON((0 3,3 3,3 6,6 6,6 3,0 3,0 0,9 0,9 9,0 9,0 3)));
    assert!(stays(&keyhole.clone().into()));
    for unsound in [
        wkt!(MULTIPOLYGON(((0 0,4 0,4 4,2 2,4 4,0 4,0 0)))),
        wkt!(MULTIPOLYGON(((0 0,2 2,4 0,4 4,2 2,0 4,0 0)))),
        wkt!(MULTIPOLYGON(((0 0,1 1,3 1,4 0,4 2,3 1,1 1,0 2,0 0)))),
        wkt!(MULTIPOLYGON(((0 0,9 0,0 9,0 0)),((1 1,2 1,1 2,1 1)))),
        wkt!(MULTIPOLYGON(((0 0,2 2,4 0,4 4,2 2,0 4,0 0)),((4 2,6 0,6 4,4 2)),((6 0,8 2,6 4,6 0)))),
    ] {
        assert!(!stays(&unsound), "{unsound:?}");
    }
    let beside_a_bow_tie =
        MultiPolygon(vec![keyhole.clone(), wkt!(POLYGON((20 0,24 4,24 0,20 4,20 0)))]);
    assert_eq!(beside_a_bow_tie.to_valid_with(&KEYHOLES).unwrap().0[0], keyhole);
}
