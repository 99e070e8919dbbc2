//! A feature, or a layer, as SVG.

mod dense;
mod frame;
mod lanes;
mod layer;
mod page;
mod panel;
mod scene;
mod svg;

use frame::View;
use geo_types::Coord;
use lanes::Lanes;
pub use layer::{LayerPicture, draw_layer};
use scene::Scene;
use weakly_geo::{Error, Verdict};
use weakly_io::Geometry;

use crate::Options;

/// The least width in which the page can be laid out.
const MIN_WIDTH: u16 = 280;

/// What [`draw`] makes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// A self-contained SVG document.
    pub svg: String,
    /// The verdict that it shows.
    pub verdict: Verdict,
    /// Whether pulling the edges apart would pass the limit on cuts, so that they are drawn as they are.
    pub is_too_deep: bool,
}

/// Draws a geometry with its overlapping edges pulled apart, or with the pieces that cross in colour. `None` if it has
/// no lines or rings.
///
/// `name` goes into the title, escaped. `width` is in pixels, and is raised to 280 if it is less.
///
/// # Errors
///
/// Past the limit on vertices.
pub fn draw(
    geometry: &Geometry,
    name: &str,
    width: u16,
    options: &Options,
) -> Result<Option<Picture>, Error> {
    if geometry.curves().next().is_none() {
        return Ok(None);
    }
    let mut scene = Scene::new(geometry, options)?;
    let render = |scene: &Scene| page::render(scene, name, width.max(MIN_WIDTH).into());
    let mut svg = render(&scene);
    if matches!(svg, Err(Error::TooManyCuts { .. })) {
        scene.is_too_deep = true;
        svg = render(&scene);
    }
    Ok(Some(Picture { svg: svg?, verdict: scene.report.verdict(), is_too_deep: scene.is_too_deep }))
}

/// One view of what [`draw`] shows, with no words and no background, to lay over a map. `zoom` is in pixels to a unit, and
/// `size` in pixels; both must be positive.
///
/// # Errors
///
/// As for [`draw`].
pub fn draw_close_up(
    geometry: &Geometry,
    center: Coord,
    zoom: f64,
    size: Coord,
    options: &Options,
) -> Result<Option<String>, Error> {
    if geometry.curves().next().is_none() {
        return Ok(None);
    }
    let scene = Scene::new(geometry, options)?;
    let view = View { center: scene.local.of(center), zoom: scene.local.zoom_of(zoom), size };
    let is_overview = scene.vertices().filter(|&point| view.shows(point)).count() > page::LARGE;
    let lanes = match (!is_overview).then(|| Lanes::new(&scene, view)) {
        None | Some(Err(Error::TooManyCuts { .. })) => Lanes::as_they_are(&scene),
        Some(lanes) => lanes?,
    };
    let Coord { x: width, y: height } = size;
    Ok(Some(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n{}{}</svg>\n",
        svg::STYLE,
        panel::draw(&scene, &lanes, view, is_overview).svg.0
    )))
}
