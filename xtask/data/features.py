"""Features as plain lists, which can hold what a geometry library would refuse."""

from collections.abc import Callable

import shapely

Point = tuple[float, float]
Ring = list[Point]
"""Without its closing vertex."""
Feature = list[list[Ring]]
"""Polygons, each a shell and its holes."""


def to_wkt(feature: Feature) -> str:
    def ring_text(ring: Ring) -> str:
        return ",".join(" ".join(repr(value).removesuffix(".0") for value in point) for point in ring + ring[:1])

    parts = ["(" + ",".join(f"({ring_text(ring)})" for ring in rings) + ")" for rings in feature]
    return f"POLYGON{parts[0]}" if len(parts) == 1 else f"MULTIPOLYGON({','.join(parts)})"


def is_valid(feature: Feature) -> bool:
    """GEOS judges, so that the sets do not depend on the program that they measure."""
    return bool(shapely.is_valid(shapely.from_wkt(to_wkt(feature), on_invalid="ignore")))


def points(feature: Feature) -> list[Point]:
    return [point for rings in feature for ring in rings for point in ring]


def extent(feature: Feature) -> float:
    """The longer side of the bounding box."""
    return float(max(max(values) - min(values) for values in zip(*points(feature), strict=True)))


def moved(feature: Feature, move: Callable[[float, float], Point]) -> Feature:
    return [[[move(x, y) for x, y in ring] for ring in rings] for rings in feature]
