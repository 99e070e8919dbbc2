//! Binary files written back, with and without new geometry.

use std::fs;

use weakly_io::{Geometry, Output, Path};

use crate::fixtures::*;
use crate::packed::{parquet, zip};
use crate::*;

fn ring(points: impl IntoIterator<Item = (f64, f64)>) -> Path {
    Path::new(points.into_iter().map(Into::into).collect())
}

fn triangle(size: f64) -> Vec<Path> {
    vec![ring([(0.0, 0.0), (size, 0.0), (0.0, size), (0.0, 0.0)])]
}

/// Gives the last feature that has a geometry the `new` one.
pub fn write_back<W: std::io::Write>(
    reader: Reader,
    new: Option<&Geometry>,
    writer: impl FnOnce(&Encoder) -> Writer<W>,
) -> std::io::Result<()> {
    let encoder = Encoder::new(&reader, reader.format())?;
    let mut writer = writer(&encoder);
    let records = reader.collect::<Result<Vec<_>, _>>()?;
    let last =
        records.iter().rposition(|record| record.parse().is_ok_and(|it| it.geometry().is_some()));
    for record in &records {
        writer.write(match (record.parse(), new.filter(|_| Some(record.index()) == last)) {
            (Ok(feature), Some(new)) => encoder.replaced(&feature, new)?,
            (Ok(feature), None) => encoder.unchanged(&feature)?,
            (Err(_), _) => encoder.verbatim(record).ok_or(std::io::ErrorKind::InvalidData)?,
        })?;
    }
    writer.finish().map(drop)
}

fn patched(bytes: &[u8], new: Option<&Geometry>) -> std::io::Result<Vec<u8>> {
    let mut out = Vec::new();
    write_back(open(bytes), new, |encoder| Writer::new(encoder, &mut out)).map(|()| out)
}

#[test]
fn streams_keep_their_bytes_and_take_new_shapes() {
    let (good, bad) = (wkb_polygon(CLOCKWISE_TRIANGLE), wkb_polygon(&[(f64::NAN, 0.0)]));
    let shapes = shp(&[shape(99, &[]), shape(5, &[CLOCKWISE_TRIANGLE])]);
    let new = Geometry::Polygon(vec![ring([(0.0, 0.0), (0.0, 7.0), (7.0, 0.0), (0.0, 0.0)])]);
    for (file, keeps_all) in [
        ([&bad[..], &good, b"\n"].concat(), true),
        ([gdsii(), vec![0; 99]].concat(), true),
        (zip(&[(b"\x93\xfa.shp", &shapes), (b"notes", b"mine")]), true),
        (parquet(parquet::basic::Compression::SNAPPY, "geom", &[bad.clone(), good.clone()]), false),
    ] {
        assert!(!keeps_all || patched(&file, None).unwrap() == file);
        let (before, after) = (read(&file), read(patched(&file, Some(&new)).unwrap()));
        assert_eq!(after, [&before[0], "POLYGON((0 0,0 7,7 0,0 0))"]);
    }
}

#[test]
fn gdsii_takes_a_boundary_for_each_polygon_within_its_limits() {
    let two = Geometry::MultiPolygon(vec![triangle(1.0), triangle(2.0)]);
    let names = features(&mut open(patched(&gdsii(), Some(&two)).unwrap()));
    assert_eq!(
        names.iter().flat_map(Feature::name).collect::<Vec<_>>(),
        ["top 5/2", "top 6/0", "top 6/0"]
    );

    let mut reader = open(gdsii());
    let encoder = Encoder::new(&reader, Format::Gdsii).unwrap();
    let [one_record, two_records] = features(&mut reader).try_into().unwrap();
    let long = |count| vec![ring((1..count).map(|x| (f64::from(x), 0.0)))];
    let refusal = |rings| {
        encoder.replaced(&one_record, &Geometry::Polygon(rings)).err().map(|it| it.to_string())
    };
    assert_eq!(refusal(long(8191)), None);
    assert!(refusal(long(8192)).unwrap().contains("limit of a GDSII record is 8191"));
    assert!(refusal(triangle(0.5)).unwrap().contains("whole numbers"));
    assert!(refusal(triangle(3e9)).unwrap().contains("32 bits"));
    assert!(refusal([triangle(9.0), triangle(1.0)].concat()).unwrap().contains("without holes"));
    encoder.replaced(&two_records, &Geometry::Polygon(long(9000))).unwrap();
}

#[test]
fn a_shapefile_keeps_deleted_shapes_in_step_with_its_table() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.shp");
    let shapes = [shape(5, &[CLOCKWISE_TRIANGLE]), vec![0; 4], shape(5, &[CLOCKWISE_TRIANGLE])];
    fs::write(&path, shp(&shapes)).unwrap();
    fs::write(path.with_extension("shx"), shx(&shapes, &[2, 0, 1])).unwrap();
    fs::write(path.with_extension("dbf"), dbf(&[("NAME", b'C', 1)], &[b"*a", b" b", b"*c"]))
        .unwrap();
    let reopen = || Reader::open(&path, &ReadOptions::default());
    let (mut output, new) = (Output::create(&path).unwrap(), Geometry::Polygon(triangle(2.0)));
    write_back(reopen().unwrap(), Some(&new), |encoder| Writer::to_output(encoder, &mut output))
        .unwrap();
    output.commit().unwrap();
    assert_eq!(outcomes(reopen()), ["POLYGON((0 0,0 2,2 0,0 0))"]);
    assert_eq!(features(&mut reopen().unwrap())[0].name(), Some("b"));
    assert_eq!(fs::read(path.with_extension("shx")).unwrap().len(), 100 + 3 * 8);
}

#[test]
fn a_geopackage_s_triggers_are_kept_and_not_run() {
    let file = geopackage(
        "ALTER TABLE gpkg_geometry_columns ADD geometry_type_name DEFAULT 'POLYGON';
         CREATE TRIGGER theirs AFTER UPDATE ON ponds BEGIN DELETE FROM ponds WHERE ST_Area(geom); END;",
    );
    let new = patched(&file, Some(&Geometry::MultiPolygon(vec![triangle(1.0)]))).unwrap();
    assert_eq!(
        read(&new),
        [CLOCKWISE_WKT, "null", "MULTIPOLYGON(((0 0,1 0,0 1,0 0)))"].map(|it| it.replacen(
            "POLYGON((0 0,0 3",
            "SRID=3857;POLYGON((0 0,0 3",
            1
        ))
    );
    assert!(memchr::memmem::find(&new, b"TRIGGER theirs").is_some());
    let view = geopackage(
        "CREATE VIEW v AS SELECT * FROM ponds; INSERT INTO gpkg_geometry_columns VALUES ('v', 'geom', 0);",
    );
    let refusal = patched(&view, Some(&Geometry::Polygon(triangle(1.0)))).unwrap_err();
    assert!(refusal.to_string().contains("`v` is a view"), "{refusal}");
}

#[test]
fn a_missing_feature_or_a_changed_input_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for is_changed in [false, true] {
        fs::write(&file, gdsii()).unwrap();
        let mut reader = Reader::open(&file, &ReadOptions::default()).unwrap();
        let encoder = Encoder::new(&reader, Format::Gdsii).unwrap();
        let mut writer = Writer::new(&encoder, Vec::new());
        for feature in &features(&mut reader)[..1 + usize::from(is_changed)] {
            writer.write(encoder.unchanged(feature).unwrap()).unwrap();
        }
        if is_changed {
            fs::write(&file, [gdsii(), vec![0]].concat()).unwrap();
        }
        let error = writer.finish().unwrap_err().to_string();
        assert!(
            error.contains(if is_changed { "changed the input" } else { "all of its features" }),
            "{error}"
        );
    }
}

#[test]
fn padded_gdsii_stays_in_whole_blocks() {
    let (mut file, two) = (gdsii(), Geometry::MultiPolygon(vec![triangle(1.0), triangle(2.0)]));
    file.resize(2048, 0);
    assert_eq!(patched(&file, Some(&two)).unwrap().len() % 2048, 0);
}

#[test]
fn a_rewritten_member_keeps_its_comment_and_extra_fields() {
    use std::io::Write;
    let options = zip::write::FullFileOptions::default().with_file_comment("Straße");
    let mut options = options.with_extended_timestamp(Some(1 << 30), Some(7), None).unwrap();
    options.add_extra_field(0x7875, [1, 1, 5, 1, 6], false).unwrap();
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("a.shp", options).unwrap();
    archive.write_all(&shp(&[shape(5, &[CLOCKWISE_TRIANGLE])])).unwrap();
    let before = archive.finish().unwrap().into_inner();
    let after = patched(&before, Some(&Geometry::Polygon(triangle(7.0)))).unwrap();
    assert_ne!(read(&before), read(&after));
    let mut archive = zip::ZipArchive::new(Cursor::new(after)).unwrap();
    let member = archive.by_index(0).unwrap();
    assert_eq!(member.comment(), "Straße");
    assert_eq!(member.extra_data().unwrap(), b"UT\x05\0\x01\0\0\0\x40ux\x05\0\x01\x01\x05\x01\x06");
}
