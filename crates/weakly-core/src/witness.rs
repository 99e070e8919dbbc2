//! The proof of a "yes".

/// One pass of a walk along an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Strand {
    /// The number of the walk.
    pub walk: usize,
    /// The number of the step in that walk.
    pub step: usize,
}

/// The side-by-side order of the strands on every used edge, such that no two cross at any node.
///
/// [`witness`](crate::witness) makes one and [`verify`](crate::verify) checks one. To check orders that
/// come from elsewhere, collect them from pairs like those of [`Witness::orders`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness<D> {
    /// Each dart, with where its strands end in `strands`.
    edges: Vec<(D, usize)>,
    strands: Vec<Strand>,
}

impl<D: Copy> Witness<D> {
    /// One dart of each used edge, with the edge's strands counter-clockwise round that dart's tail.
    ///
    /// That is from right to left, looking along the dart. Round the other end of the edge the order is
    /// reversed, unless the edge is twisted.
    pub fn orders(&self) -> impl ExactSizeIterator<Item = (D, &[Strand])> {
        let mut start = 0;
        self.edges
            .iter()
            .map(move |&(dart, end)| (dart, &self.strands[std::mem::replace(&mut start, end)..end]))
    }
}

impl<D, S: IntoIterator<Item = Strand>> FromIterator<(D, S)> for Witness<D> {
    fn from_iter<I: IntoIterator<Item = (D, S)>>(orders: I) -> Self {
        let mut strands = Vec::new();
        let append = |(dart, order): (D, S)| {
            strands.extend(order);
            (dart, strands.len())
        };
        Self { edges: orders.into_iter().map(append).collect(), strands }
    }
}
