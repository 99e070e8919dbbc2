//! From coordinates through verdict, witness, explanation and the repairs.
//!
//! The first byte picks a map of the lattice. Each later one is a lattice point, or 255 to start a curve.

#![no_main]

use geo_types::Polygon;
use weakly_geo::{Checker, Curve, Error, Fill, Grid, MakeValidOptions, Validity, Verdict};

type Map = fn(f64, f64) -> (f64, f64);

const MAPS: [Map; 7] = [
    |x, y| (x, y),
    |x, y| (x % 4.0, y % 4.0),
    |x, y| (x * 5e-324, -y * 5e-324),
    |x, y| ((x - 8.0) * 2.2e307, (y - 8.0) * 2.2e307),
    |x, y| (0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y),
    |x, y| (1.0 + x * f64::EPSILON, 1e15 + y / 8.0),
    |x, y| ((x - 8.0).powi(301), (y / 8.0).powi(301)),
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, data)) = data.split_first() else { return };
    let point = |byte: &u8| {
        MAPS[usize::from(choice) % MAPS.len()](f64::from(byte & 15), f64::from(byte >> 4))
    };
    let paths: Vec<Vec<_>> =
        data.split(|&byte| byte == 255).map(|bytes| bytes.iter().map(point).collect()).collect();
    let curves: Vec<_> = paths
        .iter()
        .zip(0..)
        .map(|(path, number)| Curve::new(path, choice >> (4 + number % 4) & 1 == 0))
        .collect();
    let checker = Checker::new();
    let rings: Vec<_> = curves
        .iter()
        .filter(|curve| curve.is_closed())
        .map(|curve| curve.vertices().to_vec().into())
        .collect();
    let polygon =
        |rings: &[geo_types::LineString]| Polygon::new(rings[0].clone(), rings[1..].to_vec());
    let polygons: Vec<_> = rings.chunks(3).map(polygon).collect();
    make_valid(&polygons, choice);
    let report = checker.check(&curves).unwrap();
    assert_eq!(checker.with_max_cuts(0).check(&curves).unwrap().verdict(), report.verdict());
    checker.lanes(&curves, 0.1).unwrap();
    match checker.witness(&curves).unwrap() {
        Some(witness) => {
            assert!(report.is_weakly_simple() && checker.verify(&curves, &witness).is_ok())
        }
        None => return assert!(checker.explain(&curves).unwrap().unwrap().is_minimal()),
    }
    match checker.perturb(&curves, None) {
        Ok(moved) => {
            let closed =
                curves.iter().filter(|curve| !curve.vertices().is_empty()).map(Curve::is_closed);
            let lines: Vec<_> = moved
                .curves()
                .iter()
                .zip(closed)
                .map(|(line, closed)| Curve::new(&line.0, closed))
                .collect();
            assert_eq!(checker.check(&lines).unwrap().verdict(), Verdict::Simple);
        }
        Err(error) => {
            assert!(matches!(error, Error::NoRoom { .. }) && usize::from(choice) % MAPS.len() > 1)
        }
    }
    nudge(&curves);
    if let Some(rebuilt) = checker.split(&polygons).unwrap().rebuilt() {
        assert_eq!(checker.split(&rebuilt.0).unwrap().rebuilt(), None);
    }
});

/// The curves must be weakly simple.
fn nudge(curves: &[Curve<'_, (f64, f64)>]) {
    let moved = match Checker::new().nudge(curves, None) {
        Ok(moved) => moved,
        Err(
            Error::NoRoom { .. } | Error::TooFewVertices { .. } | Error::TooManyConditions { .. },
        ) => return,
        Err(error) => panic!("{error}"),
    };
    let mut lines = Vec::new();
    for (old, new) in curves.iter().filter(|it| !it.vertices().is_empty()).zip(moved.curves()) {
        let given = old.vertices();
        let is_unclosed = old.is_closed() && given.first() != given.last();
        assert_eq!(new.0.len(), given.len() + usize::from(is_unclosed));
        for (&(x, y), to) in given.iter().zip(&new.0) {
            assert!((to.x - x).hypot(to.y - y) <= moved.epsilon());
        }
        lines.push(Curve::new(&new.0, old.is_closed()));
    }
    assert_eq!(Checker::new().check(&lines).unwrap().verdict(), Verdict::Simple);
}

/// Split, which judges validity by rebuilding, must find nothing to do on the result.
fn make_valid(polygons: &[Polygon], choice: u8) {
    let (checker, plain) = (Checker::new(), MakeValidOptions::new());
    let is_valid = |polygons: &[Polygon]| checker.split(polygons).is_ok_and(|it| !it.is_changed());
    assert_eq!(polygons.is_ogc_valid().unwrap(), is_valid(polygons));
    let options = [
        plain,
        plain.with_fill(Fill::EvenOdd),
        plain.with_grid(Grid::Size(0.7)),
        plain.with_snap(0.6),
    ];
    let outcome =
        checker.make_valid(polygons, &options[usize::from(choice % 4)].with_sources()).unwrap();
    assert!(is_valid(outcome.rebuilt().map_or(polygons, |rebuilt| &rebuilt.0)));
    let keyholes = checker.make_valid(polygons, &plain.with_keyholes()).unwrap();
    let joined = keyholes.rebuilt().map_or(polygons, |rebuilt| &rebuilt.0);
    assert!(joined.iter().all(|polygon| polygon.interiors().iter().all(|hole| hole.0.is_empty())));
    assert!(!checker.make_valid(joined, &plain.with_keyholes()).unwrap().is_changed());
}
