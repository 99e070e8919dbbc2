//! Each shortcut is held against the general way: with it alone on, and with it alone off.

use geo_types::{LineString, MultiPolygon, Polygon};
use weakly_geo::shortcuts::Shortcut;
use weakly_geo::{
    Checker, Fill, MakeValidOptions, MakeValidOutcome, ToValid, Validity, WeakSimplicity,
};
use weakly_testkit::random;
use weakly_testkit::tangles::Tangle;

use crate::borrow;

/// The sets to turn off: none, each one, all but each one, and all.
fn choices(all: &[Shortcut]) -> Vec<Vec<Shortcut>> {
    let all_but = |on: &Shortcut| all.iter().copied().filter(|off| off != on).collect();
    let each = all.iter().flat_map(|shortcut| [vec![*shortcut], all_but(shortcut)]);
    each.chain([Vec::new(), all.to_vec()]).collect()
}

#[test]
fn every_way_to_a_verdict_gives_the_oracle_s() {
    let choices = choices(Shortcut::OF_CHECK);
    for (curves, expected) in (4000..4300).flat_map(random::curves) {
        for off in &choices {
            let report = Shortcut::without(off, || borrow(&curves).check_weak_simplicity());
            assert_eq!(report.unwrap().verdict(), expected, "without {off:?}: {curves:?}");
        }
    }
}

/// The vertices at which a ring turns, from the least. Ways differ in where a ring starts, and in whether an edge keeps
/// the cut where a spike crossed it.
fn corners(ring: &LineString) -> Vec<[u64; 2]> {
    let points = &ring.0[1..];
    let turns = |&vertex: &usize| {
        let [a, b, c] = [points.len() - 1, 0, 1].map(|step| points[(vertex + step) % points.len()]);
        ((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)).abs() > 1e-9
    };
    let bits = |vertex: usize| [points[vertex].x + 0.0, points[vertex].y + 0.0].map(f64::to_bits);
    let mut corners: Vec<_> = (0..points.len()).filter(turns).map(bits).collect();
    let least = (0..corners.len()).min_by_key(|&vertex| corners[vertex]).unwrap_or(0);
    corners.rotate_left(least);
    corners
}

#[test]
fn every_way_to_a_valid_polygon_gives_the_same_rings() {
    let (rng, choices) = (&mut fastrand::Rng::with_seed(1), choices(Shortcut::OF_MAKE_VALID));
    for _ in 0..1500 {
        let (side, spread) = (rng.i32(3..9), rng.i32(1..12));
        let mut rings = std::iter::repeat_with(|| {
            let (x, count) = (rng.i32(0..spread), rng.usize(3..8));
            let point = |_| (f64::from(x + rng.i32(0..side)), f64::from(rng.i32(0..side)));
            (0..count).map(point).collect::<LineString>()
        });
        let holes = [&[0][..], &[0], &[1], &[0, 0], &[2, 0, 1]][(side + spread) as usize % 5];
        let polygon = |&holes: &usize| {
            Polygon::new(rings.next().unwrap(), rings.by_ref().take(holes).collect())
        };
        let shape: MultiPolygon = holes.iter().map(polygon).collect();
        let plain = MakeValidOptions::new();
        let options = rng.choice([plain, plain, plain.with_fill(Fill::EvenOdd)]);
        let mend = || {
            let valid = shape.to_valid_with(&options.unwrap()).unwrap();
            let rings = valid.iter().flat_map(|it| it.interiors().iter().chain([it.exterior()]));
            let mut rings: Vec<_> = rings.map(corners).collect();
            rings.sort();
            (shape.is_ogc_valid(), valid.0.len(), rings)
        };
        let general = Shortcut::without(Shortcut::OF_MAKE_VALID, mend);
        for off in &choices {
            assert_eq!(
                Shortcut::without(off, mend),
                general,
                "without {off:?}: {shape:?} {options:?}"
            );
        }
    }
}

#[test]
fn covers_that_are_valid_as_they_are_give_the_polygons_of_a_sweep_in_its_order() {
    let (rng, mut differing) = (&mut fastrand::Rng::with_seed(3), 0);
    for _ in 0..20_000 {
        // Small rings of any kind, as parts, or as holes in and around one large shell.
        let mut polygons =
            vec![vec![LineString::from(vec![(2., 2.), (2., 16.), (16., 16.), (16., 2.)])]];
        for _ in 0..rng.usize(1..5) {
            let (x, y, count) = (rng.i32(0..24), rng.i32(0..16), rng.usize(2..6));
            let point = |_| (f64::from(x + rng.i32(0..3)), f64::from(y + rng.i32(0..3)));
            let ring = (0..count).map(point).collect();
            match (x < 16) == (rng.u8(..8) > 0) {
                true => polygons[0].push(ring),
                false => polygons.push(vec![ring]),
            }
        }
        rng.shuffle(&mut polygons);
        let polygon = |mut rings: Vec<_>| Polygon::new(rings.remove(0), rings);
        let shape: MultiPolygon = polygons.into_iter().map(polygon).collect();
        let mend = || shape.to_valid().unwrap();
        let (quick, swept) = (mend(), Shortcut::without(&[Shortcut::OwnCovers], mend));
        let rings = |polygon: &Polygon| {
            Vec::from_iter([polygon.exterior()].into_iter().chain(polygon.interiors()).map(corners))
        };
        assert!(quick.iter().map(rings).eq(swept.iter().map(rings)), "{shape:?}");
        // Only the shortcut leaves a simple ring its start.
        differing += usize::from(quick != swept);
    }
    assert!(differing > 1000, "{differing}");
}

#[test]
fn simple_rings_that_cross_give_the_polygons_of_a_sweep_in_its_order() {
    let (rng, mut differing) = (&mut fastrand::Rng::with_seed(4), 0);
    for _ in 0..20_000 {
        // Boxes and triangles of two sizes cross, touch and nest, and many meet no other.
        let (offset, counts) = (rng.choice([0.0, 0.1, 2f64.powi(52)]).unwrap(), rng.usize(1..4));
        let holes: Vec<_> = (0..counts).map(|_| rng.usize(..4)).collect();
        let mut ring = |size: i32| {
            let [x, y] = [(); 2].map(|()| rng.i32(0..36 - size));
            let [right, top] = [x, y].map(|low| low + rng.i32(size / 2..size));
            let mut corners = vec![(x, y), (right, y), (right, top), (x, top)];
            corners.drain(..rng.usize(..2));
            let start = rng.usize(..3);
            corners.rotate_left(start);
            if rng.bool() {
                corners.reverse();
            }
            corners.iter().map(|&(x, y)| (offset + f64::from(x), offset + f64::from(y))).collect()
        };
        let polygon = |&holes: &usize| {
            Polygon::new(
                ring(if holes > 0 { 32 } else { 9 }),
                (0..holes).map(|_| ring(7)).collect(),
            )
        };
        let shape: MultiPolygon = holes.iter().map(polygon).collect();
        let mend = || Checker::new().make_valid(&shape, &MakeValidOptions::new()).unwrap();
        let general = [Shortcut::SimpleRings, Shortcut::OwnCovers];
        let (quick, swept) =
            (Shortcut::without(&general[1..], mend), Shortcut::without(&general, mend));
        let polygons = |outcome: &MakeValidOutcome| {
            let rings = |it: &Polygon| {
                Vec::from_iter([it.exterior()].into_iter().chain(it.interiors()).map(corners))
            };
            Vec::from_iter(outcome.rebuilt().into_iter().flatten().map(rings))
        };
        assert_eq!(polygons(&quick), polygons(&swept), "{shape:?}");
        assert_eq!(quick.dropped_islands(), swept.dropped_islands(), "{shape:?}");
        // The ways differ in where some rings start, which shows that the shortcut is taken.
        differing += usize::from(quick != swept);
    }
    assert!(differing > 100, "{differing}");
}

#[test]
fn the_general_way_keeps_the_promises_of_make_valid() {
    let check = |seed| Shortcut::without(Shortcut::OF_MAKE_VALID, || Tangle::random(seed).check());
    let compared: usize = (300..400).map(|seed| check(seed).unwrap()).sum();
    assert!(compared > 500, "{compared}");
}

#[test]
fn a_lone_ring_splits_alike_by_its_contacts_and_by_a_sweep() {
    let (rng, mut rebuilt, mut with_holes) = (&mut fastrand::Rng::with_seed(2), 0, 0);
    for _ in 0..600 {
        // A vertex stays if the ring is still weakly simple, so contacts pile up.
        let (mut ring, side) = (Vec::new(), rng.i32(3..9));
        for _ in 0..150 {
            let (place, known) = (rng.usize(..=ring.len()), rng.choice(&ring).copied());
            let fresh = (rng.i32(0..side), rng.i32(0..side));
            ring.insert(place, known.filter(|_| rng.bool()).unwrap_or(fresh));
            let polygon = Polygon::new(ring.clone().into(), Vec::new());
            let split = || Checker::new().split(&polygon);
            let outcome = split();
            assert_eq!(outcome, Shortcut::without(&[Shortcut::LoneRing], split), "{ring:?}");
            if outcome.is_err() || ring.len() > 24 {
                ring.remove(place);
            }
            if let Some(polygons) = outcome.ok().and_then(|outcome| outcome.into_rebuilt()) {
                rebuilt += 1;
                with_holes += usize::from(polygons.iter().any(|it| !it.interiors().is_empty()));
            }
        }
    }
    assert!(rebuilt > 10_000 && with_holes > 100, "{rebuilt} {with_holes}");
}
