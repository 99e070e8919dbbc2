//! Measures Weakly beside its peers, in one run and on the same geometries. `cargo xtask bench` starts it.

mod commands;
mod crowds;
mod data;
mod groups;
mod memory;
mod mending;
mod networks;
mod peers;
mod plot;
mod shortcuts;
mod table;
mod trial;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};
use data::Set;
use table::Table;

/// Benchmarks generated families and the polygons of any files given, and prints a table of ratios.
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Args {
    /// Files of polygons, in any format that weakly reads [default: those that `cargo xtask data` made]
    files: Vec<PathBuf>,
    /// Run these groups only
    #[arg(long, value_enum, value_delimiter = ',')]
    only: Vec<Group>,
    /// Set make-valid against only the peers whose names contain one of these
    #[arg(long, value_delimiter = ',')]
    against: Vec<String>,
    /// The least time for which each contender is measured in each round
    #[arg(long, default_value_t = 0.5)]
    seconds: f64,
    /// Where the growth group writes its plot
    #[arg(long, default_value = "target/growth.svg")]
    plot: PathBuf,
    /// The release build of the command line
    #[arg(long, default_value = "target/release/weakly")]
    weakly: PathBuf,
    /// The folder of the default files
    #[arg(long, default_value = "target/data")]
    data: PathBuf,
    #[arg(long, hide = true)]
    trial_of: Option<String>,
    #[arg(long, hide = true, num_args = 2)]
    memory_of: Vec<String>,
    #[arg(long, hide = true)]
    shortcuts_of: Option<PathBuf>,
    #[arg(long, hide = true, num_args = 3)]
    crowd: Vec<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Group {
    Verdicts,
    Rings,
    Small,
    Dense,
    Deep,
    Memory,
    Split,
    Nudge,
    Validity,
    Lint,
    MakeValid,
    Snap,
    Crowds,
    Keyholes,
    Command,
    Threads,
    Draw,
    Core,
    Networks,
    Growth,
    Shortcuts,
}

fn main() -> Result<()> {
    let mut args = Args::parse();
    if let [family, contender] = &args.memory_of[..] {
        println!("{}", memory::measure_here(family, contender)?);
        return Ok(());
    }
    if let &[case, factor, contender] = &args.crowd[..] {
        return crowds::time_here(case, factor, contender).map(|time| println!("{time}"));
    }
    let read = |path: &PathBuf| Set::read(path).with_context(|| path.display().to_string());
    if let Some(path) = &args.shortcuts_of {
        return read(path).map(|set| shortcuts::run_here(&set));
    }
    if args.files.is_empty() {
        args.files = data::files_in(&args.data);
    }
    let mut sets = args.files.iter().map(read).collect::<Result<Vec<_>>>()?;
    if let (Some(mender), [set]) = (&args.trial_of, &sets[..]) {
        return trial::run_here(mender, &set.features);
    }
    if sets.is_empty() {
        let small = |size| Set::family("coast-spiked", size).features;
        sets.push(Set {
            name: "small coasts".into(),
            features: (20..500).flat_map(small).collect(),
        });
    }
    let is_chosen =
        |name: &str| args.against.is_empty() || args.against.iter().any(|it| name.contains(it));
    let menders: Vec<_> = peers::MENDERS.iter().filter(|mender| is_chosen(mender.name)).collect();
    let (table, mut others) = (&mut Table::new(args.seconds), String::new());
    for group in if args.only.is_empty() { Group::value_variants() } else { &args.only } {
        match group {
            Group::Verdicts => groups::verdicts(table, &sets),
            Group::Rings => groups::rings(table, &sets),
            Group::Small => groups::small(table, &sets),
            Group::Dense => groups::beside_sorting(table, "all contacts", &groups::DENSE),
            Group::Deep => groups::beside_sorting(table, "deep bars", &groups::DEEP),
            Group::Memory => groups::peak_memory(table)?,
            Group::Split => groups::split(table, &sets),
            Group::Nudge => groups::nudge(table, &sets),
            Group::Validity => groups::validity(table, &sets),
            Group::Lint => groups::lint(table, &sets),
            Group::MakeValid => others += &(mending::make_valid(table, &sets, &menders)? + "\n"),
            Group::Snap => others += &(mending::snap(table, &sets)? + "\n"),
            Group::Shortcuts => others += &shortcuts::table(&args.files)?,
            Group::Crowds => others += &(crowds::table()? + "\n"),
            Group::Keyholes => groups::keyholes(table),
            Group::Command => {
                commands::check(table, &sets, &args.weakly)?;
                commands::make_valid(table, &sets, &args.weakly)?;
            }
            Group::Threads => commands::threads(table, &sets, &args.weakly)?,
            Group::Draw => commands::draw(table, &args.weakly)?,
            Group::Core => groups::core(table)?,
            Group::Networks => others += &(networks::table(table) + "\n"),
            Group::Growth => std::fs::write(&args.plot, plot::svg(&groups::growth(table)))?,
        }
    }
    let versions: Vec<_> = peers::VERSIONS.iter().map(|version| version()).collect();
    let peers = if versions.is_empty() { "none".into() } else { versions.join(", ") };
    println!(
        "\nFigures are for one vertex. Peers built in: {peers}.\n\n{}\n{others}",
        table.markdown()
    );
    Ok(())
}
