//! Notices when make-valid, which takes each feature alone, moves a vertex that a neighbour has too.
//!
//! Vertices are remembered by their hashes in a table of fixed size, where a later one may displace an earlier.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use weakly_io::{CurveKind, Feature, Geometry};

use super::Member;
use crate::{Mended, Repair, curves};

const MOST_SLOTS: usize = 1 << 18;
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
pub struct Sightings {
    vertices: Vec<Seen>,
    has_crowd: bool,
}

#[derive(Debug)]
pub struct Watch {
    slots: usize,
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
    /// `None` is a repair that tears nothing. The table is made for about so many `vertices`.
    pub fn new(repair: Option<Repair>, vertices: usize) -> Self {
        let options = repair.and_then(|repair| match repair {
            Repair::MakeValid(options) => Some(options),
            _ => None,
        });
        let snaps = options.and_then(|it| it.snap()).is_some_and(|distance| distance > 0.0);
        let moves = snaps || options.is_some_and(|it| it.grid().is_some());
        Self {
            slots: vertices.saturating_mul(16).clamp(1, MOST_SLOTS),
            is_on: options.is_some(),
            snaps,
            wants_vertices: moves.into(),
            state: Mutex::default(),
        }
    }

    /// On any thread. `index` is the feature's.
    pub fn look(
        &self,
        member: Member,
        index: usize,
        mended: Option<&Mended>,
        sightings: &mut Sightings,
    ) {
        sightings.has_crowd |= self.is_on && mended.is_some_and(|it| it.changes.snapped.is_some());
        let Some(old) = member.geometry.filter(|_| self.wants_vertices.load(Relaxed)) else {
            return;
        };
        let layer = member.feature.and_then(Feature::layer).unwrap_or_default();
        let seed = layer.bytes().map(u64::from).fold(1, mix);
        let kept = mended.map(|mended| {
            let mut kept: Vec<_> = hashes(&mended.geometry, seed).collect();
            kept.sort_unstable();
            kept
        });
        sightings.vertices.extend(hashes(old, seed).take(VERTICES_ON_A_GRID).map(|hash| Seen {
            hash,
            feature: index as u32,
            has_moved: kept.as_ref().is_some_and(|kept| kept.binary_search(&hash).is_err()),
        }));
    }

    /// Looks at a feature and adds it at once, for shapes in memory. Which vertices are displaced then depends on the order
    /// of the calls.
    pub fn see(&self, member: Member, index: usize, mended: Option<&Mended>) {
        let mut sightings = Sightings::default();
        self.look(member, index, mended, &mut sightings);
        if sightings.has_crowd || !sightings.vertices.is_empty() {
            self.add(&sightings);
        }
    }

    /// In the file's order, so that the outcome does not depend on the threads.
    pub fn add(&self, sightings: &Sightings) {
        let state = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.has_crowd |= sightings.has_crowd;
        if !self.wants_vertices.load(Relaxed) {
            return;
        }
        state.slots.resize(self.slots, Seen::default());
        for &seen in &sightings.vertices {
            let slot = ((seen.hash >> 32) * self.slots as u64) >> 32;
            let earlier = std::mem::replace(&mut state.slots[slot as usize], seen);
            state.is_torn |= earlier.hash == seen.hash
                && earlier.feature != seen.feature
                && (earlier.has_moved || seen.has_moved);
        }
        state.vertices += sightings.vertices.len();
        let has_enough = !self.snaps && state.vertices >= VERTICES_ON_A_GRID;
        self.wants_vertices.store(!(state.is_torn || has_enough), Relaxed);
    }

    /// What to say after so many features.
    pub fn note(&self, features: usize) -> Option<&'static str> {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.is_torn.then_some(TORN).or((state.has_crowd && features > 1).then_some(MAY_BE_TORN))
    }
}

/// One for each vertex of the rings. None is 0, which marks an empty slot.
fn hashes(geometry: &Geometry, seed: u64) -> impl Iterator<Item = u64> {
    let rings = geometry.curves().filter(|(kind, _)| *kind != CurveKind::Line);
    let hash = move |at| mix(curves::key(at).into_iter().fold(seed, mix), 0) | 1;
    rings.flat_map(|(_, ring)| ring.coords()).map(hash)
}

fn mix(hash: u64, value: u64) -> u64 {
    let product = u128::from(hash ^ value) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}
