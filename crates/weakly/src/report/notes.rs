//! Notes, in JSON and in words.

use geo_types::Coord;
use serde::Serialize;

use super::spot::point;
use super::{Label, Spot};
use crate::settings::Spelling;
use crate::settings::values::DIRECTIONS;
use crate::text::{Number, Printable};
use crate::{Fix, Location, Note, NoteKind};

/// The keyword of the option, and its value unless it is a switch.
pub fn setting(fix: Fix) -> (&'static str, Option<String>) {
    match fix {
        Fix::Snap(distance) => ("snap", Some(Number(distance).to_string())),
        Fix::Antimeridian => ("antimeridian", None),
        Fix::Orient(direction) => {
            let choice = DIRECTIONS.iter().find(|choice| choice.value == direction);
            ("orient", choice.map(|choice| choice.name.to_owned()))
        }
    }
}

fn flags(fix: Fix) -> Vec<String> {
    let (keyword, value) = setting(fix);
    [Spelling::Flags.option(keyword)].into_iter().chain(value).collect()
}

/// A feature's record, with its notes after all else.
#[derive(Debug, Serialize)]
pub struct WithNotes<T> {
    #[serde(flatten)]
    record: T,
    notes: Vec<NoteRecord>,
}

#[derive(Debug, Serialize)]
struct NoteRecord {
    kind: &'static str,
    #[serde(serialize_with = "point")]
    at: Coord,
    curve: usize,
    edge: usize,
    fix: Vec<String>,
}

impl<T> WithNotes<T> {
    pub fn new(record: T, notes: &[Note]) -> Self {
        let to_record = |&Note { kind, at, curve, edge, fix }| NoteRecord {
            kind: kind.as_str(),
            at,
            curve,
            edge,
            fix: flags(fix),
        };
        Self { record, notes: notes.iter().map(to_record).collect() }
    }
}

/// A whole line.
pub fn describe_note(label: Label, &Note { kind, at, curve, edge, fix }: &Note) -> String {
    let (what, remedy) = match kind {
        NoteKind::RepeatedVertex => ("a vertex is repeated at", "drops repeats"),
        NoteKind::Hair => ("a spike or crack of almost no width ends at", "removes it"),
        NoteKind::Antimeridian => (
            "an edge seems to cross the antimeridian, from",
            "cuts it at 180°, and --wide says that it really is that wide",
        ),
        NoteKind::Winding => {
            ("a ring runs against the others or its format's rule, from", "turns it")
        }
    };
    let (spot, flags) = (Spot { at: Location::Point(at), curve, edge }, flags(fix).join(" "));
    let line = format!("{label}: note: {what} {spot}; `weakly make-valid {flags}` {remedy}");
    format!("{}\n", Printable(&line))
}
