//! Errors, places and limits, as the documentation promises them.

use petgraph::stable_graph::StableDiGraph;
use weakly_core::*;
use weakly_testkit::graph::Graph;

fn triangle() -> PlaneGraph {
    PlaneGraph::from_neighbors([[1, 2], [2, 0], [0, 1]]).unwrap()
}

fn fault_of(graph: &Graph, walks: &[&[usize]]) -> Option<Fault> {
    check(graph, &walks.iter().map(|darts| Walk::closed(darts.to_vec())).collect::<Vec<_>>())
        .unwrap()
        .fault()
}

#[test]
fn each_fault_has_its_kind() {
    let torus = Graph::new(&[&[0, 2, 1, 3]], &[]);
    assert_eq!(fault_of(&torus, &[&[0], &[2]]), Some(Fault::CrossAtVertex));
    assert_eq!(fault_of(&torus, &[&[0, 0, 2, 2]]), Some(Fault::CrossAtVertex));
    assert_eq!(fault_of(&torus, &[&[0, 0]]), Some(Fault::WoundTooOften));
    let theta = Graph::new(&[&[0, 2, 4], &[1, 3, 5]], &[]);
    assert_eq!(fault_of(&theta, &[&[0, 3], &[0, 5]]), Some(Fault::CrossAlongOverlap));
    let band = Graph::new(&[&[0, 1]], &[0]);
    assert_eq!(fault_of(&band, &[&[0], &[0]]), Some(Fault::SharedOneSidedCycle));
    assert_eq!(fault_of(&band, &[&[0], &[0, 0], &[0, 0]]), None);
}

#[test]
fn the_first_contact_is_the_first_along_the_walks() {
    let path = PlaneGraph::from_neighbors([vec![1], vec![0, 2], vec![1, 3], vec![2]]).unwrap();
    let report = check(&path, &[path.open_walk([0, 1, 2, 3, 2]).unwrap()]).unwrap();
    assert_eq!(report.place(), Some(&Place::new(2, 0, 1)));
}

#[test]
fn nothing_is_simple_and_standing_still_is_weakly_simple() {
    let graph = triangle();
    assert_eq!(check(&graph, &[]).unwrap().verdict(), Verdict::Simple);
    let walks = [graph.closed_walk([1, 1]).unwrap(), graph.closed_walk([0, 1, 2, 0]).unwrap()];
    assert_eq!(check(&graph, &walks).unwrap().verdict(), Verdict::WeaklySimple);
    assert_eq!(verify(&graph, &walks, &witness(&graph, &walks).unwrap().unwrap()), Ok(()));
}

#[test]
fn bad_walks_are_errors_with_a_place() {
    let graph = triangle();
    let dart = |from, to| graph.dart_between(from, to).unwrap();
    let error = |walk| explain(&graph, &[Walk::open([]), walk]).unwrap_err();
    assert_eq!(
        error(Walk::open([dart(0, 1), Dart::forward(usize::MAX)])),
        Error::UnknownDart { walk: 1, step: 1 }
    );
    assert_eq!(
        error(Walk::open([dart(0, 1), dart(2, 0)])),
        Error::Disconnected { walk: 1, step: 1 }
    );
    assert_eq!(
        error(Walk::closed([dart(0, 1), dart(1, 2)])),
        Error::Disconnected { walk: 1, step: 0 }
    );
    let step = graph.open_walk([0, 7]).unwrap_err();
    assert_eq!((step.from, step.to), (0, 7));
}

/// One node, with whatever reverses and ranks it is given.
struct Careless(fn(u8) -> u8, fn(u8) -> usize);

impl Embedding for Careless {
    type Node = ();
    type Dart = u8;

    fn tail(&self, _: u8) -> Option<()> {
        Some(())
    }
    fn reverse(&self, dart: u8) -> u8 {
        self.0(dart)
    }
    fn rank(&self, dart: u8) -> usize {
        self.1(dart)
    }
}

#[test]
fn an_embedding_that_contradicts_itself_is_an_error() {
    for graph in
        [Careless(|d| d, usize::from), Careless(|d| d + 1, usize::from), Careless(|d| d ^ 1, |_| 0)]
    {
        assert_eq!(
            check(&graph, &[Walk::closed([0])]),
            Err(Error::InconsistentEmbedding { walk: 0, step: 0 })
        );
    }
}

#[test]
fn bad_graphs_are_refused() {
    let (a, b) = (Dart::forward(0), Dart::forward(1));
    let error =
        |darts: &[Dart]| PlaneGraph::from_rotations([darts.to_vec(), Vec::new()]).unwrap_err();
    assert_eq!(error(&[a, b, a.reversed(), b.reversed()]), GraphError::NotPlanar { genus: 1 });
    assert_eq!(error(&[a]), GraphError::MissingDart(a.reversed()));
    assert_eq!(error(&[a, a]), GraphError::RepeatedDart(a));
    assert_eq!(error(&[a, Dart::forward(usize::MAX)]), GraphError::MissingDart(a.reversed()));
    let error =
        |lists: [&[usize]; 2]| PlaneGraph::from_neighbors(lists.map(<[_]>::to_vec)).unwrap_err();
    assert_eq!(error([&[1], &[]]), GraphError::OneWayNeighbor { node: 0, neighbor: 1 });
    assert_eq!(error([&[1, 1], &[0, 0]]), GraphError::NotSimple { node: 0, neighbor: 1 });
    assert_eq!(error([&[], &[1]]), GraphError::NotSimple { node: 1, neighbor: 1 });
}

#[test]
fn corrupted_witnesses_are_refused() {
    let graph = triangle();
    let walks = [graph.open_walk([0, 1, 2, 0, 1, 2]).unwrap()];
    let proof = witness(&graph, &walks).unwrap().unwrap();
    type Orders = Vec<(Dart, Vec<Strand>)>;
    let outcome = |corrupt: fn(&mut Orders)| {
        let mut orders: Orders =
            proof.orders().map(|(dart, order)| (dart, order.to_vec())).collect();
        corrupt(&mut orders);
        verify(&graph, &walks, &orders.into_iter().collect())
    };
    use WitnessError::*;
    assert_eq!(outcome(|_| {}), Ok(()));
    assert!(matches!(outcome(|orders| orders[0].1.reverse()), Err(Crossing(_))));
    assert!(matches!(outcome(|orders| orders[2].1.clear()), Err(MissingStrand(_))));
    assert!(matches!(outcome(|orders| orders[0].1[0] = orders[0].1[1]), Err(MisplacedStrand(_))));
    assert!(matches!(outcome(|orders| orders[0].1[0].walk = 1), Err(MisplacedStrand(_))));
    assert!(matches!(outcome(|orders| orders[0].0 = orders[1].0), Err(MisplacedStrand(_))));
    assert_eq!(outcome(|orders| orders[1].0 = Dart::forward(9)), Err(BadEdge(1)));
    let split_in_two = |orders: &mut Orders| {
        let second = (orders[0].0, orders[0].1.split_off(1));
        orders.push(second);
    };
    assert_eq!(outcome(split_in_two), Err(BadEdge(3)));
}

#[test]
fn the_search_for_a_huge_fault_stops() {
    let graph = triangle();
    let walks = [graph.closed_walk((0..30_000).map(|i| i % 3)).unwrap()];
    let explanation = explain(&graph, &walks).unwrap().unwrap();
    assert_eq!(explanation.pieces(), [Piece { curve: 0, start: 0, edges: 30_000, closed: true }]);
    assert!(!explanation.is_minimal());
}

#[test]
fn a_huge_ring_that_goes_round_too_often_is_judged_once() {
    let ring = Piece { curve: 0, start: 0, edges: 1_000_000, closed: true };
    let tries = |fault| {
        let mut tries = 0;
        let judge = |pieces: &[Piece]| {
            tries += 1;
            let failing = Report::failing(fault, Place::new(0, 0, 0));
            Ok::<_, ()>(if pieces == [ring] { failing } else { Report::simple() })
        };
        let explanation = Explanation::minimize([ring], judge).unwrap().unwrap();
        assert!(explanation.pieces() == [ring] && !explanation.is_minimal());
        tries
    };
    assert_eq!(tries(Fault::WoundTooOften), 1);
    assert_eq!(tries(Fault::CrossAlongOverlap), 21, "the budget is 20 times this ring");
}

#[test]
fn a_long_crossing_is_trimmed_at_its_ends() {
    // Two paths cross by way of 5,000 shared steps, each with 4,000 steps of its own at either end.
    let (shared, own) = (5000, 4000);
    let arm = |number: usize| (0..own).map(move |i| shared + 1 + number * own + i);
    let paths = [(0, 2), (1, 3)]
        .map(|(a, b)| arm(a).rev().chain(0..=shared).chain(arm(b)).collect::<Vec<_>>());
    let mut neighbors = vec![Vec::new(); shared + 1 + 4 * own];
    for (a, b) in
        paths.iter().flat_map(|path| path.windows(2)).flat_map(|p| [(p[0], p[1]), (p[1], p[0])])
    {
        if !neighbors[a].contains(&b) {
            neighbors[a].push(b);
        }
    }
    neighbors[shared].reverse();
    let graph = PlaneGraph::from_neighbors(neighbors).unwrap();
    let explanation =
        explain(&graph, &paths.map(|path| graph.open_walk(path).unwrap())).unwrap().unwrap();
    let piece = |curve| Piece { curve, start: own - 1, edges: shared + 2, closed: false };
    assert_eq!(explanation.pieces(), [piece(0), piece(1)]);
}

#[test]
fn a_stable_graph_keeps_its_indices() {
    let mut graph = StableDiGraph::<(), ()>::new();
    let [gone, u, v] = [(); 3].map(|()| graph.add_node(()));
    let [_, a, b, lap] =
        [(gone, u), (u, v), (u, v), (v, v)].map(|(from, to)| graph.add_edge(from, to, ()));
    graph.remove_node(gone);
    let embed = |at_v: &[_]| {
        GraphEmbedding::new(&graph, |node| if node == u { vec![a, b] } else { at_v.to_vec() })
    };
    let embedding = embed(&[b, a, lap, lap]).unwrap();
    assert_eq!(embedding.genus(), 0);
    assert_eq!(embed(&[b, lap, a, lap]).unwrap().genus(), 1);
    assert_eq!(embed(&[b, a, lap]).unwrap_err(), GraphError::MissingDart(Dart::backward(lap)));
    assert_eq!(embed(&[b, a, a]).unwrap_err(), GraphError::RepeatedDart(Dart::backward(a)));
    assert_eq!(
        GraphEmbedding::new(&graph, |_| [lap]).unwrap_err(),
        GraphError::ForeignEdge { node: u, edge: lap }
    );
    assert_eq!(embedding.dart_between(u, v), None, "parallel edges are ambiguous");
    let verdicts = [Dart::forward(lap), Dart::backward(lap)].map(|round| {
        let report =
            check(&embedding, &[Walk::closed([Dart::forward(a), round, Dart::backward(b)])])
                .unwrap();
        assert_eq!(report.place().unwrap().at, v);
        report.verdict()
    });
    assert_eq!(verdicts, [Verdict::WeaklySimple, Verdict::NotWeaklySimple]);
}

#[test]
fn results_and_errors_cross_threads() {
    fn assert_shareable<T: Send + Sync + 'static>() {}
    assert_shareable::<(Report<usize>, Witness<Dart>, Explanation<usize>, PlaneGraph)>();
    assert_shareable::<(Error, GraphError, StepError, WitnessError)>();
}

#[test]
fn a_walk_may_stand_still_only_at_a_node_of_the_graph() {
    assert_eq!(triangle().closed_walk([2]), Ok(Walk::closed([])));
    for walk in [triangle().closed_walk([3]), triangle().open_walk([3, 3])] {
        assert_eq!(walk.unwrap_err().to_string(), "the graph has no node 3");
    }
    let mut graph = StableDiGraph::<(), ()>::new();
    let [kept, removed] = [(); 2].map(|()| graph.add_node(()));
    graph.remove_node(removed);
    let embedding = GraphEmbedding::new(&graph, |_| []).unwrap();
    assert!(embedding.open_walk([kept]).is_ok() && embedding.open_walk([removed]).is_err());
}

#[test]
fn a_report_displays_its_verdict_and_place() {
    let shown = |nodes: &[usize]| {
        let walk = triangle().closed_walk(nodes.to_vec()).unwrap();
        check(&triangle(), &[walk]).unwrap().to_string()
    };
    assert_eq!(shown(&[0, 1, 2]), "simple");
    assert_eq!(shown(&[1, 2]), "weakly simple: touches at 1 (curve 0, edge 0)");
    assert_eq!(
        shown(&[0, 1, 2, 0, 1, 2]),
        "not weakly simple: wound-too-often at 0 (curve 0, edge 0)"
    );
}
