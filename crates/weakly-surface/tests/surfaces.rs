//! Known surfaces, and known results about curves on them.

use std::collections::BTreeSet;

use weakly_surface::*;

/// Euler characteristic, orientability, genus and boundary count.
fn invariants(surface: &Surface) -> (isize, bool, usize, usize) {
    (
        surface.euler_characteristic(),
        surface.is_orientable(),
        surface.genus(),
        surface.boundary_count(),
    )
}

fn verdict(gluing: &str, words: &[&str]) -> Verdict {
    let polygon: GluedPolygon = gluing.parse().unwrap();
    let walks: Vec<_> = words.iter().map(|word| polygon.closed_walk(word).unwrap()).collect();
    if let Some(proof) = witness(polygon.surface(), &walks).unwrap() {
        verify(polygon.surface(), &walks, &proof).unwrap();
    }
    check(polygon.surface(), &walks).unwrap().verdict()
}

#[test]
fn gluing_words_give_the_classical_surfaces() {
    for (word, expected) in [
        ("a", (1, true, 0, 1)),
        ("a -a", (2, true, 0, 0)),
        ("a b -a c", (0, true, 0, 2)),
        ("a b -a -b", (0, true, 1, 0)),
        ("a b c -a -b -c", (0, true, 1, 0)),
        ("a b -a -b c d -c -d", (-2, true, 2, 0)),
        ("a a", (1, false, 1, 0)),
        ("a b a b", (1, false, 1, 0)),
        ("a b a c", (0, false, 1, 1)),
        ("a b -a b", (0, false, 2, 0)),
        ("a a b b c c", (-1, false, 3, 0)),
    ] {
        assert_eq!(invariants(word.parse::<GluedPolygon>().unwrap().surface()), expected, "{word}");
    }
}

#[test]
fn curves_on_the_classical_surfaces() {
    use Verdict::*;
    let genus_two = "a b -a -b c d -c -d";
    for (gluing, words, expected) in [
        ("a a", &["a"][..], Simple),
        ("a a", &["a a"], WeaklySimple),
        ("a a", &["a a a"], NotWeaklySimple),
        ("a a", &["a", "a"], NotWeaklySimple),
        ("a a", &["a", "a a", "a a"], WeaklySimple),
        ("a b a c", &["a b a b"], WeaklySimple),
        ("a b -a b", &["a a"], WeaklySimple),
        ("a b -a b", &["b b"], NotWeaklySimple),
        ("a b -a b", &["a", "b"], NotWeaklySimple),
        ("a b -a -b", &["a b a b b"], WeaklySimple),
        ("a b -a -b", &["a", "b"], NotWeaklySimple),
        (genus_two, &["a b -a -b"], WeaklySimple),
        (genus_two, &["a", "c"], WeaklySimple),
        (genus_two, &["c", "d"], NotWeaklySimple),
        (genus_two, &[genus_two], WeaklySimple),
    ] {
        assert_eq!(verdict(gluing, words), expected, "{words:?} on {gluing}");
    }
}

#[test]
fn weakly_simple_words_on_the_torus_number_four_times_the_totient() {
    let torus: GluedPolygon = "a b -a -b".parse().unwrap();
    let letters = torus.closed_walk("a b -a -b").unwrap().darts().to_vec();
    for (n, totient) in [(2, 1), (3, 2), (4, 2), (5, 4), (6, 2), (7, 6), (8, 4), (9, 6)] {
        let words = (0..1usize << (2 * n))
            .map(|code| (0..n).map(|i| letters[(code >> (2 * i)) & 3]).collect());
        let classes: BTreeSet<Vec<Dart>> = words
            .filter(|word: &Vec<Dart>| (0..n).all(|i| word[i] != word[(i + 1) % n].reversed()))
            .filter(|word| {
                check(torus.surface(), &[Walk::closed(word.clone())]).unwrap().is_weakly_simple()
            })
            .filter_map(|word| (0..n).map(|i| [&word[i..], &word[..i]].concat()).min())
            .collect();
        assert_eq!(classes.len(), 4 * totient + if n == 4 { 2 } else { 0 }, "length {n}");
    }
}

/// A 4 by 4 grid of quadrilaterals, whose vertices `vertex` identifies, with random faces reversed.
fn grid(seed: u64, vertex: impl Fn(usize, usize) -> usize) -> Surface {
    let mut rng = fastrand::Rng::with_seed(seed);
    let quad = |cell: usize| {
        let corners = if rng.bool() {
            [(0, 0), (0, 1), (1, 1), (1, 0)]
        } else {
            [(0, 0), (1, 0), (1, 1), (0, 1)]
        };
        corners.map(|(i, j)| vertex(cell / 4 + i, cell % 4 + j))
    };
    Surface::from_faces((0..16).map(quad)).unwrap()
}

#[test]
fn meshes_do_not_depend_on_how_faces_are_oriented() {
    for seed in 0..20 {
        let torus = grid(seed, |i, j| i % 4 * 5 + j % 4);
        let strip = grid(seed, |i, j| if j == 4 { (4 - i) * 5 } else { i * 5 + j });
        let klein = grid(seed, |i, j| if j == 4 { (4 - i) % 4 * 5 } else { i % 4 * 5 + j });
        assert_eq!(invariants(&grid(seed, |i, j| i * 5 + j)), (1, true, 0, 1));
        assert_eq!(invariants(&grid(seed, |i, j| i * 5 + j % 4)), (0, true, 0, 2));
        assert_eq!(invariants(&torus), (0, true, 1, 0));
        assert_eq!(invariants(&strip), (0, false, 1, 1));
        assert_eq!(invariants(&klein), (0, false, 2, 0));
        for (surface, expected) in [(torus, false), (strip, true), (klein, true)] {
            let middle_twice = surface.closed_walk([10, 11, 12, 13].repeat(2)).unwrap();
            assert_eq!(check(&surface, &[middle_twice]).unwrap().is_weakly_simple(), expected);
        }
    }
}

#[test]
fn components_are_counted_and_unused_vertices_are_not() {
    let two_triangles = Surface::from_faces([[1, 2, 3], [7, 8, 9]]).unwrap();
    assert_eq!((two_triangles.component_count(), invariants(&two_triangles)), (2, (2, true, 0, 2)));
}

#[test]
fn errors_name_their_place() {
    use SurfaceError::*;
    let mesh = |faces: &[&[usize]]| {
        Surface::from_faces(faces.iter().map(|face| face.to_vec())).unwrap_err()
    };
    assert_eq!(mesh(&[&[5, 1, 2], &[1, 5, 3], &[5, 1, 4]]), NonManifoldEdge { from: 1, to: 5 });
    assert_eq!(mesh(&[&[0, 1, 2], &[2, 3, 4]]), NonManifoldVertex { vertex: 2 });
    assert_eq!(mesh(&[&[0, 1, 2], &[3, 4, 3]]), DegenerateFace { face: 1 });
    assert_eq!(mesh(&[&[0, 1]]), DegenerateFace { face: 0 });
    assert!(matches!(
        mesh(&[&[0, 1, usize::MAX]]),
        VertexNumberTooLarge { vertex: usize::MAX, .. }
    ));
    let word = |word: &str| word.parse::<GluedPolygon>().unwrap_err();
    assert_eq!(word(" "), EmptyWord);
    assert_eq!(word("a a -a"), OverusedLetter("a".into()));
    assert_eq!(word("a a^-1"), MalformedLetter("a^-1".into()));
    assert_eq!(
        "a a".parse::<GluedPolygon>().unwrap().open_walk("-b"),
        Err(UnknownLetter("b".into()))
    );
    let square = Surface::from_faces([[0, 1, 2, 3]]).unwrap();
    assert_eq!(square.open_walk([0, 2]).unwrap_err().to_string(), "no single edge joins 0 to 2");
    let graph =
        RotationSystem::from_rotations((0..4).map(|node| square.rotation(node).to_vec())).unwrap();
    assert_eq!(Surface::from_rotation_system(graph, [4]), Err(UnknownEdge { edge: 4 }));
}

#[test]
fn one_letter_words_spell_what_names_do() {
    for (letters, names) in [("abAB", "a b -a -b"), ("ab Ab", "a b -a b"), ("Zcz", "-z c z")] {
        let short = GluedPolygon::from_letters(letters).unwrap();
        let long: GluedPolygon = names.parse().unwrap();
        assert_eq!(short.surface(), long.surface());
        assert_eq!(short.closed_walk(letters), long.closed_walk(names));
    }
    assert_eq!(GluedPolygon::from_letters("a -a"), Err(SurfaceError::NotALetter('-')));
    assert_eq!(GluedPolygon::from_letters("aAa"), Err(SurfaceError::OverusedLetter("a".into())));
}

#[test]
fn faces_may_be_borrowed_and_of_any_integer_type() {
    let faces = vec![vec![0usize, 1, 2], vec![2, 1, 3]];
    let expected = Surface::from_faces(faces.clone());
    assert_eq!(Surface::from_face_indices(&faces), expected);
    assert_eq!(Surface::from_face_indices([[0u32, 1, 2], [2, 1, 3]]), expected);
    assert_eq!(
        Surface::from_face_indices([[0, 1, 2], [2, 1, -1]]),
        Err(SurfaceError::BadIndex { face: 1 })
    );
}
