"""Notes on what is valid and yet trips other programs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._kinds import OnError, settle, unpack
from ._overloads import Asking


@dataclass(frozen=True)
class Note:
    """Something that other programs may refuse or misread.

    Attributes:
        kind: `"repeated-vertex"`, `"hair"`, `"antimeridian"` or `"winding"`.
        at: A vertex where it is.
        curve: The number of that vertex's ring or line.
        edge: The number of the vertex in it.
        fix: The keywords of `make_valid` that clear it. For the antimeridian, `wide=True` is the other reading.
    """

    __module__ = "weakly"

    kind: str
    at: tuple[float, float]
    curve: int
    edge: int
    fix: dict[str, Any]


def _fix(keyword: str, text: str | None) -> dict[str, Any]:
    return {keyword: True if text is None else float(text) if keyword == "snap" else text}


@Asking[list[Note], np.object_]()
def lint(shapes: Any, *, threads: int | None = None, on_error: OnError = "raise") -> Any:
    """Gives each shape a list of notes, at most one of each kind. For an Arrow array the lists come in a NumPy array.

    >>> twice = shapely.Polygon([(0, 0), (4, 0), (4, 0), (0, 4)])
    >>> [note] = weakly.lint(twice)
    >>> note.kind, note.at, note.fix
    ('repeated-vertex', (4.0, 0.0), {'snap': 0.0})
    >>> weakly.lint(weakly.make_valid(twice, **note.fix))
    []
    """
    given = unpack(shapes, threads, on_error)
    found, failures = _native.lint(given.batch, threads, given.is_projected)
    settle(given, failures, on_error)
    lists = np.fromiter(([] for _ in range(given.count)), object, given.count)
    for index, notes in found:
        lists[index] = [Note(kind, at, curve, edge, _fix(*fix)) for kind, at, curve, edge, fix in notes]
    return given.object_answers(lists)
