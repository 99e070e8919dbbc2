//! The other libraries, each behind a cargo feature. Converting the data is never timed.

#[cfg(feature = "cgal")]
mod cgal;
#[cfg(feature = "geos")]
mod geos;

use geo_types::MultiPolygon;

/// One pass over some data, which returns a count so that it cannot be optimized away.
pub type Job<'a> = Box<dyn FnMut() -> usize + 'a>;

/// A peer's way to do some work.
pub struct Peer<T: 'static> {
    pub name: &'static str,
    pub prepare: fn(&[T]) -> Job<'_>,
}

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

pub const VERSIONS: &[fn() -> String] = &[
    #[cfg(feature = "geos")]
    geos::version,
    #[cfg(feature = "cgal")]
    cgal::version,
];
