"""`make_valid_file`, beside the command."""

import _thread
import subprocess
import sys
import threading

import geopandas
import numpy as np
import pytest
import shapely

import weakly

TIE = "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))\n"


@pytest.mark.parametrize("name", ["a.gpkg", "a.parquet", "a.shp", "a.geojson"])
def test_a_file_is_mended_where_it_lies(shapes, tmp_path, name):
    frame, path = geopandas.GeoDataFrame({"n": range(4)}, geometry=shapes, crs=27700), tmp_path / name
    is_parquet = name.endswith(".parquet")
    frame.to_parquet(path) if is_parquet else frame.to_file(path)
    summary = weakly.make_valid_file(path, str(path), multi=True, report=True)
    new = geopandas.read_parquet(path) if is_parquet else geopandas.read_file(path)
    assert (new.crs, new.n.tolist(), new.area.tolist()[:3]) == (27700, [0, 1, 2, 3], [16, 16, 8])
    assert (summary.unchanged + summary.repaired, summary.is_complete) == (4, True)
    assert [record["action"] for record in summary.records][1:3] == ["repaired"] * 2


def test_the_keywords_are_the_flags_of_the_command(tmp_path):
    source, ours, theirs = (tmp_path / name for name in ("in.txt", "ours.txt", "theirs.txt"))
    source.write_text(f"a|b\nPOINT (0 0)|{TIE}")
    weakly.make_valid_file(source, ours, format="csv", delimiter="|", geometry_column=2, to="geojson", grid=0.3)
    flags = "--from csv --delimiter | --geometry-column 2 --to geojson --grid 0.3"
    subprocess.run([sys.executable, "-m", "weakly", "make-valid", source, "-o", theirs, *flags.split()], check=True)
    assert ours.read_text() == theirs.read_text() and "MultiPolygon" in ours.read_text()


def test_bad_features_are_counted_and_give_one_short_warning(tmp_path):
    (path := tmp_path / "a.wkt").write_text(TIE + "POLYGON ((0 0, x))\n" * 500)
    with pytest.warns(weakly.Warning, match="480 more remarks(.|\n)*500 left unrepaired") as caught:
        summary = weakly.make_valid_file(path, path)
    assert (len(caught), caught[0].filename, len(summary.remarks)) == (1, __file__, 20)
    assert (summary.repaired, summary.left, summary.is_complete) == (1, 500, False)
    assert path.read_text().count("0 0, x") == 500


def test_what_would_lose_data_is_refused(tmp_path):
    text = "POLYGON ((170 0, -170 5, -170 0, 170 5, 170 0))\n"
    (path := tmp_path / "a.wkt").write_text(text)
    with pytest.raises(weakly.Error, match=r"was not written.*make_valid with antimeridian"):
        weakly.make_valid_file(path, path)
    with pytest.raises(ValueError, match="grid"):
        weakly.make_valid_file(path, path, grid=0)
    for paths in ((tmp_path / "none.wkt", path), (path, tmp_path / "none/a.wkt")):
        with pytest.raises(FileNotFoundError, match="none"):
            weakly.make_valid_file(*paths)
    assert (path.read_text(), list(tmp_path.iterdir())) == (text, [path])


@pytest.mark.parametrize("threads", [1, 2])
def test_an_interrupt_leaves_all_as_it_was(tmp_path, threads):
    # Far more work than the timer waits for. It can only fire while the GIL is released.
    text = f"{shapely.Polygon(np.random.default_rng(1).random((300, 2))).wkt}\n" * 2000
    (path := tmp_path / "a.wkt").write_text(text)
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        weakly.make_valid_file(path, path, threads=threads)
    assert path.read_text() == text and list(tmp_path.iterdir()) == [path]
