"""Arrow arrays of WKB. The bytes of one chunk are read where they lie."""

from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._batch import WKB, Batch
from .base import Changes, Shapes


def _imported(foreign: Any) -> Any:
    """With its extension type, which holds GeoArrow's CRS. pyarrow drops those that nobody has registered."""
    import pyarrow as pa

    schema, _ = foreign.__arrow_c_array__()
    array, about = pa.array(foreign), pa.field(SimpleNamespace(__arrow_c_schema__=lambda: schema)).metadata or {}
    if b"ARROW:extension:name" not in about or isinstance(array, pa.ExtensionArray):
        return array

    class Extension(pa.ExtensionType):  # type: ignore[misc]
        def __arrow_ext_serialize__(self) -> bytes:
            return bytes(about.get(b"ARROW:extension:metadata", b""))

        @classmethod
        def __arrow_ext_deserialize__(cls, storage: Any, _metadata: bytes) -> "Extension":
            return cls(storage, about[b"ARROW:extension:name"].decode())

    return pa.ExtensionArray.from_storage(Extension.__arrow_ext_deserialize__(array.type, b""), array)


class ArrowArray(Shapes):
    def __init__(self, given: Any) -> None:
        import pyarrow as pa

        if not isinstance(given, pa.Array | pa.ChunkedArray):
            given = _imported(given) if hasattr(given, "__arrow_c_array__") else pa.chunked_array(given)
        self.given, self.pa = given, pa
        self.chunks = given.chunks if isinstance(given, pa.ChunkedArray) else [given]
        self.storage_type = getattr(given.type, "storage_type", given.type)
        if str(self.storage_type) not in ("binary", "large_binary", "binary_view", "null"):
            raise TypeError(f"expected an Arrow array of WKB, not of {given.type}")
        # With long offsets, all chunks fit one array.
        wide = [getattr(chunk, "storage", chunk).cast(pa.large_binary()) for chunk in self.chunks]
        self.whole = whole = wide[0] if len(wide) == 1 else pa.concat_arrays(wide or [pa.array([], pa.large_binary())])
        self.batch = Batch(whole.is_valid().to_numpy(zero_copy_only=False) * np.uint8(WKB))
        if len(whole):
            _, offsets, data = whole.buffers()
            wkb_starts = np.frombuffer(offsets, np.int64, len(whole) + 1, 8 * whole.offset)
            self.batch.wkb = np.frombuffer(data or b"", np.uint8)[wkb_starts[0] : wkb_starts[-1]]
            self.batch.wkb_starts = wkb_starts - wkb_starts[0]

    def _chunked_as_given(self, whole: Any, kind: Any) -> Any:
        storage_type, chunks, start = getattr(kind, "storage_type", None), [], 0
        for old in self.chunks:
            part = whole[start : start + len(old)]
            # A slice keeps its offsets, which may be too large for the narrower type.
            part = (self.pa.concat_arrays([part]) if start else part).cast(storage_type or kind)
            chunks.append(self.pa.ExtensionArray.from_storage(kind, part) if storage_type else part)
            start += len(old)
        return self.pa.chunked_array(chunks, kind) if isinstance(self.given, self.pa.ChunkedArray) else chunks[0]

    def answers(self, values: NDArray[Any]) -> Any:
        kind = self.pa.bool_() if values.dtype == bool else self.pa.string()
        return self._chunked_as_given(self.pa.array(values, kind), kind)

    def object_answers(self, values: NDArray[Any]) -> Any:
        """Arrow cannot hold them."""
        return values

    def replaced(self, changes: Changes) -> Any:
        import pyarrow.compute

        if not changes:
            return self.given
        changes, is_new = sorted(changes), np.zeros(len(self.whole), bool)
        is_new[[index for index, _ in changes]] = True
        new = self.pa.array([wkb for _, wkb in changes], self.pa.large_binary())
        return self._chunked_as_given(pyarrow.compute.replace_with_mask(self.whole, is_new, new), self.given.type)
