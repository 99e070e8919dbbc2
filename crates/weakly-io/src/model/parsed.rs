//! What a format's parser makes of one feature.

use std::{ops::Range, sync::Arc};

use super::crs::Crs;
use crate::{CurveKind, Geometry, GraphDocument, Path, Value};

pub(crate) const EXTRA_NUMBERS: &str = "a position's numbers after the fourth are ignored";

/// What a feature holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Content {
    /// No geometry: a JSON `null`, an empty cell, a null shape.
    #[default]
    Null,
    /// A geometry, which may be empty.
    Geometry(Geometry),
    /// An embedded graph and walks in it.
    Graph(Box<GraphDocument>),
}

/// Which points a feature's rings enclose, where its format says so itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FillRule {
    /// Those about which the signed windings of all rings do not add up to zero: SVG's `nonzero`.
    Winding,
    /// Those that all rings together go round an odd number of times: SVG's `evenodd`.
    EvenOdd,
    /// Each part is filled even-odd, and the parts are united: COCO's rule.
    EvenOddParts,
}

/// What a format's parser makes of a record.
#[derive(Clone, Debug, Default)]
pub(crate) struct Parsed {
    pub content: Content,
    pub fill_rule: Option<FillRule>,
    pub id: Option<Value>,
    /// The id is also one of the attributes, so writers need not add it.
    pub id_is_attribute: bool,
    pub name: Option<String>,
    pub layer: Option<Box<str>>,
    pub warnings: Vec<String>,
    pub attributes: Attributes,
    pub crs: Option<Crs>,
    /// The geometry itself names the CRS, as EWKT and EWKB do.
    pub has_srid: bool,
    /// Whether the geometry's type has Z, and M. An empty geometry has no vertex to show that.
    pub declared_z_and_m: (bool, bool),
    /// The first ring that was closed. The record's text then no longer spells the geometry.
    pub unclosed_ring: Option<usize>,
    /// Where the geometry stands in the record's text; `None` if it is the whole record.
    pub geometry_span: Option<Range<usize>>,
    /// The record is a GeoJSON feature or geometry, which other GeoJSON can hold as it is.
    pub is_geojson: bool,
    /// Some position has numbers after x, y, Z and M, which a new geometry lacks.
    pub has_extra_numbers: bool,
    /// The attributes were cells of a table.
    pub is_row: bool,
    /// Cells such as ` =1+1`, which a spreadsheet would run once trimmed: the attribute's number, and the untrimmed text.
    pub padded: Vec<(usize, String)>,
    /// The JSON has members that only JSON output can hold.
    pub has_foreign_members: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Attributes {
    #[default]
    None,
    List(Vec<(Arc<str>, Value)>),
    /// A checked JSON object in the record, taken apart only on demand.
    Json(Range<usize>),
}

/// How good a name an attribute's value makes: lower is better.
pub(crate) fn name_rank(attribute: &str) -> Option<usize> {
    ["name", "title", "label", "name_en"]
        .iter()
        .position(|known| known.eq_ignore_ascii_case(attribute))
}

pub(crate) fn is_id_name(attribute: &str) -> bool {
    ["id", "fid", "gid", "objectid"].iter().any(|known| known.eq_ignore_ascii_case(attribute))
}

/// The attribute that tells apart the features of several layers: `layer`, or a variant that is not taken.
pub(crate) fn layer_attribute(is_taken: impl Fn(&str) -> bool) -> Arc<str> {
    let mut names =
        ["layer".to_owned()].into_iter().chain((2..).map(|number| format!("layer_{number}")));
    names.find(|name| !is_taken(name)).unwrap_or_default().into()
}

impl Parsed {
    /// Puts the layer's name before the feature's own.
    pub(crate) fn named_in(self, layer: &str) -> Self {
        let name = self.name.map_or_else(|| layer.to_owned(), |name| format!("{layer}: {name}"));
        Self { name: Some(name), layer: Some(layer.into()), ..self }
    }

    pub(crate) fn of(geometry: Geometry) -> Self {
        Self { content: Content::Geometry(geometry), ..Self::default() }
    }

    pub(crate) fn geometry(&self) -> Option<&Geometry> {
        match &self.content {
            Content::Geometry(geometry) => Some(geometry),
            _ => None,
        }
    }

    /// Whether `new`, in the place of this geometry, is written with Z, and with M. An empty one keeps the old type's,
    /// or a database's column of that type would refuse it.
    pub(crate) fn z_and_m_of(&self, new: &Geometry) -> (bool, bool) {
        let with_vertices =
            [Some(new), self.geometry()].into_iter().flatten().find(|it| !it.is_empty());
        with_vertices.map_or(self.declared_z_and_m, Geometry::has_z_and_m)
    }

    pub(crate) fn has_curves(&self) -> bool {
        self.geometry().is_some_and(|geometry| geometry.curves().next().is_some())
    }

    /// Sets the attributes, and takes the name and any missing id from them.
    pub(crate) fn set_attributes(&mut self, list: Vec<(Arc<str>, Value)>) {
        let filled = || list.iter().filter(|(_, value)| value.is_label());
        let names = filled().filter_map(|(name, value)| Some((name_rank(name)?, value)));
        self.name = names.min_by_key(|&(rank, _)| rank).map(|(_, value)| value.to_string());
        if self.id.is_none() {
            self.id = filled().find(|(name, _)| is_id_name(name)).map(|(_, value)| value.clone());
            self.id_is_attribute = true;
        }
        self.attributes = Attributes::List(list);
    }

    pub(crate) fn close_rings(&mut self) {
        let Content::Geometry(geometry) = &mut self.content else { return };
        if matches!(geometry, Geometry::Polygon(rings) if rings.iter().all(Path::is_closed)) {
            return;
        }
        let mut closed = geometry.curves_mut().enumerate().filter_map(|(curve, (kind, path))| {
            (kind == CurveKind::Ring && path.close()).then_some(curve)
        });
        if let Some(first) = closed.next() {
            self.unclosed_ring = Some(first);
            self.warnings.push(match closed.count() {
                0 => format!("ring {first} does not end where it starts, and was closed"),
                more => format!(
                    "ring {first} and {more} more do not end where they start, and were closed"
                ),
            });
        }
    }
}
