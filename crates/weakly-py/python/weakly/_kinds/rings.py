"""Bare rings: pairs of numbers, or arrays such as OpenCV's contours."""

from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._batch import RING, SINGLE_RING, WHOLE_RING, Batch, starts
from .._errors import Error
from .base import Changes, Shapes

# Past this, not every integer is a double.
_EXACT = 2**53


def depth_of_numbers(value: Any) -> int:
    """How many levels of lists and arrays lead to the first number. 0 if the first item is something else."""
    depth = 0
    while isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.dtype == object and value.ndim):
        filled = (item for item in value if not isinstance(item, list | tuple) or item)
        value, depth = next(filled, None), depth + 1
        if depth > 8:
            return 0
    if isinstance(value, np.ndarray) and value.dtype.kind in "iuf":
        return depth + value.ndim
    # A NaN on its own is a missing shape, as pandas has them.
    return (
        depth if isinstance(value, Number) and not (depth == 1 and isinstance(value, float) and np.isnan(value)) else 0
    )


def _is_one_ring(given: Any, depth: int) -> bool:
    """Rows of one point each are OpenCV's form. In a list they may as well be rings of one point, unless they are lists."""
    if isinstance(given, np.ndarray) and given.dtype != object:
        return depth <= 2 or given.shape[1:] == (1, 2)
    return depth <= 2 or (depth == 3 and all(isinstance(row, list) and len(row) == 1 for row in given))


class Rings(Shapes):
    def __init__(self, given: Any) -> None:
        self.is_one = _is_one_ring(given, depth_of_numbers(given))
        self.inexact: set[int] = set()
        self.rings = [given] if self.is_one else list(given)
        self.arrays = [self._array(index, ring) for index, ring in enumerate(self.rings)]
        points = [array.reshape(-1, 2) for array in self.arrays]
        each = np.arange(len(points) + 1, dtype=np.int64)
        self.batch = Batch(
            np.array([_kind(array.dtype) for array in self.arrays], np.uint8),
            numbers=np.concatenate([np.empty((0, 2)), *points], dtype=np.float64).ravel(),
            ring_starts=starts([len(ring) for ring in points]),
            part_starts=each,
            shape_starts=each,
        )
        self._refuse_inexact()

    def _array(self, index: int, ring: Any) -> NDArray[Any]:
        try:
            array = np.array(None) if np.ma.is_masked(ring) else np.asarray(ring)
        except ValueError:
            array = np.array(None)
        if (
            array.dtype.kind not in "iuf"
            or array.itemsize > 8
            or (array.size and array.shape[1:] not in ((2,), (1, 2)))
        ):
            raise TypeError(
                str(self.error(index, "expected a ring as pairs of x and y, without Z, in a type of at most 64 bits"))
            )
        return array

    def _refuse_inexact(self) -> None:
        """Rounding could change a verdict. Such a ring becomes one that the native half reports."""
        numbers, ring_starts = self.batch.numbers, self.batch.ring_starts
        for index in set(np.searchsorted(2 * ring_starts, np.flatnonzero(abs(numbers) >= _EXACT), "right") - 1):
            given = np.array(self.rings[index], object).ravel()
            if any(isinstance(value, int | np.integer) and int(value) != float(value) for value in given):
                self.inexact.add(index)
                numbers[2 * ring_starts[index]] = np.nan

    def answers(self, values: NDArray[Any]) -> Any:
        return values.item() if self.is_one else values

    def replaced(self, changes: Changes) -> Any:
        results = [[ring] for ring in self.rings]
        for index, rings in changes:
            results[index] = [self._as_given(index, numbers.reshape(-1, 2)) for numbers in rings]
        return results[0] if self.is_one else results

    def _as_given(self, index: int, points: NDArray[np.float64]) -> Any:
        old = self.arrays[index]
        if not np.array_equal(old[0], old[-1]) and np.array_equal(points[0], points[-1]):
            points = points[:-1]
        with np.errstate(invalid="ignore", over="ignore"):
            narrow = points.astype(old.dtype)
        # A perturbation needs doubles, and a coarse grid may leave the range of a small type.
        new = np.ascontiguousarray(narrow if np.array_equal(narrow, points) else points).reshape(-1, *old.shape[1:])
        if isinstance(self.rings[index], np.ndarray):
            return new
        return list(map(tuple, new.tolist())) if isinstance(self.rings[index][0], tuple) else new.tolist()

    def error(self, index: int, message: str) -> Error:
        if index in self.inexact:
            message = "it has an integer that no double holds exactly"
        return Error(message) if self.is_one else super().error(index, message)


def _kind(dtype: np.dtype[Any]) -> int:
    return WHOLE_RING if dtype.kind in "iu" else SINGLE_RING if dtype.itemsize < 8 else RING
