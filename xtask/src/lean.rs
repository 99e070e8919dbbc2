//! The builds without default features.

use anyhow::{Result, ensure};

use crate::shell::{self, cargo};

/// They have no warnings, and the command names the feature that a file needs.
pub fn check() -> Result<()> {
    // One at a time, or the command's features would be the library's too.
    for name in ["weakly", "weakly-cli"] {
        let clippy = format!("clippy --locked --no-default-features -p {name} -- -D warnings");
        shell::run(&mut cargo(&clippy))?;
    }
    let run = "run --quiet --locked --no-default-features -p weakly-cli -- make-valid";
    shell::run(&mut cargo(&format!("{run} testdata/shapes.geojson")))?;
    for (extension, feature) in [("gpkg", "geopackage"), ("parquet", "geoparquet")] {
        let output = cargo(&format!("{run} testdata/formats/shapes.{extension}")).output()?;
        let said = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.code() == Some(2) && said.contains(&format!("feature `{feature}`")),
            "without `{feature}`, the command does not ask for it: {said}"
        );
    }
    Ok(())
}
