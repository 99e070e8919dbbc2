//! A layer, with its misfits marked.

use std::collections::HashSet;

use geo_types::{Coord, Polygon};
use weakly_geo::{Fit, Misfit, MisfitKind};

use super::MIN_WIDTH;
use super::frame::{Bounds, View};
use super::page::{MARGIN, MAX_INSETS, Page, letter};
use super::svg::{Svg, color};
use crate::layer::{Layer, Layers};
use crate::report::Names;
use crate::text::{self, Number};

/// Outlines are drawn ever more coarsely until a panel has at most this many points.
const MAX_POINTS: usize = 30_000;
/// The finest and the coarsest lattice for that, in pixels.
const CELLS: [f64; 2] = [0.2, 25.6];
/// A mark stands for all those within about this many pixels, or more in a wide picture.
const MARK_SPACING: f64 = 14.0;
/// How many pixels from a misfit the next vertex is in its inset.
const ROOMY: f64 = 45.0;

const GREY: &str = "#9aa3ad";
const RED: &str = "#e5383b";
const KINDS: [(MisfitKind, &str); 3] = [
    (MisfitKind::Overlap, "overlap"),
    (MisfitKind::UnmatchedEdge, "unmatched edge"),
    (MisfitKind::Gap, "narrow gap"),
];

/// What [`draw_layer`] makes.
#[derive(Debug)]
pub struct LayerPicture {
    /// A self-contained SVG document.
    pub svg: String,
    /// The layer's name, if its file has several.
    pub layer: Option<String>,
    /// Whether it is a coverage, or how many features keep it from being one.
    pub verdict: String,
}

type Piece<'a> = (usize, &'a [Polygon]);

struct Scene<'a> {
    pieces: Vec<Piece<'a>>,
    fits: &'a [Fit],
    /// Each with its feature.
    misfits: Vec<(usize, &'a Misfit)>,
}

/// Draws the layer of the feature `focus`, whose misfit gets the first inset. Without one, it draws the first layer that
/// is no coverage, or else the first. `None` if there is no such layer with polygons.
pub fn draw_layer(
    layers: &Layers,
    fits: &[Fit],
    names: &Names,
    focus: Option<usize>,
    title: &str,
    width: u16,
) -> Option<LayerPicture> {
    let is_wanted = |feature| focus.map_or(!matches!(fits[feature], Fit::Fits), |it| it == feature);
    let all = layers.all();
    let wanted = all.iter().find(|layer| pieces(layer).any(|(feature, _)| is_wanted(feature)));
    let layer = wanted.or(all.first().filter(|_| focus.is_none()))?;

    let mut features: Vec<_> = pieces(layer).map(|(feature, _)| feature).collect();
    features.dedup();
    let misfit = |&feature: &usize| match &fits[feature] {
        Fit::Misfit(misfit) => Some((feature, misfit)),
        _ => None,
    };
    let mut misfits: Vec<_> = features.iter().filter_map(misfit).collect();
    misfits.sort_by_key(|&(feature, _)| Some(feature) != focus);
    let invalid = features.iter().filter(|&&it| matches!(fits[it], Fit::Invalid)).count();
    let fitting = features.len() - misfits.len() - invalid;
    let verdict = text::tally(&[
        (fitting, "fitting"),
        (misfits.len(), "not fitting"),
        (invalid, "not valid"),
    ]);

    let name = layer.name.clone().filter(|_| all.len() > 1);
    let subject = name.as_ref().map_or(title.to_owned(), |name| format!("{title}, layer {name},"));
    let title =
        format!("{subject} is {} coverage", if fitting == features.len() { "a" } else { "not a" });
    let mut page = Page::new(width.max(MIN_WIDTH).into());
    page.paragraph(&title, "title", 17.0 * 1.12);
    page.paragraph(&format!("{verdict}."), "", 13.0);
    Scene { pieces: pieces(layer).collect(), fits, misfits }.lay_out(&mut page, names);
    Some(LayerPicture { svg: page.finish(&title), layer: name, verdict })
}

fn pieces(layer: &Layer) -> impl Iterator<Item = Piece<'_>> {
    let judged = layer.features.iter().zip(&layer.pieces);
    let aside = layer.aside.iter().map(|(feature, polygons)| (feature, polygons));
    judged.chain(aside).map(|(&feature, polygons)| (feature, &polygons[..]))
}

fn rings(polygons: &[Polygon]) -> impl Iterator<Item = &[Coord]> {
    let rings = polygons.iter().flat_map(|it| [it.exterior()].into_iter().chain(it.interiors()));
    rings.map(|ring| &ring.0[..])
}

impl Scene<'_> {
    fn lay_out(&self, page: &mut Page, names: &Names) {
        let bounds = Bounds::of(self.vertices(|_| true));
        let (inner, half) = (page.width - 2.0 * MARGIN, bounds.half_size());
        let shape = if half.x > 0.0 { (half.y / half.x).clamp(0.25, 1.0) } else { 0.5 };
        let view = View::fitting(bounds, Coord { x: inner, y: (inner * shape).round() }, 14.0);
        let columns = (inner / 220.0).floor().clamp(1.0, MAX_INSETS as f64);
        let side = ((inner + MARGIN) / columns - MARGIN).min(300.0).floor();
        let insets = self.choose_insets(view, Coord { x: side, y: side }, columns as usize);

        let (mut main, cell) = self.outlines(
            view,
            |feature| match self.fits[feature] {
                Fit::Fits => 0,
                Fit::Misfit(_) => 1,
                _ => 2,
            },
            &[GREY.to_owned(), color(1), color(3)],
        );
        self.mark_all(&mut main, view);
        for (number, (_, misfit, _)) in insets.iter().enumerate() {
            let corner = view.pixel(misfit.at) - Coord { x: 10.0, y: 10.0 };
            main.rectangle(corner, Coord { x: 20.0, y: 20.0 }, "window");
            let y = if corner.y > 14.0 { corner.y - 3.0 } else { corner.y + 33.0 };
            main.text(Coord { x: corner.x + 5.0, y }, "tag", &letter(number).to_string());
        }
        page.svg.window(Coord { x: MARGIN, y: page.y + 4.0 }, view.size, &main);
        page.y += view.size.y + 8.0;
        self.legend(page);

        for (number, &(feature, misfit, inset)) in insets.iter().enumerate() {
            let x = MARGIN + number as f64 * (side + MARGIN);
            let times = format!("{:.1e}", inset.zoom / view.zoom).parse().unwrap_or(f64::INFINITY);
            let caption = format!("{}: {} times as large", letter(number), Number(times));
            page.svg.text(Coord { x, y: page.y + 13.0 }, "", &caption);
            let corner = Coord { x, y: page.y + 20.0 };
            page.svg.window(corner, inset.size, &self.inset(feature, misfit, inset));
            page.svg.rectangle(corner, inset.size, "window");
        }
        page.y += if insets.is_empty() { 0.0 } else { side + 28.0 };
        for (number, &(feature, misfit, _)) in insets.iter().enumerate() {
            let words = names.misfit(feature, misfit);
            page.paragraph(
                &format!("{}: {}, in blue, {words}.", letter(number), names.of(feature)),
                "small",
                11.0,
            );
        }
        let [low, high] = [bounds.low, bounds.high].map(text::point);
        let coarse = if cell > 1.0 {
            format!(" Outlines are simplified to {} pixels.", cell.ceil())
        } else {
            String::new()
        };
        page.paragraph(&format!("From {low} to {high}, y up.{coarse}"), "small", 11.0);
    }

    fn vertices(&self, is_wanted: impl Fn(usize) -> bool) -> impl Iterator<Item = Coord> {
        let wanted = self.pieces.iter().filter(move |(feature, _)| is_wanted(*feature));
        wanted.flat_map(|(_, polygons)| rings(polygons)).flatten().copied()
    }

    /// The first misfits that are well apart, each with a view that shows the next vertex.
    fn choose_insets(&self, main: View, size: Coord, most: usize) -> Vec<(usize, &Misfit, View)> {
        let mut insets: Vec<(usize, &Misfit, View)> = Vec::new();
        for &(feature, misfit) in &self.misfits {
            let is_near = |(earlier, other, _): &(usize, &Misfit, View)| {
                let apart = main.pixel(other.at) - main.pixel(misfit.at);
                apart.x.abs().max(apart.y.abs()) < 36.0
                    || (*earlier, other.other) == (misfit.other, feature)
            };
            if insets.len() == most || insets.iter().any(is_near) {
                continue;
            }
            let apart =
                self.vertices(|it| it == feature || it == misfit.other).map(|it| it - misfit.at);
            let distances = apart.map(|apart| apart.x.hypot(apart.y)).filter(|&it| it > 0.0);
            let zoom =
                (ROOMY / distances.fold(f64::INFINITY, f64::min)).max(2.0 * main.zoom).min(1e300);
            insets.push((feature, misfit, View { center: misfit.at, zoom, size }));
        }
        insets
    }

    /// The two features in colour, with their vertices.
    fn inset(&self, feature: usize, misfit: &Misfit, view: View) -> Svg {
        let role = |it| if it == feature { 2 } else { usize::from(it == misfit.other) };
        let colors = [GREY.to_owned(), color(1), color(0)];
        let (mut svg, _) = self.outlines(view, role, &colors);
        for (shown, radius) in [(1, 4.5), (2, 2.5)] {
            let pixels = self.vertices(|it| role(it) == shown).map(|point| view.pixel(point));
            for pixel in pixels.filter(|&pixel| view.holds_pixel(pixel)).take(100) {
                svg.circle(pixel, radius, &format!(r#"fill="{}""#, colors[shown]));
            }
        }
        mark(&mut svg, view.size / 2.0, misfit.kind, 9.0);
        svg
    }

    /// Each piece in the colour of its role, and the side of the lattice that they were rounded to.
    fn outlines(&self, view: View, role: impl Fn(usize) -> usize, colors: &[String]) -> (Svg, f64) {
        let [mut cell, coarsest] = CELLS;
        let traced = loop {
            match self.trace(view, cell) {
                (traced, is_all) if is_all || cell >= coarsest => break traced,
                _ => cell *= 2.0,
            }
        };
        let (mut svg, stroke) = (Svg::default(), if cell > CELLS[0] { 0.4 } else { 1.0 });
        for (number, color) in colors.iter().enumerate() {
            svg.add(format_args!(
                r#"<g fill="{color}" fill-opacity=".25" fill-rule="evenodd" stroke="{color}" stroke-width="{stroke}" stroke-linejoin="round">"#
            ));
            for (_, rings) in traced.iter().filter(|(feature, _)| role(*feature) == number) {
                svg.path(rings.iter().map(Vec::as_slice), "");
            }
            svg.add("</g>");
        }
        (svg, cell)
    }

    /// The rings that show, on a lattice, and whether there was room for all. Neighbours round a shared vertex alike, so
    /// the rings that keep an area still cover the layer.
    #[expect(clippy::type_complexity)]
    fn trace(&self, view: View, cell: f64) -> (Vec<(usize, Vec<Vec<Coord>>)>, bool) {
        let window = Bounds { low: Coord::zero(), high: view.size };
        let on_lattice = |ring: &[Coord]| {
            let sides = ring.iter().map(|&point| window.sides_passed(view.pixel(point)));
            let mut pixels = match sides.fold((u8::MAX, 0), |(all, any), it| (all & it, any | it)) {
                (0, 0) => ring.iter().map(|&point| view.pixel(point)).collect(),
                (0, _) => view.trace(ring),
                _ => Vec::new(),
            };
            for Coord { x, y } in &mut pixels {
                (*x, *y) = ((*x / cell).round() * cell, (*y / cell).round() * cell);
            }
            pixels.dedup();
            Some(pixels).filter(|pixels| pixels.len() > 3)
        };
        let (mut traced, mut points) = (Vec::new(), 0);
        for &(feature, polygons) in &self.pieces {
            let rings: Vec<_> = rings(polygons).filter_map(on_lattice).collect();
            points += rings.iter().map(Vec::len).sum::<usize>();
            if points > MAX_POINTS {
                return (traced, false);
            }
            traced.extend((!rings.is_empty()).then_some((feature, rings)));
        }
        (traced, true)
    }

    fn mark_all(&self, svg: &mut Svg, view: View) {
        let (mut taken, spacing) = (HashSet::new(), MARK_SPACING.max(view.size.x / 50.0));
        let mut is_free =
            |at: Coord| taken.insert([at.x, at.y].map(|value| (value / spacing) as i32));
        for (_, misfit) in self.misfits.iter().filter(|(_, it)| is_free(view.pixel(it.at))) {
            let radius = if self.misfits.len() > 200 { 3.0 } else { 5.0 };
            mark(svg, view.pixel(misfit.at), misfit.kind, radius);
        }
        // An invalid feature may be too small to show its colour.
        let invalid = self.pieces.iter().filter(|(it, _)| matches!(self.fits[*it], Fit::Invalid));
        let starts = invalid.filter_map(|(_, polygons)| rings(polygons).flatten().next());
        for at in starts.map(|&start| view.pixel(start)).filter(|&at| is_free(at)) {
            svg.circle(at, 2.5, &format!(r#"fill="{}""#, color(3)));
        }
    }

    fn legend(&self, page: &mut Page) {
        let mut x = MARGIN;
        page.y += 20.0;
        for (name, color) in
            [("fits", GREY.to_owned()), ("does not fit", color(1)), ("not valid", color(3))]
        {
            let paint = format!(r#"fill="{color}" fill-opacity=".25" stroke="{color}""#);
            page.key(&mut x, name, |svg, at| svg.circle(at, 6.0, &paint));
        }
        for (kind, name) in KINDS {
            let count = self.misfits.iter().filter(|(_, misfit)| misfit.kind == kind).count();
            if count > 0 {
                page.key(&mut x, &format!("{name} ({count})"), |svg, at| mark(svg, at, kind, 5.0));
            }
        }
        page.y += 4.0;
    }
}

/// The kinds differ in shape, so that they can be told apart without colour.
fn mark(svg: &mut Svg, at: Coord, kind: MisfitKind, radius: f64) {
    let paint = format!(r#"fill="none" stroke="{RED}" stroke-width="1.6""#);
    let offsets: &[(f64, f64)] = match kind {
        MisfitKind::Overlap => return svg.circle(at, radius, &paint),
        MisfitKind::Gap => &[(0.0, -1.2), (1.1, 0.8), (-1.1, 0.8), (0.0, -1.2)],
        _ => &[(0.0, -1.2), (1.2, 0.0), (0.0, 1.2), (-1.2, 0.0), (0.0, -1.2)],
    };
    let corners: Vec<_> = offsets.iter().map(|&offset| at + Coord::from(offset) * radius).collect();
    svg.path([&corners[..]], &paint);
}
