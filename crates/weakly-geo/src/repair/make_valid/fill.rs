//! From rings whose edges do not cross to the valid polygons of their region.

use std::ops::Range;

use super::contacts::Contacts;
use super::covers::Covers;
use super::options::Fill;
use super::polygons::Polygons;
use super::simple_rings;
use crate::exact::turns_left;
use crate::filter::Suspects;
use crate::noding::{Budget, Noded, TaggedRings, Unfinished};
use crate::region::{Region, Shells, ring_groups, winding};
use crate::shortcuts::Shortcut;
use crate::sweep;

pub(crate) struct Filler<'a> {
    pub rule: Fill,
    pub suspects: &'a mut Suspects,
    /// Counts the holes that are dropped inside other holes.
    pub islands: &'a mut usize,
}

impl Filler<'_> {
    pub fn fill(
        &mut self,
        noded: Noded<'_>,
        shells: &Shells,
        budget: &mut Budget,
    ) -> Result<Polygons, Unfinished> {
        let _span = tracing::debug_span!("fill").entered();
        match self.rule {
            Fill::NonZero if shells.len() > 1 => {
                if let Some(edges) = noded.suspects.filter(|_| Shortcut::SimpleRings.is_on())
                    && let Some(polygons) = simple_rings::fill(noded.rings, edges, shells)?
                {
                    return Ok(polygons);
                }
                let each_ring = (0..shells.len()).map(|ring| ring..ring + 1);
                let covers = self.covers(noded.rings, each_ring)?;
                if Shortcut::OwnCovers.is_on()
                    && let Some(polygons) = covers.as_they_are(shells, self.suspects)
                {
                    return Ok(polygons);
                }
                covers.by_roles(shells, budget, self.islands)
            }
            Fill::EvenOddParts if shells.len() > 1 => {
                let each_part = ring_groups(shells, |a, b| a == b && a.is_some());
                self.covers(noded.rings, each_part)?.united()
            }
            rule => {
                let mut polygons = TaggedRings::default();
                let shells =
                    add_cover(&mut polygons, noded.rings, noded.suspects, rule, self.suspects)?;
                Ok(Polygons::new(polygons, shells))
            }
        }
    }

    /// Fills each of the `groups` of rings on its own.
    fn covers(
        &mut self,
        rings: &TaggedRings,
        groups: impl Iterator<Item = Range<usize>>,
    ) -> Result<Covers, Unfinished> {
        let (mut covers, mut group) = (Covers::default(), TaggedRings::default());
        for curves in groups {
            group.clear();
            rings.outline.curves[curves]
                .iter()
                .try_for_each(|&span| group.add_copy(rings, span))?;
            let shells = add_cover(&mut covers.rings, &group, None, self.rule, self.suspects)?;
            covers.end_cover(&shells);
        }
        Ok(covers)
    }
}

/// Adds the boundary of what `rings` wind round by `rule`, all together. Returns each new ring's shell.
///
/// A lone ring needs no sweep if it is simple, and otherwise only a sweep of the edges that touch, which may be `known`.
fn add_cover(
    boundary: &mut TaggedRings,
    rings: &TaggedRings,
    known: Option<&[bool]>,
    rule: Fill,
    suspects: &mut Suspects,
) -> Result<Vec<usize>, Unfinished> {
    let outline = &rings.outline;
    let &[span] = &outline.curves[..] else { return add_swept_cover(boundary, rings, rule) };
    if span.edges().len() < 3 {
        return Ok(Vec::new());
    }
    let Some(edges) = (if known.is_some() { known } else { suspects.find(outline)? }) else {
        match turns_left(&outline.points) {
            true => boundary.add_copy(rings, span),
            false => boundary.add(rings.ring(span).rev()),
        }?;
        return Ok(vec![0]);
    };
    if Shortcut::LoneRing.is_on() {
        let graph = sweep::of_selected(outline, edges)?;
        if let Some(contacts) = Contacts::of_lone_ring(rings, &graph) {
            return Ok(contacts.add_boundary(boundary, rule)?);
        }
    }
    add_swept_cover(boundary, rings, rule)
}

fn add_swept_cover(
    boundary: &mut TaggedRings,
    rings: &TaggedRings,
    rule: Fill,
) -> Result<Vec<usize>, Unfinished> {
    let graph = sweep::of_everything(&rings.outline)?;
    let windings = winding::windings(&graph, winding::flows(&rings.outline, &graph, |_| 1));
    let region = Region::new(&graph, |port| rule.covers(windings[port]));
    drop(windings);
    Ok(boundary.add_boundary(rings, &graph, &region)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Outline;

    /// Each ring as its sorted edges, with its shell.
    fn polygons(rings: &TaggedRings, shells: Vec<usize>) -> Vec<(Vec<String>, usize)> {
        let edges = |&span| {
            let mut edges: Vec<_> =
                rings.outline.path(span).windows(2).map(|edge| format!("{edge:?}")).collect();
            edges.sort();
            edges
        };
        rings.outline.curves.iter().map(edges).zip(shells).collect()
    }

    #[test]
    fn contacts_alone_give_the_rings_of_a_whole_sweep() {
        let (rng, mut with_holes) = (&mut fastrand::Rng::with_seed(1), 0);
        for round in 0..20_000 {
            // A walk along a lattice crosses itself only at its points.
            let mut walk = vec![[0, 0]];
            for step in 0..rng.usize(3..24) {
                let mut next = walk[step];
                next[step % 2] += rng.i32(-4..5);
                walk.push(next);
            }
            walk.extend([[walk[walk.len() - 1][0], 0], [0, 0]]);
            let steps = walk.windows(2).flat_map(|pair| {
                let ([x, y], [dx, dy]) =
                    (pair[0], [0, 1].map(|axis| pair[1][axis] - pair[0][axis]));
                (0..(dx + dy).abs())
                    .map(move |step| [x + step * dx.signum(), y + step * dy.signum()])
            });
            let points = if round % 4 == 0 { walk.clone() } else { steps.collect() };
            let (mut input, mut ring) = (Outline::default(), TaggedRings::default());
            input.add(&points, true).unwrap();
            input.curves.iter().for_each(|&span| ring.add_input(&input, span).unwrap());
            let rule = if rng.bool() { Fill::NonZero } else { Fill::EvenOdd };
            let [mut fast, mut swept] = [(); 2].map(|()| TaggedRings::default());
            let shells = add_cover(&mut fast, &ring, None, rule, &mut Suspects::default()).ok();
            with_holes += usize::from(
                shells.iter().flatten().enumerate().any(|(ring, &shell)| ring != shell),
            );
            let expected = add_swept_cover(&mut swept, &ring, rule).ok();
            assert_eq!(
                shells.map(|it| polygons(&fast, it)),
                expected.map(|it| polygons(&swept, it)),
                "{points:?}"
            );
        }
        assert!(with_holes > 300, "{with_holes}");
    }
}
