//! CGAL.

#![expect(unsafe_code, reason = "CGAL is C++")]

use super::Job;

unsafe extern "C" {
    fn cgal_is_simple(ring: *const [f64; 2], count: usize) -> bool;
    safe fn cgal_major_minor() -> i32;
}

pub fn is_simple(rings: &[Vec<[f64; 2]>]) -> Job<'_> {
    // SAFETY: the bridge reads `count` points of two doubles each, and keeps no pointer.
    Box::new(|| {
        rings.iter().filter(|ring| unsafe { cgal_is_simple(ring.as_ptr(), ring.len()) }).count()
    })
}

pub fn version() -> String {
    format!("CGAL {}.{}", cgal_major_minor() / 100, cgal_major_minor() % 100)
}
