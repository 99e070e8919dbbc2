"""Verdicts and validity."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._batch import NULL
from ._kinds import OnError, Shapes, settle, unpack

# By the native half's codes, and one more.
_VERDICTS = np.array(["empty", "simple", "weakly-simple", "not-weakly-simple", "error"], object)
_CROSSING, _ERROR = 3, 4

# GEOS's own names, so that programs which look for them go on working.
_REASONS = {
    "too-few-points": "Too few points in geometry component",
    "crossing": "Self-intersection",
    "ring-touches-itself": "Ring Self-intersection",
    "shared-edge": "Self-intersection",
    "hole-outside-shell": "Hole lies outside shell",
    "nested-holes": "Holes are nested",
    "nested-shells": "Nested shells",
    "disconnected-interior": "Interior is disconnected",
    "ring-not-closed": "Ring is not closed",
    "not-finite": "Invalid Coordinate",
}

_Flaw = tuple[str, tuple[float, float]]


def _codes(shapes: Shapes, threads: int | None, on_error: OnError) -> NDArray[np.uint8]:
    codes, failures = _native.check(shapes.batch, threads)
    codes[settle(shapes, failures, on_error)] = _ERROR
    return codes


def check(shapes: Any, *, threads: int | None = None, on_error: OnError = "raise") -> Any:
    """Says of each shape whether it touches or crosses itself. All its rings and lines are judged together.

    The verdict is `"simple"`; `"weakly-simple"`, if it touches itself but a small nudge would make it simple;
    `"not-weakly-simple"`; or `"empty"`, if it has no ring or line.

    >>> weakly.check([(0, 0), (4, 0), (4, 4), (7, 7), (4, 4), (0, 4)])
    'weakly-simple'
    >>> weakly.check([shapely.box(0, 0, 1, 1), None]).tolist()
    ['simple', 'empty']
    """
    given = unpack(shapes, threads, on_error)
    return given.answers(_VERDICTS[_codes(given, threads, on_error)])


def is_weakly_simple(shapes: Any, *, threads: int | None = None, on_error: OnError = "raise") -> Any:
    """Whether each shape is free of crossings. That is true of simple and empty shapes too, but not of `None`.

    >>> weakly.is_weakly_simple([(0, 0), (4, 4), (4, 0), (0, 4)])
    False
    """
    given = unpack(shapes, threads, on_error)
    return given.answers((_codes(given, threads, on_error) < _CROSSING) & (given.batch.kinds != NULL))


def _flaws(
    shapes: Shapes, threads: int | None, on_error: OnError, wants_reasons: bool
) -> tuple[list[int], list[_Flaw], list[int]]:
    """The invalid shapes, their flaws if they are wanted, and the shapes that could not be judged."""
    invalid, flaws, failures = _native.find_flaws(shapes.batch, threads, wants_reasons)
    unexplained = []
    for index, message in failures:
        if point := shapes.point_not_finite(index):
            invalid.append(index)
            flaws.append(("not-finite", point))
        else:
            unexplained.append((index, message))
    return invalid, flaws, settle(shapes, unexplained, on_error)


def is_valid(shapes: Any, *, threads: int | None = None, on_error: OnError = "raise") -> Any:
    """Whether each shape is valid by the OGC rules, as `shapely.is_valid` says. `None` is not.

    >>> weakly.is_valid([shapely.box(0, 0, 1, 1), shapely.Polygon([(0, 0), (1, 1), (2, 2)])]).tolist()
    [True, False]
    """
    given = unpack(shapes, threads, on_error)
    invalid, _, failed = _flaws(given, threads, on_error, wants_reasons=False)
    values = given.batch.kinds != NULL
    values[invalid + failed] = False
    return given.answers(values)


def is_valid_reason(shapes: Any, *, threads: int | None = None, on_error: OnError = "raise") -> Any:
    """One flaw of each shape with its point, in the words of `shapely.is_valid_reason`. `None` gives `None`.

    >>> weakly.is_valid_reason([(0, 0), (3, 3), (3, 0), (0, 3)])
    'Self-intersection[1.5 1.5]'
    >>> weakly.is_valid_reason(shapely.box(0, 0, 1, 1))
    'Valid Geometry'
    """
    given = unpack(shapes, threads, on_error)
    invalid, flaws, failed = _flaws(given, threads, on_error, wants_reasons=True)
    values = np.full(len(given.batch.kinds), "Valid Geometry", object)
    for index, (kind, point) in zip(invalid, flaws, strict=True):
        values[index] = f"{_REASONS[kind]}[{' '.join(repr(value).removesuffix('.0') for value in point)}]"
    values[failed], values[given.batch.kinds == NULL] = "error", None
    return given.answers(values)
