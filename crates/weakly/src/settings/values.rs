//! The values that options take, read from text and checked.

use std::num::NonZeroUsize;

use weakly_geo::{Fill, Grid, OverlapRule};
use weakly_io::{Direction, Format, PointLayout};

/// What a value should have been.
#[derive(Clone, Debug, thiserror::Error)]
#[error("expected {0}")]
pub struct Expected(pub(super) String);

fn expected(what: &str) -> Expected {
    Expected(what.to_owned())
}

/// One of an option's named values.
#[derive(Clone, Copy, Debug)]
pub struct Choice<T> {
    pub name: &'static str,
    pub value: T,
    pub help: &'static str,
}

const fn choice<T>(name: &'static str, value: T, help: &'static str) -> Choice<T> {
    Choice { name, value, help }
}

pub const FILLS: &[Choice<Fill>] = &[
    choice(
        "nonzero",
        Fill::NonZero,
        "What a shell winds round, less what a hole does: lobes stay, and overlaps unite",
    ),
    choice("even-odd", Fill::EvenOdd, "What all rings together wind round an odd number of times"),
    choice(
        "winding",
        Fill::Winding,
        "Where the windings of all rings, with their signs, do not add up to zero, as in SVG and fonts",
    ),
];

pub const OVERLAPS: &[Choice<OverlapRule>] = &[
    choice("longest-border", OverlapRule::LongestBorder, "The one that owns most of its border"),
    choice("first", OverlapRule::First, "The one that comes first in the file"),
    choice("largest", OverlapRule::Largest, "The one with the most area"),
    choice("smallest", OverlapRule::Smallest, "The one with the least area"),
];

/// The repairs for shapes that only touch themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Split,
    Perturb,
    Nudge,
}

pub const METHODS: &[Choice<Method>] = &[
    choice(
        "split",
        Method::Split,
        "OGC-valid polygons of the same area, from input coordinates only",
    ),
    choice("perturb", Method::Perturb, "The same curves, moved apart until they are simple"),
    choice("nudge", Method::Nudge, "The same vertices, moved apart until the curves are simple"),
];

pub const DIRECTIONS: &[Choice<Direction>] = &[
    choice(
        "ccw",
        Direction::CounterClockwise,
        "Counter-clockwise, for RFC 7946 and most databases",
    ),
    choice("cw", Direction::Clockwise, "Clockwise, for d3"),
];

pub const POINTS: &[Choice<PointLayout>] = &[
    choice("xy", PointLayout::Xy, "Every two numbers are a point"),
    choice("xyz", PointLayout::Xyz, "Every three numbers are a point"),
    choice("rows", PointLayout::Rows, "Each innermost list is one point"),
    choice("columns", PointLayout::Columns, "A list of x, then a list of y"),
];

pub fn choose<T: Copy>(choices: &[Choice<T>], text: &str) -> Result<T, Expected> {
    let chosen = choices.iter().find(|choice| choice.name == text);
    chosen.map(|choice| choice.value).ok_or_else(|| one_of(choices.iter().map(|it| it.name)))
}

fn one_of(names: impl Iterator<Item = &'static str>) -> Expected {
    let mut names: Vec<_> = names.map(|name| format!("{name:?}")).collect();
    let last = names.pop().unwrap_or_default();
    Expected(format!("{} or {last}", names.join(", ")))
}

pub fn format(text: &str) -> Result<Format, Expected> {
    text.parse().map_err(|_| one_of(Format::ALL.iter().map(|format| format.name())))
}

pub fn switch(text: &str) -> Result<bool, Expected> {
    text.parse().map_err(|_| expected("true or false"))
}

pub fn positive(text: &str) -> Result<f64, Expected> {
    let number = text.parse().ok().filter(|value: &f64| *value > 0.0 && value.is_finite());
    number.ok_or_else(|| expected("a number above 0"))
}

pub fn not_negative(text: &str) -> Result<f64, Expected> {
    match text.parse() == Ok(0.0) {
        true => Ok(0.0),
        false => positive(text).map_err(|_| expected("0 or a number above it")),
    }
}

pub fn grid(text: &str) -> Result<Grid, Expected> {
    match text.eq_ignore_ascii_case("f32") {
        true => Ok(Grid::F32),
        false => positive(text).map(Grid::Size).map_err(|_| expected("a number above 0, or f32")),
    }
}

/// A whole number, which may be written as `1e8`.
pub fn count(text: &str) -> Result<u64, Expected> {
    let is_whole = |value: &f64| value.fract() == 0.0 && *value < u64::MAX as f64;
    let from_float = || not_negative(text).ok().filter(is_whole).map(|value| value as u64);
    text.parse().ok().or_else(from_float).ok_or_else(|| expected("a whole number, 0 or more"))
}

pub fn thread_count(text: &str) -> Result<NonZeroUsize, Expected> {
    let count = text.parse().ok().filter(|count: &NonZeroUsize| count.get() <= 1024);
    count.ok_or_else(|| expected("a number from 1 to 1024"))
}

pub fn delimiter(text: &str) -> Result<char, Expected> {
    if text == r"\t" { Ok('\t') } else { text.parse().map_err(|_| expected("one character")) }
}
