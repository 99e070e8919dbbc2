"""Spark, on two executor processes."""

import runpy
from pathlib import Path

import geopandas
import pytest
import shapely
from pyspark.sql import functions

import weakly.spark

EXAMPLE = runpy.run_path(str(Path(__file__).parents[1] / "examples/mend_folder_on_spark.py"))


@pytest.fixture(scope="module")
def spark():
    session = EXAMPLE["start"]("local-cluster[2,1,1024]")
    yield session
    session.stop()


@pytest.mark.parametrize("has_arrow_udf", [True, False])
def test_nulls_and_bad_rows_do_not_end_a_job(spark, shapes, verdicts, has_arrow_udf, monkeypatch):
    if not has_arrow_udf:
        monkeypatch.delattr(functions, "arrow_udf")
    weakly.spark.register(spark, grid=1)
    rows = list(enumerate([*shapely.to_wkb(shapes), b"\x01\x03"] * 20))
    spark.createDataFrame(rows, "n int, shape binary").repartition(4).createOrReplaceTempView("shapes")
    query = "select weakly_check(shape) a, weakly_is_valid(shape) b, weakly_make_valid(shape) c, weakly_check(null) d from shapes order by n"
    checked, valid, mended, of_null = zip(*spark.sql(query).collect(), strict=True)
    assert checked == (*verdicts[:3], None, "error") * 20
    assert valid == (True, False, False, None, False) * 20
    assert (shapely.from_wkb(bytes(mended[2])).area, mended[3], mended[4], set(of_null)) == (
        8,
        None,
        b"\x01\x03",
        {None},
    )


def test_geometry_columns_keep_their_srid(spark, shapes, verdicts):
    weakly.spark.register(spark, multi=True, orient="cw", max_cuts=1e8)
    spark.createDataFrame(enumerate(shapely.to_wkb(shapes)), "n int, shape binary").createOrReplaceTempView("shapes")
    query = """
        select weakly_check(g), weakly_is_valid(g), weakly_make_valid(g), st_asbinary(new), st_srid(new),
            weakly_make_valid_geometry(null), typeof(st_setsrid(new, 3857))
        from (select *, weakly_make_valid_geometry(g) new from (select n, st_geomfromwkb(shape, 3857) g from shapes))
        order by n"""
    checked, valid, wkb, mended, srids, of_null, types = zip(*spark.sql(query).collect(), strict=True)
    assert (checked, valid) == ((*verdicts[:3], None), (True, False, False, None))
    assert wkb == mended == tuple(weakly.make_valid(shapely.to_wkb(shapes), multi=True, orient="cw"))
    assert (srids, set(of_null), set(types)) == ((3857, 3857, 3857, None), {None}, {"geometry(3857)"})
    with pytest.raises(Exception, match="GEOGRAPHY are not straight"):
        spark.sql("select weakly_check(st_geogfromwkb(shape)) from shapes limit 1").collect()


def test_the_example_mends_a_folder(spark, shapes, tmp_path):
    frame = geopandas.GeoDataFrame({"n": range(4)}, geometry=shapes, crs=27700)
    for name in ("a b.parquet", "year=2020/a.parquet"):
        (path := tmp_path / "old" / name).parent.mkdir(exist_ok=True)
        frame.to_parquet(path)
    assert EXAMPLE["count_invalid"](spark, tmp_path / "old") == 4
    assert EXAMPLE["mend_folder"](spark, tmp_path / "old", tmp_path / "new") == []
    assert EXAMPLE["count_invalid"](spark, tmp_path / "new") == 0
    new = geopandas.read_parquet(tmp_path / "new/a b.parquet")
    assert (new.crs, new.n.tolist()) == (27700, [0, 1, 2, 3])
