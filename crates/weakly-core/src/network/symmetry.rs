//! Lanes that come back to themselves, as round a ring.

/// A cyclic order that the permutation `step` turns into itself, or with `reflected` into its mirror image.
pub(super) fn cycle_kept_by(step: &[usize], reflected: bool) -> Option<Vec<usize>> {
    let (mut orbits, mut seen) = (Vec::new(), vec![false; step.len()]);
    for first in 0..step.len() {
        let is_new = |item: &usize| !std::mem::replace(&mut seen[*item], true);
        let orbit = std::iter::successors(Some(first), |&item| Some(step[item]));
        orbits.extend(
            Some(orbit.take_while(is_new).collect::<Vec<_>>()).filter(|orbit| !orbit.is_empty()),
        );
    }
    if !reflected {
        // A turn moves everything equally far.
        let length = orbits.first()?.len();
        let row = |index: usize| orbits.iter().map(move |orbit| orbit[index]);
        return orbits
            .iter()
            .all(|orbit| orbit.len() == length)
            .then(|| (0..length).flat_map(row).collect());
    }
    // A reflection swaps pairs, and keeps at most the two items on its axis.
    let (on_axis, pairs): (Vec<_>, Vec<_>) = orbits.iter().partition(|orbit| orbit.len() == 1);
    (on_axis.len() <= 2 && pairs.iter().all(|pair| pair.len() == 2)).then(|| {
        let axis = |index: usize| on_axis.get(index).map(|orbit| orbit[0]).into_iter();
        let (there, back) =
            (pairs.iter().map(|pair| pair[0]), pairs.iter().rev().map(|pair| pair[1]));
        axis(0).chain(there).chain(axis(1)).chain(back).collect()
    })
}
