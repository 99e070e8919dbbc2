//! The region of simple shells and holes that cross one another, from a sweep of the edges that meet.
//!
//! A simple ring is its own [cover](super::covers), so the rule of roles comes down to counting shells and holes.

use geo_types::Coord;

use super::contacts::{Contacts, Weight};
use super::options::Fill;
use super::polygons::Polygons;
use crate::exact::turns_left;
use crate::filter::boxes::{corners, holds};
use crate::noding::{TaggedRings, Unfinished};
use crate::region::{Probe, Shells, locate};
use crate::sweep;

/// How many boxes and edges may be tested against probes, for each vertex. Any constant keeps the sweep's bound.
const WORK_PER_VERTEX: usize = 32;

/// `None` if some ring is not simple, if they only touch, or if a hole may trade places with its shell, be a stray or be an island.
pub(super) fn fill(
    rings: &TaggedRings,
    suspects: &[bool],
    shells: &Shells,
) -> Result<Option<Polygons>, Unfinished> {
    let outline = &rings.outline;
    let path = |ring: usize| outline.path(outline.curves[ring]);
    let boxes: Vec<_> = (0..shells.len()).map(|ring| corners(path(ring))).collect();
    let weight = |(ring, &shell): (usize, &Option<usize>)| {
        let is_shell = shell? == ring;
        let (value, is_on_left) = (if is_shell { 1 } else { -1 }, turns_left(path(ring)));
        (is_shell || !holds(boxes[ring], boxes[shell?])).then_some(Weight { value, is_on_left })
    };
    let Some(weights) = shells.iter().enumerate().map(weight).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let mut work = WORK_PER_VERTEX * outline.points.len();
    let sum_of_others = |ring: usize, at: Coord| {
        work = work.checked_sub(boxes.len())?;
        let mut sum = 0;
        for outer in (0..boxes.len()).filter(|&it| it != ring && holds(boxes[it], [at; 2])) {
            let mut probe = [Probe { outer, ring, at, is_inside: false }];
            work = work.checked_sub(path(outer).len())?;
            locate(path(outer), &mut probe, &mut work).ok()?;
            sum += weights[outer].value * i32::from(probe[0].is_inside);
        }
        Some(sum)
    };
    let graph = sweep::of_selected(outline, suspects)?;
    // A hole is neither a stray nor an island if somewhere in it there are as many shells as holes. Rings that only touch
    // are left to their own covers, in which each keeps its own height at the contact.
    let found = Contacts::of_simple_rings(rings, &graph, &weights, sum_of_others);
    let Some(contacts) = found.filter(Contacts::drops_a_run) else { return Ok(None) };
    let mut polygons = TaggedRings::default();
    let shells = contacts.add_boundary(&mut polygons, Fill::NonZero)?;
    Ok(Some(Polygons::new(polygons, shells)))
}
