//! The sweep's events: the vertices, sorted by x and then by y.

use super::NONE;
use crate::outline::Outline;

/// One visit of a curve to a vertex.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    /// Integers that sort as the coordinates do.
    pub(super) key: [u64; 2],
    pub(super) vertex: u32,
    /// The selected edge that ends here, or `NONE`.
    pub(super) incoming: u32,
}

/// The corners at the ends of the selected edges and, if asked, those of curves of one point.
pub(super) fn sorted_corners(
    outline: &Outline,
    selected: &[bool],
    with_points: bool,
) -> Vec<Corner> {
    let edges = selected.iter().filter(|&&is_selected| is_selected).count();
    let mut corners = Vec::with_capacity((2 * edges + outline.curves.len()).min(selected.len()));
    for span in &outline.curves {
        let is_ring = span.closed && !span.is_point();
        let mut incoming =
            if is_ring && selected[span.last - 1] { span.last as u32 - 1 } else { NONE };
        for (vertex, &goes_on) in
            (span.first..).zip(&selected[span.first..span.last + usize::from(!is_ring)])
        {
            if goes_on || incoming != NONE || (with_points && span.is_point()) {
                let point = outline.points[vertex];
                corners.push(Corner {
                    key: [sort_key(point.x), sort_key(point.y)],
                    vertex: vertex as u32,
                    incoming,
                });
            }
            incoming = if goes_on { vertex as u32 } else { NONE };
        }
    }
    corners
        .sort_unstable_by_key(|corner| u128::from(corner.key[0]) << 64 | u128::from(corner.key[1]));
    corners
}

fn sort_key(value: f64) -> u64 {
    // Adding zero turns -0.0 into 0.0.
    let bits = (value + 0.0).to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
}
