import numpy as np
import pytest
import shapely


@pytest.fixture
def rings():
    """A square, a spike and a bow-tie."""
    return [
        [(0, 0), (4, 0), (4, 4), (0, 4)],
        [(0, 0), (4, 0), (4, 4), (7, 7), (4, 4), (0, 4)],
        [(0, 0), (4, 4), (4, 0), (0, 4)],
    ]


@pytest.fixture
def shapes(rings):
    return np.array([*map(shapely.Polygon, rings), None])


@pytest.fixture
def verdicts():
    return ["simple", "weakly-simple", "not-weakly-simple", "empty"]


@pytest.fixture
def tangles():
    """Seeded polygons with holes and multipolygons on a small grid, so that they touch and cross in every way."""
    rng = np.random.default_rng(1)

    def polygon():
        def ring(size):
            return rng.integers(0, size, (rng.integers(3, 6), 2)) + rng.integers(0, 13 - size, 2)

        return shapely.Polygon(ring(12), [ring(3) for _ in range(rng.integers(0, 3))])

    return np.array(
        [polygon() if rng.random() < 0.6 else shapely.MultiPolygon([polygon(), polygon()]) for _ in range(3000)]
    )
