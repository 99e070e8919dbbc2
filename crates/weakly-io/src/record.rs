//! One feature's bytes, before they are parsed.

use std::{fmt, sync::Arc};

use crate::driver::{Conventions, Frame};

/// One feature of a file, not yet parsed. Clones share the bytes.
#[derive(Clone)]
pub struct Record {
    index: usize,
    pub(crate) frame: Arc<Frame>,
    pub(crate) conventions: Conventions,
}

impl Record {
    #[inline]
    pub(crate) fn new(index: usize, frame: Frame, conventions: Conventions) -> Self {
        Self { index, frame: Arc::new(frame), conventions }
    }

    /// The feature's number in its file, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// About how many bytes the record holds, and never 0: a measure of the work and memory it takes.
    pub fn byte_len(&self) -> usize {
        let Frame { piece, parser } = &*self.frame;
        (piece.gap().len() + piece.bytes().len() + parser.byte_len()).max(1)
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Record")
            .field("index", &self.index)
            .field("origin", &self.frame.piece.origin)
            .finish_non_exhaustive()
    }
}
