//! What is said of a layer and its features, in JSON and in words.

use std::fmt::{self, Display, Write as _};
use std::io::Write;

use geo_types::Coord;
use serde::Serialize;
use weakly_geo::{Error, LayerError, Misfit, MisfitKind};

use super::{FileName, Label, Manner, Remark, advise, spot};
use crate::Changes;
use crate::layer::Layers;
use crate::settings::Spelling;
use crate::text::{self, Number, Printable};

/// The labels of features that are no longer at hand.
#[derive(Debug, Default)]
pub struct Names(Vec<(usize, Box<str>)>);

impl Names {
    /// Features must come in order. Only one with a name or an id takes room.
    pub fn add(&mut self, label: Label) {
        let is_named = label.feature.is_some_and(|it| it.name().is_some() || it.id().is_some());
        if let Some(index) = label.index.filter(|_| is_named) {
            let whole = label.to_string();
            self.0.push((index, whole[label.file.to_string().len() + 1..].into()));
        }
    }

    pub fn append(&mut self, mut later: Self) {
        self.0.append(&mut later.0);
    }

    /// `#3`, or `#3 (Lot 4)`.
    pub fn of(&self, index: usize) -> impl Display {
        fmt::from_fn(move |f| match self.0.binary_search_by_key(&index, |(index, _)| *index) {
            Ok(place) => f.write_str(&self.0[place].1),
            Err(_) => write!(f, "#{index}"),
        })
    }

    /// How the feature `index` fails to fit, as a sentence of which it is the subject.
    pub fn misfit(&self, index: usize, misfit: &Misfit) -> impl Display {
        let (at, is_own) = (text::point(misfit.at), misfit.other == index);
        let other = fmt::from_fn(move |f| match is_own {
            true => f.write_str("another part of itself"),
            false => self.of(misfit.other).fmt(f),
        });
        fmt::from_fn(move |f| match misfit.kind {
            MisfitKind::Overlap => write!(f, "overlaps {other} at {at}"),
            MisfitKind::Gap if is_own => write!(f, "has a narrow hole at {at}"),
            MisfitKind::Gap => write!(f, "leaves a narrow gap to {other} at {at}"),
            _ => write!(f, "meets {other} at {at}, where only one of them has a vertex"),
        })
    }

    /// Adds the misfit to what has been reported of a feature: to its line of JSON, or as a line of words.
    pub fn report(
        &self,
        file: &FileName,
        index: usize,
        misfit: &Misfit,
        json: bool,
        results: &mut Vec<u8>,
    ) {
        if json {
            results.truncate(results.len() - b"}\n".len());
            results.extend_from_slice(br#","misfit":"#);
            let record = Record { kind: misfit.kind.as_str(), with: misfit.other, at: misfit.at };
            serde_json::to_writer(&mut *results, &record).expect("every key is a string");
            results.extend_from_slice(b"}\n");
        } else {
            let (name, words) = (self.of(index), self.misfit(index, misfit));
            let mut line = String::with_capacity(256);
            write!(line, "{file} {name}: does NOT fit: it {words}").expect("memory takes any text");
            writeln!(results, "{}", Printable(&line)).expect("memory takes any text");
        }
    }
}

#[derive(Serialize)]
struct Record {
    kind: &'static str,
    with: usize,
    #[serde(serialize_with = "spot::point")]
    at: Coord,
}

/// Why a layer was refused, with the option that would help.
pub fn advise_on_layer(refusal: &LayerError, spelling: Spelling) -> String {
    match (refusal.feature, refusal.error) {
        (None, Error::TooLarge { limit }) => format!(
            "the polygons have more than {limit} vertices, which is the limit for what is fitted at once; {}",
            spelling.of("take them region by region, or choose one of several layers with --layer")
        ),
        (None, error) => advise(error, spelling),
        (Some(index), error) => format!("feature {index}: {}", advise(error, spelling)),
    }
}

/// The note for a file that has more than one layer.
pub fn on_several_layers(file: &FileName, layers: &Layers) -> Option<Remark> {
    const NAMED: usize = 3;
    let all = layers.all();
    let names: Vec<_> =
        all.iter().take(NAMED).map(|it| it.name.as_deref().unwrap_or("unnamed")).collect();
    let (names, more) = (names.join(", "), if all.len() > NAMED { ", …" } else { "" });
    (all.len() > 1).then(|| {
        Remark::Note(format!(
            "{file}: each of its {} layers is taken on its own: {names}{more}",
            all.len()
        ))
    })
}

/// What make-coverage says of a feature that it has changed.
pub(super) fn remark_on(changes: &Changes, label: Label, manner: Manner) -> Option<Remark> {
    let [gained, lost] = [changes.gained?, changes.lost?];
    let rounded = |area: f64| Number(format!("{area:.5e}").parse().unwrap_or(area));
    if changes.is_emptied {
        let why = match lost > 0.0 {
            true => format!(
                "a polygon lost all its area, {}, and is now empty; --overlap, --grid or --snap may be why",
                rounded(lost)
            ),
            false => "no area is left of a polygon, or no length of a line, so it is now empty"
                .to_owned(),
        };
        return Some(Remark::Warning(format!("{label}: {}", manner.spelling.of(why))));
    }
    manner.verbose.then(|| {
        let polygons = text::count(changes.polygons, "polygon");
        Remark::Note(format!(
            "{label}: rebuilt as {polygons}; gained an area of {}, and lost {}",
            rounded(gained),
            rounded(lost)
        ))
    })
}
