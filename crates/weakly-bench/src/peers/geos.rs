//! GEOS.

use geo_types::MultiPolygon;
use geos::{Geom, Geometry, MakeValidMethod, MakeValidParams};

use super::Job;
use crate::data;

fn convert(features: &[MultiPolygon]) -> Vec<Geometry> {
    features
        .iter()
        .filter_map(|feature| Geometry::new_from_wkt(&data::to_wkt(feature)).ok())
        .collect()
}

fn holds(geometry: &Geometry) -> bool {
    geometry.is_valid().unwrap_or(false)
}

pub fn is_valid(features: &[MultiPolygon]) -> Job<'_> {
    let geometries = convert(features);
    Box::new(move || geometries.iter().filter(|geometry| holds(geometry)).count())
}

pub fn make_valid(features: &[MultiPolygon], by_structure: bool) -> Job<'_> {
    let method = if by_structure { MakeValidMethod::Structure } else { MakeValidMethod::Linework };
    let options = MakeValidParams::builder().method(method).build().expect("GEOS has both methods");
    let geometries = convert(features);
    Box::new(move || {
        geometries
            .iter()
            .filter(|geometry| geometry.make_valid_with_params(&options).is_ok())
            .count()
    })
}

pub fn parse_and_validate(lines: &[String]) -> Job<'_> {
    Box::new(|| {
        lines
            .iter()
            .filter(|line| Geometry::new_from_wkt(line).is_ok_and(|geometry| holds(&geometry)))
            .count()
    })
}

pub fn version() -> String {
    format!("GEOS {}", geos::version().unwrap_or_default())
}
