//! The picture in `docs/repair.md`: one outline, and what each method of `weakly repair` makes of it.

use std::fmt::Write;
use std::fs;

use anyhow::Result;
use serde_json::Value;

use crate::shell::Weakly;

/// A square with a keyhole on its left and a spike on its right.
const OUTLINE: &str = "[[[0,0],[8,0],[8,4],[11,4],[8,4],[8,8],[0,8],[0,4],[3,4],[4.5,6],[6,4],[4.5,2],[3,4],[0,4],[0,0]]]";
/// Each method's name, its flags, and what to choose it for. Epsilon is large enough to see.
const METHODS: [(&str, &str, &str); 3] = [
    ("split", "", "valid, with the same area"),
    ("perturb", "--epsilon 0.7", "one curve, even with little room"),
    ("nudge", "--epsilon 0.7", "one curve, with the same indices"),
];
const WIDTH: usize = 225;
const HEIGHT: usize = 225;
const SCALE: f64 = 16.0;

pub fn draw(weakly: &Weakly) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let input = folder.path().join("outline.geojson");
    fs::write(&input, format!(r#"{{"type":"Polygon","coordinates":{OUTLINE}}}"#))?;
    let mut panels = panel(0, "input", "a keyhole and a spike", serde_json::from_str(OUTLINE)?)?;
    for (number, (method, flags, purpose)) in METHODS.into_iter().enumerate() {
        let output = weakly.output(&format!("repair --method {method} {flags}"), &[&input])?;
        let rings = serde_json::from_str::<Value>(&output)?["coordinates"].take();
        panels += &panel(number + 1, method, purpose, rings)?;
    }
    let width = WIDTH * (METHODS.len() + 1);
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{HEIGHT}\" viewBox=\"0 0 {width} {HEIGHT}\" \
         font-family=\"sans-serif\" font-size=\"12\">\n<title>Split, perturb and nudge</title>\n\
         <rect width=\"{width}\" height=\"{HEIGHT}\" fill=\"#fff\"/>\n{panels}</svg>\n"
    ))
}

fn panel(position: usize, title: &str, purpose: &str, rings: Value) -> Result<String> {
    let (mut path, mut dots, mut count) = (String::new(), String::new(), 0);
    for ring in serde_json::from_value::<Vec<Vec<[f64; 2]>>>(rings)? {
        for (number, [x, y]) in ring[1..].iter().enumerate() {
            let (x, y) = (x * SCALE, 175.0 - y * SCALE);
            write!(path, "{}{x:.1} {y:.1}", if number == 0 { 'M' } else { 'L' })?;
            write!(dots, "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"2\"/>")?;
            count += 1;
        }
        path.push('Z');
    }
    Ok(format!(
        "<g transform=\"translate({})\" fill=\"#1f2328\">\n\
         <text y=\"28\" font-size=\"15\" font-weight=\"bold\">{title}</text>\n\
         <path d=\"{path}\" fill=\"#dbeafe\" fill-rule=\"evenodd\" stroke=\"#2563eb\" stroke-linejoin=\"round\"/>\n{dots}\n\
         <text y=\"197\">{count} vertices</text><text y=\"213\">{purpose}</text>\n</g>\n",
        position * WIDTH + 18
    ))
}
