//! The regression suites in `testdata/`, run through the release build.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::shell::{Weakly, root};

/// Each suite's name, its path in `testdata/`, and its case count, pinned so that none is lost unseen.
const SUITES: [(&str, &str, usize); 9] = [
    ("paper", "paper.tsv", 16),
    ("plane", "plane.tsv", 7553),
    ("deep", "deep.tsv", 1500),
    ("surface", "surface.jsonl", 2436),
    ("networks", "networks.jsonl", 266),
    ("floats", "floats.tsv", 1200),
    ("repair", "repair.tsv", 22),
    ("make-valid", "make-valid.tsv", 24),
    ("formats", "formats", 15),
];

/// The verdicts on the shapes that every file in `testdata/formats` holds.
const SHAPES: &str = "simple weakly-simple weakly-simple not-weakly-simple";

struct Case {
    name: String,
    expected: String,
    got: String,
}

pub fn run(chosen: &[String]) -> Result<()> {
    let weakly = Weakly::build()?;
    let names: Vec<&str> = if chosen.is_empty() {
        SUITES.map(|suite| suite.0).into()
    } else {
        chosen.iter().map(String::as_str).collect()
    };
    let mut all_hold = true;
    println!("{:<12} {:>7} {:>7} {:>7}", "suite", "pinned", "cases", "wrong");
    for name in names {
        let suite = SUITES.iter().find(|suite| suite.0 == name);
        let path = suite.map_or_else(|| name.into(), |suite| root().join("testdata").join(suite.1));
        let cases = run_suite(&weakly, &path)
            .with_context(|| format!("{name} is no suite, or cannot be run"))?;
        let wrong: Vec<_> = cases.iter().filter(|case| case.got != case.expected).collect();
        let pinned = suite.map(|suite| suite.2);
        println!(
            "{name:<12} {:>7} {:>7} {:>7}",
            pinned.map_or("-".into(), |count| count.to_string()),
            cases.len(),
            wrong.len()
        );
        for Case { name, expected, got } in wrong.iter().take(10) {
            println!("  {name}: expected {expected}, got {got}");
        }
        all_hold &= wrong.is_empty()
            && !cases.is_empty()
            && pinned.is_none_or(|count| count == cases.len());
    }
    ensure!(all_hold, "a case is wrong, or a count is not the pinned one");
    Ok(())
}

fn run_suite(weakly: &Weakly, path: &Path) -> Result<Vec<Case>> {
    if path.is_dir() {
        return formats(weakly, path);
    }
    let text = fs::read_to_string(path)?;
    let (expected, got) = if text.starts_with('{') {
        let expected = |line: &str| Ok(word(&serde_json::from_str::<Value>(line)?["expected"]));
        (text.lines().map(expected).collect::<Result<_>>()?, verdicts(weakly, path)?)
    } else if let Some(results) = column(&text, "split") {
        (results, repairs(weakly, &column(&text, "wkt").context("there is no `wkt` column")?)?)
    } else if let Some((flags, inputs)) = column(&text, "flags").zip(column(&text, "wkt")) {
        let mended =
            flags.iter().zip(&inputs).map(|(flags, input)| made_valid(weakly, flags, input));
        (
            column(&text, "valid").context("there is no `valid` column")?,
            mended.collect::<Result<_>>()?,
        )
    } else {
        (
            column(&text, "expected").context("there is no `expected` column")?,
            verdicts(weakly, path)?,
        )
    };
    ensure!(
        expected.len() == got.len(),
        "{} cases went in, and {} came out",
        expected.len(),
        got.len()
    );
    let case = |(number, (expected, got))| Case { name: format!("case {number}"), expected, got };
    Ok(expected.into_iter().zip(got).enumerate().map(case).collect())
}

fn column(table: &str, name: &str) -> Option<Vec<String>> {
    let mut rows = table.lines().map(|line| line.split('\t'));
    let position = rows.next()?.position(|heading| heading == name)?;
    rows.map(|mut cells| cells.nth(position).map(str::to_owned)).collect()
}

fn word(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// Each verdict counts only with its evidence: a place and a minimal explanation, or a witness.
fn verdicts(weakly: &Weakly, path: &Path) -> Result<Vec<String>> {
    let verdict = |record: &Value| {
        let is_backed = record.get("witness").is_some() || record["reason"]["minimal"] == true;
        let is_placed = record["verdict"] == "simple"
            || record.get("reason").unwrap_or(record).get("at").is_some();
        if is_backed && is_placed { word(&record["verdict"]) } else { record.to_string() }
    };
    Ok(weakly.records("check --json --explain --witness", &[path])?.iter().map(verdict).collect())
}

/// The result of split, provided that perturb makes the same input simple unless it crosses.
fn repairs(weakly: &Weakly, inputs: &[String]) -> Result<Vec<String>> {
    let folder = tempfile::tempdir()?;
    let [input, moved] = ["input.wkt", "moved.wkt"].map(|name| folder.path().join(name));
    fs::write(&input, inputs.join("\n"))?;
    weakly.output("repair --method perturb -o", &[&moved, &input])?;
    let checks = verdicts(weakly, &input)?.into_iter().zip(verdicts(weakly, &moved)?);
    let outcome = |(split, (before, after)): (&str, (String, String))| match (
        before.as_str(),
        after.as_str(),
    ) {
        ("simple" | "weakly-simple", "simple") | ("not-weakly-simple", "not-weakly-simple") => {
            split.to_owned()
        }
        _ => format!("{after} from perturb"),
    };
    Ok(weakly.output("repair", &[&input])?.lines().zip(checks).map(outcome).collect())
}

/// The result of make-valid, provided that `check` finds it valid.
fn made_valid(weakly: &Weakly, flags: &str, input: &str) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("case.wkt");
    fs::write(&file, input)?;
    weakly.output(&format!("make-valid -q {flags} -o"), &[&file, &file])?;
    let report = weakly.records("check --json --require valid", &[&file])?;
    Ok(if report[0]["valid"] == true {
        fs::read_to_string(file)?.trim().into()
    } else {
        report[0].to_string()
    })
}

fn formats(weakly: &Weakly, folder: &Path) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let extension = path.extension().unwrap_or_default();
        if !["shx", "dbf", "cpg", "md"].iter().any(|other| extension == *other) {
            // A bare list is one feature, with the shapes as its curves.
            let expected = if extension == "xy" { "not-weakly-simple" } else { SHAPES }.into();
            cases.push(Case {
                name: path.display().to_string(),
                expected,
                got: verdicts(weakly, &path)?.join(" "),
            });
        }
    }
    Ok(cases)
}
