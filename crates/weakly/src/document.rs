//! Text in memory, read whole and written back in its own notation, on one thread and without files.

use std::io::{self, Cursor};

use weakly_io::{Encoder, Error, Feature, Format, Geometry, ReadOptions, Reader, Record, Writer};

use crate::Repair;
use crate::report::Action;
use crate::treatment::{Outcome, Treatment};

/// All features of some text.
#[derive(Debug)]
pub struct Document {
    reader: Reader,
    records: Vec<Record>,
    features: Vec<Result<Feature, Error>>,
}

/// A document, written again.
#[derive(Debug)]
pub struct Rewritten {
    /// What the command would print.
    pub bytes: Vec<u8>,
    /// What became of each feature, and its new geometry if it has one.
    pub actions: Vec<(Action, Option<Geometry>)>,
    /// What the notation could not keep.
    pub losses: Vec<String>,
}

// The JavaScript package is cut into parts at the functions that are never inlined.
impl Document {
    /// # Errors
    ///
    /// If the format is not recognised, or the text cannot be read to its end. A malformed feature is no error.
    #[inline(never)]
    pub fn read(bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, Error> {
        let mut reader = Reader::from_stream(Cursor::new(bytes), options)?;
        let records = reader.by_ref().collect::<Result<Vec<_>, _>>()?;
        let features = records.iter().map(Record::parse).collect();
        Ok(Self { reader, records, features })
    }

    pub fn format(&self) -> Format {
        self.reader.format()
    }

    /// What was guessed or skipped in the text as a whole.
    pub fn warnings(&self) -> &[String] {
        self.reader.warnings()
    }

    pub fn features(&self) -> &[Result<Feature, Error>] {
        &self.features
    }

    /// Writes what `mend` makes of each feature. The options' [`stored_as`](crate::Options::stored_as) should be the
    /// document's format.
    ///
    /// # Errors
    ///
    /// If the format cannot be written back.
    #[inline(never)]
    pub fn rewrite(
        &self,
        treatment: &Treatment,
        mut mend: impl FnMut(&Feature) -> Outcome,
    ) -> io::Result<Rewritten> {
        let is_make_valid = matches!(treatment.repair, Repair::MakeValid(_));
        let encoder = Encoder::new(&self.reader, self.format())?
            .with_direction_kept(treatment.options.orient.is_some() && is_make_valid);
        let (mut bytes, mut actions) = (Vec::new(), Vec::new());
        let mut writer = Writer::new(&encoder, &mut bytes);
        for (record, feature) in self.records.iter().zip(&self.features) {
            let (action, geometry, encoded) =
                treatment.encode(&encoder, record, feature.as_ref(), &mut mend);
            encoded.map_or(Ok(()), |encoded| writer.write(encoded))?;
            actions.push((action, geometry));
        }
        let losses = writer.finish()?;
        Ok(Rewritten { bytes, actions, losses })
    }
}
