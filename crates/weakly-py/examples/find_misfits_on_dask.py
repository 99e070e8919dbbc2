"""Finds the misfits of a layer that is too large for one machine.

    python find_misfits_on_dask.py FOLDER_OF_GEOPARQUET

Whether two features fit depends on those two alone. So each partition is checked together with its halo: the features of
other partitions that reach into its box. The halos are small if the partitions are compact, as after `spatial_shuffle`.
"""

import sys
from typing import Any

import dask
import dask.dataframe
import dask_geopandas
import pandas
import shapely

import weakly


def columns(index: Any) -> dict[str, Any]:
    return {"kind": object, "other": index.dtype, "x": float, "y": float}


def box_of(part: Any) -> Any:
    """`None` for a partition without a vertex."""
    filled = part[part.notna() & ~part.is_empty]
    return shapely.box(*filled.total_bounds) if len(filled) else None


def reaching_into(box: Any, part: Any) -> Any:
    """By their boxes, as predicates are not to be trusted on invalid shapes."""
    return part.iloc[sorted(part.sindex.query(box))]


def misfits_of(part: Any, *halos: Any) -> Any:
    near = pandas.concat([part, *halos])
    own = weakly.check_coverage(near, threads=1).iloc[: len(part)].dropna()
    rows = [(it.kind, label if it.other is None else near.index[it.other], *it.at) for label, it in own.items()]
    return pandas.DataFrame(rows, own.index, list(columns(own.index)), object).astype(columns(own.index))


def find_misfits(layer: Any) -> Any:
    """A lazy frame with a row for each feature that is invalid or does not fit.

    `other` is a label of the layer's index, and an invalid feature's own.
    """
    parts = layer.geometry.to_delayed()
    boxes = dask.compute(*map(dask.delayed(box_of), parts))
    tree, tasks = shapely.STRtree(boxes), []
    for number, (part, box) in enumerate(zip(parts, boxes, strict=True)):
        halos = [dask.delayed(reaching_into)(box, parts[other]) for other in tree.query(box) if other != number]
        tasks.append(dask.delayed(misfits_of)(part, *halos))
    return dask.dataframe.from_delayed(tasks, meta=columns(layer.index), verify_meta=False)


if __name__ == "__main__":
    print(find_misfits(dask_geopandas.read_parquet(sys.argv[1])).compute().to_string())
