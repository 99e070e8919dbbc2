"""Chip layouts, through gdstk."""

import gdstk
import pytest


def write(path, *elements, max_points=0):
    library = gdstk.Library(unit=1e-9, precision=1e-9)
    library.new_cell("top").add(*elements)
    library.write_gds(path, max_points=max_points)
    return path


def test_each_polygon_is_a_boundary_with_the_old_properties(tmp_path, rings, areas, mended):
    polygons = [gdstk.Polygon(ring, layer=n, datatype=3).set_gds_property(5, f"net{n}") for n, ring in enumerate(rings)]
    path = write(
        tmp_path / "a.gds", *polygons, gdstk.Label("pin", (1, 2)), gdstk.FlexPath([(0, 0), (5, 5)], 2, simple_path=True)
    )
    [top] = gdstk.read_gds(mended(path)).cells
    assert (len(top.labels), len(top.paths)) == (1, 1)
    assert [(it.layer, it.datatype, it.get_gds_property(5).rstrip("\0")) for it in top.polygons] == [
        (n, 3, f"net{n}") for n in (0, 1, 2, 2, 3)
    ]
    assert [sum(it.area() for it in top.polygons if it.layer == layer) for layer in range(5)] == areas


def test_gdstk_s_own_keyholes_keep_their_bytes(tmp_path, mended):
    holes = [gdstk.rectangle((10 + 20 * n, 10 + 7 * n), (20 + 20 * n, 15 + 7 * n)) for n in range(4)]
    path = write(tmp_path / "a.gds", *gdstk.boolean(gdstk.rectangle((0, 0), (100, 100)), holes, "not"))
    before = path.read_bytes()
    assert mended(path).read_bytes() == before


@pytest.mark.filterwarnings("ignore:.*unofficially")
def test_a_boundary_of_several_records_stays_one(tmp_path, mended):
    comb = [(x, 10 + x % 2) for x in range(9000)]
    path = write(tmp_path / "a.gds", gdstk.Polygon([*comb, (8999, 0), (9005, -6), (8999, 0), (0, 0)]))
    [polygon] = gdstk.read_gds(mended(path)).cells[0].polygons
    assert polygon.size == 9002
