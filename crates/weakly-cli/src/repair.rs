//! `weakly repair` and `weakly make-valid`.

use anyhow::{Result, ensure};
use weakly::Repair;
use weakly::file::{Rewrite, input};
use weakly::settings::Settings;

use crate::args;
use crate::console::Console;

pub fn run(
    repair: Repair,
    settings: &Settings,
    args: &args::Rewrite,
    console: &mut Console,
) -> Result<()> {
    let output = args.output.as_deref();
    ensure!(
        !(settings.json && output.is_none_or(input::is_standard)),
        "--json takes standard output, so -o must name a file"
    );
    let rewrite = Rewrite::open(&args.file, output, repair, &settings.file_options(), console)?;
    let summary = rewrite.mend(console)?;
    console.note(&summary.to_string());
    Ok(())
}
