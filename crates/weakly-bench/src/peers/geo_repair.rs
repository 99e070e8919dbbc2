//! geo-repair, with its default method, which tries its fastest way first.

use geo_repair::MakeValid;
use geo_types::{Geometry, MultiPolygon};

use super::Mender;
use crate::data::is_valid;

pub const MENDER: Mender = Mender {
    name: "geo-repair",
    prepare: |features| Box::new(|| features.iter().map(mend).map(std::hint::black_box).count()),
    mends: |feature| match mend(feature) {
        Geometry::Polygon(polygon) => is_valid(&polygon.into()),
        Geometry::MultiPolygon(polygons) => is_valid(&polygons),
        Geometry::GeometryCollection(members) => members.is_empty(),
        _ => false,
    },
};

/// A multipolygon of one polygon would be checked once more than the polygon.
fn mend(feature: &MultiPolygon) -> Geometry {
    if let [polygon] = &feature.0[..] { polygon.make_valid() } else { feature.make_valid() }
}
