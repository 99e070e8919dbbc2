//! A whole file.

use std::io;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use weakly::report::Messages;
use weakly::{FileError, FileSummary, Listener, Remark};

use crate::settings;
use crate::shape::Failure;
use crate::workers::{Signals, guarded};

/// A file of a million unclosed rings should not fill the memory, or a screen.
const MAX_ON_FEATURES: usize = 20;

struct Collector {
    signals: Signals,
    /// All has been read, so the next question may be the last before the output is put in place.
    is_ending: bool,
    /// Each with whether it is more than a note.
    remarks: Vec<(String, bool)>,
    /// How many notes on features there were, and how many other remarks on them.
    on_features: [usize; 2],
    records: Vec<u8>,
}

fn is_grave(remark: &Remark) -> bool {
    !matches!(remark, Remark::Note(_))
}

impl Listener for Collector {
    fn remark(&mut self, remark: Remark) {
        self.remarks.push((remark.to_string(), is_grave(&remark)));
    }

    /// Remarks on features are counted, and those on the whole file are not.
    fn show(&mut self, Messages { results, remarks, .. }: Messages) -> io::Result<()> {
        self.records.extend(results);
        for remark in remarks {
            let count = &mut self.on_features[usize::from(is_grave(&remark))];
            *count += 1;
            if *count <= MAX_ON_FEATURES {
                self.remark(remark);
            }
        }
        Ok(())
    }

    fn should_stop(&mut self) -> bool {
        self.signals.interrupt(self.is_ending)
    }

    fn end_progress(&mut self) {
        self.is_ending = true;
    }
}

/// The counts in the order of `weakly.FileSummary`, the remarks, how many were not kept, and the records as lines of JSON.
type Outcome = ([usize; 5], Vec<(String, bool)>, usize, Vec<u8>);

/// What was done, or else why nothing was written.
#[pyfunction]
#[pyo3(signature = (source, target, report, **keywords))]
pub fn make_valid_file(
    py: Python<'_>,
    source: PathBuf,
    target: PathBuf,
    report: bool,
    keywords: Option<&Bound<'_, PyDict>>,
) -> PyResult<(Option<Outcome>, Option<Failure>)> {
    let mut settings = settings::of(keywords)?;
    settings.json = report;
    let (repair, options) = (settings.make_valid(), settings.file_options());
    let mut collector = Collector {
        signals: Signals::new(),
        is_ending: false,
        remarks: Vec::new(),
        on_features: [0; 2],
        records: Vec::new(),
    };
    let mend = || Ok(weakly::mend_file(source, target, repair, &options, &mut collector));
    let outcome = py.detach(|| guarded(mend));
    let Collector { signals, remarks, on_features, records, .. } = collector;
    signals.outcome?;
    match outcome {
        Ok(Ok(FileSummary { unchanged, repaired, emptied, left, omitted, .. })) => {
            let unshown = on_features.iter().map(|it| it.saturating_sub(MAX_ON_FEATURES)).sum();
            Ok((
                Some(([unchanged, repaired, emptied, left, omitted], remarks, unshown, records)),
                None,
            ))
        }
        Ok(Err(FileError::Write(error))) => Err(error.into()),
        Ok(Err(error)) => Ok((None, Some(error.to_string()))),
        Err(failure) => Ok((None, Some(failure))),
    }
}
