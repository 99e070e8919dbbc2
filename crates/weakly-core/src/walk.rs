//! The curves that are judged.

use crate::StepError;

/// A sequence of darts, each leaving the node that the one before reaches.
///
/// Step `i` is dart `i`. A walk of no darts stands still: like any curve of one point it is weakly
/// simple and never simple.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Walk<D> {
    darts: Vec<D>,
    closed: bool,
}

impl<D> Walk<D> {
    /// A closed curve: the last dart must reach the node that the first leaves.
    pub fn closed(darts: impl IntoIterator<Item = D>) -> Self {
        Self::new(darts, true)
    }

    /// A path with two ends, even if they are at the same node.
    pub fn open(darts: impl IntoIterator<Item = D>) -> Self {
        Self::new(darts, false)
    }

    /// [`Walk::closed`] or [`Walk::open`], as `closed` says.
    pub fn new(darts: impl IntoIterator<Item = D>, closed: bool) -> Self {
        Self { darts: darts.into_iter().collect(), closed }
    }

    /// The walk through `nodes`, for any graph that can name the dart from one node to another.
    ///
    /// A node repeated at once counts once. A closed walk returns from the last node to the first.
    ///
    /// # Errors
    ///
    /// The first step for which `dart_between` gives `None`.
    pub fn through<N: Copy + PartialEq>(
        nodes: impl IntoIterator<Item = N>,
        closed: bool,
        mut dart_between: impl FnMut(N, N) -> Option<D>,
    ) -> Result<Self, StepError<N>> {
        let mut nodes = nodes.into_iter();
        let mut darts = Vec::new();
        if let Some(first) = nodes.next() {
            let mut from = first;
            for to in nodes.chain(closed.then_some(first)) {
                if to != from {
                    darts.push(dart_between(from, to).ok_or(StepError { from, to })?);
                    from = to;
                }
            }
        }
        Ok(Self { darts, closed })
    }

    /// As [`Walk::through`], which asks about no node of a walk that stands still.
    pub(crate) fn through_known<N: Copy + PartialEq>(
        nodes: impl IntoIterator<Item = N>,
        closed: bool,
        is_known: impl FnOnce(N) -> bool,
        dart_between: impl FnMut(N, N) -> Option<D>,
    ) -> Result<Self, StepError<N>> {
        let mut nodes = nodes.into_iter().peekable();
        let first = nodes.peek().copied();
        let walk = Self::through(nodes, closed, dart_between)?;
        match first.filter(|&node| walk.darts.is_empty() && !is_known(node)) {
            Some(node) => Err(StepError { from: node, to: node }),
            None => Ok(walk),
        }
    }

    /// The darts, in order.
    pub fn darts(&self) -> &[D] {
        &self.darts
    }

    /// Whether the walk is a closed curve.
    pub fn is_closed(&self) -> bool {
        self.closed
    }
}
