"""From shapely's geometries to a batch, and back.

WKB costs shapely more than a verdict costs Weakly. So flat polygons go by their coordinates and the counts of their parts,
which is several times faster, and only the rest go by WKB.
"""

import struct
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._batch import MULTIPOLYGON, POLYGON, WKB, WKB_RING, Arrays, Encoded, starts

Geometries = NDArray[np.object_]

# shapely's own numbers.
POINT_ID, LINE_ID, LINEAR_RING_ID, POLYGON_ID, MULTIPOINT_ID, MULTILINE_ID, MULTIPOLYGON_ID, COLLECTION_ID = range(8)
_IDS_WITH_POINTS = (POINT_ID, MULTIPOINT_ID, COLLECTION_ID)

_LINE_OF_NAN = struct.pack("<BIIdd", 1, 2, 1, np.nan, np.nan)
_EMPTY_WKB_SIZE = struct.calcsize("<BII")


def _shapely() -> Any:
    return sys.modules["shapely"]


def find(items: NDArray[np.object_]) -> NDArray[np.bool_]:
    """Which of the items are geometries."""
    return np.asarray(_shapely().is_geometry(items) if "shapely" in sys.modules else np.zeros(len(items), bool))


def add(shapes: Geometries, batch: Arrays) -> dict[int, bytes]:
    """Adds the flat polygons to the batch, and returns the other geometries as WKB, by index."""
    shapely = _shapely()
    types, is_flat = shapely.get_type_id(shapes), shapely.get_coordinate_dimension(shapes) == 2
    is_single, is_multi = is_flat & (types == POLYGON_ID), is_flat & (types == MULTIPOLYGON_ID)
    is_plain = is_single | is_multi
    batch.kinds[is_single], batch.kinds[is_multi] = POLYGON, MULTIPOLYGON
    batch.numbers = shapely.get_coordinates(shapes if is_plain.all() else shapes[is_plain]).ravel()

    part_counts = np.where(is_multi, shapely.get_num_geometries(shapes), is_single)
    parts = np.repeat(shapes, part_counts)
    parts[np.repeat(is_multi, part_counts)] = shapely.get_parts(shapes[is_multi])
    ring_counts = shapely.get_num_interior_rings(parts) + 1
    point_counts, has_holes = np.repeat(shapely.get_num_coordinates(parts), ring_counts), ring_counts > 1
    point_counts[np.repeat(has_holes, ring_counts)] = shapely.get_num_coordinates(shapely.get_rings(parts[has_holes]))
    batch.shape_starts, batch.part_starts, batch.ring_starts = (
        starts(part_counts),
        starts(ring_counts),
        2 * starts(point_counts),
    )

    batch.kinds[types == LINEAR_RING_ID] = WKB_RING
    others = np.flatnonzero(~is_plain & (types >= 0))
    as_wkb = dict(zip(others.tolist(), shapely.to_wkb(shapes[others]), strict=True))
    # In WKB a point of NaN is an empty one. As a line it is refused, as it should be.
    with_points = np.flatnonzero(np.isin(types, _IDS_WITH_POINTS))
    points, owners = shapely.get_coordinates(shapes[with_points], return_index=True)
    as_wkb.update(dict.fromkeys(with_points[owners[np.isnan(points).all(axis=1)]].tolist(), _LINE_OF_NAN))
    return as_wkb


def _ring_from_wkb(line: bytes) -> Any:
    """Takes a line that the native half wrote. shapely's constructor knows no M, so it is read as a polygon's shell."""
    [code] = struct.unpack_from("<I", line, 1)
    return _shapely().from_wkb(struct.pack("<BII", 1, code + 1, 1) + line[5:]).exterior


def from_wkb(wkb: NDArray[np.object_], old: Geometries) -> Geometries:
    """With the SRIDs of the geometries that they replace. A linear ring stays one unless it crosses itself."""
    shapely = _shapely()
    new: Geometries = shapely.from_wkb(wkb)
    for index in np.flatnonzero((shapely.get_type_id(old) == LINEAR_RING_ID) & shapely.is_ring(new)):
        new[index] = _ring_from_wkb(wkb[index])
    srids = shapely.get_srid(old)
    new[srids != 0] = shapely.set_srid(new[srids != 0], srids[srids != 0])
    return new


def one_from_wkb(wkb: bytes, old: Any) -> Any:
    """As `from_wkb`, without the cost of arrays."""
    shapely = _shapely()
    new = shapely.from_wkb(wkb)
    if isinstance(old, shapely.LinearRing) and new.is_ring:
        new = _ring_from_wkb(wkb)
    # An outline has no place for the Z of a shape that is now empty.
    elif len(wkb) == _EMPTY_WKB_SIZE and old.has_z and not new.has_z:
        new = shapely.force_3d(new)
    return shapely.set_srid(new, srid) if (srid := shapely.get_srid(old)) else new


def one_as_wkb(shape: Any, type_id: int) -> Encoded:
    """As `add` gives it."""
    if type_id in _IDS_WITH_POINTS and np.isnan(_shapely().get_coordinates(shape)).all(axis=1).any():
        return WKB, _LINE_OF_NAN
    return WKB_RING if type_id == LINEAR_RING_ID else WKB, _shapely().to_wkb(shape)


def point_not_finite(shape: object) -> tuple[float, float] | None:
    points = _shapely().get_coordinates(shape)
    return next(map(tuple, points[~np.isfinite(points).all(axis=1)].tolist()), None)
