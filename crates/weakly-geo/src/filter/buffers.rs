//! Each thread's outline and search buffers, kept from one shape to the next.

use std::cell::Cell;

use super::Suspects;
use super::pairs::KEPT_VERTICES;
use crate::Error;
use crate::input::{Curves, Outline};

thread_local! {
    /// Real files are mostly small simple rings, which then cost no allocation.
    static BUFFERS: Cell<Option<Box<(Outline, Suspects)>>> = const { Cell::new(None) };
}

/// Runs `work` on the outline of `shape`, with the thread's buffers.
pub(crate) fn with_outline<T>(
    shape: &(impl Curves + ?Sized),
    work: impl FnOnce(&Outline, &mut Suspects) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut buffers = BUFFERS.try_with(Cell::take).ok().flatten().unwrap_or_default();
    let (outline, suspects) = &mut *buffers;
    outline.clear();
    let result = shape.add_to(outline).and_then(|()| work(outline, suspects));
    if outline.points.capacity() <= KEPT_VERTICES {
        // This fails only while the thread exits.
        let _ = BUFFERS.try_with(|kept| kept.set(Some(buffers)));
    }
    result
}
