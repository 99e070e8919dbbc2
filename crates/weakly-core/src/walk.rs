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
    joins: [Option<usize>; 2],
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
        Self { darts: darts.into_iter().collect(), closed, joins: [None; 2] }
    }

    /// Names the *junctions* at the start and the end of an open walk. `None` is a loose end.
    ///
    /// Ends of one name must be at one node. They stay together, and may meet in any order. The walks are then a
    /// *network*: it is simple if it comes to no point twice, where a junction counts once.
    ///
    /// If a junction has three or more ends, judging takes O(n·w) time and O(n) memory, for `n` steps of which at most `w`
    /// meet at one node. Otherwise it takes no longer than without junctions.
    ///
    /// ```
    /// use weakly_core::{PlaneGraph, Verdict, check};
    ///
    /// // Two wires fork at node 0, and each leads to the nodes 1, 2 and 3.
    /// let ducts = PlaneGraph::from_neighbors([vec![1, 2, 3], vec![0], vec![0], vec![0]])?;
    /// let mut legs = Vec::new();
    /// for (wire, tip) in [(0, 1), (0, 2), (0, 3), (1, 1), (1, 2), (1, 3)] {
    ///     legs.push(ducts.open_walk([0, tip])?.with_joins([Some(wire), None]));
    /// }
    /// assert_eq!(check(&ducts, &legs)?.verdict(), Verdict::NotWeaklySimple);
    /// assert_eq!(check(&ducts, &legs[..5])?.verdict(), Verdict::WeaklySimple);
    /// assert_eq!(check(&ducts, &legs[..3])?.verdict(), Verdict::Simple);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_joins(self, joins: [Option<usize>; 2]) -> Self {
        Self { joins, ..self }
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
        Ok(Self { darts, closed, joins: [None; 2] })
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

    /// The junctions at its start and its end, as [`Walk::with_joins`] named them.
    pub fn joins(&self) -> [Option<usize>; 2] {
        self.joins
    }
}
