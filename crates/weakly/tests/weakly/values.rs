//! Judging and mending geo-types values.

use weakly::core::Verdict;
use weakly::geo_types::{self, wkt};
use weakly::io::{Geometry, Path};
use weakly::{Options, Repair};

#[test]
fn a_geo_types_value_is_judged_mended_and_given_back() {
    let (bow_tie, options) =
        (Geometry::from(wkt!(POLYGON((0. 0.,4. 4.,4. 0.,0. 4.,0. 0.)))), Options::default());
    let finding = weakly::judge(&bow_tie.clone().into(), &options).unwrap();
    assert_eq!(finding.verdict(), Some(Verdict::NotWeaklySimple));

    let mended = weakly::mend(&bow_tie, Repair::default(), &options).unwrap().unwrap();
    let lobes = geo_types::MultiPolygon::try_from(mended.geometry.to_geo_types()).unwrap();
    assert_eq!((lobes.0.len(), mended.changes.crossings), (2, 1));
    assert_eq!(weakly::mend(&lobes.into(), Repair::default(), &options), Ok(None));
}

#[test]
fn every_type_comes_back_as_it_went() {
    let all = wkt!(GEOMETRYCOLLECTION(
        POINT(1. 2.),
        MULTIPOINT(1. 2.,3. 4.),
        LINESTRING(0. 0.,1. 1.),
        MULTILINESTRING((0. 0.,1. 1.),(2. 2.,3. 3.)),
        POLYGON((0. 0.,9. 0.,0. 9.,0. 0.),(1. 1.,1. 2.,2. 1.,1. 1.)),
        POLYGON EMPTY,
        MULTIPOLYGON(((0. 0.,9. 0.,0. 9.,0. 0.)))
    ));
    let geometry = Geometry::from(all.clone());
    assert!(weakly::is_valid(&geometry).unwrap());
    assert_eq!(geometry.to_geo_types(), geo_types::Geometry::GeometryCollection(all));
}

#[test]
fn types_that_one_side_lacks_become_their_nearest() {
    let rectangle = geo_types::Rect::new((0.0, 0.0), (2.0, 1.0));
    assert_eq!(Geometry::from(rectangle).to_geo_types(), rectangle.to_polygon().into());
    let nothing = geo_types::MultiPoint::<f64>(Vec::new());
    assert_eq!(Geometry::Point(Path::default()).to_geo_types(), nothing.into());
}

#[test]
fn a_coordinate_that_is_not_finite_is_an_error() {
    let ring = vec![(0.0, 0.0), (f64::NAN, 0.0), (0.0, 1.0)];
    let polygon = geo_types::Polygon::new(ring.into(), Vec::new());
    let outcome = weakly::mend(&polygon.into(), Repair::default(), &Options::default());
    assert_eq!(outcome, Err(weakly::geo::Error::NotFinite { curve: 0, vertex: 1 }));
}
