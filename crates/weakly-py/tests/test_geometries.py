"""shapely's geometries, with GEOS as the oracle."""

import numpy as np
import pytest
import shapely

import weakly


def test_validity_is_that_of_geos(tangles):
    expected = shapely.is_valid(tangles)
    assert 200 < expected.sum() < 2800
    assert (weakly.is_valid(tangles) == expected).all()
    assert ((weakly.is_valid_reason(tangles) == "Valid Geometry") == expected).all()


def test_coordinates_and_wkb_lead_to_the_same_results(tangles):
    wkb, mended = shapely.to_wkb(tangles), weakly.make_valid(tangles, threads=2)
    assert (weakly.check(tangles) == weakly.check(wkb, threads=1)).all()
    assert (shapely.to_wkb(mended) == weakly.make_valid(wkb, threads=1)).all()
    assert shapely.is_valid(mended).all()
    assert [new is old for new, old in zip(mended, tangles, strict=True)] == shapely.is_valid(tangles).tolist()


def test_even_odd_covers_what_an_odd_number_of_rings_do(tangles):
    points = np.random.default_rng(2).random((20, 2)) * 12
    for old, new in zip(tangles[:300], weakly.make_valid(tangles[:300], "even-odd"), strict=True):
        rings = shapely.polygons(shapely.get_rings(shapely.get_parts(old)))
        counts = shapely.contains_xy(rings[:, None], *points.T).sum(axis=0)
        assert (shapely.contains_xy(new, *points.T) == (counts % 2 == 1)).all()


def test_every_type_can_stand_in_one_array():
    texts = [
        "POINT (1 2)",
        "POLYGON EMPTY",
        "MULTIPOLYGON EMPTY",
        "MULTIPOLYGON (EMPTY, ((0 0, 1 0, 0 1, 0 0)))",
        "LINESTRING (0 0, 2 2, 2 0, 0 2)",
        "LINESTRING (1 1, 1 1)",
        "LINEARRING (0 0, 2 2, 2 0, 0 2, 0 0)",
        "GEOMETRYCOLLECTION (POINT (0 0), POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0)))",
        "POLYGON M ((0 0 1, 2 2 1, 2 0 1, 0 2 1, 0 0 1))",
    ]
    shapes = shapely.from_wkt(texts)
    assert weakly.is_valid(shapes).tolist() == shapely.is_valid(shapes).tolist()
    assert weakly.check(shapes).tolist()[:4] == ["empty", "empty", "empty", "simple"]
    mended = weakly.make_valid(shapes)
    assert shapely.is_valid(mended).all() and shapely.has_m(mended[-1])


@pytest.mark.parametrize(("tag", "more"), [("Z", "5"), ("M", "5"), ("ZM", "5 6")])
def test_a_linear_ring_keeps_z_and_m(tag, more):
    def ring(x):
        return shapely.from_wkt(f"LINEARRING {tag} (0 0 {more}, {x} 0 {more}, 0 4 {more}, 0 0 {more})")

    new = weakly.make_valid(ring(4.2), grid=1), *weakly.make_valid([ring(4.2)], grid=1)
    assert [shape.wkt for shape in new] == [ring(4).wkt] * 2


def test_a_linear_ring_stays_one():
    assert weakly.perturb(shapely.LinearRing([(0, 0), (4, 0), (7, 0), (4, 0), (0, 4)])).geom_type == "LinearRing"


def test_z_and_the_srid_are_kept():
    old = shapely.set_srid(shapely.from_wkt("POLYGON Z ((0 0 0, 4 4 8, 4 0 4, 0 4 4, 0 0 0))"), 27700)
    for new in (weakly.make_valid(old), shapely.from_wkb(weakly.make_valid(shapely.to_wkb(old, include_srid=True)))):
        assert shapely.get_srid(new) == 27700
        assert [2, 2, 4] in shapely.get_coordinates(new, include_z=True).tolist()


def test_arrays_keep_their_shape_and_their_mix(shapes, verdicts):
    assert weakly.check(shapes.reshape(2, 2).T).T.ravel().tolist() == verdicts
    assert weakly.check(shapes.reshape(2, 2).tolist()).shape == (2, 2)
    assert weakly.check(iter(shapes)).tolist() == verdicts and weakly.check(shapes[2].exterior.coords) == verdicts[2]
    assert weakly.make_valid([]).shape == (0,)
    assert weakly.make_valid(None) is None and weakly.is_valid(shapes[0]) is True
    mixed = weakly.make_valid([bytearray(shapes[2].wkb), None, shapes[2]])
    assert mixed.tolist() == [mixed[2].wkb, None, weakly.make_valid(shapes[2])]


@pytest.mark.filterwarnings("ignore:invalid value")
def test_a_coordinate_that_is_not_finite_is_invalid_and_has_no_verdict():
    shape = shapely.Polygon([(0, 0), (1, np.nan), (1, 1)])
    assert (weakly.is_valid(shape), weakly.is_valid_reason(shape)) == (False, "Invalid Coordinate[1 nan]")
    points = shapely.points([np.nan, 1], [np.nan, 1])
    assert weakly.is_valid(points).tolist() == shapely.is_valid(points).tolist()
    with pytest.raises(weakly.Error, match="not finite"):
        weakly.check(shape)


def test_wkb_that_leaves_a_ring_open_is_closed():
    wkb = b"\x01\x03\0\0\0\x01\0\0\0" + shapely.LineString([(0, 0), (4, 0), (0, 4)]).wkb[5:]
    assert weakly.is_valid_reason(wkb) == "Ring is not closed[0 0]"
    assert shapely.from_wkb(weakly.make_valid(wkb)).area == 8


def test_a_mask_stays_and_hides_anything(shapes):
    given = np.ma.array([[shapes[2], 7], [shapes[1], shapes[2]]], object, mask=[[0, 1], [0, 1]], fill_value="gone")
    new = weakly.make_valid(given)
    assert weakly.is_valid(new).tolist() == [[True, None], [True, None]]
    assert new.data[:, 1].tolist() == [7, shapes[2]] and not np.shares_memory(new.mask, given.mask)
    assert new.filled()[0, 1] == "gone"
    assert given[0, 0] is shapes[2] and weakly.make_valid(given[0, 1]) is np.ma.masked
    texts = weakly.make_valid(np.ma.array([shapes[2].wkt, "?"], mask=[0, 1]))
    assert (texts.dtype.kind, shapely.from_wkt(texts[0]).area, texts.data[1]) == ("U", 8, "?")
