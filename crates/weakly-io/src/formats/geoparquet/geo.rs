//! The `geo` metadata: which column holds the geometry, and what is said of it.

use parquet::basic::{LogicalType, Type as Physical};
use parquet::file::metadata::FileMetaData;
use parquet::schema::types::ColumnDescriptor;
use serde_json::{Map, Value as Json, json};

use super::guard::damaged;
use crate::driver::Census;
use crate::model::crs::Crs;
use crate::model::error::{Error, Result, quoted};
use crate::model::extent::Extent;

pub(super) const KEY: &str = "geo";

/// The column that is read.
#[derive(Debug)]
pub(super) struct GeometryColumn {
    pub name: String,
    /// Among the schema's leaves.
    pub leaf: usize,
    pub crs: Option<Crs>,
    pub is_spherical: bool,
    pub is_wound_left: bool,
    /// The leaves that hold each row's box, each with its corner and axis.
    pub covering: Vec<(usize, [usize; 2])>,
    /// All of the metadata. Null if there is none.
    geo: Json,
}

fn value_of<'a>(file: &'a FileMetaData, key: &str) -> Option<&'a str> {
    file.key_value_metadata()?.iter().find(|pair| pair.key == key)?.value.as_deref()
}

/// GDAL writes `Infinity` for the side of a box that it has no values for. JSON has no such word, so it becomes `null`.
fn with_nulls(mut text: &str) -> String {
    let (mut json, mut is_quoted) = (String::new(), false);
    while let Some(next) = text.chars().next() {
        let word =
            ["-Infinity", "Infinity", "NaN"].into_iter().find_map(|it| text.strip_prefix(it));
        if let Some(rest) = word.filter(|_| !is_quoted) {
            json += "null";
            text = rest;
            continue;
        }
        let is_pair = text.starts_with(r"\\") || text.starts_with(r#"\""#);
        let (piece, rest) = text.split_at(if is_pair { 2 } else { next.len_utf8() });
        json += piece;
        (text, is_quoted) = (rest, is_quoted ^ (next == '"'));
    }
    json
}

fn is_binary(leaf: &ColumnDescriptor) -> bool {
    let is_bytes = leaf.logical_type_ref().is_none()
        && leaf.converted_type() == parquet::basic::ConvertedType::NONE;
    leaf.physical_type() == Physical::BYTE_ARRAY
        && leaf.path().parts().len() == 1
        && leaf.max_rep_level() == 0
        && (is_bytes || is_marked(leaf))
}

fn is_marked(leaf: &ColumnDescriptor) -> bool {
    matches!(leaf.logical_type_ref(), Some(LogicalType::Geometry(_) | LogicalType::Geography(_)))
}

impl GeometryColumn {
    pub fn find(
        file: &FileMetaData,
        wanted: Option<&str>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let geo: Json = serde_json::from_str(&with_nulls(value_of(file, KEY).unwrap_or("null")))
            .map_err(|error| damaged(format!("its geo metadata is not JSON: {error}")))?;
        let (name, leaves) = (choose(file, &geo, wanted, warnings)?, file.schema_descr().columns());
        let about = &geo["columns"][&name];
        if let Some(encoding) =
            about["encoding"].as_str().filter(|it| !it.eq_ignore_ascii_case("WKB"))
        {
            return Err(Error::unsupported(format!(
                "{} has GeoArrow's encoding {}, and only WKB is read; convert it with: {}",
                quoted(&name),
                quoted(encoding),
                r#"python -c 'import geopandas; geopandas.read_parquet("FILE").to_parquet("out.parquet")'"#
            )));
        }
        let leaf = leaves.iter().position(|leaf| is_binary(leaf) && leaf.name() == name);
        let leaf = leaf.ok_or_else(|| {
            no_column(file, &format!("there is no column {} of WKB", quoted(&name)))
        })?;
        let logical = leaves[leaf].logical_type_ref();
        let crs = match (about.get("crs"), logical) {
            (Some(crs), _) => crs_of(crs),
            (_, Some(LogicalType::Geometry(kind))) => crs_named(kind.crs.as_deref(), file),
            (_, Some(LogicalType::Geography(kind))) => crs_named(kind.crs.as_deref(), file),
            _ => about.is_object().then_some(Crs::WGS84),
        };
        let is_spherical = about["edges"].as_str().is_some_and(|edges| edges != "planar")
            || matches!(logical, Some(LogicalType::Geography(_)));
        warnings.extend(is_spherical.then(|| {
            "the edges are meant as arcs on the globe, and are judged as straight".to_owned()
        }));
        let sides = ["xmin", "ymin", "zmin", "xmax", "ymax", "zmax"].into_iter().zip(0..);
        let covering = sides.filter_map(|(side, number)| {
            let path = about["covering"]["bbox"][side].as_array()?;
            let is_it = |leaf: &ColumnDescriptor| {
                *path == leaf.path().parts()
                    && leaf.max_rep_level() == 0
                    && matches!(leaf.physical_type(), Physical::FLOAT | Physical::DOUBLE)
            };
            Some((leaves.iter().position(|leaf| is_it(leaf))?, [number / 3, number % 3]))
        });
        let (covering, is_wound_left) =
            (covering.collect(), about["orientation"] == "counterclockwise");
        Ok(Self { name, leaf, crs, is_spherical, is_wound_left, covering, geo })
    }

    /// The metadata with the column's types and box brought up to date, if it has any.
    pub fn updated_metadata(&self, census: &Census) -> Option<String> {
        let mut geo = self.geo.clone();
        let about = geo.get_mut("columns")?.get_mut(&self.name)?;
        // The singular is from before version 1.0. An empty list says that the types are not known.
        for key in ["geometry_types", "geometry_type"] {
            let Some(stated) = about.get_mut(key) else { continue };
            let mut types = stated.as_array().cloned().unwrap_or_else(|| vec![stated.clone()]);
            if census.type_to_declare().is_some() || !types.is_empty() && types != ["Unknown"] {
                let found: Vec<_> = census.codes.iter().map(|&code| type_name(code)).collect();
                types.retain(|name| !census.is_whole || found.contains(name));
                let new: Vec<_> = found.into_iter().filter(|name| !types.contains(name)).collect();
                *stated = [types, new].concat().into();
            }
        }
        if let Some(bbox) = about.get_mut("bbox").and_then(Json::as_array_mut) {
            update_box(bbox, census);
        }
        let columns = geo["columns"].as_object_mut()?.values_mut();
        columns.filter_map(Json::as_object_mut).for_each(drop_unknown_sides);
        Some(geo.to_string())
    }
}

fn choose(
    file: &FileMetaData,
    geo: &Json,
    wanted: Option<&str>,
    warnings: &mut Vec<String>,
) -> Result<String> {
    let fields = file.schema().get_fields();
    if let Some(wanted) = wanted {
        let names = || fields.iter().map(|field| field.name());
        let numbered = || names().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let found = names()
            .find(|&name| name == wanted)
            .or_else(|| names().find(|name| name.eq_ignore_ascii_case(wanted)));
        return Ok(found.or_else(numbered).unwrap_or(wanted).to_owned());
    }
    let binary = || file.schema_descr().columns().iter().filter(|leaf| is_binary(leaf));
    let is_geometry =
        |leaf: &ColumnDescriptor| is_marked(leaf) || geo["columns"].get(leaf.name()).is_some();
    let marked: Vec<_> =
        binary().filter(|leaf| is_geometry(leaf)).map(|leaf| leaf.name()).collect();
    if let Some(name) = geo["primary_column"].as_str().or(marked.first().copied()) {
        let several = format!(
            "of several columns of geometry only {} is read; see --geometry-column",
            quoted(name)
        );
        warnings.extend((marked.len() > 1).then_some(several));
        return Ok(name.to_owned());
    }
    let is_usual = |name: &&str| {
        ["geometry", "geom", "wkb", "wkb_geometry"]
            .iter()
            .any(|usual| name.eq_ignore_ascii_case(usual))
    };
    let name = binary()
        .map(|leaf| leaf.name())
        .find(is_usual)
        .ok_or_else(|| no_column(file, "no column is marked as geometry"))?;
    warnings.push(format!(
        "no column is marked as geometry, so {} was read as WKB; see --geometry-column",
        quoted(name)
    ));
    Ok(name.to_owned())
}

fn no_column(file: &FileMetaData, fault: &str) -> Error {
    let binary = file.schema_descr().columns().iter().filter(|leaf| is_binary(leaf));
    Error::ambiguous(match binary.map(|leaf| quoted(leaf.name())).collect::<Vec<_>>().join(", ") {
        names if names.is_empty() => {
            format!("{fault}, and no column is binary; WKT and GeoArrow's encodings are not read")
        }
        names => format!("{fault}; --geometry-column takes one of {names}"),
    })
}

/// From PROJJSON, or from the text that was used before version 0.4.
fn crs_of(crs: &Json) -> Option<Crs> {
    let text = |json: &Json| json.as_str().map_or_else(|| json.to_string(), str::to_owned);
    let name = match crs {
        Json::Null => return None,
        Json::String(name) if name.contains('[') => String::new(),
        Json::String(name) => name.clone(),
        _ => format!("{}:{}", text(&crs["id"]["authority"]), text(&crs["id"]["code"])),
    };
    Some(Crs::from_name(&name).unwrap_or_else(|| Crs::from_definition(&text(crs))))
}

/// From the parameter of Parquet's own type.
fn crs_named(name: Option<&str>, file: &FileMetaData) -> Option<Crs> {
    let Some(name) = name.filter(|name| !name.is_empty()) else { return Some(Crs::WGS84) };
    if let Some(srid) = name.strip_prefix("srid:") {
        return Crs::from_srid(srid.parse().ok()?);
    }
    let text = name.strip_prefix("projjson:").map_or(Some(name), |key| value_of(file, key))?;
    crs_of(&serde_json::from_str(text).unwrap_or_else(|_| json!(text)))
}

fn type_name(code: u32) -> Json {
    let names = [
        "Point",
        "LineString",
        "Polygon",
        "MultiPoint",
        "MultiLineString",
        "MultiPolygon",
        "GeometryCollection",
    ];
    let name = names.get(code as usize % 1000 - 1).unwrap_or(&"Triangle");
    json!(format!("{name}{}", ["", " Z", " M", " ZM"][code as usize / 1000]))
}

/// A box holds only numbers. One with an unknown side is cut down to x and y, or else left out, as it may be.
fn drop_unknown_sides(about: &mut Map<String, Json>) {
    let Some(Json::Array(bbox)) = about.get_mut("bbox") else { return };
    let axes = bbox.len() / 2;
    if axes > 2 && bbox.contains(&Json::Null) {
        *bbox = [&bbox[..2], &bbox[axes..][..2]].concat();
    }
    if bbox.contains(&Json::Null) {
        about.shift_remove("bbox");
    }
}

/// A box that crosses the antimeridian stays, and so does the range of M.
fn update_box(bbox: &mut [Json], census: &Census) {
    let (axes, mut old) = (bbox.len() / 2, Extent::EMPTY);
    let sides = || (0..2).flat_map(|corner| (0..axes.min(3)).map(move |axis| (corner, axis)));
    for (corner, axis) in sides() {
        if let Some(value) = bbox[corner * axes + axis].as_f64() {
            old.0[corner][axis] = value;
        }
    }
    if old.to_flat().is_some() {
        let new = census.bounds(old).0;
        sides()
            .filter(|&(corner, axis)| new[corner][axis].is_finite())
            .for_each(|(corner, axis)| bbox[corner * axes + axis] = json!(new[corner][axis]));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_bare_words_become_null() {
        let text = r#"{"é\" NaN\\":[Infinity,-Infinity,NaN,-1],"Infinity":0}"#;
        assert_eq!(super::with_nulls(text), r#"{"é\" NaN\\":[null,null,null,-1],"Infinity":0}"#);
    }
}
