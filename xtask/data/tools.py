"""Sets that other programs make: contours by OpenCV, and keyholes by gdstk."""

from importlib.metadata import distribution
from itertools import product
from random import Random
from string import ascii_uppercase, digits

import cv2
import gdstk
from features import Feature

PICTURES = ("coins", "page", "text", "grass")
PLATES = 60


def image_contours() -> list[Feature]:
    features: list[Feature] = []
    for name in PICTURES:
        path = distribution("scikit-image").locate_file(f"skimage/data/{name}.png")
        _, mask = cv2.threshold(cv2.imread(str(path), cv2.IMREAD_GRAYSCALE), 0, 1, cv2.THRESH_OTSU)
        contours, _ = cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
        features += [[[[(x, y) for x, y in contour[:, 0].tolist()]]] for contour in contours if len(contour) > 2]
    return features


def keyholes(random: Random) -> list[Feature]:
    """Plates with vias, lettering or round holes cut out, in nanometres. GDSII has no holes, so gdstk slits them."""

    def vias() -> list[gdstk.Polygon]:
        places = product(range(4, 116, 6), range(4, 46, 6))
        return [gdstk.rectangle((x, y), (x + 2, y + 2)) for x, y in places if random.random() < 0.5]

    def lettering() -> list[gdstk.Polygon]:
        lines = ("".join(random.choices(ascii_uppercase + digits, k=14)) for _ in range(2))
        return list(gdstk.text("\n".join(lines), 14, (4, 26)))

    def pads() -> list[gdstk.Polygon]:
        places = [(random.uniform(8, 112), random.uniform(8, 42)) for _ in range(12)]
        return [gdstk.regular_polygon(place, random.uniform(1, 2.5), random.randint(5, 16)) for place in places]

    features: list[Feature] = []
    for number in range(PLATES):
        holes = (vias, lettering, pads)[number % 3]()
        for polygon in gdstk.boolean(gdstk.rectangle((0, 0), (120, 50)), holes, "not"):
            features.append([[[(round(1000 * x), round(1000 * (y + 60 * number))) for x, y in polygon.points]]])
    return features
