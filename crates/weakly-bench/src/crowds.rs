//! How the time for a crowd grows with its size. Each is timed once in a process of its own, since a peer may never finish.

use std::fmt::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use weakly_geo::{Grid, ToValid};
use weakly_testkit::crowds::Crowd;

use crate::data::vertex_count;
use crate::peers::{self, Job};

const PATIENCE: Duration = Duration::from_secs(10);
/// What a peer that needs a grid gets where there is none: about 2⁻⁴⁰ of the coordinates.
const FINE_GRID: f64 = 1e-6;

/// The kind, its smaller depth, how far its vertices are shaken, and the grid.
const CASES: [(&str, usize, f64, Option<f64>); 10] = [
    ("road", 300, 0.0, None),
    ("laps", 100, 0.0, None),
    ("densified", 200, 0.0, None),
    ("copies", 300, 1e-9, None),
    ("copies", 500, 0.01, None),
    ("duplicates", 500, 0.0, None),
    ("keyholes", 300, 0.0, None),
    ("spokes", 300, 0.0, None),
    ("fan", 750, 0.0, Some(5.0)),
    ("star", 2500, 0.0, Some(1.0)),
];

fn crowd(case: usize, factor: usize) -> Crowd {
    let (kind, depth, jitter, grid) = CASES[case];
    Crowd::of_kind(kind, depth * factor, jitter, grid.map(Grid::Size))
}

/// Seconds for each crowd and for ten times its size.
pub fn table() -> Result<String> {
    let names: Vec<_> =
        ["Weakly"].into_iter().chain(peers::CROWD_MENDERS.iter().map(|peer| peer.0)).collect();
    let mut table = format!(
        "| Crowd | Vertices | {} |\n|---|--:|{}\n",
        names.join(" | "),
        "--:|".repeat(names.len())
    );
    for (case, (kind, _, jitter, grid)) in CASES.into_iter().enumerate() {
        let shaken = if jitter > 0.0 { format!(", shaken by {jitter:e}") } else { String::new() };
        let on_grid = grid.map_or(String::new(), |size| format!(", on a grid of {size}"));
        write!(
            table,
            "| {kind}{shaken}{on_grid} | {} |",
            vertex_count(&[crowd(case, 1).polygons])
        )?;
        for contender in 0..names.len() {
            let small = timed([case, 1, contender])?;
            let large = if small.is_some() { timed([case, 10, contender])? } else { None };
            let [small, large] =
                [small, large].map(|time| time.unwrap_or(format!("over {}", PATIENCE.as_secs())));
            write!(table, " {small}; {large} |")?;
        }
        writeln!(table)?;
    }
    Ok(table)
}

/// What `time_here` prints, unless it takes too long.
fn timed(choice: [usize; 3]) -> Result<Option<String>> {
    let mut command = Command::new(std::env::current_exe()?);
    let mut child = command
        .arg("--crowd")
        .args(choice.map(|number| number.to_string()))
        .stdout(Stdio::piped())
        .spawn()?;
    let start = Instant::now();
    while child.try_wait()?.is_none() {
        if start.elapsed() > PATIENCE {
            return Ok(child.kill().and_then(|()| child.wait()).map(|_| None)?);
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    Ok(Some(String::from_utf8(child.wait_with_output()?.stdout)?.trim().to_owned()))
}

/// Contender 0 is Weakly, and the others are the peers.
pub fn time_here(case: usize, factor: usize, contender: usize) -> Result<String> {
    let crowd = crowd(case, factor);
    let features = std::slice::from_ref(&crowd.polygons);
    let mut job: Job = match contender.checked_sub(1) {
        None => Box::new(|| crowd.polygons.to_valid_with(&crowd.options).is_ok().into()),
        Some(peer) => {
            let (_, prepare) = peers::CROWD_MENDERS.get(peer).context("there is no such peer")?;
            prepare(features, CASES[case].3.unwrap_or(FINE_GRID))
        }
    };
    let start = Instant::now();
    Ok(if job() > 0 { format!("{:.2}", start.elapsed().as_secs_f64()) } else { "fails".into() })
}
