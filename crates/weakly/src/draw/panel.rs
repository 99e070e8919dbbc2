//! One view of the scene.

use geo_types::Coord;

use super::frame::View;
use super::lanes::{LANE, Lanes};
use super::scene::Scene;
use super::svg::{Svg, color};

/// About how far apart arrowheads are along a line.
const ARROW_GAP: f64 = 130.0;
const MAX_MARKS: usize = 400;

/// With `overview`, lines are thin.
pub fn draw(scene: &Scene, lanes: &Lanes, view: View, overview: bool) -> Svg {
    let (mut svg, lines) = (Svg::default(), &lanes.lines);
    let visible = |path: &[Coord]| {
        Some(view.trace(path)).filter(|pixels| pixels.len() > 1).unwrap_or_default()
    };
    let traced: Vec<_> = lines.iter().map(|line| visible(&line.points)).collect();
    let areas = traced.iter().zip(lines).filter(|(_, line)| line.filled);
    svg.path(areas.map(|(pixels, _)| &pixels[..]), r#"class="area""#);
    let rest: Vec<_> = scene.rest().into_iter().map(visible).collect();
    svg.path(rest.iter().map(Vec::as_slice), r#"class="line rest""#);
    // Nets touch wherever their lanes meet, and marks for all that would hide the junctions.
    let contacts = if scene.has_nets() { &[] } else { &scene.contacts[..] };
    for &contact in contacts.iter().filter(|&&contact| view.shows(contact)).take(MAX_MARKS) {
        svg.circle(
            view.pixel(contact),
            if overview { 4.0 } else { 1.5 * LANE },
            r#"class="contact""#,
        );
    }
    let width = if !scene.pieces.is_empty() {
        2.5
    } else if overview {
        1.0
    } else {
        2.0
    };
    let colors = scene.colors();
    for (pixels, &number) in traced.iter().zip(&colors) {
        svg.path(
            [&pixels[..]],
            &format!(r#"class="line" stroke="{}" stroke-width="{width}""#, color(number)),
        );
    }
    let junctions = lanes.junctions().into_iter().filter(|&(at, _)| !overview && view.shows(at));
    for (at, line) in junctions.take(MAX_MARKS) {
        mark_junction(&mut svg, view.pixel(at), &color(colors[line]));
    }
    for ((pixels, line), &number) in traced.iter().zip(lines).zip(&colors) {
        // A net has no direction.
        if scene.curves[line.curve].nets[0].is_some() {
            continue;
        }
        let mut lengths = pixels.windows(2).scan(0.0, |length, edge| {
            *length += distance(edge[0], edge[1]);
            Some(*length)
        });
        // Marks would hide a small curve in an overview.
        if overview && lengths.all(|length| length < 2.0 * ARROW_GAP) {
            continue;
        }
        mark_direction(
            &mut svg,
            view,
            pixels,
            &color(number),
            if overview { 3.0 * ARROW_GAP } else { ARROW_GAP },
        );
        if view.shows(line.points[0]) {
            svg.circle(view.pixel(line.points[0]), 4.0, &format!(r#"fill="{}""#, color(number)));
        }
    }
    if let Some(fault) = lanes.visible_fault(scene).filter(|&fault| view.shows(fault)) {
        svg.circle(view.pixel(fault), 13.0, r#"class="fault""#);
    }
    svg
}

pub fn mark_junction(svg: &mut Svg, at: Coord, color: &str) {
    svg.circle(at, 3.0, &format!(r##"fill="#fff" stroke="{color}" stroke-width="2""##));
}

fn distance(a: Coord, b: Coord) -> f64 {
    ((b.x - a.x).powi(2) + (b.y - a.y).powi(2)).sqrt()
}

/// Arrowheads sit before the middle of an edge, so that those of opposite lanes pass each other.
fn mark_direction(svg: &mut Svg, view: View, pixels: &[Coord], color: &str, gap: f64) {
    let (mut since, mut marks) = (gap, 0);
    for edge in pixels.windows(2) {
        let (length, spot) = (distance(edge[0], edge[1]), edge[0] + (edge[1] - edge[0]) * 0.4);
        since += length;
        // A long edge is best, but a line of short ones needs its arrowheads too.
        let is_due = if length > 24.0 { since >= gap } else { since >= 2.0 * gap && length > 0.0 };
        if marks == MAX_MARKS {
            break;
        } else if is_due && view.holds_pixel(spot) {
            svg.arrow(spot, (edge[1] - edge[0]) / length, color);
            (since, marks) = (0.0, marks + 1);
        }
    }
}
