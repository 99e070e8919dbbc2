//! The JavaScript package and its page.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use crate::shell::{self, cargo, root, succeeds, target_folder};

const TARGET: &str = "wasm32-unknown-unknown";
/// The oldest Rust for which conda-forge has that target.
const CONDA_RUST: &str = "1.96.0";

fn package() -> PathBuf {
    root().join("crates/weakly-js")
}

pub fn npm(arguments: &str) -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.args(arguments.split_whitespace()).current_dir(package());
    command
}

pub fn pack(out: Option<PathBuf>) -> Result<()> {
    let out = path::absolute(out.unwrap_or_else(|| target_folder().join("npm")))?;
    build()?;
    fs::create_dir_all(&out)?;
    shell::run(npm("pack --silent --pack-destination").arg(out))
}

pub fn page(out: Option<PathBuf>) -> Result<()> {
    let out = out.map(path::absolute).transpose()?;
    build()?;
    match out {
        Some(out) => shell::run(npm("run --silent page:build -- --outDir").arg(out)),
        None => shell::run(&mut npm("run --silent page")),
    }
}

/// Formatting and clippy for the crate, which is outside the workspace.
pub fn lint() -> Result<()> {
    copy_lock()?;
    let manifest = "--manifest-path crates/weakly-js/Cargo.toml";
    shell::run(&mut cargo(&format!("fmt --check {manifest}")))?;
    let mut clippy = cargo(&format!("clippy {manifest} -- -D warnings"));
    shell::run(clippy.env("CARGO_TARGET_DIR", target_folder()))
}

fn copy_lock() -> Result<u64> {
    Ok(fs::copy(root().join("Cargo.lock"), package().join("Cargo.lock"))?)
}

fn build() -> Result<()> {
    ensure!(succeeds(&mut npm("--version")), "install Node.js 20.19 or later, with npm");
    let manifest: Value = serde_json::from_slice(&fs::read(package().join("package.json"))?)?;
    ensure!(
        manifest["version"] == env!("CARGO_PKG_VERSION"),
        "crates/weakly-js/package.json has another version than Cargo.toml"
    );
    let (mut cargo, folder) = (cargo_with_target()?, target_folder().join("wasm"));
    copy_lock()?;
    cargo.args(["rustc", "--release", "--target", TARGET, "--target-dir"]).arg(&folder);
    // A build for size would call even the smallest functions of the inner loops.
    cargo.args(["--", "-Cllvm-args=-inline-threshold=30"]);
    shell::run(cargo.current_dir(package()))?;

    let modified = |name| package().join(name).metadata().and_then(|file| file.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        shell::run(&mut npm("ci --ignore-scripts --no-audit --no-fund --loglevel error"))?;
    }
    let module = folder.join(TARGET).join("release/weakly_js.wasm");
    shell::run(npm("run --silent build --").arg(module))
}

/// The usual cargo if it has the target or rustup can add that, and otherwise conda-forge's.
fn cargo_with_target() -> Result<Command> {
    let conda = target_folder().join("wasm-rust");
    if has_target("rustc".as_ref()) {
        return Ok(cargo(""));
    }
    if !has_target(&conda.join("bin/rustc")) {
        if succeeds(Command::new("rustup").args(["target", "add", TARGET]).current_dir(root())) {
            return Ok(cargo(""));
        }
        if !succeeds(Command::new("micromamba").arg("--version")) {
            bail!("install Rust's WebAssembly target, with `rustup target add {TARGET}`");
        }
        let mut create = Command::new("micromamba");
        create.args(["create", "-qy", "-c", "conda-forge", "-p"]).arg(&conda);
        create.args([format!("rust={CONDA_RUST}"), format!("rust-std-{TARGET}={CONDA_RUST}")]);
        shell::run(&mut create)?;
    }
    let inherited = env::var_os("PATH").context("there is no PATH")?;
    let path =
        env::join_paths([conda.join("bin")].into_iter().chain(env::split_paths(&inherited)))?;
    let mut command = Command::new(conda.join("bin/cargo"));
    command.env("PATH", path).env("RUSTC", conda.join("bin/rustc"));
    Ok(command)
}

fn has_target(rustc: &Path) -> bool {
    let mut command = Command::new(rustc);
    command.args(["--print", "target-libdir", "--target", TARGET]).current_dir(root());
    command.output().is_ok_and(|it| Path::new(String::from_utf8_lossy(&it.stdout).trim()).is_dir())
}
