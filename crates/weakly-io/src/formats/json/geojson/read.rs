//! One GeoJSON feature or geometry.

use std::ops::Range;

use crate::formats::foreign;
use crate::model::crs::Crs;
use crate::model::error::{Error, Result, quoted};
use crate::model::limits::deeper;
use crate::model::parsed::{Attributes, EXTRA_NUMBERS, Parsed, is_id_name, name_rank};
use crate::shared::cursor::Cursor;
use crate::shared::json::{compact, member};
use crate::{Content, Geometry, Path, Value};

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Feature,
    Point,
    MultiPoint,
    LineString,
    MultiLineString,
    Polygon,
    MultiPolygon,
    Collection,
}

const TYPES: [(&str, Type); 8] = [
    ("Feature", Type::Feature),
    ("Polygon", Type::Polygon),
    ("MultiPolygon", Type::MultiPolygon),
    ("LineString", Type::LineString),
    ("MultiLineString", Type::MultiLineString),
    ("Point", Type::Point),
    ("MultiPoint", Type::MultiPoint),
    ("GeometryCollection", Type::Collection),
];

impl Type {
    /// The member that holds the content.
    fn content_key(self) -> &'static str {
        match self {
            Self::Feature => "geometry",
            Self::Collection => "geometries",
            _ => "coordinates",
        }
    }
}

pub(crate) fn parse(text: &[u8]) -> Result<Parsed> {
    let (mut cursor, mut parser) = (Cursor::new(text), Parser::default());
    let geometry = parser.object(&mut cursor, 0)?;
    parser.parsed.is_geojson = true;
    parser.finish(cursor, geometry)
}

pub(super) fn has_known_type(object: &[u8]) -> bool {
    object.starts_with(b"{") && object_type(Cursor::new(object), 0).is_ok()
}

#[derive(Default)]
struct Parser {
    parsed: Parsed,
}

impl Parser {
    fn finish(mut self, mut cursor: Cursor<'_>, geometry: Option<Geometry>) -> Result<Parsed> {
        cursor.expect_end()?;
        if self.parsed.has_extra_numbers {
            self.parsed.warnings.push(EXTRA_NUMBERS.to_owned());
        }
        self.parsed.content = geometry.map_or(Content::Null, Content::Geometry);
        Ok(self.parsed)
    }

    /// Reads a geometry, or at depth 0 a feature. Only a feature can give `None`.
    fn object(&mut self, cursor: &mut Cursor<'_>, depth: usize) -> Result<Option<Geometry>> {
        let start = cursor.position;
        let inner = deeper(depth, start)?;
        let kind = object_type(cursor.clone(), depth)?;
        let mut content = None;
        cursor.object(|cursor, key| {
            let is = |name: &str| key.eq_ignore_ascii_case(name);
            if is(kind.content_key()) {
                if content.is_some() {
                    return Err(cursor.repeated_key(key));
                }
                content = Some(self.content(cursor, kind, inner)?);
            } else if kind == Type::Feature && is("properties") && cursor.peek() == Some(b'{') {
                self.parsed.attributes = Attributes::Json(self.properties(cursor, inner)?);
            } else if kind == Type::Feature && key == "id" {
                if let Some(id) = Some(cursor.value(inner)?).filter(|id| *id != Value::Null) {
                    (self.parsed.id, self.parsed.id_is_attribute) = (Some(id), false);
                }
            } else {
                let value = cursor.skip_value(inner)?;
                if key == "crs" {
                    self.parsed.crs = crs_of(value);
                } else if !(is("type") || is("bbox") || value == b"null") {
                    self.parsed.has_foreign_members = true;
                }
            }
            Ok(())
        })?;
        content.ok_or_else(|| {
            Error::malformed(format!("the object has no `{}` member", kind.content_key()))
                .at_offset(start)
        })
    }

    fn content(
        &mut self,
        cursor: &mut Cursor<'_>,
        kind: Type,
        depth: usize,
    ) -> Result<Option<Geometry>> {
        Ok(Some(match kind {
            Type::Feature => {
                let start = cursor.position;
                let geometry =
                    if cursor.literal("null") { None } else { self.object(cursor, depth)? };
                self.parsed.geometry_span = Some(start..cursor.position);
                return Ok(geometry);
            }
            Type::Collection => Geometry::Collection(
                cursor.list(|cursor| self.object(cursor, depth))?.into_iter().flatten().collect(),
            ),
            Type::Point => Geometry::Point(self.point(cursor)?),
            Type::MultiPoint => Geometry::MultiPoint(cursor.list(|cursor| self.point(cursor))?),
            Type::LineString => Geometry::LineString(self.path(cursor)?),
            Type::MultiLineString => Geometry::MultiLineString(self.paths(cursor)?),
            Type::Polygon => Geometry::Polygon(self.paths(cursor)?),
            Type::MultiPolygon => Geometry::MultiPolygon(cursor.list(|cursor| self.paths(cursor))?),
        }))
    }

    /// Checks the properties, and decodes only a name and an id.
    fn properties(&mut self, cursor: &mut Cursor<'_>, depth: usize) -> Result<Range<usize>> {
        let (start, mut best_rank) = (cursor.position, usize::MAX);
        cursor.object(|cursor, key| {
            if let Some(rank) = name_rank(key).filter(|&rank| rank < best_rank) {
                if let Some(name) = Some(cursor.value(depth)?).filter(Value::is_label) {
                    (best_rank, self.parsed.name) = (rank, Some(name.to_string()));
                }
            } else if self.parsed.id.is_none() && is_id_name(key) {
                (self.parsed.id, self.parsed.id_is_attribute) =
                    (Some(cursor.value(depth)?).filter(Value::is_label), true);
            } else {
                cursor.skip_value(depth)?;
            }
            Ok(())
        })?;
        Ok(start..cursor.position)
    }

    fn paths(&mut self, cursor: &mut Cursor<'_>) -> Result<Vec<Path>> {
        cursor.list(|cursor| self.path(cursor))
    }

    fn path(&mut self, cursor: &mut Cursor<'_>) -> Result<Path> {
        let mut path = Path::default();
        cursor.elements(|cursor| {
            // Most rings are small, and this spares them from growing twice.
            if path.coords.capacity() == 0 {
                path.coords.reserve_exact(16);
            }
            self.position(cursor, &mut path)
        })?;
        Ok(path)
    }

    fn point(&mut self, cursor: &mut Cursor<'_>) -> Result<Path> {
        let (mut point, mut ahead) = (Path::default(), cursor.clone());
        if ahead.eat(b'[') && ahead.eat(b']') {
            *cursor = ahead;
        } else {
            self.position(cursor, &mut point)?;
        }
        Ok(point)
    }

    #[inline]
    fn position(&mut self, cursor: &mut Cursor<'_>, path: &mut Path) -> Result<()> {
        if cursor.peek() == Some(b'{') {
            return named_position(cursor, path);
        }
        cursor.expect(b'[', "a position such as [1,2]")?;
        let x = ordinate(cursor, Cursor::finite_number)?;
        cursor.expect(b',', "`,` and then y")?;
        let y = ordinate(cursor, Cursor::finite_number)?;
        let (mut extras, mut count) = ([None; 2], 0);
        while cursor.eat(b',') {
            cursor.skip_space();
            let value =
                if cursor.literal("null") { None } else { Some(ordinate(cursor, Cursor::number)?) };
            match extras.get_mut(count) {
                Some(extra) => *extra = value,
                None => self.parsed.has_extra_numbers = true,
            }
            count += 1;
        }
        path.push(x, y, extras[0], extras[1]);
        cursor.expect(b']', "`,` or `]`")
    }
}

/// Looks ahead for `type`, which may be any member. Without one, `geometry` still marks a feature.
fn object_type(mut cursor: Cursor<'_>, depth: usize) -> Result<Type> {
    let start = cursor.position;
    let (mut fallback, mut foreign) = (None, None);
    cursor.expect(b'{', if depth == 0 { "a GeoJSON object" } else { "a geometry" })?;
    let mut more = !cursor.eat(b'}');
    while more {
        let key = cursor.string()?;
        cursor.expect(b':', "`:`")?;
        if key.eq_ignore_ascii_case("type") {
            cursor.skip_space();
            let at = cursor.position;
            let name = cursor.string()?;
            let known = TYPES.iter().find(|&&(known, kind)| {
                name.eq_ignore_ascii_case(known) && (depth == 0 || kind != Type::Feature)
            });
            return known.map(|&(_, kind)| kind).ok_or_else(|| unknown_type(&name).at_offset(at));
        }
        if depth == 0 && key == "geometry" {
            fallback = Some(Type::Feature);
        }
        match &*key {
            "rings" | "paths" | "curveRings" | "curvePaths" | "spatialReference" => {
                foreign = Some(foreign::ESRI_JSON);
            }
            "imagePath" | "shapes" => foreign = Some(foreign::LABELME),
            _ => {}
        }
        cursor.skip_unchecked();
        more = cursor.eat(b',');
    }
    if let Some(kind) = fallback {
        return Ok(kind);
    }
    // A syntax error, if there is one, is the likelier cause.
    cursor.at(start).skip_value(depth)?;
    let error = foreign.map_or_else(
        || Error::malformed("the object has no `type` member"),
        |foreign| foreign.refusal(),
    );
    Err(error.at_offset(start))
}

/// Reads a `crs` member of the 2008 specification.
pub(crate) fn crs_of(json: &[u8]) -> Option<Crs> {
    let named = || {
        Crs::from_name(&Cursor::new(member(member(json, "properties")?, "name")?).string().ok()?)
    };
    (json != b"null").then(|| named().unwrap_or_else(|| Crs::Member(compact(json).into())))
}

fn unknown_type(name: &str) -> Error {
    match name.to_ascii_uppercase().as_str() {
        "FEATURECOLLECTION" => {
            Error::malformed("a FeatureCollection must be outermost, and have a `features` array")
        }
        "TOPOLOGY" => foreign::TOPOJSON.refusal(),
        curved @ ("CIRCULARSTRING" | "COMPOUNDCURVE" | "CURVEPOLYGON" | "MULTICURVE"
        | "MULTISURFACE") => crate::formats::wkb::refuse(curved),
        _ => Error::malformed(format!(
            "expected a geometry type such as Polygon, found {}",
            quoted(name)
        )),
    }
}

/// A number, which may be in quotes.
#[inline(always)]
fn ordinate<'a>(
    cursor: &mut Cursor<'a>,
    read: impl Fn(&mut Cursor<'a>) -> Result<f64>,
) -> Result<f64> {
    if !cursor.eat(b'"') {
        return read(cursor);
    }
    cursor.skip_space();
    let value = read(cursor)?;
    cursor.expect(b'"', "the number's closing quote").map(|()| value)
}

/// A point as `{"x":1,"y":2}` or `{"lng":1,"lat":2}`, as drawing and mapping libraries write it.
fn named_position(cursor: &mut Cursor<'_>, path: &mut Path) -> Result<()> {
    let (start, mut values) = (cursor.position, [None; 3]);
    cursor.object(|cursor, key| {
        match key.to_ascii_lowercase().as_str() {
            "x" | "lon" | "lng" | "longitude" => {
                values[0] = Some(ordinate(cursor, Cursor::finite_number)?);
            }
            "y" | "lat" | "latitude" => values[1] = Some(ordinate(cursor, Cursor::finite_number)?),
            "z" => values[2] = Some(ordinate(cursor, Cursor::number)?),
            _ => drop(cursor.skip_value(0)?),
        }
        Ok(())
    })?;
    let [Some(x), Some(y), z] = values else {
        return Err(cursor.at(start).expected("a position such as [1,2]"));
    };
    path.push(x, y, z, None);
    Ok(())
}
