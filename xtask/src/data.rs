//! Makes the benchmarks' sets from public packages. The recipes are the Python in `xtask/data`.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::npm::npm;
use crate::shell::{self, root, succeeds, target_folder};

const ATLASES: [&str; 2] = ["us-atlas@3.0.1", "world-atlas@2.0.2"];

pub fn default_folder() -> PathBuf {
    target_folder().join("data")
}

pub fn make(out: Option<PathBuf>) -> Result<()> {
    let is_fit = "import ensurepip, sys; sys.exit(sys.version_info < (3, 11))";
    let python = ["python3", "python"]
        .into_iter()
        .find(|python| succeeds(Command::new(python).args(["-c", is_fit])))
        .context("install Python 3.11 or later, with its venv module")?;
    ensure!(succeeds(&mut npm("--version")), "install Node.js, with npm");

    let (recipes, tools) = (root().join("xtask/data"), target_folder().join("data-tools"));
    shell::run(Command::new(python).args(["-m", "venv"]).arg(&tools))?;
    let python = tools.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
    let pip = "-m pip install --quiet --disable-pip-version-check --no-deps --no-compile -r";
    shell::run(Command::new(&python).args(pip.split(' ')).arg(recipes.join("requirements.txt")))?;
    let mut install =
        npm("install --no-save --ignore-scripts --no-audit --no-fund --loglevel error");
    shell::run(install.args(ATLASES).arg("--prefix").arg(&tools))?;

    let folders = [tools.join("node_modules"), out.unwrap_or_else(default_folder)];
    shell::run(Command::new(python).arg(recipes.join("make.py")).args(folders))
}
