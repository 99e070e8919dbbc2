"""Bare rings."""

import numpy as np
import pytest
import shapely

import weakly


@pytest.mark.parametrize("dtype", ["u1", "i4", "i8", ">f4", "f8"])
@pytest.mark.parametrize("row", [(2,), (1, 2)])
def test_rings_are_valid_in_their_own_type(dtype, row):
    contours = list(np.random.default_rng(1).integers(0, 30, (200, 7, *row)).astype(dtype))
    for old, rings in zip(contours, weakly.make_valid(contours), strict=True):
        assert all(ring.dtype == dtype and ring.shape[1:] == row for ring in rings)
        assert all(shapely.Polygon(ring.reshape(-1, 2)).is_valid for ring in rings)
        assert not shapely.Polygon(old.reshape(-1, 2)).is_valid or rings[0] is old


def test_pairs_come_back_as_they_were_spelled(rings):
    assert weakly.make_valid(rings[1]) == [rings[0]]
    closed = [[float(x), float(y)] for x, y in [*rings[1], (0, 0)]]
    assert weakly.split(closed) == [[*map(list, rings[0]), [0, 0]]]
    assert [len(parts) for parts in weakly.make_valid([*rings, []])] == [1, 1, 2, 1]


def test_nesting_tells_one_ring_from_many(rings, verdicts):
    assert weakly.check(np.array(rings[2])[:, None].tolist()) == verdicts[2]
    assert weakly.check(np.array([rings[0], rings[2]])).tolist() == [verdicts[0], verdicts[2]]
    assert weakly.check([np.array([[[1, 1]]]), np.array([[[2, 2]]])]).tolist() == ["weakly-simple"] * 2
    assert weakly.check(np.empty((0, 2))) == "empty"
    for wrong in ([1, 2, 3], [(1, 2, 3)], [(1, 2), (3,)], [(1j, 2)]):
        with pytest.raises(TypeError, match="pairs of x and y"):
            weakly.check(wrong)


def test_holes_follow_their_shell_unless_keyholes_are_wanted():
    keyhole = [(0, 0), (9, 0), (9, 9), (0, 9), (0, 0), (3, 3), (3, 6), (6, 3), (3, 3)]
    assert [shapely.LinearRing(ring).is_ccw for ring in weakly.make_valid(keyhole)] == [True, False]
    assert [shapely.LinearRing(ring).is_ccw for ring in weakly.make_valid(keyhole[::-1])] == [False, True]
    assert weakly.make_valid(keyhole, keyholes=True) == [keyhole]


def test_a_nudge_keeps_the_vertices_in_order():
    # These have no area but for rounding, so its sign says nothing.
    for a, b, c, d in np.random.default_rng(1).random((50, 4, 2)) + np.array([[0, 0], [2, 0], [4, 0], [6, 0]]):
        ring = np.array([a, b, c, d, c, b])
        [moved] = weakly.nudge(ring, 1e-3)
        assert weakly.check(moved) == "simple" and abs(moved - ring).max() <= 1e-3


@pytest.mark.parametrize("ring", [[(0, 0), (4, 0)], [(0, 0), (4, 0), (7, 0), (4, 0), (0, 4)]])
def test_a_nudge_that_fails_names_perturb(ring):
    with pytest.raises(weakly.Error, match="try perturb"):
        weakly.nudge(ring, 1e-30)


def test_a_perturbation_of_integers_is_in_doubles(rings):
    [moved] = weakly.perturb(np.array(rings[1], "i4"))
    assert (moved.dtype, weakly.check(moved)) == (np.float64, "simple")


def test_an_integer_is_never_rounded_to_a_double():
    with pytest.raises(weakly.Error, match="shape 1: it has an integer"):
        weakly.check([[(0, 2**60)], [(0, 0.5), (2**53 + 1, 0)]])
