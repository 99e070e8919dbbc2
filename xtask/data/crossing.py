"""Sets of invalid features, most of which cross, made by spoiling others."""

import math
from collections.abc import Callable
from itertools import islice
from random import Random

from features import Feature, extent, is_valid, moved, points

Spoil = Callable[[Feature, Random], Feature]


def spoiled(features: list[Feature], sizes: range, spoil: Spoil, count: int, random: Random) -> list[Feature]:
    """Up to `count` invalid results, from features with so many vertices. None is used twice."""
    fitting = [feature for feature in features if len(points(feature)) in sizes]
    random.shuffle(fitting)
    results = (spoil(feature, random) for feature in fitting)
    return list(islice((result for result in results if not is_valid(result)), count))


def thin(feature: Feature, random: Random) -> Feature:
    step = random.randint(2, 5)
    return [[ring[::step] if len(ring) > 2 * step else ring for ring in rings] for rings in feature]


def round_off(feature: Feature, random: Random) -> Feature:
    """To a power of ten, of which the feature then spans some tens or hundreds."""
    places = math.ceil(math.log10(random.uniform(10, 100) / extent(feature)))
    return moved(feature, lambda x, y: (round(x, places), round(y, places)))


def turned(feature: Feature, angle: float) -> Feature:
    (x0, y0), sin, cos = feature[0][0][0], math.sin(angle), math.cos(angle)
    return moved(feature, lambda x, y: (x0 + cos * (x - x0) - sin * (y - y0), y0 + sin * (x - x0) + cos * (y - y0)))


def rotate(feature: Feature, random: Random) -> Feature:
    """Rounding then turns contacts into crossings and near misses."""
    return turned(feature, random.uniform(0, math.tau))


def slip(feature: Feature, random: Random) -> Feature:
    """The first shell with a slip of the mouse, as in an outline on a photograph."""
    ring = list(feature[0][0])
    at = random.randrange(1, len(ring) - 1)
    match random.choice(("overshoot", "swap", "step back")):
        case "overshoot":
            ring += [(x + random.randint(-4, 4), y + random.randint(-4, 4)) for x, y in ring[: random.randint(2, 4)]]
        case "swap":
            ring[at], ring[at + 1] = ring[at + 1], ring[at]
        case _:
            ring[at + 1 : at + 1] = ring[at - 1 : at + 1]
    return [[ring]]


def pair(feature: Feature, random: Random) -> Feature:
    """With a copy, like the operands of an overlay: shifted well away, or turned so little that edges nearly coincide."""
    if random.random() < 0.5:
        return feature + turned(feature, 10 ** random.uniform(-12, -3))
    right, up = (extent(feature) * random.uniform(-0.3, 0.3) for _ in range(2))
    return feature + moved(feature, lambda x, y: (x + right, y + up))


def scribble(random: Random) -> Feature:
    """One ring through random pixels."""
    count = round(5 * 20 ** random.random())
    return [[[(random.randrange(800), random.randrange(600)) for _ in range(count)]]]
