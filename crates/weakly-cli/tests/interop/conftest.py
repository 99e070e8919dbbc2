"""Real tools write the input and read the output. `WEAKLY` names the binary, if it is not the release build."""

import json
import os
import subprocess
from pathlib import Path

import geopandas
import pytest
import shapely

BINARY = os.environ.get("WEAKLY", Path(__file__).parents[4] / "target/release/weakly")

# A square, a spike, a bow-tie, a keyhole and a flat ring, each with the area that it has once valid.
SHAPES = [
    ([(0, 0), (4, 0), (4, 4), (0, 4)], 16),
    ([(0, 0), (4, 0), (4, 4), (17, 17), (4, 4), (0, 4)], 16),
    ([(0, 0), (4, 4), (4, 0), (0, 4)], 8),
    ([(0, 0), (9, 0), (9, 9), (0, 9), (0, 3), (3, 3), (3, 6), (6, 6), (6, 3), (0, 3)], 72),
    ([(0, 0), (1, 1), (2, 2)], 0),
]


@pytest.fixture
def rings():
    return [[(x + 20 * place, y) for x, y in ring] for place, (ring, _) in enumerate(SHAPES)]


@pytest.fixture
def areas():
    return [area for _, area in SHAPES]


@pytest.fixture
def frame(rings):
    columns = {"name": ["Zürich", "東京", "=1+1", "00123", None, "'\""], "big": [10**15 + n for n in range(6)]}
    return geopandas.GeoDataFrame(columns, geometry=[*map(shapely.Polygon, rings), None], crs=27700)


@pytest.fixture
def weakly():
    def run(*words, code=0):
        done = subprocess.run([BINARY, *map(str, words)], capture_output=True, text=True, check=False)
        assert done.returncode == code, done.stderr
        return done

    return run


@pytest.fixture(params=["beside", "in place"])
def mended(request, weakly):
    def mend(path, *flags):
        out = path.with_name(f"new-{path.name}") if request.param == "beside" else path
        weakly("make-valid", path, "-o", out, *flags)
        return out

    return mend


@pytest.fixture
def geojson(weakly):
    return lambda path, *flags: json.loads(weakly("make-valid", path, "--to", "geojson", *flags).stdout)
