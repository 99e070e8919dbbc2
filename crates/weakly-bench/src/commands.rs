//! The benchmarks of the whole command.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use tempfile::NamedTempFile;

use crate::data::{LARGE, Set, is_valid, to_wkt, vertex_count, wkt_file};
use crate::groups::DENSE;
use crate::peers::{self, Job};
use crate::table::{Row, Table, jobs};

/// GEOS takes seconds over so many.
const MENDED_VERTICES: usize = 300_000;

/// The set as WKT, repeated up to about `vertices`.
fn write_wkt(set: &Set, vertices: usize) -> Result<(Vec<String>, NamedTempFile, usize)> {
    let copies = (vertices / vertex_count(&set.features).max(1)).max(1);
    let lines = vec![set.features.iter().map(to_wkt).collect::<Vec<_>>(); copies].concat();
    let file = wkt_file(&lines)?;
    Ok((lines, file, copies * vertex_count(&set.features)))
}

fn check_command(binary: &Path, file: &NamedTempFile, threads: &str) -> Command {
    let mut command = Command::new(binary);
    command.args(["check", "--json", "-q", "--threads", threads]).arg(file.path());
    command
}

fn run(mut command: Command) -> Job<'static> {
    Box::new(move || {
        let status = command.stdout(Stdio::null()).status().expect("the binary runs");
        assert!(matches!(status.code(), Some(0 | 1)), "{command:?} ended with {status}");
        0
    })
}

pub fn check(table: &mut Table, sets: &[Set], binary: &Path) -> Result<()> {
    for set in sets {
        let (lines, file, vertices) = write_wkt(set, LARGE)?;
        let row = Row { work: "whole check", data: &set.name, vertices };
        table.compare(
            row,
            run(check_command(binary, &file, "1")),
            jobs(peers::WKT_VALIDATORS, &lines),
        );
    }
    Ok(())
}

/// Only invalid features.
pub fn make_valid(table: &mut Table, sets: &[Set], binary: &Path) -> Result<()> {
    for set in sets {
        let invalid = Set { name: set.name.clone(), features: set.only(|it| !is_valid(it)) };
        if invalid.features.is_empty() {
            continue;
        }
        let (lines, file, vertices) = write_wkt(&invalid, MENDED_VERTICES)?;
        let mut command = Command::new(binary);
        command.args(["make-valid", "-q", "--threads", "1"]).arg(file.path());
        let row = Row { work: "whole make-valid", data: &set.name, vertices };
        table.compare(row, run(command), jobs(peers::WKT_MENDERS, &lines));
    }
    Ok(())
}

pub fn threads(table: &mut Table, sets: &[Set], binary: &Path) -> Result<()> {
    for set in sets {
        let (_, file, vertices) = write_wkt(set, 5 * LARGE)?;
        let [mut one, mut two] = ["1", "2"].map(|threads| check_command(binary, &file, threads));
        ensure!(
            one.output()?.stdout == two.output()?.stdout,
            "two threads give another output than one"
        );
        let row = Row { work: "2 threads", data: &set.name, vertices };
        table.compare(row, run(two), [("1 thread", run(one))]);
    }
    Ok(())
}

pub fn draw(table: &mut Table, binary: &Path) -> Result<()> {
    for family in DENSE.into_iter().chain(["maze-twice"]) {
        let (_, file, vertices) = write_wkt(&Set::family(family, LARGE), LARGE)?;
        let mut draw = Command::new(binary);
        draw.args(["draw", "-q", "-o", "-"]).arg(file.path());
        let row = Row { work: "draw", data: family, vertices };
        table.compare(row, run(draw), [("check", run(check_command(binary, &file, "1")))]);
    }
    Ok(())
}
