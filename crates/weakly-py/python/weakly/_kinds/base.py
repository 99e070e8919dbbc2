"""What each kind of input provides."""

import math
import sys
from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._batch import Batch
from .._errors import Error

Changes = list[tuple[int, Any]]
Failures = list[tuple[int, str]]

_FLOATS = (float, np.floating)
_TIMES = (np.datetime64, np.timedelta64)


class Shapes(ABC):
    """The caller's shapes as a batch, and the way back to the caller's kind of object."""

    batch: Batch
    count: int
    # Whether they have a CRS that is not in degrees.
    is_projected = False

    @abstractmethod
    def answers(self, values: NDArray[Any]) -> Any:
        """Packs one value for each shape."""

    @abstractmethod
    def replaced(self, changes: Changes) -> Any:
        """Packs the shapes, with what the native half made in the place of some."""

    def object_answers(self, values: NDArray[Any]) -> Any:
        """Packs one Python object for each shape."""
        return self.answers(values)

    def error(self, index: int, message: str) -> Error:
        return Error(f"shape {index}: {message}", index)

    def point_not_finite(self, index: int) -> tuple[float, float] | None:
        """For shapely's geometries, which are then invalid rather than unreadable."""
        return None


def is_instance(value: object, module: str, *names: str) -> bool:
    """As `isinstance`, but imports nothing: where a module is not loaded, none of its objects exist."""
    return module in sys.modules and isinstance(value, tuple(getattr(sys.modules[module], name) for name in names))


def is_missing(value: object) -> bool:
    """`None`, and what NumPy and pandas have in its place."""
    return (
        value is None
        or (isinstance(value, _FLOATS) and math.isnan(value))
        or (isinstance(value, _TIMES) and bool(np.isnat(value)))
        or ((pandas := sys.modules.get("pandas")) is not None and (value is pandas.NA or value is pandas.NaT))
        or value is getattr(sys.modules.get("numpy.ma"), "masked", None)
    )


def type_name(value: object) -> str:
    return f"{type(value).__module__}.{type(value).__name__}".removeprefix("builtins.")
