"""One shape on its own. It builds no arrays, since a small shape costs less than they do."""

from typing import Any

from numpy.typing import NDArray

from .._batch import DICT, NULL, TEXT, WKB, Encoded
from .._errors import Error
from . import geojson, geometries
from .base import Changes, Shapes, is_missing
from .outline import outliner

_BYTES = (bytes, bytearray, memoryview)


def is_plain(value: object) -> bool:
    """Whether it is WKB, text, or a missing shape."""
    return isinstance(value, (*_BYTES, str)) or is_missing(value)


def encode(shape: Any) -> Encoded:
    """Takes what is plain, or a dict of GeoJSON."""
    if isinstance(shape, _BYTES):
        return WKB, bytes(shape)
    if isinstance(shape, str):
        return TEXT, shape.encode(errors="replace")
    return (DICT, geojson.encode(shape)) if isinstance(shape, dict) else (NULL, b"")


class One(Shapes):
    count = 1
    shape: Any

    def answers(self, values: NDArray[Any]) -> Any:
        return values.item()

    def error(self, index: int, message: str) -> Error:
        return Error(message)


class OneGeometry(One):
    def __init__(self, shape: Any, shapely: Any) -> None:
        self.shape, self.batch = shape, outliner(shapely.lib)(shape)

    def replaced(self, changes: Changes) -> Any:
        return geometries.one_from_wkb(changes[0][1], self.shape) if changes else self.shape

    def point_not_finite(self, index: int) -> tuple[float, float] | None:
        return geometries.point_not_finite(self.shape)


class OneEncoded(One):
    def __init__(self, shape: Any) -> None:
        self.shape, self.batch = shape, encode(shape)

    def replaced(self, changes: Changes) -> Any:
        if not changes:
            return self.shape
        [(_, new)] = changes
        return geojson.decode(new, self.shape) if isinstance(self.shape, dict) else new

    def error(self, index: int, message: str) -> Error:
        if isinstance(self.shape, str) and "a FeatureCollection must" in message:
            return Error("text holds one shape; for a feature collection, give the dict that json.loads makes of it")
        return Error(message)
