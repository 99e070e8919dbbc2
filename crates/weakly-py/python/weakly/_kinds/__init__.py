"""The kinds of input, a module for each."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from .arrow import ArrowArray
from .base import Failures, Shapes, is_instance
from .frames import Column
from .objects import Objects, is_shape
from .rings import Rings, depth_of_numbers

__all__ = ["Failures", "OnError", "Shapes", "is_projected", "settle", "unpack"]

OnError = Literal["raise", "ignore"]


def unpack(shapes: Any, threads: int | None = None, on_error: OnError = "raise") -> Shapes:
    """Also checks the keywords that all calls share."""
    if on_error not in ("raise", "ignore"):
        raise ValueError(f'on_error must be "raise" or "ignore", not {on_error!r}')
    if threads is not None and threads < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")
    if np.ma.is_masked(shapes):
        raise TypeError("a mask is not read; drop or fill what it hides")
    if (
        isinstance(shapes, Iterator)
        or is_instance(shapes, "shapely.geometry.base", "GeometrySequence")
        or is_instance(shapes, "shapely.coords", "CoordinateSequence")
    ):
        shapes = list(shapes)
    if is_shape(shapes):
        return Objects(shapes)
    if is_instance(shapes, "pandas", "Series", "DataFrame") or is_instance(shapes, "geopandas.array", "GeometryArray"):
        return Column(shapes)
    if (
        hasattr(shapes, "__arrow_c_array__")
        or hasattr(shapes, "__arrow_c_stream__")
        or is_instance(shapes, "pyarrow", "Array", "ChunkedArray")
    ):
        return ArrowArray(shapes)
    if isinstance(shapes, list | tuple | np.ndarray):
        return Rings(shapes) if depth_of_numbers(shapes) else Objects(shapes)
    name = f"{type(shapes).__module__}.{type(shapes).__name__}".removeprefix("builtins.")
    advice = "; shapely.from_wkt reads WKT, and bytes.fromhex hexadecimal WKB" if name == "str" else ""
    raise TypeError(f"expected geometries, WKB or rings, not {name}{advice}")


def is_projected(shapes: Any) -> bool:
    """Whether the shapes have a CRS, as GeoPandas gives them, that is not in degrees."""
    return getattr(getattr(shapes, "crs", None), "is_projected", False) is True


def settle(shapes: Shapes, failures: Failures, on_error: OnError) -> list[int]:
    """Raises the first failure, or returns the indexes of all."""
    if failures and on_error == "raise":
        raise shapes.error(*failures[0])
    return [index for index, _ in failures]
