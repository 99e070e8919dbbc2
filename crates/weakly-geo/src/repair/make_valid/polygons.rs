//! Rings with their roles as shells and holes.

use std::ops::Range;

use crate::Error;
use crate::input::{Outline, Span};
use crate::noding::TaggedRings;
use crate::region::Shells;

#[derive(Default)]
pub(crate) struct Polygons {
    pub rings: TaggedRings,
    pub shells: Vec<Option<usize>>,
    /// Whether they have passed the exact test of validity, as they are now.
    pub is_checked: bool,
}

impl Polygons {
    pub fn new(rings: TaggedRings, shells: Vec<usize>) -> Self {
        Self::with_roles(rings, shells.into_iter().map(Some).collect())
    }

    pub fn with_roles(rings: TaggedRings, shells: Vec<Option<usize>>) -> Self {
        Self { rings, shells, is_checked: false }
    }

    pub fn has_holes(&self) -> bool {
        has_holes(&self.shells)
    }

    /// The polygon of these curves alone.
    pub fn part(&self, curves: &Range<usize>) -> Result<Self, Error> {
        let mut part = Self::default();
        let all = (&self.rings.outline, &self.shells[..]);
        part.select(all, std::slice::from_ref(curves), |rings, span| {
            rings.add_copy(&self.rings, span)
        })
        .map(|()| part)
    }

    pub fn append(&mut self, other: &Self) -> Result<(), Error> {
        self.is_checked = false;
        let before = self.shells.len();
        self.shells.extend(other.shells.iter().map(|shell| shell.map(|shell| before + shell)));
        other
            .rings
            .outline
            .curves
            .iter()
            .try_for_each(|&span| self.rings.add_copy(&other.rings, span))
    }

    /// Becomes some `parts` of an outline. `add` copies one of its rings.
    pub fn select(
        &mut self,
        (outline, shells): (&Outline, &Shells),
        parts: &[Range<usize>],
        add: impl Fn(&mut TaggedRings, Span) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.is_checked = false;
        self.rings.clear();
        self.shells.clear();
        for curves in parts {
            let shell = shells[curves.start].map(|_| self.shells.len());
            outline.curves[curves.clone()]
                .iter()
                .try_for_each(|&span| add(&mut self.rings, span))?;
            self.shells.resize(self.shells.len() + curves.len(), shell);
        }
        Ok(())
    }
}

pub(super) fn has_holes(shells: &Shells) -> bool {
    shells.iter().enumerate().any(|(ring, shell)| shell.is_some_and(|shell| shell != ring))
}
