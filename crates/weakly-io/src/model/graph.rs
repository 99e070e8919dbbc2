//! Graph documents, with names resolved to indices.

/// An embedded graph and walks in it, in one of two forms.
///
/// - With `rotation`, edges have names, and walks are *darts*: dart `2 * e` leaves the tail of edge `e` (`a` in
///   the file), and dart `2 * e + 1` leaves its head (`-a`). Every dart is listed exactly once.
/// - With `neighbors`, walks are nodes. The lists are symmetric, with no loops and no repeats.
///
/// Every index is in range. Whether a walk's steps join up, and whether joined ends meet, is not checked here.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GraphDocument {
    pub(crate) node_names: Vec<String>,
    pub(crate) edge_names: Vec<String>,
    pub(crate) junction_names: Vec<String>,
    pub(crate) lists: Vec<Vec<usize>>,
    pub(crate) lists_hold_darts: bool,
    pub(crate) twisted: Vec<usize>,
    pub(crate) walks: Vec<Walk>,
}

/// A walk in a [`GraphDocument`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Walk {
    pub(crate) steps: Vec<usize>,
    pub(crate) closed: bool,
    pub(crate) joins: [Option<usize>; 2],
}

impl GraphDocument {
    /// The nodes' names, in file order.
    pub fn node_names(&self) -> &[String] {
        &self.node_names
    }

    /// The edges' names, in order of first appearance; none in the `neighbors` form.
    pub fn edge_names(&self) -> &[String] {
        &self.edge_names
    }

    /// The names in the walks' `joins`, in order of first appearance.
    pub fn junction_names(&self) -> &[String] {
        &self.junction_names
    }

    /// In the `rotation` form, the darts that leave each node, counter-clockwise.
    pub fn rotation(&self) -> Option<&[Vec<usize>]> {
        self.lists_hold_darts.then_some(&self.lists)
    }

    /// In the `neighbors` form, the nodes next to each node, counter-clockwise.
    pub fn neighbors(&self) -> Option<&[Vec<usize>]> {
        (!self.lists_hold_darts).then_some(&self.lists)
    }

    /// The twisted edges, sorted and without repeats; none in the `neighbors` form.
    pub fn twisted(&self) -> &[usize] {
        &self.twisted
    }

    /// The walks, in file order.
    pub fn walks(&self) -> &[Walk] {
        &self.walks
    }
}

impl Walk {
    /// Darts in the `rotation` form and nodes in the `neighbors` form, exactly as listed.
    pub fn steps(&self) -> &[usize] {
        &self.steps
    }

    /// The walk's `closed` member, which defaults to true.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The junctions at its start and its end. A loose end has none, and nor has a closed walk.
    pub fn joins(&self) -> [Option<usize>; 2] {
        self.joins
    }
}
