//! Compares the libraries' public items with those of the last release.

use anyhow::{Context, Result};

use crate::shell::{self, cargo};

/// The commit that users have.
pub const RELEASED: &str = "208737d";
/// The libraries in that commit.
const CRATES: [&str; 5] = ["weakly", "weakly-core", "weakly-geo", "weakly-io", "weakly-surface"];

pub fn run(baseline: &str) -> Result<()> {
    shell::run(&mut cargo("semver-checks --version"))
        .context("install it with `cargo install --locked cargo-semver-checks`")?;
    // Whatever the version numbers say, additions are allowed and nothing else.
    let mut command = cargo("semver-checks --release-type minor --baseline-rev");
    shell::run(command.arg(baseline).args(CRATES.into_iter().flat_map(|name| ["--package", name])))
}
