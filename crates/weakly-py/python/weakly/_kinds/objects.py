"""shapely's geometries, WKB and `None`, alone or in arrays of any shape."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._batch import Batch
from .._errors import Error
from . import geometries
from .base import Changes, Shapes, is_instance

BYTES = bytes | bytearray | memoryview


def is_shape(value: object) -> bool:
    return value is None or isinstance(value, BYTES) or is_instance(value, "shapely", "Geometry")


def _object_array(shapes: Any) -> NDArray[np.object_]:
    if isinstance(shapes, np.ndarray):
        if shapes.dtype != object and shapes.size:
            raise TypeError(f"an array of {shapes.dtype} cannot hold shapes; WKB needs dtype=object")
        return shapes.astype(object, copy=False)
    if is_shape(shapes) or (len(shapes) > 0 and is_shape(shapes[0])):
        # numpy would take a bytearray for a row of numbers.
        items = [shapes] if is_shape(shapes) else shapes
        return np.fromiter(items, object, len(items)).reshape(() if is_shape(shapes) else -1)
    return np.array(shapes, object)


class Objects(Shapes):
    def __init__(self, shapes: Any) -> None:
        array = _object_array(shapes)
        self.shape, self.items = array.shape, array.ravel()
        self.batch = Batch(np.zeros(len(self.items), np.uint8))
        self.is_geometry = geometries.find(self.items)
        others = np.flatnonzero(~self.is_geometry)
        as_wkb = {
            index: self._bytes(index, item)
            for index, item in zip(others.tolist(), self.items[others], strict=True)
            if item is not None
        }
        if len(others) < len(self.items):
            as_wkb.update(geometries.add(np.where(self.is_geometry, self.items, np.array(None)), self.batch))
        if as_wkb:
            places = sorted(as_wkb)
            self.batch.set_wkb(np.array(places), [as_wkb[place] for place in places])

    def _bytes(self, index: int, item: object) -> bytes:
        if not isinstance(item, BYTES):
            raise TypeError(str(self.error(index, f"expected a geometry, WKB or None, not {type(item).__name__}")))
        return bytes(item)

    def answers(self, values: NDArray[Any]) -> Any:
        return values.reshape(self.shape) if self.shape else values.item()

    def replaced(self, changes: Changes) -> Any:
        items = self.items.copy()
        if changes:
            places = np.array([index for index, _ in changes])
            items[places] = np.fromiter((wkb for _, wkb in changes), object, len(changes))
            places = places[self.is_geometry[places]]
            if len(places):
                items[places] = geometries.from_wkb(items[places], self.items[places])
        return self.answers(items)

    def error(self, index: int, message: str) -> Error:
        if len(self.shape) == 1:
            return super().error(index, message)
        place = tuple(map(int, np.unravel_index(index, self.shape or 1)))
        return Error(f"shape {place}: {message}", place) if self.shape else Error(message)

    def point_not_finite(self, index: int) -> tuple[float, float] | None:
        return geometries.point_not_finite(self.items[index]) if self.is_geometry[index] else None
