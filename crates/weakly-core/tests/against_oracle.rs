//! Verdicts, witnesses and explanations, compared with exhaustive search.

use weakly_core::{Piece, Strand, Verdict, Walk, Witness, check, explain, verify, witness};
use weakly_testkit::graph::{Graph, judge};
use weakly_testkit::random;

fn assert_agrees(graph: &Graph, walks: &[Walk<usize>], expected: Verdict) {
    let report = check(graph, walks).unwrap();
    assert_eq!(report.verdict(), expected, "{graph:?} {walks:?}");
    assert_eq!(report.place().is_some(), expected != Verdict::Simple);
    if let Some(place) = report.place() {
        let dart = walks[place.curve].darts()[place.edge];
        assert!(graph.rotations[place.at].iter().any(|leaving| leaving / 2 == dart / 2));
    }
    let proof = witness(graph, walks).unwrap();
    assert_eq!(proof.is_some(), expected != Verdict::NotWeaklySimple);
    if let Some(proof) = proof {
        assert_eq!(verify(graph, walks, &proof), Ok(()), "{graph:?} {walks:?}");
    }
}

fn small_graphs() -> [(Graph, usize); 9] {
    [
        (Graph::new(&[&[0, 2, 4], &[1], &[3], &[5]], &[]), 9), // a star
        (Graph::new(&[&[0, 5], &[2, 1], &[4, 3]], &[]), 9),    // a triangle
        (Graph::new(&[&[0, 2, 4], &[5, 3, 1]], &[]), 7),       // three parallel edges
        (Graph::new(&[&[0, 1, 2], &[3]], &[]), 8),             // a lollipop
        (Graph::new(&[&[0, 1, 2, 3]], &[]), 6),                // a figure eight
        (Graph::new(&[&[0, 2, 1, 3]], &[]), 6),                // a torus
        (Graph::new(&[&[0, 2, 1, 3]], &[1]), 6),               // a Klein bottle
        (Graph::new(&[&[0, 1]], &[0]), 7),                     // a projective plane
        (Graph::new(&[&[0, 2, 4], &[5, 3, 1]], &[1]), 7),      // a twisted edge between two others
    ]
}

#[test]
fn every_short_walk() {
    for (graph, longest) in small_graphs() {
        for walk in (1..=longest).flat_map(|length| graph.all_walks(length)) {
            let walks = [walk];
            assert_agrees(&graph, &walks, judge(&graph, &walks));
        }
    }
}

#[test]
fn every_pair_of_very_short_walks() {
    for (graph, _) in small_graphs() {
        let all: Vec<_> = (1..=3).flat_map(|length| graph.all_walks(length)).collect();
        for (i, first) in all.iter().enumerate() {
            for second in &all[i..] {
                let walks = [first.clone(), second.clone()];
                assert_agrees(&graph, &walks, judge(&graph, &walks));
            }
        }
    }
}

#[test]
fn random_walks_on_random_surfaces() {
    let mut counts = [0; 3];
    for seed in 0..600 {
        let (graph, cases) = random::walks(seed);
        for (walks, expected) in cases {
            assert_agrees(&graph, &walks, expected);
            counts[expected as usize] += 1;
        }
    }
    assert!(counts[0] > 20 && counts[1] > 4000 && counts[2] > 3000, "{counts:?}");
}

#[test]
fn verdicts_survive_rotation_reversal_and_reflection() {
    for seed in 1000..1100 {
        let (graph, cases) = random::walks(seed);
        let mut mirrored = graph.clone();
        mirrored.rotations.iter_mut().for_each(|darts| darts.reverse());
        for (walks, expected) in cases {
            let changed = |walk: &Walk<usize>| {
                let mut darts: Vec<_> = walk.darts().iter().rev().map(|dart| dart ^ 1).collect();
                darts.rotate_left(if walk.is_closed() {
                    seed as usize % walk.darts().len()
                } else {
                    0
                });
                Walk::new(darts, walk.is_closed())
            };
            assert_agrees(&graph, &walks.iter().rev().map(changed).collect::<Vec<_>>(), expected);
            assert_agrees(&mirrored, &walks, expected);
        }
    }
}

fn cut_out(walks: &[Walk<usize>], piece: &Piece) -> Walk<usize> {
    let darts = walks[piece.curve].darts().iter().cycle();
    Walk::new(darts.skip(piece.start).take(piece.edges).copied(), piece.closed)
}

#[test]
fn explanations_fail_and_have_no_step_to_spare() {
    let mut explained = 0;
    for seed in 2000..2100 {
        let (graph, cases) = random::walks(seed);
        for (walks, expected) in cases {
            let explanation = explain(&graph, &walks).unwrap();
            assert_eq!(explanation.is_some(), expected == Verdict::NotWeaklySimple);
            let Some(explanation) = explanation else { continue };
            assert!(explanation.is_minimal());
            let pieces: Vec<_> =
                explanation.pieces().iter().map(|piece| cut_out(&walks, piece)).collect();
            assert_eq!(judge(&graph, &pieces), Verdict::NotWeaklySimple);
            for (number, piece) in pieces.iter().enumerate() {
                for step in 0..piece.darts().len() {
                    let (before, after) =
                        (piece.darts()[..step].to_vec(), piece.darts()[step + 1..].to_vec());
                    let parts = if piece.is_closed() {
                        vec![[after, before].concat()]
                    } else {
                        vec![before, after]
                    };
                    let mut rest = pieces.clone();
                    rest.splice(
                        number..=number,
                        parts.into_iter().filter(|part| !part.is_empty()).map(Walk::open),
                    );
                    assert_ne!(
                        judge(&graph, &rest),
                        Verdict::NotWeaklySimple,
                        "{graph:?} {walks:?}"
                    );
                }
            }
            let place = explanation.report().place().unwrap();
            let dart = walks[place.curve].darts()[place.edge];
            assert!(graph.rotations[place.at].iter().any(|leaving| leaving / 2 == dart / 2));
            explained += 1;
        }
    }
    assert!(explained > 500);
}

#[test]
fn no_shuffled_order_proves_a_false_claim() {
    let mut rng = fastrand::Rng::with_seed(7);
    for seed in 3000..3100 {
        let (graph, cases) = random::walks(seed);
        for (walks, _) in cases.iter().filter(|(_, verdict)| *verdict == Verdict::NotWeaklySimple) {
            let mut orders = std::collections::BTreeMap::<usize, Vec<Strand>>::new();
            for (walk, darts) in walks.iter().map(Walk::darts).enumerate() {
                for (step, dart) in darts.iter().enumerate() {
                    orders.entry(dart & !1).or_default().push(Strand { walk, step });
                }
            }
            for _ in 0..20 {
                orders.values_mut().for_each(|order| rng.shuffle(order));
                let claim: Witness<usize> = orders.clone().into_iter().collect();
                assert!(verify(&graph, walks, &claim).is_err(), "{graph:?} {walks:?}");
            }
        }
    }
}
