//! A direct test for rings that each go once round a face of their own graph, however many edges meet at a point.
//!
//! That is what tracing a border gives. Each such ring can shrink into its face, where it meets nothing.

use weakly_core::Walk;

use crate::sweep::Arrangement;

/// `true` proves the walks weakly simple. `false` proves nothing.
pub(super) fn bound_faces(graph: &Arrangement, walks: &[Walk<u32>]) -> bool {
    // For each dart, whether a ring has shrunk to its right.
    let mut is_taken = vec![false; graph.ports.len()];
    let mut take = |dart: u32| !std::mem::replace(&mut is_taken[dart as usize], true);
    walks.iter().all(|walk| {
        let darts = walk.darts();
        let corners = || {
            let onward = darts[1..].iter().chain(darts.first());
            darts.iter().zip(onward).map(|(&dart, &next)| (graph.mate(dart), next))
        };
        if !walk.is_closed() {
            false
        } else if corners().all(|(arrival, departure)| graph.next_port(arrival) == departure) {
            darts.iter().all(|&dart| take(dart))
        } else {
            corners()
                .all(|(arrival, departure)| graph.next_port(departure) == arrival && take(arrival))
        }
    })
}
