//! Peak resident memory, measured in a fresh process so that no freed page is reused unseen. Linux only.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::data::{LARGE, Set, count_weakly_simple, vertex_count};
use crate::peers::{self, Job};

/// Bytes a vertex that `contender` needs to judge a large member of `family`, beyond holding it.
pub fn of(family: &str, contender: &str) -> Result<f64> {
    let mut command = Command::new(std::env::current_exe()?);
    // Otherwise glibc keeps large blocks that preparing the data has freed.
    let output = command
        .args(["--memory-of", family, contender])
        .env("MALLOC_MMAP_THRESHOLD_", "131072")
        .output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}

pub fn measure_here(family: &str, contender: &str) -> Result<f64> {
    let features = Set::family(family, LARGE).features;
    let mut job: Job = match peers::VALIDATORS.iter().find(|peer| peer.name == contender) {
        Some(peer) => (peer.prepare)(&features),
        None => Box::new(|| count_weakly_simple(&features)),
    };
    fs::write("/proc/self/clear_refs", "5").context("cannot reset the peak")?;
    let before = peak_bytes()?;
    job();
    Ok((peak_bytes()? - before) / vertex_count(&features) as f64)
}

fn peak_bytes() -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .context("no peak is reported")?;
    Ok(1024.0 * line.trim_end_matches("kB").trim().parse::<f64>()?)
}
