//! Networks that branch, as they grow in steps and in lanes.

use weakly_testkit::networks::{corridor, hub, indexed};

use crate::table::{Row, Table};

pub fn table(table: &mut Table) -> String {
    let corridors = [
        (10_000, 12),
        (100_000, 12),
        (1_000_000, 12),
        (100_000, 3),
        (100_000, 100),
        (100_000, 1000),
    ];
    let corridors = corridors.into_iter().map(|(steps, lanes)| {
        (format!("corridor of {lanes} lanes"), corridor(steps / lanes, lanes))
    });
    let hubs = [100, 1000].into_iter().map(|ducts| (format!("hub of {ducts} ducts"), hub(ducts)));
    let mut markdown = "| Network | Steps | Verdict | Witness |\n|---|--:|--:|--:|\n".to_owned();
    for (name, network) in corridors.chain(hubs) {
        let (graph, walks) = indexed(network);
        let steps = walks.iter().map(|walk| walk.darts().len()).sum();
        let row =
            Row { work: "networks", data: &format!("{name}, {steps} steps"), vertices: steps };
        let verdict = || {
            weakly_core::check(&graph, &walks).expect("it is within the limits").verdict() as usize
        };
        let witness = || {
            weakly_core::witness(&graph, &walks)
                .ok()
                .flatten()
                .expect("it can be drawn")
                .orders()
                .len()
        };
        let [verdict, witness] =
            [table.time(row, "verdict", verdict), table.time(row, "witness", witness)]
                .map(|time| time / 1000.0);
        markdown += &format!("| {name} | {steps} | {verdict:.1} µs | {witness:.1} µs |\n");
    }
    markdown
}
