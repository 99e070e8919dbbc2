"""WKT, hex WKB, GeoJSON and `__geo_interface__`."""

import copy
import datetime
import decimal
import json
from types import MappingProxyType, SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import shapely
from shapely.geometry import mapping, shape

import weakly

pytestmark = pytest.mark.filterwarnings("ignore::weakly.Warning")

TIE = [[0, 0], [4, 4], [4, 0], [0, 4], [0, 0]]
NOTATIONS = [
    (lambda it: shapely.to_wkt(it, rounding_precision=-1), shapely.from_wkt),
    (lambda it: it.wkb_hex, shapely.from_wkb),
    (shapely.to_geojson, shapely.from_geojson),
    (mapping, shape),
]


@pytest.mark.parametrize(("write", "read"), NOTATIONS)
def test_every_notation_gives_the_same_results(tangles, write, read):
    shapes = tangles[:300]
    given = [*map(write, shapes)]
    assert weakly.is_valid_reason(given).tolist() == weakly.is_valid_reason(shapes).tolist()
    new = weakly.make_valid(given)
    assert [*map(read, new)] == weakly.make_valid(shapes).tolist()
    assert [one is old for one, old in zip(new, given, strict=True)] == shapely.is_valid(shapes).tolist()
    assert [*map(weakly.make_valid, given)] == new.tolist()


def test_text_keeps_its_dialect():
    old = shapely.set_srid(shapely.from_wkt("POLYGON Z ((0 0 0, 4 4 8, 4 0 4, 0 4 4, 0 0 0))"), 27700)
    assert weakly.make_valid(f"SRID=27700;{old.wkt}").startswith("SRID=27700;MULTIPOLYGON")
    digits = shapely.to_wkb(old, hex=True, include_srid=True)
    upper, lower = weakly.make_valid([digits, "\\x" + digits.lower()])
    assert lower == "\\x" + upper.lower() and shapely.get_srid(shapely.from_wkb(upper)) == 27700


def test_an_array_of_text_makes_room(shapes):
    new = weakly.make_valid(np.array([[shapes[2].wkt]]))
    assert (new.dtype.kind, shapely.from_wkt(new[0, 0]).area) == ("U", 8)
    given = np.array([shapes[2].wkt, None], np.dtypes.StringDType(na_object=None))
    assert (weakly.make_valid(given).dtype, weakly.make_valid(given).tolist()) == (given.dtype, [new[0, 0], None])


@pytest.mark.parametrize("dtype", [object, "str", "string[python]", "string[pyarrow]", "category"])
def test_a_series_of_text_keeps_its_labels_and_gaps(shapes, dtype):
    given = pd.Series([shapes[2].wkt, None, np.nan], index=["x", "y", "x"], name="outline", dtype=dtype)
    before, new = given.copy(), weakly.make_valid(given)
    assert given.equals(before) and new.index.equals(given.index)
    assert (new.name, new.dtype.name, shapely.from_wkt(new.iloc[0]).area) == ("outline", given.dtype.name, 8)
    assert [*map(repr, new[1:])] == [*map(repr, given[1:])]
    assert weakly.make_valid(given.array).equals(new.array)
    assert weakly.is_valid(new).tolist() == weakly.is_valid(new.tolist()).tolist() == [True, False, False]
    assert [*map(weakly.check, given)] == ["not-weakly-simple", "empty", "empty"]


@pytest.mark.parametrize("text", ["", "POLYGON ((0 0, 1", "POINT (0 0) POINT (1 1)", "01zz", "{", "\ud800"])
def test_bad_text_is_named_or_passed_over(text):
    with pytest.raises(weakly.Error, match=r"shape 1: line 1, column \d"):
        weakly.check(["POINT (0 0)", text])
    assert weakly.make_valid(text, on_error="ignore") is text


def test_a_feature_keeps_its_other_members_and_their_order():
    spike = [[0, 0], [4, 0], [9, 9], [4, 0], [0, 4], [0, 0]]
    geometry = {"coordinates": [spike], "seen": datetime.date(2020, 1, 2), "type": "Polygon", "bbox": (0, 0, 9, 9)}
    geometry["geometries"] = "only a name"
    old = {"id": 2**70, "bbox": [0, 0, 9, 9], "geometry": geometry, "type": "Feature", "properties": {1: {2}}}
    before, new = copy.deepcopy(old), weakly.make_valid(old)
    mended = {**geometry, "coordinates": [[[0, 0], [4, 0], [0, 4], [0, 0]]], "bbox": (0, 0, 4, 4)}
    assert old == before and new == {**old, "bbox": [0, 0, 4, 4], "geometry": mended}
    assert (list(new), list(new["geometry"])) == (list(old), list(geometry))
    assert "bbox" not in weakly.make_valid(old, grid=100)


def test_tuples_stay_tuples(shapes):
    assert (
        weakly.make_valid(mapping(shapes[2]))["coordinates"][0]
        == mapping(weakly.make_valid(shapes[2]))["coordinates"][0]
    )
    [[ring], _] = weakly.make_valid({"type": "Polygon", "coordinates": [[*map(tuple, TIE)]]})["coordinates"]
    assert (type(ring), type(ring[0])) == (list, tuple)


@pytest.mark.parametrize(
    "ring", [np.array(TIE, "f4"), [[*map(decimal.Decimal, it)] for it in TIE], shapely.LineString(TIE).coords]
)
def test_coordinates_may_be_of_any_type(ring):
    new = weakly.make_valid({"type": "Polygon", "coordinates": [ring]})
    assert shape(json.loads(json.dumps(new))).area == 8


def test_the_geo_interface_gives_a_dict(shapes):
    things = [SimpleNamespace(__geo_interface__=MappingProxyType(mapping(it))) for it in shapes[::2]]
    for new in (weakly.make_valid(things), [*map(weakly.make_valid, things)]):
        assert [(type(it), shape(it).area) for it in new] == [(dict, 16), (dict, 8)]
    feature = weakly.make_valid({"type": "Feature", "geometry": shapes[2]})
    assert shape(feature["geometry"]).area == 8


def test_members_of_a_geometry_collection_keep_their_own():
    members = [{"type": "Point", "coordinates": [1, 2, 3], "n": 0}, {"type": "Polygon", "coordinates": [TIE], "n": 1}]
    point, polygon = weakly.make_valid({"type": "GeometryCollection", "geometries": members})["geometries"]
    assert (point, polygon["n"], polygon["type"]) == (members[0], 1, "MultiPolygon")


def test_a_feature_collection_is_many_shapes():
    geometries = [None, {"type": "Polygon", "coordinates": [TIE]}]
    features = [{"type": "Feature", "properties": None, "geometry": it} for it in geometries]
    old = {"type": "FeatureCollection", "name": "lots", "bbox": [0, 0, 4, 4], "features": features}
    assert weakly.is_valid_reason(old).tolist() == [None, "Self-intersection[2 2]"]
    new = weakly.make_valid(old, grid=2.5)
    assert (new["name"], new["bbox"], old["bbox"]) == ("lots", [0, 0, 5, 5], [0, 0, 4, 4])
    assert new["features"][0] is features[0] and weakly.make_valid(new) is new
    with pytest.raises(weakly.Error, match=r"json\.loads"):
        weakly.check(json.dumps(old))
    with pytest.raises(weakly.Error, match="projected"):
        weakly.make_valid({**old, "crs": {"type": "name", "properties": {"name": "EPSG:3857"}}}, antimeridian=True)


def test_bad_geojson_is_named_or_passed_over():
    loop, nest = [], {"type": "GeometryCollection", "geometries": []}
    loop.append(loop)
    nest["geometries"] += [nest, nest]
    polygons = [{"type": "Polygon", "coordinates": it} for it in (loop, [[[0, np.nan]]], object(), None, TIE)]
    for bad in (nest, {"type": "Blob"}, {"type": "Feature", "geometry": 3}, *polygons):
        with pytest.raises(weakly.Error, match=r"shape 0: (?!line)"):
            weakly.check([bad])
        assert weakly.make_valid(bad, on_error="ignore") is bad


def test_a_table_of_shapes_may_start_with_nan():
    table = [[np.nan, "POINT (0 0)"], [shapely.Polygon(TIE), None]]
    assert weakly.is_valid(table).tolist() == [[False, True], [False, False]]
    with pytest.raises(weakly.Error, match="not finite"):
        weakly.check([(np.nan, np.nan), (1, 0), (0, 1)])


def test_a_feature_with_something_else_as_its_geometry():
    assert weakly.check({"type": "Feature", "geometry": np.nan}) == "empty"
    with pytest.raises(weakly.Error, match="found `str`"):
        weakly.check({"type": "Feature", "geometry": "POINT (0 0)"})


def test_a_dict_in_another_notation_is_read_by_its_geo_interface():
    class Rings(dict):
        @property
        def __geo_interface__(self):
            return {"type": "Polygon", "coordinates": self["rings"]}

    given = Rings(rings=[TIE])
    assert [shape(new).area for new in (weakly.make_valid(given), *weakly.make_valid([given]))] == [8, 8]
