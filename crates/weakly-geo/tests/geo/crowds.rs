//! Make-valid answers for many edges within rounding of one another, by every way that it has.

use geo_types::{MultiPolygon, Polygon};
use weakly_geo::shortcuts::Shortcut;
use weakly_geo::{Checker, Grid, MakeValidOptions};
use weakly_testkit::crowds::Crowd;

#[test]
fn small_crowds_keep_the_promises_by_every_way() {
    let all = Shortcut::OF_CROWDS;
    for off in [&[], &all[..1], &all[..2], all] {
        let check = |seed| Shortcut::without(off, || Crowd::random(seed, 6).check());
        let outcomes =
            (0..140).map(|seed| check(seed).unwrap_or_else(|why| panic!("without {off:?}: {why}")));
        let snapped = outcomes.filter(|outcome| outcome.snapped().is_some()).count();
        assert!(
            if off.is_empty() { snapped == 0 } else { snapped > 20 },
            "without {off:?}: {snapped}"
        );
    }
}

#[test]
fn large_crowds_are_mended_and_say_how_far_they_were_snapped() {
    for (kind, depth, grid, is_snapped) in [
        ("road", 400, None, true),
        ("keyholes", 600, None, true),
        ("spokes", 800, None, true),
        ("duplicates", 600, None, false),
        ("road", 400, Some(Grid::Size(0.001)), false),
    ] {
        let outcome = Crowd::of_kind(kind, depth, 0.0, grid).check().unwrap();
        assert_eq!(outcome.snapped().is_some(), is_snapped, "{kind}");
    }
}

#[test]
fn crowds_a_little_wider_than_rounding_are_not_cut_at_every_crossing() {
    for (kind, jitter) in [("rounds", 1e-7), ("fan", 1e-7), ("spokes", 1e-6)] {
        let outcome = Crowd::of_kind(kind, 800, jitter, None).check().unwrap();
        assert!(
            outcome.snapped().is_some() && outcome.crossings() < 50_000,
            "{kind}: {}",
            outcome.crossings()
        );
    }
}

#[test]
fn bending_a_road_moves_none_of_its_vertices() {
    let mut road = Crowd::of_kind("road", 400, 0.0, None).polygons.0.remove(0).into_inner().0.0;
    // Without the last point off the road, nothing truly crosses it.
    road.remove(401);
    let outcome = Checker::new().make_valid(&road, &MakeValidOptions::new()).unwrap();
    let vertices: Vec<_> =
        outcome.rebuilt().unwrap().iter().flat_map(|it| it.exterior().coords()).collect();
    assert!(
        outcome.snapped().is_some()
            && vertices.len() > 3
            && vertices.iter().all(|it| road.contains(it))
    );
}

#[test]
fn uniting_by_halves_gives_the_polygons_and_sources_of_one_step() {
    let (copies, options) =
        (Crowd::of_kind("frames", 40, 0.01, None), MakeValidOptions::new().with_sources());
    let mend = || Checker::new().make_valid(&copies.polygons, &options).unwrap();
    // This limit is too low for one step.
    let by_halves =
        Checker::new().with_max_cuts(6000).make_valid(&copies.polygons, &options).unwrap();
    assert!(by_halves.crossings() * 3 < mend().crossings() && by_halves.snapped().is_none());
    assert_eq!(by_halves.rebuilt(), mend().rebuilt());

    let rings = |polygons: &MultiPolygon| {
        let rings =
            |polygon: &Polygon| [&[polygon.exterior().clone()], polygon.interiors()].concat();
        polygons.iter().flat_map(rings).collect::<Vec<_>>()
    };
    let (given, united) = (rings(&copies.polygons), rings(by_halves.rebuilt().unwrap()));
    for (vertex, source) in united.iter().flatten().zip(by_halves.sources()) {
        let [from, to] = [0, 1].map(|step| given[source.curve].0[(source.vertex + step) % 13]);
        let miss = from + (to - from) * source.share - *vertex;
        assert!(miss.x.hypot(miss.y) < 1e-7, "{vertex:?} {source:?}");
    }
}
