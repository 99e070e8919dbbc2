//! Everything that a change must pass.

use anyhow::Result;

use crate::shell::{self, cargo, target_folder};
use crate::{bench, lean, manual, npm, picture, regress};

pub fn run() -> Result<()> {
    const FUZZ: &str = "--manifest-path crates/fuzz/Cargo.toml";
    shell::run(&mut cargo("fmt --all --check"))?;
    shell::run(&mut cargo(&format!("fmt --check {FUZZ}")))?;
    let peers = bench::installed_peers()
        .iter()
        .map(|peer| format!("weakly-bench/{peer}"))
        .collect::<Vec<_>>()
        .join(",");
    shell::run(&mut cargo(&format!(
        "clippy --workspace --all-targets --locked --features {peers} -- -D warnings"
    )))?;
    shell::run(
        cargo(&format!("clippy --locked {FUZZ} -- -D warnings"))
            .env("CARGO_TARGET_DIR", target_folder()),
    )?;
    npm::lint()?;
    shell::run(cargo("doc --workspace --no-deps --locked").env("RUSTDOCFLAGS", "-D warnings"))?;
    regress::run(&[])?;
    manual::run(false)?;
    picture::check()?;
    shell::run(&mut cargo("test --workspace"))?;
    for example in [
        "half_edges",
        "petgraph_walk",
        "wires",
        "torus_mesh",
        "check_and_repair",
        "drawn_graph",
        "mend_file",
    ] {
        // The tests have just built them.
        shell::run(&mut std::process::Command::new(
            target_folder().join("debug/examples").join(example),
        ))?;
    }
    lean::check()
}
