"""Times Weakly beside shapely, on shapely's own geometries and one thread, conversion included: alone, and in arrays.

python beside_shapely.py FILE.wkt...
"""

import sys
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import shapely

import weakly

VERTICES = 500_000
TURNS = 5
CALLS = 2000
ALONE = {
    "A box": shapely.box(0, 0, 4, 4),
    "A bow-tie": shapely.Polygon([(0, 0), (4, 4), (4, 0), (0, 4)]),
    "A box with a hole": shapely.box(0, 0, 4, 4) - shapely.box(1, 1, 2, 2),
    "Two boxes": shapely.box(0, 0, 1, 1) | shapely.box(2, 0, 3, 1),
    "A circle of 1,000 vertices": shapely.Point(0, 0).buffer(1, quad_segs=250),
}
COLUMNS = "`is_valid` | shapely's ÷ Weakly | `make_valid` | shapely's ÷ Weakly |\n|---|--:|--:|--:|--:|"


def compare(ours: Callable[[], object], theirs: Callable[[], object], vertices: int | None = None) -> str:
    """The two take turns, and each counts with its least CPU time: for a vertex, or else for a call."""
    calls = 1 if vertices else CALLS
    our_time, their_time = np.min(
        [
            [timeit.timeit(call, timer=time.thread_time, number=calls) / calls for call in (ours, theirs)]
            for _ in range(TURNS)
        ],
        axis=0,
    )
    cost = f"{1e9 * our_time / vertices:.0f} ns" if vertices else f"{1e6 * our_time:.1f} µs"
    return f"{cost} | {their_time / our_time:.1f}"


def main() -> None:
    print(f"shapely {shapely.__version__}, GEOS {shapely.geos_version_string}\n")
    print(f"| One shape | {COLUMNS}")
    for name, shape in ALONE.items():
        pairs = ((weakly.is_valid, shapely.is_valid), (weakly.make_valid, shapely.make_valid))
        cells = (compare(partial(ours, shape), partial(theirs, shape)) for ours, theirs in pairs)
        print(f"| {name} | {' | '.join(cells)} |")
    print(f"\n| Data | {COLUMNS}")
    for path in map(Path, sys.argv[1:]):
        shapes = shapely.from_wkt(path.read_text().splitlines(), on_invalid="ignore")
        shapes = np.tile(shapes, max(1, VERTICES // shapely.get_num_coordinates(shapes).sum()))
        vertices = shapely.get_num_coordinates(shapes).sum()
        validity = compare(partial(weakly.is_valid, shapes, threads=1), partial(shapely.is_valid, shapes), vertices)
        mending = compare(
            partial(weakly.make_valid, shapes, threads=1),
            partial(shapely.make_valid, shapes, method="structure"),
            vertices,
        )
        print(f"| {path.stem} | {validity} | {mending} |")


if __name__ == "__main__":
    main()
