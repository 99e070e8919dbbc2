//! Perturb, with Z and M carried along.

use geo_types::Coord;
use weakly_geo::{Checker, Error};
use weakly_io::{Geometry, Path};

use super::{Changes, Mended};
use crate::curves;

pub(super) fn perturb(
    checker: Checker,
    geometry: &Geometry,
    open: bool,
    epsilon: Option<f64>,
) -> Result<Option<Mended>, Error> {
    let perturbation = checker.perturb(&curves::of(geometry, open), epsilon)?;
    if !perturbation.is_changed() {
        return Ok(None);
    }
    let (mut moved, epsilon) = (geometry.clone(), perturbation.epsilon());
    for (((_, path), line), sources) in
        moved.curves_mut().zip(perturbation.curves()).zip(perturbation.sources())
    {
        let [z, m] = [path.z(), path.m()].map(|values| {
            let carry =
                |(&point, &source)| Some(value_at(point, source, path.coords(), values?, epsilon));
            line.0.iter().zip(sources).map(carry).collect()
        });
        *path = Path::new(line.0.clone()).with_z(z).with_m(m);
    }
    let changes = Changes { epsilon: Some(epsilon), ..Changes::default() };
    Ok(Some(Mended { geometry: without_triangles(moved), changes }))
}

/// A vertex beside an old one takes its value. One made along an edge takes the value there.
fn value_at(point: Coord, source: usize, old: &[Coord], values: &[f64], epsilon: f64) -> f64 {
    let [from, to] = [source, source + 1].map(|vertex| vertex % old.len());
    let distance = |other: Coord| libm::hypot(other.x - old[from].x, other.y - old[from].y);
    match distance(point) <= epsilon {
        true => values[from],
        false => {
            values[from]
                + (values[to] - values[from]) * (distance(point) / distance(old[to])).min(1.0)
        }
    }
}

/// A triangle that has gained vertices must be written as a polygon.
fn without_triangles(geometry: Geometry) -> Geometry {
    match geometry {
        Geometry::Triangle(ring) if ring.coords().len() > 4 => Geometry::Polygon(vec![ring]),
        Geometry::Collection(members) => {
            Geometry::Collection(members.into_iter().map(without_triangles).collect())
        }
        other => other,
    }
}
