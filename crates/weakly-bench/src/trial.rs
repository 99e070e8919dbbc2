//! Tries a peer on each feature before it is timed. That is in a process of its own, since it may crash or never finish.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use geo_types::MultiPolygon;

use crate::data::{to_wkt, wkt_file};
use crate::peers::MENDERS;

/// For one feature.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Valid,
    /// An error, or something other than valid polygons.
    Invalid,
    /// A panic, a crash, or no answer in time.
    Lost,
}

pub fn run(mender: &str, features: &[MultiPolygon]) -> Result<Vec<Outcome>> {
    let mut outcomes = Vec::new();
    while outcomes.len() < features.len() {
        let file = wkt_file(&features[outcomes.len()..].iter().map(to_wkt).collect::<Vec<_>>())?;
        let mut command = Command::new(std::env::current_exe()?);
        outcomes.extend(answers(command.args(["--trial-of", mender]).arg(file.path()), PATIENCE)?);
        if outcomes.len() < features.len() {
            outcomes.push(Outcome::Lost);
        }
    }
    Ok(outcomes)
}

/// What `run_here` prints, until it ends or falls silent.
fn answers(command: &mut Command, patience: Duration) -> Result<Vec<Outcome>> {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut lines = BufReader::new(child.stdout.take().context("no pipe")?).lines();
    // Otherwise a fault of ours would count against the peer.
    ensure!(lines.next().transpose()?.as_deref() == Some("ready"), "{command:?} did not start");
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut answers = lines.map_while(Result::ok).filter_map(|line| line.parse().ok());
        answers.try_for_each(|is_valid: bool| sender.send(is_valid))
    });
    let outcomes = std::iter::from_fn(|| receiver.recv_timeout(patience).ok())
        .map(|is_valid| if is_valid { Outcome::Valid } else { Outcome::Invalid })
        .collect();
    child.kill()?;
    child.wait()?;
    Ok(outcomes)
}

pub fn run_here(mender: &str, features: &[MultiPolygon]) -> Result<()> {
    let mender = MENDERS.iter().find(|it| it.name == mender).context("there is no such peer")?;
    println!("ready");
    features.iter().for_each(|feature| println!("{}", (mender.mends)(feature)));
    Ok(())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn answers_are_kept_up_to_a_crash_or_a_hang() {
        let of = |script: &str| {
            answers(Command::new("sh").args(["-c", script]), Duration::from_secs(1)).ok()
        };
        for ending in ["exit 101", "exec sleep 600"] {
            let script = format!("printf 'ready\\ntrue\\nchatter\\nfalse\\n'; {ending}");
            assert_eq!(of(&script), Some(vec![Outcome::Valid, Outcome::Invalid]));
        }
        assert_eq!(of("exit 1"), None);
    }
}
