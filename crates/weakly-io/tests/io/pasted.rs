//! Shapes as people paste them.

use weakly_io::PointLayout;

use crate::json::GEOMETRY;
use crate::*;

const BOW_TIE: &str = "POLYGON((0 0,4 4,4 0,0 4,0 0))";

#[test]
fn any_brackets_and_separators_give_the_same_ring() {
    for text in [
        "[(0, 0), (4, 4), (4, 0), (0, 4)]",
        "(0, 0), (4, 4), (4, 0), (0, 4)",
        "((0, 0),\n (4, 4),\n (4, 0),\n (0, 4),)",
        "[0, 0, 4, 4, 4,\n 0, 0, 4]",
        "[[0,0,4,4,4,0,0,4]]",
        "[[[0, 0]], [[4, 4]], [[4, 0]], [[0, 4]]]",
        "(array([[[0, 0]],\n\n  [[4, 4]],\n\n  [[4, 0]],\n\n  [[0, 4]]], shape=(4, 1, 2), dtype=int32),)",
        "[[0. 0.]\n [4. 4.]\n [4. 0.]\n [0. 4.]]",
        "[[0, 0]]\n[[4, 4]]\n[[4, 0]]\n[[0, 4]]",
        "[0, 0]\n[4, 4]\n[4, 0]\n[0, 4]",
        "0,0 4,4 4,0 0,4",
        "0 0, 4 4, 4 0, 0 4",
        "0 0 4 4 4 0 0 4",
        "0,0\r\r\n4,4\r\r\n4,0\r\r\n0,4\r\r\n",
        "   x  y\n0  0  0\n1  4  4\n2  4  0\n3  0  4",
        " points=\"0,0 4,4 4,0 0,4\"",
        "(0,0;4,4;4,0;0,4)",
        "[0 0; 4 4; 4 0; 0 4];",
        "std::vector<cv::Point2f> pts = {{0, 0}, {4.0f, 4}, // corner\n {4, 0}, {0, 4}};",
        "{{0,0},{4,4},{4,0},{0,4}}",
        "Out[3]: tensor([[0., 0.], [4., 4.], [4., 0.], [0., 4.]], device='cuda:0')",
        "p = Polygon([(np.float64(0), 0), (4, 4), (4, 0), (0, 4)])",
        "Polygon(((0, 0), (4, 4), (4, 0), (0, 4)))",
        "new Point(0, 0),\nnew Point(4, 4),\nnew Point(4, 0),\nnew Point(0, 4)",
        "Point(0, 0)\nPoint(4, 4)\nPoint(4, 0)\nPoint(0, 4)",
        "Polygon { exterior: LineString([Coord { x: 0.0, y: 0.0 }, Coord { x: 4.0, y: 4.0 }, Coord { x: 4.0, y: 0.0 }, \
         Coord { x: 0.0, y: 4.0 }]), interiors: [] }",
        "[{lat: 0, lng: 0, tag: ['a']}, {lat: 4, lng: 4}, {lat: 0, lng: 4}, {lat: 4, lng: 0}]",
        "{\"x\":0,\"y\":0}\n{\"x\":4,\"y\":4}\n{\"x\":4,\"y\":0}\n{\"x\":0,\"y\":4}",
        "> p <- rbind(c(0,0),c(4,4),c(4,0),c(0,4))",
        "my.ring<-\n  st_polygon(list(cbind(c(0, 4, 4, 0), c(0, 4, 0, 4))))",
        "cbind(y = c(0, 4, 0, 4), x = c(0, 4, 4, 0))",
        "cbind(c(0,0),c(4,4),c(4,0),c(0,4))",
        "x <- c(0, 4, 4, 0)\ny <- c(0, 4, 0, 4)",
        "matrix(c(0,4,4,0, 0,4,0,4), 4, 2)",
        "matrix(c(0,4,4,0, 0,4,0,4), nrow = 4L)",
        "matrix(c(0,0,4,4,4,0,0,4), 2)",
        "structure(c(0, 4, 4, 0, 0, 4, 0, 4), dim = c(4L, 2L))",
        "structure(list(structure(c(0, 0, 4, 4, 4, 0, 0, 4), .Dim = c(2L,\n4L))))",
        "array(c(0,4,4,0, 0,4,0,4), dim=c(4,2))",
        "matrix(c(0,4,4,0, 0,4,0,4), 2, byrow=T)",
        "m <- matrix(data = c(0, 0, # first\n 4, 4,\n 4, 0, 0, 4),\n byrow = TRUE, 4, nc = 2)",
        "x = [0, 4, 4, 0]\ny = [0, 4, 0, 4]",
        "{\"x\": [0, 4, 4, 0], \"y\": [0, 4, 0, 4]}",
    ] {
        assert_eq!(read(text), [BOW_TIE], "{text}");
    }
}

#[test]
fn nesting_says_what_is_a_ring() {
    let two = "POLYGON((0 0,9 0,0 9,0 0),(1 1,2 1,1 2,1 1))";
    for (text, expected) in [
        ("(0,0;9,0;0,9/1,1;2,1;1,2)", &[two][..]),
        ("Polygon([(0,0),(9,0),(0,9)], holes=[[(1,1),(2,1),(1,2)]])", &[two]),
        ("[[0,0,9,0,0,9], [1,1,2,1,1,2,1,1]]", &[two]),
        ("[0,0]\n[9,0]\n[0,9]\n\n[1,1]\n[2,1]\n[1,2]", &[two]),
        ("(0,0;4,0;0,3)\n# next\n(0,0;4,4;4,0;0,4)", &[TRIANGLE, BOW_TIE]),
        ("[[[[0,0],[4,0],[0,3],[0,0]]]]", &["MULTIPOLYGON(((0 0,4 0,0 3,0 0)))"]),
        ("structure(c(0, 4, 0, 0, 0, 3), dim = 3:2)", &[TRIANGLE]),
        ("LineString([(0, 0), (4, 4)])", &["LINESTRING(0 0,4 4)"]),
        ("line([0,0], [0,0], [1,1])", &["LINESTRING(0 0,0 0,1 1)"]),
        ("Segment(Point(0, 0), Point(1, 1))", &["LINESTRING(0 0,1 1)"]),
        (
            "draw.lines([[[(0,0),(1,1)]], [[(2,2),(3,3)]]])",
            &["MULTILINESTRING((0 0,1 1),(2 2,3 3))"],
        ),
        ("LinearRing([(0, 0), (4, 0), (0, 3)])\noutline([(0, 0), (4, 0), (0, 3)])", &[TRIANGLE; 2]),
        ("Point(x=1, y=2)", &["POINT(1 2)"]),
        ("[[0,0],[4,0],[0,3]]\narray([[0,0],[4,0],[0,3]])", &[TRIANGLE; 2]),
        ("0,0,1 4,0,2 0,3,3", &["POLYGON Z ((0 0 1,4 0 2,0 3 3,0 0 1))"]),
    ] {
        assert_eq!(read(text), expected, "{text}");
    }
}

#[test]
fn two_readings_name_the_flag_that_settles_them() {
    for (text, layout, expected) in [
        ("[[0, 4, 4, 0], [0, 4, 0, 4]]", PointLayout::Columns, BOW_TIE),
        ("(array('d', [0, 4, 4, 0]), array('d', [0, 4, 0, 4]))", PointLayout::Columns, BOW_TIE),
        (
            "[0, 4, 4, 0, 0, 0]\n[0, 4, 0, 4, 0, 0]",
            PointLayout::Columns,
            "POLYGON((0 0,4 4,4 0,0 4,0 0,0 0))",
        ),
        ("matrix(c(0,4,4,0, 0,4,0,4))", PointLayout::Columns, BOW_TIE),
        (
            "[[0,4,4,0],[0,4,0,4],[1,1,1,1]]",
            PointLayout::Columns,
            "POLYGON Z ((0 0 1,4 4 1,4 0 1,0 4 1,0 0 1))",
        ),
        ("[(0,0,0),(1,4,4),(2,4,0)]", PointLayout::Rows, "POLYGON Z ((0 0 0,1 4 4,2 4 0,0 0 0))"),
        ("[[0, 0, 4, 4]]", PointLayout::Xy, "POLYGON((0 0,4 4,0 0))"),
        ("0,0 4,4 4,0\n0,4 0,0", PointLayout::Xy, BOW_TIE),
        ("[0,0,1,4,0,2,0,3,3]", PointLayout::Xyz, "POLYGON Z ((0 0 1,4 0 2,0 3 3,0 0 1))"),
        ("[[0,0,1],[4,0,2]]", PointLayout::Rows, "POLYGON Z ((0 0 1,4 0 2,0 0 1))"),
    ] {
        assert_last_has(&read(text), "--points");
        assert_eq!(
            outcomes(open_with(text, &options(|options| options.points = Some(layout)))),
            [expected],
            "{text}"
        );
    }
    let commas = "[(0,5; 1,5), (2,5; 3,5)]";
    assert_last_has(&read(commas), "--decimal-comma");
    assert_eq!(
        outcomes(open_with(commas, &options(|options| options.decimal_comma = true))),
        ["POLYGON((0.5 1.5,2.5 3.5,0.5 1.5))"]
    );
}

#[test]
fn what_may_stand_for_a_number_is_never_skipped() {
    for (text, message) in [
        ("array([[0, 0],\n ...,\n [4, 0]])", "line 2, column 2: the printout leaves points out"),
        ("<POLYGON ((0 0, 4 0, 4...>", "the printout leaves points out"),
        ("[(0, 0), (w, 0), (4, 4)]", "column 11: expected a number or a list, found `w`"),
        ("[(0, 0), (1/3, 0), (4, 4)]", "`/`"),
        ("[(0, 0), (2*3, 0), (4, 4)]", "column 11"),
        ("[(0, 0), (nan, 0), (4, 4)]", "finite"),
        ("[(Fraction(0, 1), Fraction(1, 2))]", "found `Fraction`"),
        ("0 0 0\n1 4 4\n2 4 0", "--x-column"),
        (
            r#"{"wkt":"POLYGON((0 0))","at":{"type":"Point","coordinates":[1,1]}}"#,
            "--geometry-column",
        ),
        (
            &format!(r#"{{"geometry":{{"type":"Point","coordinates":[1,1]}},"shape":{GEOMETRY}}}"#),
            "--geometry-column",
        ),
        (r#"{"type":"Topology","objects":{"a":{"type":"Polygon","arcs":[[0]]}}}"#, "TopoJSON"),
        ("id,wkt,n\n1,POINT(1 2),\"open\n2,\"POINT(1 2)\",b", "a quote is not closed"),
        ("matrix(c(0,4,4,0,4), 5, 2)", "found 5 numbers for 5 by 2"),
        ("matrix(c(0,4,4,0), ncol=2, byrow=flag)", "`TRUE` or `FALSE`"),
        ("matrix(c(0,4,4,0), ncol=2*k)", "found `*`"),
        ("[0,,4,0,4,4]", "column 4"),
        ("[(0, 0), 4, (4, 4)]", "found both"),
        ("[(0, 0), (4, 0), (4, 4)", "closing bracket"),
        ("[a=0,0 b=4,0 c=4,4]", "expected a number"),
        ("LINSTRING((0 0,4 0,4 4))", "geometry type"),
        ("matrix(c(0,4,0, 0,0,3), 3, 2, dimnames=list(NULL, c('y', 'x')))", "`dimnames`"),
        ("matrix(ncol=2, data=c(0,4,4,0, 0,4,0,4))", "put that first"),
        ("structure(c(0,4,4,0, 0,4,0,4), dim = 4:2)", "a count of rows"),
        (&"[(".repeat(100), "64 levels"),
    ] {
        assert_last_has(&read(text), message);
    }
}

#[test]
fn geojson_is_found_in_literals_fields_and_cells() {
    let (python, cell) = (GEOMETRY.replace('"', "'"), GEOMETRY.replace('"', "\"\""));
    for text in [
        python.replace('[', "(").replace(']', ",)"),
        format!("[{{'type': 'Feature', 'properties': {{'a': None, 'b': 'it\\'s \"so\"'}}, 'geometry': {python}}}]"),
        "const shape = { // a pond\n type: \"Polygon\",\n coordinates: [[[0,0],[4.,0],[0,3],[0,0],]],\n};".to_owned(),
        format!(r#"{{"type":"house","_source":{{"location":{GEOMETRY}}}}}"#),
        format!(r#"{{"type":"Feature","geom":{GEOMETRY}}}"#),
format!(r#"{{"geometry":null,"shape":{GEOMETRY}}}"#),
        format!(r#"{{"ok":true,"data":{{"type":"FeatureCollection","features":[{GEOMETRY}]}},"n":1}}"#),
        format!("id,lon,lat,.geo\n1,1,1,\"{cell}\""),
        format!("id,shape\n1,\"{python}\""),
        format!("id\tshape\n1\t{GEOMETRY}"),
    ] {
        assert_eq!(read(&text), [TRIANGLE], "{text}");
    }
    let both = format!(
        r#"{{"id":7,"centre":{{"type":"Point","coordinates":[1,1]}},"outline":{GEOMETRY}}}"#
    );
    assert_last_has(&read(&both), "--geometry-column");
    let mut reader =
        open_with(&both, &options(|options| options.geometry_column = Some("outline".into())))
            .unwrap();
    let names: Vec<_> =
        features(&mut reader)[0].attributes().into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["id", "centre"]);
}

#[test]
fn a_long_literal_reads_across_the_buffers() {
    let feature = format!("{{geometry: {}, // note\n n: 'a b',}},\n", GEOMETRY.replace('"', "'"));
    assert!(read(format!("x = {{features: [{}]}};", feature.repeat(5000))) == [TRIANGLE; 5000]);
}

#[test]
fn wkt_is_found_in_its_wrapper() {
    for (text, count) in [
        ("<@>", 1),
        ("0    @\n1    @", 2),
        ("at,outline\nPOINT (1 1),\"@\"", 1),
        ("p = shapely.wkt.loads(\"@\")", 1),
        ("SELECT ST_GeomFromText(\n  '@',\n  4326)::geography;", 1),
        ("SELECT ST_Intersects('@', '@');", 2),
        ("[<@>, <@>,\n <@>]", 3),
        ("[\"@\", \"@\"]", 2),
    ] {
        assert_eq!(read(text.replace('@', TRIANGLE)), vec![TRIANGLE; count], "{text}");
    }
}

#[test]
fn a_coco_annotation_is_a_feature() {
    let notes = r#"[{"id":7,"segmentation":[[0,0,4,0,0,3]]},{"segmentation":[[0,0,1,1],[2,2]]},
        {"segmentation":{"counts":[1],"size":[1,1]}},{"segmentation":[[0,0,1]]}]"#;
    for text in [
        notes.to_owned(),
        format!(r#"{{"images":[{{"id":1}}],"annotations":{notes},"categories":[]}}"#),
    ] {
        let found = read(&text);
        assert_eq!(found[..3], [TRIANGLE, "MULTIPOLYGON(((0 0,1 1,0 0)),((2 2)))", "null"]);
        assert_last_has(&found, "found 3 numbers");
        let mut reader = open(&text);
        assert_eq!(reader.format(), Format::Coco);
        assert_eq!(reader.next().unwrap().unwrap().parse().unwrap().id().unwrap().to_json(), "7");
    }
    assert_eq!(
        read(format!(r#"{{"annotations":[{{"text":"a"}}],"features":[{GEOMETRY}]}}"#)),
        [TRIANGLE]
    );
}
