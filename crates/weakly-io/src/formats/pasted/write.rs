//! A new shape in the notation of the old one. The result counts only if it reads back as that shape, and JSON's lists
//! stand in where it does not.

use super::matrix::{self, Call};
use super::nesting::nested;
use super::pattern::Pattern;
use super::{Lists, syntax};
use crate::driver::Patch;
use crate::formats::json::geojson::push_content;
use crate::shared::text::{edited, push_list, push_number};
use crate::{Geometry, Path, PointLayout};

const LOST_NOTATION: &str =
    "the notation of a changed shape, or what else its points had; it became JSON's lists";

const LOST_DEPTH: &str = "the nesting that a call such as `Polygon(` or `array(` takes, as a shape gained holes or parts; use --to wkt or --to geojson";

impl Lists {
    pub fn patch_json(self, text: &[u8], new: &Geometry) -> Patch {
        self.imitate(text, new).unwrap_or_else(|| {
            let lists = self.json_lists(new);
            let is_lost = text.contains(&b'{') || !self.reads_as(&lists, new);
            Patch { lost: is_lost.then_some(LOST_NOTATION), ..Patch::of(lists) }
        })
    }

    pub(super) fn patch_pasted(self, text: &[u8], new: &Geometry) -> Patch {
        let plain = || Patch { lost: Some(LOST_NOTATION), ..Patch::of(self.json_lists(new)) };
        self.imitate(text, new).unwrap_or_else(plain)
    }

    fn imitate(self, text: &[u8], new: &Geometry) -> Option<Patch> {
        let parsed = self.as_written(text).ok()?;
        let (text, old) = (str::from_utf8(text).ok()?, parsed.geometry()?);
        let fits = |(written, _): &(String, bool)| self.reads_as(written, new);
        let (mut lost, call) = (None, Call::find(text));
        let (written, is_deeper) = match &call {
            Some(call) => self.in_r(text, call, old, new).filter(fits)?,
            None => {
                let mut pattern = Pattern::of(text, old)?;
                [false, true].into_iter().find_map(|is_y_first| {
                    pattern.is_y_first = is_y_first;
                    pattern.spell(new).filter(fits)
                })?
            }
        };
        if call.is_some_and(|call| call.has_more) {
            lost = Some("the names, comments or `t()` of a changed matrix");
        }
        let type_name = || syntax::parse(text.as_bytes(), self).ok()?.type_name;
        let is_rigid = || {
            ["array(", "tensor(", "matrix(["].iter().any(|call| text.contains(call))
                || type_name().is_some_and(|name| !name.contains("point"))
        };
        if is_deeper && new.curves().next().is_some() && is_rigid() {
            lost = Some(LOST_DEPTH);
        }
        Some(Patch { lost, ..Patch::of(written) })
    }

    /// As sf nests them: a polygon is a list of matrices, and a multipolygon a list of those.
    fn in_r(
        self,
        text: &str,
        call: &Call,
        old: &Geometry,
        new: &Geometry,
    ) -> Option<(String, bool)> {
        let by_columns = !text.contains("rbind(") || self.layout == Some(PointLayout::Columns);
        let (_, first) = old.curves().next()?;
        let repeats_first = first.coords.first() == first.coords.last();
        let curve = |path: &Path, is_ring: bool| {
            let open = path.without_closing_vertex().len();
            let count = if is_ring && !repeats_first { open } else { path.coords.len() };
            matrix::spell(path, count, by_columns)
        };
        let list = |items: Vec<String>| Some(format!("list({})", items.join(", ")));
        let (spelled, depth) = nested(old, call.depth, new, curve, list)?;
        Some((edited(text.as_bytes(), vec![(call.span.clone(), spelled)]), depth > call.depth))
    }

    fn reads_as(self, text: &str, new: &Geometry) -> bool {
        let back = self.as_written(text.as_bytes());
        back.is_ok_and(|back| {
            back.geometry().is_some_and(|it| open_curves(it).eq(open_curves(new)))
        })
    }

    /// Lists of points, or of axes if the old ones were that.
    fn json_lists(self, new: &Geometry) -> String {
        let curve = |path: &Path, _| {
            let mut text = String::new();
            push_list(&mut text, ['[', ']'], matrix::axes(path, path.coords.len()), |out, axis| {
                push_list(out, ['[', ']'], axis, push_number);
            });
            text
        };
        let list = |items: Vec<String>| Some(format!("[{}]", items.join(",")));
        let by_columns = self.layout == Some(PointLayout::Columns);
        let columns = by_columns.then(|| nested(new, 0, new, curve, list)).flatten();
        columns.map(|(text, _)| text).unwrap_or_else(|| {
            let mut text = String::new();
            push_content(&mut text, new, true);
            text
        })
    }
}

fn open_curves(geometry: &Geometry) -> impl Iterator<Item = &[geo_types::Coord]> {
    geometry.curves().map(|(_, path)| path.without_closing_vertex())
}
