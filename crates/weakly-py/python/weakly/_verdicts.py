"""Verdicts and validity."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._kinds import OnError, Shapes, settle, unpack
from ._overloads import Asking

Verdict = Literal["empty", "simple", "weakly-simple", "not-weakly-simple", "error"]

# By the native half's codes. The last is for a missing shape.
_VERDICTS = np.array(["empty", "simple", "weakly-simple", "not-weakly-simple", "error", "empty"], object)
_IS_WEAKLY_SIMPLE = np.array([True, True, True, False, False, False])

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


def _codes(shapes: Shapes, threads: int | None, on_error: OnError) -> NDArray[np.uint8]:
    codes, failures = _native.check(shapes.batch, threads)
    if failures:
        settle(shapes, failures, on_error)
    return codes


@Asking[Verdict, np.object_]()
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
    return given.answers(_VERDICTS.take(_codes(given, threads, on_error)))


@Asking[bool, np.bool_]()
def is_weakly_simple(shapes: Any, *, threads: int | None = None, on_error: OnError = "raise") -> Any:
    """Whether each shape is free of crossings. That is true of simple and empty shapes too, but not of `None`.

    >>> weakly.is_weakly_simple([(0, 0), (4, 4), (4, 0), (0, 4)])
    False
    """
    given = unpack(shapes, threads, on_error)
    return given.answers(_IS_WEAKLY_SIMPLE.take(_codes(given, threads, on_error)))


def _reason(kind: str, point: tuple[float, float]) -> str:
    return f"{_REASONS[kind]}[{' '.join(repr(value).removesuffix('.0') for value in point)}]"


@Asking[bool, np.bool_]()
def is_valid(shapes: Any, *, threads: int | None = None, on_error: OnError = "raise") -> Any:
    """Whether each shape is valid by the OGC rules, as `shapely.is_valid` says. `None` is not.

    >>> weakly.is_valid([shapely.box(0, 0, 1, 1), shapely.Polygon([(0, 0), (1, 1), (2, 2)])]).tolist()
    [True, False]
    """
    given = unpack(shapes, threads, on_error)
    values, failures = _native.is_valid(given.batch, threads)
    if failures:
        settle(given, [failure for failure in failures if not given.point_not_finite(failure[0])], on_error)
    return given.answers(values)


@Asking[str | Any, np.object_]()
def is_valid_reason(shapes: Any, *, threads: int | None = None, on_error: OnError = "raise") -> Any:
    """One flaw of each shape with its point, in the words of `shapely.is_valid_reason`. `None` gives `None`.

    >>> weakly.is_valid_reason([(0, 0), (3, 3), (3, 0), (0, 3)])
    'Self-intersection[1.5 1.5]'
    >>> weakly.is_valid_reason(shapely.box(0, 0, 1, 1))
    'Valid Geometry'
    """
    given = unpack(shapes, threads, on_error)
    flaws, failures = _native.find_flaws(given.batch, threads)
    values = np.empty(given.count, object)
    values.fill("Valid Geometry")
    for index, flaw in flaws:
        values[index] = flaw and _reason(*flaw)
    for index, message in failures:
        if point := given.point_not_finite(index):
            values[index] = _reason("not-finite", point)
        else:
            values[settle(given, [(index, message)], on_error)] = "error"
    return given.answers(values)
