"""A layer of Voronoi cells with wavy borders, some of which no longer fit their neighbours."""

import math
from itertools import pairwise
from random import Random

import shapely
from features import Feature, Point, Ring

SPACING = 0.033
"""Between the vertices of a border. A cell has an area of about 1."""
TOLERANCE = 0.01


def border(start: Point, end: Point) -> Ring:
    """Without its end. Both neighbours get the very same points."""
    (x0, y0), (x1, y1) = sorted((start, end))
    steps = math.ceil(math.dist(start, end) / SPACING)
    inner = [(x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps) for step in range(1, steps)]
    return [start, *(inner if start < end else reversed(inner))]


def wave(x: float, y: float) -> Point:
    """Two shears, so the plane does not fold."""
    x += 0.03 * math.sin(17 * y)
    return x, y + 0.03 * math.sin(19 * x)


def wavy_cells(count: int, random: Random) -> list[Feature]:
    """A coverage. Of `count` cells, those at the rim are left out."""
    side = math.sqrt(count)
    sites = shapely.MultiPoint([(random.uniform(0, side), random.uniform(0, side)) for _ in range(count)])
    square = shapely.box(0, 0, side, side)
    cells: list[Feature] = []
    for cell in shapely.get_parts(shapely.voronoi_polygons(sites, ordered=True)):
        if square.contains(cell):
            corners = cell.exterior.coords
            cells.append([[[wave(*point) for start, end in pairwise(corners) for point in border(start, end)]]])
    return cells


def with_misfits(cells: list[Feature]) -> list[Feature]:
    """Every fourth cell is simplified alone."""

    def simplified(cell: Feature) -> Feature:
        ring = shapely.get_coordinates(shapely.Polygon(cell[0][0]).simplify(TOLERANCE))
        return [[[(x, y) for x, y in ring[:-1].tolist()]]]

    return [cell if number % 4 else simplified(cell) for number, cell in enumerate(cells)]
