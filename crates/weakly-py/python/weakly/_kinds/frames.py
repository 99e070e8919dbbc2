"""A column of pandas or geopandas, alone, as a bare array, or as a frame's geometry."""

import sys
import traceback
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import Error
from .base import Changes, Shapes, is_instance
from .objects import Objects


def is_sample_of_dask() -> bool:
    """Dask learns the type of a result from a call on made-up values, such as `"a"`. Only the caller tells them from bad data."""
    return "dask" in sys.modules and any(
        frame.f_code.co_name in ("emulate", "_emulate") and frame.f_globals.get("__name__", "").startswith("dask")
        for frame, _ in traceback.walk_stack(None)
    )


class Column(Shapes):
    def __init__(self, given: Any) -> None:
        self.given, self.pandas = given, sys.modules["pandas"]
        if is_instance(given, "geopandas", "GeoDataFrame"):
            self.series = given.geometry
        elif isinstance(given, self.pandas.DataFrame):
            raise TypeError("a plain DataFrame does not say which column holds the shapes; give that column")
        else:
            self.series = (
                given if isinstance(given, self.pandas.Series) else self.pandas.Series(given, dtype=given.dtype)
            )
        self.is_geo = self.series.dtype.name == "geometry"
        items = np.asarray(self.series.array, object)
        self.objects = Objects([None] * len(items) if not self.is_geo and is_sample_of_dask() else items)
        self.batch, self.count = self.objects.batch, self.objects.count
        self.is_projected = self.is_geo and getattr(self.series.array.crs, "is_projected", False)

    def answers(self, values: NDArray[Any]) -> Any:
        # pandas would infer its type for text only if there is some, and Dask needs the same in every partition.
        return self._labelled(values, bool if values.dtype == bool else self.pandas.Series([""]).dtype)

    def object_answers(self, values: NDArray[Any]) -> Any:
        return self._labelled(values, object)

    def _labelled(self, values: NDArray[Any], dtype: Any) -> Any:
        return self.pandas.Series(values, self.series.index, dtype) if hasattr(self.given, "index") else values

    def replaced(self, changes: Changes) -> Any:
        old, items = self.series, self.objects.replaced(changes)
        if self.is_geo:
            items = sys.modules["geopandas"].array.from_shapely(items, crs=old.array.crs)
        if self.given.ndim == 1:
            # The old categories would turn every new shape into a missing one.
            dtype = "category" if old.dtype.name == "category" else old.dtype
            new = type(old)(items, index=old.index, name=old.name, dtype=dtype)
            new.attrs = old.attrs
            return new if hasattr(self.given, "index") else new.array
        frame = self.given.copy()
        frame[old.name] = items
        return frame

    def error(self, index: int, message: str) -> Error:
        [label] = self.series.index[index : index + 1].tolist()
        return Error(f"shape {index}, with the label {label!r}: {message}", index)

    def point_not_finite(self, index: int) -> tuple[float, float] | None:
        return self.objects.point_not_finite(index)
