//! One view of the scene.

use geo_types::Coord;

use super::dense;
use super::frame::View;
use super::lanes::{LANE, Lanes};
use super::scene::Scene;
use super::svg::{Svg, color};

/// About how far apart arrowheads are along a line.
const ARROW_GAP: f64 = 130.0;
const MAX_MARKS: usize = 400;

/// The most bytes that the lines of an overview may take, and of any other view. A page with three insets stays under 5 MB.
const MAX_BYTES: [usize; 2] = [2_000_000, 800_000];
/// The least bytes of a point of a path.
const POINT_BYTES: usize = 4;
/// How many colours there are where lines are too many to have their own.
const FEW_COLORS: usize = 6;

pub struct Panel {
    pub svg: Svg,
    /// Whether there were too many lines to draw one by one.
    pub is_dense: bool,
}

/// The lines of a scene in pixels. Those that are out of sight are empty.
struct Traced<'a> {
    scene: &'a Scene,
    lanes: &'a Lanes<'a>,
    view: View,
    overview: bool,
    featured: Vec<Vec<Coord>>,
    rest: Vec<Vec<Coord>>,
}

/// With `overview`, lines are thin.
pub fn draw(scene: &Scene, lanes: &Lanes, view: View, overview: bool) -> Panel {
    let visible = |path: &[Coord]| {
        let shows = |pixels: &Vec<_>| pixels.len() > 1 && !view.hides_pixels(pixels);
        Some(view.trace(path)).filter(shows).unwrap_or_default()
    };
    let featured: Vec<_> = lanes.lines.iter().map(|line| visible(&line.points)).collect();
    let rest: Vec<_> = scene.rest().into_iter().map(visible).collect();
    let points: usize = featured.iter().chain(&rest).map(Vec::len).sum();
    let traced = Traced { scene, lanes, view, overview, featured, rest };
    let bytes = MAX_BYTES[usize::from(!overview)];
    let whole = (points * POINT_BYTES <= bytes).then(|| traced.one_by_one());
    let mut panel = match whole.filter(|svg| svg.0.len() <= bytes) {
        Some(svg) => Panel { svg, is_dense: false },
        None => Panel { svg: traced.in_bulk(bytes), is_dense: true },
    };
    if let Some(fault) = lanes.visible_fault(scene).filter(|&fault| view.shows(fault)) {
        panel.svg.circle(view.pixel(fault), 13.0, r#"class="fault""#);
    }
    panel
}

impl Traced<'_> {
    fn line_width(&self) -> f64 {
        match (self.scene.pieces.is_empty(), self.overview) {
            (false, _) => 2.5,
            (true, true) => 1.0,
            (true, false) => 2.0,
        }
    }

    /// The pieces of a fault have their own share of the bytes, so they stay exact however dense the rest is.
    fn in_bulk(&self, bytes: usize) -> Svg {
        let (mut svg, bytes) =
            (Svg::default(), if self.rest.is_empty() { bytes } else { bytes / 2 });
        let rest: Vec<_> = self.rest.iter().map(|path| (&path[..], 0)).collect();
        dense::draw(&mut svg, self.view, &rest, &[r#"class="line rest""#.to_owned()], 1.0, bytes);
        self.mark_contacts(&mut svg);
        let colored = self.featured.iter().zip(self.scene.colors());
        let featured: Vec<_> =
            colored.map(|(path, color)| (&path[..], color % FEW_COLORS)).collect();
        let paints: Vec<_> = (0..FEW_COLORS)
            .map(|number| format!(r#"class="line" stroke="{}""#, color(number)))
            .collect();
        dense::draw(&mut svg, self.view, &featured, &paints, self.line_width(), bytes);
        svg
    }

    fn mark_contacts(&self, svg: &mut Svg) {
        let Self { scene, view, overview, .. } = *self;
        // Nets touch wherever their lanes meet, and marks for all that would hide the junctions.
        let contacts = if scene.has_nets() { &[] } else { &scene.contacts[..] };
        for &contact in contacts.iter().filter(|&&contact| view.shows(contact)).take(MAX_MARKS) {
            svg.circle(
                view.pixel(contact),
                if overview { 4.0 } else { 1.5 * LANE },
                r#"class="contact""#,
            );
        }
    }

    fn one_by_one(&self) -> Svg {
        let Self { scene, lanes, view, overview, .. } = *self;
        let (mut svg, lines, traced) = (Svg::default(), &lanes.lines, &self.featured);
        let areas = traced.iter().zip(lines).filter(|(_, line)| line.filled);
        svg.path(areas.map(|(pixels, _)| &pixels[..]), r#"class="area""#);
        svg.path(self.rest.iter().map(Vec::as_slice), r#"class="line rest""#);
        self.mark_contacts(&mut svg);
        let (width, colors) = (self.line_width(), scene.colors());
        for (pixels, &number) in traced.iter().zip(&colors) {
            svg.path(
                [&pixels[..]],
                &format!(r#"class="line" stroke="{}" stroke-width="{width}""#, color(number)),
            );
        }
        let junctions =
            lanes.junctions().into_iter().filter(|&(at, _)| !overview && view.shows(at));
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
                svg.circle(
                    view.pixel(line.points[0]),
                    4.0,
                    &format!(r#"fill="{}""#, color(number)),
                );
            }
        }
        svg
    }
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
