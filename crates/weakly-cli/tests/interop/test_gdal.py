"""Shapefiles and GeoPackages, through the GDAL in pyogrio."""

import sqlite3
import zipfile
from contextlib import closing

import geopandas
import pyogrio
import pytest
import shapely


def assert_mended(new, old, areas):
    assert new.drop(columns="geometry").equals(old.drop(columns="geometry"))
    assert new.crs == old.crs
    assert new.geometry.dropna().is_valid.all()
    assert new.area.fillna(0).tolist() == [*areas, 0]


@pytest.mark.parametrize("name", ["a.shp", "a.shp.zip", "a.shz", "a.gpkg", "a.geojson"])
@pytest.mark.parametrize("has_z", [False, True])
def test_only_the_geometry_changes(tmp_path, frame, areas, mended, name, has_z):
    frame.geometry = frame.force_3d(5) if has_z else frame.geometry
    frame.to_file(tmp_path / name, driver="ESRI Shapefile" if ".sh" in name else None)
    old = geopandas.read_file(tmp_path / name)
    path = mended(tmp_path / name)
    new = geopandas.read_file(path)
    assert_mended(new, old, areas)
    assert not has_z or set(shapely.get_coordinates(new.geometry, include_z=True)[:, 2]) == {5}
    assert pyogrio.read_info(path, force_total_bounds=True)["total_bounds"] == (0, 0, 69, 9)
    assert geopandas.read_file(path, bbox=(23, 3, 40.5, 20)).name.tolist() == ["東京", "=1+1"]


def test_a_stale_spatial_index_goes(tmp_path, frame, mended):
    frame.to_file(tmp_path / "a.shp", spatial_index=True)
    assert (tmp_path / "a.qix").exists()
    assert not mended(tmp_path / "a.shp").with_suffix(".qix").exists()


def test_one_layer_of_an_archive_is_mended(tmp_path, frame, areas, mended, geojson):
    with zipfile.ZipFile(tmp_path / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for layer in ("straße", "other"):
            frame.to_file(tmp_path / f"{layer}.shp")
            for part in tmp_path.glob(f"{layer}.*"):
                archive.write(part, part.name)
        archive.writestr("__MACOSX/._other.shp", "no shapes")
    assert {feature["properties"]["layer"] for feature in geojson(tmp_path / "all.zip")["features"]} == {
        "straße",
        "other",
    }
    path = mended(tmp_path / "all.zip", "--layer", "Straße")
    assert_mended(geopandas.read_file(path, layer="straße"), geopandas.read_file(tmp_path / "other.shp"), areas)
    with zipfile.ZipFile(path) as archive:
        assert archive.read("other.shp") == (tmp_path / "other.shp").read_bytes()
        assert archive.read("__MACOSX/._other.shp") == b"no shapes"


def test_names_that_are_not_marked_as_utf_8_still_match(tmp_path, frame, areas, mended):
    frame.to_file(tmp_path / "zz.shp.zip")
    path = tmp_path / "a.zip"
    path.write_bytes((tmp_path / "zz.shp.zip").read_bytes().replace(b"zz.", "ż.".encode()))
    assert_mended(geopandas.read_file(mended(path)), geopandas.read_file(tmp_path / "zz.shp.zip"), areas)


@pytest.mark.parametrize("journal", ["delete", "wal"])
def test_a_geopackage_stays_one_that_gdal_can_edit(tmp_path, frame, mended, journal):
    path = tmp_path / "a.gpkg"
    frame.to_file(path, layer='a "polygon"')
    frame.to_file(path, layer="other")
    with closing(sqlite3.connect(path)) as database:
        database.execute(f"pragma journal_mode = {journal}")
        triggers = database.execute("select sql from sqlite_master where type = 'trigger'").fetchall()
        others = database.execute("select * from other").fetchall()
    path = mended(path, "--layer", 'a "polygon"')
    assert {file.suffix for file in tmp_path.iterdir()} == {".gpkg"}
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("select sql from sqlite_master where type = 'trigger'").fetchall() == triggers
        assert database.execute("select * from other").fetchall() == others
        assert database.execute("pragma journal_mode").fetchall() == [(journal,)]
        assert database.execute("""select rtreecheck('rtree_a "polygon"_geom')""").fetchall() == [("ok",)]
        assert database.execute(
            """select type from pragma_table_info('a "polygon"') where name = 'geom'"""
        ).fetchall() == [("GEOMETRY",)]
    frame.to_file(path, layer='a "polygon"', mode="a")
    assert len(geopandas.read_file(path, layer='a "polygon"', bbox=(0, 0, 1, 1))) == 2


@pytest.mark.parametrize("flavor", ["iso", "extended"])
@pytest.mark.parametrize("is_hex", [False, True])
def test_wkb_keeps_its_dialect(tmp_path, frame, mended, flavor, is_hex):
    srid = 27700 if flavor == "extended" else 0
    bow_tie = shapely.set_srid(shapely.force_3d(frame.geometry[2], 5), srid)
    old = shapely.to_wkb(bow_tie, hex=is_hex, byte_order=0, flavor=flavor, include_srid=bool(srid))
    (tmp_path / "a.wkb").write_bytes(old.encode() if is_hex else old)
    new = mended(tmp_path / "a.wkb").read_bytes()
    shape = shapely.from_wkb(new.decode() if is_hex else new)
    assert (shape.is_valid, shape.area, shape.has_z, shapely.get_srid(shape)) == (True, 8, True, srid)


def test_views_change_with_their_table(tmp_path, frame, areas, mended):
    path = tmp_path / "a.gpkg"
    frame.to_file(path, layer="a")
    frame.to_file(path, layer="b")
    with closing(sqlite3.connect(path)) as database, database:
        for view, source in {"near": "a", "far": "near", "apart": "b"}.items():
            database.execute(f"create view {view} as select fid, geom from {source}")
            database.execute("insert into gpkg_contents(table_name, data_type) values (?, 'features')", [view])
            database.execute("insert into gpkg_geometry_columns values (?, 'geom', 'POLYGON', 27700, 0, 0)", [view])
        database.execute("update gpkg_contents set (min_x, min_y, max_x, max_y) = (0, 0, 82, 9)")
    path = mended(path, "--layer", "a")
    assert {name for name, kind in pyogrio.list_layers(path) if kind == "Polygon"} == {"b", "apart"}
    assert geopandas.read_file(path, layer="far").area.fillna(0).tolist() == [*areas, 0]
    path = mended(path, "--layer", "a", "--grid", 5)
    assert [pyogrio.read_info(path, layer=view)["total_bounds"][3] for view in ("far", "apart")] == [10, 9]
