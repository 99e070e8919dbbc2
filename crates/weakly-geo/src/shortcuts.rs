//! Every shortcut, by name. Each has a general way behind it that gives the same answer.
//!
//! In an ordinary build all are on, at no cost. With the private feature `_shortcuts` they can be turned off, so that tests
//! reach the ways behind them and the benchmarks can count what each saves. `docs/algorithm.md` has those counts.

/// A way that is cheaper than the general one, for some shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// Show that a lone ring is simple because it goes once round a point.
    Star,
    /// Search the edges of a small shape without a tree.
    FlatSearch,
    /// Sweep only the edges that touch another.
    Suspects,
    /// Judge small rings that can all step aside the same way, without a sweep.
    Collars,
    /// Make a run of overlapping edges one node, instead of cutting them.
    Bars,
    /// Judge by the core, instead of by bundles.
    Walks,
    /// Judge the borders of faces without the core.
    Faces,
    /// Find which ring lies in which from one point of each, without a sweep.
    Probes,
    /// Show by a search of boxes that snapping would move nothing.
    NearMisses,
    /// Search a few small rings once for all steps of make-valid.
    Survey,
    /// Rebuild only the groups of polygons that are damaged.
    Clusters,
    /// Fill rings whose edges do not cross without cutting them.
    Uncut,
    /// Find crossings by a search of boxes, without a sweep.
    MeetingBoxes,
    /// Fill or split a lone ring from its contacts alone.
    LoneRing,
    /// Keep what each ring covers on its own, where that is valid, without a sweep of all.
    OwnCovers,
    /// Fill simple rings that cross one another from their contacts alone.
    SimpleRings,
    /// Check a result whose rings touch only at vertices without a sweep.
    Touches,
    /// Round by slabs, which moves no vertex but to the grid, before taking edges for a crowd.
    Slabs,
    /// Unite many parts by halves.
    Halves,
    /// Merge and thin out a crowd, before using hot pixels.
    Thinning,
}

#[cfg(not(feature = "_shortcuts"))]
impl Shortcut {
    #[inline(always)]
    pub(crate) const fn is_on(self) -> bool {
        true
    }
}

#[cfg(feature = "_shortcuts")]
thread_local! {
    /// One bit for each shortcut that is off.
    static OFF: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

#[cfg(feature = "_shortcuts")]
impl Shortcut {
    /// Those of a verdict.
    pub const OF_CHECK: &[Self] = &[
        Self::Star,
        Self::FlatSearch,
        Self::Suspects,
        Self::Collars,
        Self::Bars,
        Self::Walks,
        Self::Faces,
    ];

    /// Those of make-valid.
    pub const OF_MAKE_VALID: &[Self] = &[
        Self::Star,
        Self::FlatSearch,
        Self::Suspects,
        Self::Probes,
        Self::Survey,
        Self::Clusters,
        Self::Uncut,
        Self::MeetingBoxes,
        Self::LoneRing,
        Self::OwnCovers,
        Self::SimpleRings,
        Self::Touches,
    ];

    /// Those that spare a shape the hot pixels. Unlike the others they change the result, within rounding.
    pub const OF_CROWDS: &[Self] = &[Self::Slabs, Self::Halves, Self::Thinning];

    #[inline]
    pub(crate) fn is_on(self) -> bool {
        OFF.get() & 1 << self as u32 == 0
    }

    /// Runs `work` on this thread with some shortcuts off.
    pub fn without<T>(off: &[Self], work: impl FnOnce() -> T) -> T {
        let before = OFF.replace(off.iter().fold(0, |bits, &shortcut| bits | 1 << shortcut as u32));
        let result = work();
        OFF.set(before);
        result
    }
}
