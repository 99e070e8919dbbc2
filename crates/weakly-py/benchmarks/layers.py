"""Times the commands for layers beside GEOS, through shapely 2.2, reading and writing included.

python layers.py WEAKLY FILE.wkt...
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import shapely

TURNS = 3


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run(*words: str | Path) -> None:
    done = subprocess.run([*words, "-q", "--threads", "1"], stdout=subprocess.DEVNULL, check=False)
    if done.returncode > 1:
        raise SystemExit(f"{words} failed")


def judge(texts: list[str]) -> object:
    return shapely.coverage_invalid_edges(shapely.from_wkt(texts))


def mend(texts: list[str]) -> object:
    return shapely.to_wkt(shapely.coverage_clean(shapely.from_wkt(texts)), rounding_precision=-1)


def main(weakly: str, *files: str) -> None:
    print(f"GEOS {shapely.geos_version_string}. Times are for one vertex.\n")
    print("| Layer | Vertices | `check` | GEOS's ÷ Weakly | `make-coverage` | GEOS's ÷ Weakly |")
    print("|---|--:|--:|--:|--:|--:|")
    for file in map(Path, files):
        texts = np.array(file.read_text().splitlines(), dtype=object)
        shapes = shapely.from_wkt(texts, on_invalid="ignore")
        # GEOS takes valid features only.
        is_valid = shapely.is_valid(shapes)
        valid, vertices = texts[is_valid].tolist(), shapely.get_num_coordinates(shapes[is_valid]).sum()
        row = f"| {file.stem} | {vertices:,} |"
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "layer.wkt")
            path.write_text("\n".join(valid))
            for words, peer in ((["check", "--require", "coverage"], judge), (["make-coverage"], mend)):
                works = partial(run, weakly, *words, path), partial(peer, valid)
                ours, theirs = np.min([[seconds(work) for work in works] for _ in range(TURNS)], axis=0)
                row += f" {1e9 * ours / vertices:.0f} ns | {theirs / ours:.1f} |"
        print(row)


if __name__ == "__main__":
    main(*sys.argv[1:])
