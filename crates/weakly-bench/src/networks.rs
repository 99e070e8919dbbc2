//! Networks that branch, as they grow in steps and in lanes.

use weakly_testkit::networks::{corridor, hub, indexed};

use crate::table::{Row, Table};

/// About how many steps and lanes.
const CORRIDORS: [(usize, usize); 6] =
    [(10_000, 12), (100_000, 12), (1_000_000, 12), (100_000, 3), (100_000, 100), (1_000_000, 1000)];

pub fn table(table: &mut Table) -> String {
    let corridors = (CORRIDORS.into_iter()).map(|(steps, lanes)| {
        (format!("corridor of {lanes} lanes"), corridor(steps / lanes, lanes))
    });
    let hubs = [100, 1000].into_iter().map(|ducts| (format!("hub of {ducts} ducts"), hub(ducts)));
    let mut markdown = "| Network | Steps | Witness, for one step |\n|---|--:|--:|\n".to_owned();
    for (name, network) in corridors.chain(hubs) {
        let (graph, walks) = indexed(network);
        let steps = walks.iter().map(|walk| walk.darts().len()).sum();
        let row = Row { work: "networks", data: &name, vertices: steps };
        let time = table.time(row, &steps.to_string(), || {
            let witness = weakly_core::witness(&graph, &walks).ok().flatten();
            witness.expect("it can be drawn, within the limits").orders().len()
        });
        markdown += &format!("| {name} | {steps} | {:.1} µs |\n", time / 1000.0);
    }
    markdown
}
