//! Hairs that are planted in random rings.

use std::f64::consts::TAU;

use fastrand::Rng;
use weakly::geo::MakeValidOptions;
use weakly::geo_types::{Coord, Polygon};
use weakly::io::Geometry;
use weakly::{Fix, Note, NoteKind, Options, Repair};

fn hair_of(geometry: &Geometry) -> Option<Note> {
    weakly::lint(geometry).into_iter().find(|note| note.kind == NoteKind::Hair)
}

/// A ring about 2 across, with a bent hair that grows out of it or into it, and the hair's own vertices.
fn hairy(rng: &mut Rng, width: f64) -> (Geometry, Vec<Coord>) {
    let (sign, steps, is_blunt) =
        (if rng.bool() { 1.0 } else { -1.0 }, rng.usize(1..6), rng.bool());
    let mut sides = [Vec::new(), Vec::new()];
    for step in 0..=steps {
        let (x, y) =
            (1.0 + sign * 0.1 * step as f64, if step == 0 { 0.0 } else { 0.03 * rng.f64() });
        sides[0].push(Coord { x, y });
        if step < steps || is_blunt {
            sides[1].insert(0, Coord { x, y: y + width * (0.3 + 0.7 * rng.f64()) });
        }
    }
    let hair = sides.concat();
    let body = (1..12)
        .map(|corner| (f64::from(corner) * TAU / 12.0).sin_cos())
        .map(|(y, x)| Coord { x, y });
    let ((sin, cos), scale) = ((rng.f64() * TAU).sin_cos(), 10f64.powi(rng.i32(-3..6)));
    let place =
        |Coord { x, y }| Coord { x: x * cos - y * sin + 30.0, y: x * sin + y * cos } * scale;
    let mut ring: Vec<_> = hair.iter().copied().chain(body).map(place).collect();
    let start = rng.usize(..ring.len());
    ring.rotate_left(start);
    if rng.bool() {
        ring.reverse();
    }
    (Polygon::new(ring.into(), Vec::new()).into(), hair.into_iter().map(place).collect())
}

#[test]
fn a_hair_is_found_and_its_snap_removes_it() {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let width = 10f64.powf(-5.0 - 7.0 * rng.f64());
        let (given, hair) = hairy(rng, width);
        let note = hair_of(&given).unwrap_or_else(|| panic!("{seed}"));
        let Fix::Snap(distance) = note.fix else { panic!("{seed}") };
        let length = |edge: Coord| edge.x.hypot(edge.y);
        let mouth = length(hair[0] - hair[hair.len() - 1]);
        assert!(hair.contains(&note.at) && distance < 20.0 * mouth, "{seed}");

        let repair = Repair::MakeValid(MakeValidOptions::new().with_snap(distance));
        let new = weakly::mend(&given, repair, &Options::default()).unwrap().unwrap().geometry;
        assert_eq!(hair_of(&new), None, "{seed}");
    }
}

#[test]
fn a_wider_spike_or_a_finely_drawn_ring_has_no_hair() {
    for seed in 0..500 {
        assert_eq!(hair_of(&hairy(&mut Rng::with_seed(seed), 2e-4).0), None, "{seed}");
    }
    let circle = (0..1_000_000).map(|step| (f64::from(step) * TAU / 1e6).sin_cos());
    assert_eq!(hair_of(&Polygon::new(circle.collect(), Vec::new()).into()), None);
}

#[test]
fn a_tiny_step_back_is_a_hair_and_a_spike_of_no_width_is_not() {
    let with = |spike: [(f64, f64); 2]| {
        let ring = vec![(0.0, 0.0), spike[0], spike[1], (4.0, 4.0), (0.0, 4.0)];
        hair_of(&Polygon::new(ring.into(), Vec::new()).into()).map(|note| note.fix)
    };
    assert_eq!(with([(4.0, 0.0), (4.0 - 4e-9, 7e-10)]), Some(Fix::Snap(1e-9)));
    assert_eq!(with([(9.0, 0.0), (4.0, 0.0)]), None);
}
