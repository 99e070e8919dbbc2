//! Judges routes in a petgraph graph whose nodes have coordinates.

use std::error::Error;

use weakly_geo::petgraph::stable_graph::StableUnGraph;
use weakly_geo::weakly_core;

fn main() -> Result<(), Box<dyn Error>> {
    let mut streets = StableUnGraph::<[i32; 2], ()>::default();
    let [a, b, west, east, c, d] =
        [[-1, 1], [-1, -1], [0, 0], [3, 0], [4, 1], [4, -1]].map(|at| streets.add_node(at));
    streets.extend_with_edges([(a, west), (b, west), (west, east), (east, c), (east, d)]);
    let embedding = weakly_geo::embed(&streets, |node| streets[node])?;

    for (name, exits) in [("keeping to their sides", [c, d]), ("changing sides", [d, c])] {
        let routes = [
            embedding.open_walk([a, west, east, exits[0]])?,
            embedding.open_walk([b, west, east, exits[1]])?,
        ];
        println!("two routes {name}: {}", weakly_core::check(&embedding, &routes)?.verdict());
    }
    Ok(())
}
