//! GeoJSON made from another format.

use std::borrow::Cow;
use std::io::{self, Write};

use super::patch;
use crate::driver::{Body, Dataset, Encoded, LOST_MEMBERS, Notes, Sink, Subject, Writing};
use crate::model::crs::Crs;
use crate::model::turning::wound_left;
use crate::model::value::json_string;
use crate::shared::json::compact;
use crate::shared::text::{closed, make_unique, push_list, push_number, push_pairs};
use crate::{Format, Geometry, Path, Value};

pub(crate) const COLLECTION: Writing = Writing {
    encode: |subject| encode(subject, false),
    sink: || Box::new(Features { is_collection: true, ..Features::default() }),
    implied_crs: Some(4326),
};

pub(crate) const SEQUENCE: Writing = Writing {
    encode: |subject| encode(subject, true),
    sink: || Box::<Features>::default(),
    ..COLLECTION
};

fn encode(subject: &Subject<'_>, is_sequence: bool) -> Encoded {
    let parsed = subject.parsed;
    if !parsed.is_geojson {
        return Encoded { crs: subject.crs().cloned(), ..new_feature(subject) };
    }
    let original = subject.frame.piece.bytes();
    let mut text = match subject.geometry.filter(|_| subject.is_new) {
        Some(geometry) => compact(patch(original, parsed, geometry).as_bytes()),
        None => compact(original),
    };
    if parsed.geometry_span.is_none() && !is_sequence {
        text = format!(r#"{{"type":"Feature","properties":{{}},"geometry":{text}}}"#);
    }
    let crs = subject.source.crs.clone().filter(|_| parsed.crs.is_none());
    Encoded { crs, ..Encoded::new(Body::Text(text)) }
}

fn new_feature(subject: &Subject<'_>) -> Encoded {
    let mut text = r#"{"type":"Feature","#.to_owned();
    text.extend(subject.own_id().map(|id| format!(r#""id":{},"#, id.to_json())));
    text += r#""properties":"#;
    let mut properties = subject.attributes();
    make_unique(&mut properties);
    push_list(&mut text, ['{', '}'], &properties, |out, (name, value)| {
        out.extend([&json_string(name), ":", &value.to_json()]);
    });
    text += r#","geometry":"#;
    // RFC 7946 has no M, so it is written only where JSON had it already.
    let keeps_m =
        matches!(subject.source.format, Format::GeoJson | Format::GeoJsonSeq | Format::JsonPoints);
    let wound = subject.geometry.map(wound_left);
    match &wound {
        Some(geometry) => push_geometry(&mut text, geometry, keeps_m),
        None => text += "null",
    }
    let has_row_values = subject.parsed.is_row
        && properties.iter().any(|(_, value)| matches!(value, Value::Json(_)));
    let has_m_without_z =
        |(_, path): (_, &Path)| path.m().is_some() && (!keeps_m || path.z().is_none());
    Encoded::new(Body::Text(text + "}"))
        .losing("M values", subject.geometry.is_some_and(|geometry| geometry.paths().any(has_m_without_z)))
        .losing(LOST_MEMBERS, subject.parsed.has_foreign_members)
        .cautioning(
            "rings were reversed as RFC 7946 asks, but attributes with a value for each row were not",
            has_row_values && matches!(wound, Some(Cow::Owned(_))),
        )
}

/// A collection states its first feature's CRS for all. Any other CRS goes on its feature.
#[derive(Debug, Default)]
struct Features {
    is_collection: bool,
    is_started: bool,
    shared_crs: Option<Crs>,
    /// Whether some feature had no CRS, and whether some had one.
    has_seen: [bool; 2],
}

impl Features {
    fn start(&mut self, crs: Option<&Crs>, out: &mut dyn Write) -> io::Result<()> {
        self.is_started = true;
        self.shared_crs = crs.filter(|&crs| *crs != Crs::WGS84).cloned();
        let member = self.shared_crs.as_ref().map(|crs| format!(r#""crs":{},"#, crs.to_member()));
        write!(out, r#"{{"type":"FeatureCollection",{}"features":["#, member.unwrap_or_default())
    }
}

impl Sink for Features {
    fn write(
        &mut self,
        feature: Encoded,
        out: &mut dyn Write,
        notes: &mut Notes,
    ) -> io::Result<()> {
        let (mut text, crs, is_first) = (feature.body.into_text()?, feature.crs, !self.is_started);
        if is_first && self.is_collection {
            self.start(crs.as_ref(), out)?;
        }
        self.has_seen[usize::from(crs.is_some())] = true;
        if self.has_seen == [true; 2] {
            notes.caution("some features have no CRS, and programs will give them that of the others; --layer writes one layer");
        }
        if let Some(crs) = crs.filter(|crs| crs != self.shared_crs.as_ref().unwrap_or(&Crs::WGS84))
        {
            text.pop();
            text.extend([r#","crs":"#, &crs.to_member(), "}"]);
            notes.caution("features have a `crs` member of their own, which most programs ignore");
        }
        match self.is_collection {
            true => write!(out, "{}\n{text}", if is_first { "" } else { "," }),
            false => writeln!(out, "{text}"),
        }
    }

    fn finish(mut self: Box<Self>, source: &Dataset, out: &mut dyn Write) -> io::Result<()> {
        if !self.is_collection {
            return Ok(());
        }
        if !self.is_started {
            self.start(source.crs.as_ref(), out)?;
        }
        out.write_all(b"\n]}\n")
    }
}

pub(super) fn type_name(geometry: &Geometry) -> &'static str {
    match geometry {
        Geometry::Point(_) => "Point",
        Geometry::MultiPoint(_) => "MultiPoint",
        Geometry::LineString(_) | Geometry::LinearRing(_) => "LineString",
        Geometry::MultiLineString(_) => "MultiLineString",
        Geometry::Polygon(_) | Geometry::Triangle(_) | Geometry::PointLists(_) => "Polygon",
        Geometry::MultiPolygon(_) => "MultiPolygon",
        Geometry::Collection(_) => "GeometryCollection",
    }
}

pub(super) fn content_key(geometry: &Geometry) -> &'static str {
    if matches!(geometry, Geometry::Collection(_)) { "geometries" } else { "coordinates" }
}

pub(super) fn push_geometry(out: &mut String, geometry: &Geometry, keeps_m: bool) {
    out.extend([r#"{"type":""#, type_name(geometry), r#"",""#, content_key(geometry), r#"":"#]);
    push_content(out, geometry, keeps_m);
    out.push('}');
}

/// The value of `coordinates` or `geometries`.
pub(crate) fn push_content(out: &mut String, geometry: &Geometry, keeps_m: bool) {
    let position = |out: &mut String, path: &Path, index: usize| {
        let extra = |values: Option<&[f64]>| {
            values.map(|values| values[index]).filter(|value| value.is_finite())
        };
        let z = extra(path.z());
        let m = extra(path.m()).filter(|_| keeps_m && z.is_some());
        push_list(
            out,
            ['[', ']'],
            [Some(path.coords[index].x), Some(path.coords[index].y), z, m].into_iter().flatten(),
            push_number,
        );
    };
    let point = |out: &mut String, point: &Path| {
        if point.coords.is_empty() { out.push_str("[]") } else { position(out, point, 0) }
    };
    let path = |out: &mut String, path: &Path| {
        if path.z.is_none() && !path.coords.is_empty() {
            out.push_str("[[");
            push_pairs(out, &path.coords, b',', *b"],[");
            return out.push_str("]]");
        }
        push_list(out, ['[', ']'], 0..path.coords.len(), |out, index| position(out, path, index));
    };
    let paths = |out: &mut String, paths: &Vec<Path>| push_list(out, ['[', ']'], paths, path);

    match geometry {
        Geometry::Point(one) => point(out, one),
        Geometry::MultiPoint(points) => push_list(out, ['[', ']'], points, point),
        Geometry::LineString(line) | Geometry::LinearRing(line) => path(out, line),
        Geometry::MultiLineString(all) | Geometry::Polygon(all) => paths(out, all),
        Geometry::Triangle(ring) => paths(out, &closed(std::slice::from_ref(ring))),
        Geometry::PointLists(lists) => paths(out, &closed(lists)),
        Geometry::MultiPolygon(polygons) => push_list(out, ['[', ']'], polygons, paths),
        Geometry::Collection(members) => {
            push_list(out, ['[', ']'], members, |out, member| push_geometry(out, member, keeps_m));
        }
    }
}
