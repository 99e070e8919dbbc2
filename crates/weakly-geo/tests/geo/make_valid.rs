//! Make-valid and validity keep their promises, by an oracle in rationals.

use geo_types::{Geometry, LineString, MultiPolygon, Polygon, wkt};
use weakly_geo::{
    Checker, Error, Fill, Flaw, Grid, MakeValidOptions, SplitMembers, ToValid, Validity,
    WeakSimplicity,
};
use weakly_testkit::tangles::Tangle;

#[test]
fn random_tangles_become_valid_with_the_right_region() {
    let compared: usize = (0..300).map(|seed| Tangle::random(seed).check().unwrap()).sum();
    assert!(compared > 1500, "{compared}");
}

/// The shell's tip sticks out of the hole by less than rounding, so the two may or may not trade places.
#[test]
fn a_role_may_rest_on_a_sliver() {
    let shell = vec![[0.0, 2f64.powi(60)], [-3.0, 0.0], [-3.0, 3.0]];
    let hole = vec![[3.0, -1.0], [-1e18, -1.0], [0.0, 2f64.powi(30)]];
    Tangle { polygons: vec![vec![shell, hole]], fill: Fill::NonZero, grid: None }.check().unwrap();
}

fn area(polygons: &MultiPolygon) -> f64 {
    let rings = polygons
        .iter()
        .flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()));
    rings.flat_map(LineString::lines).map(|line| line.determinant() / 2.0).sum()
}

#[test]
fn rings_get_their_roles_by_the_rule() {
    let square = |low: f64, high: f64| {
        LineString::from(vec![(low, low), (high, low), (high, high), (low, high)])
    };
    let areas = |rings: &[(f64, f64)]| {
        let mut rings = rings.iter().map(|&(low, high)| square(low, high));
        let polygon = Polygon::new(rings.next().unwrap(), rings.collect());
        [Fill::NonZero, Fill::EvenOdd].map(|fill| {
            area(&polygon.to_valid_with(&MakeValidOptions::new().with_fill(fill)).unwrap())
        })
    };
    assert_eq!(areas(&[(1., 2.), (0., 4.)]), [15., 15.], "swapped");
    assert_eq!(areas(&[(0., 2.), (5., 8.), (6., 7.)]), [12., 12.], "strays");
    assert_eq!(areas(&[(0., 4.), (3., 6.)]), [15., 23.], "a hole that sticks out");
    assert_eq!(areas(&[(0., 9.), (1., 4.), (3., 6.)]), [64., 65.], "overlapping holes");
}

#[test]
fn a_cut_that_rounds_onto_another_ring_s_vertex_comes_from_its_own_edge() {
    let polygon = wkt!(POLYGON((0. 0.,3. 1.,0. 3.),(0.9 0.3,1. 1.,0.5 1.)));
    let outcome = Checker::new().make_valid(&polygon, &MakeValidOptions::new().with_sources());
    let curves: Vec<_> = outcome.unwrap().sources().iter().map(|source| source.curve).collect();
    assert_eq!(curves, [0, 0, 0, 0, 0, 1, 1, 1, 1]);
}

#[test]
fn results_are_valid_in_the_input_s_own_type() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let points: Vec<_> =
            (0..rng.usize(4..14)).map(|_| (rng.i32(0..12), rng.i32(0..12))).collect();
        let whole = Polygon::new(points.clone().into(), Vec::new()).to_valid().unwrap();
        let rings = |polygon: &Polygon<i32>| {
            let rings = [polygon.exterior()].into_iter().chain(polygon.interiors());
            rings.map(|ring| ring.0.iter().map(|p| [p.x.into(), p.y.into()]).collect()).collect()
        };
        assert!(
            weakly_testkit::region::is_valid(&whole.iter().map(rings).collect::<Vec<_>>()),
            "{points:?}"
        );
        // From 2²³ on, the values of f32 are the integers.
        let shift = |value: i32| (value + (1 << 23)) as f32;
        let single =
            Polygon::new(points.iter().map(|&(x, y)| (shift(x), shift(y))).collect(), Vec::new());
        assert_eq!(single.to_valid().unwrap().invalidity(), Ok(None), "{points:?}");
    }
}

#[test]
fn each_flaw_has_its_kind_and_place() {
    let found = |polygons: MultiPolygon<i32>| {
        polygons.invalidity().unwrap().map(|why| (why.flaw, why.place.curve, why.place.at.x_y()))
    };
    let holed = |holes: geo_types::MultiLineString<i32>| {
        found(Polygon::new(wkt!(LINESTRING(0 0,8 0,8 8,0 8)), holes.0).into())
    };
    assert_eq!(found(wkt!(MULTIPOLYGON(((1 1,2 2,1 1))))), Some((Flaw::TooFewPoints, 0, (1., 1.))));
    assert_eq!(found(wkt!(MULTIPOLYGON(((0 0,4 4,4 0,0 4))))), Some((Flaw::Crossing, 0, (2., 2.))));
    assert_eq!(
        found(wkt!(MULTIPOLYGON(((0 0,1 1,2 2,0 2,1 1,2 0))))),
        Some((Flaw::Crossing, 0, (1., 1.)))
    );
    assert_eq!(
        found(wkt!(MULTIPOLYGON(((0 0,4 0,4 2,0 2)),((4 0,6 0,6 2,4 2))))).unwrap().0,
        Flaw::SharedEdge
    );
    assert_eq!(
        found(wkt!(MULTIPOLYGON(((0 0,6 0,6 2,4 2,4 0,2 0,2 -2,0 -2))))).unwrap().0,
        Flaw::Crossing
    );
    assert_eq!(
        found(wkt!(MULTIPOLYGON(((0 0,4 0,4 4,2 0,0 4))))),
        Some((Flaw::RingTouchesItself, 0, (2., 0.)))
    );
    assert_eq!(
        found(wkt!(MULTIPOLYGON(((0 0,9 0,0 9)),((1 1,2 1,1 2))))),
        Some((Flaw::NestedShells, 1, (1., 1.)))
    );
    assert_eq!(holed(wkt!(MULTILINESTRING((1 0,3 0,2 2)))), Some((Flaw::SharedEdge, 1, (1., 0.))));
    assert_eq!(
        holed(wkt!(MULTILINESTRING((9 0,10 0,9 2)))),
        Some((Flaw::HoleOutsideShell, 1, (9., 0.)))
    );
    assert_eq!(
        holed(wkt!(MULTILINESTRING((1 1,7 1,1 7),(2 2,3 2,2 3)))),
        Some((Flaw::NestedHoles, 2, (2., 2.)))
    );
    assert_eq!(holed(wkt!(MULTILINESTRING((0 4,4 3,8 4)))).unwrap().0, Flaw::DisconnectedInterior);
    assert_eq!(holed(wkt!(MULTILINESTRING((0 4,4 3,7 4)))), None);
}

#[test]
fn snapping_removes_a_hair_and_a_crossing_that_rounding_made() {
    let snap = MakeValidOptions::new().with_snap(1e-6);
    let hairy = wkt!(POLYGON((0. 0.,4. 0.,4. 2.,9. 2.,4. 2.00000001,4. 4.,0. 4.)));
    assert_eq!(hairy.to_valid().unwrap().0, std::slice::from_ref(&hairy));
    assert!(
        hairy.to_valid_with(&snap).unwrap().0[0].exterior().0.iter().all(|point| point.x <= 4.0)
    );

    let overshot = wkt!(POLYGON((0. 0.,4. 0.,4. 4.,2. -1e-14,0. 4.)));
    let place = *overshot.check_weak_simplicity().unwrap().place().unwrap();
    assert_eq!(Checker::new().near_miss(&overshot, &place), Ok(Some(1e-14)));
    assert_eq!(overshot.to_valid().unwrap().0.len(), 3);
    assert_eq!(overshot.to_valid_with(&snap).unwrap().0.len(), 2);
}

#[test]
fn members_are_mended_on_their_own_and_only_damaged_parts_are_rebuilt() {
    let members = Geometry::GeometryCollection(
        wkt!(GEOMETRYCOLLECTION(POINT(1 1), LINESTRING(2 2,2 2), POLYGON((0 0,7 0,4 0,0 4,0 0)), POLYGON((0 0,0 2,2 0,0 0)))),
    );
    assert_eq!(
        members.to_valid().unwrap(),
        Geometry::GeometryCollection(
            wkt!(GEOMETRYCOLLECTION(POINT(1 1), LINESTRING EMPTY, POLYGON((0 0,4 0,0 4,0 0)), POLYGON((0 0,0 2,2 0,0 0))))
        )
    );
    let spike = Geometry::from(wkt!(POLYGON((0 0,7 0,4 0,0 4,0 0))));
    assert_eq!(spike.split_into_valid(), Ok(wkt!(POLYGON((0 0,4 0,0 4,0 0))).into()));

    let parts = wkt!(MULTIPOLYGON(((9 9,9 12,9 12,12 9,9 9)),((0 0,4 4,4 0,0 4,0 0))));
    let outcome = Checker::new().make_valid(&parts, &MakeValidOptions::new()).unwrap();
    assert_eq!((outcome.crossings(), &outcome.rebuilt().unwrap().0[0]), (1, &parts.0[0]));
    let batch = Checker::new().make_valid_all(&[parts], &MakeValidOptions::new());
    assert_eq!(batch, [Ok(outcome.into_rebuilt().unwrap())]);
}

#[test]
fn limits_and_bad_options_are_errors() {
    let star: LineString =
        (0..101).map(|i| (f64::from(i) * 100.0 * std::f64::consts::PI / 101.0).sin_cos()).collect();
    let (star, options) = (Polygon::new(star, Vec::new()), MakeValidOptions::new());
    assert_eq!(
        Checker::new().with_max_cuts(1000).make_valid(&star, &options),
        Err(Error::TooTangled { limit: 1000 })
    );
    assert_eq!(star.to_valid().unwrap().invalidity(), Ok(None));
    assert_eq!(star.to_valid_with(&options.with_snap(-1.0)), Err(Error::InvalidDistance(-1.0)));
    assert_eq!(
        star.to_valid_with(&options.with_grid(Grid::Size(0.0))),
        Err(Error::InvalidDistance(0.0))
    );
    let huge = wkt!(POLYGON((0. 0.,1e300 0.,0. 1.)));
    assert_eq!(huge.to_valid_with(&options.with_grid(Grid::F32)), Err(Error::OutOfRange(1e300)));
}

/// Settling all its new crossings at once would take over 100 cuts.
#[test]
fn a_tight_limit_is_not_spent_on_speed() {
    let ring = vec![
        [-4.568714893412101e305, 2.3867347945462183e307],
        [1.64982551019176e307, 9.450354566582943e305],
        [3.4752804558952717e307, 1.340891959199837e307],
        [-2.1604793518591663e306, -1.1694773909874373e306],
        [1.2516381285702117e307, -1.2933239912431068e307],
        [1.4374033702732232e307, 2.1294202364383046e307],
        [1.126596859744089e307, 3.4833597856456713e307],
        [1.4818774214049472e307, -1.2799181891365898e307],
        [-4.876912785692161e307, 6.719495122900784e307],
        [6.401394266349019e307, -4.545029768593045e307],
        [1.5296723359742198e307, -5.508252178321659e307],
        [1.213034548640915e307, 5.025393421978808e307],
        [3.621631047520493e307, -6.066341098069048e307],
        [-6.179325959165706e306, 6.185414608138274e307],
    ];
    let (shape, options) = (Polygon::new(ring.into(), Vec::new()), MakeValidOptions::new());
    let outcome = Checker::new().with_max_cuts(100).make_valid(&shape, &options).unwrap();
    assert_eq!(outcome.rebuilt().unwrap().invalidity(), Ok(None));
}

/// By counting crossings of a ray.
fn winding(ring: &LineString, (x, y): (f64, f64)) -> i32 {
    let crossing = |edge: geo_types::Line| {
        let side = edge.dx() * (y - edge.start.y) - edge.dy() * (x - edge.start.x);
        let rises = i32::from(edge.end.y > y) - i32::from(edge.start.y > y);
        if f64::from(rises) * side > 0.0 { rises } else { 0 }
    };
    ring.lines().map(crossing).sum()
}

fn random_ring(rng: &mut fastrand::Rng, side: i32, corner: i32) -> LineString {
    let [x, y] = [(); 2].map(|()| rng.i32(0..=corner));
    let count = rng.usize(3..7);
    let point = |_| (f64::from(x + rng.i32(0..side)), f64::from(y + rng.i32(0..side)));
    let mut ring: LineString = (0..count).map(point).collect();
    ring.close();
    ring
}

#[test]
fn the_rules_of_svg_and_coco_fill_what_their_renderers_do() {
    let (rng, mut differences) = (&mut fastrand::Rng::with_seed(1), 0);
    for _ in 0..1000 {
        let rings: Vec<_> = (0..rng.usize(1..4)).map(|_| random_ring(rng, 9, 0)).collect();
        let parts: MultiPolygon = rings.iter().map(|it| Polygon::new(it.clone(), vec![])).collect();
        let with = |fill| MakeValidOptions::new().with_fill(fill);
        let results = [
            rings.to_valid_with(&with(Fill::Winding)),
            rings.to_valid_with(&with(Fill::EvenOddParts)),
            parts.to_valid_with(&with(Fill::EvenOddParts)),
        ]
        .map(Result::unwrap);
        for _ in 0..30 {
            let point = (8.0 * rng.f64(), 8.0 * rng.f64());
            let turns = || rings.iter().map(|ring| winding(ring, point));
            let (svg, coco) = (turns().sum::<i32>() != 0, turns().any(|turns| turns % 2 != 0));
            let covers = |polygons: &MultiPolygon| {
                let rings =
                    polygons.iter().flat_map(|it| it.interiors().iter().chain([it.exterior()]));
                rings.map(|ring| winding(ring, point)).sum::<i32>() != 0
            };
            assert_eq!(results.each_ref().map(covers), [svg, coco, coco], "{rings:?} {point:?}");
            differences += usize::from(svg != coco);
        }
    }
    assert!(differences > 300, "{differences}");
}

#[test]
fn a_valid_part_that_overlaps_no_other_stays_as_it_is() {
    let (rng, mut touching) = (&mut fastrand::Rng::with_seed(1), 0);
    for _ in 0..4000 {
        let damaged = Polygon::new(random_ring(rng, 9, 0), Vec::new());
        let mut ring = random_ring(rng, 3, 6);
        ring.0.insert(1, ring.0[1]);
        let part = Polygon::new(ring, Vec::new());
        let with_part = |mut others: MultiPolygon| {
            others.0.insert(0, part.clone());
            others
        };
        // Rounding may carry the outline of the mended part off one that it touched, so the input is asked too.
        let beside_mended = with_part(damaged.to_valid().unwrap());
        let edges = damaged.exterior().lines().map(LineString::from);
        let crosses = |edge| {
            let report = [part.exterior().clone(), edge].check_weak_simplicity().unwrap();
            report.fault().is_some()
        };
        if !beside_mended.is_ogc_valid().unwrap() || edges.into_iter().any(crosses) {
            continue;
        }
        let both = with_part(damaged.into());
        let valid = both.to_valid().unwrap();
        assert!(valid.0[0] == part && valid.is_ogc_valid().unwrap(), "{both:?}");
        touching += usize::from(Checker::new().contacts(&valid).unwrap().len() > 1);
    }
    assert!(touching > 30, "{touching}");
}

#[test]
fn a_part_far_from_many_that_overlap_stays_and_a_grid_keeps_the_order_of_parts() {
    let far = wkt!(POLYGON((999. 1.,1000. 1.,1000. 0.,999. 0.,999. 1.)));
    let crowd = (0..130)
        .map(|i| f64::from(i) / 64.0)
        .map(|at| Polygon::new(vec![(at, 0.0), (9.0, at), (9.0, 9.0)].into(), Vec::new()));
    let valid = crowd.chain([far.clone()]).collect::<MultiPolygon>().to_valid().unwrap();
    assert_eq!(valid.0.last(), Some(&far));

    let parts =
        wkt!(MULTIPOLYGON(((0. 0.,0. 4.1,4. 0.)),((9. 0.,9. 4.,12. 0.)),((4. 4.,4. 1.,1. 4.))));
    assert_eq!(
        parts.to_valid_with(&MakeValidOptions::new().with_grid(Grid::Size(1.0))).unwrap(),
        wkt!(MULTIPOLYGON(((0. 0.,0. 4.,4. 0.)),((9. 0.,9. 4.,12. 0.)),((4. 4.,4. 1.,1. 4.))))
    );
}

#[test]
fn snapping_keeps_its_distance_beside_large_coordinates() {
    let far = wkt!(POLYGON((-1e17 -1e17,1e17 1e17,-1e17 1e17),(0. 5.,0. 7.,1. 7.)));
    let snapped =
        |reach| Checker::new().make_valid(&far, &MakeValidOptions::new().with_snap(reach));
    assert_eq!(
        [1e-9, 0.8, 0.9].map(|reach| snapped(reach).unwrap().is_changed()),
        [false, false, true]
    );
}

#[test]
fn neighbours_keep_the_same_vertices_of_a_dense_border() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..50 {
        let border: Vec<_> =
            (0..400).map(|step| (rng.f64() / 9.0, f64::from(step) * 0.3)).collect();
        let middle = |ring: Vec<(f64, f64)>| {
            let snap = MakeValidOptions::new().with_snap(0.5);
            let valid = ring.to_valid_with(&snap).unwrap();
            let points = valid.0[0].exterior().coords().filter(|it| (10.0..110.0).contains(&it.y));
            points
                .map(|it| [it.x, it.y].map(f64::to_bits))
                .collect::<std::collections::BTreeSet<_>>()
        };
        let left = [&border[..], &[(-50.0, 120.0), (-50.0, 0.0), (-0.3, -0.1)]].concat();
        let right = border.iter().rev().copied().chain([(50.0, 0.0), (50.0, 120.0)]).collect();
        let kept = middle(left);
        assert!(kept.len() < 200 && kept == middle(right));
    }
}

#[test]
fn lines_are_snapped_and_keep_their_ends() {
    let lines =
        wkt!(MULTILINESTRING((0. 0.,0. 0.,4. 0.,4.001 0.),(2. 0.001,2. 2.),(7. 7.,7. 7.001)));
    let snapped = |reach| {
        Geometry::from(lines.clone()).to_valid_with(&MakeValidOptions::new().with_snap(reach))
    };
    assert_eq!(
        snapped(0.01),
        Ok(wkt!(MULTILINESTRING((0. 0.,2. 0.001,4.001 0.),(2. 0.001,2. 2.))).into())
    );
    assert_eq!(
        snapped(0.0),
        Ok(wkt!(MULTILINESTRING((0. 0.,4. 0.,4.001 0.),(2. 0.001,2. 2.),(7. 7.,7. 7.001))).into())
    );
}

#[test]
fn a_part_that_only_a_spike_crosses_stays() {
    let parts = wkt!(MULTIPOLYGON(((0. 0.,1. 0.,1. 1.,9. 4.,1. 1.,0. 1.)),((5. 0.,4. 7.,7. 1.))));
    assert_eq!(parts.to_valid().unwrap().0[1], parts.0[1]);
}
