//! Tests of the public interface. They share one binary, and these conversions.

mod contract;
mod crowds;
mod evidence;
mod keyholes;
mod layers;
mod make_valid;
mod networks;
mod nudge;
mod paper;
mod perturb;
mod shortcuts;
mod split;
mod verdicts;

use weakly_geo::shortcuts::Shortcut;
use weakly_geo::{Curve, Verdict, WeakSimplicity};
use weakly_testkit::plane;

fn borrow(curves: &[plane::Curve]) -> Vec<Curve<'_, plane::Point>> {
    curves.iter().map(|curve| Curve::new(&curve.points, curve.closed)).collect()
}

/// The verdict, which must be the same by the direct tests, by the core, and by bundles. Small shapes would otherwise
/// seldom get past the first.
#[track_caller]
fn verdict_by_every_way(shape: &(impl WeakSimplicity + ?Sized)) -> Verdict {
    let direct_tests = [Shortcut::Collars, Shortcut::Faces];
    let verdict = || shape.check_weak_simplicity().unwrap().verdict();
    let verdicts =
        [&[], &direct_tests[..], Shortcut::OF_CHECK].map(|off| Shortcut::without(off, verdict));
    assert_eq!(verdicts, [verdicts[0]; 3]);
    verdicts[0]
}
