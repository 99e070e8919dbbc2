//! Split keeps the region exactly, and an independent checker finds its results valid.

use geo_types::{LineString, MultiPolygon, Polygon, wkt};
use weakly_geo::{Checker, Error, Split, Verdict};
use weakly_testkit::validity::{self, covers, double_area, is_valid};
use weakly_testkit::{families, plane, random};

fn to_geo(polygons: &[validity::Polygon]) -> Vec<Polygon<i64>> {
    let ring = |curve: &plane::Curve| LineString::from(curve.points.clone());
    polygons
        .iter()
        .map(|rings| Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect()))
        .collect()
}

fn from_geo(polygons: &MultiPolygon<i64>) -> Vec<validity::Polygon> {
    let ring =
        |line: &LineString<i64>| plane::Curve::closed(line.0.iter().map(|point| point.x_y()));
    polygons
        .iter()
        .map(|polygon| {
            [polygon.exterior()].into_iter().chain(polygon.interiors()).map(ring).collect()
        })
        .collect()
}

/// Returns whether the polygons needed repair.
fn assert_splits(before: &[validity::Polygon]) -> bool {
    let outcome = Checker::new().split(&to_geo(before)).unwrap();
    assert_eq!(outcome.rebuilt().is_none(), is_valid(before), "{before:?}");
    let Some(rebuilt) = outcome.rebuilt() else { return false };
    let after = from_geo(rebuilt);
    assert!(is_valid(&after), "{before:?} became {after:?}");
    assert_eq!(Checker::new().split(rebuilt).unwrap().rebuilt(), None, "splitting is idempotent");
    let vertices: Vec<_> = before.concat().into_iter().flat_map(|ring| ring.points).collect();
    assert!(
        after.concat().iter().flat_map(|ring| &ring.points).all(|point| vertices.contains(point))
    );
    assert!(after.iter().all(|rings| {
        rings.iter().enumerate().all(|(i, ring)| (double_area(ring) > 0) == (i == 0))
    }));
    if let [ring] = &before.concat()[..] {
        assert_eq!(after.concat().iter().map(double_area).sum::<i128>(), double_area(ring).abs());
    }
    // These points are on no line through two points of the lattice.
    for (x, y) in (-3..27).flat_map(|x| (-3..27).map(move |y| (x * 1000 + 1, y * 1000 + 37))) {
        assert_eq!(
            covers(&after, (x, y), 3000),
            covers(before, (x, y), 3000),
            "{before:?} became {after:?}"
        );
    }
    true
}

/// Takes each ring at random as a shell, or as a hole of the last shell.
fn group(rings: Vec<plane::Curve>, rng: &mut fastrand::Rng) -> Vec<validity::Polygon> {
    let mut polygons: Vec<validity::Polygon> = Vec::new();
    for ring in rings {
        match polygons.last_mut().filter(|_| rng.u8(..3) > 0) {
            Some(polygon) => polygon.push(ring),
            None => polygons.push(vec![ring]),
        }
    }
    polygons
}

#[test]
fn random_weakly_simple_rings() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let cases = (7000..7150)
        .flat_map(random::curves)
        .filter(|(_, verdict)| *verdict != Verdict::NotWeaklySimple);
    let rings = cases.map(|(curves, _)| curves.into_iter().filter(|curve| curve.closed).collect());
    assert!(
        rings.filter(|rings: &Vec<_>| assert_splits(&group(rings.clone(), rng))).count() > 1000
    );
}

#[test]
fn random_triangles_in_and_around_a_square() {
    let rng = &mut fastrand::Rng::with_seed(2);
    let mut repaired = [0, 0];
    for _ in 0..1500 {
        let mut rings = vec![plane::Curve::closed([(0, 0), (6, 0), (6, 6), (0, 6)])];
        for _ in 0..rng.usize(..25) {
            rings.push(plane::Curve::closed([(); 3].map(|()| (rng.i64(0..9), rng.i64(0..7)))));
            if double_area(&rings[rings.len() - 1]) == 0
                || plane::judge(&rings) == Verdict::NotWeaklySimple
            {
                rings.pop();
            }
        }
        repaired[usize::from(assert_splits(&group(rings, rng)))] += 1;
    }
    assert!(repaired.iter().all(|&count| count > 200), "{repaired:?}");
}

#[test]
fn what_is_dropped_is_counted() {
    let counts = |polygon: Polygon<i32>| {
        let outcome = Checker::new().split(&polygon).unwrap();
        (outcome.rebuilt().unwrap().0.len(), outcome.dropped(), outcome.overruled())
    };
    assert_eq!(counts(wkt!(POLYGON((0 0,4 0,4 4,7 7,4 4,0 4,0 0)))), (1, 1, 0));
    assert_eq!(counts(wkt!(POLYGON((0 0,2 2,0 4,4 4,2 2,4 0,0 0)))), (2, 0, 0));
    assert_eq!(counts(wkt!(POLYGON((0 0,4 0,0 4,0 0),(9 9,9 8,8 9,9 9)))), (1, 0, 3));
    assert_eq!(counts(wkt!(POLYGON((0 0,2 0,1 0,0 0),(5 5,5 5)))), (0, 3, 0));
    assert_eq!(counts(wkt!(POLYGON((0 0,8 0,8 8,0 8,0 4,4 6,4 2,0 4,0 0),(7 7,7 7)))), (1, 1, 0));
    assert_eq!(
        counts(Polygon::new(LineString(vec![]), vec![wkt!(LINESTRING(0 0,4 0,0 4))])),
        (0, 0, 3)
    );
}

#[test]
fn crossing_rings_are_refused_and_valid_ones_come_back_as_they_are() {
    let refusal = wkt!(POLYGON((0 0,4 4,4 0,0 4,0 0))).split_into_valid().unwrap_err();
    assert!(
        matches!(refusal, Error::NotWeaklySimple { place, .. } if place.at == (2.0, 2.0).into())
    );
    let clockwise = wkt!(MULTIPOLYGON(((0 0,0 8,0 8,8 8,8 0,0 0),(0 4,4 6,4 2,0 4))));
    assert_eq!(clockwise.split_into_valid().unwrap(), clockwise);
}

#[test]
fn thousands_of_holes_and_deep_bars_need_no_cuts() {
    let checker = Checker::new().with_max_cuts(100);
    let hole = |i: i32| {
        LineString::from(
            [(0, 0), (1, 0), (0, 1)]
                .map(|(x, y)| (1 + i % 99 * 2 + x, 1 + i / 99 * 2 + y))
                .to_vec(),
        )
    };
    let spiked = wkt!(LINESTRING(0 0,300 0,400 0,300 0,300 300,0 300));
    let rebuilt = checker
        .split(&Polygon::new(spiked, (0..9000).map(hole).collect()))
        .unwrap()
        .into_rebuilt()
        .unwrap();
    assert_eq!(rebuilt.iter().map(|polygon| polygon.interiors().len()).collect::<Vec<_>>(), [9000]);
    let serpent = Polygon::new(families::make("serpentine-forks", 30_000).into(), Vec::new());
    let rebuilt = checker.split(&serpent).unwrap().into_rebuilt().unwrap();
    assert_eq!(checker.split(&rebuilt.0).unwrap().rebuilt(), None);
}

#[test]
fn bare_rings_get_their_roles_by_nesting() {
    let square = |low: i32, high: i32| {
        LineString::from(vec![(low, low), (high, low), (high, high), (low, high)])
    };
    let polygons =
        vec![square(1, 8), square(20, 21), square(2, 3), square(0, 9)].split_into_valid().unwrap();
    let starts =
        polygons.iter().map(|polygon| (polygon.exterior().0[0].x, polygon.interiors().len()));
    assert_eq!(starts.collect::<Vec<_>>(), [(0, 1), (2, 0), (20, 0)]);
}
