//! The repairs. The answer's numbers have the index and the geometry of each feature that changes.

use weakly::io::{Feature, Geometry};
use weakly::layer::Watch;
use weakly::report::{Action, Cause, advise_on};
use weakly::treatment::{Outcome, Treatment};
use weakly::{Member, Repair};

use crate::call::{Answer, Failure, Job, Line, SPELLING, pass_on_warnings};
use crate::{flat, reports};

pub fn make_valid(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    mend_each(job, job.settings.make_valid(), answer)
}

pub fn split(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    mend_each(job, Repair::Split, answer)
}

pub fn perturb(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    mend_each(job, Repair::Perturb { epsilon: job.settings.epsilon }, answer)
}

pub fn nudge(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    mend_each(job, Repair::Nudge { epsilon: job.settings.epsilon }, answer)
}

pub fn make_coverage(job: &Job, answer: &mut Answer) -> Result<(), Failure> {
    let members = job.features.iter().map(|it| it.as_ref().map_or(None.into(), Member::from));
    let mended = weakly::make_coverage(members, &job.settings.make_coverage(), &job.options);
    let mut mended = mended.map_err(|error| reports::refusal(job, error))?;
    let mut take = |feature: &Feature| Ok(mended[feature.index()].take());
    write(job, job.settings.make_valid(), true, &mut take, answer)
}

fn mend_each(job: &Job, repair: Repair, answer: &mut Answer) -> Result<(), Failure> {
    let count = job.features.len();
    let watch = match count {
        0 | 1 => Watch::new(None, 0),
        _ => Watch::new(Some(repair), job.features.iter().flatten().map(vertex_count).sum()),
    };
    let mut mend = |feature: &Feature| {
        let mended = weakly::mend_feature(feature, repair, &job.options);
        mended.inspect(|new| watch.see(feature.into(), feature.index(), new.as_ref()))
    };
    write(job, repair, false, &mut mend, answer)?;
    watch.note(count).iter().for_each(|note| answer.warn(&SPELLING.of(note)));
    Ok(())
}

fn vertex_count(feature: &Feature) -> usize {
    feature.geometry().map_or(0, |it| it.curves().map(|(_, path)| path.coords().len()).sum())
}

fn write(
    job: &Job,
    repair: Repair,
    is_layer: bool,
    mend: &mut dyn FnMut(&Feature) -> Outcome,
    answer: &mut Answer,
) -> Result<(), Failure> {
    pass_on_warnings(job, answer);
    let treatment = Treatment { repair, options: job.options, spelling: SPELLING };
    let mut failures = Vec::new();
    let mut mend = |feature: &Feature| {
        mend(feature).inspect_err(|&error| {
            failures.push(job.failure(feature.index(), advise_on(repair, error, SPELLING)));
        })
    };
    let actions = match job.document {
        None => job.features.iter().flatten().map(|it| treatment.settle(it, mend(it))).collect(),
        Some(document) => {
            let new = document.rewrite(&treatment, mend).map_err(|error| SPELLING.of(error))?;
            new.losses.iter().for_each(|loss| answer.warn(&SPELLING.of(loss)));
            answer.text = new.bytes;
            new.actions
        }
    };
    let mut failures = failures.into_iter().peekable();
    for (index, (action, geometry)) in actions.iter().enumerate() {
        let label = job.label(index);
        if let Some(failure) = failures.next_if(|failure| failure.index == Some(index)) {
            answer.tell(&Line::Left(failure));
        } else if let Action::Left(Cause::Error { error, .. } | Cause::CannotBeStored { error }) =
            action
        {
            answer.tell(&Line::Left(job.failure(index, error.clone())));
        } else {
            treatment.warnings(label, action, is_layer).iter().for_each(|it| answer.warn(it));
        }
        if job.is_in_full {
            label.write_json(action, &mut answer.messages);
        }
        if let Some(new) = replacement(label.feature, action, geometry.as_ref())
            && (job.document.is_none() || job.is_in_full)
        {
            answer.numbers.push(index as f64);
            flat::write(Some(new), &mut answer.numbers);
        }
    }
    Ok(())
}

/// A feature with an open ring gets its own geometry, closed.
fn replacement<'a>(
    feature: Option<&'a Feature>,
    action: &Action,
    new: Option<&'a Geometry>,
) -> Option<&'a Geometry> {
    let closed = || feature.filter(|it| it.unclosed_ring().is_some())?.geometry();
    new.or_else(closed).filter(|_| !matches!(action, Action::Left(_)))
}
