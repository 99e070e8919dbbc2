"""Our calls in the place of shapely's, as the manual's tables have them."""

import numpy as np
import pytest
import shapely

import weakly

pytestmark = pytest.mark.filterwarnings("ignore::weakly.Warning")


def have_one_region(first, second):
    return (shapely.area(shapely.symmetric_difference(first, second, grid_size=1e-9)) < 1e-6).all()


def test_without_holes_the_region_is_that_of_structure(tangles):
    shapes = tangles[[not shapely.get_num_interior_rings(shapely.get_parts(it)).any() for it in tangles]]
    assert len(shapes) > 500
    theirs = shapely.make_valid(shapes, method="structure", keep_collapsed=False)
    assert have_one_region(weakly.make_valid(shapes), theirs)


def test_without_doubled_edges_even_odd_is_linework():
    rings = np.random.default_rng(1).random((100, 2, 2, 5, 2))
    shapes = [shapely.MultiPolygon([(shell, [hole]) for shell, hole in parts]) for parts in rings]
    assert have_one_region(weakly.make_valid(shapes, "even-odd"), shapely.make_valid(shapes))


def test_the_options_that_give_the_spelling_of_structure():
    old = shapely.Polygon([(0, 0), (4, 0), (4, 0), (4, 4)])
    assert weakly.make_valid(old, orient="cw", snap=0) == shapely.make_valid(old, method="structure")


@pytest.mark.parametrize(
    ("rings", "method", "theirs", "ours"),
    [
        ("(0 0, 4 0, 0 4, 0 0, 4 0, 0 4, 0 0)", "linework", 8, 0),
        ("(0 0, 4 0, 0 4, 0 0), (4 0, 6 0, 6 1, 4 0)", "structure", 8, 9),
        ("(1 1, 2 1, 1 2, 1 1), (0 0, 9 0, 0 9, 0 0)", "structure", 0, 40),
        ("(0 0, 1 0, 2 0, 0 0), (5 5, 6 5, 5 6, 5 5)", "structure", 0, 0.5),
        ("(0 0, 1 0, 0 1, 0 0), (5 5, 9 5, 5 9, 5 5), (6 6, 7 6, 6 7, 6 6)", "structure", 8.5, 8),
    ],
)
def test_the_areas_that_differ(rings, method, theirs, ours):
    shape, fill = shapely.from_wkt(f"POLYGON ({rings})"), "even-odd" if method == "linework" else "nonzero"
    assert (shapely.make_valid(shape, method=method).area, weakly.make_valid(shape, fill).area) == (theirs, ours)
