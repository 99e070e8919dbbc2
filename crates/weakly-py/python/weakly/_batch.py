"""The shapes of one call, in the forms that the native half reads without the GIL."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

# These come as bytes. WKB_RING is a linear ring, which WKB can only give as a line, and DICT is JSON that we have made.
NULL, WKB, WKB_RING, TEXT, DICT = range(5)
# These come as numbers. The last three are bare rings of doubles, of single-precision numbers and of whole numbers.
GEOMETRY, POLYGON, MULTIPOLYGON, RING, SINGLE_RING, WHOLE_RING = range(5, 11)
# Added to the kind of a bare ring that has three numbers a point.
WITH_Z = 128

# What a repair gives: the changes, the failures, a warning, and if they are wanted the records of all shapes, in JSON.
Outcome = tuple[list[tuple[int, Any]], list[tuple[int, str]], str | None, list[str] | None]


@dataclass
class Arrays:
    """Many shapes. Each is its range of `bytes`, or a range of parts, which are ranges of rings, which are ranges of `numbers`."""

    kinds: NDArray[np.uint8]
    bytes: NDArray[np.uint8] = field(default_factory=lambda: np.empty(0, np.uint8))
    byte_starts: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))
    numbers: NDArray[np.float64] = field(default_factory=lambda: np.empty(0, np.float64))
    ring_starts: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))
    part_starts: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))
    shape_starts: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))


# One shape's kind and bytes.
Encoded = tuple[int, bytes]
# One GEOMETRY's types and counts, and its coordinates.
Outlined = tuple[list[int], NDArray[np.float64]]
Batch = Arrays | Encoded | Outlined


def set_bytes(batch: Arrays, shapes: dict[int, bytes]) -> None:
    """Takes all of them at once, by index. Those that have no kind yet are WKB."""
    places, lengths = np.array(order := sorted(shapes)), np.zeros(len(batch.kinds), np.int64)
    values = [shapes[place] for place in order]
    lengths[places] = np.fromiter(map(len, values), np.int64, len(values))
    batch.kinds[places] = np.maximum(batch.kinds[places], WKB)
    batch.bytes, batch.byte_starts = np.frombuffer(b"".join(values), np.uint8), starts(lengths)


def starts(counts: ArrayLike) -> NDArray[np.int64]:
    """Where each of several runs starts, and where the last one ends."""
    counts = np.asarray(counts, np.int64)
    sums = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=sums[1:])
    return sums
