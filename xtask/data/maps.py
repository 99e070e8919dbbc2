"""Sets from the atlases: their features as they are, and cut into tiles."""

import math
from itertools import accumulate, product
from typing import Any

from features import Feature, Point, Ring

TILE_DEGREES = 15
TILE_GRID = 4096
LEAST_TILE_VERTICES = 20


def from_topojson(topology: dict[str, Any], name: str) -> list[Feature]:
    """The polygons of one object of a quantized topology."""
    (x_scale, y_scale), (x_start, y_start) = topology["transform"]["scale"], topology["transform"]["translate"]

    def decode(steps: list[list[int]]) -> list[Point]:
        xs, ys = map(accumulate, zip(*steps, strict=True))
        return [(x * x_scale + x_start, y * y_scale + y_start) for x, y in zip(xs, ys, strict=True)]

    arcs = [decode(steps) for steps in topology["arcs"]]

    def ring(numbers: list[int]) -> Ring:
        joined = [point for number in numbers for point in (arcs[number] if number >= 0 else arcs[~number][::-1])[:-1]]
        # Quantizing has collapsed some rings, and WKT needs three vertices.
        return joined + joined[:1] * (3 - len(joined))

    return [
        [[ring(numbers) for numbers in rings] for rings in ([it["arcs"]] if it["type"] == "Polygon" else it["arcs"])]
        for it in topology["objects"][name]["geometries"]
        if it["type"] in ("Polygon", "MultiPolygon")
    ]


def clip(ring: Ring, size: float) -> Ring:
    """Sutherland and Hodgman's clipping to a square at the origin. It leaves the pieces joined along the border."""
    # A quarter turn of the square brings each side in turn to x = 0.
    for _ in range(4):
        kept: Ring = []
        for (x0, y0), (x1, y1) in zip(ring[-1:] + ring[:-1], ring, strict=True):
            if (x0 < 0) != (x1 < 0):
                kept.append((0, y0 + (y1 - y0) * x0 / (x0 - x1)))
            if x1 >= 0:
                kept.append((x1, y1))
        ring = [(y, size - x) for x, y in kept]
    return ring


def clipped_tiles(countries: list[Feature]) -> list[Feature]:
    """The larger pieces of each shell that lies in several tiles, on each tile's grid."""
    pieces: list[Feature] = []
    for shell, *_ in (rings for country in countries for rings in country):
        ring = [(x / TILE_DEGREES, y / TILE_DEGREES) for x, y in shell]
        spans = [range(math.floor(min(values)), math.ceil(max(values))) for values in zip(*ring, strict=True)]
        tiles = list(product(*spans))
        for column, row in tiles if len(tiles) > 1 else []:
            clipped = clip([(x - column, y - row) for x, y in ring], 1)
            piece: Ring = [(round(x * TILE_GRID), round(y * TILE_GRID)) for x, y in clipped]
            if len(set(piece)) >= LEAST_TILE_VERTICES:
                pieces.append([[piece]])
    return pieces
