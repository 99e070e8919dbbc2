"""What GDAL says of a layer's type, and what d3-geo says is inside a polygon."""

import json
import math
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import geopandas
import pyarrow.parquet
import pyogrio
import pytest
import shapely

D3 = """
import { geoArea, geoContains } from "d3-geo";
const [shape, points] = JSON.parse(process.argv[1]);
console.log(JSON.stringify([geoArea(shape), points.map((point) => geoContains(shape, point))]));
"""


def d3(shape, points):
    """The area in steradians, and whether each point is inside."""
    words = ["node", "--input-type=module", "--eval", D3, json.dumps([shape, points])]
    return json.loads(subprocess.run(words, cwd=Path(__file__).parent, capture_output=True, check=True).stdout)


@pytest.fixture
def mend_ring(tmp_path, weakly):
    def mend(ring, *flags):
        (tmp_path / "a.geojson").write_text(json.dumps(given := {"type": "Polygon", "coordinates": [ring + ring[:1]]}))
        return given, json.loads(weakly("make-valid", tmp_path / "a.geojson", *flags).stdout)

    return mend


def test_a_d3_map_is_not_turned_inside_out(mend_ring):
    given, new = mend_ring([[0, 0], [0, 4], [4, 4], [7, 7], [4, 4], [4, 0]])
    (before, was_inside), (after, is_inside) = (d3(shape, [[2, 2], [50, 50]]) for shape in (given, new))
    assert new != given
    assert after == pytest.approx(before)
    assert was_inside == is_inside == [True, False]


def test_orient_turns_a_map_for_d3(mend_ring):
    given, new = mend_ring([[0, 0], [4, 0], [4, 4], [0, 4]], "--orient", "cw")
    (before, was_inside), (after, is_inside) = (d3(shape, [[2, 2], [50, 50]]) for shape in (given, new))
    assert before + after == pytest.approx(4 * math.pi)
    assert (was_inside, is_inside) == ([False, True], [True, False])


@pytest.mark.parametrize(
    ("ring", "inside"),
    [
        ([[178, 0], [178, 4], [-178, 4], [-178, 0]], [[179, 2], [-179, 2]]),
        ([[x, 70] for x in range(179, -180, -2)], [[0, 80], [179.5, 89]]),
        ([[x, -70] for x in range(-179, 180, 2)], [[0, -80], [-179.5, -89]]),
    ],
)
def test_a_cut_leaves_the_region_on_the_sphere(mend_ring, ring, inside):
    given, new = mend_ring(ring, "--antimeridian")
    (before, was_inside), (after, is_inside) = (d3(shape, [*inside, [0, 2]]) for shape in (given, new))
    assert after == pytest.approx(before, rel=0.01)
    assert was_inside == is_inside == [True, True, False]
    assert shapely.contains_xy(shapely.geometry.shape(new), [*inside, [0, 2]]).tolist() == is_inside


@pytest.mark.parametrize("has_z", [False, True])
def test_a_geopackage_is_declared_as_multipolygons(tmp_path, frame, areas, mended, has_z):
    frame.geometry = frame.force_3d(5) if has_z else frame.geometry
    frame.to_file(tmp_path / "a.gpkg", layer="a")
    path = mended(tmp_path / "a.gpkg", "--multi")
    assert pyogrio.read_info(path)["geometry_type"] == "MultiPolygon" + " Z" * has_z
    new = geopandas.read_file(path)
    assert set(new.geom_type.dropna()) == {"MultiPolygon"}
    assert new.area.fillna(0).tolist() == [*areas, 0]
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("select type from pragma_table_info('a') where name = 'geom'").fetchall() == [
            ("MULTIPOLYGON",)
        ]


def test_a_layer_of_any_type_is_declared_though_no_shape_changes(tmp_path, mended):
    frame = geopandas.GeoSeries([shapely.MultiPolygon([shapely.box(0, 0, 1, 1)])], crs=4326)
    frame.to_file(tmp_path / "a.gpkg", geometry_type="Unknown")
    assert pyogrio.read_info(mended(tmp_path / "a.gpkg", "--multi"))["geometry_type"] == "MultiPolygon"


def test_geoparquet_and_geojson_have_one_type(tmp_path, frame, mended):
    frame.to_parquet(tmp_path / "a.parquet")
    geo = json.loads(pyarrow.parquet.read_metadata(mended(tmp_path / "a.parquet", "--multi")).metadata[b"geo"])
    assert geo["columns"]["geometry"]["geometry_types"] == ["MultiPolygon"]
    frame.to_file(tmp_path / "a.geojson")
    assert pyogrio.read_info(mended(tmp_path / "a.geojson", "--multi"))["geometry_type"] == "MultiPolygon"


def test_a_shapefile_keeps_its_own_direction(tmp_path, frame, weakly):
    frame.to_file(tmp_path / "a.shp")
    said = weakly("make-valid", tmp_path / "a.shp", "-o", tmp_path / "b.shp", "--orient", "ccw", "--multi").stderr
    assert "own rule" in said
    assert "2 valid already" in said
    assert not geopandas.read_file(tmp_path / "b.shp").geometry[0].exterior.is_ccw


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.geojson", "a.parquet"])
def test_a_projected_layer_is_not_cut(tmp_path, frame, weakly, name):
    (frame.to_parquet if "parquet" in name else frame.to_file)(tmp_path / name)
    out = tmp_path / f"new-{name}"
    assert "projected" in weakly("make-valid", tmp_path / name, "-o", out, "--antimeridian", code=2).stderr
    assert not out.exists()
