//! What each shortcut saves, in instructions. They are counted by valgrind's callgrind, so the machine's load plays no part.

use std::fmt::Write;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use weakly_geo::shortcuts::Shortcut;

use crate::data::{Set, count_weakly_simple, is_valid};
use crate::mending::{Untouched, count_mended};

const WORKS: [(&str, &[Shortcut]); 3] = [
    ("check", Shortcut::OF_CHECK),
    ("make-valid", Shortcut::OF_MAKE_VALID),
    ("snap", &[Shortcut::NearMisses]),
];

/// A table with a row for each shortcut and a column for each file.
pub fn table(files: &[PathBuf]) -> Result<String> {
    let columns = files.iter().map(|file| counts(file)).collect::<Result<Vec<_>>>()?;
    let names: Vec<_> =
        files.iter().map(|file| file.file_prefix().unwrap_or_default().to_string_lossy()).collect();
    let mut table =
        format!("| Saves | {} |\n|---|{}\n", names.join(" | "), "--:|".repeat(files.len()));
    let mut first = 0;
    for (work, shortcuts) in WORKS {
        let totals = columns.iter().map(|counts| format!(" {:.0} |", counts[first]));
        writeln!(table, "| {work}: instructions with all |{}", totals.collect::<String>())?;
        for (shortcut, row) in shortcuts.iter().zip(first + 1..) {
            let saving = |counts: &Vec<f64>| {
                format!(" {:.0}% |", 100.0 * (1.0 - counts[first] / counts[row]))
            };
            writeln!(
                table,
                "| {work}: {shortcut:?} |{}",
                columns.iter().map(saving).collect::<String>()
            )?;
        }
        first += 1 + shortcuts.len();
    }
    Ok(table)
}

/// The instructions of each call of `counted`, in a process of its own.
fn counts(file: &Path) -> Result<Vec<f64>> {
    let folder = tempfile::tempdir()?;
    let output = Command::new("valgrind")
        .args([
            "--tool=callgrind",
            "--zero-before=*shortcuts::counted",
            "--dump-after=*shortcuts::counted",
        ])
        .arg(format!("--callgrind-out-file={}", folder.path().join("out").display()))
        .arg(std::env::current_exe()?)
        .arg("--shortcuts-of")
        .arg(file)
        .output()
        .context("counting instructions needs valgrind")?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let total = |call: usize| {
        let dump = std::fs::read_to_string(folder.path().join(format!("out.{call}")))?;
        let total = dump.lines().find_map(|line| line.strip_prefix("totals: "));
        Ok(total.context("callgrind gave no total")?.parse()?)
    };
    (1..=WORKS.iter().map(|(_, shortcuts)| 1 + shortcuts.len()).sum()).map(total).collect()
}

/// Does each work with all shortcuts, and then without each in turn. Make-valid gets the invalid features, and
/// snapping those that need nothing.
pub fn run_here(set: &Set) {
    let invalid = set.only(|feature| !is_valid(feature));
    let untouched = Untouched::of(set);
    let works: [&dyn Fn() -> usize; 3] =
        [&|| count_weakly_simple(&set.features), &|| count_mended(&invalid), &|| untouched.snap()];
    for (work, (_, shortcuts)) in works.into_iter().zip(WORKS) {
        // The first run fills the thread's buffers.
        work();
        for off in [&[][..]].into_iter().chain(shortcuts.chunks(1)) {
            Shortcut::without(off, || counted(work));
        }
    }
}

#[inline(never)]
fn counted(work: &dyn Fn() -> usize) {
    black_box(black_box(work)());
}
