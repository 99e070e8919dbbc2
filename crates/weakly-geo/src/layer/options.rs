//! The caller's choices.

use crate::MakeValidOptions;

/// Which of its claimants gets a face that several features claim. Of equals it is the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OverlapRule {
    /// The one that owns the longest part of the face's border.
    #[default]
    LongestBorder,
    /// The one that comes first in the layer.
    First,
    /// The one that claims the most area in all.
    Largest,
    /// The one that claims the least area in all.
    Smallest,
}

/// How to make a layer a coverage. By default no gap is closed, and no input vertex moves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CoverageOptions {
    pub(super) overlap: OverlapRule,
    pub(super) gap: Option<f64>,
    pub(super) mending: MakeValidOptions,
}

impl CoverageOptions {
    /// The default options.
    pub const fn new() -> Self {
        Self { overlap: OverlapRule::LongestBorder, gap: None, mending: MakeValidOptions::new() }
    }

    /// Chooses who gets an overlap.
    #[must_use]
    pub const fn with_overlap(self, overlap: OverlapRule) -> Self {
        Self { overlap, ..self }
    }

    /// Gives each enclosed gap that holds no circle wider than `width` to the neighbour with the longest border on it. The
    /// width is measured to about half a percent.
    #[must_use]
    pub const fn with_gap(self, width: f64) -> Self {
        Self { gap: Some(width), ..self }
    }

    /// Takes the fill, the grid, the snapping and the wish for sources from make-valid's options. Vertices then move for all
    /// features alike. Keyholes play no part.
    #[must_use]
    pub const fn with_mending(self, mending: MakeValidOptions) -> Self {
        Self { mending, ..self }
    }

    /// The options that [`with_mending`](Self::with_mending) was given.
    pub const fn mending(&self) -> MakeValidOptions {
        self.mending
    }

    /// The width of the gaps to close, if one was chosen.
    pub const fn gap(&self) -> Option<f64> {
        self.gap
    }
}
