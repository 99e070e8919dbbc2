//! Runs the `console` blocks of the manual, so that what it shows stays true.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{Weakly, root, target_folder};

pub fn run(bless: bool) -> Result<()> {
    Weakly::build()?;
    let mut pages = vec![root().join("README.md"), root().join("crates/weakly-cli/README.md")];
    for entry in fs::read_dir(root().join("docs"))? {
        pages.extend(
            Some(entry?.path())
                .filter(|path| path.extension().is_some_and(|extension| extension == "md")),
        );
    }
    for page in pages {
        // Inside the workspace, so that cargo finds it; with its own copy of the data, which a command may change.
        let folder = tempfile::tempdir_in(target_folder())?;
        let copied = Command::new("cp")
            .arg("-R")
            .arg(root().join("testdata"))
            .arg(folder.path())
            .status()?;
        ensure!(copied.success(), "cannot copy the test data");
        let text = fs::read_to_string(&page)?;
        let fresh = with_fresh_output(&text, folder.path())?;
        if bless {
            fs::write(&page, fresh)?;
        } else {
            let stale = text.lines().zip(fresh.lines()).find(|(shown, printed)| shown != printed);
            ensure!(
                text == fresh,
                "{} is stale at {stale:?}; `cargo xtask manual --bless` rewrites it",
                page.display()
            );
        }
    }
    Ok(())
}

fn with_fresh_output(page: &str, folder: &Path) -> Result<String> {
    let (mut fresh, mut in_console) = (String::new(), false);
    for line in page.split_inclusive('\n') {
        let command = line.strip_prefix("$ ").filter(|_| in_console);
        if !in_console || command.is_some() || line.starts_with("```") {
            fresh += line;
        }
        if let Some(command) = command {
            fresh += &output_of(command, folder)?;
        } else if line.starts_with("```") {
            in_console = line.trim_end() == "```console";
        }
    }
    Ok(fresh)
}

fn output_of(command: &str, folder: &Path) -> Result<String> {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths(
        [target_folder().join("release")].into_iter().chain(std::env::split_paths(&inherited)),
    )?;
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env("PATH", path)
        .env("CARGO_TERM_QUIET", "true");
    Ok(String::from_utf8(shell.output()?.stdout)?)
}
