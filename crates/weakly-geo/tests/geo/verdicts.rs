//! Verdicts against the oracle, and under changes that must not alter them.

use weakly_geo::{Checker, Curve, Error, Fault, Verdict, WeakSimplicity};
use weakly_testkit::plane::{self, lies_on};
use weakly_testkit::{families, random};

use crate::{borrow, verdict_by_every_way};

#[test]
fn random_curves_get_the_oracles_verdict_and_a_true_place() {
    let mut counts = [0; 3];
    for (curves, expected) in (0..1000).flat_map(random::curves) {
        let report = borrow(&curves).check_weak_simplicity().unwrap();
        assert_eq!(report.verdict(), expected, "{curves:?}");
        assert_eq!(report.place().is_none(), expected == Verdict::Simple);
        counts[expected as usize] += 1;
        if let Some(place) = report.place().filter(|_| report.fault() != Some(Fault::EdgesCross)) {
            let path = curves[place.curve].path();
            let edge = (path[place.edge], path[(place.edge + 1) % path.len()]);
            assert!(lies_on((place.at.x as i64, place.at.y as i64), edge), "{curves:?} {place:?}");
        }
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

#[test]
fn every_ring_of_up_to_five_vertices_on_a_small_lattice() {
    for length in 1..=5 {
        for code in 0..9i64.pow(length) {
            let cells = (0..length).map(|i| code / 9i64.pow(i) % 9);
            let ring = [plane::Curve::closed(cells.map(|cell| (cell / 3, cell % 3)))];
            assert_eq!(verdict_by_every_way(&borrow(&ring)), plane::judge(&ring), "{ring:?}");
        }
    }
}

fn verdict_after(
    curves: &[plane::Curve],
    change: impl Fn(&plane::Curve) -> Vec<(f64, f64)>,
) -> Verdict {
    let paths: Vec<_> = curves.iter().map(change).collect();
    let changed: Vec<_> =
        paths.iter().zip(curves).map(|(path, curve)| Curve::new(path, curve.closed)).collect();
    verdict_by_every_way(&changed)
}

#[test]
fn verdicts_survive_exact_maps_of_the_plane() {
    type Map = fn(f64, f64) -> (f64, f64);
    let maps: [Map; 10] = [
        |x, y| (-x, y),
        |x, y| (y, x),
        |x, y| (3.0 * x + 5.0 * y, 7.0 * y - x),
        |x, y| (x * 5e-324, y * 5e-324),
        |x, y| ((x - 4.0) * 2f64.powi(1021), (y - 3.0) * 2f64.powi(1021)),
        |x, y| (x * 2f64.powi(-700), y * 2f64.powi(700)),
        |x, y| (1.0 + x * f64::EPSILON, 2f64.powi(52) + y),
        |x, y| (if y == 1.0 && x == 0.0 { -0.0 } else { x }, y),
        |x, y| (if y == 1.0 && x == 0.0 { -0.0 } else { x / 16.0 }, y / 16.0),
        |x, y| ((x - 4.0) * 2f64.powi(28), (y - 3.0) * 2f64.powi(28)),
    ];
    for (curves, expected) in (1000..1150).flat_map(random::curves) {
        for (number, map) in maps.iter().enumerate() {
            let mapped = |curve: &plane::Curve| {
                curve.points.iter().map(|&(x, y)| map(x as f64, y as f64)).collect()
            };
            assert_eq!(verdict_after(&curves, mapped), expected, "map {number} of {curves:?}");
        }
    }
}

#[test]
fn verdicts_survive_rotation_reversal_and_subdivision() {
    for (curves, expected) in (2000..2150).flat_map(random::curves) {
        let turned = |curve: &plane::Curve| {
            let mut points: Vec<_> =
                curve.points.iter().rev().map(|&(x, y)| (x as f64, y as f64)).collect();
            points.rotate_left(if curve.closed { curve.points.len() / 2 } else { 0 });
            points
        };
        let subdivided = |curve: &plane::Curve| {
            let path = curve.path();
            let along = |edge: &[plane::Point], t: f64| {
                let between = |from: i64, to: i64| from as f64 + t * (to - from) as f64;
                (between(edge[0].0, edge[1].0), between(edge[0].1, edge[1].1))
            };
            let later =
                path.windows(2).flat_map(|edge| [0.125, 0.25, 0.75, 1.0].map(|t| along(edge, t)));
            [along(&[path[0]; 2], 0.0)].into_iter().chain(later).collect()
        };
        assert_eq!(verdict_after(&curves, turned), expected, "{curves:?}");
        assert_eq!(verdict_after(&curves, subdivided), expected, "{curves:?}");
    }
}

#[test]
fn one_case_hidden_among_many_harmless_rings_decides_the_whole() {
    let square = |i: i64| {
        plane::Curve::closed(
            [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| (20 + i * 37 % 100 * 2 + x, y + i % 7)),
        )
    };
    for (number, (curves, expected)) in (3000..3020).flat_map(random::curves).enumerate() {
        let mut all: Vec<_> = (0..100).map(square).collect();
        all.splice(number % 100..number % 100, curves);
        assert_eq!(verdict_by_every_way(&borrow(&all)), expected);
    }
}

#[test]
fn the_families_get_their_verdicts_from_any_start() {
    for family in families::ALL {
        let mut ring = (family.make)(1500);
        for _ in 0..4 {
            assert_eq!(verdict_by_every_way(&ring), family.verdict, "{}", family.name);
            ring.rotate_left(337);
        }
    }
}

#[test]
fn deep_bars_are_judged_and_split_but_get_no_witness() {
    for name in ["funnel", "hairpins"] {
        let ring = families::make(name, 30_000);
        assert_eq!(ring.check_weak_simplicity().unwrap().verdict(), Verdict::WeaklySimple);
        let refusal = Checker::new().witness(&ring).unwrap_err();
        assert!(
            matches!(refusal, Error::TooManyCuts { needed: 20_000_001.., limit: 20_000_000 }),
            "{refusal}"
        );
        let polygon = geo_types::Polygon::new(ring.into(), Vec::new());
        assert_eq!(Checker::new().split(&polygon).unwrap().rebuilt().unwrap().0.len(), 1);
    }
    let (ring, checker) =
        (families::make("serpentine-forks", 600), Checker::new().with_max_cuts(1000));
    for refusal in [
        checker.witness(&ring).err(),
        checker.lanes(&ring, 1.0).err(),
        checker.perturb(&ring, None).err(),
    ] {
        assert!(matches!(refusal, Some(Error::TooManyCuts { limit: 1000, .. })), "{refusal:?}");
    }
}
