//! What became of one feature, in JSON and in words.

use crate::{Changes, Repair};
use serde::{Serialize, Serializer};
use serde_json::json;
use weakly_geo::{Error, Fill};

use super::{
    Label, MENDS_CROSSINGS, Manner, Messages, PERTURB_INSTEAD, Reason, Remark, Spot, Status, advise,
};
use crate::settings::Spelling;
use crate::text::{self, Number};

#[derive(Debug, Serialize)]
#[serde(tag = "action", rename_all = "kebab-case")]
pub enum Action {
    Unchanged,
    Repaired(#[serde(serialize_with = "changes")] (Repair, Changes)),
    Left(Cause),
}

fn changes<S: Serializer>(
    (repair, changes): &(Repair, Changes),
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let &Changes { polygons, dropped, overruled, is_emptied, epsilon, crossings, .. } = changes;
    match repair {
        Repair::Perturb { .. } | Repair::Nudge { .. } => json!({"epsilon": epsilon}),
        Repair::Split => json!({"polygons": polygons, "dropped": dropped, "overruled": overruled, "empty": is_emptied}),
        _ => {
            let mut members = json!({"polygons": polygons, "crossings": crossings, "empty": is_emptied, "antimeridian": changes.crosses_antimeridian});
            if let Some(members) = members.as_object_mut().filter(|_| changes.gained.is_some()) {
                // A layer's edges are cut together, so no crossing is one feature's.
                members.shift_remove("crossings");
                members.extend([("gained".into(), json!(changes.gained)), ("lost".into(), json!(changes.lost))]);
            }
            if changes.dropped_islands > 0 {
                members["dropped_islands"] = changes.dropped_islands.into();
            }
            if let Some(distance) = changes.snapped {
                members["snapped"] = distance.into();
            }
            members
        }
    }
    .serialize(serializer)
}

#[derive(Debug, Serialize)]
#[serde(tag = "cause", rename_all = "kebab-case")]
pub enum Cause {
    NotWeaklySimple { reason: Reason },
    NoRoom(Spot),
    TooFewVertices(Spot),
    CannotBeStored { error: String },
    Error { error: String, written: bool },
}

impl Cause {
    pub fn of(error: Error, spelling: Spelling) -> Self {
        match error {
            Error::NotWeaklySimple { fault, place } => {
                Self::NotWeaklySimple { reason: Reason { kind: fault, spot: place.into() } }
            }
            Error::NoRoom { place } => Self::NoRoom(place.into()),
            Error::TooFewVertices { place } => Self::TooFewVertices(place.into()),
            other => Self::Error { error: advise(other, spelling), written: true },
        }
    }
}

impl Action {
    pub fn unreadable(error: &weakly_io::Error, written: bool, spelling: Spelling) -> Self {
        Self::Left(Cause::Error { error: spelling.of(error), written })
    }

    /// The members of its record, without those that name the feature.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every key is a string")
    }

    pub fn report(&self, label: Label, repair: Repair, manner: Manner, messages: &mut Messages) {
        let Manner { json, verbose, spelling, is_layer } = manner;
        messages.status = messages.status.max(match self {
            Self::Left(Cause::Error { .. }) => Status::Error,
            Self::Left(_) if matches!(repair, Repair::MakeValid(_)) => Status::Error,
            Self::Left(_) => Status::SomeBad,
            _ => Status::Good,
        });
        if json {
            return label.write_json(self, messages);
        }
        messages.remarks.push(match self {
            Self::Left(Cause::Error { error, written }) => Remark::Error(format!(
                "{label}: {error}; it was {}",
                if *written { "copied as it stood" } else { "not written" }
            )),
            Self::Left(Cause::NotWeaklySimple { reason }) if repair == Repair::Split => {
                Remark::Note(format!(
                    "{label}: left as it was: {reason}; {}",
                    spelling.of(MENDS_CROSSINGS)
                ))
            }
            Self::Left(Cause::NotWeaklySimple { reason }) => {
                Remark::Note(format!("{label}: left as it was: {reason}"))
            }
            Self::Left(Cause::CannotBeStored { error }) => Remark::Error(format!(
                "{label}: left as it was, since the result cannot be stored: {error}"
            )),
            Self::Left(Cause::TooFewVertices(spot)) => Remark::Note(format!(
                "{label}: left as it was: the curve at {spot} has too few vertices to be simple; {}",
                spelling.of(PERTURB_INSTEAD)
            )),
            Self::Left(Cause::NoRoom(spot)) if matches!(repair, Repair::Nudge { .. }) => {
                Remark::Note(format!(
                    "{label}: left as it was: doubles leave no room near {spot}; {}",
                    spelling.of(PERTURB_INSTEAD)
                ))
            }
            Self::Left(Cause::NoRoom(spot)) => {
                Remark::Note(format!("{label}: left as it was: doubles leave no room near {spot}"))
            }
            Self::Repaired((_, changes)) => {
                if changes.dropped_islands > 0 {
                    messages.remarks.push(Remark::Warning(format!(
                        "{label}: dropped {} inside a hole; {} keeps such rings as islands",
                        text::count(changes.dropped_islands, "ring"),
                        spelling.of("--fill even-odd")
                    )));
                }
                if let Some(distance) = changes.snapped {
                    messages.remarks.push(Remark::Note(format!(
                        "{label}: many edges lie within rounding of one another, so they were snapped together, by at most {distance:.1e}"
                    )));
                }
                return messages.remarks.extend(remark_on(changes, repair, label, manner));
            }
            Self::Unchanged if verbose => Remark::Note(format!("{label}: {}", unchanged(repair, is_layer))),
            _ => return,
        });
    }
}

/// What is known of a feature that the repair leaves alone. A simple polygon need not be valid.
pub fn unchanged(repair: Repair, is_layer: bool) -> &'static str {
    match repair {
        _ if is_layer => "fitting already",
        Repair::Split => "good already",
        Repair::Perturb { .. } | Repair::Nudge { .. } => "simple already",
        _ => "valid already",
    }
}

fn remark_on(changes: &Changes, repair: Repair, label: Label, manner: Manner) -> Option<Remark> {
    let Manner { verbose, spelling, .. } = manner;
    let polygons = || text::count(changes.polygons, "polygon");
    let overruled = || text::count(changes.overruled, "segment");
    let warning = |text: &str| Some(Remark::Warning(format!("{label}: {}", spelling.of(text))));
    let note = |text: String| Some(Remark::Note(format!("{label}: {text}")));
    match repair {
        _ if manner.is_layer => super::coverage::remark_on(changes, label, manner),
        Repair::Perturb { epsilon } | Repair::Nudge { epsilon } if verbose || epsilon.is_none() => {
            note(format!("moved by at most {}", Number(changes.epsilon?)))
        }
        Repair::Split if changes.has_stray_hole => warning(&format!(
            "dropped {} of a hole that is in no shell, or in another hole{}; `weakly make-valid --fill even-odd` keeps such rings",
            overruled(),
            if changes.is_emptied { ", and no area is left" } else { "" },
        )),
        Repair::Split if changes.overruled > 0 => {
            warning(&format!("dropped {} of a shell inside another", overruled()))
        }
        Repair::Split if changes.is_emptied => {
            warning("a polygon has no area, or a line no length, and was written as empty")
        }
        Repair::Split if verbose => note(format!(
            "rebuilt as {}; dropped {} of no width",
            polygons(),
            text::count(changes.dropped, "segment")
        )),
        Repair::MakeValid(options) if changes.is_emptied => warning(&format!(
            "no area is left of a polygon, or no length of a line, so it is now empty{}",
            if options.grid().is_none()
                && options.snap().is_none()
                && matches!(options.fill(), None | Some(Fill::NonZero))
            {
                ""
            } else {
                "; --grid, --snap or --fill may be why"
            },
        )),
        Repair::MakeValid(_) if verbose => note(format!(
            "rebuilt as {}; cut {}",
            polygons(),
            text::count(changes.crossings, "crossing")
        )),
        _ => None,
    }
}
