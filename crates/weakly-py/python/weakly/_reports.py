"""The reasons for one verdict."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from . import _native
from ._batch import Batch
from ._errors import Error
from ._kinds import unpack

_Result = TypeVar("_Result")


class Piece(NamedTuple):
    """A run of `edges` edges of one curve, from its vertex `start` on. It is `closed` if it is a whole ring."""

    curve: int
    start: int
    edges: int
    closed: bool


@dataclass(frozen=True)
class Report:
    """A verdict with its reasons. In a notebook, that of a shape shows as a picture.

    Attributes:
        verdict: As `check` gives it.
        kind: For a crossing, its kind, such as `"edges-cross"` or `"wound-too-often"`.
        at: The `(x, y)` of a crossing, or else of a contact. For walks it is a node's name.
        curve: The number of a ring, line or walk that comes there.
        edge: The number of its edge or step that does.
        pieces: For a crossing, small parts of the input that are not weakly simple on their own.
    """

    # A batch of one shape, or a graph document.
    _subject: Batch | str = field(repr=False, compare=False)
    verdict: Literal["empty", "simple", "weakly-simple", "not-weakly-simple"]
    kind: str | None = None
    at: Any = None
    curve: int | None = None
    edge: int | None = None
    pieces: tuple[Piece, ...] = ()

    @cached_property
    def witness(self) -> dict[Any, list[tuple[int, int]]] | None:
        """The proof that nothing crosses, or `None` if something does. It is found on first use.

        A key is a segment on which edges overlap, as its two ends, or the name of a graph's edge. Its value has the
        `(curve, edge)` of each pass along it, in an order from side to side with which they can be drawn apart.
        """
        orders = _fields(self._subject, witness=True).get("witness")
        return None if orders is None else dict(orders)

    def svg(self, title: str = "Shape", width: int = 720) -> str | None:
        """A picture with overlapping edges pulled apart, or the crossing in colour. Walks and empty shapes have none."""
        if isinstance(self._subject, str):
            return None
        return _call(_native.draw, self._subject, title, min(max(width, 0), 8000))

    def _repr_svg_(self) -> str | None:
        return self.svg()


def _call(native: Callable[..., _Result], *arguments: object) -> _Result:
    try:
        return native(*arguments)
    except ValueError as error:
        raise Error(str(error)) from None


def _fields(subject: Batch | str, witness: bool) -> dict[str, Any]:
    return _call(_native.explain_walks if isinstance(subject, str) else _native.explain, subject, witness)


def _report(subject: Batch | str) -> Report:
    fields = _fields(subject, witness=False)
    fields["pieces"] = tuple(map(Piece._make, fields["pieces"]))
    return Report(subject, **fields)


def explain(shape: Any) -> Report:
    """The verdict on one shape of any kind, with its reasons.

    >>> why = weakly.explain([(0, 0), (4, 4), (4, 0), (0, 4)])
    >>> why.kind, why.at, [piece.start for piece in why.pieces]
    ('edges-cross', (2.0, 2.0), [0, 2])
    >>> weakly.explain([(0, 0), (4, 0), (7, 0), (4, 0), (0, 4)]).witness
    {((4.0, 0.0), (7.0, 0.0)): [(0, 1), (0, 2)]}
    """
    given = unpack(shape)
    if given.count != 1:
        raise TypeError(f"explain takes one shape, not {given.count}")
    try:
        return _report(given.batch)
    except Error as error:
        raise given.error(0, str(error)) from None


def check_walks(rotation: Mapping[Any, Iterable[Any]], walks: Iterable[Any], twisted: Iterable[Any] = ()) -> Report:
    """Judges walks in a graph on a surface, all together.

    Args:
        rotation: For each node, the edges that leave it, counter-clockwise. `"a"` leaves the tail of the edge `a`, and
            `"-a"` its head.
        walks: Each is a list of such names, and is closed. `{"edges": [...], "closed": False}` is an open one. That
            may have `"joins": [start, end]`, each a name or `None`. Ends of one name are joined, and form a network.
        twisted: The edges along which left and right change places, as on a Möbius strip.

    >>> torus = {"v": ["a", "b", "-a", "-b"]}
    >>> weakly.check_walks(torus, [["a", "b"]]).verdict
    'weakly-simple'
    >>> weakly.check_walks(torus, [["a"], ["b"]]).kind
    'cross-at-vertex'
    """

    def plain(value: Any) -> Any:
        return (
            value.tolist() if hasattr(value, "tolist") else dict(value) if isinstance(value, Mapping) else list(value)
        )

    nodes = {str(node): edges for node, edges in rotation.items()}
    if len(nodes) < len(rotation):
        raise Error("two nodes have the same name once they are text")
    described = [walk if isinstance(walk, Mapping) else {"edges": walk} for walk in walks]
    if any(isinstance(walk.get("edges"), str) for walk in described):
        raise TypeError("each walk must be a list of names, not one string")
    return _report(json.dumps({"rotation": nodes, "walks": described, "twisted": twisted}, default=plain))
