//! Pasted SVG.

use weakly_io::{FillRule, Geometry};

use crate::*;

const BOW_TIE: &str = "POLYGON((0 0,4 4,4 0,0 4,0 0))";

#[test]
fn all_straight_commands_give_the_same_ring() {
    for text in [
        "M0 0 L4 4 L4 0 L0 4 Z",
        "m0,0 4,4 v-4 l-4,4z",
        "M0 0 4 4V0L0 4",
        "M9 9M0-0L.4e1.4E1V+0l-4 4zz",
        "M 0 0\r\nL 4 4\r\nL 4 0\r\nL 0 4\r\nZ\r\n",
        " d=\"M0 0 L4 4\n L4 0 L0 4 Z\"",
        "const p = new Path2D('M0 0 L4 4 L4 0 L0 4 Z'); // it's one",
        "<path title='a > b'\n d=\"M0 0&#10;L4 4 L4 0 L0 4 Z\"><title>x</title></path>",
        "<!-- <path d='M0 0'/> --><g><s:path d='M0 0 L4 4 L4 0 L0 4 Z'/></g>",
        "<polygon points='0,0 4,4 4,0 0,4'/>",
    ] {
        assert_eq!(read(text), [BOW_TIE], "{text}");
    }
}

#[test]
fn subpaths_and_paths_are_told_apart() {
    let two = "POLYGON((1 1,9 1,1 9,1 1),(2 2,3 2,2 3,2 2))";
    for (text, expected) in [
        ("M1 1H9L1 9zm1 1h1l-1 1z", &[two][..]),
        ("M1 1\nH9L1 9z\nm1 1\nh1l-1 1z", &[two]),
        ("M1 1H9L1 9zV0H0z", &["POLYGON((1 1,9 1,1 9,1 1),(1 1,1 0,0 0,1 1))"]),
        ("M0 0H4L0 3Z\n\nM0 0 4 4V0L0 4Z", &[TRIANGLE, BOW_TIE]),
        ("['M0 0H4L0 3Z', 'M0 0 4 4V0L0 4Z']", &[TRIANGLE, BOW_TIE]),
        ("<path d='M0 0H4L0 3Z'/><path/><path d='M0 0 4 4V0L0 4Z'/>", &[TRIANGLE, "null", BOW_TIE]),
    ] {
        assert_eq!(read(text), expected, "{text}");
    }
    for (text, count) in [("M0 0H4L0 3Z\nM0 0H4L0 3Z", 1), ("M0 0H4L0 3Z\n\nM0 0H4L0 3Z", 0)] {
        let mut reader = open(text);
        assert_eq!((features(&mut reader).len(), reader.warnings().len()), (2, count));
    }
}

#[test]
fn relative_steps_add_up_as_decimals() {
    assert_eq!(read("m.1 0 h.2 v1 h-.2 v-1z"), ["POLYGON((0.1 0,0.3 0,0.3 1,0.1 1,0.1 0))"]);
}

#[test]
fn paint_says_what_is_a_line_and_what_is_inside() {
    use FillRule::{EvenOdd, Winding};
    for (text, rule) in [
        ("@z", Some(Winding)),
        ("fill(new Path2D('@'), 'evenodd')", Some(EvenOdd)),
        ("<path fill-rule='evenodd' d='@'/>", Some(EvenOdd)),
        ("<path fill-rule='evenodd' style='fill:red; fill-rule : nonzero' d='@'/>", Some(Winding)),
        ("<g style='fill-rule:evenodd'><g/><path fill-rule='inherit' d='@'/></g>", Some(EvenOdd)),
        ("<g fill-rule='evenodd'></g><path d='@'/>", Some(Winding)),
        ("<clipPath fill='none'><path clip-rule='evenodd' d='@'/></clipPath>", Some(EvenOdd)),
        ("<path stroke='red' d='@z'/>", Some(Winding)),
        ("<path stroke='red' d='@'/>", None),
        ("<g fill='none'><path d='@z'/></g>", None),
        ("<polyline points='0,0 4,0 0,3'/>", None),
        ("M0 0 L4 4", None),
    ] {
        let feature = only_feature(text.replace('@', "M0 0H4L0 3"));
        assert_eq!(feature.fill_rule(), rule, "{text}");
        assert_eq!(matches!(feature.geometry(), Some(Geometry::LineString(_))), rule.is_none());
    }
    assert_last_has(only_feature("<path class='a' d='M0 0H4V4z'/>").warnings(), "--fill even-odd");
}

#[test]
fn faults_have_their_place() {
    for (text, message) in [
        ("<path\n d='M0 0 C4 4 4 0 0 4 Z'/>", "line 2, column 10: `C` draws a cubic Bézier curve"),
        ("M0 0 q1 1 2 2", "flatten"),
        ("M0 0 a1 1 0 0 0 2 2", "an arc"),
        ("M0 0 L4", "column 8: expected a number"),
        ("M0 0 H4 z 1 1", "a command after `Z`"),
        ("M0 0 X4", "a path command"),
        ("M0 0 h1e308 1e308", "finite"),
        ("M0 0 h1e-9999", "limit of 1100"),
        ("<path d='L1 1'/>", "`M`"),
        ("<path android:pathData='M0,0 4,4'/>", "column 7: path data is read from `d`"),
        ("<path d='M0 0 H4", "truncated"),
        (&("<g>".repeat(99) + "<path d=''/>"), "64 levels"),
        ("<svg><path d='M0 0'/></svg>", "SVG document"),
    ] {
        assert_last_has(&read(text), message);
    }
}

#[test]
fn a_new_shape_changes_only_the_data() {
    let holed = only_feature("POLYGON((0 0,9 0,0 9,0 0),(1 1,2 1,1 2,1 1))");
    let data = "M0 0 L9 0 L0 9 Z M1 1 L1 2 L2 1 Z";
    for (old, new) in [
        ("  m0 0h1v1z\r\n", "  @\r\n"),
        ("f(\"a\", \"m0 0h1v1z\");", "f(\"a\", \"@\");"),
        (
            "<svg>é<path transform='scale(2)' d='m0 0h1v1z' /></svg>",
            "<svg>é<path transform='scale(2)' d='@' /></svg>",
        ),
        (
            "<polygon id='a' points='0,0 1,1'><title/></polygon>",
            "<path id='a' d='@'><title/></path>",
        ),
    ] {
        let mut reader =
            open_with(old, &options(|options| options.format = Some(Format::Pasted))).unwrap();
        let (encoder, mut out) = (Encoder::new(&reader, Format::Pasted).unwrap(), Vec::new());
        let mut writer = Writer::new(&encoder, &mut out);
        for feature in features(&mut reader) {
            writer.write(encoder.replaced(&feature, holed.geometry().unwrap()).unwrap()).unwrap();
        }
        assert_eq!(writer.finish().unwrap(), [""; 0]);
        assert_eq!(String::from_utf8(out).unwrap(), new.replace('@', data));
    }
}

#[test]
fn other_shapes_are_not_taken_for_points() {
    for text in ["<rect x='0' y='0' width='3' height='3'/>", "<text x='1' y='2'>3</text>"] {
        let mut reader = open(text);
        assert!(features(&mut reader).is_empty(), "{text}");
        assert_last_has(&reader.warnings()[..1], "only paths, polygons and polylines");
    }
}

#[test]
fn references_in_attributes_are_replaced_once() {
    let feature = only_feature("<path title='&#233;&#x41;&amp;lt; & &nbsp;' d='M0 0H4V4z'/>");
    assert_eq!(feature.name(), Some("éA&lt; & &nbsp;"));
}
