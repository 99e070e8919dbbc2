"""One of shapely's geometries as its coordinates, and the types and counts that WKB would have between them.

Asking shapely for WKB takes longer than its own `is_valid` does. Here each Python call shows in the time for a small shape.
"""

import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from .._batch import Encoded, Outlined
from .geometries import COLLECTION_ID, LINE_ID, LINEAR_RING_ID, MULTIPOINT_ID, MULTIPOLYGON_ID, POLYGON_ID, one_as_wkb


def _call(name: str, lib: Any) -> Any:
    """Since version 2.2, shapely's calls have twins for one geometry, which are ten times as fast."""
    return getattr(lib, f"{name}_scalar", None) or getattr(sys.modules["shapely"], name)


def _coordinates_call(lib: Any) -> Any:
    """The call behind `get_coordinates` takes half the time. It is not public, so it must first give a known answer."""
    shapely = sys.modules["shapely"]
    probe = np.asarray(shapely.Point(1, 2, 3), object)
    try:
        if lib.get_coordinates(probe, True, False, False).tolist() == [[1, 2, 3]]:
            return lib.get_coordinates
    except (AttributeError, TypeError, ValueError):
        pass
    return lambda shape, has_z, *_: shapely.get_coordinates(shape, include_z=has_z)


@cache
def outliner(lib: Any) -> Callable[[Any], Outlined | Encoded]:
    """Looks shapely's calls up once. `lib` is its native module, and what that lacks is taken from the public calls."""
    type_of, dimension = _call("get_type_id", lib), _call("get_coordinate_dimension", lib)
    count_parts, part_at = _call("get_num_geometries", lib), _call("get_geometry", lib)
    count_holes, hole_at = _call("get_num_interior_rings", lib), _call("get_interior_ring", lib)
    count_points, coordinates = _call("get_num_coordinates", lib), _coordinates_call(lib)

    def of_polygon(polygon: Any) -> list[int]:
        if not (holes := count_holes(polygon)):
            return [1, count_points(polygon)]
        counts = [holes + 1, count_points(polygon)]
        for number in range(holes):
            counts.append(count_points(hole_at(polygon, number)))
            counts[1] -= counts[-1]
        return counts

    def of_member(shape: Any, kind: int) -> list[int]:
        if kind <= POLYGON_ID:
            return of_polygon(shape) if kind == POLYGON_ID else [count_points(shape)]
        counts = [count_parts(shape)]
        if kind == MULTIPOINT_ID and count_points(shape) == counts[0]:
            return counts + [1] * counts[0]
        for number in range(counts[0]):
            part = part_at(shape, number)
            counts += of_polygon(part) if kind == MULTIPOLYGON_ID else [count_points(part)]
        return counts

    def of_collection(shape: Any) -> list[int] | None:
        counts = [count_parts(shape)]
        for number in range(counts[0]):
            kind = type_of(member := part_at(shape, number))
            if kind == COLLECTION_ID:
                return None
            # WKB has no linear rings, and arrays must give the same answer.
            counts += LINE_ID if kind == LINEAR_RING_ID else kind, *of_member(member, kind)
        return counts

    def outline(shape: Any) -> Outlined | Encoded:
        """M, Z in a collection and nested collections are left to WKB."""
        kind, has_z = type_of(shape), dimension(shape) > 2
        if has_z and (kind == COLLECTION_ID or getattr(shape, "has_m", False)):
            return one_as_wkb(shape, kind)
        if kind == POLYGON_ID:
            counts: list[int] | None = of_polygon(shape)
        else:
            counts = of_collection(shape) if kind == COLLECTION_ID else of_member(shape, kind)
        if counts is None:
            return one_as_wkb(shape, kind)
        counts.insert(0, kind)
        # This is faster than `np.asarray`, which first looks for a way to convert the shape.
        boxed = np.empty((), object)
        boxed[()] = shape
        return counts, coordinates(boxed, has_z, False, False)

    return outline
