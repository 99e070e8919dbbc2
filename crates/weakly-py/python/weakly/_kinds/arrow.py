"""Arrow arrays of WKB or text. The bytes of one chunk are read where they lie."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._batch import TEXT, WKB, Arrays
from . import geoarrow
from .base import Changes, Shapes

_BINARY = ("binary", "large_binary", "binary_view", "null")
_TEXT = ("string", "large_string", "string_view")


def _layers(kind: Any) -> list[Any]:
    """The type, and those that its extensions and dictionaries wrap."""
    layers = [kind]
    while isinstance(kind, pa.BaseExtensionType | pa.DictionaryType):
        layers.append(kind := kind.value_type if isinstance(kind, pa.DictionaryType) else kind.storage_type)
    return layers


def _unwrapped(array: Any, plain: Any) -> Any:
    if isinstance(array.type, pa.BaseExtensionType):
        return _unwrapped(array.storage, plain)
    if isinstance(array.type, pa.DictionaryType):
        return _unwrapped(array.dictionary, plain).take(array.indices)
    return array.cast(plain)


def _wrapped(array: Any, kind: Any) -> Any:
    if isinstance(kind, pa.BaseExtensionType):
        return pa.ExtensionArray.from_storage(kind, _wrapped(array, kind.storage_type))
    if isinstance(kind, pa.DictionaryType):
        coded = array.dictionary_encode()
        indices, values = coded.indices.cast(kind.index_type), _wrapped(coded.dictionary, kind.value_type)
        return pa.DictionaryArray.from_arrays(indices, values, ordered=kind.ordered)
    return array.cast(kind)


class ArrowArray(Shapes):
    batch: Arrays

    def __init__(self, given: Any) -> None:
        self.given = given = given if isinstance(given, pa.Array | pa.ChunkedArray) else geoarrow.imported(given)
        self.chunks = given.chunks if isinstance(given, pa.ChunkedArray) else [given]
        layers = _layers(given.type)
        if str(layers[-1]) not in _BINARY + _TEXT:
            raise TypeError(f"expected an Arrow array of WKB or WKT, not of {given.type}")
        self.is_projected = any(map(geoarrow.is_projected, layers))
        # With long offsets, all chunks fit one array.
        kind, wide = (TEXT, pa.large_string()) if str(layers[-1]) in _TEXT else (WKB, pa.large_binary())
        parts = [_unwrapped(chunk, wide) for chunk in self.chunks]
        self.whole = whole = parts[0] if len(parts) == 1 else pa.concat_arrays(parts or [pa.array([], wide)])
        self.batch, self.count = Arrays(whole.is_valid().to_numpy(zero_copy_only=False) * np.uint8(kind)), len(whole)
        if len(whole):
            _, offsets, data = whole.buffers()
            starts = np.frombuffer(offsets, np.int64, len(whole) + 1, 8 * whole.offset)
            self.batch.bytes = np.frombuffer(data or b"", np.uint8)[starts[0] : starts[-1]]
            self.batch.byte_starts = starts - starts[0]

    def _chunked_as_given(self, whole: Any, kind: Any) -> Any:
        chunks, start = [], 0
        for old in self.chunks:
            part = whole[start : start + len(old)]
            # A slice keeps its offsets, which may be too large for the narrower type.
            chunks.append(_wrapped(pa.concat_arrays([part]) if start else part, kind))
            start += len(old)
        return pa.chunked_array(chunks, kind) if isinstance(self.given, pa.ChunkedArray) else chunks[0]

    def answers(self, values: NDArray[Any]) -> Any:
        kind = pa.bool_() if values.dtype == bool else pa.string()
        return self._chunked_as_given(pa.array(values, kind), kind)

    def object_answers(self, values: NDArray[Any]) -> Any:
        """Arrow cannot hold them."""
        return values

    def replaced(self, changes: Changes) -> Any:
        if not changes:
            return self.given
        changes, is_new = sorted(changes), np.zeros(self.count, bool)
        is_new[[index for index, _ in changes]] = True
        new = pa.array([value for _, value in changes], self.whole.type)
        return self._chunked_as_given(pc.replace_with_mask(self.whole, is_new, new), self.given.type)
