//! Tests of the public interface. They share one binary, and these conversions.

mod contract;
mod evidence;
mod keyholes;
mod make_valid;
mod paper;
mod perturb;
mod split;
mod verdicts;

use weakly_geo::Curve;
use weakly_testkit::plane;

fn borrow(curves: &[plane::Curve]) -> Vec<Curve<'_, plane::Point>> {
    curves.iter().map(|curve| Curve::new(&curve.points, curve.closed)).collect()
}
