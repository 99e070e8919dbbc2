"""Times Weakly beside shapely, on shapely's own arrays and one thread, conversion included.

python beside_shapely.py FILE.wkt...
"""

import sys
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import shapely

import weakly

VERTICES = 500_000
TURNS = 5


def compare(ours: Callable[[], object], theirs: Callable[[], object], vertices: int) -> str:
    """The two take turns, and each counts with its fastest."""
    our_time, their_time = np.min(
        [[timeit.timeit(call, number=1) for call in (ours, theirs)] for _ in range(TURNS)], axis=0
    )
    return f"{1e9 * our_time / vertices:.0f} ns | {their_time / our_time:.1f}"


def main() -> None:
    print(f"shapely {shapely.__version__}, GEOS {shapely.geos_version_string}\n")
    print("| Data | `is_valid` | shapely's ÷ Weakly | `make_valid` | shapely's ÷ Weakly |\n|---|--:|--:|--:|--:|")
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
