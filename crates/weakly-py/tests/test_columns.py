"""pandas, geopandas, Arrow and Dask."""

import dask_geopandas
import geopandas
import pandas as pd
import pyarrow as pa
import pytest
import shapely

import weakly


def test_a_frame_keeps_all_but_its_geometry(shapes, verdicts):
    frame = geopandas.GeoDataFrame(
        {"n": range(4), "outline": shapes, "other": geopandas.GeoSeries(shapes)}, geometry="outline", crs=27700
    )
    frame.index, frame.attrs = list("aabb"), {"source": "survey"}
    before, new = frame.copy(), weakly.make_valid(frame)
    assert frame.equals(before) and new.drop(columns="outline").equals(frame.drop(columns="outline"))
    assert (new.geometry.name, new.crs, new.attrs, new.area.tolist()[:3]) == (
        "outline",
        27700,
        frame.attrs,
        [16, 16, 8],
    )
    assert weakly.check(frame).to_dict() == dict(zip("aabb", verdicts, strict=True))
    series, array = weakly.make_valid(frame.outline), weakly.make_valid(frame.outline.values)
    assert (
        isinstance(series, geopandas.GeoSeries)
        and series.equals(new.outline)
        and (series.crs, array.crs) == (27700, 27700)
    )
    assert weakly.make_valid(frame[:0]).crs == 27700


@pytest.mark.parametrize("dtype", [object, pd.ArrowDtype(pa.binary())])
def test_a_series_of_wkb_stays_one(shapes, dtype):
    series = pd.Series(shapely.to_wkb(shapes), index=[7, 8, 9, 10], name="wkb", dtype=dtype)
    new = weakly.make_valid(series)
    assert (new.dtype, new.name, shapely.from_wkb(new[9]).area) == (series.dtype, "wkb", 8)
    series[8] = b"\x01"
    with pytest.raises(weakly.Error, match="shape 1, with the label 8"):
        weakly.check(series)


@pytest.mark.parametrize("kind", [pa.binary(), pa.large_binary(), pa.binary_view(), pa.opaque(pa.binary(), "wkb", "a")])
def test_arrow_keeps_its_type_and_chunks(shapes, verdicts, kind):
    whole = pa.array(shapely.to_wkb(shapes).tolist(), kind)
    for given, start in (
        (whole, 0),
        (whole[1:], 1),
        (whole[4:], 4),
        (pa.chunked_array([whole[1:2], whole[:0], whole[2:]]), 1),
    ):
        new = weakly.make_valid(given)
        assert (type(new), new.type) == (type(given), kind)
        assert new.to_pylist() == weakly.make_valid(shapely.to_wkb(shapes[start:])).tolist()
        assert weakly.check(given).to_pylist() == verdicts[start:]
    assert [len(chunk) for chunk in new.chunks] == [1, 0, 2]
    assert weakly.is_valid(pa.chunked_array([], kind)).type == pa.bool_()


def test_categories_do_not_swallow_new_shapes(shapes):
    assert weakly.make_valid(pd.Series(shapely.to_wkb(shapes), dtype="category")).isna().tolist() == [False] * 3 + [
        True
    ]


def test_geoarrow_keeps_its_crs(shapes):
    new = geopandas.GeoSeries.from_arrow(weakly.make_valid(geopandas.GeoSeries(shapes, crs=27700).to_arrow()))
    assert (new.crs, new.area[2]) == (27700, 8)


def test_dask_maps_the_plain_calls(shapes):
    parts = dask_geopandas.from_geopandas(geopandas.GeoSeries(shapes.tolist()[:3] * 4, crs=27700), npartitions=2)
    assert parts.map_partitions(weakly.make_valid).compute(scheduler="processes").area.tolist() == [16, 16, 8] * 4
    assert parts.map_partitions(weakly.is_valid).compute().tolist() == [True, False, False] * 4
