//! The benchmarks of make-valid in memory. Each gives a table of its own.

use std::fmt::Write;

use anyhow::Result;
use geo_types::MultiPolygon;
use weakly_geo::{Checker, MakeValidOptions, ToValid};

use crate::data::{Set, count_weakly_simple, is_valid, rings};
use crate::peers::{Job, Mender};
use crate::table::{Row, Table};
use crate::trial::{self, Outcome};

/// The distance to snap by, as a share of a set's largest coordinate.
const SNAP: f64 = 1e-9;

pub fn count_mended(features: &[MultiPolygon]) -> usize {
    features.iter().filter(|feature| feature.to_valid().is_ok()).count()
}

/// Only invalid features, with a column for each peer.
pub fn make_valid(table: &mut Table, sets: &[Set], menders: &[&Mender]) -> Result<String> {
    let names: String = menders.iter().map(|mender| format!(" {} |", mender.name)).collect();
    let mut text = format!(
        "| Data | Invalid features | Weakly |{names}\n|---|--:|--:|{}\n",
        "--:|".repeat(menders.len())
    );
    for set in sets.iter().chain([&Set::one_bow_tie(15_000)]) {
        let features = set.only(|feature| !is_valid(feature));
        if features.is_empty() {
            continue;
        }
        let is_mended = |feature: &MultiPolygon| feature.to_valid().is_ok_and(|it| is_valid(&it));
        let invalid = features.iter().filter(|feature| !is_mended(feature)).count();
        let row = Row::new("make valid", set, &features);
        let time = table.time(row, "weakly", || count_mended(&features));
        write!(text, "| {} | {} | {time:.0} ns ({invalid}) |", set.name, features.len())?;
        for mender in menders {
            write!(text, " {} |", beside(mender, table, set, &features)?)?;
        }
        writeln!(text)?;
    }
    Ok(text)
}

/// The peer's time as a multiple of ours, and its failures. Features that it loses are left out of both times.
fn beside(
    mender: &Mender,
    table: &mut Table,
    set: &Set,
    features: &[MultiPolygon],
) -> Result<String> {
    let outcomes = trial::run(mender.name, features)?;
    let invalid = outcomes.iter().filter(|&&outcome| outcome == Outcome::Invalid).count();
    let answered = features.iter().zip(outcomes).filter(|(_, outcome)| *outcome != Outcome::Lost);
    let answered: Vec<_> = answered.map(|(feature, _)| feature.clone()).collect();
    let failures = match features.len() - answered.len() {
        0 => format!("({invalid})"),
        lost => format!("({invalid}; {lost} lost)"),
    };
    if answered.is_empty() {
        return Ok(failures);
    }
    let row = Row::new("make valid", set, &answered);
    let peer = (mender.name, (mender.prepare)(&answered));
    let [ours, theirs] = table.duel(row, Box::new(|| count_mended(&answered)), peer);
    Ok(format!("×{:.2} {failures}", theirs / ours))
}

/// The features of a set that make-valid leaves as they are, though it is asked to snap.
pub struct Untouched {
    features: Vec<MultiPolygon>,
    options: MakeValidOptions,
}

impl Untouched {
    pub fn of(set: &Set) -> Self {
        let points = set.features.iter().flat_map(rings).flatten();
        let largest = points.map(|point| point.x.abs().max(point.y.abs())).fold(0.0, f64::max);
        let options = MakeValidOptions::new().with_snap(SNAP * largest);
        Self { features: set.only(|feature| stays(feature, &options)), options }
    }

    pub fn snap(&self) -> usize {
        self.features.iter().filter(|feature| stays(feature, &self.options)).count()
    }
}

fn stays(feature: &MultiPolygon, options: &MakeValidOptions) -> bool {
    Checker::new().make_valid(&feature.0, options).is_ok_and(|it| !it.is_changed())
}

/// What snapping costs where there is nothing to snap, in plain checks.
pub fn snap(table: &mut Table, sets: &[Set]) -> Result<String> {
    let mut text = "| Data | Features that need nothing | Check | Make-valid with `--snap` | Checks |\n|---|--:|--:|--:|--:|\n".to_owned();
    for set in sets {
        let untouched = Untouched::of(set);
        let features = &untouched.features;
        if features.is_empty() {
            continue;
        }
        let check: Job = Box::new(|| count_weakly_simple(features));
        let [snap, check] = table.duel(
            Row::new("snap", set, features),
            Box::new(|| untouched.snap()),
            ("check", check),
        );
        let (name, count, checks) = (&set.name, features.len(), snap / check);
        writeln!(text, "| {name} | {count} | {check:.0} ns | {snap:.0} ns | {checks:.2} |")?;
    }
    Ok(text)
}
