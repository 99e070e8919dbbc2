//! The manual's pictures. The README's has three of the example shapes side by side, as `weakly draw` makes them.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::repairs_picture;
use crate::shell::{Weakly, root};

/// The keyhole, the bow-tie and the ring wound twice.
const FEATURES: [usize; 3] = [1, 3, 4];
const WIDTH: usize = 300;
const GAP: usize = 8;

pub fn write() -> Result<()> {
    pictures()?.into_iter().try_for_each(|(path, svg)| Ok(fs::write(root().join(path), svg)?))
}

pub fn check() -> Result<()> {
    for (path, svg) in pictures()? {
        ensure!(
            fs::read_to_string(root().join(path))? == svg,
            "{path} is stale; `cargo xtask picture` redraws it"
        );
    }
    Ok(())
}

fn pictures() -> Result<[(&'static str, String); 3]> {
    let (weakly, trams) = (Weakly::build()?, root().join("testdata/recipes/trams.wkt"));
    Ok([
        ("docs/three-cases.svg", three_cases(&weakly)?),
        ("docs/repairs.svg", repairs_picture::draw(&weakly)?),
        ("docs/networks/trams.svg", weakly.output("draw --network -o - --width 680", &[&trams])?),
    ])
}

fn three_cases(weakly: &Weakly) -> Result<String> {
    let shapes = root().join("testdata/shapes.geojson");
    let draw =
        |index| weakly.output(&format!("draw -o - --width {WIDTH} --index {index}"), &[&shapes]);
    let pictures = FEATURES.into_iter().map(draw).collect::<Result<Vec<_>>>()?;
    let height = pictures
        .iter()
        .try_fold(0, |tallest, picture| anyhow::Ok(height_of(picture)?.max(tallest)))?;
    let mut cards = String::new();
    for (position, picture) in pictures.iter().enumerate() {
        // A taller frame and background, with the same content.
        let (own, mut card) = (height_of(picture)?, picture.clone());
        for (before, inset) in [("height=\"", 0), (&format!("0 0 {WIDTH} "), 0), ("height=\"", 1)] {
            card = card.replacen(
                &format!("{before}{}\"", own - inset),
                &format!("{before}{}\"", height - inset),
                1,
            );
        }
        cards +=
            &format!("<g transform=\"translate({})\">\n{card}</g>\n", position * (WIDTH + GAP));
    }
    let width = FEATURES.len() * (WIDTH + GAP) - GAP;
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <title>Touching, crossing and wound twice</title>\n{cards}</svg>\n"
    ))
}

fn height_of(picture: &str) -> Result<usize> {
    let stated = picture.split("height=\"").nth(1).and_then(|rest| rest.split('"').next());
    Ok(stated.context("the picture has no height")?.parse()?)
}
