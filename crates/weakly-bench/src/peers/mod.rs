//! The other libraries, each behind a cargo feature. Converting the data is never timed.

#[cfg(feature = "cgal")]
mod cgal;
#[cfg(feature = "cgal")]
mod cgal_repair;
#[cfg(feature = "geo-repair")]
mod geo_repair;
#[cfg(feature = "geos")]
mod geos;
#[cfg(feature = "geo")]
mod overlay;

use geo_types::MultiPolygon;

/// One pass over some data, which returns a count so that it cannot be optimized away.
pub type Job<'a> = Box<dyn FnMut() -> usize + 'a>;

/// A peer's way to do some work.
pub struct Peer<T: 'static> {
    pub name: &'static str,
    pub prepare: fn(&[T]) -> Job<'_>,
}

/// A way to make features valid.
pub struct Mender {
    pub name: &'static str,
    pub prepare: fn(&[MultiPolygon]) -> Job<'_>,
    /// Whether it gives valid polygons, and nothing else.
    pub mends: fn(&MultiPolygon) -> bool,
}

pub const MENDERS: &[Mender] = &[
    #[cfg(feature = "geos")]
    geos::mender::<true>("GEOS structure"),
    #[cfg(feature = "geos")]
    geos::mender::<false>("GEOS linework"),
    #[cfg(feature = "geo")]
    overlay::GEO,
    #[cfg(feature = "geo")]
    overlay::I_OVERLAY,
    #[cfg(feature = "geo-repair")]
    geo_repair::MENDER,
    #[cfg(cgal_repair)]
    cgal_repair::MENDER,
];

/// It gets the size of a grid, which it need not use.
type CrowdMender = fn(&[MultiPolygon], f64) -> Job<'_>;

pub const CROWD_MENDERS: &[(&str, CrowdMender)] = &[
    #[cfg(feature = "geos")]
    ("GEOS make_valid", |features, _| geos::make_valid(features, true)),
    #[cfg(feature = "geos")]
    ("GEOS set_precision", geos::set_precision),
];

pub const VALIDATORS: &[Peer<MultiPolygon>] = &[
    #[cfg(feature = "geos")]
    Peer { name: "GEOS isValid", prepare: geos::is_valid },
];

/// These take quadratic time.
pub const SMALL_VALIDATORS: &[Peer<MultiPolygon>] = &[
    #[cfg(feature = "geo")]
    Peer {
        name: "geo Validation",
        prepare: |features| {
            Box::new(|| {
                features.iter().filter(|&feature| geo::Validation::is_valid(feature)).count()
            })
        },
    },
];

pub const RING_TESTS: &[Peer<Vec<[f64; 2]>>] = &[
    #[cfg(feature = "cgal")]
    Peer { name: "CGAL is_simple_2", prepare: cgal::is_simple },
];

pub const REPAIRS: &[Peer<MultiPolygon>] = &[
    #[cfg(feature = "geos")]
    Peer {
        name: "GEOS makeValid, structure",
        prepare: |features| geos::make_valid(features, true),
    },
    #[cfg(feature = "geos")]
    Peer {
        name: "GEOS makeValid, linework",
        prepare: |features| geos::make_valid(features, false),
    },
];

pub const WKT_VALIDATORS: &[Peer<String>] = &[
    #[cfg(feature = "geos")]
    Peer { name: "GEOS parse, isValid", prepare: geos::parse_and_validate },
];

pub const WKT_MENDERS: &[Peer<String>] = &[
    #[cfg(feature = "geos")]
    Peer { name: "GEOS parse, makeValid, print", prepare: geos::parse_mend_and_print },
];

pub const VERSIONS: &[fn() -> String] = &[
    #[cfg(feature = "geos")]
    geos::version,
    #[cfg(feature = "cgal")]
    cgal::version,
];
