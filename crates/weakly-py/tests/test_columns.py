"""pandas, geopandas, Arrow, Polars and Dask."""

import pickle
import warnings

import dask.dataframe
import dask_geopandas
import geopandas
import numpy as np
import pandas as pd
import polars as pl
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


@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()])
def test_arrow_text_stays_text(shapes, kind):
    whole = pa.array(shapely.to_wkt(shapes).tolist(), kind)
    new = weakly.make_valid(pa.chunked_array([whole[1:2], whole[2:]]))
    assert (new.type, new.to_pylist()) == (kind, weakly.make_valid(shapely.to_wkt(shapes[1:])).tolist())


@pytest.mark.parametrize("values", [pa.binary(), pa.binary_view(), pa.opaque(pa.binary(), "wkb", "a")])
def test_a_dictionary_array_stays_one(shapes, values):
    wkb = [*shapely.to_wkb(shapes), b"never used"]
    whole = pa.DictionaryArray.from_arrays(pa.array([0, 2, None, 2, 3, 1], pa.int8()), pa.array(wkb, values))
    given = pa.chunked_array([whole[1:4], whole[:0], whole[4:]])
    new, expected = weakly.make_valid(given), weakly.make_valid(given.to_pylist()).tolist()
    assert (new.type, new.to_pylist(), len(new.chunk(0).dictionary)) == (given.type, expected, 1)
    assert weakly.is_valid(new).to_pylist() == [True, False, True, False, True]


def test_geoarrow_keeps_its_crs_in_a_pickle(shapes):
    british, mercator = (weakly.make_valid(geopandas.GeoSeries(shapes, crs=crs).to_arrow()) for crs in (27700, 3857))
    copy = pickle.loads(pickle.dumps(british))
    new = geopandas.GeoSeries.from_arrow(copy)
    assert (new.crs, new.area[2]) == (27700, 8) and copy.type == british.type != mercator.type


def test_polars_keeps_its_type_and_crs(shapes, verdicts):
    frame = pl.from_arrow(pa.table(geopandas.GeoDataFrame(geometry=shapes, crs=27700).to_arrow()))
    given = pl.concat([frame[2:], frame[:1]], rechunk=False)["geometry"]
    for new in (weakly.make_valid(given), weakly.make_valid(given[2:]), weakly.make_valid(given[:0])):
        assert pl.Series(new).dtype == given.dtype
    new = geopandas.GeoDataFrame.from_arrow(pa.table({"geometry": weakly.make_valid(given)}))
    assert (new.crs, new.area[0]) == (27700, 8)
    assert weakly.check(pl.Series(shapely.to_wkt(shapes).tolist())).to_pylist() == verdicts


CALLS = (
    "check is_weakly_simple is_valid is_valid_reason lint check_coverage make_valid make_coverage split perturb nudge"
)
COLUMNS = {
    "frame": lambda shapes: geopandas.GeoDataFrame({"n": range(len(shapes))}, geometry=shapes, crs=27700),
    "series": lambda shapes: geopandas.GeoSeries(shapes, crs=4326),
    "wkb": lambda shapes: pd.Series(shapely.to_wkb(shapes)),
    "arrow": lambda shapes: pd.Series(shapely.to_wkb(shapes), dtype=pd.ArrowDtype(pa.binary())),
    "wkt": lambda shapes: pd.Series(shapely.to_wkt(shapes), dtype="string[pyarrow]"),
}


@pytest.mark.parametrize("name", CALLS.split())
@pytest.mark.parametrize("column", COLUMNS)
def test_dask_needs_no_meta(shapes, name, column):
    whole, call = COLUMNS[column](shapes[[0, 1, 3, 3]]), getattr(weakly, name)
    # Otherwise Dask would turn WKB into text.
    with dask.config.set({"dataframe.convert-string": column != "wkb"}), warnings.catch_warnings():
        warnings.simplefilter("ignore", weakly.Warning)
        lazy = dask.dataframe.from_pandas(whole, npartitions=2).map_partitions(call)
        new, expected = lazy.compute(), call(whole)
    assert type(new) is type(expected) and new.equals(expected) and str(lazy.dtypes) == str(expected.dtypes)


def test_dask_still_reports_bad_data():
    lazy = dask.dataframe.from_pandas(pd.Series(["a", "b"]), npartitions=1).map_partitions(weakly.check)
    with pytest.raises(weakly.Error, match="found `a`"):
        lazy.compute()


def test_dask_can_send_a_call_to_other_processes(shapes):
    parts = dask_geopandas.from_geopandas(geopandas.GeoSeries(shapes.tolist()[:3] * 4, crs=27700), npartitions=2)
    assert parts.map_partitions(weakly.make_valid).compute(scheduler="processes").area.tolist() == [16, 16, 8] * 4


@pytest.mark.filterwarnings("error::weakly.Warning")
def test_dask_gives_no_warning_for_its_own_samples():
    parts = dask_geopandas.from_geopandas(geopandas.GeoSeries([shapely.box(0, 0, 99, 99)]), npartitions=1)
    assert parts.map_partitions(weakly.make_valid, grid=10).compute().area.tolist() == [10000]
    with pytest.raises(weakly.Warning, match="now empty"):
        parts.map_partitions(weakly.make_valid, grid=1000).compute()


def test_all_that_pandas_takes_as_missing_is():
    gaps = pd.Series([None, np.nan, np.float32("nan"), np.datetime64("NaT", "s"), pd.NA, pd.NaT], dtype=object)
    assert gaps.isna().all() and weakly.check(gaps).tolist() == ["empty"] * 6
