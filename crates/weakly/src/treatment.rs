//! What a repair's outcome means for one feature: what is reported of it, and what is written.

use weakly_io::{Encoded, Encoder, Feature, Format, Geometry, Record};

use crate::map::jumps;
use crate::report::{Action, Cause, Label, Manner, Messages, Remark, TWO_READINGS};
use crate::settings::Spelling;
use crate::{Changes, Mended, Options, Repair};

/// What a repair makes of a feature.
pub type Outcome = Result<Option<Mended>, weakly_geo::Error>;

/// A repair with its options.
#[derive(Clone, Copy, Debug)]
pub struct Treatment {
    pub repair: Repair,
    pub options: Options,
    pub spelling: Spelling,
}

impl Treatment {
    /// What became of the feature, and the geometry to write in the place of its own.
    pub fn settle(&self, feature: &Feature, outcome: Outcome) -> (Action, Option<Geometry>) {
        let &Self { repair, ref options, spelling } = self;
        // Only a format that tells rings from lines must be told.
        let lines = feature
            .geometry()
            .filter(|_| options.open && options.stored_as.is_some_and(Format::is_writable))
            .and_then(crate::as_lines);
        let was_closed = !matches!(repair, Repair::Perturb { .. } | Repair::Nudge { .. })
            && feature.unclosed_ring().is_some();
        match outcome {
            Ok(Some(mended)) => (Action::Repaired((repair, mended.changes)), Some(mended.geometry)),
            Ok(None) if was_closed => (Action::Repaired((repair, Changes::default())), lines),
            Ok(None) => (Action::Unchanged, lines),
            Err(error) => (Action::Left(Cause::of(error, spelling)), lines),
        }
    }

    /// The same for a record, with the bytes to write. It has none if it can be neither read nor copied.
    pub fn encode(
        &self,
        encoder: &Encoder,
        record: &Record,
        feature: Result<&Feature, &weakly_io::Error>,
        mend: impl FnOnce(&Feature) -> Outcome,
    ) -> (Action, Option<Geometry>, Option<Encoded>) {
        let feature = match feature {
            Ok(feature) => feature,
            Err(error) => {
                let copy = encoder.verbatim(record);
                return (Action::unreadable(error, copy.is_some(), self.spelling), None, copy);
            }
        };
        let (action, geometry) = self.settle(feature, mend(feature));
        let encoded = match &geometry {
            Some(new) => encoder.replaced(feature, new),
            None => encoder.unchanged(feature),
        };
        let error = match encoded {
            Ok(encoded) => return (action, geometry, Some(encoded)),
            Err(error) => error,
        };
        let copy = encoder.verbatim(record);
        let action = match copy {
            None => Action::unreadable(&error, false, self.spelling),
            Some(_) => Action::Left(Cause::CannotBeStored { error: self.spelling.of(error) }),
        };
        (action, None, copy)
    }

    /// For a front end that has no remarks but warnings: those on a feature that was not left as it was.
    pub fn warnings(&self, label: Label, action: &Action, is_layer: bool) -> Vec<String> {
        let &Self { repair, ref options, spelling } = self;
        let mut messages = Messages::default();
        action.report(
            label,
            repair,
            Manner { is_layer, spelling, ..Manner::default() },
            &mut messages,
        );
        let is_make_valid = matches!(repair, Repair::MakeValid(_));
        let is_in_doubt = match action {
            _ if is_make_valid => options.long_edges.is_none(),
            Action::Repaired(_) => true,
            _ => false,
        };
        let doubt = (is_in_doubt && label.feature.is_some_and(jumps::seems_to_cross))
            .then(|| format!("{label}: {}", spelling.of(TWO_READINGS)));
        let text = |remark| if let Remark::Warning(text) = remark { Some(text) } else { None };
        messages.remarks.into_iter().filter_map(text).chain(doubt).collect()
    }
}
