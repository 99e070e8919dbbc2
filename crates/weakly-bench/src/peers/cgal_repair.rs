//! CGAL's `Polygon_repair`.

#![expect(unsafe_code, reason = "CGAL is C++")]
#![cfg_attr(not(cgal_repair), expect(dead_code, reason = "it is still linted with an older CGAL"))]

use std::ffi::c_void;

use geo_types::{LineString, MultiPolygon, Polygon};

use super::{Job, Mender};
use crate::data::{corners, is_valid};

type Visit = unsafe extern "C" fn(&mut Vec<Polygon>, *const [f64; 2], usize, bool);

#[expect(improper_ctypes, reason = "the bridge only hands the vector back")]
unsafe extern "C" {
    safe fn cgal_shape_new() -> *mut c_void;
    fn cgal_shape_free(shape: *mut c_void);
    fn cgal_shape_add(shape: *mut c_void, ring: *const [f64; 2], count: usize, is_hole: bool);
    fn cgal_repair(shape: *const c_void, visit: Visit, polygons: &mut Vec<Polygon>);
}

pub const MENDER: Mender = Mender {
    name: "CGAL Polygon_repair",
    prepare,
    mends: |feature| is_valid(&Shape::new(feature).repair(keep)),
};

fn prepare(features: &[MultiPolygon]) -> Job<'_> {
    let shapes: Vec<_> = features.iter().map(Shape::new).collect();
    Box::new(move || shapes.iter().map(|shape| shape.repair(ignore).0.len()).sum())
}

/// Owns a `Multipolygon_with_holes_2`.
struct Shape(*mut c_void);

impl Shape {
    fn new(feature: &MultiPolygon) -> Self {
        let shape = Self(cgal_shape_new());
        for polygon in feature {
            let holes = polygon.interiors().iter().map(|hole| (hole, true));
            for (ring, is_hole) in [(polygon.exterior(), false)].into_iter().chain(holes) {
                let points = corners(ring);
                // SAFETY: the bridge copies the points, and a shell comes before its holes.
                unsafe { cgal_shape_add(shape.0, points.as_ptr(), points.len(), is_hole) };
            }
        }
        shape
    }

    fn repair(&self, visit: Visit) -> MultiPolygon {
        let mut polygons = Vec::new();
        // SAFETY: the shape is alive, and the bridge keeps no pointer.
        unsafe { cgal_repair(self.0, visit, &mut polygons) };
        MultiPolygon(polygons)
    }
}

impl Drop for Shape {
    fn drop(&mut self) {
        // SAFETY: it came from `cgal_shape_new`, and has no other owner.
        unsafe { cgal_shape_free(self.0) };
    }
}

extern "C" fn ignore(_: &mut Vec<Polygon>, _: *const [f64; 2], _: usize, _: bool) {}

unsafe extern "C" fn keep(
    polygons: &mut Vec<Polygon>,
    points: *const [f64; 2],
    count: usize,
    is_hole: bool,
) {
    // SAFETY: the bridge passes `count` points.
    let ring: LineString = (0..count).map(|index| unsafe { *points.add(index) }).collect();
    match polygons.last_mut() {
        Some(polygon) if is_hole => polygon.interiors_push(ring),
        _ => polygons.push(Polygon::new(ring, Vec::new())),
    }
}
