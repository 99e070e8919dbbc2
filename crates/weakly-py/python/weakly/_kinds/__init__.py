"""The kinds of input, a module for each."""

import sys
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from . import geojson
from .base import Failures, Shapes, is_instance, type_name
from .frames import Column, is_sample_of_dask
from .objects import Features, Masked, Objects
from .one import OneEncoded, OneGeometry, is_plain
from .rings import Rings, depth_of_numbers

__all__ = ["Failures", "OnError", "Shapes", "is_sample_of_dask", "settle", "unpack"]

OnError = Literal["raise", "ignore"]


def unpack(shapes: Any, threads: int | None = None, on_error: OnError = "raise") -> Shapes:
    """Also checks the keywords that all calls share. What is given in loops is tried first."""
    if on_error not in ("raise", "ignore"):
        raise ValueError(f'on_error must be "raise" or "ignore", not {on_error!r}')
    if threads is not None and threads < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")
    if (shapely := sys.modules.get("shapely")) and isinstance(shapes, shapely.Geometry):
        return OneGeometry(shapes, shapely)
    if is_plain(shapes):
        return OneEncoded(shapes)
    if is_instance(shapes, "pandas", "Series", "DataFrame") or is_instance(
        shapes, "pandas.api.extensions", "ExtensionArray"
    ):
        return Column(shapes)
    if (
        hasattr(shapes, "__arrow_c_array__")
        or hasattr(shapes, "__arrow_c_stream__")
        or is_instance(shapes, "pyarrow", "Array", "ChunkedArray")
    ):
        # It needs pyarrow, which is optional.
        from .arrow import ArrowArray

        return ArrowArray(shapes)
    if not isinstance(shapes, list) and (members := geojson.as_dict(shapes)) is not None:
        return Features(members) if geojson.is_collection(members) else OneEncoded(members)
    if (
        isinstance(shapes, Iterator)
        or is_instance(shapes, "shapely.geometry.base", "GeometrySequence")
        or is_instance(shapes, "shapely.coords", "CoordinateSequence")
    ):
        shapes = list(shapes)
    if isinstance(shapes, np.ma.MaskedArray) and shapes.dtype.kind not in "iuf":
        return Masked(shapes)
    if isinstance(shapes, list | tuple | np.ndarray):
        # OpenCV gives an empty tuple if it finds no contours.
        is_rings = depth_of_numbers(shapes) or (isinstance(shapes, tuple) and not shapes)
        return Rings(shapes) if is_rings else Objects(shapes)
    is_lazy = is_instance(shapes, "dask.dataframe", "Series", "DataFrame")
    advice = "; give the call to its map_partitions" if is_lazy else ""
    raise TypeError(f"expected geometries, WKB, WKT, GeoJSON or rings, not {type_name(shapes)}{advice}")


def settle(shapes: Shapes, failures: Failures, on_error: OnError) -> list[int]:
    """Raises the first failure, or returns the indexes of all."""
    if failures and on_error == "raise":
        raise shapes.error(*failures[0])
    return [index for index, _ in failures]
