//! The antimeridian and direction, on random shapes, against an oracle that never cuts a ring.

use fastrand::Rng;
use weakly::geo::{CoverageOptions, Fit};
use weakly::geo_types::Coord;
use weakly::io::{Direction, Geometry, Path};
use weakly::{LongEdges, Options, Repair};

fn mended(geometry: &Geometry, set: impl Fn(&mut Options)) -> Option<Geometry> {
    let mut options = Options::default();
    set(&mut options);
    weakly::mend(geometry, Repair::default(), &options).unwrap().map(|it| it.geometry)
}

fn cut(geometry: &Geometry) -> Option<Geometry> {
    mended(geometry, |options| options.long_edges = Some(LongEdges::Antimeridian))
}

fn closed(mut points: Vec<Coord>) -> Path {
    points.push(points[0]);
    Path::new(points)
}

fn edges(ring: &Path) -> impl Iterator<Item = (Coord, Coord)> {
    ring.coords().windows(2).map(|ends| (ends[0], ends[1]))
}

fn short_way(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

/// How often a ring passes, with signs, between the point and the pole that is `away`. Edges go the way that `step` says.
fn winding(ring: &Path, point: Coord, away: f64, step: fn(f64) -> f64) -> i32 {
    let pass = |(from, to): (Coord, Coord)| {
        let (width, share) = (step(to.x - from.x), step(point.x - from.x) / step(to.x - from.x));
        let y = from.y + share * (to.y - from.y);
        let is_between = (0.0..1.0).contains(&share) && (y - point.y) * away > 0.0;
        if is_between { width.signum() as i32 } else { 0 }
    };
    edges(ring).map(pass).sum()
}

fn covers(planar: &Geometry, point: Coord) -> bool {
    planar.curves().map(|(_, ring)| winding(ring, point, 1.0, |x| x)).sum::<i32>() % 2 != 0
}

fn sample(rng: &mut Rng) -> Coord {
    Coord { x: rng.f64() * 360.0 - 180.0, y: rng.f64() * 180.0 - 90.0 }
}

/// A coarse lattice, so that vertices and edges often lie on the antimeridian, under either of its names.
fn lattice_point(rng: &mut Rng, x: i32, y: i32) -> Coord {
    let x = f64::from(x * 10);
    let x = match rng.u8(..8) {
        0 => x,
        1..4 => -short_way(-x),
        _ => short_way(x),
    };
    Coord { x, y: f64::from(y * 10) }
}

fn assert_is_cut(given: &Geometry, rng: &mut Rng, is_meant: impl Fn(Coord) -> bool) {
    let new = cut(given).unwrap_or_else(|| given.clone());
    assert!(weakly::is_valid(&new).unwrap(), "{given:?}");
    assert!(new.curves().flat_map(|(_, ring)| ring.coords()).all(|point| point.x.abs() <= 180.0));
    for point in (0..200).map(|_| sample(rng)) {
        assert_eq!(covers(&new, point), is_meant(point), "{point:?} {given:?}");
    }
    assert_eq!(cut(&new), None, "{given:?}");
}

#[test]
fn a_tangle_over_the_antimeridian_covers_what_it_winds_round() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let point = |rng: &mut Rng| {
            let (x, y) = (rng.i32(10..=26), rng.i32(-8..=8));
            lattice_point(rng, x, y)
        };
        let ring = closed((0..rng.usize(3..9)).map(|_| point(rng)).collect());
        // That is how a whole parallel is written.
        if edges(&ring).any(|(from, to)| from.y == to.y && (to.x - from.x).abs() == 360.0) {
            continue;
        }
        let given = Geometry::Polygon(vec![ring.clone()]);
        assert_is_cut(&given, rng, |point| winding(&ring, point, 1.0, short_way) != 0);
    }
}

#[test]
fn a_ring_round_a_pole_is_a_cap_whichever_way_it_runs_and_with_a_hole_a_band() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let pole = if rng.bool() { 1 } else { -1 };
        let mut ring = |rows: std::ops::Range<i32>| {
            let start = rng.i32(..) % 36;
            let point = |step| {
                let (x, y) = (start + 4 * step + rng.i32(0..3), pole * rng.i32(rows.clone()));
                lattice_point(rng, x, y)
            };
            let mut points: Vec<_> = (0..9).map(point).collect();
            if rng.bool() {
                points.reverse();
            }
            closed(points)
        };
        // The hole's side decides, even where the shell alone would close the other cap.
        let rings = if seed % 2 == 0 { vec![ring(1..8)] } else { vec![ring(-6..3), ring(4..9)] };
        assert_is_cut(&Geometry::Polygon(rings.clone()), rng, |point| {
            let is_in = |ring| winding(ring, point, f64::from(-pole), short_way) != 0;
            is_in(&rings[0]) && !rings.get(1).is_some_and(is_in)
        });
    }
}

#[test]
fn neighbours_get_the_same_new_vertices() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let [east, west] = [1.0, -1.0]
            .map(|side| Coord { x: side * (100.0 + 79.0 * rng.f64()), y: 20.0 * rng.f64() });
        for long_edges in [LongEdges::Antimeridian, LongEdges::Wide] {
            let border = |ends: [Coord; 2], y: f64| {
                let ring =
                    closed(vec![ends[0], ends[1], Coord { y, ..ends[1] }, Coord { y, ..ends[0] }]);
                let new =
                    mended(&Geometry::Polygon(vec![ring]), |it| it.long_edges = Some(long_edges))
                        .unwrap();
                let points =
                    new.curves().flat_map(|(_, ring)| ring.coords()).filter(|point| point.y != y);
                points
                    .map(|point| [point.x, point.y].map(f64::to_bits))
                    .collect::<std::collections::BTreeSet<_>>()
            };
            let (north, south) = (border([east, west], 60.0), border([west, east], -60.0));
            assert!(north == south && north.len() > 2, "{east:?} {west:?}");
        }
    }
}

fn double_area(ring: &Path) -> f64 {
    edges(ring).map(|(from, to)| from.x * to.y - to.x * from.y).sum()
}

/// Whether every shell's area has this sign, and every hole's the other.
fn runs(geometry: &Geometry, sign: f64) -> bool {
    let polygons = match geometry {
        Geometry::Polygon(rings) => std::slice::from_ref(rings),
        Geometry::MultiPolygon(polygons) => polygons,
        other => panic!("{other:?}"),
    };
    let mut rings = polygons.iter().flat_map(|rings| rings.iter().enumerate());
    rings.all(|(index, ring)| (double_area(ring) * sign > 0.0) == (index == 0))
}

#[test]
fn a_rebuilt_ring_runs_as_it_did_unless_it_is_told_how() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(3..10);
        let ring = closed(
            (0..count).map(|_| Coord::from([(); 2].map(|()| f64::from(rng.u8(..6))))).collect(),
        );
        let sign = if double_area(&ring) < 0.0 { -1.0 } else { 1.0 };
        let given = Geometry::Polygon(vec![ring]);
        assert!(mended(&given, |_| ()).is_none_or(|new| runs(&new, sign)), "{given:?}");
        for (direction, sign) in [(Direction::CounterClockwise, 1.0), (Direction::Clockwise, -1.0)]
        {
            let set =
                |options: &mut Options| (options.orient, options.multi) = (Some(direction), true);
            let new = mended(&given, set).unwrap();
            assert!(runs(&new, sign) && matches!(new, Geometry::MultiPolygon(_)), "{given:?}");
            assert_eq!(mended(&new, set), None);
        }
    }
}

/// Sixteen clockwise cells that fit on the globe. Some corners are on the antimeridian.
fn cells(rng: &mut Rng) -> Vec<Vec<Coord>> {
    let mut corner = |column: usize, row: usize| {
        let shift = if rng.u8(..4) == 0 { 0.0 } else { 4.0 * rng.f64() - 2.0 };
        let (x, y) = (160.0 + 10.0 * column as f64 + shift, 10.0 * row as f64 + rng.f64());
        Coord { x: if x > 180.0 { x - 360.0 } else { x }, y }
    };
    let corners: Vec<_> = (0..25).map(|number| corner(number % 5, number / 5)).collect();
    let firsts = (0..20).filter(|first| first % 5 < 4);
    firsts.map(|first| [0, 5, 6, 1].map(|step| corners[first + step]).into()).collect()
}

#[test]
fn neighbours_that_are_cut_still_fit_and_run_as_they_did() {
    let mut options = Options::default();
    options.long_edges = Some(LongEdges::Antimeridian);
    let fits = |layer: &[Geometry]| {
        let fits = weakly::check_coverage(layer, None, &Options::default()).unwrap();
        fits.iter().all(|fit| matches!(fit, Fit::Fits))
    };
    let as_layer = |cells: &[Vec<Coord>]| -> Vec<_> {
        cells.iter().map(|cell| Geometry::Polygon(vec![closed(cell.clone())])).collect()
    };
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let mut cells = cells(rng);
        let alone = as_layer(&cells).into_iter().map(|cell| cut(&cell).unwrap_or(cell));
        assert!(fits(&alone.collect::<Vec<_>>()), "{seed}");

        // Each cell now reaches into the one to its north.
        cells.iter_mut().for_each(|cell| cell[1].y += 3.0 * rng.f64());
        let given = as_layer(&cells);
        let mended = weakly::make_coverage(&given, &CoverageOptions::new(), &options).unwrap();
        let or_old = |(new, old): (Option<weakly::Mended>, &Geometry)| {
            new.map_or_else(|| old.clone(), |new| new.geometry)
        };
        let layer: Vec<_> = mended.into_iter().zip(&given).map(or_old).collect();
        assert!(fits(&layer) && layer.iter().all(|cell| runs(cell, -1.0)), "{seed}");
        for point in
            (0..100).map(|_| Coord { x: short_way(155.0 + 50.0 * rng.f64()), y: 45.0 * rng.f64() })
        {
            let mut rings = given.iter().flat_map(Geometry::curves);
            let is_claimed = rings.any(|(_, ring)| winding(ring, point, 1.0, short_way) != 0);
            assert_eq!(layer.iter().any(|cell| covers(cell, point)), is_claimed, "{seed}");
        }
    }
}

#[test]
fn a_box_past_the_range_keeps_its_area_at_the_poles_and_round_the_globe() {
    let wide = 180f64.next_up();
    for (west, east) in
        [(0.0, 360.0), (170.0, 190.0), (-180.125, 179.875), (-wide, wide), (-0.1, 359.9)]
    {
        for (south, north) in [(-90.0, 90.0), (-90.0, 60.0), (-30.0, 90.0), (-60.0, 60.0)] {
            let corners = [(west, south), (east, south), (east, north), (west, north)];
            let new =
                cut(&Geometry::Polygon(vec![closed(corners.map(Coord::from).into())])).unwrap();
            let area = new.curves().map(|(_, ring)| double_area(ring)).sum::<f64>() / 2.0;
            assert!((area - (east - west) * (north - south)).abs() < 1e-6, "{corners:?}: {new:?}");
            assert_eq!(new.curves().count(), if west == 170.0 { 2 } else { 1 }, "{corners:?}");
            assert_eq!(cut(&new), None, "{corners:?}");
        }
    }
}
