//! A file written in its own format keeps its bytes.

use fastrand::Rng;
use weakly_io::{Encoded, Geometry};

use crate::json::GEOMETRY;
use crate::*;

/// The output, and the writer's warnings. `arrange` may leave features out, or reorder them.
fn rewrite(
    bytes: &[u8],
    options: &ReadOptions,
    new: Option<&Geometry>,
    arrange: impl FnOnce(&mut Vec<Encoded>),
) -> (Vec<u8>, Vec<String>) {
    let (reader, mut out) = (open_with(bytes, options).unwrap(), Vec::new());
    let encoder = Encoder::new(&reader, reader.format()).unwrap();
    let encode = |record: weakly_io::Record| match (record.parse(), new) {
        (Ok(feature), Some(new)) => encoder.replaced(&feature, new).unwrap(),
        (Ok(feature), None) => encoder.unchanged(&feature).unwrap(),
        (Err(_), _) => encoder.verbatim(&record).unwrap(),
    };
    let mut features: Vec<_> = reader.map(Result::unwrap).map(encode).collect();
    arrange(&mut features);
    let mut writer = Writer::new(&encoder, &mut out);
    features.into_iter().for_each(|feature| writer.write(feature).unwrap());
    let warnings = writer.finish().unwrap();
    (out, warnings)
}

/// A file of triangles in some text format, with random padding, comments and line ends.
fn random_text(random: &mut Rng) -> String {
    let feature =
        format!(r#"{{ "type" :"Feature",~"properties":{{"name":"é"}},"geometry": {GEOMETRY}~}}"#);
    let (opening, item, separator, closing) = match random.u8(..6) {
        0 => ("^", format!("~{TRIANGLE}~"), "$^", ""),
        1 => ("^", format!("\"{TRIANGLE}\"; -- é"), "$^", ""),
        2 => ("Ponds é$$n;wkt;note$^", format!("~é~;~\"{TRIANGLE}\";\"a$b\""), "$^", ""),
        3 => ("^", format!("\x1e{feature}"), "$^", ""),
        4 => {
            ("~{\"bbox\": [0,0, 4.0,3],$\"é\":1,\"features\":[$^", feature, "~,$^", "$]~,\"é\" :2}")
        }
        _ => ("[~", feature, ",~", "~]"),
    };
    let items = vec![item; random.usize(2..5)].join(separator);
    let template = [opening, &items, closing, random.choice(["", "$", "$^"]).unwrap()].concat();
    let line_end = random.choice(["\n", "\r\n", "\r"]).unwrap();
    let fill = |character| match character {
        '~' => random.choice(["", " ", "  \t"]).unwrap().to_owned(),
        '^' => random.choice(["", "$", "# é$", "// a$$"]).unwrap().replace('$', line_end),
        '$' => line_end.to_owned(),
        other => other.to_string(),
    };
    template.chars().map(fill).collect()
}

/// `text` in the encoding with this number, and the label that it needs.
fn saved(text: &str, encoding: u8) -> (Vec<u8>, Option<&'static str>) {
    let marked = format!("\u{feff}{text}");
    let single = |byte| text.chars().map(|c| if c == 'é' { byte } else { c as u8 }).collect();
    match encoding {
        0 => (text.into(), None),
        1 => (marked.into(), None),
        2 => (marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), None),
        3 => (text.encode_utf16().flat_map(u16::to_be_bytes).collect(), None),
        4 => (single(0xe9), None),
        5 => (single(0x82), Some("cp850")),
        _ => (encoding_rs::GBK.encode(text).0.into_owned(), Some("gbk")),
    }
}

#[test]
fn only_a_new_geometry_changes_any_byte() {
    let mut random = Rng::with_seed(11);
    let new = only_feature("POLYGON((0 0,2 0,0 3,0 0))");
    for _ in 0..1500 {
        let (text, encoding) = (random_text(&mut random), random.u8(..7));
        let (bytes, label) = saved(&text, encoding);
        let options = options(|options| options.encoding = label.map(Into::into));
        assert!(
            rewrite(&bytes, &options, None, |_| {}) == (bytes.clone(), vec![]),
            "{encoding} {text:?}"
        );
        let expected = saved(&text.replace("4 0", "2 0").replace("[4,0]", "[2,0]"), encoding).0;
        assert!(
            rewrite(&bytes, &options, new.geometry(), |_| {}).0 == expected,
            "{encoding} {text:?}"
        );
    }
}

#[test]
fn features_may_be_left_out_or_reordered() {
    let mut random = Rng::with_seed(12);
    for _ in 0..500 {
        let (text, count) = (random_text(&mut random), random.usize(1..3));
        let (out, _) = rewrite(text.as_bytes(), &ReadOptions::default(), None, |features| {
            random.shuffle(features);
            features.truncate(count);
        });
        assert_eq!(read(&out), vec![TRIANGLE; count], "{text:?}");
    }
}

#[test]
fn bytes_that_would_change_get_a_warning() {
    let options = options(|options| options.encoding = Some("shift_jis".into()));
    // The first is also spelled 81 e0, and the second is no character.
    for (name, is_malformed) in [(b"\x87\x90", false), (b"\x85\x80", true)] {
        let bytes = [b"name,wkt\n", &name[..], b",POINT(1 2)\n"].concat();
        assert_last_has(&rewrite(&bytes, &options, None, |_| {}).1, "does not keep bytes");
        let mut reader = open_with(&bytes, &options).unwrap();
        assert_eq!(
            (features(&mut reader).len(), reader.warnings().len()),
            (1, usize::from(is_malformed))
        );
    }
}

#[test]
fn an_emptied_feature_loses_its_box() {
    let empty = only_feature("POLYGON EMPTY");
    let text = r#"{"bbox":[0,0,1,1], "type":"Feature","geometry":{"type":"Point","coordinates":[1,1], "bbox":[1,1,1,1]}}"#;
    let (out, _) = rewrite(text.as_bytes(), &ReadOptions::default(), empty.geometry(), |_| {});
    assert_eq!(out, br#"{"type":"Feature","geometry":{"type":"Polygon","coordinates":[]}}"#);
}

#[test]
fn members_keep_their_dimensions_and_lost_numbers_get_a_warning() {
    let mixed = "GEOMETRYCOLLECTION(POINT Z (1 2 3),POINT(4 5))";
    let written = |text: &str| {
        rewrite(text.as_bytes(), &ReadOptions::default(), only_feature(text).geometry(), |_| {})
    };
    assert_eq!(written(mixed), (mixed.into(), vec![]));
    assert_last_has(
        &written(r#"{"type":"Point","coordinates":[1,2,3,4,5]}"#).1,
        "after the fourth",
    );
}

/// The text with every geometry replaced by `new`, and the writer's warnings.
fn with_geometry(text: &str, new: &str) -> (String, Vec<String>) {
    let new = only_feature(new);
    let (out, warnings) = rewrite(text.as_bytes(), &ReadOptions::default(), new.geometry(), |_| {});
    (String::from_utf8(out).unwrap(), warnings)
}

#[test]
fn wkt_in_single_quotes_gets_no_more_quotes() {
    let new = "POLYGON((0 0,9 0,0 9,0 0))";
    for text in [
        "SELECT ST_Intersects('@', '@');",
        "INSERT INTO t VALUES (1, '@', 'a');",
        "INSERT INTO t (id, geom) VALUES\n(1, '@'),\n(2, '@');\n",
        "id,wkt\n1,'@'\n",
    ] {
        assert_eq!(with_geometry(&text.replace('@', TRIANGLE), new).0, text.replace('@', new));
    }
}

#[test]
fn a_transposed_matrix_is_not_transposed_again() {
    let (text, warnings) = with_geometry("m <- t(matrix(c(0,0, 4,4, 4,0, 0,4), 2))", TRIANGLE);
    assert_eq!(text, "m <- cbind(c(0, 4, 0), c(0, 0, 3))");
    assert_last_has(&warnings, "`t()`");
    let (text, _) = with_geometry("plot(rbind(c(0,0), c(4,4), c(4,0), c(0,4)))", TRIANGLE);
    assert_eq!(text, "plot(rbind(c(0, 0), c(4, 0), c(0, 3)))");
}
