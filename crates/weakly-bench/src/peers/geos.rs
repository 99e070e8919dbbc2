//! GEOS.

use geo_types::MultiPolygon;
use geos::{Geom, Geometry, GeometryTypes, MakeValidMethod, MakeValidParams, Precision, WKTWriter};

use super::{Job, Mender};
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

fn options(by_structure: bool) -> MakeValidParams {
    let method = if by_structure { MakeValidMethod::Structure } else { MakeValidMethod::Linework };
    MakeValidParams::builder().method(method).build().expect("GEOS has both methods")
}

pub const fn mender<const BY_STRUCTURE: bool>(name: &'static str) -> Mender {
    Mender {
        name,
        prepare: |features| make_valid(features, BY_STRUCTURE),
        mends: |feature| {
            Geometry::new_from_wkt(&data::to_wkt(feature))
                .and_then(|it| it.make_valid_with_params(&options(BY_STRUCTURE)))
                .is_ok_and(|it| is_polygons(&it) && holds(&it))
        },
    }
}

fn is_polygons(geometry: &Geometry) -> bool {
    use GeometryTypes::{MultiPolygon, Polygon};
    geometry.is_empty().unwrap_or(false)
        || matches!(geometry.geometry_type(), Ok(Polygon | MultiPolygon))
}

pub fn make_valid(features: &[MultiPolygon], by_structure: bool) -> Job<'_> {
    let options = options(by_structure);
    let geometries = convert(features);
    Box::new(move || {
        geometries
            .iter()
            .filter(|geometry| geometry.make_valid_with_params(&options).is_ok())
            .count()
    })
}

pub fn set_precision(features: &[MultiPolygon], size: f64) -> Job<'_> {
    let geometries = convert(features);
    let succeeds =
        move |geometry: &&Geometry| geometry.set_precision(size, Precision::ValidOutput).is_ok();
    Box::new(move || geometries.iter().filter(succeeds).count())
}

pub fn parse_and_validate(lines: &[String]) -> Job<'_> {
    Box::new(|| {
        lines
            .iter()
            .filter(|line| Geometry::new_from_wkt(line).is_ok_and(|geometry| holds(&geometry)))
            .count()
    })
}

pub fn parse_mend_and_print(lines: &[String]) -> Job<'_> {
    let options = options(true);
    let mut writer = WKTWriter::new().expect("GEOS has a writer");
    writer.set_trim(true);
    let mut mend = move |line: &str| {
        writer.write(&Geometry::new_from_wkt(line)?.make_valid_with_params(&options)?)
    };
    Box::new(move || lines.iter().filter(|line| mend(line).is_ok()).count())
}

pub fn version() -> String {
    format!("GEOS {}", geos::version().unwrap_or_default())
}
