//! Input types, errors and places, as the documentation promises them.

use geo_types::{Geometry, GeometryCollection, LineString, MultiLineString, Triangle, wkt};
use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use weakly_geo::*;

#[test]
fn coordinates_are_exact_or_refused() {
    let sliver = |x: i64| {
        [(0, 0), (x, 1), (1 << 53, 1)].check_weak_simplicity().map(|report| report.verdict())
    };
    assert_eq!(sliver((1 << 53) + 2), Ok(Verdict::Simple));
    assert_eq!(sliver((1 << 53) + 1), Err(Error::Inexact { curve: 0, vertex: 1 }));
    assert_eq!(sliver(i64::MAX), Err(Error::Inexact { curve: 0, vertex: 1 }));
    assert_eq!(
        [[0.0f32, 0.0], [1e-45, 0.0], [0.0, 3e38]].check_weak_simplicity().unwrap().verdict(),
        Verdict::Simple
    );
    for bad in [f64::NAN, f64::INFINITY] {
        let lines =
            [vec![(0.0, 0.0), (1.0, 1.0)], vec![], vec![(2.0, 2.0), (2.0, 2.0), (3.0, bad)]];
        let lines: MultiLineString = lines.into_iter().map(LineString::from).collect();
        assert_eq!(lines.check_weak_simplicity(), Err(Error::NotFinite { curve: 1, vertex: 2 }));
        assert_eq!(
            [(bad, 0.0)].check_weak_simplicity(),
            Err(Error::NotFinite { curve: 0, vertex: 0 })
        );
    }
}

#[test]
fn a_crossing_is_placed_at_any_scale() {
    for scale in [1.0, 5e-324, 1e-200, 2f64.powi(1021)] {
        let bow_tie = [(-4.0, -4.0), (-4.0, -4.0), (4.0, 4.0), (4.0, -2.0), (-4.0, 6.0)]
            .map(|(x, y)| (x * scale, y * scale));
        let place = *bow_tie.check_weak_simplicity().unwrap().place().unwrap();
        assert!(
            (place.at.x / scale - 1.0).abs() < 1e-12 && (place.at.y / scale - 1.0).abs() < 1e-12,
            "{place:?}"
        );
        assert_eq!((place.curve, place.edge), (0, 1));
    }
}

#[test]
fn collections_are_judged_together_at_any_depth() {
    let mut nested: Geometry<i32> = wkt!(LINESTRING(1 -1,1 1)).into();
    for _ in 0..1000 {
        nested =
            Geometry::GeometryCollection(GeometryCollection(vec![wkt!(POINT(1 0)).into(), nested]));
    }
    assert_eq!(nested.check_weak_simplicity().unwrap().verdict(), Verdict::Simple);
    let triangle = Triangle::new((0, 0).into(), (4, 0).into(), (0, 4).into());
    assert!(!GeometryCollection(vec![nested, triangle.into()]).is_weakly_simple().unwrap());
}

#[test]
fn a_batch_keeps_its_order() {
    let ring = |i: i32| vec![(0, 0), (4, 0), (4, 4), (2, i % 3 - 1), (0, 4)];
    let reports = Checker::new().check_all(&(0..3000).map(ring).collect::<Vec<_>>());
    let expected = [Verdict::NotWeaklySimple, Verdict::WeaklySimple, Verdict::Simple].repeat(1000);
    assert_eq!(
        reports.iter().map(|report| report.unwrap().verdict()).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn a_drawing_must_be_an_embedding() {
    let embed_with = |extra: (f64, f64), edges: &[(u32, u32)]| {
        let mut graph = UnGraph::<(f64, f64), ()>::new_undirected();
        for position in [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0), extra] {
            graph.add_node(position);
        }
        graph.extend_with_edges(edges);
        embed(&graph, |node| graph[node])
    };
    let (node, edge) = (NodeIndex::new, EdgeIndex::new);
    let wheel =
        embed_with((2.0, 1.0), &[(4, 2), (0, 1), (0, 4), (2, 1), (4, 1), (2, 3), (3, 4), (3, 0)])
            .unwrap();
    assert_eq!(wheel.genus(), 0);
    let diagonals = [[0, 4, 2], [1, 4, 3]].map(|path| wheel.open_walk(path.map(node)).unwrap());
    assert_eq!(weakly_core::check(&wheel, &diagonals).unwrap().place().unwrap().at, node(4));
    for (extra, edges, expected) in [
        ((9.0, 9.0), &[(0, 2), (1, 3)][..], DrawingError::EdgesCross(edge(0), edge(1))),
        ((2.0, 0.0), &[(2, 3), (1, 0)], DrawingError::NodeOnEdge(node(4), edge(1))),
        ((2.0, 0.0), &[(0, 4), (1, 0)], DrawingError::NodeOnEdge(node(4), edge(1))),
        ((4.0, 4.0), &[], DrawingError::NodesCoincide(node(2), node(4))),
        ((9.0, 9.0), &[(0, 1), (1, 0)], DrawingError::NotStraight(edge(1))),
        ((9.0, 9.0), &[(1, 1)], DrawingError::NotStraight(edge(0))),
        ((f64::NAN, 9.0), &[], DrawingError::BadPosition(node(4))),
    ] {
        assert_eq!(embed_with(extra, edges).unwrap_err(), expected);
    }
}

#[test]
fn results_and_errors_cross_threads() {
    fn assert_shareable<T: Send + Sync + 'static>() {}
    assert_shareable::<(Checker, Report, Witness, Explanation, SplitOutcome, PerturbOutcome, Error)>(
    );
}

#[test]
fn lists_are_judged_split_and_mended_as_the_geometries_that_they_spell() {
    let points = vec![(0, 0), (2, 2), (4, 0), (4, 4), (2, 2), (0, 4), (0, 0)];
    let line = LineString::from(points.clone());
    let polygon = geo_types::Polygon::new(line.clone(), Vec::new());
    let (report, split, valid) =
        (polygon.check_weak_simplicity(), polygon.split_into_valid(), polygon.to_valid());
    assert_eq!(split.as_ref().map(|polygons| polygons.0.len()), Ok(2));
    macro_rules! agree {
        ($($list:expr),*) => {$(
            let list = $list;
            assert_eq!(Checker::new().check(&list), report);
            assert_eq!(list.split_into_valid(), split);
            assert_eq!(Checker::new().make_valid_all(&[list], &MakeValidOptions::new())[0], valid);
        )*};
    }
    agree!(vec![polygon], vec![line.clone()], vec![points.clone()], [&points[..]], points.clone());
    assert_eq!(line.split_into_valid(), split);
    assert_eq!(
        [(0, 0), (1, 0), (0, i64::MAX)].split_into_valid(),
        Err(Error::Inexact { curve: 0, vertex: 2 })
    );
}

#[test]
fn bare_rings_that_need_no_mending_become_polygons() {
    let triangle = [[0, 0], [4, 0], [0, 4]];
    let expected = Ok(wkt!(MULTIPOLYGON(((0 0,4 0,0 4,0 0)))));
    assert_eq!(triangle.to_valid(), expected);
    assert_eq!(triangle.to_valid_with(&MakeValidOptions::new().with_keyholes()), expected);
    assert_eq!(vec![Vec::<[i32; 2]>::new()].to_valid(), Ok(wkt!(MULTIPOLYGON EMPTY)));
}
