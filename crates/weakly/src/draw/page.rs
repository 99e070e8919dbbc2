//! Lays out the picture from the top down: title, main panel, insets, legend.

use geo_types::Coord;
use weakly_geo::{Error, Fault, Verdict};

use super::frame::{Bounds, View};
use super::lanes::{Extent, Lanes};
use super::panel::{self, Panel};
use super::scene::Scene;
use super::svg::{Escaped, STYLE, Svg, color};
use crate::text::{self, Number};

pub const MARGIN: f64 = 16.0;
pub const MAX_INSETS: usize = 3;
/// A place gets an inset if the next vertex would be fewer pixels away than this.
const CRAMPED: f64 = 30.0;
/// How many pixels away the next vertex is in an inset.
const ROOMY: f64 = 62.0;
/// With more vertices than this, the main panel is only an overview.
pub const LARGE: usize = 300;
const MAX_LEGEND_LINES: usize = 6;
/// A generous average, as the font is the reader's choice.
const CHARACTER_WIDTH: f64 = 0.58;

pub struct Page {
    pub svg: Svg,
    pub width: f64,
    /// How far down the page is full.
    pub y: f64,
}

pub fn render(scene: &Scene, name: &str, width: f64) -> Result<String, Error> {
    let mut page = Page::new(width);
    let title = format!("{name} is {}", scene.report.verdict().as_str().replace('-', "\u{a0}"));
    page.paragraph(&title, "title", 17.0 * 1.12);
    page.paragraph(&sentence(scene), "", 13.0);
    if scene.is_too_deep {
        page.paragraph(
            "Too many edges overlap to be drawn apart, so they are drawn as they are.",
            "",
            13.0,
        );
    }

    let bounds = Bounds::of(scene.vertices());
    let inner = width - 2.0 * MARGIN;
    let half = bounds.half_size();
    let shape = if half.x > 0.0 { (half.y / half.x).clamp(0.25, 0.8) } else { 0.5 };
    // A net may have many lanes along its outermost lines.
    let padding = if scene.has_nets() { (inner * shape / 4.0).min(48.0) } else { 24.0 };
    let view = View::fitting(bounds, Coord { x: inner, y: (inner * shape).round() }, padding);
    let inset_side = ((inner + MARGIN) / (inner / 220.0).floor().clamp(1.0, MAX_INSETS as f64)
        - MARGIN)
        .min(300.0)
        .floor();
    let is_large = scene.vertices().count() > LARGE;
    let insets = choose_insets(scene, view, Coord { x: inset_side, y: inset_side }, is_large);
    let lanes = if is_large { Lanes::as_they_are(scene) } else { Lanes::new(scene, view)? };
    let Panel { svg: mut main, is_dense } = panel::draw(scene, &lanes, view, is_large);
    for (number, inset) in insets.iter().enumerate() {
        let side = (inset_side * view.zoom / inset.zoom).max(20.0);
        let corner = view.pixel(inset.center) - Coord { x: side, y: side } / 2.0;
        main.rectangle(corner, Coord { x: side, y: side }, "window");
        let y = if corner.y > 14.0 { corner.y - 3.0 } else { corner.y + side + 13.0 };
        // Insets that are close would hide each other's letters.
        let is_close = |other: &&View| {
            let apart = view.pixel(other.center) - view.pixel(inset.center);
            !scene.pieces.is_empty() || apart.x.abs().max(apart.y.abs()) < 12.0
        };
        let x = corner.x.max(0.0) + 12.0 * insets[..number].iter().filter(is_close).count() as f64;
        main.text(Coord { x, y }, "tag", &letter(number).to_string());
    }
    page.svg.window(Coord { x: MARGIN, y: page.y + 4.0 }, view.size, &main);
    page.y += view.size.y + 8.0;
    let is_dense = page.insets(scene, &insets, view)? || is_dense;
    page.legend(scene);
    let [low, high] =
        [bounds.low, bounds.high].map(|corner| text::point(scene.local.to_data(corner)));
    let dense = if is_dense {
        " Where lines are too many, they are merged, and areas are not shaded."
    } else {
        ""
    };
    page.paragraph(&format!("From {low} to {high}, y up.{dense}"), "small", 11.0);
    Ok(page.finish(&title))
}

pub fn letter(number: usize) -> char {
    char::from(b'A' + number as u8)
}

fn sentence(scene: &Scene) -> String {
    let at = scene
        .report
        .place()
        .map(|place| text::point(scene.local.to_data(place.at)).to_string())
        .unwrap_or_default();
    match (scene.report.verdict(), scene.report.fault()) {
        (Verdict::Simple, _) => "It neither touches nor crosses itself.".to_owned(),
        (_, None) if scene.is_too_deep => "It touches, but never crosses.".to_owned(),
        (_, None) => {
            "It touches, but never crosses. What coincides in the data is drawn apart.".to_owned()
        }
        (_, Some(Fault::EdgesCross)) => {
            format!("Two edges cross at {at}. No small nudge can undo that.")
        }
        (_, Some(Fault::WoundTooOften)) => {
            "It repeats its whole course. Drawn apart, the laps must cross somewhere.".to_owned()
        }
        (_, Some(Fault::CrossAtVertex)) => {
            format!("Two passes cross at the vertex {at}. No small nudge can undo that.")
        }
        _ => "Passes run together here, and cross in whichever order they are drawn apart."
            .to_owned(),
    }
}

/// What each colour stands for.
fn color_names(scene: &Scene) -> Vec<String> {
    let (featured, mut first) = (scene.featured(), 0);
    let name = |same: &[usize]| {
        let (lines, piece) = (&featured[first..first + same.len()], scene.pieces.get(first));
        first += same.len();
        let curve = lines[0].curve;
        match (scene.curves[curve].nets[0], piece) {
            (Some(net), None) => format!("net {net}"),
            (Some(net), Some(_)) => format!("{} of net {net}", text::count(lines.len(), "piece")),
            (None, None) => format!("curve {curve}"),
            (None, Some((piece, _))) if piece.closed => format!("all of curve {curve}"),
            (None, Some((piece, _))) => {
                format!(
                    "curve {curve}, {} from vertex {}",
                    text::count(piece.edges, "edge"),
                    piece.start
                )
            }
        }
    };
    scene.colors().chunk_by(usize::eq).map(name).collect()
}

/// Views of the fault, or of the first junctions and contacts, where the main panel is too coarse.
fn choose_insets(scene: &Scene, main: View, size: Coord, is_large: bool) -> Vec<View> {
    let mut insets: Vec<View> = Vec::new();
    let fault = scene.report.fault().and(scene.report.place()).map(|place| place.at);
    let junctions = fault.is_none().then(|| Lanes::as_they_are(scene).junctions());
    let junctions = junctions.iter().flatten().map(|(at, _)| at);
    // Measuring a place takes a pass over all vertices.
    for &center in fault.iter().chain(junctions).chain(&scene.contacts).take(LARGE) {
        if insets.len() == MAX_INSETS || insets.iter().any(|inset| inset.shows(center)) {
            continue;
        }
        if let Some(detail) =
            scene.detail_at(center).filter(|detail| is_large || detail * main.zoom < CRAMPED)
        {
            insets.push(View {
                center,
                zoom: (ROOMY / detail).max(2.0 * main.zoom).min(1e300),
                size,
            });
        }
    }
    if let (Some(_), Some(&close)) = (fault, insets.first()) {
        let whole = View::fitting(
            Bounds::of(scene.pieces.iter().flat_map(|(_, line)| line.points.clone())),
            size,
            24.0,
        );
        if whole.zoom > 0.6 * close.zoom {
            insets[0] = whole;
        } else if whole.zoom > 2.0 * main.zoom {
            insets.insert(0, whole);
        }
    }
    insets
}

impl Page {
    pub fn new(width: f64) -> Self {
        Self { svg: Svg::default(), width, y: MARGIN - 4.0 }
    }

    /// Wraps at spaces, and cuts a word that is wider than the page.
    pub fn paragraph(&mut self, text: &str, class: &str, font_size: f64) {
        let room = ((self.width - 2.0 * MARGIN) / (CHARACTER_WIDTH * font_size)) as usize;
        let mut rest: Vec<char> = text.chars().take(6 * room).collect();
        while !rest.is_empty() {
            let space = rest
                .get(..=room)
                .map(|line| line.iter().rposition(|&c| c == ' ').map_or(room, |space| space + 1));
            let line: String = rest.drain(..space.unwrap_or(rest.len())).collect();
            self.y += (font_size * 1.35).round();
            self.svg.text(Coord { x: MARGIN, y: self.y - 4.0 }, class, line.trim_end());
        }
    }

    /// Returns whether any is dense.
    fn insets(&mut self, scene: &Scene, insets: &[View], main: View) -> Result<bool, Error> {
        let (mut x, mut is_dense) = (MARGIN, false);
        for (number, &inset) in insets.iter().enumerate() {
            if x + inset.size.x > self.width {
                (x, self.y) = (MARGIN, self.y + inset.size.y + 28.0);
            }
            let times =
                Number(format!("{:.1e}", inset.zoom / main.zoom).parse().unwrap_or(f64::INFINITY));
            let lanes = Lanes::new(scene, inset)?;
            let is_crowded = lanes.extent == Extent::Nothing && !scene.is_too_deep;
            let caption = if is_crowded { "×, too dense for lanes" } else { " times as large" };
            self.svg.text(
                Coord { x, y: self.y + 13.0 },
                "",
                &format!("{}: {times}{caption}", letter(number)),
            );
            let corner = Coord { x, y: self.y + 20.0 };
            let panel = panel::draw(scene, &lanes, inset, false);
            is_dense |= panel.is_dense;
            self.svg.window(corner, inset.size, &panel.svg);
            self.svg.rectangle(corner, inset.size, "window");
            x += inset.size.x + MARGIN;
        }
        self.y += insets.first().map_or(0.0, |inset| inset.size.y + 28.0);
        Ok(is_dense)
    }

    fn legend(&mut self, scene: &Scene) {
        let names = color_names(scene);
        let stroke = |attributes: String| {
            move |svg: &mut Svg, at: Coord| {
                svg.path(
                    [&[at - Coord { x: 8.0, y: 0.0 }, at + Coord { x: 8.0, y: 0.0 }][..]],
                    &attributes,
                );
            }
        };
        let mut x = MARGIN;
        self.y += 20.0;
        for (number, name) in names.iter().enumerate().take(MAX_LEGEND_LINES) {
            let more = names.len() - number - 1;
            let name = if number + 1 == MAX_LEGEND_LINES && more > 0 {
                &format!("{name}, and {more} more")
            } else {
                name
            };
            self.key(
                &mut x,
                name,
                stroke(format!(r#"class="line" stroke="{}" stroke-width="2.5""#, color(number))),
            );
        }
        if !scene.rest().is_empty() {
            self.key(&mut x, "the rest", stroke(r#"class="line rest""#.to_owned()));
        }
        if scene.curves.iter().any(|line| line.nets[0].is_none()) {
            self.key(&mut x, "start", |svg, at| {
                svg.circle(at, 4.0, &format!(r#"fill="{}""#, color(0)));
            });
            self.key(&mut x, "direction", |svg, at| {
                svg.arrow(at, Coord { x: 1.0, y: 0.0 }, &color(0));
            });
        }
        if scene.has_nets() {
            self.key(&mut x, "junction", |svg, at| panel::mark_junction(svg, at, &color(0)));
        }
        if !scene.contacts.is_empty() && !scene.has_nets() {
            let name = format!("contact point ({} in all)", scene.contacts.len());
            self.key(&mut x, &name, |svg, at| svg.circle(at, 8.0, r#"class="contact""#));
        } else if !scene.pieces.is_empty() {
            self.key(&mut x, "crossing", |svg, at| svg.circle(at, 7.0, r#"class="fault""#));
        }
        self.y += 4.0;
    }

    pub fn key(&mut self, x: &mut f64, name: &str, symbol: impl FnOnce(&mut Svg, Coord)) {
        let width = 22.0 + name.len() as f64 * 11.0 * CHARACTER_WIDTH;
        if *x > MARGIN && *x + width > self.width - MARGIN {
            (*x, self.y) = (MARGIN, self.y + 20.0);
        }
        symbol(&mut self.svg, Coord { x: *x + 8.0, y: self.y - 8.0 });
        self.svg.text(Coord { x: *x + 21.0, y: self.y - 4.0 }, "small", name);
        *x += width + 8.0;
    }

    pub fn finish(self, title: &str) -> String {
        let (width, height) = (self.width, self.y + MARGIN - 4.0);
        let mut document = Svg::default();
        document.add(format_args!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
        ));
        document.add(format_args!("<title>{}</title>", Escaped(title)));
        document.0 += STYLE;
        document.rectangle(
            Coord { x: 0.5, y: 0.5 },
            Coord { x: width - 1.0, y: height - 1.0 },
            "card",
        );
        document.0 + &self.svg.0 + "</svg>\n"
    }
}
