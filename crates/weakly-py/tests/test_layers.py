"""Shapes that must fit one another, on one machine and on several."""

import importlib.util
import json
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import dask_geopandas
import geopandas
import numpy as np
import pyarrow
import pytest
import shapely

import weakly

PAIR = [shapely.box(0, 0, 4, 4), shapely.box(3, 0, 7, 4)]
BOW_TIE = shapely.Polygon([(10, 0), (14, 4), (14, 0), (10, 4)])


@pytest.fixture
def parcels():
    """A grid of squares, of which some have slipped, one is a bow-tie, and one is a long road over many others."""
    rng = np.random.default_rng(3)
    corners = np.array([(x, y) for x in range(20) for y in range(20)], float)
    corners[rng.choice(400, 25, replace=False)] += rng.choice([0, 0.25, -0.25], (25, 2))
    shapes = [*shapely.box(*corners.T, *(corners + 1).T), BOW_TIE, shapely.box(0.5, 9.4, 19.5, 9.6)]
    return geopandas.GeoSeries(shapes, index=np.arange(402) + 1000, crs=27700)


def test_a_series_keeps_its_index_and_crs():
    pair = geopandas.GeoSeries(PAIR, index=["a", "b"], crs=27700)
    assert [it.other for it in weakly.check_coverage(pair)[["a", "b"]]] == [1, 0]
    out = weakly.make_coverage(pair, overlap="first")
    assert (out.area.to_dict(), out.crs) == ({"a": 16, "b": 12}, 27700)
    assert weakly.check_coverage(out).tolist() == [None, None]


def test_make_valid_warns_only_if_it_moves_a_shared_vertex():
    lots = [shapely.box(0, 0, 4.3, 4), shapely.box(4.3, 0, 7, 4), shapely.box(9.3, 0, 12, 4)]
    with pytest.warns(weakly.Warning, match="make_coverage would keep them together") as caught:
        weakly.make_valid(lots, grid=1)
    assert len(caught) == 1
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert weakly.make_valid(lots[1:], grid=1)[0].bounds == (4, 0, 7, 4)
        weakly.make_valid(lots, grid=0.1)
        weakly.make_coverage(lots, grid=1)


@pytest.mark.filterwarnings("ignore::weakly.Warning")
def test_geos_accepts_the_result_and_a_second_run_changes_nothing(parcels):
    out = weakly.make_coverage(parcels.to_numpy())
    assert shapely.is_valid(out).all() and shapely.coverage_is_valid(out)
    assert shapely.area(out).sum() == pytest.approx(shapely.union_all(weakly.make_valid(parcels.to_numpy())).area)
    assert all(again is once for again, once in zip(weakly.make_coverage(out), out, strict=True))


def test_an_invalid_or_unreadable_shape_is_not_said_to_fit():
    found = weakly.check_coverage([PAIR[0], BOW_TIE, None, b"\x01\x03"], on_error="ignore")
    assert found.tolist() == [None, weakly.Misfit("invalid", at=(12, 2)), None, weakly.Misfit("error")]
    assert pickle.loads(pickle.dumps(found[1])) == found[1]
    for call in weakly.check_coverage, weakly.make_coverage:
        with pytest.raises(weakly.Error, match="shape 1"):
            call([PAIR[0], b"\x01\x03"])
    out = weakly.make_coverage([b"\x01\x03", *PAIR], overlap="first", on_error="ignore")
    assert (out[0], out[2].area) == (b"\x01\x03", 12)


def test_gaps_are_found_and_closed():
    frame = [shapely.box(0, 0, 9, 9) - shapely.box(4, 4, 4.1, 9), shapely.box(0, 9, 9, 12)]
    fitted = weakly.make_coverage(frame)
    assert weakly.check_coverage(fitted).tolist() == [None, None]
    assert weakly.check_coverage(fitted, gap=0.2)[0].kind == "gap"
    closed, records = weakly.make_coverage(frame, gap=0.2, report=True)
    assert (closed[0].area, records[0]["gained"]) == pytest.approx((81, 0.5))


def test_a_shape_that_loses_everything_gets_a_warning():
    with pytest.warns(weakly.Warning):
        out, records = weakly.make_coverage([PAIR[0], shapely.box(1, 1, 2, 2)], overlap="first", report=True)
    assert out[1].is_empty
    assert (records[1]["empty"], records[1]["lost"]) == (True, 1)


def test_arrow_and_rings_come_back_in_kind():
    column = pyarrow.array(shapely.to_wkb(PAIR))
    assert weakly.check_coverage(column)[0].other == 1
    assert weakly.check_coverage(weakly.make_coverage(column)).tolist() == [None, None]
    rings = [np.array(ring, np.int32) for ring in ([(0, 0), (9, 0), (0, 7)], [(2, 1), (9, 4), (3, 9)])]
    [first], [second] = weakly.make_coverage(rings)
    assert (first.dtype, second.dtype) == (np.int32, np.int32)
    assert shapely.coverage_is_valid([shapely.Polygon(first), shapely.Polygon(second)])


def test_wrong_options_and_limits_are_named(parcels):
    with pytest.raises(ValueError, match="longest-border"):
        weakly.make_coverage(PAIR, overlap="last")
    with pytest.raises(ValueError, match="gap must be"):
        weakly.check_coverage(PAIR, gap=-1)
    with pytest.raises(weakly.Error, match="max_cuts"):
        weakly.make_coverage(parcels, max_cuts=1)


@pytest.mark.parametrize("command", ["make-valid", "make-coverage"])
def test_the_report_is_the_command_s(tmp_path, command):
    shapes = [*PAIR, BOW_TIE, shapely.Point(1, 1)]
    (tmp_path / "a.wkt").write_text("\n".join(shapely.to_wkt(shapes)))
    words = [sys.executable, "-m", "weakly", command, "a.wkt", "-o", "b.wkt", "--json"]
    lines = subprocess.run(words, cwd=tmp_path, capture_output=True, check=True).stdout.splitlines()
    _, records = getattr(weakly, command.replace("-", "_"))(shapes, report=True)
    assert [{"file": "a.wkt", **record} for record in records] == list(map(json.loads, lines))


def test_the_report_says_how_far_a_crowd_was_snapped():
    rng = np.random.default_rng(1)
    along = rng.uniform(0, 1, 800)
    crowd = shapely.Polygon([*np.c_[1 + 0.8 * along, 1 + 0.6 * along], (1, 5)])
    shapes = geopandas.GeoSeries([crowd, PAIR[0]], index=["crowd", "square"])
    out, records = weakly.make_valid(shapes, report=True)
    assert out.is_valid.all()
    assert 0 < records["crowd"]["snapped"] <= 5 * 2**-40
    assert records["square"] == {"index": 1, "action": "unchanged"}


def test_the_report_has_the_shapes_that_were_passed_over():
    _, [record] = weakly.make_valid([b"\x01\x03"], report=True, on_error="ignore")
    assert (record["action"], record["cause"]) == ("left", "error") and record["error"]


def test_dask_s_partitions_find_the_misfits_of_the_whole(parcels):
    spec = importlib.util.spec_from_file_location(
        "example", Path(__file__).parents[1] / "examples/find_misfits_on_dask.py"
    )
    spec.loader.exec_module(example := importlib.util.module_from_spec(spec))
    in_order = parcels.iloc[np.argsort(parcels.hilbert_distance().to_numpy())]
    layer = dask_geopandas.from_geopandas(in_order.to_frame("geometry"), npartitions=9, sort=False)

    found = example.find_misfits(layer).compute(scheduler="processes")
    assert sorted(found.index) == weakly.check_coverage(parcels).dropna().index.tolist()
    assert found["kind"][1400] == "invalid"
    for label, other in found["other"].drop(1400).items():
        assert not shapely.coverage_is_valid(parcels[[label, other]].to_numpy())
    # Without their halos, the partitions would miss some.
    assert sum(weakly.check_coverage(part.compute()).notna().sum() for part in layer.partitions) < len(found)
