//! Notices when make-valid, which takes each feature alone, moves a vertex that a neighbour has too.
//!
//! Vertices are remembered by their hashes in a table of fixed size, where a later one may displace an earlier.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use weakly_io::{CurveKind, Feature, Geometry};

use crate::{Mended, Repair};

const SLOT_BITS: u32 = 18;
/// A grid moves vertices all over a file, so this many show whether any is shared. Snapping may move just one.
const VERTICES_ON_A_GRID: usize = 1 << 20;

const TORN: &str = "vertices that neighbours share were moved for each feature alone, which may part their borders; \
    `weakly make-coverage` would keep them together";
const MAY_BE_TORN: &str = "crowded edges were snapped for each feature alone; if features share borders, \
    `weakly make-coverage` would keep them together";

/// A vertex of a feature.
#[derive(Clone, Copy, Debug, Default)]
struct Seen {
    hash: u64,
    feature: u32,
    has_moved: bool,
}

/// What a batch of features adds.
#[derive(Debug, Default)]
pub(super) struct Sightings {
    vertices: Vec<Seen>,
    has_crowd: bool,
}

#[derive(Debug)]
pub(super) struct Watch {
    is_on: bool,
    snaps: bool,
    /// Whether vertices are still of interest. Without a grid or snapping they never are, so the usual run pays nothing.
    wants_vertices: AtomicBool,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    slots: Vec<Seen>,
    vertices: usize,
    is_torn: bool,
    has_crowd: bool,
}

impl Watch {
    /// `None` is a repair that tears nothing.
    pub fn new(repair: Option<Repair>) -> Self {
        let options = repair.and_then(|repair| match repair {
            Repair::MakeValid(options) => Some(options),
            _ => None,
        });
        let snaps = options.and_then(|it| it.snap()).is_some_and(|distance| distance > 0.0);
        let moves = snaps || options.is_some_and(|it| it.grid().is_some());
        Self {
            is_on: options.is_some(),
            snaps,
            wants_vertices: moves.into(),
            state: Mutex::default(),
        }
    }

    /// On any thread.
    pub fn look(&self, feature: &Feature, mended: Option<&Mended>, sightings: &mut Sightings) {
        sightings.has_crowd |= self.is_on && mended.is_some_and(|it| it.changes.snapped.is_some());
        let Some(old) = feature.geometry().filter(|_| self.wants_vertices.load(Relaxed)) else {
            return;
        };
        let mut layer = DefaultHasher::new();
        feature.layer().hash(&mut layer);
        let kept = mended.map(|mended| {
            let mut kept: Vec<_> = hashes(&mended.geometry, layer.finish()).collect();
            kept.sort_unstable();
            kept
        });
        sightings.vertices.extend(hashes(old, layer.finish()).take(VERTICES_ON_A_GRID).map(
            |hash| Seen {
                hash,
                feature: feature.index() as u32,
                has_moved: kept.as_ref().is_some_and(|kept| kept.binary_search(&hash).is_err()),
            },
        ));
    }

    /// In the file's order, so that the outcome does not depend on the threads.
    pub fn add(&self, sightings: &Sightings) {
        let state = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.has_crowd |= sightings.has_crowd;
        if !self.wants_vertices.load(Relaxed) {
            return;
        }
        state.slots.resize(1 << SLOT_BITS, Seen::default());
        for &seen in &sightings.vertices {
            let earlier =
                std::mem::replace(&mut state.slots[(seen.hash >> (64 - SLOT_BITS)) as usize], seen);
            state.is_torn |= earlier.hash == seen.hash
                && earlier.feature != seen.feature
                && (earlier.has_moved || seen.has_moved);
        }
        state.vertices += sightings.vertices.len();
        let has_enough = !self.snaps && state.vertices >= VERTICES_ON_A_GRID;
        self.wants_vertices.store(!(state.is_torn || has_enough), Relaxed);
    }

    /// What to say at the end of a file of so many features.
    pub fn note(&self, features: usize) -> Option<&'static str> {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.is_torn.then_some(TORN).or((state.has_crowd && features > 1).then_some(MAY_BE_TORN))
    }
}

/// One for each vertex of the rings. None is 0, which marks an empty slot.
fn hashes(geometry: &Geometry, seed: u64) -> impl Iterator<Item = u64> {
    let mix = |hash: u64, value: f64| {
        let product = u128::from(hash ^ (value + 0.0).to_bits()) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    };
    let rings = geometry.curves().filter(|(kind, _)| *kind != CurveKind::Line);
    rings
        .flat_map(|(_, ring)| ring.coords())
        .map(move |at| mix(mix(mix(seed, at.x), at.y), 0.0) | 1)
}
