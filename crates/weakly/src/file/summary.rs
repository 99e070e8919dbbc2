//! What became of a file's features.

use std::fmt::{self, Display};

use crate::report::{self, Action};
use crate::{Repair, text};

/// How many features met each fate. It displays as the command's last line.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FileSummary {
    /// They needed no repair.
    pub unchanged: usize,
    /// They were written with a new geometry.
    pub repaired: usize,
    /// Of those repaired, the ones with a polygon or a line of which nothing is left.
    pub emptied: usize,
    /// They could not be read, mended or stored, and were written as they stood.
    pub left: usize,
    /// They could not be read, and the output, which is in another format, lacks them.
    pub omitted: usize,
    /// Segments, as in [`Changes`](crate::Changes).
    dropped: usize,
    overruled: usize,
    pub(super) has_stray_hole: bool,
    /// Whether some feature was a bare list, or a row for each point.
    pub(super) has_lists: bool,
    /// Whether a feature that seems to cross the antimeridian was rebuilt in the plane.
    pub(super) has_planar_jump: bool,
    /// Whether some feature of no known CRS cannot be in degrees. It is found only for a file that is replaced.
    pub(super) is_off_the_globe: bool,
    repair: Repair,
    is_layer: bool,
}

impl FileSummary {
    /// Whether every feature is in the output, and is what the repair promises.
    pub fn is_complete(&self) -> bool {
        self.left + self.omitted == 0
    }

    pub(super) fn new(repair: Repair, is_layer: bool) -> Self {
        Self { repair, is_layer, ..Self::default() }
    }

    pub(super) fn count(&mut self, action: &Action, is_written: bool) {
        match action {
            _ if !is_written => self.omitted += 1,
            Action::Unchanged => self.unchanged += 1,
            Action::Left(_) => self.left += 1,
            Action::Repaired((_, changes)) => {
                self.repaired += 1;
                self.emptied += usize::from(changes.is_emptied);
                self.has_stray_hole |= changes.has_stray_hole;
                self.has_planar_jump |= changes.crosses_antimeridian;
                self.dropped += changes.dropped;
                self.overruled += changes.overruled;
            }
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.unchanged += other.unchanged;
        self.repaired += other.repaired;
        self.left += other.left;
        self.emptied += other.emptied;
        self.omitted += other.omitted;
        self.dropped += other.dropped;
        self.overruled += other.overruled;
        self.has_planar_jump |= other.has_planar_jump;
        self.is_off_the_globe |= other.is_off_the_globe;
        self.has_lists |= other.has_lists;
        self.has_stray_hole |= other.has_stray_hole;
    }
}

impl Display for FileSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text::tally(&[
            (self.unchanged, report::unchanged(self.repair, self.is_layer)),
            (self.repaired, "repaired"),
            (self.left, "left unrepaired"),
            (self.omitted, "unreadable and not written"),
        ]))?;
        if self.emptied > 0 && self.repair != Repair::Split {
            write!(f, "; {} emptied, whole or in part", self.emptied)?;
        }
        let losses = [(self.dropped, "of no width"), (self.overruled, "of misplaced rings")];
        let mut losses = losses.into_iter().filter(|&(segments, _)| segments > 0);
        losses.try_for_each(|(segments, kind)| {
            write!(f, "; dropped {} {kind}", text::count(segments, "segment"))
        })
    }
}
