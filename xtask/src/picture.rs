//! The README's picture: three of the example shapes side by side, as `weakly draw` makes them.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::shell::{Weakly, root};

const PATH: &str = "docs/three-cases.svg";
/// The keyhole, the bow-tie and the ring wound twice.
const FEATURES: [usize; 3] = [1, 3, 4];
const WIDTH: usize = 300;
const GAP: usize = 8;

pub fn write() -> Result<()> {
    Ok(fs::write(root().join(PATH), draw()?)?)
}

pub fn check() -> Result<()> {
    ensure!(
        fs::read_to_string(root().join(PATH))? == draw()?,
        "{PATH} is stale; `cargo xtask picture` redraws it"
    );
    Ok(())
}

fn draw() -> Result<String> {
    let (weakly, shapes) = (Weakly::build()?, root().join("testdata/shapes.geojson"));
    let (mut cards, mut height) = (String::new(), 0.0);
    for (position, index) in FEATURES.into_iter().enumerate() {
        let card =
            weakly.output(&format!("draw -o - --width {WIDTH} --index {index}"), &[&shapes])?;
        let stated = card
            .split("height=\"")
            .nth(1)
            .and_then(|rest| rest.split('"').next())
            .context("no height")?;
        height = f64::max(height, stated.parse()?);
        cards +=
            &format!("<g transform=\"translate({})\">\n{card}</g>\n", position * (WIDTH + GAP));
    }
    let width = FEATURES.len() * (WIDTH + GAP) - GAP;
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <title>Touching, crossing and wound twice</title>\n{cards}</svg>\n"
    ))
}
