//! Nested lists of numbers, before it is known which are points and which are rings.

pub(super) struct Node {
    pub offset: usize,
    pub kind: Kind,
}

pub(super) enum Kind {
    Number(f64),
    /// Numbers that nothing divides into points.
    Row(Vec<f64>),
    /// x, y and perhaps z, by their names.
    Point(Vec<f64>),
    /// A row of x, one of y and perhaps one of z, by their names.
    Columns(Vec<Node>),
    List(Vec<Node>),
}

impl Node {
    pub fn first_number(&self) -> Option<f64> {
        if let Kind::Row(row) = &self.kind { row.first().copied() } else { None }
    }

    pub fn row_length(&self) -> Option<usize> {
        if let Kind::Row(row) = &self.kind { Some(row.len()) } else { None }
    }
}
