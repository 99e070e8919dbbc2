//! The calls that change nothing.

use serde::Serialize;
use weakly::Finding;
use weakly::geo::{Fit, LayerError};
use weakly::io::{Feature, FillRule, Geometry};
use weakly::report::{self, FindingRecord, Invalid, Names, WithNotes};

use crate::call::{Answer, Failure, Job, SPELLING, pass_on_warnings};
use crate::flat;

fn advise(error: impl Into<weakly::Error>) -> String {
    report::advise(error, SPELLING)
}

/// For each feature, 0 if it has no curves, and from 1 on the verdicts in their order.
pub fn check(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    if job.document.is_some() {
        pass_on_warnings(job, answer);
    }
    job.for_each(&mut |feature| {
        let verdict = feature
            .geometry()
            .map_or(Ok(None), |it| weakly::verdict(it, &job.options))
            .map_err(advise)?;
        answer.numbers.push(verdict.map_or(0, |verdict| 1 + verdict as u8).into());
        Ok(())
    })
}

/// For each feature, 1 or 0.
pub fn is_valid(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    if job.document.is_some() {
        pass_on_warnings(job, answer);
    }
    job.for_each(&mut |feature| {
        let lines = feature.geometry().filter(|_| job.options.open).and_then(weakly::as_lines);
        let geometry = lines.as_ref().or(feature.geometry());
        let is_valid = feature.unclosed_ring().is_none()
            && geometry.map_or(Ok(true), weakly::is_valid).map_err(advise)?;
        answer.numbers.push(u8::from(is_valid).into());
        Ok(())
    })
}

fn judge(job: &Job, feature: &Feature) -> Result<Finding, String> {
    let mut options = job.options;
    (options.explain, options.validity, options.witness) = (true, true, job.is_in_full);
    let judge = |geometry| weakly::judge_geometry(geometry, &options).map_err(advise);
    feature.geometry().map_or_else(|| Ok(Finding::default()), judge)
}

/// Writes the feature's record, with its notes.
fn write_record(job: &Job, feature: &Feature, answer: &mut Answer) -> Result<(), String> {
    let finding = judge(job, feature)?;
    let record = FindingRecord::of(&finding, Some(Invalid::of(&finding, Some(feature))));
    let record = WithNotes::new(record, &weakly::lint_feature(feature));
    job.label(feature.index()).write_json(record, &mut answer.messages);
    Ok(())
}

pub fn explain(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    job.for_each(&mut |feature| write_record(job, feature, answer))
}

#[derive(Serialize)]
struct Validity {
    #[serde(skip_serializing_if = "Option::is_none")]
    invalid: Option<Invalid>,
}

pub fn lint(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    job.for_each(&mut |feature| {
        let record = WithNotes::new(Validity { invalid: None }, &weakly::lint_feature(feature));
        job.label(feature.index()).write_json(record, &mut answer.messages);
        Ok(())
    })
}

/// As [`explain`], but an error is a record too. The numbers have each feature's rule for filling, and its geometry.
pub fn survey(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    for (index, feature) in job.features.iter().enumerate() {
        let written = feature.as_ref().map_err(|error| SPELLING.of(error));
        if let Err(error) = written.and_then(|feature| write_record(job, feature, answer)) {
            job.label(index).report_error(&error, true, &mut answer.messages);
        }
        let feature = feature.as_ref().ok();
        answer.numbers.push(match feature.and_then(Feature::fill_rule) {
            None => 0.0,
            Some(FillRule::Winding) => 1.0,
            Some(_) => 2.0,
        });
        flat::write(feature.and_then(Feature::geometry), &mut answer.numbers);
    }
    Ok(())
}

/// The arguments are the feature's index and the width, and for a close-up also its height, centre and zoom.
pub fn draw(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    let index = job.arguments[0] as usize;
    let feature = job.features.get(index).and_then(|feature| feature.as_ref().ok());
    let nothing = Geometry::Collection(Vec::new());
    let geometry = feature.and_then(Feature::geometry).unwrap_or(&nothing);
    let svg = match job.arguments[1..] {
        [width, height, x, y, zoom] => weakly::draw_close_up(
            geometry,
            (x, y).into(),
            zoom,
            (width, height).into(),
            &job.options,
        ),
        _ => {
            let name = feature.and_then(Feature::name).unwrap_or("The shape");
            let picture = weakly::draw(geometry, name, job.arguments[1] as u16, &job.options);
            picture.map(|picture| picture.map(|picture| picture.svg))
        }
    };
    let svg =
        svg.map_err(advise).and_then(|svg| svg.ok_or("it has no lines or rings to draw".into()));
    answer.text = svg.map_err(|why| Failure { message: why, index: Some(index) })?.into();
    Ok(())
}

pub fn refusal(job: &Job, refusal: LayerError) -> Failure {
    match refusal.feature {
        Some(index) => job.failure(index, advise(refusal.error)),
        None => report::advise_on_layer(&refusal, SPELLING).into(),
    }
}

/// A record for each feature that does not fit, with its `misfit`, or why it is `invalid`.
pub fn check_coverage(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    job.for_each(&mut |_| Ok(()))?;
    let fits =
        weakly::check_coverage(job.features.iter().flatten(), job.settings.gap, &job.options);
    let fits = fits.map_err(|error| refusal(job, error))?;
    job.for_each(&mut |feature| {
        let (index, messages) = (feature.index(), &mut answer.messages);
        let invalid = match &fits[index] {
            Fit::Fits | Fit::Misfit(_) => None,
            _ => Invalid::of(&judge(job, feature)?, Some(feature)),
        };
        let label = job.label(index);
        label.write_json(Validity { invalid }, messages);
        if let Fit::Misfit(misfit) = &fits[index] {
            Names::default().report(label.file, index, misfit, true, &mut messages.results);
        }
        Ok(())
    })
}
