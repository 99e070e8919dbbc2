"""Masks, as pycocotools draws them before and after."""

import json
import random

import numpy as np
import pytest
import shapely
from pycocotools.coco import COCO

pytestmark = pytest.mark.filterwarnings("ignore:__array__:DeprecationWarning")

SIDE = 100


def write(path, segmentations):
    notes = [{"id": n, "image_id": 1, "category_id": 1, "segmentation": it} for n, it in enumerate(segmentations)]
    images = [{"id": 1, "width": SIDE, "height": SIDE}]
    path.write_text(json.dumps({"images": images, "annotations": notes, "categories": [{"id": 1}]}))
    return path


def masks(path):
    coco = COCO(path)
    return np.array([coco.annToMask(note) for note in coco.anns.values()])


def test_an_inner_loop_stays_open_and_overlapping_parts_stay_united(tmp_path, mended):
    looped = [10, 10, 90, 10, 90, 90, 10, 90, 10, 10, 30, 30, 70, 30, 70, 70, 30, 70, 30, 30]
    overlapping = [[10, 10, 50, 10, 50, 50, 10, 50], [30, 30, 70, 30, 70, 70, 30, 70]]
    path = write(tmp_path / "a.json", [[looped], overlapping])
    before = masks(path)
    assert before.sum(axis=(1, 2)).tolist() == [4800, 2800]
    assert (masks(mended(path)) == before).all()


def test_random_tangles_change_only_in_pixels_on_an_edge(tmp_path, mended):
    rng = random.Random(1)
    segmentations = [
        [[rng.randrange(10 * SIDE) / 10 for _ in range(2 * rng.randrange(4, 12))] for _ in range(rng.randrange(1, 4))]
        for _ in range(100)
    ]
    path = write(tmp_path / "a.json", segmentations)
    before = masks(path)
    changed = masks(mended(path)) != before
    assert changed.sum() < 0.01 * before.sum()
    for parts, pixels in zip(segmentations, changed, strict=True):
        edges = shapely.MultiLineString([np.reshape(part + part[:2], (-1, 2)) for part in parts])
        assert (shapely.distance(edges, shapely.points(np.argwhere(pixels)[:, ::-1] + 0.5)) < 0.5).all()


def test_an_annotation_without_area_can_still_be_drawn(tmp_path, weakly):
    path = write(tmp_path / "a.json", [[[1, 1, 5, 5, 9, 9]], [[0, 0, 40, 40, 40, 0, 0, 40]]])
    before = masks(path).sum(axis=(1, 2))
    assert "now empty" in weakly("make-valid", path, "-o", path).stderr
    weakly("check", "--require", "valid", path)
    assert masks(path).sum(axis=(1, 2)).tolist() == before.tolist()
