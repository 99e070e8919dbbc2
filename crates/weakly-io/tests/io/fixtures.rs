//! Small binary files, built from their specifications.

use std::io::Write;

pub type Ring<'a> = &'a [(f64, f64)];

pub const CLOCKWISE_TRIANGLE: Ring = &[(0.0, 0.0), (0.0, 3.0), (4.0, 0.0), (0.0, 0.0)];
pub const CLOCKWISE_WKT: &str = "POLYGON((0 0,0 3,4 0,0 0))";

fn points(ring: Ring) -> Vec<u8> {
    ring.iter().flat_map(|&(x, y)| [x, y]).flat_map(f64::to_le_bytes).collect()
}

fn little(number: usize) -> [u8; 4] {
    (number as u32).to_le_bytes()
}

fn words(bytes: usize) -> [u8; 4] {
    (bytes as u32 / 2).to_be_bytes()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn wkb_polygon(ring: Ring) -> Vec<u8> {
    [&[1][..], &little(3), &little(1), &little(ring.len()), &points(ring)].concat()
}

/// A record's content, for a type that has parts.
pub fn shape(code: usize, parts: &[Ring]) -> Vec<u8> {
    let (mut starts, mut all) = (Vec::new(), Vec::new());
    for part in parts {
        starts.extend(little(all.len()));
        all.extend_from_slice(part);
    }
    [&little(code)[..], &[0; 32], &little(parts.len()), &little(all.len()), &starts, &points(&all)]
        .concat()
}

fn with_file_header(body: &[u8]) -> Vec<u8> {
    [
        &9994_u32.to_be_bytes()[..],
        &[0; 20],
        &words(100 + body.len()),
        &little(1000),
        &little(5),
        &[0; 64],
        body,
    ]
    .concat()
}

pub fn shp(shapes: &[Vec<u8>]) -> Vec<u8> {
    let record = |(index, shape): (usize, &Vec<u8>)| {
        [&words(2 * index + 2)[..], &words(shape.len()), shape].concat()
    };
    with_file_header(&shapes.iter().enumerate().flat_map(record).collect::<Vec<_>>())
}

/// An index of the shapes with these numbers, in this order.
pub fn shx(shapes: &[Vec<u8>], order: &[usize]) -> Vec<u8> {
    let offset =
        |index: usize| 100 + shapes[..index].iter().map(|shape| 8 + shape.len()).sum::<usize>();
    let entries =
        order.iter().flat_map(|&index| [words(offset(index)), words(shapes[index].len())]);
    with_file_header(&entries.flatten().collect::<Vec<_>>())
}

/// Each row starts with its deletion mark.
pub fn dbf(fields: &[(&str, u8, u8)], rows: &[&[u8]]) -> Vec<u8> {
    let lengths =
        [33 + 32 * fields.len(), rows[0].len()].map(|length| (length as u16).to_le_bytes());
    let mut bytes =
        [&[3, 100, 1, 1][..], &little(rows.len()), &lengths.concat(), &[0; 20]].concat();
    for &(name, kind, length) in fields {
        let mut descriptor = [0; 32];
        descriptor[..name.len()].copy_from_slice(name.as_bytes());
        (descriptor[11], descriptor[16]) = (kind, length);
        bytes.extend(descriptor);
    }
    [&bytes[..], &[0x0d], &rows.concat()].concat()
}

/// One cell with a triangle on layer 5/2, a reference, and a triangle on 6/0 whose points take two records.
pub fn gdsii() -> Vec<u8> {
    let xy =
        |values: &[i32]| values.iter().flat_map(|value| value.to_be_bytes()).collect::<Vec<_>>();
    let (whole, first, second) =
        (xy(&[0, 0, 0, 3, 4, 0, 0, 0]), xy(&[0, 0, -4, 0]), xy(&[0, 3, 0, 0]));
    let cell: &[(u8, &[u8])] = &[(0, &[2, 88]), (5, &[0; 24]), (6, b"top\0")];
    let one: &[(u8, &[u8])] = &[
        (8, &[]),
        (13, &[0, 5]),
        (14, &[0, 2]),
        (16, &whole),
        (43, &[0, 1]),
        (44, b"n1"),
        (17, &[]),
    ];
    let reference: &[(u8, &[u8])] = &[(10, &[]), (18, b"ab"), (16, &[0; 8]), (17, &[])];
    let two: &[(u8, &[u8])] =
        &[(8, &[]), (13, &[0, 6]), (14, &[0, 0]), (16, &first), (16, &second), (17, &[])];
    let record = |(kind, data): (u8, &[u8])| {
        [&(4 + data.len() as u16).to_be_bytes()[..], &[kind, 2], data].concat()
    };
    [cell, one, reference, two, &[(7, &[]), (4, &[])]]
        .concat()
        .into_iter()
        .flat_map(record)
        .collect()
}

/// Two layers, the first with a name that needs quoting; then any further SQL.
pub fn geopackage(more: &str) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let blob = [&b"GP\0\x03"[..], &little(7), &[0; 32], &wkb_polygon(CLOCKWISE_TRIANGLE)].concat();
    let blob: String = blob.iter().map(|byte| format!("{byte:02x}")).collect();
    let script = format!(
        r#"PRAGMA page_size = 512; PRAGMA synchronous = OFF;
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 3857, ''), (0, 'NONE', 0, 'undefined');
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
        INSERT INTO gpkg_geometry_columns VALUES ('a"; b', 'the geom', 7), ('ponds', 'geom', 0);
        CREATE TABLE "a""; b" (fid INTEGER PRIMARY KEY, "the geom" BLOB, name TEXT, big INTEGER, wet BOOLEAN);
        INSERT INTO "a""; b" VALUES (3, x'{blob}', 'Erie', 9007199254740993, 1);
        CREATE TABLE ponds (fid INTEGER PRIMARY KEY, geom BLOB);
        INSERT INTO ponds VALUES (1, NULL), (2, x'{blob}');
        {more}"#
    );
    rusqlite::Connection::open(file.path()).unwrap().execute_batch(&script).unwrap();
    std::fs::read(file.path()).unwrap()
}
