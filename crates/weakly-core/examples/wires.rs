//! Can wires that branch in shared ducts lie on one layer? Prints their lanes, or the legs that must cross.

use std::error::Error;

use petgraph::graph::UnGraph;
use weakly_core::{GraphEmbedding, explain, verify, witness};

fn main() -> Result<(), Box<dyn Error>> {
    // A box in the middle, with ducts to three sockets, which are listed counter-clockwise.
    let mut ducts = UnGraph::<&str, &str>::new_undirected();
    let [middle, east, north, west] =
        ["box", "east", "north", "west"].map(|name| ducts.add_node(name));
    let spokes = [east, north, west].map(|socket| ducts.add_edge(middle, socket, ducts[socket]));
    let plan = GraphEmbedding::new(&ducts, |node| {
        if node == middle { spokes.to_vec() } else { Vec::from_iter(ducts.find_edge(middle, node)) }
    })?;

    // Each wire is one junction in the box, with a leg to each of its sockets.
    let wires = ["live", "neutral"];
    let legs = [(0, east), (0, north), (0, west), (1, east), (1, north), (1, west)];
    let mut walks = Vec::new();
    for (wire, socket) in legs {
        walks.push(plan.open_walk([middle, socket])?.with_joins([Some(wire), None]));
    }

    let why = explain(&plan, &walks)?.ok_or("two wires cannot both reach three sockets")?;
    println!("These legs cannot all lie on one layer:");
    for (wire, socket) in why.pieces().iter().map(|piece| legs[piece.curve]) {
        println!("  {} to {}", wires[wire], ducts[socket]);
    }

    walks.pop();
    let lanes = witness(&plan, &walks)?.ok_or("the other legs fit")?;
    verify(&plan, &walks, &lanes)?;
    println!("Without the last they can. From right to left, looking out of the box:");
    for (duct, strands) in lanes.orders() {
        let names: Vec<_> = strands.iter().map(|strand| wires[legs[strand.walk].0]).collect();
        println!("  {}: {}", ducts[duct.edge()], names.join(", "));
    }
    Ok(())
}
