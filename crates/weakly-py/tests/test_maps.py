"""The antimeridian, direction and one type."""

import warnings

import geopandas
import pyarrow
import pytest
import shapely

import weakly

FOOTPRINT = shapely.Polygon([(170, 0), (-170, 5), (-175, 20), (175, 10), (172, 5)])
STRIP = [(179, 0), (179, 1), (-179, 1), (-179, 0)]


def warnings_of(shapes, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        weakly.make_valid(shapes, **options)
    assert all(warning.category is weakly.Warning and warning.filename == __file__ for warning in caught)
    return [str(warning.message) for warning in caught]


def test_the_two_readings():
    strip = shapely.Polygon(STRIP)
    assert [weakly.make_valid(strip, **{name: True}).area for name in ("antimeridian", "wide")] == [2, 358]
    with pytest.raises(ValueError, match="antimeridian"):
        weakly.make_valid(strip, antimeridian=True, wide=True)


def test_direction_and_type():
    new = weakly.make_valid(shapely.box(0, 0, 1, 1), orient="cw", multi=True)
    assert not new.geoms[0].exterior.is_ccw
    assert weakly.make_valid([(0, 0), (4, 0), (0, 4)], orient="cw") == [[(0, 0), (0, 4), (4, 0)]]


def test_a_cut_ring_runs_as_it_did_on_the_globe():
    assert [shapely.LinearRing(ring).is_ccw for ring in weakly.make_valid(STRIP, antimeridian=True)] == [False, False]


def test_one_warning_names_both_readings_and_what_vanished():
    [message] = warnings_of([shapely.box(0, 0, 9, 9), FOOTPRINT, FOOTPRINT, shapely.box(0, 0, 0.1, 0.1)], grid=1)
    assert all(words in message for words in ("shape 1, and 1 more", "antimeridian", "wide", "shape 3: no area"))
    assert warnings_of(FOOTPRINT, antimeridian=True) == []


@pytest.mark.parametrize(
    "shapes",
    [
        geopandas.GeoSeries([FOOTPRINT], crs=3857),
        geopandas.GeoSeries([FOOTPRINT], crs=3857).to_arrow(),
        f"SRID=3857;{FOOTPRINT.wkt}",
        shapely.to_wkb(shapely.set_srid(FOOTPRINT, 3857), include_srid=True),
    ],
)
def test_projected_shapes_are_not_on_the_globe(shapes):
    assert warnings_of(shapes) == []
    with pytest.raises(weakly.Error, match="projected"):
        weakly.make_valid(shapes, antimeridian=True)


def test_notes_come_for_every_kind_of_input():
    holed = shapely.Polygon([(0, 0), (0, 9), (9, 0)], [[(1, 1), (1, 2), (2, 1)]])
    shapes = [shapely.Polygon(STRIP), holed, shapely.box(0, 0, 1, 1), None]
    for given in (shapes, geopandas.GeoSeries(shapes), pyarrow.array(shapely.to_wkb(shapes))):
        fixes = [[note.fix for note in notes] for notes in weakly.lint(given)]
        assert fixes == [[{"antimeridian": True}], [{"orient": "cw"}], [], []]
    assert weakly.lint(geopandas.GeoSeries(shapes, crs=3857))[0] == []
    assert [note.kind for note in weakly.lint(STRIP)] == ["antimeridian"]
    with pytest.raises(weakly.Error, match="not finite"):
        weakly.lint([(0, 0), (1, float("nan")), (2, 0)])
