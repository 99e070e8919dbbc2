//! Coordinate reference systems, carried from input to output but never applied.

use std::sync::Arc;

use super::value::json_string;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Crs {
    Epsg(i32),
    /// Any other, as the value of a GeoJSON `crs` member.
    Member(Arc<str>),
}

impl Crs {
    /// What GeoJSON means when it names no CRS.
    pub(crate) const WGS84: Self = Self::Epsg(4326);

    /// PostGIS and GeoPackage write 0 or -1 for "unknown".
    pub(crate) fn from_srid(srid: i32) -> Option<Self> {
        (srid > 0).then_some(Self::Epsg(srid))
    }

    /// From a name such as `EPSG:3857` or `urn:ogc:def:crs:EPSG::3857`.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_uppercase();
        let code = name.rsplit([':', '/']).next()?;
        if code == "CRS84" {
            Some(Self::WGS84)
        } else {
            Self::from_srid(code.parse().ok().filter(|_| name.matches("EPSG").count() == 1)?)
        }
    }

    /// From a WKT definition. GDAL reads one back from the name in a `crs` member.
    pub(crate) fn from_definition(definition: &str) -> Self {
        let plain_wgs84 =
            definition.starts_with(r#"GEOGCS["GCS_WGS_1984""#) && !definition.contains("VERTCS");
        let known = own_epsg_code(definition)
            .and_then(Self::from_srid)
            .or(plain_wgs84.then_some(Self::WGS84));
        known.unwrap_or_else(|| Self::Member(named_member(definition).into()))
    }

    pub(crate) fn srid(&self) -> Option<i32> {
        match self {
            Self::Epsg(code) => Some(*code),
            Self::Member(_) => None,
        }
    }

    /// `None` if it is not known. Without EPSG's database, only the long runs of codes of one kind are.
    pub(crate) fn is_geographic(&self) -> Option<bool> {
        match self {
            Self::Epsg(4120..=4216 | 4218..=4388 | 4600..=4646 | 4657..=4765) => Some(true),
            Self::Epsg(2000..=3816 | 3857 | 6366..=6646 | 20047..=32766 | 900_913) => Some(false),
            Self::Epsg(_) => None,
            Self::Member(text) => {
                let has = |words: [&str; 3]| words.iter().any(|word| text.contains(word));
                // A projected CRS names the geographic one that it is based on.
                let is_projected = has(["PROJCS[", "PROJCRS[", "ProjectedCRS"]);
                (is_projected || has(["GEOGCS[", "GEOGCRS[", "GeographicCRS"]))
                    .then_some(!is_projected)
            }
        }
    }

    pub(crate) fn to_member(&self) -> String {
        match self {
            Self::Epsg(4326) => named_member("urn:ogc:def:crs:OGC:1.3:CRS84"),
            Self::Epsg(code) => named_member(&format!("urn:ogc:def:crs:EPSG::{code}")),
            Self::Member(json) => json.to_string(),
        }
    }
}

/// The code in the `AUTHORITY` or `ID` of the whole definition, not in that of its datum or another part.
fn own_epsg_code(definition: &str) -> Option<i32> {
    let (mut depth, mut in_quotes) = (0, false);
    let mut parts = definition.split(|character| {
        in_quotes ^= character == '"';
        depth += if in_quotes {
            0
        } else {
            i32::from("[(".contains(character)) - i32::from("])".contains(character))
        };
        !in_quotes && depth == 1 && character == ','
    });
    parts.find_map(|part| {
        let mut words =
            part.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let mut next_is = |names: &[&str]| {
            words
                .next()
                .is_some_and(|word| names.iter().any(|name| word.eq_ignore_ascii_case(name)))
        };
        let is_code =
            part.contains(['[', '(']) && next_is(&["AUTHORITY", "ID"]) && next_is(&["EPSG"]);
        words.next().filter(|_| is_code)?.parse().ok()
    })
}

fn named_member(name: &str) -> String {
    format!(r#"{{"type":"name","properties":{{"name":{}}}}}"#, json_string(name))
}
