//! Geometry as ISO WKT, on one line.

use std::io::{self, Write};

use super::read::split_comment;
use crate::driver::{Body, Encoded, LOST_CRS, LOST_MEMBERS, Notes, Sink, Subject, Writing};
use crate::formats::wkb;
use crate::model::crs::Crs;
use crate::model::parsed::Parsed;
use crate::shared::cursor::lines;
use crate::shared::text::{closed, edited, push_list, push_number, push_pairs};
use crate::{Geometry, Path};

pub(super) const WRITING: Writing = Writing { encode, sink: || Box::new(Lines), implied_crs: None };

pub(crate) const MISSING_ORDINATE: &str =
    "a Z or M that some vertices lack was written as NaN, which older versions of GDAL cannot read";

fn encode(subject: &Subject<'_>) -> Encoded {
    let (crs, parsed, nothing) = (subject.crs(), subject.parsed, Geometry::Collection(Vec::new()));
    let geometry = subject.geometry.unwrap_or(&nothing);
    Encoded::new(Body::Text(text(geometry, parsed, crs.and_then(Crs::srid))))
        .losing("ids and attributes", parsed.id.is_some() || !subject.attributes().is_empty())
        .losing(LOST_CRS, crs.is_some_and(|crs| crs.srid().is_none()))
        .losing(LOST_MEMBERS, parsed.has_foreign_members)
        .cautioning(MISSING_ORDINATE, has_missing_ordinate(geometry))
}

#[derive(Debug)]
struct Lines;

impl Sink for Lines {
    fn write(&mut self, feature: Encoded, out: &mut dyn Write, _: &mut Notes) -> io::Result<()> {
        writeln!(out, "{}", feature.body.into_text()?)
    }
}

pub(crate) fn has_missing_ordinate(geometry: &Geometry) -> bool {
    let (has_z, has_m) = geometry.has_z_and_m();
    let lacks = |values: Option<&[f64]>| {
        values.is_none_or(|values| values.iter().any(|value| value.is_nan()))
    };
    geometry.paths().any(|(_, path)| {
        !path.coords.is_empty() && (has_z && lacks(path.z()) || has_m && lacks(path.m()))
    })
}

/// WKT or hex WKB with another geometry, in the same notation. Comments from inside the old one go above it.
pub(crate) fn patch(original: &[u8], parsed: &Parsed, new: &Geometry) -> String {
    let span = parsed.geometry_span.clone().unwrap_or(0..original.len());
    let (old, srid) = (&original[span.clone()], parsed.crs.as_ref().and_then(Crs::srid));
    let mut comments = String::new();
    // A comment runs to the end of its line, so the last line has none.
    for (start, line) in lines(old).filter(|(start, line)| start + line.len() < old.len()) {
        if let (_, comment @ [_, ..]) = split_comment(line) {
            let end = start + line.len();
            let line_break = if old[end..].starts_with(b"\r\n") { 2 } else { 1 };
            comments += &String::from_utf8_lossy(
                &old[end - comment.len()..old.len().min(end + line_break)],
            );
        }
    }
    // An emptied member has no vertex to show its Z and M, and takes those of the others.
    let all = parsed.z_and_m_of(new);
    let is_alike =
        |path: &Path| path.coords.is_empty() || (path.z.is_some(), path.m.is_some()) == all;
    let shared = new.paths().all(|(_, path)| is_alike(path)).then_some(all);
    let text = match wkb::is_hex(old) {
        true => wkb::hex_like(old, new),
        // A repair seldom adds much.
        false => spelled(String::with_capacity(old.len() + old.len() / 4 + 64), new, srid, shared),
    };
    if comments.is_empty() && old.len() == original.len() {
        text
    } else {
        comments + &edited(original, vec![(span, text)])
    }
}

/// Readers want all members of a collection alike, so one without Z or M gets NaN if another has them.
pub(crate) fn text(geometry: &Geometry, old: &Parsed, srid: Option<i32>) -> String {
    spelled(String::new(), geometry, srid, Some(old.z_and_m_of(geometry)))
}

/// `shared` says whether all members have Z, and M. Without it each has its own.
fn spelled(
    mut out: String,
    geometry: &Geometry,
    srid: Option<i32>,
    shared: Option<(bool, bool)>,
) -> String {
    out.extend(srid.map(|srid| format!("SRID={srid};")));
    push_geometry(&mut out, geometry, shared);
    out
}

fn push_geometry(out: &mut String, geometry: &Geometry, shared: Option<(bool, bool)>) {
    let extras = shared.unwrap_or_else(|| match geometry {
        Geometry::Collection(members)
            if members.windows(2).any(|pair| pair[0].has_z_and_m() != pair[1].has_z_and_m()) =>
        {
            (false, false)
        }
        _ => geometry.has_z_and_m(),
    });
    let tag = |out: &mut String, name: &str| {
        out.push_str(name);
        out.push_str([["", " M "], [" Z ", " ZM "]][usize::from(extras.0)][usize::from(extras.1)]);
    };
    let path = |out: &mut String, path: &Path| push_path(out, path, extras);
    let paths = |out: &mut String, paths: &Vec<Path>| push_members(out, paths.iter(), path);
    tag(
        out,
        match geometry {
            Geometry::Point(_) => "POINT",
            Geometry::MultiPoint(_) => "MULTIPOINT",
            Geometry::LineString(_) => "LINESTRING",
            Geometry::MultiLineString(_) => "MULTILINESTRING",
            Geometry::LinearRing(_) => "LINEARRING",
            Geometry::Triangle(_) => "TRIANGLE",
            Geometry::Polygon(_) | Geometry::PointLists(_) => "POLYGON",
            Geometry::MultiPolygon(_) => "MULTIPOLYGON",
            Geometry::Collection(_) => "GEOMETRYCOLLECTION",
        },
    );
    match geometry {
        Geometry::Point(one) | Geometry::LineString(one) | Geometry::LinearRing(one) => {
            path(out, one);
        }
        Geometry::MultiPoint(all) | Geometry::MultiLineString(all) | Geometry::Polygon(all) => {
            paths(out, all);
        }
        Geometry::Triangle(ring) => {
            push_members(out, Some(ring).filter(|ring| !ring.coords.is_empty()).into_iter(), path);
        }
        Geometry::PointLists(lists) => paths(out, &closed(lists)),
        Geometry::MultiPolygon(polygons) => push_members(out, polygons.iter(), paths),
        Geometry::Collection(members) => {
            push_members(out, members.iter(), |out, member| push_geometry(out, member, shared));
        }
    }
}

fn push_members<T>(
    out: &mut String,
    members: impl ExactSizeIterator<Item = T>,
    push: impl FnMut(&mut String, T),
) {
    if members.len() > 0 {
        push_list(out, ['(', ')'], members, push);
    } else {
        out.push_str(if out.ends_with(char::is_alphabetic) { " EMPTY" } else { "EMPTY" });
    }
}

fn push_path(out: &mut String, path: &Path, (has_z, has_m): (bool, bool)) {
    if !(has_z || has_m || path.coords.is_empty()) {
        out.push('(');
        push_pairs(out, &path.coords, b' ', *b",");
        return out.push(')');
    }
    push_members(out, path.coords.iter().enumerate(), |out, (index, coord)| {
        let extra = |values: Option<&[f64]>| values.map_or(f64::NAN, |values| values[index]);
        push_number(out, coord.x);
        for value in [Some(coord.y), has_z.then(|| extra(path.z())), has_m.then(|| extra(path.m()))]
            .into_iter()
            .flatten()
        {
            out.push(' ');
            push_number(out, value);
        }
    });
}
