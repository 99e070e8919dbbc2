//! Layers, against an oracle that compares every two features and asks who owns random points.

use fastrand::Rng;
use geo_types::{Coord, Line, LineString, MultiPolygon, Polygon, wkt};
use weakly_geo::shortcuts::Shortcut;
use weakly_geo::{
    Checker, CoverageOptions, Error, Fit, Grid, MakeValidOptions, MisfitKind, OverlapRule, ToValid,
    Validity,
};

fn rings(feature: &MultiPolygon) -> impl Iterator<Item = &LineString> {
    feature.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()))
}

fn edges(feature: &MultiPolygon) -> impl Iterator<Item = Line> {
    rings(feature).flat_map(LineString::lines).filter(|edge| edge.start != edge.end)
}

fn side(edge: Line, point: Coord) -> f64 {
    Line::new(edge.delta(), point - edge.start).determinant()
}

/// For a valid feature.
fn holds(feature: &MultiPolygon, point: Coord) -> bool {
    let crosses_ray = |edge: &Line| {
        (edge.start.y > point.y) != (edge.end.y > point.y) && side(*edge, point) * edge.dy() > 0.0
    };
    edges(feature).filter(crosses_ray).count() % 2 == 1
}

fn area(feature: &MultiPolygon) -> f64 {
    let of_ring =
        |ring: &LineString| ring.lines().map(|edge| edge.determinant()).sum::<f64>().abs() / 2.0;
    feature
        .iter()
        .map(|it| of_ring(it.exterior()) - it.interiors().iter().map(of_ring).sum::<f64>())
        .sum()
}

/// Exact for small whole numbers. If no edges cross, an overlap shows just beside the middle of some edge.
fn misfit(a: &MultiPolygon, b: &MultiPolygon) -> bool {
    let one_way = |a, b| {
        edges(a).any(|e| {
            let is_inside = |f: Line, p: Coord| {
                side(f, p) == 0.0
                    && (p.x - f.start.x) * (p.x - f.end.x) + (p.y - f.start.y) * (p.y - f.end.y)
                        < 0.0
            };
            let cross = |f: Line| {
                side(e, f.start) * side(e, f.end) < 0.0 && side(f, e.start) * side(f, e.end) < 0.0
            };
            let beside = [1e-6, -1e-6]
                .map(|step| (e.start + e.end) / 2.0 + Coord { x: -e.dy(), y: e.dx() } * step);
            edges(b).any(|f| cross(f) || is_inside(f, e.start))
                || beside.iter().any(|&point| holds(a, point) && holds(b, point))
        })
    };
    one_way(a, b) || one_way(b, a)
}

/// Cells of a lattice, which fit, and a few random rings, duplicates and holes, which seldom do.
fn random_layer(rng: &mut Rng) -> Vec<MultiPolygon> {
    let (mut layer, share) = (Vec::<MultiPolygon>::new(), rng.f64());
    for (x, y) in (0..9)
        .map(|cell| (f64::from(cell % 3 * 4), f64::from(cell / 3 * 4)))
        .filter(|_| rng.f64() < share)
    {
        layer.push(
            Polygon::new(
                vec![(x, y), (x + 4.0, y), (x + 4.0, y + 4.0), (x, y + 4.0)].into(),
                Vec::new(),
            )
            .into(),
        );
    }
    for _ in 0..rng.usize(..4) {
        let (step, side, corner) =
            (rng.choice([1, 1, 2, 4]).unwrap(), rng.i32(2..6), [rng.i32(0..3), rng.i32(0..3)]);
        let count = rng.usize(3..6);
        let point = |_| corner.map(|corner| f64::from(4 * corner + step * rng.i32(0..side)));
        let ring: LineString = (0..count).map(point).collect();
        match (rng.u8(..6), rng.usize(..layer.len().max(1))) {
            (0, other) if other < layer.len() => layer.push(layer[other].clone()),
            (1, other) if other < layer.len() => {
                layer[other].0[0].interiors_push(ring.clone());
                layer.push(Polygon::new(ring, Vec::new()).into());
            }
            (2, other) if other < layer.len() => {
                layer[other].0.push(Polygon::new(ring, Vec::new()));
            }
            _ => layer.push(Polygon::new(ring, Vec::new()).into()),
        }
    }
    layer
        .iter_mut()
        .filter(|_| rng.bool())
        .for_each(|feature| feature.0[0].exterior_mut(|ring| ring.0.reverse()));
    rng.shuffle(&mut layer);
    layer
}

fn mended(layer: &[MultiPolygon], options: &CoverageOptions) -> Vec<MultiPolygon> {
    let outcomes = Checker::new()
        .make_coverage(layer, options)
        .unwrap_or_else(|why| panic!("{why}: {layer:?} {options:?}"));
    outcomes
        .into_iter()
        .zip(layer)
        .map(|(new, old)| new.into_rebuilt().unwrap_or_else(|| old.clone()))
        .collect()
}

#[test]
fn exactly_the_features_that_misfit_are_named_each_with_a_true_partner() {
    let (rng, mut counts) = (&mut Rng::with_seed(1), [0; 4]);
    for _ in 0..6000 {
        let layer = random_layer(rng);
        let is_valid: Vec<_> =
            layer.iter().map(|feature| feature.is_ogc_valid().unwrap()).collect();
        let at_odds = |a: usize, b: usize| a != b && is_valid[b] && misfit(&layer[a], &layer[b]);
        for (feature, fit) in
            Checker::new().check_coverage(&layer, None).unwrap().into_iter().enumerate()
        {
            let (is_right, kind) = match fit {
                Fit::Misfit(misfit) => (
                    at_odds(feature, misfit.other),
                    2 + usize::from(misfit.kind == MisfitKind::Overlap),
                ),
                Fit::Fits => (!(0..layer.len()).any(|other| at_odds(feature, other)), 1),
                _ => (true, 0),
            };
            assert!(
                is_right && is_valid[feature] == (fit != Fit::Invalid),
                "{feature} {fit:?}: {layer:?}"
            );
            counts[kind] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

#[test]
fn each_point_gets_its_owner_and_a_second_run_changes_nothing() {
    let (rng, mut disputed) = (&mut Rng::with_seed(2), 0);
    for round in 0..3000 {
        let mut layer = random_layer(rng);
        // Turned, edges that met exactly do so only within rounding.
        let turn = |point: Coord| {
            if round % 3 == 0 {
                Coord { x: 0.8 * point.x - 0.6 * point.y + 0.1, y: 0.6 * point.x + 0.8 * point.y }
            } else {
                point
            }
        };
        let turn_ring =
            |ring: &mut LineString| ring.0.iter_mut().for_each(|point| *point = turn(*point));
        for polygon in layer.iter_mut().flatten() {
            polygon.exterior_mut(turn_ring);
            polygon.interiors_mut(|holes| holes.iter_mut().for_each(turn_ring));
        }
        let rule = rng
            .choice([
                OverlapRule::LongestBorder,
                OverlapRule::First,
                OverlapRule::Largest,
                OverlapRule::Smallest,
            ])
            .unwrap();
        // Roles may rest on slivers, which rounding with the neighbours can change. This fill has none.
        let filling = MakeValidOptions::new().with_fill(weakly_geo::Fill::EvenOdd);
        let options = CoverageOptions::new().with_overlap(rule).with_mending(filling);
        let off = if round % 10 == 0 { Shortcut::OF_CROWDS } else { &[] };
        let after = Shortcut::without(off, || mended(&layer, &options));
        assert_eq!(mended(&after, &options), after, "{layer:?}");
        assert!(
            Checker::new()
                .check_coverage(&after, None)
                .unwrap()
                .iter()
                .all(|&fit| fit == Fit::Fits)
        );

        let alone: Vec<_> =
            layer.iter().map(|feature| feature.to_valid_with(&filling).unwrap()).collect();
        let rank = |feature: usize| match rule {
            OverlapRule::First => feature as f64,
            OverlapRule::Largest => -area(&alone[feature]),
            OverlapRule::Smallest => area(&alone[feature]),
            _ => 0.0,
        };
        for _ in 0..40 {
            let point = turn(Coord { x: 14.0 * rng.f64(), y: 14.0 * rng.f64() });
            let [claims, owners] = [&alone, &after].map(|layer| {
                (0..layer.len()).filter(|&it| holds(&layer[it], point)).collect::<Vec<_>>()
            });
            let is_best = |owner: &usize| {
                claims.contains(owner)
                    && claims.iter().all(|&other| rank(*owner) < rank(other) + 1e-9)
            };
            assert!(
                owners.len() == claims.len().min(1) && owners.iter().all(is_best),
                "{point:?} {rule:?} {layer:?}"
            );
            disputed += usize::from(claims.len() > 1);
        }
        let outcomes = Checker::new().make_coverage(&layer, &options).unwrap();
        for ((outcome, claimed), owned) in outcomes.iter().zip(&alone).zip(mended(&layer, &options))
        {
            assert!(
                (area(claimed) - outcome.lost() - area(&owned)).abs() < 1e-9
                    && outcome.gained() == 0.0,
                "{layer:?}"
            );
        }
    }
    assert!(disputed > 2000, "{disputed}");
}

#[test]
fn grids_snapping_and_gaps_give_a_coverage() {
    let (rng, plain) = (&mut Rng::with_seed(3), MakeValidOptions::new());
    for _ in 0..1500 {
        let layer = random_layer(rng);
        let mending = rng
            .choice([
                plain.with_grid(Grid::Size(1.0)),
                plain.with_grid(Grid::Size(3.0)),
                plain.with_snap(1.2),
                plain,
            ])
            .unwrap();
        let options = CoverageOptions::new().with_mending(mending);
        let (options, gap) =
            if rng.bool() { (options.with_gap(1.7), Some(1.7)) } else { (options, None) };
        let after = mended(&layer, &options);
        assert!(
            Checker::new().check_coverage(&after, gap).unwrap().iter().all(|&fit| fit == Fit::Fits),
            "{layer:?} {options:?}"
        );
        if let Some(Grid::Size(size)) = mending.grid() {
            assert!(
                after
                    .iter()
                    .flat_map(edges)
                    .all(|edge| edge.start.x % size == 0.0 && edge.start.y % size == 0.0)
            );
        }
    }
}

#[test]
fn a_gap_closes_exactly_if_it_holds_no_wider_circle() {
    let (rng, mut narrow) = (&mut Rng::with_seed(4), 0);
    let frame = wkt!(LINESTRING(-1. -1.,10. -1.,10. 10.,-1. 10.));
    for _ in 0..150 {
        let ring: Vec<_> = (0..7).map(|_| (9.0 * rng.f64(), 9.0 * rng.f64())).collect();
        let lake = MultiPolygon::from(Polygon::new(
            ring.to_valid().unwrap().0[0].exterior().clone(),
            Vec::new(),
        ));
        let distance = |edge: Line, point: Coord| {
            let (along, offset) = (edge.delta(), point - edge.start);
            let miss = offset
                - along
                    * ((offset.x * along.x + offset.y * along.y)
                        / (along.x.powi(2) + along.y.powi(2)))
                    .clamp(0.0, 1.0);
            miss.x.hypot(miss.y)
        };
        let centres = (0..180 * 180)
            .map(|cell| Coord { x: f64::from(cell % 180), y: f64::from(cell / 180) } / 20.0);
        let clearance =
            |point| edges(&lake).map(|edge| distance(edge, point)).fold(f64::INFINITY, f64::min);
        let width =
            2.0 * centres.filter(|&point| holds(&lake, point)).map(clearance).fold(0.0, f64::max);
        let layer = [Polygon::new(frame.clone(), vec![lake.0[0].exterior().clone()])];
        let gained = |gap| {
            Checker::new().make_coverage(&layer, &CoverageOptions::new().with_gap(gap)).unwrap()[0]
                .gained()
        };
        // The samples miss the best centre by at most 0.036.
        assert!((gained(1.01 * width + 0.08) - area(&lake)).abs() < 1e-9, "{lake:?} {width}");
        if width > 0.0 {
            assert_eq!(gained(0.99 * width), 0.0, "{lake:?} {width}");
            narrow += usize::from(area(&lake) > width * width);
        }
    }
    assert!(narrow > 100, "{narrow}");
}

#[test]
fn a_long_thin_gap_goes_to_the_longest_border_and_is_named() {
    let layer = [
        wkt!(POLYGON((0. 0.,9. 0.,9. 1.,5. 1.,0. 1.))),
        wkt!(POLYGON((0. 1.,5. 1.000000000001,9. 1.,9. 2.,0. 2.))),
    ];
    let kinds = |gap| {
        Checker::new().check_coverage(&layer, gap).unwrap().into_iter().map(|fit| match fit {
            Fit::Misfit(misfit) => Some((misfit.kind, misfit.other)),
            _ => None,
        })
    };
    assert!(kinds(None).chain(kinds(Some(5e-13))).all(|kind| kind.is_none()));
    assert!(kinds(Some(2e-12)).eq([Some((MisfitKind::Gap, 1)), Some((MisfitKind::Gap, 0))]));

    let layer =
        [wkt!(POLYGON((0. 0.,4. 0.,4. 1.,0. 1.))), wkt!(POLYGON((0. 1.,2. 2.,4. 1.,4. 3.,0. 3.)))];
    let outcomes =
        Checker::new().make_coverage(&layer, &CoverageOptions::new().with_gap(1.0)).unwrap();
    assert_eq!((outcomes[0].rebuilt(), outcomes[1].gained()), (None, 2.0));
}

#[test]
fn what_needs_no_change_stays_and_a_feature_may_lose_everything() {
    let layer = [
        wkt!(MULTIPOLYGON(((0. 0.,7. 3.,0. 9.,0. 9.)))),
        wkt!(MULTIPOLYGON(((7. 3.,0. 0.,7. -5.)))),
        // It straddles their border, whose rounded cuts must go again.
        wkt!(MULTIPOLYGON(((2. 2.,5. 0.,3. 3.)))),
        wkt!(MULTIPOLYGON(((20. 0.,20. 4.,24. 4.,24. 0.),(20. 2.,21. 1.,21. 3.)))),
        wkt!(MULTIPOLYGON EMPTY),
    ];
    for options in [CoverageOptions::new(), CoverageOptions::new().with_gap(0.01)] {
        let outcomes = Checker::new().make_coverage(&layer, &options).unwrap();
        let parts: Vec<_> =
            outcomes.iter().map(|outcome| outcome.rebuilt().map(|new| new.0.len())).collect();
        assert_eq!(parts, [None, None, Some(0), None, None]);
    }
}

#[test]
fn a_vertex_comes_from_its_own_feature_where_it_can() {
    let layer = [
        wkt!(POLYGON((0. 0.,4. 0.,4. 4.,0. 4.))),
        wkt!(POLYGON((2. 2.,2. 6.,6. 6.,6. 2.))),
        wkt!(POLYGON((0. 0.,0. 2.,-2. 0.))),
    ];
    let options = CoverageOptions::new()
        .with_overlap(OverlapRule::First)
        .with_mending(MakeValidOptions::new().with_sources());
    let mut foreign = Vec::new();
    for (number, outcome) in
        Checker::new().make_coverage(&layer, &options).unwrap().iter().enumerate()
    {
        for (vertex, &(feature, source)) in
            outcome.rebuilt().into_iter().flat_map(rings).flatten().zip(outcome.sources())
        {
            let [from, to] = [0, 1].map(|step| {
                layer[feature].exterior().0
                    [(source.vertex + step) % layer[feature].exterior().0.len()]
            });
            assert_eq!(from + (to - from) * source.share, *vertex);
            foreign.extend((feature != number).then_some((number, vertex.x_y())));
        }
    }
    assert_eq!(foreign, [(1, (4.0, 4.0))]);
}

#[test]
fn errors_name_their_feature_or_their_limit() {
    let (good, bad) = (
        wkt!(POLYGON((0. 0.,4. 1.,0. 4.))),
        Polygon::new(vec![(0.0, 0.0), (f64::NAN, 1.0)].into(), Vec::new()),
    );
    let error = Checker::new().check_coverage(&[good.clone(), bad], None).unwrap_err();
    assert_eq!((error.feature, error.error), (Some(1), Error::NotFinite { curve: 0, vertex: 1 }));
    let layer = [good, wkt!(POLYGON((1. -1.,5. 5.,-1. 2.)))];
    let error =
        Checker::new().with_max_cuts(2).make_coverage(&layer, &CoverageOptions::new()).unwrap_err();
    assert_eq!((error.feature, error.error), (None, Error::TooTangled { limit: 2 }));
    assert_eq!(
        Checker::new().check_coverage(&layer, Some(0.0)).unwrap_err().error,
        Error::InvalidDistance(0.0)
    );
}

#[test]
fn an_overlap_whose_edges_only_run_together_is_called_one() {
    let kinds = |second: Polygon<i32>| {
        let fits = Checker::new().check_coverage(&[wkt!(POLYGON((0 0,4 0,4 4,0 4))), second], None);
        let kind = |fit| if let Fit::Misfit(misfit) = fit { Some(misfit.kind) } else { None };
        fits.unwrap().into_iter().map(kind).collect::<Vec<_>>()
    };
    assert_eq!(kinds(wkt!(POLYGON((7 0,7 4,3 4,3 0)))), [Some(MisfitKind::Overlap); 2]);
    assert_eq!(kinds(wkt!(POLYGON((7 1,7 3,4 3,4 1)))), [Some(MisfitKind::UnmatchedEdge); 2]);
    assert_eq!(kinds(wkt!(POLYGON((7 1,4 1,4 3,7 3)))), [Some(MisfitKind::UnmatchedEdge); 2]);
}
