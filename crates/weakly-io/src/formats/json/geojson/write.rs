//! GeoJSON made from another format.

use std::borrow::Cow;
use std::io::{self, Write};

use super::patch::patch;
use super::spell::push_geometry;
use crate::driver::{Body, Dataset, Encoded, LOST_MEMBERS, Notes, Sink, Subject, Writing};
use crate::model::crs::Crs;
use crate::model::turning::wound_left;
use crate::model::value::json_string;
use crate::shared::json::compact;
use crate::shared::text::{make_unique, push_list};
use crate::{Format, Path, Value};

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
    let wound = subject
        .geometry
        .map(|it| if subject.keeps_direction { Cow::Borrowed(it) } else { wound_left(it) });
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
