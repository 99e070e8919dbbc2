"""One shape takes its own way to the native half, and must end as it does in an array."""

import numpy as np
import pytest
import shapely

import weakly
from weakly._kinds import one, outline

pytestmark = pytest.mark.filterwarnings("ignore::weakly.Warning", "ignore:invalid value")

TIE = "(0 0, 2.5 2, 2 0, 0 2, 0 0)"
TEXTS = [
    *(f"{name}{z} EMPTY" for name in ("POINT", "LINESTRING", "POLYGON", "MULTIPOLYGON") for z in ("", " Z")),
    "GEOMETRYCOLLECTION EMPTY",
    "POINT (1.2 2)",
    "POINT Z (1.2 2 3)",
    "POINT (inf 2)",
    "MULTIPOINT (EMPTY, (1.2 2), (3 4))",
    "MULTIPOINT ((1.2 2), (3 4))",
    "POINT M (1.2 2 3)",
    "LINESTRING (1 1, 1 1)",
    "LINESTRING (1 1, nan 1)",
    f"LINESTRING {TIE}",
    f"LINEARRING {TIE}",
    "LINEARRING (0 0, 2.2 0, 0 2, 0 0)",
    f"MULTILINESTRING (EMPTY, {TIE}, (5 5, 5 5))",
    f"MULTIPOLYGON (EMPTY, ({TIE}))",
    "POLYGON ((0 0, 2 inf, 2 0, 0 0))",
    "POLYGON Z ((0 0 1, 2 2 2, 2 0 3, 0 2 4, 0 0 1), (5 5 0, 6 5 0, 5 6 0, 5 5 0))",
    "POLYGON Z ((0 0 nan, 2 2 nan, 2 0 3, 0 2 4, 0 0 nan))",
    "POLYGON Z ((0 0 1, 1 1 2, 2 2 3, 0 0 1))",
    "POLYGON ZM ((0 0 1 5, 1 1 2 6, 2 2 3 7, 0 0 1 5))",
    "MULTIPOLYGON Z (((0 0 1, 1 1 2, 2 2 3, 0 0 1)))",
    "LINESTRING Z (1 1 1, 1 1 2)",
    "MULTILINESTRING Z ((1 1 1, 1 1 2))",
    "POLYGON M ((0 0 1, 2 2 2, 2 0 3, 0 2 4, 0 0 1))",
    "POLYGON ZM ((0 0 1 5, 2 2 2 6, 2 0 3 7, 0 2 4 8, 0 0 1 5))",
    f"GEOMETRYCOLLECTION (POINT (0 0), LINEARRING {TIE}, MULTIPOLYGON (({TIE})), POLYGON ({TIE}))",
    f"GEOMETRYCOLLECTION (POINT (0 0), GEOMETRYCOLLECTION (POLYGON ({TIE})))",
    "GEOMETRYCOLLECTION Z (POINT Z (0 0 1), POLYGON Z ((0 0 1, 2 2 2, 2 0 3, 0 2 4, 0 0 1)))",
]


def spelt(shape):
    return shape.geom_type, shapely.to_wkb(shape, hex=True, include_srid=True)


@pytest.mark.parametrize("has_fast_calls", [True, False])
def test_one_shape_fares_as_in_an_array(tangles, has_fast_calls, monkeypatch):
    if not has_fast_calls:
        monkeypatch.setattr(one, "outliner", lambda _: outline.outliner(None))
    odd = shapely.from_wkt(TEXTS)
    shapes = np.concatenate([odd, shapely.set_srid(odd, 27700), tangles[:300]])
    for call in (weakly.check, weakly.is_weakly_simple, weakly.is_valid, weakly.is_valid_reason, weakly.lint):
        assert [call(shape, on_error="ignore") for shape in shapes] == call(shapes, on_error="ignore").tolist()
    repairs = [(weakly.make_valid, {}), (weakly.make_valid, {"grid": 1, "multi": True}), (weakly.split, {})]
    for call, options in repairs:
        for old, new in zip(shapes, call(shapes, on_error="ignore", **options), strict=True):
            alone = call(old, on_error="ignore", **options)
            assert (spelt(alone), alone is old) == (spelt(new), new is old), old.wkt


def test_one_shape_builds_no_arrays(shapes):
    for shape in (shapes[0], shapes[0].wkb, shapes[0].wkt, shapes[0].__geo_interface__, None):
        assert isinstance(weakly._kinds.unpack(shape).batch, tuple)


def test_an_error_of_one_shape_has_no_index():
    with pytest.raises(weakly.Error, match=r"^byte") as caught:
        weakly.is_valid(b"\x01\x03")
    assert caught.value.index is None
