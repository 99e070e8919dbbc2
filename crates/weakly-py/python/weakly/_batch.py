"""Many shapes in a few flat arrays, which the native half reads without the GIL."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

# WKB_RING is a linear ring, which WKB can only give as a line.
# The last three are bare rings of doubles, of single-precision numbers and of whole numbers.
NULL, WKB, WKB_RING, POLYGON, MULTIPOLYGON, RING, SINGLE_RING, WHOLE_RING = range(8)

# What a repair gives: the changes, the failures, a warning, and if they are wanted the records of all shapes, in JSON.
Outcome = tuple[list[tuple[int, Any]], list[tuple[int, str]], str | None, list[str] | None]


@dataclass
class Batch:
    """A shape is either its range of `wkb`, or a range of parts, which are ranges of rings, which are ranges of points."""

    kinds: NDArray[np.uint8]
    wkb: NDArray[np.uint8] = field(default_factory=lambda: np.empty(0, np.uint8))
    wkb_starts: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))
    numbers: NDArray[np.float64] = field(default_factory=lambda: np.empty(0, np.float64))
    ring_starts: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))
    part_starts: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))
    shape_starts: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))

    def set_wkb(self, places: NDArray[np.intp], values: list[bytes]) -> None:
        lengths = np.zeros(len(self.kinds), np.int64)
        lengths[places] = np.fromiter(map(len, values), np.int64, len(values))
        self.kinds[places] = np.maximum(self.kinds[places], WKB)
        self.wkb, self.wkb_starts = np.frombuffer(b"".join(values), np.uint8), starts(lengths)


def starts(counts: ArrayLike) -> NDArray[np.int64]:
    """Where each of several runs starts, and where the last one ends."""
    counts = np.asarray(counts, np.int64)
    sums = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=sums[1:])
    return sums
