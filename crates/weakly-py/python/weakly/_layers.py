"""Shapes that must fit one another."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from . import _native
from ._errors import Error
from ._kinds import OnError, settle, unpack
from ._overloads import Asking, mending
from ._repairs import Fill, Grid, packed

Overlap = Literal["longest-border", "first", "largest", "smallest"]


@dataclass(frozen=True)
class Misfit:
    """Why a shape keeps its layer from being a coverage.

    Attributes:
        kind: `"overlap"`; `"unmatched-edge"`, if only one of the two has a vertex where they meet; `"gap"`; `"invalid"`,
            for a shape that takes no part; or `"error"`, with `on_error="ignore"`.
        other: The position of a shape that it does not fit, or its own for a narrow hole. `None` for the last two kinds.
        at: The `(x, y)` of the misfit, or of an invalid shape's flaw.
    """

    __module__ = "weakly"

    kind: str
    other: int | None = None
    at: tuple[float, float] | None = None


@Asking[Misfit | None, np.object_]()
def check_coverage(
    shapes: Any, gap: float | None = None, *, threads: int | None = None, on_error: OnError = "raise"
) -> Any:
    """Gives for each shape a `Misfit`, or `None` if it is valid and fits all others, as `None` itself does.

    Two polygons fit if they do not overlap, and meet only in vertices and edges that both have.

    Args:
        gap: Also finds the enclosed gaps that hold no circle wider than this.

    >>> weakly.check_coverage([shapely.box(0, 0, 4, 4), shapely.box(4, 0, 8, 4)]).tolist()
    [None, None]
    >>> first, second = weakly.check_coverage([shapely.box(0, 0, 4, 4), shapely.box(3, 1, 8, 3)])
    >>> first.kind, first.other, second.other
    ('overlap', 1, 0)
    """
    given = unpack(shapes, threads, on_error)
    found, failures, refusal = _native.check_coverage(given.batch, threads, gap=gap)
    if refusal:
        raise Error(refusal)
    values = np.full(given.count, None, object)
    for index, fields in found:
        values[index] = Misfit(*fields)
    for index, message in failures:
        if point := given.point_not_finite(index):
            values[index] = Misfit("invalid", at=point)
        else:
            values[settle(given, [(index, message)], on_error)] = Misfit("error")
    return given.object_answers(values)


@mending
def make_coverage(
    shapes: Any,
    overlap: Overlap = "longest-border",
    gap: float | None = None,
    grid: Grid = None,
    snap: float | None = None,
    *,
    fill: Fill = "nonzero",
    keyholes: bool = False,
    orient: Literal["ccw", "cw"] | None = None,
    multi: bool = False,
    antimeridian: bool = False,
    wide: bool = False,
    max_cuts: float | None = None,
    report: bool = False,
    threads: int | None = None,
    on_error: OnError = "raise",
) -> Any:
    """Makes the shapes valid, and makes them fit one another. A shape that needs no change comes back itself.

    No vertex moves unless `grid` or `snap` asks for it, and then it moves for all shapes alike. A shape that loses all its
    area comes back empty, with a `Warning`. The other keywords are those of `make_valid`, and each record of the `report`
    also has the area that was `gained` and `lost`. It cannot be interrupted while the borders are compared.

    Args:
        overlap: Which of the shapes gets an overlap: the one that owns most of its border, the first, the largest or the
            smallest.
        gap: Gives each enclosed gap that holds no circle wider than this to the neighbour with the longest border on it.

    >>> lots = [shapely.box(0, 0, 4, 4), shapely.box(3, 0, 7, 4)]
    >>> shapely.area(weakly.make_coverage(lots, overlap="first")).tolist()
    [16.0, 12.0]
    """
    given = unpack(shapes, threads, on_error)
    outcome, refusal = _native.make_coverage(
        given.batch,
        threads,
        given.is_projected,
        report,
        overlap=overlap,
        gap=gap,
        grid=grid,
        snap=snap,
        fill=fill,
        keyholes=keyholes,
        orient=orient,
        multi=multi,
        antimeridian=antimeridian,
        wide=wide,
        max_cuts=max_cuts,
    )
    if outcome is None:
        raise Error(refusal or "")
    return packed(given, outcome, on_error, stacklevel=3)
