//! Builds the benchmarks with the peers that this machine allows, and starts them.

use std::process::Command;

use anyhow::Result;

use crate::data;
use crate::shell::{self, Weakly, cargo, succeeds};

/// The peers that need no long build: the features of `weakly-bench` for them.
pub fn installed_peers() -> Vec<&'static str> {
    let has_geos = succeeds(Command::new("geos-config").arg("--version"));
    let has_cgal =
        succeeds(Command::new("c++").args(["-E", "-include", "CGAL/version.h", "-x", "c++", "-"]));
    [Some("geo"), Some("geo-repair"), has_geos.then_some("geos"), has_cgal.then_some("cgal")]
        .into_iter()
        .flatten()
        .collect()
}

pub fn run(peers: Option<String>, arguments: &[String]) -> Result<()> {
    let peers = peers.unwrap_or_else(|| {
        // Built from source, GEOS is newer than a system's.
        let from_source = succeeds(Command::new("cmake").arg("--version")).then_some("geos-static");
        installed_peers().into_iter().chain(from_source).collect::<Vec<_>>().join(",")
    });
    let weakly = Weakly::build()?;
    let mut command = cargo("run --release --package weakly-bench --features");
    command.args([&peers, "--", "--weakly"]).arg(weakly.0);
    command.arg("--data").arg(data::default_folder()).args(arguments);
    shell::run(command.current_dir(std::env::current_dir()?))
}
