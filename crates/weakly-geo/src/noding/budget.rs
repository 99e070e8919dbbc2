//! The count of crossings and cuts, against the limit.

use crate::Error;
use crate::input::Outline;
use crate::verdict::CutLimit;

/// Unless the caller sets a limit, rounding by slabs may add this many cuts for each vertex and crossing, and
/// `BASE_ROUNDING_CUTS` more. Only a crowd comes near it.
const ROUNDING_CUTS_EACH: u64 = 16;
const BASE_ROUNDING_CUTS: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub(crate) struct Budget {
    limit: u64,
    spent: u64,
    is_default: bool,
}

impl Budget {
    pub fn new(limit: CutLimit, outline: &Outline) -> Self {
        Self { limit: limit.of(outline), spent: 0, is_default: limit.0.is_none() }
    }

    /// The budget of the rounding of so many vertices and crossings.
    pub fn for_rounding(self, size: usize) -> Self {
        let limit = BASE_ROUNDING_CUTS + ROUNDING_CUTS_EACH * size as u64;
        if self.is_default && limit < self.limit - self.spent {
            Self { limit, spent: 0, ..self }
        } else {
            self
        }
    }

    /// The same, but with no more than so many cuts left.
    pub fn at_most(self, cuts: usize) -> Self {
        Self { limit: self.limit.min(self.spent + cuts as u64), ..self }
    }

    pub fn left(&self) -> usize {
        usize::try_from(self.limit - self.spent).unwrap_or(usize::MAX)
    }

    /// Whether a few cuts more or less in rounding a small shape cannot matter.
    pub fn is_ample(&self) -> bool {
        self.limit - self.spent >= BASE_ROUNDING_CUTS
    }

    pub fn refusal(&self) -> Error {
        Error::TooTangled { limit: self.limit }
    }

    pub fn spend(&mut self, cuts: usize) -> Result<(), Error> {
        if cuts > self.left() {
            return Err(self.refusal());
        }
        self.spent += cuts as u64;
        Ok(())
    }
}
