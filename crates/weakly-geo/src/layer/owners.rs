//! Gives each face of the overlay to one feature, or to none.

use std::collections::BTreeMap;

use super::options::{CoverageOptions, OverlapRule};
use super::overlay::Overlay;
use crate::Error;
use crate::noding::Budget;
use crate::sweep::NONE;

pub(super) struct Owners {
    /// For each face its feature, or `NONE`.
    pub of_faces: Vec<u32>,
    /// For each feature.
    pub transfers: Vec<Transfer>,
}

/// How what a feature owns differs from what it claimed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Transfer {
    pub gained: f64,
    pub lost: f64,
    /// A face can be too thin to have an area in doubles.
    pub has_any: bool,
}

impl Owners {
    /// The layer has `count` features.
    pub fn new(
        overlay: &Overlay,
        count: usize,
        options: &CoverageOptions,
        budget: Budget,
    ) -> Result<Self, Error> {
        let _span = tracing::debug_span!("owners").entered();
        let (faces, areas) = (0..overlay.face_count(), overlay.areas());
        let mut claimed = vec![0.0; count];
        for face in faces.clone() {
            overlay
                .claims(face)
                .iter()
                .for_each(|&feature| claimed[feature as usize] += areas[face]);
        }
        // Of equals, the first wins.
        let rank = |feature: u32| match options.overlap {
            OverlapRule::Largest => -claimed[feature as usize],
            OverlapRule::Smallest => claimed[feature as usize],
            _ => 0.0,
        };
        let best = |face| {
            overlay.claims(face).iter().copied().min_by(|&a, &b| rank(a).total_cmp(&rank(b)))
        };
        let mut of_faces: Vec<_> = faces.clone().map(|face| best(face).unwrap_or(NONE)).collect();
        if options.overlap == OverlapRule::LongestBorder {
            give_by_border(overlay, &mut of_faces);
        }
        for darts in
            options.gap.map_or(Ok(Vec::new()), |width| overlay.narrow_gaps(width, budget))?
        {
            of_faces[overlay.face(darts[0])] =
                longest_border(overlay, &darts, |face| Some(of_faces[face])).unwrap_or(NONE);
        }
        let mut transfers = vec![Transfer::default(); count];
        for (face, &owner) in faces.zip(&of_faces) {
            for &loser in overlay.claims(face).iter().filter(|&&feature| feature != owner) {
                let transfer = &mut transfers[loser as usize];
                (transfer.lost, transfer.has_any) = (transfer.lost + areas[face], true);
            }
            if let Some(transfer) =
                transfers.get_mut(owner as usize).filter(|_| overlay.claims(face).is_empty())
            {
                (transfer.gained, transfer.has_any) = (transfer.gained + areas[face], true);
            }
        }
        Ok(Self { of_faces, transfers })
    }
}

/// Settles the faces with several claims in waves, from the undisputed ones inwards. Those that no wave reaches keep their owner.
fn give_by_border(overlay: &Overlay, owners: &mut [u32]) {
    let mut is_settled: Vec<_> =
        (0..owners.len()).map(|face| overlay.claims(face).len() < 2).collect();
    let borders = overlay.borders_of(|face| !is_settled[face]);
    let border_of =
        |face: usize| &borders[borders.partition_point(|darts| overlay.face(darts[0]) < face)];
    let mut wave: Vec<_> = borders.iter().map(|darts| overlay.face(darts[0])).collect();
    while !wave.is_empty() {
        let settle = |&face: &usize| {
            let is_claimant = |owner: &u32| overlay.claims(face).binary_search(owner).is_ok();
            let owner_of = |other: usize| {
                Some(owners[other]).filter(|owner| is_settled[other] && is_claimant(owner))
            };
            Some((face, longest_border(overlay, border_of(face), owner_of)?))
        };
        let settled: Vec<_> = wave.iter().filter_map(settle).collect();
        settled.iter().for_each(|&(face, owner)| (owners[face], is_settled[face]) = (owner, true));
        let beyond = settled
            .iter()
            .flat_map(|&(face, _)| border_of(face))
            .map(|&dart| overlay.face_across(dart));
        wave = beyond.filter(|&face| !is_settled[face]).collect();
        wave.sort_unstable();
        wave.dedup();
    }
}

/// The feature that lies across the longest part of some darts, or the first of those that do.
fn longest_border(
    overlay: &Overlay,
    darts: &[u32],
    owner_of: impl Fn(usize) -> Option<u32>,
) -> Option<u32> {
    let mut lengths = BTreeMap::<u32, f64>::new();
    for &dart in darts {
        if let Some(owner) = owner_of(overlay.face_across(dart)) {
            let [from, to] = overlay.edge(dart);
            *lengths.entry(owner).or_default() += libm::hypot(to.x - from.x, to.y - from.y);
        }
    }
    lengths.into_iter().min_by(|a, b| b.1.total_cmp(&a.1)).map(|(owner, _)| owner)
}
