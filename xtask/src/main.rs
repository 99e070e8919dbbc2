//! Development tasks: `cargo xtask --help` lists them.

mod bench;
mod ci;
mod data;
mod differential;
mod lean;
mod manual;
mod npm;
mod picture;
mod regress;
mod repairs_picture;
mod semver;
mod shell;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run everything that a change must pass
    Ci,
    /// Run regression suites against the release build
    Regress {
        /// Suites by name, or tables of your own: TSV with `expected` and `wkt` columns, or graph
        /// documents with an `expected` member [default: all suites]
        suites: Vec<String>,
    },
    /// Compare seeded random cases with the brute-force oracle, and shrink the first that fails
    Differential {
        /// How long to go on
        #[arg(long, default_value_t = 60)]
        seconds: u64,
        /// The first seed
        #[arg(long, default_value_t = 1_000_000)]
        seed: u64,
    },
    /// Benchmark beside the peers that can be built here
    #[command(disable_help_flag = true)]
    Bench {
        /// Build with exactly these of geos-static, geos, cgal, geo and geo-repair; "" for none
        #[arg(long)]
        peers: Option<String>,
        /// Passed on; see `cargo xtask bench --help`
        #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
        arguments: Vec<String>,
    },
    /// Make the benchmarks' sets from public packages, with their credits
    Data {
        /// The folder for them [default: target/data, where `bench` finds them]
        #[arg(long)]
        out: Option<PathBuf>,
    },
    /// Run the commands that the README and the docs show, and compare their output
    Manual {
        /// Write the output into the pages instead
        #[arg(long)]
        bless: bool,
    },
    /// Build the JavaScript package as OUT/weakly-VERSION.tgz
    Npm {
        /// The folder for the tarball [default: target/npm]
        #[arg(long)]
        out: Option<PathBuf>,
    },
    /// Build the page, serve it on this computer, and open it in a browser
    Page {
        /// Write its static files into this folder instead
        #[arg(long)]
        out: Option<PathBuf>,
    },
    /// Draw the pictures of the README and of the repairs
    Picture,
    /// Check that no public item of a library has changed or gone since a release
    Semver {
        /// The released commit
        #[arg(default_value = semver::RELEASED)]
        baseline: String,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Ci => ci::run(),
        Task::Regress { suites } => regress::run(&suites),
        Task::Differential { seconds, seed } => differential::run(seconds, seed),
        Task::Bench { peers, arguments } => bench::run(peers, &arguments),
        Task::Data { out } => data::make(out),
        Task::Manual { bless } => manual::run(bless),
        Task::Npm { out } => npm::pack(out),
        Task::Page { out } => npm::page(out),
        Task::Picture => picture::write(),
        Task::Semver { baseline } => semver::run(&baseline),
    }
}
