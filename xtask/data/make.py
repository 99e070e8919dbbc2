"""Writes the benchmarks' sets and their credits. `cargo xtask data` installs the packages and starts it.

python make.py NODE_MODULES OUT
"""

import json
import sys
from pathlib import Path
from random import Random

from cells import wavy_cells, with_misfits
from crossing import pair, rotate, round_off, scribble, slip, spoiled, thin
from features import Feature, is_valid, to_wkt
from maps import clipped_tiles, from_topojson
from tools import image_contours, keyholes

HERE = Path(__file__).parent


def make_sets(packages: Path) -> dict[str, list[Feature]]:
    def atlas(file: str, name: str) -> list[Feature]:
        return from_topojson(json.loads((packages / file).read_bytes()), name)

    sets = {
        "us-counties": atlas("us-atlas/counties-10m.json", "counties"),
        "countries": atlas("world-atlas/countries-10m.json", "countries"),
        "clipped-tiles": clipped_tiles(atlas("world-atlas/countries-50m.json", "countries")),
        "image-contours": image_contours(),
        "keyholes": keyholes(Random(1)),
    }
    tiles = list(filter(is_valid, sets["clipped-tiles"]))
    regions = sets["us-counties"] + sets["countries"]
    scribbles = Random(5)
    return sets | {
        "crossing-spoiled": [
            feature
            for seed, spoil in enumerate((thin, round_off, rotate))
            for features in sets.values()
            for feature in spoiled(features, range(12, 1500), spoil, 50, Random(seed))
        ],
        "crossing-outlines": spoiled(tiles, range(20, 200), slip, 86, Random(3)),
        "crossing-pairs": spoiled(regions, range(24, 400), pair, 284, Random(4)),
        "crossing-random": [scribble(scribbles) for _ in range(255)],
        "layers/us-counties": sets["us-counties"],
        "layers/cells": with_misfits(wavy_cells(3000, Random(6))),
    }


def credits_text(packages: Path) -> str:
    text = (HERE / "CREDITS.md").read_text()
    for name in ("us-atlas", "world-atlas"):
        version = json.loads((packages / name / "package.json").read_bytes())["version"]
        text += f"\n## {name} {version}\n\n{(packages / name / 'LICENSE').read_text()}"
    return text + f"\n## Python packages\n\n```\n{(HERE / 'requirements.txt').read_text()}```\n"


def main(packages: Path, out: Path) -> None:
    (out / "layers").mkdir(parents=True, exist_ok=True)
    (out / "CREDITS.md").write_text(credits_text(packages))
    for name, features in make_sets(packages).items():
        path = out / f"{name}.wkt"
        path.write_text("".join(to_wkt(feature) + "\n" for feature in features), newline="\n")
        print(f"{path}: {len(features):,} features")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
