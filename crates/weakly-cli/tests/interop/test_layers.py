"""Layers that GDAL, gdstk and pycocotools write, and read again once they fit."""

import json

import gdstk
import geopandas
import numpy as np
import pycocotools.mask
import pytest
import shapely


@pytest.fixture
def lots():
    """Two that overlap, one inside the first, a bow-tie over the second, one apart, and none."""
    shapes = [shapely.box(0, 0, 8, 8), shapely.box(6, 2, 12, 6), shapely.box(1, 1, 2, 2)]
    shapes += [shapely.Polygon([(10, 0), (18, 8), (18, 0), (10, 8)]), shapely.box(30, 0, 31, 1), None]
    return geopandas.GeoDataFrame({"name": ["Zürich", "b", "c", "d", "e", None]}, geometry=shapes, crs=27700)


@pytest.mark.parametrize("extension", ["gpkg", "shp", "shp.zip", "geojson", "parquet"])
def test_gdal_reads_a_coverage_with_the_old_attributes(tmp_path, lots, weakly, extension):
    path, is_parquet = tmp_path / f"a.{extension}", extension == "parquet"
    lots.to_parquet(path) if is_parquet else lots.to_file(path)
    weakly("check", "--require", "coverage", path, code=1)
    assert "lost all its area" in weakly("make-coverage", path, "-o", path, "--overlap", "first").stderr
    weakly("check", "--require", "coverage", path)
    out = geopandas.read_parquet(path) if is_parquet else geopandas.read_file(path)
    assert out["name"].equals(lots["name"]) and out.crs == lots.crs
    assert out.area.fillna(0).tolist() == [64, 16, 0, 24, 1, 0]
    filled = out.geometry[out.area > 0].to_numpy()
    assert shapely.is_valid(filled).all() and shapely.coverage_is_valid(filled)


def test_the_tables_of_a_geopackage_are_not_mixed(tmp_path, lots, weakly):
    path = tmp_path / "a.gpkg"
    lots[:2].to_file(path, layer="lots")
    lots[:1].to_file(path, layer="districts")
    assert "each of its 2 layers" in weakly("make-coverage", path, "-o", path, "--overlap", "smallest").stderr
    assert [geopandas.read_file(path, layer=name).area.tolist() for name in ("lots", "districts")] == [[56, 24], [64]]


def test_gdsii_gets_keyholes_in_each_cell_and_layer_alone(tmp_path, weakly):
    library, path = gdstk.Library(unit=1e-9, precision=1e-9), tmp_path / "a.gds"
    pad, via = ((0, 0), (90, 90)), ((30, 30), (60, 60))
    library.new_cell("top").add(gdstk.rectangle(*pad), gdstk.rectangle(*via), gdstk.rectangle(*via, layer=2))
    library.new_cell("other").add(gdstk.rectangle(*pad))
    library.write_gds(path)
    weakly("make-coverage", path, "-o", path, "--overlap", "smallest")
    areas = {cell.name: [it.area() for it in cell.polygons] for cell in gdstk.read_gds(path).cells}
    assert areas == {"top": [7200, 900, 900], "other": [8100]}
    once = path.read_bytes()
    weakly("check", "--require", "coverage", path)
    weakly("make-coverage", path, "-o", path)
    assert path.read_bytes() == once


def test_the_masks_of_one_image_no_longer_overlap(tmp_path, weakly):
    big, small, path = [0, 0, 30, 0, 30, 30, 0, 30], [10, 10, 20, 10, 20, 20, 10, 20], tmp_path / "a.json"
    rows = [(1, big), (2, big), (1, small)]
    annotations = [{"id": n, "image_id": image, "segmentation": [ring]} for n, (image, ring) in enumerate(rows)]
    path.write_text(json.dumps({"images": [], "annotations": annotations}))
    weakly("make-coverage", path, "-o", path, "--overlap", "smallest")
    outlines = [it["segmentation"] for it in json.loads(path.read_text())["annotations"]]
    masks = [pycocotools.mask.merge(pycocotools.mask.frPyObjects(it, 40, 40)) for it in outlines]
    assert np.array(pycocotools.mask.area(masks)).tolist() == [800, 900, 100]
