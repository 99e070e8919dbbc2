//! More lines than a browser could show, in a bounded number of bytes.

use std::collections::BTreeSet;
use std::fmt::Write;

use geo_types::Coord;

use super::frame::View;
use super::svg::Svg;

/// The most bytes of one edge, and of one run of cells, in the widest picture.
const EDGE_BYTES: usize = 32;
const RUN_BYTES: usize = 16;
/// The finest cells are a pixel wide, unless there would be more than so many.
const MAX_CELLS: f64 = 1e6;

/// A path in pixels, and which of the paints it has.
pub type Stroke<'a> = (&'a [Coord], usize);

/// Draws each distinct edge in view once. If those take more than `bytes`, it fills in the cells that they pass through.
/// Each of the `paints` is the attributes of a path, without its width.
pub fn draw(
    svg: &mut Svg,
    view: View,
    strokes: &[Stroke],
    paints: &[String],
    width: f64,
    bytes: usize,
) {
    let edges = || {
        let all = strokes.iter().flat_map(|&(path, paint)| {
            path.windows(2).map(move |edge| ([edge[0], edge[1]], paint))
        });
        all.filter(move |(ends, _)| !view.hides_pixels(ends))
    };
    match distinct(edges(), bytes / EDGE_BYTES) {
        Some(edges) => {
            for (number, paint) in paints.iter().enumerate() {
                let own = edges.iter().filter(|(_, paint)| *paint == number);
                let attributes = format!(r#"{paint} stroke-width="{width}""#);
                svg.path(own.map(|(ends, _)| &ends[..]), &attributes);
            }
        }
        None => {
            let mut cells = Cells::new(view);
            edges().for_each(|(ends, paint)| cells.mark(ends, paint));
            while cells.runs().count() > bytes / RUN_BYTES {
                cells = cells.coarser();
            }
            cells.draw(svg, paints);
        }
    }
}

type Edge = ([Coord; 2], usize);

/// Edges count as one if they are written alike. `None` if there are more than `most`.
fn distinct(edges: impl Iterator<Item = Edge>, most: usize) -> Option<Vec<Edge>> {
    let (mut seen, mut kept) = (BTreeSet::new(), Vec::new());
    for edge @ (ends, paint) in edges {
        let [a, b] = ends.map(|end| [end.x, end.y].map(|value| (10.0 * value).round() as i32));
        kept.extend(seen.insert((a.min(b), a.max(b), paint)).then_some(edge));
        if kept.len() > most {
            return None;
        }
    }
    Some(kept)
}

/// Square cells over a view, row by row, each with the paint of the last line through it.
struct Cells {
    paints: Vec<Option<u8>>,
    columns: usize,
    /// In pixels.
    side: usize,
}

impl Cells {
    fn new(view: View) -> Self {
        let side = (view.size.x * view.size.y / MAX_CELLS).sqrt().ceil().max(1.0) as usize;
        let [columns, rows] = [view.size.x, view.size.y].map(|size| size as usize / side + 1);
        Self { paints: vec![None; columns * rows], columns, side }
    }

    fn mark(&mut self, ends: [Coord; 2], paint: usize) {
        let [from, to] = ends.map(|end| end / self.side as f64);
        let steps = (to.x - from.x).abs().max((to.y - from.y).abs()) as usize + 1;
        let step = (to - from) / steps as f64;
        for Coord { x, y } in (0..=steps).map(|number| from + step * number as f64) {
            if (0.0..self.columns as f64).contains(&x)
                && y >= 0.0
                && let Some(cell) = self.paints.get_mut(y as usize * self.columns + x as usize)
            {
                *cell = Some(paint as u8);
            }
        }
    }

    fn coarser(&self) -> Self {
        let (columns, rows) = (self.columns.div_ceil(2), self.paints.len() / self.columns);
        let mut paints = vec![None; columns * rows.div_ceil(2)];
        for (cell, paint) in self.paints.iter().enumerate() {
            let coarse = &mut paints[cell / self.columns / 2 * columns + cell % self.columns / 2];
            *coarse = paint.or(*coarse);
        }
        Self { paints, columns, side: 2 * self.side }
    }

    /// Each run of one paint in a row: its paint, column, row and length.
    fn runs(&self) -> impl Iterator<Item = [usize; 4]> {
        self.paints.chunks(self.columns).enumerate().flat_map(|(row, cells)| {
            let mut end = 0;
            cells.chunk_by(|a, b| a == b).filter_map(move |run| {
                end += run.len();
                Some([run[0]?.into(), end - run.len(), row, run.len()])
            })
        })
    }

    fn draw(&self, svg: &mut Svg, paints: &[String]) {
        let mut data = vec![String::new(); paints.len()];
        for [paint, column, row, length] in self.runs() {
            write!(data[paint], "M{column} {row}h{length}").expect("it writes to a string");
        }
        for (paint, data) in paints.iter().zip(data).filter(|(_, data)| !data.is_empty()) {
            svg.add(format_args!(
                r#"<path {paint} style="stroke-linecap:butt" transform="scale({}) translate(0 .5)" d="{data}"/>"#,
                self.side
            ));
        }
    }
}
