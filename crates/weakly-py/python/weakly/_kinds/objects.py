"""Geometries, WKB, text, GeoJSON and missing shapes, in any mix and in arrays of any shape."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._batch import DICT, Arrays, set_bytes
from .._errors import Error
from . import geojson, geometries
from .base import Changes, Shapes, is_missing, type_name
from .one import encode, is_plain


def _row(items: Sequence[Any]) -> NDArray[np.object_]:
    """numpy's own conversion would take a bytearray for a row of numbers."""
    return np.fromiter(items, object, len(items))


def _object_array(shapes: Any) -> NDArray[np.object_]:
    if isinstance(shapes, np.ndarray):
        if shapes.dtype.kind not in "OUT" and shapes.size:
            raise TypeError(f"an array of {shapes.dtype} cannot hold shapes; WKB needs dtype=object")
        return np.asarray(shapes, object)
    is_nested = len(shapes) > 0 and isinstance(shapes[0], list | tuple | np.ndarray)
    return np.array(shapes, object) if is_nested and not hasattr(shapes[0], "__geo_interface__") else _row(shapes)


class Objects(Shapes):
    batch: Arrays

    def __init__(self, shapes: Any) -> None:
        array = _object_array(shapes)
        self.shape, self.items, self.count = array.shape, array.flatten(), array.size
        self.dtype = shapes.dtype if isinstance(shapes, np.ndarray) else array.dtype
        self.batch = Arrays(np.zeros(self.count, np.uint8))
        self.is_geometry = geometries.find(self.items)
        others = np.flatnonzero(~self.is_geometry)
        encoded = {
            index: item if type(item) is bytes else self._encode(index, item)
            for index, item in zip(others.tolist(), self.items[others], strict=True)
            if type(item) is bytes or not is_missing(item)
        }
        if len(others) < self.count:
            encoded.update(geometries.add(np.where(self.is_geometry, self.items, np.array(None)), self.batch))
        if encoded:
            set_bytes(self.batch, encoded)

    def _encode(self, index: int, item: object) -> bytes:
        self.batch.kinds[index], encoded = encode(item if is_plain(item) else self._as_dict(index))
        return encoded

    def _as_dict(self, index: int) -> geojson.Members:
        """The item comes back as that dict too."""
        if (members := geojson.as_dict(self.items[index])) is None:
            message = f"expected a geometry, WKB, WKT, GeoJSON or None, not {type_name(self.items[index])}"
            raise TypeError(str(self.error(index, message)))
        self.items[index] = members
        return members

    def answers(self, values: NDArray[Any]) -> Any:
        return values.reshape(self.shape) if self.shape else values.item()

    def replaced(self, changes: Changes) -> Any:
        return self.answers(self._as_given(self._changed(changes)))

    def _changed(self, changes: Changes) -> NDArray[np.object_]:
        items = self.items.copy()
        if changes:
            places = np.array([index for index, _ in changes])
            items[places] = _row([new for _, new in changes])
            for place in places[self.batch.kinds[places] == DICT]:
                items[place] = geojson.decode(items[place], self.items[place])
            places = places[self.is_geometry[places]]
            if len(places):
                items[places] = geometries.from_wkb(items[places], self.items[places])
        return items

    def _as_given(self, items: NDArray[np.object_]) -> NDArray[Any]:
        """Text of a fixed width gets as wide as it now needs."""
        return items.astype({"U": str, "T": self.dtype}.get(self.dtype.kind, object), copy=False)

    def error(self, index: int, message: str) -> Error:
        if len(self.shape) == 1:
            return super().error(index, message)
        place = tuple(map(int, np.unravel_index(index, self.shape or 1)))
        return Error(f"shape {place}: {message}", place) if self.shape else Error(message)

    def point_not_finite(self, index: int) -> tuple[float, float] | None:
        return geometries.point_not_finite(self.items[index]) if self.is_geometry[index] else None


class Masked(Objects):
    """What the mask hides is not read, and stays under it."""

    def __init__(self, given: Any) -> None:
        self.given, self.mask = given, np.ma.getmaskarray(given)
        super().__init__(np.where(self.mask, np.array(None), _object_array(given.data)))
        self.dtype = given.dtype

    def answers(self, values: NDArray[Any]) -> Any:
        return np.ma.array(values.reshape(self.shape), mask=self.mask.copy())

    def replaced(self, changes: Changes) -> Any:
        items = self._changed(changes)
        items[self.mask.ravel()] = self.given.data[self.mask]
        new = self.answers(self._as_given(items))
        new.fill_value = self.given.fill_value
        return new


class Features(Objects):
    """A feature collection. Each feature is one shape."""

    def __init__(self, collection: geojson.Members) -> None:
        super().__init__(_row(collection["features"]))
        self.collection = collection
        self.is_projected = _native.is_projected(geojson.crs_name(collection))

    def replaced(self, changes: Changes) -> Any:
        if not changes:
            return self.collection
        features = self._changed(changes).tolist()
        is_tuple = isinstance(self.collection["features"], tuple)
        new = {**self.collection, "features": tuple(features) if is_tuple else features}
        if "bbox" in new:
            changed = [features[index] for index, _ in changes if self.batch.kinds[index] == DICT]
            new["bbox"] = geojson.widened(new["bbox"], changed)
        return new
