//! A parsed feature and its attributes.

use std::{fmt, ops::Range, sync::Arc};

use crate::crs::Crs;
use crate::{CurveKind, Geometry, GraphDocument, Record};

/// One geometry or graph document, with what its file says about it.
#[derive(Clone, Debug)]
pub struct Feature {
    pub(crate) record: Record,
    pub(crate) parsed: Parsed,
}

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

/// The value of an id or an attribute. It displays as plain text, with null as nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// No value.
    Null,
    /// True or false.
    Bool(bool),
    /// A number in JSON's syntax, spelled as in the file so that no digit is lost.
    Number(String),
    /// Text. Every cell of a CSV or TSV file is text.
    Text(String),
    /// A JSON array or object, as JSON text.
    Json(String),
}

/// What a format's parser makes of a record.
#[derive(Clone, Debug, Default)]
pub(crate) struct Parsed {
    pub content: Content,
    pub id: Option<Value>,
    /// The id is also one of the attributes, so writers need not add it.
    pub id_is_attribute: bool,
    pub name: Option<String>,
    pub warnings: Vec<String>,
    pub attributes: Attributes,
    pub crs: Option<Crs>,
    /// The record's text is not a faithful, standard spelling of the geometry, so it must not be copied.
    pub mended: bool,
    /// Where the geometry stands in a table row or GeoJSON feature; `None` if it is the whole record.
    pub geometry_span: Option<Range<usize>>,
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

impl Feature {
    /// The feature's number in its file, from 0.
    pub fn index(&self) -> usize {
        self.record.index()
    }

    /// The feature's own id: a JSON `id`, an id column, or a GeoPackage's primary key.
    pub fn id(&self) -> Option<&Value> {
        self.parsed.id.as_ref()
    }

    /// A name for people: from an attribute such as `name`, a GDSII cell, layer and datatype (`top 5/0`), or a
    /// GeoPackage table (`lakes`, or `lakes: Erie`).
    pub fn name(&self) -> Option<&str> {
        self.parsed.name.as_deref()
    }

    /// What the reader mended or assumed in this feature.
    pub fn warnings(&self) -> &[String] {
        &self.parsed.warnings
    }

    /// The attributes, in file order. They are built on each call.
    pub fn attributes(&self) -> Vec<(String, Value)> {
        match &self.parsed.attributes {
            Attributes::None => Vec::new(),
            Attributes::List(list) => {
                list.iter().map(|(name, value)| (name.to_string(), value.clone())).collect()
            }
            Attributes::Json(span) => {
                crate::read::json::attributes(&self.record.bytes()[span.clone()])
            }
        }
    }

    /// What the feature holds.
    pub fn content(&self) -> &Content {
        &self.parsed.content
    }

    /// What the feature holds, letting go of its text and attributes.
    pub fn into_content(self) -> Content {
        self.parsed.content
    }

    /// The geometry, unless the feature is null or a graph document.
    pub fn geometry(&self) -> Option<&Geometry> {
        match &self.parsed.content {
            Content::Geometry(geometry) => Some(geometry),
            _ => None,
        }
    }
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

impl Parsed {
    pub(crate) fn of(geometry: Geometry) -> Self {
        Self { content: Content::Geometry(geometry), ..Self::default() }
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
        let mut closed = geometry.curves_mut().enumerate().filter_map(|(curve, (kind, path))| {
            (kind == CurveKind::Ring && path.close()).then_some(curve)
        });
        if let Some(first) = closed.next() {
            self.mended = true;
            self.warnings.push(match closed.count() {
                0 => format!("ring {first} does not end where it starts, and was closed"),
                more => format!(
                    "ring {first} and {more} more do not end where they start, and were closed"
                ),
            });
        }
    }
}

impl Value {
    /// The value as JSON text.
    pub fn to_json(&self) -> String {
        match self {
            Self::Null => "null".to_owned(),
            Self::Text(text) => crate::write::json_string(text),
            _ => self.to_string(),
        }
    }

    pub(crate) fn is_label(&self) -> bool {
        matches!(self, Self::Number(text) | Self::Text(text) if !text.is_empty())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Bool(value) => value.fmt(f),
            Self::Number(text) | Self::Text(text) | Self::Json(text) => f.pad(text),
        }
    }
}
