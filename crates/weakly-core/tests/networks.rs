//! Walks whose ends are joined, compared with exhaustive search.

use weakly_core::{
    Dart, Error, Fault, Piece, PlaneGraph, Strand, Verdict, Walk, Witness, check, explain, verify,
    witness,
};
use weakly_testkit::graph::{Graph, try_judge};
use weakly_testkit::networks::{cases, corridor, indexed, planted};

/// The verdict, once its place and its witness have been checked.
fn proven_verdict(graph: &Graph, walks: &[Walk<usize>]) -> Verdict {
    let report = check(graph, walks).unwrap();
    assert_eq!(report.place().is_some(), report.verdict() != Verdict::Simple);
    if let Some(place) = report.place() {
        let dart = walks[place.curve].darts()[place.edge];
        assert!(graph.rotations[place.at].iter().any(|leaving| leaving / 2 == dart / 2));
    }
    let proof = witness(graph, walks).unwrap().map(|proof| verify(graph, walks, &proof));
    assert_eq!(proof, report.is_weakly_simple().then_some(Ok(())), "{graph:?} {walks:?}");
    report.verdict()
}

fn cut_out(walks: &[Walk<usize>], piece: &Piece) -> Walk<usize> {
    let (darts, [start, end]) = (walks[piece.curve].darts(), walks[piece.curve].joins());
    let joins = [
        start.filter(|_| piece.start == 0),
        end.filter(|_| piece.start + piece.edges == darts.len()),
    ];
    Walk::new(darts.iter().cycle().skip(piece.start).take(piece.edges).copied(), piece.closed)
        .with_joins(joins)
}

#[test]
fn networks_on_random_surfaces() {
    let mut counts = [0; 3];
    for (graph, walks, expected) in (0..1000).flat_map(cases) {
        assert_eq!(proven_verdict(&graph, &walks), expected, "{graph:?} {walks:?}");
        counts[expected as usize] += 1;
    }
    assert!(counts[0] > 100 && counts[1] > 3000 && counts[2] > 500, "{counts:?}");
}

#[test]
fn what_was_drawn_can_be_drawn_again() {
    for seed in 1000..4000 {
        let (graph, walks) = planted(seed, 1 + seed as usize % 13, 16, 0);
        assert_ne!(proven_verdict(&graph, &walks), Verdict::NotWeaklySimple, "{graph:?} {walks:?}");
    }
}

#[test]
fn explanations_fail_and_have_no_walk_to_spare() {
    let mut confirmed = 0;
    for seed in 0..700 {
        let (graph, walks) = planted(seed, 12, 8, 2);
        let explanation = explain(&graph, &walks).unwrap();
        assert_eq!(
            explanation.is_some(),
            proven_verdict(&graph, &walks) == Verdict::NotWeaklySimple
        );
        let Some(explanation) = explanation else { continue };
        assert!(explanation.is_minimal());
        let pieces: Vec<_> =
            explanation.pieces().iter().map(|piece| cut_out(&walks, piece)).collect();
        if let Some(verdict) = try_judge(&graph, &pieces, 20_000) {
            assert_eq!(verdict, Verdict::NotWeaklySimple, "{graph:?} {walks:?}");
            confirmed += 1;
        }
        for dropped in 0..pieces.len() {
            let rest = [&pieces[..dropped], &pieces[dropped + 1..]].concat();
            assert_ne!(proven_verdict(&graph, &rest), Verdict::NotWeaklySimple);
        }
    }
    assert!(confirmed > 250, "{confirmed}");
}

#[test]
fn no_shuffled_order_proves_a_false_claim() {
    let rng = &mut fastrand::Rng::with_seed(7);
    let cases = (0..2000).map(|seed| planted(seed, 3, 3, 2));
    let failing: Vec<_> =
        cases.filter(|(graph, walks)| !check(graph, walks).unwrap().is_weakly_simple()).collect();
    assert!(failing.len() > 100);
    for (graph, walks) in failing {
        let mut orders = std::collections::BTreeMap::<usize, Vec<Strand>>::new();
        for (walk, darts) in walks.iter().map(Walk::darts).enumerate() {
            for (step, dart) in darts.iter().enumerate() {
                orders.entry(dart & !1).or_default().push(Strand { walk, step });
            }
        }
        for _ in 0..50 {
            orders.values_mut().for_each(|order| rng.shuffle(order));
            let claim: Witness<usize> = orders.clone().into_iter().collect();
            assert!(verify(&graph, &walks, &claim).is_err(), "{graph:?} {walks:?}");
        }
    }
}

#[test]
fn a_fault_in_a_long_corridor_is_explained_by_a_few_walks() {
    let (graph, walks) = indexed(corridor(1500, 12));
    verify(&graph, &walks, &witness(&graph, &walks).unwrap().unwrap()).unwrap();
    // Three junctions that each lead to three others cannot be drawn anywhere.
    let joins = |index: usize| [index / 3, 3 + index % 3].map(|name| Some(usize::MAX - name));
    for length in [2, 400] {
        let lane =
            |index| Walk::open((700..700 + length).map(Dart::forward)).with_joins(joins(index));
        let spoiled: Vec<_> = (0..9).map(lane).chain(walks.clone()).collect();
        let explanation = explain(&graph, &spoiled).unwrap().unwrap();
        assert_eq!(explanation.is_minimal(), length == 2);
        assert!(explanation.pieces().len() <= 16, "{explanation:?}");
    }
}

#[test]
fn faults_have_kinds() {
    let star = PlaneGraph::from_neighbors([vec![1, 2, 3], vec![0], vec![0], vec![0]]).unwrap();
    let leg = |nodes: &[usize], joins| star.open_walk(nodes.to_vec()).unwrap().with_joins(joins);
    let claws: Vec<_> =
        (0..6).map(|index| leg(&[0, 1 + index % 3], [Some(index / 3), None])).collect();
    let report = check(&star, &claws).unwrap();
    assert_eq!((report.fault(), report.place().unwrap().at), (Some(Fault::CrossAtVertex), 0));

    let tangle = (0..9).map(|index| leg(&[1, 0, 2], [index / 3, 3 + index % 3].map(Some)));
    assert_eq!(
        check(&star, &tangle.collect::<Vec<_>>()).unwrap().fault(),
        Some(Fault::CrossAlongOverlap)
    );
}

#[test]
fn joins_that_cannot_be_are_errors() {
    let path = PlaneGraph::from_neighbors([vec![1], vec![0, 2], vec![1]]).unwrap();
    let open = |nodes: &[usize], joins| path.open_walk(nodes.to_vec()).unwrap().with_joins(joins);
    let apart =
        [open(&[1, 2], [None; 2]), open(&[0, 1], [None, Some(7)]), open(&[2, 1], [Some(7), None])];
    assert_eq!(check(&path, &apart), Err(Error::JoinedApart { junction: 7, walk: 2, other: 1 }));
    let ring = path.closed_walk([0, 1]).unwrap().with_joins([Some(0), None]);
    for walk in [ring, open(&[1], [None, Some(0)])] {
        assert_eq!(witness(&path, &[apart[0].clone(), walk]), Err(Error::NoEndsToJoin { walk: 1 }));
    }
}
