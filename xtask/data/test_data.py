"""The logic that makes the sets, without the packages that hold their data."""

from random import Random

import pytest
import shapely
from cells import wavy_cells, with_misfits
from crossing import pair, rotate, round_off, slip, spoiled, thin
from features import is_valid, to_wkt
from maps import clip, clipped_tiles, from_topojson


def shapes(features):
    return shapely.from_wkt([to_wkt(feature) for feature in features])


def test_arcs_are_summed_reversed_and_joined():
    geometries = [
        {"type": "Polygon", "arcs": [[0, 1]]},
        {"type": None},
        {"type": "MultiPolygon", "arcs": [[[-2, -1]], [[2]]]},
    ]
    topology = {
        "transform": {"scale": [0.5, 2], "translate": [10, 0]},
        "arcs": [[[0, 0], [1, 0], [0, 1]], [[1, 1], [-1, -1]], [[4, 4], [0, 0]]],
        "objects": {"land": {"geometries": geometries}},
    }
    assert [to_wkt(feature) for feature in from_topojson(topology, "land")] == [
        "POLYGON((10 0,10.5 0,10.5 2,10 0))",
        "MULTIPOLYGON(((10 0,10.5 2,10.5 0,10 0)),((12 8,12 8,12 8,12 8)))",
    ]


def test_clipping_joins_the_pieces_along_the_border():
    arch = [(1, 2), (1, 6), (3.5, 6), (3.5, 2), (3, 2), (3, 5), (2, 5), (2, 2)]
    clipped = [[clip(arch, 4)]]
    assert shapes([clipped])[0].area == 3
    assert not is_valid(clipped)
    assert clip([(5, 5), (6, 5), (6, 6)], 4) == []


def test_tiles_share_out_a_shell_on_their_grids():
    disc = shapely.Point(0, 0).buffer(9, quad_segs=32)
    pieces = shapes(clipped_tiles([[[disc.exterior.coords[:-1]]]]))
    assert len(pieces) == 4
    assert shapely.total_bounds(pieces).tolist() == [0, 0, 4096, 4096]
    assert shapely.area(pieces).sum() == pytest.approx(disc.area * (4096 / 15) ** 2, rel=1e-3)


@pytest.mark.parametrize("spoil", [thin, round_off, rotate, slip, pair])
def test_spoiling_is_seeded_and_keeps_only_invalid_results(spoil):
    def band(width):
        out = [(x, x * x % 7) for x in range(15)]
        return [[out + [(x, y + width) for x, y in reversed(out)]]]

    bands = [band(width) for width in (1e-15, 2e-15, 3e-15, 0.001, 0.002, 50, 60)]
    results = spoiled(bands, range(100), spoil, 2, Random(1))
    assert results == spoiled(bands, range(100), spoil, 2, Random(1))
    assert len(results) == 2
    assert not any(is_valid(result) or result in bands for result in results)


def test_cells_fit_until_some_are_simplified():
    cells = wavy_cells(40, Random(1))
    assert len(cells) > 10
    assert shapely.coverage_is_valid(shapes(cells), gap_width=1e-6)
    assert not shapely.coverage_is_valid(shapes(with_misfits(cells)))
