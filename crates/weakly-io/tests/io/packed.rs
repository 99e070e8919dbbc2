//! Zip archives and Parquet files, and what they may expand to.

use std::io::Write;
use std::sync::Arc;

use parquet::basic::{Compression, Encoding};
use parquet::data_type::ByteArrayType;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::Type;

use crate::fixtures::*;
use crate::*;

pub fn zip(members: &[(&[u8], &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive
            .start_file_with_options(zip::write::SimpleFileOptions::default().name(name))
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn parquet(compression: Compression, column: &str, values: &[Vec<u8>]) -> Vec<u8> {
    parquet_with(WriterProperties::builder().set_compression(compression).build(), column, values)
}

fn parquet_with(properties: WriterProperties, column: &str, values: &[Vec<u8>]) -> Vec<u8> {
    let schema = parquet::schema::parser::parse_message_type(&format!(
        "message m {{ required binary {column}; }}"
    ));
    let mut file =
        SerializedFileWriter::new(Vec::new(), schema.unwrap().into(), properties.into()).unwrap();
    let mut group = file.next_row_group().unwrap();
    let mut column = group.next_column().unwrap().unwrap();
    let values: Vec<_> = values.iter().cloned().map(Into::into).collect();
    column.typed::<ByteArrayType>().write_batch(&values, None, None).unwrap();
    column.close().unwrap();
    group.close().unwrap();
    file.into_inner().unwrap()
}

fn read_within(bytes: Vec<u8>, limit: usize) -> Vec<String> {
    outcomes(open_with(bytes, &options(|options| options.max_feature_bytes = limit)))
}

#[test]
fn an_archive_has_a_layer_for_each_shapefile() {
    let shapes = shp(&[shape(5, &[CLOCKWISE_TRIANGLE])]);
    let archive = zip(&[
        (b"a/lakes.SHP", &shapes),
        (b"__MACOSX/._ponds.shp", b""),
        (b"../ponds.shp", &shapes),
    ]);
    let names = |layer: Option<&str>| {
        let mut reader =
            open_with(&archive, &options(|options| options.layer = layer.map(Into::into)))?;
        Ok::<Vec<_>, Error>(
            features(&mut reader).iter().map(|it| it.name().map(str::to_owned)).collect(),
        )
    };
    assert_eq!(names(None).unwrap(), [Some("a/lakes".into()), Some("../ponds".into())]);
    assert_eq!(names(Some("Lakes")).unwrap(), [None]);
    assert!(names(Some("seas")).unwrap_err().to_string().contains("one of `a/lakes`, `../ponds`"));
    assert_last_has(&read(zip(&[(b"xl/workbook.xml", b"")])), "no shapefile");
}

#[test]
fn bombs_are_refused_by_their_limit() {
    let zeros = vec![0; 4 << 20];
    assert_last_has(
        &read_within(zip(&[(b"a.shp", &zeros)]), 1000),
        "the archive would expand past the limit",
    );
    let zstd = Compression::ZSTD(Default::default());
    assert_last_has(
        &read_within(parquet(zstd, "geom", &[zeros]), 1 << 20),
        "a page is larger than the limit",
    );
    let pages: Vec<_> = (0..8).map(|byte| vec![byte; 1 << 20]).collect();
    assert_last_has(&read_within(parquet(zstd, "geom", &pages), 4 << 20), "limit");
}

#[test]
fn a_page_cannot_expand_past_its_stated_size() {
    for compression in
        [Compression::GZIP(Default::default()), Compression::BROTLI(Default::default())]
    {
        let mut file = parquet(compression, "geom", &[wkb_polygon(CLOCKWISE_TRIANGLE)]);
        assert_eq!(read(&file), [CLOCKWISE_WKT]);
        // The low byte of the first page's size.
        file[7] -= 2;
        assert_last_has(&read(file), "not of the size that it states");
    }
}

#[test]
fn a_count_of_lengths_is_checked_before_memory_is_taken() {
    let delta = WriterProperties::builder()
        .set_dictionary_enabled(false)
        .set_encoding(Encoding::DELTA_LENGTH_BYTE_ARRAY);
    let mut file = parquet_with(delta.build(), "geom", &[wkb_polygon(CLOCKWISE_TRIANGLE)]);
    assert_eq!(read(&file), [CLOCKWISE_WKT]);
    // Blocks of 128 in 4 parts, and 1 value.
    let count = memchr::memmem::find(&file, &[0x80, 1, 4, 1]).unwrap() + 3;
    file[count..][..5].copy_from_slice(&[0xff, 0xff, 0xff, 0xff, 7]);
    assert_last_has(&read(file), "lengths are damaged");
}

#[test]
fn a_deep_schema_is_refused_before_it_is_built() {
    let mut field = Type::primitive_type_builder("a", parquet::basic::Type::INT32).build().unwrap();
    for _ in 0..100 {
        let group =
            Type::group_type_builder("a").with_repetition(parquet::basic::Repetition::OPTIONAL);
        field = group.with_fields(vec![Arc::new(field)]).build().unwrap();
    }
    let file = SerializedFileWriter::new(Vec::new(), field.into(), Default::default()).unwrap();
    assert_last_has(&read(file.into_inner().unwrap()), "limit of 64 levels");
}

#[test]
fn an_unmarked_column_is_read_only_by_its_name() {
    let file = |name| parquet(Compression::SNAPPY, name, &[wkb_polygon(CLOCKWISE_TRIANGLE)]);
    assert!(open(file("geom")).warnings()[0].contains("`geom` was read as WKB"));
    assert_last_has(&read(file("blob")), "--geometry-column takes one of `blob`");
    let named = options(|options| options.geometry_column = Some("Blob".into()));
    assert_eq!(outcomes(open_with(file("blob"), &named)), [CLOCKWISE_WKT]);
}
