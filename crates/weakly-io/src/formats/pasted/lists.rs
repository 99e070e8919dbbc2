//! The parser of pasted lists, as far as its parts need to know it.

use crate::{PointLayout, ReadOptions};

/// The options that settle how a list is read, where its brackets leave a choice.
#[derive(Clone, Copy)]
pub(crate) struct Lists {
    pub(super) layout: Option<PointLayout>,
    pub(super) decimal_comma: bool,
}

impl Lists {
    pub fn new(options: &ReadOptions) -> Self {
        Self { layout: options.points, decimal_comma: options.decimal_comma }
    }
}
