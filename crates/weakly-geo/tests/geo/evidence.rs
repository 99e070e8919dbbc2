//! Witnesses, explanations and lanes.

use weakly_geo::{Checker, Curve, Fault, Overlap, Piece, Strand, Verdict, WeakSimplicity};
use weakly_testkit::{families, plane, random};

use crate::borrow;

const CHECKER: Checker = Checker::new();

#[test]
fn every_yes_has_a_witness_that_verifies() {
    for (curves, expected) in (4000..4300).flat_map(random::curves) {
        let witness = CHECKER.witness(&borrow(&curves)).unwrap();
        assert_eq!(witness.is_some(), expected != Verdict::NotWeaklySimple);
        assert!(
            witness.is_none_or(|witness| CHECKER.verify(&borrow(&curves), &witness).is_ok()),
            "{curves:?}"
        );
    }
}

#[test]
fn a_witness_counts_the_given_edges_and_cannot_be_tampered_with() {
    let spike = [(0, 0), (0, 0), (4, 0), (4, 4), (4, 4), (7, 7), (4, 4), (0, 4)];
    let overlaps: Vec<_> = CHECKER.witness(&spike).unwrap().unwrap().overlaps().collect();
    let strands = [4, 5].map(|edge| Strand { curve: 0, edge }).to_vec();
    assert_eq!(overlaps, [Overlap::new((4.0, 4.0).into(), (7.0, 7.0).into(), strands)]);
    let holds_after = |change: fn(&mut Overlap)| {
        let mut overlap = overlaps[0].clone();
        change(&mut overlap);
        CHECKER.verify(&spike, &[overlap].into_iter().collect()).is_ok()
    };
    assert!(holds_after(|overlap| {
        overlap.strands.reverse();
        std::mem::swap(&mut overlap.from, &mut overlap.to);
    }));
    assert!(!holds_after(|overlap| overlap.strands.reverse()));
    assert!(!holds_after(|overlap| overlap.strands.truncate(1)));
    assert!(!holds_after(|overlap| overlap.strands.clear()));
    assert!(!holds_after(|overlap| overlap.strands[0].edge = 3));
    assert!(CHECKER.verify(&spike, &std::iter::empty().collect()).is_err());
    assert!(
        CHECKER.verify(&[(0, 0), (4, 4), (4, 0), (0, 4)], &std::iter::empty().collect()).is_err()
    );
}

fn cut_out(curves: &[plane::Curve], piece: &Piece) -> plane::Curve {
    let path = curves[piece.curve].path();
    let points = path.iter().chain(&path[1..]).skip(piece.start).take(piece.edges + 1);
    plane::Curve { points: points.copied().collect(), closed: piece.closed }
}

#[test]
fn explanations_fail_and_have_no_edge_to_spare() {
    let mut subtle = 0;
    for (curves, expected) in (5000..5200).flat_map(random::curves) {
        let explanation = CHECKER.explain(&borrow(&curves)).unwrap();
        assert_eq!(explanation.is_some(), expected == Verdict::NotWeaklySimple);
        let Some(explanation) = explanation else { continue };
        assert!(explanation.is_minimal());
        subtle += usize::from(explanation.report().fault() != Some(Fault::EdgesCross));
        let pieces: Vec<_> =
            explanation.pieces().iter().map(|piece| cut_out(&curves, piece)).collect();
        assert_eq!(plane::judge(&pieces), Verdict::NotWeaklySimple, "{curves:?}");
        for (number, plane::Curve { points, closed }) in pieces.iter().enumerate() {
            for edge in 0..points.len() - 1 {
                let (before, after) = points.split_at(edge + 1);
                let parts = if *closed {
                    vec![[after, &before[1..]].concat()]
                } else {
                    vec![before.to_vec(), after.to_vec()]
                };
                let mut rest = pieces.clone();
                rest.splice(number..=number, parts.into_iter().map(plane::Curve::open));
                assert_ne!(plane::judge(&rest), Verdict::NotWeaklySimple, "{curves:?}");
            }
        }
    }
    assert!(subtle > 200, "{subtle}");
}

#[test]
fn one_fault_in_a_long_ring_is_found_exactly() {
    let mut ring = families::make("coast", 50_000);
    let (x, y) = ring[31_000];
    // A tiny loop outside the ring, run round the wrong way.
    let outward = |turn: f64| (x + 1e-9 * (x - turn * y), y + 1e-9 * (y + turn * x));
    ring.splice(31_000..31_000, [(x, y), outward(0.01), outward(-0.01)]);
    let explanation = CHECKER.explain(&ring).unwrap().unwrap();
    assert_eq!(
        explanation.pieces(),
        [30_999, 31_002].map(|start| Piece { curve: 0, start, edges: 2, closed: false })
    );
    assert_eq!(explanation.report().place().unwrap().at, (x, y).into());
}

#[test]
fn lanes_are_simple_exactly_when_the_curves_are_weakly_simple() {
    for (curves, expected) in (6000..6100).flat_map(random::curves) {
        let lanes = CHECKER.lanes(&borrow(&curves), 0.05).unwrap();
        let drawn: Vec<_> = lanes
            .iter()
            .zip(&curves)
            .map(|(lane, curve)| Curve::new(&lane.0, curve.closed))
            .collect();
        let verdict = drawn.check_weak_simplicity().unwrap().verdict();
        assert_eq!(verdict == Verdict::Simple, expected != Verdict::NotWeaklySimple, "{curves:?}");
    }
}

#[test]
fn contacts_are_listed_once_each() {
    let ring = [(0, 0), (4, 0), (4, 4), (7, 7), (4, 4), (2, 0), (0, 4)];
    let points: Vec<_> =
        CHECKER.contacts(&ring).unwrap().iter().map(|place| place.at.x_y()).collect();
    assert_eq!(points, [(4.0, 4.0), (7.0, 7.0), (2.0, 0.0)]);
}
