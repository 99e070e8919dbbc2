"""Bare rings."""

import numpy as np
import pandas as pd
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
    for wrong in ([1, 2, 3], [(1, 2, 3, 4)], [(1, 2), (3,)], [(1j, 2)]):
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


@pytest.mark.parametrize("dtype", ["i4", "f4", "f8"])
@pytest.mark.parametrize("row", [(3,), (1, 3)])
def test_z_is_carried_along_in_the_type_of_the_ring(dtype, row):
    tie = np.array([(0, 0, 1), (6, 6, 2), (3, 0, 1), (0, 3, 2)], dtype).reshape(-1, *row)
    flat = tie[..., :2]
    with_z, without = weakly.make_valid([tie, flat])
    assert [(ring.dtype, ring.shape[1:]) for ring in with_z] == [(tie.dtype, row)] * 2
    assert [ring[..., :2].tolist() for ring in with_z] == [ring.tolist() for ring in without]
    points = np.concatenate(with_z).reshape(-1, 3)
    assert {*map(tuple, tie.reshape(-1, 3))} < {*map(tuple, points)} and set(points[:, 2].round()) == {1, 2}


def test_z_decides_nothing():
    closed = [(0, 0, 5), (4, 0, np.nan), (7, 0, 5), (4, 0, 5), (0, 4, 5), (0, 0, 6)]
    [ring] = weakly.make_valid(closed)
    assert [point[:2] for point in ring] == [(0, 0), (4, 0), (0, 4), (0, 0)]
    [moved] = weakly.nudge([(0, 0, 1), (4, 0, 2), (7, 0, 3), (4, 0, 4), (0, 4, 5)])
    assert [z for _, _, z in moved] == [1, 2, 3, 4, 5]


def test_no_contours_give_no_results():
    assert weakly.make_valid(()) == [] and weakly.is_valid(()).shape == (0,)


@pytest.mark.parametrize("missing", [None, np.nan, pd.NA, pd.NaT])
def test_a_missing_ring_stays_missing(rings, missing):
    given = [missing, np.array(rings[2]), missing]
    assert weakly.check(given).tolist() == ["empty", "not-weakly-simple", "empty"]
    assert weakly.is_valid_reason(given).tolist() == [None, "Self-intersection[2 2]", None]
    for call in (weakly.make_valid, weakly.make_coverage):
        first, lobes, last = call(given)
        assert first is last is missing and [lobe.dtype for lobe in lobes] == [given[1].dtype] * 2
