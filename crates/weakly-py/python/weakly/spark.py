"""SQL functions for Spark, on columns of WKB or GEOMETRY. Every executor needs this package and pyarrow."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import functions, types
from pyspark.sql.pandas.types import to_arrow_type

from . import _repairs, _verdicts

__all__ = ["register"]


def register(
    spark: Any,
    fill: _repairs.Fill = "nonzero",
    grid: _repairs.Grid = None,
    snap: float | None = None,
    keyholes: bool = False,
    *,
    orient: Literal["ccw", "cw"] | None = None,
    multi: bool = False,
    antimeridian: bool = False,
    wide: bool = False,
    max_cuts: float | None = None,
) -> None:
    """Adds `weakly_check`, `weakly_is_valid` and `weakly_make_valid` to a session. The options are for the last.

    They take WKB, and Spark's own GEOMETRY where it has that. A function has one type of result, so `weakly_make_valid`
    gives WKB for either. Such a Spark also gets `weakly_make_valid_geometry`, which gives GEOMETRY with the SRID that it had.

    Null gives null. A row that cannot be read or mended does not end the job: its verdict is `"error"`, it is not valid,
    and it comes back as it was.
    """
    options = {name: value for name, value in locals().items() if name != "spark"}
    make_valid = partial(_repairs.make_valid, **options)
    # A wrong option fails here, and not on an executor.
    make_valid(None)
    spark.udf.register("weakly_check", _function(_verdicts.check, "string"))
    spark.udf.register("weakly_is_valid", _function(_verdicts.is_valid, "boolean"))
    spark.udf.register("weakly_make_valid", _function(make_valid, "binary"))
    if hasattr(functions, "arrow_udf") and hasattr(types, "GeometryType"):
        spark.udf.register("weakly_make_valid_geometry", _geometry_function(make_valid))


def _wkb(column: Any) -> Any:
    """Spark hands GEOMETRY over as a struct of an SRID and WKB, and GEOGRAPHY too."""
    if pa.types.is_struct(column.type) and "wkb" in column.type.names:
        if b"geography" in (column.type.field("wkb").metadata or {}):
            raise TypeError("the edges of GEOGRAPHY are not straight; st_asbinary gives WKB, to be taken as planar")
        return pc.struct_field(column, "wkb")
    if pa.types.is_string(column.type) or pa.types.is_large_string(column.type):
        raise TypeError("expected WKB or GEOMETRY, not text; unhex gives WKB of hex WKB")
    return column.cast(pa.binary()) if pa.types.is_null(column.type) else column


def _on_rows(call: Callable[..., Any], column: Any) -> Any:
    wkb = _wkb(column)
    # Spark runs a task on each core already.
    return pc.if_else(wkb.is_valid(), call(wkb, threads=1, on_error="ignore"), None)


def _function(call: Callable[..., Any], returns: str) -> Any:
    def on_arrow(column: pa.Array) -> pa.Array:
        return _on_rows(call, column)

    def on_pandas(wkb: pd.Series) -> pd.Series:
        return _on_rows(call, pa.array(wkb, pa.binary())).to_pandas()

    # Before version 4.1, Spark hands its Arrow batches over as pandas.
    if hasattr(functions, "arrow_udf"):
        return functions.arrow_udf(on_arrow, returns)
    return functions.pandas_udf(on_pandas, returns)


def _geometry_function(make_valid: Callable[..., Any]) -> Any:
    returns = types.GeometryType("ANY")
    fields = list(to_arrow_type(returns))

    def on_arrow(column: pa.Array) -> pa.Array:
        if pa.types.is_struct(column.type):
            srids = pc.struct_field(column, "srid").fill_null(0)
        elif pa.types.is_null(column.type):
            srids = pa.repeat(pa.scalar(0, pa.int32()), len(column))
        else:
            raise TypeError(f"expected GEOMETRY, not {column.type}; weakly_make_valid takes WKB")
        wkb = _on_rows(make_valid, column).cast(fields[1].type).fill_null(b"")
        return pa.StructArray.from_arrays([srids, wkb], fields=fields, mask=column.is_null())

    return functions.arrow_udf(on_arrow, returns)
