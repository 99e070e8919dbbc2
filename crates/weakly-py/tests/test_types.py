"""What mypy makes of a user's script, with the installed package."""

import subprocess
import sys

# Under --strict, an ignore that is not needed is an error too.
SCRIPT = """
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry
from typing_extensions import assert_type

import weakly


def mend(
    one: shapely.Polygon,
    series: geopandas.GeoSeries,
    frame: geopandas.GeoDataFrame,
    texts: "pd.Series[str]",
    array: NDArray[np.object_],
    feature: dict[str, object],
    unknown: Any,
) -> None:
    assert_type(weakly.make_valid(one), BaseGeometry)
    assert_type(weakly.make_valid(series, "even-odd", max_cuts=1e8), geopandas.GeoSeries)
    assert_type(weakly.make_coverage(frame, gap=1), geopandas.GeoDataFrame)
    assert_type(weakly.nudge(texts, 0.1), "pd.Series[str]")
    assert_type(weakly.split(one.wkt), str)
    assert_type(weakly.perturb(one.wkb), bytes)
    assert_type(weakly.make_valid(array), NDArray[np.object_])
    assert_type(weakly.make_valid([one, None]), NDArray[np.object_])
    assert_type(weakly.make_valid(shapes=feature), dict[str, Any])
    assert_type(weakly.make_valid(unknown), Any)
    assert_type(weakly.make_valid(series, report=True)[0], geopandas.GeoSeries)
    assert_type(weakly.make_valid_file("a.gpkg", Path("b.gpkg")).repaired, int)

    assert_type(weakly.is_valid(one), bool)
    assert_type(weakly.is_valid([(0, 0), (1, 0), (0, 1)]), bool)
    assert_type(weakly.is_valid([one]), NDArray[np.bool_])
    assert_type(weakly.is_weakly_simple(array), NDArray[np.bool_])
    assert_type(weakly.is_valid(frame), "pd.Series[Any]")
    assert_type(weakly.lint(one), list[weakly.Note])
    assert_type(weakly.check_coverage(one), weakly.Misfit | None)
    weakly.is_valid_reason(one).startswith("Valid")
    series.apply(weakly.is_valid)
    assert_type(list(map(weakly.is_valid, [one])), list[bool])

    weakly.make_valid(one, fill="odd")  # type: ignore[call-overload]
    weakly.is_valid(one, grid=1)  # type: ignore[call-overload]
    weakly.check(one) == "valid"  # type: ignore[comparison-overlap]
"""


def test_each_kind_of_input_has_its_type_of_result(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    command = [sys.executable, "-m", "mypy", "--strict", "script.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
