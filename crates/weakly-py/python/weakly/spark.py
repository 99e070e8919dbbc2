"""SQL functions for Spark, on columns of WKB. Every executor needs this package and pyarrow."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import functions

from . import _repairs, _verdicts

__all__ = ["register"]


def register(
    spark: Any,
    fill: _repairs.Fill = "nonzero",
    grid: _repairs.Grid = None,
    snap: float | None = None,
    keyholes: bool = False,
) -> None:
    """Adds `weakly_check`, `weakly_is_valid` and `weakly_make_valid` to a session. The options are for the last.

    Null gives null. A row that cannot be read or mended does not end the job: its verdict is `"error"`, it is not valid,
    and it comes back as it was.
    """
    make_valid = partial(_repairs.make_valid, fill=fill, grid=grid, snap=snap, keyholes=keyholes)
    # A wrong option fails here, and not on an executor.
    make_valid(None)
    spark.udf.register("weakly_check", _function(_verdicts.check, "string"))
    spark.udf.register("weakly_is_valid", _function(_verdicts.is_valid, "boolean"))
    spark.udf.register("weakly_make_valid", _function(make_valid, "binary"))


def _function(call: Callable[..., Any], returns: str) -> Any:
    def on_arrow(wkb: pa.Array) -> pa.Array:
        wkb = wkb.cast(pa.binary()) if pa.types.is_null(wkb.type) else wkb
        # Spark runs a task on each core already.
        return pc.if_else(wkb.is_valid(), call(wkb, threads=1, on_error="ignore"), None)

    def on_pandas(wkb: pd.Series) -> pd.Series:
        return on_arrow(pa.array(wkb, pa.binary())).to_pandas()

    # Before version 4.1, Spark hands its Arrow batches over as pandas.
    if hasattr(functions, "arrow_udf"):
        return functions.arrow_udf(on_arrow, returns)
    return functions.pandas_udf(on_pandas, returns)
