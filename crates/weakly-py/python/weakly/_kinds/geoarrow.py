"""Extension types, which hold GeoArrow's CRS. pyarrow drops those that nobody has registered, and we register none."""

import json
from functools import cache
from types import SimpleNamespace
from typing import Any

import pyarrow as pa

from .. import _native
from .base import is_instance


def imported(foreign: Any) -> Any:
    """Another library's array as pyarrow's, with its extension type."""
    if is_instance(foreign, "polars", "Series"):
        # Only a table lets us see the field of a stream.
        table = pa.table(foreign.to_frame())
        array, field = table.column(0), table.field(0)
    elif hasattr(foreign, "__arrow_c_array__"):
        schema, _ = foreign.__arrow_c_array__()
        array, field = pa.array(foreign), pa.field(SimpleNamespace(__arrow_c_schema__=lambda: schema))
    else:
        array = pa.chunked_array(foreign)
        field = pa.field(foreign) if hasattr(foreign, "__arrow_c_schema__") else pa.field("", array.type)
    about = field.metadata or {}
    if b"ARROW:extension:name" not in about or isinstance(array.type, pa.BaseExtensionType):
        return array
    name, metadata = about[b"ARROW:extension:name"].decode(), about.get(b"ARROW:extension:metadata", b"")
    return extension(name, array.type, metadata).wrap_array(array)


def extension(name: str, storage: Any, metadata: bytes) -> Any:
    """Pickles name this function."""
    return _class_of(name, metadata)(storage, name)


@cache
def _class_of(name: str, metadata: bytes) -> Any:
    """pyarrow compares types by their class, and rebuilds them from it."""

    class Extension(pa.ExtensionType):  # type: ignore[misc]
        def __arrow_ext_serialize__(self) -> bytes:
            return metadata

        @classmethod
        def __arrow_ext_deserialize__(cls, storage: Any, _metadata: bytes) -> "Extension":
            return cls(storage, name)

        def __reduce__(self) -> tuple[Any, ...]:
            return extension, (name, self.storage_type, metadata)

    return Extension


def is_projected(kind: Any) -> bool:
    if not isinstance(kind, pa.ExtensionType):
        return False
    try:
        crs = json.loads(kind.__arrow_ext_serialize__())["crs"]
    except (ValueError, KeyError, TypeError):
        return False
    return _native.is_projected(crs if isinstance(crs, str) else json.dumps(crs))
