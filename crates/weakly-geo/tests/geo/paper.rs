//! The examples that the paper spells out by their vertices.

use weakly_geo::{Curve, Verdict};

/// The verdict on words whose letters stand for points.
fn verdict(points: &[(char, (i32, i32))], words: &[&str], closed: bool) -> Verdict {
    let point = |letter| points.iter().find(|(name, _)| *name == letter).unwrap().1;
    let paths: Vec<Vec<_>> = words.iter().map(|word| word.chars().map(point).collect()).collect();
    let curves: Vec<_> = paths.iter().map(|path| Curve::new(path, closed)).collect();
    crate::verdict_by_every_way(&curves)
}

const STAR: [(char, (i32, i32)); 4] =
    [('x', (0, 0)), ('a', (0, 4)), ('b', (-3, -2)), ('c', (3, -2))];

#[test]
fn three_spurs_once_and_twice() {
    assert_eq!(verdict(&STAR, &["axbxcx"], true), Verdict::WeaklySimple);
    assert_eq!(verdict(&STAR, &["axbxcxaxbxcx"], true), Verdict::NotWeaklySimple);
}

#[test]
fn polygons_of_at_most_two_vertices() {
    assert_eq!(verdict(&STAR, &["a"], true), Verdict::WeaklySimple);
    assert_eq!(verdict(&STAR, &["ab"], true), Verdict::WeaklySimple);
}

#[test]
fn meisters_enneagon_is_not_weakly_simple_but_any_part_of_it_is() {
    assert_eq!(verdict(&STAR, &["abcabcabc"], true), Verdict::NotWeaklySimple);
    assert_eq!(verdict(&STAR, &["abcabcabca"], false), Verdict::WeaklySimple);
}

#[test]
fn the_fourteen_gon_of_rotation_number_one() {
    let points = [
        ('a', (0, 0)),
        ('b', (-4, 2)),
        ('c', (-4, -2)),
        ('x', (3, 0)),
        ('y', (7, -2)),
        ('z', (7, 2)),
    ];
    assert_eq!(verdict(&points, &["abcabcaxyzxyzx"], true), Verdict::NotWeaklySimple);
    assert_eq!(verdict(&points, &["xabcab", "cabcax"], false), Verdict::NotWeaklySimple);
    assert_eq!(verdict(&points, &["axyzxy", "zxyzxa"], false), Verdict::NotWeaklySimple);
}

#[test]
fn paths_that_mislead_the_intuitive_definition_of_crossing() {
    let lollipop = [('w', (-3, 0)), ('x', (0, 0)), ('y', (4, -2)), ('z', (4, 2))];
    assert_eq!(verdict(&lollipop, &["wxyzxy", "zxyzxw"], false), Verdict::NotWeaklySimple);
    let stretch = [
        ('a', (-2, 1)),
        ('c', (-2, -1)),
        ('x', (0, 0)),
        ('y', (2, 1)),
        ('z', (4, 0)),
        ('b', (6, 1)),
        ('d', (6, -1)),
    ];
    assert_eq!(verdict(&stretch, &["axyzb", "cxyzd"], false), Verdict::WeaklySimple);
    // The same stretch with the exits swapped is a forward crossing, and reversed a backward one.
    assert_eq!(verdict(&stretch, &["axyzd", "cxyzb"], false), Verdict::NotWeaklySimple);
    assert_eq!(verdict(&stretch, &["axyzd", "bzyxc"], false), Verdict::NotWeaklySimple);
}

#[test]
fn spur_reduction_keeps_the_verdict() {
    let ends = [('a', (-1, 1)), ('b', (-1, -1)), ('y', (4, -1)), ('z', (4, 1))];
    let points = [&ends[..], &[('u', (0, 0)), ('v', (3, 0))]].concat();
    for (long, reduced, other, expected) in [
        ("auvuvuvub", "auvub", "zvuvy", Verdict::WeaklySimple),
        ("auvuvuvuvz", "auvz", "buvy", Verdict::WeaklySimple),
        ("auvuvuvuvy", "auvy", "buvz", Verdict::NotWeaklySimple),
    ] {
        assert_eq!(verdict(&points, &[long, other], false), expected);
        assert_eq!(verdict(&points, &[reduced, other], false), expected);
    }
}
