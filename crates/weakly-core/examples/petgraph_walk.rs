//! Judges a walk in a petgraph graph, and prints the proof.

use std::error::Error;

use petgraph::graph::UnGraph;
use weakly_core::{GraphEmbedding, check, verify, witness};

fn main() -> Result<(), Box<dyn Error>> {
    let mut graph = UnGraph::<&str, &str>::new_undirected();
    let [x, a, b, c] = ["x", "a", "b", "c"].map(|name| graph.add_node(name));
    let spokes = [(a, "xa"), (b, "xb"), (c, "xc")].map(|(tip, name)| graph.add_edge(x, tip, name));

    // petgraph knows no embeddings, so say which edges leave each node, counter-clockwise.
    let embedding = GraphEmbedding::new(&graph, |node| {
        if node == x { spokes.to_vec() } else { Vec::from_iter(graph.find_edge(x, node)) }
    })?;

    let walks = [embedding.closed_walk([a, x, b, x, c, x])?];
    println!("{}", check(&embedding, &walks)?.verdict());

    let proof = witness(&embedding, &walks)?.ok_or("the walk is not weakly simple")?;
    verify(&embedding, &walks, &proof)?;
    for (dart, strands) in proof.orders() {
        let steps: Vec<_> = strands.iter().map(|strand| strand.step).collect();
        println!("steps along {}, side by side: {steps:?}", graph[dart.edge()]);
    }
    Ok(())
}
