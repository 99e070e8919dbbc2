//! `weakly repair`, `weakly make-valid` and `weakly make-coverage`.

use std::path::Path;

use anyhow::{Result, ensure};
use weakly::Repair;
use weakly::file::{Rewrite, input, rewrite_as_coverage};
use weakly::settings::Settings;

use crate::args;
use crate::console::Console;

pub fn run(
    repair: Repair,
    settings: &Settings,
    args: &args::Rewrite,
    console: &mut Console,
) -> Result<()> {
    let output = output(args)?;
    let rewrite = Rewrite::open(&args.file, output, repair, &settings.file_options(), console)?;
    let summary = rewrite.mend(console)?;
    console.note(&summary.to_string());
    Ok(())
}

pub fn make_coverage(args: &args::MakeCoverageArgs, console: &mut Console) -> Result<()> {
    let (settings, args) = (args.settings(), &args.mending.rewrite);
    let (coverage, options) = (settings.make_coverage(), settings.file_options());
    let summary = rewrite_as_coverage(&args.file, output(args)?, &coverage, &options, console)?;
    console.note(&summary.to_string());
    Ok(())
}

fn output(args: &args::Rewrite) -> Result<Option<&Path>> {
    let output = args.output.as_deref();
    ensure!(
        !(args.json && output.is_none_or(input::is_standard)),
        "--json takes standard output, so -o must name a file"
    );
    Ok(output)
}
