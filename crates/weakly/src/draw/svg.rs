//! The few SVG elements that pictures need. Writing them out keeps numbers short and text escaped.

use std::fmt::{self, Display, Write};

use geo_types::Coord;

use crate::text::Printable;

/// The picture has its own background, so that it reads on any page. That is dark where the reader prefers it.
pub const STYLE: &str = "<style>\
text{font:13px sans-serif;fill:#24292f}.title{font-size:17px;font-weight:bold}.small{font-size:11px}\
.card{fill:#fff;stroke:#d0d7de}.area{fill:#0a7bd4;fill-opacity:.1;fill-rule:evenodd}\
.line{fill:none;stroke-linejoin:round;stroke-linecap:round}.rest{stroke:#9aa3ad}\
.contact{fill:#f5c518;fill-opacity:.35}.fault{fill:none;stroke:#e5383b;stroke-width:2.5}\
.window{fill:none;stroke:#24292f;stroke-width:1.4}\
.tag{font-weight:bold;stroke:#fff;stroke-width:4;paint-order:stroke}\
@media(prefers-color-scheme:dark){text{fill:#e6edf3}.card{fill:#161b22;stroke:#444c56}\
.area{fill-opacity:.22}.rest{stroke:#6e7781}.window{stroke:#e6edf3}.tag{stroke:#161b22}}</style>\n";

/// Colours that most kinds of colour vision tell apart, then ever new hues.
pub fn color(number: usize) -> String {
    const FIRST: [&str; 5] = ["#0a7bd4", "#e07b00", "#00a078", "#b45fd0", "#8f8f00"];
    FIRST
        .get(number)
        .map_or_else(|| format!("hsl({},60%,48%)", number * 137 % 360), |&color| color.to_owned())
}

pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printable(self.0).to_string().chars().try_for_each(|c| match c {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            _ => f.write_char(c),
        })
    }
}

/// Pixels, to a tenth.
fn px(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

/// As [`px`] displays, for a value within the page. Formatting floats would be most of a large picture's time.
fn push_px(text: &mut String, value: f64) {
    let tenths = (value.abs() * 10.0 + 0.5) as u32;
    let (mut digits, mut start, mut rest) = ([0; 10], 10, tenths);
    while rest > 0 || start > 8 {
        start -= 1;
        (digits[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    text.extend((value < 0.0 && tenths > 0).then_some('-'));
    digits[start..9].iter().for_each(|&digit| text.push(char::from(digit & 0x7f)));
    if digits[9] != b'0' {
        text.extend(['.', char::from(digits[9])]);
    }
}

#[derive(Default)]
pub struct Svg(pub String);

impl Svg {
    pub fn add(&mut self, markup: impl Display) {
        writeln!(self.0, "{markup}").expect("writing to a string cannot fail");
    }

    pub fn path<'a>(&mut self, lines: impl IntoIterator<Item = &'a [Coord]>, attributes: &str) {
        let mut data = String::new();
        for line in lines {
            for (number, point) in line.iter().enumerate() {
                for (mark, value) in
                    [(if number == 0 { 'M' } else { 'L' }, point.x), (' ', point.y)]
                {
                    data.push(mark);
                    push_px(&mut data, value);
                }
            }
        }
        if !data.is_empty() {
            self.add(format_args!(r#"<path {attributes} d="{data}"/>"#));
        }
    }

    pub fn circle(&mut self, center: Coord, radius: f64, attributes: &str) {
        self.add(format_args!(
            r#"<circle {attributes} cx="{}" cy="{}" r="{}"/>"#,
            px(center.x),
            px(center.y),
            px(radius)
        ));
    }

    pub fn rectangle(&mut self, corner: Coord, size: Coord, class: &str) {
        let [x, y, width, height] = [corner.x, corner.y, size.x, size.y].map(px);
        self.add(format_args!(
            r#"<rect class="{class}" x="{x}" y="{y}" width="{width}" height="{height}" rx="4"/>"#
        ));
    }

    pub fn text(&mut self, start: Coord, class: &str, text: &str) {
        self.add(format_args!(
            r#"<text class="{class}" x="{}" y="{}">{}</text>"#,
            px(start.x),
            px(start.y),
            Escaped(text)
        ));
    }

    /// An arrowhead at `center`, pointing along the unit vector `along`.
    pub fn arrow(&mut self, center: Coord, along: Coord, color: &str) {
        let (tail, aside) = (center - along * 4.5, Coord { x: -along.y, y: along.x } * 4.2);
        self.path(
            [&[tail + aside, center + along * 5.5, tail - aside][..]],
            &format!(r#"fill="{color}""#),
        );
    }

    /// Puts `inner` in a window, which hides whatever sticks out.
    pub fn window(&mut self, corner: Coord, size: Coord, inner: &Self) {
        let [x, y, width, height] = [corner.x, corner.y, size.x, size.y].map(px);
        self.add(format_args!(
            "<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\">\n{}</svg>",
            inner.0
        ));
    }
}
