"""Bare rings: pairs of numbers, or arrays such as OpenCV's contours."""

from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._batch import NULL, RING, SINGLE_RING, WHOLE_RING, WITH_Z, Arrays, starts
from .._errors import Error
from .base import Changes, Shapes, is_missing

# Past this, not every integer is a double.
_EXACT = 2**53
# Rows of one point each are OpenCV's form.
_NESTED_ROWS = ((1, 2), (1, 3))
_ROWS = ((2,), (3,), *_NESTED_ROWS)
_MISSING = np.empty(0)


def depth_of_numbers(value: Any) -> int:
    """How many levels of lists and arrays lead to the first number. 0 if the first shape that is there is something else."""
    depth = 0
    while isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.dtype == object and value.ndim):
        filled = (item for item in value if not is_missing(item) and (not isinstance(item, list | tuple) or item))
        # Further in, a row of nothing but NaN is a point.
        value, depth = next(filled, value[0] if depth and len(value) else None), depth + 1
        if depth > 8:
            return 0
    if isinstance(value, np.ndarray) and value.dtype.kind in "iuf":
        return depth + value.ndim
    return depth if isinstance(value, Number) else 0


def _is_one_ring(given: Any, depth: int) -> bool:
    """In a list, rows of one point may as well be rings of one point, unless they are lists."""
    if isinstance(given, np.ndarray) and given.dtype != object:
        return depth <= 2 or given.shape[1:] in _NESTED_ROWS
    return depth in (1, 2) or (depth == 3 and all(isinstance(row, list) and len(row) == 1 for row in given))


class Rings(Shapes):
    batch: Arrays

    def __init__(self, given: Any) -> None:
        self.is_one = _is_one_ring(given, depth_of_numbers(given))
        self.inexact: set[int] = set()
        self.rings = [given] if self.is_one else list(given)
        self.count = len(self.rings)
        self.arrays = [self._array(index, ring) for index, ring in enumerate(self.rings)]
        each = np.arange(self.count + 1, dtype=np.int64)
        self.batch = Arrays(
            np.array([*map(_kind, self.arrays)], np.uint8),
            numbers=np.concatenate([_MISSING, *self.arrays], axis=None, dtype=np.float64),
            ring_starts=starts([array.size for array in self.arrays]),
            part_starts=each,
            shape_starts=each,
        )
        self._refuse_inexact()

    def _array(self, index: int, ring: Any) -> NDArray[Any]:
        if type(ring) is not np.ndarray and is_missing(ring):
            return _MISSING
        if isinstance(ring, np.ma.MaskedArray) and ring.mask.any():
            raise TypeError(str(self.error(index, "a mask on points is not read; drop or fill what it hides")))
        try:
            array = np.asarray(ring)
        except ValueError:
            array = np.array(None)
        if array.dtype.kind not in "iuf" or array.itemsize > 8 or (array.size and array.shape[1:] not in _ROWS):
            message = "expected a ring as pairs of x and y, or as x, y and z, in a type of at most 64 bits"
            raise TypeError(str(self.error(index, message)))
        return array

    def _refuse_inexact(self) -> None:
        """Rounding could change a verdict. Such a ring becomes one that the native half reports."""
        numbers, ring_starts = self.batch.numbers, self.batch.ring_starts
        for index in set(np.searchsorted(ring_starts, np.flatnonzero(abs(numbers) >= _EXACT), "right") - 1):
            given = np.array(self.rings[index], object).ravel()
            if any(isinstance(value, int | np.integer) and int(value) != float(value) for value in given):
                self.inexact.add(index)
                numbers[ring_starts[index]] = np.nan

    def answers(self, values: NDArray[Any]) -> Any:
        return values.item() if self.is_one else values

    def replaced(self, changes: Changes) -> Any:
        results = [ring if array is _MISSING else [ring] for ring, array in zip(self.rings, self.arrays, strict=True)]
        for index, rings in changes:
            results[index] = [self._as_given(index, numbers) for numbers in rings]
        return results[0] if self.is_one else results

    def _as_given(self, index: int, numbers: NDArray[np.float64]) -> Any:
        old = self.arrays[index]
        points = numbers.reshape(-1, *old.shape[1:])
        if _is_closed(points) and not _is_closed(old):
            points = points[:-1]
        with np.errstate(invalid="ignore", over="ignore"):
            # That rounds a Z that was interpolated.
            narrow = (points if old.dtype.kind == "f" else points.round()).astype(old.dtype)
        # A perturbation needs doubles, and a coarse grid may leave the range of a small type.
        new = narrow if np.array_equal(narrow[..., :2], points[..., :2]) else points
        if isinstance(self.rings[index], np.ndarray):
            return new
        return list(map(tuple, new.tolist())) if isinstance(self.rings[index][0], tuple) else new.tolist()

    def error(self, index: int, message: str) -> Error:
        if index in self.inexact:
            message = "it has an integer that no double holds exactly"
        return Error(message) if self.is_one else super().error(index, message)


def _is_closed(ring: NDArray[Any]) -> bool:
    return np.array_equal(ring[0, ..., :2], ring[-1, ..., :2])


def _kind(ring: NDArray[Any]) -> int:
    if ring is _MISSING:
        return NULL
    kind = WHOLE_RING if ring.dtype.kind in "iu" else SINGLE_RING if ring.itemsize < 8 else RING
    return kind + WITH_Z if ring.size and ring.shape[-1] == 3 else kind
