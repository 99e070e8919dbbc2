"""The repairs."""

import json
import warnings
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from . import _native
from ._batch import Outcome
from ._errors import Warning
from ._kinds import OnError, Shapes, is_sample_of_dask, settle, unpack
from ._native import Repair
from ._overloads import mending

Fill = Literal["nonzero", "even-odd", "winding"]
Grid = float | Literal["f32"] | None


_KEYWORDS = ("fill", "grid", "snap", "keyholes", "orient", "multi", "antimeridian", "wide", "max_cuts")


@lru_cache(maxsize=64, typed=True)
def _making_valid(*values: Any) -> Repair:
    """A loop checks its options once, as that takes longer than a small shape does."""
    return Repair.make_valid(**dict(zip(_KEYWORDS, values, strict=True)))


def _mend(shapes: Any, repair: Repair, threads: int | None, on_error: OnError, report: bool = False) -> Any:
    given = unpack(shapes, threads, on_error)
    return packed(given, _native.mend(given.batch, threads, repair, given.is_projected, report), on_error, stacklevel=4)


def packed(given: Shapes, outcome: Outcome, on_error: OnError, stacklevel: int) -> Any:
    """The new shapes, and their records if there are any. `stacklevel` is that of the user's call."""
    changes, failures, warning, lines = outcome
    if failures:
        settle(given, failures, on_error)
    if warning and not is_sample_of_dask():
        warnings.warn(warning, Warning, stacklevel=stacklevel)
    if lines is None:
        return given.replaced(changes)
    records = np.fromiter(
        ({"index": index, **json.loads(line)} for index, line in enumerate(lines)), object, len(lines)
    )
    return given.replaced(changes), given.object_answers(records)


@mending
def make_valid(
    shapes: Any,
    fill: Fill = "nonzero",
    grid: Grid = None,
    snap: float | None = None,
    keyholes: bool = False,
    *,
    orient: Literal["ccw", "cw"] | None = None,
    multi: bool = False,
    antimeridian: bool = False,
    wide: bool = False,
    max_cuts: float | None = None,
    report: bool = False,
    threads: int | None = None,
    on_error: OnError = "raise",
) -> Any:
    """Makes each shape of finite coordinates valid, whatever is wrong with it. Polygons stay polygons, and a valid shape comes back itself.

    A bare ring comes back as a list of rings that are valid in its number type. Shells turn as that ring did,
    and each is followed by its holes, which turn the other way.

    Args:
        fill: With `"nonzero"` a ring covers all that it winds round, shells unite and holes are taken out. With
            `"even-odd"` a point is inside if all rings together wind round it an odd number of times, and with
            `"winding"` if their windings, with their signs, do not add up to zero.
        grid: Rounds x and y to multiples of this decimal, or to single precision. The result is valid as rounded.
        snap: First joins what is within this distance, so that hairs and slivers go.
        keyholes: Gives each polygon as one weakly simple ring, with a slit to each hole.
        orient: Makes every shell run this way and every hole the other. By default a rebuilt shape runs as it did.
        multi: Gives every polygon as a multipolygon.
        antimeridian: Takes x and y as degrees, and edges the short way round. Cuts at 180°, and closes caps round a pole.
        wide: Takes x and y as degrees, and edges as long as they seem. Adds vertices to those that span 180° or more.
        max_cuts: Refuses a shape that needs more cuts of edges. The default is 20 million, or 4 a vertex if that is more.
        report: Returns a pair: the shapes, and for each a dict of what was done, as the command's `--json` prints it.

    >>> bow_tie = shapely.Polygon([(0, 0), (3, 3), (3, 0), (0, 3)])
    >>> weakly.make_valid(bow_tie).wkt
    'MULTIPOLYGON (((0 0, 1.5 1.5, 0 3, 0 0)), ((1.5 1.5, 3 0, 3 3, 1.5 1.5)))'
    >>> weakly.make_valid([(0, 0), (3, 3), (3, 0), (0, 3)])
    [[(0, 0), (2, 2), (0, 3)], [(2, 2), (3, 0), (3, 3)]]
    """
    values = fill, grid, snap, keyholes, orient, multi, antimeridian, wide, max_cuts
    try:
        repair = _making_valid(*values)
    except TypeError:
        repair = None
    # Some value has no hash, and may be wrong too.
    repair = repair or _making_valid.__wrapped__(*values)
    return _mend(shapes, repair, threads, on_error, report)


@mending
def split(shapes: Any, *, threads: int | None = None, on_error: OnError = "raise") -> Any:
    """Makes each weakly simple polygon valid from its own vertices. One that crosses itself is an `Error`.

    >>> weakly.split(shapely.Polygon([(0, 0), (4, 0), (4, 4), (7, 7), (4, 4)])).wkt
    'POLYGON ((0 0, 4 0, 4 4, 0 0))'
    """
    return _mend(shapes, Repair.by_method(method="split"), threads, on_error)


@mending
def perturb(
    shapes: Any,
    epsilon: float | None = None,
    *,
    max_cuts: float | None = None,
    threads: int | None = None,
    on_error: OnError = "raise",
) -> Any:
    """Moves the curves of each weakly simple shape apart until it is simple. One that crosses itself is an `Error`.

    A bare ring comes back as a list of one ring, in doubles if its own number type cannot hold that.

    Args:
        epsilon: How far a curve may move. The default is a millionth of the shape's size.
        max_cuts: As for `make_valid`.

    >>> spike = shapely.Polygon([(0, 0), (4, 0), (4, 4), (7, 7), (4, 4), (0, 4)])
    >>> weakly.check(weakly.perturb(spike, epsilon=0.01))
    'simple'
    """
    return _mend(shapes, Repair.by_method(method="perturb", epsilon=epsilon, max_cuts=max_cuts), threads, on_error)


@mending
def nudge(
    shapes: Any,
    epsilon: float | None = None,
    *,
    max_cuts: float | None = None,
    threads: int | None = None,
    on_error: OnError = "raise",
) -> Any:
    """Makes each weakly simple shape simple by moving vertices. They keep their number, their order, and their Z and M.

    A shape that crosses itself is an `Error`. So is one that needs more vertices or more room, which `perturb` may take.
    A bare ring comes back as a list of one ring, in doubles if its own number type cannot hold that.

    Args:
        epsilon: How far a vertex may move. The default is a millionth of the shape's size.
        max_cuts: As for `make_valid`.

    >>> spike = shapely.Polygon([(0, 0), (4, 0), (4, 4), (7, 7), (4, 4), (0, 4)])
    >>> nudged = weakly.nudge(spike, epsilon=0.01)
    >>> weakly.check(nudged), nudged.equals_exact(spike, 0.01)
    ('simple', True)
    """
    repair = Repair.by_method(method="nudge", epsilon=epsilon, max_cuts=max_cuts)
    return _mend(shapes, repair, threads, on_error)
