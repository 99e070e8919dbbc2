//! Running cargo, and the `weakly` that it builds.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

pub fn target_folder() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR")
        .map_or_else(|| root().join("target"), |folder| root().join(folder))
}

pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(arguments.split_whitespace()).current_dir(root());
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let words: Vec<_> = command.get_args().map(OsStr::to_string_lossy).collect();
    let shown = format!(
        "{} {}",
        Path::new(command.get_program()).file_name().unwrap_or_default().display(),
        words.join(" ")
    );
    eprintln!("$ {shown}");
    ensure!(command.status().with_context(|| shown.clone())?.success(), "`{shown}` failed");
    Ok(())
}

pub fn succeeds(command: &mut Command) -> bool {
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    command.status().is_ok_and(|status| status.success())
}

/// The release build of the command line.
pub struct Weakly(pub PathBuf);

impl Weakly {
    pub fn build() -> Result<Self> {
        run(&mut cargo("build --release --locked"))?;
        Ok(Self(
            target_folder().join("release").join(format!("weakly{}", std::env::consts::EXE_SUFFIX)),
        ))
    }

    /// What the command prints. Exit code 1 is a verdict, not a failure.
    pub fn output(&self, words: &str, paths: &[&Path]) -> Result<String> {
        let output = Command::new(&self.0).args(words.split_whitespace()).args(paths).output()?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(
            matches!(output.status.code(), Some(0 | 1)) || !output.stdout.is_empty(),
            "weakly {words}: {complaint}"
        );
        Ok(String::from_utf8(output.stdout)?)
    }

    pub fn records(&self, words: &str, paths: &[&Path]) -> Result<Vec<Value>> {
        Ok(self
            .output(words, paths)?
            .lines()
            .map(serde_json::from_str)
            .collect::<Result<_, _>>()?)
    }
}
