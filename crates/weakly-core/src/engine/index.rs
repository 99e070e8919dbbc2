//! Typed indices. Segments and strands each have two ends, numbered `2i` and `2i + 1`.

macro_rules! index_with_ends {
    ($(#[$item_doc:meta])* $item:ident, $(#[$end_doc:meta])* $end:ident, $owner:ident) => {
        index_with_ends!($(#[$item_doc])* $item);
        index_with_ends!($(#[$end_doc])* $end);

        impl $item {
            pub(crate) fn end(self, side: usize) -> $end {
                $end(2 * self.0 + side as u32)
            }
        }

        impl $end {
            pub(crate) fn $owner(self) -> $item {
                $item(self.0 / 2)
            }

            pub(crate) fn side(self) -> usize {
                self.index() % 2
            }

            pub(crate) fn opposite(self) -> Self {
                Self(self.0 ^ 1)
            }
        }
    };
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) struct $name(u32);

        impl $name {
            pub(crate) const NONE: Self = Self::from_index(u32::MAX);

            pub(crate) const fn from_index(index: u32) -> Self {
                Self(index)
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_with_ends!(
    /// An edge of the image graph.
    SegmentId,
    /// Where a segment meets a node.
    End,
    segment
);

index_with_ends!(
    /// One pass along a segment.
    StrandId,
    /// An end of a strand. Side `i` of a strand lies at side `i` of its segment.
    StrandEnd,
    strand
);
